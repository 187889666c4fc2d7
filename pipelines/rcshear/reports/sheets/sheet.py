"""What a calculation sheet holds, whatever shows it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from rcshear_core.base.arrays import Floats
from rcshear_core.base.text import Lang, Text
from rcshear_core.formulas.method import Evidence, Method
from rcshear_core.tracing.equations import Equation, Limit, Working, number, working
from rcshear_core.tracing.trace import plain

from ..display.charts import Chart
from .drawing import Drawing

_USERS_UNITS = {"N": (1e3, "kN"), "N·mm": (1e6, "kN·m")}
_LIMIT = Text(
    "limit: {} came to {}; {} is used",
    "制限：{} = {} のため {} を採用",
)


def one(value: Floats) -> float:
    """The number in a batch of one, traced or not."""
    return float(np.ravel(plain(value))[0])


def quantity(value: float, unit: str) -> str:
    return f"{number(value)} {unit}".strip()


def in_users_units(value: float, unit: str) -> str:
    scale, unit = _USERS_UNITS.get(unit, (1, unit))
    return quantity(value / scale, unit)


class Line(NamedTuple):
    """An equation in print: `symbol = sides[0] = sides[1] = value`, with no side said twice."""

    symbol: str
    sides: list[str]
    value: str
    branches: list[str]
    limits: list[str]


def _limit(limit: Limit, lang: Lang) -> str:
    used = limit.bound if limit.bound == number(limit.used) else f"{limit.bound} = {number(limit.used)}"
    return _LIMIT.say(lang).format(limit.quantity, number(limit.value), used)


def _line(equation: Equation, lang: Lang) -> Line:
    sides = dict.fromkeys((equation.formula, equation.numbers))
    values = dict.fromkeys((quantity(equation.value, equation.unit), in_users_units(equation.value, equation.unit)))
    because = Text("since {} ({})", "条件：{}（{}）").say(lang)
    return Line(
        equation.symbol,
        [side for side in sides if side not in (equation.symbol, number(equation.value))],
        " = ".join(values),
        [because.format(branch.formula, branch.numbers) for branch in equation.branches],
        [_limit(limit, lang) for limit in equation.limits],
    )


@dataclass(frozen=True)
class Block:
    """A run of equations, a table, or a remark."""

    title: str = ""
    working: Working = field(default_factory=Working)
    lines: list[Line] = field(default_factory=list)
    table: list[list[str]] = field(default_factory=list)  # the first row is the heading
    remark: str = ""

    @property
    def inputs(self) -> list[str]:
        return [f"{item.symbol} = {quantity(item.value, item.unit)}" for item in self.working.inputs]


@dataclass
class Part:
    title: str
    method: str = ""
    source: str = ""
    evidence: Evidence | None = None
    blocks: list[Block] = field(default_factory=list)


@dataclass
class Sheet:
    """`row` is the stored result. `values` are the sheet's own final numbers, by result column."""

    row: dict[str, Any]
    lang: Lang
    alerts: list[str] = field(default_factory=list)
    problems: list[list[str]] = field(default_factory=list)  # column, value, reason
    results: list[tuple[str, str]] = field(default_factory=list)
    given: list[tuple[str, str]] = field(default_factory=list)
    resolved: list[tuple[str, str, str]] = field(default_factory=list)  # meaning, symbol, value
    parts: list[Part] = field(default_factory=list)
    drawing: Drawing | None = None
    charts: list[Chart] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)
    differences: list[str] = field(default_factory=list)

    def say(self, en: str, ja: str, *values: object) -> str:
        return Text(en, ja).say(self.lang).format(*values)

    def begin(self, title: str, method: Method | None = None) -> None:
        about = (f"{method.title.say(self.lang)} ({method.id})", method.source, method.evidence) if method else ()
        self.parts.append(Part(title, *about))

    def show(self, *results: Floats, title: str = "") -> None:
        """The equations behind traced results."""
        steps = working(*results)
        self.parts[-1].blocks.append(Block(title, steps, [_line(equation, self.lang) for equation in steps.equations]))

    def remark(self, en: str, ja: str, *values: object) -> None:
        self.parts[-1].blocks.append(Block(remark=self.say(en, ja, *values)))

    def tabulate(self, rows: list[list[str]]) -> None:
        self.parts[-1].blocks.append(Block(table=rows))

    def record(self, column: str, value: Floats, scale: float = 1.0) -> None:
        found = one(value) / scale
        self.values[column] = found if np.isfinite(found) else np.nan
