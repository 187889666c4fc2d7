"""Kills, I/O errors, a full disk, a changing file and a second run: nothing is lost, and the next run finishes."""

import errno
import os
import shutil
import signal
import subprocess
import sys

import filelock
import pytest
from pyarrow import fs

from rcshear import RcshearError
from rcshear.base import storage
from rcshear.base.storage import Place
from rcshear.checking import cache
from rcshear.results import locks
from rcshear.results.csv_file import CsvFile
from rcshear.results.stored import open_results
from rcshear.run import pipeline
from support import BEAM, COLUMN, WEAK, command, results, run, save, summary, tables

posix = pytest.mark.skipif(os.name != "posix", reason="it needs fork and signals")

# For each n in turn, a child is killed at its n-th change to the disk. Its folder is then set aside.
KILLER = """
import os, shutil, signal, sys
from itertools import count
from rcshear.base import storage
from rcshear.checking import cache
from rcshear.run import pipeline
from rcshear.readers.config import load_settings

source, before, root, partitioned = sys.argv[1:]
cache._TASK_FILES, settings = 1, load_settings(no_report=True, partitioned=partitioned == "True")
for n in count(1):
    shutil.copytree(before, out := f"{root}/{n}")
    if not (child := os.fork()):
        steps = count(1)
        def step():
            if next(steps) == n:
                os.kill(os.getpid(), signal.SIGKILL)
        changes = ("os.mkdir", "os.rename", "shutil.rmtree", "shutil.copytree", "ctypes.dlsym")
        sys.addaudithook(lambda event, args: (event in changes or event == "open" and "w" in str(args[1])) and step())
        move = storage.Place.move
        storage.Place.move = lambda *args: (step(), move(*args))
        pipeline.run([source], out, settings)
        os._exit(0)
    if not os.WIFSIGNALED(status := os.waitpid(child, 0)[1]):
        sys.exit(os.WEXITSTATUS(status))
"""


@pytest.fixture
def night(tmp_path, monkeypatch):
    """Yesterday's results in `out`, today's inputs in `in`, and the tables of both."""
    monkeypatch.setattr(storage, "RETRY_DELAYS", (0, 0, 0))
    for name in "abc":
        save(tmp_path / f"in/{name}.csv", COLUMN, BEAM)
    run(tmp_path / "in", tmp_path / "out")
    for name in "bc":
        save(tmp_path / f"in/{name}.csv", WEAK, BEAM, COLUMN | {"fc_mpa": 210})
    run(tmp_path / "in", tmp_path / "calm")
    return tmp_path / "in", tmp_path / "out", tables(tmp_path / "out"), tables(tmp_path / "calm")


@posix
@pytest.mark.parametrize("swappable", [True, False])
@pytest.mark.parametrize("partitioned", [False, True])
def test_killed_at_every_step(night, tmp_path, swappable, partitioned):
    source, out, old, new = night
    if partitioned:
        for name in "abc":
            save(tmp_path / f"yesterday/{name}.csv", COLUMN, BEAM)
        run(tmp_path / "yesterday", out, partitioned=True)
    if not swappable:
        (out / "my notes.txt").write_text("mine")
    killer = [sys.executable, "-c", KILLER, source, out, tmp_path / "killed", str(partitioned)]
    subprocess.run(killer, check=True, timeout=300)
    folders, resumed = [path for path in (tmp_path / "killed").iterdir() if path.name.isdigit()], 0
    assert len(folders) > 15
    for killed in folders:
        stored = open_results(Place.of(killed))
        rows = sum(len(batch) for batch in stored.batches())
        assert rows == stored.summary["rows"]
        assert stored.file("flagged.csv").read() == {6: old, 8: new}[rows]["flagged.csv"]
        if swappable and sys.platform == "linux":
            assert (tables(killed), summary(killed)["rows"]) in ((old, 6), (new, 8))
        resumed += run(source, killed, partitioned=partitioned)["files"]["reused"] == 3 and rows == 6
        assert tables(killed) == new
    assert resumed
    assert not list((tmp_path / "killed").glob(".*"))


def failing(monkeypatch, owner, name, error, times=10**9):
    """Make a function raise its first `times` calls. Returns the list of calls."""
    real, calls = getattr(owner, name), []

    def stand_in(*arguments, **options):
        calls.append(arguments)
        if len(calls) <= times:
            raise error
        return real(*arguments, **options)

    monkeypatch.setattr(owner, name, stand_in)
    return calls


@pytest.mark.parametrize(("owner", "name"), [(Place, "open"), (Place, "move"), (cache, "read")])
def test_a_passing_error_is_retried(night, monkeypatch, owner, name):
    source, out, _, new = night
    failing(monkeypatch, owner, name, OSError(errno.EIO, "Input/output error"), times=2)
    assert run(source, out)["files"]["failed"] == 0
    assert tables(out) == new


def test_bad_input_is_not_retried(night, monkeypatch):
    source, out, *_ = night
    (source / "b.csv").write_text("no,header\n")
    calls = failing(monkeypatch, cache, "read", None, times=0)
    assert run(source, out)["files"]["failed"] == 1
    assert [call[0].source.name for call in calls].count("b.csv") == 1


@pytest.mark.parametrize(("owner", "name"), [(Place, "move"), (CsvFile, "write")])
def test_a_full_disk(night, monkeypatch, owner, name):
    source, out, old, new = night
    with monkeypatch.context() as patch:
        failing(patch, owner, name, OSError(errno.ENOSPC, "No space left on device"))
        with pytest.raises(RcshearError, match=r"no space left on device.*No result was lost"):
            run(source, out)
    assert tables(out) == old
    run(source, out)
    assert tables(out) == new


@posix
def test_a_write_that_the_system_refuses(night):
    import resource

    source, out, old, _ = night

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    done = command("check", source, "-o", out, preexec_fn=limit, env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"})
    assert (done.returncode, len(done.stderr.splitlines()), "No result was lost" in done.stderr) == (2, 1, True)
    assert tables(out) == old


def test_a_file_that_changes_while_it_is_read(night, monkeypatch):
    source, out, old, _ = night
    read = cache.read

    def change_first(scanned, *rest):
        save(source / "c.csv", COLUMN)
        return read(scanned, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(cache, "read", change_first)
        with pytest.raises(RcshearError, match=r"c\.csv changed while it was being read"):
            run(source, out)
    assert tables(out) == old
    assert run(source, out)["rows"] == 6


def test_a_second_run_is_refused_and_the_first_finishes(night, monkeypatch):
    source, out, _, new = night
    write, seen = pipeline.write_outputs, []

    def with_a_rival(*arguments):
        seen.append(command("check", source, "-o", out))
        return write(*arguments)

    monkeypatch.setattr(pipeline, "write_outputs", with_a_rival)
    run(source, out)
    assert (seen[0].returncode, "another run is writing" in seen[0].stderr) == (2, True)
    assert tables(out) == new


def test_shared_storage_through_a_file_system(night, tmp_path, monkeypatch):
    """A folder behind one of pyarrow's file systems stands for an object store."""
    source, _, _, new = night
    shutil.copytree(source, tmp_path / "store/bucket/in")
    store, local = fs.SubTreeFileSystem(str(tmp_path / "store"), fs.LocalFileSystem()), Place.of
    monkeypatch.setattr(storage, "_remote", lambda root: store)
    monkeypatch.setattr(locks, "LEASE_SECONDS", 3)

    def place(text, base=None):
        return Place(text[8:], "store://") if str(text).startswith("store://") else local(text, base)

    monkeypatch.setattr(Place, "of", staticmethod(place))
    assert [run("store://bucket/in", "store://bucket/out")["files"]["reused"] for _ in range(2)] == [0, 3]
    assert tables(tmp_path / "store/bucket/out") == new
    (tmp_path / "store/bucket/out/.rcshear/lease").write_text("another's")
    with pytest.raises(RcshearError, match="another run"):
        run("store://bucket/in", "store://bucket/out")


@pytest.mark.parametrize("error", [NotImplementedError("no flock"), OSError(errno.ENOLCK, "No locks available")])
def test_a_disk_without_locks_gets_a_lease(night, monkeypatch, error):
    source, out, _, new = night
    failing(monkeypatch, filelock.FileLock, "acquire", error)
    monkeypatch.setattr(locks, "LEASE_SECONDS", 3)
    run(source, out)
    assert tables(out) == new
    (out / ".rcshear/lease").write_text("another's")
    with pytest.raises(RcshearError, match="another run"):
        run(source, out)


@pytest.mark.skipif(sys.platform != "linux", reason="it follows files by their inodes")
@pytest.mark.parametrize("partitioned", [False, True])
def test_every_output_is_on_the_disk_before_the_switch(night, monkeypatch, partitioned):
    source, out, *_ = night
    early, late = set(), set()
    monkeypatch.setattr(os, "fsync", lambda fd: (early if summary(out)["rows"] == 6 else late).add(os.fstat(fd).st_ino))
    run(source, out, partitioned=partitioned)
    assert {path.stat().st_ino for path in [out, *out.rglob("*")] if ".rcshear" not in path.parts} <= early
    assert out.parent.stat().st_ino in late


def test_file_addresses(night):
    source, out, *_ = night
    run(source.as_uri(), out.as_uri())
    assert len(results(out)) == 8
