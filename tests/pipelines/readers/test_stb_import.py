"""The ST-Bridge importer. Expected values are worked out from the models' XML, never taken from the importer."""

import re
from collections import Counter
from pathlib import Path
from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcshear.base.errors import InputError
from rcshear.readers.stb import document, read_stb
from rcshear_schemas.stb_notes import STB_BLOCKING, STB_BLOCKING_FOR_MOMENT, STB_NOTES
from stb_models import (
    BEAM_21,
    COLUMN_21,
    COLUMNS,
    GIRDERS,
    MODEL_1X,
    beam_bars,
    beam_section,
    check,
    column,
    column_bars,
    column_section,
    girder,
    model_20,
    model_21,
    notes,
    row,
    tag,
    wall,
)

REPO = Path(__file__).parents[3]
REAL = REPO.parent / "shared" / "stb"
real_files = pytest.mark.skipif(not REAL.is_dir(), reason="the public ST-Bridge files are not beside the repository")
versions = pytest.mark.parametrize("data", [MODEL_1X, model_20(), model_21()], ids=["1.x", "2.0", "2.1"])


def with_column(bars="", direction="X", **more):
    return row(model_20(column_sections=column_section(bars, **more)), "column-1", direction)


def with_beam(bars="", **more):
    return row(model_20(beam_sections=beam_section(bars, **more)), "girder-1")


# Invented models: sections


@versions
def test_an_oblong_column_pins_the_directions(data):
    both = {"story": "1F", "mark": "C1", "member_type": "column", "fc_mpa": 27, "main_grade": "SD345", "cover_mm": ""}
    x, y = row(data, "column-1", "X"), row(data, "column-1", "Y")
    check(x, "stb_x_bars_tension_in_x", "stb_hoop_legs", **both, b_mm=900, h_mm=600, hoop_grade="SD295")
    check(x, top_bars="4-D25", bottom_bars="4-D25", side_bars="8-D25", hoops="3-D13@100", clear_span_mm=4000 - 700)
    check(y, **both, b_mm=600, h_mm=900, top_bars="6-D25", bottom_bars="6-D25", side_bars="4-D25", hoops="5-D13@100")


@versions
def test_the_other_reading_of_x_bars_swaps_the_main_bars_only(data):
    x = row(data, "column-1", "X", x_bars="tension_in_y")
    check(x, "stb_x_bars_tension_in_y", h_mm=600, top_bars="6-D25", side_bars="4-D25", hoops="3-D13@100")


@versions
def test_a_girder(data):
    found = row(data, "girder-1")
    check(found, story="2F", mark="G1", member_type="beam", loading="", b_mm=400, h_mm=700, fc_mpa=24)
    check(found, top_bars="4/2-D25", bottom_bars="3-D25", hoops="2-D10@200", clear_span_mm=6000 - 600)
    assert notes(found) == set()


def test_rows_keep_the_files_order_and_lines():
    imported = read_stb(MODEL_1X)
    assert [r["member_id"] for r in imported.rows] == ["column-1"] * 2 + ["column-2"] * 2 + ["girder-1", "girder-2"]
    assert (imported.lines, imported.version) == ([14, 14, 15, 15, 17, 18], "1.4.00")


def test_a_column_turned_a_quarter_swaps_its_axes_and_shortens_the_girder():
    data = model_20(columns=column(1, 1, 3, rotate=90) + column(2, 2, 4))
    check(row(data, "column-1", "X"), "stb_rotated", h_mm=900, b_mm=600, top_bars="6-D25", hoops="5-D13@100")
    assert "stb_end_unframed" not in notes(row(data, "column-1", "X"))
    check(row(data, "girder-1"), clear_span_mm=6000 - 450 - 300)


def test_a_columns_second_layer_and_second_size():
    more = {"N_main_X_2nd": 2, "N_2nd_main_X_1st": 1, "D_2nd_main": "D22", "strength_2nd_main": "SD345"}
    bars = column_bars(**more, N_main_total=16 + 4 + 2)
    check(with_column(bars), top_bars="4-D25+1-D22/2-D25", side_bars="8-D25")
    check(with_column(bars, "Y"), top_bars="6-D25", side_bars="8-D25+2-D22")


def test_four_corner_bars_leave_no_side_bars_and_core_bars_join_them():
    four = {"N_main_X_1st": 2, "N_main_Y_1st": 2}
    check(with_column(column_bars(**four)), top_bars="2-D25", side_bars="none")
    core = column_bars(**four, N_axial=4, D_axial="D22", strength_axial="SD345")
    check(with_column(core), "stb_core_bars", side_bars="4-D22")


def test_what_a_row_cannot_hold_blocks_it():
    check(with_column(column_bars(N_main_total=20)), "stb_bar_count", blocked=True)
    check(with_column(kind_corner="DIR_X"), "stb_corner_bars", blocked=True)
    diagonal = column_bars() + tag("StbSecBarColumnXReinforced", N_main_X=2)
    check(with_column(diagonal), "stb_bars_unsupported", blocked=True, top_bars="4-D25")
    check(with_beam(beam_bars(N_main_top_1st=0)), "stb_bar_count", blocked=True)
    turned = model_20(girders=girder(1, 3, 4, rotate=90))
    check(row(turned, "girder-1"), "stb_beam_rotated", blocked=True)
    placed = model_21(column=COLUMN_21.replace("SameSimple", "SameComplex"))
    check(row(placed, "column-1", "X"), "stb_bar_count", blocked=True, hoops="")
    second = model_21(column=COLUMN_21.replace('N_X="4"', 'N_X="4" D_sub="D22"'))
    check(row(second, "column-1", "X"), "stb_bars_unsupported", blocked=True)


def test_a_circle():
    bars = column_bars("StbSecBarColumn_RC_CircleSame", N_main=12, N_band=1)
    found = with_column(bars, figure=tag("StbSecColumn_RC_Circle", D=800))
    check(found, "stb_circle_hoops", shape="circle", h_mm=800, b_mm="", main_bars="12-D25", hoops="2-D13@100")


def test_a_columns_ends_give_the_most_bars_and_the_fewest_hoops():
    element = "StbSecBarColumn_RC_RectNotSame"
    bars = column_bars(element, pos="BASE", N_main_X_1st=5) + column_bars(element, pos="TOP", pitch_band=150)
    check(with_column(bars), "stb_bars_differ", "stb_hoops_differ", top_bars="5-D25", hoops="3-D13@150")


def test_a_beam_takes_bars_from_its_ends_and_stirrups_from_anywhere():
    start = beam_bars("START", strength_main="SD390")
    centre = beam_bars("CENTER", N_main_bottom_1st=9, pitch_stirrup=250)
    end = beam_bars("END", N_main_top_2nd=0, N_main_bottom_1st=4, strength_stirrup="SD345")
    codes = "stb_bars_differ", "stb_end_bars", "stb_hoops_differ", "stb_grades_differ"
    found = with_beam(start + centre + end)
    check(found, *codes, top_bars="4/2-D25", bottom_bars="4-D25", hoops="2-D10@250")
    check(found, main_grade="SD390", hoop_grade="SD295")


def test_a_haunch_keeps_the_least_section_and_the_ends_shear():
    depths = {"START": 900, "CENTER": 600, "END": 900}
    figure = "".join(tag("StbSecBeam_RC_Haunch", pos=pos, width=400, depth=depth) for pos, depth in depths.items())
    shear_span = round(2700 * (600 - 120) / (900 - 120))
    check(with_beam(figure=figure), "stb_haunch", h_mm=600, clear_span_mm=5400, shear_span_mm=shear_span)
    taper = '<StbSecBeamTaper start_width="400" start_depth="900" end_width="350" end_depth="600"/>'
    data = model_21(beam=BEAM_21.replace('<StbSecBeamStraight width="400" depth="700"/>', taper))
    check(row(data, "girder-1"), "stb_size_differs", b_mm=350, h_mm=600, shear_span_mm=shear_span)
    check(row(data, "column-1", "X"), clear_span_mm=4000 - 900)


@pytest.mark.parametrize("blank", [{"pitch_stirrup": "0.0"}, {"D_stirrup": ""}])
def test_stirrups_not_entered_anywhere_stay_blank(blank):
    check(with_beam(beam_bars(**blank)), "stb_not_entered", hoops="")
    check(with_beam(beam_bars("START") + beam_bars("CENTER", **blank) + beam_bars("END")), hoops="")


def test_what_is_not_understood_is_passed_on():
    found = with_beam(beam_bars(D_main="#8", pitch_stirrup="wide", strength_main="Gr.60"), fc="strong")
    check(found, blocked=True, top_bars="4/2-#8", hoops="2-D10@wide", main_grade="Gr.60", fc_mpa="strong")
    odd_end = beam_bars("START") + beam_bars("END", N_main_bottom_1st="two")
    check(with_beam(odd_end), "stb_unreadable", blocked=True, bottom_bars="two-D25")


def test_fc_comes_from_the_member_the_section_the_story_then_the_file():
    parts = {
        "column_sections": column_section(fc="FC0"),
        "beam_sections": beam_section(fc=None),
        "common": tag("StbCommon", strength_concrete="Fc18"),
        "story_fc": (None, "Fc30"),
    }
    data = model_20(**parts, columns=column(1, 1, 3) + column(2, 2, 4, strength_concrete="Fc36"))
    check(row(data, "column-2", "X"), fc_mpa=36)
    check(row(data, "column-1", "X"), "stb_fc_from_story", fc_mpa=30)
    check(row(data, "girder-2"), "stb_fc_from_file", fc_mpa=18)


@pytest.mark.parametrize(("applies", "cover"), [("true", 45), ("false", "")])
def test_file_wide_grades_and_covers(applies, cover):
    grades = [tag("StbReinforcementStrength", D=bar, strength="SD390") for bar in ("D10", "D25")]
    default = tag("StbBeam_RC_RebarPositionApply", set_default=applies, depth_cover_top_bottom=45)
    common = tag("StbCommon", tag("StbReinforcementStrengthList", *grades), tag("StbApplyConditionsList", default))
    data = model_20(common=common, beam_sections=beam_section(beam_bars(strength_main=None)))
    check(row(data, "girder-1"), "stb_grade_from_file", main_grade="SD390", hoop_grade="SD295", cover_mm=cover)


def test_covers():
    check(with_beam(depth_cover_top=40, depth_cover_bottom=70), "stb_cover_to_hoop", cover_mm=70, top_cover_mm=40)
    check(with_beam(center_top=80), "stb_cover_from_centre", cover_mm=57.8)  # 80 - 9.53 - 25.4 / 2
    check(with_column(direction="Y", depth_cover_start_X=60, depth_cover_end_Y=50), cover_mm=60, bottom_cover_mm=50)
    common = tag("StbCommon", tag("StbApplyConditionsList", tag("StbApply_RC_Column", depth_cover_end_X=55)))
    check(row(model_21(common=common), "column-1", "X"), "stb_cover_from_file", cover_mm=55)
    common = tag("StbCommon", tag("StbApply_RC_Girder", depth_cover_top=35, depth_cover_bottom=60, depth_cover_left=45))
    found = row(model_20(beam_sections=beam_section(depth_cover_top=40), common=common), "girder-1")
    check(found, cover_mm=45, top_cover_mm=40, bottom_cover_mm=60)


# Invented models: the frame

MIDSPAN = {5: (2000, 0, 4000), 6: (2000, 3000, 4000)}
SPLIT = girder(1, 3, 5) + girder(3, 4, 5) + girder(2, 1, 2)


def test_a_girder_split_by_a_secondary_beam_keeps_its_span():
    far = {7: (0, 3000, 4000), 8: (6000, 3000, 4000)}
    data = model_20(nodes=MIDSPAN | far, girders=SPLIT + girder(4, 7, 8) + girder(1, 5, 6, element="StbBeam"))
    for piece in ("girder-1", "girder-3"):
        check(row(data, piece), "stb_joined", clear_span_mm=5400)
    check(row(data, "beam-1"), "stb_secondary_beam", "stb_story_by_height", story="2F", clear_span_mm=3000 - 400)


def test_a_light_piece_of_a_split_girder_takes_the_bars_of_the_spans_ends():
    light = beam_section(beam_bars(N_main_top_2nd=0, pitch_stirrup=300), id=2)
    pieces = girder(1, 3, 5) + girder(3, 5, 4, id_section=2)
    data = model_20(nodes=MIDSPAN, girders=pieces, beam_sections=beam_section() + light)
    check(row(data, "girder-3"), top_bars="4/2-D25", hoops="2-D10@300", clear_span_mm=5400)


def test_a_post_shortens_a_girder_whether_or_not_it_is_split():
    parts = {"nodes": MIDSPAN | {7: (2000, 0, 0)}, "columns": COLUMNS + column(1, 7, 5, "StbPost")}
    check(row(model_20(**parts), "girder-1"), "stb_intermediate_support", clear_span_mm=2000 - 600)
    check(row(model_20(**parts, girders=SPLIT), "girder-3"), clear_span_mm=4000 - 600)
    check(row(model_20(**parts), "post-1", "X"), clear_span_mm=3300)


def test_offsets_move_faces_and_are_not_counted_twice():
    columns = column(1, 1, 3, offset_top_X=100) + column(2, 2, 4)
    girders = girder(1, 3, 4, offset_end_X=-300, offset_start_Z=-200) + girder(2, 1, 2, offset_start_Z=150)
    data = model_20(columns=columns, girders=girders)
    check(row(data, "girder-1"), clear_span_mm=6000 - 400 - 300)
    check(row(data, "column-1", "X"), clear_span_mm=4000 - 900 - 150)
    check(row(MODEL_1X.replace(b'level="0"', b'level="-100"'), "column-1", "X"), clear_span_mm=3200)


def test_a_column_with_no_beam_in_one_direction_says_so():
    check(row(model_20(), "column-1", "Y"), "stb_end_unframed", clear_span_mm=3300)
    check(row(model_20(girders=girder(2, 1, 2)), "column-1", "X"), "stb_support_unknown", blocked=True)


@pytest.mark.parametrize("columns", [COLUMNS, column(1, 1, 5) + column(3, 5, 3)], ids=["whole", "split"])
def test_a_landing_beam_makes_a_short_column_in_its_own_direction(columns):
    landing = {5: (0, 0, 2000), 6: (3000, 0, 2000)}
    data = model_20(nodes=landing, columns=columns, girders=GIRDERS + girder(3, 5, 6))
    check(row(data, "column-1", "X"), clear_span_mm=2000 - 700)
    check(row(data, "column-1", "Y"), clear_span_mm=3300)


def test_a_cantilever_needs_the_files_word():
    tip = {"nodes": {5: (-2000, 0, 4000)}, "girders": GIRDERS + girder(3, 3, 5, id_section=2)}
    marked = model_20(**tip, beam_sections=beam_section() + beam_section(id=2, canti=True))
    check(row(marked, "girder-3"), "stb_cantilever", loading="cantilever", clear_span_mm=1700)
    unmarked = model_20(**tip, beam_sections=beam_section() + beam_section(id=2))
    check(row(unmarked, "girder-3"), "stb_support_unknown", blocked=True, loading="")
    check(with_beam(canti=True), loading="")  # it has a column at each end


def test_a_spandrel_acts_in_its_own_plane():
    sill = {5: (6000, 0, 1200), 6: (0, 0, 1200)}
    data = model_20(nodes=sill, others=wall("1 2 5 6"))
    check(row(data, "column-1", "X"), "stb_partial_wall", clear_span_mm=3300 - 1200)
    check(row(data, "girder-2"), "stb_wall", blocked=True)
    check(row(data, "column-1", "Y"))
    check(row(data, "girder-1"))
    slit = model_20(nodes=sill, others=wall("1 2 5 6", slit_left=25, slit_right=25))
    check(row(slit, "column-1", "X"), "stb_wall_slit")


def test_a_bent_girder_is_blocked():
    via = tag("StbGirderViaNode", tag("StbNodeIdOrder", "6"))
    check(row(model_20(nodes=MIDSPAN, girders=girder(1, 3, 4, via)), "girder-1"), "stb_bent", blocked=True)


def test_dangling_ids_keep_their_rows_and_block_their_neighbours():
    data = model_20(columns=column(1, 1, 3, id_section=9) + column(2, 2, 4))
    check(row(data, "column-1", "X"), "stb_section_missing", blocked=True, h_mm="", hoops="", fc_mpa="")
    check(row(data, "girder-1"), "stb_support_unknown", blocked=True)
    data = model_20(girders=girder(1, 99, 4) + girder(2, 1, 2))
    check(row(data, "girder-1"), "stb_node_missing", blocked=True, clear_span_mm="", h_mm=700)
    check(row(data, "column-1", "X"), "stb_support_unknown", blocked=True)
    check(row(model_20(beam_sections=beam_section() * 2), "girder-1"), "stb_section_missing", blocked=True)


def test_repeated_ids_stay_apart_and_other_members_are_counted():
    girders = girder(1, 3, 4) + girder(1, 1, 2) + girder(5, 1, 4, kind_structure="S")
    imported = read_stb(model_20(girders=girders, others=wall("1 2 4 3")))
    assert [r["member_id"] for r in imported.rows[4:]] == ["girder-1", "girder2-1", "wall-1"]
    assert imported.not_checked == {"StbGirder S": 1}


# Bad input


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_the_declared_encoding_is_not_trusted(encoding):
    data = MODEL_1X.decode().replace('"G1"', '"大梁①"').encode(encoding)
    assert row(data, "girder-1")["mark"] == "大梁1"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not well-formed"),
        (MODEL_1X[:900], "not well-formed.*line"),
        (b"\x81\x00\xff", "not UTF-8"),
        (b"<html/>", "not an ST-Bridge file"),
        (b'<ST_BRIDGE version="3.0.0"/>', "version '3.0.0'"),
        (b'<ST_BRIDGE version="2.0.2"/>', "no <StbModel>"),
        (b'<!DOCTYPE ST_BRIDGE [<!ENTITY a "b">]><ST_BRIDGE version="&a;"/>', "DTD"),
        (b"<a>" * 1000, "nested more than 64"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_gets_one_line(data, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_stb(data)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(("limit", "cause"), [("MAX_BYTES", "larger than"), ("MAX_ELEMENTS", "more than 10 elements")])
def test_limits(monkeypatch, limit, cause):
    monkeypatch.setattr(document, limit, 10)
    with pytest.raises(InputError, match=cause):
        read_stb(MODEL_1X)


BUSY = model_20(
    nodes=MIDSPAN,
    columns=column(1, 1, 3, rotate=30, offset_top_X=50) + column(2, 2, 4),
    girders=SPLIT + girder(1, 5, 6, element="StbBeam", offset_start_Z=-50),
    others=wall("1 2 4 3", slit_left=25),
    beam_sections=beam_section(beam_bars("START") + beam_bars("END"), center_top=70, depth_cover_bottom=40),
)
AWKWARD = ["", "0", "1", "3", "-1", "2.5", "1e9", "1e999", "1e-320", "nan", "9" * 5000, "²", "D0", "TOP", "S", "true"]


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(
    st.sampled_from([MODEL_1X, BUSY, model_21()]),
    st.lists(st.tuples(st.integers(0, 999), st.text() | st.sampled_from(AWKWARD)), min_size=1, max_size=8),
)
def test_any_text_in_any_attribute_gives_rows_or_an_input_error(data, edits):
    parts = re.split(r'("[^"]*")', data.decode())
    for place, text in edits:
        parts[place % (len(parts) // 2) * 2 + 1] = quoteattr(text)
    try:
        imported = read_stb("".join(parts).encode())
    except InputError:
        return
    columns = sum(r["member_type"] == "column" for r in imported.rows)
    others = sum(count for kind, count in imported.not_checked.items() if not kind.startswith("StbWall"))
    members = len(re.findall(rb"<Stb(?:Column|Girder|Beam) ", data))
    assert sum(r["member_type"] != "wall" for r in imported.rows) - columns // 2 + others == members
    assert len({(r["member_id"], r["direction"]) for r in imported.rows}) == len(imported.rows)
    assert all(isinstance(value, str) for r in imported.rows for value in r.values())


def test_every_code_is_declared_and_documented():
    source = "".join(path.read_text("utf-8") for path in Path(document.__file__).parent.glob("*.py"))
    used = set(re.findall(r'"(stb_[a-z_]+)"', source)) | {"stb_x_bars_tension_in_x", "stb_x_bars_tension_in_y"}
    assert used == set(STB_NOTES) >= STB_BLOCKING | STB_BLOCKING_FOR_MOMENT
    page = (REPO / "docs" / "st-bridge.md").read_text("utf-8")
    assert [code for code in STB_NOTES if f"`{code}`" not in page] == []


# Public files

SS7 = "STBDotNet_ver2_Sample1.stb"


@real_files
@pytest.mark.parametrize(
    ("name", "columns", "girders", "beams", "has_hoops"),
    [
        (SS7, 17, 34, 11, True),
        ("HoaryFox_RC_sample.stb", 57, 107, 29, False),
        ("STBDotNet_ver1_Sample1.stb", 0, 47, 11, False),
        ("DiffChecker_202_FileA.stb", 0, 17, 8, True),
        ("HoaryFox_SampleBuilding.stb", 0, 32, 0, False),
        ("DiffChecker_Mini210_FileA.stb", 0, 1, 0, True),
    ],
)
def test_every_rc_member_of_a_public_file_is_present(name, columns, girders, beams, has_hoops):
    data = (REAL / name).read_bytes()
    imported = read_stb(data)
    kinds = Counter(r["member_id"].split("-")[0] for r in imported.rows if r["member_type"] != "wall")
    assert kinds == Counter(column=2 * columns, girder=girders, beam=beams)
    assert len({(r["member_id"], r["direction"]) for r in imported.rows}) == len(imported.rows)
    assert all(r["hoops"] for r in imported.rows) == has_hoops
    assert all(r["clear_span_mm"] and r["story"] for r in imported.rows)
    text = data.splitlines()
    for found, line in zip(imported.rows, imported.lines, strict=True):
        kind, key = found["member_id"].split("-")
        assert f'<Stb{kind.title()} id="{key}"'.encode() in text[line - 1]


@real_files
def test_the_ss7_file_has_all_that_a_shear_strength_needs_but_the_axial_force():
    imported = read_stb((REAL / SS7).read_bytes())
    needed = ["b_mm", "h_mm", "fc_mpa", "top_bars", "bottom_bars", "main_grade", "hoops", "hoop_grade", "clear_span_mm"]
    assert Counter(r["member_type"] == "wall" for r in imported.rows) == {False: 79, True: 6}
    assert all(r[name] for r in imported.rows[:79] for name in needed)
    assert all(r[name] for r in imported.rows[79:] for name in ("b_mm", "fc_mpa", "hoops", "web_bars", "as_end_mm2"))
    assert set().union(*map(notes, imported.rows[:79])) & STB_BLOCKING == {"stb_wall"}


@real_files
def test_an_ss7_column_and_girder_agree_with_a_separate_reading_of_the_xml():
    """Derived from the file's text, without the importer.

    Column 1 joins nodes 10 (Z 0) and 19 (Z 5000). The ground beams' tops are at node 10, and girders 20 and 37 at
    node 19 are 800 deep. Its section, 1, has 5 and 5 bars a face: 16 in all, so 6 between the two faces.
    Girder 20 joins nodes 19 (X 0) and 20 (X 6000), under and over columns 800 and 700 wide. Its section, 6, has
    5 top and 3 bottom bars at both ends.
    """
    data = (REAL / SS7).read_bytes()
    found = row(data, "column-1", "X")
    check(found, story="1FL", mark="C1", b_mm=800, h_mm=800, fc_mpa=24, cover_mm=40, clear_span_mm=5000 - 800)
    check(found, top_bars="5-D29", bottom_bars="5-D29", side_bars="6-D29", main_grade="SD345")
    check(found, hoops="3-U11.8@100", hoop_grade="SBPD1275/1420")
    found = row(data, "girder-20")
    check(found, story="2FL", mark="G1", b_mm=450, h_mm=800, fc_mpa=21, cover_mm=40, clear_span_mm=6000 - 400 - 350)
    check(found, top_bars="5-D22", bottom_bars="3-D22", main_grade="SD345", hoops="3-D13@100", hoop_grade="SD295A")
