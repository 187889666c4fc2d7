"""A member's section with its bars, top face up, as SVG or in characters."""

from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from rcshear_core.base.text import Lang, Text
from rcshear_core.members import Members
from rcshear_core.sections.capacity import outline_of
from rcshear_core.tracing.equations import number

from ..display.charts import picture, text

_MOST_BARS = 120  # in a row or a ring; more are drawn as a band


@dataclass(frozen=True)
class Drawing:
    """In mm from the top left corner."""

    title: str
    caption: str
    width: float
    depth: float
    is_circle: bool
    hoop: float | None  # from the face to the hoop's centre line
    bars: list[tuple[float, float, float]]  # x, y, diameter
    bands: list[tuple[float, float, float, float]]  # bars known only by their area, as lines
    round: float = 0  # the diameter of a circle's or an oval's ends
    wall: float = 0  # of a box
    flange: tuple[float, float] | None = None  # width and depth

    def svg(self) -> Markup:
        scale = min(260 / (self.flange[0] if self.flange else self.width), 240 / self.depth)
        width, depth = scale * self.width, scale * self.depth
        left, top = 190 - width / 2, 136 - depth / 2

        def outline(inset: float, style: str) -> str:
            size = f'width="{width - 2 * inset:.1f}" height="{depth - 2 * inset:.1f}"'
            corner = scale * self.round / 2 - inset if self.round else min(inset, 4)
            return f'<rect class="{style}" x="{left + inset:.1f}" y="{top + inset:.1f}" {size} rx="{corner:.1f}"/>'

        parts = [outline(0, "concrete"), *[outline(scale * self.wall, "concrete void")] * bool(self.wall)]
        if self.flange:
            over, thick = scale * (self.flange[0] - self.width) / 2, scale * self.flange[1]
            steps = f"h{width + 2 * over:.1f}v{thick:.1f}h{-over:.1f}V{top + depth:.1f}"
            steps += f"H{left:.1f}V{top + thick:.1f}h{-over:.1f}z"
            parts = [f'<path class="concrete" d="M{left - over:.1f} {top:.1f}{steps}"/>']
        parts += [] if self.hoop is None else [outline(scale * self.hoop, "hoop")]
        for x, y, size in self.bars:
            centre = f'cx="{left + scale * x:.1f}" cy="{top + scale * y:.1f}"'
            parts.append(f'<circle class="bar" {centre} r="{max(scale * size / 2, 1.2):.1f}"/>')
        for x1, y1, x2, y2 in self.bands:
            ends = f"M{left + scale * x1:.1f} {top + scale * y1:.1f}L{left + scale * x2:.1f} {top + scale * y2:.1f}"
            parts.append(f'<path class="band" d="{ends}"/>')
        parts.append(text(190, top + depth + 20, f"{'Do' if self.is_circle else 'b'} = {number(self.width)} mm"))
        if not self.is_circle:
            parts.append(text(left - 10, 156 if self.flange else 136, f"D = {number(self.depth)} mm", turn=-90))
        return picture(360, 300, self.title, parts)

    def lines(self) -> list[str]:
        scale = min(30 / self.width, 16 / self.depth)
        rows, columns = max(round(scale * self.depth), 4), max(round(2 * scale * self.width), 10)
        grid = np.full((rows + 1, columns + 1), " ")
        if self.is_circle:
            turn = np.linspace(0, 2 * np.pi, 200)
            y, x = np.rint(rows * (1 + np.sin(turn)) / 2), np.rint(columns * (1 + np.cos(turn)) / 2)
            grid[y.astype(int), x.astype(int)] = "."
        else:
            grid[[0, -1]], grid[:, [0, -1]] = "-", "|"
            grid[::rows, ::columns] = "+"
        along = [(x, y, "=") for band in self.bands for x, y in np.linspace(band[:2], band[2:], columns)]
        for across, down, sign in (*along, *((bar[0], bar[1], "o") for bar in self.bars)):
            row, column = round(rows * down / self.depth), round(columns * across / self.width)
            grid[min(max(row, 1), rows - 1), min(max(column, 1), columns - 1)] = sign
        size = f"Do = {number(self.depth)}" if self.is_circle else f"{number(self.width)} × {number(self.depth)}"
        return [*("".join(row).rstrip() for row in grid), f"{size} mm"]


def drawing(m: Members, lang: Lang) -> Drawing | None:
    """None where the outline is unknown."""
    circle = bool(m.is_circle[0])
    width, depth, rounded = (float(size[0]) for size in outline_of(m)[:3])
    if np.isnan(width + depth):
        return None
    top, bottom = (m.tension, m.compression) if m.tension.is_top[0] else (m.compression, m.tension)
    bars: list[tuple[float, float, float]] = []
    bands: list[tuple[float, float, float, float]] = []

    def place(area: float, count: float, size: float, x: list[float], y: list[float]) -> None:
        if area > 0 and not np.isnan(sum(x) + sum(y)):
            if count <= _MOST_BARS:
                bars.extend((a, b, size) for a, b in zip(x, y, strict=True))
            else:
                bands.extend(zip(x, y, x[1:], y[1:], strict=False))

    def spots(count: float, otherwise: int) -> int:
        return max(round(count), 1) if count <= _MOST_BARS else otherwise

    edge, side, count = float(m.cover[0] + m.hoop_size[0]), float(m.side_area[0]), float(m.side_count[0])
    size = float(np.sqrt(4 * m.side_area / (np.pi * m.side_count))[0])
    first, last = float(top.layers[0].inset[0]), depth - float(bottom.layers[0].inset[0])
    if circle:
        turn = np.linspace(0, 2 * np.pi, spots(2 * count, 48) + 1)[: -1 if 2 * count <= _MOST_BARS else None]
        x, y = (depth / 2 - (depth / 2 - first) * along(turn) for along in (np.cos, np.sin))
        place(side, 2 * count, size, x.tolist(), y.tolist())
    elif rounded:
        many, radius = spots(2 * count, 48), rounded / 2 - first
        turn = np.linspace(0, 2 * np.pi, 720) + 1e-9
        x, y = (
            size / 2 + (size - rounded) / 2 * np.sign(f(turn)) + radius * f(turn)
            for size, f in ((width, np.cos), (depth, np.sin))
        )
        run = np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
        at = np.linspace(0, run[-1], many + 1)[: -1 if 2 * count <= _MOST_BARS else None]
        place(side, 2 * count, size, np.interp(at, run, x).tolist(), np.interp(at, run, y).tolist())
    else:
        for face in (top, bottom):
            for layer in face.layers:
                own, inset = float((layer.width / layer.count)[0]), float(layer.inset[0])
                start, many = min(edge + np.nan_to_num(own) / 2, width / 3), spots(layer.count[0], 2)
                across = np.linspace(start, width - start, many).tolist() if many > 1 else [width / 2]
                place(layer.area[0], layer.count[0], own, across, [inset if face is top else depth - inset] * many)
        down = np.linspace(first, last, spots(np.ceil(count / 2), 6) + 2)[1:-1].tolist()
        start = min(edge + np.nan_to_num(size) / 2, width / 3)
        for position in (start, width - start):
            place(side, np.ceil(count / 2), size, [position] * len(down), down)
    hoop = edge - float(m.hoop_size[0]) / 2 if m.hoop_ratio[0] > 0 and 2 * edge < min(width, depth) else None
    caption = Text("Top bars are up, and the load acts vertically.", "上側が上端筋、加力方向は上下です。").say(lang)
    if hoop and m.hoop_legs[0] > 2:
        caption += Text(" Inner hoop legs are not drawn.", "中子筋は省略しています。").say(lang)
    if bands:
        caption += Text(" A band stands for bars drawn by their area.", "太線は断面積で表した主筋です。").say(lang)
    flange = None if np.isnan(m.flange_width[0]) else (float(m.flange_width[0]), float(m.flange_depth[0]))
    shape = rounded, float(np.nan_to_num(m.wall[0])), flange
    return Drawing(Text("Section", "断面").say(lang), caption, width, depth, circle, hoop, bars, bands, *shape)
