"""The report's tables, each cut to a size that a person reads."""

from pathlib import PurePosixPath
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.text import Text
from rcshear_core.formulas.method import Method
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_schemas.settings import INPUT_FILES, Settings

from ...base.storage import Place
from ...checking.context import deciding
from ...results.csv_rows import csv_rows

MOST_GROUPS = 100
MOST_PROBLEMS = 50
MOST_NOTES = 80  # of each kind

_RISK = [(name, "descending") for name in ("\x1eflagged", "expected_brittle", "flagged", "incomplete", "rejected")]
_NOTE_KINDS = (
    (Text("Missing or invalid inputs", "入力の不足・不正"), ("missing:", "invalid:", "repeated_key", "no_forces")),
    (Text("Assumptions", "仮定"), ("assumed:", "equivalent_square", "given_", "material_", "schedule_", "stb_")),
    (Text("Outside the range of a formula or model", "適用範囲外"), ("range:", "scatter", "modes_out")),
    (Text("Other notes", "その他の注記"), ("",)),
)


class Excerpt(NamedTuple):
    rows: list[Any]
    total: int


def riskiest(place: Place) -> Excerpt:
    """Of `buildings.csv` or `stories.csv`: those with a flag first, then by the expected number of brittle members."""
    kept: list[pa.Table] = []
    total = 0
    for table in csv_rows(place):
        total += len(table)
        table = pa.concat_tables([*kept, table.append_column(_RISK[0][0], pc.greater(table["flagged"], 0))])
        kept = [table.take(pc.sort_indices(table, _RISK)[:MOST_GROUPS])]
    return Excerpt(kept[0].to_pylist() if kept else [], total)


def first_problems(place: Place) -> Excerpt:
    rows: list[dict[str, Any]] = []
    total = 0
    for table in csv_rows(place):
        rows += table.slice(0, MOST_PROBLEMS - len(rows)).to_pylist()
        total += len(table)
    return Excerpt(rows, total)


def notes_by_kind(notes: dict[str, int]) -> list[tuple[Text, Excerpt]]:
    left, found = dict(notes), []
    for title, starts in _NOTE_KINDS:
        if own := [(code, left.pop(code)) for code in list(left) if code.startswith(starts)]:
            found.append((title, Excerpt(own[:MOST_NOTES], len(own))))
    return found


def methods_used(summary: dict[str, Any], with_interaction: int) -> list[tuple[Method, int | None]]:
    """Each with its rows, or None where it ran only for comparison."""
    counts: dict[str, int | None] = dict.fromkeys(summary["settings"]["methods"])
    used = {name: rows for name, rows in (summary["methods"] | {"suzuki": with_interaction}).items() if rows}
    return [(ALL_METHODS[name], rows) for name, rows in (used | counts | used).items()]


def settings_shown(settings: dict[str, Any]) -> list[tuple[str, str, bool]]:
    """Each setting that bears on the results, and whether the user changed it. A file goes by its name alone."""
    files = {name: PurePosixPath(path).name for name in INPUT_FILES if (path := settings.get(name))}
    defaults = Settings().model_dump(mode="json")
    return [
        (name, ", ".join(value) if isinstance(value, list) else str(value), value != defaults[name])
        for name, value in (deciding(settings) | files).items()
        if name != "lang" and value not in (None, [], {})
    ]
