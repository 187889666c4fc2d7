"""ST-Bridge models and the starter template, from the file to the results."""

import math
import re

import pandas as pd
import pytest

import rcshear
from rcshear.tools.templates import write_imported, write_template
from rcshear_schemas.results import RESULTS
from rcshear_schemas.settings import Settings
from support import codes, results, run, shared

SS7 = "stb/STBDotNet_ver2_Sample1.stb"
ASSUMED = {"assume_axial_ratio": 0.15, "assume_line_load": 30}
# RC columns, and RC girders and beams, as the files' own description counts them.
MEMBERS = {
    "STBDotNet_ver2_Sample1": (17, 45),
    "HoaryFox_RC_sample": (57, 136),
    "STBDotNet_ver1_Sample1": (0, 58),
    "DiffChecker_202_FileA": (0, 25),
    "HoaryFox_SampleBuilding": (0, 32),
    "DiffChecker_Mini210_FileA": (0, 1),
}


@pytest.mark.parametrize("name", MEMBERS)
def test_every_member_is_there_and_none_without_hoops_is_ok(name):
    found = rcshear.check(shared(f"stb/{name}.stb"), **ASSUMED)
    columns, beams = MEMBERS[name]
    assert [(found["member_type"] == kind).sum() for kind in ("column", "beam")] == [2 * columns, beams]
    assert "ok" not in set(found["status"][found["hoops"].isna()])
    assert not found["notes"].str.contains("repeated_key").any()


def test_without_forces_nothing_is_ok(tmp_path):
    summary = run(shared(SS7), tmp_path)
    assert summary["counts"]["ok"] == 0
    assert "StbWall RC" not in summary["not_checked"]
    found = results(tmp_path)
    assert set(found.query("member_type == 'column'")["status"]) == {"incomplete"}


def arakawa(b, d, steel, fc, span, hoops, axial_stress):
    concrete = 0.068 * (100 * steel / (b * d)) ** 0.23 * (fc + 18) / (min(span / d, 3) + 0.12)
    return (concrete + 0.85 * math.sqrt(hoops) + 0.1 * axial_stress) * b * 7 * d / 8 / 1e3


def test_a_column_and_a_girder_by_hand():
    """From the XML: C1 is 800 square with 16-D29 and 3-U11.8@100; G1 is 450 by 800 with 5 and 3 D22 and 3-D13@100."""
    found = rcshear.check(shared(SS7), **ASSUMED).set_index(["member_id", "direction"])
    assert len(found) - 6 == found["q_shear_kn"].gt(0).sum() == 79  # the walls lack a shear span

    column, d, fy = found.loc["column-1", "X"], 800 - 40 - 11.8 - 14.5, 1.1 * 345
    moment = 0.5 * 16 * 642.4 * fy * (2 * d - 800) + 0.5 * (0.15 * 800**2 * 24) * 800 * 0.85
    hoops = 3 * math.pi * 11.8**2 / 4 / (800 * 100) * 25 * 24
    assert column["q_flexure_kn"] == pytest.approx(moment / 2100 / 1e3)
    assert column["q_shear_kn"] == pytest.approx(arakawa(800, d, 5 * 642.4, 24, 2100, hoops, 3.6))
    assert "assumed:axial_ratio" in codes(column["notes"])

    girder, d = found.loc["girder-20", "X"], 800 - 40 - 13 - 11
    assert girder["q_flexure_kn"] == pytest.approx(0.9 * 4 * 387.1 * fy * d / 2625 / 1e3)
    assert girder["q_shear_kn"] == pytest.approx(arakawa(450, d, 3 * 387.1, 21, 2625, 3 * 126.7 / 45000 * 295, 0))
    assert girder["q_acting_kn"] == pytest.approx(girder["q_flexure_kn"] + 30 * 5.25 / 2)
    assert "assumed:line_load" in codes(girder["notes"])


@pytest.mark.parametrize(("name", "lang"), [("a.csv", "en"), ("a.xlsx", "ja")])
@pytest.mark.parametrize("model", MEMBERS)
def test_the_imported_schedule_checks_like_the_model(tmp_path, model, name, lang):
    write_imported(str(source := shared(f"stb/{model}.stb")), tmp_path / name, Settings(lang=lang))
    compared = [name for name in RESULTS if not name.startswith("source_")]
    direct, edited = (rcshear.check(path, **ASSUMED)[compared] for path in (source, tmp_path / name))
    pd.testing.assert_frame_equal(edited, direct)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_template_checks_cleanly_and_is_never_overwritten(tmp_path, suffix, lang):
    write_template(path := tmp_path / f"starter{suffix}", lang)
    found = rcshear.check(path)
    assert list(found["member_type"]) == ["column", "column", "beam", "pier", "beam", "column", "wall", "joint", "pier"]
    assert set(found["status"]) == {"ok", "flagged"}
    with pytest.raises(rcshear.RcshearError, match=re.escape("may hold your edits")):
        write_template(path, lang)
