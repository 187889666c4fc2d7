"""Write a run's tables, summary and report into a staging folder."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ..base.arrow import CODED
from ..base.errors import RcshearError
from ..base.storage import Place
from ..checking.context import Context
from ..readers.typed import BATCH_ROWS
from ..results.csv_file import csv_file, write_csv
from ..results.flagged import Flagged
from ..results.folder import RESULTS, SUMMARY
from ..results.grades import Grades
from ..results.indices import Indices
from ..results.ledger import Entry, Ledger
from ..results.stored import Stored, open_results
from ..results.stories import Stories
from ..results.summary import summarize
from ..results.tally import Tally

_REJECTED = ["file", "row", "column", "value", "reason", "member_id", "sheet", "cell", "heading"]


def parquet_options(schema: pa.Schema) -> dict[str, Any]:
    """Dictionaries for repeating text only: on floats they cost time and save nothing. Readers see plain text."""
    coded = [field.name for field in schema if field.type == CODED]
    pages = {"write_batch_size": BATCH_ROWS, "max_rows_per_page": BATCH_ROWS}
    return {"use_dictionary": coded, "store_schema": False, "write_statistics": False, **pages}


def write_outputs(
    staging: Path,
    ledger: Ledger,
    entries: Sequence[Entry],
    ignored: list[str],
    context: Context,
    baseline: Place | None,
    started: datetime,
    progress: Callable[[str, int, int], None],
) -> dict[str, Any]:
    """Returns the summary. Scratch files go beside the staging folder."""
    settings, scratch = context.settings, staging.parent
    old = open_results(baseline) if baseline else None
    tally, flagged, stories = (
        Tally(context.step.forces),
        Flagged(scratch, settings.lang),
        Stories(scratch, settings.lang),
    )
    table, failed = context.step.stories, [entry.name for entry in entries if entry.error]
    indices = Indices(table, settings, scratch, failed) if table else None
    with ExitStack() as stack:
        parquet = stack.enter_context(
            pq.ParquetWriter(staging / RESULTS, ledger.schema, **parquet_options(ledger.schema))
        )
        rejected = stack.enter_context(csv_file(staging / "rejected.csv", _REJECTED))
        as_csv = "csv" in settings.format and stack.enter_context(
            csv_file(staging / "results.csv", ledger.schema.names)
        )
        encoder = stack.enter_context(ThreadPoolExecutor(1))

        def encode() -> None:
            """Parquet takes as long as all the rest, so it has a thread and a pass of its own."""
            for part in ledger:
                parquet.write_table(part.results)

        encoding: Future[None] = encoder.submit(encode)
        done = 0
        for part in ledger:
            tally.add(part)
            flagged.add(part.results)
            stories.add(part.results)
            if indices:
                indices.add(part.results)
            rejected.write(part.problems)
            if as_csv:
                as_csv.write(part.results)
            progress("Writing", done := done + len(part.results), ledger.rows)
        summary = summarize(entries, ignored, context, tally, started)
        summary["worst"] = flagged.write(staging / "flagged.csv")
        stories.write(staging, grades := Grades(indices.graded() if indices else None, old))
        if table:
            read = {"file": table.name, "sha256": table.sha256, "headings": table.findings.headings}
            summary["diagnosis"] = read | grades.summary()
            summary["warnings"] += [said.after(table.name).say(settings.lang) for said in table.findings.warnings]
        encoding.result()
    if summary["rows"] != ledger.rows:
        raise RcshearError(
            f"{ledger.rows} rows were checked but {summary['rows']} counted; nothing was replaced",
            f"検定は {ledger.rows} 行、集計は {summary['rows']} 行で一致しません。結果は更新していません",
        )
    if (spare := tally.unmatched_forces()) is not None:
        write_csv(staging / "unmatched_forces.csv", spare)
    results = Stored(Place.of(staging), summary)
    if old:
        from ..results.changes import write_changes

        summary["changes"] = write_changes(staging / "changes.csv", old, results, scratch)
    if "xlsx" in settings.format:
        from ..reports.workbook import write_workbook

        write_workbook(staging / "results.xlsx", results, scratch, progress)
    if not settings.no_report:
        from ..reports.overview import write_report

        write_report(staging / "report.html", results)
    summary["outputs"] = sorted([SUMMARY, *(path.name for path in staging.iterdir())])
    (staging / SUMMARY).write_text(json.dumps(summary, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
    return summary
