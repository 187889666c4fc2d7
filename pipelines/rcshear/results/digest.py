"""The little that the sums and lists need of some result rows. It can be stored, and merged with others."""

import json
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ..base.arrow import from_numpy, to_numpy
from ..checking.step import Step
from .finishing import Finished
from .flagged import listed
from .indices import index_rows
from .stories import story_sums
from .tally import Tallied, tallied


class Digest(NamedTuple):
    rows: int
    listed_rows: int
    tallied: Tallied
    listed: pa.Table
    sums: pa.Table
    problems: pa.Table
    members: pa.Table  # for Is; empty without a stories table


def digest_of(part: Finished, step: Step) -> Digest:
    results, rows = part.results, listed(part.results)
    members = index_rows(results) if step.stories else pa.table({})
    return Digest(
        len(results), len(rows), tallied(part, step.forces), rows, story_sums(results), part.problems, members
    )


def _packed(table: pa.Table) -> bytes:
    with pa.ipc.new_stream(sink := pa.BufferOutputStream(), table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())


def packed(digests: list[Digest]) -> pa.Table:
    """A row for each."""
    rows = []
    for own in digests:
        tables = (pa.table({"seen": from_numpy(own.tallied.seen)}), *own[3:])
        rows.append([json.dumps([*own[:2], own.tallied.counts]).encode(), *map(_packed, tables)])
    return pa.table({str(k): pa.array(cells, pa.large_binary()) for k, cells in enumerate(zip(*rows, strict=True))})


def unpacked(table: pa.Table) -> list[Digest]:
    found = []
    for k in range(len(table)):
        rows, listed_rows, counts = json.loads(table[0][k].as_py())
        seen, *tables = (pa.ipc.open_stream(column[k].as_buffer()).read_all() for column in table.columns[1:])
        found.append(Digest(rows, listed_rows, Tallied(counts, to_numpy(seen["seen"]).astype(np.int64)), *tables))
    return found
