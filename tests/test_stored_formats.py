"""What a user stored with an earlier release still opens. The samples are invented, and are never rewritten."""

import shutil

import pytest

from rcshear.readers.config import load_job
from support import ROOT, command, results, run, summary, table


@pytest.mark.parametrize("sample", sorted((ROOT / "tests/stored").iterdir()), ids=lambda path: path.name)
def test_a_job_its_calibration_and_its_results(sample, tmp_path):
    shutil.copytree(sample, here := tmp_path / "stored")
    job, old = load_job(here / "job.toml"), results(here / "results")
    assert command("explain", here / "results", old["member_id"][0]).returncode == 0
    run(job.inputs, job.output, calibration=job.calibration, baseline=job.output)
    new = results(here / "results")
    assert set(old.columns) <= set(new.columns)
    assert summary(sample / "results").keys() <= summary(here / "results").keys()
    assert set(new["shear_scatter"]) == {"invented:columns"}
    assert not {"added", "removed"} & set(table(here / "results", "changes")["change"])
