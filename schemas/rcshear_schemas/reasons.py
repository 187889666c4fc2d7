"""Why a row is rejected: what was expected, and the likely cause."""

from rcshear_core.base.text import Text

from .columns import Column

REQUIRED = Text("a value is required", "値が必要です")
NOT_A_NUMBER = Text("expected a number", "数値が必要です")
NOT_A_SIZE = Text(
    "expected width × depth, such as 450×800, or a diameter, such as 600φ", "幅×せい（例：450×800）が必要です"
)
SIZE_CONFLICT = Text("it contradicts the size cell", "断面欄の値と矛盾します")
AMBIGUOUS_NUMBER = Text(
    "ambiguous: the separator may mark decimals or thousands; write the number without thousands, or set `decimal`",
    "区切りが小数点か桁区切りか判断できません。桁区切りを除くか、設定 decimal を指定してください",
)
NOTHING_ABOVE = Text("a ditto mark with no value above it", "同上の記号の上に値がありません")
CELL_TOO_LONG = Text("a cell may hold at most {} characters", "セルは{}文字以内にしてください")
CELL_COUNT = Text(
    "the row has {} cells and the header {}; look for a stray or missing separator",
    "この行のセル数は{}、見出しは{}です。区切り文字の過不足を確認してください",
)
CHOICE = Text("expected one of {}", "{} のいずれかが必要です")
BARS = Text(
    "expected bars such as 4-D25, 6/2-D32, 2-D25+3-D22, 4-19φ, 3-19.05mm or none",
    "主筋の表記（例：4-D25、6/2-D32、2-D25+3-D22、4-19φ、なし）が必要です",
)
HOOPS = Text(
    "expected hoops such as 2-D13@100, 9φ@250 or none", "せん断補強筋の表記（例：2-D13@100、9φ@250、なし）が必要です"
)
GRADE = Text(
    "expected a bar grade of 150 to 2100 N/mm², such as SD345, SR24 or KH785",
    "鉄筋の種類（例：SD345、SR24、KH785。150～2100 N/mm²）が必要です",
)
UNKNOWN_BAR = Text(
    "unknown bar {}; expected a JIS size such as D25, or a diameter of 2 to 60 such as 19φ or 19.05mm",
    "鉄筋 {} は不明です。D25 などの呼び名、または 19φ などの径（2～60）が必要です",
)
PITCH = Text(
    "expected a pitch from 1.5 bar diameters to 2000 mm; is it in cm?",
    "間隔は鉄筋径の1.5倍以上2000 mm以下です。cm単位ではありませんか",
)
PITCH_IN_CM = Text(
    "a pitch of 30 mm or less is not plausible in a section this large; is it in cm?",
    "この断面で間隔30 mm以下は不自然です。cm単位ではありませんか",
)
TOO_MANY_LEGS = Text("the legs do not fit in the width", "せん断補強筋の本数が幅に納まりません")
ONE_LAYER = Text("expected bars in one layer, with no /", "段数の指定（/）はできません")
TOO_FEW_BARS = Text("expected at least 4 bars round the section", "断面の周囲に4本以上必要です")
BOTH_LAYOUTS = Text(
    "give either main_bars, or the top, bottom and side bars", "主筋（全本数）と上端・下端・側面主筋は併用できません"
)
AGAINST_NOTATION = Text("it contradicts {} by more than 3 %", "{} の表記と3%を超えて矛盾します")
CIRCLE_WIDTH = Text("a circle's width is blank or its diameter", "円形断面の幅は空欄または直径としてください")
CIRCLE_BARS = Text("a circle takes main_bars, or areas", "円形断面は主筋（全本数）または断面積で指定してください")
DEPTH = Text("expected more than half the depth, and less than all of it", "有効せいは、せいの1/2を超え、せい未満です")
DOES_NOT_FIT = Text(
    "the bars and cover do not fit in the section; are its sizes in cm?",
    "鉄筋とかぶりが断面に納まりません。寸法がcm単位ではありませんか",
)
AREA_IN_CM2 = Text("less than 0.03 % of the section; is it in cm²?", "断面の0.03%未満です。cm²単位ではありませんか")
SPAN_IN_CM = Text("too short for a section this deep; is it in cm?", "せいに比べて短すぎます。cm単位ではありませんか")
SPAN_CONFLICT = Text("the shear span exceeds the clear span", "せん断スパンが内法長さを超えています")
BEYOND_SECTION = Text("it exceeds the section's size", "断面寸法を超えています")
REPEATED_KEY = Text(
    "repeated key: {} rows share this building, story, member_id, direction and position, among them {}; "
    "give each its own id, story, direction or position",
    "キーの重複：建物・階・部材番号・方向・位置が同じ行が{}行あります（{} など）。部材番号・階・方向で区別してください",
)

ASTM = Text(
    "an ASTM specification has several grades; add the grade, as in A615 Gr.60",
    "ASTM の規格番号には複数の強度区分があります。A615 Gr.60 のように区分を書いてください",
)
REMARK = Text(
    "the remark in brackets may change the count; write the bars out in full, and give the remark a column of its own",
    "括弧内の注記で本数が変わる可能性があります。本数をすべて書き、注記は備考の列に移してください",
)
OLD_CONCRETE = Text(
    "beside old grades or plain bars this is likely kgf/cm²; state the unit in the heading, as in Fc (kgf/cm²)",
    "旧規格の鉄筋や丸鋼との組合せから kgf/cm² と思われます。見出しに Fc (kgf/cm²) のように単位を書いてください",
)
NO_ID = Text(
    "a row without an id, position or direction may be a second layer or another section of the member above; "
    "give it one, or write both layers in one cell, as in 4/2-D25",
    "部材番号・位置・方向のない行は、上の部材の2段筋か別断面か判断できません。"
    "位置などを書くか、4/2-D25 のように1つのセルにまとめてください",
)
TYPE_CONFLICT = Text(
    "the title and the mark name different types; add a member_type (種別) column",
    "表題と符号の部材種別が一致しません。種別の列を追加してください",
)

_RANGE = Text("expected {} to {}", "{}～{} の範囲が必要です")
_TOO_LOW = {"mm": Text("; is it in m or cm?", "。mまたはcm単位ではありませんか")}
_TOO_HIGH = {
    "N/mm²": Text("; is it in kgf/cm²?", "。kgf/cm²単位ではありませんか"),
    "": Text("; is it a percentage?", "。%単位ではありませんか"),
    "rad": Text("; is it a percentage?", "。%単位ではありませんか"),
}
_RAISE_FC = Text(" If not, raise the setting max_fc_mpa", "（高強度コンクリートなら設定 max_fc_mpa を上げてください）")
_NOTHING = Text("", "")


def filled(template: Text, *values: object) -> Text:
    return Text(*(words.format(*values) for words in template))


def out_of_range(column: Column, high: float, too_high: bool) -> Text:
    cause = (_TOO_HIGH if too_high else _TOO_LOW).get(column.unit, _NOTHING)
    advice = _RAISE_FC if too_high and column.name == "fc_mpa" else _NOTHING
    expected = filled(_RANGE, f"{column.low:g}", f"{high:g} {column.unit}".strip())
    return Text(*map("".join, zip(expected, cause, advice, strict=True)))


WHOLE_NUMBER = Text("expected a whole number", "整数が必要です")
TOO_THIN = Text("expected 50 mm or more; is it in cm?", "50 mm 以上が必要です。cm ではありませんか")
ENDS_TOO_DEEP = Text("the end columns are longer than the wall", "付帯柱せいの合計が壁の全長を超えています")
RECTANGLES_ONLY = Text("this shape is not for this type of member", "この種別の部材には使えない形状です")
SPAN_WITHIN_JOINT = Text("the span must exceed twice the column's depth", "スパンは柱せいの2倍より大きい必要があります")
STORY_WITHIN_JOINT = Text(
    "the story must be more than twice as high as the beam is deep", "階高は梁せいの2倍より大きい必要があります"
)
RETROFIT = Text(
    "expected steel, fibre or rc, with any size, as in `fibre 2`; slit; `slit + steel`; infill; or none",
    "鋼板、炭素繊維、RC巻立て（例：炭素繊維 2）、スリット、`スリット+鋼板`、増設壁、なし のいずれかが必要です",
)
RETROFIT_MISFIT = Text(
    "a jacket is for a column without wings, a slit for a column, and infill for a wall with two end columns",
    "巻立ては袖壁のない柱、スリットは柱、増設壁は両側柱付きの壁に指定します",
)
REPEATED_STORY = Text("another row is for the same story and direction", "同じ階・方向の行が重複しています")
WALL_TOO_THICK = Text("the walls must leave a void", "壁厚が断面寸法の半分以上です")
NOT_HOLLOW = Text("only a `hollow` pier has walls", "壁厚は中空断面にのみ指定します")
NO_JACKET_ON_BOX = Text("a `hollow` pier cannot be jacketed here", "中空断面には巻立てを指定できません")
JACKET_SIZE = Text(
    "expected up to 15 mm of fibre, 1 to 60 mm of steel, or 50 mm or more of concrete",
    "繊維は15 mm以下、鋼板は1～60 mm、RCは50 mm以上が必要です",
)
CUT_ABOVE_TOP = Text("the bars must stop below the pier's top", "段落し位置が橋脚の高さ以上です")
FLANGE = Text(
    "a flange needs a rectangular web, a width of at least the web's, and a depth below the beam's",
    "フランジには、矩形のウェブ、ウェブ以上の幅、梁せい未満の厚さが必要です",
)
