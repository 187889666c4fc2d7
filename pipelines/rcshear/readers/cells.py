"""Turn a table as it was read into the schedule's columns, in our units."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, known
from rcshear_core.base.text import Text
from rcshear_schemas import reasons
from rcshear_schemas.columns import COLUMNS, SIZE
from rcshear_schemas.settings import Settings

from ..base.arrow import codes_of, encode, from_numpy, to_numpy, whole
from ..base.problems import Problems
from . import numbers
from .header import refuse_second_header
from .headings import Heading, Layout

LONGEST_CELL = 10_000
DITTO_MARKS = ("同上", "〃", "仝")

# A column that passes through is stored as its name, this mark and its kind, until the run knows every file's kind.
PASSED = "\x1f"

_MOST_WORDED = 10_000  # rows of a piece that are searched for a second header
_INTEGER = r"^(0|-?[1-9][0-9]{0,14})$"
_DECIMAL = r"^-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_SIZE = re.compile(r"([^×X*()]+)[×X*]([^×X*()]+)(?:\((FC[^()]*)\))?")


@dataclass
class Raw:
    """A table as read: a column for each of the layout's headings."""

    layout: Layout
    columns: list[pa.Array]
    first_row: int  # as a spreadsheet would number it
    sheet: str | None = None
    row_numbers: pa.Array | None = None  # where they do not run on from the first
    ragged: dict[int, int] = field(default_factory=dict)  # the cell count of each row that has the wrong one
    may_ditto: bool = True
    semicolons: bool = False


@dataclass
class Rows:
    """Rows of the schedule, with `source_row`, and the problems met in reading them."""

    table: pa.Table
    problems: Problems


def _is_text(column: pa.Array) -> bool:
    return bool(pa.types.is_string(column.type) or pa.types.is_dictionary(column.type))


def _each_text(column: pa.Array, test: Any) -> Bools:
    """A test of each cell of a text column; false for a null."""
    if pa.types.is_dictionary(column.type):
        return np.append(to_numpy(test(column.dictionary), False), False)[codes_of(column)]
    return to_numpy(test(column), False)


def _filled(column: pa.Array) -> Bools:
    if _is_text(column):
        return _each_text(column, lambda text: pc.not_equal(pc.utf8_trim_whitespace(text), ""))
    if pa.types.is_floating(column.type):
        return known(to_numpy(column))
    return to_numpy(column.is_valid())


def _empty_rows(columns: list[pa.Array]) -> Bools:
    empty = np.ones(len(columns[0]), bool)
    for column in sorted(columns, key=lambda column: (column.null_count, _is_text(column))):
        if not (empty := empty & ~_filled(column)).any():
            break
    return empty


def _repeat_above(column: pa.Array, name: str, problems: Problems) -> pa.Array:
    if bytes(getattr(column, "dictionary", column).buffers()[2] or b"").isascii():
        return column
    ditto = _each_text(column, lambda text: pc.is_in(pc.utf8_trim_whitespace(text), pa.array(DITTO_MARKS)))
    if not ditto.any():
        return column
    above = np.maximum.accumulate(np.where(ditto, -1, np.arange(len(column))))
    repeated = column.take(from_numpy(above, above >= 0))
    problems.add(ditto & ~_filled(repeated), name, column, reasons.NOTHING_ABOVE)
    return repeated


def _passed(column: pa.Array) -> tuple[str, pa.Array]:
    """Text is kept as it is, with the kind of number that all its cells would make."""
    if column.null_count == len(column):
        return "blank", pa.nulls(len(column), pa.string())
    if not _is_text(column):
        return str(column.type), column
    column = column.cast(pa.string())
    for kind, pattern in (("integer text", _INTEGER), ("decimal text", _DECIMAL)):
        first = column[0].as_py()
        if (first is None or re.match(pattern, first)) and pc.all(pc.match_substring_regex(column, pattern)).as_py():
            return kind, column
    return "text", column


def _style(texts: list[pa.Array], odd: list[pa.Array], semicolons: bool, settings: Settings) -> numbers.Style:
    """Semicolons suggest decimal commas, until a decimal point shows otherwise."""
    if settings.decimal:
        return settings.decimal
    if any(numbers.has_decimal(column, ",") for column in odd):
        return "commas"
    return "commas" if semicolons and not any(numbers.has_decimal(column, ".") for column in texts) else "plain"


def _size(text: str, heading: Heading, style: numbers.Style) -> tuple[float, ...] | Text:
    text = unicodedata.normalize("NFKC", text).upper().strip()
    if not text or text in numbers.DASHES:
        return (np.nan,) * 3
    if not (match := _SIZE.fullmatch(text)):
        return reasons.NOT_A_SIZE
    concrete = Heading("", COLUMNS["fc_mpa"], name="fc_mpa")
    parts = [numbers.parse(t, h, style) for t, h in zip(match.groups(""), (heading, heading, concrete), strict=True)]
    values = tuple(part for part in parts if not isinstance(part, Text))
    return values if len(values) == 3 else reasons.NOT_A_SIZE


def _split_size(found: dict[str, Any], heading: Heading, style: numbers.Style, problems: Problems) -> None:
    column = encode(found.pop(SIZE.name))
    parsed = [_size(text, heading, style) for text in column.dictionary.to_pylist()] + [(np.nan,) * 3]
    codes = codes_of(column)
    problems.add(np.array([isinstance(item, Text) for item in parsed])[codes], SIZE.name, column, reasons.NOT_A_SIZE)
    b, h, fc = np.array([(np.nan,) * 3 if isinstance(item, Text) else item for item in parsed])[codes].T
    found["b_mm"], found["h_mm"] = (from_numpy(values, ~np.isnan(values)) for values in (b, h))
    if not np.isnan(fc).all():
        stated = found.get("fc_mpa", pa.nulls(len(fc), pa.float64()))
        problems.add(np.abs(to_numpy(stated) - fc) > 0.01, "fc_mpa", stated, reasons.SIZE_CONFLICT)
        found["fc_mpa"] = pc.coalesce(stated, from_numpy(fc, ~np.isnan(fc)))


def convert(raw: Raw, settings: Settings) -> Rows:
    """Only rows with no cell filled are left out."""
    problems, headings, columns = Problems(settings.lang), raw.layout.headings, raw.columns
    size = len(columns[0])
    counts = np.zeros(size, int)
    counts[list(raw.ragged)] = list(raw.ragged.values())
    row_numbers = raw.row_numbers or from_numpy(np.arange(raw.first_row, raw.first_row + size))
    if (empty := _empty_rows(columns) & (counts == 0)).any():
        keep = from_numpy(~empty)
        columns, row_numbers, counts = [c.filter(keep) for c in columns], row_numbers.filter(keep), counts[~empty]
    for count in set(raw.ragged.values()):
        problems.add(counts == count, "row", None, reasons.filled(reasons.CELL_COUNT, count, len(headings)))

    found: dict[str, Any] = {}
    number_texts: dict[Heading, pa.Array] = {}
    for heading, column in zip(headings, columns, strict=True):
        if _is_text(column) and column.nbytes > LONGEST_CELL:
            too_long = _each_text(column, lambda text: pc.greater(pc.binary_length(text), LONGEST_CELL))
            if too_long.any():
                too_long &= _each_text(column, lambda text: pc.greater(pc.utf8_length(text), LONGEST_CELL))
                problems.add(too_long, heading.name, column, reasons.filled(reasons.CELL_TOO_LONG, LONGEST_CELL))
                column = pc.if_else(from_numpy(too_long), None, column.cast(pa.string()))
        if heading.column is None:
            if heading.text or column.null_count < len(column):
                kind, column = _passed(column)
                found[heading.name + PASSED + kind] = column
            continue
        if raw.may_ditto and _is_text(column):
            column = _repeat_above(column, heading.name, problems)
        if heading.column.kind == "number" and heading.column is not SIZE:
            if _is_text(column):
                number_texts[heading] = column = column.cast(pa.string())
            column = numbers.quick(column, heading)
        found[heading.name] = column

    odd = [column for heading, column in number_texts.items() if found[heading.name] is None]
    style = _style(list(number_texts.values()), odd, raw.semicolons, settings)
    for heading, column in number_texts.items():
        if found[heading.name] is None or style in (",", "commas"):
            found[heading.name] = numbers.careful(column, heading, style, problems)
    if odd:
        worded = problems.rows(len(row_numbers)) & ~np.any([_filled(found[h.name]) for h in number_texts], axis=0)
        for at in np.flatnonzero(worded)[:_MOST_WORDED]:
            refuse_second_header(raw.layout, [str(c[at].as_py() or "") for c in columns], row_numbers[at].as_py())
    if SIZE.name in found:
        _split_size(found, next(h for h in headings if h.column is SIZE), style, problems)
    if settings.tension_positive and "axial_kn" in found:
        found["axial_kn"] = pc.subtract(0.0, found["axial_kn"])
    if raw.sheet is not None:
        found["source_sheet"] = pa.repeat(raw.sheet, len(row_numbers))
    return Rows(pa.table({name: whole(c) for name, c in found.items()} | {"source_row": row_numbers}), problems)
