"""What a kind of member brings to the step."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Ints
from rcshear_core.checks.scoring import Options
from rcshear_schemas import reasons
from rcshear_schemas.notation import parse_bars
from rcshear_schemas.settings import Settings

from ..outcome import Outcome
from ..validate import Cells


class Batch(Protocol):
    def take(self, index: Ints) -> Self:
        """These members, each perhaps several times: once for each load case."""


Unloaded = TypeVar("Unloaded", bound=Batch)


@dataclass(frozen=True)
class Kind(Generic[Unloaded]):
    types: tuple[str, ...]  # values of `member_type`
    resolve: Callable[[Cells, Settings], Unloaded]  # all that does not depend on the forces; it rejects bad cells
    check: Callable[[Unloaded, Mapping[str, Floats], Settings, Options], Outcome]  # under the columns of forces


def refuse_other_shapes(cells: Cells) -> None:
    shapes = cells.choice("shape")
    other = np.any([rows for name, rows in shapes.items() if name != "rectangle"], axis=0)
    cells.reject(np.asarray(other), "shape", reasons.RECTANGLES_ONLY)


def unread_bars(cells: Cells, *names: str) -> Bools:
    """The rows with bars in these columns."""
    return np.asarray(np.any([cells.parsed(name, parse_bars).holds(len) for name in names], axis=0))
