"""Calculation sheets and `rcshear explain`."""

import json
import math
import shutil

import numpy as np
import pandas as pd
import pytest

from presentation import Page, explain, sheets
from rcshear import RcshearError
from rcshear_schemas.results import RESULTS
from support import BEAM, COLUMN, DATA, WEAK, command, results, run, save, summary

# Numbers that a sheet quotes from the results without working them out.
QUOTED = {"severity", "cure_hoop_ratio", "load_cases", "diagnosis_axial_kn"}
NUMBERS = {name for name, result in RESULTS.items() if result.kind == "number"} - QUOTED

NUMBERS -= {name for name in NUMBERS if name.startswith("least_")}  # a search, as the cure is
NUMBERS -= {"pier_residual_mm", "pier_cutoff_ratio", "pier_axial_kn"}  # of any motion, sense or case
KINDS = {
    "007": COLUMN,
    "weak": WEAK,
    "circle": COLUMN | {"member_type": "pier", "shape": "circle", "b_mm": None},
    "lopsided": COLUMN | {"loading": "cantilever", "main_bars": None, "side_bars": "none"} | {"top_bars": "6-D25"},
    "uniform": BEAM | {"loading": "uniform", "shear_kn": 150},
    "hogging": BEAM | {"loading": "point", "shear_kn": 90, "moment_knm": -200},
    "supplied": COLUMN | {"given_flexure_kn": 400, "given_shear_kn": 450, "moment_knm": 300},
    "scattering": WEAK | {"fc_cov": 0.2, "fy_cov": 0.05, "shear_kn": 500},
    "areas": BEAM | {"top_bars": None, "bottom_bars": None, "as_top_mm2": 2000, "as_bottom_mm2": 1500},
    "crushed": COLUMN | {"axial_kn": 90000, "shear_kn": 10, "moment_knm": 10},
    "no_axial": COLUMN | {"axial_kn": None},
    "bare": {"member_type": "beam"},
    "metres": COLUMN | {"b_mm": 0.7, "hoops": "many"},
}
KINDS["lopsided"] |= {"bottom_bars": "3-D25"}


def assert_sheets_equal_results(folder):
    made, table = sheets(folder), results(folder)
    assert len(made) == len(table)
    for sheet, (_, row) in zip(made, table.iterrows(), strict=True):
        assert sheet.differences == []
        for name in NUMBERS.union(sheet.values) if row["status"] != "rejected" else ():
            assert sheet.values.get(name, math.nan) == pytest.approx(row[name], rel=1e-9, nan_ok=True), name
    return made


@pytest.fixture(scope="module")
def kinds(tmp_path_factory):
    """Results whose input is gone."""
    folder = tmp_path_factory.mktemp("kinds")
    run(source := save(folder / "kinds.csv", *(row | {"member_id": name} for name, row in KINDS.items())), folder / "o")
    source.unlink()
    return folder / "o"


def test_every_example_sheet_ends_in_the_numbers_of_the_results(tmp_path):
    run(DATA / "schedules", tmp_path)
    for sheet in assert_sheets_equal_results(tmp_path):
        printed = {e.value for part in sheet.parts for block in part.blocks for e in block.working.equations}
        scales = {"q_flexure_kn": 1e3, "q_shear_kn": 1e3, "q_bond_kn": 1e3, "shear_margin": 1, "p_shear_first": 1}
        for name, scale in (scales | {"ductility_index": 1, "p_mode_shear": 1, "required_margin": 1}).items():
            if sheet.row[name] is not None:
                assert np.isclose(list(printed), scale * sheet.row[name], rtol=1e-9, atol=0).any(), name


def test_every_kind_of_row_has_a_sheet(kinds):
    made = {sheet.row["member_id"]: sheet for sheet in assert_sheets_equal_results(kinds)}
    assert [len(made[name].drawing.bars) for name in ("007", "circle", "lopsided", "areas")] == [12, 12, 9, 0]
    assert len(made["areas"].drawing.bands) == 2
    assert (made["bare"].drawing, made["bare"].charts) == (None, [])


def test_the_members_point_lies_on_both_curves(kinds):
    _, axial, interaction = next(sheet for sheet in sheets(kinds) if sheet.row["member_id"] == "circle").charts
    for curve, point in ((axial.series[0], axial.series[1]), (interaction.series[0], interaction.series[2])):
        order = np.argsort(curve.y)
        assert np.interp(point.y, curve.y[order], curve.x[order]) == pytest.approx(point.x, rel=0.01)


@pytest.mark.parametrize(
    ("member", "phrases"),
    [
        ("007", ["Inputs as given", "12-D22", "379.5 N/mm²", "limit: a/d came to 3.30189; 3 is used", "M-N diagram"]),
        ("007", ["(τc + τw + τn)·b·j", "Source: Arakawa", "F (reconstructed)", "M-V interaction", "no code approval"]),
        ("weak", ["shear may precede flexure", "extremely brittle", "Hoops needed"]),
        ("circle", ["Do = 700 mm", "jra_static", "found by search", "square of equal area"]),
        ("lopsided", ["[top bars in tension]", "[bottom bars in tension]", "Towards its stronger face"]),
        ("uniform", ["critical section lies", "V/Qsu"]),
        ("hogging", ["Moment; in tension: Top bars", "M-V-N utilisation"]),
        ("supplied", ["400 kN was supplied", "450 kN was supplied"]),
        ("scattering", ["Averaged over a lognormal Fc (COV 0.2)"]),
        ("crushed", ["axial force alone fails the section", "leaves no strength"]),
        ("no_axial", ["Status: incomplete", "Not computed", "Axial force is missing"]),
        ("metres", ["Status: rejected", "Why the row was rejected", "b_mm", "expected hoops such as"]),
    ],
)
def test_terminal_and_html_say_the_same(kinds, tmp_path, member, phrases):
    printed = explain(kinds, member)
    explain(kinds, member, "--html", tmp_path / "sheet.html")
    page = Page(tmp_path / "sheet.html").text
    for phrase in phrases:
        assert phrase in printed
        assert phrase.removeprefix("Status: ").strip("[]") in page


def test_japanese(kinds, tmp_path):
    explain(kinds, "weak", "--lang", "ja", "-o", tmp_path / "sheet.html")
    for text in (explain(kinds, "weak", "--lang", "ja"), Page(tmp_path / "sheet.html").text):
        assert all(word in text for word in ("せん断余裕度", "付着割裂", "極脆性柱", "再構成", "軸力 N (kN)"))
        assert not any(word in text for word in ("since", "limit", "Inputs", "in tension", "Source"))


def test_the_runs_settings_and_calibration_are_those_of_the_sheet(tmp_path):
    model = {"method": "arakawa_min", "group": "columns", "mean": 0.321, "sd": 0.123, "tests": 30}
    (calibration := tmp_path / "c.json").write_text(json.dumps({"format_version": 1, "name": "lab", "models": [model]}))
    source = save(tmp_path / "s.csv", COLUMN | {"axial_kn": -1500}, COLUMN | {"axial_kn": None}, BEAM)
    settings = {"tension_positive": True, "assume_axial_ratio": 0.3, "overstrength": 1.25, "lang": "ja"}
    run(source, tmp_path / "o", shear="arakawa_min", methods="all", calibration=calibration, **settings)
    calibration.unlink()
    assert assert_sheets_equal_results(tmp_path / "o")[0].values["ec2_kn"] > 0
    assert all(part in explain(tmp_path / "o", "m1") for part in ("my = 0.321", "N = 1500000 N", "比較：ec2"))


def test_load_cases(tmp_path):
    cases = {"member_id": "m1", "load_case": ["pushed", "sheared"], "axial_kn": [6000, 500], "shear_kn": [10, 1500]}
    pd.DataFrame(cases).to_csv(tmp_path / "forces.csv", index=False)
    run(save(tmp_path / "s.csv", COLUMN, COLUMN), tmp_path / "o", forces=tmp_path / "forces.csv")
    assert_sheets_equal_results(tmp_path / "o")
    printed = explain(tmp_path / "o", "m1")
    assert "governing one, sheared" in printed and "least F, whose axial force is 6000 kN" in printed


def test_results_of_another_version_are_not_passed_off_as_ours(kinds, tmp_path):
    shutil.copytree(kinds, old := tmp_path / "old")
    table = results(old)
    table.assign(q_shear_kn=table["q_shear_kn"] * 1.01, flags="").to_parquet(old / "results.parquet")
    (old / "summary.json").write_text(json.dumps(summary(old) | {"versions": {"rcshear": "0.0", "code": "0.0+old"}}))
    printed = explain(old, "weak")
    assert "does not match the stored results, which rcshear 0.0+old made" in printed
    assert "Shear strength: stored" in printed and "Flags: stored —, here" in printed
    assert "does not match" not in explain(kinds, "weak")


def test_an_id_of_several_rows_lists_them(tmp_path):
    rows = [{"story": "1F", "direction": "X"}, {"story": "1F", "direction": "Y"}, {"story": "2F"}, {"story": "2F"}]
    run(save(tmp_path / "s.csv", *(COLUMN | {"member_id": "C1"} | row for row in rows)), out := tmp_path / "o")
    listed = explain(out, "C1", status=2).splitlines()
    assert "matches 4 rows" in listed[0] and listed[2].split() == [
        "2",
        "building",
        "s,",
        "story",
        "1F,",
        "direction",
        "Y:",
        "ok",
        "(s.csv:3)",
    ]
    assert explain(out, "Ｃ１", "--story", "1F", "--direction", "Y").startswith("s / 1F / C1 / Y")
    assert "s.csv:5\nStatus: rejected" in explain(out, "C1", "--direction", "", "--pick", 2)
    assert "no row of 'C1' fits" in explain(out, "C1", "--building", "t", status=2)
    assert "--pick must be 1 to 4" in explain(out, "C1", "--pick", 0, status=2)


def test_wrong_calls(kinds, tmp_path):
    done = command("explain", kinds, "Circel")
    assert (done.returncode, done.stdout) == (2, "") and "did you mean circle" in done.stderr
    with pytest.raises(RcshearError, match="no member has the id '7'; did you mean 007"):
        explain(kinds, "7")
    with pytest.raises(RcshearError, match="not a result folder"):
        explain(tmp_path, "007")
    assert "own files" in command("explain", kinds, "007", "-o", kinds / "summary.json").stderr


def test_a_sheet_shows_which_check_decided(tmp_path):
    run(DATA / "verification/verdicts.csv", tmp_path)
    deep = explain(tmp_path, "deep_without_stirrups")
    assert "Checked again by rcshear_beam" in deep and "shear first (shear_first), fails: The shear strength" in deep
    assert "T/Tb" in explain(tmp_path, "over_reinforced")
    assert "軸力比が0.55を超える部材" in explain(tmp_path, "axial_070", "--lang", "ja")
    for sheet in sheets(tmp_path):
        said = " ".join(block.remark for part in sheet.parts for block in part.blocks)
        assert sheet.differences == []
        assert all(f"({flag})" in said for flag in sheet.row["flags"].split(";") if flag)
