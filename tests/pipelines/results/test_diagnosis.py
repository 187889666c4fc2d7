"""Is, from files to grades. The case's expected values come from a separate scalar calculation."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import rcshear
from rcshear.base.storage import Place
from rcshear.reports.sheets import Sheets
from rcshear.results.stored import open_results
from rcshear_core.formulas import fitted
from support import BEAM, COLUMN, DATA, ROOT, codes, command, one, results, run, schedule

CASE = ROOT / "tests/cases/diagnosis"
MEMBERS, STORIES = (pd.read_csv(CASE / f"{name}.csv") for name in ("members", "stories"))
OTHERS = pd.read_csv(CASE / "other_members.csv").filter(regex="^(?!expected)")
FIGURES = ["e0", "is_1", "is_2", "ctu_sd"]
WALL, SHORT = (MEMBERS.iloc[k].dropna().drop("count").to_dict() for k in (6, 0))
seeded = settings(max_examples=6, deadline=None, derandomize=True, database=None)


def diagnose(folder, *parts, stories=STORIES, **more):
    (folder / "in").mkdir(exist_ok=True)
    for k, part in enumerate(parts or [MEMBERS]):
        part.to_csv(folder / f"in/{k}.csv", index=False)
    stories.to_csv(folder / "in/stories.csv", index=False)
    run(folder / "in", folder / "out", stories=folder / "in/stories.csv", **more)
    return pd.read_csv(folder / "out/stories.csv").set_index(["story", "direction"]).sort_index()


def edited(frame, rows, **cells):
    frame = frame.astype(object)
    for name, value in cells.items():
        frame.loc[rows, name] = value
    return frame


def test_the_school(tmp_path):
    found, expected = diagnose(tmp_path, methods="aci_wall"), pd.read_csv(CASE / "expected_stories.csv")
    np.testing.assert_allclose(found[FIGURES], expected[FIGURES], rtol=1e-3)
    assert list(found["grade"]) == list(expected["grade"])
    assert list(found["steps"].iloc[[0, 2, 3, 4, 5]]) == ["0.8", "1;1.27", "1", "1;2.24", "1;3.2"]
    assert list(found["delta_q_kn"].iloc[:3]) == pytest.approx([6815, 0, 1115], rel=1e-3)
    rows, expected = results(tmp_path / "out"), pd.read_csv(CASE / "expected_members.csv")
    np.testing.assert_allclose(
        rows[["q_mu_kn", "q_su_kn", "ductility_index"]], expected[["q_mu_kn", "q_su_kn", "f_index"]], rtol=1e-3
    )
    assert list(rows["column_class"]) == list(expected["failure_type"])
    np.testing.assert_allclose(
        rows[["q_shear_kn", "aci_wall_kn"]][4:7].T, [[3277.5, 1261.5, 1345.8], [2330.9, 1402.1, 786.3]], rtol=1e-3
    )
    assert list(rows["rank"][4:7]) == ["WD", "WD", "WA"]
    building = pd.read_csv(tmp_path / "out/buildings.csv").iloc[0]
    assert list(building[["grade", "worst_story", "worst_direction"]]) == ["high_risk", "1F", "X"]


def test_joints_and_wings():
    found = rcshear.check(CASE / "other_members.csv", methods="aci352_joint")
    for name in ("q_flexure_kn", "q_shear_kn", "aci352_joint_kn", "q_mu_kn", "q_su_kn"):
        stated = found[f"expected_{name}"].notna()
        np.testing.assert_allclose(found[name][stated], found[f"expected_{name}"][stated], rtol=1e-3)
    assert list(found["flags"][:3]) == ["", "joint_shear", ""]


@seeded
@given(st.integers(0, 10**6))
def test_neither_splitting_a_count_nor_order_matters(tmp_path_factory, seed):
    rows = MEMBERS.assign(count=MEMBERS["count"] - 1)
    rows = pd.concat([rows[rows["count"] > 0], MEMBERS.assign(count=1, member_id=MEMBERS["member_id"] + "'")])
    rows = rows.sample(frac=1, random_state=seed)
    found = diagnose(
        tmp_path_factory.mktemp("split"), rows[:9], rows[9:], stories=STORIES.sample(frac=1, random_state=seed)
    )
    names = [*FIGURES, "grade", "steps", "members_counted"]
    pd.testing.assert_frame_equal(found[names], diagnose(tmp_path_factory.mktemp("whole"))[names])


@seeded
@given(st.floats(0.5, 2), st.floats(1.01, 1.6))
def test_more_weight_never_betters_the_grade_nor_is_within_one(tmp_path_factory, factor, more):
    light, heavy = (
        diagnose(tmp_path_factory.mktemp("w"), stories=STORIES.assign(weight_kn=STORIES["weight_kn"] * k))
        for k in (factor, factor * more)
    )
    order = {"high_risk": 0, "some_risk": 1, "low_risk": 2}
    drop = light["grade"].map(order) - heavy["grade"].map(order)
    assert (heavy["is_1"] < light["is_1"]).all()
    assert ((drop > 0) | ((drop == 0) & (heavy["is_2"] < light["is_2"]))).all()


@pytest.mark.parametrize(
    ("cells", "has_second", "has_first"),
    [
        ({"hoops": None}, False, True),
        ({"axial_kn": None}, False, True),
        ({"fc_mpa": "x"}, False, False),
        ({"count": 1.5}, False, False),
        ({"direction": None}, False, False),
        ({"story": None}, False, False),
        ({"story": "4F"}, False, False),
        ({"member_type": "wal"}, False, False),
        ({"opening_width_mm": 2000, "opening_height_mm": 2000}, False, False),
        ({"axial_kn": -9000}, False, True),
        ({"opening_width_mm": None, "opening_height_mm": None}, True, True),
        ({"axial_kn": 6000}, True, True),
        ({"fc_mpa": 8}, True, True),
    ],
)
def test_a_gap_in_a_member_withholds_low_risk(tmp_path, cells, has_second, has_first):
    story = diagnose(tmp_path, edited(MEMBERS, 22, **cells)).loc["3F", "Y"]
    assert (story["grade"], story["is_2"] > 0, story["is_1"] > 0) == ("incomplete", has_second, has_first)


@pytest.mark.parametrize("cells", [{"sd": None}, {"t": None}, {"weight_kn": None}, {"level": 4}, {"sd": 1.5}])
def test_a_gap_in_the_table_withholds_low_risk(tmp_path, cells):
    assert set(diagnose(tmp_path, stories=edited(STORIES, 3, **cells)).loc["3F", "grade"]) == {"incomplete"}


def test_what_leaves_a_grade_standing(tmp_path):
    found = diagnose(
        tmp_path, edited(MEMBERS, 22, shear_span_mm=None), stories=edited(STORIES, 3, weight_kn=None, floor_area_m2=400)
    )
    assert list(found.loc["3F", "Y"][["grade", "weight_above_kn"]]) == ["low_risk", 4800]
    wall = results(tmp_path / "out").iloc[22]
    assert (wall["status"], wall["ductility_index"], wall["q_mu_kn"]) == ("incomplete", 1, pytest.approx(751.42, 1e-3))


def test_a_building_needs_both_directions_and_all_its_files(tmp_path):
    diagnose(tmp_path, MEMBERS[MEMBERS["direction"] == "Y"])
    assert list(pd.read_csv(tmp_path / "out/buildings.csv")["grade"]) == ["incomplete"]
    (tmp_path / "in/more.csv").write_text("nothing")
    assert set(diagnose(tmp_path)["grade"]) == {"high_risk", "incomplete"}


def test_load_cases_and_positions_count_a_member_once_at_its_least(tmp_path):
    forces = pd.DataFrame({"story": "1F", "member_id": "Frame", "axial_kn": [450, 100]})
    forces.to_csv(tmp_path / "forces.csv", index=False)
    cases = diagnose(tmp_path, forces=tmp_path / "forces.csv")
    ends = pd.concat([edited(MEMBERS, 7, position="柱頭"), MEMBERS[7:8].assign(position="柱脚", axial_kn=100)])
    pd.testing.assert_frame_equal(diagnose(tmp_path, ends)[FIGURES], cases[FIGURES])
    assert cases.loc[("1F", "Y"), "is_2"] < 0.79


def test_a_walls_chance_and_peak_strength():
    """By Nakahara's equation 5, and by hand from the section."""
    w = {"member_type": "wall", "h_mm": 3000, "b_mm": 150, "ends": 2, "end_b_mm": 400}
    w |= {"end_h_mm": 400, "as_end_mm2": 2000, "fy_mpa": 400, "web_ratio": 0.004, "fy_web_mpa": 300}
    w |= {"hoop_ratio": 0.004, "fwy_mpa": 300, "fc_mpa": 24, "clear_span_mm": 3000, "axial_kn": 1000}
    w |= {"opening_width_mm": 0, "opening_height_mm": 0}
    spans = (3000, 3600, 12000)
    found = rcshear.check(
        pd.DataFrame([w | {"member_id": str(a), "shear_span_mm": a} for a in spans]), methods="rcshear_wall"
    )
    (mx, sx), (my, sy) = fitted.WALL_SCATTER.values()
    expected = norm.sf(np.log(found["shear_margin"]), mx - my, np.hypot(sx, sy))
    assert list(found["p_shear_first"]) == list(found["p_brittle"]) == pytest.approx(expected)
    assert found["shear_margin"].between(1.25, 1.6).any()
    assert list(found["status"] == "ok") == list(expected <= 0.05) == [False, False, True]
    zone, k = 1396e3 / (0.85 * 24 * 400 + 2 * 396e3 / 3000), fitted.WALL
    flexure = k["flexure"] * (800e3 * 2600 + 698e3 * (3000 - zone)) / 3000e3
    peak = (flexure ** -k["power"] + (k["shear"] * found["q_shear_kn"][0]) ** -k["power"]) ** (-1 / k["power"])
    assert found["rcshear_wall_kn"][0] == pytest.approx(peak)


def test_new_inputs_pass_through_on_other_members():
    junk = {"ends": "pinned", "count": "many", "web_bars": "2-D10", "retrofit": "?"}
    found = one(BEAM | junk)
    assert (found["status"], found[list(junk)].to_dict()) == ("ok", junk)
    mixed = rcshear.check(schedule(BEAM | {"ends": "pinned"}, WALL))
    assert (list(mixed["status"]), mixed["input_ends"][0], mixed["ends"][1]) == (["ok", "flagged"], "pinned", 2)


def test_graded_bars_count_as_the_standard_has_them():
    graded, measured = one(COLUMN), one(COLUMN | {"fy_mpa": 345 + 49, "fwy_mpa": 295 + 49})
    assert list(graded[["q_mu_kn", "q_su_kn"]]) == pytest.approx(list(measured[["q_mu_kn", "q_su_kn"]]))


def test_a_wall_with_one_end_column_is_judged_in_both_senses():
    """By hand: lw = 2745, and with the bare end in tension Qmu = (0.5·pv·t·web·σv + 0.5·N)·lw/a."""
    found = one(WALL | {"ends": 1})
    assert found["q_mu_kn"] == pytest.approx((0.5 * 2 * 63.617 / 250 * 2500 * 294 + 450e3) * 2745 / 5400e3, rel=1e-3)
    assert found["shear_margin"] < found["q_shear_kn"] / found["q_flexure_kn"] / 2


def test_jackets():
    """By hand: 4.5 mm of steel adds 3.85 to S, which stops at 3.5; one layer of fibre adds 0.978."""

    def shear(hoops):
        return 0.8 * 550 * 0.5 * (0.053 * 0.62562**0.23 * 36 / (950 / 450 + 0.12) + 0.85 * hoops**0.5 + 0.18545)

    bare, steel, fibre = (one(SHORT | {"retrofit": text}) for text in ("none", "steel", "炭素繊維 1層"))
    assert (steel["q_su_kn"], fibre["q_su_kn"]) == pytest.approx((shear(3.5), shear(0.27205 + 0.97771)), rel=1e-3)
    assert (bare["least_fibre_layers"], bare["least_fibre_f"]) == (1, fibre["ductility_index"])
    assert "shear_first" in codes(bare["flags"]) - codes(steel["flags"])
    assert one(SHORT | {"clear_span_mm": 600})["jackets_too_weak"] == "steel;fibre;rc"
    assert one(SHORT | {"retrofit": "slit"})["q_mu_kn"] == pytest.approx(344.0 * 1900 / 2900, rel=1e-3)
    assert one(WALL | {"retrofit": "infill"})["q_su_kn"] == pytest.approx(0.8 * 968.97, rel=1e-3)
    assert {one(row)["status"] for row in (SHORT | {"retrofit": "paint"}, WALL | {"retrofit": "steel"})} == {"rejected"}


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_sheet_repeats_its_row(tmp_path, lang):
    kinds = ["steel", "rc 150 2-D16@100 SD345 Fc15", "slit + fibre 2", None, "infill"]
    rows = pd.concat(
        [edited(edited(MEMBERS[:8], 5, ends=1), slice(0, 4), retrofit=kinds), OTHERS.assign(story="1F", direction="X")]
    )
    diagnose(tmp_path, rows, methods="all", lang=lang, no_report=False)
    stored = open_results(Place.of(tmp_path / "out"))
    sheets = [Sheets(stored).of(row) for table in stored.batches() for row in table.to_pylist()]
    assert [(bool(sheet.parts), sheet.differences) for sheet in sheets] == [(True, [])] * len(rows)


def test_a_retrofit_shows_against_its_baseline(tmp_path):
    common = "--stories", DATA / "stories.csv"
    command("check", DATA / "lists/school", *common, "-o", tmp_path / "now", "--no-report")
    done = command(
        "check", DATA / "lists/school_retrofitted", *common, "-o", tmp_path / "new", "--baseline", tmp_path / "now"
    )
    assert "2F X: high_risk → low_risk" in done.stdout
    assert list(pd.read_csv(tmp_path / "new/buildings.csv").loc[0, ["old_grade", "grade"]]) == ["high_risk", "low_risk"]
    assert "Is against Iso" in (tmp_path / "new/report.html").read_text(encoding="utf-8")
    assert "chosen" in command("explain", tmp_path / "new", "--story", "2F", "--direction", "X").stdout
    assert command("explain", tmp_path / "new", "--story", "2F").returncode == 2


def test_what_a_wall_or_an_altered_column_leaves_unchecked_is_not_ok():
    wall = WALL | {"shear_span_mm": 30000}
    given = wall | {"given_shear_kn": 5000, "given_flexure_kn": 100}
    jacketed = COLUMN | {"retrofit": "steel"}
    winged = COLUMN | {"wing_length_mm": 300, "wing_thickness_mm": 150, "clear_span_mm": 6000, "shear_span_mm": 3000}
    sound = [wall, given, jacketed, winged]
    unchecked = [row | {"gravity_shear_kn": 20} for row in sound]
    unchecked += [given | {"fc_mpa": None}, given | {"axial_kn": None}]
    unchecked += [given | {"opening_width_mm": 2500, "opening_height_mm": 2500}]
    rows = [row | {"member_id": str(k)} for k, row in enumerate(sound + unchecked)]
    found = rcshear.check(pd.DataFrame(rows))
    assert list(found["status"]) == ["ok"] * len(sound) + ["incomplete"] * len(unchecked)
