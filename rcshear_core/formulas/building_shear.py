"""Empirical shear strengths of building members, N."""

from functools import partial

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import term
from .common import NAKAHARA, WEB, nakahara_shear
from .method import Condition, Method, Range

HIGH_STRENGTH_HOOPS = 590  # N/mm², above which σwy is held to 25·Fc


def arakawa_stress(m: Members, k: float, axial_stress: Floats) -> Floats:
    span_ratio = term("M/(Q·d)", np.clip(m.span_ratio, 1, 3))
    concrete = term("τc", k * (100 * m.tension_ratio) ** 0.23 * (m.fc + 18) / (span_ratio + 0.12), STRESS)
    fwy = np.where(m.fwy > HIGH_STRENGTH_HOOPS, np.minimum(m.fwy, 25 * m.fc), m.fwy)
    hoops = term("τw", 0.85 * np.sqrt(np.minimum(m.hoop_ratio, 0.012) * fwy), STRESS)
    return concrete + hoops + term("τn", 0.1 * axial_stress, STRESS)


def arakawa(m: Members, k: float) -> Floats:
    """Modified Ohno-Arakawa shear strength. `k` is 0.068 (mean) or 0.053 (min)."""
    return term("Qsu", arakawa_stress(m, k, np.minimum(m.axial_stress, 0.4 * m.fc)) * m.b * m.lever_arm, "N")


def aci_shear(m: Members) -> Floats:
    """ACI 318-89, the simple concrete term plus the 45° truss."""
    axial = np.where(m.axial_stress < 0, np.maximum(1 + m.axial_stress / 3.45, 0), 1 + m.axial_stress / 13.8)
    concrete = term("τc", 0.166 * np.sqrt(m.fc) * term("κ", axial), STRESS)
    hoops = term("τw", np.minimum(m.hoop_ratio * m.fwy, 0.664 * np.sqrt(m.fc)), STRESS)
    return term("Qsu", (concrete + hoops) * m.b * m.d, "N")


def asce41(m: Members) -> Floats:
    """The column shear strength of ASCE 41 and ACI 369, before the reduction for ductility."""
    alpha = term("α", np.where(m.hoop_ratio == 0, 0.0, np.clip(4 - 4 * m.hoop_spacing / m.d, 0, 1)))
    tensile = term("ft", 0.5 * np.sqrt(m.fc), STRESS)
    concrete = tensile / np.clip(m.span_ratio, 2, 4) * np.sqrt(1 + np.maximum(m.axial_stress, 0) / tensile)
    hoops = term("Vs", alpha * m.hoop_ratio * m.fwy * m.b * m.d, "N")
    return term("Qsu", hoops + term("Vc", concrete * 0.8 * m.b * m.h, "N"), "N")


_ARAKAWA_INPUTS = (*WEB, "h_mm", "span", "tension_bars", "axial_kn")
_ARAKAWA_RANGES = (Range("a_over_d", 1, 3), Range("hoop_ratio", high=0.012), Range("axial_ratio", high=0.4))
_TENSION = Condition(
    "tension",
    Text(
        "axial tension lowers the strength: the safe one of two readings", "引張軸力は負のσ0として算入（安全側の解釈）"
    ),
    lambda m: m.axial < 0,
)
_ARAKAWA_REMARKS = (
    "Reproduces two independent programs to their last digit. Sources disagree on tension; σ0 stays negative. "
    "They state σwy ≤ 25·Fc for high-strength hoops without saying where those begin; here, above 590 N/mm²."
)

METHODS = (
    Method(
        "arakawa_mean",
        "shear",
        Text("Modified Ohno-Arakawa, mean", "修正大野・荒川式（荒川mean式）"),
        f"Arakawa, as named by {NAKAHARA}",
        "verified",
        partial(arakawa, k=0.068),
        _ARAKAWA_INPUTS,
        _ARAKAWA_RANGES,
        cautions=(_TENSION,),
        scatter=nakahara_shear(0.152, 0.137),
        remarks=_ARAKAWA_REMARKS,
    ),
    Method(
        "arakawa_min",
        "shear",
        Text("Modified Ohno-Arakawa, lower bound", "荒川min式"),
        "Arakawa",
        "verified",
        partial(arakawa, k=0.053),
        _ARAKAWA_INPUTS,
        _ARAKAWA_RANGES,
        cautions=(_TENSION,),
        remarks="As `arakawa_mean`, with the lower coefficient.",
    ),
    Method(
        "aci_shear",
        "shear",
        Text("ACI 318-89 shear strength", "ACI 318-89 せん断強度式"),
        f"ACI 318-89 chapter 11, as named by {NAKAHARA}",
        "reconstructed",
        aci_shear,
        (*WEB, "h_mm", "axial_kn"),
        ranges=(Range("fc", high=69),),
        cautions=(
            Condition(
                "scatter_differs",
                Text(
                    "on public column tests this formula scatters far more than Nakahara's model for it says",
                    "公開された柱の実験では、中原らのモデルよりばらつきがかなり大きい",
                ),
                lambda m: np.ones(len(m), bool),
            ),
        ),
        scatter=nakahara_shear(0.119, 0.164),
        remarks="On public column tests ln(test/calculated) lies far from the paper's pair, so the paper may have used "
        "the code's detailed form. Its probabilities deserve little trust without a calibration file.",
    ),
    Method(
        "asce41",
        "shear",
        Text("ASCE 41 column shear strength", "ASCE 41 柱のせん断強度式"),
        "ASCE 41 and ACI 369",
        "cross-checked",
        asce41,
        (*WEB, "h_mm", "span", "hoop_spacing_mm", "axial_kn"),
        ranges=(Range("a_over_d", 2, 4), Range("axial_ratio", low=0)),
        cautions=(Condition("beam", Text("a column formula used on a beam", "柱の式を梁に適用"), lambda m: m.is_beam),),
    ),
)
