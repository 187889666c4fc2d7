"""The working of walls, joints, and columns with wings or a jacket."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from rcshear_core.base.arrays import Floats, known
from rcshear_core.diagnosis import columns, jackets, ranks, walls, wings
from rcshear_core.formulas.joints import joint_demand
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_core.members.walls import Walls
from rcshear_core.probability.lognormal import p_shear_first
from rcshear_core.tracing.trace import given, plain, term
from rcshear_schemas.columns import FORCES
from rcshear_schemas.settings import Settings

from ...checking import resolve
from ...checking.kinds import joint, wall
from ...checking.validate import Cells
from ..display.words import DIAGNOSIS, RECONSTRUCTED, label
from .chances import traced_model
from .diagnosis import GRADED
from .drawing import drawing
from .inputs import resolved_inputs
from .sheet import Part, Sheet, in_users_units, one
from .strengths import show_flexure


def _begin_diagnosis(sheet: Sheet, title: str) -> None:
    sheet.parts.append(Part(title, source=DIAGNOSIS.say(sheet.lang), evidence="reconstructed"))
    sheet.remark(*RECONSTRUCTED)
    if sheet.row.get("main_grade") or sheet.row.get("hoop_grade"):
        sheet.remark(*GRADED)


def _senses(sheet: Sheet, w: Walls, name: str, infill: bool) -> None:
    titles = [
        sheet.say("the end column in tension", "付帯柱側が引張"),
        sheet.say("the bare end in tension", "柱のない側が引張"),
    ]
    for sense, title in zip(w.senses, titles, strict=True) if w.ends[0] == 1 else [(w, "")]:
        sense = replace(sense, web_ratio=np.zeros(1)) if infill and name == "wall_flexure" else sense
        if known(plain(strength := ALL_METHODS[name].formula(sense.traced())))[0]:
            sheet.show(strength, title=title)
    if infill and name != "wall_flexure":
        sheet.remark("An infill wall counts 0.8 times this.", "増設壁はこの0.8倍とします。")


def _wall(sheet: Sheet, unloaded: wall.Unloaded, cells: Cells, settings: Settings) -> None:
    (w, diagnosed), infill, row = (
        wall.loaded(unloaded, cells.number("axial_kn"), settings),
        bool(unloaded.infill[0]),
        sheet.row,
    )
    if w.is_no_wall[0]:
        sheet.begin(sheet.say("Openings", "開口"))
        sheet.show(w.traced().opening)
        sheet.remark(
            "With η above 0.4, or an opening as high as the wall, it is no wall.",
            "ηが0.4を超える場合、または開口が全高に及ぶ場合は耐震壁としません。",
        )
        return
    for column, name in (("q_flexure_kn", "wall_flexure"), ("q_shear_kn", "hirosawa_mean")):
        sheet.begin(label(column, sheet.lang), ALL_METHODS[name])
        _senses(sheet, w, name, infill)
    s = walls.wall_senses(w, ALL_METHODS["hirosawa_mean"].formula, unloaded.infill)
    if known(s.ratio)[0] and w.ends[0] != 1:
        sheet.show(term("ξ", given("Qsu", s.shear, "N") / given("Qmu", s.flexure, "N")))
    sheet.remark(
        "The margin is the least Qsu/Qmu of a sense. Below 1 the wall fails; below {:g} it is at risk; below 1.25 its "
        "rank is WD.",
        "せん断余裕度は加力方向ごとの Qsu/Qmu の最小値です。1未満は不適合、{:g} 未満は要注意、1.25未満の種別はWDです。",
        settings.margin_limit,
    )
    if row["p_shear_first"] is not None and row["shear_margin"] is not None:
        sheet.begin(label("p_shear_first", sheet.lang))
        models = (traced_model(model, suffix) for model, suffix in zip(wall.MODELS, "xy", strict=True))
        sheet.show(p_shear_first(given("ξ", np.array([row["shear_margin"]])), *models))
        sheet.remark(
            "m and σ are the mean and SD of ln(test/calculated) in tests of walls: x for flexure, y for shear. "
            "Above {:g} the wall is at risk.",
            "mとσは耐震壁の実験による ln(実験値/計算値) の平均と標準偏差で、xは曲げ、yはせん断です。{:g} "
            "超は要注意です。",
            settings.probability_limit,
        )
    if row["ductility_index"] is not None:
        least = row["diagnosis_axial_kn"]
        diagnosed = diagnosed if least is None else replace(diagnosed, axial=np.array([1e3 * least]))
        _begin_diagnosis(sheet, label("ductility_index", sheet.lang))
        for name in ("wall_flexure", "hirosawa_min"):
            _senses(sheet, diagnosed, name, infill)
        ratio = walls.wall_senses(diagnosed, ALL_METHODS["hirosawa_min"].formula, unloaded.infill).ratio
        index = walls.wall_index(given("Qsu/Qmu", ratio), given("e", diagnosed.columns))
        sheet.show(index)
        if abs(one(index) - row["ductility_index"]) > 1e-9:
            sheet.remark("F is held to 1; see the notes.", "注記のとおり F = 1 とします。")
    for method in (ALL_METHODS[name] for name in settings.methods):
        if method.member == "wall" and method.id not in ("wall_flexure", "hirosawa_mean"):
            sheet.begin(sheet.say("For comparison: {}", "比較：{}", method.id), method)
            _senses(sheet, w, method.id, False)


def _joint(sheet: Sheet, unloaded: joint.Unloaded, _: Cells, settings: Settings) -> None:
    j = unloaded.joints.traced()
    sheet.begin(sheet.say("Shear when the beams yield", "梁降伏時の接合部せん断力"))
    sheet.show(joint_demand(j))
    for name in dict.fromkeys(
        ("aij_joint", *(name for name in settings.methods if ALL_METHODS[name].member == "joint"))
    ):
        sheet.begin(
            label("q_shear_kn", sheet.lang)
            if name == "aij_joint"
            else sheet.say("For comparison: {}", "比較：{}", name),
            ALL_METHODS[name],
        )
        sheet.show(ALL_METHODS[name].formula(j))
        if name == "aij_joint":
            sheet.remark("The joint is flagged below Vju = 1.1·Vj.", "Vju が 1.1·Vj 未満の場合に指摘します。")


def _column(sheet: Sheet, resolved: resolve.Resolved, cells: Cells, settings: Settings) -> None:
    m, _ = resolve.loaded(resolved, {name: cells.number(name) for name in FORCES}, settings)
    sheet.resolved, sheet.drawing = resolved_inputs(m, sheet.lang), drawing(m, sheet.lang)
    extra, m = resolved.attached, m.diagnosed
    assert extra is not None
    _begin_diagnosis(sheet, sheet.say("The bare column", "柱単独"))
    flexure = show_flexure(sheet, m, ALL_METHODS["aij_flexure_simple"].formula)
    sheet.show(columns.diagnosis_shear(m.traced()))
    sides = (m,) if m.symmetric else (m, m.flipped)
    if extra.wings.length[0] > 0:
        sheet.begin(sheet.say("With its wings", "袖壁付き柱"))
        for pushed in {one(extra.wings.one), one(extra.wings.other)} - {0}:
            for side in sides:
                title = sheet.say("a wing of {} in compression", "圧縮側の袖壁 {}", in_users_units(pushed, "mm"))
                sheet.show(
                    *wings.winged(side.traced(), extra.wings.traced(), given("lc", np.array([pushed]), "mm")),
                    title=title,
                )
        sheet.remark(
            "Each strength is at least the bare column's, and equals it with no wing in compression. The least of the "
            "senses counts. F is 0.8 up to L/D = 2, else 1.",
            "各強度は柱単独の値以上とし、圧縮側に袖壁がなければ柱単独の値とします。不利な加力方向を採用します。"
            "Fは L/D ≤ 2 で0.8、その他は1です。",
        )
        return
    sheet.begin(sheet.say("With its jacket", "巻立て後"))
    shears: list[Floats] = [jackets.jacketed_shear(side.traced(), extra.jackets.traced()) for side in sides]
    sheet.show(shear := min(shears, key=one))
    strengths = given("Qmu", flexure, "N"), given("Qsu", shear, "N"), given("pt", ranks.steel_percent(m), "%")
    stout = jackets.stouter(m, extra.jackets).traced()
    sheet.show(columns.ductility_steps(stout, *strengths, settings.steel_limit_pct, jacketed=True).ductility_index)
    sheet.remark(
        "It fails below Qsu = Qmu, and is at risk below 1.1·Qmu. With concrete, L is scaled to the jacket's L/D.",
        "Qsu が Qmu 未満は不適合、1.1·Qmu 未満は要注意です。RC巻立てでは L/D が補強後の値となるよう L を換算します。",
    )


SHOWN: dict[str, Callable[[Sheet, Any, Cells, Settings], None]] = {"wall": _wall, "joint": _joint, "column": _column}
