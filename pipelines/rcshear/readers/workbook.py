"""Excel workbooks: every sheet that has a header."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from defusedxml import DefusedXmlException, ElementTree
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from rcshear_core.base.arrays import Ints
from rcshear_schemas.columns import FORCES

from ..base.errors import InputError
from ..base.storage import first_line
from .grid import Typed, column_of
from .header import (
    EMPTY,
    HEADER_ROWS,
    SECTION_COLUMNS,
    NoHeaderError,
    find_header,
    names_in,
)
from .layouts.matrix import read_matrix
from .raw import Raw
from .reading import Reading
from .sheet_xml import Marked, inspected, refuse_repeats


def _text(value: Any, shown: str = "") -> str:
    """A number as Excel shows it, to 15 figures."""
    if not isinstance(value, float):
        return str(value)
    if value.is_integer() and not shown:
        return f"{value:.15g}"
    text = Typed(f"{value:.15g}")
    text.shown = shown
    return text


def _grid(sheet: Any, marked: Marked) -> list[list[str]]:
    values, unreadable = sheet.to_python(skip_empty_area=False) if sheet.height else [], marked.unreadable
    rows = [[_text(value) for value in row] for row in values]
    for (row, column), shown in marked.shown.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = _text(values[row][column], shown)
    width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in unreadable)])
    rows += [[] for _ in range(max((row + 1 for row, _ in unreadable), default=0) - len(rows))]
    for cells in rows:
        cells.extend([""] * (width - len(cells)))
    for (row, column), text in unreadable.items():
        rows[row][column] = text
    repeated = 0
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < width:
            right = min(right + 1, width)
            area = (min(bottom + 1, len(rows)) - top) * (right - left)
            refuse_repeats(repeated := repeated + area * max(len(rows[top][left]), 1))
            for cells in rows[top : bottom + 1]:
                cells[left:right] = [rows[top][left]] * (right - left)
    return rows


def _sheets(data: bytes, reading: Reading) -> Iterator[tuple[str, list[list[str]], Ints | None]]:
    try:
        if data.startswith(b"PK"):
            data, marked = inspected(data)
        elif data.startswith(b"\xd0\xcf\x11\xe0"):
            marked = {}
            reading.findings.warn(
                "in the old .xls format an error cell reads as blank; save it as .xlsx",
                "古い .xls 形式ではエラーのセルが空欄として読まれます。.xlsx で保存してください",
            )
        else:
            raise InputError("it is not an Excel workbook", "Excel のブックではありません")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                if sheet.visible != SheetVisibleEnum.Visible:
                    reading.findings.warn(
                        f"sheet '{sheet.name}' is hidden, and is read like the others",
                        f"シート '{sheet.name}' は非表示ですが、他と同様に読みます",
                    )
                own = marked.get(sheet.name, Marked({}, {}))
                if own.hidden_rows:
                    reading.findings.warn(
                        f"sheet '{sheet.name}' has hidden rows ({own.hidden_rows:,}), which are read like the others",
                        f"シート '{sheet.name}' の非表示の {own.hidden_rows:,} 行も、他と同様に読みます",
                    )
                yield sheet.name, _grid(book.get_sheet_by_name(sheet.name), own), own.row_numbers
    except (
        CalamineError,
        DefusedXmlException,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        RuntimeError,
    ) as error:
        raise InputError(
            f"it is a damaged, truncated or locked workbook ({first_line(error)})",
            f"ブックが破損、途中切れ、または保護されています（{first_line(error)}）",
        ) from None


def _holds_data(rows: list[list[str]], error: NoHeaderError, reading: Reading) -> bool:
    """Whether a sheet with no header has what the run is after, in rows or, as drawings have it, in columns."""
    if reading.role == "forces":
        return bool(error.recognized.intersection(FORCES)) and not error.recognized & SECTION_COLUMNS
    mapped = tuple(reading.settings.columns.items())
    listing = [row[:3] for row in rows[:HEADER_ROWS] if sum(bool(re.search(r"\d[-x×@]\w", cell)) for cell in row) > 1]
    across = frozenset[str]().union(*(names_in(row, mapped) for row in listing))
    return max(len(names & SECTION_COLUMNS) for names in (error.recognized, across)) > 1


def _tables(rows: list[list[str]], name: str, reading: Reading) -> list[Raw]:
    try:
        layout, start = find_header(iter(rows), reading.settings, reading.role)
    except NoHeaderError:
        if tables := read_matrix(rows, reading, name):
            return tables
        raise
    columns = [column_of([row[heading.place] for row in rows[start:]], heading) for heading in layout.headings]
    return [Raw(layout, columns, np.arange(start, len(rows)) + 1, name)]


def read(data: bytes, reading: Reading) -> Iterator[Raw]:
    skipped: dict[str, NoHeaderError] = {}
    any_read = False
    for name, rows, numbers in _sheets(data, reading):
        try:
            tables = _tables(rows, name, reading)
        except NoHeaderError as error:
            if _holds_data(rows, error, reading):
                raise InputError(
                    f"sheet '{name}' would be lost: it is neither a table nor a section list, and {error}",
                    f"シート '{name}' は表としても断面リストとしても読めません。{error.text.ja}",
                ) from None
            skipped |= {name: error} if rows else {}
            continue
        except InputError as error:
            raise InputError(f"sheet '{name}': {error}", f"シート '{name}'：{error.text.ja}") from None
        any_read = True
        for table in tables:
            yield table if numbers is None else replace(table, row_numbers=numbers[table.row_numbers - 1])
    if not any_read:
        raise max(skipped.values(), key=lambda error: len(error.recognized), default=InputError(*EMPTY))
    for name, reason in skipped.items():
        reading.findings.warn(
            f"sheet '{name}' is not read: {reason}", f"シート '{name}' は読みません：{reason.text.ja}"
        )
