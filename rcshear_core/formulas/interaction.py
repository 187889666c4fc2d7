"""Flexure, shear and axial force together. Equation numbers are Suzuki's.

With q = Av·fyv/s and M0 the flexural strength under the axial force, equations 3 to 7 reduce to M + V²/(2q) = M0.
"""

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import Members
from ..sections.capacity import capacity, true_depth
from ..tracing.trace import term
from .common import NO_HOOPS, SECTION, SUZUKI
from .flexure import aci_block, aci_flexure
from .method import Condition, Method, Range

MINIMUM_STIRRUPS = 0.0015
LEAST_STIRRUP_STRESS = 0.345  # pw·σwy, N/mm²: ACI 318's minimum. With less, a member is judged as one without


def stirrup_flow(m: Members) -> Floats:
    return term("q", m.hoop_ratio * m.b * m.fwy, "N/mm")


def _combined(m: Members, strength: Floats) -> Floats:
    q = stirrup_flow(m)
    return term("Vu", q * (np.sqrt(m.shear_span**2 + 2 * strength / q) - m.shear_span), "N")


def suzuki(m: Members) -> Floats:
    """Equation 4, N. V·a is below M0 by construction, so it never feeds the failure-mode probability."""
    return _combined(m, aci_flexure(m))


def crack_angle(m: Members) -> Floats:
    """Equation 3, in degrees from the member's axis."""
    strength, dp = capacity(m, aci_block(m))
    angle: Floats = np.degrees(np.arctan(stirrup_flow(m) * (true_depth(m) - dp) / _combined(m, strength)))
    return angle


def utilisation(m: Members, strength: Floats) -> Floats:
    """Equations 6 and 7 as a ratio, where `strength` is M0."""
    return term("U", (np.abs(m.moment) + m.shear**2 / (2 * stirrup_flow(m))) / np.maximum(strength, 0))


METHODS = (
    Method(
        "suzuki",
        "combined",
        Text("Combined flexure, shear and axial strength", "鈴木らの曲げ・せん断・軸力相関式"),
        SUZUKI,
        "cross-checked",
        suzuki,
        (*SECTION, "span", "hoops", "fwy_mpa"),
        ranges=(Range("hoop_ratio", low=MINIMUM_STIRRUPS),),
        excludes=(
            NO_HOOPS,
            Condition(
                "uniform",
                Text("under a uniform load the largest moment and shear do not meet", "等分布荷重は対象外"),
                lambda m: m.uniform,
            ),
        ),
        extras={"angle_deg": crack_angle},
        remarks="The paper's N is positive in tension, ours in compression. The `*` in equations 3 and 4 is a line "
        "break, and the N term is subtracted; in 6 and 7 the d′ beside N is d″. The paper gives neither dp nor the "
        "steel stresses, so M0 and dp come from `aci_flexure`. That moment is about mid-depth, as demands are, rather "
        "than about the plastic centroid. The paper does not put a figure on its minimum stirrups; we take 0.15 %. "
        "There is no web-crushing limit. The crack angle is cotα = Vu/(q·(D − dp)).",
    ),
)
