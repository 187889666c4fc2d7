"""Result columns and their values as people read them, and the caveats that go wherever results do."""

import re
from typing import Any

from rcshear_core.base.text import Lang, Text
from rcshear_core.checks.flags import FLAGS
from rcshear_core.formulas.method import Evidence
from rcshear_schemas.codes import WORDS, describe_flag, describe_note
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.results import INDICES, OPTIONAL_RESULTS, RESULTS

from ...base.printable import printable

BLANK = "—"
COLOURS = {"ok": "green", "flagged": "red", "incomplete": "yellow", "rejected": "magenta"}  # in the terminal
COLOURS |= {"low_risk": "green", "some_risk": "dark_orange", "high_risk": "red"}

NO_APPROVAL = Text(
    "These results support an engineer's judgement. They are no code approval.",
    "本結果は技術者の判断を補助するものであり、法令・規準への適合を証明するものではありません。",
)
RECONSTRUCTED = Text(
    "F, the classes and Is are reconstructed: they were written without the standard's text, and no published example "
    "checks Is.",
    "靱性指標F、部材の分類、Is値は、基準の原文によらず再構成した方法による値です（Is値は公表例題と未照合）。",
)
NOTICES = Text("MLIT notices 594 and 1792", "平成19年国土交通省告示第594号、昭和55年建設省告示第1792号")
DIAGNOSIS = Text("JBDPA 2001, second level", "日本建築防災協会 耐震診断基準（2001年）第2次診断法")
EDITION = Text("Road bridge code, part V, 2002 edition", "道路橋示方書 V 耐震設計編（平成14年版）")
LEVELS: dict[Evidence, Text] = {
    "verified": Text("verified", "検証済み"),
    "cross-checked": Text("cross-checked", "照合済み"),
    "reconstructed": Text("reconstructed", "再構成"),
}

# Columns whose values are words of ours.
WORDED = {
    "member_type",
    "governing_mode",
    "column_class",
    "change",
    "grade",
    "old_grade",
    "first_level_group",
    "pier_failure_type",
}
WORDED |= {side + name for side in ("", "old_", "new_") for name in ("status", "flag_level")}

NARROW = {
    "p_demand": Text("P(demand)", "作用力 超過確率"),
    "p_shear_first": Text("P(shear first)", "せん断破壊 先行確率"),
    "p_brittle": Text("P(brittle)", "脆性破壊 確率"),
    "shear_margin": Text("Shear margin", "せん断 余裕度"),
    "ductility_index": Text("F (reconstructed)", "F値 （再構成）"),
}
_CLASS = Text("Column class (reconstructed)", "柱の分類（再構成）")
_LABELS = {
    "members": Text("Rows", "行数"),
    **{name: Text(WORDS[name].en.capitalize(), WORDS[name].ja) for name in ("flagged", "incomplete", "rejected")},
    "ok": Text("OK", WORDS["ok"].ja),
    "unscored": Text("Without P(brittle)", "確率未算定"),
    "columns": Text("Columns", "柱"),
    "columns_unclassified": Text("Columns not classed", "未分類の柱"),
    "shear_columns": Text("Shear columns", "せん断柱"),
    "extremely_brittle_columns": Text("Extremely brittle columns", "極脆性柱"),
    "expected_brittle": Text("Expected brittle members", "脆性部材数の期待値"),
    "p_any_brittle_correlated": Text("P(any brittle), correlated", "1部材以上が脆性の確率（完全相関）"),
    "p_any_brittle_independent": Text("P(any brittle), independent", "1部材以上が脆性の確率（独立）"),
    "column_strength_kn": Text("Columns' strength (kN)", "柱の終局強度の和 (kN)"),
    "brittle_strength_share": Text("Share in brittle columns", "脆性柱の強度負担率"),
    "worst_story": Text("Worst story", "最も不利な階"),
    "worst_direction": Text("Its direction", "その方向"),
    **{name: result.label for name, result in INDICES.items()},
    "delta_q_kn": Text("Strength missing, ΔQ (kN)", "不足強度 ΔQ (kN)"),
    "weight_above_kn": Text("Weight carried (kN)", "支持重量 (kN)"),
    "scope": Text("Scope", "適用範囲"),
    "change": Text("Change", "変化"),
    "cause": Text("Cause", "原因"),
    "file": RESULTS["source_file"].label,
    "sheet": RESULTS["source_sheet"].label,
    "row": RESULTS["source_row"].label,
    "column": Text("Column", "列"),
    "cell": Text("Cell", "セル"),
    "heading": Text("Heading", "見出し"),
    "value": Text("Value", "値"),
    "reason": Text("Reason", "理由"),
}
_SIDES = {"old": Text("{}, before", "{}（前回）"), "new": Text("{}, now", "{}（今回）")}
_CAUSES = {
    "inputs": Text("inputs", "入力"),
    "settings": Text("settings", "設定"),
    "version": Text("version", "バージョン"),
    "file_failed": Text("its file could not be read", "ファイルの読込失敗"),
}
_GAPS = (
    "missing:",
    "invalid:",
    "no_result:",
    "no_forces",
    "repeated_key",
    "not_a_wall",
    "assumed:solid_wall",
    "assumed:wall_span",
    *BLOCKING,
)
_UNVOUCHED = ("_not_checked", "_too_far_apart", "_in_doubt", "_above_mechanism", "_above_flexure")
_OTHER_VERSION = Text(
    "The baseline was made by rcshear {}, and this is {}. Where the cause is only the version, the members did not "
    "change: the rules did.",
    "前回の結果は rcshear {}、今回は {} によるものです。"
    "原因がバージョンのみの行は、部材ではなく判定規則が変わっています。",
)
_DECIMALS = {"kN": 1, "mm": 0, "°": 1, "mm²": 0, "rad": 4}


def label(name: str, lang: Lang) -> str:
    """A result's or an input's label. A column that passed through keeps its name."""
    found = RESULTS.get(name) or OPTIONAL_RESULTS.get(name) or COLUMNS.get(name)
    return (_CLASS if name == "column_class" else found.label).say(lang) if found else name


def unit(name: str) -> str:
    found = RESULTS.get(name) or OPTIONAL_RESULTS.get(name) or COLUMNS.get(name)
    return found.unit if found else ""


def heading(name: str, lang: Lang) -> str:
    return f"{label(name, lang)} ({unit(name)})" if unit(name) else label(name, lang)


def table_heading(name: str, lang: Lang) -> str:
    """A heading of the tables beside the results: stories, buildings, rejected rows and changes."""
    side, _, rest = name.partition("_")
    if side in _SIDES and name not in _LABELS:
        return _SIDES[side].say(lang).format(label(rest, lang))
    return _LABELS[name].say(lang) if name in _LABELS else heading(name, lang)


def word(value: str, lang: Lang) -> str:
    return WORDS[value].say(lang) if value in WORDS else value


def codes(text: str | None) -> list[str]:
    return [code for code in (text or "").split(";") if code]


def in_words(name: str, text: str | None, lang: Lang) -> str:
    """A cell of `flags`, `notes` or `cause`."""
    describe = describe_note if name == "notes" else describe_flag
    said = ((_CAUSES.get(code) or describe(code)).say(lang) for code in codes(text))
    return ("、" if lang == "ja" else "; ").join(said)


def short_flag(code: str) -> Text:
    return FLAGS[code].short if code in FLAGS else describe_flag(code)


def other_version(summary: dict[str, Any], lang: Lang) -> str:
    """What to say beside the changes where the baseline came from another version; else nothing."""
    version = (summary["changes"] or {}).get("baseline_version")
    return _OTHER_VERSION.say(lang).format(clipped(version), summary["versions"]["code"]) if version else ""


def plurals(text: str) -> str:
    """`1 row(s)` becomes `1 row`, and `2 row(s)` `2 rows`."""
    return re.sub(r"([\d,]+) (\w+)\(s\)", lambda found: f"{found[1]} {found[2]}{'s' * (found[1] != '1')}", text)


def lacking(notes: str | None, inputs_only: bool) -> str:
    """Those of a row's notes that say why a check was not made."""
    gaps = [code for code in codes(notes) if code.startswith(_GAPS) or code.endswith(_UNVOUCHED)]
    return ";".join(code for code in gaps if code.startswith("missing:") or not inputs_only)


def probability(p: float | None) -> str:
    """Never a bare 0 or 1: no model is that sure."""
    if p is None:
        return BLANK
    return "<0.001" if p < 0.001 else ">0.999" if p > 0.999 else f"{p:.3f}"


def shown(name: str, value: Any, lang: Lang) -> str:
    """A result, rounded for reading."""
    if value is None:
        return BLANK
    if isinstance(value, str):
        return word(value, lang) if name in WORDED else value
    if name.startswith("p_") or name == "severity":
        return probability(value)
    if "hoop_ratio" in name:
        return f"{100 * value:.2f} %"
    return f"{value:,.{0 if name in ('load_cases', 'least_fibre_layers') else _DECIMALS.get(unit(name), 2)}f}".replace(
        "-", "−"
    )


def clipped(text: object, most: int = 80) -> str:
    """Users' text, short enough for a table's cell."""
    text = printable("" if text is None else text)
    return text if len(text) <= most else f"{text[: most - 1]}…"
