"""`rcshear calibrate`, on invented tests whose ratios to the calculated strengths are known."""

import json
import statistics

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import rcshear
from rcshear.readers.config import load_settings
from rcshear.tools.calibration import calibrate
from rcshear.tools.calibration.statistics import chi_square, moments, slope
from support import COLUMN, command, results, run, save, shared, table

METHODS = "aij_flexure,arakawa_mean"
Z_95 = 1.644854


def quantiles(mean, sd, size):
    """A shuffled sample with exactly this mean and SD."""
    z = np.random.default_rng(4).permutation(stats.norm.ppf((np.arange(size) + 0.5) / size))
    return mean + sd * z / z.std(ddof=1)


@pytest.fixture(scope="module")
def tests():
    """30 shear and 30 flexural failures with Nakahara's pairs for these two methods, in six programmes."""
    rng = np.random.default_rng(5)
    frame = pd.DataFrame(COLUMN | {"member_id": [f"T{k}" for k in range(60)], "fc_mpa": rng.uniform(20, 50, 60)})
    frame["clear_span_mm"] = np.r_[rng.uniform(1200, 2000, 30), rng.uniform(2000, 4000, 30)]
    calculated = rcshear.check(frame)
    strength = np.r_[calculated["q_shear_kn"][:30], calculated["q_flexure_kn"][30:]]
    frame["observed_shear_kn"] = strength * np.exp(np.r_[quantiles(0.152, 0.137, 30), quantiles(0.006, 0.125, 30)])
    return frame.assign(observed_mode=["shear"] * 30 + ["flexure"] * 30, programme=[f"P{k % 6}" for k in range(60)])


@pytest.fixture
def fit(tmp_path):
    def fitted(frame, output="out", **options):
        frame.to_csv(tmp_path / "lab.csv", index=False)
        more = {name: options.pop(name) for name in ("name", "risks") if name in options}
        settings = load_settings(**{"methods": METHODS, "no_report": True} | options)
        return calibrate(tmp_path / "lab.csv", tmp_path / output, settings, **more)

    return fitted


def test_the_command_writes_a_file_that_check_uses(tests, tmp_path):
    weaker = tests.assign(observed_shear_kn=tests["observed_shear_kn"] * np.repeat([np.exp(-0.5), 1], 30))
    weaker.to_csv(tmp_path / "lab.csv", index=False)
    done = command("calibrate", tmp_path / "lab.csv", "-o", out := tmp_path / "fit", "--methods", METHODS)
    assert done.returncode == 0
    assert "60 used" in done.stdout
    assert json.loads((out / "calibration.json").read_text())["format_version"] == 1
    for name in ("aij_flexure", "arakawa_mean", "reliability"):
        assert (out / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert (out / "calibration.html").read_text("utf-8").count("<img") == 3

    members = save(tmp_path / "school.csv", COLUMN)
    run(members, tmp_path / "res", calibration=out)
    r = results(tmp_path / "res").iloc[0]
    difference = statistics.NormalDist(0.006, 0.125) - statistics.NormalDist(0.152 - 0.5, 0.137)
    assert r["p_shear_first"] == pytest.approx(1 - difference.cdf(np.log(r["shear_margin"])), abs=1e-4)
    assert (r["shear_scatter"], r["flexure_scatter"]) == ("lab:columns", "lab:columns_low_axial")


def test_the_tables(tests, fit):
    found = fit(tests, risks=[0.05, 1e-30]).tables
    ratios = np.exp(quantiles(0.152, 0.137, 30))
    mean, cov = statistics.mean(ratios), statistics.stdev(ratios) / statistics.mean(ratios)
    row = found["fits"].set_index("method").loc["arakawa_mean"]
    assert row[["tests", "programmes", "mean", "cov", "log_mean", "log_sd"]].tolist() == pytest.approx(
        [30, 6, mean, cov, 0.152, 0.137]
    )
    usual, absurd = found["safety_factors"].query("method == 'arakawa_mean'").to_dict("records")
    assert usual["safety_factor"] == pytest.approx((1 - Z_95 * cov) * mean)  # Satomichi's equation 8
    assert usual["lognormal_factor"] == pytest.approx(np.exp(0.152 - Z_95 * 0.137))
    assert np.isnan(absurd["safety_factor"])
    table_4 = [1.17, 1.10, 1.01, 0.74, 0.68, 0.64]  # Nakahara's, for AIJ flexure and Ohno-Arakawa
    assert found["margins"].filter(like="margin_").iloc[0].tolist() == pytest.approx(table_4, abs=0.005)


def test_a_trend_is_found_where_one_was_put(tests, fit):
    sloped = tests.assign(observed_shear_kn=tests["observed_shear_kn"] * np.exp(0.03 * tests["fc_mpa"] - 1))
    before, after = (
        fit(frame).tables["trends"].set_index(["method", "quantity"]).loc["arakawa_mean"] for frame in (tests, sloped)
    )
    assert after.loc["fc", "slope"] - before.loc["fc", "slope"] == pytest.approx(0.03)
    assert (before.loc["fc", "clear"], after.loc["fc", "clear"]) == (False, True)
    assert "d" not in after.index  # it does not vary


def test_the_chi_square_test():
    """200 tests make 17 classes. Printed tables give 23.7 and 29.1 for 14 degrees; Nakahara's, 18.5 and 14.1 for 7."""
    normal = chi_square(quantiles(0, 1, 200))
    assert normal[1:4] == pytest.approx((14, 29.1, 23.7), abs=0.05)
    assert normal.p > 0.99
    assert chi_square(quantiles(0, 1, 50))[1:4] == pytest.approx((7, 18.5, 14.1), abs=0.05)
    # Two values only: the outer of four classes hold 10 each and the inner none, where 5 are expected in each.
    assert chi_square(np.repeat([-1.0, 1.0], 10))[:2] == pytest.approx((20, 1))


def test_intervals_hold_the_truth_when_programmes_are_near_twins():
    """Intervals that took these 120 tests as independent would hold it about half of the time."""
    rng, series, held = np.random.default_rng(6), np.repeat(np.arange(15), 8), []
    for _ in range(60):
        logs = rng.normal(0.1, 0.2, 15)[series] + rng.normal(0, 0.03, 120)
        mean, trend = moments(np.exp(logs), series).log_mean, slope(series.astype(float), logs, series)
        held.append((mean.low < 0.1 < mean.high, trend.low < 0 < trend.high))
    assert (np.mean(held, axis=0) > 0.83).all()


def test_few_programmes_get_intervals_no_narrower_than_students():
    logs = quantiles(0.1, 0.2, 25)
    found = moments(np.exp(logs), np.zeros(25, int)).log_mean
    assert (found.low, found.high) == pytest.approx((0.1 - 2.064 * 0.04, 0.1 + 2.064 * 0.04), abs=0.003)


def test_a_programme_is_scored_without_itself(tests, fit):
    """One programme is far weaker than the rest, so all its tests fall below a model that never saw it."""
    weak = tests.assign(observed_shear_kn=tests["observed_shear_kn"] * np.where(tests["programme"] == "P0", 0.4, 1))
    assert fit(weak).tables["fits"]["held_out_below_5_pct"].tolist() == pytest.approx([1 / 6, 1 / 6])


def test_too_few_tests_are_refused_with_the_number_needed(tests, fit, tmp_path):
    with pytest.raises(rcshear.RcshearError, match=r"at least 20 .* the most is 19"):
        fit(tests[:19], methods="all")
    assert not (tmp_path / "out").exists()


def test_what_cannot_be_fitted_says_why(tests, fit):
    done = fit(tests[:40], methods="aij_flexure,suzuki,jra,newrc_wg1")
    assert [model.method for model in done.calibration.models] == ["jra_static"]
    rows = done.tables["fits"].set_index("method")
    assert rows.loc["aij_flexure", "reason"] == "10 tests; at least 20 are needed"
    assert "combined" in rows.loc["suzuki", "reason"]
    assert rows.loc["newrc_wg1", "not_computed"] == 30


def test_every_row_is_accounted_for_and_stays_text(tests, fit, tmp_path):
    frame = tests.astype({"observed_shear_kn": object})
    frame.loc[0, ["member_id", "fc_mpa"]] = "<b>bold</b>", 210
    frame.loc[1:4, "observed_shear_kn"] = ["n/a", -5, None, 1e3 * frame.loc[4, "observed_shear_kn"]]
    frame.loc[5:8, "observed_mode"] = ["torsion", None, "Flexure Shear", "せん断破壊"]
    frame.loc[9, ["member_id", "programme"]] = "=1+1", "@SUM(A1)"
    fit(frame, methods="arakawa_mean", name="<i>x</i>", no_report=False, lang="ja")
    rows, rejected = table(tmp_path / "out", "tests"), table(tmp_path / "out", "rejected")
    assert rows["status"].tolist() == ["rejected"] * 7 + ["unused"] + ["used"] * 22 + ["unused"] * 30
    assert rejected["source_row"].tolist() == list("2345678")
    assert [text.split(":")[0] for text in rejected["problem"]] == [
        "fc_mpa",
        *["observed_shear_kn"] * 4,
        *["observed_mode"] * 2,
    ]
    assert rows.loc[9, ["member_id", "programme"]].tolist() == ["'=1+1", "'@SUM(A1)"]
    page = (tmp_path / "out" / "calibration.html").read_text("utf-8")
    assert "入力エラーの行" in page
    assert "&lt;b&gt;bold" in page
    assert "<i>" not in page


def test_missing_columns_are_said(tests, fit):
    done = fit(tests[:30].drop(columns=["observed_mode", "programme"]))
    assert [model.method for model in done.calibration.models] == ["arakawa_mean"]
    assert "every test counts as a shear failure" in done.warnings[0]
    assert "30 tests name no programme" in done.warnings[1]
    assert "fewer than 5 programmes" in fit(tests.assign(programme="one")).warnings[0]
    with pytest.raises(rcshear.RcshearError, match="no column observed_shear_kn"):
        fit(tests.drop(columns="observed_shear_kn"))
    with pytest.raises(rcshear.RcshearError, match="fraction"):
        fit(tests, risks=[5])


def test_settings_apply_as_in_a_check(tests, fit):
    usual, plain = (fit(tests, overstrength=factor).calibration.models[0] for factor in (1.1, 1.0))
    assert 0.03 < plain.mean - usual.mean < np.log(1.1)  # the bars give only part of the moment


def test_only_an_earlier_calibration_is_replaced(tests, fit, tmp_path):
    fit(tests)
    (tmp_path / "out" / "aij_flexure.png").touch()
    fit(tests, methods="arakawa_mean")
    assert not (tmp_path / "out" / "aij_flexure.png").exists()

    (tmp_path / "out" / "notes.txt").write_text("mine")
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / "tests.csv").write_text("mine")
    for output, words in (
        ("out", "other files"),
        ("other", "other files"),
        (".", "hold the input"),
        ("lab.csv", "input"),
    ):
        with pytest.raises(rcshear.RcshearError, match=words):
            fit(tests, output)
    assert (tmp_path / "other" / "tests.csv").read_text() == "mine"


def test_the_public_columns_give_the_figures_of_a_separate_analysis(tmp_path):
    """The mean and SD of ln(test/calculated) that were worked out, by other code, before rcshear was written."""
    expected = {"aij_flexure": (-0.018, 0.138), "arakawa_mean": (0.189, 0.120), "aij_b": (0.062, 0.173)}
    settings = load_settings(methods=list(expected), no_report=True)
    models = calibrate(shared("lab/columns.csv"), tmp_path / "out", settings).calibration.models
    assert [model.method for model in models] == list(expected)
    for model in models:
        assert (model.mean, model.sd) == pytest.approx(expected[model.method], abs=0.001)
