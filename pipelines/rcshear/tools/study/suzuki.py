"""Suzuki's interaction of flexure, shear and axial force, and the comparison of formulas."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rcshear_core.base.arrays import Floats
from rcshear_core.formulas import in_part
from rcshear_core.formulas.flexure import aci_flexure
from rcshear_core.formulas.interaction import stirrup_flow, suzuki
from rcshear_core.formulas.registry import METHODS
from rcshear_core.members import Members

from ...reports.display.charts import Chart, chart_of
from .exhibit import Exhibit, Material, drawn, invented
from .questions import REFERENCE, SWEEPS

_B, _H, _D, _FY, _FC = 300.0, 560.0, 500.0, 345.0, REFERENCE["fc_mpa"]
_CODES = ("jsce", "aij_allowable", "aij_a", "aci_detailed", "soviet", "ceb_1978", "ceb_1990")
_PROPOSALS = ("okamura_higai", "arakawa_mean", "nielsen", "zsutty", "laupa", "regan", "suzuki", "muguruma_watanabe")
_AXES = {
    "tension_ratio": ("ρl (%)", 100),
    "a_over_d": ("a/d", 1),
    "fc_mpa": ("Fc (N/mm²)", 1),
    "hoop_ratio": ("ρv (%)", 100),
}


def _beams(both_faces: bool = False, axial_kn: Any = 0.0, **changed: Any) -> Members:
    own = REFERENCE | changed
    area = own.pop("tension_ratio") * _B * _D
    sizes = {"b_mm": _B, "h_mm": _H, "d_mm": _D, "shear_span_mm": own.pop("a_over_d") * _D, "axial_kn": axial_kn}
    return invented(**sizes, **own, as_bottom_mm2=area, as_top_mm2=area * both_faces, fy_mpa=_FY, fwy_mpa=_FY)


def _figure_2() -> list[Chart]:
    axial = np.linspace(-950, 4600, 112)
    m = _beams(both_faces=True, axial_kn=axial)
    strength, flow = aci_flexure(m), stirrup_flow(m)
    by_shear, by_axial = [], []
    for k, shear in enumerate((0, 200, 350, 500)):
        moment = strength - (1e3 * shear) ** 2 / (2 * flow)
        by_shear.append(drawn(f"V = {shear} kN", np.where(moment >= 0, moment / 1e6, np.nan), axial, k))
    for k, force in enumerate((-500, 0, 2000, 3500)):
        most = np.interp(force, axial, strength)
        moment = most * np.cos(np.linspace(0, np.pi / 2)) ** 2
        by_axial.append(drawn(f"N = {force} kN", moment / 1e6, np.sqrt(2 * flow[0] * (most - moment)) / 1e3, k))
    return [chart_of("M, V", "M (kN·m)", "V (kN)", by_axial), chart_of("M, N", "M (kN·m)", "N (kN)", by_shear)]


def _surfaces(given: Material) -> Iterator[Exhibit]:
    def omega(m: Members) -> Floats:
        return suzuki(m) / (m.b * m.d * m.fc)

    phi, span, n = np.linspace(0.03, 0.35, 33), np.linspace(1, 6, 26), np.linspace(-0.18, 0.9, 55)
    third = [
        drawn(f"ψ = {psi}", phi, omega(_beams(tension_ratio=phi * _FC / _FY, hoop_ratio=psi * _FC / _FY)), k)
        for k, psi in enumerate((0.02, 0.05, 0.1, 0.2))
    ]
    fourth = [
        drawn(f"Fc = {fc}", span, suzuki(_beams(a_over_d=span, fc_mpa=fc)) / 1e3, k)
        for k, fc in enumerate((15, 30, 60))
    ]
    fifth = [
        drawn(f"ρl/ρv = {ratio}", n, omega(_beams(True, n * _B * _H * _FC / 1e3, hoop_ratio=0.01 / ratio)), k)
        for k, ratio in enumerate((1, 2, 4, 6))
    ]
    assumed = given.say(
        "The paper gives no member and no numbers. Ours is 300 × 560 mm, d = 500, a/d = 3, Fc 29.4, ρl 1 %, ρv 0.3 % "
        "and steel of 345 N/mm²; with an axial force, both faces have the bars. Each surface is drawn as slices. "
        "Compression is positive, unlike in the paper. There is no limit for web crushing.",
        "論文に部材と数値の記載がないため、300 × 560 mm、d = 500、a/d = 3、Fc 29.4、ρl 1 %、ρv 0.3 %、鉄筋 345 "
        "N/mm²（軸力がある場合は対称配筋）としました。曲面は切断線で示します。軸力は論文と逆に圧縮が正です。"
        "ウェブ圧壊の上限はありません。",
    )
    yield Exhibit(
        "suzuki_figure_2",
        given.say("Figure 2: the interaction surface", "図-2：耐力間の相関曲面"),
        assumed,
        _figure_2(),
    )
    figure = given.say("Figure ", "図-")
    charts = [
        chart_of(f"{figure}3", "φ = ρl·σy/Fc", "ω = τu/Fc", third),
        chart_of(f"{figure}4", "a/d", "Vu (kN)", fourth),
        chart_of(f"{figure}5", "N/(b·D·Fc)", "ω = τu/Fc", fifth),
    ]
    title = given.say("Figures 3 to 5: the shear strength and its factors", "図-3～5：せん断耐力と影響因子")
    same = given.say(
        "The member is that of Figure 2, and ψ = ρv·σwy/Fc. The paper finds the stirrups the stronger factor; for this "
        "member the tension steel is.",
        "部材は図-2と同じで、ψ = ρv·σwy/Fc です。論文と異なり、この部材ではせん断補強筋より引張主鉄筋に敏感です。",
    )
    yield Exhibit("suzuki_figures_3_5", title, same, charts)


def _comparison(given: Material) -> Exhibit:
    charts = []
    for number, (factor, values) in enumerate(SWEEPS.items(), 6):
        m, (axis, scale) = _beams(**{factor: np.r_[REFERENCE[factor], values]}), _AXES[factor]
        for group, names in ((given.say("codes", "示方書"), _CODES), (given.say("proposals", "提案式"), _PROPOSALS)):
            series = []
            for k, name in enumerate(names if factor == "hoop_ratio" else names[:7]):
                strength = METHODS[name].formula(m) if name in METHODS else getattr(in_part, name)(m)
                series.append(
                    drawn(name, scale * values, strength[1:] / strength[0], k, "line" if name in METHODS else "dashed")
                )
            title = given.say("Figure {}: {}", "図-{}：{}", number, group)
            charts.append(chart_of(title, axis, given.say("relative strength", "基準値に対する比"), series))
    return Exhibit(
        "suzuki_figures_6_9",
        given.say("Figures 6 to 9: the formulas of Table 1 compared", "図-6～9：表-1の各評価式の比較"),
        given.say(
            "Each strength is over its own at ρl 1 %, a/d 3, Fc 29.4 and ρv 0.3 %, for the member of Figure 2. A "
            "formula without the factor lies on 1, where lines hide each other. Dashed ones can be read only in part, "
            "and raise no flag: we supply Laupa's k (elastic, n = 5 + 68.95/Fc) and the Soviet ft (2.0, following "
            "Fc^(2/3)); Regan's is without its stirrup term, and Muguruma and Watanabe's is that term alone. CP110 is "
            "left out: its table is not printed. `jsce` is the code's own, `zsutty` has a stirrup term added, and the "
            "1974 JSCE rule has no footnote.",
            "図-2の部材について、ρl 1 %、a/d 3、Fc 29.4、ρv 0.3 % の値に対する比です。"
            "因子を含まない式は1に重なります。破線は一部のみ判読できる式で、判定には用いません。Laupa式のk（弾性、n = "
            "5 + 68.95/Fc）とソ連式のft（2.0、Fc^(2/3)に比例）は仮定し、Regan式はせん断補強筋の項を除き、"
            "六車・渡辺式はその項のみです。CP110は表が、土木学会(1974)は式がないため省略します。jsce は示方書の式、"
            "zsutty はせん断補強筋の項を加えたものです。",
        ),
        charts,
    )


def exhibits(given: Material) -> Iterator[Exhibit]:
    yield from _surfaces(given)
    yield _comparison(given)
