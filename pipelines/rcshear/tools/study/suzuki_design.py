"""Suzuki's design: the crack angle of least steel, and a T beam against the conventional design."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rcshear_core.base.arrays import Floats
from rcshear_core.formulas.comparison import jsce
from rcshear_core.formulas.flexure import aci_block
from rcshear_core.formulas.interaction import MINIMUM_STIRRUPS
from rcshear_core.formulas.sizing import least_steel_slope, suzuki_design

from ...reports.display.charts import chart_of
from .exhibit import Exhibit, Material, drawn, invented

_FY, _FC = 295.0, 24.0
_MATERIALS = {"fc_mpa": _FC, "fy_mpa": _FY, "fwy_mpa": _FY, "hoop_ratio": 0.003}
_FLANGE, _SLAB, _WEB = 2000.0, 200.0, 400.0


def _angle(given: Material) -> Exhibit:
    share, series = np.linspace(0.1, 1, 19), []
    for k, (b, h) in enumerate(((200.0, 400.0), (300.0, 600.0), (500.0, 1000.0), (1000.0, 2000.0))):
        m = invented(b_mm=np.full(len(share), b), h_mm=h, d_mm=h - 60, be_mm=b - 80, je_mm=h - 80, **_MATERIALS)
        depth = share * aci_block(m).ratio * m.d * 600 / (600 + _FY)
        series.append(drawn(f"{b:.0f} × {h:.0f}", share, np.degrees(np.arctan(least_steel_slope(m, depth))), k))
    return Exhibit(
        "suzuki_figure_10",
        given.say("Figure 10: the crack angle of least steel", "図-10：所要鉄筋量を最少とする斜めひびわれ角度"),
        given.say(
            "Equation 19. We assume the sections (mm), Fc 24, steel of 295 N/mm², bars 60 mm and stirrups 40 mm from "
            "the faces, and ACI's stress block. The paper prints no values. It says that the angle falls as ρl/ρb and "
            "the section grow, and cites Kupfer's 35° to 40°.",
            "式(19)によります。断面（mm）、Fc 24、鉄筋 295 N/mm²、縁から主筋まで60 mm・スターラップまで40 mm、"
            "ACIの応力ブロックは仮定です。論文に数値はなく、ρl/ρb と断面が大きいほど角度は小さいとし、"
            "Kupferの35°～40°を引用しています。",
        ),
        [chart_of("α0", "ρl/ρb", "α0 (°)", series)],
    )


def _t_beam(span: Floats, h: float) -> tuple[Floats, Floats]:
    """ks and kv, in percent. The compression zone lies in the flange, so the beam bends as a rectangle that wide."""
    dead = 24.5e-6 * (_FLANGE * _SLAB + _WEB * (h - _SLAB)) + 2e-3 * _FLANGE
    impact = 1 + 7 / (20 + span / 1e3)
    line, point = 1.7 * (dead + impact * 3.43e-3 * _FLANGE), 1.7 * impact * 49 * _FLANGE
    moment, shear = line * span**2 / 8 + point * span / 4, line * span / 2 + point
    sizes = {"h_mm": h, "d_mm": h - 150, "be_mm": _WEB - 100, "je_mm": h - 100, "shear_span_mm": span / 2}
    m = invented(b_mm=_FLANGE, moment_knm=moment / 1e6, shear_kn=shear / 1e3, **sizes, **_MATERIALS)
    ours, usual = suzuki_design(m), suzuki_design(replace(m, shear=0 * m.shear))
    web = invented(b_mm=_WEB, as_bottom_mm2=usual.main_area, **sizes, **_MATERIALS | {"hoop_ratio": 0.0})
    stirrups = np.maximum((shear - jsce(web)) / (_FY * m.d / 1.15), MINIMUM_STIRRUPS * _WEB)
    saved = 1 - np.maximum(ours.hoop_ratio * _FLANGE, MINIMUM_STIRRUPS * _WEB) / stirrups
    in_flange = np.where(ours.block_depth <= _SLAB, 100, np.nan)
    return in_flange * (ours.main_area / usual.main_area - 1), in_flange * saved


def _against_convention(given: Material) -> Exhibit:
    span = np.linspace(10, 24, 29)
    found = {h: _t_beam(1e3 * span, h) for h in (1400.0, 1700.0, 2000.0)}
    titles = given.say("More tension steel", "引張主鉄筋の増加"), given.say("Fewer stirrups", "せん断補強筋の減少")
    charts = [
        chart_of(
            title,
            "L (m)",
            axis,
            [drawn(f"h = {h:.0f} mm", span, own[side], k) for k, (h, own) in enumerate(found.items())],
        )
        for side, (title, axis) in enumerate(zip(titles, ("ks (%)", "kv (%)"), strict=True))
    ]
    return Exhibit(
        "suzuki_figure_11",
        given.say("Figure 11: a T beam against the conventional design", "図-11：T形はりの現行設計法との比較"),
        given.say(
            "The paper prints no sizes or values; it says that ks falls and kv grows with the span. We assume a "
            "flange of 2000 × 200 mm, a web of 400, Fc 24 and steel of 295 N/mm². The load is 1.7 times the weight, 2 "
            "kN/m² of surfacing, and a class 1 live load (49 kN/m and 3.43 kN/m², reconstructed) with impact. The "
            "greatest moment meets the greatest shear. The conventional design has steel for the moment alone, and a "
            "45° truss beside `jsce`'s concrete term. Both have at least 0.15 % of stirrups. A negative kv means more "
            "stirrups.",
            "論文に寸法と数値はなく、スパンが長いほど ks は減り kv は増えるとしています。フランジ 2000 × 200 mm、"
            "ウェブ幅400、Fc 24、鉄筋 295 N/mm² と仮定しました。荷重は自重、舗装 2 kN/m²、衝撃を含む1等橋の活荷重（49 "
            "kN/m と 3.43 kN/m²、再構成）の1.7倍で、最大曲げと最大せん断を組み合わせます。"
            "現行設計は主鉄筋を曲げのみで定め、jsce のコンクリート項と45°トラスによります。せん断補強筋はともに0.15 "
            "%以上です。kv が負の場合は増加を表します。",
        ),
        charts,
    )


def exhibits(given: Material) -> Iterator[Exhibit]:
    yield _angle(given)
    yield _against_convention(given)
