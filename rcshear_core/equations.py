"""Print a traced calculation: each step in symbols, then with its numbers, and each limit that acted."""

from dataclasses import dataclass, field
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
_CONSTANTS = {np.pi: "π", 1 / 3: "(1/3)", 2 / 3: "(2/3)"}

Mode = Literal["general", "symbols", "numbers"]


@dataclass(frozen=True)
class Limit:
    """A bound that changed a value: `quantity` came to `value`, and `used` was taken instead."""

    quantity: str
    value: float
    bound: str
    used: float


@dataclass(frozen=True)
class Equation:
    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    limits: tuple[Limit, ...]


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


def number(value: float) -> str:
    """Six significant figures, with no exponent for ordinary sizes."""
    if not np.isfinite(value):
        return "?" if np.isnan(value) else "∞" if value > 0 else "−∞"
    return np.format_float_positional(value + 0.0, precision=6, fractional=False, trim="-").replace("-", "−")


def working(result: Any, *, general: bool = False) -> Working:
    """The steps behind a traced result: the branches that this member took or, with `general`, all of them."""
    sheet = Working()
    _collect(result, sheet, set(), general)
    return sheet


def _value(node: Any) -> float:
    return float(np.ravel(plain(node))[0])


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


def _collect(node: Any, sheet: Working, seen: set[object], general: bool) -> list[Limit]:
    """Add the named steps under `node` to the sheet. Return the limits that acted outside any of them."""
    node = node if general else _taken(node)
    if not isinstance(node, Traced):
        return []
    if node.op not in ("given", "term"):
        inner = [limit for arg in node.args for limit in _collect(arg, sheet, seen, general)]
        return inner + _limits(node)
    if (key := (node.op, node.symbol, node.value.tobytes())) in seen:
        return []
    seen.add(key)
    if node.op == "given":
        if node.value.dtype != bool:
            sheet.inputs.append(Input(node.symbol, _value(node), node.unit))
        return []
    body = node.args[0]
    limits = tuple(dict.fromkeys(_collect(body, sheet, seen, general)))
    formula = _print(body, "general" if general else "symbols")[0]
    sheet.equations.append(Equation(node.symbol, formula, _print(body, "numbers")[0], _value(node), node.unit, limits))
    return []


def _limits(node: Traced) -> list[Limit]:
    """Formulas write the quantity first and its bounds after it."""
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
        return node.symbol, 0 if "/" in node.symbol else _ATOM

    def part(index: int, at_least: int = 0) -> str:
        text, binding = _print(node.args[index], mode)
        return text if binding >= at_least else f"({text})"

    if node.op in _INFIX:
        sign, binding = _INFIX[node.op]
        sign = " × " if mode == "numbers" and sign == "·" else sign
        right = binding + (node.op in ("subtract", "divide", "power"))
        left = binding + (node.op == "power")
        return part(0, left if binding > 3 else 0) + sign + part(1, right if binding > 3 else 0), binding
    match node.op:
        case "where":
            return f"{part(1)} if {part(0)}; else {part(2)}", 0
        case "clip":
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
