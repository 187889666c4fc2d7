"""What becomes of a row: its status, flags and notes, by the contract's rules."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcshear
from rcshear_schemas.codes import describe_note
from rcshear_schemas.columns import COLUMNS
from support import BEAM, COLUMN, DATA, WEAK, codes, one, run, save, schedule, table

SLAB = BEAM | {"loading": "point", "hoops": "none", "gravity_shear_kn": None, "shear_span_mm": 2000}


@pytest.mark.parametrize("name", ["hazards", "unknown_is_not_zero", "verdicts"])
def test_expected_statuses(name):
    found = rcshear.check(DATA / "verification" / f"{name}.csv")
    either = found["status"].isin(["flagged", "incomplete"]) & (found["expected_status"] == "not_ok")
    assert list(found["status"].mask(either, "not_ok")) == list(found["expected_status"])


def test_the_contracts_definitions_by_hand():
    """Mu = 0.9·at·1.1·345·d, with d = 750 − 40 − 13 − 12.5."""
    found = one(BEAM)
    flexure = 0.9 * 3.5 * 506.7 * 379.5 * 684.5 / 3150 / 1e3
    assert found["status"] == "ok"
    assert found["q_flexure_kn"] == pytest.approx(flexure)
    assert found["shear_margin"] == pytest.approx(found["q_shear_kn"] / (flexure + 100))
    assert {"assumed:cover_mm", "assumed:overstrength", "assumed:rp"} <= codes(found["notes"])
    assert one(BEAM | {"mechanism_shear_kn": 50})["q_acting_kn"] == pytest.approx(150)
    assert one(BEAM | {"fy_mpa": 345})["q_flexure_kn"] == pytest.approx(flexure / 1.1)
    assert one(BEAM | {"loading": "cantilever"})["q_flexure_kn"] == pytest.approx(flexure * 4 / 3.5 / 2)
    assert one(BEAM | {"gravity_shear_kn": None}, assume_line_load=30)["q_acting_kn"] == pytest.approx(flexure + 94.5)


@pytest.mark.parametrize(
    ("row", "flexure", "shear"),
    [
        (COLUMN, "aij_flexure", "arakawa_mean"),
        (BEAM | {"axial_kn": 100}, "aci_flexure", "arakawa_mean"),
        (COLUMN | {"member_type": "pier"}, "aci_flexure", "jra"),
        (SLAB, "aci_flexure", "satomichi"),
    ],
)
def test_default_methods(row, flexure, shear):
    assert list(one(row)[["flexure_method", "shear_method"]]) == [flexure, shear]


@pytest.mark.parametrize(
    ("row", "flag"),
    [
        (WEAK, "shear_first"),
        (WEAK, "hoop_ratio_low"),
        (BEAM | {"top_bars": "5-D32", "bottom_bars": "5-D32", "clear_span_mm": 3000}, "bond_first"),
        (COLUMN | {"shear_kn": -2000}, "shear_demand"),
        (BEAM | {"moment_knm": 400}, "moment_demand"),
        (COLUMN | {"axial_kn": -2000}, "axial_capacity"),
        (COLUMN | {"axial_kn": 17000}, "axial_capacity"),
        (SLAB | {"shear_kn": 400}, "shear_demand"),
    ],
)
def test_flags(row, flag):
    found = one(row)
    assert found["status"] == "flagged"
    assert flag in codes(found["flags"])


@pytest.mark.parametrize(
    ("row", "status", "note"),
    [
        (SLAB | {"hoops": "4-D13@100", "shear_kn": 260}, "flagged", "shear_demand_above_flexure"),
        (BEAM | {"loading": "cantilever", "shear_kn": 250}, "flagged", "shear_demand_above_flexure"),
        (SLAB | {"bottom_bars": "5/5-D25", "shear_kn": 0, "moment_knm": 750}, "flagged", "shear_implied_by_moment"),
        (BEAM | {"loading": "cantilever", "gravity_shear_kn": 250}, "flagged", "shear_demand_above_flexure"),
        (SLAB | {"bottom_bars": "5/5-D25", "gravity_shear_kn": 300, "shear_kn": 10}, "flagged", "shear_first"),
        (COLUMN | {"axial_kn": 15000}, "flagged", "beyond_cure:axial_high"),
        (COLUMN | {"shear_kn": 300, "mechanism_shear_kn": 100}, "incomplete", "demand_above_mechanism"),
        (SLAB | {"axial_kn": -600, "shear_kn": 30}, "incomplete", "tension_not_checked"),
        (SLAB | {"hoops": "4-D16@900", "shear_kn": 100}, "incomplete", "hoops_too_far_apart"),
        (
            SLAB
            | {"hoops": "4-D16@60", "top_bars": "5/2-D38", "bottom_bars": "5/5-D38", "fc_mpa": 13.5}
            | {"shear_span_mm": 1300, "shear_kn": 1000},
            "incomplete",
            "web_crushing_not_checked",
        ),
        (COLUMN | {"shear_span_mm": 3000}, "ok", "long_shear_span"),
        (BEAM | {"side_bars": "4-D25"}, "ok", "caution:aij_flexure:side_bars_ignored"),
    ],
)
def test_what_the_formulas_alone_would_pass_in_silence(row, status, note):
    found = one(row)
    assert (found["status"], note in codes(found["notes"])) == (status, True)


def test_closer_hoops_never_rank_a_column_worse():
    rows = (WEAK | {"clear_span_mm": 2800, "hoops": f"2-D10@{pitch}"} for pitch in range(400, 40, -10))
    assert rcshear.check(schedule(*rows))["severity"].is_monotonic_decreasing


def test_a_moments_sign_picks_the_face():
    beam = BEAM | {"top_bars": "5-D25", "bottom_bars": "2-D22"}
    assert "moment_demand" not in one(beam | {"moment_knm": -300})["flags"]
    assert "moment_demand" in one(beam | {"moment_knm": 300})["flags"]


def test_a_demand_decides_a_simply_supported_member():
    slab = SLAB | {"bottom_bars": "5-D29"}
    assert "shear_first" in one(slab)["flags"]
    found = one(slab | {"shear_kn": 50})
    assert (found["status"], "shear_first" in codes(found["notes"])) == ("ok", True)


@pytest.mark.parametrize(("row", "name"), [(row, name) for row in (COLUMN, BEAM) for name in list(row)[1:]])
def test_a_blank_is_unknown(row, name):
    found = one(row | {name: None})
    assert found["status"] == "incomplete"
    assert "missing:" in found["notes"]


def test_each_strength_needs_only_its_own_inputs():
    column = COLUMN | {"d_mm": 630}
    assert one(column | {"hoops": None})["q_flexure_kn"] == one(column)["q_flexure_kn"]
    assert one(column | {"main_grade": None})["q_shear_kn"] == one(column)["q_shear_kn"]


def test_areas_give_what_notation_gives():
    areas = {"as_top_mm2": 2026.8, "as_bottom_mm2": 1520.1, "hoop_ratio": 3 * 126.7 / 60000, "d_mm": 684.5}
    found, noted = one(BEAM | dict.fromkeys(("top_bars", "bottom_bars", "hoops")) | areas), one(BEAM)
    for name in ("q_flexure_kn", "q_shear_kn", "p_shear_first"):
        assert found[name] == pytest.approx(noted[name])
    assert found["status"] == "incomplete"  # bond needs the bars


@pytest.mark.parametrize(
    ("change", "column", "words"),
    [
        ({"d_mm": 800}, "d_mm", "less than all of it"),
        ({"b_mm": 70, "h_mm": 70}, "main_bars", "in cm?"),
        ({"clear_span_mm": 4.2}, "clear_span_mm", "in m or cm?"),
        ({"fc_mpa": 135}, "fc_mpa", "kgf/cm²"),
        ({"hoops": None, "hoop_ratio": 0.4}, "hoop_ratio", "percentage"),
        ({"hoop_ratio": 0.002}, "hoop_ratio", "contradicts hoops"),
        ({"b_mm": 350, "h_mm": 350, "hoops": "9φ@25"}, "hoops", "in cm?"),
        ({"hoops": "60-D13@100"}, "hoops", "do not fit"),
        ({"top_bars": "4-D22"}, "main_bars", "either main_bars"),
        ({"member_type": "slab"}, "member_type", "beam, column, pier"),
        ({"member_id": None}, "member_id", "required"),
        ({"axial_kn": "inf"}, "axial_kn", "expected a number"),
        ({"axial_kn": "nan"}, "axial_kn", "expected a number"),
        ({"main_grade": "SS400"}, "main_grade", "SD345"),
    ],
)
def test_a_bad_cell_rejects_its_row_only(tmp_path, change, column, words):
    summary = run(save(tmp_path / "a.csv", COLUMN, COLUMN | change, BEAM), tmp_path / "out")
    assert summary["counts"] == {"ok": 2, "flagged": 0, "incomplete": 0, "rejected": 1}
    first = table(tmp_path / "out", "rejected").iloc[0]
    assert (first["file"], first["row"], first["column"]) == ("a.csv", "3", column)
    assert words in first["reason"]
    assert first["value"].removesuffix(".0") == str(change.get(column, COLUMN.get(column)) or "")


def test_a_specimens_close_spiral_is_no_pitch_in_cm():
    spiral = {"shape": "circle", "b_mm": None, "h_mm": 610, "hoops": "2-6.4mm@25.4", "fwy_mpa": 600}
    assert one(COLUMN | spiral)["q_shear_kn"] > 0


def test_only_a_setting_admits_high_strength_concrete():
    assert one(COLUMN | {"fc_mpa": 150}, max_fc_mpa=160)["status"] != "rejected"


def test_repeated_keys_are_all_rejected_across_files(tmp_path):
    save(tmp_path / "in/a.csv", COLUMN | {"building": "B"}, BEAM | {"building": "B"})
    save(tmp_path / "in/b.csv", WEAK | {"building": "B"})
    save(tmp_path / "in/c.csv", COLUMN)
    found = rcshear.check(tmp_path / "in")
    assert list(found["status"]) == ["rejected", "ok", "rejected", "ok"]
    assert "a.csv:2, b.csv:2" in found["problem"][0]


def test_ids_and_other_columns_come_back_unchanged(tmp_path):
    rows = [COLUMN | {"member_id": name, "code": name, "status": "old", "weight": 1.5} for name in ("007", "7", "NA")]
    found = rcshear.check(save(tmp_path / "a.csv", *rows))
    assert list(found["member_id"]) == list(found["code"]) == ["007", "7", "NA"]
    assert list(found.iloc[0][["building", "source_row", "input_status", "weight"]]) == ["a", 2, "old", 1.5]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(st.sampled_from(list(COLUMNS)), st.text() | st.floats().map(str)), min_size=1, max_size=12))
def test_any_text_in_any_cell_gives_a_row(cells):
    frame = schedule(COLUMN | {"member_id": "the sound one"}, *(COLUMN | {name: text} for name, text in cells))
    found = rcshear.check(frame)
    assert len(found) == len(frame)
    assert found["status"][0] == "ok"
    assert found["problem"].notna().equals(found["status"] == "rejected")


def test_every_note_has_words_in_both_languages():
    found = rcshear.check(DATA / "schedules", methods="all")
    for code in set().union(*map(codes, found["notes"])):
        words = describe_note(code)
        assert code != words.en
        assert not words.ja.isascii()


def test_the_cure_clears_the_flags_and_no_less_would():
    rng = np.random.default_rng(0)
    before = rcshear.check(DATA / "schedules")
    inputs = before[[name for name in COLUMNS if name in before]]
    inputs = pd.concat([inputs.assign(building=inputs["building"] + str(k)) for k in range(3)], ignore_index=True)
    inputs["fc_mpa"] *= rng.uniform(0.7, 1.1, len(inputs))
    before = rcshear.check(inputs)
    curable = "shear_first|bond_first|shear_demand"
    flagged = before["flags"].str.contains(curable) & (before["member_type"] != "wall")
    assert (before["cure_hoop_ratio"].notna() | before["notes"].str.contains("no_cure"))[flagged].all()

    cured = before["cure_hoops"].notna()
    assert cured.sum() > 100
    after = rcshear.check(inputs[cured].assign(hoops=before["cure_hoops"]))
    assert not after["flags"].str.contains(curable + "|hoop_ratio_low").any()
    assert "rejected" not in set(after["status"])

    by_ratio = cured & before["flags"].str.contains("shear_first") & before["q_bond_kn"].isna()
    ratios = inputs[by_ratio].assign(hoops=None, hoop_ratio=before["cure_hoop_ratio"])
    assert not rcshear.check(ratios)["flags"].str.contains("shear_first").any()
    less = rcshear.check(ratios.assign(hoop_ratio=ratios["hoop_ratio"] - 0.0001))
    assert less["flags"].str.contains("shear_first|hoop_ratio_low").all()


def test_no_hoops_cure_a_very_short_column():
    found = one(COLUMN | {"main_bars": "16-D35", "clear_span_mm": 800})
    assert np.isnan(found["cure_hoop_ratio"])
    assert "no_cure" in codes(found["notes"])
