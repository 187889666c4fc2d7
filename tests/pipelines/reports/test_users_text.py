"""Text from a schedule stays text in every output."""

import csv
import re

import openpyxl
import pytest

from presentation import Page, explain
from rcshear.cli.summary import show_summary
from support import WEAK, results, run, save, summary

TEXTS = [
    "=1+2",
    "+SUM(A1)",
    "-A1",
    "@SUM(A1)",
    "{=A1}",
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "<r><t>rich</t></r>",
    "{{ 7 * 7 }} {0} [bold red]x[/] :smile:",
    "mailto:someone",
    "\x1b[31mred\x07",
    "a\u202eb",
    "two\nlines",
    "007",
]
HEADING = "=<b>remark</b>"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("texts")
    names = ("member_id", "building", "story", "direction", "mark", "load_case", HEADING)
    rows = [WEAK | dict.fromkeys(names, text) for text in TEXTS]
    rows += [WEAK | {"member_id": f"bad{k}", "building": "b", "hoops": text} for k, text in enumerate(TEXTS)]
    run(save(folder / "old.csv", WEAK), folder / "old")
    source = save(folder / "=a&b.csv", *rows)
    run(source, folder / "o", no_report=False, format="csv,xlsx", baseline=folder / "old")
    return folder / "o"


def escaped(text):
    return re.sub(r"[\x00-\x1f\u202e]", lambda found: ascii(found[0])[1:-1], text)


def assert_inert(path, texts):
    page = Page(path)
    assert [tag for tag, _ in page.tags if tag in ("script", "img", "r", "t")] == ["script"]
    assert not any(name.startswith("on") for _, attributes in page.tags for name in attributes)
    assert all(escaped(text) in page.text for text in texts)


def test_parquet_keeps_it(out):
    for name in ("member_id", "building", HEADING):
        assert list(results(out)[name][: len(TEXTS)]) == TEXTS


def test_report(out):
    assert_inert(out / "report.html", [*TEXTS, HEADING, "=a&b.csv"])
    assert "'=1+2" not in Page(out / "report.html").text


def test_sheets_and_terminal(out, tmp_path, capsys):
    for k, text in list(enumerate(TEXTS))[5:-1]:  # the others are live only in a spreadsheet
        for member in (text, f"bad{k}"):
            printed = explain(out, "--", member)
            assert escaped(text) in printed and not re.search(r"[\x00-\x09\x0b-\x1f\u202e]", printed)
        explain(out, "-o", tmp_path / "sheet.html", "--", text)
        assert_inert(tmp_path / "sheet.html", [text, HEADING])
    show_summary(summary(out) | {"worst": summary(out)["worst"][:1], "warnings": TEXTS[-10:]}, "o")
    printed = "".join(capsys.readouterr())
    assert all(escaped(text) in printed for text in TEXTS[-10:]) and "\x1b" not in printed


def test_workbook(out):
    book = openpyxl.load_workbook(out / "results.xlsx")
    for sheet in book:
        cells = [cell for row in sheet.iter_rows() for cell in row]
        assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
        if sheet.title != "Summary":
            held = {openpyxl.utils.escape.unescape(cell.value) for cell in cells if isinstance(cell.value, str)}
            assert held >= set(TEXTS), sheet.title


def test_csv(out):
    files = sorted(out.glob("*.csv"))
    assert len(files) == 6
    for path in files:
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells = {cell for row in csv.reader(file) for cell in row}
        assert not [cell for cell in cells if re.match(r"\s*[=+@]|-\D", cell)], path.name
        assert cells >= {"'" * (text[0] in "=+-@") + text for text in TEXTS}, path.name
