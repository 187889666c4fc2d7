"""Running again: what is reused, and what `changes.csv` says."""

import json

import pandas as pd
import pytest

from rcshear.checking import context
from rcshear.results import sorting
from support import BEAM, COLUMN, ROOT, WEAK, command, results, run, save, schedule, table, tables


@pytest.fixture
def inventory(tmp_path):
    for name in "abc":
        save(tmp_path / f"in/{name}.csv", COLUMN, WEAK, BEAM)
    return tmp_path / "in", tmp_path / "out"


def reused(summary):
    return [item["file"] for item in summary["inputs"] if item["reused"]]


def test_only_what_changed_is_computed(inventory, tmp_path):
    folder, out = inventory
    assert reused(run(folder, out)) == []
    (folder / "a.csv").touch()
    assert run(folder, out)["files"] == {"total": 3, "computed": 0, "reused": 3, "failed": 0}
    save(folder / "b.csv", WEAK, WEAK | {"fc_mpa": 18})
    (folder / "c.csv").rename(folder / "d.csv")
    assert reused(run(folder, out)) == ["a.csv"]
    run(folder, tmp_path / "afresh")
    assert tables(out) == tables(tmp_path / "afresh")
    assert set(results(out)["building"]) == {"a", "b", "d"}


def test_settings_forces_calibration_and_version_each_recompute(inventory, tmp_path, monkeypatch):
    forces, calibration = tmp_path / "forces.csv", tmp_path / "calibration.json"

    def write(axial, sd):
        forces.write_text(f"member_id,axial_kn\nm1,{axial}\n")
        model = {"method": "arakawa_mean", "group": "columns", "mean": 0.1, "sd": sd, "tests": 40}
        calibration.write_text(json.dumps({"format_version": 1, "name": "ours", "models": [model]}))

    def again(**settings):
        return len(reused(run(*inventory, forces=forces, calibration=calibration, **settings)))

    write(900, 0.2)
    assert [again(), again(), again(format="csv"), again(overstrength=1.2), again()] == [0, 3, 3, 0, 0]
    write(950, 0.2)
    assert [again(), again()] == [0, 3]
    write(950, 0.3)
    assert [again(), again()] == [0, 3]
    monkeypatch.setattr(context, "code_version", lambda: "another")
    assert again() == 0


@pytest.mark.parametrize("lost", ["results.parquet", "flagged.csv", "summary.json", ".rcshear/parts/*.arrow"])
def test_a_deleted_output_is_computed_again(inventory, lost):
    folder, out = inventory
    run(folder, out)
    before = tables(out)
    for path in out.glob(lost):
        path.unlink()
    assert reused(run(folder, out)) == []
    assert tables(out) == before


def test_an_output_inside_the_input_folder_is_not_read(inventory):
    folder, _ = inventory
    assert [run(folder, folder / "out", format="csv")["rows"] for _ in range(2)] == [9, 9]


def test_inputs_and_other_files_are_never_overwritten(inventory, tmp_path):
    folder, out = inventory
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/flagged.csv").write_text("mine")
    for target in (folder, folder / "a.csv", tmp_path / "mine"):
        with pytest.raises(ValueError, match=r"choose|is a file"):
            run(folder, target)
    assert (tmp_path / "mine/flagged.csv").read_text() == "mine"
    run(folder, out, format="csv")
    (out / "my notes.txt").write_text("mine")
    run(folder, out)
    assert (out / "my notes.txt").read_text() == "mine"
    assert not (out / "results.csv").exists()


@pytest.mark.parametrize("rows_at_once", [2, 100_000])
def test_every_kind_of_change(tmp_path, monkeypatch, rows_at_once):
    monkeypatch.setattr(sorting, "ROWS_AT_ONCE", rows_at_once)
    monkeypatch.setattr(sorting, "_SAMPLE", 1)
    pairs = {
        "same": (COLUMN, COLUMN),
        "new_flag": (COLUMN, WEAK),
        "cleared": (WEAK, COLUMN),
        "worse": (WEAK, WEAK | {"fc_mpa": 21}),
        "better": (WEAK | {"fc_mpa": 21}, WEAK),
        "added": (None, COLUMN),
        "removed": (WEAK, None),
        "worse by a bad cell": (WEAK, WEAK | {"fc_mpa": "?"}),
        "worse by a blank": (WEAK | {"hoops": "2-D13@100"}, WEAK | {"hoops": None}),
    }
    old, new = ([pair[k] | {"member_id": name} for name, pair in pairs.items() if pair[k]] for k in (0, 1))
    run(save(tmp_path / "monday.csv", *old), tmp_path / "old")
    schedule(*reversed(new)).to_csv(tmp_path / "tuesday.csv", index=False)
    summary = run(tmp_path / "tuesday.csv", tmp_path / "new", baseline=tmp_path / "old")
    changes = table(tmp_path / "new", "changes").set_index("member_id")
    assert dict(changes["change"]) == {name: name.split()[0] for name in pairs if name != "same"}
    assert list(changes.loc["new_flag", ["old_status", "new_status", "cause"]]) == ["ok", "flagged", "inputs"]
    assert changes.index[0] == "new_flag"
    assert summary["changes"]["new"] == 3


def test_a_change_of_settings_is_named(inventory):
    folder, out = inventory
    run(folder, out)
    run(folder, out, baseline=out, shear="arakawa_min")
    assert set(table(out, "changes")["cause"]) == {"settings"}


def test_the_members_of_a_failed_file_are_never_cleared(inventory):
    folder, out = inventory
    run(folder, out)
    (folder / "b.csv").write_text("")
    summary = run(folder, out, baseline=out)
    assert summary["files"]["failed"] == 1
    assert table(out, "changes")[["building", "change", "cause"]].values.tolist() == [["b", "worse", "file_failed"]] * 3


def test_the_gates(inventory):
    folder, out = inventory

    def status(*options):
        return command("check", folder, "-o", out, "--no-report", *options).returncode

    assert [status("--fail-on", "new"), status("--fail-on", "rejected"), status("--fail-on", "flagged")] == [2, 0, 1]
    assert status("--baseline", out, "--fail-on", "new") == 0
    save(folder / "d.csv", WEAK)
    assert status("--baseline", out, "--fail-on", "new") == 1


def test_flagged_rows_come_worst_first_and_stories_add_up(tmp_path, monkeypatch):
    monkeypatch.setattr(sorting, "ROWS_AT_ONCE", 4)
    monkeypatch.setattr(sorting, "_SAMPLE", 1)
    rows = [WEAK | {"clear_span_mm": span, "story": "1F"} for span in (3000, 1200, 4200, 2000)]
    run(save(tmp_path / "a.csv", COLUMN | {"hoops": None}, *rows, COLUMN | {"story": "1F"}), tmp_path / "out")
    assert list(table(tmp_path / "out", "flagged")["member_id"]) == ["m3", "m5", "m2", "m4", "m1"]
    found, story = results(tmp_path / "out")[1:], pd.read_csv(tmp_path / "out/stories.csv").iloc[1]
    strength, brittle = found["q_diagnosis_kn"], found["column_class"] != "flexural"
    assert list(story[["members", "ok", "flagged", "extremely_brittle_columns"]]) == [5, 1, 4, 1]
    assert story["column_strength_kn"] == pytest.approx(strength.sum(), abs=0.05)
    assert story["brittle_strength_share"] == pytest.approx(strength[brittle].sum() / strength.sum(), abs=1e-4)
    assert "Is needs a stories table" in story["scope"]


def test_the_level_orders_the_list_and_a_graver_one_is_worse(tmp_path):
    def beam(shear, **more):
        plain = {"top_bars": "4-25φ", "bottom_bars": "3-25φ", "gravity_shear_kn": 0}
        return BEAM | plain | {"given_flexure_kn": 1000, "given_shear_kn": shear} | more

    run(save(tmp_path / "a.csv", beam(1140), beam(1050), beam(1140), beam(5000, fc_mpa=13)), tmp_path / "old")
    listed = table(tmp_path / "old", "flagged")
    assert list(listed["member_id"] + listed["flag_level"]) == ["m2fails", "m4fails", "m1at_risk", "m3at_risk"]
    after = beam(1050), beam(1140), beam(1140, fc_mpa=13), beam(5000, fc_mpa=13)
    summary = run(save(tmp_path / "a.csv", *after), tmp_path / "new", baseline=tmp_path / "old")
    assert dict(table(tmp_path / "new", "changes")[["member_id", "change"]].values) == {
        "m1": "worse",
        "m2": "better",
        "m3": "worse",
    }
    assert (summary["changes"]["new"], summary["flag_levels"]) == (2, {"fails": 3, "at_risk": 1})
    assert summary["changes"]["baseline_version"] is None


def test_a_baseline_of_another_version_is_named(tmp_path):
    sample = ROOT / "tests/stored/format1"
    done = command("check", sample / "school.csv", "-o", tmp_path, "--baseline", sample / "results")
    for text in (done.stdout, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "The baseline was made by rcshear 0.1.0+" in text
