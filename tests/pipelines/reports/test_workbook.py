"""`--format xlsx`."""

import datetime

import openpyxl
import pandas as pd
import pytest

from rcshear.reports import worksheets
from support import BEAM, COLUMN, DATA, WEAK, results, run, save, schedule, table


def workbook(inputs, folder, **settings):
    assert "results.xlsx" in run(inputs, folder / "o", format="xlsx", **settings)["outputs"]
    return openpyxl.load_workbook(folder / "o" / "results.xlsx")


def frame(sheet):
    headings, *rows = sheet.values
    return pd.DataFrame(rows, columns=headings)


def words(sheet):
    return " ".join(str(cell) for row in sheet.values for cell in row if cell is not None)


def test_the_example(tmp_path):
    book = workbook([DATA / "schedules", save(tmp_path / "bad.csv", COLUMN | {"b_mm": 0.7})], tmp_path)
    assert book.sheetnames == ["Summary", "Flagged", "Results", "Rejected", "Stories", "Buildings"]
    stored, written = results(tmp_path / "o"), frame(book["Results"])
    assert list(written["Member ID"]) == list(stored["member_id"])
    for heading, name in (("Shear strength (kN)", "q_shear_kn"), ("F (reconstructed)", "ductility_index")):
        assert list(written[heading]) == pytest.approx(list(stored[name]), rel=1e-14, nan_ok=True)
    assert len(written.columns) == len(stored.columns) + 1
    listed = table(tmp_path / "o", "flagged")
    assert list(frame(book["Flagged"])["Row"]) == list(listed["source_row"].astype(int))
    assert frame(book["Rejected"])[["File", "Row", "Column", "Value"]].values.tolist() == [
        ["bad.csv", 2, "b_mm", "0.7"]
    ]
    assert "Is needs a stories table" in words(book["Stories"])
    assert f"flagged {(stored['status'] == 'flagged').sum()} " in words(book["Summary"])
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes[1:] == "2" and sheet.auto_filter.ref == sheet.dimensions
    cells = next(column for column in book["Results"].columns if column[0].value == "Status")[1:]
    colours = {(cell.value, cell.fill.fgColor.rgb) for cell in cells}
    assert len(colours) == len(dict(colours)) == len({colour for _, colour in colours}) == 4


def test_japanese_with_changes_and_an_unread_file(tmp_path):
    run(save(tmp_path / "s.csv", COLUMN, BEAM), tmp_path / "old")
    (tmp_path / "notes.csv").write_text("x,y\n1,2\n")
    inputs = [save(tmp_path / "s.csv", WEAK, BEAM | {"fc_mpa": "?!"}), tmp_path / "notes.csv"]
    book = workbook(inputs, tmp_path, lang="ja", baseline=tmp_path / "old")
    first = frame(book["要確認"]).iloc[0]
    assert (first["判定"], first["柱の分類（再構成）"]) == ("要確認", "極脆性柱") and first["せん断余裕度"] < 1
    assert "せん断破壊先行" in first["指摘内容"]
    assert "数値が必要です" in words(book["入力エラー"]) and "新規の指摘" in words(book["変化"])
    assert "読込失敗：notes.csv" in words(book["概要"])


@pytest.mark.parametrize(("rows", "sheets"), [(3, 1), (4, 2), (7, 3)])
def test_rows_past_excels_limit_run_on_to_further_sheets(tmp_path, monkeypatch, rows, sheets):
    assert worksheets.EXCEL_ROWS == 2**20
    monkeypatch.setattr(worksheets, "EXCEL_ROWS", 4)
    book = workbook(save(tmp_path / "s.csv", *[WEAK] * rows), tmp_path)
    for title in ("Results", "Flagged"):
        parts = [sheet for sheet in book if sheet.title.startswith(title)]
        assert len(parts) == sheets and all(part.max_row <= 4 and part.auto_filter.ref for part in parts)
        assert list(pd.concat(map(frame, parts))["Member ID"]) == [f"m{k + 1}" for k in range(rows)]
    assert ("runs on over the sheets Results, Results 2" in words(book["Summary"])) == (sheets > 1)


def test_passed_columns_of_any_type(tmp_path):
    passed = {"serial": 2**60 + 1, "huge": float("inf"), "seen": True, "day": datetime.date(2024, 5, 6), "tags": [1, 2]}
    schedule(COLUMN | passed | {"record": [0.5] * 10_000}).to_parquet(tmp_path / "s.parquet")
    book = workbook(tmp_path / "s.parquet", tmp_path)
    row = frame(book["Results"]).iloc[0]
    assert list(row[list(passed)]) == [str(2**60 + 1), "inf", True, "2024-05-06", "[1, 2]"]
    assert len(row["record"]) == 32_767 and "1 cell(s) were cut" in words(book["Summary"])
