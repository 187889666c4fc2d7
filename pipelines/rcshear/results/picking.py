"""Read a few columns, or a few rows, of stored results, a row group at a time."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Ints
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.results import RESULTS

from ..base.arrow import from_numpy
from .stored import Stored

_REPEATING = {name for name, result in RESULTS.items() if result.kind == "text"} - {"member_id"}
_REPEATING |= {name for name, column in COLUMNS.items() if column.kind != "number"} - {"member_id"}


def coded_batches(stored: Stored, columns: Sequence[str] | None = None) -> Iterator[pa.Table]:
    """As `Stored.batches`, with repeating text left coded."""
    return stored.batches(columns, _REPEATING)


def rows_at(stored: Stored, positions: Ints, columns: Sequence[str] | None = None) -> pa.Table:
    """The rows at these positions, in that order. There is at least one."""
    order, parts, start = np.argsort(positions), [], 0
    ascending = positions[order]
    for file in stored.files(_REPEATING):
        names = columns and [name for name in columns if name in file.schema_arrow.names]
        for group in range(file.num_row_groups):
            stop = start + file.metadata.row_group(group).num_rows
            if len(inside := ascending[(ascending >= start) & (ascending < stop)]):
                part = file.read_row_group(group, names).take(from_numpy(inside - start))
                plain = (f.with_type(pa.string()) if pa.types.is_dictionary(f.type) else f for f in part.schema)
                parts.append(part.cast(pa.schema(plain)))
            start = stop
    return pa.concat_tables(parts).take(from_numpy(np.argsort(order)))
