"""Inputs, output and baseline on a real S3 server, SeaweedFS, on 127.0.0.1. The keys are invented."""

import json
import shutil
import subprocess
import sys
from contextlib import ExitStack

import pandas as pd
import pytest

from rcshear import RcshearError
from rcshear.base import storage
from rcshear.base.storage import Place
from rcshear.results import locks
from rcshear.results.stored import open_results
from services import eventually, free_port, started
from support import BEAM, COLUMN, COMMAND, WEAK, by_file, command, results, run, save

pytestmark = [
    pytest.mark.xdist_group("prefect"),
    pytest.mark.skipif(not shutil.which("weed"), reason="SeaweedFS (`weed`, from conda-forge) is not installed"),
]
KEY, SECRET = "invented-key", "invented-secret"
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
CLIENT = {"AWS_EC2_METADATA_DISABLED": "true", "AWS_MAX_ATTEMPTS": "1"}


class Store:
    def __init__(self, home):
        self.home, self.running, self.port = home, ExitStack(), free_port()
        credentials = [{"accessKey": KEY, "secretKey": SECRET}]
        identity = {"name": "tests", "credentials": credentials, "actions": ["Admin", "Read", "Write", "List"]}
        (home / "s3.json").write_text(json.dumps({"identities": [identity]}))
        ports = [f"{part}.port{kind}" for part in ("master", "volume", "filer") for kind in ("", ".grpc")]
        self.ports = [f"-{name}={free_port()}" for name in [*ports, "s3.port.grpc"]]

    def address(self, path):
        options = f"endpoint_override=127.0.0.1:{self.port}&scheme=http&region=us-east-1&allow_bucket_creation=true"
        return f"s3://{KEY}:{SECRET}@bucket/{path}?{options}"

    def place(self, path):
        return Place.of(self.address(path))

    def start(self):
        local = ["-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-s3.ip.bind=127.0.0.1", "-master.telemetry=false"]
        s3 = ["-s3", f"-s3.port={self.port}", "-s3.port.iceberg=0", f"-s3.config={self.home}/s3.json"]
        small = ["-master.volumeSizeLimitMB=64", "-volume.max=100", "-volume.minFreeSpace=0"]
        arguments = ["server", f"-dir={self.home}", *local, *s3, *small, *self.ports]
        self.running.enter_context(started("weed", *arguments, cwd=self.home, **QUIET))
        probe = self.place("probe")
        eventually(lambda: (probe.parent.make(), probe.write(lambda stream: stream.write(b"up" * 9999)), probe.read()))

    def save(self, scratch, path, *rows):
        self.place(path).upload(save(scratch / path, *rows))

    def results(self, path):
        return by_file(pd.read_parquet((place := self.place(f"{path}/results.parquet")).path, filesystem=place.fs))


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in CLIENT.items():
            patch.setenv(name, value)
        patch.setattr(storage, "RETRY_DELAYS", (0,))
        patch.setattr(locks, "LEASE_SECONDS", 3)
        store = Store(tmp_path_factory.mktemp("store"))
        with store.running:
            store.start()
            yield store


def test_nights_in_both_forms_with_spaces_and_japanese(store, tmp_path):
    inputs, out = store.address("夜間 検定/入力"), store.address("夜間 検定/結果")
    store.save(tmp_path, "夜間 検定/入力/北 校舎.csv", COLUMN, BEAM)
    store.save(tmp_path, "夜間 検定/入力/b.csv", COLUMN)
    run(inputs, out)
    for partitioned, rows, change in (
        (True, [WEAK], "new_flag"),
        (True, [COLUMN], "cleared"),
        (False, [WEAK], "new_flag"),
    ):
        store.save(tmp_path, "夜間 検定/入力/b.csv", *rows)
        found = run(inputs, out, partitioned=partitioned, baseline=out)
        assert (found["inputs"][1]["reused"], found["changes"][change]) == (True, 1)
        run(tmp_path / "夜間 検定/入力", tmp_path / "local")
        pd.testing.assert_frame_equal(store.results("夜間 検定/結果"), results(tmp_path / "local"))


def test_no_secret_is_written_or_printed(store, tmp_path):
    store.save(tmp_path, "secrets/in/a.csv", WEAK)
    inputs, out = store.address("secrets/in"), store.address("secrets/out")
    run(inputs, out)
    runs = [
        command("check", inputs, "-o", out, "--baseline", out, "--partitioned"),
        command("check", store.address("secrets/no such.csv"), "-o", out),
        command("check", inputs.replace(KEY, "unknown"), "-o", tmp_path / "out"),
    ]
    assert [done.returncode for done in runs] == [0, 2, 2]
    assert not any(SECRET in done.stdout + done.stderr for done in runs)
    place = store.place("secrets/out")
    files = [Place(entry.path, place.root) for entry in place.entries(recursive=True) if entry.is_file]
    assert len(files) > 8
    assert not any(SECRET.encode() in file.read() for file in files)


def test_workers_that_share_no_folder_and_one_is_killed(store, server, tmp_path):
    from distributed import Client

    for name in "abcd":
        store.save(tmp_path, f"dask/in/{name}.csv", COLUMN, WEAK, BEAM)
    port, env = free_port(), server | CLIENT
    address, dask = f"tcp://127.0.0.1:{port}", (sys.executable, "-m", "dask")
    local = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")
    job = {"inputs": [store.address("dask/in")], "output": store.address("dask/out"), "scheduler": address}
    job |= {"runner": "dask", "partitioned": True, "no_report": True}
    (tmp_path / "job.toml").write_text("\n".join(f"{key} = {json.dumps(value)}" for key, value in job.items()))
    with ExitStack() as stack:
        stack.enter_context(started(*dask, "scheduler", "--port", port, *local, env=env, **QUIET))
        workers = {}
        for name in ("one", "two"):
            (home := tmp_path / name).mkdir()
            worker = (*dask, "worker", address, *local, "--no-nanny", "--nthreads", 1, "--name", name)
            workers[name] = stack.enter_context(started(*worker, cwd=home, env=env | {"TMPDIR": str(home)}, **QUIET))
        client = stack.enter_context(Client(address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        names = {at: info["name"] for at, info in client.scheduler_info()["workers"].items()}
        logged, pipes = (
            {"PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "INFO"},
            {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT},
        )
        flow = stack.enter_context(started(*COMMAND, "run", tmp_path / "job.toml", env=env | logged, **pipes))
        busy = eventually(lambda: [at for at, keys in client.processing().items() if keys])
        workers[names[busy[0]]].kill()
        log = flow.communicate(timeout=300)[0]
        assert (flow.returncode, SECRET in log) == (0, False), log
    run(tmp_path / "dask/in", tmp_path / "local")
    pd.testing.assert_frame_equal(store.results("dask/out"), results(tmp_path / "local"))


def test_the_server_stops_in_the_middle_of_the_switch(store, tmp_path, monkeypatch):
    inputs, out, move = store.address("stop/in"), store.address("stop/out"), Place.move
    store.save(tmp_path, "stop/in/a.csv", COLUMN)
    run(inputs, out, partitioned=True)
    store.save(tmp_path, "stop/in/a.csv", WEAK, BEAM)

    def stop_after(source, target):
        move(source, target)
        if target.name == "flagged.csv":
            store.running.close()

    with monkeypatch.context() as patch:
        patch.setattr(Place, "move", stop_after)
        with pytest.raises(RcshearError) as raised:
            run(inputs, out, partitioned=True)
    assert SECRET not in str(raised.value)
    store.start()
    stored = open_results(Place.of(out))
    assert sum(len(batch) for batch in stored.batches()) == stored.summary["rows"] == 2
    assert run(inputs, out, partitioned=True)["files"]["reused"] == 1
    assert len(store.results("stop/out")) == 2
