"""Excel workbooks: every sheet that has a header."""

import html
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from defusedxml import DefusedXmlException, ElementTree
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from rcshear_core.base.text import Text
from rcshear_schemas.columns import FORCES

from ..base.errors import InputError
from ..base.storage import first_line
from .grid import Percent, column_of
from .header import (
    EMPTY,
    HEADER_ROWS,
    MOST_COLUMNS,
    SECTION_COLUMNS,
    NoHeaderError,
    find_header,
    names_in,
    refuse_stray_units,
)
from .layouts.matrix import read_matrix
from .raw import Raw
from .reading import Reading

MOST_UNPACKED = 1 << 30
MOST_CELLS = 50_000_000  # of the rectangle that holds a sheet's values

Cell = tuple[int, int]

_REFERENCE = rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,7})([0-9]{1,12})["']"""
_FILLED = re.compile(_REFERENCE + rb"[^>]*(?<!/)>")
_ERROR = re.compile(
    rb"""(?=<(?:\w+:)?c\s[^>]*\bt=["']e["'])""" + _REFERENCE + rb"[^>]*>(?:.{0,9000}?v>(#[^<]*))?", re.S
)
_UNCALCULATED = (
    rb"""(?!<[^>]*\bt=["']str["'])""" + _REFERENCE + rb"[^>]*><(?:\w+:)?f\b(?:[^>]*/>|[^>]*>([^<]*)</(?:\w+:)?f>)"
    rb"(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v>%s</(?:\w+:)?v>)?</(?:\w+:)?c>"
)


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1


class _Marked(NamedTuple):
    """What a sheet's values do not show."""

    unreadable: dict[Cell, str]  # errors and uncalculated formulas, which would read as blank or 0
    percent: list[Cell]


def _percent_styles(archive: zipfile.ZipFile) -> list[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {
        f.get("numFmtId"): re.sub(r'"[^"]*"|\\.', "", f.get("formatCode", "")) for f in styles.iterfind(".//{*}numFmt")
    }
    formats = (own.get(key := xf.get("numFmtId"), "%" * (key in ("9", "10"))) for xf in styles.iterfind("{*}cellXfs/*"))
    return [b"%d" % number for number, code in enumerate(formats) if "%" in code]


def _marked_cells(data: bytes) -> dict[str, _Marked]:
    """Check the limits too."""
    found = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                f"it unpacks to more than {MOST_UNPACKED >> 30} GB, the limit; save it as CSV",
                f"展開後のサイズが上限 {MOST_UNPACKED >> 30} GB を超えます。CSV で保存してください",
            )
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
        book, styles = ElementTree.fromstring(archive.read("xl/workbook.xml")), b"|".join(_percent_styles(archive))
        # A library that cannot calculate stores 0, and asks Excel to calculate on loading.
        stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in book.iterfind("{*}calcPr"))
        uncalculated = re.compile(_UNCALCULATED % (rb"0?" if stale else b""))
        for sheet in book.iterfind(".//{*}sheet"):
            xml = archive.read(paths[next((v for key, v in sheet.items() if key.endswith("}id")), None)])
            columns, last_row = set[bytes](), 0
            for match in _FILLED.finditer(xml):
                columns.add(match[1])
                last_row = max(last_row, int(match[2]))
            width = max(map(_column_index, columns), default=0) + 1
            if width > MOST_COLUMNS or width * last_row > MOST_CELLS:
                raise InputError(
                    f"sheet '{sheet.get('name')}' spans {last_row:,} rows and {width:,} columns; "
                    f"the limits are {MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells",
                    f"シート '{sheet.get('name')}' が上限（{MOST_COLUMNS:,} 列、{MOST_CELLS:,} セル）を超えています",
                )
            cells, percent = found[sheet.get("name", "")] = _Marked({}, [])
            for letters, row, error in _ERROR.findall(xml) if re.search(rb"""t=["']e["']""", xml) else ():
                cells[int(row) - 1, _column_index(letters)] = error.decode(errors="replace") or "#ERROR"
            for letters, row, formula in uncalculated.findall(xml) if re.search(rb"[<:]f[ >/]", xml) else ():
                cells[int(row) - 1, _column_index(letters)] = "=" + html.unescape(formula.decode(errors="replace"))
            for letters, row in (
                re.findall(rb"""(?=<[^>]*\ss=["'](?:%s)["'])""" % styles + _REFERENCE, xml) if styles else ()
            ):
                percent.append((int(row) - 1, _column_index(letters)))
    return found


def _text(value: Any) -> str:
    """A number as Excel shows it, to 15 figures."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _grid(sheet: Any, marked: _Marked) -> list[list[str]]:
    values, unreadable = sheet.to_python(skip_empty_area=False) if sheet.height else [], marked.unreadable
    rows = [[_text(value) for value in row] for row in values]
    for row, column in marked.percent:
        if row < len(rows) and column < len(rows[row]) and isinstance(values[row][column], float):
            rows[row][column] = Percent(rows[row][column])
    width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in unreadable)])
    rows += [[] for _ in range(max((row + 1 for row, _ in unreadable), default=0) - len(rows))]
    for cells in rows:
        cells.extend([""] * (width - len(cells)))
    for (row, column), text in unreadable.items():
        rows[row][column] = text
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < width:
            right = min(right + 1, width)
            for cells in rows[top : bottom + 1]:
                cells[left:right] = [rows[top][left]] * (right - left)
    return rows


def _sheets(data: bytes, reading: Reading) -> Iterator[tuple[str, list[list[str]]]]:
    try:
        if data.startswith(b"PK"):
            marked = _marked_cells(data)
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
                yield sheet.name, _grid(book.get_sheet_by_name(sheet.name), marked.get(sheet.name, _Marked({}, [])))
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


def _shown_units(data: bytes) -> list[str]:
    """The words that cell formats put beside numbers, as in 0" tf"."""
    with suppress(KeyError, zipfile.BadZipFile, zlib.error, EOFError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        codes = re.findall(r'formatCode="([^"]*)"', archive.read("xl/styles.xml").decode(errors="replace"))
        return [word for code in codes for word in re.findall(r'"([^"]*)"', html.unescape(code))]
    return []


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
    shown_units = cache(lambda: _shown_units(data))  # once, and only after the size limits have been checked
    for name, rows in _sheets(data, reading):
        try:
            for table in (tables := _tables(rows, name, reading)):
                refuse_stray_units(shown_units(), Text("a cell format", "セルの表示形式"), table.layout)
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
        yield from tables
    if not any_read:
        raise max(skipped.values(), key=lambda error: len(error.recognized), default=InputError(*EMPTY))
    for name, reason in skipped.items():
        reading.findings.warn(
            f"sheet '{name}' is not read: {reason}", f"シート '{name}' は読みません：{reason.text.ja}"
        )
