"""Cut and join rows, so that the step gets batches of a good size from files of any size."""

from collections.abc import Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Ints

from ..base.arrow import CODED, encode, from_numpy
from ..base.problems import Problems
from ..readers import Rows
from ..readers.typed import BATCH_ROWS
from .validate import tidy_text


def cut(rows: Rows, start: int, stop: int) -> Rows:
    problems = Problems(rows.problems.lang)
    problems.extend(rows.problems, start, stop, -start)
    return Rows(rows.table.slice(start, stop - start), problems)


def picked(rows: Rows, index: Ints) -> Rows:
    """`index` ascends."""
    return Rows(rows.table.take(from_numpy(index)), rows.problems.among(index))


def split(rows: Rows, most: int = BATCH_ROWS) -> Iterator[Rows]:
    """Parts of like size."""
    size = len(rows.table)
    count = -(-size // most)
    for part in range(count):
        yield rows if count == 1 else cut(rows, size * part // count, size * (part + 1) // count)


def combine(batches: Sequence[Rows]) -> Rows:
    if len(batches) == 1:
        return batches[0]
    problems, position = Problems(batches[0].problems.lang), 0
    for rows in batches:
        problems.extend(rows.problems, 0, len(rows.table), position)
        position += len(rows.table)
    tables = [rows.table for rows in batches]
    try:
        return Rows(pa.concat_tables(tables, promote_options="default"), problems)
    except pa.ArrowTypeError:  # text is coded in some and plain in others
        plain = [
            t.cast(pa.schema(f.with_type(pa.string()) if f.type == CODED else f for f in t.schema)) for t in tables
        ]
        return Rows(pa.concat_tables(plain, promote_options="default"), problems)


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
