"""Cells of text, as a sheet holds them."""

from collections.abc import Sequence

import pyarrow as pa

from .headings import Heading


class Percent(str):
    """A number that its sheet shows as a percentage: 0.0064 as 0.64%."""


def column_of(cells: Sequence[str], heading: Heading | None) -> pa.Array:
    """Under one of our numbers, a percentage is written as it is shown, so that its own unit decides."""
    if heading and heading.column and heading.column.kind == "number":
        cells = [f"{100 * float(cell):.15g}%" if isinstance(cell, Percent) else cell for cell in cells]
    return pa.array([cell or None for cell in cells], pa.string())
