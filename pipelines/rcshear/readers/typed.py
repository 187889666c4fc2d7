"""Tables whose columns have types: Parquet files, and DataFrames."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ..base.arrow import CODED, whole
from ..base.errors import InputError
from .cells import Raw
from .header import read_header
from .headings import Heading, Layout
from .reading import File, Reading, Span

if TYPE_CHECKING:
    import pandas as pd

BATCH_ROWS = 131_072  # in smaller ones the threads spend their time handing over the interpreter's lock
_MOST_SPANS = 4  # of one row group: each decodes the rows before it again


def spans(file: File) -> list[Span | None]:
    metadata = pq.ParquetFile(file).metadata
    found: list[Span | None] = []
    start, first_group, total = 0, 0, 0
    for group in range(metadata.num_row_groups):
        total += metadata.row_group(group).num_rows
        if 2 * (total - start) < BATCH_ROWS and group < metadata.num_row_groups - 1:
            continue  # small row groups go together
        step = BATCH_ROWS * -((start - total) // (BATCH_ROWS * _MOST_SPANS))
        found += [Span(at, min(at + step, total), first_group) for at in range(start, total, step)]
        start, first_group = total, group + 1
    return found or [None]


def _usable(column: pa.Array, heading: Heading) -> pa.Array:
    """Numbers stay numbers under a number's heading. Any other cell that rcshear reads becomes text."""
    if pa.types.is_dictionary(column.type):
        of_text = pa.types.is_string(column.type.value_type) or pa.types.is_large_string(column.type.value_type)
        if of_text and not column.dictionary.null_count:
            return column.cast(CODED)
        column = column.dictionary_decode()
    kind = column.type
    if pa.types.is_large_string(kind) or pa.types.is_string_view(kind):
        return column.cast(pa.string())
    if heading.column is None or pa.types.is_string(kind):
        return column
    if pa.types.is_floating(kind):
        column = column.cast(pa.float32()) if kind == pa.float16() else column
        if heading.column.kind != "number":
            column = pc.if_else(pc.is_nan(column), None, column)
    if heading.column.kind == "number" and (pa.types.is_floating(kind) or pa.types.is_integer(kind)):
        return column
    try:
        return column.cast(pa.string())
    except pa.ArrowException:
        raise InputError(
            f"column '{heading.text}' holds {kind}; expected text or numbers",
            f"列 '{heading.text}' の型は {kind} です。文字列または数値が必要です",
        ) from None


def _raw(table: pa.Table | pa.RecordBatch, layout: Layout, first_row: int) -> Raw:
    pairs = zip(table.columns, layout.headings, strict=True)
    return Raw(layout, [_usable(whole(column), heading) for column, heading in pairs], first_row)


def read_parquet(file: File, span: Span | None, reading: Reading) -> Iterator[Raw]:
    parquet = pq.ParquetFile(file, pre_buffer=False)
    fields = [f for f in parquet.schema_arrow if not f.name.startswith("__index_level_")]
    layout = read_header([f.name for f in fields], reading.settings, reading.role)
    reading.findings.saw(layout)
    metadata, names = parquet.metadata, [f.name for f in fields]
    if span is None and metadata.num_rows <= BATCH_ROWS:
        yield _raw(parquet.read(names, use_threads=False), layout, 2)
        return
    repeating = [
        f.name
        for f, heading in zip(fields, layout.headings, strict=True)
        if heading.column and heading.name != "member_id" and f.type in (pa.string(), pa.large_string())
    ]
    parquet = pq.ParquetFile(file, metadata=metadata, read_dictionary=repeating, buffer_size=1 << 20, pre_buffer=False)
    span = span or Span(0, metadata.num_rows)
    position = sum(metadata.row_group(group).num_rows for group in range(span.group))
    groups = range(span.group, metadata.num_row_groups)
    for batch in parquet.iter_batches(BATCH_ROWS, groups, names, use_threads=False):
        start, stop = max(span.start - position, 0), min(span.stop - position, len(batch))
        if start < stop:
            yield _raw(batch.slice(start, stop - start), layout, position + start + 2)
        if (position := position + len(batch)) >= span.stop:
            break


def read_frame(frame: "pd.DataFrame", reading: Reading) -> Raw:
    """A named index counts as columns. Rows are numbered as if the frame were saved under one header row."""
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    layout = read_header([str(name) for name in frame.columns], reading.settings, reading.role)
    reading.findings.saw(layout)
    columns = []
    for _, series in frame.items():
        try:
            columns.append(pa.array(series, from_pandas=True))
        except (pa.ArrowException, OverflowError, UnicodeError):  # mixed types
            text = series.map(lambda cell: str(cell).encode(errors="replace").decode(), na_action="ignore")
            columns.append(pa.array(text.astype(object), pa.string(), from_pandas=True))
    return _raw(pa.table(columns, [str(k) for k in range(len(columns))]), layout, 2)
