"""Cut and join rows, so that the step gets batches of a good size from files of any size."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Ints

from ..base.arrow import encode, hash_rows
from ..base.problems import Problems
from ..readers import Rows
from ..readers.typed import BATCH_ROWS
from .positions import MEMBER
from .validate import tidy_text


def cut(rows: Rows, start: int, stop: int) -> Rows:
    problems = Problems(rows.problems.lang)
    problems.extend(rows.problems, start, stop, -start)
    return Rows(rows.table.slice(start, stop - start), problems)


def split(rows: Rows, most: int = BATCH_ROWS) -> Iterator[Rows]:
    """Parts of like size. A member's positions stay together, even where that makes a part larger."""
    size = len(rows.table)
    count = -(-size // most)
    cuts = size * np.arange(count + 1) // max(count, 1)
    if count > 1 and "position" in rows.table.schema.names:
        allowed = np.flatnonzero(np.maximum.accumulate(_last_of_each(rows.table)) == np.arange(size)) + 1
        cuts = np.unique(np.append(0, allowed[np.searchsorted(allowed, cuts[1:])]))
    for start, stop in pairwise(cuts.tolist()):
        yield rows if stop - start == size else cut(rows, start, stop)


def _last_of_each(table: pa.Table) -> Ints:
    """For each row, the last row of its member."""
    names = [name for name in MEMBER if name in table.schema.names]
    _, member = np.unique(hash_rows(pa.table(tidy_text(table.select(names))), names), return_inverse=True)
    last = np.zeros(len(table), np.int64)
    np.maximum.at(last, member, np.arange(len(table)))
    return last[member]


def identified(rows: Rows) -> Rows:
    """With no id column, story and mark make the id."""
    table = rows.table
    if "member_id" in table.schema.names:
        return rows
    parts = tidy_text(table.select([name for name in ("story", "mark") if name in table.schema.names]))
    mark = parts["mark"].cast(pa.string())
    made = pc.binary_join_element_wise(parts["story"].cast(pa.string()), mark, "-") if "story" in parts else mark
    return Rows(table.append_column("member_id", pc.coalesce(made, mark)), rows.problems)


def with_origin(rows: Rows, files: pa.Array, buildings: pa.Array) -> Rows:
    """Rows with their file's name, and its building where theirs is blank."""
    table = rows.table.append_column("source_file", files)
    if "building" in table.schema.names:
        stated = tidy_text(table.select(["building"]))["building"]
        if stated.null_count:
            stated = encode(pc.coalesce(stated.cast(pa.string()), buildings.cast(pa.string())))
        table, buildings = table.drop_columns("building"), stated
    return Rows(table.append_column("building", buildings), rows.problems)
