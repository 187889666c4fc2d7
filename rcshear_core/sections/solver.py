"""Strain compatibility for many sections at once: rectangles and circles, any bar layers, pure tension to squash.

The section carries a uniform stress block and elastic-plastic bars. While no bar changes state, the axial force of a
rectangle is A·c + B − C/c in the neutral-axis depth c, so each step solves that quadratic exactly; for a circle it acts
as Newton's method. A bracket and bisection guard every step.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from ..base.arrays import Floats, Ints

STEEL_MODULUS = 200_000.0
MAX_STEPS = 120
_CHUNK = 8192  # the work arrays stay in the processor's cache
_TOLERANCE = 1e-11  # of the squash load


@dataclass(frozen=True)
class Sections:
    """`depths` and `areas` have a row for each bar layer; the other arrays have one value a section."""

    b: Floats  # NaN for a circle
    h: Floats
    depths: Floats  # from the compression edge
    areas: Floats
    bar_size: Floats  # the block takes in a layer's displaced concrete gradually, over this depth
    fy: Floats
    axial: Floats
    block_stress: Floats
    block_ratio: Floats  # block depth over neutral-axis depth
    displaced_stress: Floats  # deducted where bars lie in the block
    edge_strain: Floats

    def part(self, index: Ints | slice) -> Self:
        arrays = (getattr(self, declared.name) for declared in fields(self))
        return type(self)(*(a[..., index] if isinstance(index, slice) else a.take(index, axis=-1) for a in arrays))


def neutral_axis(s: Sections) -> Floats:
    """The depth c that balances the axial force.

    0 where the force is at or beyond the section's capacity. NaN where an input is unknown or the search failed.
    """
    depth = np.empty(len(s.h))
    with np.errstate(all="ignore"):
        for start in range(0, len(depth), _CHUNK):
            depth[start : start + _CHUNK] = _search(s.part(slice(start, start + _CHUNK)))
    return depth


def _block(s: Sections, depth: Floats) -> tuple[Floats, Floats]:
    """The block's area, and its width at the inner edge."""
    area, width = s.b * depth, s.b
    if (circle := np.isnan(s.b)).any():
        half_chord = np.sqrt(depth * (s.h - depth))
        segment = s.h**2 / 4 * np.arccos(1 - 2 * depth / s.h) - (s.h / 2 - depth) * half_chord
        area, width = np.where(circle, segment, area), np.where(circle, 2 * half_chord, width)
    return area, width


def _search(s: Sections) -> Floats:
    steel, gross = s.areas.sum(axis=0), _block(s, s.h)[0]
    pull = steel * s.fy
    squash = s.block_stress * gross + steel * (np.minimum(s.fy, STEEL_MODULUS * s.edge_strain) - s.displaced_stress)
    c = np.clip((s.axial + 0.4 * pull) * s.h / (s.block_stress * gross * s.block_ratio), 0.1 * s.h, 0.7 * s.h)
    unknown = np.isnan(c + squash + s.depths.sum(axis=0) + s.bar_size)
    active = (s.axial > -pull) & (s.axial < squash) & ~unknown
    result = np.where(active | unknown, np.nan, 0.0)
    rows, low, high, tolerance = np.arange(len(c)), np.zeros_like(c), np.full_like(c, np.inf), _TOLERANCE * squash
    for step in range(MAX_STEPS):
        excess, slope, curvature = _unbalance(s, c)
        done = np.flatnonzero(active & (np.abs(excess) <= tolerance))
        result[rows[done]] = c[done]
        active[done] = False
        if not (left := np.count_nonzero(active)):
            break
        low, high = np.maximum(low, c * (excess < 0)), np.minimum(high, c / (excess > 0))
        linear = excess - slope * c + curvature / c
        root = np.sqrt(linear * linear + 4 * slope * curvature) + np.abs(linear)
        c = np.where(linear > 0, 2 * curvature / root, root / (2 * slope))
        stray = np.flatnonzero(~((c > low) & (c < high))) if step < 8 or step % 2 else np.arange(len(c))
        c[stray] = np.where(np.isinf(high[stray]), 4 * low[stray], (low[stray] + high[stray]) / 2)
        if left < 0.6 * len(c):
            keep = np.flatnonzero(active)
            s = s.part(keep)
            rows, c, low, high, tolerance, active = (a[keep] for a in (rows, c, low, high, tolerance, active))
    return result


def _unbalance(s: Sections, c: Floats) -> tuple[Floats, Floats, Floats]:
    """The internal force less the load, and the A and C of its local form A·c + B − C/c."""
    edge = STEEL_MODULUS * s.edge_strain
    block = np.minimum(s.block_ratio * c, s.h)
    area, width = _block(s, block)
    elastic = edge - s.depths * (edge / c)
    stress = np.minimum(np.maximum(elastic, -s.fy), s.fy)
    reach = (block - s.depths) / s.bar_size
    inside = np.clip(reach, -0.5, 0.5)
    steel = (s.areas * (stress - s.displaced_stress * (inside + 0.5))).sum(axis=0)
    curvature = edge * (s.areas * s.depths * (stress == elastic)).sum(axis=0)
    shrink = s.displaced_stress * (s.areas * (inside == reach)).sum(axis=0) / s.bar_size
    slope = np.maximum(s.block_stress * width - shrink, 0) * s.block_ratio * (block < s.h)
    return s.block_stress * area + steel - s.axial, slope, curvature
