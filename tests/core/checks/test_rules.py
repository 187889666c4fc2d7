"""Each kind of member that a formula alone would pass. The members are invented, and the figures worked by hand."""

import pandas as pd
import pytest

import rcshear
from rcshear_core.checks.flags import FLAGS
from support import BEAM, COLUMN, codes, one, schedule

CIRCLE = COLUMN | {"shape": "circle", "b_mm": None, "h_mm": 800}
SIMPLE = BEAM | {"loading": "uniform", "gravity_shear_kn": None}
CANTILEVER = BEAM | {"loading": "cantilever", "clear_span_mm": 3000, "gravity_shear_kn": None}
DEEP = CANTILEVER | {"b_mm": 1000, "h_mm": 2100, "top_bars": "10/6-D32", "clear_span_mm": 8000}
PLAIN = {"top_bars": "4-25φ", "bottom_bars": "3-25φ"}
HEAVY = {"fc_mpa": 15, "b_mm": 300, "h_mm": 600, "hoops": "4-D13@75"}


@pytest.mark.parametrize(
    ("row", "flag"),
    [
        (CIRCLE | {"member_type": "pier", "axial_kn": 8500}, "axial_high"),  # 8500/(π·400²·30) = 0.564
        (BEAM | {"gravity_shear_kn": 540, "hoops": "4-D16@75"}, "gravity_moment"),  # 850 kN·m against 825
        (SIMPLE | HEAVY | {"top_bars": "2-D13", "bottom_bars": "4/4-D29", "shear_kn": 10}, "over_reinforced"),
        (BEAM | HEAVY | {"top_bars": "2-D13", "bottom_bars": "4/4-D29"}, "over_reinforced"),
        (CIRCLE | {"main_bars": "none"}, "no_tension_bars"),
        (SIMPLE | {"top_bars": "none", "moment_knm": -5}, "no_tension_bars"),
        (CIRCLE | {"loading": "point", "hoops": "none", "shear_kn": 5}, "no_hoops"),
        (SIMPLE | {"fc_mpa": 13, "shear_kn": 5}, "weak_concrete"),
        (COLUMN | {"clear_span_mm": 1400, "mechanism_shear_kn": 50, "hoops": "2-D13@150"}, "extremely_brittle"),
        (COLUMN | {"clear_span_mm": 1500, "given_shear_kn": 9000, "main_bars": "20-D32"}, "shear_stress_high"),
        (CANTILEVER | {"given_flexure_kn": 100, "given_shear_kn": 119}, "margin_low"),  # 1.2 is required
        (SIMPLE | {"top_bars": "5-D25", "bottom_bars": "2-D19", "moment_knm": -300}, "moment_demand"),
        (SIMPLE | {"shear_kn": 400, "moment_knm": 0}, "moment_demand"),  # 630 kN·m against 380
    ],
)
def test_a_broken_rule_fails(row, flag):
    found = one(row)
    assert (flag in codes(found["flags"]), found["flag_level"]) == (True, "fails")


def test_heavy_bars_shorten_the_lever_arm():
    """at·σy = 1154 kN at d = 503. The block is 302 deep, so Mu is near 1154·0.352 = 406 kN·m, not 0.9·d's 522."""
    beam = CANTILEVER | HEAVY | {"top_bars": "3/3-D25", "bottom_bars": "2-D10", "fc_mpa": 18, "moment_knm": -470}
    found = one(beam)
    assert (found["q_flexure_kn"] * 3 > 470, found["flag_level"], "moment_demand" in found["flags"]) == (
        True,
        "fails",
        True,
    )


@pytest.mark.parametrize(("shear", "level"), [(990, "fails"), (1050, "fails"), (1140, "at_risk"), (2000, None)])
def test_the_level_follows_the_margin(shear, level):
    """Rank FD begins below 1.1, and Nakahara's 5 % lies at 1.17."""
    found = one(BEAM | {"given_flexure_kn": 1000, "given_shear_kn": shear, "gravity_shear_kn": 0} | PLAIN)
    assert (None if pd.isna(found["flag_level"]) else found["flag_level"]) == level


@pytest.mark.parametrize(
    ("row", "trial"),
    [
        (BEAM | {"side_bars": "6-D25", "clear_span_mm": 4200, "hoops": "3-D13@125"}, "side_bars"),
        (DEEP | {"hoops": "none"}, "size_effect"),
        (DEEP | {"hoops": "2-D6@900"}, "size_effect"),
        (COLUMN | {"fc_mpa": 24, "clear_span_mm": 2800, "axial_kn": 5800}, "less_axial"),
        (COLUMN | {"clear_span_mm": 1800, "mechanism_shear_kn": 100, "shear_kn": 300}, "without_mechanism"),
    ],
)
def test_a_second_reading_decides(row, trial):
    found = one(row)
    assert (found["status"], f"decided_by:{trial}" in codes(found["notes"])) == ("flagged", True)


def test_side_bars_are_judged_as_with_a_trace_of_axial_force():
    beam = BEAM | {"side_bars": "6-D25"}
    rows = [beam | {"clear_span_mm": span, "axial_kn": n} for span in range(3000, 8000, 250) for n in (0, 1e-6)]
    status = rcshear.check(schedule(*rows))["status"].to_numpy()
    assert set(status) == {"ok", "flagged"}
    assert list(status[::2]) == list(status[1::2])


WIDE = SIMPLE | {"b_mm": 1600, "h_mm": 450, "clear_span_mm": 3000, "top_bars": "8-D19", "bottom_bars": "16-D25"}


@pytest.mark.parametrize(
    ("row", "note"),
    [
        (WIDE | {"hoops": "2-D16@100", "shear_kn": 900}, "legs_too_far_apart"),
        (WIDE | {"hoops": None, "hoop_ratio": 0.0025, "shear_kn": 900}, "legs_too_far_apart"),
        (CIRCLE | {"clear_span_mm": 12100}, "buckling_not_checked"),
        (COLUMN | {"b_mm": 350, "main_bars": "8-D19", "clear_span_mm": 5300}, "buckling_not_checked"),
        (BEAM | {"shear_kn": 240}, "shear_demand_above_flexure"),  # the hinges deliver 132, beside 100 of gravity
        (BEAM | {"clear_span_mm": 2500, "mechanism_shear_kn": 40, "shear_kn": 120}, "mechanism_in_doubt"),
    ],
)
def test_a_guard_keeps_it_from_ok(row, note):
    found = one(row)
    assert (found["status"], note in codes(found["notes"])) == ("incomplete", True)


@pytest.mark.parametrize(
    "row",
    [
        WIDE | {"hoops": "6-D10@100", "shear_kn": 900},
        WIDE | {"hoops": "2-D16@100", "shear_kn": 300},  # it does not rely on them
        SIMPLE | {"hoops": "none", "shear_kn": 60, "moment_knm": 95},
        SIMPLE | {"loading": "point", "hoops": "none", "shear_kn": 40, "moment_knm": 126},
        CIRCLE | {"clear_span_mm": 11900},
        COLUMN | {"clear_span_mm": 6000, "axial_kn": 6500},
    ],
)
def test_their_sound_neighbours_stay_ok(row):
    assert one(row)["status"] == "ok"


def test_a_gravity_load_is_not_added_to_itself():
    found = one(SIMPLE | {"gravity_shear_kn": 100})
    assert (found["q_acting_kn"], pd.isna(found["rank"])) == (found["q_flexure_kn"], True)


def test_every_rule_gives_its_reason_in_both_languages():
    for flag in FLAGS.values():
        for rule in (*flag.fails, *flag.at_risk):
            assert (rule.reason.en[-1], rule.reason.ja[-1]) == (".", "。")


def test_the_papers_equations_note_where_they_leave_the_code():
    """The tables give 2.5·1.4·1.5·0.37·300·200 N."""
    beam = {"member_type": "beam", "loading": "point", "b_mm": 300, "d_mm": 200, "shear_span_mm": 300, "fc_mpa": 30}
    found = one(beam | {"as_bottom_mm2": 1800, "hoops": "none"}, methods="jra_lower,jra_static")
    assert list(found[["jra_lower_kn", "jra_static_kn"]]) == pytest.approx([230.9, 116.55], abs=0.1)
    assert {"range:jra_lower:d", "range:jra_lower:tension_ratio"} <= codes(found["notes"])
