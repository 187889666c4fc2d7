"""The deformation capacity of rectangular columns and piers by ASCE 41 and Eurocode 8. They raise no flag."""

import numpy as np

from ..base.arrays import Floats, fill
from ..base.text import Text
from ..members import Members
from ..sections.capacity import capacity
from ..tracing.trace import term
from .building_shear import asce41
from .common import WEB
from .flexure import aci_block, aci_flexure, aij_flexure
from .method import Condition, Method, Range

PLASTIC_DUCTILITY = 5


def _asce41_terms(m: Members) -> tuple[Floats, Floats]:
    return np.maximum(m.axial_ratio, 0), np.where(m.hoop_ratio < 0.0005, np.nan, np.minimum(m.hoop_ratio, 0.0175))


def asce41_a(m: Members) -> Floats:
    front, back = (np.where(m.is_pier, aci_flexure(side), aij_flexure(side)) for side in (m, m.flipped))
    moment = np.where(m.seismic, (front + back) / 2, np.minimum(front, back))
    flexure, (axial, hoops) = fill(m.given_flexure, moment / m.shear_span), _asce41_terms(m)
    return np.maximum(0.042 - 0.043 * axial + 0.63 * hoops - 0.023 * np.maximum(flexure / asce41(m), 0.2), 0)


def asce41_b(m: Members) -> Floats:
    axial, hoops = _asce41_terms(m)
    full = 0.5 / (5 + np.minimum(axial, 0.5) * m.fc / (0.8 * hoops * m.fwy)) - 0.01
    return np.maximum(full * np.clip((0.7 - axial) / 0.2, 0, 1), asce41_a(m))


def chord_rotation(
    axial: Floats, fc: Floats, pushed: Floats, pulled: Floats, span: Floats, confining: Floats
) -> Floats:
    """The mean of equation A.1, from ν, ω′, ω, a/h and αc·ρt·σwy."""
    steel = (fc * np.maximum(pushed, 0.01) / np.maximum(pulled, 0.01)) ** 0.225
    return 0.016 * 0.3**axial * steel * np.minimum(span, 9) ** 0.35 * 25 ** (confining / fc)


def ec8_3_rotation(m: Members) -> Floats:
    s, per_area = m.hoop_spacing, m.fy / (m.b * m.d * m.fc)
    factors = 1 - s / (2 * m.be), 1 - s / (2 * m.je), 1 - (m.be**2 + m.je**2) / (3 * m.be * m.je)
    held = np.where(m.hoop_ratio == 0, 0.0, np.prod(np.maximum(factors, 0), axis=0) * m.hoop_ratio * m.fwy)
    steel = m.compression.area * per_area, (m.tension.area + m.side_area) * per_area
    return chord_rotation(m.axial_ratio, m.fc, *steel, m.shear_span / m.h, held) / 1.5


def cyclic_shear(m: Members, depth: Floats, ductility: float) -> Floats:
    """The mean of equation A.12, with the neutral axis at `depth`."""
    area, arm = term("Ac", m.b * m.d, "mm²"), np.maximum(m.h - depth, 0) / (2 * m.shear_span)
    strut = term("VN", arm * np.minimum(np.maximum(m.axial, 0), 0.55 * area * m.fc), "N")
    steel = np.maximum(100 * m.total_area / (m.b * m.h), 0.5)
    concrete = term("Vc", 0.16 * steel * (1 - 0.16 * np.minimum(m.shear_span / m.h, 5)) * np.sqrt(m.fc) * area, "N")
    return strut + (1 - 0.05 * ductility) * (concrete + term("Vw", m.hoop_ratio * m.b * m.face_distance * m.fwy, "N"))


def ec8_3(m: Members) -> Floats:
    block = aci_block(m)
    depth = term("x", capacity(m, block).block_depth / block.ratio, "mm")
    return term("VR", cyclic_shear(m, depth, PLASTIC_DUCTILITY) / 1.15, "N")


_RECTANGLES = Condition(
    "not_rectangle",
    Text("it is for rectangular columns and piers", "矩形の柱・橋脚のみ対象"),
    lambda m: m.is_beam | m.is_circle | m.is_shaped,
)
_SEVERE = Condition(
    "assumed",
    Text(
        "a plastic ductility of 5 and seismic detailing are assumed; without that, divide the rotation by 1.2",
        "塑性率5と耐震的な配筋を仮定（該当しなければ回転角を1.2で除す）",
    ),
    lambda m: ~m.is_beam,
)
_INPUTS = (*WEB, "h_mm", "span", "tension_bars", "side_bars", "fy_mpa", "hoop_spacing_mm", "axial_kn")

METHODS = (
    Method(
        "asce41_rotation",
        "shear",
        Text("ASCE 41 plastic rotations, with their shear strength", "ASCE 41 の塑性回転角とせん断強度"),
        "ASCE 41-17, table 10-8",
        "cross-checked",
        asce41,
        _INPUTS,
        excludes=(_RECTANGLES,),
        extras={"a_rad": asce41_a, "b_rad": asce41_b},
        stem="asce41",
        member="pier",
        remarks="a = 0.042 − 0.043·n + 0.63·pw − 0.023·max(Qmu/Qsu, 0.2) ≥ 0, and "
        "b = 0.5/(5 + n·Fc/(0.8·pw·σwy)) − 0.01 ≥ a, falling to 0 from n = 0.5 to 0.7. "
        "pw counts up to 1.75 %, and below 0.05 % there is none. No lap splices.",
    ),
    Method(
        "ec8_3",
        "shear",
        Text("Eurocode 8 part 3: cyclic shear and chord rotation", "ユーロコード8 第3部の繰返しせん断強度と部材角"),
        "EN 1998-3:2005, equations A.1 and A.12",
        "reconstructed",
        ec8_3,
        _INPUTS,
        ranges=(Range("a_over_depth", low=2.000001),),
        excludes=(_RECTANGLES,),
        cautions=(_SEVERE,),
        extras={"rotation_rad": ec8_3_rotation},
        member="pier",
        remarks="The means reproduce the package streng 0.0.7; the divisors 1.5 and 1.15 are reconstructed. Only the "
        "corner bars count as held. Web crushing, which matters up to a/D = 2, is left out.",
    ),
)
