"""The calibration folder. It replaces an earlier calibration, and nothing else."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rcshear_core.formulas.registry import METHODS

from ...base.errors import RcshearError

FILE, REPORT, RELIABILITY = "calibration.json", "calibration.html", "reliability.png"

_TABLES = ("fits", "safety_factors", "trends", "margins", "tests", "rejected")
_OURS = {FILE, REPORT, RELIABILITY, *(f"{name}.csv" for name in _TABLES), *(f"{name}.png" for name in METHODS)}
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep"}


def refuse_foreign(folder: Path, tests: Path) -> None:
    if tests.resolve().is_relative_to(folder.resolve()):
        raise RcshearError(
            f"the output folder would hold the input {tests}; choose another",
            f"出力フォルダーの中に入力 {tests} があります。別の場所を指定してください",
        )
    if folder.resolve().is_relative_to(tests.resolve()):
        raise RcshearError(
            f"the output folder would lie in the input {tests}; choose another",
            f"出力フォルダーが入力 {tests} の中にあります。別の場所を指定してください",
        )
    if folder.exists() and not folder.is_dir():
        raise RcshearError(
            f"{folder} is a file; the output must be a folder",
            f"{folder} はファイルです。出力にはフォルダーを指定してください",
        )
    names = {path.name for path in folder.iterdir()} - _LITTER if folder.exists() else set()
    if names and not {FILE, "fits.csv"} <= names <= _OURS:
        raise RcshearError(
            f"{folder} holds other files; choose a new or empty folder",
            f"{folder} には他のファイルがあります。新規または空のフォルダーを指定してください",
        )


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """A folder to write in. Its files move into `folder` only once all are written, the calibration file last."""
    with tempfile.TemporaryDirectory() as scratch:
        yield Path(scratch)
        new = sorted(Path(scratch).iterdir(), key=lambda path: path.name == FILE)
        folder.mkdir(parents=True, exist_ok=True)
        for name in _OURS - {path.name for path in new}:
            (folder / name).unlink(missing_ok=True)
        for path in new:
            shutil.copyfile(path, folder / path.name)
