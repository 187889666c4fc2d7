"""Numbers that others published or computed. data/README.md gives each table's origin."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import rcshear
from rcshear_core.formulas.bridge_shear import proposed_factor
from rcshear_core.formulas.registry import METHODS
from rcshear_core.probability.lognormal import safety_factor
from support import COLUMN, DATA, codes, one, schedule, shared, verification

SHEAR = list(verification("nakahara_table4").columns[2:])


def test_strengths_and_sections():
    found = rcshear.check(DATA / "verification" / "strengths.csv", methods="all")
    assert len(found) == len(verification("strengths"))
    for row in found.to_dict("records"):
        assert row[row["result"]] == pytest.approx(row["expected"], abs=row["tolerance"]), row["member_id"]


def test_two_layer_bond():
    found = rcshear.check(DATA / "verification" / "two_layer_bond.csv", methods="aij_bond_uncapped")
    np.testing.assert_allclose(found["q_bond_kn"], found["published_capped_kn"], rtol=0.002)
    np.testing.assert_allclose(found["aij_bond_uncapped_kn"], found["published_uncapped_kn"], rtol=0.002)
    capped = found["published_capped_kn"] < found["published_uncapped_kn"]
    assert list(found["notes"].str.contains("caution:aij_bond:capped")) == list(capped)


def test_two_layer_bond_with_the_notes_own_leg_area():
    """The note takes a leg as 127 mm², not 126.7."""
    table = verification("two_layer_bond").assign(hoops="2-12.71619mm@100")
    found = rcshear.check(table, methods="aij_bond_uncapped")
    np.testing.assert_allclose(found["q_bond_kn"], found["published_capped_kn"], atol=0.5)
    np.testing.assert_allclose(found["aij_bond_uncapped_kn"], found["published_uncapped_kn"], atol=0.5)


@pytest.mark.parametrize("shear", SHEAR)
@pytest.mark.parametrize("flexure", ["sakino_sun_given", "aij_flexure", "aci_flexure"])
def test_table_4_both_ways(flexure, shear):
    rows = verification("nakahara_table4").query("flexure == @flexure")
    p = 1 - rows["p_flexure_first"].to_numpy()
    margins = rcshear.required_margin(p, flexure=flexure, shear=shear)
    np.testing.assert_allclose(margins, rows[shear], atol=0.01)

    supplied = schedule(*(COLUMN | {"given_flexure_kn": 500, "given_shear_kn": 500 * margin} for margin in margins))
    found = rcshear.check(supplied, flexure=flexure, shear=shear)
    np.testing.assert_allclose(found["p_shear_first"], p, atol=1e-9)


def test_the_scatter_models_are_the_papers():
    for row in verification("nakahara_scatter").itertuples():
        if row.axial_ratio == ("low" if row.method in ("aij_flexure", "aci_flexure") else "any"):
            model = METHODS[row.method].scatter[0]
            assert (model.mean, model.sd) == (row.mean, row.sd)


@pytest.mark.parametrize("method", ["sakino_sun_given", "aij_flexure", "aci_flexure"])
def test_the_high_axial_model_is_what_table_2_leaves(method):
    """Take the 170 tests' sums and sums of squares out of the 232."""
    whole, low = verification("nakahara_scatter").query("method == @method").itertuples()
    mean = (232 * whole.mean - 170 * low.mean) / 62
    square = (232 * (whole.sd**2 + whole.mean**2) - 170 * (low.sd**2 + low.mean**2)) / 62
    model = METHODS[method].scatter[1]
    assert (model.mean, model.sd) == pytest.approx((mean, np.sqrt(square - mean**2)), abs=0.002)
    heavy = one(COLUMN | {"axial_kn": 8000, "given_flexure_kn": 900}, flexure=method)
    assert heavy["flexure_scatter"] == "nakahara_high_axial"
    assert "scatter:derived" in codes(heavy["notes"])


def test_satomichis_step_and_safety_factor():
    assert proposed_factor(np.array([2.5, 2.500001, 5, 8])) == pytest.approx([1.42, 1.60, 1, 1], abs=0.005)
    assert safety_factor(1.0, 0.194, 0.05) == pytest.approx(0.68, abs=0.005)
    slab = {"member_type": "beam", "loading": "point", "b_mm": 1000, "d_mm": 400, "shear_span_mm": 1300, "fc_mpa": 24}
    found = one(slab | {"as_bottom_mm2": 3000, "hoops": "none"}, methods="satomichi_lower")
    assert found["satomichi_lower_kn"] / found["q_shear_kn"] == pytest.approx(0.66)


def test_the_aij_column_steps_about_one_percent_at_balance():
    balance = 0.22 * (1 + 560 / 700) * 700 * 700 * 30 / 1e3
    below, above = (one(COLUMN | {"d_mm": 630, "axial_kn": balance + shift})["q_flexure_kn"] for shift in (-0.01, 0.01))
    assert 0.001 < abs(above / below - 1) < 0.02


@pytest.mark.parametrize("name", ["columns", "slender_beams", "deep_beams"])
def test_no_laboratory_row_is_rejected(name):
    path = shared(f"lab/{name}.csv")
    found = rcshear.check(path)
    assert len(found) == len(pd.read_csv(path))
    assert "rejected" not in set(found["status"])
    assert found["q_shear_kn"].gt(0).all()


def test_satomichi_on_the_slender_beams():
    found = rcshear.check(shared("lab/slender_beams.csv"))
    ratio = found["observed_shear_kn"] / found["q_shear_kn"]
    assert (ratio.mean(), ratio.std() / ratio.mean()) == pytest.approx((1.005, 0.138), abs=0.0006)


@pytest.mark.parametrize("row", list(verification("lab_scatter").itertuples()), ids=lambda row: row.method)
def test_scatter_on_the_laboratory_columns(row):
    tests = pd.read_csv(shared("lab/columns.csv"))
    found = rcshear.check(tests, methods=row.method)
    flexural = (found["observed_mode"] == "flexure") & (found["axial_ratio"] <= 0.5)
    found = found[flexural if row.tests == "flexure" else found["observed_mode"] == "shear"]
    residual = np.log(found["observed_shear_kn"] / found[f"{row.method}_kn"])
    # Below Fc 21 our τc follows the cube root, where the separate calculation held it at 0.33.
    tolerance = 0.02 if row.method.startswith("jra") else 0.001
    assert (residual.mean(), residual.std()) == pytest.approx((row.mean, row.sd), abs=tolerance)


def test_nakaharas_probability_on_the_laboratory_columns():
    """A separate calculation gave an AUC of 0.958 and a Brier score of 0.069."""
    found = rcshear.check(shared("lab/columns.csv"))
    p, shear = found["p_shear_first"], found["observed_mode"] == "shear"
    auc = stats.mannwhitneyu(p[shear], p[~shear]).statistic / (shear.sum() * (~shear).sum())
    assert (auc, ((p - shear) ** 2).mean()) == pytest.approx((0.958, 0.069), abs=0.001)
    assert (p[shear] > 0.05).sum() == 34
