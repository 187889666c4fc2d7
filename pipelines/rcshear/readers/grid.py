"""Cells of text, as a sheet holds them."""

from collections.abc import Sequence
from decimal import Decimal

import pyarrow as pa

from rcshear_core.base.text import Text

from .header import refuse_stray_units
from .headings import Heading, Layout


class Typed(str):
    """A cell that its sheet holds as a number, with what its format shows beside it: `%`, or a word such as tf."""

    shown = ""


def without_mark(value: float) -> str:
    """1.234 as 1234e-3, which reads the same whatever the decimal mark of the text around it."""
    text = f"{value:.15g}"
    if "." not in text:
        return text
    sign, digits, exponent = Decimal(text).as_tuple()
    return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"


def _number(cell: Typed) -> str:
    """A percentage is written as it is shown, so that its own unit decides."""
    return without_mark(100 * float(cell)) + "%" if cell.shown == "%" else without_mark(float(cell))


def column_of(cells: Sequence[str], heading: Heading | None) -> pa.Array:
    if heading and heading.column and heading.column.kind == "number":
        shown = {cell.shown for cell in cells if isinstance(cell, Typed)}
        refuse_stray_units(sorted(shown), Text("a cell format", "セルの表示形式"), Layout((heading,)))
        cells = [_number(cell) if isinstance(cell, Typed) else cell for cell in cells] if shown else cells
    return pa.array([cell or None for cell in cells], pa.string())
