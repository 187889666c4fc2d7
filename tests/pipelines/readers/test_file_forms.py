"""The example schedules, saved as people save them, give exactly the results of the clean files."""

import csv
import io
import re
import unicodedata
from decimal import Decimal
from functools import cache
from itertools import pairwise

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import rcshear
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.results import RESULTS
from support import DATA

COMPARED = [name for name in RESULTS if not name.startswith("source_")]
JAPANESE = {
    "story": "階",
    "member_id": "部材番号",
    "direction": "方 向",
    "mark": "符　号",
    "member_type": "種別",
    "b_mm": "b",
    "h_mm": "D",
    "cover_mm": "かぶり",
    "clear_span_mm": "内法長さ",
    "fc_mpa": "Ｆｃ",
    "top_bars": "上端筋",
    "bottom_bars": "下端筋",
    "main_bars": "主筋",
    "main_grade": "主筋材質",
    "hoops": "ﾌｰﾌﾟ",
    "hoop_grade": "帯筋材料",
    "axial_kn": "軸力",
    "shear_kn": "せん断力",
    "moment_knm": "曲げモーメント",
    "gravity_shear_kn": "長期せん断力",
}
TYPES = {"column": "柱", "beam": "大梁", "pier": "橋脚", "wall": "耐震壁"}
OLD_UNITS = {"mm": ("cm", 10), "kN": ("N", 0.001), "kN·m": ("kN·cm", 0.01)}


def is_number(name):
    return name in COLUMNS and COLUMNS[name].kind == "number"


def cells(change, where=lambda name: True):
    def form(rows):
        head = rows[0]
        return [
            head,
            *([change(c) if c and where(n) else c for n, c in zip(head, row, strict=True)] for row in rows[1:]),
        ]

    return form


def headings(change):
    return lambda rows: [list(map(change, rows[0])), *rows[1:]]


def japanese(rows):
    return headings(lambda name: JAPANESE.get(name, name))(cells(TYPES.get, "member_type".__eq__)(rows))


def old_units(in_heading):
    def form(rows):
        units = [OLD_UNITS.get(COLUMNS[name].unit) if is_number(name) else None for name in rows[0]]
        body = [
            [f"{float(c) / u[1]:.10g}" if c and u else c for c, u in zip(row, units, strict=True)] for row in rows[1:]
        ]
        names, stated = japanese(rows)[0], [unit[0].replace("·", "・") if unit else "" for unit in units]
        names = [re.sub("_(mm|kn)$", "", name) for name in names]
        if in_heading:
            return [[f"{name} ({unit})" if unit else name for name, unit in zip(names, stated, strict=True)], *body]
        return [names, stated, *body]

    return form


def dittos(rows):
    pairs = pairwise(rows[1:])
    marks = ("同上", "〃")
    return [*rows[:2], *([marks[k % 2] if c and c == a[k] else c for k, c in enumerate(row)] for a, row in pairs)]


def size_cell(rows):
    b, h = rows[0].index("b_mm"), rows[0].index("h_mm")
    sizes = ["断面", *(f"{row[b] or row[h]}×{int(row[h]):,}" for row in rows[1:])]
    return [[size, *(c for k, c in enumerate(row) if k not in (b, h))] for size, row in zip(sizes, rows, strict=True)]


def wide(text):
    return "".join(chr(ord(c) + 0xFEE0) if "!" <= c <= "~" else c for c in text)


def text(form=list, encoding="utf-8", suffix=".csv", **dialect):
    def write(rows, path):
        out = io.StringIO()
        csv.writer(out, **dialect).writerows(form(rows))
        path.with_suffix(suffix).write_bytes(out.getvalue().encode(encoding))

    return write


def workbook(form=list, sheets=1, merge=False, typed=True):
    def write(rows, path):
        book, (head, *body) = openpyxl.Workbook(), form(rows)
        book.active["A1"] = "表紙"
        step = -(-len(body) // sheets)
        for start in range(0, len(body), step):
            sheet = book.create_sheet()
            for row in (["部材リスト"], [], head, *body[start : start + step]):
                sheet.append([float(c) if typed and re.fullmatch(r"-?[\d.]+", c) else c or None for c in row])
            for column in sheet.iter_cols(min_row=4) if merge else ():
                for above, below in zip(column[::2], column[1::2], strict=False):
                    if above.value == below.value:
                        sheet.merge_cells(f"{above.coordinate}:{below.coordinate}")
        book.save(path.with_suffix(".xlsx"))

    return write


def parquet(number, words=pa.array):
    def write(rows, path):
        columns = {name: [cell or None for cell in column] for name, *column in zip(*rows, strict=True)}
        arrays = {name: (number if is_number(name) else words)(column) for name, column in columns.items()}
        pq.write_table(pa.table(arrays), path.with_suffix(".parquet"), row_group_size=50)

    return write


def integers(column):
    return pa.array(column).cast(pa.float64() if any("." in cell for cell in column if cell) else pa.int32())


FORMS = {
    "bom": text(encoding="utf-8-sig"),
    "cp932": text(japanese, "cp932"),
    "utf-16 tabs": text(japanese, "utf-16", ".txt", delimiter="\t"),
    "utf-16 without a mark": text(encoding="utf-16-le"),
    "tsv": text(suffix=".tsv", delimiter="\t"),
    "old Mac line ends": text(lineterminator="\r"),
    "all quoted": text(quoting=csv.QUOTE_ALL),
    "semicolons": text(delimiter=";"),
    "decimal commas": text(cells(lambda c: f"{float(c):.2f}".replace(".", ","), is_number), delimiter=";"),
    "thousands": text(cells(lambda c: f"{float(c):,g}", is_number)),
    "title": text(lambda rows: [["○○小学校 部材リスト"], [], *rows], "cp932"),
    "empty rows": text(lambda rows: [line for row in rows for line in (row, [], [""] * len(row))]),
    "empty columns": text(lambda rows: [["", *row, "", ""] for row in rows]),
    "upper-case headings": text(headings(str.upper)),
    "letter case": text(cells(str.swapcase, lambda name: name in COLUMNS and COLUMNS[name].kind != "text")),
    "spaces": text(lambda rows: [[f" {cell} " for cell in row] for row in rows]),
    "full width": text(lambda rows: [list(map(wide, row)) for row in rows], "cp932"),
    "units in headings": text(old_units(in_heading=True), "cp932"),
    "unit row": text(old_units(in_heading=False), "utf-8-sig"),
    "ditto marks": text(dittos, "cp932"),
    "size cell": text(size_cell),
    "Fc notation": text(cells("Fc{}".format, "fc_mpa".__eq__)),
    "dashes for blanks": text(
        lambda rows: [[c or "-" * is_number(n) for n, c in zip(rows[0], r, strict=True)] for r in rows]
    ),
    "workbook": workbook(),
    "workbook of text": workbook(typed=False),
    "three sheets": workbook(japanese, sheets=3),
    "merged cells": workbook(merge=True),
    "workbook with a unit row": workbook(old_units(in_heading=False)),
    "parquet integers": parquet(integers),
    "parquet singles": parquet(lambda column: pa.array(column).cast(pa.float32())),
    "parquet decimals": parquet(lambda column: pa.array([c and Decimal(c) for c in column], pa.decimal128(12, 3))),
    "parquet text": parquet(pa.array, lambda column: pa.array(column, pa.large_string())),
    "parquet dictionaries": parquet(*[lambda column: pa.array(column, pa.string()).dictionary_encode()] * 2),
}


@cache
def clean(name):
    return rcshear.check(DATA / "schedules" / f"{name}.csv")[COMPARED]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["school", "frame", "viaduct"])
@pytest.mark.parametrize("form", FORMS)
def test_the_same_results(tmp_path, form, name):
    rows = list(csv.reader((DATA / "schedules" / f"{name}.csv").read_text(encoding="utf-8").splitlines()))
    FORMS[form](rows, tmp_path / name)
    found = rcshear.check(next(tmp_path.iterdir()))[COMPARED]
    # The cure repeats the bar as it was written.
    found["cure_hoops"] = found["cure_hoops"].map(lambda c: unicodedata.normalize("NFKC", c).upper(), "ignore")
    expected = clean(name).assign(cure_hoops=clean(name)["cure_hoops"].str.upper())
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


@pytest.mark.parametrize("name", ["school", "frame", "viaduct"])
def test_a_data_frame(name):
    frame = pd.read_csv(DATA / "schedules" / f"{name}.csv").assign(building=name)
    before = frame.copy()
    for form in (frame, frame.convert_dtypes(), frame.astype(object), frame.set_index("member_id")):
        pd.testing.assert_frame_equal(rcshear.check(form)[COMPARED], clean(name))
    pd.testing.assert_frame_equal(frame, before)
