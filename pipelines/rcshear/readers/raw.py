"""A table as it was read, and the rows that it becomes."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Ints, Marks, known
from rcshear_core.base.text import Text
from rcshear_schemas.columns import HEADED

from ..base.arrow import CODED, codes_of, from_numpy, to_numpy
from ..base.problems import Problems
from .headings import Heading, Layout


@dataclass(frozen=True)
class Raw:
    """A column of cells for each of the layout's headings."""

    layout: Layout
    columns: list[pa.Array]
    row_numbers: Ints  # as a spreadsheet would number them
    sheet: str | None = None
    ragged: Ints | None = None  # the cell count of each row that has the wrong one; else 0
    may_ditto: bool = True
    semicolons: bool = False
    across: Ints | None = None  # in a matrix list, each row's column in the file
    notes: Marks = field(default_factory=Marks)
    faults: tuple[tuple[Bools, str, Text], ...] = ()  # rows to reject, each with a column and a reason

    def __len__(self) -> int:
        return len(self.row_numbers)

    def column(self, name: str) -> pa.Array | None:
        """The first of our columns of this name."""
        pairs = zip(self.layout.headings, self.columns, strict=True)
        return next((column for heading, column in pairs if heading.column and heading.name == name), None)

    def has(self, *names: str) -> Bools:
        """The rows with a cell under any of these names."""
        rows = np.zeros(len(self), bool)
        for heading, column in zip(self.layout.headings, self.columns, strict=True):
            if heading.column and heading.name in names:
                rows |= filled(column)
        return rows

    def with_column(self, name: str, cells: pa.Array) -> "Raw":
        """With one of our columns replaced, or added."""
        headings, columns = list(self.layout.headings), list(self.columns)
        at = next((k for k, h in enumerate(headings) if h.column and h.name == name), len(headings))
        headings[at : at + 1], columns[at : at + 1] = (
            headings[at : at + 1] or [Heading("", HEADED[name], name=name)],
            [cells],
        )
        return replace(self, layout=replace(self.layout, headings=tuple(headings)), columns=columns)

    def noted(self, code: str, rows: Bools) -> "Raw":
        if not rows.any():
            return self
        notes = Marks(self.notes)
        notes.add(code, rows)
        return replace(self, notes=notes)

    def refusing(self, rows: Bools, name: str, reason: Text) -> "Raw":
        return replace(self, faults=(*self.faults, (rows, name, reason))) if rows.any() else self

    def take(self, index: Ints) -> "Raw":
        return replace(
            self,
            columns=[column.take(from_numpy(index)) for column in self.columns],
            row_numbers=self.row_numbers[index],
            ragged=None if self.ragged is None else self.ragged[index],
            across=None if self.across is None else self.across[index],
            notes=self.notes.take(index),
            faults=tuple((rows[index], *rest) for rows, *rest in self.faults),  # type: ignore[misc]
        )


@dataclass
class Rows:
    """Rows of the schedule, with `source_row`, and the problems met in reading them."""

    table: pa.Table
    problems: Problems

    def take(self, index: Ints) -> "Rows":
        """Each row at most once, in any order."""
        return Rows(self.table.take(from_numpy(index)), self.problems.among(index, len(self.table)))


def combine(batches: list[Rows]) -> Rows:
    if len(batches) == 1:
        return batches[0]
    problems, position = Problems(batches[0].problems.lang), 0
    for rows in batches:
        problems.extend(rows.problems, 0, len(rows.table), position)
        position += len(rows.table)
    tables = [rows.table for rows in batches]
    try:
        return Rows(pa.concat_tables(tables, promote_options="default"), problems)
    except pa.ArrowTypeError:  # text is coded in some and plain in others
        plain = [
            t.cast(pa.schema(f.with_type(pa.string()) if f.type == CODED else f for f in t.schema)) for t in tables
        ]
        return Rows(pa.concat_tables(plain, promote_options="default"), problems)


def is_text(column: pa.Array) -> bool:
    return bool(pa.types.is_string(column.type) or pa.types.is_dictionary(column.type))


def each_text(column: pa.Array, test: Any) -> Bools:
    """A test of each cell of a text column; false for a null."""
    if pa.types.is_dictionary(column.type):
        return np.append(to_numpy(test(column.dictionary), False), False)[codes_of(column)]
    return to_numpy(test(column), False)


def matching(column: pa.Array, pattern: str) -> Bools:
    return each_text(column, lambda text: pc.match_substring_regex(text, pattern))


def filled(column: pa.Array) -> Bools:
    if is_text(column):
        return each_text(column, lambda text: pc.not_equal(pc.utf8_trim_whitespace(text), ""))
    if pa.types.is_floating(column.type):
        return known(to_numpy(column))
    return to_numpy(column.is_valid())


def without_empty_rows(raw: Raw) -> Raw:
    empty = np.ones(len(raw), bool) if raw.ragged is None else raw.ragged == 0
    for column in sorted(raw.columns, key=lambda column: (column.null_count, is_text(column))):
        if not (empty := empty & ~filled(column)).any():
            return raw
    return raw.take(np.flatnonzero(~empty))
