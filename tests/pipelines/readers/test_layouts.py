"""A list in any layout gives what its plain rows give, and what is not read keeps members from `ok`."""

import random
import unicodedata

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import layouts
import rcshear
from support import BEAM, COLUMN, codes, one, results, run, save, schedule, table

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
KEYS = ["story", "mark", "direction", "position"]


def comparable(found):
    return found.sort_values(KEYS, ignore_index=True)[[*KEYS, "status", "flags", "q_flexure_kn", "q_shear_kn"]]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(("make", "lay"), [(make, lay) for make, some in layouts.LAYOUTS.items() for lay in some])
@settings(max_examples=4, deadline=None, derandomize=True, database=None)
@given(seed=st.integers(0, 10**6), stories=st.integers(1, 3), marks=st.integers(1, 4))
def test_every_layout_reads_back(tmp_path_factory, make, lay, suffix, seed, stories, marks):
    rows = make(random.Random(seed), stories, marks)
    path = layouts.write(tmp_path_factory.mktemp("list") / f"a{suffix}", lay(rows))
    pd.testing.assert_frame_equal(comparable(rcshear.check(path)), comparable(rcshear.check(pd.DataFrame(rows))))


@pytest.mark.parametrize("extra", [{"カットオフ筋": "2-D25"}, {"other": "3-D22"}, {"開口径": 250}, {"Mx": 900}])
def test_the_guard_and_its_dismissal(extra):
    found = rcshear.check(schedule(BEAM | extra, BEAM))
    assert list(found["status"]) == ["incomplete", "ok"]
    assert one(BEAM | extra, columns=dict.fromkeys(extra, ""))["status"] == "ok"


def test_remarks_pass_through_and_a_secondary_beam_is_noted():
    assert one(BEAM | {"備考": "2-D25 は図面による", "図面番号": "S-12"})["status"] == "ok"
    assert "secondary_beam" in codes(one(BEAM | {"member_type": "小梁"})["notes"])


def placed(*changes):
    return [BEAM | {"member_id": "G1", "position": at} | own for at, own in zip(layouts.PLACES, changes, strict=True)]


def test_forces_go_to_their_position_and_sums_count_a_beam_once(tmp_path):
    rows = [{"position": "end", "shear_kn": 90}, {"shear_kn": 40}]
    forces = save(tmp_path / "forces.csv", *({"member_id": "G1"} | row for row in rows))
    run(save(tmp_path / "a.csv", *placed({}, {}, {})), tmp_path / "out", forces=forces)
    assert list(results(tmp_path / "out")["shear_kn"]) == [40, 40, 90]
    assert list(table(tmp_path / "out", "stories")["members"]) == ["1"]


def test_the_middle_carries_what_the_ends_deliver():
    light = {"top_bars": "2-D19", "bottom_bars": "2-D19"}
    found = rcshear.check(schedule(*placed({}, light, {})))
    assert found["q_flexure_kn"][1] == pytest.approx(one(BEAM)["q_flexure_kn"])


def test_a_problem_names_the_cell_of_a_matrix(tmp_path):
    sheet = layouts.beam_matrix(layouts.beams(random.Random(0), 1, 2))
    sheet[3][4] = "3-D2x"
    run(layouts.write(tmp_path / "a.xlsx", sheet), tmp_path / "out")
    assert table(tmp_path / "out", "rejected")[["cell", "heading"]].values.tolist() == [["E4", "下端筋"]]


@pytest.mark.parametrize(("written", "same"), [("田-D13@100", "3-D13@100"), ("目-D13@100", "2-D13@100")])
def test_hoop_symbols(written, same):
    assert one(COLUMN | {"hoops": written})["q_shear_kn"] == one(COLUMN | {"hoops": same})["q_shear_kn"]


def test_a_diameter_as_a_size():
    found = one({name: value for name, value in COLUMN.items() if name not in ("b_mm", "h_mm")} | {"断面": "600φ"})
    assert (found["shape"], found["h_mm"]) == ("circle", 600)


def test_parquet_as_libraries_write_it(tmp_path):
    frame = schedule(COLUMN | {"story": "1F"}, COLUMN | {"story": "2F"})
    frame.to_parquet(tmp_path / "school.parquet", partition_cols=["story"])
    found = rcshear.check(tmp_path / "school.parquet")
    assert found[["building", "story"]].values.tolist() == [["school", "1F"], ["school", "2F"]]
    frame.drop(columns="member_id").rename_axis("member_id").to_parquet(tmp_path / "indexed.parquet")
    assert list(rcshear.check(tmp_path / "indexed.parquet")["member_id"]) == ["0", "1"]


def sheet_of(*rows):
    frame = schedule(*rows)
    return [list(frame), *frame.values.tolist()]


def test_a_typed_number_has_no_decimal_mark(tmp_path):
    path = layouts.write(tmp_path / "a.xlsx", sheet_of(COLUMN | {"axial_kn": 1.234}))
    assert rcshear.check(path, decimal=",")["axial_kn"][0] == 1.234


def test_hidden_rows_and_a_stray_cell(tmp_path):
    book = openpyxl.load_workbook(path := layouts.write(tmp_path / "a.xlsx", sheet_of(COLUMN, COLUMN)))
    book.active.row_dimensions[3].hidden, book.active["AO1048576"] = True, "x"
    book.active["AP1"].number_format = '0" tf"'
    book.save(path)
    summary = run(path, tmp_path / "out")
    assert (summary["counts"]["ok"], "hidden" in " ".join(summary["warnings"])) == (2, True)
    assert set(table(tmp_path / "out", "rejected")["row"]) == {"1048576"}


def test_a_decomposed_file_name_matches_its_forces(tmp_path):
    source = save(tmp_path / unicodedata.normalize("NFD", "ビル.csv"), COLUMN)
    forces = save(tmp_path / "forces.csv", {"building": "ビル", "shear_kn": 70})
    assert rcshear.check(source, forces=forces)["shear_kn"][0] == 70
