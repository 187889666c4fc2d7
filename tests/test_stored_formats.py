"""What a user stored with an earlier release still opens.

Each sample is invented, was written by the commit that it is named for (`format1` and `format2` for their formats),
and is never rewritten.
"""

import json
import shutil

import pytest

from rcshear.readers.config import load_job
from support import ROOT, command, results, run, summary, table


@pytest.fixture(params=sorted((ROOT / "tests/stored").iterdir()), ids=lambda path: path.name)
def here(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def test_a_job_its_calibration_and_its_results(here):
    job, old, before = load_job(here / "job.toml"), results(here / "results"), summary(here / "results")
    for member in old["member_id"]:
        assert command("explain", here / "results", member, "--pick", 1).returncode == 0
    run(job.inputs, job.output, calibration=job.calibration, baseline=job.output, partitioned=job.partitioned)
    new = results(here / "results")
    assert set(old.columns) <= set(new.columns)
    assert before.keys() <= summary(here / "results").keys()
    name = json.loads((here / "calibration.json").read_text())["name"]
    assert set(new["shear_scatter"].dropna()) == {f"{name}:columns"}
    changes = table(here / "results", "changes")
    assert not {"added", "removed"} & set(changes["change"])
    assert set(changes["cause"]) <= {"version" if before["calibration"] else "settings;version"}
