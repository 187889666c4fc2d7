"""The invented files of `tests/cases`, each with its right answer as the folder's index gives it."""

import re
import warnings

import pandas as pd
import pytest

import rcshear
from support import ROOT, command

CASES = ROOT / "tests/cases"
COMPARED = ["q_flexure_kn", "q_shear_kn", "shear_margin"]
CAUSES = {
    "continuation_unlabelled": "a row without an id",
    "same_size_both_directions": "Dx×Dy",
    "astm_specification_as_grade": "add the grade",
    "fc_120_beside_old_bars": "kgf/cm²",
}


def index(name):
    rows = pd.read_csv(CASES / name / "index.csv", keep_default_na=False).to_dict("records")
    return pytest.mark.parametrize("case", rows, ids=lambda case: next(iter(case.values())))


def checked(folder, files, options):
    """The results, and all that was said."""
    words = options.split()
    settings = {key[2:].replace("-", "_"): value for key, value in zip(words[::2], words[1::2], strict=True)}
    if forces := settings.get("forces") or "".join(files[1:]):
        settings["forces"] = folder / forces
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always", UserWarning)
        found = rcshear.check(folder / files[0], **settings)
    return found, " ".join([*(str(warning.message) for warning in said), *found["problem"].dropna()])


def assert_twins(found, twin):
    found, twin = (rows.round({"q_flexure_kn": 0}).sort_values(COMPARED, ignore_index=True) for rows in (found, twin))
    pd.testing.assert_frame_equal(found[[*COMPARED, "status"]], twin[[*COMPARED, "status"]], rtol=1e-3)


@index("schedules")
def test_a_schedule_as_typed(case, tmp_path):
    folder, files = CASES / "schedules", case["files"].split()
    found, said = checked(folder, files, case["options"])
    if case["right_answer"] == "not_ok":
        assert ("ok" in set(found["status"]), CAUSES[case["case"]] in said) == (False, True)
    else:
        clean = [f"{case['case']}.clean{part}.csv" for part in ("", ".forces")][: len(files)]
        assert_twins(found, checked(folder, clean, case["options"])[0])
    for k, name in enumerate(files):
        assert command("import", folder / name, "-o", tmp_path / f"{k}.csv").returncode == 0
    again, _ = checked(tmp_path, [f"{k}.csv" for k in range(len(files))], case["options"])
    if case["right_answer"] == "not_ok":
        assert "ok" not in set(again["status"])
    else:
        assert_twins(again, found)


@index("field")
def test_a_fault_that_other_tools_shipped(case):
    found, _ = checked(CASES / "field", [case["file"]], case["options"])
    labels = found["member_id"] + (" " + found["direction"].fillna("")) * int(" " in case["member"])
    rows, (name, value) = found[labels.map(re.compile(case["member"]).fullmatch).notna()], case["expected"].split("=")
    assert len(rows)
    if name == "flags":
        assert rows["flags"].str.contains(value).any()
    elif name == "status":
        assert rows["status"].isin(["flagged", "incomplete", "rejected"] if value == "not_ok" else [value]).all()
    else:
        assert list(rows[name]) == pytest.approx([float(value)] * len(rows), rel=0.01)
