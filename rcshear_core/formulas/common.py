"""Sources, conditions and published scatter models that several families of formula share."""

from ..base.text import Text
from .method import Condition, Range, Scatter

NAKAHARA = "Nakahara, Matsumura, Sakino and Sun, RC柱における曲げ破壊とせん断破壊の発生確率"
SATOMICHI = "Satomichi, Kosa, Adachi and Suzuki, RC梁部材のせん断耐力に及ぼすせん断スパン比a/dの効果"
SUZUKI = "Suzuki, Kang and Ozaka, 曲げ・せん断および軸力を受けるRC部材のせん断設計法に関する研究"
SABTEC = "SABTEC, AIJ靱性保証型耐震設計指針6.8.3項による2段筋RC梁の付着信頼強度の問題点と対策"

SECTION = ("b_mm", "h_mm", "d_mm", "fc_mpa", "tension_bars", "compression_bars", "side_bars", "fy_mpa", "axial_kn")
WEB = ("b_mm", "d_mm", "fc_mpa", "hoops", "fwy_mpa")

NO_HOOPS = Condition("no_hoops", Text("it needs hoops", "せん断補強筋が必要"), lambda m: m.hoop_ratio == 0)
IGNORES_AXIAL = Condition(
    "ignores_axial",
    Text("the formula ignores the axial force, which is unsafe in tension", "軸力を考慮しない式（引張軸力では危険側）"),
    lambda m: (m.axial < 0) | (m.axial > 0),
)

_ON_BEAM = Condition(
    "fitted_on_columns",
    Text("a scatter model was fitted on columns, and this is a beam", "柱の実験に基づくばらつきモデルを梁に適用"),
    lambda m: m.is_beam,
)
_DERIVED = Condition(
    "derived",
    Text(
        "above an axial ratio of 0.5 the scatter model is derived from Nakahara's Table 2, not printed there",
        "軸力比0.5超のばらつきモデルは中原らの表2から導いた値",
    ),
    lambda m: m.axial_ratio > 0.5,
)


# Nakahara's Table 1. Its hoop ratios are volumetric, about twice pw.
_FLEXURE_TESTS = (
    Range("depth", 200, 550),
    Range("fc", 21, 148),
    Range("axial_ratio", 0, 0.91),
    Range("a_over_depth", 1, 2.84),
    Range("fy", 330, 1003),
    Range("main_ratio", 0.0081, 0.0442),
)
_SHEAR_TESTS = (
    Range("depth", 200, 400),
    Range("fc", 22, 148),
    Range("axial_ratio", -0.23, 0.69),
    Range("a_over_depth", 0.98, 2),
    Range("fwy", 354, 2011),
    Range("hoop_ratio", 0.0013, 0.019),
)


def nakahara_flexure(low: tuple[float, float], high: tuple[float, float]) -> tuple[Scatter, ...]:
    """The pair of Table 4 up to an axial ratio of 0.5, and above it the pair of the 62 tests that lie there."""
    return (
        Scatter("nakahara", *low, lambda m: m.axial_ratio <= 0.5, _FLEXURE_TESTS, (_ON_BEAM,)),
        Scatter("nakahara_high_axial", *high, _DERIVED.holds, _FLEXURE_TESTS, (_DERIVED, _ON_BEAM)),
    )


def nakahara_shear(mean: float, sd: float) -> tuple[Scatter, ...]:
    """A pair of Table 3."""
    return (Scatter("nakahara", mean, sd, ranges=_SHEAR_TESTS, cautions=(_ON_BEAM,)),)
