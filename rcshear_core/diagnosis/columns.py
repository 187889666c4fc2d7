"""A column's class and ductility index F by the JBDPA 2001 second-level method."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, known, positive
from ..formulas.building_shear import arakawa_stress
from ..formulas.registry import METHODS
from ..formulas.strengths import Pair, evaluate, flexural_shear
from ..members import STRESS, Members
from ..tracing.trace import term
from .ranks import steel_percent

CLASSES = ("flexural", "shear", "extremely_brittle")
SHORT_COLUMN = 2  # the L/D up to which a shear column is extremely brittle
R30, R50, R150, R250, R500 = 1 / 30, 1 / 50, 1 / 150, 1 / 250, 1 / 500


class Ductility(NamedTuple):
    kind: Floats  # an index into CLASSES
    ductility_index: Floats
    drift: Floats  # that F stands for, rad
    yield_drift: Floats  # NaN for a member that reaches its strength by R250, as a wall does
    flexure: Floats
    shear: Floats
    strength: Floats

    def where(self, rows: Bools) -> "Ductility":
        return Ductility(*(np.where(rows, values, np.nan) for values in self))

    def with_rows(self, index: Ints, other: "Ductility") -> "Ductility":
        found = Ductility(*(values.copy() for values in self))
        for values, theirs in zip(found, other, strict=True):
            values[index] = theirs
        return found


def diagnosis_shear(m: Members) -> Floats:
    """`arakawa_min` with j = 0.8·D and σ0 ≤ 8, reduced for weak concrete."""
    weak = term("kr", np.minimum(0.244 + 0.056 * m.fc, 1))
    stress = term("τsu", arakawa_stress(m, 0.053, np.minimum(m.axial_stress, 8)), STRESS)
    return term("Qsu", weak * stress * m.b * 0.8 * m.h, "N")


def ductility_steps(
    m: Members, flexure: Floats, shear: Floats, steel: Floats, steel_limit: float, *, jacketed: bool = False
) -> Ductility:
    """Class, F and drift from the two strengths and the tension steel in percent."""
    ratio, slenderness = term("Qsu/Qmu", shear / flexure), term("L/D", m.strut_length / m.h)
    close = np.ones(len(m), bool) if jacketed else m.hoop_spacing <= 100
    low, high = term("nL", np.where(close, 0.25, 0.2)), term("nH", np.where(close, 0.5, 0.4))
    by_axial = term("Rn", R30 * (R250 / R30) ** np.clip((m.axial_ratio - low) / (high - low), 0, 1), "rad")
    tied = close if jacketed else m.hoop_spacing / np.minimum(m.tension.bar_size, m.compression.bar_size) <= 8
    stiff = (flexure / (m.b * 0.8 * m.h * m.fc) > 0.2) | (steel > steel_limit) | (slenderness <= 2)
    most = term("cRmax", np.where(stiff, R250, np.where(tied, by_axial, np.minimum(by_axial, R50))), "rad")
    yielding = term("cRmy", np.minimum(np.interp(slenderness, (2, 3), (R250, R150)), most), "rad")
    spare = np.maximum(ratio - term("q", np.where(close, 1.0, 1.1)), 0)
    ultimate = term("cRmu", np.minimum(yielding * (1 + 10 * spare), most), "rad")
    height = term("L/H0", np.where(np.isnan(m.standard_height), 1.0, np.minimum(m.length / m.standard_height, 1)))
    at_yield = term("Rmy", np.maximum(yielding * height, R250), "rad")
    at_shear = at_yield * (ratio - 0.3) / 0.7
    drift = term("R", np.maximum(np.where(ratio < 1, at_shear, ultimate * height), R250), "rad")
    mu = term("μ", drift / R150)
    ductile = np.minimum(np.sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu)), 3.2)
    index = np.where(drift < R150, 1 + 0.27 * (drift - R250) / (R150 - R250), ductile)
    extreme = (ratio < 1) & (slenderness <= SHORT_COLUMN)
    kind = np.where(extreme, 2.0, np.where(ratio < 1, 1.0, 0.0))
    index, drift = term("F", np.where(extreme, 0.8, index)), np.where(extreme, R500, drift)
    return Ductility(kind, index, drift, at_yield, flexure, shear, np.minimum(flexure, shear))


def diagnosis_strengths(m: Members) -> tuple[Floats, Floats, Floats]:
    """Qmu, Qsu and the tension steel in percent, as `ductility_steps` takes them."""
    m = m.diagnosed
    flexure = flexural_shear(m, evaluate(METHODS["aij_flexure_simple"], m))
    shear = Pair(*evaluate(METHODS["arakawa_min"], m, diagnosis_shear))
    return positive(flexure), np.maximum(np.minimum(*shear), 0), steel_percent(m)


def ductility(m: Members, steel_limit: float) -> Ductility:
    """For columns that an earthquake bends. Hoops of unknown pitch or bars of unknown size count as the worse case."""
    if not m.is_column.any():
        return Ductility(*(np.full(len(m), np.nan),) * len(Ductility._fields))
    found = ductility_steps(m, *diagnosis_strengths(m), steel_limit)
    found = found.where(m.is_column & m.two_way & known(found.flexure + found.shear + m.axial_ratio))
    return found._replace(strength=positive(found.strength))
