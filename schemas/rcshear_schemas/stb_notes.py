"""What the ST-Bridge importer says about a row, in its column `import_notes`."""

from rcshear_core.base.text import Text

_BLOCKING = {
    "stb_section_missing": Text(
        "The member's section is not in the file, or its id is used twice.",
        "部材が参照する断面がファイルにないか、断面IDが重複しています。",
    ),
    "stb_node_missing": Text(
        "An end node is not in the file, has no readable position, or its id is used twice.",
        "部材端の節点がファイルにないか、座標を読み取れないか、節点IDが重複しています。",
    ),
    "stb_unreadable": Text(
        "A value of the member or its section could not be understood.",
        "部材または断面に解釈できない値があります。",
    ),
    "stb_length_unknown": Text(
        "The nodes and the adjoining members leave no clear length.",
        "節点と接続部材から内法長さを求められません。",
    ),
    "stb_support_unknown": Text(
        "A support was not found or could not be measured, so the clear length may be too long.",
        "支持部材が見つからないか寸法が不明なため、内法長さを過大に評価している可能性があります。",
    ),
    "stb_bent": Text(
        "The member passes through a node off the line between its ends; it is measured as straight.",
        "両端を結ぶ直線上にない中間節点があります。長さは直線材として求めています。",
    ),
    "stb_wall": Text(
        "A wall adjoins in the plane of loading. It may shorten the member or raise its flexural strength, "
        "and is not counted.",
        "加力方向の構面内に壁が接しています。壁による可撓長さの減少や曲げ耐力の上昇は考慮していません。",
    ),
    "stb_beam_rotated": Text(
        "The beam is rotated about its axis; the row describes it upright.",
        "梁が材軸まわりに回転しています。回転のない断面として扱っています。",
    ),
    "stb_bars_unsupported": Text(
        "Some bars are left out or simplified: diagonal, additional or individually placed bars, a second kind "
        "of bar in a 2.1 column, or a fifth layer.",
        "X形配筋、追加鉄筋、位置を個別に指定した配筋、2.1の柱の副主筋、5段目以降の主筋などを反映できていません。",
    ),
    "stb_bar_count": Text(
        "The bar counts contradict the stated total, or leave a corner or an outer layer empty.",
        "主筋本数が総本数と一致しないか、隅角部または外側の段に主筋がありません。",
    ),
    "stb_export_warning": Text(
        "The exporter logged a warning or an error about this member, its section or its nodes.",
        "出力元のプログラムが、この部材・断面・節点について警告またはエラーを記録しています。",
    ),
    "stb_wall_askew": Text(
        "The wall lies more than 15° off both axes; the row counts it whole along the nearer.",
        "壁がX・Y軸から15°以上傾いています。近い方向に全強度を算入しています。",
    ),
    "stb_ends_differ": Text(
        "The wall's two end columns have different bars; the row has the lesser, which overstates the shear margin.",
        "両側の付帯柱の主筋が異なるため少ない方としています。せん断余裕度を過大に評価します。",
    ),
    "stb_lightweight": Text(
        "The concrete is lightweight, which is weaker in shear and bond than the formulas take it to be.",
        "軽量コンクリートです。せん断・付着強度は本計算式の値より低くなります。",
    ),
    "stb_corner_bars": Text(
        "Bars are gathered at the corners, which affects flexure and bond; the row spaces them evenly.",
        "寄せ筋を等間隔の配筋として扱っています。曲げ耐力と付着への影響は考慮していません。",
    ),
}

_ASSUMED = {
    "stb_not_entered": Text(
        "A size, a strength or some reinforcement is blank or zero in the file, and is left unknown.",
        "寸法、材料強度または配筋が空欄か0のため、未入力として扱っています。",
    ),
    "stb_id_repeated": Text(
        "The element's id is blank or already used; the member id carries a serial number.",
        "部材IDが空欄または重複しているため、連番を付けています。",
    ),
    "stb_story_by_height": Text(
        "No story lists the node; the story is chosen by height.",
        "節点がどの階にも属していないため、高さから階を判定しています。",
    ),
    "stb_fc_from_story": Text("Fc is the story's.", "Fcは階の指定値を用いています。"),
    "stb_fc_from_file": Text("Fc is the building's default.", "Fcは建物全体の指定値を用いています。"),
    "stb_grade_from_file": Text(
        "A grade comes from the file's table by bar name.",
        "鉄筋の材種は径別鉄筋強度の指定によっています。",
    ),
    "stb_grades_differ": Text(
        "Grades are mixed: the row has the highest of the main bars and the lowest of the hoops. "
        "This overstates the strength against a moment demand.",
        "材種が混在するため、主筋は最も高い強度、せん断補強筋は最も低い強度としています。"
        "設計用曲げモーメントに対しては耐力を過大に評価します。",
    ),
    "stb_cover_to_hoop": Text(
        "The file's cover is taken as the clear cover to the hoop.",
        "かぶり厚さはせん断補強筋の外面までの値とみなしています。",
    ),
    "stb_cover_from_centre": Text(
        "A cover is worked back from the distance to the bars' centre, taken as the outer layer's.",
        "主筋重心位置を1段筋の位置とみなし、かぶり厚さを逆算しています。",
    ),
    "stb_cover_from_file": Text(
        "The cover is the file's default.",
        "かぶり厚さはファイル全体の既定値を用いています。",
    ),
    "stb_covers_differ": Text(
        "A face has several covers; the row has the largest.",
        "同じ面のかぶり厚さが一様でないため、最大値を用いています。",
    ),
    "stb_x_bars_tension_in_x": Text(
        "The X and Y bars differ. The X bars are taken as the tension bars for loading along the section's X.",
        "X方向とY方向で主筋が異なります。X方向主筋を断面のX方向加力時の引張鉄筋とみなしています。",
    ),
    "stb_x_bars_tension_in_y": Text(
        "The X and Y bars differ. The X bars are taken as the tension bars for loading along the section's Y.",
        "X方向とY方向で主筋が異なります。X方向主筋を断面のY方向加力時の引張鉄筋とみなしています。",
    ),
    "stb_hoop_legs": Text(
        "The X and Y hoop legs differ. The X legs are taken to resist shear along the section's X.",
        "X方向とY方向で帯筋本数が異なります。X方向帯筋が断面のX方向のせん断力に有効とみなしています。",
    ),
    "stb_circle_hoops": Text(
        "A circular hoop counts as two legs; cross ties are not counted.",
        "円形の帯筋は2本として扱い、中子筋は算入していません。",
    ),
    "stb_core_bars": Text(
        "Core bars are counted with the side bars, or with a circle's main bars.",
        "芯鉄筋は中段筋（円形断面では主筋）に含めています。",
    ),
    "stb_web_bars": Text("Web bars are taken as not structural.", "腹筋は耐力に算入していません。"),
    "stb_end_bars": Text(
        "The main bars are those of the ends, where hinges form; the centre's differ.",
        "主筋はヒンジが生じる端部の配筋を用いています。中央部の配筋は異なります。",
    ),
    "stb_bars_differ": Text(
        "The ends' main bars differ: each face has the larger amount. "
        "This overstates the weaker end's strength against a moment demand.",
        "両端で主筋が異なるため、各面とも多い方の配筋を用いています。"
        "配筋の少ない端部では、設計用曲げモーメントに対する耐力を過大に評価します。",
    ),
    "stb_hoops_differ": Text(
        "The hoops vary along the member; the row has the fewest.",
        "せん断補強筋が材軸方向に変化するため、最も少ない配筋を用いています。",
    ),
    "stb_size_differs": Text(
        "The section varies along the beam; the row has the least width and depth.",
        "断面寸法が材軸方向に変化するため、最小の幅とせいを用いています。",
    ),
    "stb_haunch": Text(
        "An end is deeper than the row's section. The shear span is shortened to keep that end's shear at "
        "flexural strength.",
        "端部のせいが検討断面より大きいため、端部の曲げ耐力時せん断力に見合うようにせん断スパンを短くしています。",
    ),
    "stb_added_concrete": Text("Added concrete is not counted.", "増打ち（ふかし）は考慮していません。"),
    "stb_rotated": Text(
        "The column is rotated: X is the axis of its section that lies nearer the building's X.",
        "柱が回転しています。建物のX軸に近い方の断面主軸をX方向としています。",
    ),
    "stb_pinned": Text(
        "An end is not fixed in the model; it is taken to reach its flexural strength all the same.",
        "モデル上は剛接合でない端部も、曲げ耐力に達するものとして扱っています。",
    ),
    "stb_secondary_beam": Text(
        "A secondary beam is checked as a girder is, with hinges at both ends.",
        "小梁も大梁と同様に、両端の曲げ降伏を仮定して検討しています。",
    ),
    "stb_cantilever": Text(
        "The section is marked as a cantilever's.",
        "断面の指定により片持ち梁として扱っています。",
    ),
    "stb_joined": Text(
        "The element is part of a longer member; the clear length is that of the whole.",
        "中間節点で分割された部材の一部です。内法長さは部材全体の値です。",
    ),
    "stb_intermediate_support": Text(
        "Another member holds this one between its ends; the clear length is the shortest part.",
        "材の中間に他の部材が取り付くため、最も短い区間を内法長さとしています。",
    ),
    "stb_end_unframed": Text(
        "No beam frames into an end in this direction. The column is taken as fixed there, at the face of the "
        "other direction's beams or at the node.",
        "この方向の梁が取り付かない端部があります。直交梁のフェイスまたは節点の位置で固定とみなしています。",
    ),
    "stb_steel_support": Text(
        "The span is measured to a steel member's face; a pedestal that the file omits would shorten it.",
        "鉄骨部材のフェイスまでを内法長さとしています。ファイルにない柱型は考慮していません。",
    ),
    "stb_wall_end": Text(
        "In this direction the column is the end of a wall, which has its own row. Is counts the wall alone.",
        "この方向では耐震壁の付帯柱です。Isには耐震壁の行のみ算入します。",
    ),
    "stb_wall_shares_column": Text(
        "An end column is counted with the wall on its other side, so this wall ends at its face.",
        "付帯柱の一方は隣の耐震壁に算入し、この壁はその柱面までとしています。",
    ),
    "stb_partial_wall": Text(
        "Spandrel or hanging walls shorten the column; the clear length is the lesser of its two sides'.",
        "腰壁・垂れ壁を考慮し、左右のうち短い方を内法高さとしています。",
    ),
    "stb_wall_slit": Text(
        "An adjoining wall has slits at both sides and is taken to have no effect.",
        "接する壁は両側に構造スリットがあるため、影響しないものとしています。",
    ),
    "stb_parapet": Text(
        "A parapet stands on the beam and is not counted.",
        "梁上のパラペットは考慮していません。",
    ),
}

STB_NOTES: dict[str, Text] = _BLOCKING | _ASSUMED

# Something that matters could not be read or represented: a row with one of these is never `ok`.
STB_BLOCKING: frozenset[str] = frozenset(_BLOCKING)

# The row has more main steel than some section of the member: safe for shear before flexure, but a row with one of
# these is never `ok` against a moment demand.
STB_BLOCKING_FOR_MOMENT: frozenset[str] = frozenset({"stb_bars_differ", "stb_end_bars", "stb_grades_differ"})
