"""The result columns, in order. Each input column that a run read follows them, and then those passed through."""

from typing import Literal, NamedTuple

from rcshear_core.base.text import Text
from rcshear_core.formulas.registry import ALL_METHODS

from .columns import COLUMNS

RESULT_FORMAT = 1
PARTITIONED_FORMAT = 2  # the same, but that `results.parquet` is a folder of the parts that the summary lists
STATUSES = ("ok", "flagged", "incomplete", "rejected")


class Result(NamedTuple):
    kind: Literal["text", "number", "count"]
    label: Text
    meaning: str
    unit: str = ""


def _text(en: str, ja: str, meaning: str) -> Result:
    return Result("text", Text(en, ja), meaning)


def _number(en: str, ja: str, meaning: str, unit: str = "") -> Result:
    return Result("number", Text(en, ja), meaning, unit)


RESULTS: dict[str, Result] = {
    **{
        name: Result("text", COLUMNS[name].label, "As read")
        for name in ("building", "story", "member_id", "direction", "position", "mark", "member_type")
    },
    "source_file": _text("File", "ファイル", "The file's path below its input folder"),
    "source_sheet": _text("Sheet", "シート", "In a workbook"),
    "source_row": Result("count", Text("Row", "行"), "As a spreadsheet would number it; in ST-Bridge, the line"),
    "status": _text("Status", "判定", "The first that applies: `rejected`, `flagged`, `incomplete`, `ok`"),
    "flag_level": _text("Level", "指摘の区分", "On flagged rows: `fails`, or `at_risk` where only a chance is above its limit"),
    "flags": _text("Flags", "指摘", "Findings, joined by `;`"),
    "notes": _text("Notes", "注記", "Assumptions, missing inputs and ranges exceeded, joined by `;`"),
    "problem": _text("Problem", "エラー内容", "Why the row was rejected"),
    "severity": _number("Severity", "深刻度", "Ranks rows, 0 to 1: the highest probability of failure; see below"),
    "flexure_method": _text("Flexural method", "曲げ強度式", "The id used"),
    "shear_method": _text("Shear method", "せん断強度式", "The id used"),
    "q_flexure_kn": _number("Shear at flexural strength", "曲げ終局時せん断力", "Qmu", "kN"),
    "q_hinges_kn": _number("Shear from the ends", "両端ヒンジによるせん断力", "For a position: what the member's hinges deliver. `q_flexure_kn` is no less", "kN"),
    "q_shear_kn": _number("Shear strength", "せん断終局強度", "Qsu, in the weaker direction", "kN"),
    "q_bond_kn": _number("Bond-splitting strength", "付着割裂耐力", "Qbu, of the weaker face", "kN"),
    "q_acting_kn": _number("Acting shear", "作用せん断力", "Qmu, capped by the mechanism shear, plus gravity shear unless simply supported", "kN"),
    "shear_margin": _number("Shear margin", "せん断余裕度", "ξ = `q_shear_kn` / `q_acting_kn`"),
    "governing_mode": _text("Governing mode", "破壊形式", "The least of Qmu, Qsu and Qbu; gravity shear is not counted"),
    "p_shear_first": _number("P(shear first)", "せん断破壊先行確率", "That shear precedes flexure"),
    "p_brittle": _number("P(brittle)", "脆性破壊確率", "That shear or bond precedes flexure"),
    "p_demand": _number("P(demand exceeds strength)", "作用力超過確率", "That a given demand exceeds the strength"),
    "p_mode_flexure": _number("P(flexure)", "曲げ破壊確率", "Columns and piers: the mode that a test would show"),
    "p_mode_flexure_shear": _number("P(flexure-shear)", "曲げ降伏後せん断破壊確率", "Shear failure after yielding"),
    "p_mode_shear": _number("P(shear)", "せん断破壊確率", "Shear failure before yielding. The three sum to 1"),
    "flexure_scatter": _text("Flexural scatter model", "曲げのばらつきモデル", "The model that scored the flexural strength"),
    "shear_scatter": _text("Shear scatter model", "せん断のばらつきモデル", "The model that scored the shear strength"),
    "interaction_utilisation": _number("M-V-N utilisation", "M-V-N相関検定比", "Suzuki's, where both demands are given"),
    "critical_section_mm": _number("Critical section", "照査断面位置", "From the support, under a uniform load", "mm"),
    "required_margin": _number("Required margin", "必要せん断余裕度", "The least `shear_margin` that notice 594 asks for"),
    "rank": _text("Rank", "部材種別（FA～FD）", "FA to FD of notice 1792, and WA to WD for walls; FD where the required margin is not met. None where a demand decides"),
    "column_class": _text("Column class", "柱の分類", "`flexural`, `shear` or `extremely_brittle` (reconstructed)"),
    "ductility_index": _number("F (reconstructed)", "靱性指標F（再構成）", "F of the second-level diagnosis (reconstructed)"),
    "ductility_drift_pct": _number("Drift at F (reconstructed)", "F相当の変形角（再構成）", "The drift that F stands for (reconstructed)", "%"),
    "q_diagnosis_kn": _number("Diagnosis strength", "診断用終局強度", "The lesser of the diagnosis's own Qmu and Qsu", "kN"),
    "cure_hoop_ratio": _number("Hoop ratio needed", "必要せん断補強筋比", "The least that clears the flags that hoops can clear"),
    "cure_hoops": _text("Hoops needed", "必要せん断補強筋", "That ratio in the member's own hoop bar"),
    "effective_depth_mm": _number("Effective depth used", "採用有効せい", "The lesser of the faces in tension", "mm"),
    "axial_ratio": _number("Axial ratio", "軸力比", "n = N/(b·D·Fc), as used"),
    "hoop_ratio_used": _number("Hoop ratio used", "採用せん断補強筋比", "pw, as used"),
    "load_cases": _number("Load cases", "荷重ケース数", "How many rows of `--forces` were checked"),
    "diagnosis_axial_kn": _number("Axial force for F", "F算定用軸力", "Of the load case with the least F", "kN"),
    "q_mu_kn": _number("Diagnosis Qmu", "診断用曲げ終局時せん断力", "Of a column or wall (reconstructed)", "kN"),
    "q_su_kn": _number("Diagnosis Qsu", "診断用せん断終局強度", "Of a column or wall (reconstructed)", "kN"),
    "least_steel_mm": _number("Steel jacket", "鋼板巻立て厚", "The least that mends a brittle [column](diagnosis.md#retrofit) or a failing [pier](piers.md#jackets)", "mm"),
    "least_steel_f": _number("F with steel", "鋼板巻立て後のF", "A column's F then"),
    "least_fibre_layers": _number("Fibre layers", "炭素繊維の層数", "The fewest that do"),
    "least_fibre_f": _number("F with fibre", "炭素繊維巻き後のF", "A column's F then"),
    "least_rc_mm": _number("RC jacket", "RC巻立て厚", "The least that does", "mm"),
    "least_rc_f": _number("F with an RC jacket", "RC巻立て後のF", "A column's F then"),
    "least_rc_bars_mm2": _number("Its anchored bars", "RC巻立ての定着鉄筋量", "For a pier: 0, or D29 at 150 mm where it needs more flexural strength", "mm²"),
    "jackets_too_weak": _text("Jackets that fall short", "不足する巻立て", "Those of `steel`, `fibre` and `rc` that do not, joined by `;`"),
    "pier_edition": _text("Code edition", "道路橋示方書の版", "Of the road bridge code behind the next columns: 2002 (reconstructed)"),
    "pier_ratio": _number("Capacity over demand", "保有耐力比 Pa/khcW", "The least Pa/(khc·W), of both motions and senses"),
    "pier_governing_motion": _text("Governing motion", "支配する地震動", "II if its ratio is below 0.99 times I's. The next columns are for it; without a demand, for I"),
    "pier_failure_type": _text("Failure type", "破壊形態", "`flexure`, `flexure_shear` or `shear`"),
    "pier_capacity_kn": _number("Pier capacity", "地震時保有水平耐力", "Pa", "kN"),
    "pier_demand_kn": _number("Pier demand", "慣性力", "khc·W", "kN"),
    "ductility_allowed": _number("Allowed ductility", "許容塑性率", "μa"),
    "pier_yield_mm": _number("Yield displacement", "降伏変位", "δy", "mm"),
    "pier_ultimate_mm": _number("Ultimate displacement", "終局変位", "δu", "mm"),
    "pier_period_s": _number("Period used", "採用固有周期", "T", "s"),
    "pier_residual_mm": _number("Residual displacement", "残留変位", "The largest δR, in class B", "mm"),
    "pier_cutoff_ratio": _number("Cut-off over base", "段落し部と基部の耐力比", "The least Pt/(My0/a); it should reach 1.2"),
    "pier_axial_kn": _number("Axial force for the pier check", "保有耐力算定用軸力", "Of the load case with the least ratio", "kN"),
}  # fmt: skip

# With a stories table: what a column or wall brings to Is. Of several load cases, each is the least.
SHARES: dict[str, Result] = {
    "floor_height_mm": _number("Story's height", "階情報の階高", "From the stories table", "mm"),
    "wall_span_mm": _number("A wall's shear span", "連層壁のせん断スパン", "Half the height from this floor to the roof; in the top story, all", "mm"),
    "first_level_group": _text("First-level group", "第1次診断の分類", "`wall`, `short_column` or `column`"),
    "first_level_kn": _number("First-level force", "第1次診断の強度", "Of one member", "kN"),
    "story_f": _number("F in Is", "Is算定用のF", "`ductility_index`, but with the story's height for a blank H0"),
    "holds_load_to_f": _number("Holds its load to F", "軸力を保持できるF", "Once failed, it strikes out the steps above this"),
    "q_story_kn": _number("Strength in Is", "Is算定用の強度", "Q", "kN"),
    "q_r500_kn": _number("Force at 1/500", "1/500時の負担力", "At the step 0.8, before Q caps it", "kN"),
    "q_r250_kn": _number("Force at 1/250", "1/250時の負担力", "At the step 1.0, before Q caps it", "kN"),
    "q_r150_kn": _number("Force at 1/150", "1/150時の負担力", "From the step 1.27, before Q caps it", "kN"),
}  # fmt: skip

# Of `stories.csv`. `buildings.csv` has the worst story's.
INDICES: dict[str, Result] = {
    "grade": _text("Grade", "判定（Is）", "`high_risk`, `incomplete`, `some_risk` or `low_risk`"),
    "is_2": _number("Is, second level (reconstructed)", "Is 第2次（再構成）", "E0·SD·T. It can pass Iso while `ctu_sd` fails, so read it with the grade"),
    "iso": _number("Iso", "Iso", "0.6·Z·G·U. The first level asks for 0.8·Z·G·U"),
    "ctu_sd": _number("CTU·SD", "CTU·SD", "`low_risk` needs 0.3·Z·G·U"),
    "is_1": _number("Is, first level (reconstructed)", "Is 第1次（再構成）", "It only screens"),
    "e0": _number("E0", "E0", "Of the second level"),
    "steps": _text("Steps F", "採用したF", "The one to three that were chosen, joined by `;`"),
    "delta_q_kn": _number("Strength missing", "不足強度", "ΔQ: what would make the story `low_risk` by strength alone", "kN"),
    "members_counted": Result("count", Text("Columns and walls", "柱・壁の数"), "With `count`. Compare it with the drawings"),
    "level": Result("count", Text("Level", "階番号"), "i"),
    "levels": Result("count", Text("Levels", "階数"), "n"),
    "weight_above_kn": _number("Weight carried", "支持重量", "W", "kN"),
    "sd": _number("SD", "SD", "As used"),
    "t": _number("T", "T", "As used"),
    "diagnosis_notes": _text("Notes", "注記", "Why the grade is open, and what was assumed"),
    "old_grade": _text("Grade, before", "判定（前回）", "In the baseline"),
    "old_is_2": _number("Is, before", "Is（前回）", "In the baseline"),
}  # fmt: skip

_EXTRAS = {
    "section_mm": (Text("section", "照査断面位置"), "mm"),
    "angle_deg": (Text("crack angle", "ひび割れ角度"), "°"),
    "a_rad": (Text("plastic rotation a", "塑性回転角 a"), "rad"),
    "b_rad": (Text("plastic rotation b", "塑性回転角 b"), "rad"),
    "rotation_rad": (Text("chord rotation", "終局部材角"), "rad"),
}


def method_columns(name: str) -> dict[str, Result]:
    """The columns that `--methods` adds for one method."""
    columns = {f"{name}_kn": _number(name, name, "As a shear force", "kN")}
    for suffix in ALL_METHODS[name].extras:
        label, unit = _EXTRAS[suffix]
        columns[f"{ALL_METHODS[name].stem or name}_{suffix}"] = _number(
            f"{name} {label.en}", f"{name} {label.ja}", label.en, unit
        )
    return columns


# The result columns that only some settings add.
OPTIONAL_RESULTS = SHARES | {column: result for name in ALL_METHODS for column, result in method_columns(name).items()}
