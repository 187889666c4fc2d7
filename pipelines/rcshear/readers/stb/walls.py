"""What each wall is: a shear wall between columns, a column's wing, or a spandrel or hanging wall that shortens it."""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from rcshear_schemas.notation import NotationError, parse_bars

from .beam_length import reach
from .column_length import Height, column_height
from .frame import Frame, Wall, along
from .model import Member, Plan, Point, moved
from .panels import curtains, openings, thickness
from .values import Notes, cell, identifier, positive

_ALIGNED = math.cos(math.radians(15))
_GAP = 100.0  # mm; a wall that comes this near the beams fills the story

ColumnCells = Callable[[Member, Plan], dict[str, str]]


class End(NamedTuple):
    column: Member
    at: float  # its centre, along the wall from the wall's start
    half: float
    height: Height


def _centre(column: Member) -> Point:
    return moved(column.points[0] or (0.0, 0.0, 0.0), column.offsets[0])


def _steel(cells: dict[str, str]) -> float | None:
    texts = [
        cells.get(f"{name}_bars", "")
        for name in (("main",) if cells.get("shape") == "circle" else ("top", "bottom", "side"))
    ]
    try:
        return sum(layer.area for text in texts for layer in parse_bars(text)) if all(texts) else None
    except NotationError:
        return None


class Panels:
    def __init__(self, frame: Frame, columns: list[Member], column_cells: ColumnCells) -> None:
        self.frame, self.column_cells = frame, column_cells
        touching: defaultdict[Wall, list[Member]] = defaultdict(list)
        for column in columns if frame.walls else ():
            for wall in dict.fromkeys(frame.walls_along(column)):
                touching[wall].append(column)
        self.ends: dict[Wall, list[End]] = {}  # of the shear walls
        self.wings: dict[Wall, End] = {}
        self.partial: set[Wall] = set()
        self.owner: dict[tuple[Member, bool], Wall] = {}  # by column, and whether the wall runs nearer X
        for wall in frame.walls:
            if not (wall.is_parapet or wall.is_slit) and wall.is_whole and wall.direction:
                self._sort(wall, wall.direction, touching[wall])

    def _sort(self, wall: Wall, direction: Plan, columns: list[Member]) -> None:
        """A wall that fits none of the kinds keeps its columns from `ok`."""
        ends = []
        for column in columns:
            size, height = self.frame.outline(column.section), column_height(self.frame, column, direction, set())
            if not (size and height and column.structure == "RC"):
                return
            at = along(_centre(column), direction) - along(wall.strip.a, direction)
            ends.append(End(column, at, reach(size, column.rotation, direction), height))
        ends.sort(key=lambda end: end.at)
        top = wall.strip.a[2]
        fills = [
            top > end.height.faces[1] - _GAP and top - wall.strip.depth < end.height.faces[0] + _GAP for end in ends
        ]
        if ends and not any(fills):
            self.partial.add(wall)
        elif len(ends) == 1:
            self.wings[wall] = ends[0]
        elif len(ends) in (0, 2) and all(fills):
            self.ends[wall] = ends
            for end in ends:
                self.owner.setdefault((end.column, abs(direction[0]) >= abs(direction[1])), wall)

    def _wing_cells(self, walls: list[Wall], direction: Plan, notes: Notes) -> dict[str, str]:
        model, lengths, found = self.frame.model, [0.0, 0.0], []
        for wall in walls:
            end, length = self.wings[wall], math.dist(wall.strip.a[:2], wall.strip.b[:2])
            sides = end.at - end.half, length - end.at - end.half
            sides = sides if wall.direction and along(wall.direction, direction) > 0 else sides[::-1]
            lengths = [max(own, side) for own, side in zip(lengths, sides, strict=True)]
            section = model.section("StbSecWall_RC", wall.element.get("id_section"))
            found.append((thickness(section, notes), *curtains(model, section, "HORIZONTAL", notes)))
            if openings(model, wall.element, notes) != ("0", "0") or wall.has_slit:
                notes.add("stb_wall")
        if len(set(found)) > 1:
            notes.add("stb_wall")
        names = "wing_length_mm", "wing_length2_mm", "wing_thickness_mm", "web_bars", "web_grade"
        return dict(
            zip(names, (*(cell(round(side)) for side in sorted(lengths, reverse=True)), *found[0]), strict=True)
        )

    def beside(self, column: Member, height: Height, direction: Plan, notes: Notes) -> dict[str, str]:
        """What the walls in one direction do to a column's row. Its free height is the lesser of its two sides'."""
        sides: tuple[list[tuple[float, float]], ...] = ([], [])
        wings = []
        for wall in height.walls:
            aligned = wall.direction and abs(along(wall.direction, direction)) > _ALIGNED
            if wall.is_slit:
                notes.add("stb_wall_slit")
            elif wall in self.partial:
                notes.add("stb_partial_wall")
                offsets = [
                    along(end, direction) - along(_centre(column), direction) for end in (wall.strip.a, wall.strip.b)
                ]
                for side, reaches in zip(sides, (min(offsets) < -_GAP, max(offsets) > _GAP), strict=True):
                    side += [(wall.strip.a[2] - wall.strip.depth, wall.strip.a[2])] * reaches
            elif aligned and wall in self.wings and self.wings[wall].column is column:
                wings.append(wall)
            else:
                notes.update(["stb_wall", "stb_wall_end"] if aligned and wall in self.ends else ["stb_wall"])
        cells = self._wing_cells(wings, direction, notes) if wings else {}
        lengths = [height.free(side, notes) for side in sides if side] or [height.length]
        if height.length and (any(sides) or "stb_intermediate_support" not in notes):
            cells["standard_height_mm"] = cell(round(height.faces[1] - height.faces[0]))
        return cells | {"clear_span_mm": "" if None in lengths else cell(round(min(filter(None, lengths))))}

    def row(self, wall: Wall, notes: Notes) -> dict[str, str]:
        """A column between two walls belongs to the first, and the second ends at its face."""
        model, element, direction = self.frame.model, wall.element, wall.direction or (1.0, 0.0)
        ends, near_x = self.ends[wall], abs(direction[0]) >= abs(direction[1])
        own = [end for end in ends if self.owner[end.column, near_x] is wall]
        length = math.dist(wall.strip.a[:2], wall.strip.b[:2])
        if ends:
            length = ends[1].at - ends[0].at + sum(end.half if end in own else -end.half for end in ends)
        section = model.section("StbSecWall_RC", element.get("id_section"))
        notes.update(["stb_section_missing"] * (section is None), ["stb_wall_shares_column"] * (own != ends))
        notes.update(["stb_wall"] * wall.has_slit)
        cells = {
            "member_type": "wall",
            "member_id": f"wall-{identifier(element.get('id'))}",
            "direction": "X" if near_x else "Y",
        }
        cells |= {
            "mark": section.get("name") if section else "",
            "b_mm": thickness(section, notes),
            "h_mm": cell(round(length)),
        }
        cells["web_bars"], cells["web_grade"] = curtains(model, section, "VERTICAL", notes)
        cells["hoops"], cells["hoop_grade"] = curtains(model, section, "HORIZONTAL", notes)
        cells["opening_width_mm"], cells["opening_height_mm"] = openings(model, element, notes)
        free = min((end.height.faces[1] - end.height.faces[0] for end in ends), default=wall.strip.depth)
        cells |= {"ends": str(len(own)), "clear_span_mm": cell(round(free))}
        cells["story_height_mm"] = cell(
            round(min((end.height.between_nodes for end in ends), default=wall.strip.depth))
        )
        if max(map(abs, direction)) < _ALIGNED:
            notes.add("stb_wall_askew")
        columns = [self.column_cells(end.column, direction) for end in own]
        areas = [_steel(column) for column in columns]
        if columns and all(areas) and all(positive(column.get("h_mm", "")) for column in columns):
            side = [math.sqrt(math.pi) / 2 if column["shape"] == "circle" else 1 for column in columns]
            for name, key in (("end_b_mm", "b_mm"), ("end_h_mm", "h_mm")):
                sizes = [k * (positive(c.get(key) or c["h_mm"]) or 0) for c, k in zip(columns, side, strict=True)]
                cells[name] = cell(round(min(sizes)))
            cells |= {"as_end_mm2": cell(round(min(filter(None, areas)), 1)), "main_grade": columns[0]["main_grade"]}
            if len({(area, column["main_grade"]) for area, column in zip(areas, columns, strict=True)}) > 1:
                notes.add("stb_ends_differ")
        return cells
