"""`--forces`. The expected values are those of each load case checked as a row of its own."""

import pandas as pd
import pytest

import rcshear
from rcshear.checking import step
from rcshear.run.pipeline import failures
from rcshear_schemas.settings import Settings
from support import BEAM, COLUMN, DATA, codes, one, results, run, save, schedule, table

BARE = COLUMN | {"axial_kn": None}


def with_forces(tmp_path, rows, forces, **settings):
    pd.DataFrame(forces).to_csv(tmp_path / "forces.csv", index=False)
    summary = run(save(tmp_path / "a.csv", *rows), tmp_path / "out", forces=tmp_path / "forces.csv", **settings)
    return results(tmp_path / "out"), summary


def test_one_row_carries_every_cases_flags(tmp_path):
    column = BARE | {"clear_span_mm": 2400}
    cases = {"long": {"axial_kn": 800}, "push": {"axial_kn": 5000}, "pull": {"axial_kn": -1000, "moment_knm": 250}}
    alone = {name: one(column | forces) for name, forces in cases.items()}
    assert [bool(row["flags"]) for row in alone.values()] == [False, True, True]
    assert alone["push"]["flags"] != alone["pull"]["flags"]
    found, _ = with_forces(tmp_path, [column], [{"member_id": "m1", "load_case": k} | v for k, v in cases.items()])
    row, worst = found.iloc[0], max(alone, key=lambda name: alone[name]["severity"])
    assert codes(row["flags"]) == codes(alone["push"]["flags"]) | codes(alone["pull"]["flags"])
    assert (len(found), row["load_case"], row["load_cases"]) == (1, worst, 3)
    assert row["shear_margin"] == alone[worst]["shear_margin"]
    assert row["ductility_index"] == min(case["ductility_index"] for case in alone.values())


def test_the_example_frame_equals_its_cases_one_by_one(monkeypatch):
    monkeypatch.setattr(step, "MOST_CASES", 30)
    key = ["story", "member_id", "direction"]
    frame, forces = (pd.read_csv(DATA / folder / "frame.csv") for folder in ("schedules", "forces"))
    rows = frame.drop(columns="axial_kn").merge(forces, on=key).assign(building=lambda rows: rows["load_case"])
    apart = rcshear.check(rows).groupby(key, sort=False)["flags"].agg(lambda flags: codes(";".join(flags)))
    together = rcshear.check(frame, forces=DATA / "forces/frame.csv")
    assert list(map(codes, together["flags"])) == list(apart)


def test_the_join_uses_the_keys_that_the_table_has(tmp_path):
    rows = [BARE | {"member_id": "C1", "story": s, "direction": d} for s in ("1F", "2F") for d in "XY"]
    found, summary = with_forces(tmp_path, rows, {"階": ["1F", "2F"], "部材番号": "C1", "軸力": [900, 400]})
    assert list(found["axial_kn"]) == [900, 900, 400, 400]
    assert list(summary["forces"]["joined_on"]) == ["story", "member_id"]


def test_strays_on_both_sides_are_reported(tmp_path):
    forces = {"member_id": ["m1", "m9", "m9"], "axial_kn": 1500, "shear_kn": 100}
    found, summary = with_forces(tmp_path, [BARE, BARE, BEAM], forces)
    assert list(found["status"]) == ["ok", "incomplete", "incomplete"]
    assert (summary["forces"]["rows_without_member"], summary["forces"]["members_without_forces"]) == (2, 2)
    assert list(table(tmp_path / "out", "unmatched_forces")["source_row"]) == ["3", "4"]


def test_a_case_that_cannot_be_checked_is_never_passed_over(tmp_path):
    found, _ = with_forces(tmp_path, [BARE, BARE], {"member_id": ["m1", "m1", "m2", "m2"], "N": [900, None, 900, "?"]})
    assert list(found["status"]) == ["incomplete", "rejected"]
    assert list(table(tmp_path / "out", "rejected").iloc[0][["file", "row", "value"]]) == ["forces.csv", "5", "?"]


def test_blanks_in_the_table_never_pass_a_member(tmp_path):
    rows = [COLUMN | {"story": "1F"}] * 4
    forces = [
        *(("1F", "m1", 900, 100), (None, "m1", 900, 1500)),
        *(("1F", "m2", 900, 100), ("1F", "m2", None, 100)),
        ("1F", "m3", 900, None),
        *(("1F", "m4", None, 100), ("1F", "m4", None, None)),
    ]
    found, summary = with_forces(tmp_path, rows, pd.DataFrame(forces, columns=["story", "member_id", "N", "Q"]))
    assert list(found["status"]) == ["incomplete", "incomplete", "incomplete", "ok"]
    assert "match no member" in failures(summary, Settings(fail_on="incomplete"))[0]


def test_the_axial_sign(tmp_path):
    forces = {"member_id": ["m1", "m2"], "axial_kn": [-1500, -900]}
    assert "in tension" in with_forces(tmp_path, [BARE, BARE], forces)[1]["warnings"][0]
    found, summary = with_forces(tmp_path, [BARE, BARE], forces, tension_positive=True)
    assert (list(found["axial_kn"]), summary["warnings"]) == ([1500, 900], [])


def test_a_force_without_an_id_stops_the_run(tmp_path):
    (tmp_path / "forces.csv").write_text("member_id,axial_kn\nm1,100\n,9000\n")
    with pytest.raises(rcshear.RcshearError, match="row 3 has no member_id"):
        rcshear.check(schedule(BARE), forces=tmp_path / "forces.csv")


@pytest.mark.parametrize(
    ("names", "crossed"),
    [
        ({"load_case": ["ENV Max", "ENV Min"]}, True),
        ({"load_case": ["短期 最大", "短期 最小"]}, True),
        ({"load_case": ["COMB1", "COMB1"], "Step Type": ["Max", "Min"]}, True),
        ({"Step Type": ["max", "min"]}, True),
        ({"load_case": ["Envelope", "Envelope"]}, True),
        ({"load_case": ["L+E", "L-E"]}, False),
        ({"load_case": ["A Max", "B Min"]}, False),
    ],
)
def test_the_rows_of_an_envelope_meet(tmp_path, names, crossed):
    """Each row alone is sound, but 100 kN of axial force leaves under 450 kN·m."""
    column = BARE | {"b_mm": 600, "h_mm": 600, "clear_span_mm": 3600, "fc_mpa": 24}
    forces = {"member_id": "m1", "N": [2200, 100], "Q": [250, -90], "M": [450, -160]} | names
    found, summary = with_forces(tmp_path, [column], forces)
    row = found.iloc[0]
    assert (row["status"], row["load_cases"], summary["forces"]["rows"]) == ("flagged" if crossed else "ok", 2, 2)
    if crossed:
        assert list(row[["axial_kn", "shear_kn", "moment_knm"]]) == [100, 250, 450]
        assert row["load_case"].endswith("(N min, M max)")
