"""Open a result folder that an earlier run wrote."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from rcshear_schemas.results import PARTITIONED_FORMAT, RESULT_FORMAT

from ..base.errors import RcshearError
from ..base.storage import Place, first_line
from .folder import PART_FOLDERS, RESULTS, SUMMARY, OutputFolder, stored_summary


@dataclass(frozen=True)
class Stored:
    place: Place
    summary: dict[str, Any]
    shelf: Place | None = None  # where the parts are until they have been published
    ready: Place | None = None  # where the files are that a run has yet to move in
    without: frozenset[str] = frozenset()  # parts to pass over

    def file(self, name: str) -> Place:
        return self.ready / name if self.ready and (self.ready / name).exists() else self.place / name

    def files(self, coded: Collection[str] = ()) -> Iterator[pq.ParquetFile]:
        """The results' files in order, with those of the `coded` columns that they have left so."""
        names = [name + PART_FOLDERS[RESULTS] for name in self.summary.get("parts", ()) if name not in self.without]
        whole = "parts" not in self.summary
        for place in [self.file(RESULTS)] if whole else ((self.shelf or self.place / RESULTS) / name for name in names):
            try:
                file = pq.ParquetFile(source := place.open())
                if own := [name for name in file.schema_arrow.names if name in coded]:
                    file = pq.ParquetFile(source, metadata=file.metadata, read_dictionary=own)
            except (OSError, pa.ArrowException) as error:
                raise RcshearError(
                    f"{place} cannot be read: {first_line(error)}", f"{place} を読めません：{first_line(error)}"
                ) from None
            with source:
                yield file

    def columns(self) -> list[str]:
        return next(list(file.schema_arrow.names) for file in self.files())

    def batches(self, columns: Sequence[str] | None = None, coded: Collection[str] = ()) -> Iterator[pa.Table]:
        """The results in order, with those of `columns` that they have."""
        for file in self.files(coded):
            names = columns and [name for name in columns if name in file.schema_arrow.names]
            for group in range(file.num_row_groups):
                yield file.read_row_group(group, names)


def open_results(place: Place) -> Stored:
    """Where a run was cut short while it moved its results in, those are the ones that open."""
    folder = OutputFolder(place)
    if summary := stored_summary(folder.ready):
        return Stored(place, summary, folder.shelf, folder.ready)
    if (summary := stored_summary(place)) is None:
        raise RcshearError(
            f"{place} is not a result folder: it has no {SUMMARY} of rcshear's",
            f"{place} は結果フォルダーではありません（rcshear の {SUMMARY} がありません）",
        )
    if summary.get("format_version") not in (RESULT_FORMAT, PARTITIONED_FORMAT):
        raise RcshearError(
            f"{place} has result format {summary.get('format_version')}; a newer rcshear reads it",
            f"{place} の形式 {summary.get('format_version')} を読むには新しい rcshear が必要です",
        )
    return Stored(place, summary)
