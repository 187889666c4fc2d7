"""Invented ST-Bridge models. Each is one portal frame along X, 6000 wide and 4000 high, on a ground beam.

    3 ---- girder 1 ---- 4      columns  600 (X) by 900 (Y); 4 X bars, 6 Y bars; 3 X legs, 5 Y legs
    |                    |      girder   400 by 700; top 4/2-D25, bottom 3-D25
    1 ---- girder 2 ---- 2      (both girders have the one section)

The three versions describe the same frame.
"""

from xml.sax.saxutils import quoteattr

from rcshear.readers.stb import read_stb
from rcshear_schemas.stb_notes import STB_BLOCKING

NODES = {1: (0, 0, 0), 2: (6000, 0, 0), 3: (0, 0, 4000), 4: (6000, 0, 4000)}


def tag(element: str, *children: str, **attributes: object) -> str:
    """An element on its own line. An attribute that is None is left out."""
    text = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items() if value is not None)
    return f"<{element}{text}>{''.join(children)}</{element}>\n"


def column(id: object, bottom: int, top: int, element: str = "StbColumn", **more: object) -> str:
    given = {"id_section": 1, "kind_structure": "RC"} | more
    return tag(element, id=id, id_node_bottom=bottom, id_node_top=top, **given)


def girder(id: object, start: int, end: int, *children: str, element: str = "StbGirder", **more: object) -> str:
    given = {"id_section": 1, "kind_structure": "RC"} | more
    return tag(element, *children, id=id, id_node_start=start, id_node_end=end, **given)


def wall(corners: str, **more: object) -> str:
    return tag("StbWall", tag("StbNodeIdOrder", corners), id=1, kind_structure="RC", **more)


def column_bars(element: str = "StbSecBarColumn_RC_RectSame", **more: object) -> str:
    given = {
        "D_main": "D25",
        "strength_main": "SD345",
        "N_main_X_1st": 4,
        "N_main_Y_1st": 6,
        "D_band": "D13",
        "strength_band": "SD295",
        "N_band_direction_X": 3,
        "N_band_direction_Y": 5,
        "pitch_band": 100,
    }
    return tag(element, **given | more)


def beam_bars(pos: str | None = None, **more: object) -> str:
    given = {
        "D_main": "D25",
        "strength_main": "SD345",
        "N_main_top_1st": 4,
        "N_main_top_2nd": 2,
        "N_main_bottom_1st": 3,
        "D_stirrup": "D10",
        "strength_stirrup": "SD295",
        "N_stirrup": 2,
        "pitch_stirrup": 200,
    }
    return tag("StbSecBarBeam_RC_ThreeTypes" if pos else "StbSecBarBeam_RC_Same", pos=pos, **given | more)


def column_section(bars: str = "", figure: str = "", fc: str | None = "Fc27", **arrangement: object) -> str:
    return tag(
        "StbSecColumn_RC",
        tag("StbSecFigureColumn_RC", figure or tag("StbSecColumn_RC_Rect", width_X=600, width_Y=900)),
        tag("StbSecBarArrangementColumn_RC", bars or column_bars(), **arrangement),
        id=1,
        name="C1",
        strength_concrete=fc,
    )


def beam_section(
    bars: str = "", figure: str = "", id: int = 1, fc: str | None = "Fc24", canti: bool = False, **arrangement: object
) -> str:
    return tag(
        "StbSecBeam_RC",
        tag("StbSecFigureBeam_RC", figure or tag("StbSecBeam_RC_Straight", width=400, depth=700)),
        tag("StbSecBarArrangementBeam_RC", bars or beam_bars(), **arrangement),
        id=id,
        name=f"G{id}",
        strength_concrete=fc,
        isCanti=str(canti).lower(),
    )


COLUMNS = column(1, 1, 3) + column(2, 2, 4)
GIRDERS = girder(1, 3, 4) + girder(2, 1, 2)


def model_20(
    *,
    nodes: dict[int, tuple[float, float, float]] | None = None,
    columns: str = COLUMNS,
    girders: str = GIRDERS,
    others: str = "",
    column_sections: str = "",
    beam_sections: str = "",
    common: str = "",
    story_fc: tuple[str | None, str | None] = (None, None),
    version: str = "2.0.2",
) -> bytes:
    """`nodes` are added to the four of the frame; the other parts replace the frame's own."""
    points = [tag("StbNode", id=id, X=x, Y=y, Z=z) for id, (x, y, z) in (NODES | (nodes or {})).items()]
    stories = [
        tag(
            "StbStory",
            tag("StbNodeIdList", *(tag("StbNodeId", id=id) for id in ids)),
            name=name,
            height=height,
            strength_concrete=fc,
        )
        for name, height, ids, fc in [("1F", 0, (1, 2), story_fc[0]), ("2F", 4000, (3, 4), story_fc[1])]
    ]
    body = tag(
        "StbModel",
        tag("StbNodes", *points),
        tag("StbStories", *stories),
        tag("StbMembers", tag("StbColumns", columns), tag("StbGirders", girders), tag("StbWalls", others)),
        tag("StbSections", column_sections or column_section(), beam_sections or beam_section()),
    )
    return tag("ST_BRIDGE", common, body, version=version, xmlns="https://www.building-smart.or.jp/dl").encode()


COLUMN_21 = """<StbSecColumn_RC id="1" name="C1" strength_concrete="Fc27">
<StbSecFigureColumn_RC><StbSecColumnRect width_X="600" width_Y="900"/></StbSecFigureColumn_RC>
<StbSecBarArrangementColumn_RC><StbSecBarColumnRectSame>
<StbSecBarColumnRectSameSimple D_main="D25" strength_main="SD345" N_X="4" N_Y="6"
 D_hoop="D13" strength_hoop="SD295" N_hoop_X="3" N_hoop_Y="5" pitch_hoop="100"/>
</StbSecBarColumnRectSame></StbSecBarArrangementColumn_RC></StbSecColumn_RC>"""

BEAM_21 = """<StbSecBeam_RC id="1" name="G1" strength_concrete="Fc24">
<StbSecFigureBeam_RC order="1"><StbSecBeamStraight width="400" depth="700"/></StbSecFigureBeam_RC>
<StbSecBarArrangementBeam_RC order="1">
<StbSecBarBeamSimple D_stirrup="D10" N_stirrup="2" strength_stirrup="SD295" pitch_stirrup="200">
<StbSecBarBeamSimpleMain pos="TOP" step="2" D="D25" N="2" strength="SD345"/>
<StbSecBarBeamSimpleMain pos="TOP" step="1" D="D25" N="4" strength="SD345"/>
<StbSecBarBeamSimpleMain pos="BOTTOM" step="1" D="D25" N="3" strength="SD345"/>
</StbSecBarBeamSimple></StbSecBarArrangementBeam_RC></StbSecBeam_RC>"""


def model_21(column: str = COLUMN_21, beam: str = BEAM_21, common: str = "") -> bytes:
    return model_20(column_sections=column, beam_sections=beam, common=common, version="2.1.0")


MODEL_1X = b"""<?xml version="1.0" encoding="Shift_JIS"?>
<ST_BRIDGE version="1.4.00">
<StbModel>
<StbNodes>
<StbNode id="1" x="0" y="0" z="0"/><StbNode id="2" x="6000" y="0" z="0"/>
<StbNode id="3" x="0" y="0" z="4000"/><StbNode id="4" x="6000" y="0" z="4000"/>
</StbNodes>
<StbStories>
<StbStory name="1F" height="0"><StbNodeid_List><StbNodeid id="1"/><StbNodeid id="2"/></StbNodeid_List></StbStory>
<StbStory name="2F" height="4000" concrete_strength="FC27">
<StbNodeid_List><StbNodeid id="3"/><StbNodeid id="4"/></StbNodeid_List></StbStory>
</StbStories>
<StbMembers><StbColumns>
<StbColumn id="1" idNode_bottom="1" idNode_top="3" id_section="1" kind_structure="RC" rotate="0" offset_X="0"/>
<StbColumn id="2" idNode_bottom="2" idNode_top="4" id_section="1" kind_structure="RC"/>
</StbColumns><StbGirders>
<StbGirder id="1" idNode_start="3" idNode_end="4" id_section="1" kind_structure="RC" offset="0" level="0"/>
<StbGirder id="2" idNode_start="1" idNode_end="2" id_section="1" kind_structure="RC"/>
</StbGirders></StbMembers>
<StbSections>
<StbSecColumn_RC id="1" name="C1" strength_concrete="FC0" depth_cover_start_X="0" kind_reinforcement_corner="NONE"
 D_reinforcement_main="D25" strength_reinforcement_main="SD345"
 D_reinforcement_band="D13" strength_reinforcement_band="SD295">
<StbSecFigure><StbSecRect DX="600" DY="900"/></StbSecFigure>
<StbSecBar_Arrangement><StbSecRect_Column_Same count_main_X_1st="4" count_main_X_2nd="0" count_main_Y_1st="6"
 count_main_total="16" count_band_dir_X="3" count_band_dir_Y="5" pitch_band="100"/></StbSecBar_Arrangement>
</StbSecColumn_RC>
<StbSecBeam_RC id="1" name="G1" strength_concrete="FC24" isCanti="False" D_reinforcement_main="D25"
 strength_reinforcement_main="SD345" D_stirrup="D10" strength_stirrup="SD295">
<StbSecFigure><StbSecStraight width="400" depth="700"/></StbSecFigure>
<StbSecBar_Arrangement><StbSecBeam_Same_Section count_main_top_1st="4" count_main_top_2nd="2"
 count_main_bottom_1st="3" count_2nd_main_top_1st="0" count_stirrup="2" pitch_stirrup="200"/></StbSecBar_Arrangement>
</StbSecBeam_RC>
</StbSections>
</StbModel>
</ST_BRIDGE>"""


def row(data, member_id, direction=None, **options):
    rows = read_stb(data, **options).rows
    (found,) = [r for r in rows if r["member_id"] == member_id and direction in (None, r["direction"])]
    return found


def notes(found):
    return set(found["import_notes"].split(";")) - {""}


def check(found, *codes, blocked=False, **cells):
    assert {name: found[name] for name in cells} == {name: str(value) for name, value in cells.items()}
    assert set(codes) <= notes(found)
    assert bool(notes(found) & STB_BLOCKING) == blocked, found["import_notes"]
