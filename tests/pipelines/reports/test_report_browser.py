"""The report in a real browser."""

import shutil

import pytest

from support import COLUMN, DATA, WEAK, results, run, save

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
ROWS = "#member-table tbody tr:not([hidden])"
PRINT_WIDTH = 695  # A4 inside its margins, in CSS pixels


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=[*QUIET, "--disable-sync"])
        yield launched
        launched.close()


@pytest.fixture
def visit(browser):
    """Opens a report. It may log nothing, open no dialog, and ask for nothing but itself."""
    page, events, opened = browser.new_page(viewport={"width": 1280, "height": 900}), [], []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(str(error)))
    page.on("dialog", lambda dialog: (events.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: events.append(request.url))

    def open_report(inputs, folder, **settings):
        run(inputs, folder, no_report=False, **settings)
        opened.append((folder / "report.html").as_uri())
        page.goto(opened[-1])
        return page

    yield open_report
    page.close()
    assert events == opened


def column(page, index):
    return page.locator(f"{ROWS} td:nth-child({index})").all_text_contents()


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_sort_filter_and_print(visit, tmp_path, lang):
    page, rows = visit(DATA / "schedules", tmp_path, lang=lang), results(tmp_path)
    assert page.locator(ROWS).count() == len(rows)
    margins = [f"{margin:,.2f}" for margin in sorted(rows["shear_margin"].dropna())]
    blanks = ["—"] * (len(rows) - len(margins))
    page.click("#member-table th:nth-child(9)")
    assert column(page, 9) == margins + blanks
    page.press("#member-table th:nth-child(9)", "Enter")
    assert column(page, 9) == margins[::-1] + blanks
    page.click("#member-table th:nth-child(3)")
    assert column(page, 3).index("2F") < column(page, 3).index("10F")

    page.fill("#search", "ＳＣＨＯＯＬ bond_first")
    wanted = (rows["building"] == "school") & rows["flags"].str.contains("bond_first")
    assert sorted(column(page, 4)) == sorted(rows["member_id"][wanted]) != []
    assert page.inner_text("#matching") == str(wanted.sum())
    page.fill("#search", "")
    page.select_option("#status", "ok")
    assert page.locator(ROWS).count() == (rows["status"] == "ok").sum()
    page.select_option("#status", "")

    assert not page.is_visible("#sheet-1 .equation >> nth=0")
    page.click('a[href="#sheet-1"]')
    assert page.is_visible("#sheet-1 .equation >> nth=0")
    overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
    assert page.evaluate(overflow) == 0
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINT_WIDTH, "height": 1000})
    assert page.evaluate(overflow) == 0
    assert not page.is_visible("#search")


def test_markup_in_a_schedule_is_shown_as_text(visit, tmp_path):
    texts = ["<img src=x onerror=alert(1)>", "</script><script>alert(2)</script>", '"><b id="made">']
    rows = (row | {"member_id": text, "building": text} for row, text in zip((WEAK, WEAK, COLUMN), texts, strict=True))
    page = visit(save(tmp_path / "s.csv", *rows), tmp_path / "o")
    assert column(page, 4) == texts
    assert page.locator("img, #made").count() == 0
    page.fill("#search", "<img")
    assert column(page, 2) == texts[:1]
