"""The result folder: who may write to it, and how new results replace the old."""

import ctypes
import json
import os
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from uuid import uuid4

from ..base.errors import RcshearError
from ..base.storage import Place, retrying

WORK = ".rcshear"
SUMMARY, RESULTS = "summary.json", "results.parquet"
OUTPUTS = frozenset(
    {SUMMARY, RESULTS, "results.csv", "results.xlsx", "report.html"}
    | {f"{name}.csv" for name in ("flagged", "rejected", "changes", "stories", "buildings", "unmatched_forces")}
)
LEASE_SECONDS = 60

_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", "lost+found")


def stored_summary(place: Place) -> dict[str, Any] | None:
    """The summary of a result folder; None for any other place."""
    try:
        summary = json.loads(retrying((place / SUMMARY).read))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    return summary if isinstance(summary, dict) and "rcshear" in (summary.get("versions") or ()) else None


@dataclass(frozen=True)
class OutputFolder:
    place: Place

    @property
    def work(self) -> Place:
        return self.place / WORK

    @property
    def parts(self) -> Place:
        return self.work / "parts"

    @property
    def ready(self) -> Place:
        """New results on their way in. They are all there once the summary is."""
        return self.work / "ready"

    def has_results(self) -> bool:
        return (self.place / RESULTS).exists() and stored_summary(self.place) is not None

    def refuse_inputs(self, inputs: Iterable[Place]) -> None:
        for place in inputs:
            if self.place.holds(place):
                raise RcshearError(
                    f"the output folder would hold the input {place}; choose another",
                    f"出力フォルダーの中に入力 {place} があります。別の場所を指定してください",
                )

    def _refuse_foreign(self) -> None:
        if self.place.exists() and not self.place.is_folder():
            raise RcshearError(
                f"{self.place} is a file; the output must be a folder",
                f"{self.place} はファイルです。出力にはフォルダーを指定してください",
            )
        names = {entry.base_name for entry in self.place.entries()}.difference(_LITTER)
        if names and WORK not in names and stored_summary(self.place) is None:
            raise RcshearError(
                f"{self.place} holds other files; choose a new or empty folder",
                f"{self.place} には他のファイルがあります。新規または空のフォルダーを指定してください",
            )

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Hold the folder against other runs. A first run that comes to nothing leaves no folder."""
        self._refuse_foreign()
        existed = self.place.exists()
        self.work.make()
        try:
            with _lease(self.work / "lease") if self.place.root else _lock(self.work / "lock"):
                self._move_in()
                listed = stored_summary(self.place) or {"outputs": [SUMMARY] * (self.place / RESULTS).exists()}
                if not all((self.place / name).exists() for name in listed["outputs"]):
                    self.parts.remove()  # whoever deletes an output wants it computed afresh
                self.parts.make()
                yield
        except BusyError:
            raise
        except Exception:
            with suppress(OSError):
                chunks = any(entry.base_name.endswith(".arrow") for entry in self.parts.entries())
                if not chunks and len(self.place.entries()) == 1 and not self.ready.exists():
                    (self.work if existed else self.place).remove()
            raise

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """An empty local folder for the new results, with a folder beside it for scratch files."""
        root = Path(tempfile.mkdtemp() if self.place.root else (self.work / "staging").path)
        shutil.rmtree(root, ignore_errors=True)
        try:
            (root / "new").mkdir(parents=True)
            yield root / "new"
        finally:
            shutil.rmtree(root, ignore_errors=True)

    def publish(self, staging: Path) -> None:
        if not self.place.root and self._swap(staging):
            return
        if self.place.root:
            self.ready.make()
            for path in sorted(staging.iterdir(), key=lambda path: path.name == SUMMARY):
                (self.ready / path.name).write(lambda stream, path=path: _copy(path, stream))  # type: ignore[misc]
        else:
            for name in OUTPUTS:  # Windows cannot replace a file that Excel has open: find out before moving any
                with suppress(FileNotFoundError):
                    Path(self.place.path, name).open("r+b").close()
            staging.rename(self.ready.path)
        self._move_in()

    def _move_in(self) -> None:
        """Replace the results file by file, the summary last. The next run finishes this if a kill cuts it short."""
        if summary := stored_summary(self.ready):
            for name in OUTPUTS.intersection((stored_summary(self.place) or {}).get("outputs", ())):
                if name not in summary["outputs"]:
                    (self.place / name).remove()
            for name in sorted(summary["outputs"], key=lambda name: name == SUMMARY):
                if (self.ready / name).exists():
                    retrying(lambda name=name: (self.ready / name).move(self.place / name))  # type: ignore[misc]
        self.ready.remove()

    def _swap(self, staging: Path) -> bool:
        """Exchange the whole folder in one step, where the system can and the folder holds nothing but ours."""
        folder = Path(self.place.path)
        twin = folder.with_name(f".{folder.name}.rcshear-swap")
        ours = {WORK, *(stored_summary(self.place) or {}).get("outputs", ())}
        if (
            sys.platform != "linux"
            or {path.name for path in folder.iterdir()} - ours
            or Path.cwd().is_relative_to(folder)
        ):
            return False
        try:
            shutil.rmtree(twin, ignore_errors=True)
            shutil.copytree(staging, twin, copy_function=os.link)
            shutil.copytree(folder / WORK, twin / WORK, copy_function=os.link, ignore=shutil.ignore_patterns("staging"))
            shutil.copymode(folder, twin)
            os.chown(twin, folder.stat().st_uid, folder.stat().st_gid)
            here, exchange = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
            return bool(ctypes.CDLL(None).renameat2(here, bytes(twin), here, bytes(folder), exchange) == 0)
        except (OSError, AttributeError):
            return False
        finally:
            shutil.rmtree(twin, ignore_errors=True)


def _copy(path: Path, stream: Any) -> None:
    with path.open("rb") as file:
        shutil.copyfileobj(file, stream)


class BusyError(RcshearError):
    pass


def _busy(lock: Place) -> BusyError:
    return BusyError(
        f"another run is writing to {lock.parent.parent}; wait for it, or choose another output",
        f"別の実行が {lock.parent.parent} に書込中です。終了を待つか、別の出力先を指定してください",
    )


@contextmanager
def _lock(place: Place) -> Iterator[None]:
    """The system releases this lock when its holder dies."""
    from filelock import FileLock, Timeout

    lock = FileLock(place.path, blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise _busy(place) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _lease(place: Place) -> Iterator[None]:
    """Object stores have no locks. A run renews a file instead, and one that is not renewed has lapsed."""
    token, finished = uuid4().hex.encode(), threading.Event()

    def renew() -> None:
        place.write(lambda stream: stream.write(token))

    def keep() -> None:
        while not finished.wait(LEASE_SECONDS / 4):
            with suppress(OSError):
                renew()

    if place.exists() and time.time() - place.info().mtime_ns / 1e9 < LEASE_SECONDS:
        raise _busy(place)
    renew()
    time.sleep(LEASE_SECONDS / 60)  # of two runs that start together, the later write wins
    if place.read() != token:
        raise _busy(place)
    keeper = threading.Thread(target=keep, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        finished.set()
        keeper.join()
        place.remove()
