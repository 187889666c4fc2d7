"""Partitioned results. The expected tables are those of a fresh run into one file."""

import duckdb
import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from rcshear.run import parts, writing
from support import BEAM, COLUMN, DATA, WEAK, command, results, run, save, summary, table, tables

ROWS = [COLUMN, WEAK, BEAM, COLUMN | {"fc_mpa": 210}, WEAK | {"building": "shared", "member_id": "twice"}]
NAMES = st.sampled_from(["a", "a-b", "a.b", "B", "校舎", "体育館"])
NIGHTS = st.tuples(
    st.dictionaries(NAMES, st.none() | st.just("broken") | st.lists(st.sampled_from(ROWS), min_size=1, max_size=4)),
    st.sampled_from([{}, {}, {"overstrength": 1.2}, {"lang": "ja"}, {"partitioned": False}, {"format": "csv"}]),
)


@pytest.fixture
def inventory(tmp_path):
    for name in "abc":
        save(tmp_path / f"in/{name}.csv", COLUMN, WEAK, BEAM)
    return tmp_path / "in", tmp_path / "out"


@settings(max_examples=15, phases=[Phase.generate], deadline=None, derandomize=True)
@given(st.lists(NIGHTS, min_size=3, max_size=4))
def test_a_nightly_run_equals_a_fresh_one(tmp_path_factory, nights):
    root = tmp_path_factory.mktemp("nights")
    folder, out = save(root / "in/kept.csv", COLUMN, ROWS[-1]).parent, root / "out"
    for night, (edits, options) in enumerate(nights):
        for name, rows in edits.items():
            (path := folder / f"{name}.csv").unlink(missing_ok=True)
            if rows:
                path.write_text("no,header\n") if rows == "broken" else save(path, *rows)
        fresh, own, before = root / str(night), {}, {}
        if night:
            own, before = {"baseline": out}, {"baseline": root / str(night - 1)}
        nightly = run(folder, out, **{"partitioned": True} | options | own)
        expected = run(folder, fresh, **options | before | {"partitioned": False})
        assert tables(out) == tables(fresh)
        assert all(nightly[key] == expected[key] for key in ("rows", "counts", "worst"))
        if night:
            pd.testing.assert_frame_equal(table(out, "changes"), table(fresh, "changes"))


def test_an_unchanged_part_is_neither_read_nor_written(inventory):
    folder, out = inventory
    run(folder, out, partitioned=True)
    kept, *_ = sorted((out / "results.parquet").iterdir())
    kept.write_bytes(b"whoever reads this fails")
    stamp = kept.stat().st_mtime_ns
    save(folder / "b.csv", WEAK, WEAK, BEAM)
    (folder / "c.csv").unlink()
    assert run(folder, out, partitioned=True, baseline=out)["rows"] == 6
    assert (kept.stat().st_mtime_ns, len(list(kept.parent.iterdir()))) == (stamp, 2)
    assert sorted(table(out, "changes")["change"]) == ["new_flag", "removed", "removed", "removed"]


def test_other_programs_open_one_table_and_every_output_is_written(tmp_path):
    out, inputs = tmp_path / "out", DATA / "schedules"
    assert command("check", inputs, "-o", out, "--partitioned", "--format", "xlsx").returncode == 0
    run(inputs, tmp_path / "plain")
    expected = results(tmp_path / "plain")
    pd.testing.assert_frame_equal(results(out), expected)
    assert pq.read_table(out / "results.parquet").equals(pq.read_table(tmp_path / "plain/results.parquet"))
    found = duckdb.sql(f"select member_id from read_parquet('{out}/results.parquet')").df()
    assert list(found["member_id"]) == list(expected["member_id"])
    assert command("explain", out, expected["member_id"][0], "--pick", 1).returncode == 0


def test_a_short_list_says_so(inventory, monkeypatch):
    for module in (parts, writing):
        monkeypatch.setattr(module, "MOST_FLAGGED", 2)
    run(*inventory, partitioned=True)
    out = inventory[1]
    assert (len(table(out, "flagged")), summary(out)["flagged_csv"]) == (2, {"listed": 2, "rows": 3})
    assert "only the worst 2 of 3 rows" in summary(out)["warnings"][-1]
    assert sum(len(pd.read_csv(path)) for path in (out / "flagged").iterdir()) == 3
