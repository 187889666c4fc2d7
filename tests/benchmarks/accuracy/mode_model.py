"""Fit the failure-mode model to columns of both shapes, and predict each programme from the others."""

from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

from rcshear.run.in_memory import checked, members_of
from rcshear_core.base.arrays import Floats, Ints
from rcshear_core.members import Members
from rcshear_core.probability.modes import AXIAL_LIMIT, Predictors, from_predictors, predictors
from rcshear_schemas.settings import Settings

from .nesting import Candidates, Nested, nested

MODES = ("flexure", "flexure-shear", "shear")
FORMS = {
    "margins": ("arakawa", "aci", "asce41", "spacing", "span"),
    "ACI 369": ("asce41",),
    "ductility": ("asce41", "hinge"),
    "drift": ("asce41", "drift"),
}
AVERAGES = {"both mechanical": ("ductility", "drift"), "all three": ("margins", "ductility", "drift")}
AXIAL_LIMITS, PENALTIES = (AXIAL_LIMIT, 1.0), (1.0, 10.0)


@dataclass(frozen=True)
class ModeModel:
    rows: pd.DataFrame  # their results, without the flag that this model raises
    members: Members
    series: Ints
    observed: Ints  # an index into MODES
    found: Nested  # among the averages, at the axial limit. A prediction is three probabilities
    others: dict[str, Floats]  # held out, by other ways to choose

    @property
    def coefficients(self) -> dict[str, float]:
        k = self.found.whole[self.found.name][0]
        return {name: round(float(value), 2) for name, value in k.items()}


def _weights(series: Ints) -> Floats:
    """Every programme counts the same, however many near twins it tested."""
    weights: Floats = 1 / np.bincount(series)[series]
    return weights / weights.mean()


def fit(x: Floats, names: tuple[str, ...], mode: Ints, series: Ints, penalty: float) -> dict[str, float]:
    """Penalized likelihood on standardized predictors. No slope may be negative, so a fit may drop a predictor."""
    x = x[:, [Predictors._fields.index(name) for name in names]]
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
    p = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-9}).x
    slopes = p[2:] / scale
    either = p[0] - slopes @ centre
    unused = dict.fromkeys(Predictors._fields, 0.0)
    return {"either": either, "shear": either - p[1]} | unused | dict(zip(names, slopes, strict=True))


def mode_model(lab: Path) -> ModeModel:
    """A laboratory that tested both shapes is one programme."""
    tests = pd.concat(pd.read_csv(lab / name) for name in ("columns.csv", "circular_columns.csv"))
    rows = checked(tests.reset_index(drop=True), settings := Settings(flexure_shear_limit=1))
    members, series = members_of(rows, settings)[0], pd.factorize(rows["programme"])[0]
    mode = np.array([MODES.index(name) for name in rows["observed_mode"]])
    xs = {limit: np.column_stack(predictors(members, limit)) for limit in AXIAL_LIMITS}

    @cache
    def candidates(key: bytes) -> Candidates:
        """An average of models is that of their indexes and thresholds, and so a model of the same form."""
        some, found = np.frombuffer(key, bool), {}
        for (limit, x), penalty in product(xs.items(), PENALTIES):
            ks = {form: fit(x[some], names, mode[some], series[some], penalty) for form, names in FORMS.items()}
            for form, parts in AVERAGES.items():
                ks[form] = {name: sum(ks[part][name] for part in parts) / len(parts) for name in ks["margins"]}
            for form, k in ks.items():
                found[form, limit, penalty] = k, np.column_stack(from_predictors(Predictors(*x.T), k))
        return found

    def among(forms: Any, limits: tuple[float, ...] = (AXIAL_LIMIT,)) -> Nested:
        return nested(
            series,
            lambda some: {k: v for k, v in candidates(some.tobytes()).items() if k[0] in forms and k[1] in limits},
            lambda p: -np.log(np.maximum(p[np.arange(len(p)), mode], 1e-12)),
        )

    others = {"any form and any axial limit": among(FORMS | AVERAGES, AXIAL_LIMITS).held_out}
    others |= {f"{form} alone": among([form]).held_out for form in FORMS}
    return ModeModel(rows, members, series, mode, among(AVERAGES), others)
