"""Open a result folder that an earlier run wrote."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from rcshear_schemas.results import RESULT_FORMAT

from ..base.errors import RcshearError
from ..base.storage import Place, first_line
from .folder import RESULTS, SUMMARY, OutputFolder, stored_summary


@dataclass(frozen=True)
class Stored:
    place: Place
    summary: dict[str, Any]

    def columns(self) -> list[str]:
        return list(self._file().schema_arrow.names)

    def batches(self, columns: Sequence[str] | None = None) -> Iterator[pa.Table]:
        """The results in order, with those of `columns` that they have."""
        file = self._file()
        names = columns and [name for name in columns if name in file.schema_arrow.names]
        for group in range(file.num_row_groups):
            yield file.read_row_group(group, names)

    def _file(self) -> pq.ParquetFile:
        try:
            return pq.ParquetFile((self.place / RESULTS).open())
        except (OSError, pa.ArrowException) as error:
            raise RcshearError(
                f"{self.place / RESULTS} cannot be read: {first_line(error)}",
                f"{self.place / RESULTS} を読めません：{first_line(error)}",
            ) from None


def open_results(place: Place) -> Stored:
    if (OutputFolder(place).ready / SUMMARY).exists():
        raise RcshearError(
            f"{place}: a run was cut short while it replaced these results; run it again",
            f"{place}：結果の更新中に実行が中断されました。再実行してください",
        )
    if (summary := stored_summary(place)) is None:
        raise RcshearError(
            f"{place} is not a result folder: it has no {SUMMARY} of rcshear's",
            f"{place} は結果フォルダーではありません（rcshear の {SUMMARY} がありません）",
        )
    if summary.get("format_version") != RESULT_FORMAT:
        raise RcshearError(
            f"{place} has result format {summary.get('format_version')}; a newer rcshear reads it",
            f"{place} の形式 {summary.get('format_version')} を読むには新しい rcshear が必要です",
        )
    return Stored(place, summary)
