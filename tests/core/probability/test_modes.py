"""The failure-mode model: its arithmetic, what mechanics demands of it, and what it flags."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcshear
from rcshear_core.formulas import fitted
from rcshear_core.probability.modes import mode_probabilities
from rcshear_core.tracing.equations import working
from rcshear_core.tracing.trace import plain
from support import BEAM, COLUMN, WEAK, codes, members, one, schedule

MODES = ["p_mode_flexure", "p_mode_flexure_shear", "p_mode_shear"]

# All invented.
BY_AREA = {
    "member_type": "column",
    "b_mm": 500,
    "h_mm": 500,
    "d_mm": 440,
    "clear_span_mm": 2400,
    "fc_mpa": 25,
    "as_top_mm2": 1500,
    "as_bottom_mm2": 1500,
    "as_side_mm2": 1000,
    "fy_mpa": 400,
    "hoop_ratio": 0.003,
    "hoop_spacing_mm": 110,
    "fwy_mpa": 300,
    "axial_kn": 1250,
}
PIER = {
    "member_type": "pier",
    "shape": "circle",
    "h_mm": 2000,
    "clear_span_mm": 10000,
    "fc_mpa": 24,
    "main_bars": "40-D29",
    "main_grade": "SD345",
    "hoops": "2-D22@100",
    "hoop_grade": "SD345",
    "axial_kn": 4000,
}
# Its margin satisfies Nakahara's model, but its hoops are few and far apart.
SPARSE = COLUMN | {"b_mm": 400, "h_mm": 400, "main_bars": "4-D19", "hoops": "2-D16@330"}
SPARSE |= {"axial_kn": 400, "loading": "cantilever", "clear_span_mm": 850}


def three(row):
    with np.errstate(all="ignore"):
        return np.ravel(mode_probabilities(members(schedule(row))))


def test_a_hand_calculation():
    """Worked from the formulas as printed, for n = 0.2, σ0 = 5 and a/d = 2.727."""
    span = 1200 / 440
    acting = (0.5 * 4000 * 400 * 380 + 0.5 * 1.25e6 * 500 * 0.8) / 1200
    arakawa = (0.068 * (100 * 1500 / 220e3) ** 0.23 * 43 / (span + 0.12) + 0.85 * 0.9**0.5 + 0.5) * 500 * 385
    aci = (0.166 * 5 * (1 + 5 / 13.8) + 0.9) * 220e3
    asce = 0.9 * 220e3 + 2.5 / span * 3**0.5 * 0.8 * 250e3
    k = fitted.MODES
    index = k["spacing"] * 0.25 - k["span"] * math.log(span)
    index -= sum(k[name] * math.log(q / acting) for name, q in (("arakawa", arakawa), ("aci", aci), ("asce41", asce)))
    ductility = 0.032 / (0.003 + 0.0014 * 2.4)
    hinge = 0.82 * (0.37 - 0.04 * ductility) * 5 * 200e3 + 1.73 * 0.9 * 220e3 + 1.25e6 * 0.58 / 4.8
    drift = 0.03 + 0.012 - acting / 220e3 / 5 / 40 - 0.005
    index += k["drift"] * math.log(0.032 / drift) - k["hinge"] * math.log(hinge / acting)
    either, shear = (1 / (1 + math.exp(-index - k[name])) for name in ("either", "shear"))
    assert one(BY_AREA)[MODES].tolist() == pytest.approx([1 - either, either - shear, shear])


columns = st.fixed_dictionaries(
    {
        "shape": st.sampled_from(["rectangle", "circle"]),
        "loading": st.sampled_from(["seismic", "cantilever"]),
        "clear_span_mm": st.floats(500, 8000),
        "fc_mpa": st.floats(12, 100),
        "as_top_mm2": st.floats(500, 5000),
        "hoop_ratio": st.just(0.0) | st.floats(0.0005, 0.015),
        "hoop_spacing_mm": st.floats(50, 600),
        "axial_kn": st.floats(-300, 3000),
    }
).map(BY_AREA.__or__)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(columns)
def test_mechanics_holds(row):
    safer = [
        row | {"hoop_ratio": row["hoop_ratio"] + 0.001},
        row | {"hoop_spacing_mm": 0.8 * row["hoop_spacing_mm"]},
        row | {"fwy_mpa": 400},
        row | {"clear_span_mm": 1.2 * row["clear_span_mm"]},
        row | {"fy_mpa": 350},
    ]
    with np.errstate(all="ignore"):
        p = np.array(mode_probabilities(members(schedule(row, *safer))))
    assert (p >= 0).all()
    assert p.sum(axis=0) == pytest.approx(1)
    assert (p[0, 1:] >= p[0, 0] - 1e-12).all()
    assert (p[2, 1:] <= p[2, 0] + 1e-12).all()


def test_a_high_axial_force_earns_no_credit():
    at_limit, beyond = (three(BY_AREA | {"axial_kn": ratio * 6250}) for ratio in (0.4, 0.9))
    assert beyond == pytest.approx(at_limit)


def test_the_faces_may_be_named_either_way():
    row = BY_AREA | {"loading": "cantilever", "clear_span_mm": 1300}
    assert three(row | {"as_top_mm2": 3000}) == pytest.approx(three(row | {"as_bottom_mm2": 3000}))
    assert three(row | {"as_top_mm2": 3000})[0] < three(row)[0]


@pytest.mark.parametrize("row", [BY_AREA, BY_AREA | {"as_top_mm2": 3000, "hoop_spacing_mm": np.nan}, PIER])
def test_a_trace_ends_in_the_results(row):
    with np.errstate(all="ignore"):
        traced = mode_probabilities(members(schedule(row)).traced())
    assert np.ravel([plain(p) for p in traced]) == pytest.approx(one(row)[MODES].tolist())
    assert {"ξA", "ξC", "ξS", "η", "P(F)", "P(FS)", "P(S)"} <= {step.symbol for step in working(*traced).equations}


def test_who_gets_modes():
    crushed, simply_supported = COLUMN | {"axial_kn": 30000}, COLUMN | {"loading": "point"}
    rows = [COLUMN, PIER, BEAM, crushed, simply_supported]
    for batch in (rows, rows + [BEAM] * 5, rows + [COLUMN] * 5):  # picked out, or computed with the rest
        results = rcshear.check(schedule(*batch))[:5]
        assert results[MODES].notna().all(axis=1).tolist() == [True, True, False, False, False]
        assert results["p_mode_shear"][1] == pytest.approx(three(PIER)[2])


def test_members_unlike_the_tests_are_noted():
    assert "modes_out_of_range" not in codes(one(COLUMN)["notes"])
    for row in (COLUMN | {"hoops": "none"}, COLUMN | {"clear_span_mm": 20000}):
        assert "modes_out_of_range" in codes(one(row)["notes"])


def test_an_unknown_pitch_is_a_noted_assumption():
    r = one(BY_AREA | {"hoop_spacing_mm": np.nan})
    assert r[MODES].tolist() == pytest.approx(three(BY_AREA | {"hoop_spacing_mm": 220}))
    assert "assumed:hoop_spacing" in codes(r["notes"])


def test_unchecked_modes_are_never_ok():
    """With both strengths supplied, only the mode model needs the hoops."""
    row = PIER | {"given_flexure_kn": 1000, "given_shear_kn": 5000}
    assert one(row)["status"] == "ok"
    r = one(row | {"hoops": None})
    assert r["status"] == "incomplete"
    assert {"modes_not_checked", "missing:hoops"} <= codes(r["notes"])


def test_flexure_shear_is_flagged_where_the_margin_misses_it():
    r = one(SPARSE)
    assert r["p_shear_first"] < 0.05
    assert r["flags"] == "flexure_shear"
    assert r["severity"] >= (r["p_mode_flexure_shear"] + r["p_mode_shear"]) / 2 - 1e-12
    assert one(SPARSE, flexure_shear_limit=1)["status"] == "ok"
    assert one(SPARSE | {"hoops": r["cure_hoops"]})["status"] == "ok"


def test_a_column_that_would_not_yield_is_not_said_to_fail_after_yielding():
    assert codes(one(WEAK)["flags"]) & {"shear_first", "flexure_shear"} == {"shear_first"}
    assert "flexure_shear" in codes(one(WEAK | {"given_shear_kn": 9000})["flags"])


def test_modes_sum_to_one_where_weak_concrete_may_be_crushed():
    r = one(COLUMN | {"axial_kn": 13000, "fc_cov": 0.3})
    assert r[MODES].sum() == pytest.approx(1)
    assert r["p_mode_shear"] > one(COLUMN | {"axial_kn": 13000})["p_mode_shear"]
