"""What touches what. Contact is found by position, since exporters repeat nodes and end beams in mid-girder."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

from scipy.spatial import KDTree

from .document import Element
from .figures import Outline, outline
from .model import TOLERANCE, Member, Model, Point, node_ids
from .values import identifier, positive

Plan = tuple[float, float]  # a horizontal unit vector

_ACTS_ALONG = 0.25  # cosine: a beam or wall within about 75° of a direction restrains a column in it


def heading(a: Point | None, b: Point | None) -> Plan | None:
    if a is None or b is None or (length := math.dist(a[:2], b[:2])) <= TOLERANCE:
        return None
    return (b[0] - a[0]) / length, (b[1] - a[1]) / length


def along(vector: Plan | Point, direction: Plan) -> float:
    return vector[0] * direction[0] + vector[1] * direction[1]


def acts_along(line: Plan | None, direction: Plan) -> bool:
    """A line whose direction is unknown may act in any."""
    return line is None or abs(along(line, direction)) > _ACTS_ALONG


def axes(degrees: float) -> tuple[Plan, Plan]:
    """A column section's own X and Y, turned anticlockwise in plan."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return (cos, sin), (-sin, cos)


@dataclass(frozen=True, eq=False)
class Wall:
    """A wall or a parapet."""

    direction: Plan | None
    is_parapet: bool
    is_slit: bool  # at both sides
    is_whole: bool  # every corner is known


class Frame:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._outlines: dict[Element | None, Outline | None] = {}
        self._points = sorted(set(model.points.values()))
        self._tree = KDTree(self._points) if self._points else None
        self.members_at: defaultdict[Point, list[Member]] = defaultdict(list)
        self.points_on: dict[Member, list[Point]] = {}
        self.walls_at: defaultdict[Point, list[Wall]] = defaultdict(list)
        self.pedestals_at: defaultdict[Point, list[Outline | None]] = defaultdict(list)
        self.held: set[Point] = set()  # by a footing, a pile, a brace or a device
        self.on_slab: set[Point] = set()
        self.has_loose_beams = any(not member.is_column and None in member.points for member in model.members)
        for member in model.members:
            self.points_on[member] = self._on_line([point for point in member.points if point])
            for point in self.points_on[member]:
                self.members_at[point].append(member)
        for element in model.others:
            self._place(element)

    def outline(self, section: Element | None) -> Outline | None:
        if section not in self._outlines:
            self._outlines[section] = outline(section, self.model.steel)
        return self._outlines[section]

    def _on_line(self, ends: list[Point]) -> list[Point]:
        """The nodes on the straight line between one or two points."""
        if not ends or self._tree is None:
            return []
        a, b = ends[0], ends[-1]
        length = math.dist(a, b)
        middle = [(p + q) / 2 for p, q in zip(a, b, strict=True)]
        near = [self._points[i] for i in sorted(self._tree.query_ball_point(middle, length / 2 + TOLERANCE))]
        if length <= TOLERANCE:
            return near
        found = []
        for point in near:
            from_a, from_b = math.dist(point, a), math.dist(point, b)
            ahead = (from_a**2 - from_b**2 + length**2) / (2 * length)
            if from_a**2 - ahead**2 <= TOLERANCE**2 or point in ends:
                found.append(point)
        return found

    def _place(self, element: Element) -> None:
        named = [identifier(value) for name, value in element.attributes.items() if name.startswith("id_node")]
        ids = named or node_ids(element)
        corners = [self.model.points[key] for key in ids if key in self.model.points]
        if element.tag in ("StbWall", "StbParapet"):
            if element.get("kind_structure").upper() != "LOAD":
                self._place_wall(element, corners, is_whole=len(corners) == len(ids))
            return
        points = [point for corner in corners for point in self._on_line([corner])]
        if element.tag == "StbSlab":
            self.on_slab.update(points)
            return
        self.held.update(points)
        if element.tag == "StbFoundationColumn":
            keys = [value for name, value in element.attributes.items() if name.startswith("id_section")]
            sizes = [self.outline(self.model.section("StbSecColumn_RC", key)) for key in keys if key != "0"]
            for point in points:
                self.pedestals_at[point] += sizes

    def _place_wall(self, element: Element, corners: list[Point], *, is_whole: bool) -> None:
        if not corners:
            return
        farthest = max(corners, key=lambda corner: math.dist(corner[:2], corners[0][:2]))
        is_slit = bool(positive(element.get("slit_left")) and positive(element.get("slit_right")))
        wall = Wall(heading(corners[0], farthest), element.tag == "StbParapet", is_slit, is_whole)
        edges = zip(corners, corners[1:] + corners[:1], strict=True)
        for point in {point for a, b in edges for point in self._on_line([a, b])}:
            self.walls_at[point].append(wall)

    def walls_along(self, member: Member) -> list[Wall]:
        """The walls that share an edge with a member, and the parapets that stand against a column."""
        shared: defaultdict[Wall, list[Point]] = defaultdict(list)
        for point in self.points_on[member]:
            for wall in self.walls_at.get(point, ()):
                shared[wall].append(point)
        top = member.points[1]
        return [
            wall
            for wall, points in shared.items()
            if not wall.is_whole
            or any(math.dist(a, b) > 2 * TOLERANCE for a, b in combinations(points, 2))
            or (wall.is_parapet and member.is_column and top and top[2] - points[0][2] > TOLERANCE)
        ]
