"""Fit each method to the tests that failed in its mode, one group of members at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from rcshear_core.base.arrays import Floats, Ints, known
from rcshear_core.base.text import Text
from rcshear_core.checks.assessment import side_by_side
from rcshear_core.formulas.method import QUANTITIES, Kind
from rcshear_core.formulas.registry import METHODS
from rcshear_core.probability.lognormal import LogNormal
from rcshear_core.probability.scatter import GROUPS, Group
from rcshear_schemas.calibration import Fitted

from .specimens import Specimens
from .statistics import LEAST_TESTS, ChiSquare, Estimate, Moments, chi_square, moments, slope

TRENDS = ("a_over_d", "d", "fc", "tension_ratio", "hoop_ratio", "axial_ratio")

# A test that failed otherwise shows only that the strength was at least its load.
_MEASURED_BY: dict[Kind, tuple[str, ...]] = {
    "flexure": ("flexure",),
    "shear": ("shear",),
    "bond": ("bond",),
    "combined": ("flexure", "flexure-shear", "shear"),
}
_TOO_FEW = Text("{} tests; at least {} are needed", "試験体が{}体です（{}体以上必要）")
_NO_SCATTER = Text("its ratios hardly differ, as real tests' would", "実験値/計算値にばらつきがほとんどありません")
_UNRELATED = Text("it is over 100 times off these tests", "実験値と100倍以上異なります")
_COMBINED = Text("a combined strength never feeds a probability", "複合強度は確率の算定に用いません")
_SCORED_AS = Text("it is scored with the model of {}", "{} のモデルで評価します")


class Trend(NamedTuple):
    quantity: str
    low: float
    high: float
    slope: Estimate  # of ln(test/calculated), for each unit of the quantity

    @property
    def is_clear(self) -> bool:
        return self.slope.low > 0 or self.slope.high < 0


def outward(low: float, high: float) -> tuple[float, float]:
    """A range at three significant figures that holds both ends."""

    def rounded(value: float, side: int) -> float:
        near = float(f"{value:.3g}")
        if side * (near - value) >= 0:
            return near
        return float(f"{near + side * 10 ** (np.floor(np.log10(abs(value))) - 2):.3g}")

    return rounded(low, -1), rounded(high, 1)


@dataclass(frozen=True)
class Fit:
    method: str
    group: Group
    specimens: Specimens
    strength: Floats  # of every specimen
    index: Ints  # the specimens that measure it
    not_computed: int  # those that would, had the method given them a strength

    @cached_property
    def ratios(self) -> Floats:
        return self.specimens.observed[self.index] / self.strength[self.index]

    @cached_property
    def logs(self) -> Floats:
        return np.log(self.ratios)

    @property
    def series(self) -> Ints:
        return self.specimens.series[self.index]

    @property
    def refusal(self) -> Text | None:
        """Why it has no statistics."""
        if len(self.index) < LEAST_TESTS:
            return Text(*(text.format(len(self.index), LEAST_TESTS) for text in _TOO_FEW))
        if max(abs(self.logs.mean()), self.logs.std(ddof=1)) > 5:
            return _UNRELATED
        return _NO_SCATTER if self.logs.std() < 0.005 else None

    @property
    def withheld(self) -> Text | None:
        """Why it is not in the calibration file."""
        method = METHODS[self.method]
        if method.scored_as:
            return self.refusal or Text(*(text.format(method.scored_as) for text in _SCORED_AS))
        return self.refusal or (_COMBINED if method.kind == "combined" else None)

    @cached_property
    def moments(self) -> Moments:
        return moments(self.ratios, self.series)

    @cached_property
    def chi_square(self) -> ChiSquare:
        return chi_square(self.logs)

    @property
    def lognormal(self) -> LogNormal:
        return LogNormal(np.array(self.logs.mean()), np.array(self.logs.std(ddof=1)))

    def quantity(self, name: str) -> Floats:
        return QUANTITIES[name].of(self.specimens.members)[self.index]

    @cached_property
    def trends(self) -> list[Trend]:
        """Against each quantity that varies."""
        found = []
        for name in TRENDS:
            rows = known(x := self.quantity(name))
            if rows.sum() >= LEAST_TESTS and np.ptp(x := x[rows]) > 1e-6 * np.abs(x).max():
                found.append(Trend(name, x.min(), x.max(), slope(x, self.logs[rows], self.series[rows])))
        return found

    @cached_property
    def held_out(self) -> LogNormal:
        """For every specimen, the model fitted without its series. NaN where too few tests are left."""
        series = self.specimens.series
        mean, sd = np.full((2, series.max() + 1), np.nan)
        for one in range(len(mean)):
            if len(rest := self.logs[self.series != one]) >= LEAST_TESTS // 2 and rest.std() > 0:
                mean[one], sd[one] = rest.mean(), rest.std(ddof=1)
        return LogNormal(mean[series], sd[series])

    @cached_property
    def fractiles(self) -> Floats:
        """Where each test fell in the model fitted without its series. A sound model spreads them evenly."""
        found: Floats = ndtr((self.logs - self.held_out.mean[self.index]) / self.held_out.sd[self.index])
        return found[known(found)]

    def model(self) -> Fitted:
        values = {name: x[known(x)] for name in TRENDS if known(x := self.quantity(name)).any()}
        return Fitted(
            method=self.method,
            group=self.group,
            mean=round(float(self.lognormal.mean), 4),
            sd=round(float(self.lognormal.sd), 4),
            tests=len(self.index),
            ranges={name: outward(x.min(), x.max()) for name, x in values.items()},
        )


def fits_of(specimens: Specimens, name: str, strength: Floats) -> Iterator[Fit]:
    """One for each group that has a test of the method's mode."""
    kind = METHODS[name].kind
    measures = np.isin(specimens.mode, _MEASURED_BY[kind])
    skipped = ("columns",) if kind == "flexure" else ("columns_low_axial", "columns_high_axial")
    for group, covers in GROUPS.items():
        if group not in skipped and (rows := measures & covers(specimens.members)).any():
            index = np.flatnonzero(rows & known(strength))
            yield Fit(name, group, specimens, strength, index, int(rows.sum()) - len(index))


def fit_all(specimens: Specimens, methods: Iterable[str]) -> list[Fit]:
    """A method that is scored with another's model brings that one along."""
    names = dict.fromkeys(each for name in methods for each in (name, METHODS[name].scored_as) if each)
    return [fit for name in names for fit in fits_of(specimens, name, side_by_side(specimens.members, name)[0])]
