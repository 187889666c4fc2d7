"""Turn a table as it was read into the schedule's columns, in our units."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Marks, known
from rcshear_core.base.text import Text
from rcshear_schemas import reasons
from rcshear_schemas.columns import COLUMNS, SIZE
from rcshear_schemas.settings import Settings

from ..base.arrow import codes_of, encode, from_numpy, joined, to_numpy, whole
from ..base.problems import Problems
from . import numbers
from .header import refuse_second_header
from .headings import Heading
from .origins import ORIGINS, origins
from .raw import Raw, Rows, each_text, filled, is_text, matching

LONGEST_CELL = 10_000
DITTO_MARKS = ("同上", "〃", "仝")

# A column that passes through is stored as its name, this mark and its kind, until the run knows every file's kind.
PASSED = "\x1f"

_MOST_WORDED = 10_000  # rows of a piece that are searched for a second header
_INTEGER = r"^(0|-?[1-9][0-9]{0,14})$"
_DECIMAL = r"^-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_CONCRETE = r"\s*(?:\((F?C[^()]*)\))?"
_SIZE = re.compile(r"([^×X*()]+)[×X*]([^×X*()]+)" + _CONCRETE)
_CIRCLE = re.compile(r"(?:([0-9.,]+)\s*[ΦØ⌀∅]|[ΦØ⌀∅]\s*([0-9.,]+))" + _CONCRETE)
_OLD_CONCRETE, _STEEL = 80, ("bars", "hoops", "grade")
_OLD_STEEL = r"(?i)^\s*[SＳ]([RＲ]|[DＤ]-?[0-9０-９]{2}\s*$)|[0-9０-９]\s*[φΦ]\s*($|[@＠-])"


def repeat_above(column: pa.Array, name: str, problems: Problems) -> pa.Array:
    if bytes(getattr(column, "dictionary", column).buffers()[2] or b"").isascii():
        return column
    ditto = each_text(column, lambda text: pc.is_in(pc.utf8_trim_whitespace(text), pa.array(DITTO_MARKS)))
    if not ditto.any():
        return column
    above = np.maximum.accumulate(np.where(ditto, -1, np.arange(len(column))))
    repeated = column.take(from_numpy(above, above >= 0))
    problems.add(ditto & ~filled(repeated), name, column, reasons.NOTHING_ABOVE)
    return repeated


def _passed(column: pa.Array) -> tuple[str, pa.Array]:
    """Text is kept as it is, with the kind of number that all its cells would make."""
    if column.null_count == len(column):
        return "blank", pa.nulls(len(column), pa.string())
    if not is_text(column):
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
    """Width, depth and Fc. A circle has no width."""
    text = unicodedata.normalize("NFKC", text).upper().strip()
    if not text or text in numbers.DASHES:
        return (np.nan,) * 3
    if match := _SIZE.fullmatch(text):
        b, h, fc = match.groups("")
        b, h = (h, b) if heading.turned else (b, h)
        if unit := re.fullmatch(r"[0-9.,]+\s*", b) and re.search(r"[A-Z]+(?=\s*$)", h):  # 45×80cm
            b += unit[0]
    elif match := _CIRCLE.fullmatch(text):
        b, h, fc = "", match[1] or match[2], match[3] or ""
    else:
        return reasons.NOT_A_SIZE
    concrete = Heading("", COLUMNS["fc_mpa"], name="fc_mpa")
    parts = [numbers.parse(t, under, style) for t, under in ((b, heading), (h, heading), (fc, concrete))]
    values = tuple(part for part in parts if not isinstance(part, Text))
    return values if len(values) == 3 else reasons.NOT_A_SIZE


def _split_size(found: dict[str, Any], heading: Heading, style: numbers.Style, problems: Problems) -> None:
    column = encode(found.pop(SIZE.name))
    parsed = [_size(text, heading, style) for text in column.dictionary.to_pylist()] + [(np.nan,) * 3]
    codes = codes_of(column)
    problems.add(np.array([isinstance(item, Text) for item in parsed])[codes], SIZE.name, column, reasons.NOT_A_SIZE)
    b, h, fc = np.array([(np.nan,) * 3 if isinstance(item, Text) else item for item in parsed])[codes].T
    found["b_mm"], found["h_mm"] = (from_numpy(values, ~np.isnan(values)) for values in (b, h))
    if (circle := np.isnan(b) & known(h)).any():
        stated = found.get("shape", pa.nulls(len(b), pa.string())).cast(pa.string())
        found["shape"] = pc.if_else(from_numpy(circle & ~filled(stated)), "circle", stated)
    if not np.isnan(fc).all():
        stated = found.get("fc_mpa", pa.nulls(len(fc), pa.float64()))
        problems.add(np.abs(to_numpy(stated) - fc) > 0.01, "fc_mpa", stated, reasons.SIZE_CONFLICT)
        found["fc_mpa"] = pc.coalesce(stated, from_numpy(fc, ~np.isnan(fc)))


def _refuse_old_concrete(found: dict[str, Any], headings: Sequence[Heading], problems: Problems) -> None:
    """Fc 120 lies within the accepted range, but beside the steel of its day it is kgf/cm²."""
    if "fc_mpa" not in found or any(h.name == "fc_mpa" and h.unit for h in headings):
        return
    if (high := to_numpy(found["fc_mpa"]) >= _OLD_CONCRETE).any():
        steel = (column for name, column in found.items() if name in COLUMNS and COLUMNS[name].kind in _STEEL)
        old = np.any([high & False, *(matching(column, _OLD_STEEL) for column in steel)], axis=0)
        problems.add(high & old, "fc_mpa", found["fc_mpa"], reasons.OLD_CONCRETE)


def with_notes(stated: pa.Array | None, notes: Marks, size: int) -> pa.Array:
    """`import_notes` with more codes."""
    ours = joined(notes, size).cast(pa.string())
    both = (
        ours
        if stated is None
        else pc.binary_join_element_wise(whole(stated).cast(pa.string()).fill_null(""), ours, ";")
    )
    return encode(pc.utf8_trim(both, ";"))


def convert(raw: Raw, settings: Settings) -> Rows:
    """`raw` has one column an item."""
    problems, headings, columns = Problems(settings.lang), raw.layout.headings, raw.columns
    for count in np.unique(raw.ragged[raw.ragged > 0]) if raw.ragged is not None else ():
        expected = 1 + max(heading.place for heading in headings)
        problems.add(raw.ragged == count, "row", None, reasons.filled(reasons.CELL_COUNT, count, expected))
    for rows, name, reason in raw.faults:
        problems.add(rows, name, None, reason)

    found: dict[str, Any] = {}
    number_texts: dict[Heading, pa.Array] = {}
    for heading, column in zip(headings, columns, strict=True):
        if is_text(column) and column.nbytes > LONGEST_CELL:
            too_long = each_text(column, lambda text: pc.greater(pc.binary_length(text), LONGEST_CELL))
            if too_long.any():
                too_long &= each_text(column, lambda text: pc.greater(pc.utf8_length(text), LONGEST_CELL))
                problems.add(too_long, heading.name, column, reasons.filled(reasons.CELL_TOO_LONG, LONGEST_CELL))
                column = pc.if_else(from_numpy(too_long), None, column.cast(pa.string()))
        if heading.column is None:
            if heading.text or column.null_count < len(column):
                kind, column = _passed(column)
                found[heading.name + PASSED + kind] = column
            continue
        if raw.may_ditto and is_text(column):
            column = repeat_above(column, heading.name, problems)
        if heading.column.kind == "number" and heading.column is not SIZE:
            if is_text(column):
                number_texts[heading] = column = column.cast(pa.string())
            column = numbers.quick(column, heading)
        found[heading.name] = column

    odd = [column for heading, column in number_texts.items() if found[heading.name] is None]
    style = _style(list(number_texts.values()), odd, raw.semicolons, settings)
    for heading, column in number_texts.items():
        if found[heading.name] is None or style in (",", "commas"):
            found[heading.name] = numbers.careful(column, heading, style, problems)
    if odd:
        worded = problems.rows(len(raw)) & ~np.any([filled(found[h.name]) for h in number_texts], axis=0)
        for at in np.flatnonzero(worded)[:_MOST_WORDED]:
            refuse_second_header(raw.layout, [str(c[at].as_py() or "") for c in columns], raw.row_numbers[at])
    if SIZE.name in found:
        _split_size(found, next(h for h in headings if h.column is SIZE), style, problems)
    _refuse_old_concrete(found, headings, problems)
    if any(h.name == "axial_kn" and (h.sign < 0 if h.sign else settings.tension_positive) for h in headings):
        found["axial_kn"] = pc.subtract(0.0, found["axial_kn"])
    if raw.sheet is not None:
        found["source_sheet"] = pa.repeat(raw.sheet, len(raw))
    if raw.notes:
        found["import_notes"] = with_notes(found.get("import_notes"), raw.notes, len(raw))
    found |= {"source_row": from_numpy(raw.row_numbers), ORIGINS: origins(raw)}
    return Rows(pa.table({name: whole(column) for name, column in found.items()}), problems)
