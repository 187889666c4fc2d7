"""The legible formulas of Suzuki's Table 1 in SI units, and Eurocode 2. Shear strength, N, with no safety factors."""

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import term
from .common import IGNORES_AXIAL, NO_HOOPS, SUZUKI, WEB
from .method import Condition, Formula, Method, Range


def _sum(m: Members, concrete: Floats, stirrups: Floats) -> Floats:
    return term("Qsu", (term("τc", concrete, STRESS) + term("τw", stirrups, STRESS)) * m.b * m.d, "N")


def jsce(m: Members) -> Floats:
    size = term("βd", np.minimum((1000 / m.d) ** 0.25, 1.5))
    steel = term("βp", np.minimum(np.cbrt(100 * m.tension_ratio), 1.5))
    return _sum(m, np.minimum(0.20 * np.cbrt(m.fc), 0.72) * size * steel, m.hoop_ratio * m.fwy / 1.15)


def okamura_higai(m: Members) -> Floats:
    factors = term("β", np.minimum(np.sqrt(100 * m.tension_ratio), 1.73) + (1000 / m.d) ** 0.25 - 1)
    return _sum(m, 0.20 * np.cbrt(m.fc) * (0.75 + 1.4 / m.span_ratio) * factors, m.hoop_ratio * m.fwy / 1.15)


def niwa(m: Members) -> Floats:
    slender = 0.20 * np.cbrt(100 * m.tension_ratio * m.fc) * (1000 / m.d) ** 0.25 * (0.75 + 1.4 / m.span_ratio)
    deep = 0.244 * m.fc ** (2 / 3) * (1 + np.sqrt(100 * m.tension_ratio)) * (1 + 3.33 * m.bearing / m.d)
    slender, deep = term("τs", slender, STRESS), term("τd", deep / (1 + m.span_ratio**2), STRESS)
    return _sum(m, np.where(m.span_ratio < 2.5, np.maximum(deep, slender), slender), m.hoop_ratio * m.fwy / 1.15)


def aci_detailed(m: Members) -> Floats:
    concrete = 0.158 * np.sqrt(m.fc) + 17.2 * m.tension_ratio * np.minimum(m.d / m.shear_span, 1)
    return _sum(m, np.minimum(concrete, 0.29 * np.sqrt(m.fc)), m.hoop_ratio * m.fwy)


def zsutty(m: Members) -> Floats:
    return _sum(m, 2.137 * np.cbrt(m.fc * m.tension_ratio / m.span_ratio), m.hoop_ratio * m.fwy)


def ceb_1978(m: Members) -> Floats:
    return _sum(m, 0.134 * m.fc ** (2 / 3), 0.9 * m.hoop_ratio * m.fwy)


def ceb_1990(m: Members) -> Floats:
    return term("Qsu", 0.125 * (1 + np.sqrt(200 / m.d)) * np.cbrt(100 * m.tension_ratio * m.fc) * m.b * m.d, "N")


def nielsen(m: Members) -> Floats:
    strength = term("ν", 0.7 - m.fc / 200) * m.fc
    degree = term("ψ", np.minimum(m.hoop_ratio * m.fwy / strength, 0.5))
    return term("Qsu", strength * np.sqrt(degree * (1 - degree)) * m.b * m.h, "N")


def aij_allowable(m: Members) -> Floats:
    alpha = term("α", np.where(m.is_beam, np.clip(4 / (m.span_ratio + 1), 1, 2), 1.0))
    concrete = term("fs", 1.5 * np.minimum(m.fc / 30, 0.49 + m.fc / 100), STRESS)
    hoops = term("τw", 0.5 * np.minimum(m.fwy, 390) * (np.clip(m.hoop_ratio, 0.002, 0.012) - 0.002), STRESS)
    return term("Qsu", (alpha * concrete + hoops) * m.b * m.lever_arm, "N")


def ec2(m: Members) -> Floats:
    """EN 1992-1-1:2004 equations 6.2, 6.8 and 6.9, at the strut angle that gives the most."""
    k = term("k", np.minimum(1 + np.sqrt(200 / m.d), 2))
    stress = 0.18 * k * np.cbrt(100 * np.minimum(m.tension_ratio, 0.02) * m.fc)
    stress = np.maximum(stress, 0.035 * k * np.sqrt(k * m.fc)) + 0.15 * np.minimum(m.axial_stress, 0.2 * m.fc)
    concrete = term("VRd,c", stress * m.b * m.d, "N")
    chord = term("αcw", np.minimum(np.clip(1 + m.axial_ratio, 1, 1.25), np.maximum(2.5 * (1 - m.axial_ratio), 0)))
    strut = term("fcw", chord * 0.6 * (1 - m.fc / 250) * m.fc, STRESS)
    hoops = m.hoop_ratio * m.fwy
    cot = term("cotθ", np.sqrt(np.clip(strut / hoops - 1, 1, 6.25)))
    truss = term("VRd,s", np.minimum(hoops * cot, strut / (cot + 1 / cot)) * 0.9 * m.d * m.b, "N")
    return term("Qsu", np.where(m.hoop_ratio == 0, concrete, np.maximum(truss, concrete)), "N")


def _table_1(
    formula: Formula, title: Text, inputs: tuple[str, ...], *ranges: Range, remarks: str = "", **more: tuple[Condition]
) -> Method:
    return Method(
        formula.__name__,
        "shear",
        title,
        f"Table 1 of {SUZUKI}",
        "reconstructed" if formula is niwa else "cross-checked",
        formula,
        inputs,
        ranges,
        excludes=more.get("excludes", ()),
        cautions=(IGNORES_AXIAL, *more.get("cautions", ())),
        size_effect=formula in (jsce, okamura_higai, niwa, ceb_1990),
        remarks=remarks,
    )


_FULL = (*WEB, "tension_bars", "span")
_SLENDER = Range("a_over_d", low=2.5)
_IGNORES_STIRRUPS = Condition(
    "ignores_stirrups", Text("stirrups add nothing in it", "せん断補強筋を考慮しない式"), lambda m: m.hoop_ratio > 0
)

METHODS = (
    _table_1(
        jsce,
        Text("JSCE standard specifications", "土木学会 コンクリート標準示方書"),
        (*WEB, "tension_bars"),
        remarks="The code's own form: the paper's footnote has 0.191 for 0.20, and no limits.",
    ),
    _table_1(okamura_higai, Text("Okamura and Higai", "岡村・檜貝式"), _FULL, Range("a_over_d", low=3)),
    _table_1(
        niwa,
        Text("Niwa, slender and deep beams", "二羽式（棒部材・ディープビーム）"),
        (*_FULL, "bearing_mm"),
        remarks="The later form of Okamura and Higai's, not itself in the table. Below a/d = 2.5 the greater of the "
        "two forms counts, and the bearing length is needed.",
    ),
    _table_1(aci_detailed, Text("ACI 318, detailed concrete term", "ACI 318 詳細式"), _FULL, Range("fc", high=69)),
    _table_1(
        zsutty,
        Text("Zsutty", "Zsutty式"),
        _FULL,
        _SLENDER,
        remarks="The paper's footnote has no stirrup term; we add pw·σwy.",
    ),
    _table_1(ceb_1978, Text("CEB Model Code 1978", "CEB モデルコード1978"), WEB, Range("fc", high=50)),
    _table_1(
        ceb_1990,
        Text("CEB Model Code 1990, concrete term", "CEB モデルコード1990（コンクリート項）"),
        ("b_mm", "d_mm", "fc_mpa", "tension_bars"),
        cautions=(_IGNORES_STIRRUPS,),
    ),
    _table_1(
        nielsen,
        Text("Nielsen's plastic truss", "Nielsenの塑性トラス式"),
        ("b_mm", "h_mm", "fc_mpa", "hoops", "fwy_mpa"),
        Range("fc", high=60),
        excludes=(NO_HOOPS,),
    ),
    _table_1(
        aij_allowable,
        Text("AIJ short-term allowable shear", "RC規準 短期許容せん断力"),
        (*WEB, "span"),
        Range("hoop_ratio", 0.002, 0.012),
        remarks="An allowable force, not a strength. Below pw = 0.2 % the hoop term is 0, not negative.",
    ),
    Method(
        "ec2",
        "shear",
        Text("Eurocode 2", "ユーロコード2"),
        "EN 1992-1-1:2004, 6.2.2 and 6.2.3",
        "verified",
        ec2,
        (*WEB, "h_mm", "tension_bars", "axial_kn"),
        ranges=(Range("fc", 12, 90),),
        size_effect=True,
        remarks="Equals structuralcodes with γc = γs = 1 and z = 0.9·d. Loads near a support get no reduction.",
    ),
)
