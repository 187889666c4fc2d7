"""The concrete of many sections: rectangles, circles, ovals, boxes and tees."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints

_RING_LEVELS = 32


class Outline(NamedTuple):
    """A rectangle with rounded corners, less a rectangular void. A flange is a void of negative width.

    Depths are from the compression edge.
    """

    b: Floats
    h: Floats
    round: Floats  # the corners' diameter: 0, or the lesser of b and h
    void: Floats  # its width
    void_top: Floats
    void_bottom: Floats

    def part(self, index: Ints | slice) -> "Outline":
        return Outline(*(values[index] for values in self))

    def outer_width(self, y: Floats) -> Floats:
        if not self.round.any():
            return self.b
        inside = np.clip(np.minimum(y, self.h - y), 0, self.round / 2)
        return np.asarray(self.b - self.round + 2 * np.sqrt(inside * (self.round - inside)))

    def width(self, y: Floats) -> Floats:
        outer = self.outer_width(y)
        return outer - self.void * ((y >= self.void_top) & (y < self.void_bottom)) if self.void.any() else outer

    def above(self, y: Floats) -> tuple[Floats, Floats]:
        """The area down to a depth, and its first moment about mid-depth."""
        h, area, moment = self.h, self.b * y, self.b * y * (self.h - y) / 2
        if self.round.any():
            radius = self.round / 2

            def corners(depth: Floats) -> tuple[Floats, Floats]:
                """What two corners cut off, from the edge to this depth."""
                chord = np.sqrt(depth * (self.round - depth))
                segment = radius**2 * np.arctan2(chord, radius - depth) - (radius - depth) * chord
                arm = self.round * depth * (h - depth) / 2 - segment * (h / 2 - radius) - 2 / 3 * chord**3
                return self.round * depth - segment, arm

            top, whole, rest = (corners(np.clip(depth, 0, radius)) for depth in (y, radius, h - y))
            area, moment = area - top[0] - whole[0] + rest[0], moment - top[1] + whole[1] - rest[1]
        if self.void.any():
            end = np.clip(y, self.void_top, self.void_bottom)
            cut = self.void * (end - self.void_top)
            area, moment = area - cut, moment - cut * (h - end - self.void_top) / 2
        return area, moment

    def area(self, y: Floats) -> Floats:
        return self.above(y)[0] if self.round.any() or self.void.any() else self.b * y

    @property
    def inertia(self) -> Floats:
        """About mid-depth."""
        size, straight = self.round, self.h - self.round
        ends = np.pi * size**4 / 64 + np.pi * size**2 * straight**2 / 16 + size**3 * straight / 6
        void = self.void * ((self.void_bottom - self.h / 2) ** 3 - (self.void_top - self.h / 2) ** 3) / 3
        return ((self.b - size) * self.h**3 + size * straight**3) / 12 + ends - void

    def grown(self, by: Floats) -> "Outline":
        """A solid section with this much more all round."""
        return self._replace(
            b=self.b + 2 * by, h=self.h + 2 * by, round=np.where(self.round > 0, self.round + 2 * by, 0)
        )

    def ring(self, inset: Floats, area: Floats) -> tuple[Floats, Floats]:
        """Depths and areas, a row a level, of bars smeared along the line this far inside."""
        b, h, size = self.grown(-inset)[:3]
        flat, arc = b - size, np.pi * size / 4
        curve = 2 * arc + h - size
        along = (np.arange(_RING_LEVELS // 2)[:, None] + 0.5) / _RING_LEVELS * curve
        bent = size / 2 * (1 - np.cos(2 * np.minimum(along, arc) / np.maximum(size, 1e-9)))
        upper = np.vstack([inset, inset + bent + np.maximum(along - arc, 0)])
        shares = np.vstack([flat / 2, np.broadcast_to(curve / _RING_LEVELS, along.shape)]) * area / (flat + curve)
        return np.vstack([upper, self.h - upper]), np.vstack([shares, shares])
