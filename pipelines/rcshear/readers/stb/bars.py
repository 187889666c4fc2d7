"""Bars and hoops in the schedule's notation, and the choice among a member's sections.

For shear before flexure the safe side is the most main steel with the fewest hoops. A value that is not understood is
chosen before any other, so that the row is rejected by name; then one that is not entered, so that the row is blank.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .values import Notes, amount, is_entered, positive

Attributes = Mapping[str, str]

_BAR = re.compile(r"([A-Z]{1,3})([0-9]{1,2}(?:\.[0-9]{1,2})?)|([0-9]{1,2})[ΦФ]")
_EIGHTH_INCH = 3.175


class Group(NamedTuple):
    quantity: str
    name: str
    grade: str


Layers = list[list[Group]]  # outer first


class Choice(NamedTuple):
    """A cell, and what it is compared by: None where that cannot be worked out."""

    text: str
    size: float | None


def diameter(name: str) -> float | None:
    """Near enough to rank bars and place them. JIS deformed bars come in eighths of an inch."""
    match = _BAR.fullmatch(name.upper())
    if not match:
        return None
    size = float(match[2] or match[3])
    is_deformed = match[1] not in (None, "R", "RB", "U") and size >= 10
    return (round(size / _EIGHTH_INCH) * _EIGHTH_INCH if is_deformed else size) or None


def group(count: str, name: str, grade: str, table: Attributes, notes: Notes) -> list[Group]:
    """One group of bars, or none if the count is not entered. A stated grade beats the file's table."""
    if not (count := amount(count, notes)):
        return []
    name, grade = (text if is_entered(text) else "" for text in (name, grade))
    if name and diameter(name) is None:
        notes.add("stb_unreadable")
    if name and not grade and (grade := table.get(name.upper(), "")):
        notes.add("stb_grade_from_file")
    return [Group(count, name, grade)]


def legs_of(count: str, name: str, grade: str, table: Attributes, notes: Notes) -> list[Group]:
    """A hoop whose bar is named but whose legs are not entered is written without them, which means two."""
    if is_entered(count) or not is_entered(name):
        return group(count, name, grade, table, notes)
    return [legs._replace(quantity="") for legs in group("2", name, grade, table, notes)]


def _area(groups: Iterable[Group]) -> float | None:
    total = 0.0
    for bars in groups:
        count, size = positive(bars.quantity), diameter(bars.name)
        if count is None or size is None:
            return None
        total += count * math.pi * size**2 / 4
    return total


def written(layers: Layers, notes: Notes) -> Choice:
    """`4-D25`, `4/2-D25` or `4-D25+2-D22/2-D25`; blank where no bar, or a bar's name, is not entered."""
    filled = [layer for layer in layers if layer]
    if filled != layers[: len(filled)]:
        notes.add("stb_bar_count")
    groups = [bars for layer in filled for bars in layer]
    if not groups or not all(bars.name for bars in groups):
        return Choice("", None)
    if len(groups) == len(filled) and len({bars.name for bars in groups}) == 1:
        text = "/".join(bars.quantity for bars in groups) + f"-{groups[0].name}"
    else:
        text = "/".join("+".join(f"{bars.quantity}-{bars.name}" for bars in layer) for layer in filled)
    area = _area(groups)
    # Of two equal areas, the one in fewer layers has the longer lever arm.
    return Choice(text, None if area is None else area - 1e-3 * len(filled))


def hoops(legs: list[Group], pitch: str, notes: Notes) -> Choice:
    pitch = amount(pitch, notes)
    if not (legs and legs[0].name and pitch):
        return Choice("", None)
    count, name, grade = legs[0]
    area, spacing = _area([Group(count or "2", name, grade)]), positive(pitch)
    return Choice(f"{count}{count and '-'}{name}@{pitch}", area / spacing if area and spacing else None)


def pick(choices: Sequence[Choice], notes: Notes, code: str, *, most: bool) -> str:
    """The greatest or the least, with `code` noted if they differ."""
    if len({choice.text for choice in choices}) > 1:
        notes.add(code)
    unranked = [choice.text for choice in choices if choice.size is None]
    if unranked or not choices:
        return next((text for text in unranked if text), "")
    return (max if most else min)(choices, key=lambda choice: choice.size or 0).text


def pick_grade(groups: Iterable[Group], notes: Notes, *, most: bool) -> str:
    """A grade's number is its strength, in kgf/mm² if it has two digits."""
    choices = []
    for bars in groups:
        match = re.fullmatch(r"[A-Z]+[ -]?([0-9]{2,4})([A-Z]*|/[0-9]+)", bars.grade.upper())
        choices.append(Choice(bars.grade, int(match[1]) * (9.8 if len(match[1]) == 2 else 1) if match else None))
    if len({choice.text for choice in choices}) > 1 and any(c.text and c.size is None for c in choices):
        notes.add("stb_unreadable")
    return pick(choices, notes, "stb_grades_differ", most=most)
