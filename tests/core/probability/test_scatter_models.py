"""Which scatter model scores a member, and what a fitted one may not excuse."""

import json
from statistics import NormalDist

import numpy as np
import pytest

from rcshear import RcshearError
from rcshear.checking.context import SHIPPED_CALIBRATION
from rcshear_core.formulas.registry import METHODS
from support import COLUMN, codes, one

MODEL = {"method": "arakawa_mean", "group": "columns", "mean": 0.5, "sd": 0.1, "tests": 30}


@pytest.fixture
def file(tmp_path):
    def write(*models, version=1):
        path = tmp_path / "calibration.json"
        path.write_text(json.dumps({"format_version": version, "name": "mine", "models": models}))
        return path

    return write


def test_shipped_models_are_for_methods_with_none_published():
    shipped = {model["method"] for model in json.loads(SHIPPED_CALIBRATION.read_text())["models"]}
    assert {"jra_static", "arakawa_min", "asce41", "rcshear_beam"} <= shipped
    assert not any(METHODS[name].scatter or METHODS[name].kind == "combined" for name in shipped)


def test_a_pier_is_scored_on_the_static_form():
    r = one(COLUMN | {"member_type": "pier", "clear_span_mm": 1200}, methods="jra_static")
    models = json.loads(SHIPPED_CALIBRATION.read_text())["models"]
    (model,) = (m for m in models if (m["method"], m["group"]) == ("jra_static", "columns"))
    difference = NormalDist(0.092, 0.095) - NormalDist(model["mean"], model["sd"])  # Nakahara's pair for ACI flexure
    assert (r["shear_method"], r["shear_scatter"], r["flexure_scatter"]) == ("jra", "shipped:columns", "nakahara")
    assert r["p_shear_first"] == pytest.approx(1 - difference.cdf(np.log(r["jra_static_kn"] / r["q_acting_kn"])))


def test_a_users_model_comes_first_for_its_group_only(file):
    flexure = MODEL | {"method": "aij_flexure", "group": "columns_low_axial"}
    light, heavy = (one(COLUMN | {"axial_kn": n}, calibration=file(MODEL, flexure)) for n in (1500, 9000))
    assert (light["flexure_scatter"], light["shear_scatter"]) == ("mine:columns_low_axial", "mine:columns")
    assert heavy["flexure_scatter"] == "nakahara_high_axial"


def test_a_fitted_bond_model_replaces_the_assumption(file):
    r = one(COLUMN, calibration=file(MODEL | {"method": "aij_bond", "mean": -0.3, "sd": 0.3}))
    assert r["p_brittle"] == one(COLUMN, bond_log_mean=-0.3, bond_log_sd=0.3)["p_brittle"]
    assert "assumed:bond_scatter" not in codes(r["notes"])


def test_a_hopeful_model_does_not_clear_a_margin_below_one(file):
    row = COLUMN | {"given_flexure_kn": 500, "given_shear_kn": 450}
    like, unlike = (one(row, calibration=file(MODEL | {"ranges": {"d": (200, most)}})) for most in (800, 400))
    assert like["p_shear_first"] == unlike["p_shear_first"] < 0.05
    assert (like["flags"], unlike["flags"]) == ("shear_first", "shear_first")
    assert {"margin_below_one", "scatter_range:d"} <= codes(unlike["notes"])


@pytest.mark.parametrize(
    ("models", "version", "words"),
    [
        ([MODEL], 2, "format_version"),
        ([MODEL | {"method": "suzuki"}], 1, "combined strength"),
        ([MODEL | {"method": "jra"}], 1, "jra_static"),
        ([MODEL | {"sd": 0}], 1, "sd"),
        ([MODEL | {"ranges": {"d": (400, 200)}}], 1, "lower end"),
        ([MODEL, MODEL], 1, "two models"),
    ],
)
def test_a_wrong_file_is_refused(file, models, version, words):
    with pytest.raises(RcshearError, match=words):
        one(COLUMN, calibration=file(*models, version=version))
