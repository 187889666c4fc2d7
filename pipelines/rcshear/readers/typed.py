"""Tables whose columns have types: Parquet files, and DataFrames."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from rcshear_schemas.columns import COLUMNS

from ..base.arrow import CODED, from_numpy, whole
from ..base.errors import InputError
from .grid import without_mark
from .header import HEADER_ROWS, NoHeaderError, find_header
from .headings import UNDER, Heading, Layout, split_heading
from .layouts.matrix import read_matrix
from .raw import Raw
from .reading import File, Reading, Span

if TYPE_CHECKING:
    import pandas as pd

Partition = dict[str, str | None]

BATCH_ROWS = 131_072  # in smaller ones the threads spend their time handing over the interpreter's lock
_MOST_SPANS = 4  # of one row group: each decodes the rows before it again


def _is_divisible(layout: Layout, reading: Reading) -> bool:
    return layout.is_divisible or reading.role == "forces"


def spans(file: File, partition: Partition, reading: Reading) -> list[Span | None]:
    parquet, layout = pq.ParquetFile(file), None
    with suppress(InputError):  # reading will say so
        layout = _parquet_layout(parquet, partition, reading)
    if layout is None or not _is_divisible(layout, reading):
        return [None]
    metadata = parquet.metadata
    found: list[Span | None] = []
    start, first_group, total = 0, 0, 0
    for group in range(metadata.num_row_groups):
        total += metadata.row_group(group).num_rows
        if 2 * (total - start) < BATCH_ROWS and group < metadata.num_row_groups - 1:
            continue  # small row groups go together
        step = BATCH_ROWS * max(1, -((start - total) // (BATCH_ROWS * _MOST_SPANS)))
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


def _raw(table: pa.Table, layout: Layout, first_row: int) -> Raw:
    pairs = zip(table.columns, layout.headings, strict=True)
    return Raw(
        layout, [_usable(whole(column), heading) for column, heading in pairs], np.arange(len(table)) + first_row
    )


def _as_text(table: pa.Table) -> list[list[str]]:
    columns = (["" if cell is None or cell != cell else str(cell) for cell in c.to_pylist()] for c in table.columns)
    return [list(row) for row in zip(*columns, strict=True)]


def _own_header(names: list[str], types: list[pa.DataType], reading: Reading) -> Layout | None:
    """The layout, where the columns' names are the whole header. Text under a number may be a row of units."""
    with suppress(InputError):
        layout, _ = find_header(iter([names]), reading.settings, reading.role)
        numbers = [
            kind for h, kind in zip(layout.headings, types, strict=True) if h.column and h.column.kind == "number"
        ]
        if all(h.text for h in layout.headings) and all(map(pa.types.is_primitive, numbers)):
            return layout
    return None


def _headed_by_rows(table: pa.Table, names: list[str], reading: Reading) -> list[Raw]:
    """A table whose first rows may be more of its header, as where a sheet was read into a frame."""
    try:
        layout, start = find_header(
            iter([names, *_as_text(table.slice(0, HEADER_ROWS))]), reading.settings, reading.role
        )
    except NoHeaderError:
        small = len(table) <= BATCH_ROWS
        if not (tables := read_matrix([names, *_as_text(table)], reading, None) if small else []):
            raise
        return tables
    return [_raw(table.slice(start - 1), layout, start + 1)]


def _named(name: object) -> str:
    """pandas numbers a blank heading and a repeated one, and makes a tuple of one with several rows."""
    parts = (str(part) for part in (name if isinstance(name, tuple) else [name]))
    return UNDER.join(part for part in parts if part and not re.fullmatch(r"Unnamed: \d+(_level_\d+)?", part))


def _fields(parquet: pq.ParquetFile) -> list[pa.Field]:
    return [f for f in parquet.schema_arrow if not f.name.startswith("__index_level_")]


def _completed(table: pa.Table, parquet: pq.ParquetFile, partition: Partition, start: int = 0) -> pa.Table:
    """With the columns that the file does not hold: its folders', and an index that pandas keeps in the metadata."""
    more = {key: pa.repeat(pa.scalar(value, pa.string()), len(table)) for key, value in partition.items()}
    with suppress(ValueError, KeyError, TypeError, AttributeError):  # metadata that pandas did not write
        for index in parquet.schema_arrow.pandas_metadata["index_columns"]:
            if isinstance(index, dict) and isinstance(index["name"], str):
                more[index["name"]] = from_numpy(index["start"] + index["step"] * (start + np.arange(len(table))))
    for name, column in more.items():
        table = table if name in table.schema.names else table.append_column(name, column)
    return table


def _parquet_layout(parquet: pq.ParquetFile, partition: Partition, reading: Reading) -> Layout | None:
    """The layout, if the file's first row is already a member."""
    fields = _fields(parquet)
    schema = _completed(pa.schema(fields).empty_table(), parquet, partition).schema
    if any(split_heading(key).column is COLUMNS["position"] for key in partition):
        raise InputError(
            "a beam's positions must be in one file; partition the dataset by another column",
            "同じ梁の各位置は1つのファイルに入れてください。別の列で分割してください",
        )
    names = list(map(_named, schema.names))
    if layout := _own_header(names, schema.types, reading):
        return layout
    with suppress(NoHeaderError, StopIteration):
        head = next(parquet.iter_batches(HEADER_ROWS, columns=[f.name for f in fields], use_threads=False))
        head = _completed(pa.table(head), parquet, partition)
        layout, start = find_header(iter([names, *_as_text(head)]), reading.settings, reading.role)
        return layout if start == 1 else None
    return None


def read_parquet(file: File, partition: Partition, span: Span | None, reading: Reading) -> Iterator[Raw]:
    parquet = pq.ParquetFile(file, pre_buffer=False)
    fields, layout = _fields(parquet), _parquet_layout(parquet, partition, reading)
    metadata, names = parquet.metadata, [f.name for f in fields]
    if layout is None or (span is None and (metadata.num_rows <= BATCH_ROWS or not _is_divisible(layout, reading))):
        table = _completed(parquet.read(names, use_threads=False), parquet, partition)
        headings = list(map(_named, table.schema.names))
        yield from [_raw(table, layout, 2)] if layout else _headed_by_rows(table, headings, reading)
        return
    repeating = [
        f.name
        for f, heading in zip(fields, layout.headings, strict=False)
        if heading.column and heading.name != "member_id" and f.type in (pa.string(), pa.large_string())
    ]
    parquet = pq.ParquetFile(file, metadata=metadata, read_dictionary=repeating, buffer_size=1 << 20, pre_buffer=False)
    span = span or Span(0, metadata.num_rows)
    position = sum(metadata.row_group(group).num_rows for group in range(span.group))
    groups = range(span.group, metadata.num_row_groups)
    for batch in parquet.iter_batches(BATCH_ROWS, groups, names, use_threads=False):
        start, stop = max(span.start - position, 0), min(span.stop - position, len(batch))
        if start < stop:
            table = _completed(pa.table(batch.slice(start, stop - start)), parquet, partition, position + start)
            yield _raw(table, layout, position + start + 2)
        if (position := position + len(batch)) >= span.stop:
            break


def _cell(value: object, *, is_number: bool) -> str:
    return (
        without_mark(value) if is_number and isinstance(value, float) else str(value).encode(errors="replace").decode()
    )


def read_frame(frame: "pd.DataFrame", reading: Reading) -> list[Raw]:
    """A named index counts as columns. Rows are numbered as if the frame were saved under one header row."""
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    columns = []
    for name, series in frame.items():
        try:
            columns.append(pa.array(series, from_pandas=True))
        except (pa.ArrowException, OverflowError, UnicodeError):  # mixed types
            column = split_heading(_named(name)).column
            text = series.map(partial(_cell, is_number=bool(column and column.kind == "number")), na_action="ignore")
            columns.append(pa.array(text.astype(object), pa.string(), from_pandas=True))
    table, names = pa.table(columns, [str(k) for k in range(len(columns))]), list(map(_named, frame.columns))
    layout = _own_header(names, table.schema.types, reading)
    return [_raw(table, layout, 2)] if layout else _headed_by_rows(table, names, reading)
