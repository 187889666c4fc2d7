"""Charts in characters, for the terminal."""

import numpy as np

from .charts import Chart, tick_text

_SIGNS = {"line": "*", "dashed": ".", "circle": "O", "square": "#", "triangle": "X"}
_COLUMNS, _ROWS = 60, 17


def chart_lines(chart: Chart) -> list[str]:
    grid = np.full((_ROWS, _COLUMNS), " ")
    for series in chart.series:
        x, y = chart.x.share(series.x), chart.y.share(series.y)
        if series.shape in ("line", "dashed"):
            x, y = (np.linspace(values[:-1], values[1:], _COLUMNS).ravel() for values in (x, y))
        inside = (x >= 0) & (x <= 1) & (y >= 0) & (y <= 1)
        rows, columns = np.rint((1 - y[inside]) * (_ROWS - 1)), np.rint(x[inside] * (_COLUMNS - 1))
        grid[rows.astype(int), columns.astype(int)] = _SIGNS[series.shape]
    ticks = np.array(chart.y.ticks())
    labels = dict(zip(np.rint((1 - chart.y.share(ticks)) * (_ROWS - 1)), map(tick_text, ticks), strict=True))
    lines = [f"{labels.get(row, ''):>9} |{''.join(grid[row])}".rstrip() for row in range(_ROWS)]
    scale, ticks = "", np.array(chart.x.ticks())
    for tick, share in zip(ticks, chart.x.share(ticks), strict=True):
        scale = f"{scale} ".ljust(11 + round(share * (_COLUMNS - 1))) + tick_text(tick)
    legend = [f"{_SIGNS[series.shape]} {series.label}" for series in chart.series if series.label]
    return [chart.y.title, *lines, f"{'+':>11}{'-' * _COLUMNS}", f"{scale}   {chart.x.title}", *legend]
