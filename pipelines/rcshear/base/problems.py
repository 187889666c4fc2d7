"""The problems that reject rows."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Ints, spread
from rcshear_core.base.text import Lang, Text

from .arrow import from_numpy, to_numpy, whole

# `file` and `row` are null for a problem in the rejected row itself, and set for one in the force table.
FIELDS = pa.schema(
    {"file": pa.string(), "row": pa.int64(), **dict.fromkeys(("column", "value", "reason"), pa.string())}
    | {"heading": pa.string(), "letters": pa.string(), "below": pa.int64()}  # the cell, once it has been located
)
_SHOWN = 200  # characters of a value


class Problems:
    """The problems of one batch, each at its row's index."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang
        self.found: list[tuple[Ints, pa.Table]] = []

    def add(self, rows: Bools, column: str, values: Any, reason: Text | pa.Array) -> None:
        """`values` is the whole column, or None. `reason` is one text, or a whole column of them."""
        if not len(index := np.flatnonzero(rows)):
            return
        count, picks = len(index), from_numpy(index)
        shown = pa.nulls(count, pa.string()) if values is None else whole(values).take(picks).cast(pa.string())
        reasons = pa.repeat(reason.say(self.lang), count) if isinstance(reason, Text) else reason.take(picks)
        columns = [pa.nulls(count, pa.string()), pa.nulls(count, pa.int64()), pa.repeat(column, count)]
        columns += [pc.utf8_slice_codeunits(shown, 0, _SHOWN), reasons.cast(pa.string())]
        columns += [pa.nulls(count, field.type) for field in list(FIELDS)[len(columns) :]]
        self.found.append((index, pa.table(columns, schema=FIELDS)))

    def rows(self, size: int) -> Bools:
        rejected = np.zeros(size, bool)
        for index, _ in self.found:
            rejected[index] = True
        return rejected

    def extend(self, other: "Problems", start: int, stop: int, shift: int) -> None:
        """Take over the problems of another batch's rows `start` to `stop`, whose index moves by `shift`."""
        for index, table in other.found:
            if (inside := (index >= start) & (index < stop)).any():
                self.found.append((index[inside] + shift, table.filter(from_numpy(inside))))

    def among(self, rows: Ints, size: int) -> "Problems":
        """The problems of some of a batch's `size` rows, each at its place among them."""
        kept, place = Problems(self.lang), spread(np.arange(len(rows)), rows, size, -1)
        for index, table in self.found:
            if (inside := place[index] >= 0).any():
                kept.found.append((place[index[inside]], table.filter(from_numpy(inside))))
        return kept

    def by_row(self, size: int) -> pa.Array:
        """A list of problems for each row, in the order found."""
        index = np.concatenate([np.zeros(0, np.int64), *(index for index, _ in self.found)])
        table = pa.concat_tables([FIELDS.empty_table(), *(table for _, table in self.found)])
        table = table.take(from_numpy(np.argsort(index, kind="stable")))
        offsets = np.append(0, np.bincount(index, minlength=size).cumsum()).astype(np.int32)
        entries = pa.StructArray.from_arrays([whole(column) for column in table.columns], fields=list(FIELDS))
        return pa.ListArray.from_arrays(from_numpy(offsets), entries)


def flatten(by_row: Any) -> tuple[Ints, pa.Table]:
    """The reverse of `Problems.by_row`."""
    lists = whole(by_row)
    index = np.repeat(np.arange(len(lists)), to_numpy(pc.list_value_length(lists), 0))
    return index, pa.table(lists.flatten().flatten(), schema=FIELDS)
