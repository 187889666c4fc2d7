"""A beam's clear span: between the faces of the columns, or of the beams, that carry it."""

import math
from typing import NamedTuple

from .figures import Outline
from .frame import Frame, along, axes
from .model import Member, Plan, Point, heading
from .runs import Interval, Piece, clear_length, end_at, offset_at, onward, run_through
from .values import Notes, signed

_PARALLEL = math.cos(math.radians(15))


class Span(NamedTuple):
    length: float | None
    hinges: list[Member]  # the elements whose end sections may yield: the beam itself, and the span's first and last
    is_cantilever: bool


def reach(size: Outline, rotation: float, direction: Plan) -> float:
    """How far a column extends from its centre in a direction."""
    if size.is_circle:
        return size.x / 2
    x, y = axes(rotation)
    return (abs(along(x, direction)) * size.x + abs(along(y, direction)) * size.y) / 2


class _Supports:
    """What each support occupies along a piece of one span."""

    def __init__(self, frame: Frame, notes: Notes) -> None:
        self.frame = frame
        self.notes = notes

    def has_column(self, point: Point) -> bool:
        return bool(self.frame.columns_at[point] or self.frame.pedestals_at.get(point))

    def crossing(self, piece: Piece, point: Point) -> list[Member]:
        direction = heading(piece.a, piece.b)
        return [
            other
            for other in self.frame.beams_at[point]
            if other is not piece.member
            and not (direction and (line := other.heading) and abs(along(line, direction)) > _PARALLEL)
        ]

    def carriers(self, piece: Piece, point: Point) -> list[Member]:
        """The beams that hold a beam which goes on past them: a girder under a secondary beam, or an equal that
        goes on too. An equal that stops here is a load, and so is a secondary beam on a girder."""

        def goes_on(other: Member) -> bool:
            end = end_at(other, point)
            far = None if end is None else other.points[1 - end]
            return far is None or any(
                following.member.element.tag == other.element.tag
                for following in onward(self.frame, Piece(other, far, point))
            )

        own = piece.member.element.tag
        return [
            other
            for other in self.crossing(piece, point)
            if (goes_on(other) if other.element.tag == own else other.element.tag == "StbGirder")
        ]

    def joins(self, piece: Piece, following: Piece) -> bool:
        one, other = piece.member, following.member
        return (one.element.tag, one.structure, one.is_cantilever) == (
            other.element.tag,
            other.structure,
            other.is_cantilever,
        ) and not self.carriers(piece, piece.b)

    def _size(self, member: Member) -> Outline | None:
        size = self.frame.outline(member.section)
        if size is None or member.notes:
            self.notes.add("stb_support_unknown")
        elif size.is_steel:
            self.notes.add("stb_steel_support")
        return size

    def _widths(self, piece: Piece, point: Point, beams: list[Member]) -> list[Interval]:
        """The columns at a point or, if there are none, these beams."""
        direction = heading(piece.a, piece.b)
        if direction is None:
            return []
        found: list[tuple[float, float]] = []  # centre and half width
        for column in self.frame.columns_at[point]:
            if size := self._size(column):
                found.append((along(offset_at(column, point), direction), reach(size, column.rotation, direction)))
        for size in self.frame.pedestals_at.get(point, ()):
            if size is None:
                self.notes.add("stb_support_unknown")
            else:
                found.append((0.0, max(size.x, size.y) / 2))
        for beam in [] if self.has_column(point) else beams:
            size, line = self._size(beam), beam.heading
            if size and line:
                half = size.x / 2 + size.shift + abs(signed(beam.element.get("offset"), self.notes))
                normal = (-line[1], line[0])
                sine = along(normal, direction)
                found.append((along(offset_at(beam, point), normal) / sine, half / abs(sine)))
        slope = piece.length / math.dist(piece.a[:2], piece.b[:2])
        return [((centre - half) * slope, (centre + half) * slope) for centre, half in found]

    def on_the_way(self, piece: Piece, point: Point) -> list[Interval]:
        found = self._widths(piece, point, self.carriers(piece, point))
        return found or ([(0.0, 0.0)] if point in self.frame.held else [])

    def at_end(self, piece: Piece, point: Point) -> list[Interval]:
        """Some exporters move a beam's end to the column's face: the two are not added."""
        shift = along(offset_at(piece.member, point), heading(piece.a, piece.b) or (0.0, 0.0))
        beams = [] if self.has_column(point) else self.crossing(piece, point)
        return [(shift, shift), *self._widths(piece, point, beams)]

    def is_bare(self, piece: Piece, point: Point) -> bool:
        return not self.has_column(point) and not self.crossing(piece, point)


def beam_span(frame: Frame, beam: Member, notes: Notes) -> Span:
    start, end = beam.points
    if start is None or end is None:
        return Span(None, [beam], beam.is_cantilever)
    if heading(start, end) is None:
        notes.add("stb_length_unknown")
        return Span(None, [beam], beam.is_cantilever)
    supports = _Supports(frame, notes)
    run = run_through(frame, Piece(beam, start, end), supports.has_column, supports.joins)
    for wall in (wall for piece in run for wall in frame.walls_along(piece.member)):
        notes.add("stb_parapet" if wall.is_parapet else "stb_wall_slit" if wall.is_slit else "stb_wall")
    first, last = (run[0], run[0].a), (run[-1], run[-1].b)
    is_cantilever = beam.is_cantilever and not (supports.has_column(first[1]) and supports.has_column(last[1]))
    if supports.is_bare(*first) + supports.is_bare(*last) > (1 if is_cantilever else 0):
        notes.add("stb_support_unknown")
    between, total = [], 0.0
    for piece in run:
        for point in frame.points_on[piece.member]:
            if end_at(piece.member, point) is None:
                at = total + math.dist(piece.a, point)
                between += [(at + low, at + high) for low, high in supports.on_the_way(piece, point)]
        total += piece.length
    faces = max(high for _, high in supports.at_end(*first)), total + min(supports.at_end(*last))[0]
    length = clear_length(frame, run, faces, between, notes)
    return Span(length, list(dict.fromkeys([beam, run[0].member, run[-1].member])), is_cantilever)
