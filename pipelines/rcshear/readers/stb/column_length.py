"""A column's clear height in one direction: from the top of the beams below to the soffit of those above."""

from .frame import Frame, Plan, acts_along, heading
from .model import TOLERANCE, Member, Point
from .runs import Interval, Piece, clear_length, end_at, offset_at, run_through
from .values import Notes


def column_length(frame: Frame, column: Member, direction: Plan, notes: Notes) -> float | None:
    bottom, top = column.points
    if bottom is None or top is None:
        return None
    if top[2] - bottom[2] <= TOLERANCE:
        notes.add("stb_length_unknown")
        return None
    own = Piece(column, bottom, top)
    slope = own.length / (top[2] - bottom[2])

    def beams(point: Point) -> list[Member]:
        return [member for member in frame.members_at[point] if not member.is_column]

    def framing(point: Point) -> list[Member]:
        return [beam for beam in beams(point) if acts_along(heading(*beam.points), direction)]

    def depths(members: list[Member], point: Point) -> list[Interval]:
        """A beam's line runs along its top."""
        found = []
        for beam in members:
            size = frame.outline(beam.section)
            if size is None or beam.notes:
                notes.add("stb_support_unknown")
            if size:
                level = offset_at(beam, point)[2]
                found.append(((level - size.y - size.shift) * slope, (level + size.shift) * slope))
        return found

    def joins(piece: Piece, following: Piece) -> bool:
        """A floor restrains the column even where its beams all run the other way."""
        other, point = following.member, piece.b
        is_floor = frame.model.is_floor(piece.member.nodes[end_at(piece.member, point) or 0], point)
        is_held = point in frame.on_slab or framing(point) or (is_floor and beams(point))
        return not is_held and other.section is column.section and other.rotation == column.rotation

    def end(member: Member, point: Point) -> list[Interval]:
        if not framing(point):
            notes.add("stb_end_unframed")
            if frame.has_loose_beams or not (beams(point) or point in frame.held or point in frame.on_slab):
                notes.add("stb_support_unknown")
        rise = offset_at(member, point)[2] * slope
        return [(rise, rise), *depths(framing(point) or beams(point), point)]

    run = run_through(frame, own, joins)
    for wall in (wall for piece in run for wall in frame.walls_along(piece.member)):
        if acts_along(wall.direction, direction):
            notes.add("stb_wall_slit" if wall.is_slit else "stb_wall")
    ends = end(run[0].member, run[0].a), end(run[-1].member, run[-1].b)
    return clear_length(frame, run, ends, lambda _, point: depths(framing(point), point), notes)
