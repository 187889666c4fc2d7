"""Charts as a PNG. Label them in symbols, which need no Japanese font."""

from pathlib import Path

from matplotlib.figure import Figure

from .charts import PALETTE, Chart, tick_text

_PER_ROW = 4
_COLOURS = {f"c{k}": colour for k, colour in enumerate(PALETTE)}
_FORMATS = {"line": "-", "dashed": ":", "circle": "o", "square": "s", "triangle": "^"}


def save_png(path: Path, charts: list[Chart], title: str = "") -> None:
    columns, rows = min(len(charts), _PER_ROW), -(-len(charts) // _PER_ROW)
    width, height, above = (
        0.3 + 3 * columns,
        0.3 + 3.2 * rows,
        0.25 + 0.17 * max(c.title.count("\n") + 1 for c in charts),
    )
    figure = Figure(figsize=(width, height))
    figure.subplots_adjust(
        0.8 / width, 0.55 / height, 1 - 0.15 / width, 1 - above / height, wspace=0.4, hspace=0.6 * above + 0.1
    )
    for number, chart in enumerate(charts, 1):
        axes = figure.add_subplot(rows, columns, number)
        for own in chart.series:
            colour = _COLOURS.get(own.style, "0.45")
            axes.plot(
                own.x, own.y, _FORMATS[own.shape], color=colour, ms=1.5 * own.size, mew=0, lw=1.1, label=own.label
            )
        axes.set(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
        for drawn, axis in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
            drawn.set_ticks(axis.ticks(), [tick_text(tick) for tick in axis.ticks()], fontsize=8)
            drawn.set_ticks([], minor=True)
            drawn.set_label_text(axis.title)
        axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high))
        axes.set_title(chart.title, fontsize=10)
        if chart.legend:
            axes.legend(frameon=False, fontsize=7, loc="upper left")
    figure.suptitle(title, fontweight="bold")
    figure.savefig(path, dpi=90)
