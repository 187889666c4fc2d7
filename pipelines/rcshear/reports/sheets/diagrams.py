"""A sheet's M-N and M-V diagrams: the formulas themselves, swept over the axial force and the shear span."""

from dataclasses import replace

import numpy as np

from rcshear_core.base.arrays import Floats, known
from rcshear_core.checks.assessment import Assessment
from rcshear_core.formulas.demands import resisting_moment
from rcshear_core.formulas.method import Method
from rcshear_core.formulas.registry import METHODS
from rcshear_core.formulas.strengths import evaluate, reverses
from rcshear_core.members import Members

from ..display.charts import Chart, Series, spanning
from .sheet import Sheet
from .strengths import face_name

_POINTS = 81


def _copies(m: Members) -> Members:
    return m.take(np.zeros(_POINTS, np.int64))


def _chart(sheet: Sheet, title: str, caption: str, vertical: str, series: list[Series]) -> None:
    series = [item for item in series if np.isfinite(item.x + item.y).any()]
    x = spanning(sheet.say("Moment M (kN·m)", "曲げモーメント M (kN·m)"), *(item.x for item in series))
    sheet.charts.append(Chart(title, caption, x, spanning(vertical, *(item.y for item in series)), series))


def _capacity(moment: Floats) -> Floats:
    """In kN·m, and ending at the first point with no strength left."""
    held = moment > 0
    near = held | np.append(held[1:], False) | np.append(False, held[:-1])
    return np.where(near, np.maximum(moment, 0) / 1e6, np.nan)


def draw_axial(sheet: Sheet, a: Assessment, method: Method) -> None:
    """A method that does not feel the axial force gives way to strain compatibility."""
    m, used = a.case.members, method
    if (m.is_beam[0] and method.id.startswith("aij")) or "axial_kn" not in method.inputs:
        method = METHODS["aci_flexure"]
    axial = np.linspace(-(m.total_area * m.fy)[0], m.squash_load[0], _POINTS)
    front, back = evaluate(method, replace(_copies(m), axial=axial))
    if not (front > 0).any():
        return
    both = bool(reverses(m)[0]) and not m.symmetric
    name = sheet.say("strength", "終局強度")
    series = [Series(face_name(sheet, m) if both else name, _capacity(front), axial / 1e3, "line", "ink")]
    if both:
        series.append(Series(face_name(sheet, m.flipped), _capacity(back), axial / 1e3, "dashed", "ink"))
    moments = np.concatenate(a.s.moments) if both else resisting_moment(m, a.s.moments)
    own = sheet.say("this member's Mu and N", "当該部材の Mu と N")
    series.append(Series(own, np.maximum(moments, 0) / 1e6, np.full(len(moments), m.axial[0] / 1e3), "circle", "blue"))
    series.append(Series(sheet.say("demand", "作用力"), np.abs(m.moment) / 1e6, m.axial / 1e3, "triangle", "flagged"))
    caption = sheet.say("The curve is {}. Compression is positive.", "曲線は {} による。軸力は圧縮が正。", method.id)
    if used is not method or known(m.given_flexure)[0]:
        caption += sheet.say(
            " Mu has another source, so it may lie off it.", "Muは別の算定によるため曲線上にない場合がある。"
        )
    _chart(
        sheet, sheet.say("M-N diagram", "M-N相関図"), caption, sheet.say("Axial force N (kN)", "軸力 N (kN)"), series
    )


def draw_interaction(sheet: Sheet, a: Assessment) -> None:
    m, suzuki = a.case.members, METHODS["suzuki"]
    if known(m.moment)[0]:
        m = m.facing(m.moment < 0)
    elif reverses(m)[0]:
        front, back = evaluate(suzuki, m)
        m = m.facing(back < front)
    own = evaluate(suzuki, m).front
    if not own[0] > 0:
        return
    spans = m.h[0] * np.append(0, np.geomspace(0.02, 500, _POINTS - 1))
    shear = evaluate(suzuki, replace(_copies(m), shear_span=spans)).front
    moment = shear * spans / 1e6
    level = np.full(2, a.s.shear[0] / 1e3 if a.s.shear[0] > 0 else np.nan)
    at_span = sheet.say("at this member's shear span", "当該部材のせん断スパン")
    series = [
        Series(sheet.say("combined strength", "相関耐力"), moment, shear / 1e3, "line", "ink"),
        Series(sheet.say("shear strength Qsu", "せん断終局強度 Qsu"), moment[[0, -1]], level, "dashed", "muted"),
        Series(at_span, own * m.shear_span / 1e6, own / 1e3, "circle", "blue"),
        Series(sheet.say("demand", "作用力"), np.abs(m.moment) / 1e6, m.shear / 1e3, "triangle", "flagged"),
    ]
    caption = sheet.say(
        "Suzuki's interaction under this axial force, {}. It has no web-crushing limit.",
        "当該軸力における鈴木らの相関式（{}）。ウェブの圧壊は考慮しない。",
        face_name(sheet, m),
    )
    _chart(
        sheet, sheet.say("M-V interaction", "M-V相関図"), caption, sheet.say("Shear V (kN)", "せん断力 V (kN)"), series
    )
