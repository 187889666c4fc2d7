"""`rcshear_beam`: its arithmetic, and the shape that mechanics demands."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcshear_core.formulas.beam_shear import rcshear_beam
from rcshear_core.formulas.fitted import BEAM as K
from rcshear_core.formulas.fitted import STRUT
from support import codes, members, one, schedule

# Invented. It has no overall depth and no yield strength.
SLENDER = {
    "member_type": "beam",
    "loading": "point",
    "b_mm": 200,
    "d_mm": 400,
    "shear_span_mm": 1600,
    "fc_mpa": 30,
    "as_bottom_mm2": 800,
    "hoop_ratio": 0.0,
    "fwy_mpa": 400,
}
DEEP = SLENDER | {"shear_span_mm": 400, "bearing_mm": 200}


def result(row):
    return one(row, shear="rcshear_beam")


def test_hand_calculations():
    """At Fc = 30, pt = 1 % and d = 400 most powers are 1. Stirrups of 0.25 % give pσ = 1."""
    cracked = K["beam"] / math.sqrt(1 + 400 / K["beam_size"]) / 4 ** K["beam_span"]
    strut = K["arch"] * (1 + K["arch_bearing"] / 2) / (1 + K["arch_span"] ** -2)
    stirrups = {"hoop_ratio": 0.0025}
    for row, stress in (
        (SLENDER, cracked),
        (SLENDER | stirrups, cracked + 0.9),
        (DEEP, strut),
        (DEEP | stirrups, strut + K["arch_stirrups"]),
    ):
        assert result(row)["q_shear_kn"] == pytest.approx(stress * 80)


beams = st.fixed_dictionaries(
    {
        "d_mm": st.floats(170, 3000),
        "fc_mpa": st.floats(10, 100),
        "hoop_ratio": st.just(0.0) | st.floats(0.0005, 0.015),
        "bearing_mm": st.floats(30, 600),
    }
).map(lambda row: SLENDER | row)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(beams, st.floats(0.002, 0.05))
def test_mechanics_holds(row, steel):
    spans = np.geomspace(0.3, 9, 1500)
    frame = pd.DataFrame(row | {"member_id": "b", "shear_span_mm": spans * row["d_mm"]})
    frame["as_bottom_mm2"] = steel * 200 * row["d_mm"]
    strength = rcshear_beam(members(frame))
    steps = np.diff(np.log(strength))
    assert ((steps <= 1e-12) & (steps > -0.02)).all()  # it falls with a/d, and a step of 0.2 % makes no jump
    for name in ("fc_mpa", "as_bottom_mm2", "hoop_ratio", "bearing_mm"):
        assert (rcshear_beam(members(frame.assign(**{name: 1.2 * frame[name]}))) >= strength * (1 - 1e-12)).all()
    larger = frame.assign(
        **{name: 2 * frame[name] for name in ("d_mm", "shear_span_mm", "as_bottom_mm2", "bearing_mm")}
    )
    assert (rcshear_beam(members(larger)) < 2 * strength * (1 + 1e-12)).all()


def test_a_larger_beam_fails_at_a_lower_stress():
    small, large = rcshear_beam(
        members(schedule(SLENDER, SLENDER | {"d_mm": 1600, "shear_span_mm": 6400, "as_bottom_mm2": 3200}))
    )
    assert 0.5 < large / 4 / small < 0.7  # no steeper than fracture mechanics' inverse square root


def test_an_unknown_bearing_is_a_noted_assumption():
    r = result(DEEP | {"bearing_mm": np.nan})
    assert r["q_shear_kn"] == pytest.approx(result(DEEP | {"bearing_mm": 100})["q_shear_kn"])
    assert "caution:rcshear_beam:assumed_bearing" in codes(r["notes"]) - codes(result(SLENDER)["notes"])


def test_slender_beams_with_stirrups_are_said_to_be_unvalidated():
    slender, deep = (codes(result(row | {"hoop_ratio": 0.003})["notes"]) for row in (SLENDER, DEEP))
    assert "caution:rcshear_beam:slender_with_stirrups" in slender - deep


def test_it_has_its_own_scatter_models():
    for row, name in ((SLENDER, "shipped:slender_beams"), (DEEP, "shipped:deep_beams")):
        r = result(row | {"shear_kn": result(row)["q_shear_kn"]})
        assert r["shear_scatter"] == name
        assert 0.4 < r["p_demand"] < 0.6  # it is a mean strength


def test_its_coefficients_are_those_that_stored_calibrations_describe():
    """As released in commit 37873de. Another fit needs another method."""
    assert list(K.values()) == [2.96, 0.562, 0.312, 128, 0.28, 5.44, 0.323, 0.564, 0.12, 1.09, 1.28, 0.241]


def test_the_deep_beam_method_by_hand():
    """nρ = 200000/(4700·√30)·0.01 = 0.07769, so c/d = 0.32408 and cotθ = 1.12111."""
    width = (0.32408 * 1.12111 + STRUT["bearing"] / 2) / (1 + 1.12111**2)
    strut = 80 * (STRUT["strut"] / (1 + STRUT["slope"] * 1.12111) * width + STRUT["stirrups"])
    row = DEEP | {"hoop_ratio": 0.0025}
    found = one(row, shear="rcshear_deep")["q_shear_kn"]
    assert found == pytest.approx(math.sqrt(strut * result(row)["q_shear_kn"]), rel=1e-4)
    assert one(SLENDER | {"shear_kn": 1}, shear="rcshear_deep")["status"] != "ok"
