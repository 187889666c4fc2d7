"""What stands against a column without sharing a node with it: found by overlap in plan, offsets included."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from .model import Point

_GAP = 50.0  # mm; what comes this near a face is taken to touch it


class Shaft(NamedTuple):
    """A column: its axis, and half its sizes along its own X and Y."""

    bottom: Point
    top: Point
    half_x: float
    half_y: float
    rotation: float


class Strip(NamedTuple):
    """A beam, a wall or a slab's edge: the line of its top, and how far it reaches to each side and down."""

    a: Point
    b: Point
    half_width: float
    depth: float


def contacts(shafts: Sequence[Shaft], strips: Sequence[Strip]) -> dict[int, list[tuple[int, float]]]:
    """For each shaft, the strips that touch it, each with the height of its top there."""
    if not shafts or not strips:
        return {}
    bottom, top, half_x, half_y, rotation = (np.array(part) for part in zip(*shafts, strict=True))
    a, b, half_width, depth = (np.array(part) for part in zip(*strips, strict=True))
    reach = np.linalg.norm(top - bottom, axis=1) / 2 + np.hypot(half_x, half_y)
    radius = np.linalg.norm(b - a, axis=1) / 2 + half_width + depth + _GAP
    # Each pair is found by the larger of its two, so that one giant does not widen every search.
    ours, theirs = (bottom + top) / 2, (a + b) / 2
    found = KDTree(ours).query_ball_point(theirs, 2 * radius), KDTree(theirs).query_ball_point(ours, 2 * reach)
    asked = [np.repeat(np.arange(len(near)), list(map(len, near))) for near in found]
    met = [np.fromiter(chain.from_iterable(near), np.intp) for near in found]
    keep = radius[asked[0]] >= reach[met[0]], reach[asked[1]] > radius[met[1]]
    i, j = np.r_[met[0][keep[0]], asked[1][keep[1]]], np.r_[asked[0][keep[0]], met[1][keep[1]]]

    run = (b - a)[j]
    length = np.maximum(np.hypot(run[:, 0], run[:, 1]), 1e-9)
    along = run[:, :2] / length[:, None]
    share = np.clip(((ours[i] - a[j])[:, :2] * along).sum(axis=1) / length, 0, 1)
    level = a[j, 2] + share * run[:, 2]
    height = np.clip((level - bottom[i, 2]) / np.maximum(top[i, 2] - bottom[i, 2], 1e-9), 0, 1)
    apart = (bottom[i] + height[:, None] * (top - bottom)[i] - theirs[j])[:, :2]
    touches = (level >= bottom[i, 2] - _GAP) & (level - depth[j] <= top[i, 2] + _GAP)

    # Two rectangles overlap unless one of their four axes separates them.
    angle = np.radians(rotation[i])
    own = np.column_stack([np.cos(angle), np.sin(angle)])
    sides = [(own, half_x[i]), (own[:, ::-1] * (-1, 1), half_y[i])]
    sides += [(along, length / 2), (along[:, ::-1] * (-1, 1), half_width[j])]
    for axis, _ in sides:
        extent = sum(np.abs((axis * side).sum(axis=1)) * half for side, half in sides)
        touches &= np.abs((apart * axis).sum(axis=1)) <= extent + _GAP
    touching = defaultdict(list)
    for shaft, strip, at in zip(*(part[touches].tolist() for part in (i, j, level)), strict=True):
        touching[shaft].append((strip, at))
    return touching
