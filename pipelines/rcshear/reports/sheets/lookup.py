"""Find one member among stored results."""

import unicodedata
from difflib import get_close_matches
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_schemas.columns import KEY

from ...base.arrow import from_numpy, is_in, to_numpy, whole
from ...base.errors import RcshearError
from ...checking.validate import tidy_text
from ...results.csv_rows import csv_rows
from ...results.picking import coded_batches, rows_at
from ...results.stored import Stored
from ..display.words import clipped

MOST_LISTED = 30
_MOST_COMPARED = 20_000  # ids, in the search for near ones


class SeveralRowsError(RcshearError):
    """An id that does not single out a row. `lines` list the rows."""

    def __init__(self, en: str, ja: str, lines: list[str]) -> None:
        super().__init__(en, ja)
        self.lines = lines


def _near(stored: Stored, member_id: str) -> list[str]:
    """Ids that differ in case, then like ones. Of many ids, only those that start or end alike are compared."""
    wanted = unicodedata.normalize("NFKC", member_id).lower()
    found: dict[str, str] = {}
    half = max(len(wanted) // 2, 1)
    for table in coded_batches(stored, ["member_id"]):
        ids = whole(table["member_id"]).drop_null().unique()
        lower = pc.utf8_lower(ids)
        chosen = pc.match_substring(lower, wanted)
        if len(found) + len(ids) <= _MOST_COMPARED:
            chosen = pc.is_valid(lower)
        elif len(found) < _MOST_COMPARED:
            chosen = pc.or_(pc.starts_with(lower, wanted[:half]), pc.ends_with(lower, wanted[-half:]))
        for kept in (pc.equal(lower, wanted), chosen):
            pairs = (column.filter(kept).to_pylist() for column in (lower, ids))
            found |= dict(list(zip(*pairs, strict=True))[: _MOST_COMPARED if len(found) < _MOST_COMPARED else 5])
    near = [*get_close_matches(wanted, found, 5, 0.5), *(name for name in found if wanted and wanted in name)]
    return [found[name] for name in dict.fromkeys(near)][:5]


def _listing(stored: Stored, positions: Any) -> list[str]:
    names = [*KEY, "status", "source_file", "source_sheet", "source_row"]
    lines = []
    for k, row in enumerate(rows_at(stored, positions[:MOST_LISTED], names).to_pylist(), 1):
        key = ", ".join(f"{name} {clipped(row[name])}" for name in KEY if row.get(name) and name != "member_id")
        place = ":".join(clipped(row[name]) for name in names[-3:] if row[name] is not None)
        lines.append(f"{k:>3}  {key}: {row['status']} ({place})")
    return lines + [f"     ... and {len(positions) - MOST_LISTED:,} more"] * (len(positions) > MOST_LISTED)


def find(stored: Stored, member_id: str, narrowing: dict[str, str | None], pick: int | None = None) -> dict[str, Any]:
    """The one row with this id and these other key columns. `pick` counts from 1 among several."""
    asked = {name: [text] for name, text in (narrowing | {"member_id": member_id}).items() if text is not None}
    key = {name: column[0].as_py() for name, column in tidy_text(pa.table(asked)).items()}  # as the ids were read
    key = {name: text for name, text in key.items() if name in stored.columns()}
    with_id, matching, start = [], [], 0
    for table in coded_batches(stored, list(key)):
        rows = np.flatnonzero(to_numpy(pc.equal(table["member_id"], key["member_id"] or ""), False))
        part, keep = table.take(from_numpy(rows)), np.ones(len(rows), bool)
        for name, text in key.items():
            keep &= to_numpy(part[name].is_null()) if text is None else is_in(part[name], text)
        with_id.append(rows + start)
        matching.append(rows[keep] + start)
        start += len(table)
    named, positions, said = np.concatenate(with_id), np.concatenate(matching), clipped(member_id)
    if not len(named):
        near = ", ".join(map(clipped, _near(stored, member_id)))
        raise RcshearError(
            f"no member has the id '{said}'" + f"; did you mean {near}?" * bool(near),
            f"部材番号 '{said}' の部材はありません（候補：{near or 'なし'}）",
        )
    if not len(positions):
        raise SeveralRowsError(
            f"no row of '{said}' fits these options; its rows are:",
            f"条件に合う '{said}' の行がありません。この部材の行：",
            _listing(stored, named),
        )
    if pick is not None and not 1 <= pick <= len(positions):
        raise SeveralRowsError(
            f"--pick must be 1 to {len(positions)}:",
            f"--pick は 1～{len(positions)} で指定してください：",
            _listing(stored, positions),
        )
    if pick is None and len(positions) > 1:
        options = "--building, --story, --direction, --position"
        message = f"'{said}' matches {len(positions):,} rows; choose with {options} or --pick N:"
        japanese = f"'{said}' は {len(positions):,} 行あります。{options}, --pick N で選んでください："
        raise SeveralRowsError(message, japanese, _listing(stored, positions))
    row: dict[str, Any] = rows_at(stored, positions[[(pick or 1) - 1]]).to_pylist()[0]
    return row


def problems_of(stored: Stored, row: dict[str, Any]) -> list[list[str]]:
    """A rejected row's problems. The results hold the first; `rejected.csv`, where it is still there, has all."""
    found: list[list[str]] = []
    try:
        for table in csv_rows(stored.file("rejected.csv")):
            own = pc.and_(pc.equal(table["file"], row["source_file"]), pc.equal(table["row"], row["source_row"]))
            for problem in table.filter(own).to_pylist():
                if problem["sheet"] == row["source_sheet"]:
                    found.append([clipped(problem[name], 300) for name in ("column", "value", "reason")])
    except (OSError, ValueError, KeyError):  # removed, or saved again from a spreadsheet
        found = []
    column, _, reason = (row["problem"] or "").partition(": ")
    if not any(problem[0] == clipped(column, 300) for problem in found):
        found.insert(0, [clipped(column, 300), clipped(row.get(column), 300), clipped(reason, 300)])
    return found


def find_story(stored: Stored, narrowing: dict[str, str | None]) -> dict[str, Any]:
    """The one graded row of `stories.csv` with these keys."""
    if not stored.summary.get("diagnosis"):
        raise RcshearError(
            "name a member; a story has a sheet only where the run had --stories",
            "部材番号を指定してください。階の計算書には --stories を指定した結果が必要です",
        )
    asked = {name: [narrowing[name]] for name in ("building", "story", "direction") if narrowing[name] is not None}
    key = {name: column[0].as_py() or "" for name, column in tidy_text(pa.table(asked)).items()}
    every: list[dict[str, Any]] = []
    found: list[dict[str, Any]] = []
    for table in csv_rows(stored.file("stories.csv")):
        table = table.filter(table["grade"].is_valid())
        every += table.slice(0, MOST_LISTED - len(every)).to_pylist()
        for name, text in key.items():
            table = table.filter(pc.equal(table[name].fill_null(""), text))
        found += table.slice(0, MOST_LISTED - len(found)).to_pylist()
    if len(found) == 1:
        return found[0]
    lines = [
        f"  {' / '.join(clipped(row[name]) for name in KEY if row.get(name))}: {row['grade']}" for row in found or every
    ]
    raise SeveralRowsError(
        "name a member, or one story with --building, --story and --direction:",
        "部材番号、または --building、--story、--direction で階を1つ指定してください：",
        lines,
    )
