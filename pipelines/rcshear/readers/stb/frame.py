"""What touches what. Contact is found by position, since exporters repeat nodes and end beams in mid-girder."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, combinations

import numpy as np
from scipy.spatial import KDTree

from .contacts import Shaft, Strip, contacts
from .document import Element
from .figures import Outline, outline
from .model import TOLERANCE, Member, Model, Plan, Point, heading, moved, node_ids, node_offsets
from .values import identifier, number, positive

_ACTS_ALONG = 0.25  # cosine: a beam or wall within about 75° of a direction restrains a column in it
_HALF_WALL = 100.0  # mm
_PARAPET = 1000.0  # mm; its height matters only in that it rises above the floor


def along(vector: Plan | Point, direction: Plan) -> float:
    return vector[0] * direction[0] + vector[1] * direction[1]


def acts_along(line: Plan | None, direction: Plan) -> bool:
    """A line whose direction is unknown may act in any."""
    return line is None or abs(along(line, direction)) > _ACTS_ALONG


@lru_cache(maxsize=256)
def axes(degrees: float) -> tuple[Plan, Plan]:
    """A column section's own X and Y, turned anticlockwise in plan."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return (cos, sin), (-sin, cos)


@dataclass(frozen=True, eq=False)
class Wall:
    """A wall or a parapet."""

    element: Element
    strip: Strip
    direction: Plan | None
    is_parapet: bool
    is_slit: bool  # at both sides
    has_slit: bool  # at any edge
    is_whole: bool  # every corner is known


class Frame:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._outlines: dict[Element | None, Outline | None] = {}
        self._points = sorted(set(model.points.values()))
        self.members_at: defaultdict[Point, list[Member]] = defaultdict(list)
        self.columns_at: defaultdict[Point, list[Member]] = defaultdict(list)
        self.beams_at: defaultdict[Point, list[Member]] = defaultdict(list)
        self.walls: list[Wall] = []
        self.walls_at: defaultdict[Point, list[Wall]] = defaultdict(list)
        self.pedestals_at: defaultdict[Point, list[Outline | None]] = defaultdict(list)
        self.held: set[Point] = set()  # by a footing, a pile, a brace or a device
        self.on_slab: set[Point] = set()
        self.has_loose_beams = any(not member.is_column and None in member.points for member in model.members)
        # What touches a column away from its nodes: a beam, or None for a slab, with the height of its top; and walls.
        self.against: defaultdict[Member, list[tuple[Member | None, float]]] = defaultdict(list)
        self._walls_against: defaultdict[Member, list[Wall]] = defaultdict(list)
        self._strips: list[tuple[Strip, Member | Wall | None]] = []
        self._tree = KDTree(self._points) if self._points else None
        placed = [(member, ends) for member in model.members if (ends := [point for point in member.points if point])]
        lines = self._on_lines([(ends[0], ends[-1]) for _, ends in placed])
        self.points_on: defaultdict[Member, list[Point]] = defaultdict(list)
        for (member, _), points in zip(placed, lines, strict=True):
            self.points_on[member] = points
            for point in points:
                self.members_at[point].append(member)
                (self.columns_at if member.is_column else self.beams_at)[point].append(member)
        self._same = dict(zip(self._points, self._on_lines([(point, point) for point in self._points]), strict=True))
        for element in model.others:
            self._place(element)
        self._find_contacts()

    def outline(self, section: Element | None) -> Outline | None:
        if section not in self._outlines:
            self._outlines[section] = outline(section, self.model.steel)
        return self._outlines[section]

    def _on_lines(self, lines: list[tuple[Point, Point]]) -> list[list[Point]]:
        """The nodes on each straight line, which may be a single point."""
        if not lines or self._tree is None:
            return []
        a, b = np.array(lines).transpose(1, 0, 2)
        near = self._tree.query_ball_point((a + b) / 2, np.linalg.norm(b - a, axis=1) / 2 + TOLERANCE)
        line = np.repeat(np.arange(len(lines)), list(map(len, near)))
        node = np.fromiter(chain.from_iterable(near), np.intp)
        run = (b - a)[line]
        off = np.linalg.norm(np.cross(self._tree.data[node] - a[line], run), axis=1)
        is_on = off <= TOLERANCE * np.linalg.norm(run, axis=1)
        found: list[list[Point]] = [[] for _ in lines]
        for k, point in zip(line[is_on].tolist(), node[is_on].tolist(), strict=True):
            found[k].append(self._points[point])
        return found

    def _place(self, element: Element) -> None:
        named = [identifier(value) for name, value in element.attributes.items() if name.startswith("id_node")]
        ids = named or node_ids(element)
        known = [key for key in ids if key in self.model.points]
        corners = [self.model.points[key] for key in known]
        offsets, level = node_offsets(element, set()), (0.0, 0.0, number(element.get("level")) or 0.0)
        real = [moved(corner, offsets.get(key, level)) for key, corner in zip(known, corners, strict=True)]
        if element.tag in ("StbWall", "StbParapet"):
            if corners and element.get("kind_structure").upper() != "LOAD":
                self._place_wall(element, corners, real, is_whole=len(corners) == len(ids))
            return
        points = [point for corner in corners for point in self._same[corner]]
        if element.tag == "StbSlab":
            self.on_slab.update(points)
            if element.get("kind_structure").upper() != "LOAD":
                self._strips += [(Strip(a, b, 0, 0), None) for a, b in zip(real, real[1:] + real[:1], strict=True)]
            return
        self.held.update(points)
        if element.tag == "StbFoundationColumn":
            keys = [value for name, value in element.attributes.items() if name.startswith("id_section")]
            sizes = [self.outline(self.model.section("StbSecColumn_RC", key)) for key in keys if key != "0"]
            for point in points:
                self.pedestals_at[point] += sizes

    def _place_wall(self, element: Element, corners: list[Point], real: list[Point], *, is_whole: bool) -> None:
        a, b = max(combinations([*real, real[0]], 2), key=lambda pair: math.dist(pair[0][:2], pair[1][:2]))
        is_slit = bool(positive(element.get("slit_left")) and positive(element.get("slit_right")))
        has_slit = any(positive(value) for name, value in element.attributes.items() if name.startswith("slit_"))
        is_parapet = element.tag == "StbParapet"
        low, high = min(z for _, _, z in real), max(z for _, _, z in real) + _PARAPET * is_parapet
        strip = Strip((a[0], a[1], high), (b[0], b[1], high), _HALF_WALL, high - low)
        self.walls.append(wall := Wall(element, strip, heading(a, b), is_parapet, is_slit, has_slit, is_whole))
        edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
        for point in set(chain.from_iterable(self._on_lines(edges))):
            self.walls_at[point].append(wall)
        self._strips.append((strip, wall))

    def _find_contacts(self) -> None:
        shafts, columns = [], []
        for member in self.model.members:
            (a, b), size = member.points, self.outline(member.section)
            if a is None or b is None:
                continue
            a, b = moved(a, member.offsets[0]), moved(b, member.offsets[1])
            x, y = (size.x, size.y) if size else (0.0, 0.0)
            if member.is_column:
                shafts.append(Shaft(a, b, x / 2, y / 2, member.rotation))
                columns.append(member)
            else:
                self._strips.append((Strip(a, b, x / 2, y), member))
        for k, touching in contacts(shafts, [strip for strip, _ in self._strips]).items():
            column, shaft = columns[k], shafts[k]
            at_nodes = {beam for point in self.points_on[column] for beam in self.beams_at[point]}
            for index, top in touching:
                strip, owner = self._strips[index]
                if not isinstance(owner, Wall):
                    if owner not in at_nodes:
                        self.against[column].append((owner, top))
                elif min(top, shaft.top[2]) - max(top - strip.depth, shaft.bottom[2]) > _HALF_WALL:
                    self._walls_against[column].append(owner)

    def walls_along(self, member: Member) -> list[Wall]:
        """The walls that share an edge with a member, and the walls and parapets that stand against a column."""
        if not self.walls_at:
            return []
        shared: defaultdict[Wall, list[Point]] = defaultdict(list)
        for point in self.points_on[member]:
            for wall in self.walls_at.get(point, ()):
                shared[wall].append(point)
        top = member.points[1]
        return self._walls_against[member] + [
            wall
            for wall, points in shared.items()
            if not wall.is_whole
            or any(math.dist(a, b) > 2 * TOLERANCE for a, b in combinations(points, 2))
            or (wall.is_parapet and member.is_column and top and top[2] - points[0][2] > TOLERANCE)
        ]
