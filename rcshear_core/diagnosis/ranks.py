"""Member ranks by MLIT notice 1792, and the shear margin that notice 594 requires. Both are cross-checked."""

import numpy as np

from ..base.arrays import Bools, Floats, fill, known, positive
from ..formulas.demands import demand_decides
from ..formulas.strengths import Strengths, acting_shear
from ..members import Members
from ..members.walls import Walls
from ..tracing.trace import renamed, term

RANKS = ("FA", "FB", "FC", "FD")
WALL_RANKS = ("WA", "WB", "WC", "WD")

# A column's least L/D and greatest σ0/Fc, pt % and τu/Fc, then a beam's greatest τu/Fc, for FA, FB and FC.
RANK_LIMITS = ((2.5, 0.35, 0.8, 0.10, 0.15), (2.0, 0.45, 1.0, 0.125, 0.20), (0, 0.55, np.inf, 0.15, np.inf))


def _unranked(m: Members) -> Bools:
    raw = m.untraced()
    return raw.is_pier | demand_decides(raw)


def required_shear(m: Members, flexure: Floats) -> Floats:
    """Gravity shear plus a multiple of the seismic shear: 1.1 with hinges at both ends, else 1.2 or 1.25."""
    factor = np.where(m.seismic & ~(m.mechanism_shear < flexure), 1.1, np.where(m.is_beam, 1.2, 1.25))
    gravity = np.where(m.simply_supported, 0.0, fill(m.gravity_shear, 0.0))
    return np.where(_unranked(m), np.nan, gravity + factor * (acting_shear(m, positive(flexure)) - gravity))


def steel_percent(m: Members) -> Floats:
    return term("pt", 100 * np.maximum(m.tension_ratio, renamed("ρ′", m.flipped.tension_ratio)), "%")


def shear_stress(m: Members, flexure: Floats) -> Floats:
    arm = term("jmin", 7 * np.where(m.two_way, np.minimum(m.d, m.compression.d), m.d) / 8, "mm")
    return term("τu/Fc", flexure / (m.b * arm * m.fc))


def rank_quantities(m: Members, flexure: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """What RANK_LIMITS bound, in its order."""
    slenderness = term("L/D", m.strut_length / m.h)
    return slenderness, renamed("σ0/Fc", m.axial_ratio), steel_percent(m), shear_stress(m, flexure)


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


def wall_rank(w: Walls, flexure: Floats, margin: Floats) -> Floats:
    """An index into WALL_RANKS. `flexure` is that of the stronger sense."""
    stress = flexure / (w.opening_factor * w.b * w.arm * w.fc)
    framed, bare = (np.searchsorted(limits, stress) for limits in ((0.2, 0.25), (0.1, 0.125, 0.15)))
    return np.where(margin < 1.25, 3.0, np.where(w.columns == 2, framed, bare) + 0 * (margin + stress))
