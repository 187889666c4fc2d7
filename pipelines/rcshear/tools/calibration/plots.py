"""The plots, as PNG. They are labelled in symbols, which need no translation and no Japanese font."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from rcshear_core.base.arrays import known
from rcshear_core.formulas.method import QUANTITIES
from rcshear_core.probability.scatter import GROUPS

from .fitting import TRENDS, Fit
from .pairs import Pair, reliability

# Okabe and Ito's colours, each with its own marker.
_STYLES = dict(
    zip(GROUPS, zip(("#0072B2", "#0072B2", "#D55E00", "#009E73", "#CC79A7"), "oo^sv", strict=True), strict=True)
)
_UNITS = {"d": (1, " (mm)"), "fc": (1, " (N/mm²)"), "tension_ratio": (100, " (%)"), "hoop_ratio": (100, " (%)")}
_GUIDE = "0.45"
_PER_ROW = 4


def _dots(axes: Axes, fit: Fit, x: object, y: object, label: str = "") -> None:
    colour, marker = _STYLES[fit.group]
    axes.plot(np.asarray(x), np.asarray(y), marker, color=colour, markersize=3.5, alpha=0.6, mew=0, label=label)


def _strengths(axes: Axes, fits: list[Fit]) -> None:
    for fit in fits:
        label = f"{fit.group} ({len(fit.index)})"
        _dots(axes, fit, fit.strength[fit.index] / 1e3, fit.specimens.observed[fit.index] / 1e3, label)
    ends = min(axes.dataLim.min) / 1.3, max(axes.dataLim.max) * 1.3
    axes.plot(ends, ends, color=_GUIDE, linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, xlabel="Qcalc (kN)", ylabel="Qtest (kN)")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if ends[1] < 60 * ends[0] else (1,)))
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def _residuals(axes: Axes, fits: list[Fit], name: str) -> None:
    scale, unit = _UNITS.get(name, (1, ""))
    axes.axhline(0, color=_GUIDE, linewidth=0.8)
    for fit in fits:
        rows = known(x := fit.quantity(name))
        _dots(axes, fit, scale * x[rows], fit.logs[rows])
        for trend in (trend for trend in fit.trends if trend.quantity == name):
            ends = np.array([trend.low, trend.high])
            line = fit.logs[rows].mean() + trend.slope.value * (ends - x[rows].mean())
            axes.plot(scale * ends, line, "-" if trend.is_clear else ":", color=_STYLES[fit.group][0])
    axes.set(xlabel=QUANTITIES[name].symbol + unit, ylabel="ln(Qtest/Qcalc)")
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.yaxis.set_major_locator(MaxNLocator(5))


def _square(axes: Axes, x: str, y: str) -> None:
    axes.plot((0, 1), (0, 1), color=_GUIDE, linewidth=0.8)
    axes.set(xlim=(-0.03, 1.03), ylim=(-0.03, 1.03), xlabel=x, ylabel=y, xticks=(0, 0.5, 1), yticks=(0, 0.5, 1))


def plot_method(path: Path, fits: list[Fit]) -> None:
    """Test against calculated, the residuals, and the share of held-out tests below each fractile of the model."""
    figure = Figure(figsize=(12, 6))
    figure.subplots_adjust(0.07, 0.09, 0.985, 0.91, wspace=0.42, hspace=0.28)
    first, *middle, last = figure.subplots(2, 4).flat
    _strengths(first, fits)
    for axes, name in zip(middle, TRENDS, strict=True):
        _residuals(axes, fits, name)
    _square(last, "P", "n(Qtest < Q(P)) / n")
    for fit in fits:
        fractiles = np.sort(fit.fractiles)
        shares = np.arange(1, len(fractiles) + 1) / max(len(fractiles), 1)
        last.step(fractiles, shares, where="post", color=_STYLES[fit.group][0])
    figure.text(0.07, 0.945, fits[0].method, fontsize=14, fontweight="bold")
    figure.legend(*first.get_legend_handles_labels(), loc="upper right", ncols=4, frameon=False, markerscale=2)
    figure.savefig(path, dpi=90)


def plot_reliability(path: Path, pairs: list[Pair]) -> None:
    """For each pair, the share of tests that failed in shear against the probability that was given to them."""
    columns, rows = min(len(pairs), _PER_ROW), -(-len(pairs) // _PER_ROW)
    figure = Figure(figsize=(0.5 + 3.1 * columns, 3.7 * rows), layout="constrained")
    for number, pair in enumerate(pairs, 1):
        axes = figure.add_subplot(rows, columns, number)
        _square(axes, "p_shear_first", "n(shear) / n")
        bins = reliability(*pair.held_out())
        counts = ", ".join(str(one.tests) for one in bins)
        axes.set_title(f"{pair.flexure.method} + {pair.shear.method}\n{pair.flexure.group}\nn = {counts}", fontsize=10)
        for one in bins:
            axes.plot((one.predicted,) * 2, (one.low, one.high), color="#0072B2", linewidth=1)
            axes.plot(one.predicted, one.observed, "o", color="#0072B2")
    figure.savefig(path, dpi=90)
