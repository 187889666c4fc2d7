"""Array types, and the masks by which a calculation marks its rows."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Ints = NDArray[np.int64]
Item = TypeVar("Item", bound=np.generic)


class Marks(dict[str, Bools]):
    """Codes, each with the rows that it holds for. A code that holds for no row is absent."""

    def add(self, code: str, rows: Bools) -> None:
        if rows.any():
            self[code] = self[code] | rows if code in self else rows

    def merge(self, other: Mapping[str, Bools]) -> None:
        for code, rows in other.items():
            self.add(code, rows)

    def take(self, index: Ints) -> "Marks":
        return Marks({code: taken for code, rows in self.items() if (taken := rows.take(index)).any()})

    def rows(self, size: int, *codes: str) -> Bools:
        """The rows that hold any of `codes`, or any code at all where none is named."""
        found = np.zeros(size, bool)
        for code in codes or self:
            if code in self:
                found |= self[code]
        return found

    def beyond(self, other: "Marks", size: int) -> Bools:
        """The rows that hold a code which they lack in `other`."""
        return Marks({code: rows & ~other[code] if code in other else rows for code, rows in self.items()}).rows(size)


def known(values: Floats) -> Bools:
    return ~np.isnan(values)


def fill(values: Floats, default: Floats | float) -> Floats:
    """`values`, with `default` where they are unknown."""
    unknown = np.isnan(values)
    complete = isinstance(unknown, np.ndarray) and not unknown.any()  # a traced value is no array
    return values if complete else np.where(unknown, default, values)


def positive(values: Floats) -> Floats:
    """`values` as a result may show them: zero, negative and infinite become unknown."""
    return np.where((values > 0) & (values < np.inf), values, np.nan)


def spread(values: NDArray[Item], index: Ints, size: int, blank: float | bool) -> NDArray[Item]:
    """An array of `size` with `values` at `index` and `blank` elsewhere."""
    whole = np.full(size, blank, values.dtype)
    whole[index] = values
    return whole
