"""What the seismic diagnosis says about a member, in `notes`, and about a story, in `diagnosis_notes`."""

from rcshear_core.base.text import Text

MEMBER_NOTES: dict[str, Text] = {
    "assumed:one_curtain": Text("bars written without a count are taken as one curtain", "本数のない壁筋はシングル配筋と仮定"),
    "assumed:solid_wall": Text("the openings are not given, so the wall is taken as solid; write 0 for none", "開口が未入力のため無開口と仮定（開口がなければ 0 を入力）"),
    "assumed:wall_span": Text("the shear span is that of a wall that reaches the roof, and F is 1", "せん断スパンは最上階まで連続する壁として算定し、F = 1 とした"),
    "assumed:story_height": Text("the openings are set against the clear height, for want of the story's", "階高が未入力のため、開口周比は内法高さで算定"),
    "not_a_wall": Text("with such openings it is no wall; list its parts as columns with wings", "開口が大きく耐震壁ではない（袖壁付き柱として入力）"),
    "heavy_wall_not_checked": Text("above σ0 = 0.3·Fc walls fall short of the formula, so F is 1", "軸応力度が0.3Fcを超える壁は算定値を下回るため F = 1 とした"),
    "anchors_not_checked": Text("an infill wall counts 0.8 times, and its anchors are not checked", "増設壁のせん断強度は0.8倍とし、アンカーは未検定"),
    "gravity_not_checked": Text("a gravity shear is given, but the margin of a wall, or of a member with wings or a jacket, leaves it out", "長期せん断力の入力がありますが、耐震壁・袖壁付き柱・巻立て部材の余裕度には算入していません"),
    "bars_not_checked": Text("the row has bars in a column that this type of member does not read", "この種別では読まない列に配筋が入力されている"),
    "wings": Text("the strengths are those of a column with wings (reconstructed)", "袖壁付き柱として強度を算定（再構成）"),
    "assumed:wing_bars": Text("the wings are taken to have no bars", "袖壁は無筋と仮定"),
    "assumed:wing_span": Text("with wings and no shear span, the class takes L/2, and the strength L or a wall's span", "袖壁付き柱のせん断スパンは、分類には L/2、強度には L または壁の値を使用"),
    "jacketed": Text("the shear strength is that of the jacketed column (reconstructed); its bond is the bare one's", "せん断強度は巻立て後の値（再構成）。付着は補強前の値"),
    "assumed:jacket_size": Text("the jacket is 4.5 mm of steel, one layer of fibre, or 100 mm of concrete", "巻立ては鋼板4.5 mm、炭素繊維1層、またはRC 100 mmと仮定"),
    "slit": Text("slits free the standard height, and cut off any wings", "スリットにより内法高さは標準内法高さとし、袖壁は切り離す"),
    "assumed:standard_height": Text("in Is, F takes the story's height as H0", "Isの算定では標準内法高さに階高を使用"),
    "story_open": Text("an assumption or a gap on this row leaves its story's grade open", "この行の仮定または未検定のため、階の判定は保留"),
    "assumed:transverse_beams": Text("the joint is taken to have no transverse beams", "直交梁はないと仮定"),
    "assumed:eccentricity": Text("the beams are taken to be on the column's axis", "梁の偏心はないと仮定"),
    "assumed:no_column_shear": Text("without the span and story height, the column's shear does not relieve the joint", "スパンまたは階高が未入力のため、柱のせん断力を差し引かない"),
    "short_anchorage": Text("the anchorage is less than three quarters of the column's depth", "定着長さが柱せいの3/4未満"),
    "cure_not_sought": Text("the hoops needed are not sought for such a member", "この部材では必要せん断補強筋を算定しない"),
}  # fmt: skip

STORY_NOTES: dict[str, Text] = {
    "no_stories_table": Text("there is no stories table", "階情報の表がない"),
    "story_not_listed": Text("a story of this building has columns or walls, but no row in the stories table", "柱または壁のある階が階情報の表にない"),
    "levels_unknown": Text("the building's levels do not run from 1 up, one a story, in this direction", "この方向の階番号が 1 からの連番になっていない"),
    "weight_unknown": Text("a weight at or above this story is missing, or its row has a bad cell", "この階以上の重量が未入力、またはその行に不正な値がある"),
    "member_unplaced": Text("a column or wall that may belong here has no story or direction", "階または方向が未入力の柱・壁がある"),
    "member_without_strength": Text("a column or wall is rejected, or has no strength", "入力エラーまたは強度を算定できない柱・壁がある"),
    "member_open": Text("a member is rejected or open; see its notes", "入力エラーまたは保留の部材がある（部材の注記を参照）"),
    "file_not_read": Text("a file that could not be read may hold more of its members", "読めなかったファイルに部材が含まれる可能性がある"),
    "direction_missing": Text("a level lacks columns or walls in one of two directions", "2方向のいずれかの柱・壁がない階がある"),
    "sd_open": Text("SD is not given, nor both ratios; a missing factor is 1", "形状指標が未入力（不足する係数は 1 とした）"),
    "t_open": Text("T is not given, and is 1", "経年指標が未入力（1 とした）"),
    "concrete_below_9": Text("concrete below 9 N/mm² is beyond the method", "コンクリート強度 9 N/mm² 未満は適用範囲外"),
    "concrete_below_13_5": Text("the standard is meant for Fc of 13.5 N/mm² or more", "基準の適用範囲は Fc 13.5 N/mm² 以上"),
    "over_six_levels": Text("the standard is meant for up to six stories", "基準の適用範囲は6階建て以下"),
    "sd_from_ratios": Text("SD is 1/(Fe·Fs), which leaves out the shape in plan", "形状指標は 1/(Fe·Fs) とし、平面形状は考慮していない"),
    "weight_from_area": Text("a weight is 12 kN/m² of floor", "重量は床面積あたり 12 kN/m² とした"),
}  # fmt: skip
