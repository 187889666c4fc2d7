"""Section analysis of members: lay out their bars for the solver, and sum the moment at the depth that it finds."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, fill, known
from ..members import STRESS, Members
from ..tracing.trace import found, plain, ramp, term
from .outline import Outline
from .solver import STEEL_MODULUS, Sections, solve

_MOST_LEVELS = 48  # more side or ring bars than this are smeared over as many levels
_LEVELS_BY_AREA = 8  # for side bars known only by their area


@dataclass(frozen=True)
class Block:
    """A uniform concrete stress block."""

    stress: Floats
    ratio: Floats  # its depth over the neutral-axis depth
    edge_strain: Floats
    displaced_stress: Floats


class Capacity(NamedTuple):
    moment: Floats  # about mid-depth; 0 where the axial force alone fails the section
    block_depth: Floats


def true_depth(m: Members) -> Floats:
    return np.where(m.is_circle, m.diameter, m.h)


def outline_of(m: Members) -> Outline:
    """Depths are from the face that `tension` leaves in compression."""
    h, none = np.where(np.isnan(m.b), np.nan, true_depth(m)), np.zeros(len(m))
    if not (m.is_circle.any() or m.is_shaped.any()):
        return Outline(m.b, h, none, none, none, none)
    b, is_box, is_tee = np.where(m.is_circle, h, fill(m.outer_width, m.b)), known(m.wall), known(m.flange_width)
    void = np.select([is_box, is_tee], [b - 2 * m.wall, b - m.flange_width], 0.0)
    top = np.select([is_box, is_tee & m.tension.is_top], [m.wall, h - m.flange_depth], 0.0)
    bottom = np.select([is_box, is_tee], [h - m.wall, top + m.flange_depth], 0.0)
    return Outline(b, h, np.where(m.is_circle | m.is_oval, np.minimum(b, h), 0.0), void, top, bottom)


def capacity(m: Members, block: Block) -> Capacity:
    """The flexural strength under the member's axial force."""
    raw = m.untraced()
    counts = _level_count(raw)
    sizes = 2 ** np.ceil(np.log2(np.maximum(counts, 1))) * (counts > 0)
    if sizes.min() == sizes.max():
        return _capacity(m, block, int(counts.max()))
    # Members with like numbers of levels go together, so that one large pier does not slow a batch of beams.
    result = Capacity(np.empty(len(m)), np.empty(len(m)))
    for size in np.unique(sizes):
        rows = np.flatnonzero(sizes == size)
        part = Block(block.stress[rows], block.ratio[rows], block.edge_strain[rows], block.displaced_stress[rows])
        result.moment[rows], result.block_depth[rows] = _capacity(m.take(rows), part, int(counts[rows].max()))
    return result


def _level_count(m: Members) -> Floats:
    """Levels of side bars in a rectangle, or bars round a circle."""
    count = np.ceil(m.side_count / 2)
    count = np.where(m.side_area > 0, fill(count, _LEVELS_BY_AREA), 0.0)
    if m.is_circle.any():
        count = np.where(m.is_circle, fill(np.rint(2 * m.side_count), _MOST_LEVELS), count)
    return np.minimum(count, _MOST_LEVELS) * ~m.is_oval


def bar_levels(m: Members) -> tuple[Floats, Floats]:
    """As `_levels`, but with a circle's bars smeared round it."""
    m = replace(
        m,
        is_circle=np.zeros(len(m), bool),
        outer_width=outline_of(m).b,
        is_oval=m.is_circle | m.is_oval,
        h=true_depth(m),
    )
    return _levels(m, int(_level_count(m).max()))


def _levels(m: Members, most: int) -> tuple[Floats, Floats]:
    """Depth from the compression edge, and area, of each level of bars: arrays with a row a level."""
    near, far = m.compression.layers, m.tension.layers
    depths = [layer.inset for layer in near] + [m.h - layer.inset for layer in far]
    areas = [layer.area for layer in (*near, *far)]
    count = _level_count(m)
    first, last, share = depths[0], depths[len(near)], m.side_area / np.maximum(count, 1)
    if circles := m.is_circle.any():
        areas = [np.where(m.is_circle, 0.0, area) for area in areas]
        share = np.where(m.is_circle, m.total_area / count, share)
    for level in range(most):
        depth = first + (last - first) * ((level + 1) / (count + 1))
        if circles:
            ring = m.diameter / 2 - (m.diameter / 2 - first) * np.sin(2 * np.pi * level / count)
            depth = np.where(m.is_circle, ring, depth)
        depths.append(depth)
        areas.append(share * (level < count))
    if m.is_oval.any():
        smeared = outline_of(m).ring(first, m.total_area)
        depths, areas = (
            [*depths, *smeared[0]],
            [*(np.where(m.is_oval, 0.0, a) for a in areas), *np.where(m.is_oval, smeared[1], 0.0)],
        )
    areas[0] = areas[0] + 0 * m.side_area  # unknown side bars leave the section unknown
    used = [k for k, area in enumerate(areas) if k == 0 or area.any()]
    return np.array([depths[k] for k in used]), np.array([areas[k] for k in used])


def _capacity(m: Members, block: Block, most: int) -> Capacity:
    raw = m.untraced()
    depths, areas = _levels(raw, most)
    heaviest = np.maximum(raw.tension.layers[0].area, raw.compression.layers[0].area)
    bar_size = np.fmax(np.fmax(raw.tension.bar_size, raw.compression.bar_size), 1.3 * heaviest / raw.b + 1)
    sections = Sections(
        outline=(outline := outline_of(raw)),
        depths=depths,
        areas=areas,
        bar_size=bar_size,
        fy=raw.fy,
        axial=raw.axial,
        block_stress=plain(block.stress),
        block_ratio=plain(block.ratio),
        displaced_stress=plain(block.displaced_stress),
        edge_strain=plain(block.edge_strain),
    )
    c = found("c", solve(sections), "mm", like=m.b)
    spread = found("t", bar_size, "mm", like=m.b)
    h = true_depth(m)
    dp = term("dp", np.minimum(block.ratio * c, h), "mm")
    moment = block.stress * m.b * dp * (h - dp) / 2
    if raw.is_circle.any():
        moment = np.where(m.is_circle, block.stress * 2 / 3 * (dp * (h - dp)) ** 1.5, moment)
    if raw.is_shaped.any():
        moment = np.where(
            raw.is_shaped, block.stress * found("Sb", outline.above(plain(dp))[1], "mm³", like=m.b), moment
        )
    moment = term("Mc", moment, "N·mm")
    for k in range(len(depths)):
        y, area = found(f"y{k + 1}", depths[k], "mm", like=m.b), found(f"As{k + 1}", areas[k], "mm²", like=m.b)
        stress = term(f"σs{k + 1}", np.clip(STEEL_MODULUS * block.edge_strain * (1 - y / c), -m.fy, m.fy), STRESS)
        if plain(block.displaced_stress).any():
            stress = stress - block.displaced_stress * ramp((dp - y) / spread + 0.5)
        moment = moment + term(f"F{k + 1}", area * stress, "N") * (h / 2 - y)
    return Capacity(term("Mu", np.where(c == 0, 0.0, moment), "N·mm"), dp)
