"""The words of a heading that split an item: a direction, a position or a layer."""

import re
from typing import NamedTuple

from rcshear_schemas.columns import POSITIONS, position_of

_EDGE = r"(?<![A-Za-z]){}(?![A-Za-z])"
_DIRECTION = re.compile(_EDGE.format(r"([XY])(?:方向(?:加力)?|[ -]?dir(?:ection|\.)?)?"), re.IGNORECASE)
_SPELLINGS = sorted(filter(None, {"柱頭", "柱脚", *POSITIONS, *sum(POSITIONS.values(), ())}), key=len, reverse=True)
_POSITION = re.compile("|".join(_EDGE.format(word) if word.isascii() else word for word in _SPELLINGS), re.IGNORECASE)
_LAYER = re.compile(
    r"第?([1-4一二三四])段[目筋]?|layer ?([1-4])|(?<![0-9])([1-4])(?:st|nd|rd|th)(?: layer)?"
    r"|(first|second|third) layer",
    re.IGNORECASE,
)
_COUNTS = {"一": 1, "二": 2, "三": 3, "四": 4, "first": 1, "second": 2, "third": 3}


class Part(NamedTuple):
    """Which of an item's sub-columns a heading is. The default is the item as a whole."""

    direction: str = ""
    position: str | None = None  # "" is the whole length, said in so many words
    layer: int = 0


WHOLE = Part()


def split_part(text: str) -> tuple[str, Part]:
    """The heading without those words, and what they say."""
    text, part = text.replace("_", " "), WHOLE
    if match := _LAYER.search(text):
        count = next(filter(None, match.groups())).lower()
        text, part = _LAYER.sub("", text, 1), part._replace(layer=_COUNTS.get(count) or int(count))
    if match := _POSITION.search(text):
        text, part = _POSITION.sub("", text, 1), part._replace(position=position_of(match[0]))
    if match := _DIRECTION.search(text) or re.search(r"(?<=^[QVN])([xyXY])(?![A-Za-z])", text):
        text, part = text[: match.start()] + text[match.end() :], part._replace(direction=match[1].upper())
    return re.sub(r"\(\s*\)|\[\s*\]", "", text).strip(" -・:"), part


def is_qualifier(text: str) -> bool:
    rest, part = split_part(text)
    return not rest and part != WHOLE


def axis_of(direction: str) -> str:
    """`X` for x, X方向 and the like; any other text as it is."""
    match = _DIRECTION.fullmatch(direction.strip())
    return match[1].upper() if match else direction
