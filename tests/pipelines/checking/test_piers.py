"""Piers, from rows to verdicts. The cases' expected values come from a separate calculation."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcshear
from rcshear.base.storage import Place
from rcshear.reports.sheets import Sheets
from rcshear.results.stored import open_results
from support import COLUMN, DATA, ROOT, codes, one, run, save, schedule

CASES = pd.read_csv(ROOT / "tests/cases/piers.csv")
MODERN, WEAK, CUT, ACROSS, ALONG, HOLLOW = (
    row.dropna().to_dict() for _, row in CASES.loc[:, :"cutoff_bar_fraction"].iterrows()
)
DEMAND = ("superstructure_weight_kn", "pier_weight_kn", "ground_type", "zone_factor", "bridge_class")


def without(row, *names):
    return {name: value for name, value in row.items() if name not in names}


def test_the_cases():
    found = rcshear.check(CASES)
    for name in ("pier_capacity_kn", "pier_demand_kn", "pier_ratio", "ductility_allowed", "pier_residual_mm"):
        np.testing.assert_allclose(found[name], CASES[f"expected_{name}"], rtol=0.01)
    for name in ("pier_failure_type", "pier_governing_motion", "status"):
        assert list(found[name]) == list(CASES[f"expected_{name}"])
    assert list(map(codes, found["flags"])) == list(map(codes, CASES["expected_flags"].fillna("")))
    assert set(found["pier_edition"]) == {"2002"}
    assert [one(MODERN, pier_motion=motion)["q_shear_kn"] for motion in ("I", "II")] == pytest.approx(
        [13261, 14005], rel=1e-3
    )


@pytest.mark.parametrize(
    "name", [*DEMAND, "cutoff_bar_fraction", "axial_kn", "hoops", "hoop_grade", "side_bars", "fc_mpa"]
)
def test_a_blank_is_never_a_pass(name):
    found = one(without(MODERN, name))
    assert found["status"] == "incomplete"
    assert np.isnan(found["pier_ratio"]) == (name != "cutoff_bar_fraction")
    assert np.isnan(found["pier_capacity_kn"]) == (name not in (*DEMAND, "cutoff_bar_fraction"))


@pytest.mark.parametrize(
    "row",
    [
        MODERN | {"period_s": 1.6},
        MODERN | {"cutoff_bar_fraction": 0.2},
        MODERN | {"fc_mpa": 70},
        MODERN | {"jacket_type": "steel"},
        MODERN | {"loading": "point"},
        without(MODERN, "shear_span_mm") | {"clear_span_mm": 10_000},
        without(HOLLOW, "wall_thickness_mm"),
    ],
)
def test_what_the_check_cannot_vouch_for(row):
    assert one(row)["status"] == "incomplete"


def test_a_row_that_does_not_ask_gets_its_capacity():
    found = one(without(MODERN, *DEMAND, "cutoff_bar_fraction"))
    assert (found["status"], "no_pier_demand" in codes(found["notes"])) == ("ok", True)
    assert found["pier_capacity_kn"] == pytest.approx(4502, rel=0.01)
    assert one(without(MODERN, "axial_kn"), assume_axial_ratio=0.03)["status"] == "incomplete"


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (HOLLOW | {"wall_thickness_mm": 2000}, "wall_thickness_mm"),
        (CUT | {"cutoff_height_mm": 11_000}, "cutoff_height_mm"),
        (HOLLOW | {"jacket_type": "steel"}, "jacket_type"),
        (COLUMN | {"shape": "oval"}, "shape"),
        (MODERN | {"ground_type": "IV"}, "ground_type"),
    ],
)
def test_impossible_rows(row, column):
    assert one(row)["problem"].startswith(column)


def test_japanese_values():
    assert one(MODERN | {"ground_type": "Ⅱ種", "bridge_class": "Ｂ種"})["pier_ratio"] == one(MODERN)["pier_ratio"]


def test_the_least_jackets_pass_and_less_does_not():
    """By hand: two plies add 2·0.334·0.6·3400·d/1.15 to Ps, with the oval's d."""
    bare = one(ACROSS)
    assert list(bare[["least_steel_mm", "least_fibre_layers", "least_rc_mm"]]) == [6, 2, 250]
    wrapped = [
        one(ACROSS | {"jacket_type": "fibre", "jacket_thickness_mm": 0.167 * k, "jacket_fy_mpa": 3400}) for k in (1, 2)
    ]
    assert [row["status"] for row in wrapped] == ["flagged", "ok"]
    depth = (1600 * 4400 + np.pi * 800**2) / 3200 + 2200 + 0.9003 * (800 - 90 - 15.9 - 12.7)
    assert wrapped[1]["q_shear_kn"] - bare["q_shear_kn"] == pytest.approx(1.3627 * depth / 1.15, rel=1e-3)
    concrete = {"jacket_type": "rc", "jacket_thickness_mm": 250, "jacket_fy_mpa": 345, "jacket_hoops": "D19@100"}
    assert one(ALONG | concrete)["status"] == "ok"


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(st.sampled_from([MODERN, WEAK, CUT, ACROSS, ALONG, HOLLOW]), st.floats(1.01, 2))
def test_more_weight_or_a_higher_zone_never_helps(row, factor):
    row = row | {"period_s": 0.7, "zone_factor": 0.7}
    worse = (
        {"superstructure_weight_kn": factor * row["superstructure_weight_kn"]},
        {"zone_factor": min(0.7 * factor, 1.2)},
    )
    ratios = rcshear.check(schedule(*(without(row | more, "member_id") for more in ({}, *worse))))["pier_ratio"]
    assert (ratios[1:] <= ratios[0]).all()


def test_the_weaker_sense_and_the_worst_load_case_govern(tmp_path):
    lopsided = [one(MODERN | {face: "39-D32"}) for face in ("top_bars", "bottom_bars")]
    assert lopsided[0]["pier_ratio"] == pytest.approx(lopsided[1]["pier_ratio"])
    assert lopsided[0]["pier_capacity_kn"] < 4000
    forces = save(tmp_path / "forces.csv", *({"member_id": "modern", "axial_kn": n} for n in (9400, 2000)))
    assert one(MODERN, forces=forces)["pier_ratio"] == pytest.approx(one(MODERN | {"axial_kn": 2000})["pier_ratio"])


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_sheets_and_the_report(tmp_path, lang):
    plated = CUT | {"member_id": "plated", "jacket_type": "steel", "jacket_thickness_mm": 9, "jacket_fy_mpa": 235}
    source = save(tmp_path / "a.csv", MODERN, WEAK, CUT, ACROSS, ALONG, HOLLOW, plated)
    run(source, tmp_path / "out", no_report=False, lang=lang, methods="ec8_3,asce41_rotation")
    stored = open_results(Place.of(tmp_path / "out"))
    sheets = [Sheets(stored).of(row) for table in stored.batches() for row in table.to_pylist()]
    assert [(sheet.differences, "Ps0" in [s.label for s in sheet.charts[0].series]) for sheet in sheets] == [
        ([], True)
    ] * 7
    ranking = (tmp_path / "out/report.html").read_text(encoding="utf-8").partition('id="pier-table"')[2]
    assert ranking.index("old_cutoff") < ranking.index("weak_circle") < ranking.index("modern")


def test_the_example_has_every_failure_type():
    assert set(rcshear.check(DATA / "schedules/viaduct.csv")["pier_failure_type"].dropna()) == {
        "flexure",
        "flexure_shear",
        "shear",
    }
