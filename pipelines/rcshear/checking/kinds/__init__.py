"""The kinds of member, one a module. A batch is divided among them once, and each sees only its own rows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Ints
from rcshear_schemas.columns import COLUMNS

from ...base.arrow import codes_of
from ..validate import tidy_text
from .frame import FRAME
from .joint import JOINT
from .kind import Kind
from .wall import WALL

KINDS: list[Kind[Any]] = [FRAME, WALL, JOINT]  # the first also takes the rows of no known type, and rejects them


def divided(table: pa.Table) -> Iterator[tuple[Kind[Any], Ints]]:
    """Each kind that the table holds, with its rows."""
    types = tidy_text(table.select(["member_type"]))["member_type"]
    number = {name: k for k, kind in enumerate(KINDS) for name in kind.types}
    named = (COLUMNS["member_type"].chosen(text) for text in types.dictionary.to_pylist())
    numbers = np.array([*(number.get(name or "", 0) for name in named), 0], np.int8)[codes_of(types)]
    for k, kind in enumerate(KINDS):
        if len(index := np.flatnonzero(numbers == k)):
            yield kind, index
