"""Write a run's tables, summary and report into a staging folder."""

import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from rcshear_core.base.text import Text
from rcshear_schemas.results import PARTITIONED_FORMAT

from ..base.errors import RcshearError
from ..base.storage import Place
from ..checking.context import Context, Ticket
from ..results.csv_file import csv_file, write_csv
from ..results.digest import digest_of
from ..results.finishing import parquet_options
from ..results.flagged import Flagged
from ..results.folder import PART_FOLDERS, RESULTS, SUMMARY, OutputFolder
from ..results.grades import Grades
from ..results.indices import Indices
from ..results.ledger import Entry, Ledger
from ..results.stored import Stored, open_results
from ..results.stories import Stories
from ..results.summary import summarize
from ..results.tally import Tally
from .parts import MOST_FLAGGED, Part, stored_digests

_REJECTED = ["file", "row", "column", "value", "reason", "member_id", "sheet", "cell", "heading"]
_SHORT_LIST = Text(
    "flagged.csv holds only the worst {:,} of {:,} rows; the folder `flagged` has them all",
    "flagged.csv には全 {1:,} 行のうち深刻な {0:,} 行のみ記載しています。全件はフォルダー flagged にあります",
)


@dataclass(frozen=True)
class Assembly:
    entries: list[Entry]
    ignored: list[str]
    ticket: Ticket
    folder: OutputFolder
    baseline: Place | None
    started: datetime
    progress: Callable[[str, int, int], None]
    ledger: Ledger
    parts: list[Part] | None  # where the results are partitioned


def _encode(path: Path, ledger: Ledger) -> None:
    with pq.ParquetWriter(path, ledger.schema, **parquet_options(ledger.schema)) as parquet:
        for part in ledger:
            parquet.write_table(part.results)


def write_outputs(staging: Path, item: Assembly, context: Context) -> dict[str, Any]:
    """Returns the summary. Scratch files go beside the staging folder."""
    settings, scratch, ledger, parts, progress = (
        context.settings,
        staging.parent,
        item.ledger,
        item.parts,
        item.progress,
    )
    old, table = open_results(item.baseline) if item.baseline else None, context.step.stories
    tally, stories = Tally(context.step.forces), Stories(scratch, settings.lang)
    flagged = Flagged(scratch, settings.lang, MOST_FLAGGED if parts else None)
    indices = table and Indices(table, settings, scratch, [entry.name for entry in item.entries if entry.error])
    with ThreadPoolExecutor(1) as encoder, csv_file(staging / "rejected.csv", _REJECTED) as rejected:
        # Parquet takes as long as all the rest, so it has a thread and a pass of its own.
        encoding = None if parts else encoder.submit(_encode, staging / RESULTS, ledger)
        digests = stored_digests(parts, item.folder.shelf) if parts else (digest_of(p, context.step) for p in ledger)
        for own in digests:
            tally.add(own.tallied)
            flagged.add(own.listed, own.listed_rows)
            stories.add(own.sums, own.rows)
            rejected.write(own.problems)
            if indices:
                indices.add(own.members)
            progress("Writing", stories.position, ledger.rows)
        summary = summarize(item.entries, item.ignored, context, tally, item.started)
        summary["worst"] = flagged.write(staging / "flagged.csv")
        stories.write(staging, grades := Grades(indices.graded() if indices else None, old))
        if table:
            read = {"file": table.name, "sha256": table.sha256, "headings": table.findings.headings}
            summary["diagnosis"] = read | grades.summary()
            summary["warnings"] += [said.after(table.name).say(settings.lang) for said in table.findings.warnings]
        if encoding:
            encoding.result()
    if parts:
        listed = {"listed": min(flagged.position, MOST_FLAGGED), "rows": flagged.position}
        summary |= {"format_version": PARTITIONED_FORMAT, "parts": [part.name for part in parts], "flagged_csv": listed}
        if flagged.position > MOST_FLAGGED:
            summary["warnings"].append(_SHORT_LIST.say(settings.lang).format(MOST_FLAGGED, flagged.position))
    if summary["rows"] != ledger.rows:
        raise RcshearError(
            f"{ledger.rows} rows were checked but {summary['rows']} counted; nothing was replaced",
            f"検定は {ledger.rows} 行、集計は {summary['rows']} 行で一致しません。結果は更新していません",
        )
    if (spare := tally.unmatched_forces()) is not None:
        write_csv(staging / "unmatched_forces.csv", spare)
    results = Stored(Place.of(staging), summary, item.folder.shelf)
    if "csv" in settings.format:
        with csv_file(staging / "results.csv", ledger.schema.names) as file:
            for rows in results.batches():
                file.write(rows)
    if old:
        from ..results.changes import write_changes

        summary["changes"] = write_changes(staging / "changes.csv", old, results, scratch)
    if "xlsx" in settings.format:
        from ..reports.workbook import write_workbook

        write_workbook(staging / "results.xlsx", results, scratch, progress)
    if not settings.no_report:
        from ..reports.overview import write_report

        write_report(staging / "report.html", results)
    summary["outputs"] = sorted([SUMMARY, *(PART_FOLDERS if parts else ()), *(path.name for path in staging.iterdir())])
    (staging / SUMMARY).write_text(json.dumps(summary, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
    return summary
