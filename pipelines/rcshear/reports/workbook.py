"""`results.xlsx`: a summary, the flagged rows, all results, the rejected rows, stories, buildings and changes."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

from rcshear_core.base.text import Lang, Text
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_schemas.codes import describe_flag, describe_note
from rcshear_schemas.columns import KEY

from ..base.arrow import encode, from_numpy, is_in, relabel
from ..results.csv_rows import csv_names, csv_rows
from ..results.flagged import worst_first
from ..results.picking import coded_batches
from ..results.sorting import SortedRows
from ..results.stored import Stored
from ..results.stories import SCOPE
from . import worksheets
from .display import words
from .worksheets import Book

Progress = Callable[[str, int, int], None]

_IN_WORDS = {
    "flags": Text("Flags in words", "指摘内容"),
    "notes": Text("Notes in words", "注記内容"),
}
_FLAGGED = [
    *KEY,
    *("mark", "member_type", "status", "flag_level", "flags", "shear_margin", "p_shear_first", "p_brittle"),
    *("p_demand", "q_flexure_kn", "q_acting_kn", "q_shear_kn", "q_bond_kn", "governing_mode", "rank", "column_class"),
    *("ductility_index", "cure_hoop_ratio", "cure_hoops", "notes", "source_file", "source_sheet", "source_row"),
]
_BESIDE = {
    "rejected.csv": Text("Rejected", "入力エラー"),
    "stories.csv": Text("Stories", "階別"),
    "buildings.csv": Text("Buildings", "建物別"),
    "changes.csv": Text("Changes", "変化"),
}
_CONTINUED = Text(
    "An Excel sheet holds {:,} rows, so this table runs on over the sheets {}. No row is left out.",
    "Excelの1シートは {:,} 行までのため、シート {} に分割しています。省略した行はありません。",
)
_SHORTENED = Text(
    "{:,} cell(s) were cut to Excel's 32,767 characters. results.parquet has them whole.",
    "{:,} 個のセルをExcelの上限32,767文字で切り詰めました。全文は results.parquet にあります。",
)


def _spelt_out(table: pa.Table, name: str, lang: Lang) -> pa.Array:
    column = encode(table[name])
    texts = [words.in_words(name, text, lang) for text in column.dictionary.to_pylist()]
    return relabel(column, pa.array(texts, pa.string()))


def _results(book: Book, title: Text, names: list[str], spelt: list[str], tables: Iterable[pa.Table]) -> None:
    """Each of the `spelt` columns of codes is followed by the same in words."""
    layout = [(name, in_words) for name in names for in_words in (False, True)[: 1 + (name in spelt)]]
    headings = [
        (name, _IN_WORDS[name].say(book.lang) if in_words else words.heading(name, book.lang))
        for name, in_words in layout
    ]
    batches = ([_spelt_out(t, name, book.lang) if w else t[name] for name, w in layout] for t in tables)
    book.table(title, headings, batches, frozen=3)


def _flagged(stored: Stored, scratch: Path) -> Iterator[pa.Table]:
    rows, position = SortedRows(scratch), 0
    for table in coded_batches(stored, [*_FLAGGED, "severity"]):
        table = table.filter(from_numpy(is_in(table["status"], "flagged", "incomplete")))
        rows.add(table, worst_first(table, position))
        position += len(table)
    yield from rows


def _all_rows(stored: Stored, progress: Progress) -> Iterator[pa.Table]:
    done = 0
    for table in coded_batches(stored):
        progress("Writing the workbook", done, stored.summary["rows"])
        yield table
        done += len(table)


def _summary(book: Book, summary: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
    """Rows of the first sheet. A row that is one `Text` is a heading."""
    lang = book.lang
    yield (Text("rcshear: shear, bond and flexure check", "rcshear：RC部材のせん断・付着・曲げ検定"),)
    yield (f"{summary['created']}, rcshear {summary['versions']['code']}",)
    yield from ((text.say(lang),) for text in (words.NO_APPROVAL, SCOPE, words.RECONSTRUCTED))
    yield (Text("Rows", "行数"),)
    yield from ((words.word(status, lang), count) for status, count in summary["counts"].items())
    yield Text("all", "合計").say(lang), summary["rows"]
    yield (Text("Flagged rows", "要確認の内訳"),)
    yield from ((words.word(level, lang), count, level) for level, count in summary["flag_levels"].items())
    if said := words.other_version(summary, lang):
        yield from ((_BESIDE["changes.csv"],), (said,))
    unread = Text("The file could not be read: {}: {}", "読込失敗：{}：{}").say(lang)
    gaps: list[tuple[Any, ...]] = [(unread.format(i["file"], i["error"]),) for i in summary["inputs"] if i["error"]]
    continued = [_CONTINUED.say(lang).format(worksheets.EXCEL_ROWS, ", ".join(names)) for names in book.continued]
    sections: dict[Text, list[tuple[Any, ...]]] = {
        Text("Not checked", "検定していないもの"): [*gaps, *summary["not_checked"].items()],
        Text("Excel's limits", "Excelの上限"): [
            (text,) for text in (*continued, _SHORTENED.say(lang).format(book.shortened) * bool(book.shortened)) if text
        ],
        Text("Warnings", "警告"): [(warning,) for warning in summary["warnings"]],
        Text("Findings", "指摘"): [(describe_flag(c).say(lang), rows, c) for c, rows in summary["flags"].items()],
        Text("Notes", "注記"): [(describe_note(c).say(lang), rows, c) for c, rows in summary["notes"].items()],
        Text("Methods", "算定式"): [
            (f"{m.title.say(lang)} ({words.LEVELS[m.evidence].say(lang)})", rows, m.id)
            for m, rows in ((ALL_METHODS[name], rows) for name, rows in summary["methods"].items())
        ],
    }
    for title, rows in sections.items():
        if rows:
            yield (title,)
            yield from rows


def write_workbook(path: Path, stored: Stored, scratch: Path, progress: Progress) -> None:
    """Rows stream through files in `scratch`, so the memory stays level."""
    lang = stored.summary["settings"]["lang"]
    book = Book(scratch, lang)
    first = book.workbook.add_worksheet(Text("Summary", "概要").say(lang))
    _results(book, Text("Flagged", "要確認"), _FLAGGED, ["flags", "notes"], _flagged(stored, scratch))
    _results(book, Text("Results", "全結果"), stored.columns(), ["flags"], _all_rows(stored, progress))
    for file, title in _BESIDE.items():
        if (place := stored.file(file)).exists():
            headings = [(name, words.table_heading(name, lang)) for name in csv_names(place)]
            book.table(title, headings, (table.columns for table in csv_rows(place)), frozen=0)
    book.outline(first, _summary(book, stored.summary))
    book.save(path)
