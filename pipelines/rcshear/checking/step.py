"""The step that every command shares: validate, resolve, assess and flag one batch of rows."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from rcshear_core.checks.scoring import Options
from rcshear_schemas.columns import FORCES
from rcshear_schemas.settings import Settings

from ..readers import Rows
from .batches import split
from .forces import Cases, ForceTable
from .outcome import outcome
from .resolve import loaded, resolve
from .table import result_table
from .validate import Cells, tidy_text

MOST_CASES = 200_000  # in one batch


@dataclass(frozen=True)
class Step:
    settings: Settings
    options: Options
    forces: ForceTable | None = None

    def __call__(self, rows: Rows) -> Iterator[pa.Table]:
        """A result row for each row, in order; in several tables where the load cases are many."""
        size = len(rows.table)
        if self.forces and size > 1:
            keys = [name for name in self.forces.keys if name in rows.table.schema.names]
            if self.forces.spans(pa.table(tidy_text(rows.table.select([*keys, "source_row"]))))[1].sum() > MOST_CASES:
                for half in split(rows, (size + 1) // 2):
                    yield from self(half)
                return
        yield self._check(rows)

    def _check(self, rows: Rows) -> pa.Table:
        cells = Cells(rows.table, rows.problems, self.settings)
        resolved = resolve(cells, self.settings)
        forces, cases = {name: cells.number(name) for name in FORCES}, None
        is_column = ~resolved.members.is_beam
        if self.forces:
            cases = Cases(self.forces, cells)
            resolved, forces = resolved.take(cases.member), cases.forces
        members, notes = loaded(resolved, forces, self.settings)
        result = outcome(members, notes, resolved.rp_assumed, self.options, self.settings.methods)
        sign = np.sign(forces["axial_kn"])
        if cases:
            result, sign = cases.governing(result, cells), np.add.reduceat(np.nan_to_num(sign), cases.starts)
        return result_table(cells, result, sign * is_column)
