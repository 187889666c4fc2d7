"""A column's clear height in one direction: the shortest part that beams, slabs and braces leave free."""

from typing import NamedTuple

from .frame import Frame, Wall, acts_along
from .model import TOLERANCE, Member, Plan, Point
from .runs import Interval, Piece, clear_length, end_at, offset_at, run_through, shortest_gap
from .values import Notes

_JOINT = 600.0  # mm; a support this near those at an end is part of the same joint


def _face(supports: list[Interval], node: float) -> tuple[float, list[Interval]]:
    """Where a column leaves the joint at its foot, and the supports that stand clear above that."""
    face = max((high for low, high in supports if low <= node), default=node)
    apart = []
    for low, high in sorted(supports):
        if low - face < _JOINT:
            face = max(face, high)
        else:
            apart.append((low, high))
    return face, apart


def _flipped(supports: list[Interval]) -> list[Interval]:
    return [(-high, -low) for low, high in supports]


class _Supports:
    """The heights that each support occupies on a column loaded in one direction."""

    def __init__(self, frame: Frame, direction: Plan, notes: Notes) -> None:
        self.frame = frame
        self.direction = direction
        self.notes = notes

    def framing(self, point: Point) -> list[Member]:
        return [beam for beam in self.frame.beams_at[point] if acts_along(beam.heading, self.direction)]

    def depth(self, beam: Member, top: float) -> list[Interval]:
        """A beam's line runs along its top."""
        size = self.frame.outline(beam.section)
        if size is None or beam.notes:
            self.notes.add("stb_support_unknown")
        return [(top - size.y - size.shift - beam.added[0], top + size.shift + beam.added[1])] if size else []

    def depths(self, beams: list[Member], point: Point) -> list[Interval]:
        return [part for beam in beams for part in self.depth(beam, point[2] + offset_at(beam, point)[2])]

    def is_held(self, point: Point) -> bool:
        return point in self.frame.on_slab or point in self.frame.held

    def stops(self, point: Point) -> bool:
        return point in self.frame.on_slab or bool(self.framing(point))

    def joins(self, piece: Piece, following: Piece) -> bool:
        """A floor restrains the column even where its beams all run the other way."""
        one, other, point = piece.member, following.member, piece.b
        if other.section is not one.section or other.rotation != one.rotation:
            return False
        return not (self.frame.beams_at[point] and self.frame.model.is_floor(one.nodes[end_at(one, point) or 0], point))

    def on_the_way(self, run: list[Piece]) -> list[Interval]:
        found = []
        for column, _, _ in run:
            for point in self.frame.points_on[column]:
                if end_at(column, point) is None:
                    found += self.depths(self.framing(point), point) + [(point[2], point[2])] * self.is_held(point)
            for beam, top in self.frame.against[column]:
                if beam is None:
                    found.append((top, top))
                elif acts_along(beam.heading, self.direction):
                    found += self.depth(beam, top)
        return found

    def at_end(self, column: Member, point: Point, beside: list[Interval], *, is_foot: bool) -> list[Interval]:
        """The node itself holds the column unless every beam there lies beyond it, with no slab or footing."""
        framing, beams, z = self.framing(point), self.frame.beams_at[point], point[2]
        if not framing and not any(low - _JOINT < z < high + _JOINT for low, high in beside if low < high):
            self.notes.add("stb_end_unframed")
            if self.frame.has_loose_beams or not (beams or self.is_held(point)):
                self.notes.add("stb_support_unknown")
        found = self.depths(framing or beams, point)
        rise = offset_at(column, point)[2]
        if not rise and not self.is_held(point) and found:
            if is_foot and max(found)[1] < z:
                rise = min(0.0, max(high for _, high in self.depths(beams, point)) - z)
            elif not is_foot and min(found)[0] > z:
                rise = max(0.0, min(low for low, _ in self.depths(beams, point)) - z)
        return [(z + rise, z + rise), *found]


class Height(NamedTuple):
    """A column as its beams and slabs leave it."""

    length: float | None
    faces: Interval
    between: list[Interval]
    between_nodes: float
    slope: float
    walls: list[Wall]  # that act in this direction

    def free(self, walls: list[Interval], notes: Notes) -> float | None:
        """The shortest part that these walls leave too."""
        length = shortest_gap(self.faces, self.between + walls, notes)
        return length and length * self.slope


def column_height(frame: Frame, column: Member, direction: Plan, notes: Notes) -> Height | None:
    bottom, top = column.points
    if bottom is None or top is None:
        return None
    if top[2] - bottom[2] <= TOLERANCE:
        notes.add("stb_length_unknown")
        return None
    own = Piece(column, bottom, top)
    supports = _Supports(frame, direction, notes)
    run = run_through(frame, own, supports.stops, supports.joins)
    walls = (wall for piece in run for wall in frame.walls_along(piece.member) if acts_along(wall.direction, direction))
    between = supports.on_the_way(run)
    foot = supports.at_end(run[0].member, run[0].a, between, is_foot=True)
    head = supports.at_end(run[-1].member, run[-1].b, between, is_foot=False)
    low, apart = _face(foot + between, foot[0][0])
    high, apart = _face(_flipped(head + apart), -head[0][0])
    length, slope = clear_length(frame, run, (low, -high), _flipped(apart), notes), own.length / (top[2] - bottom[2])
    rise = run[-1].b[2] - run[0].a[2]
    return Height(length and length * slope, (low, -high), _flipped(apart), rise, slope, list(dict.fromkeys(walls)))
