"""Shear strengths that add a truss and an arch, N."""

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import term
from .common import NAKAHARA, NO_HOOPS, SUZUKI, WEB, nakahara_shear
from .method import Method, Range


def truss_and_arch(m: Members, strength: Floats, limit: Floats | float, fwy_limit: Floats) -> Floats:
    """AIJ 1990, for an effective concrete strength νFc and a limit on the truss's cotφ."""
    strength = term("νFc", strength, STRESS)
    hoops = term("pσ", np.minimum(m.hoop_ratio * np.minimum(m.fwy, fwy_limit), strength / 2), STRESS)
    slenderness = term("La", np.where(m.point_load, m.shear_span, 2 * m.shear_span), "mm") / m.h
    tan_arch = term("tanθ", np.sqrt(slenderness**2 + 1) - slenderness)
    cot = np.minimum(np.minimum(limit, m.face_distance / (m.h * tan_arch)), np.sqrt(strength / hoops - 1))
    cot = term("cotφ", np.maximum(cot, 1))
    beta = term("β", (1 + cot**2) * hoops / strength)
    truss = term("Vt", m.b * m.face_distance * hoops * cot, "N")
    return term("Qsu", truss + term("Va", tan_arch * (1 - beta) * m.b * m.h * strength / 2, "N"), "N")


def aij_a(m: Members) -> Floats:
    strength = (0.7 - m.fc / 200) * m.fc * np.maximum(1 - 15 * m.rp, 0.25)
    return truss_and_arch(m, strength, np.maximum(2 - 50 * m.rp, 1), 25 * m.fc)


def aij_a_modified(m: Members) -> Floats:
    return truss_and_arch(m, 1.67 * m.fc**0.667, 2, 25 * m.fc)


def aij_b(m: Members) -> Floats:
    return truss_and_arch(m, m.fc * np.clip((2 * m.shear_span / m.h + 1) / 4, 0.5, 1), 1, 25 * m.fc)


def newrc(m: Members) -> Floats:
    strength = m.fc * term("ν", np.minimum(1.7 * (1 + 2 * m.axial_ratio) / np.cbrt(m.fc), 1))
    return truss_and_arch(m, strength, np.minimum(2 - 3 * m.axial_ratio, 2), 125 * np.sqrt(strength))


def effective_strength(m: Members) -> Floats:
    """ν·Fc of AIJ 1999."""
    return term("ν", (1 - 20 * m.rp) * (0.7 - m.fc / 200)) * m.fc


def truss_efficiency(m: Members) -> Floats:
    """λ of AIJ 1999. At 0 the hoops are too far apart to form a truss."""
    gap = term("bs", m.be / np.maximum(m.hoop_legs - 1, 1), "mm")
    return term("λ", np.maximum(1 - m.hoop_spacing / (2 * m.je) - gap / (4 * m.je), 0))


def arch_area(m: Members) -> Floats:
    """b·D·tanθ/2 of AIJ 1999."""
    ratio = m.strut_length / m.h
    slope = np.where(ratio >= 1.5, 0.9 * m.h / (2 * m.strut_length), np.sqrt(ratio**2 + 1) - ratio)
    slope = np.where(np.isnan(m.axial), np.nan, np.where(m.axial < 0, 0.0, slope))
    return m.b * m.h * term("tanθ", slope) / 2


def crushing_limit(m: Members, efficiency: Floats, strength: Floats) -> Floats:
    return term("V3", efficiency * strength * m.be * m.je / 2, "N")


def aij_ductility(m: Members) -> Floats:
    """AIJ 1999: the least of three mechanisms."""
    strength, efficiency = effective_strength(m), truss_efficiency(m)
    hoops = term("pwe", m.hoop_ratio * m.b / m.be) * m.fwy
    arch = np.maximum(strength - 5 * hoops / efficiency, 0) * arch_area(m)
    v1 = term("V1", term("μ", 2 - 20 * m.rp) * hoops * m.be * m.je + arch, "N")
    v2 = term("V2", (efficiency * strength + hoops) * m.be * m.je / 3, "N")
    return term("Qsu", np.minimum(np.minimum(v1, v2), crushing_limit(m, efficiency, strength)), "N")


_INPUTS = (*WEB, "h_mm", "span")
_SOURCE = f"AIJ 1990 ultimate strength guidelines; the main equation is in {SUZUKI}"
_REMARKS = (
    "The main equation is cross-checked; its limits are reconstructed. "
    "The arch spans La: under a point load, from load to support."
)
NORMAL_CONCRETE = (Range("fc", 21, 60),)


def _supplied(group: str, mean: float, sd: float) -> Method:
    return Method(
        f"newrc_{group.lower()}",
        "shear",
        Text(f"A NewRC {group} strength that you supply", f"NewRC せん断{group}式による強度（入力値）"),
        NAKAHARA,
        "verified",
        lambda m: term("Qsu", m.given_shear, "N"),
        ("given_shear_kn",),
        scatter=nakahara_shear(mean, sd),
        remarks="The level is that of the scatter model.",
    )


METHODS = (
    Method(
        "aij_a",
        "shear",
        Text("AIJ 1990 method A", "終局強度型指針 A法"),
        _SOURCE,
        "reconstructed",
        aij_a,
        (*_INPUTS, "rp"),
        NORMAL_CONCRETE,
        remarks=_REMARKS,
    ),
    Method(
        "aij_a_modified",
        "shear",
        Text("AIJ 1990 method A, modified ν", "終局強度型指針 修正A法"),
        f"AIJ 1990, with the ν of {NAKAHARA}",
        "reconstructed",
        aij_a_modified,
        _INPUTS,
        ranges=(Range("fwy", high=500),),
        scatter=nakahara_shear(-0.024, 0.179),
        remarks=f"{_REMARKS} Nakahara found it unsafe mostly with hoops above 500 N/mm².",
    ),
    Method(
        "aij_b",
        "shear",
        Text("AIJ 1990 method B", "終局強度型指針 B法"),
        _SOURCE,
        "reconstructed",
        aij_b,
        _INPUTS,
        ranges=(Range("fwy", high=500),),
        scatter=nakahara_shear(-0.069, 0.221),
        remarks=f"{_REMARKS} Nakahara found it unsafe mostly with hoops above 500 N/mm².",
    ),
    Method(
        "newrc",
        "shear",
        Text("NewRC shear strength", "NewRC せん断強度式"),
        "The NewRC project's shear working group",
        "reconstructed",
        newrc,
        (*_INPUTS, "axial_kn"),
        ranges=(Range("axial_ratio", -0.23, 0.69),),
        remarks="Whether this is Nakahara's WG1 or WG2 is unknown, so it takes neither's scatter model. "
        "cotφ is held to 2 in tension, where 2 − 3n would reward a pull.",
    ),
    _supplied("WG1", 0.195, 0.166),
    _supplied("WG2", 0.096, 0.171),
    Method(
        "aij_ductility",
        "shear",
        Text("AIJ 1999 shear strength", "靱性保証型指針 せん断信頼強度"),
        "AIJ 1999 inelastic displacement guidelines",
        "verified",
        aij_ductility,
        (*_INPUTS, "hoop_spacing_mm", "truss_size", "rp", "axial_kn"),
        NORMAL_CONCRETE,
        excludes=(NO_HOOPS,),
        remarks="V1 reproduces an independent program; V2 and V3 have no numbers to compare. Any member in tension, "
        "not only a column, loses its arch.",
    ),
)
