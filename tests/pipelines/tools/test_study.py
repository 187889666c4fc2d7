"""`rcshear study`. Expected values are the papers', or those built into invented tests."""

import re

import numpy as np
import pandas as pd
import pytest

import rcshear
from rcshear.readers.config import load_settings
from rcshear.tools.study.report import study
from rcshear_core.formulas import in_part
from support import COLUMN, command, members, save, schedule

BEAM = {"member_type": "beam", "loading": "point", "b_mm": 300, "d_mm": 500, "fc_mpa": 27, "as_bottom_mm2": 1500}
BEAM |= {"hoop_ratio": 0.0, "observed_mode": "shear"}
SC = 0.82 * (0.01 * 2 * 27) ** (1 / 3) * 150  # kN, by equation 3


def read(folder, name):
    return pd.read_csv(folder / f"{name}.csv", encoding="utf-8-sig")


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    out = tmp_path_factory.mktemp("study") / "out"
    assert command("study", "-o", out).returncode == 0
    return out


def test_without_tests(plain):
    page = (plain / "study.html").read_text("utf-8")
    assert page.count('class="chart"') >= 10
    assert "would add" in page
    assert not re.search(r"\bnan\b|https?://", page)


@pytest.mark.parametrize(("name", "within", "count"), [("nakahara_table_4", 0.0105, 108), ("sabtec_table_1", 0.5, 20)])
def test_ours_match_the_printed_numbers(plain, name, within, count):
    table = read(plain, name)
    gaps = pd.concat(table[own] - table[own[8:]] for own in table if own.startswith("printed_")).dropna()
    assert len(gaps) == count
    assert gaps.abs().max() <= within


def test_suzukis_design_follows_the_trends_in_his_text(plain):
    for _, own in read(plain, "suzuki_figure_10").groupby("series"):
        assert own["y"].is_monotonic_decreasing
    for (axis, _), own in read(plain, "suzuki_figure_11").dropna().groupby(["y_axis", "series"]):
        assert (own["y"].iloc[-1] > own["y"].iloc[0]) == axis.startswith("kv")


def test_the_formulas_read_in_part():
    """The footnotes of Table 1, worked in kgf and cm for b 30, d 50, a 150, fck 300 and ρv·fvy 10.55."""
    m = members(schedule(BEAM | {"shear_span_mm": 1500, "fc_mpa": 29.42, "hoop_ratio": 0.003, "fwy_mpa": 345}))
    found = [getattr(in_part, name)(m)[0] / 1e3 for name in ("laupa", "regan", "soviet", "muguruma_watanabe")]
    assert found == pytest.approx([229.1, 116.2, 610.4, 3 * 10.554**0.625 * 30 * 43.75 * 0.00980665], abs=0.1)


def test_invented_beams_give_back_what_was_built_into_them(tmp_path):
    rows = [
        BEAM | {"programme": f"p{k}", "shear_span_mm": 500 * r, "observed_shear_kn": SC * error * factor}
        for k, error in enumerate((0.9, 1, 1.1))
        for r in (0.8, 1.2, 1.8, 2.4, 2.8, 3.5, 4.5)
        for factor in [12 / (1 + r**2) if r <= 2.5 else 0.5 + 2 / r]
    ]
    support = SC * 10.3 / (1 + 2**2) / (1 - 2 * 500 / 4000)  # as for a = 2·d
    uniform = BEAM | {"loading": "uniform", "clear_span_mm": 4000, "observed_shear_kn": support}
    tests = [save(tmp_path / "point.csv", *rows), save(tmp_path / "uniform.csv", uniform, uniform | {"fc_mpa": -1})]
    assert study(tests, out := tmp_path / "out", load_settings(lang="ja")).rejected == 1
    assert read(out, "satomichi_equations")["refitted"][:3].tolist() == pytest.approx([12, 0.5, 2], abs=1e-3)
    assert read(out, "satomichi_table_1")["tests"].tolist() == [3, 6, 3, 3, 3, 3]
    assert read(out, "satomichi_figure_11")["shear_span_mm"].tolist() == pytest.approx([1000])
    assert "論文の検討の再現" in (out / "study.html").read_text("utf-8")


def test_invented_columns_give_back_their_scatter(tmp_path):
    tests = schedule(*(COLUMN | {"axial_kn": 100 * k} for k in range(25)))
    logs = np.random.default_rng(3).normal(0.1, 0.15, 25)
    observed = rcshear.check(tests)["q_flexure_kn"] * np.exp(logs)
    tests.assign(observed_mode="flexure", observed_shear_kn=observed).to_csv(tmp_path / "tests.csv", index=False)
    done = study([tmp_path / "tests.csv"], tmp_path / "out", load_settings())
    row = read(tmp_path / "out", "nakahara_figure_3").set_index("method").loc["aij_flexure"]
    assert [row["mean"], row["sd"]] == pytest.approx([logs.mean(), logs.std(ddof=1)], abs=1e-3)
    assert len(done.exhibits[1].charts) == 3


def test_only_an_earlier_study_is_replaced(plain, tmp_path):
    study([], plain, load_settings())
    (tmp_path / "mine.txt").touch()
    with pytest.raises(rcshear.RcshearError, match="holds other files"):
        study([], tmp_path, load_settings())


def test_the_probability_from_two_strengths():
    """Table 4: with AIJ and Ohno-Arakawa, flexure comes first in 95 % at a margin of 1.17, and in 5 % at 0.64."""
    assert rcshear.p_shear_first(q_shear_kn=117, q_flexure_kn=100) == pytest.approx(0.05, abs=0.003)
    assert rcshear.p_shear_first(q_shear_kn=[117, 64], q_flexure_kn=100) == pytest.approx([0.05, 0.95], abs=0.004)
    for bad in (0, -1, np.nan, np.inf, [1, 2, 3]):
        with pytest.raises(rcshear.RcshearError):
            rcshear.p_shear_first(q_shear_kn=bad, q_flexure_kn=[100, 100])
