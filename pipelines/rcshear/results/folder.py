"""The result folder: who may write to it, and how new results replace the old."""

import ctypes
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ..base.errors import RcshearError
from ..base.storage import Place, retrying, sync
from .locks import BusyError, held

WORK = ".rcshear"
SUMMARY, RESULTS = "summary.json", "results.parquet"
PART_FOLDERS = {RESULTS: ".parquet", "flagged": ".csv"}  # of partitioned results, with their files' suffixes
OUTPUTS = frozenset(
    {SUMMARY, *PART_FOLDERS, "results.csv", "results.xlsx", "report.html"}
    | {f"{name}.csv" for name in ("flagged", "rejected", "changes", "stories", "buildings", "unmatched_forces")}
)

_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", "lost+found")


def stored_summary(place: Place) -> dict[str, Any] | None:
    """The summary of a result folder; None for any other place."""
    try:
        summary = json.loads(retrying((place / SUMMARY).read))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    return summary if isinstance(summary, dict) and "rcshear" in (summary.get("versions") or ()) else None


def _link(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # a disk without hard links
        shutil.copy2(source, target)
        sync(target)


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
    def shelf(self) -> Place:
        """The parts of partitioned results, which the published ones are links to, or copies of."""
        return self.work / "shelf"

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
            with held(self.work):
                self._move_in()
                listed = stored_summary(self.place) or {"outputs": [SUMMARY] * (self.place / RESULTS).exists()}
                if not all((self.place / name).exists() for name in listed["outputs"]):
                    self.parts.remove()  # whoever deletes an output wants it computed afresh
                    self.shelf.remove()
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

    def publish(self, staging: Path, summary: dict[str, Any]) -> None:
        """All is on the disk before the switch, and the switch before this returns."""
        if self.place.root:
            self.ready.make()
            for path in sorted(staging.iterdir(), key=lambda path: path.name == SUMMARY):
                (self.ready / path.name).upload(path)
            self._move_in()
            return
        sync(*staging.iterdir())
        for name in PART_FOLDERS if "parts" in summary else ():
            (staging / name).mkdir()
            for part in summary["parts"]:
                _link(Path(self.shelf.path, part + PART_FOLDERS[name]), staging / name / (part + PART_FOLDERS[name]))
            sync(staging / name)
        if not self._swap(staging):
            for name in OUTPUTS:  # Windows cannot replace a file that Excel has open: find out before moving any
                if (path := Path(self.place.path, name)).is_file():
                    path.open("r+b").close()
            sync(staging)
            staging.rename(self.ready.path)
            sync(Path(self.work.path))
            self._move_in()
        sync(Path(self.place.path), Path(self.place.path).parent)

    def _bring_parts(self, summary: dict[str, Any], name: str) -> None:
        """On an object store, which cannot rename a folder: the new parts come in, and then the old ones go."""
        folder, wanted = self.place / name, {part + PART_FOLDERS[name] for part in summary["parts"]}
        if not folder.is_folder():
            folder.remove()
            folder.make()
        present = {entry.base_name for entry in folder.entries()}
        for part in wanted - present:
            retrying(partial(folder.fs.copy_file, (self.shelf / part).path, (folder / part).path))
        for part in present - wanted:
            (folder / part).remove()

    def _move_in(self) -> None:
        """Replace the results file by file, the summary last. The next run finishes this if a kill cuts it short."""
        if summary := stored_summary(self.ready):
            for name in OUTPUTS.intersection((stored_summary(self.place) or {}).get("outputs", ())):
                if name not in summary["outputs"]:
                    (self.place / name).remove()
            for name in sorted(summary["outputs"], key=lambda name: name == SUMMARY):
                source, target = self.ready / name, self.place / name
                if self.place.root and name in PART_FOLDERS and "parts" in summary:
                    self._bring_parts(summary, name)
                elif source.exists():
                    if target.is_folder() and not self.place.root:
                        target.move(self.ready / f"old {name}")  # so that no reader finds it half gone
                    elif source.is_folder() or target.is_folder():
                        target.remove()
                    retrying(partial(source.move, target))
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
            sync(*(Path(at) for at, _, _ in os.walk(twin)))
            os.chown(twin, folder.stat().st_uid, folder.stat().st_gid)
            here, exchange = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
            return bool(ctypes.CDLL(None).renameat2(here, bytes(twin), here, bytes(folder), exchange) == 0)
        except (OSError, AttributeError):
            return False
        finally:
            shutil.rmtree(twin, ignore_errors=True)
