"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from rcshear_core.base.arrays import spread
from rcshear_schemas.columns import PLAN, SIZE
from rcshear_schemas.settings import Settings

from ..base.arrow import CODED, whole
from ..base.errors import InputError
from . import encodings
from .cells import DITTO_MARKS, LONGEST_CELL
from .header import MOST_COLUMNS, NoHeaderError, Role, find_header
from .headings import Heading, Layout
from .layouts.matrix import read_matrix
from .numbers import has_nan
from .raw import Raw
from .reading import File, Reading, Span

PIECE_BYTES = 16 << 20

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


class _Header(NamedTuple):
    layout: Layout
    delimiter: str
    rows: int  # before the data
    size: int  # in bytes of UTF-8


def _count(data: bytes | memoryview, character: str) -> int:
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord(character)))


class Splitter:
    """Watches a large file's blocks go by, and finds where it can be cut between rows."""

    def __init__(self, settings: Settings, role: Role) -> None:
        self.reading, self.encoding = Reading(settings, role), settings.encoding
        self.cuts, self.position, self.outside = [0], 0, True
        self.tail, self.divisible = b"", True

    def watch(self, block: bytes) -> None:
        if not self.position:
            self.encoding = encodings.marked(block) or self.encoding
        if not block.isascii():
            self.encoding = self.encoding or encodings.guessed(block)
            # A ditto mark needs the row above it.
            joined = self.tail + block
            self.divisible &= not any(mark.encode(self.encoding, "replace") in joined for mark in DITTO_MARKS)
        if not self.position:
            self.divisible &= self._rows_stand_alone(block[: block.rfind(b"\n", 0, 1 << 20) + 1])
        end = len(block)
        for _ in range(1000):  # the last line end outside quotes, before a row that continues no other
            if (end := block.rfind(b"\n", 0, end)) < 0:
                break
            if block[end + 1 : end + 2] not in b",\t;|" and self._is_outside(block, end):
                self.cuts.append(self.position + end + 1)
                break
        self.outside = self._is_outside(block, len(block)) and not block.endswith(b'"')
        self.position, self.tail = self.position + len(block), block[-8:]

    def _is_outside(self, block: bytes, end: int) -> bool:
        """Whether a place is surely in no quoted cell. A quote opens one only at its start, so the last unpaired
        quote, if it follows text, either closed a cell or is an inch mark."""
        for _ in range(100):
            if (last := block.rfind(b'"', 0, end)) < 0:
                return self.outside
            end = last
            while end and block[end - 1] == block[last] and last - end < 100:
                end -= 1
            if (last - end) % 2 == 0 or not end:
                return block[max(end - 100, 0) : end].rstrip(b" ")[-1:] not in b",\t;|\r\n"
        return False

    def _rows_stand_alone(self, head: bytes) -> bool:
        try:
            head = encodings.to_utf8(head, self.encoding or "utf-8")
            return _header(head, self.reading).layout.is_divisible or self.reading.role == "forces"
        except InputError:
            return False

    def spans(self) -> list[Span | None]:
        encoding = self.encoding or "utf-8"
        if not self.divisible or encoding not in ("utf-8", "cp932"):
            return [None]
        ends = [*self.cuts[1:-1], self.position]
        return [Span(start, stop, encoding=encoding) for start, stop in zip(self.cuts, ends, strict=False)]


def _header(data: bytes, reading: Reading) -> _Header:
    failures = []
    for delimiter in sorted(",\t;|", key=lambda mark: -data.count(mark.encode(), 0, 2048)):
        ends = [0]
        try:
            layout, rows = find_header(_records(data, delimiter, ends), reading.settings, reading.role)
            return _Header(layout, delimiter, rows, ends[rows])
        except NoHeaderError as failure:
            failures.append(failure)
    raise max(failures, key=lambda failure: len(failure.recognized))


def _records(data: bytes, delimiter: str, ends: list[int]) -> Iterator[Sequence[str]]:
    """The first rows, noting in `ends` the byte at which each ends."""
    position = 0

    def lines() -> Iterator[str]:
        nonlocal position
        for match in _LINE.finditer(data):
            position = match.end()
            yield match[0].decode()

    try:
        for row in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            ends.append(position)
            yield row
    except csv.Error:
        return


@lru_cache(maxsize=64)
def _options(types: tuple[pa.DataType, ...], delimiter: str) -> tuple[Any, Any, Any]:
    names = [str(k) for k in range(len(types))]
    return (
        arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=2 * PIECE_BYTES),
        arrow_csv.ParseOptions(delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False),
        arrow_csv.ConvertOptions(
            column_types=dict(zip(names, types, strict=True)),
            null_values=[""],
            strings_can_be_null=True,
            check_utf8=False,
        ),
    )


def _clean_type(heading: Heading) -> pa.DataType:
    """What a column is in a file whose numbers are all plain."""
    if heading.column is None or heading.column in (SIZE, PLAN) or heading.name == "member_id":
        return pa.string()
    return pa.float64() if heading.column.kind == "number" else CODED


def _parse(
    body: memoryview, header: _Header, settings: Settings, spaced_quotes: bool
) -> tuple[list[pa.Array], dict[int, int]]:
    """The columns, and the cell count of each row that has the wrong one. The quickest reading that fits is taken."""
    count = len(header.layout.headings)
    readings = [tuple(map(_clean_type, header.layout.headings)), (pa.string(),) * count]
    readings = readings[header.delimiter == ";" or settings.decimal == "," :]
    for types in [] if spaced_quotes else readings:
        with suppress(pa.ArrowInvalid):
            table = arrow_csv.read_csv(pa.BufferReader(body), *_options(types, header.delimiter))
            columns = [whole(column) for column in table.columns]
            if not any(column.type == pa.float64() and has_nan(column) for column in columns):
                return columns, {}
    text = io.StringIO(str(body, "utf-8"), newline="")
    try:
        rows = list(csv.reader(text, delimiter=header.delimiter, skipinitialspace=True))
    except csv.Error:
        raise InputError(
            f"a cell is far longer than {LONGEST_CELL:,} characters; is a quote left open?",
            f"{LONGEST_CELL:,} 文字を大きく超えるセルがあります。引用符の閉じ忘れではありませんか",
        ) from None
    # Empty cells past the last heading do no harm, and nor do missing ones under empty headings.
    needed = max(k for k, heading in enumerate(header.layout.headings, 1) if heading.text)
    ragged = {
        k: len(row)
        for k, row in enumerate(rows)
        if "".join(row[count:]).strip() or (len(row) < needed and "".join(row).strip())
    }
    cells = [[row[k] or None if k < len(row) else None for row in rows] for k in range(count)]
    return [pa.array(column, pa.string()) for column in cells], ragged


def _refuse_open_quote(columns: list[pa.Array], header: _Header) -> None:
    """A quote left open takes the rows after it into one cell, and they would vanish unseen."""
    swallowed = rf"[\r\n]([^\r\n]*?[{header.delimiter}]){{{min(max(len(columns) - 1, 1), 8)}}}"
    for column in columns:
        column = getattr(column, "dictionary", column)
        if column.type == pa.string() and re.search(rb"[\r\n]", column.buffers()[2] or b""):
            found = column.filter(pc.match_substring_regex(column, swallowed))
            if len(found):
                raise InputError(
                    f"a quote is left open at {found[0].as_py()[:40]!r}, and takes in the rows after it",
                    f"{found[0].as_py()[:40]!r} で引用符が閉じておらず、後の行を取り込んでいます",
                )


def _matrix(data: bytes, reading: Reading) -> list[Raw]:
    delimiter = max(",\t;|", key=lambda mark: data.count(mark.encode(), 0, 1 << 16))
    ends = [0]
    rows = list(_records(data, delimiter, ends)) if len(data) <= PIECE_BYTES else []
    width = max(map(len, rows), default=0)
    if ends[-1] < len(data) or width > MOST_COLUMNS:
        return []
    tables = read_matrix([[*row, *[""] * (width - len(row))] for row in rows], reading, None)
    return [replace(table, semicolons=delimiter == ";") for table in tables]


def read(file: File, span: Span | None, reading: Reading) -> Iterator[Raw]:
    """A piece after the first numbers its rows from 1; `lines` moves them later."""
    if span is None:
        data = file.read()
        encoding = encodings.marked(data) or reading.settings.encoding or encodings.guessed(data)
    else:
        data, encoding = file.read_at(span.stop - span.start, span.start), span.encoding
    data = head = encodings.to_utf8(data, encoding)
    if later := span is not None and span.start > 0:
        head = file.read_at(1 << 20, 0)
        head = encodings.to_utf8(head[: head.rfind(b"\n") + 1], encoding)
    findings = reading.findings
    findings.encoding = encoding
    try:
        header = _header(head, reading)
    except NoHeaderError:
        if not (tables := _matrix(data, reading)):
            raise
        yield from tables
        return
    if encoding == "cp932" and not reading.settings.encoding and head[: header.size].isascii():
        findings.warn(
            "it is not UTF-8 and was read as cp932; if its text looks wrong, set `encoding`",
            "UTF-8 ではないため cp932 として読みました。文字化けする場合は設定 encoding を指定してください",
        )
    skipped, start = (0, 0) if later else (header.rows, header.size)
    quoted = data.find(b'"', start) >= 0
    spaced = quoted and bool(re.search(rb"[%s\n] +\"" % header.delimiter.encode(), data))  # Arrow would keep the quotes
    columns, ragged = _parse(memoryview(data)[start:], header, reading.settings, spaced)
    rows = len(columns[0])
    if quoted and _count(memoryview(data)[start:], "\n") + (not data.endswith(b"\n")) != rows:
        _refuse_open_quote(columns, header)
    if not data.endswith((b"\n", b"\r")) and rows:
        if ragged.get(rows - 1, len(columns)) < len(columns):
            raise InputError(
                "its last row is cut short, so it is truncated", "最後の行が途中で終わっており、ファイルが切れています"
            )
        if header.layout.headings[-1].column:
            findings.warn(
                "its last row has no line end: check that the file is not truncated",
                "最後の行に改行がありません。ファイルが切れていないか確認してください",
            )
    findings.lines = skipped + rows
    may_ditto = not data.isascii() and any(mark.encode() in data for mark in DITTO_MARKS)
    counts = spread(np.array([*ragged.values()]), np.array([*ragged]), rows, 0) if ragged else None
    yield Raw(header.layout, columns, np.arange(rows) + (skipped + 1), None, counts, may_ditto, header.delimiter == ";")
