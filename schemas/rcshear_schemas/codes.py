"""What each status, flag and note means."""

from rcshear_core.base.text import Text
from rcshear_core.checks.flags import FLAGS
from rcshear_core.checks.trials import TRIALS
from rcshear_core.formulas.method import QUANTITIES, Condition
from rcshear_core.formulas.registry import ALL_METHODS, METHODS
from rcshear_core.probability.scatter import OTHER_MEMBERS

from .columns import COLUMNS
from .diagnosis_notes import MEMBER_NOTES, STORY_NOTES
from .pier_notes import PIER_NOTES
from .reading_notes import IMPORT_NOTES
from .reasons import filled

# The values of status, flag_level, member_type, governing_mode, column_class and change.
WORDS: dict[str, Text] = {
    "ok": Text("ok", "指摘なし"),
    "flagged": Text("flagged", "要確認"),
    "incomplete": Text("incomplete", "入力不足"),
    "rejected": Text("rejected", "入力エラー"),
    "fails": Text("fails", "不適合"),
    "at_risk": Text("at risk", "要注意"),
    "beam": Text("beam", "梁"),
    "column": Text("column", "柱"),
    "start": Text("start", "左端"),
    "middle": Text("middle", "中央"),
    "end": Text("end", "端部"),
    "pier": Text("pier", "橋脚"),
    "wall": Text("wall", "耐震壁"),
    "joint": Text("joint", "接合部"),
    "short_column": Text("short column", "極短柱"),
    "high_risk": Text("high risk", "危険性が高い"),
    "some_risk": Text("some risk", "危険性がある"),
    "low_risk": Text("low risk", "危険性が低い"),
    "flexure": Text("flexure", "曲げ"),
    "flexure_shear": Text("flexure, then shear", "曲げ損傷からせん断破壊移行"),
    "flexural": Text("flexural", "曲げ"),
    "shear": Text("shear", "せん断"),
    "bond": Text("bond", "付着割裂"),
    "extremely_brittle": Text("extremely brittle", "極脆性柱"),
    "new_flag": Text("new flag", "新規の指摘"),
    "cleared": Text("cleared", "解消"),
    "worse": Text("worse", "悪化"),
    "better": Text("better", "改善"),
    "added": Text("added", "追加"),
    "removed": Text("removed", "削除"),
}

NOTES: dict[str, Text] = {
    "assumed:cover_mm": Text("a cover of 40 mm is assumed", "かぶりを40 mmと仮定"),
    "assumed:rp": Text("the hinge rotation is taken from the settings", "ヒンジ回転角Rpは設定値を使用"),
    "assumed:bar_size": Text("the effective depth assumes one layer of 25 mm bars", "有効せいは径25 mmの1段配筋と仮定"),
    "assumed:hoop_size": Text("hoops of 10 mm are assumed for the geometry", "寸法の算定でせん断補強筋の径を10 mmと仮定"),
    "assumed:hoop_legs": Text("two hoop legs are assumed", "せん断補強筋を2本と仮定"),
    "assumed:fewer_legs": Text("the hoop symbol's legs depend on the direction, and the fewer are taken", "記号の本数が方向により異なるため、少ない方を採用"),
    "ends_govern": Text("the hinges at the member's ends deliver more shear than this position's own bars", "両端ヒンジによるせん断力が当該位置の主筋による値を上回る"),
    "ends_not_checked": Text("the shear from the member's ends is unknown: an end is absent, incomplete or rejected", "端部の行がない、または入力不足・エラーのため、両端ヒンジによるせん断力が不明"),
    "assumed:hoop_spacing": Text("the failure-mode model takes a hoop pitch of d/2, at most 300 mm", "破壊形式モデルではせん断補強筋間隔をd/2（300 mm以下）と仮定"),
    "assumed:hoop_area": Text("the high-strength hoop has the D bar's area", "高強度せん断補強筋の断面積は同径の異形鉄筋と同じと仮定"),
    "assumed:bar_layout": Text("the main bars are spread evenly over the four sides", "主筋は4辺に均等配置と仮定"),
    "assumed:overstrength": Text("main bars given by grade count above their specified strength", "主筋強度は規格降伏点を割増し"),
    "assumed:axial_ratio": Text("the axial force follows the assumed axial ratio", "軸力は仮定した軸力比による"),
    "assumed:line_load": Text("the gravity shear follows the assumed line load", "長期せん断力は仮定した等分布荷重による"),
    "assumed:bond_scatter": Text("bond's scatter is assumed, not fitted to tests", "付着割裂のばらつきは仮定値（実験によらない）"),
    "assumed:new_hoop_strength": Text("the cure takes new hoops of 295 N/mm²", "必要補強筋比は降伏強度295 N/mm²として算定"),
    "thin_cover": Text("the cover is under a third of the bar: is it in cm?", "かぶりが主筋径の1/3未満（cm単位の可能性）"),
    "equivalent_square": Text("empirical formulas take the circle as a square of equal area, with two hoop legs", "実験式では等断面積の正方形（せん断補強筋2本）に置換"),
    "given_flexure": Text("the flexural strength was supplied", "曲げ強度は入力値"),
    "given_shear": Text("the shear strength was supplied", "せん断強度は入力値"),
    "material_scatter": Text("the probabilities include the scatter of the materials", "確率は材料強度のばらつきを含む"),
    "shear_first": Text("shear would precede flexure, but the given demand decides", "せん断破壊先行型だが、作用力で判定"),
    "pier_form_below_acting_shear": Text("the code's pier strength is below the acting shear", "道示の橋脚のせん断耐力が作用せん断力未満"),
    "margin_below_one": Text("the margin is below 1, which a low probability does not excuse", "せん断余裕度が1未満（確率が低くても指摘する）"),
    "stronger_face_governs": Text("shear may come first when the stronger face is in tension", "鉄筋の多い側が引張となる向きでせん断破壊先行のおそれ"),
    "shear_demand_above_flexure": Text("the shear demand or gravity shear implies a moment above the flexural strength", "作用せん断力または長期せん断力が曲げ終局時せん断力を超過"),
    "shear_implied_by_moment": Text("the moment demand implies a support shear above the shear strength", "作用曲げモーメントから求まる支点せん断力がせん断強度を超過"),
    "long_shear_span": Text("the shear span is over half the clear span; with hinges at both ends the shear would be higher", "せん断スパンが内法長さの1/2超（両端ヒンジではせん断力がさらに大きい）"),
    "tension_not_checked": Text("the shear formula ignores axial tension; choose one that feels it", "せん断強度式が引張軸力を考慮しないため検定できない"),
    "hoops_too_far_apart": Text("the hoops are further apart than d, so their share cannot be relied on", "せん断補強筋の間隔が有効せいを超え、その効果を期待できない"),
    "web_crushing_not_checked": Text("the shear is high enough to crush the web, which the formula does not limit", "ウェブ圧壊のおそれがある高いせん断力（式に上限がない）"),
    "demand_above_mechanism": Text("a demand is above the mechanism shear, so the row contradicts itself", "作用力がメカニズム時せん断力を超過（入力値が矛盾）"),
    "buckling_not_checked": Text("it is longer than 15 times its least side, and buckling is not checked", "長さが最小辺の15倍を超え、座屈は検定していない"),
    "size_effect_not_checked": Text("it has few or no stirrups, and its size effect could not be checked", "せん断補強筋がない（少ない）部材の寸法効果を検定できない"),
    **{code: trial.words for code, trial in TRIALS.items() if trial.doubt},
    "moment_may_be_unsigned": Text("the moment pulls the wrong face and may be unsigned, so both faces are checked", "曲げモーメントの向きが通常と逆（符号省略の可能性）のため、両面を検定"),
    "envelope": Text("the extremes of an envelope were also checked in every combination", "包絡値の最大・最小をすべての組合せでも検定"),
    "demand_not_checked": Text("the force table has demands, but none for this member", "応力表にこの部材のせん断力・曲げモーメントがない"),
    "forces_not_checked": Text("a row of forces has this id but a blank key, so it was not matched", "部材番号が同じでキーが空欄の応力の行があり、照合できない"),
    "moment_not_checked": Text("the moment demand could not be checked", "作用曲げモーメントを検定できない"),
    "interaction_not_checked": Text("the M-V-N interaction lacks an input, the minimum stirrups that it needs, or the moment's sign", "M-V-N相関を検定できない（入力・最小せん断補強筋の不足、または曲げの符号が不確か）"),
    "modes_not_checked": Text("shear failure after yielding could not be checked", "曲げ降伏後のせん断破壊を検定できない"),
    "modes_out_of_range": Text("outside the tests behind the failure-mode model", "破壊形式モデルの実験範囲外"),
    "no_cure": Text("no hoop ratio up to 2 % clears the flags", "せん断補強筋比を2%まで増やしても解消しない"),
    "cure_unknown": Text("the hoops needed cannot be computed", "必要せん断補強筋比を算定できない"),
    "no_forces": Text("the force table has no row for this member", "応力表にこの部材の行がない"),
    "schedule_forces_used": Text("a blank in the force table took the schedule's value", "応力表の空欄に部材表の値を使用"),
    "schedule_forces_replaced": Text("the force table replaced a force in the schedule", "部材表の応力を応力表の値で置換"),
    "unknown_import_note": Text("`import_notes` holds a code that rcshear does not know", "読込注記に不明なコードがある"),
    "repeated_key": Text("another row has the same key", "キーが他の行と重複"),
    **MEMBER_NOTES,
    **PIER_NOTES,
}  # fmt: skip

# Notes that only stored results of earlier releases hold.
_RETIRED: dict[str, Text] = {
    "bond_close": Text("bond strength exceeds the acting shear, but with its scatter P(brittle) is above the limit", "付着割裂耐力は作用せん断力以上だが、ばらつきを含む脆性破壊確率は基準値超"),
    "rank_fd": Text("no flag, but the rank is FD", "指摘はないが、部材種別はFD"),
    "axial_not_checked": Text("the axial force is above the squash load of section analysis", "軸力が断面解析による圧縮耐力を超過"),
}  # fmt: skip

_INPUTS = {name: column.label for name, column in COLUMNS.items()} | {
    "span": Text("Clear span or shear span", "内法長さまたはせん断スパン"),
    "tension_bars": Text("Top or bottom bars", "上端筋または下端筋"),
    "compression_bars": Text("Bars of the compression face", "圧縮側の主筋"),
    "bar_sizes": Text("Number and size of the main bars", "主筋の本数と径"),
    "fy_mpa": Text("Main grade or yield strength", "主筋の材料または降伏強度"),
    "fwy_mpa": Text("Hoop grade or yield strength", "せん断補強筋の材料または降伏強度"),
    "truss_size": Text("Truss width and depth", "トラス有効幅・有効せい"),
    "axial_ratio": Text("Axial ratio, which picks the scatter model", "軸力比（ばらつきモデルの選択に必要）"),
    "row": Text("The row", "行"),
    "size": Text("Size", "断面"),
}

# Notes made of a family and its subject, such as `missing:fc_mpa`.
FAMILIES: dict[str, Text] = {
    "missing:<input>": Text("{} is missing", "{}が未入力"),
    "invalid:<column>": Text("{} is invalid", "{}が不正"),
    "range:<method>:<quantity>": Text("{} is used outside its range ({})", "{} の適用範囲（{}）の外"),
    "scatter_range:<quantity>": Text("{} lies outside the tests behind a scatter model", "{} がばらつきモデルの実験範囲外"),
    "not_applicable:<method>:<reason>": Text("{} does not apply: {}", "{} は適用外：{}"),
    "caution:<method>:<reason>": Text("{}: {}", "{}：{}"),
    "scatter:<reason>": Text("{}", "{}"),
    "no_result:<method>": Text("{} gave no result; a search may have failed", "{} の結果が得られない（収束しなかった可能性）"),
    "no_strength:<method>": Text("{} leaves no strength", "{} による耐力が0以下"),
    "decided_by:<trial>": Text("a flag comes from a check {}", "{}で指摘"),
    "beyond_cure:<flag>": Text("hoops do not clear this: {}. It needs {}", "せん断補強筋では解消しない：{}（{}が必要）"),
    "no_scatter:<method>": Text("{} has no scatter model here, so there is no probability", "{} にはばらつきモデルがなく、確率は算定しない"),
}  # fmt: skip

_TEMPLATES = {pattern.split(":")[0]: template for pattern, template in FAMILIES.items()}


def _scatter_conditions() -> list[Condition]:
    return [OTHER_MEMBERS, *(c for method in METHODS.values() for model in method.scatter for c in model.cautions)]


def _subjects(family: str, parts: list[str]) -> list[Text | str]:
    if family in ("missing", "invalid"):
        return [_INPUTS.get(parts[0], parts[0])]
    if family == "decided_by":
        return [TRIALS[parts[0]].words]
    if family == "beyond_cure":
        return [FLAGS[parts[0]].words, FLAGS[parts[0]].needs]
    if family == "scatter_range":
        return [QUANTITIES[parts[0]].symbol]
    if family == "scatter":
        return [{c.code: c.text for c in _scatter_conditions()}[parts[0]]]
    method = ALL_METHODS[parts[0]]
    if family == "range":
        return [method.id, {bounds.quantity: str(bounds) for bounds in method.ranges}[parts[1]]]
    if family in ("caution", "not_applicable"):
        return [method.id, {c.code: c.text for c in (*method.excludes, *method.cautions)}[parts[1]]]
    return [method.id]


def describe_note(code: str) -> Text:
    """A note in words. A code that this version does not know stands for itself."""
    if text := NOTES.get(code) or IMPORT_NOTES.get(code) or STORY_NOTES.get(code) or _RETIRED.get(code):
        return text
    family, *parts = code.split(":")
    try:
        template = _TEMPLATES[family]
        subjects = [Text(s, s) if isinstance(s, str) else s for s in _subjects(family, parts)]
    except (KeyError, IndexError):
        return Text(code, code)
    return Text(filled(template, *(s.en for s in subjects)).en, filled(template, *(s.ja for s in subjects)).ja)


def describe_flag(code: str) -> Text:
    return FLAGS[code].words if code in FLAGS else Text(code, code)
