"""The failure mode that a test of a column or pier would show: flexure, flexure-shear or shear.

One index η of mechanical ratios and two thresholds on it make an ordered logistic model. Each coefficient has the sign
that mechanics gives it. `tests/benchmarks/accuracy` fits them and measures the model.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Marks, known, spread
from ..formulas import fitted
from ..formulas.building_shear import aci_shear, arakawa, asce41
from ..formulas.common import SECTION
from ..formulas.flexure import aij_flexure
from ..formulas.method import INPUTS, Formula, Range
from ..formulas.strengths import acting_shear, with_hinges
from ..members import Members
from ..tracing.trace import term

MODE_KEYS = ("mode_flexure", "mode_flexure_shear", "mode_shear")
RANGES = tuple(Range(name, *bounds) for name, bounds in fitted.MODE_RANGES.items())

_INPUTS = (*SECTION, "span", "hoops", "fwy_mpa")
_WIDEST_PITCH = 300.0  # taken where the pitch is unknown, unless d/2 is less


class Predictors(NamedTuple):
    """Each is signed so that more of it means more risk of shear failure."""

    arakawa: Floats
    aci: Floats
    asce41: Floats
    spacing: Floats
    span: Floats


def applies(m: Members) -> Bools:
    """Columns and piers that an earthquake bends."""
    return m.two_way & ~m.is_beam


def predictors(m: Members) -> Predictors:
    """The margins are taken at an axial ratio of at most 0.4.

    Above it the shear formulas go on rising and the flexural formula falls, so the margins would grow just where
    tests turn brittle.
    """
    symmetric = m.untraced().symmetric
    pitch = np.where(np.isnan(m.hoop_spacing), term("s", np.minimum(m.d / 2, _WIDEST_PITCH), "mm"), m.hoop_spacing)
    front = replace(m, axial=term("N*", np.minimum(m.axial, 0.4 * m.b * m.h * m.fc), "N"), hoop_spacing=pitch)
    back = front if symmetric else front.flipped

    def least(formula: Formula) -> Floats:
        return formula(front) if symmetric else np.minimum(formula(front), formula(back))

    moment = aij_flexure(front)
    if not symmetric:
        other = aij_flexure(back)
        moment = np.where(m.seismic, (moment + other) / 2, np.maximum(moment, other))
    flexure = term("Qmu*", np.where(np.isnan(m.given_flexure), moment / m.shear_span, m.given_flexure), "N")
    acting = acting_shear(m, with_hinges(m, np.where(flexure > 0, flexure, np.nan)))

    def shortfall(symbol: str, formula: Formula) -> Floats:
        return -np.log(term(symbol, np.clip(least(formula) / acting, 0.01, 100)))

    d = m.d if symmetric else np.minimum(m.d, m.compression.d)
    deepest = m.d if symmetric else np.maximum(m.d, m.compression.d)
    return Predictors(
        arakawa=shortfall("ξA", lambda side: arakawa(side, 0.068)),
        aci=shortfall("ξC", aci_shear),
        asce41=shortfall("ξS", asce41),
        spacing=term("s/d", np.where(m.hoop_ratio == 0, 1.0, np.minimum(pitch / d, 1))),
        span=-np.log(term("a/d*", np.clip(m.shear_span / deepest, 1, 9))),
    )


def from_predictors(x: Predictors, k: Mapping[str, float]) -> tuple[Floats, Floats, Floats]:
    margins = k["arakawa"] * x.arakawa + k["aci"] * x.aci + k["asce41"] * x.asce41
    index = term("η", margins + k["spacing"] * x.spacing + k["span"] * x.span)
    either = term("P(FS or S)", 1 / (1 + np.exp(-(index + k["either"]))))
    shear = term("P(S)", 1 / (1 + np.exp(-(index + k["shear"]))))
    return term("P(F)", 1 - either), term("P(FS)", either - shear), shear


def mode_probabilities(m: Members) -> tuple[Floats, Floats, Floats]:
    """P(flexure), P(flexure-shear) and P(shear), with the materials as stated.

    Given `m.traced()`, the three are traced, and `equations.working(*three)` prints them. Call it under
    `np.errstate(all="ignore")`, and only show it where the results hold `p_mode_flexure`.
    """
    return from_predictors(predictors(m), fitted.MODES)


def mode_risks(m: Members) -> dict[str, Floats]:
    """The three by key: NaN where the model does not apply, lacks an input, or the axial force crushes the section."""
    rows = applies(m) & ~(m.axial >= m.squash_load)
    if m.symmetric and 2 * np.count_nonzero(rows) > len(m):  # cheaper to compute all than to pick most
        return {key: np.where(rows, p, np.nan) for key, p in zip(MODE_KEYS, mode_probabilities(m), strict=True)}
    if not len(index := np.flatnonzero(rows)):
        return {key: np.full(len(m), np.nan) for key in MODE_KEYS}
    three = mode_probabilities(m.take(index))
    return {key: spread(p, index, len(m), np.nan) for key, p in zip(MODE_KEYS, three, strict=True)}


def mode_notes(m: Members, p_flexure: Floats) -> Marks:
    notes, scored = Marks(), known(p_flexure)
    if (blank := applies(m) & ~scored).any():
        notes.add("modes_not_checked", blank)
        for name in _INPUTS:
            notes.add(f"missing:{name}", blank & np.isnan(INPUTS[name](m)))
    if scored.any():
        outside = np.logical_or.reduce([m.is_circle, *(bounds.exceeded(m) for bounds in RANGES)])
        notes.add("modes_out_of_range", scored & outside)
        notes.add("assumed:hoop_spacing", scored & (m.hoop_ratio > 0) & np.isnan(m.hoop_spacing))
    return notes
