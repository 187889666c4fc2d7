"""Sort more rows than memory should hold: sorted runs go to disk, and come back a range of keys at a time."""

from collections.abc import Iterator
from pathlib import Path
from uuid import uuid4

import numpy as np
import pyarrow as pa

from ..base.arrow import Hashes, from_numpy, to_numpy

KEY = "\x1esort"
ROWS_AT_ONCE = 100_000

_SAMPLE = 256  # every so many keys of a run mark out the ranges
_LAST = np.iinfo(np.uint64).max


def _sorted(tables: list[pa.Table]) -> pa.Table:
    table = pa.concat_tables(tables).combine_chunks()
    return table.take(from_numpy(np.argsort(to_numpy(table[KEY]), kind="stable")))


class SortedRows:
    def __init__(self, scratch: Path) -> None:
        self.scratch, self.size = scratch, 0
        self.waiting: list[pa.Table] = []
        self.runs: list[tuple[Path, Hashes]] = []  # each with a sample of its keys

    def __bool__(self) -> bool:
        return bool(self.runs or self.waiting)

    def add(self, table: pa.Table, keys: Hashes) -> None:
        self.waiting.append(table.append_column(KEY, from_numpy(keys)))
        self.size += len(table)
        if self.size > ROWS_AT_ONCE:
            table, self.waiting, self.size = _sorted(self.waiting), [], 0
            path = self.scratch / f"{uuid4().hex}.arrow"
            with pa.ipc.new_file(str(path), table.schema) as writer:
                writer.write_table(table)
            self.runs.append((path, to_numpy(table[KEY])[::_SAMPLE].copy()))

    def ranges(self) -> Iterator[tuple[int, int]]:
        """Ranges of keys, both ends included, that each hold about `ROWS_AT_ONCE` rows."""
        samples = np.sort(np.concatenate([np.zeros(0, np.uint64), *(sample for _, sample in self.runs)]))
        step = max(ROWS_AT_ONCE // _SAMPLE, 1)
        starts = sorted({0, *samples[step::step].tolist()})
        yield from zip(starts, [*(start - 1 for start in starts[1:]), _LAST], strict=True)

    def between(self, low: int, high: int) -> pa.Table:
        """The rows with these keys, in order of key and then of arrival. At least one table must have been added."""
        if len(self.waiting) > 1 or (self.waiting and self.waiting[0].schema.metadata is None):
            self.waiting = [_sorted(self.waiting).replace_schema_metadata({"sorted": "yes"})]

        def part(table: pa.Table) -> pa.Table:
            keys = to_numpy(table[KEY])
            start, stop = np.searchsorted(keys, np.uint64(low)), np.searchsorted(keys, np.uint64(high), side="right")
            return table.slice(start, stop - start)

        stored = (pa.ipc.open_file(pa.memory_map(str(path))).read_all() for path, _ in self.runs)
        return _sorted([*map(part, stored), *map(part, self.waiting)])

    def __iter__(self) -> Iterator[pa.Table]:
        if self:
            yield from (self.between(*bounds) for bounds in self.ranges())
