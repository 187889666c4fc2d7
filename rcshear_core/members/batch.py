"""What every kind of member shares: one array a quantity, each with its symbol on a calculation sheet."""

from collections.abc import Callable
from dataclasses import field, fields, is_dataclass
from typing import Any, Self

from ..base.arrays import Floats, Ints
from ..tracing.trace import given, plain

STRESS = "N/mm²"


def known_as(symbol: str, unit: str = "") -> Any:
    """Declare a field's symbol on a calculation sheet."""
    return field(metadata={"symbol": symbol, "unit": unit})


class Batch:
    """The base of a frozen dataclass whose fields are declared by `known_as`."""

    b: Floats

    def __len__(self) -> int:
        return len(self.b)

    def take(self, index: Ints) -> Self:
        done: dict[int, Any] = {}  # blank columns share one array

        def rows(values: Any, *_: str) -> Any:
            if id(values) not in done:
                done[id(values)] = values.take(index)
            return done[id(values)]

        taken: Self = _map(self, rows)
        return taken

    def traced(self) -> Self:
        """This batch of one member, with every value ready to record the formula that it enters."""
        traced: Self = _map(self, lambda values, symbol, unit: given(symbol, values, unit))
        return traced

    def untraced(self) -> Self:
        if plain(self.b) is self.b:
            return self
        untraced: Self = _map(self, lambda values, *_: plain(values))
        return untraced


def _map(item: Any, change: Callable[[Any, str, str], Any], suffix: str = "") -> Any:
    """Rebuild `item` with `change(array, symbol, unit)` in place of each of its arrays."""
    changed = {}
    for declared in fields(item):
        value, symbol = getattr(item, declared.name), declared.metadata["symbol"]
        if isinstance(value, tuple):
            changed[declared.name] = tuple(_map(part, change, f"{k}{suffix}") for k, part in enumerate(value, 1))
        elif is_dataclass(value):
            changed[declared.name] = _map(value, change, symbol)
        else:
            changed[declared.name] = change(value, symbol + suffix, declared.metadata["unit"])
    return type(item)(**changed)
