"""Partitioned results: workers write a part for each piece of a file, and a part that is there is left alone.

A part's name holds a hash of all that its content depends on. Its digest is written last, to show that it is whole.
"""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ..base.arrow import from_numpy, to_numpy
from ..base.storage import Place
from ..checking.cache import load_chunk, store_table
from ..checking.context import Ticket, digest, redeem
from ..results.digest import Digest, digest_of, packed, unpacked
from ..results.finishing import Plan, Runs, finished, parquet_options
from ..results.flagged import ORDER, write_flagged
from ..results.folder import PART_FOLDERS
from ..results.ledger import Entry, Ledger

MOST_FLAGGED = 10_000

_TASK_ROWS = 100_000
_DIGEST = ".digest"


class Part(NamedTuple):
    name: str
    runs: Runs
    plan: Plan

    @property
    def rows(self) -> int:
        return sum(run.rows for run, _ in self.runs)

    @property
    def files(self) -> list[str]:
        return [self.name + suffix for suffix in (*PART_FOLDERS.values(), _DIGEST)]


@dataclass(frozen=True)
class PartTask:
    parts: list[Part]
    ticket: Ticket
    chunks: Place
    folder: Place


def parts_of(entries: Sequence[Entry], ledger: Ledger) -> list[Part]:
    parts, schema = [], [(field.name, str(field.type)) for field in ledger.schema]
    layout = digest(schema, ledger.plan.variants)
    for entry in entries:
        shift, stem = 0, re.sub(r"[^A-Za-z0-9.-]+", "_", entry.name)[-60:]
        for number, record in enumerate([] if entry.error else entry.records):
            if runs := [(run, shift) for run in record.runs]:
                plan = ledger.plan_for(runs)
                key = digest(record.key, shift, layout, plan.repeated.tolist(), plan.reasons.to_pylist())
                parts.append(Part(f"part-{stem}-{number:05}-{key[:20]}", runs, plan))
            shift += record.findings.lines
    return parts


def tasks_for(parts: list[Part], ticket: Ticket, chunks: Place, folder: Place) -> Iterator[PartTask]:
    """For the parts that are not there."""
    present = {entry.base_name for entry in folder.entries() if entry.size}
    group, size = list[Part](), 0
    for part in parts:
        if not present.issuperset(part.files):
            group.append(part)
            if (size := size + part.rows + 500) >= _TASK_ROWS:
                yield PartTask(group, ticket, chunks, folder)
                group, size = [], 0
    if group:
        yield PartTask(group, ticket, chunks, folder)


def _worst_first(table: pa.Table, most: int | None = None) -> pa.Table:
    return table.take(from_numpy(np.argsort(to_numpy(table[ORDER]), kind="stable")[:most]))


def write_parts(task: PartTask) -> None:
    """Safe to run twice at once: both write the same files, each whole."""
    step, load = redeem(task.ticket).step, lru_cache(maxsize=2)(partial(load_chunk, task.chunks))
    for part in task.parts:
        digests: list[Digest] = []

        def fill(stream: Any, part: Part = part, digests: list[Digest] = digests) -> None:
            digests.clear()
            with pq.ParquetWriter(stream, part.plan.schema, **parquet_options(part.plan.schema)) as writer:
                for rows in finished(part.runs, part.plan, load):
                    writer.write_table(rows.results)
                    digests.append(digest_of(rows, step))

        results, flagged, summed = (task.folder / name for name in part.files)
        results.write(fill)
        with tempfile.TemporaryDirectory() as scratch:
            rows = _worst_first(pa.concat_tables(own.listed for own in digests).combine_chunks())
            write_flagged(path := Path(scratch, "flagged.csv"), [rows], step.settings.lang)
            flagged.upload(path)
        store_table(summed, packed([own._replace(listed=_worst_first(own.listed, MOST_FLAGGED)) for own in digests]))


def stored_digests(parts: list[Part], folder: Place) -> Iterator[Digest]:
    for part in parts:
        yield from unpacked(load_chunk(folder, part.files[-1]))


def sweep_parts(parts: list[Part], folder: Place) -> None:
    keep = {name for part in parts for name in part.files}
    for entry in folder.entries():
        if entry.base_name not in keep:
            (folder / entry.base_name).remove()
