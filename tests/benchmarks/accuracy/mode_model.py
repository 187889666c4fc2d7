"""Fit the failure-mode model, and predict each programme from the others."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from rcshear.tools.calibration.specimens import Specimens
from rcshear_core.base.arrays import Floats, Ints
from rcshear_core.probability.modes import Predictors, from_predictors, predictors

MODES = ("flexure", "flexure-shear", "shear")
PENALTIES = (1.0, 3.0, 10.0, 30.0)
INNER_FOLDS = 5


@dataclass(frozen=True)
class ModeModel:
    coefficients: dict[str, float]
    penalty: float
    observed: Ints  # an index into MODES
    held_out: Floats  # three probabilities for each test


def _weights(series: Ints) -> Floats:
    """Every programme counts the same, however many near twins it tested."""
    weights: Floats = 1 / np.bincount(series)[series]
    return weights / weights.mean()


def fit(x: Floats, mode: Ints, series: Ints, penalty: float) -> dict[str, float]:
    """Penalized likelihood on standardized predictors. No slope may be negative, so a fit may drop a predictor."""
    centre, scale, weights = x.mean(axis=0), x.std(axis=0), _weights(series)
    z, above, below = (x - centre) / scale, mode > 0, mode < 2

    def loss(p: Floats) -> tuple[float, Floats]:
        """p is the first threshold, its gap to the second, and the slopes. A test lies between two thresholds."""
        index = z @ p[2:] + p[0]
        upper = np.where(above, expit(index - p[1] * (mode == 2)), 1.0)
        lower = np.where(below, expit(index - p[1] * (mode == 1)), 0.0)
        likelihood = np.maximum(upper - lower, 1e-300)
        up, down = (weights * side * (1 - side) / likelihood for side in (upper, lower))
        by_gap = up[mode == 2].sum() - down[mode == 1].sum()
        gradient = np.r_[(down - up).sum(), by_gap, z.T @ (down - up) + penalty * p[2:]]
        return float(penalty * p[2:] @ p[2:] / 2 - weights @ np.log(likelihood)), gradient

    bounds = [(None, None), (0.01, None), *[(0, None)] * x.shape[1]]
    start = np.r_[0, 2, np.full(x.shape[1], 0.5)]
    p = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-12}).x
    slopes = p[2:] / scale
    either = p[0] - slopes @ centre
    return {"either": either, "shear": either - p[1], **dict(zip(Predictors._fields, slopes, strict=True))}


def _predict(x: Floats, coefficients: dict[str, float]) -> Floats:
    return np.column_stack(from_predictors(Predictors(*x.T), coefficients))


def _tuned(x: Floats, mode: Ints, series: Ints) -> tuple[dict[str, float], float]:
    """The penalty of least log loss over folds of whole programmes, and the fit with it."""
    fold = np.unique(series, return_inverse=True)[1] % INNER_FOLDS

    def log_loss(penalty: float) -> float:
        p = np.empty((len(x), 3))
        for out in (fold == one for one in range(INNER_FOLDS)):
            p[out] = _predict(x[out], fit(x[~out], mode[~out], series[~out], penalty))
        return float(-_weights(series) @ np.log(p[np.arange(len(x)), mode]))

    penalty = min(PENALTIES, key=log_loss)
    return fit(x, mode, series, penalty), penalty


def mode_model(columns: Specimens) -> ModeModel:
    x, series = np.column_stack(predictors(columns.members)), columns.series
    mode = np.array([MODES.index(name) for name in columns.mode])
    held_out = np.empty((len(x), 3))
    for out in (series == one for one in np.unique(series)):
        held_out[out] = _predict(x[out], _tuned(x[~out], mode[~out], series[~out])[0])
    coefficients, penalty = _tuned(x, mode, series)
    return ModeModel({name: round(float(value), 2) for name, value in coefficients.items()}, penalty, mode, held_out)
