"""The rows that are positions of one member."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Bools, Ints
from rcshear_schemas.columns import HINGES, KEY

from ..base.arrow import Hashes, hash_rows, is_in

MEMBER = (*(name for name in KEY if name != "position"), "source_file", "source_sheet")


class Ends(NamedTuple):
    """For each row, the rows of its member's ends and middle; −1 where there is none."""

    start: Ints
    end: Ints
    middle: Ints
    placed: Bools  # the row is one of these


def placed(table: pa.Table) -> Bools:
    if "position" not in table.schema.names:
        return np.zeros(len(table), bool)
    return is_in(table["position"], "middle", *HINGES[0], *HINGES[1])


def member_hashes(table: pa.Table) -> Hashes:
    return hash_rows(table, MEMBER)


def ends_of(table: pa.Table) -> Ends | None:
    """One end alone stands for both."""
    if not (rows := placed(table)).any():
        return None
    _, member = np.unique(member_hashes(table), return_inverse=True)

    def row_at(*names: str) -> Ints:
        found, index = np.full(len(table), -1), np.flatnonzero(is_in(table["position"], *names))
        found[member[index]] = index
        return np.where(rows, found[member], -1)

    start, end = row_at(*HINGES[0]), row_at(*HINGES[1])
    return Ends(np.where(start < 0, end, start), np.where(end < 0, start, end), row_at("middle"), rows)
