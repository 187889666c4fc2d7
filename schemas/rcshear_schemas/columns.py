"""The schedule's columns. Validation, headings, the template and the reference page derive from these declarations."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from rcshear_core.base.text import Text

KEY = ("building", "story", "member_id", "direction", "position")
FORCES = ("axial_kn", "shear_kn", "moment_knm", "gravity_shear_kn", "mechanism_shear_kn")

SECONDARY = ("小梁", "基礎小梁", "secondarybeam")  # spellings of `beam` that say more
CANTILEVERS = ("片持梁", "片持ち梁", "片持大梁", "片持ち大梁", "片持小梁", "片持ち小梁", "cantileverbeam")

# Each position with its other spellings. The whole length is no position.
POSITIONS = {
    "start": ("left", "left end", "i end", "左端", "始端", "i端", "元端", "基端", "外端"),
    "middle": ("mid", "midspan", "centre", "center", "中央", "中央部"),
    "end": ("right", "right end", "j end", "ends", "both ends", "右端", "終端", "j端", "先端", "内端", "端部", "両端"),
    "": ("all", "whole", "full length", "全断面", "全断", "全長"),
}
# The positions at which hinges form. A column's keep their own names.
HINGES = ("start", "柱脚", "bottom"), ("end", "柱頭", "top")

Kind = Literal["text", "choice", "number", "bars", "hoops", "grade"]


class Column(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str
    kind: Kind
    label: Text
    meaning: str
    blank: str = "unknown"
    aliases: tuple[str, ...] = ()  # beside the name, the name without its unit, and both labels
    unit: str = ""
    low: float = -1e12
    high: float = 1e12
    choices: dict[str, tuple[str, ...]] = {}  # each value, with its other spellings
    types: tuple[str, ...] = ()  # the only member types that read it; on other rows it passes through
    for_stories: bool = False  # read only with a stories table

    def __hash__(self) -> int:
        return hash(self.name)

    def chosen(self, text: str) -> str | None:
        """The choice that a cell spells."""
        word = "".join(text.lower().split())
        return next((value for value, others in self.choices.items() if word in (value, *others)), None)


def position_of(text: str) -> str:
    """A position under our name for it; any other text as it is."""
    word = " ".join(text.lower().split())
    return next((name for name, others in POSITIONS.items() if word in (name, *others)), text)


def _column(name: str, kind: Kind, labels: str, meaning: str, blank: str = "unknown", **more: object) -> Column:
    """`labels` is the English heading, the Japanese one, then any others, parted by `|`."""
    en, ja, *aliases = labels.split("|")
    given = {"name": name, "kind": kind, "label": Text(en, ja), "meaning": meaning, "blank": blank, "aliases": aliases}
    return Column.model_validate(given | more)


def _number(name: str, labels: str, meaning: str, bounds: tuple[str, float, float], blank: str = "unknown") -> Column:
    return _column(name, "number", labels, meaning, blank, unit=bounds[0], low=bounds[1], high=bounds[2])


def _only(types: str, *columns: Column, for_stories: bool = False) -> tuple[Column, ...]:
    return tuple(
        column.model_copy(update={"types": tuple(types.split()), "for_stories": for_stories}) for column in columns
    )


_SIZE = ("mm", 50, 30_000)
_SPAN = ("mm", 50, 200_000)
_AREA = ("mm²", 0, 1e8)
_STEEL = ("N/mm²", 150, 2100)
_FORCE = ("kN", -1e8, 1e8)
_STRENGTH = ("kN", 0.001, 1e8)
_COV = ("", 0, 0.5)

_ALL = (
    _column("building", "text", "Building|建物|建物名|棟", "Groups members", "the file's path below its input folder"),
    _column("story", "text", "Story|階|層|storey|floor", "Groups members", "none"),
    _column("member_id", "text", "Member ID|部材番号|部材ID|id|member", "`007` stays `007`", "row rejected"),
    _column("direction", "text", "Direction|方向|加力方向", "The loading direction", "none"),
    _column("position", "text", "Position|位置|断面位置|部位", "A beam's `start`, `middle` or `end`. Other text only tells rows apart", "the whole member"),
    _column("mark", "text", "Mark|符号|部材符号|符号名", "The section's name. With no id column, story and mark make the id", "none"),
    _column(
        "member_type",
        "choice",
        "Member type|種別|部材種別|type",
        "What the member is",
        "row rejected",
        choices={
            "beam": ("girder", "梁", "はり", "大梁", "基礎梁", "地中梁", *SECONDARY, *CANTILEVERS),
            "column": ("柱", "間柱"),
            "pier": ("橋脚",),
            "wall": ("耐震壁", "壁", "耐力壁", "shearwall"),
            "joint": ("接合部", "柱梁接合部", "仕口"),
        },
    ),
    _column(
        "loading",
        "choice",
        "Loading|荷重条件",
        "Double curvature; a cantilever; simply supported under a point or a uniform load",
        "`seismic`; a pier `cantilever`",
        choices={
            "seismic": ("地震", "地震時", "逆対称"),
            "cantilever": ("片持ち", "片持"),
            "point": ("集中", "集中荷重"),
            "uniform": ("等分布", "等分布荷重"),
        },
    ),
    _column(
        "shape",
        "choice",
        "Shape|断面形状|形状",
        "For a circle, `h_mm` is the diameter. `oval` and `hollow` are for piers",
        "`rectangle`",
        choices={"rectangle": ("rectangular", "矩形", "長方形"), "circle": ("circular", "円", "円形"), "oval": ("小判形", "小判", "小判型"), "hollow": ("box", "中空", "中空矩形")},
    ),
    _number("b_mm", "Width|幅|幅b|梁幅|柱幅|壁厚", "Width; a wall's thickness", ("mm", 20, 30_000)),
    _number("h_mm", "Depth|せい|せいD|梁せい|柱せい|成|壁全長", "Depth along the load, with a wall's end columns. The heading `D` means this", _SIZE),
    _number("d_mm", "Effective depth|有効せい|有効高さ", "For both faces; wins over the cover", ("mm", 25, 30_000), "from cover and bars"),
    _number("cover_mm", "Cover|かぶり|かぶり厚|かぶり厚さ", "Clear cover to the hoop", ("mm", 2, 300), "40, noted"),
    _number("top_cover_mm", "Top cover|上端かぶり|かぶり上", "Of the top face, where it differs", ("mm", 2, 300), "`cover_mm`"),
    _number("bottom_cover_mm", "Bottom cover|下端かぶり|かぶり下", "Of the bottom face, where it differs", ("mm", 2, 300), "`cover_mm`"),
    _number("clear_span_mm", "Clear span|内法長さ|内法高さ|内法スパン|clear length|clear height", "L", _SPAN, "2a; a cantilever a"),
    _number("shear_span_mm", "Shear span|せん断スパン", "a = M/Q", _SPAN, "L/2; a cantilever L"),
    _number("standard_height_mm", "Standard height|標準内法高さ", "H0 of the seismic diagnosis", _SPAN, "L"),
    _number("bearing_mm", "Bearing length|載荷板幅|支圧板幅", "Loading plate length", ("mm", 0, 30_000)),
    _number("fc_mpa", "Fc|コンクリート強度|concrete strength|f'c|fck", "Concrete strength", ("N/mm²", 5, 125)),
    _column("top_bars", "bars", "Top bars|上端筋|上端主筋|上筋", "One face across the load"),
    _column("bottom_bars", "bars", "Bottom bars|下端筋|下端主筋|下筋", "The other face"),
    _column("side_bars", "bars", "Side bars|側面主筋|中段筋", "Between the faces, both sides together", "a beam none; else unknown"),
    _column("main_bars", "bars", "Main bars|主筋", "Instead of those three: all bars, evenly round the section"),
    _column("hoops", "hoops", "Hoops|せん断補強筋|帯筋|あばら筋|フープ|スターラップ|壁横筋|横筋|stirrups|ties|links", "Legs along the load, bar, pitch"),
    _number("as_top_mm2", "Top steel|上端筋断面積", "Where the bars are not known", _AREA),
    _number("as_bottom_mm2", "Bottom steel|下端筋断面積", "Where the bars are not known", _AREA),
    _number("as_side_mm2", "Side steel|側面主筋断面積", "Where the bars are not known", _AREA, "as `side_bars`"),
    _number("hoop_ratio", "Hoop ratio|せん断補強筋比|帯筋比|あばら筋比|pw", "A fraction; 0 is none", ("", 0, 0.05)),
    _number("hoop_spacing_mm", "Hoop spacing|せん断補強筋間隔|帯筋間隔", "With `hoop_ratio`", ("mm", 3, 2000)),
    _column("main_grade", "grade", "Main grade|主筋材料|主筋材質|主筋材種|主筋種別|main bars grade", "Specified strength; counts 1.1 times in flexure"),
    _column(
        "hoop_grade",
        "grade",
        "Hoop grade|せん断補強筋材質|せん断補強筋材料|帯筋材料|帯筋材質|あばら筋材料|あばら筋材質|帯筋材種|あばら筋材種|横筋材質|stirrup grade|"
        "hoops grade|stirrups grade|ties grade",
        "Specified strength",
    ),
    _number("fy_mpa", "Main yield strength|主筋降伏強度", "Measured; wins over the grade", _STEEL),
    _number("fwy_mpa", "Hoop yield strength|せん断補強筋降伏強度", "Measured; wins over the grade", _STEEL),
    _number("fc_cov", "Fc COV|コンクリート強度変動係数", "Scatter of the concrete, as from cores", _COV, "the setting, else 0"),
    _number("fy_cov", "Steel COV|主筋強度変動係数", "Scatter of the main bars' strength", _COV, "the setting, else 0"),
    _column("load_case", "text", "Load case|荷重ケース|ケース|case", "Names the forces", "none"),
    _number("axial_kn", "Axial force|軸力|設計用軸力|axial load", "Compression positive. Also `N`", _FORCE, "a beam 0; else unknown"),
    _number("shear_kn", "Shear force|せん断力|剪断力|設計用せん断力|設計せん断力|短期せん断力", "Demand, of either sign. Also `Q`", _FORCE, "not checked"),
    _number("moment_knm", "Moment|曲げモーメント|設計用曲げモーメント|bending moment", "Demand; positive pulls the bottom. Also `M`", ("kN·m", -1e10, 1e10), "not checked"),
    _number(
        "gravity_shear_kn",
        "Gravity shear|長期せん断力|QL",
        "Long-term shear, of either sign, added to the shear at flexural strength",
        _FORCE,
        "a `seismic` beam cannot be `ok`; else 0",
    ),
    _number("mechanism_shear_kn", "Mechanism shear|メカニズム時せん断力", "The most that the frame can deliver", _STRENGTH, "the member's own hinges"),
    _number("rp", "Hinge rotation|ヒンジ回転角|保証回転角", "Rp", ("rad", 0, 0.05), "a beam 0.02, else 0.01, noted; simply supported 0"),
    _number("be_mm", "Truss width|トラス有効幅", "be", ("mm", 10, 30_000), "hoop centre lines"),
    _number("je_mm", "Truss depth|トラス有効せい", "je", ("mm", 10, 30_000), "hoop centre lines"),
    _number("given_flexure_kn", "Given flexural shear|曲げ終局時せん断力入力値", "From another program; replaces ours", _STRENGTH, "ours"),
    _number("given_shear_kn", "Given shear strength|せん断終局強度入力値", "From another program; replaces ours", _STRENGTH, "ours"),
    *_only(
        "wall",
        _number("ends", "End columns|付帯柱数|側柱数", "How many ends have a column", ("", 0, 2)),
        _number("end_b_mm", "End column width|付帯柱幅|側柱幅", "Across the wall", _SIZE),
        _number("end_h_mm", "End column depth|付帯柱せい|側柱せい", "Along the wall", ("mm", 10, 30_000)),
        _column("end_bars", "bars", "End bars|付帯柱主筋|側柱主筋|端部主筋", "All main bars of one end"),
        _number("as_end_mm2", "End steel|付帯柱主筋断面積", "Where the bars are not known", _AREA),
        _number("opening_width_mm", "Opening width|開口幅|開口長さ", "Of all openings together; 0 is none", ("mm", 0, 30_000), "solid, but never `ok`"),
        _number("opening_height_mm", "Opening height|開口高さ", "Of the tallest", ("mm", 0, 30_000), "solid, but never `ok`"),
    ),
    *_only(
        "wall column",
        _column("web_bars", "hoops", "Web bars|壁筋|壁縦筋|縦筋|袖壁筋", "A wall's vertical bars; a wing's horizontal ones. `D10@200` is one curtain", "unknown; a wing none, noted"),
        _number("web_ratio", "Web ratio|壁筋比|壁縦筋比", "The same as a fraction", ("", 0, 0.1)),
        _column("web_grade", "grade", "Web grade|壁筋材質|壁筋材料|縦筋材質", "Specified strength"),
        _number("fy_web_mpa", "Web yield strength|壁筋降伏強度", "Measured; wins over the grade", _STEEL),
        _column("retrofit", "text", "Retrofit|補強工法|補強", "`steel`, `fibre 2`, `rc`, `slit`, `slit + steel`, `infill`", "none"),
    ),
    *_only(
        "column",
        _number("wing_length_mm", "Wing length|袖壁長さ|袖壁長さ1", "From the column's face", ("mm", 0, 30_000), "no wing"),
        _number("wing_length2_mm", "Other wing length|袖壁長さ2", "On the other side", ("mm", 0, 30_000), "no wing"),
        _number("wing_thickness_mm", "Wing thickness|袖壁厚|袖壁厚さ", "Of both wings", ("mm", 0, 3000)),
    ),
    *_only("wall joint", _number("story_height_mm", "Story height|階高", "From floor to floor", _SPAN, "a wall L; a joint no column shear, noted")),
    *_only(
        "joint",
        _column(
            "joint_shape", "choice", "Joint shape|接合部形状", "`tee` and `knee` are at a roof",
            choices={"interior": ("十字形", "十字", "十字型"), "exterior": ("ト形", "ト字形", "ト型"), "tee": ("T形", "t形", "t字形", "t型"), "knee": ("L形", "l形", "l字形", "l型")},
        ),
        _number("beam_b_mm", "Joint beam width|接合梁幅", "The bars of a joint's row are its beams'", _SIZE),
        _number("beam_d_mm", "Joint beam effective depth|接合梁有効せい", "For the column's shear", _SIZE),
        _number("beam_span_mm", "Joint beam span|接合梁スパン", "Centre to centre", _SPAN, "no column shear, noted"),
        _number("transverse_beams", "Transverse beams|直交梁数", "How many sides have one", ("", 0, 2), "0, noted"),
        _number("anchorage_mm", "Anchorage length|投影定着長さ|定着長さ", "Projected, where a beam ends in the joint", _SIZE),
        _number("eccentricity_mm", "Beam eccentricity|梁偏心距離|偏心距離", "Between the axes of beam and column", ("mm", -15_000, 15_000), "0, noted"),
    ),
    *_only(
        "wall column",
        _number("count", "Count|部材数|同種部材数", "How many such members the story has", ("", 1, 100_000), "1"),
        _column(
            "second_class", "choice", "Second-class prime element|第2種構造要素", "Whether it drops its load once it has failed", "by its axial force",
            choices={"yes": ("該当", "はい", "true"), "no": ("非該当", "いいえ", "false")},
        ),
        for_stories=True,
    ),
    *_only(
        "beam",
        _number("flange_b_mm", "Flange width|フランジ幅|有効幅", "A tee's effective width, at the top; `b_mm` is the web", _SIZE, "a rectangle"),
        _number("flange_h_mm", "Flange depth|フランジ厚", "Its depth", ("mm", 20, 5000), "a rectangle"),
    ),
    *_only(
        "pier",
        _number("wall_thickness_mm", "Box wall thickness|中空壁厚|中空部壁厚", "Of a `hollow` pier", _SIZE),
        _number("hoop_free_length_mm", "Hoop free length|横拘束筋の有効長|有効長", "The longest run of hoop between ties", _SIZE, "the whole width, noted"),
        _number("superstructure_weight_kn", "Superstructure weight|上部構造重量|上部工重量|分担重量", "WU, whose inertia this pier takes in this direction", ("kN", 0, 1e7)),
        _number("pier_weight_kn", "Pier weight|橋脚重量|躯体重量", "WP, with the cap and without the footing", ("kN", 0, 1e7)),
        _column("ground_type", "choice", "Ground type|地盤種別", "Of the road bridge code", choices={name: (f"{name}種", name.lower(), f"{name.lower()}種", f"{name.lower()}種地盤", str(k), f"{k}種", roman, f"{roman}種", f"{roman}種地盤") for k, (name, roman) in enumerate(zip(("I", "II", "III"), "ⅰⅱⅲ", strict=True), 1)}),
        _number("period_s", "Natural period|固有周期", "T", ("s", 0.01, 10), "from the pier's stiffness, noted"),
        _number("zone_factor", "Zone factor|地域別補正係数|地域係数", "cz", ("", 0.7, 1.2)),
        _column("bridge_class", "choice", "Bridge class|橋の重要度|重要度区分", "B is the more important", choices={"A": ("A種", "a", "a種", "a種の橋"), "B": ("B種", "b", "b種", "b種の橋")}),
        _number("cutoff_height_mm", "Cut-off height|段落し高さ|段落し位置", "Above the base, where some bars end", ("mm", 0, 200_000)),
        _number("cutoff_bar_fraction", "Cut-off fraction|段落し鉄筋比率|段落し率", "Their share of every layer; 0 is none", ("", 0, 0.99), "0, but never `ok`"),
        _column("jacket_type", "choice", "Jacket type|巻立て工法", "Over the full height", "none", choices={"steel": ("鋼板", "鋼板巻立て"), "fibre": ("繊維", "fiber", "炭素繊維", "炭素繊維巻立て"), "rc": ("RC巻立て", "rc巻立て"), "none": ("なし", "無し")}),
        _number("jacket_thickness_mm", "Jacket thickness|巻立て厚", "Of fibre, all plies", ("mm", 0.05, 2000)),
        _number("jacket_fy_mpa", "Jacket strength|巻立て材強度", "Of the plate or bars; of fibre, its tensile strength", ("N/mm²", 150, 10_000)),
        _column("jacket_hoops", "hoops", "Jacket hoops|巻立て帯筋", "Of an `rc` jacket"),
        _column("jacket_bars", "bars", "Jacket bars|巻立て主筋", "Those anchored in the footing", "none, noted"),
    ),
    _column("import_notes", "text", "Import notes|読込注記", "Codes that reading left; they join `notes`", "none"),
)  # fmt: skip

COLUMNS: dict[str, Column] = {column.name: column for column in _ALL}

_STORIES = (
    *(COLUMNS[name] for name in ("building", "story", "direction")),
    _number("level", "Level|階番号|階数|レベル", "1 at the ground. A penthouse is roof weight, not a level", ("", 1, 200), "no Is"),
    _number("weight_kn", "Weight|重量|層重量", "Of the floor on top of the story", ("kN", 1, 1e8), "12 kN/m² of the area"),
    _number("floor_area_m2", "Floor area|床面積|floor area", "Of that floor", ("m²", 0.1, 1e7), "no Is, without a weight"),
    _number("height_mm", "Height|階高|story height", "From floor to floor", ("mm", 500, 50_000)),
    _number("sd", "Shape index|形状指標|SD値", "SD", ("", 0.3, 1.2), "from the two ratios"),
    _number("eccentricity_ratio", "Eccentricity ratio|偏心率|Re", "Re of notice 1792", ("", 0, 5), "Fe = 1; open"),
    _number("stiffness_ratio", "Stiffness ratio|剛性率|Rs", "Rs of notice 1792", ("", 0.01, 20), "Fs = 1; open"),
    _number("t", "Time index|経年指標|T値", "T", ("", 0.5, 1), "1; open"),
)  # fmt: skip

STORY_COLUMNS: dict[str, Column] = {column.name: column for column in _STORIES}

# One cell that holds width and depth, and perhaps the concrete: `450×800 (Fc24)`.
SIZE = _number("size", "Size|断面|b×D|bxD|b×h|bxh|断面寸法|section", "Width × depth", _SIZE)

# A column's sizes in plan, from which each direction takes its own width and depth.
PLAN = _number("plan", "Dx×Dy|Dx×Dy|DxxDy|Dx*Dy", "Along X × along Y", _SIZE)
DX, DY = (_number(f"d{axis}", f"D{axis}|D{axis}", f"Along {axis.upper()}", _SIZE) for axis in "xy")

# Every column that a heading may name.
HEADED: dict[str, Column] = COLUMNS | {column.name: column for column in (SIZE, PLAN, DX, DY)}

# Headings whose letter case is their meaning.
CASED = {"D": "h_mm", "d": "d_mm", "N": "axial_kn", "Q": "shear_kn", "M": "moment_knm"}

# Headings so common that they pass through where another heading names the column.
WEAK = frozenset({"id", "member", "type", "case", "section", "部位"})
