"""Strain compatibility for many sections at once: any outline and bar layers, from pure tension to squash.

The search is for one positive unknown. Each step solves exactly the local form A·c + B − C/c of the unbalanced force,
which is the true form for a rectangle under a stress block while no bar changes state, and otherwise acts as Newton's
method. A bracket and bisection guard every step.
"""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .outline import Outline

STEEL_MODULUS = 200_000.0
MAX_STEPS = 120
_CHUNK = 8192  # the work arrays stay in the processor's cache
_TOLERANCE = 1e-11  # of the squash load


class Start(NamedTuple):
    guess: Floats  # NaN where an input is unknown
    high: Floats  # a bound on the unknown; it may be infinite
    squash: Floats
    balances: Bools  # whether the section can carry its axial force


@dataclass(frozen=True)
class Loaded:
    """Sections with elastic-plastic bars. `depths` and `areas` have a row for each bar level."""

    outline: Outline
    depths: Floats  # from the compression edge
    areas: Floats
    fy: Floats
    axial: Floats

    def part(self, index: Ints | slice) -> Self:
        def rows(a: Any) -> Any:
            if isinstance(a, tuple):
                return type(a)(*map(rows, a))
            return a[..., index] if isinstance(index, slice) else a.take(index, axis=-1)

        return type(self)(*(rows(getattr(self, declared.name)) for declared in fields(self)))

    def start(self) -> Start:
        raise NotImplementedError

    def unbalance(self, c: Floats) -> tuple[Floats, Floats, Floats]:
        """The internal force less the load, and the A and C of its local form."""
        raise NotImplementedError


@dataclass(frozen=True)
class Sections(Loaded):
    """Under a uniform stress block. The unknown is the neutral-axis depth."""

    bar_size: Floats  # the block takes in a layer's displaced concrete gradually, over this depth
    block_stress: Floats
    block_ratio: Floats  # block depth over neutral-axis depth
    displaced_stress: Floats  # deducted where bars lie in the block
    edge_strain: Floats

    def start(self) -> Start:
        s, h = self, self.outline.h
        steel, gross = s.areas.sum(axis=0), s.outline.area(h)
        pull = steel * s.fy
        squash = s.block_stress * gross + steel * (np.minimum(s.fy, STEEL_MODULUS * s.edge_strain) - s.displaced_stress)
        c = np.clip((s.axial + 0.4 * pull) * h / (s.block_stress * gross * s.block_ratio), 0.1 * h, 0.7 * h)
        c += 0 * (squash + s.depths.sum(axis=0) + s.bar_size)
        return Start(c, np.full_like(c, np.inf), squash, (s.axial > -pull) & (s.axial < squash))

    def unbalance(self, c: Floats) -> tuple[Floats, Floats, Floats]:
        s, edge = self, STEEL_MODULUS * self.edge_strain
        block = np.minimum(s.block_ratio * c, s.outline.h)
        elastic = edge - s.depths * (edge / c)
        stress = np.minimum(np.maximum(elastic, -s.fy), s.fy)
        reach = (block - s.depths) / s.bar_size
        inside = np.clip(reach, -0.5, 0.5)
        steel = (s.areas * (stress - s.displaced_stress * (inside + 0.5))).sum(axis=0)
        curvature = edge * (s.areas * s.depths * (stress == elastic)).sum(axis=0)
        shrink = s.displaced_stress * (s.areas * (inside == reach)).sum(axis=0) / s.bar_size
        slope = np.maximum(s.block_stress * s.outline.width(block) - shrink, 0) * s.block_ratio * (block < s.outline.h)
        return s.block_stress * s.outline.area(block) + steel - s.axial, slope, curvature


def solve(s: Loaded) -> Floats:
    """The unknown that balances the axial force.

    0 where the force is at or beyond the section's capacity. NaN where an input is unknown or the search failed.
    """
    found = np.empty(len(s.fy))
    with np.errstate(all="ignore"):
        for start in range(0, len(found), _CHUNK):
            found[start : start + _CHUNK] = _search(s.part(slice(start, start + _CHUNK)))
    return found


def _search(s: Loaded) -> Floats:
    c, high, squash, balances = s.start()
    active = balances & ~np.isnan(c)
    result = np.where(active | np.isnan(c), np.nan, 0.0)
    rows, low, tolerance = np.arange(len(c)), np.zeros_like(c), _TOLERANCE * squash
    for step in range(MAX_STEPS):
        excess, slope, curvature = s.unbalance(c)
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
            rows, active = rows[keep], active[keep]
            c, low, high, tolerance = (a[keep] for a in (c, low, high, tolerance))
    return result
