"""The file's nodes, stories, sections and members, joined by id."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from .document import Element
from .values import Notes, concrete, identifier, number, positive, signed

Point = tuple[float, float, float]
Plan = tuple[float, float]  # a horizontal unit vector
_Key = TypeVar("_Key")

TOLERANCE = 10.0  # mm; points this close are one point
_NO_OFFSET = (0.0, 0.0, 0.0)
_COLUMNS = ("StbColumn", "StbPost")
_BEAMS = ("StbGirder", "StbBeam")
_NOT_MEMBERS = ("StbOpen", "Arrangement")  # openings, joints and connections are listed among the members


class Story(NamedTuple):
    name: str
    height: float | None
    concrete: str


@dataclass(eq=False)
class Member:
    """A column, post, girder or beam of any material. Pairs are (bottom, top) or (start, end)."""

    element: Element
    is_column: bool
    structure: str
    section: Element | None
    nodes: tuple[str, str]
    points: tuple[Point | None, Point | None]
    offsets: tuple[Point, Point]
    rotation: float  # degrees
    via: list[tuple[Point, Point]]  # the nodes on the way that have an offset, with it
    added: tuple[float, float]  # concrete added below and above
    heading: Plan | None
    notes: Notes  # what could not be read

    @property
    def is_cantilever(self) -> bool:
        return self.section is not None and self.section.is_true("iscanti")

    @property
    def kind(self) -> str:
        """As the file's defaults name it."""
        is_foundation = any(part and part.is_true("isfoundation") for part in (self.element, self.section))
        return "Column" if self.is_column else "Foundation" * is_foundation + self.element.tag.removeprefix("Stb")


def heading(a: Point | None, b: Point | None) -> Plan | None:
    if a is None or b is None or (length := math.hypot(b[0] - a[0], b[1] - a[1])) <= TOLERANCE:
        return None
    return (b[0] - a[0]) / length, (b[1] - a[1]) / length


def moved(point: Point, offset: Point) -> Point:
    return point[0] + offset[0], point[1] + offset[1], point[2] + offset[2]


def node_offsets(element: Element, notes: Notes) -> dict[str, Point]:
    """The offsets that a wall, a slab or a member's via nodes list, by node."""
    listed = (part for part in element.walk() if "Offset" in part.tag and part.get("id_node"))
    return {identifier(part.get("id_node")): _offset(part, "offset_x offset_y offset_z", notes) for part in listed}


def _offset(element: Element, names: str, notes: Notes) -> Point:
    x, y, z = (signed(element.get(name), notes) for name in names.split())
    return x, y, z


def _index(pairs: Iterable[tuple[_Key, Element]]) -> dict[_Key, Element]:
    """An id that the file gives to two elements names neither."""
    listed = list(pairs)
    counts = Counter(key for key, _ in listed)
    return {key: element for key, element in listed if counts[key] == 1}


def node_ids(element: Element) -> list[str]:
    """The nodes that a story, wall or slab lists, or that a member passes through."""
    ids = []
    for child in element.walk():
        if child.tag.lower() == "stbnodeid":
            ids.append(child.get("id"))
        elif child.tag == "StbNodeIdOrder":
            ids += child.text.split()
    return [identifier(text) for text in ids]


def _offsets(element: Element, ends: tuple[str, str], notes: Notes) -> tuple[Point, Point]:
    """1.x may give one offset for the whole member; those of the ends win."""
    if not any(name.startswith(("offset_", "level")) for name in element.attributes):
        return _NO_OFFSET, _NO_OFFSET
    whole = _offset(element, "offset_x offset_y level", notes)
    first, second = (_offset(element, f"offset_{end}_x offset_{end}_y offset_{end}_z", notes) for end in ends)
    x, y, z = ((a, b) if a or b else (both, both) for a, b, both in zip(first, second, whole, strict=True))
    return (x[0], y[0], z[0]), (x[1], y[1], z[1])


class Model:
    def __init__(self, root: Element) -> None:
        self._root = root
        self.points: dict[str, Point] = {}
        nodes = root.below("StbModel", "StbNodes", "StbNode")
        for key, node in _index((identifier(node.get("id")), node) for node in nodes).items():
            x, y, z = (number(node.get(axis)) for axis in "xyz")
            if key and x is not None and y is not None and z is not None:
                self.points[key] = (x, y, z)

        self.stories: list[Story] = []
        self._story_of: dict[str, Story] = {}
        for element in root.below("StbModel", "StbStories", "StbStory"):
            story = Story(element.get("name"), number(element.get("height")), element.get("strength_concrete"))
            self.stories.append(story)
            for key in node_ids(element):
                self._story_of.setdefault(key, story)

        sections = root.below("StbModel", "StbSections", "*")
        self._sections = _index(((s.tag, identifier(s.get("id"))), s) for s in sections if s.get("id"))
        self.steel = {shape.get("name"): shape for s in sections if s.tag == "StbSecSteel" for shape in s.children}

        common = [element for part in root.below("StbCommon") for element in part.walk()]
        self._defaults = {element.tag: element for element in common}
        listed = root.below("StbCommon", "StbReinforcementStrengthList", "*")
        listed += root.below("StbCommon", "StbReinforcement_Strength_List", "*")
        self.grades = {entry.get("d").upper(): entry.get("strength") for entry in listed}

        listed = [
            part
            for group in root.below("StbModel", "StbMembers", "*")
            if "StbOpen" in group.tag
            for part in group.children
        ]
        self.openings = {identifier(part.get("id")): part for part in listed}
        self.openings_of: dict[str, list[Element]] = {}  # as 2.1 has them, by wall
        for part in listed:
            if part.get("kind_member").upper() == "WALL":
                self.openings_of.setdefault(identifier(part.get("id_member")), []).append(part)

        self.members: list[Member] = []
        self.others: list[Element] = []
        for group in root.below("StbModel", "StbMembers", "*"):
            for element in [group] if group.get("id") else group.children:
                if element.tag in _COLUMNS + _BEAMS:
                    self.members.append(self._member(element))
                elif not any(part in element.tag for part in _NOT_MEMBERS):
                    self.others.append(element)

    def section(self, tag: str, key: str) -> Element | None:
        return self._sections.get((tag, identifier(key)))

    def _member(self, element: Element) -> Member:
        notes: Notes = set()
        is_column = element.tag in _COLUMNS
        family = "StbSecColumn" if is_column else "StbSecBeam"
        structure = element.get("kind_structure").upper()
        if structure not in ("RC", "S", "SRC", "CFT", "UNDEFINED") and self.section(
            f"{family}_RC", element.get("id_section")
        ):
            structure = "RC"
            notes.add("stb_unreadable")
        section = self.section(f"{family}_{structure}", element.get("id_section"))
        if section is None:
            notes.add("stb_section_missing")
        ends = ("bottom", "top") if is_column else ("start", "end")
        first, second = (identifier(element.get(f"id_node_{end}")) for end in ends)
        a, b = self.points.get(first), self.points.get(second)
        offsets = _offsets(element, ends, notes)
        if a is None or b is None:
            notes.add("stb_node_missing")
        elif is_column and a[2] > b[2]:
            first, second, a, b, offsets = second, first, b, a, (offsets[1], offsets[0])
        rotation = signed(element.get("rotate"), notes)
        listed = node_offsets(element, notes) if element.children else {}
        via = [(self.points[key], offset) for key, offset in listed.items() if key in self.points]
        added = positive(element.get("thickness_add_bottom")) or 0, positive(element.get("thickness_add_top")) or 0
        placing = (first, second), (a, b), offsets, rotation, via, added, heading(a, b)
        return Member(element, is_column, structure, section, *placing, notes)

    def as_member(self, wall: Element, bottom: Point, top: Point) -> Member:
        """A wall takes its story and its concrete as a column does."""
        section, placing = self.section("StbSecWall_RC", wall.get("id_section")), (_NO_OFFSET, _NO_OFFSET)
        return Member(wall, True, "RC", section, ("", ""), (bottom, top), placing, 0.0, [], (0, 0), None, set())

    def story(self, member: Member, end: int, notes: Notes) -> Story | None:
        """The story that lists the node. Failing that, the nearest; for a column, the floor below or above it."""
        if story := self._story_of.get(member.nodes[end]):
            return story
        point = member.points[end]
        if point is None:
            return None
        rises = [(story.height - point[2], story) for story in self.stories if story.height is not None]
        if member.is_column:
            outward = 1 if end else -1
            rises = [(rise, story) for rise, story in rises if rise * outward >= -TOLERANCE] or rises
        if not rises:
            return None
        notes.add("stb_story_by_height")
        return min(rises, key=lambda pair: abs(pair[0]))[1]

    def is_floor(self, node: str, point: Point) -> bool:
        heights = (story.height for story in self.stories if story.height is not None)
        return node in self._story_of or any(abs(height - point[2]) <= TOLERANCE for height in heights)

    def fc(self, member: Member, notes: Notes) -> str:
        """From the member, its section, its story or the file. A lost section may have stated its own."""
        if strength := concrete(member.element.get("strength_concrete"), notes):
            return strength
        if member.section is None:
            return ""
        if strength := concrete(member.section.get("strength_concrete"), notes):
            return strength
        end = 1 if member.is_column else 0
        if member.points[end] is None:
            return ""
        story = self.story(member, end, notes)
        if story and (strength := concrete(story.concrete, notes)):
            notes.add("stb_fc_from_story")
            return strength
        for common in self._root.below("StbCommon"):
            if strength := concrete(common.get("strength_concrete"), notes):
                notes.add("stb_fc_from_file")
                return strength
        return ""

    def defaults(self, kind: str) -> Element | None:
        """The file-wide covers and bar centres of a `Column`, `Girder`, `Beam`, `FoundationGirder`…"""
        old = self._defaults.get(f"Stb{'Column' if kind == 'Column' else 'Beam'}_RC_RebarPositionApply")
        if old is not None:
            return old if old.is_true("set_default") else None
        return self._defaults.get(f"StbApply_RC_{kind}")
