"""Leave each programme out, and make every choice among models without it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from rcshear_core.base.arrays import Bools, Floats, Ints

INNER_FOLDS = 5

Candidates = dict[Any, tuple[dict[str, float], Floats]]  # by name: the coefficients, and a prediction for every test


@dataclass(frozen=True)
class Nested:
    held_out: Floats  # by the candidate that was chosen without the test's programme
    alone: dict[Any, Floats]  # by each candidate, had it been fixed beforehand
    chosen: Counter  # in how many of the folds
    name: Any  # the choice on all the tests
    whole: Candidates


def nested(series: Ints, fit: Callable[[Bools], Candidates], loss: Callable[[Floats], Floats]) -> Nested:
    """`fit` fits every candidate to some of the tests. `loss` gives each test's loss; programmes count the same."""

    def crossed(rows: Bools, fold: Ints) -> dict[Any, Floats]:
        found: dict[Any, Floats] = {}
        for out in (rows & (fold == one) for one in np.unique(fold[rows])):
            for name, (_, predicted) in fit(rows & ~out).items():
                found.setdefault(name, predicted.copy())[out] = predicted[out]
        return found

    def choice(rows: Bools) -> Any:
        inner = crossed(rows, np.searchsorted(np.unique(series[rows]), series) % INNER_FOLDS)
        return min(inner, key=lambda name: (loss(inner[name]) / np.bincount(series)[series])[rows].sum())

    every, chosen = np.ones(len(series), bool), Counter()
    alone = crossed(every, series)
    held_out = np.empty_like(next(iter(alone.values())))
    for out in (series == one for one in np.unique(series)):
        chosen[name := choice(~out)] += 1
        held_out[out] = alone[name][out]
    return Nested(held_out, alone, chosen, choice(every), fit(every))


def by_ratios(
    strength: Callable[[dict[str, float]], Floats], observed: Floats, rows: Bools, **start: float
) -> tuple[dict[str, float], Floats]:
    """Least squares on ln(test/calculated), with no coefficient below 0."""

    def residuals(values: Floats) -> Floats:
        return np.log(observed / strength(dict(zip(start, values, strict=True))))[rows]

    first = np.array(list(start.values()))
    found = least_squares(residuals, first * 1.01, bounds=(0, np.inf), x_scale=first, ftol=1e-7)
    return (k := dict(zip(start, found.x, strict=True))), strength(k)


def rounded(coefficients: dict[str, float]) -> dict[str, float]:
    return {name: float(f"{value:.3g}") for name, value in coefficients.items()}
