"""Attribute text to numbers and cells. Zero means "not entered"; what is not understood is passed on as it stands."""

import re
from functools import lru_cache

Notes = set[str]

_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_GRADE = re.compile(r"^(fc|lf?c) ?=? ?", re.IGNORECASE)
_LARGEST = 1e10  # mm; beyond any survey coordinate


@lru_cache(maxsize=4096)
def number(text: str) -> float | None:
    if not _NUMBER.fullmatch(text):
        return None
    value = float(text)
    return value if abs(value) < _LARGEST else None


def positive(text: str) -> float | None:
    value = number(text)
    return value if value is not None and value > 0 else None


def is_entered(text: str) -> bool:
    return bool(text) and number(text) != 0


def cell(value: float) -> str:
    return f"{value:.10g}"


def amount(text: str, notes: Notes) -> str:
    """A size or a count as a cell: blank if not entered, untouched and noted if not a positive number."""
    if not is_entered(text):
        return ""
    if value := positive(text):
        return cell(value)
    notes.add("stb_unreadable")
    return text


def signed(text: str, notes: Notes) -> float:
    """An offset or an angle, which is 0 when left out."""
    value = number(text or "0")
    if value is None:
        notes.add("stb_unreadable")
    return value or 0.0


def concrete(text: str, notes: Notes) -> str:
    """`Fc24` and the lightweight `LC24` as `24`, and `FC0` as a blank."""
    if not text:
        return ""
    strength = _GRADE.sub("", text)
    if text[:1] in "Ll" and positive(strength):
        notes.add("stb_lightweight")
    return amount(strength if number(strength) is not None else text, notes)


def identifier(text: str) -> str:
    """Ids are integers, so `07` and `7` are the same one."""
    return (text.lstrip("0") or "0") if text.isdigit() else text
