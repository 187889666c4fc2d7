"""What must hold for every registered method. numpy's warnings are errors in all tests."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcshear
from rcshear_core.formulas.registry import METHODS
from rcshear_core.formulas.strengths import as_shear, evaluate, excluded
from rcshear_core.sections import solver
from support import COLUMN, codes, members, one, schedule

seeded = settings(max_examples=8, deadline=None, derandomize=True, database=None)
every_method = pytest.mark.parametrize("name", METHODS)


def ordinary(seed, size=200):
    """Invented members of every type and loading, within what the methods were made for."""
    rng = np.random.default_rng(seed)
    kind, h = rng.choice(["beam", "column", "pier"], size), rng.uniform(500, 1200, size)
    circle, b, fc = (kind != "beam") & (rng.random(size) < 0.25), rng.uniform(500, 900, size), rng.uniform(21, 40, size)

    def faces(*choices):
        return pd.Series(rng.choice(choices, size)).mask(circle)

    return pd.DataFrame(
        {
            "member_id": np.arange(size).astype(str),
            "member_type": kind,
            "loading": rng.choice(["seismic", "cantilever", "point", "uniform"], size),
            "shape": np.where(circle, "circle", "rectangle"),
            "b_mm": np.where(circle, h, b),
            "h_mm": h,
            "clear_span_mm": h * rng.uniform(2, 9, size),
            "bearing_mm": rng.uniform(50, 300, size),
            "fc_mpa": fc,
            "top_bars": faces("4-D22", "5-D25", "4/2-D25"),
            "bottom_bars": faces("4-D22", "5-D25", "4/4-D22"),
            "side_bars": faces("none", "2-D22", "6-D19"),
            "main_bars": pd.Series(rng.choice(["12-D22", "16-D25"], size)).where(circle),
            "fy_mpa": rng.uniform(295, 490, size),
            "hoops": rng.choice(["none", "2-D10@200", "2-D13@100", "4-D13@100"], size),
            "fwy_mpa": rng.uniform(235, 490, size),
            "axial_kn": np.where(kind == "beam", 0, rng.uniform(0, 0.3, size) * 0.7 * np.minimum(b, h) * h * fc / 1e3),
            "given_flexure_kn": 400.0,
            "given_shear_kn": 500.0,
        }
    )


def strength(name, m):
    with np.errstate(all="ignore"):
        return as_shear(METHODS[name], m, evaluate(METHODS[name], m))


@seeded
@given(st.integers(0, 2**32))
def test_finite_and_positive_where_it_applies(seed):
    frame = ordinary(seed)
    found, m = rcshear.check(frame, methods="all"), members(frame)
    for name, method in METHODS.items():
        applies = ~excluded(method, m)
        assert applies.any()
        assert found[f"{name}_kn"][applies].between(1, 1e6).all(), name
        assert found[f"{name}_kn"][~applies].isna().all()
        assert found["notes"][~applies].str.contains(f"not_applicable:{name}:").all()


@every_method
def test_a_batch_equals_its_rows(name):
    m = members(ordinary(1, 24))
    alone = [strength(name, m.take(np.array([row])))[0] for row in range(len(m))]
    np.testing.assert_allclose(alone, strength(name, m), rtol=1e-8)


def test_a_whole_check_equals_its_rows():
    frame = ordinary(2, 16).drop(columns=["given_flexure_kn", "given_shear_kn"]).assign(shear_kn=300, moment_knm=-200)
    together = rcshear.check(frame, methods="all").drop(columns="source_row")
    alone = pd.concat([rcshear.check(frame[row : row + 1], methods="all") for row in range(len(frame))])
    pd.testing.assert_frame_equal(alone.drop(columns="source_row").reset_index(drop=True), together, rtol=1e-7)


def more_steel(m):
    def heavier(face):
        layers = tuple(replace(layer, area=1.1 * layer.area) for layer in face.layers)
        return replace(face, area=1.1 * face.area, layers=layers)

    return replace(m, tension=heavier(m.tension), compression=heavier(m.compression))


GAINS = {
    "concrete": lambda m: replace(m, fc=1.1 * m.fc),
    "hoops": lambda m: replace(m, hoop_ratio=1.1 * m.hoop_ratio, hoop_spacing=m.hoop_spacing / 1.1),
    "hoop strength": lambda m: replace(m, fwy=1.1 * m.fwy),
    "main steel": more_steel,
    "main strength": lambda m: replace(m, fy=1.1 * m.fy),
    "less rotation": lambda m: replace(m, rp=m.rp / 2),
}


@every_method
@pytest.mark.parametrize("gain", GAINS)
def test_a_better_member_is_no_weaker(name, gain):
    m = members(ordinary(3, 600))
    ratio = strength(name, GAINS[gain](m)) / strength(name, m)
    assert np.nanmin(ratio) >= 1 - 1e-9


@seeded
@given(st.integers(0, 2**32))
def test_wild_members_give_a_number_or_a_reason(seed):
    rng = np.random.default_rng(seed)
    frame = ordinary(seed).drop(columns=["given_flexure_kn", "given_shear_kn"])
    frame["fc_mpa"], frame["fy_mpa"], frame["fwy_mpa"] = rng.uniform((5, 150, 150), (125, 2100, 2100), (200, 3)).T
    frame["axial_kn"] = rng.uniform(-0.3, 1.3, 200) * frame["b_mm"] * frame["h_mm"] * frame["fc_mpa"] / 1e3
    frame["rp"], frame["gravity_shear_kn"] = rng.uniform(0, 0.05, 200), 10.0
    frame.iloc[:, 4:] = frame.iloc[:, 4:].mask(rng.random((200, frame.shape[1] - 4)) < 0.02)
    found = rcshear.check(frame, methods="all")
    found = found[found["status"] != "rejected"]
    for name in ("q_flexure", "q_shear", "q_bond", *METHODS):
        assert found[f"{name}_kn"].dropna().between(0, np.inf, inclusive="neither").all()
    assert found.filter(regex="^p_").stack().dropna().between(0, 1).all()
    assert not found["notes"].str.contains("no_result:ac|no_result:sak").any()
    assert found.query("status == 'ok'")[["q_flexure_kn", "q_shear_kn", "shear_margin"]].notna().all(axis=None)
    assert found.query("status == 'incomplete'")["notes"].str.contains("missing|not_|no_").all()


def test_the_solver_spans_tension_to_squash():
    """Both ends by hand: all bars at yield, and the whole section at 0.85·Fc."""
    steel = 12 * 387.1
    pull, squash = -steel * 400 / 1e3, (0.85 * 30 * (700 * 700 - steel) + steel * 400) / 1e3
    forces = [pull * 1.0001, *np.linspace(pull * 0.9999, squash * 0.9999, 400), squash * 1.0001]
    rows = schedule(*(COLUMN | {"fy_mpa": 400, "axial_kn": force} for force in forces))
    found = rcshear.check(rows, flexure="aci_flexure")
    inside = found["q_flexure_kn"][1:-1]
    assert inside.gt(0).all()
    assert max(inside.iloc[0], inside.iloc[-1]) < 0.002 * inside.max()
    assert list(np.flatnonzero(found["flags"].str.contains("axial_capacity"))) == [0, 401]


def test_a_failed_search_is_reported(monkeypatch):
    monkeypatch.setattr(solver, "MAX_STEPS", 1)
    found = one(COLUMN, flexure="aci_flexure")
    assert found["status"] == "incomplete"
    assert "no_result:aci_flexure" in codes(found["notes"])


def test_outside_its_range_a_method_computes_and_says_so():
    found = one(COLUMN | {"fc_mpa": 60}, methods="satomichi")
    assert found["satomichi_kn"] > 0
    assert "range:satomichi:fc" in codes(found["notes"])


def test_no_scatter_model_is_borrowed():
    """No test is simply supported and fails in flexure, so nothing scores this formula there."""
    found = one(COLUMN | {"loading": "point"}, flexure="aij_flexure_simple")
    assert np.isnan(found["p_shear_first"])
    assert "no_scatter:aij_flexure_simple" in codes(found["notes"])


def test_an_unknown_id_lists_the_near_ones():
    with pytest.raises(rcshear.RcshearError, match=r"arakawa_mean.*arakawa_min|arakawa_min.*arakawa_mean"):
        one(COLUMN, shear="arakawa")
    with pytest.raises(rcshear.RcshearError, match="combined strength, not a shear strength"):
        one(COLUMN, shear="suzuki")


@every_method
def test_sensitivity_is_one_at_the_reference(name):
    study = rcshear.sensitivity(name)
    if METHODS[name].inputs[0].startswith("given"):
        assert study["notes"].str.contains("missing:given").all()
        return
    if name == "rcshear_deep":  # the reference beam is slender
        assert study["strength_kn"].notna().eq((study["factor"] == "a_over_d") & (study["value"] <= 2.5)).all()
        return
    for factor, value in {"tension_ratio": 0.01, "a_over_d": 3, "fc_mpa": 29.4, "hoop_ratio": 0.003}.items():
        curve = study[study["factor"] == factor]
        assert curve["relative"].gt(0).all()
        assert curve["relative"][np.isclose(curve["value"], value)].item() == pytest.approx(1)


def test_sensitivity_follows_the_formulas_exponents():
    """CEB 1990 goes with the cube root of ρ·Fc."""
    study = rcshear.sensitivity("ceb_1990", tension_ratio=[0.02], fc_mpa=[58.8], a_over_d=[5])
    assert list(study["relative"]) == pytest.approx([2 ** (1 / 3), 2 ** (1 / 3), 1])
