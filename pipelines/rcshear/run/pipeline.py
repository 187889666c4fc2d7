"""A whole run: find the files, hash them, check what changed, and publish the results.

`check` runs the stages on threads. The flow runs the same stages as Prefect tasks.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import Any, Protocol, TypeVar

import pyarrow as pa

from rcshear_core.base.text import Text
from rcshear_schemas.codes import WORDS
from rcshear_schemas.settings import Settings

from ..base.errors import InputError, RcshearError, SettingsError
from ..base.storage import Place, cause
from ..checking.cache import Piece, Record, Task, check_task, grouped, load_chunk, pieces_of, stored_records, sweep
from ..checking.context import Ticket, load_context, redeem, remembered
from ..readers import Scanned, scan
from ..readers.sources import Source, discover
from ..results.folder import OutputFolder
from ..results.ledger import Entry, Ledger
from .parts import Part, parts_of, sweep_parts, tasks_for, write_parts
from .writing import Assembly, write_outputs

Item = TypeVar("Item")
Result = TypeVar("Result")
Summary = dict[str, Any]
Progress = Callable[[str, int, int], None]  # the stage, how much is done, and of how much

WORKERS = min(pa.cpu_count(), 16)
_SCAN_FILES = 500


class Runner(Protocol):
    """How stages are carried out."""

    def each(self, stage: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """The stage's result for each item, in order. The items may be worked on anywhere."""

    def here(self, stage: Callable[[Item], Result], item: Item) -> Result:
        """In this process."""


class Threads:
    def each(self, stage: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        pool = ThreadPoolExecutor(WORKERS)
        try:
            yield from pool.map(stage, items)
        finally:
            pool.shutdown(cancel_futures=True)

    def here(self, stage: Callable[[Item], Result], item: Item) -> Result:
        return stage(item)


@dataclass(frozen=True)
class Scan:
    sources: list[Source]
    settings: Settings


def scan_files(item: Scan) -> list[Scanned]:
    return [scan(source, item.settings) for source in item.sources]


def write_results(item: Assembly) -> Summary:
    folder = item.folder
    with folder.staging() as staging:
        summary = write_outputs(staging, item, redeem(item.ticket))
        item.ledger.load.cache_clear()  # Windows cannot move or remove a file that is mapped
        folder.publish(staging, summary)
    sweep(folder.parts, (record for entry in item.entries if not entry.error for record in entry.records))
    sweep_parts(item.parts or [], folder.shelf)
    return summary


def _parts(
    entries: list[Entry], ledger: Ledger, ticket: Ticket, folder: OutputFolder, runner: Runner, progress: Progress
) -> list[Part]:
    folder.shelf.make()
    tasks = list(tasks_for(parts := parts_of(entries, ledger), ticket, folder.parts, folder.shelf))
    for done, _ in enumerate(runner.each(write_parts, tasks), 1):
        progress("Writing parts", done, len(tasks))
    return parts


def no_rows(entries: Sequence[Entry]) -> InputError:
    assert entries[0].error is not None
    (en, ja), more = entries[0].error.after(entries[0].name), len(entries) - 1
    if more:
        en, ja = f"{en} (and {more} more files could not be read)", f"{ja}（ほか {more} ファイルも読めません）"
    return InputError(en, ja)


def _entries(
    sources: list[Source], ticket: Ticket, settings: Settings, folder: OutputFolder, runner: Runner, progress: Progress
) -> list[Entry]:
    size = min(_SCAN_FILES, -(-len(sources) // WORKERS))
    scans = [Scan(sources[start : start + size], settings) for start in range(0, len(sources), size)]
    files: list[tuple[Scanned, list[Piece]]] = []
    for group in runner.each(scan_files, scans):
        files += [(scanned, pieces_of(scanned, ticket.fingerprint)) for scanned in group]
        progress("Reading", len(files), len(sources))

    stored = stored_records(folder.parts, ticket.version)
    todo = (piece for _, pieces in files for piece in pieces if piece.key not in stored)
    tasks = [Task(group, ticket, folder.parts) for group in grouped(todo)]
    fresh: dict[str, Record] = {}
    progress("Checking", 0, len(tasks))
    for done, records in enumerate(runner.each(check_task, tasks), 1):
        fresh |= {record.key: record for record in records}
        progress("Checking", done, len(tasks))
    known = stored | fresh
    return [
        Entry(scanned, [known[p.key] for p in pieces], reused=bool(pieces) and all(p.key in stored for p in pieces))
        for scanned, pieces in files
    ]


def run(
    inputs: Sequence[str],
    output: str,
    settings: Settings,
    runner: Runner | None = None,
    progress: Progress = lambda stage, done, total: None,
    compare_with_previous: bool = False,
) -> Summary:
    """Raises RcshearError, and leaves any earlier results as they were, where the run cannot finish."""
    runner, folder, started = runner or Threads(), OutputFolder(Place.of(output)), datetime.now(UTC)
    if "new" in settings.fail_on and not (settings.baseline or compare_with_previous):
        raise SettingsError(
            "--fail-on new needs a --baseline to compare with", "--fail-on new には比較対象の --baseline が必要です"
        )
    try:
        places = [Place.of(text) for text in inputs]
        others = list(map(Place.of, settings.input_files))
        folder.refuse_inputs([*places, *others])
        inventory = discover(places, skip=[folder.place, *others])
        ticket = (context := remembered(load_context(settings))).ticket
        with folder.claimed():
            baseline = Place.of(settings.baseline) if settings.baseline else None
            if baseline is None and compare_with_previous and folder.has_results():
                baseline = folder.place
            entries = _entries(inventory.sources, ticket, settings, folder, runner, progress)
            if all(entry.error for entry in entries):
                raise no_rows(entries)
            ledger = Ledger(entries, partial(load_chunk, folder.parts), context.step)
            parts = _parts(entries, ledger, ticket, folder, runner, progress) if settings.partitioned else None
            assembly = Assembly(entries, inventory.ignored, ticket, folder, baseline, started, progress, ledger, parts)
            return runner.here(write_results, assembly)
    except OSError as error:
        what = f" ({error.filename})" if error.filename else ""
        raise RcshearError(
            f"{folder.place}: {cause(error).en}{what}. No result was lost; mend that and run again",
            f"{folder.place}：{cause(error).ja}{what}。結果は失われていません。原因を除いて再実行してください",
        ) from None


def failures(summary: Summary, settings: Settings) -> list[str]:
    """The `fail_on` conditions that hold. A file that could not be read fails every gate: it was not checked."""
    counts, lang = summary["counts"], settings.lang
    first_run = counts["flagged"] + counts["incomplete"] + counts["rejected"]  # with nothing before them, all are new
    counts = counts | {"new": summary["changes"]["new"] if summary["changes"] else first_run}
    counts["new"] += ((summary["diagnosis"] or {}).get("changes") or {}).get("worse", 0)
    if "incomplete" in settings.fail_on and (spare := (summary["forces"] or {}).get("rows_without_member")):
        return [Text("{} row(s) of forces that match no member", "部材のない応力 {} 行").say(lang).format(spare)]
    if settings.fail_on and (failed := summary["files"]["failed"]):
        return [Text("{} unreadable file(s)", "読めないファイル {} 件").say(lang).format(failed)]
    words = {name: Text(name, WORDS["new_flag" if name == "new" else name].ja) for name in settings.fail_on}
    return [f"{counts[name]} {word.say(lang)}" for name, word in words.items() if counts[name]]
