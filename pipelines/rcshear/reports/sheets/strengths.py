"""A sheet's strengths: each method's own formula, traced for one member."""

import numpy as np

from rcshear_core.base.arrays import Floats, known, positive
from rcshear_core.formulas.method import Formula, Method
from rcshear_core.formulas.registry import ALL_METHODS, METHODS
from rcshear_core.formulas.strengths import Pair, as_shear, evaluate, extra, flexural_shear, remarks, reverses
from rcshear_core.members import Members
from rcshear_core.tracing.equations import number
from rcshear_core.tracing.trace import given, plain, renamed
from rcshear_schemas.codes import describe_note

from ..display.words import label
from .sheet import Sheet, in_users_units, one

_NOTHING = np.full(1, np.nan)


def face_name(sheet: Sheet, m: Members) -> str:
    if m.tension.is_top[0]:
        return sheet.say("top bars in tension", "上端筋引張")
    return sheet.say("bottom bars in tension", "下端筋引張")


def _solver_remark(sheet: Sheet) -> None:
    if any(item.symbol == "c" for block in sheet.parts[-1].blocks for item in block.working.inputs):
        sheet.remark(
            "The neutral-axis depth c is found by search, so that the concrete block and the bar forces F balance N. "
            "Each level of bars has the area As at the depth y; the concrete that it displaces is deducted over t.",
            "中立軸深さcは、コンクリートの圧縮力と鉄筋の力Fの和がNと釣り合うよう収束計算で求めています。"
            "Asは各段の鉄筋断面積、yは圧縮縁からの距離、tは鉄筋位置のコンクリートを控除する厚さです。",
        )


def show_flexure(sheet: Sheet, m: Members, formula: Formula) -> Floats:
    """The moment each way that counts, then the shear at flexural strength."""
    both = bool(reverses(m)[0]) and not m.symmetric
    front = back = given("Mu", _NOTHING, "N·mm")
    for symbol, side in (("Mu1", m), ("Mu2", m.flipped)) if both else (("Mu", m),):
        moment = renamed(symbol, formula(side.traced()))
        sheet.show(moment, title=sheet.say("either way", "正負とも") if m.symmetric else face_name(sheet, side))
        back = given(symbol, moment, "N·mm")
        front = back if side is m else front
    shear = flexural_shear(m.traced(), Pair(front, back))
    if known(plain(shear))[0]:
        sheet.show(shear)
    _solver_remark(sheet)
    return plain(shear)


def show_weaker(sheet: Sheet, m: Members, method: Method, formula: Formula) -> Floats:
    """A shear force in the direction that governs, with the other direction's value."""
    front, back = evaluate(method, m, formula)
    flip = bool(reverses(m)[0] and back[0] < front[0])
    side, other = (m.flipped, front) if flip else (m, back)
    strength = formula(side.traced())
    differ = bool(reverses(m)[0]) and one(other) != one(strength)
    sheet.show(strength, title=face_name(sheet, side) if differ or not m.symmetric else "")
    if differ and np.isfinite(one(other)):
        said = face_name(sheet, side.flipped), in_users_units(one(other), "N")
        sheet.remark("With the {} it is {}; the lesser counts.", "{}では {} となり、小さい方を採用します。", *said)
    _solver_remark(sheet)
    return plain(strength)


def show_strength(sheet: Sheet, m: Members, title: str, method: Method) -> Floats:
    """A method's strength as a shear force, or why there is none."""
    sheet.begin(title, method)
    strength = as_shear(method, m, evaluate(method, m))
    if np.isfinite(strength[0]):
        is_flexure = method.kind == "flexure"
        strength = (
            show_flexure(sheet, m, method.formula) if is_flexure else show_weaker(sheet, m, method, method.formula)
        )
    else:
        sheet.remark("Not computed.", "算定していません。")
    for code in remarks({method.id: np.ones(1, bool)}, m, strength):
        sheet.remark("Note: {}", "注：{}", describe_note(code).say(sheet.lang))
    return strength


def _own_or_supplied(sheet: Sheet, m: Members, column: str, method: Method, supplied: Floats) -> None:
    if np.isnan(supplied[0]):
        strength = show_strength(sheet, m, label(column, sheet.lang), method)
    else:
        strength = supplied
        sheet.begin(label(column, sheet.lang))
        sheet.remark(
            "{} was supplied. It replaces our value, and is scored with the scatter model of {}.",
            "入力値 {} を計算値の代わりに用い、{} のばらつきモデルで評価します。",
            in_users_units(one(supplied), "N"),
            method.id,
        )
    if method.kind == "flexure" and m.hinge_shear[0] > strength[0]:
        strength = m.hinge_shear
        sheet.remark(
            "The hinges of the whole member deliver {}, which this position must carry. The other positions' sheets "
            "give their moments.",
            "部材全体のヒンジによるせん断力 {} を当該位置でも採用します。各位置の曲げ強度は各計算書にあります。",
            in_users_units(one(strength), "N"),
        )
    sheet.record(column, positive(strength), 1e3)


def show_strengths(sheet: Sheet, m: Members, flexure: Method, shear: Method, bond: Method) -> None:
    _own_or_supplied(sheet, m, "q_flexure_kn", flexure, m.given_flexure)
    _own_or_supplied(sheet, m, "q_shear_kn", shear, m.given_shear)
    if np.isnan(m.given_shear[0]) and sheet.values["q_shear_kn"] > 0:
        if m.uniform[0] and "section_mm" in shear.extras:
            sheet.record("critical_section_mm", section := extra(shear, m, "section_mm"))
            sheet.remark(
                "This is the support shear at failure. The critical section lies {} mm from the support.",
                "破壊時の支点せん断力です。照査断面は支点から {} mm の位置です。",
                number(one(section)),
            )
        if shear.scored_as and m.is_pier[0]:
            title = sheet.say("Shear strength behind the probability", "確率の算定に用いるせん断強度")
            show_strength(sheet, m, title, METHODS[shear.scored_as])
    sheet.record("q_bond_kn", positive(show_strength(sheet, m, label("q_bond_kn", sheet.lang), bond)), 1e3)


def show_others(sheet: Sheet, m: Members, names: tuple[str, ...]) -> None:
    """The strengths that `--methods` asked for."""
    for name in names:
        strength = show_strength(sheet, m, sheet.say("For comparison: {}", "比較：{}", name), ALL_METHODS[name])
        sheet.record(f"{name}_kn", positive(strength), 1e3)
        for suffix in (method := ALL_METHODS[name]).extras:
            if suffix.endswith("_rad") and np.isfinite(value := one(extra(method, m, suffix))):
                sheet.remark(
                    "{}: {} rad.", "{}：{} rad。", label(f"{method.stem or name}_{suffix}", sheet.lang), number(value)
                )
