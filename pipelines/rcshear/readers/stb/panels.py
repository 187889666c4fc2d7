"""A wall's thickness, bars and openings, as its section and the file's list of openings give them."""

from .bars import Choice, group, pick, pick_grade
from .document import Element
from .model import Model
from .values import Notes, amount, cell, identifier, positive


def thickness(section: Element | None, notes: Notes) -> str:
    parts = [section, *section.walk()] if section else []
    sizes = [
        text
        for part in parts
        for name in ("t", "depth", "t_top", "t_bottom")
        if (text := amount(part.get(name), notes))
    ]
    return pick([Choice(size, positive(size)) for size in sizes], notes, "stb_size_differs", most=False)


def curtains(model: Model, section: Element | None, position: str, notes: Notes) -> tuple[str, str]:
    """The `VERTICAL` or `HORIZONTAL` bars, and their grade. Staggered bars count as one curtain."""
    found = [
        part
        for part in (section.walk() if section else ())
        if part.get("pitch") and part.get("pos").upper().startswith(position)
    ]
    if len(found) != 1 or not any(kind in found[0].tag for kind in ("Single", "Zigzag", "Double")):
        notes.update(["stb_bars_unsupported"] * bool(found))
        return "", ""
    bars = group(
        "2" if "Double" in found[0].tag else "1", found[0].get("d"), found[0].get("strength"), model.grades, notes
    )
    if not (bars[0].name and (pitch := amount(found[0].get("pitch"), notes))):
        return "", ""
    return f"{bars[0].quantity}-{bars[0].name}@{pitch}", pick_grade(bars, notes, most=False)


def openings(model: Model, wall: Element, notes: Notes) -> tuple[str, str]:
    """Their widths together, and the greatest height."""
    listed = [part for part in wall.walk() if part.tag == "StbOpen"]
    named = [model.openings.get(identifier(part.get("id"))) for part in wall.walk() if part.tag == "StbOpenId"]
    sizes = []
    for opening in (*listed, *named, *model.openings_of.get(identifier(wall.get("id")), ())):
        parts = [
            part for part in (opening, opening and model.section("StbSecOpen_RC", opening.get("id_section"))) if part
        ]
        sizes.append([next(filter(None, (positive(part.get(f"length_{axis}")) for part in parts)), 0) for axis in "xy"])
    if not all(map(all, sizes)):
        notes.add("stb_unreadable")
        return "", ""
    return cell(sum(width for width, _ in sizes)), cell(max((height for _, height in sizes), default=0))
