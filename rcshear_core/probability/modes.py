"""The failure mode that a test of a column or pier would show: flexure, flexure-shear or shear.

One index η of mechanical ratios and two thresholds on it make an ordered logistic model. It is the average of three,
and each coefficient has the sign that mechanics gives it. `tests/benchmarks/accuracy` fits and measures it.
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

AXIAL_LIMIT = 0.4

_INPUTS = (*SECTION, "span", "hoops", "fwy_mpa")
_WIDEST_PITCH = 300.0  # taken where the pitch is unknown, unless d/2 is less


class Predictors(NamedTuple):
    """Each is signed so that more of it means more risk of shear failure."""

    arakawa: Floats
    aci: Floats
    asce41: Floats
    spacing: Floats
    span: Floats
    hinge: Floats
    drift: Floats


def applies(m: Members) -> Bools:
    """Columns and piers that an earthquake bends."""
    return m.two_way & ~m.is_beam


def _hinge_strength(m: Members, ductility: Floats) -> Floats:
    """Kowalsky and Priestley's concrete, truss and strut, of which the first falls with the displacement ductility."""
    slender, steel = m.shear_span / m.h, np.minimum(0.5 + 20 * m.total_area / (m.b * m.h), 1)
    worn = term("γ", np.clip(0.37 - 0.04 * ductility, 0.05, 0.29))
    concrete = term("Vc", np.clip(3 - slender, 1, 1.5) * steel * worn * np.sqrt(m.fc) * 0.8 * m.b * m.h, "N")
    truss = term("Vs", np.where(m.is_circle, 1.36, 1.73) * m.hoop_ratio * m.fwy * m.b * m.d, "N")
    strut = term("Vp", np.maximum(m.axial, 0) * (0.75 - 0.85 * np.minimum(m.axial_ratio, 0.4)) / (2 * slender), "N")
    return term("Qsu", concrete + truss + strut, "N")


def predictors(m: Members, axial_limit: float = AXIAL_LIMIT) -> Predictors:
    """The margins are taken at an axial ratio of at most 0.4.

    Above it the shear formulas go on rising and the flexural formula falls, so the margins would grow just where
    tests turn brittle.
    """
    symmetric = m.untraced().symmetric
    pitch = np.where(np.isnan(m.hoop_spacing), term("s", np.minimum(m.d / 2, _WIDEST_PITCH), "mm"), m.hoop_spacing)
    front = replace(m, axial=term("N*", np.minimum(m.axial, axial_limit * m.b * m.h * m.fc), "N"), hoop_spacing=pitch)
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
    # The drift at which bars buckle (Berry and Eberhard), and that at which shear fails (Elwood and Moehle).
    squeezed = np.clip(front.axial_ratio, 0, 0.9)
    reach = term("δu", 0.04 * (1 - squeezed))
    ductility = term("μ", reach / (0.003 + 0.0014 * m.shear_span / m.h))
    drift = term("δs", np.maximum(0.03 + 4 * m.hoop_ratio - (acting / (m.b * d * np.sqrt(m.fc)) + squeezed) / 40, 0.01))
    return Predictors(
        arakawa=shortfall("ξA", lambda side: arakawa(side, 0.068)),
        aci=shortfall("ξC", aci_shear),
        asce41=shortfall("ξS", asce41),
        spacing=term("s/d", np.where(m.hoop_ratio == 0, 1.0, np.minimum(pitch / d, 1))),
        span=-np.log(term("a/d*", np.clip(m.shear_span / deepest, 1, 9))),
        hinge=shortfall("ξμ", lambda side: _hinge_strength(side, ductility)),
        drift=np.log(reach / drift),
    )


def from_predictors(x: Predictors, k: Mapping[str, float]) -> tuple[Floats, Floats, Floats]:
    margins = k["arakawa"] * x.arakawa + k["aci"] * x.aci + k["asce41"] * x.asce41
    after_yield = k["hinge"] * x.hinge + k["drift"] * x.drift
    index = term("η", margins + after_yield + k["spacing"] * x.spacing + k["span"] * x.span)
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
        outside = np.logical_or.reduce([bounds.exceeded(m) for bounds in RANGES])
        notes.add("modes_out_of_range", scored & outside)
        notes.add("assumed:hoop_spacing", scored & (m.hoop_ratio > 0) & np.isnan(m.hoop_spacing))
    return notes
