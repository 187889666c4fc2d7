"""The outer sizes of sections: as cells for the member itself, as numbers for the members that it shortens."""

from typing import NamedTuple

from .document import Element
from .values import number, positive


class Figure(NamedTuple):
    """A column's X and Y widths, or a beam's width and depth, as the file writes them."""

    x: str
    y: str
    is_circle: bool = False
    at_end: bool = True


class Outline(NamedTuple):
    """The same two sizes in mm, the greatest along the member."""

    x: float
    y: float
    is_circle: bool = False
    is_steel: bool = False
    shift: float = 0.0  # how far 2.1 moves a figure off the member's line, in any direction


def in_order(parts: list[Element]) -> list[Element]:
    return sorted(parts, key=lambda part: number(part.get("order")) or 0)


def ends_among(positions: list[str]) -> list[bool]:
    """Which of a beam's stations are its ends. The centre stands in for an end that is left out."""
    if "START" in positions and "END" in positions:
        return [position != "CENTER" for position in positions]
    if any(positions):
        return [True] * len(positions)
    return [index in (0, len(positions) - 1) for index in range(len(positions))]


def figures(section: Element | None) -> list[Figure]:
    """The concrete's figures, from start to end."""
    parts = [part for part in section.children if part.tag.startswith("StbSecFigure")] if section else []
    found: list[tuple[str, Figure]] = []
    for shape in (shape for part in in_order(parts) for shape in part.children):
        if "Circle" in shape.tag:
            found.append(("", Figure(shape.get("d"), shape.get("d"), is_circle=True)))
        elif "Rect" in shape.tag:
            found.append(("", Figure(shape.get("width_x"), shape.get("width_y"))))
        elif shape.get("pos") or "Straight" in shape.tag:
            found.append((shape.get("pos").upper(), Figure(shape.get("width"), shape.get("depth"))))
        else:
            stations = ("start", "center", "end") if "Haunch" in shape.tag else ("start", "end")
            found += [("", Figure(shape.get(f"width_{at}"), shape.get(f"depth_{at}"))) for at in stations]
    ends = ends_among([position for position, _ in found])
    return [figure._replace(at_end=at_end) for (_, figure), at_end in zip(found, ends, strict=True)]


def outline(section: Element | None, steel: dict[str, Element]) -> Outline | None:
    """None if any size is unknown. A steel column counts its larger size both ways."""
    if section is None:
        return None
    sizes = figures(section)
    is_steel = not sizes
    if is_steel:
        for name in {value for part in section.walk() for key, value in part.attributes.items() if "shape" in key}:
            shape = steel.get(name, Element("", {}, 0))
            sizes.append(Figure(shape.get("b") or shape.get("d"), shape.get("a") or shape.get("d")))
    xs, ys = [positive(size.x) or 0 for size in sizes], [positive(size.y) or 0 for size in sizes]
    if not sizes or 0 in xs + ys:
        return None
    x, y = max(xs), max(ys)
    if is_steel and "Column" in section.tag:
        x = y = max(x, y)
    shifts = [
        abs(number(value) or 0)
        for part in section.walk()
        for name, value in part.attributes.items()
        if name.endswith(("horizontal_offset", "vertical_offset"))
    ]
    return Outline(x, y, sizes[0].is_circle, is_steel, max(shifts, default=0.0))
