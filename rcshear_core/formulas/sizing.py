"""Size stirrups and tension steel for given demands. Equation numbers are those of Suzuki, Kang and Ozaka.

Like the paper, this takes a rectangle, counts no compression steel, and needs the tension steel to yield.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..members import Members
from ..sections.solver import STEEL_MODULUS
from .flexure import aci_block

_STEPS = 200


class Design(NamedTuple):
    """NaN where the section is too small for its demands, or an input is unknown."""

    main_area: Floats
    hoop_ratio: Floats
    block_depth: Floats
    angle: Floats  # of the crack, in degrees from the member's axis


def hoop_length(m: Members) -> Floats:
    """bv + 2·dv, along the stirrup's centre line."""
    return m.be + 2 * m.je


def least_steel_slope(m: Members, dp: Floats) -> Floats:
    """tanα of equation 19."""
    slope: Floats = (m.h - dp) * np.sqrt(m.fwy / (2 * (m.d - dp / 2) * hoop_length(m) * m.fy))
    return slope


def suzuki_design(m: Members, angle: float | None = None) -> Design:
    """Equations 13 to 16 for a crack angle in degrees, or for the angle of least steel."""
    if angle is None:
        return _size(m, lambda dp: m.h - dp, lambda dp: least_steel_slope(m, dp))
    return _size(m, lambda dp: m.h - dp, lambda dp: np.full(len(m), np.tan(np.radians(angle))))


def truss_design(m: Members) -> Design:
    """The 45° truss: the crack spans the lever arm, and the chord takes V/2 more."""
    return _size(m, lambda dp: m.d - dp / 2, lambda dp: np.ones(len(m)))


@np.errstate(all="ignore")
def _size(m: Members, crack_height: Callable[[Floats], Floats], slope: Callable[[Floats], Floats]) -> Design:
    """dp depends on the steel and the steel on dp, so iterate."""
    block = aci_block(m)
    push = block.stress * m.b
    dp = np.zeros(len(m))
    for _ in range(_STEPS):
        about_steel = np.abs(m.moment) + m.shear * crack_height(dp) / slope(dp) / 2 + m.axial * (m.d - m.h / 2)
        # Halfway steps, held within the section, settle even where the first guess overshoots.
        wanted = m.d - np.sqrt(np.maximum(m.d**2 - 2 * about_steel / push, 0))
        change, dp = wanted - dp, (dp + wanted) / 2
        if not (np.abs(change) > 1e-11 * m.d).any():
            break
    strain = block.edge_strain * (m.d * block.ratio / dp - 1)
    area = np.maximum(push * dp - m.axial, 0) / m.fy
    plain_concrete_holds = m.axial <= push * np.minimum(m.h, 2 * m.d - dp)
    sound = (np.abs(change) < 1e-8 * m.d) & np.where(area > 0, strain >= m.fy / STEEL_MODULUS, plain_concrete_holds)
    ratio = m.shear * slope(dp) / (crack_height(dp) * m.fwy * m.b)
    return Design(*(np.where(sound, value, np.nan) for value in (area, ratio, dp, np.degrees(np.arctan(slope(dp))))))
