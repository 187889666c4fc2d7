"""A number that remembers how it was made.

A formula is a plain array function. Given `Traced` values instead of arrays, the same function leaves a tree of its
operations, which `rcshear_core.equations` prints. So a calculation sheet needs no second copy of any formula.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..base.arrays import Floats

Array = TypeVar("Array")


class Traced(NDArrayOperatorsMixin):
    """One member's value. `op` is a numpy function's name, `term` for a named step, or `given` for an input."""

    def __init__(self, value: Any, op: str, args: tuple[Any, ...] = (), symbol: str = "", unit: str = "") -> None:
        self.value = np.asarray(value)
        self.op, self.args, self.symbol, self.unit = op, args, symbol, unit

    def __len__(self) -> int:
        return 1

    def __bool__(self) -> bool:
        return bool(self.value)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, /, *inputs: Any, **kwargs: Any) -> Any:
        if method != "__call__" or kwargs:
            return NotImplemented
        return Traced(ufunc(*map(plain, inputs)), ufunc.__name__, inputs)

    def __array_function__(self, func: Callable[..., Any], types: Any, args: tuple[Any, ...], kwargs: Any) -> Any:
        if func not in (np.where, np.clip, np.interp) or kwargs:
            return NotImplemented
        return Traced(func(*map(plain, args)), func.__name__, args)


def plain(value: Array) -> Array:
    """The array behind a value, traced or not."""
    return cast(Array, value.value) if isinstance(value, Traced) else value


def term(symbol: str, value: Floats, unit: str = "") -> Floats:
    """Name a step of a formula, so that a sheet gives it a line. An ordinary array passes through."""
    if isinstance(value, Traced):
        return cast(Floats, Traced(value.value, "term", (value,), symbol, unit))
    return value


def renamed(symbol: str, value: Array) -> Array:
    """A named step under another name, as where both faces have one."""
    if isinstance(value, Traced):
        return cast(Array, Traced(value.value, value.op, value.args, symbol, value.unit))
    return value


def ramp(value: Array) -> Array:
    """`value` within 0 to 1, where reaching an end is the rule and so no limit worth a remark."""
    held = np.clip(cast(Any, value), 0, 1)
    return cast(Array, Traced(held.value, "ramp", held.args) if isinstance(held, Traced) else held)


def given(symbol: str, value: Array, unit: str = "") -> Array:
    """Start a trace: an input, known by its symbol."""
    return cast(Array, Traced(plain(value), "given", (), symbol, unit))


def found(symbol: str, value: Array, unit: str = "", *, like: object) -> Array:
    """A value found by search, which has no equation. It is traced where `like` is."""
    return given(symbol, value, unit) if isinstance(like, Traced) else value
