"""A run is the straight line of elements that make one member, and its clear length is what the supports leave."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .frame import Frame
from .model import TOLERANCE, Member, Point, node_ids
from .values import Notes

Interval = tuple[float, float]  # what a support occupies along the run

_STRAIGHT = math.cos(math.radians(15))
_SLIVER = 100.0  # mm; a gap this small between two supports is part of one joint
_MAX_PIECES = 200  # each way


class Piece(NamedTuple):
    """One element, pointing the way of the run."""

    member: Member
    a: Point
    b: Point

    @property
    def length(self) -> float:
        return math.dist(self.a, self.b)

    def turned(self) -> "Piece":
        return Piece(self.member, self.b, self.a)


def end_at(member: Member, point: Point) -> int | None:
    """Which end of a member is at a point; None if the member passes through."""
    a, b = member.points
    if a and math.dist(a, point) <= TOLERANCE:
        return 0
    return 1 if b and math.dist(b, point) <= TOLERANCE else None


def _between(start: Point, known: list[tuple[Point, Point]], point: Point) -> Point:
    """The offset at a point, by straight lines between those that are known."""
    distances, offsets = zip(*sorted((math.dist(start, at), offset) for at, offset in known), strict=True)
    x, y, z = (float(np.interp(math.dist(start, point), distances, axis)) for axis in zip(*offsets, strict=True))
    return x, y, z


def offset_at(member: Member, point: Point) -> Point:
    a, b = member.points
    if (member.offsets[0] == member.offsets[1] and not member.via) or a is None:
        return member.offsets[end_at(member, point) or 0]
    if (end := end_at(member, point)) is not None or b is None:
        return member.offsets[end or 0]
    return _between(a, [(a, member.offsets[0]), (b, member.offsets[1]), *member.via], point)


def onward(frame: Frame, piece: Piece) -> list[Piece]:
    """The elements that carry straight on from a piece's far end."""
    found = []
    for other in frame.members_at[piece.b]:
        if other is piece.member or (end := end_at(other, piece.b)) is None or piece.length <= TOLERANCE:
            continue
        near, far = other.points[end], other.points[1 - end]
        if near and far and (length := math.dist(near, far)) > TOLERANCE:
            product = sum((q - p) * (s - r) for p, q, r, s in zip(piece.a, piece.b, near, far, strict=True))
            if product > _STRAIGHT * piece.length * length:
                found.append(Piece(other, near, far))
    return found


def run_through(
    frame: Frame, piece: Piece, stops: Callable[[Point], bool], joins: Callable[[Piece, Piece], bool]
) -> list[Piece]:
    """A piece with those that continue it both ways, up to a point that `stops` it or a pair that fails `joins`."""
    seen = {piece.member}

    def follow(last: Piece) -> list[Piece]:
        found: list[Piece] = []
        while len(found) < _MAX_PIECES and last.b not in frame.held and not stops(last.b):
            following = onward(frame, last)
            if len(following) != 1 or following[0].member in seen or not joins(last, following[0]):
                break
            last = following[0]
            seen.add(last.member)
            found.append(last)
        return found

    behind = [found.turned() for found in reversed(follow(piece.turned()))]
    return [*behind, piece, *follow(piece)]


def is_bent(frame: Frame, member: Member) -> bool:
    a, b = member.points
    if not (member.element.children and a and b):
        return False
    ends = [(a, member.offsets[0]), (b, member.offsets[1])]
    return any(frame.model.points.get(key) not in frame.points_on[member] for key in node_ids(member.element)) or any(
        math.dist(offset, _between(a, ends, point)) > TOLERANCE for point, offset in member.via
    )


def clear_length(
    frame: Frame, run: list[Piece], faces: Interval, between: list[Interval], notes: Notes
) -> float | None:
    """The shortest gap that the supports `between` leave from one face to the other."""
    if any(is_bent(frame, piece.member) for piece in run):
        notes.add("stb_bent")
    if len(run) > 1:
        notes.add("stb_joined")
    if between:
        notes.add("stb_intermediate_support")
    return shortest_gap(faces, between, notes)


def shortest_gap(faces: Interval, between: list[Interval], notes: Notes) -> float | None:
    face, last = faces
    gaps = []
    for low, high in [*sorted(between), (last, last)]:
        gaps.append(min(low, last) - face)
        face = max(face, high)
    length = min((gap for gap in gaps if gap >= _SLIVER), default=None)
    if length is None:
        notes.add("stb_length_unknown")
    return length
