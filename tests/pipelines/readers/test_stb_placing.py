"""What shortens a column, and bars placed one by one. Expected values are worked out from the invented XML."""

import re

import pytest

from rcshear.readers.stb import read_stories
from stb_models import BEAM_21, COLUMN_21, GIRDERS, check, girder, model_20, model_21, row, tag, wall

FACES = {5: (300, 0, 2500), 6: (5700, 0, 2500)}
PAST = {5: (-3000, 0, 2500), 6: (3000, 0, 2500)}
AWAY = {5: (0, 2000, 2500), 6: (6000, 2000, 2500)}
SLAB = {5: (0, 0, 2500), 6: (2000, 0, 2500), 7: (2000, 2000, 2500)}


def slab(corners):
    return tag("StbSlab", tag("StbNodeIdOrder", corners), id=1, kind_structure="RC")


def column_x(**parts):
    return row(model_20(**parts), "column-1", "X")


@pytest.mark.parametrize(
    ("nodes", "landing"),
    [
        (FACES, girder(3, 5, 6)),
        (PAST, girder(3, 5, 6)),
        (AWAY, girder(3, 5, 6, offset_start_Y=-2000, offset_end_Y=-2000)),
        ({}, girder(3, 3, 4, offset_start_Z=-1500, offset_end_Z=-1500)),
        ({}, girder(3, 1, 2, offset_start_Z=2500, offset_end_Z=2500)),
    ],
    ids=["at the faces", "passing by", "offset onto it", "lowered", "raised"],
)
def test_a_landing_beam_leaves_the_part_above_it(nodes, landing):
    check(column_x(nodes=nodes, girders=GIRDERS + landing), "stb_intermediate_support", clear_span_mm=3300 - 2500)


def test_a_beam_that_misses_the_column_does_not_count():
    check(column_x(nodes=AWAY, girders=GIRDERS + girder(3, 5, 6)), clear_span_mm=3300)


def test_a_landing_slab_holds_the_column():
    check(column_x(nodes=SLAB, others=slab("5 6 7")), clear_span_mm=3300 - 2500)


def test_a_lowered_ground_beam_lengthens_the_column_unless_a_slab_holds_it():
    girders = girder(1, 3, 4) + girder(2, 1, 2, offset_start_Z=-600, offset_end_Z=-600)
    check(column_x(girders=girders), clear_span_mm=3300 + 600)
    check(column_x(girders=girders, nodes={5: (0, 3000, 0)}, others=slab("1 2 5")), clear_span_mm=3300)


def test_an_offset_at_a_via_node():
    lowered = tag("StbMemberOffsetList", id_node=3, offset_X=0, offset_Y=0, offset_Z=-400)
    through = girder(1, 5, 4, tag("StbGirderViaNode", tag("StbNodeIdOrder", "3"), lowered))
    data = model_20(nodes={5: (-3000, 0, 4000)}, girders=through + girder(2, 1, 2))
    check(row(data, "column-1", "X"), clear_span_mm=3300 - 400)
    check(row(data, "girder-1"), "stb_bent", blocked=True)


def test_a_wall_that_its_offsets_bring_to_the_column():
    nodes = {5: (1500, 0, 0), 6: (4000, 0, 0), 7: (4000, 0, 1300), 8: (1500, 0, 1300)}
    check(column_x(nodes=nodes, others=wall("5 6 7 8")), clear_span_mm=3300)
    offsets = tag("StbWallOffsetList", *(tag("StbWallOffset", id_node=key, offset_X=-1200) for key in (5, 8)))
    moved = wall("5 6 7 8").replace("</StbWall>", f"{offsets}</StbWall>")
    check(column_x(nodes=nodes, others=moved), "stb_partial_wall", clear_span_mm=3300 - 1300)


def test_lightweight_concrete_is_read_and_never_ok():
    check(row(model_20().replace(b"Fc24", b"LC24"), "girder-1"), "stb_lightweight", blocked=True, fc_mpa=24)


def placed(element, distances, child="Loc", **attributes):
    return tag(element, *(tag(element.removesuffix("Line") + child, distance=at) for at in distances), **attributes)


def complex_column(total=16, x_legs=(45, 450, 855), y_legs=(45, 170, 300, 430, 555)):
    """The frame's own column, 600 by 900, with its bars' centres 65.4 mm in: 40 + 12.7 + 25.4 / 2."""
    name = "StbSecBarColumnRectComplex"
    spread = {"X": (65.4, 320, 580, 834.6), "Y": (65.4, 160, 253, 347, 440, 534.6)}
    bar = {"step": 1, "D": "D25", "strength": "SD345", "distance": 65.4}
    faces = [
        tag(f"{name}Main", placed(f"{name}MainLine", spread[axis], **bar), pos=end + axis)
        for axis in "XY"
        for end in ("START", "END")
    ]
    legs = [tag(f"{name}HoopLoc{axis}", distance=at) for axis, own in (("X", x_legs), ("Y", y_legs)) for at in own]
    hoop = tag(f"{name}Hoop", *legs, D="D13", strength="SD295", pitch=100)
    bars = tag("StbSecBarColumnRectSameComplex", *faces, hoop, N_mainBar=total)
    return model_21(column=re.sub(r"(?s)<StbSecBarColumnRectSameSimple.*?/>", bars, COLUMN_21))


def test_a_complex_column_equals_its_simple_twin():
    data, both = complex_column(), {"cover_mm": 40, "main_grade": "SD345", "hoop_grade": "SD295"}
    check(
        row(data, "column-1", "X"), **both, top_bars="4-D25", bottom_bars="4-D25", side_bars="8-D25", hoops="3-D13@100"
    )
    check(
        row(data, "column-1", "Y"), **both, top_bars="6-D25", bottom_bars="6-D25", side_bars="4-D25", hoops="5-D13@100"
    )
    check(row(complex_column(total=20), "column-1", "X"), "stb_bar_count", blocked=True)
    turned = complex_column(x_legs=(45, 170, 300, 430, 555), y_legs=(45, 450, 855))
    check(row(turned, "column-1", "X"), hoops="3-D13@100")


@pytest.mark.parametrize(("second", "blocked"), [(130, False), (250, True)])
def test_a_complex_beam(second, blocked):
    name, bar = "StbSecBarBeamComplex", {"D": "D25", "strength": "SD345"}
    top = [
        placed(f"{name}MainLine", (62.2, 154, 246, 337.8), step=1, depth=62.2, **bar),
        placed(f"{name}MainLine", (62.2, 337.8), step=2, depth=second, **bar),
    ]
    bottom = placed(f"{name}MainLine", (62.2, 200, 337.8), step=1, depth=72.2, **bar)
    stirrup = placed(f"{name}Stirrup", (45, 355), D="D10", strength="SD295", pitch=200)
    bars = tag(name, tag(f"{name}Main", *top, pos="TOP"), tag(f"{name}Main", bottom, pos="BOTTOM"), stirrup)
    data = model_21(beam=re.sub(r"(?s)<StbSecBarBeamSimple .*</StbSecBarBeamSimple>", bars, BEAM_21))
    cells = {"top_bars": "4/2-D25", "bottom_bars": "3-D25", "hoops": "2-D10@200", "cover_mm": 40, "bottom_cover_mm": 50}
    check(row(data, "girder-1"), blocked=blocked, **cells)


def walled(nodes, *corners, opening=""):
    bars = [
        tag("StbSecBarWall_RC_DoubleNet", pos=pos, D="D10", strength="SD295", pitch=pitch)
        for pos, pitch in (("VERTICAL", 200), ("HORIZONTAL", 150))
    ]
    section = tag(
        "StbSecWall_RC",
        tag("StbSecFigureWall_RC", tag("StbSecWall_RC_Straight", t=180)),
        *bars,
        id=1,
        name="W18",
        strength_concrete="Fc21",
    )
    walls = "".join(wall(own, id_section=1) for own in corners).replace("</StbWall>", f"{opening}</StbWall>")
    listed = tag("StbOpens", tag("StbOpen", id=7, length_X=900, length_Y=1200))
    return (
        model_20(nodes=nodes, others=walls)
        .replace(b"</StbSections>", f"{section}</StbSections>".encode())
        .replace(b"</StbMembers>", f"{listed}</StbMembers>".encode())
    )


def test_a_shear_wall_takes_its_columns():
    data = walled({}, "1 2 4 3", opening=tag("StbOpenIdList", tag("StbOpenId", id=7)))
    sizes = {"b_mm": 180, "h_mm": 6600, "ends": 2, "end_b_mm": 900, "end_h_mm": 600, "as_end_mm2": 8107.2}
    check(row(data, "wall-1"), **sizes, story="1F", direction="X", clear_span_mm=3300, story_height_mm=4000, fc_mpa=21)
    check(row(data, "wall-1"), web_bars="2-D10@200", hoops="2-D10@150", opening_width_mm=900, opening_height_mm=1200)
    check(row(data, "column-1", "X"), "stb_wall_end", blocked=True)
    check(row(data, "column-1", "Y"))
    assert read_stories(data) == [{"story": "1F", "level": "1", "height_mm": "4000"}]


def test_a_wing():
    found = row(walled({5: (1200, 0, 0), 6: (1200, 0, 4000)}, "1 5 6 3"), "column-1", "X")
    check(found, wing_length_mm=900, wing_length2_mm=0, wing_thickness_mm=180, web_bars="2-D10@150")


def test_a_spandrel_and_a_hanging_wall_leave_the_lesser_side():
    nodes = {
        5: (0, 0, 1000),
        6: (6000, 0, 1000),
        7: (0, 0, 2600),
        8: (6000, 0, 2600),
        9: (-3000, 0, 2600),
        10: (-3000, 0, 4000),
    }
    check(row(walled(nodes, "1 2 6 5", "7 8 4 3"), "column-1", "X"), clear_span_mm=1600, standard_height_mm=3300)
    check(row(walled(nodes, "1 2 6 5", "9 7 3 10"), "column-1", "X"), "stb_partial_wall", clear_span_mm=2300)
