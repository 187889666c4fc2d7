"""What the tests of the report, the sheets and the workbook share."""

from html.parser import HTMLParser

from typer.testing import CliRunner

from rcshear.base.storage import Place
from rcshear.cli import app
from rcshear.reports.sheets import Sheets
from rcshear.results.stored import open_results


class Page(HTMLParser):
    """A page's elements, and its text as a reader sees it."""

    def __init__(self, path):
        super().__init__()
        self.tags, self._texts = [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self._texts).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if not self.cdata_elem:
            self._texts.append(data)

    def having(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


def sheets(folder, **options):
    stored = open_results(Place.of(folder))
    maker = Sheets(stored, **options)
    return [maker.of(row) for table in stored.batches() for row in table.to_pylist()]


def explain(*arguments, status=0):
    """What `rcshear explain` prints, in this process."""
    done = CliRunner().invoke(app, ["explain", *map(str, arguments)], catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output
