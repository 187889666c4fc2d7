"""The output folder of a tool. It replaces that tool's earlier output, and nothing else."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pyarrow as pa

from ..base.errors import RcshearError
from ..results.csv_file import write_csv

_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep"}


def write_frame(path: Path, frame: pd.DataFrame) -> None:
    table = pa.Table.from_pandas(frame, preserve_index=False)
    plain = pa.schema(f.with_type(pa.string()) if pa.types.is_large_string(f.type) else f for f in table.schema)
    write_csv(path, table.cast(plain))


@dataclass(frozen=True)
class ToolFolder:
    marks: tuple[str, ...]  # the files that it always holds; the last of them is written last
    others: frozenset[str]

    def refuse_foreign(self, folder: Path, inputs: Sequence[Path]) -> None:
        for tests in inputs:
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
        if names and not set(self.marks) <= names <= self.others.union(self.marks):
            raise RcshearError(
                f"{folder} holds other files; choose a new or empty folder",
                f"{folder} には他のファイルがあります。新規または空のフォルダーを指定してください",
            )

    @contextmanager
    def replacing(self, folder: Path) -> Iterator[Path]:
        """A folder to write in. Its files move into `folder` only once all are written."""
        with tempfile.TemporaryDirectory() as scratch:
            yield Path(scratch)
            new = sorted(Path(scratch).iterdir(), key=lambda path: path.name == self.marks[-1])
            folder.mkdir(parents=True, exist_ok=True)
            for name in self.others - {path.name for path in new}:
                (folder / name).unlink(missing_ok=True)
            for path in new:
                shutil.copyfile(path, folder / path.name)
