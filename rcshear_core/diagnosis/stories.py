"""The seismic index Is of many stories at once."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .shares import Share, force_at

GRADES = ("high_risk", "incomplete", "some_risk", "low_risk")  # the worst first
HIGH, INCOMPLETE, SOME, LOW = range(len(GRADES))
FIRST_ES, SECOND_ES = 0.8, 0.6

_SPAN = 512  # a story's number and a step in hundredths make one key
_USUAL_STEPS = np.array([100, 127, 200])
_TIE = 1e-9


class Frames(NamedTuple):
    """Each story in one direction."""

    weight: Floats  # W, in N
    phi: Floats
    sd: Floats
    t: Floats


class Steps(NamedTuple):
    """Each step that stands, in order of story and f, as the last of the choice that does best with it."""

    story: Ints
    f: Floats
    c: Floats  # of this step alone
    earlier: Ints  # the choice's two other steps, or −1
    e0: Floats
    ctu_sd: Floats
    grade: Ints


class Second(NamedTuple):
    steps: Steps
    chosen: Ints  # each story's, among the steps
    last_step: Floats  # above it, a failed member drops its load
    missing: Floats  # ΔQ


def shape_index(eccentricity: Floats, stiffness: Floats) -> Floats:
    """1/(Fe·Fs) of notice 1792. An unknown ratio's factor is 1."""
    factors = np.interp(eccentricity, (0.15, 0.3), (1, 1.5)), np.maximum(2 - stiffness / 0.6, 1)
    return np.asarray(1 / np.nanprod(factors, axis=0))


def first_level(story: Ints, share: Share, count: Floats, drops: Bools, frames: Frames) -> tuple[Floats, Floats]:
    """Cw, Csc and Cc, and E0. `drops` is false for a column that is said to be no second-class prime element."""
    size, group = len(frames.weight), np.nan_to_num(share.group).astype(np.intp)
    c = np.bincount(3 * story + group, share.first_force * count, 3 * size).reshape(size, 3).T / frames.weight
    walls, short, columns = c
    brittle = 0.8 * (short + 0.7 * walls + 0.5 * columns)
    decides = np.bincount(story, drops & (group == 1), size) > 0
    return c, frames.phi * np.where(decides, brittle, np.max([brittle, walls + 0.7 * columns, columns], axis=0))


def hundredths(index: Floats) -> Ints:
    return np.floor(100 * index + 0.5).astype(np.int64)


def _standing(story: Ints, share: Share, size: int) -> tuple[Ints, Ints, Ints]:
    """The steps' keys, each member's last step, and each story's limit."""
    own = hundredths(share.ductility_index)
    limit, largest = np.full(size, _SPAN - 1), np.zeros(size, np.int64)
    np.minimum.at(limit, story, np.maximum(own, hundredths(share.holds_to)))
    np.maximum.at(largest, story, own)
    usual = (_SPAN * np.arange(size)[:, None] + _USUAL_STEPS)[np.minimum(limit, largest)[:, None] >= _USUAL_STEPS]
    keys = _SPAN * story + own
    steps = np.sort(np.append(keys[own <= limit[story]], usual))
    steps = steps[np.diff(steps, prepend=-1) != 0]
    return steps, np.searchsorted(steps, keys, side="right") - 1, limit


def _best_groups(story: Ints, f: Floats, level: Ints, share: Share, count: Floats) -> tuple[Floats, Floats, Ints]:
    """For each step: its force, the greatest Σ(force·f)² of up to two groups before it, and those groups' steps.

    Each round takes the next step of every story as the start of a group, and offers that group to all later steps.
    """
    size, every = len(f), np.arange(len(f))
    first = np.searchsorted(story, story)
    rank, alone, best = every - first, np.zeros(size), np.zeros((2, size))
    before = np.full((2, size), -1)
    settled = np.bincount(level, count * force_at(np.full(len(level), 2.0), share), size)
    later, members = every, np.arange(len(level))
    for k in range(int(rank.max()) + 1):
        later = later[rank[later] >= k]
        start = first[later] + k
        members = members[rank[level[members]] >= k]
        members = members[f[first[level[members]] + k] < 1.27]
        carried = count[members] * force_at(f[first[level[members]] + k], Share(*(own[members] for own in share)))
        forces = settled[later]
        if len(members):
            forces = np.where(f[start] < 1.27, np.bincount(level[members], carried, size)[later], forces)
        heads = np.flatnonzero(later == start)
        alone[start[heads]] = np.add.reduceat(forces, heads)
        below = np.cumsum(forces) - forces
        gain = ((below - below[np.arange(len(later)) - (later - start)]) * f[start]) ** 2 * (f[start] >= 1)
        for depth, total in enumerate((gain, (gain + best[0, start]) * (f[start] >= 1) * (later > start))):
            better = np.flatnonzero(total > best[depth, later] * (1 + _TIE) + 1)
            best[depth, later[better]], before[depth, later[better]] = total[better], start[better]
    three = best[1] > best[0] * (1 + _TIE) + 1
    earlier = np.where(three, [before[0, before[1]], before[1]], [np.full(size, -1), before[0]])
    return alone, np.where(three, best[1], best[0]), earlier.T


def second_level(story: Ints, share: Share, count: Floats, frames: Frames, demand: float) -> Second:
    """Every story has a member, and every member a strength. `demand` is Z·G·U."""
    keys, level, limit = _standing(story, share, len(frames.weight))
    of, f = keys // _SPAN, keys % _SPAN / 100
    force, others, earlier = _best_groups(of, f, level, share, count)
    weight, phi, sd, t = (values[of] for values in frames)
    c = force / weight
    e0, ctu_sd = phi * np.sqrt((c * f) ** 2 + others / weight**2), phi * c * sd
    index, q = e0 * sd * t / demand * (1 + _TIE), ctu_sd / (0.3 * demand) * (1 + _TIE)
    grade = np.where((index < 0.3) | (q < 0.5), HIGH, np.where((index >= SECOND_ES) & (q >= 1), LOW, SOME))
    order = np.lexsort(((earlier >= 0).sum(axis=1), -ctu_sd.round(9), -e0.round(9), -grade, of))
    every = np.arange(len(limit))
    chosen = order[np.searchsorted(of, every)]
    base = np.searchsorted(keys, _SPAN * every + 100, side="right") - 1
    needed = np.maximum(SECOND_ES * demand / (f * sd * t), 0.3 * demand / sd) / phi
    missing = np.where(grade[chosen] == LOW, 0.0, np.maximum(weight * (needed - c), 0)[base])
    return Second(Steps(of, f, c, earlier, e0, ctu_sd, grade), chosen, limit / 100, missing)
