"""Print a traced calculation: each step in symbols, then with its numbers, and each limit that acted."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from .trace import Traced, plain

_ATOM = 9
_INFIX = {
    "bitwise_or": (" or ", 1),
    "bitwise_and": (" and ", 2),
    "less": (" < ", 3),
    "less_equal": (" ≤ ", 3),
    "greater": (" > ", 3),
    "greater_equal": (" ≥ ", 3),
    "equal": (" = ", 3),
    "not_equal": (" ≠ ", 3),
    "add": (" + ", 4),
    "subtract": (" − ", 4),
    "multiply": ("·", 5),
    "divide": ("/", 5),
    "power": ("^", 7),
}
_CALLS = {"minimum": "min", "maximum": "max", "fmin": "min", "sqrt": "√", "cbrt": "∛", "log": "ln", "ndtr": "Φ"}
_CONSTANTS = {np.pi: "π", 2**0.5: "√2", 2 / 3: "(2/3)", **{1 / n: f"(1/{n})" for n in (3, 30, 150, 250)}}
_OPPOSITE = {"less": "greater_equal", "less_equal": "greater", "greater": "less_equal", "greater_equal": "less"}

Mode = Literal["general", "symbols", "numbers"]


@dataclass(frozen=True)
class Limit:
    """A bound that changed a value: `quantity` came to `value`, and `used` was taken instead."""

    quantity: str
    value: float
    bound: str
    used: float


@dataclass(frozen=True)
class Branch:
    """A comparison that chose an equation's form, written so that it holds."""

    formula: str
    numbers: str


@dataclass(frozen=True)
class Equation:
    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    limits: tuple[Limit, ...]
    branches: tuple[Branch, ...] = ()


@dataclass(frozen=True)
class Input:
    symbol: str
    value: float
    unit: str


@dataclass
class Working:
    """A calculation in reading order. `inputs` are the given values that it used; the last equation is the result."""

    inputs: list[Input] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)


@lru_cache(maxsize=4096)
def number(value: float) -> str:
    """Six significant figures, with no exponent for ordinary sizes."""
    if not np.isfinite(value):
        return "?" if np.isnan(value) else "∞" if value > 0 else "−∞"
    if 0 < abs(value) < 1e-6:
        return f"{value:.6g}".replace("-", "−")
    return np.format_float_positional(value + 0.0, precision=6, fractional=False, trim="-").replace("-", "−")


def working(*results: Any, general: bool = False) -> Working:
    """The steps behind traced results: the branches that this member took or, with `general`, all of them."""
    sheet = Working()
    seen: set[object] = set()
    for result in results:
        _collect(result, sheet, seen, general)
    return sheet


def _value(node: Any) -> float:
    return float(np.asarray(plain(node)).item(0))


def _taken(node: Any) -> Any:
    """Step through choices, and past an operand that `fmin` ignores, to what this member used."""
    while isinstance(node, Traced):
        if node.op == "where":
            node = node.args[1] if _value(node.args[0]) else node.args[2]
        elif node.op == "fmin" and np.isnan(_value(node.args[1])):
            node = node.args[0]
        else:
            break
    return node


def _deciding(test: Any) -> list[Traced]:
    """The comparisons of numbers that settled a test, each turned so that it holds."""
    if not isinstance(test, Traced):
        return []
    if test.op in ("bitwise_and", "bitwise_or", "invert"):
        settling = [arg for arg in test.args if test.op == "invert" or _value(arg) == _value(test)]
        return [] if any(map(_settles_alone(test), settling)) else [c for arg in settling for c in _deciding(arg)]
    if test.op not in _OPPOSITE or not np.isfinite([_value(arg) for arg in test.args]).all():
        return []
    return [test if _value(test) else Traced(True, _OPPOSITE[test.op], test.args)]


def _settles_alone(test: Traced) -> Callable[[Any], bool]:
    """Whether an operand, such as the member's kind, makes the other's numbers beside the point."""
    either_will_do = test.op == ("bitwise_or" if _value(test) else "bitwise_and")
    return lambda arg: either_will_do and isinstance(arg, Traced) and arg.op == "given"


def _collect(node: Any, sheet: Working, seen: set[object], general: bool) -> list[Limit | Branch]:
    """Add the named steps under `node` to the sheet. Return the limits and branches that acted outside any of them."""
    if not isinstance(node, Traced):
        return []
    if not general and node.op == "where":
        remarks: list[Limit | Branch] = []
        for test in _deciding(node.args[0]):
            _collect(test, sheet, seen, general)
            remarks.append(Branch(_print(test, "symbols")[0], _print(test, "numbers")[0]))
        return remarks + _collect(node.args[1 if _value(node.args[0]) else 2], sheet, seen, general)
    if not general and _taken(node) is not node:
        return _collect(node.args[0], sheet, seen, general)
    if node.op not in ("given", "term"):
        inner = [limit for arg in node.args for limit in _collect(arg, sheet, seen, general)]
        return [*inner, *_limits(node)]
    if (key := (node.op, node.symbol, node.value.tobytes())) in seen:
        return []
    seen.add(key)
    if node.op == "given":
        if node.value.dtype != bool:
            sheet.inputs.append(Input(node.symbol, _value(node), node.unit))
        return []
    body = node.args[0]
    acted = dict.fromkeys(_collect(body, sheet, seen, general))
    limits, branches = tuple(a for a in acted if isinstance(a, Limit)), tuple(a for a in acted if isinstance(a, Branch))
    formula, numbers = _print(body, "general" if general else "symbols")[0], _print(body, "numbers")[0]
    sheet.equations.append(Equation(node.symbol, formula, numbers, _value(node), node.unit, limits, branches))
    return []


def _limits(node: Traced) -> list[Limit]:
    """Formulas write the quantity first and its bounds after it. A table is not read beyond its ends."""
    if node.op == "interp":
        value, points = _value(node.args[0]), node.args[1]
        end = float(np.clip(value, points[0], points[-1]))
        return [Limit(_print(node.args[0], "symbols")[0], value, number(end), end)] if abs(end - value) > 0 else []
    if node.op not in ("minimum", "maximum", "fmin", "clip"):
        return []
    quantity, *bounds = node.args
    used = _value(node)
    if np.isnan(used) or used == _value(quantity):
        return []
    bound = next(bound for bound in bounds if _value(bound) == used)
    return [Limit(_print(quantity, "symbols")[0], _value(quantity), _print(bound, "symbols")[0], used)]


def _print(node: Any, mode: Mode) -> tuple[str, int]:
    """An expression's text, and how tightly it binds."""
    node = node if mode == "general" else _taken(node)
    if not isinstance(node, Traced) or (node.symbol and mode == "numbers"):
        value = _value(node)
        text = number(value) if isinstance(node, Traced) else _CONSTANTS.get(value, number(value))
        return text, 0 if value < 0 else _ATOM
    if node.symbol:
        return node.symbol, 4 if "/" in node.symbol else _ATOM

    def part(index: int, at_least: int = 0) -> str:
        text, binding = _print(node.args[index], mode)
        return text if binding >= at_least else f"({text})"

    if node.op == "power" and not isinstance(node.args[1], Traced) and node.args[1] == 2:
        return f"{part(0, _ATOM)}²", 7
    if node.op in _INFIX:
        sign, binding = _INFIX[node.op]
        sign = " × " if mode == "numbers" and sign == "·" else sign
        right = binding + (node.op in ("subtract", "divide", "power"))
        left = binding + (node.op == "power")
        return part(0, left if binding > 3 else 0) + sign + part(1, right if binding > 3 else 0), binding
    match node.op:
        case "where":
            return f"{part(1)} if {part(0)}; else {part(2)}", 0
        case "clip" | "ramp":
            return f"min(max({part(0)}, {part(1)}), {part(2)})", _ATOM
        case "interp":
            points = ", ".join(f"{number(x)}→{number(y)}" for x, y in zip(node.args[1], node.args[2], strict=True))
            return f"table({part(0)}: {points})", _ATOM
        case "absolute":
            return f"|{part(0)}|", _ATOM
        case "negative":
            return f"−{part(0, 5)}", 0
        case "invert":
            return f"not {part(0, _ATOM)}", 3
        case "isnan":
            return f"{part(0)} is blank", 3
    return f"{_CALLS.get(node.op, node.op)}({', '.join(map(part, range(len(node.args))))})", _ATOM
