"""What `report.html` says, and how it keeps its size."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from presentation import Page
from rcshear.base.storage import Place
from rcshear.reports.overview import figures, survey, tables
from rcshear.reports.sheets import Sheets
from rcshear.results.stored import open_results
from support import BEAM, COLUMN, DATA, WEAK, results, run, save, schedule, table


def report(inputs, folder, **settings):
    assert "report.html" in run(inputs, folder / "o", no_report=False, **settings)["outputs"]
    return Page(folder / "o" / "report.html")


def verdict(page):
    return next(name.split()[1] for name in page.having("class") if name.startswith("verdict "))


@pytest.mark.parametrize(
    ("row", "tone", "words"),
    [
        (BEAM, "ok", "No finding in 2 rows"),
        (WEAK, "flagged", "Flagged: 1 of 2 rows"),
        (COLUMN | {"axial_kn": None}, "incomplete", "not complete. 1 row could not be fully checked"),
        (COLUMN | {"fc_mpa": 240}, "incomplete", "1 row rejected"),
    ],
)
def test_the_verdict_is_clear_only_when_every_row_is(tmp_path, row, tone, words):
    page = report(save(tmp_path / "s.csv", COLUMN, row), tmp_path)
    assert verdict(page) == tone and words in page.text
    assert "Only " not in page.text


def test_an_unread_file_spoils_the_verdict(tmp_path):
    (tmp_path / "notes.csv").write_text("x,y\n1,2\n")
    page = report([save(tmp_path / "s.csv", COLUMN), tmp_path / "notes.csv"], tmp_path)
    assert verdict(page) == "incomplete"
    assert page.text.index("notes.csv: it lacks") < page.text.index("Buildings and stories")


@pytest.mark.parametrize("row", [{"member_type": "slab"}, {"member_type": "column"}])
def test_nothing_to_plot(tmp_path, row):
    page = report(save(tmp_path / "s.csv", row), tmp_path)
    assert verdict(page) == "incomplete" and "Shear strength against" not in page.text


def test_the_example_in_both_languages(tmp_path):
    english = report(DATA / "schedules", tmp_path, forces=DATA / "forces" / "frame.csv")
    order = [
        "What was not checked",
        "by risk",
        "Strengths and prob",
        "worst first",
        "Assumptions and",
        "their evidence",
    ]
    assert sorted(order, key=english.text.index) == order
    assert all(
        words in english.text for words in ("no Is without", "F (reconstructed)", "no code approval", "P = 0.05")
    )
    assert str(DATA) not in english.text
    ids = set(english.having("id"))
    assert all(link == "data:," or link[1:] in ids for link in english.having("href")) and not english.having("src")
    japanese = report(DATA / "schedules", tmp_path, lang="ja").text
    assert all(word in japanese for word in ("せん断余裕度", "付着割裂", "極脆性柱", "Is値", "せん断終局強度 (kN)"))
    assert not any(word in japanese for word in ("flagged", "Rows", "Source", "reconstructed", "assumed "))


def test_changes(tmp_path):
    run(save(tmp_path / "s.csv", COLUMN, COLUMN), tmp_path / "old")
    assert "No member changed" in report(tmp_path / "s.csv", tmp_path, baseline=tmp_path / "old").text
    text = report(save(tmp_path / "s.csv", COLUMN, WEAK), tmp_path, baseline=tmp_path / "old").text
    assert "1 new flag" in text and "m2 new flag inputs ok → fails" in text


def test_a_contour_passes_through_the_members_that_have_its_probability(tmp_path):
    run(save(tmp_path / "s.csv", COLUMN | {"clear_span_mm": 2000}), tmp_path / "o")
    row = results(tmp_path / "o").iloc[0]
    run(tmp_path / "s.csv", tmp_path / "o", probability_limit=float(row["p_shear_first"]))
    stored = open_results(Place.of(tmp_path / "o"))
    point, *lines = figures.strength_chart(survey.Survey(stored), Sheets(stored).options, 1, False, "en").series
    limit = next(line for line in lines if line.shape == "line")
    assert limit.y / limit.x == pytest.approx(row["shear_margin"])
    assert [*point.x, *point.y] == pytest.approx([row["q_acting_kn"], row["q_shear_kn"]], rel=0.002)


def test_a_large_run_gives_a_small_report_that_says_what_it_leaves_out(tmp_path):
    size, random = 70_000, np.random.default_rng(1)
    frame = schedule(COLUMN, WEAK, BEAM, COLUMN | {"hoops": "?"}).iloc[np.arange(size) % 4].reset_index(drop=True)
    long = '"' * 100  # grows fivefold when escaped
    frame = frame.assign(
        building=[f"{k // 7}{long}" for k in range(size)],
        member_id=[f"{k}{long}" for k in range(size)],
        story=long,
        direction=long,
        fc_mpa=random.uniform(12, 60, size),
        clear_span_mm=frame["clear_span_mm"] * random.uniform(1, 4, size),
    )
    frame.to_parquet(tmp_path / "s.parquet")
    page, out = report(tmp_path / "s.parquet", tmp_path), tmp_path / "o"
    assert (out / "report.html").stat().st_size < 5e6
    for shown, total, file in (
        (survey.MOST_ROWS, size, "results.parquet"),
        (tables.MOST_GROUPS, size // 7, "buildings.csv"),
        (tables.MOST_GROUPS, size // 7, "stories.csv"),
        (tables.MOST_PROBLEMS, size // 4, "rejected.csv"),
    ):
        assert f"Only {shown:,} of {total:,} are shown here. All are in {file}" in page.text
    assert "drawn as one" in page.text

    found, rows = survey.Survey(open_results(Place.of(out))), results(out)
    assert list(rows["member_id"][found.worst()]) == list(table(out, "flagged")["member_id"][: survey.MOST_ROWS])
    classes = pd.cut(rows["p_brittle"], [-1, *survey.EDGES, 1]).value_counts(sort=False, dropna=False)
    assert list(found.classes["p_brittle"]) == list(classes)
    assert found.points().strength.min() == pytest.approx(rows["q_shear_kn"].min(), rel=0.05)
    expected = pd.read_csv(out / "buildings.csv").query("flagged > 0")["expected_brittle"].nlargest(tables.MOST_GROUPS)
    assert [row["expected_brittle"] for row in tables.riskiest(Place.of(out / "buildings.csv")).rows] == list(expected)


def test_no_report_loads_none_of_it(tmp_path):
    script = (
        "import sys; from rcshear.cli import app; app(sys.argv[1:], standalone_mode=False); "
        "print([m for m in ('jinja2', 'rcshear.reports.sheets') if m in sys.modules])"
    )
    arguments = ["check", save(tmp_path / "s.csv", COLUMN), "-o", tmp_path / "o", "--no-report"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True)
    assert done.stdout.endswith("[]\n") and not (tmp_path / "o" / "report.html").exists()
