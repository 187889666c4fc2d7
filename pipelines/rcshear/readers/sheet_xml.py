"""What a workbook's XML says beside its values, and the limits that are checked before any value is loaded."""

import html
import io
import posixpath
import re
import zipfile
from typing import NamedTuple

import numpy as np
from defusedxml import ElementTree

from rcshear_core.base.arrays import Ints

from ..base.errors import InputError
from .header import MOST_COLUMNS

MOST_UNPACKED = 1 << 30
MOST_CELLS = 50_000_000  # of the rectangle that holds a sheet's values
MOST_EMPTY = 5_000_000  # of them, in a sheet that is nearly all empty
MOST_REPEATED = 1 << 27  # bytes of long text that cells repeat

Cell = tuple[int, int]

_LONG = 200  # bytes of a shared string's XML
_GAP = 100  # a longer run of empty rows is closed up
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


class Marked(NamedTuple):
    """What a sheet's values do not show. Cells are counted after long gaps have been closed up."""

    unreadable: dict[Cell, str]  # errors and uncalculated formulas, which would read as blank or 0
    shown: dict[Cell, str]  # `%`, or the words that a cell's format puts beside it
    hidden_rows: int = 0
    row_numbers: Ints | None = None  # as the user sees them, where gaps were closed up


def refuse_repeats(size: float) -> None:
    if size > MOST_REPEATED:
        raise InputError(
            f"its cells repeat long text to more than {MOST_REPEATED >> 20} MB, the limit",
            f"長い文字列の繰り返しが上限 {MOST_REPEATED >> 20} MB を超えています",
        )


def _formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """What each style shows beside a number, as in 0" tf"."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles, shown = ElementTree.fromstring(archive.read("xl/styles.xml")), {"9": "%", "10": "%"}
    for own in styles.iterfind(".//{*}numFmt"):
        code = own.get("formatCode", "")
        words = " ".join(re.findall(r'"([^"]*)"', code)) + "".join(re.findall(r"\\(.)", code))
        shown[own.get("numFmtId")] = "%" if "%" in re.sub(r'"[^"]*"|\\.', "", code) else words.replace("%", "").strip()
    used = (shown.get(xf.get("numFmtId")) for xf in styles.iterfind("{*}cellXfs/*"))
    return {b"%d" % number: words for number, words in enumerate(used) if words}


def _long_strings(archive: zipfile.ZipFile) -> dict[int, int]:
    names = [name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")]
    items = re.split(rb"<(?:\w+:)?si\b", archive.read(names[0]))[1:] if names else []
    return {number: len(item) for number, item in enumerate(items) if len(item) > _LONG}


def _closed_up(xml: bytes, rows: Ints) -> tuple[bytes, Ints]:
    """A sheet without its long gaps, and the number that each of its rows had. It is loaded as a full rectangle."""
    kept = np.cumsum(np.where((steps := np.diff(rows, prepend=0)) > _GAP, 2, steps))
    numbers = (rows - kept)[np.searchsorted(kept, np.arange(kept[-1]) + 1)] + np.arange(kept[-1]) + 1

    def moved(match: re.Match[bytes]) -> bytes:
        return re.sub(rb"[0-9]+", lambda row: b"%d" % int(numbers.searchsorted(int(row[0]), "right") or 1), match[0])

    return re.sub(rb"""\s(?:r|ref)=["'][^"']*["']""", moved, xml), numbers


def _checked(xml: bytes, name: str) -> tuple[bytes, Ints | None]:
    columns, rows, count = set[bytes](), set[bytes](), 0
    for match in _FILLED.finditer(xml):
        columns.add(match[1])
        rows.add(match[2])
        count += 1
    width, filled, numbers = max(map(_column_index, columns), default=0) + 1, sorted(map(int, rows)), None
    height = filled[-1] if filled else 0
    if height > 2 * len(filled) + 100 * _GAP:
        xml, numbers = _closed_up(xml, np.array(filled))
        height = len(numbers)
    if width > MOST_COLUMNS or width * height > min(MOST_CELLS, max(MOST_EMPTY, 20 * count)):
        raise InputError(
            f"sheet '{name}' spans {filled[-1]:,} rows and {width:,} columns; the limits are {MOST_COLUMNS:,} columns "
            f"and {MOST_CELLS:,} cells, or {MOST_EMPTY:,} if nearly all are empty. Delete what lies far from the table",
            f"シート '{name}' が上限（{MOST_COLUMNS:,} 列、{MOST_CELLS:,} セル、ほぼ空なら {MOST_EMPTY:,} セル）"
            "を超えています。表から離れたセルを削除してください",
        )
    return xml, numbers


def _marked(xml: bytes, formats: dict[bytes, str], *, is_stale: bool) -> Marked:
    found = Marked({}, {}, len(re.findall(rb"""<(?:\w+:)?row\s[^>]*hidden=["'](?:1|true)["'][^>]*(?<!/)>""", xml)))
    for letters, row, error in _ERROR.findall(xml) if re.search(rb"""t=["']e["']""", xml) else ():
        found.unreadable[int(row) - 1, _column_index(letters)] = error.decode(errors="replace") or "#ERROR"
    if re.search(rb"[<:]f[ >/]", xml):
        for letters, row, formula in re.findall(_UNCALCULATED % (rb"0?" if is_stale else b""), xml):
            text = html.unescape(formula.decode(errors="replace"))
            found.unreadable[int(row) - 1, _column_index(letters)] = f"={text}"
    styled = rb"""(?=<[^>]*\ss=["'](%s)["'][^>]*(?<!/)>)""" % b"|".join(formats) + _REFERENCE
    for style, letters, row in re.findall(styled, xml) if formats else ():
        found.shown[int(row) - 1, _column_index(letters)] = formats[style]
    return found


def inspected(data: bytes) -> tuple[bytes, dict[str, Marked]]:
    """A workbook that is safe to load, and what is marked on each sheet."""
    found, changed, repeated = {}, dict[str, bytes](), 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                f"it unpacks to more than {MOST_UNPACKED >> 30} GB, the limit; save it as CSV",
                f"展開後のサイズが上限 {MOST_UNPACKED >> 30} GB を超えます。CSV で保存してください",
            )
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
        book, formats = ElementTree.fromstring(archive.read("xl/workbook.xml")), _formats(archive)
        # A library that cannot calculate stores 0, and asks Excel to calculate on loading.
        is_stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in book.iterfind("{*}calcPr"))
        long = _long_strings(archive)
        for sheet in book.iterfind(".//{*}sheet"):
            path, name = (
                paths[next((v for key, v in sheet.items() if key.endswith("}id")), None)],
                sheet.get("name", ""),
            )
            xml = archive.read(path)
            used = re.findall(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>\s*([0-9]{1,12})""", xml) if long else ()
            refuse_repeats(repeated := repeated + sum(long.get(int(number), 0) for number in used))
            xml, numbers = _checked(xml, name)
            found[name] = _marked(xml, formats, is_stale=is_stale)._replace(row_numbers=numbers)
            changed |= {} if numbers is None else {path: xml}
        if not changed:
            return data, found
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as smaller:
            for path in dict.fromkeys(archive.namelist()):
                smaller.writestr(path, changed.get(path) or archive.read(path))
    return copy.getvalue(), found
