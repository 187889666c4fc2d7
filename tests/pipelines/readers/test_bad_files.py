"""Files that are ambiguous, damaged or past a limit: the cause is named, and nothing is guessed."""

import io
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import rcshear
from rcshear.readers import sheet_xml, text, typed
from support import BEAM, COLUMN, DATA, WEAK, command, results, run, save, schedule, table

TWIN = "story == 'RF' and member_id == 'A1-B1'"
CLEAN = schedule(COLUMN, WEAK, COLUMN).to_csv(index=False)


def as_bytes(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def book(change=lambda sheet: None):
    made = openpyxl.Workbook()
    for line in CLEAN.splitlines():
        made.active.append(line.split(","))
    change(made.active)
    return as_bytes(made.save)


def repeat_long_text(buffer):
    with xlsxwriter.Workbook(buffer) as made:
        made.add_worksheet().write_column(0, 0, ["x" * 30_000] * 5000)


def merge_long_text(sheet):
    sheet["A5"], sheet["K600"] = "x" * 30_000, 1
    sheet.merge_cells("A5:J600")


def show_tf(sheet):
    sheet["K1"], sheet["K2"], sheet["K2"].number_format = "軸力", 150, '0" tf"'


def add_a_drawing(sheet):
    drawing = sheet.parent.create_sheet("大梁")
    for row in (("符号", "G1", "G2"), ("断面", "400x700", "400x700"), ("上端筋", "6-D25", "4-D25")):
        drawing.append(row)


def test_a_matrix_on_a_second_sheet_is_not_lost(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(book(add_a_drawing))
    assert list(rcshear.check(tmp_path / "a.xlsx")["member_id"]) == ["m1", "m2", "m3", "G1", "G2"]


BARE = CLEAN.replace("axial_kn", "軸力")
PARQUET = as_bytes(schedule(COLUMN, WEAK).to_parquet)
BAD = {
    "empty.csv": (b"", "it is empty"),
    "blank.csv": (b"\n \n", "it is empty"),
    "header.csv": (CLEAN.splitlines()[0].encode() + b"\n", "a header but no rows"),
    "other.csv": (b"name,b_mm\nx,1\n", "lacks the required columns: member_id and member_type"),
    "cut.csv": (CLEAN[:-30].encode(), "truncated"),
    "quote.csv": (CLEAN.replace("1500\nm2", '"1500\nm2').encode(), "quote is left open"),
    "binary.csv": (PARQUET, "not"),
    "twice.csv": (CLEAN.replace("main_grade", "軸力").encode(), "both mean axial_kn"),
    "unit.csv": (CLEAN.replace("axial_kn", "軸力(貫)").encode(), "unknown unit '貫'"),
    "title.csv": (("単位：mm，tf\n" + BARE).encode(), "row 1 says tf, but the heading '軸力' states no unit"),
    "group.csv": ((",,,,,,,,,,応力 (tf)\n" + BARE).encode(), "row 1 says tf"),
    "format.xlsx": (book(show_tf), "a cell format says tf"),
    "second.csv": ((BARE + BARE.replace("軸力", "軸力(tf)")).encode(), "row 5 has '軸力(tf)' under '軸力'"),
    "moved.csv": ((CLEAN + CLEAN.replace("b_mm,h_mm", "h_mm,b_mm")).encode(), "row 5 has 'h_mm' under 'b_mm'"),
    "above.csv": ((CLEAN.splitlines()[1] + "\n" + CLEAN).encode(), "row 1 lists members above the header"),
    "first.csv": (("符号,b,D\nG1,400,700\n" + CLEAN).encode(), "the rows below it mean something else"),
    "lone.csv": (BARE.replace("\n", "\n,,,,,,,,,,N\n", 1).encode(), "a symbol or a unit"),
    "wide.csv": (b"member_id,member_type" + b",x" * 3000 + b"\n", "the limit is 2,000"),
    "cut.parquet": (PARQUET[:-20], "truncated"),
    "cut.xlsx": (book()[:-200], "truncated"),
    "text.xlsx": (CLEAN.encode(), "not an Excel workbook"),
    "far.xlsx": (book(lambda sheet: sheet.cell(1_000_000, 3000, "x")), "the limits are"),
    "repeats.xlsx": (as_bytes(repeat_long_text), "repeat long text"),
    "merged.xlsx": (book(merge_long_text), "repeat long text"),
    "cut.stb": (b"<ST_BRIDGE version='2.0.2'><StbModel>", "XML"),
}


@pytest.mark.parametrize("name", BAD)
def test_one_clear_line(tmp_path, name):
    data, words = BAD[name]
    (tmp_path / name).write_bytes(data)
    with pytest.raises(rcshear.RcshearError) as error:
        run(tmp_path / name, tmp_path / "out")
    assert str(error.value).startswith(f"{name}: ")
    assert words in str(error.value)
    assert "\n" not in str(error.value)
    assert not (tmp_path / "out").exists()


def test_the_other_files_of_an_inventory_are_checked(tmp_path):
    save(tmp_path / "in/east/good.csv", COLUMN)
    for name, (data, _) in BAD.items():
        (tmp_path / "in" / name).write_bytes(data)
    summary = run(tmp_path / "in", tmp_path / "out")
    assert {item["file"] for item in summary["inputs"] if item["error"]} == set(BAD)
    assert list(results(tmp_path / "out")["building"]) == ["east/good"]
    gated = command("check", tmp_path / "in", "-o", tmp_path / "out", "--no-report", "--fail-on", "flagged")
    assert (gated.returncode, "not checked: binary.csv" in gated.stderr) == (1, True)


def test_a_workbook_that_unpacks_too_large(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet_xml, "MOST_UNPACKED", 1 << 20)
    (tmp_path / "a.xlsx").write_bytes(book())
    with zipfile.ZipFile(tmp_path / "a.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(1 << 21))
    with pytest.raises(rcshear.RcshearError, match="unpacks to more"):
        rcshear.check(tmp_path / "a.xlsx")


@pytest.mark.parametrize("value", ["#DIV/0!", "=1+1"])
def test_an_error_or_uncalculated_cell_is_not_blank(tmp_path, value):
    def add(sheet):
        sheet["L1"], sheet["L2"] = "shear_kn", value

    (tmp_path / "a.xlsx").write_bytes(book(add))
    assert list(rcshear.check(tmp_path / "a.xlsx")["status"]) == ["rejected", "flagged", "ok"]


def test_a_number_that_could_be_read_two_ways(tmp_path):
    rows = schedule(COLUMN | {"fc_mpa": "29,5", "axial_kn": "1,250"}, COLUMN)
    rows.to_csv(tmp_path / "a.csv", sep=";", index=False)
    found = rcshear.check(tmp_path / "a.csv")
    assert list(found["status"]) == ["rejected", "ok"]
    assert "axial_kn: ambiguous" in found["problem"][0]
    assert rcshear.check(tmp_path / "a.csv", decimal=",")["axial_kn"][0] == 1.25


def test_old_units_in_a_heading(tmp_path):
    row = {name: value for name, value in COLUMN.items() if name not in ("fc_mpa", "axial_kn")}
    found = rcshear.check(save(tmp_path / "a.csv", row | {"Fc (kgf/cm²)": 210, "N[tf]": 100}))
    assert (found["fc_mpa"][0], found["axial_kn"][0]) == pytest.approx((20.593965, 980.665))


def test_ragged_rows_and_long_cells_reject_only_themselves(tmp_path):
    lines = CLEAN.splitlines()
    long = lines[1].replace("m1", "m4").replace("SD345", "x" * 10_001)
    (tmp_path / "a.csv").write_text("\n".join([lines[0], lines[1] + ",9", "", lines[3], long, ""]))
    run(tmp_path / "a.csv", tmp_path / "out")
    assert list(results(tmp_path / "out")["status"]) == ["rejected", "ok", "rejected"]
    assert list(table(tmp_path / "out", "rejected")["row"]) == ["2", "5"]


@pytest.mark.parametrize(("heading", "meant"), [("axail_kn", "axial_kn"), ("hoop", "hoops"), ("軸方向力", "axial_kn")])
def test_a_near_heading_draws_a_warning_and_can_be_mapped(tmp_path, heading, meant):
    (tmp_path / "a.csv").write_text(CLEAN.replace(meant, heading), encoding="utf-8")
    summary = run(tmp_path / "a.csv", tmp_path / "out")
    assert f"cannot be ok. It looks like {meant}" in summary["warnings"][0]
    assert summary["headings"][0][heading] is None
    assert summary["counts"]["ok"] == 0
    mapped = run(tmp_path / "a.csv", tmp_path / "out", columns={heading: meant})
    assert (mapped["headings"][0][heading], mapped["warnings"], mapped["counts"]["ok"]) == (meant, [], 2)


@pytest.mark.parametrize("heading", ["Qx", "My", "V_kN", "Md (kNm)", "柱頭M", "曲げM(kN・m)", "shear_x"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_second_force_is_read_or_guarded(heading):
    assert rcshear.check(schedule(COLUMN | {"shear_kn": 10, heading: 5000}))["status"][0] != "ok"


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "header",
    [
        "符号,種別,断面,,主筋,,軸力,せん断力,No.\n,,b,D,配筋,材質,,,",
        "符号,種別,断面(mm),断面(mm),配筋,配筋,応力(kN),応力(kN),Memo\n符号,種別,幅,せい,主筋,主筋材質,N,Q,Memo",
        "符号,種別,b,D,主筋,主筋材質,軸力,せん断力,備考\n,,,,,,N,Q,\n,,mm,mm,,,kN,kN,",
        "N棟 スパン 6m (単位: mm, kN-m)\n"
        "符号,種別,幅 b,せい D,主筋,主筋材質,軸力 N (kN),せん断力 Q (kN),備考\n,単位,-,-,,,-,-,",
    ],
)
def test_headers_of_several_rows(tmp_path, header):
    (tmp_path / "a.csv").write_text(f"{header}\nC1,柱,600,700,12-D22,SD345,900,120,x\n", encoding="utf-8")
    found = rcshear.check(tmp_path / "a.csv")[["b_mm", "h_mm", "main_bars", "main_grade", "axial_kn", "shear_kn"]]
    assert found.values.tolist() == [[600, 700, "12-D22", "SD345", 900, 120]]


def test_a_list_of_paths_and_a_wrong_argument(tmp_path):
    assert list(rcshear.check([save(tmp_path / f"{name}.csv", COLUMN) for name in "ab"])["building"]) == ["a", "b"]
    with pytest.raises(rcshear.RcshearError, match="not dict"):
        rcshear.check(COLUMN)


def test_explain_spares_an_input(tmp_path):
    run(source := save(tmp_path / "a.csv", COLUMN), tmp_path / "out")
    assert command("explain", tmp_path / "out", "m1", "-o", source).returncode == 2
    assert len(rcshear.check(source)) == 1


def test_story_and_mark_make_an_id():
    frame = schedule(BEAM | {"階": "2F", "符号": "G1"}).drop(columns="member_id")
    assert rcshear.check(frame)["member_id"][0] == "2F-G1"


@pytest.mark.parametrize("suffix", [".csv", ".parquet"])
def test_a_file_in_pieces_equals_the_whole(tmp_path, monkeypatch, suffix):
    frame = pd.read_csv(DATA / "schedules/school.csv", dtype=str)
    frame.loc[::7, "remark"], frame.loc[100, "fc_mpa"], frame.loc[125, "member_id"] = 'two\n"lines"', "x", "A1-B1"
    frame.loc[1, "remark"], path = "6 inch", tmp_path / f"a{suffix}"
    if suffix == ".csv":
        path.write_text(frame.to_csv(index=False).replace(" inch", '" pipe'), encoding="utf-8", newline="")
    else:
        with pq.ParquetWriter(path, (rows := pa.Table.from_pandas(frame)).schema) as writer:
            writer.write_table(rows, row_group_size=50)
            writer.write_table(rows.slice(0, 0))
    whole = rcshear.check(path)
    monkeypatch.setattr(text, "PIECE_BYTES", 2000)
    monkeypatch.setattr(typed, "BATCH_ROWS", 16)
    monkeypatch.setattr(rcshear.readers, "_SMALL", 0)
    run(path, tmp_path / "out")
    assert len(list((tmp_path / "out/.rcshear/parts").glob("*.arrow"))) > 3
    pd.testing.assert_frame_equal(results(tmp_path / "out"), whole)
    assert list(table(tmp_path / "out", "rejected")["row"]) == ["102", str(frame.index[frame.eval(TWIN)][0] + 2), "127"]


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(
    max_examples=150,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.sampled_from([".csv", ".parquet", ".xlsx"]), st.floats(0, 1), st.binary(max_size=12), st.integers(0, 12))
def test_damage_gives_results_or_a_clear_error(tmp_path, suffix, place, junk, lost):
    data = {".csv": CLEAN.encode(), ".parquet": PARQUET, ".xlsx": book()}[suffix]
    at = int(place * len(data))
    (path := tmp_path / f"a{suffix}").write_bytes(data[:at] + junk + data[at + lost :])
    try:
        assert rcshear.check(path)["status"].notna().all()
    except rcshear.RcshearError as error:
        assert str(error).startswith(path.name)
