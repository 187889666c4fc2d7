"""Checked pieces of files, kept beside the results so that a later run can reuse them.

A task checks some pieces, writes their rows as chunks (Arrow files), and last of all a record that lists them. Chunks
that no record names are the litter of a killed run. This store is a cache: its layout may change with any version.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple
from uuid import uuid4

import numpy as np
import pyarrow as pa

from rcshear_core.base.text import Text

from ..base.arrow import coded
from ..base.errors import InputError
from ..base.storage import Place, cause, retrying
from ..readers import Findings, Reading, Rows, Scanned, Span, read
from ..readers.raw import combine
from ..readers.sources import default_building
from ..readers.typed import BATCH_ROWS
from .batches import identified, split, with_origin
from .context import Ticket, digest, redeem
from .step import Step

_TASK_BYTES = 12 << 20  # small files go together up to this
_TASK_FILES = 500


class Run(NamedTuple):
    """Rows of a chunk."""

    chunk: str
    start: int
    rows: int


@dataclass(frozen=True)
class Piece:
    scanned: Scanned
    span: Span | None
    key: str


@dataclass
class Record:
    """What came of one piece."""

    key: str
    findings: Findings = field(default_factory=Findings)
    columns: list[str] = field(default_factory=list)  # of its input
    runs: list[Run] = field(default_factory=list)
    error: Text | None = None


@dataclass(frozen=True)
class Task:
    pieces: list[Piece]
    ticket: Ticket
    folder: Place


def pieces_of(scanned: Scanned, fingerprint: str) -> list[Piece]:
    spans = ((span, span and asdict(span)) for span in scanned.spans)
    return [Piece(scanned, span, digest(fingerprint, scanned.sha256, scanned.source.name, at)) for span, at in spans]


def grouped(pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    """A task has a cost of its own, so small files share one."""
    group: list[Piece] = []
    size = 0
    for piece in pieces:
        weight = _TASK_BYTES if piece.span else piece.scanned.size
        if group and (size + weight > _TASK_BYTES or len(group) == _TASK_FILES):
            yield group
            group, size = [], 0
        group.append(piece)
        size += weight
    if group:
        yield group


class _Batcher:
    """Gathers rows from one piece after another, and checks them a batch at a time."""

    def __init__(self, step: Step, store: Callable[[pa.Table], str]) -> None:
        self.step, self.store = step, store
        self.waiting: list[tuple[Record, str, Rows]] = []
        self.size = 0

    def add(self, record: Record, name: str, rows: Rows) -> None:
        record.columns += [column for column in rows.table.schema.names if column not in record.columns]
        for part in split(identified(rows)):
            if self.size + len(part.table) > BATCH_ROWS:
                self.flush()
            self.waiting.append((record, name, part))
            self.size += len(part.table)

    def flush(self) -> None:
        if not self.waiting:
            return
        waiting, self.waiting, self.size = self.waiting, [], 0
        sizes = [len(rows.table) for _, _, rows in waiting]
        owners = np.repeat(np.arange(len(sizes)), sizes)

        def for_each_row(labels: list[str]) -> pa.Array:
            distinct = {label: code for code, label in enumerate(dict.fromkeys(labels))}
            return coded(np.array([distinct[label] for label in labels])[owners], list(distinct))

        names = [name for _, name, _ in waiting]
        batch = combine([rows for _, _, rows in waiting])
        done = 0
        for table in self.step(
            with_origin(batch, for_each_row(names), for_each_row(list(map(default_building, names))))
        ):
            chunk, here = self.store(table), owners[done : done + len(table)]
            for owner, start, count in zip(*np.unique(here, return_index=True, return_counts=True), strict=True):
                waiting[owner][0].runs.append(Run(chunk, int(start), int(count)))
            done += len(table)


def check_rows(rows: Rows, name: str, findings: Findings, step: Step, store: Callable[[pa.Table], str]) -> Record:
    """Check rows that come from no file."""
    batcher, record = _Batcher(step, store), Record(name, findings)
    batcher.add(record, name, rows)
    batcher.flush()
    return record


def check_pieces(pieces: list[Piece], step: Step, store: Callable[[pa.Table], str]) -> list[Record]:
    """`store` keeps a chunk and returns its name. A piece that cannot be read gets a record with its error."""
    batcher, records = _Batcher(step, store), []
    for piece in pieces:

        def attempt(piece: Piece = piece) -> tuple[list[Rows], Findings]:
            reading = Reading(step.settings, "schedule")
            return list(read(piece.scanned, piece.span, reading)), reading.findings

        try:
            batches, findings = retrying(attempt)
        except (InputError, OSError) as error:
            records.append(Record(piece.key, error=cause(error)))
            continue
        records.append(Record(piece.key, findings))
        while batches:
            batcher.add(records[-1], piece.scanned.source.name, batches.pop(0))
    batcher.flush()
    return records


def store_table(place: Place, table: pa.Table) -> int:
    """Returns its size."""

    def fill(stream: Any) -> int:
        with pa.ipc.new_file(stream, table.schema) as writer:
            writer.write_table(table)
        return int(stream.tell())

    return place.write(fill)


def check_task(task: Task) -> list[Record]:
    """Safe to run twice at once, as Dask may: each attempt writes under its own name."""
    attempt, sizes = uuid4().hex, dict[str, int]()

    def store(table: pa.Table) -> str:
        name = f"{attempt}-{len(sizes)}.arrow"
        sizes[name] = store_table(task.folder / name, table)
        return name

    records = check_pieces(task.pieces, redeem(task.ticket).step, store)
    kept = [vars(record) | {"findings": vars(record.findings)} for record in records if not record.error]
    text = json.dumps({"version": task.ticket.version, "chunks": sizes, "records": kept}).encode()
    (task.folder / f"{attempt}.json").write(lambda stream: stream.write(text))
    return records


def stored_records(folder: Place, version: str) -> dict[str, Record]:
    """The records whose chunks are all there, whole."""
    sizes = {entry.base_name: entry.size for entry in folder.entries()}
    found = {}
    for name in sorted(name for name in sizes if name.endswith(".json")):
        try:
            stored = json.loads(retrying((folder / name).read))
            if stored["version"] != version:
                continue
            whole = {chunk for chunk, size in stored["chunks"].items() if sizes.get(chunk) == size}
            for item in stored["records"]:
                runs = [Run(*run) for run in item["runs"]]
                if all(run.chunk in whole for run in runs):
                    warnings = {"warnings": [Text(*warning) for warning in item["findings"]["warnings"]]}
                    found[item["key"]] = Record(
                        item["key"], Findings(**item["findings"] | warnings), item["columns"], runs
                    )
        except (ValueError, KeyError, TypeError):
            continue  # a damaged record costs only its reuse
    return found


def load_chunk(folder: Place, name: str, columns: tuple[str, ...] | None = None) -> pa.Table:
    """A local chunk is mapped, so only the columns that are used are read. Of a remote one, only `columns` are."""
    place = folder / name

    def attempt() -> pa.Table:
        with place.open() if place.root else pa.memory_map(place.path) as file:
            reader = pa.ipc.open_file(file)
            if columns and place.root:
                wanted = [k for k, own in enumerate(reader.schema.names) if own in columns] or [0]
                reader = pa.ipc.open_file(file, options=pa.ipc.IpcReadOptions(included_fields=wanted))
            return reader.read_all()

    return retrying(attempt)


def sweep(folder: Place, records: Iterable[Record]) -> None:
    """Remove what the present results do not rest on."""
    chunks = {run.chunk for record in records for run in record.runs}
    keep = chunks | {f"{chunk.partition('-')[0]}.json" for chunk in chunks}
    for entry in folder.entries():
        if entry.base_name not in keep:
            (folder / entry.base_name).remove()
