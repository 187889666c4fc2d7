"""The flow on real Prefect servers and a real Dask cluster, all on 127.0.0.1."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from urllib.request import urlopen

import pandas as pd
import psutil
import pytest

from services import ask, environment, eventually, free_port, job, started
from support import COLUMN, COMMAND, DATA, ROOT, WEAK, command, results, run, save, summary, table, tables

pytestmark = pytest.mark.xdist_group("prefect")


def last_run(url):
    return ask(url, "flow_runs/filter", sort="START_TIME_DESC", limit=1)[0]


def tasks_of(url, flow_run):
    found = ask(url, "task_runs/filter", flow_runs={"id": {"any_": [flow_run["id"]]}})
    return sorted(task["name"] for task in found if task["state_type"] == "COMPLETED")


def test_a_server_records_every_task_and_the_artifacts(server, tmp_path):
    url, name = server["PREFECT_API_URL"], "<img src=x> [a](b) | *c*"
    save(tmp_path / "in/a.csv", COLUMN | {"member_id": name})
    assert command("run", path := job(tmp_path, "fail_on = 'new'"), env=server).returncode == 0
    first = last_run(url)
    assert first["state_type"] == "COMPLETED"
    eventually(lambda: tasks_of(url, first) == ["Check a.csv", "Hash a.csv", f"Write {tmp_path / 'out'}"])

    save(tmp_path / "in/a.csv", WEAK | {"member_id": name})
    assert command("run", path, env=server).returncode == 1
    assert list(table(tmp_path / "out", "changes")["change"]) == ["new_flag"]
    second = last_run(url)
    assert "failing on: 1 new" in second["state"]["message"]
    artifacts = ask(url, "artifacts/filter", artifacts={"flow_run_id": {"any_": [second["id"]]}})
    artifacts = [artifact for artifact in artifacts if artifact["key"]]
    assert {artifact["key"] for artifact in artifacts} == {"rcshear-summary", "rcshear-new-flags"}
    for artifact in artifacts:
        assert "| &#60;img src&#61;x&#62; &#91;a&#93;&#40;b&#41; &#124; &#42;c&#42; |" in artifact["data"]


def test_a_failed_flow_is_one_line(server, tmp_path):
    done = command("run", job(tmp_path, inputs="missing.csv"), env=server)
    assert (done.returncode, done.stderr) == (2, "error: missing.csv: no such file or directory\n")
    assert last_run(server["PREFECT_API_URL"])["state_type"] == "FAILED"


def test_a_server_that_does_not_answer(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        env = environment(tmp_path, PREFECT_API_URL=f"http://127.0.0.1:{closed.getsockname()[1]}/api")
        done = command("run", job(tmp_path), env=env)
    assert (done.returncode, "no Prefect server answers" in done.stderr) == (2, True)


@pytest.fixture
def many_pieces(tmp_path):
    """One Parquet file of several row groups, a small file, and their tables from threads."""
    school = pd.read_csv(DATA / "schedules/school.csv")
    large = school.loc[school.index.repeat(2000)].reset_index(drop=True)
    large["member_id"] = large.index.astype(str)
    save(tmp_path / "in/small.csv", COLUMN, WEAK)
    large.to_parquet(tmp_path / "in/large.parquet", row_group_size=72_000)
    run(tmp_path / "in", tmp_path / "threads")
    return tmp_path / "threads"


def assert_same(found, expected):
    pd.testing.assert_frame_equal(results(found), results(expected))
    assert all((found / path.name).read_bytes() == path.read_bytes() for path in expected.glob("*.csv"))


def test_a_local_dask_cluster(server, tmp_path):
    inputs = (DATA / "schedules").as_posix()
    done = command("run", job(tmp_path, "runner = 'dask'", inputs=inputs), env=server)
    assert (done.returncode, done.stderr) == (0, "")
    run(inputs, tmp_path / "threads")
    assert tables(tmp_path / "out") == tables(tmp_path / "threads")


def test_two_dask_workers_and_one_is_killed(server, tmp_path, many_pieces):
    from distributed import Client

    address = f"tcp://127.0.0.1:{(port := free_port())}"
    dask, local = (sys.executable, "-m", "dask"), ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0")
    quiet = {"env": server, "stderr": subprocess.DEVNULL}
    worker = (*dask, "worker", address, *local, "--no-dashboard", "--no-nanny", "--nthreads", 1)
    path = job(tmp_path, "runner = 'dask'", f"scheduler = '{address}'", "no_report = true")
    with (
        started(*dask, "scheduler", "--port", port, *local, "--no-dashboard", **quiet),
        started(*worker, "--name", "doomed", **quiet) as doomed,
        started(*worker, **quiet),
        Client(address, timeout=120, set_as_default=False) as client,
    ):
        client.wait_for_workers(2, timeout=120)
        (target,) = (at for at, info in client.scheduler_info()["workers"].items() if info["name"] == "doomed")
        with started(*COMMAND, "run", path, env=server, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as flow:
            eventually(lambda: any("check_task" in key for key in client.processing()[target]))
            doomed.kill()
            assert (flow.communicate(timeout=300)[1], flow.returncode) == ("", 0)
        assert len(client.nthreads()) == 1
    assert_same(tmp_path / "out", many_pieces)
    url = server["PREFECT_API_URL"]
    eventually(lambda: sum(name.startswith("Check") for name in tasks_of(url, last_run(url))) == 5)


@contextmanager
def usual_port_taken():
    with socket.socket() as other:
        with suppress(OSError):
            other.bind(("127.0.0.1", 4200))
            other.listen()
        yield


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_serve_starts_a_server_fires_and_stops_it(tmp_path):
    save(tmp_path / "in/a.csv", COLUMN, WEAK)
    path = job(tmp_path, "cron = '* * * * * */15'", "timezone = 'Asia/Tokyo'", "no_report = true")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with usual_port_taken(), started(*COMMAND, "serve", path, env=environment(tmp_path / "home"), **pipes) as serve:
        serve.stdout.readline()
        url = re.search(r"http://127\.0\.0\.1:\d+", serve.stdout.readline())[0] + "/api"
        assert re.match(r"Next run: [-\d]+ [:\d]+ JST", serve.stdout.readline())
        assert json.load(urlopen(url.removesuffix("api") + "ui-settings", timeout=30))["api_url"] == url
        eventually(lambda: ask(url, "artifacts/filter"))
        assert summary(tmp_path / "out")["counts"]["flagged"] == 1
        assert ask(url, "deployments/filter")[0]["schedules"][0]["schedule"]["timezone"] == "Asia/Tokyo"
        children = serve.children(recursive=True)
        serve.send_signal(signal.SIGTERM)
        assert ("Traceback" in serve.communicate(timeout=120)[1], serve.returncode) == (False, 0)
    assert psutil.wait_procs(children, timeout=30)[1] == []


@pytest.mark.parametrize(
    ("line", "words"),
    [("", "needs a schedule"), ("cron = 'nightly'", "not a cron schedule"), ("cron = '0 2 30 2 *'", "never fires")],
)
def test_serve_refuses_a_job_that_would_never_fire(tmp_path, line, words):
    done = command("serve", job(tmp_path, line), env=environment(tmp_path))
    assert (done.returncode, words in done.stderr) == (2, True)


def manual(language):
    text = (ROOT / "docs/nightly.md").read_text(encoding="utf-8")
    return re.search(rf"^```{language}\n(.*?)^```", text, re.M | re.S)[1]


def python(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def test_a_users_flow_calls_ours_and_reads_the_counts(server, tmp_path):
    command("example", tmp_path / "data")
    done = python("-c", manual("python"), env=server, cwd=tmp_path)
    assert f"{summary(tmp_path / 'data/out')['counts']['flagged']} members need a look" in done.stdout
    ours = last_run(server["PREFECT_API_URL"])
    assert (ours["name"], bool(ours["parent_task_run_id"])) == ("Check data/job.toml", True)


def scheduled(url, deployment, hours):
    when = (datetime.now(UTC) + timedelta(hours=hours)).isoformat()
    state = {"type": "SCHEDULED", "state_details": {"scheduled_time": when}}
    return ask(url, f"deployments/{deployment['id']}/create_flow_run", state=state)["id"]


def ending(url, flow_run):
    def ended():
        (found,) = ask(url, "flow_runs/filter", flow_runs={"id": {"any_": [flow_run]}})
        return found["state_type"] in ("COMPLETED", "FAILED", "CRASHED") and found["state_name"]

    return eventually(ended)


def deployed(url, name):
    return ask(url, "deployments/filter", deployments={"name": {"any_": [name]}})


def test_from_a_prefect_yaml(server, tmp_path):
    command("example", tmp_path / "data")
    (tmp_path / "prefect.yaml").write_text(manual("yaml"))
    url, here = server["PREFECT_API_URL"], {"env": server, "cwd": tmp_path}
    ask(url, "work_pools/", name="office", type="process")
    python("-m", "prefect", "--no-prompt", "deploy", "--all", **here)
    flow_run = scheduled(url, deployed(url, "nightly")[0], 0)
    python("-m", "prefect", "flow-run", "execute", flow_run, **here)
    assert (ending(url, flow_run), (tmp_path / "data/out/report.html").exists()) == ("Completed", True)


def test_a_served_flow_catches_up_once_after_an_outage(server, tmp_path):
    url, out = server["PREFECT_API_URL"], tmp_path / "out"
    run(save(tmp_path / "in/a.csv", COLUMN).parent, out)
    before = summary(out) | {"started": (datetime.now(UTC) - timedelta(days=3)).isoformat()}
    (out / "summary.json").write_text(json.dumps(before))
    save(tmp_path / "in/a.csv", WEAK)
    job(tmp_path, "no_report = true")
    script = "import rcshear; rcshear.flows.check_inventory.serve('own', parameters={'job_path': 'job.toml'}, limit=1)"
    quiet = {"env": server | {"PREFECT_RUNNER_POLL_FREQUENCY": "1"}, "stdout": subprocess.DEVNULL}
    with started(sys.executable, "-c", script, cwd=tmp_path, stderr=subprocess.DEVNULL, **quiet):
        (deployment,) = eventually(lambda: deployed(url, "own"))
        soon = scheduled(url, deployment, 1)
        assert ending(url, scheduled(url, deployment, -60)) == "Skipped"
        ask(url, f"flow_runs/{soon}/set_state", state={"type": "CANCELLED"})
        missed = [scheduled(url, deployment, hours) for hours in (-36, -12)]
        assert [ending(url, flow_run) for flow_run in missed] == ["Completed", "Skipped"]
    assert list(table(out, "changes")["change"]) == ["new_flag"]


def test_a_job_as_the_first_release_stored_it(server, tmp_path):
    here = shutil.copytree(ROOT / "tests/stored/37873de", tmp_path / "stored")
    assert command("run", here / "job.toml", env=server).returncode == 0
    assert summary(here / "results")["changes"]["baseline_version"].startswith("0.1.0+")
