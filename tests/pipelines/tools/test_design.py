"""Suzuki's design, against the paper's equations 14, 16, 17, 20 and 21, written out here."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import rcshear
from support import BEAM, COLUMN, codes, command, one, results, save, schedule

B, H, D, FC, FY, FYV, V, M = 400, 800, 730, 30, 345, 295, 400e3, 500e6
HOOP = (B - 90) + 2 * (H - 90)  # bv + 2·dv, for 40 mm of cover and a 10 mm hoop
SECTION = {"member_type": "beam", "loading": "point", "b_mm": B, "h_mm": H, "d_mm": D, "shear_span_mm": 2000}
DEMANDS = SECTION | {"fc_mpa": FC, "main_grade": "SD345", "hoop_grade": "SD295", "shear_kn": 400, "moment_knm": 500}


def sized(angle=None, **changes):
    row = rcshear.design(schedule(DEMANDS | changes), angle).iloc[0]
    dp = row["tension_steel_mm2"] * FY / (0.85 * FC * B)
    return row, dp, D - dp / 2


def test_a_chosen_angle():
    row, dp, z = sized(30)
    slope = np.tan(np.radians(30))
    assert row["hoop_ratio"] * B == pytest.approx(V * slope / (FYV * (H - dp)))
    assert row["as_bottom_mm2"] == pytest.approx((M + (H - dp) * V / (2 * slope)) / (FY * z))
    assert (row["as_top_mm2"], row["crack_angle_deg"]) == pytest.approx((0, 30))


def test_the_angle_of_least_steel():
    row, dp, z = sized()

    def volume(angle):
        slope = np.tan(np.radians(angle))
        return V * HOOP * slope / (FYV * (H - dp)) + V * (H - dp) / (2 * FY * z * slope)

    assert row["crack_angle_deg"] == pytest.approx(minimize_scalar(volume, bounds=(5, 85)).x, abs=1e-3)
    stirrups, extra = row["hoop_ratio"] * B, row["tension_steel_mm2"] - M / (FY * z)
    assert stirrups == pytest.approx(V / np.sqrt(2 * FY * FYV * z * HOOP))
    assert extra == pytest.approx(V * np.sqrt(HOOP / (2 * FY * FYV * z)))
    assert extra == pytest.approx(stirrups * HOOP)


def test_the_45_degree_truss():
    row = sized()[0]
    z = D - row["truss45_tension_steel_mm2"] * FY / (0.85 * FC * B) / 2
    assert row["truss45_tension_steel_mm2"] == pytest.approx((M / z + V / 2) / FY)
    assert row["truss45_stirrups_mm2_per_m"] == pytest.approx(1000 * V / (z * FYV))


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 2**32), st.none() | st.floats(20, 60))
def test_a_sized_member_checks_to_one(seed, angle):
    rng = np.random.default_rng(seed)
    names = ["b_mm", "h_mm", "fc_mpa", "shear_kn", "moment_knm", "axial_kn"]
    frame = pd.DataFrame(rng.uniform((300, 500, 21, 100, -700, -300), (700, 1100, 48, 600, 700, 600), (60, 6)))
    frame = frame.set_axis(names, axis=1).assign(
        member_id=range(60),
        member_type=rng.choice(["beam", "column"], 60),
        loading=rng.choice(["seismic", "cantilever", "point"], 60),
        clear_span_mm=4000,
        main_grade="SD390",
        hoop_grade="SD295",
    )
    designed = rcshear.design(frame, angle)
    checked = rcshear.check(designed)[designed["tension_steel_mm2"] > 300]
    assert len(checked) > 30
    np.testing.assert_allclose(checked["interaction_utilisation"], 1, atol=1e-6)
    assert not checked["flags"].str.contains("interaction").any()


def test_every_row_comes_back_with_a_reason():
    rows = [{"moment_knm": 5000}, {"shear_kn": None}, {"fc_mpa": 210}, {"shear_kn": 50}]
    found = rcshear.design(schedule(*(DEMANDS | row for row in rows)))
    assert list(found["design_status"]) == ["too_small", "incomplete", "rejected", "sized"]
    for notes, words in zip(found["design_notes"], ("too_small", "shear_kn", "kgf", "below_minimum"), strict=True):
        assert words in notes
    assert "ok" not in set(rcshear.check(found[:3])["status"])


def test_the_command_writes_a_schedule_and_spares_its_input(tmp_path):
    source = save(tmp_path / "beams.csv", DEMANDS, BEAM | {"shear_kn": 250, "moment_knm": -300})
    assert command("design", source, "-o", source).returncode == 2
    assert command("design", source, "-o", tmp_path / "sized", "--angle", "35").returncode == 0
    assert command("check", tmp_path / "sized", "-o", tmp_path / "out", "--no-report").returncode == 0
    assert list(results(tmp_path / "out")["interaction_utilisation"]) == pytest.approx([1, 1])


def test_a_member_that_passes_each_check_alone_fails_together():
    column = COLUMN | {"hoops": "2-D13@150", "clear_span_mm": 3000}
    alone = one(column, flexure="aci_flexure")
    shear, moment = 0.8 * alone["q_flexure_kn"], 0.8 * alone["q_flexure_kn"] * 1.5
    found = one(column | {"shear_kn": shear, "moment_knm": moment}, flexure="aci_flexure")
    flow = 2 * 126.7 * 295 / 150
    assert found["interaction_utilisation"] == pytest.approx(0.8 * (1 + shear**2 / (2 * flow) / moment))
    assert codes(found["flags"]) & {"interaction", "shear_demand", "moment_demand"} == {"interaction"}
