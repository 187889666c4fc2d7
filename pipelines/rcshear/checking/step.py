"""The step that every command shares: validate, resolve, assess and flag one batch of rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from rcshear_core.checks.scoring import Options
from rcshear_schemas.columns import FORCES, KEY
from rcshear_schemas.settings import Settings

from ..base.arrow import from_numpy, is_in
from ..readers import Rows
from .batches import split
from .force_table import ForceTable
from .forces import Cases
from .kinds import divided
from .kinds.kind import Kind
from .stories import StoryTable
from .table import result_table
from .validate import Cells, tidy_text

MOST_CASES = 140_000  # in one batch


@dataclass(frozen=True)
class Step:
    settings: Settings
    options: Options
    forces: ForceTable | None = None
    stories: StoryTable | None = None

    def __call__(self, rows: Rows) -> Iterator[pa.Table]:
        """A result row for each row, in order; in several tables where the load cases are many."""
        size = len(rows.table)
        if self.forces and size > 1:
            keys = [name for name in (*KEY, "mark") if name in rows.table.schema.names]
            if self.forces.spans(pa.table(tidy_text(rows.table.select([*keys, "source_row"]))))[1].sum() > MOST_CASES:
                halves = list(split(rows, (size + 1) // 2))
                if len(halves) > 1:
                    yield from (table for half in halves for table in self(half))
                    return
        parts = list(divided(rows.table))
        if len(parts) == 1:
            yield self._check(parts[0][0], rows)
            return
        tables = [self._check(kind, rows.take(index)) for kind, index in parts]
        place = np.argsort(np.concatenate([index for _, index in parts]), kind="stable")
        yield pa.concat_tables(tables, promote_options="default").combine_chunks().take(from_numpy(place))

    def _check(self, kind: Kind[Any], rows: Rows) -> pa.Table:
        cells = Cells(rows.table, rows.problems, self.settings)
        if self.stories:
            self.stories.give(cells)
        members = kind.resolve(cells, self.settings)
        forces, cases = {name: cells.number(name) for name in FORCES}, None
        if self.forces:
            cases = Cases(self.forces, cells, self.settings)
            members, forces = members.take(cases.member), cases.forces
        result = kind.check(members, forces, self.settings, self.options)
        sign = np.sign(forces["axial_kn"])
        if cases:
            result, sign = cases.governing(result, cells), np.add.reduceat(np.nan_to_num(sign), cases.starts)
        return result_table(cells, result, sign * ~is_in(cells.columns["member_type"], "beam", "joint"))
