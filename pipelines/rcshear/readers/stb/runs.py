"""A run is the straight line of elements that make one member, and its clear length is what the supports leave."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .frame import Frame
from .model import TOLERANCE, Member, Point, node_ids
from .values import Notes

Interval = tuple[float, float]  # what a support occupies along the run, measured from its node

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
    return next((i for i, end in enumerate(member.points) if end and math.dist(end, point) <= TOLERANCE), None)


def offset_at(member: Member, point: Point) -> Point:
    end = end_at(member, point)
    if end is not None:
        return member.offsets[end]
    a, b = member.points
    share = math.dist(a, point) / math.dist(a, b) if a and b and a != b else 0.0
    x, y, z = (p + share * (q - p) for p, q in zip(*member.offsets, strict=True))
    return x, y, z


def onward(frame: Frame, piece: Piece) -> list[Piece]:
    """The elements that carry straight on from a piece's far end."""
    found = []
    for other in frame.members_at[piece.b]:
        end = end_at(other, piece.b)
        if other is piece.member or end is None or piece.length <= TOLERANCE:
            continue
        near, far = other.points[end], other.points[1 - end]
        if near and far and (length := math.dist(near, far)) > TOLERANCE:
            product = sum((q - p) * (s - r) for p, q, r, s in zip(piece.a, piece.b, near, far, strict=True))
            if product > _STRAIGHT * piece.length * length:
                found.append(Piece(other, near, far))
    return found


def run_through(frame: Frame, piece: Piece, joins: Callable[[Piece, Piece], bool]) -> list[Piece]:
    """A piece with those that continue it both ways, for as long as `joins` says that nothing holds the joint."""
    seen = {piece.member}

    def follow(last: Piece) -> list[Piece]:
        found: list[Piece] = []
        while len(found) < _MAX_PIECES and last.b not in frame.held:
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
    return any(frame.model.points.get(key) not in frame.points_on[member] for key in node_ids(member.element))


def clear_length(
    frame: Frame,
    run: list[Piece],
    ends: tuple[Iterable[Interval], Iterable[Interval]],
    supports: Callable[[Piece, Point], list[Interval]],
    notes: Notes,
) -> float | None:
    """The shortest gap that the supports leave: those at the two `ends`, and any met on the way."""
    between: list[Interval] = []
    total = 0.0
    for piece in run:
        if is_bent(frame, piece.member):
            notes.add("stb_bent")
        for point in frame.points_on[piece.member]:
            if end_at(piece.member, point) is None:
                at = total + math.dist(piece.a, point)
                between += [(at + low, at + high) for low, high in supports(piece, point)]
        total += piece.length
    if len(run) > 1:
        notes.add("stb_joined")
    if between:
        notes.add("stb_intermediate_support")
    face = max(high for _, high in ends[0])
    last = total + min(low for low, _ in ends[1])
    gaps = []
    for low, high in [*sorted(between), (last, last)]:
        gaps.append(min(low, last) - face)
        face = max(face, high)
    length = min((gap for gap in gaps if gap >= _SLIVER), default=None)
    if length is None:
        notes.add("stb_length_unknown")
    return length
