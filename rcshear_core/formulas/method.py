"""What a method declares about itself. Options, notes, sheets and the reference page all derive from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.text import Text
from ..members import Members

Formula = Callable[[Any], Floats]  # of the batch that the method is for
Test = Callable[[Members], Bools]
Kind = Literal["flexure", "shear", "bond", "combined"]
Evidence = Literal["verified", "cross-checked", "reconstructed"]

EVIDENCE: dict[Evidence, Text] = {
    "verified": Text(
        "reproduces numbers that others published or that an independent program computes",
        "公表された数値または独立したプログラムの結果を再現",
    ),
    "cross-checked": Text(
        "its form is printed in one of the papers or agrees with secondary sources; no numbers to compare",
        "式の形を論文または二次資料と照合（比較できる数値はなし）",
    ),
    "reconstructed": Text(
        "written from general knowledge; checked only for consistency and against laboratory tests",
        "一般的な知見から再構成（整合性と実験値との比較のみ確認）",
    ),
}

# The inputs that a method may name, each with a value that is NaN where the input is unknown.
INPUTS: dict[str, Formula] = {
    "b_mm": lambda m: m.b,
    "h_mm": lambda m: m.h,
    "d_mm": lambda m: m.d,
    "span": lambda m: m.shear_span,
    "bearing_mm": lambda m: m.bearing,
    "fc_mpa": lambda m: m.fc,
    "tension_bars": lambda m: np.where(m.two_way, m.tension.area + m.compression.area, m.tension.area),
    "compression_bars": lambda m: np.where(m.two_way, 0.0, m.compression.area),
    "side_bars": lambda m: m.side_area,
    "bar_sizes": lambda m: m.tension.layers[0].count + m.compression.layers[0].count,
    "fy_mpa": lambda m: m.fy,
    "hoops": lambda m: m.hoop_ratio,
    "hoop_spacing_mm": lambda m: np.where(m.hoop_ratio > 0, m.hoop_spacing, 0.0),
    "fwy_mpa": lambda m: m.fwy,
    "truss_size": lambda m: np.where(np.isnan(m.b + m.h), 0.0, m.be + m.je),
    "rp": lambda m: m.rp,
    "axial_kn": lambda m: m.axial,
    "given_flexure_kn": lambda m: m.given_flexure,
    "given_shear_kn": lambda m: m.given_shear,
}


@dataclass(frozen=True)
class Quantity:
    """Something that a range may bound."""

    symbol: str
    of: Formula


QUANTITIES: dict[str, Quantity] = {
    "fc": Quantity("Fc", lambda m: m.fc),
    "fy": Quantity("σy", lambda m: m.fy),
    "fwy": Quantity("σwy", lambda m: np.where(m.hoop_ratio > 0, m.fwy, np.nan)),
    "d": Quantity("d", lambda m: m.d),
    "depth": Quantity("D", lambda m: m.h),
    "a_over_d": Quantity("a/d", lambda m: m.span_ratio),
    "a_over_depth": Quantity("a/D", lambda m: m.shear_span / m.h),
    "length_over_d": Quantity("L/d", lambda m: np.where(m.uniform, m.length / m.d, np.nan)),
    "axial_ratio": Quantity("n", lambda m: m.axial_ratio),
    "tension_ratio": Quantity("ρ", lambda m: m.tension_ratio),
    "main_ratio": Quantity("ag/(b·D)", lambda m: m.total_area / (m.b * m.h)),
    "hoop_ratio": Quantity("pw", lambda m: m.hoop_ratio),
}


@dataclass(frozen=True)
class Range:
    """Outside it a method still computes, and says so."""

    quantity: str
    low: float = -np.inf
    high: float = np.inf

    def exceeded(self, m: Members) -> Bools:
        value = QUANTITIES[self.quantity].of(m)
        return (value < self.low) | (value > self.high)

    def __str__(self) -> str:
        symbol = QUANTITIES[self.quantity].symbol
        if self.high == np.inf:
            return f"{symbol} ≥ {self.low:g}"
        return f"{symbol} ≤ {self.high:g}" if self.low == -np.inf else f"{self.low:g} ≤ {symbol} ≤ {self.high:g}"


@dataclass(frozen=True)
class Condition:
    code: str
    text: Text
    holds: Test


@dataclass(frozen=True)
class Scatter:
    """A normal model of ln(test/calculated) for one formula, for the members that it `covers`."""

    name: str
    mean: float
    sd: float
    covers: Test = lambda m: np.ones(len(m), bool)
    ranges: tuple[Range, ...] = ()  # of its tests
    cautions: tuple[Condition, ...] = ()


def from_mean_and_cov(mean: float, cov: float) -> tuple[float, float]:
    """The mean and SD of the logarithm of a lognormal ratio."""
    variance = np.log1p(cov**2)
    return float(np.log(mean) - variance / 2), float(np.sqrt(variance))


@dataclass(frozen=True, eq=False)
class Method:
    """A flexural formula returns a moment; every other, a shear force. Zero or less means that no strength is left."""

    id: str
    kind: Kind
    title: Text
    source: str
    evidence: Evidence
    formula: Formula
    inputs: tuple[str, ...]
    ranges: tuple[Range, ...] = ()
    excludes: tuple[Condition, ...] = ()  # it does not apply: the strength is null
    cautions: tuple[Condition, ...] = ()
    scatter: tuple[Scatter, ...] = ()  # published models; the first that covers a member scores it
    approximate: bool = False  # flexure: it takes a beam's lever arm as 0.9·d, and ignores its side bars
    size_effect: bool = False  # shear: its stress falls as the member gets deeper
    scored_as: str = ""  # for a design value: the method whose strength and scatter give the probability
    extras: Mapping[str, Formula] = field(default_factory=dict)  # more results, by column suffix
    stem: str = ""  # of those columns' names, where it is not the id
    # `wall` or `joint`, whose formulas all give a shear force; `pier` for a side method of columns and piers only.
    member: str = ""
    remarks: str = ""  # the evidence, and where we depart from the print and why
