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
_LIKE_D = ("D", "K", "KH", "KSS", "S", "T", "TA", "UD", "UHD", "MD")
_RIBBED = ("H", "T", "HA", "N", "Y", "B")  # with a true diameter, as in Europe and Australia
_US_INCHES = {**{size: size / 8 for size in range(2, 9)}, 9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257}
_KGF_GRADES = {24: 235.0, 30: 295.0, 35: 345.0, 40: 390.0, 50: 490.0}
_ASTM = r"(?:ASTM)?A-?(?:615|616|617|706|767|775|955|996|1035|1064)M?"
_NONE = ("NONE", "0", "なし", "ナシ", "無し", "無")
_SYMBOL_LEGS = {"□": (2, 2), "口": (2, 2), "ロ": (2, 2), "日": (2, 3), "目": (2, 4), "田": (3, 3), "囲": (4, 4)}
_PITCH_UNITS = {"": 1, "MM": 1, "CM": 10, "IN": 25.4, '"': 25.4, "''": 25.4}

_NUMBER = r"[0-9]{1,5}(?:\.[0-9]{1,17})?"
_BAR = rf"(?:[A-ZΦ#]{{1,3}}{_NUMBER}|{_NUMBER}(?:Φ|MM))"
_GROUP = re.compile(rf"\(?([0-9]{{1,4}})(?:\)-?|本?-|本|(?=[A-ZΦ#]))({_BAR})")
_HOOPS = re.compile(
    rf"(?:\(?(?P<legs>{_NUMBER})(?:\)|-|(?=[A-LN-ZΦ#]))|(?P<symbol>[{''.join(_SYMBOL_LEGS)}])?-?)(?P<bar>{_BAR})"
    rf"(?:[・·]?(?P<other>D[0-9]{{2}}))?(?:-?@|/|C/C)(?P<pitch>{_NUMBER})(?P<unit>{'|'.join(_PITCH_UNITS)})"
    r"\.?(?:O\.?C\.?|C/C)?"
)
# Remarks that are known to leave the count as it is.
_HARMLESS = re.compile(
    r"\(\s*(?:[^()0-9]{0,6}(?:定着|フック付き?|圧接|継手)|(?:溶接)?閉鎖形?型?|スパイラル筋?|既存|既設|推定|実測|異形"
    r"|TYP(?:ICAL|\.)?|CLOSED|WELDED|SPIRAL|HOOKED|ANCHORED|EXISTING|ASSUMED|MEASURED|DEFORMED)\s*\)$"
)
_LOOKALIKES = dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("Ø⌀∅Ф", "Φ") | dict.fromkeys("”“", '"') | {"、": ","}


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
    fewer_legs: bool = False  # of a symbol whose two directions differ


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).upper().translate(str.maketrans(_LOOKALIKES)).strip()
    text = _HARMLESS.sub("", text).replace("ー", "-").replace("′", "'")
    if re.search(r".\([^()0-9]*\)$", text):
        raise NotationError(reasons.REMARK)
    text = re.sub(r"(?<=[0-9])\s+(?=[0-9])", "?", text)
    text = re.sub(r"(?<=D[0-9]{2}),(?=D[0-9]{2}-?@)", "", "".join(text.split()))
    return re.sub(r",(?=[0-9]+MM)", ".", text).replace("NO.", "#")


def _round(diameter: float, plain: bool, area: float | None = None) -> Bar:
    return Bar(diameter, area or math.pi * diameter**2 / 4, round(math.pi * diameter), plain)


def _bar(name: str) -> Bar:
    prefix, number, suffix = re.split(rf"({_NUMBER})", name)
    size = float(number)
    if prefix in _LIKE_D and size in _DEFORMED:
        return Bar(size, *_DEFORMED[int(size)], plain=False)
    if prefix == "#" and size in _US_INCHES:
        return _round(round(25.4 * _US_INCHES[int(size)], 3), plain=False)
    if prefix in ("", "Φ", "R", "U", *_RIBBED) and 2 <= size <= 60:
        plain = prefix in ("", "Φ", "R") and suffix != "MM"
        return _round(size, plain, _U_AREAS.get(size) if prefix == "U" else None)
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


def _layers(text: str) -> list[str]:
    """6/2-D32, 4+2-D25 and 4-D25/2: a bare count is a layer, with the bar that the others name."""
    parts = re.sub(r"^([0-9]+\+)+(?=[0-9]+-)", lambda counts: counts[0].replace("+", "/"), text).split("/")
    if len(parts) > MOST_LAYERS:
        raise NotationError(reasons.BARS)
    named = _GROUP.fullmatch(parts[-1]) or (_GROUP.fullmatch(parts[0]) if len(parts[-1]) < 3 else None)
    return [f"{part}-{named[2]}" if named and part.isdecimal() else part for part in parts]


def parse_bars(text: str) -> tuple[BarLayer, ...]:
    """The layers, outer first; none for `none`."""
    if (text := _tidy(text)) in _NONE:
        return ()
    return tuple(layer for layer in map(_layer, _layers(text)) if layer.bars)


def between_faces(face: str) -> str:
    """The side bars that two such faces make: each without its corners, which are its first two bars."""
    parse_bars(face)
    groups = [_GROUP.fullmatch(part) for layer in _layers(_tidy(face)) for part in re.split(r"[+,]", layer)]
    counts = [(int(group[1]) - 2 * (k == 0), group[2]) for k, group in enumerate(groups) if group]
    if not counts or counts[0][0] < 0:
        raise NotationError(reasons.BARS)
    named = (f"{2 * count}-{bar.replace('Φ', 'φ').replace('MM', 'mm')}" for count, bar in counts if count)
    return "+".join(named) or "none"


def parse_hoops(text: str) -> Hoops | None:
    """None for `none`. Two bars that alternate count as one of their mean area."""
    if (text := _tidy(text)) in _NONE:
        return None
    text = re.sub(r"(?<=@[0-9]),(?=[0-9]{3}$)", "", text).replace(",", ".")
    if not (match := _HOOPS.fullmatch(text)):
        raise NotationError(reasons.HOOPS)
    fewer, more = _SYMBOL_LEGS[match["symbol"] or "□"]
    if not 1 <= (legs := float(match["legs"] or fewer)) <= 200:
        raise NotationError(reasons.HOOPS)
    bar, pitch = _bar(match["bar"]), round(float(match["pitch"]) * _PITCH_UNITS[match["unit"]], 9)
    if match["other"]:
        area = (bar.area + _bar(match["other"]).area) / 2
        bar = _round(math.sqrt(4 * area / math.pi), bar.plain, area)
    if not 1.5 * bar.size <= pitch <= 2000:
        raise NotationError(reasons.PITCH)
    high_strength = match["bar"].startswith(_LIKE_D[1:]) and bar.size in _DEFORMED
    return Hoops(legs, bar.area, bar.size, pitch, not match["legs"] and more == 2, high_strength, fewer < more)


def parse_grade(text: str) -> float:
    """The specified yield strength, N/mm²."""
    text = _tidy(text)
    if re.fullmatch(_ASTM, text):
        raise NotationError(reasons.ASTM)
    if match := re.fullmatch(rf"(?:{_ASTM}[-,]?)?(?:GRADE|GR\.?|G)-?(40|50|60|75|80|100|120|[2-8][0-9]0)", text):
        return float(match[1]) if int(match[1]) > 120 else float(round(6.894757 * int(match[1])))  # ksi
    if match := re.fullmatch(r"([A-Z]{0,5})-?([0-9]{2,4})[A-C]?(?:/[0-9]{3,4})?", text):
        ordinary, number = match[1] in ("SD", "SR", "SDR", "SRR"), int(match[2])
        if ordinary and number in _KGF_GRADES:
            return _KGF_GRADES[number]
        # Structural steels such as SS400 and SM490 are named by their tensile strength.
        structural = match[1] in ("SS", "SM", "SN", "STK")
        if 150 <= number <= 2100 and not structural:
            return float(number)
    raise NotationError(reasons.GRADE)


def is_ribbed_grade(text: str) -> bool:
    """Outside Japan, φ is only a diameter, and the grade says whether the bar has ribs."""
    foreign = r"(B|BST|S|FE|FEE|HRB|A)?-?[4-6][0-9]{2}[A-C]?|.*(GRADE|GR\.?|G)-?[0-9]+"
    return bool(re.fullmatch(foreign, "".join(unicodedata.normalize("NFKC", text).upper().split())))


def diagnosis_strength(grade: str) -> float:
    """The yield strength that the seismic diagnosis gives a grade."""
    specified, text = parse_grade(grade), _tidy(grade)
    if text.startswith("SR"):
        return 294.0
    return specified + 49 * (text.startswith("SD") and specified <= 490)
