"""Write tables to Excel sheets. Text is always written as text: never as a formula, a link or a number."""

import io
import math
import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import pyarrow as pa
import xlsxwriter
from xlsxwriter.utility import xl_range

from rcshear_core.base.text import Lang, Text
from rcshear_schemas.codes import WORDS
from rcshear_schemas.results import OPTIONAL_RESULTS, RESULTS

from ..base.errors import RcshearError
from .cells import EXCEL_CHARACTERS, Look, rows_xml
from .display.words import WORDED, word

EXCEL_ROWS = 1_048_576
EXCEL_COLUMNS = 16_384

_ROWS_AT_ONCE = 16_384
_COLOURS = {
    "ok": ("#1D7A5F", "#E4F4EE"),
    "flagged": ("#B92D22", "#FBEAE8"),
    "fails": ("#FFFFFF", "#B92D22"),
    "at_risk": ("#B92D22", "#FBEAE8"),
    "incomplete": ("#946200", "#FDF3D9"),
    "rejected": ("#7A3C9C", "#F3EAF8"),
}
_WIDE = {"flags": 36, "notes": 50, "problem": 40, "reason": 70, "scope": 40, "building": 18, "file": 24}


def _number_format(name: str) -> str:
    """Only how a number shows: the cell holds it in full."""
    result = RESULTS.get(name) or OPTIONAL_RESULTS.get(name)
    if not result or result.kind != "number" or name == "load_cases":
        return "General"
    return "0.0000" if "hoop_ratio" in name else "#,##0.0" if result.unit in ("kN", "mm") else "0.000"


def _index(style: Any) -> int:
    return int(style._get_xf_index()) if style else 0


class Book:
    def __init__(self, scratch: Path, lang: Lang) -> None:
        self.frame, self.scratch, self.lang = io.BytesIO(), scratch, lang
        self.workbook = workbook = xlsxwriter.Workbook(self.frame, {"in_memory": True})
        self.sizes: dict[Any, tuple[int, int]] = {}  # each table's sheet, with its last row and column
        self.continued: list[list[str]] = []  # the sheets of each table that needed several
        self.shortened = 0
        style = workbook.add_format
        self.heading = style({"bold": True, "bg_color": "#E6EAEE", "bottom": 1, "text_wrap": True, "valign": "top"})
        self.statuses = {name: style({"font_color": ink, "bg_color": tint}) for name, (ink, tint) in _COLOURS.items()}

    def _write(self, sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif math.isfinite(value) if isinstance(value, float) else isinstance(value, int) and abs(value) < 10**15:
            sheet.write_number(row, column, value, style)
        else:
            self.shortened += len(text := str(value)) > EXCEL_CHARACTERS
            text = text[:EXCEL_CHARACTERS]
            if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [style]))
            else:
                sheet.write_string(row, column, text, style)

    def _open(self, name: str, headings: Sequence[tuple[str, str]], frozen: int) -> tuple[Any, list[Look]]:
        sheet, looks = self.workbook.add_worksheet(name), []
        sheet.freeze_panes(1, frozen)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.set_row(0, 48)
        worded = {value: (word(value, self.lang), _index(self.statuses.get(value))) for value in WORDS}
        for column, (key, text) in enumerate(headings):
            style = self.workbook.add_format({"num_format": _number_format(key)})
            sheet.set_column(column, column, _WIDE.get(key, 14), style)
            self._write(sheet, 0, column, text, self.heading)
            looks.append(Look(_index(style), worded if key in WORDED else {}))
        return sheet, looks

    def table(
        self, title: Text, headings: Sequence[tuple[str, str]], batches: Iterable[Sequence[pa.Array]], frozen: int
    ) -> None:
        """`headings` pair each column's name with its text. Rows past Excel's limit run on to further sheets."""
        if len(headings) > EXCEL_COLUMNS:
            raise RcshearError(
                f"an Excel sheet holds {EXCEL_COLUMNS:,} columns, not {len(headings):,}; use csv",
                f"列数 {len(headings):,} が Excel の上限 {EXCEL_COLUMNS:,} を超えます。csv を使ってください",
            )
        names = [title.say(self.lang)]
        (sheet, looks), row = self._open(names[0], headings, frozen), 0
        for columns in batches:
            start = 0
            while start < len(columns[0]):
                if row == EXCEL_ROWS - 1:
                    names.append(f"{names[0]} {len(names) + 1}")
                    sheet, row = self._open(names[-1], headings, frozen)[0], 0
                count = min(_ROWS_AT_ONCE, len(columns[0]) - start, EXCEL_ROWS - 1 - row)
                xml, cut = rows_xml([column.slice(start, count) for column in columns], looks, row + 2)
                with (self.scratch / f"sheet{sheet.index + 1}.xml").open("ab") as file:
                    file.write(xml)
                start, row, self.shortened = start + count, row + count, self.shortened + cut
                self.sizes[sheet] = row, len(headings) - 1
        self.sizes.setdefault(sheet, (0, len(headings) - 1))
        if len(names) > 1:
            self.continued.append(names)

    def outline(self, sheet: Any, rows: Iterable[tuple[Any, ...]]) -> None:
        """A sheet of headings, each with rows of words, a count and a code."""
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 90, self.workbook.add_format({"text_wrap": True, "valign": "top"}))
        sheet.set_column(1, 1, 12, self.workbook.add_format({"num_format": "#,##0", "valign": "top"}))
        sheet.set_column(2, 2, 40, self.workbook.add_format({"font_color": "#5B6875", "indent": 1, "valign": "top"}))
        colours, row = {word(name, self.lang): style for name, style in self.statuses.items()}, 0
        for cells in rows:
            if isinstance(cells[0], Text):
                row += bool(row)
                for column, text in enumerate((cells[0].say(self.lang), "", "")):
                    self._write(sheet, row, column, text, self.heading)
            else:
                for column, value in enumerate(cells):
                    self._write(sheet, row, column, value, colours.get(value))
            row += 1

    def save(self, path: Path) -> None:
        """XlsxWriter makes the workbook and the headings; each table's rows go in below those."""
        ranges = {}
        for sheet, (rows, last) in self.sizes.items():
            sheet.autofilter(0, 0, rows, last)
            ranges[f"xl/worksheets/sheet{sheet.index + 1}.xml"] = xl_range(0, 0, rows, last)
        self.workbook.close()
        with ZipFile(self.frame) as frame, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as book:
            for name in frame.namelist():
                if name not in ranges or not (body := self.scratch / Path(name).name).exists():
                    book.writestr(name, frame.read(name))
                    continue
                head, end, tail = frame.read(name).partition(b"</sheetData>")
                with (
                    book.open(name, "w", force_zip64=body.stat().st_size > 1 << 30) as sheet,
                    body.open("rb") as rows_file,
                ):
                    sheet.write(re.sub(rb'(?<=<dimension ref=")[^"]*', ranges[name].encode(), head, count=1))
                    shutil.copyfileobj(rows_file, sheet, 1 << 22)
                    sheet.write(end + tail)
                body.unlink()
