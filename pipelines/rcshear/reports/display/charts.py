"""Charts as inline SVG. Their text is real text, so the browser's fonts draw it, in Japanese too."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from markupsafe import Markup, escape

from rcshear_core.base.arrays import Floats

Shape = Literal["line", "dashed", "circle", "square", "triangle"]

# The styles c0 to c7, for series that differ in nothing else: Okabe and Ito's colours, with a brown for the yellow.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7a4a12", "#1c2733")

_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 16, 12, 44
_MARKERS = {
    "circle": "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0-{d} 0",
    "square": "m-{r}-{r}h{d}v{d}h-{d}z",
    "triangle": "m0-{r}l{r} {d}h-{d}z",
}


@dataclass(frozen=True)
class Series:
    """`style` is a class of the page's style sheet. A series with no label is left out of the legend."""

    label: str
    x: Floats
    y: Floats
    shape: Shape
    style: str
    size: float = 4.5
    tag: str = ""  # written along a line, near its end


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    log: bool = False

    def share(self, values: Floats) -> Floats:
        if self.log:
            return np.log(values / self.low) / math.log(self.high / self.low)
        return (values - self.low) / (self.high - self.low)

    def ticks(self) -> list[float]:
        if self.log:
            decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
            steps = (1, 2, 5) if self.high / self.low < 2000 else (1,)
            found = [step * 10.0**decade for decade in decades for step in steps]
        else:
            power = 10.0 ** math.floor(math.log10((self.high - self.low) / 5))
            step = next(k * power for k in (1, 2, 5, 10) if (self.high - self.low) / (k * power) <= 6)
            found = [k * step for k in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [tick for tick in found if self.low <= tick <= self.high]


def spanning(title: str, *values: Floats) -> Axis:
    """A linear axis that holds zero and all finite values."""
    every = np.concatenate([[0.0], *values])
    low, high = every[np.isfinite(every)].min(), every[np.isfinite(every)].max()
    pad = 0.06 * (high - low) or 1.0
    return Axis(title, float(low - pad * (low < 0)), float(high + pad))


def around(title: str, *values: Floats, log: bool = False) -> Axis:
    """An axis that holds all finite values, and little more."""
    every = np.concatenate(values)
    low, high = (float(end(every[np.isfinite(every)])) for end in (np.min, np.max))
    pad = 0.05 * (high - low) or 0.1 * abs(high) or 1.0
    return Axis(title, low / 1.3, high * 1.3, log) if log else Axis(title, low - pad, high + pad)


def chart_of(title: str, x: str, y: str, series: list[Series], log: str = "") -> "Chart":
    """With axes that hold all the series. `log` names the logarithmic ones."""
    across, up = (own.x for own in series), (own.y for own in series)
    return Chart(title, "", around(x, *across, log="x" in log), around(y, *up, log="y" in log), series)


def tick_text(value: float) -> str:
    return (f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}").replace("-", "−")


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "", turn: float = 0) -> str:
    turned = f' transform="rotate({turn:.0f} {x:.1f} {y:.1f})"' if turn else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" class="{style}"{turned}>{escape(words)}</text>'


def picture(width: int, height: int, title: str, parts: list[str]) -> Markup:
    """`parts` are SVG whose text is already escaped."""
    head = f'<svg class="chart" viewBox="0 0 {width} {height}" role="img" aria-label="{escape(title)}">'
    return Markup(head + "".join(parts) + "</svg>")


def _path(series: Series, x: Floats, y: Floats) -> str:
    good = np.isfinite(x + y)
    if series.shape in _MARKERS:
        marker = _MARKERS[series.shape].format(r=f"{series.size:g}", d=f"{2 * series.size:g}")
        steps = "".join(f"M{a:.1f} {b:.1f}{marker}" for a, b in zip(x[good], y[good], strict=True))
        return f'<path class="dots {series.style}" d="{steps}"/>'
    joins = np.append(False, good[:-1])[good]
    steps = "".join(f"{'ML'[int(k)]}{a:.1f} {b:.1f}" for k, a, b in zip(joins, x[good], y[good], strict=True))
    return f'<path class="curve {series.shape} {series.style}" d="{steps}"/>'


def key(series: Series) -> Markup:
    """A series' sample, for the legend."""
    x = np.array([11.0] if series.shape in _MARKERS else [0.0, 22.0])
    sample = _path(Series("", x, x, series.shape, series.style), x, np.full(len(x), 6.0))
    return Markup(f'<svg class="key" viewBox="0 0 22 12" aria-hidden="true">{sample}</svg>')


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)
    width: int = 360
    height: int = 300

    @property
    def legend(self) -> list[tuple[Markup, str]]:
        return [(key(series), series.label) for series in self.series if series.label]

    def _place(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        across, up = self.width - _LEFT - _RIGHT, self.height - _TOP - _BOTTOM
        return _LEFT + across * self.x.share(x), _TOP + up * (1 - self.y.share(y))

    def svg(self) -> Markup:
        right, bottom, parts = self.width - _RIGHT, self.height - _BOTTOM, []
        xs, ys = self._place(np.array(self.x.ticks()), np.array(self.y.ticks()))
        for tick, x in zip(self.x.ticks(), xs, strict=True):
            parts += [f'<path class="grid" d="M{x:.1f} {_TOP}V{bottom}"/>', text(x, bottom + 16, tick_text(tick))]
        for tick, y in zip(self.y.ticks(), ys, strict=True):
            parts.append(f'<path class="grid" d="M{_LEFT} {y:.1f}H{right}"/>')
            parts.append(text(_LEFT - 5, y + 4, tick_text(tick), "end"))
        parts.append(f'<path class="frame" d="M{_LEFT} {_TOP}V{bottom}H{right}"/>')
        parts.append(text((_LEFT + right) / 2, self.height - 8, self.x.title, style="title"))
        parts.append(text(13, (_TOP + bottom) / 2, self.y.title, style="title", turn=-90))
        tags = []
        for series in self.series:
            x, y = self._place(series.x, series.y)
            parts.append(_path(series, x, y))
            if series.tag:
                angle = math.atan2(y[-1] - y[0], x[-1] - x[0])
                spot = x[-1] - 14 * math.cos(angle), y[-1] - 14 * math.sin(angle) + 4
                tags.append(text(*spot, series.tag, "end", "tag", math.degrees(angle)))
        return picture(self.width, self.height, self.title, parts + tags)


@dataclass(frozen=True)
class Bars:
    """Counts by category, as horizontal bars. Each category has a bar for each of `names`."""

    title: str
    caption: str
    names: list[tuple[str, str]]  # label and style
    categories: list[tuple[str, list[float]]]
    width: int = 440

    @property
    def legend(self) -> list[tuple[Markup, str]]:
        one = np.zeros(1)
        return [(key(Series("", one, one, "square", style)), name) for name, style in self.names if name]

    def svg(self) -> Markup:
        left, thick = 130, 13
        pitch = thick * len(self.names) + 9
        most = max(max(counts) for _, counts in self.categories) or 1
        parts = []
        for row, (name, counts) in enumerate(self.categories):
            top = 6 + row * pitch
            parts.append(text(left - 8, top + thick * len(counts) / 2 + 3, name, "end"))
            for k, (count, (_, style)) in enumerate(zip(counts, self.names, strict=True)):
                length, y = max((self.width - left - 70) * count / most, 1.0 * (count > 0)), top + k * thick
                parts.append(f'<path class="dots {style}" d="M{left} {y}h{length:.1f}v{thick - 3}H{left}z"/>')
                parts.append(text(left + length + 5, y + 9, f"{count:,.{0 if count == int(count) else 1}f}", "start"))
        height = 6 + pitch * len(self.categories)
        return picture(self.width, height, self.title, [*parts, f'<path class="frame" d="M{left} 2V{height - 6}"/>'])


@dataclass(frozen=True)
class Gauges:
    """Values as horizontal bars against one limit."""

    title: str
    caption: str
    rows: list[tuple[str, float | None, str, str]]  # name, value, style and remark
    limit: tuple[str, float]
    width: int = 480

    def svg(self) -> Markup:
        left, pitch, (name, limit) = 80, 24, self.limit
        scale = (self.width - left - 130) / max(1.2 * limit, *(value or 0 for _, value, _, _ in self.rows))
        height, parts = 26 + pitch * len(self.rows), []
        for k, (words, value, style, remark) in enumerate(self.rows):
            y, length = 24 + k * pitch, scale * (value or 0)
            parts += [
                text(left - 8, y + 12, words, "end"),
                f'<path class="dots {style}" d="M{left} {y}h{length:.1f}v16H{left}z"/>',
            ]
            parts.append(
                text(self.width - 124, y + 12, f"{'—' if value is None else f'{value:.2f}'}  {remark}", "start")
            )
        at = left + scale * limit
        parts += [f'<path class="curve dashed ink" d="M{at:.1f} 18V{height}"/>', text(at, 12, f"{name} {limit:.2f}")]
        return picture(self.width, height, self.title, [*parts, f'<path class="frame" d="M{left} 18V{height}"/>'])
