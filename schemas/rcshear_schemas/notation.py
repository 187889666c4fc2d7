"""Bars, hoops and grades as drawings write them. Areas and perimeters are those of JIS G 3112."""

import math
import re
import unicodedata
from typing import NamedTuple

from rcshear_core.base.text import Text

from . import reasons

MOST_LAYERS = 4

_DEFORMED = {
    4: (14.05, 13),
    5: (21.98, 17),
    6: (31.67, 20),
    8: (49.51, 25),
    10: (71.33, 30),
    13: (126.7, 40),
    16: (198.6, 50),
    19: (286.5, 60),
    22: (387.1, 70),
    25: (506.7, 80),
    29: (642.4, 90),
    32: (794.2, 100),
    35: (956.6, 110),
    38: (1140.0, 120),
    41: (1340.0, 130),
    51: (2027.0, 160),
}
_U_AREAS = {9.0: 63.6, 10.7: 89.9, 12.6: 124.7, 15.0: 169.7, 17.0: 213.8}
_LIKE_D = ("D", "K", "S", "T", "TA", "UD", "UHD", "MD")
_KGF_GRADES = {24: 235.0, 30: 295.0, 35: 345.0, 40: 390.0, 50: 490.0}
_NONE = ("NONE", "0", "なし", "ナシ", "無し", "無")

_NUMBER = r"[0-9]{1,5}(?:\.[0-9]{1,17})?"
_BAR = rf"(?:[A-ZΦ]{{1,3}}{_NUMBER}|{_NUMBER}(?:Φ|MM))"
_GROUP = re.compile(rf"([0-9]{{1,4}})(?:本?-|本|(?=[A-Z]))({_BAR})")
_HOOPS = re.compile(rf"(?:({_NUMBER})(?:-|(?=[A-LN-Z]))|[□口]?-?)({_BAR})-?@({_NUMBER})(?:MM)?")
_LOOKALIKES = str.maketrans(dict.fromkeys("‐‑‒–—―−ー", "-") | dict.fromkeys("Ø⌀∅Ф", "Φ") | {"、": ","})


class NotationError(ValueError):
    def __init__(self, reason: Text) -> None:
        super().__init__(reason.en)
        self.reason = reason


class Bar(NamedTuple):
    size: float  # a JIS bar's name number, else its diameter
    area: float
    perimeter: float
    plain: bool


class BarLayer(NamedTuple):
    bars: float
    area: float
    width: float  # the bars side by side
    perimeter: float
    size: float  # of the largest
    plain: bool


class Hoops(NamedTuple):
    legs: float
    leg_area: float
    size: float
    pitch: float
    legs_assumed: bool
    area_assumed: bool  # a high-strength bar, taken to have the D bar's area


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).upper().translate(_LOOKALIKES).strip()
    # A trailing remark may go, unless it holds a number: that could be more bars.
    text = re.sub(r"\([^()0-9]*\)$", "", text)
    text = re.sub(r"(?<=[0-9])\s+(?=[0-9])", "?", text)
    return re.sub(r",(?=[0-9]+MM)", ".", "".join(text.split()))


def _bar(name: str) -> Bar:
    prefix, number, suffix = re.split(rf"({_NUMBER})", name)
    size = float(number)
    if prefix in _LIKE_D and size in _DEFORMED:
        return Bar(size, *_DEFORMED[int(size)], plain=False)
    if prefix in ("", "Φ", "R", "U") and 2 <= size <= 60:
        circle = math.pi * size**2 / 4
        area = _U_AREAS.get(size, circle) if prefix == "U" else circle
        return Bar(size, area, round(math.pi * size), plain=prefix != "U" and suffix != "MM")
    raise NotationError(reasons.filled(reasons.UNKNOWN_BAR, name.replace("Φ", "φ").replace("MM", "mm")))


def _layer(text: str) -> BarLayer:
    groups = []
    for part in re.split(r"[+,]", text):
        if not (match := _GROUP.fullmatch(part)):
            raise NotationError(reasons.BARS)
        groups.append((int(match[1]), _bar(match[2])))
    bars = [bar for count, bar in groups if count]
    return BarLayer(
        bars=sum(count for count, _ in groups),
        area=sum(count * bar.area for count, bar in groups),
        width=sum(count * bar.size for count, bar in groups),
        perimeter=sum(count * bar.perimeter for count, bar in groups),
        size=max((bar.size for bar in bars), default=0),
        plain=all(bar.plain for bar in bars),
    )


def parse_bars(text: str) -> tuple[BarLayer, ...]:
    """The layers, outer first; none for `none`."""
    if (text := _tidy(text)) in _NONE:
        return ()
    parts = text.split("/")
    if len(parts) > MOST_LAYERS:
        raise NotationError(reasons.BARS)
    if last := _GROUP.fullmatch(parts[-1]):  # 6/2-D32: a bare count takes the last layer's bar
        parts = [f"{part}-{last[2]}" if part.isdecimal() else part for part in parts]
    return tuple(layer for layer in map(_layer, parts) if layer.bars)


def parse_hoops(text: str) -> Hoops | None:
    """None for `none`."""
    if (text := _tidy(text)) in _NONE:
        return None
    text = re.sub(r"(?<=@[0-9]),(?=[0-9]{3}$)", "", text).replace(",", ".")
    if not (match := _HOOPS.fullmatch(text)) or not 1 <= (legs := float(match[1] or 2)) <= 200:
        raise NotationError(reasons.HOOPS)
    bar, pitch = _bar(match[2]), float(match[3])
    if not 1.5 * bar.size <= pitch <= 2000:
        raise NotationError(reasons.PITCH)
    return Hoops(legs, bar.area, bar.size, pitch, not match[1], area_assumed=match[2].startswith(_LIKE_D[1:]))


def parse_grade(text: str) -> float:
    """The specified yield strength, N/mm²."""
    if match := re.fullmatch(r"([A-Z]{0,5})-?([0-9]{2,4})[A-C]?(?:/[0-9]{3,4})?", _tidy(text)):
        ordinary, number = match[1] in ("SD", "SR", "SDR", "SRR"), int(match[2])
        if ordinary and number in _KGF_GRADES:
            return _KGF_GRADES[number]
        # Structural steels such as SS400 and SM490 are named by their tensile strength.
        structural = match[1] in ("SS", "SM", "SN", "STK")
        if 150 <= number <= 2100 and not structural:
            return float(number)
    raise NotationError(reasons.GRADE)
