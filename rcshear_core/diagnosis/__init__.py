"""Seismic diagnosis: member ranks, the required shear margin, and the ductility index F of columns.

Ranks follow MLIT notice 1792 and the margin notice 594 (both cross-checked). F follows the JBDPA 2001 second-level
method and is reconstructed: whatever shows it must say so.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, fill, known, positive
from ..formulas.building_shear import arakawa_stress
from ..formulas.demands import demand_decides
from ..formulas.registry import METHODS
from ..formulas.strengths import Pair, Strengths, acting_shear, evaluate, flexural_shear
from ..members import STRESS, Members
from ..tracing.trace import renamed, term

RANKS = ("FA", "FB", "FC", "FD")
CLASSES = ("flexural", "shear", "extremely_brittle")

# A column's least L/D and greatest σ0/Fc, pt % and τu/Fc, then a beam's greatest τu/Fc, for FA, FB and FC.
RANK_LIMITS = ((2.5, 0.35, 0.8, 0.10, 0.15), (2.0, 0.45, 1.0, 0.125, 0.20), (0, 0.55, np.inf, 0.15, np.inf))
SHORT_COLUMN = 2  # the L/D up to which a shear column is extremely brittle
_R30, _R50, _R150, _R250 = 1 / 30, 1 / 50, 1 / 150, 1 / 250


class Ductility(NamedTuple):
    kind: Floats  # an index into CLASSES
    ductility_index: Floats
    drift: Floats  # that F stands for, rad
    strength: Floats  # the lesser of Qmu and Qsu


def _unranked(m: Members) -> Bools:
    raw = m.untraced()
    return raw.is_pier | demand_decides(raw)


def required_shear(m: Members, flexure: Floats) -> Floats:
    """Gravity shear plus a multiple of the seismic shear: 1.1 with hinges at both ends, else 1.2 or 1.25."""
    factor = np.where(m.seismic & ~(m.mechanism_shear < flexure), 1.1, np.where(m.is_beam, 1.2, 1.25))
    gravity = np.where(m.simply_supported, 0.0, fill(m.gravity_shear, 0.0))
    return np.where(_unranked(m), np.nan, gravity + factor * (acting_shear(m, positive(flexure)) - gravity))


def _steel_percent(m: Members) -> Floats:
    return term("pt", 100 * np.maximum(m.tension_ratio, renamed("ρ′", m.flipped.tension_ratio)), "%")


def shear_stress(m: Members, flexure: Floats) -> Floats:
    arm = term("jmin", 7 * np.where(m.two_way, np.minimum(m.d, m.compression.d), m.d) / 8, "mm")
    return term("τu/Fc", flexure / (m.b * arm * m.fc))


def rank_quantities(m: Members, flexure: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """What RANK_LIMITS bound, in its order."""
    slenderness = term("L/D", m.strut_length / m.h)
    return slenderness, renamed("σ0/Fc", m.axial_ratio), _steel_percent(m), shear_stress(m, flexure)


def rank(m: Members, s: Strengths, required: Floats, bond_known: Floats) -> Floats:
    """An index into RANKS. A member short of the required shear strength counts as failing in shear.

    `bond_known` is NaN where bond applies and could not be checked. No rank but FD is given while a check is open.
    """
    slenderness, _, steel, stress = rank_quantities(m, s.flexure)
    result = np.zeros(len(m))
    for least_length, axial, most_steel, column_stress, beam_stress in RANK_LIMITS:
        column = (
            (slenderness < least_length) | (m.axial_ratio > axial) | (steel > most_steel) | (stress > column_stress)
        )
        result += np.where(m.is_beam, stress > beam_stress, column)
    unknown = stress + required + s.shear + m.gravity_shear + bond_known
    unknown += np.where(m.is_beam, 0.0, slenderness + steel + m.axial_ratio)
    brittle = (s.shear < required) | (s.bond < acting_shear(m, s.flexure)) | (s.flexure <= 0)
    return np.where(_unranked(m), np.nan, np.where(brittle, 3.0, np.where(known(unknown), result, np.nan)))


def diagnosis_shear(m: Members) -> Floats:
    """`arakawa_min` with j = 0.8·D and σ0 ≤ 8, reduced for weak concrete."""
    weak = term("kr", np.minimum(0.244 + 0.056 * m.fc, 1))
    stress = term("τsu", arakawa_stress(m, 0.053, np.minimum(m.axial_stress, 8)), STRESS)
    return term("Qsu", weak * stress * m.b * 0.8 * m.h, "N")


def ductility_steps(m: Members, flexure: Floats, shear: Floats, steel: Floats, steel_limit: float) -> Ductility:
    """Class, F and drift from the two strengths and the tension steel in percent."""
    ratio, slenderness = term("Qsu/Qmu", shear / flexure), term("L/D", m.strut_length / m.h)
    close = m.hoop_spacing <= 100
    low, high = term("nL", np.where(close, 0.25, 0.2)), term("nH", np.where(close, 0.5, 0.4))
    by_axial = term("Rn", _R30 * (_R250 / _R30) ** np.clip((m.axial_ratio - low) / (high - low), 0, 1), "rad")
    tied = m.hoop_spacing / np.minimum(m.tension.bar_size, m.compression.bar_size) <= 8
    stiff = (flexure / (m.b * 0.8 * m.h * m.fc) > 0.2) | (steel > steel_limit) | (slenderness <= 2)
    most = term("cRmax", np.where(stiff, _R250, np.where(tied, by_axial, np.minimum(by_axial, _R50))), "rad")
    yielding = term("cRmy", np.minimum(np.interp(slenderness, (2, 3), (_R250, _R150)), most), "rad")
    spare = np.maximum(ratio - term("q", np.where(close, 1.0, 1.1)), 0)
    ultimate = term("cRmu", np.minimum(yielding * (1 + 10 * spare), most), "rad")
    height = term("L/H0", np.where(np.isnan(m.standard_height), 1.0, np.minimum(m.length / m.standard_height, 1)))
    at_shear = term("Rmy", np.maximum(yielding * height, _R250), "rad") * (ratio - 0.3) / 0.7
    drift = term("R", np.maximum(np.where(ratio < 1, at_shear, ultimate * height), _R250), "rad")
    mu = term("μ", drift / _R150)
    ductile = np.minimum(np.sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu)), 3.2)
    index = np.where(drift < _R150, 1 + 0.27 * (drift - _R250) / (_R150 - _R250), ductile)
    extreme = (ratio < 1) & (slenderness <= SHORT_COLUMN)
    kind = np.where(extreme, 2.0, np.where(ratio < 1, 1.0, 0.0))
    return Ductility(kind, term("F", np.where(extreme, 0.8, index)), np.where(extreme, 1 / 500, drift), ratio)


def diagnosis_strengths(m: Members) -> tuple[Floats, Floats, Floats]:
    """Qmu, Qsu and the tension steel in percent, as `ductility_steps` takes them."""
    flexure = flexural_shear(m, evaluate(METHODS["aij_flexure_simple"], m))
    shear = Pair(*evaluate(METHODS["arakawa_min"], m, diagnosis_shear))
    return positive(flexure), np.maximum(np.minimum(*shear), 0), _steel_percent(m)


def ductility(m: Members, steel_limit: float) -> Ductility:
    """For columns that an earthquake bends. Hoops of unknown pitch or bars of unknown size count as the worse case."""
    if not m.is_column.any():
        return Ductility(*(np.full(len(m), np.nan),) * 4)
    flexure, shear, steel = diagnosis_strengths(m)
    kind, index, drift, ratio = ductility_steps(m, flexure, shear, steel, steel_limit)
    applies = m.is_column & m.two_way & known(ratio + m.axial_ratio)
    strength = positive(np.minimum(flexure, shear))
    return Ductility(*(np.where(applies, values, np.nan) for values in (kind, index, drift, strength)))
