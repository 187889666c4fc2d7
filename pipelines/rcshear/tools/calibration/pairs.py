"""A flexural fit and a shear fit together: Nakahara's Table 4, and how well the pair's probability holds."""

from typing import NamedTuple

import numpy as np
from scipy.stats import binomtest

from rcshear_core.base.arrays import Bools, Floats, known
from rcshear_core.formulas.registry import METHODS
from rcshear_core.probability.lognormal import margin_for, p_shear_first
from rcshear_core.probability.scatter import GROUPS

from .fitting import Fit

P_FLEXURE_FIRST = (0.95, 0.90, 0.80, 0.20, 0.10, 0.05)  # the rows of Table 4

_EDGES = (0.05, 0.2, 0.4, 0.6, 0.8, 0.95)


class Bin(NamedTuple):
    """Tests of like probability, and the share of them that failed in shear, with Wilson's 95 % interval."""

    tests: int
    predicted: float
    observed: float
    low: float
    high: float


class Pair(NamedTuple):
    flexure: Fit
    shear: Fit

    def margins(self) -> Floats:
        return margin_for(1 - np.array(P_FLEXURE_FIRST), self.flexure.lognormal, self.shear.lognormal)

    def held_out(self) -> tuple[Floats, Bools]:
        """Each test's chance of shear first by the models fitted without its series, and whether it came first."""
        specimens = self.flexure.specimens
        p = p_shear_first(self.shear.strength / self.flexure.strength, self.flexure.held_out, self.shear.held_out)
        rows = known(p) & GROUPS[self.flexure.group](specimens.members) & (specimens.mode != "bond")
        return p[rows], specimens.mode[rows] == "shear"

    def brier(self) -> float:
        p, happened = self.held_out()
        return float(np.mean((p - happened) ** 2)) if len(p) else np.nan


def pairs_of(fits: list[Fit]) -> list[Pair]:
    usable = [fit for fit in fits if not fit.withheld]
    flexure, shear = ([fit for fit in usable if METHODS[fit.method].kind == kind] for kind in ("flexure", "shear"))
    return [Pair(one, other) for one in flexure for other in shear if one.group.startswith(other.group)]


def reliability(p: Floats, happened: Bools) -> list[Bin]:
    bins, which = [], np.searchsorted(_EDGES, p)
    for one in np.unique(which):
        hits = happened[which == one]
        low, high = binomtest(int(hits.sum()), len(hits)).proportion_ci(method="wilson")
        bins.append(Bin(len(hits), float(p[which == one].mean()), float(hits.mean()), float(low), float(high)))
    return bins
