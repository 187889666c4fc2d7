"""Charts of fits to tests. They are labelled in symbols, which need no translation."""

from dataclasses import replace

import numpy as np

from rcshear_core.base.arrays import Floats, known
from rcshear_core.formulas.method import QUANTITIES
from rcshear_core.probability.scatter import GROUPS

from ...reports.display.charts import Axis, Chart, Series, Shape, around, chart_of
from .fitting import TRENDS, Fit
from .pairs import Bin, Pair, reliability

_SHAPES: tuple[Shape, ...] = ("circle", "circle", "triangle", "square", "triangle")
_STYLES = dict(zip(GROUPS, zip(_SHAPES, ("c0", "c0", "c1", "c2", "c3"), strict=True), strict=True))
_UNITS = {"d": (1, " (mm)"), "fc": (1, " (N/mm²)"), "tension_ratio": (100, " (%)"), "hoop_ratio": (100, " (%)")}


def guide(x: tuple[float, float], y: tuple[float, float]) -> Series:
    return Series("", np.array(x), np.array(y), "line", "muted")


def _dots(fit: Fit, x: Floats, y: Floats, label: str = "") -> Series:
    return Series(label, x, y, *_STYLES[fit.group], size=2)


def _strengths(fits: list[Fit]) -> Chart:
    dots = [
        _dots(
            fit,
            fit.strength[fit.index] / 1e3,
            fit.specimens.observed[fit.index] / 1e3,
            f"{fit.group} ({len(fit.index)})",
        )
        for fit in fits
    ]
    axis = around("Qcalc (kN)", *(values for own in dots for values in (own.x, own.y)), log=True)
    ends = axis.low, axis.high
    return Chart("", "", axis, replace(axis, title="Qtest (kN)"), [guide(ends, ends), *dots])


def residual_chart(fits: list[Fit], name: str) -> Chart:
    """A trend's line is solid where it is clear."""
    (scale, unit), series = _UNITS.get(name, (1, "")), []
    for fit in fits:
        rows = known(x := fit.quantity(name))
        series.append(_dots(fit, scale * x[rows], fit.logs[rows]))
        for trend in (trend for trend in fit.trends if trend.quantity == name):
            ends = np.array([trend.low, trend.high])
            line = fit.logs[rows].mean() + trend.slope.value * (ends - x[rows].mean())
            series.append(Series("", scale * ends, line, "line" if trend.is_clear else "dashed", _STYLES[fit.group][1]))
    every = np.concatenate([own.x for own in series])
    level = guide((every.min(), every.max()) if len(every) else (0, 1), (0, 0))
    return chart_of("", QUANTITIES[name].symbol + unit, "ln(Qtest/Qcalc)", [level, *series])


def _square(title: str, x: str, y: str, series: list[Series]) -> Chart:
    return Chart(title, "", Axis(x, -0.03, 1.03), Axis(y, -0.03, 1.03), [guide((0, 1), (0, 1)), *series])


def method_charts(fits: list[Fit]) -> list[Chart]:
    """Test against calculated, the residuals, and the share of held-out tests below each fractile of the model."""
    below = [
        Series("", np.sort(own), np.arange(1.0, len(own) + 1) / max(len(own), 1), "line", _STYLES[fit.group][1])
        for fit in fits
        for own in [fit.fractiles]
    ]
    residuals = [residual_chart(fits, name) for name in TRENDS]
    return [_strengths(fits), *residuals, _square("", "P", "n(Qtest < Q(P)) / n", below)]


def reliability_chart(bins: list[Bin], title: str, x: str, y: str) -> Chart:
    """The share of tests that failed so, against the probability that was given to them."""
    ranges = [Series("", np.full(2, one.predicted), np.array([one.low, one.high]), "line", "c0") for one in bins]
    points = np.array([(one.predicted, one.observed) for one in bins])
    return _square(title, x, y, [*ranges, Series("", points[:, 0], points[:, 1], "circle", "c0", 4)])


def pair_chart(pair: Pair) -> Chart:
    bins = reliability(*pair.held_out())
    counts = ", ".join(str(one.tests) for one in bins)
    title = f"{pair.flexure.method} + {pair.shear.method}\n{pair.flexure.group}\nn = {counts}"
    return reliability_chart(bins, title, "p_shear_first", "n(shear) / n")
