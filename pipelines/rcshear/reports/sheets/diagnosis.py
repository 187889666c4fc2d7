"""A sheet's seismic diagnosis and cure."""

import numpy as np

from rcshear_core.base.arrays import known
from rcshear_core.base.text import Text
from rcshear_core.checks.assessment import Assessment
from rcshear_core.diagnosis import columns, ranks
from rcshear_core.formulas.registry import METHODS
from rcshear_core.members import Members
from rcshear_core.tracing.equations import number
from rcshear_core.tracing.trace import given, term
from rcshear_schemas.codes import describe_note

from ...checking.outcome import JACKET_SIZES
from ..display.words import DIAGNOSIS, EDITION, NOTICES, RECONSTRUCTED, codes, label, shown, unit, word
from .sheet import Part, Sheet, one
from .strengths import show_flexure, show_weaker

GRADED = Text(
    "In the diagnosis a graded bar counts 294 N/mm² if SR, and its grade plus 49 if SD.",
    "診断では、SR材は294 N/mm²、SD材は規格降伏点＋49 N/mm²とします。",
)


def _rank_table(sheet: Sheet, m: Members, values: list[float]) -> None:
    signs = {"L/D": "≥", "σ0/Fc": "≤", "pt (%)": "≤", "τu/Fc": "≤"}
    names = ["τu/Fc"] if m.is_beam[0] else list(signs)
    rows = [["", *names], [sheet.say("this member", "当該部材"), *(f"{value:.3f}" for value in values)]]
    for rank, limits in zip(ranks.RANKS, ranks.RANK_LIMITS, strict=False):
        own = zip(names, limits[4:] if m.is_beam[0] else limits[:4], strict=True)
        rows.append([rank, *(f"{signs[name]} {limit:g}" if 0 < limit < np.inf else "—" for name, limit in own)])
    sheet.tabulate(rows)


def show_rank(sheet: Sheet, a: Assessment) -> None:
    m, s = a.case.members, a.s
    if np.isnan(a.required_shear[0]):
        return
    title = sheet.say("Required margin and rank", "保証設計と部材種別")
    sheet.parts.append(Part(title, source=NOTICES.say(sheet.lang), evidence="cross-checked"))
    traced, flexure = m.traced(), given("Qmu", s.flexure, "N")
    required = term("Qreq", ranks.required_shear(traced, flexure), "N")
    least = term("ξreq", required / given("Qd", a.acting_shear, "N"))
    quantities = ranks.rank_quantities(traced, flexure)[3 if m.is_beam[0] else 0 :]
    sheet.show(least, *quantities)
    sheet.record("required_margin", least)
    _rank_table(sheet, m, [one(value) for value in quantities])
    sheet.remark(
        "A member is FD where Qsu is below Qreq, where Qbu is below Qd, or where it fits no row. The rank is: {}.",
        "QsuがQreq未満、QbuがQd未満、またはいずれの行にも該当しない場合はFDです。部材種別：{}。",
        ranks.RANKS[int(a.rank[0])] if known(a.rank)[0] else sheet.say("open, as a check is", "未検定のため未定"),
    )


def show_ductility(sheet: Sheet, m: Members, steel_limit: float) -> None:
    """`m` carries the axial force behind F."""
    if np.isnan(columns.ductility(m, steel_limit).ductility_index[0]):
        return
    source = DIAGNOSIS.say(sheet.lang)
    sheet.parts.append(Part(label("ductility_index", sheet.lang), source=source, evidence="reconstructed"))
    sheet.remark(*RECONSTRUCTED)
    if (sheet.row["load_cases"] or 0) > 1:
        sheet.remark(
            "This part takes the load case with the least F, whose axial force is {} kN.",
            "Fが最小となる荷重ケース（軸力 {} kN）について算定しています。",
            number(one(m.axial) / 1e3),
        )
    if (m.diagnosis_main != 1)[0] or (m.diagnosis_hoops != 1)[0]:
        sheet.remark(*GRADED)
    m = m.diagnosed
    flexure = show_flexure(sheet, m, METHODS["aij_flexure_simple"].formula)
    shear = np.maximum(show_weaker(sheet, m, METHODS["arakawa_min"], columns.diagnosis_shear), 0)
    steel = ranks.rank_quantities(m.traced(), flexure)[2]
    strengths = given("Qmu", flexure, "N"), given("Qsu", shear, "N")
    found = columns.ductility_steps(m.traced(), *strengths, steel, steel_limit)
    sheet.show(found.ductility_index)
    sheet.record("q_mu_kn", flexure, 1e3)
    sheet.record("q_su_kn", shear, 1e3)
    sheet.record("ductility_index", found.ductility_index)
    sheet.record("ductility_drift_pct", found.drift, 0.01)
    sheet.record("q_diagnosis_kn", columns.ductility(m, steel_limit).strength, 1e3)
    kind = word(columns.CLASSES[int(one(found.kind))], sheet.lang)
    sheet.remark("{}: {}.", "{}：{}。", label("column_class", sheet.lang), kind)


def show_cure(sheet: Sheet) -> None:
    """The stored cure, which holds for every load case."""
    row = sheet.row
    reasons = [code for code in codes(row["notes"]) if "cure" in code or code == "assumed:new_hoop_strength"]
    if row["cure_hoop_ratio"] is None and not reasons:
        return
    sheet.begin(label("cure_hoops", sheet.lang))
    if row["cure_hoop_ratio"] is not None:
        sheet.remark(
            "The least hoop ratio that clears what hoops can clear is {}{}, against {} now. It is found by "
            "repeating this calculation with more hoops.",
            "せん断補強筋で解消できる指摘がなくなる最小のせん断補強筋比は {}{} です（現状 {}）。"
            "補強筋を増やして本計算を繰り返し求めています。",
            shown("cure_hoop_ratio", row["cure_hoop_ratio"], sheet.lang),
            f" ({row['cure_hoops']})" if row["cure_hoops"] else "",
            shown("hoop_ratio_used", row["hoop_ratio_used"], sheet.lang),
        )
    for code in reasons:
        sheet.remark("Note: {}", "注：{}", describe_note(code).say(sheet.lang))


def show_jackets(sheet: Sheet) -> None:
    row = sheet.row
    if not (row["jackets_too_weak"] or any(row[name] for name in JACKET_SIZES.values())):
        return
    is_pier = row["member_type"] == "pier"
    source = (EDITION if is_pier else DIAGNOSIS).say(sheet.lang)
    sheet.parts.append(Part(sheet.say("Retrofit", "補強"), source=source, evidence="reconstructed"))
    none, rows = sheet.say("none does", "満足しない"), [["", sheet.say("least size", "最小の仕様"), "F"]]
    for kind, name in JACKET_SIZES.items():
        size = f"{row[name]:g} {unit(name)}".strip() if row[name] else none
        if kind == "rc" and (bars := row["least_rc_bars_mm2"]):
            size += sheet.say(", with {:,.0f} mm² of anchored bars", "（定着鉄筋 {:,.0f} mm²）", bars)
        rows.append([label(name, sheet.lang), size, shown("ductility_index", row[f"least_{kind}_f"], sheet.lang)])
    sheet.tabulate([cells[: 3 - is_pier] for cells in rows])
    if is_pier:
        sheet.remark(
            "With each, the pier yields first, at its base, and meets both motions. The columns `jacket_…` apply one.",
            "いずれも曲げ破壊型で基部が先行して降伏し、両タイプの地震動を満足する仕様です。巻立ての各列に記入すると照査できます。",
        )
    else:
        sheet.remark(
            "Each gives Qsu ≥ 1.1·Qmu. Write one in the column `retrofit` for its working and the story's Is.",
            "いずれも Qsu ≥ 1.1·Qmu となる仕様です。補強工法の列に記入すると、計算過程と補強後のIs値が得られます。",
        )
