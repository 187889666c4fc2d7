"""The notation of the column `retrofit`."""

import math
import re
import unicodedata
from typing import NamedTuple

from . import reasons
from .notation import NotationError, diagnosis_strength, parse_hoops

_WORDS = {
    "steel": r"steel(?: ?(?:plate|jacket))?|鋼板(?:巻き?立て|巻き?)?",
    "fibre": r"(?:carbon ?)?fib(?:re|er)|cfrp|炭素繊維(?:シート)?(?:巻き?立て|巻き?)?",
    "rc": r"rc(?: ?jacket|巻き?立て|巻き?)?",
    "slit": r"slits?|(?:構造|耐震)?スリット",
    "infill": r"infill(?: wall)?|増設壁",
    "none": r"none|なし|無し?|-",
}
_PART = re.compile(
    "(?:" + "|".join(f"(?P<{kind}>{words})" for kind, words in _WORDS.items()) + r")"
    r"(?:[ :_]*(?P<size>[0-9]{1,3}(?:\.[0-9]+)?) ?(?:mm|層|layers?)?)?"
    r"(?: +(?P<hoops>\S+@\S+))?(?: +(?P<grade>s[dr][0-9]+[ab]?))?(?: +fc(?P<fc>[1-9][0-9](?:\.[0-9]+)?))?"
)
_SIZES = {"steel": (1, 40), "fibre": (1, 10), "rc": (30, 600)}


class Retrofit(NamedTuple):
    jacket: str = ""
    size: float = math.nan  # mm, or layers of fibre
    hoops: float = math.nan  # of an RC jacket: N for each mm of height
    fc: float = math.nan
    slit: bool = False
    infill: bool = False


def parse_retrofit(text: str) -> Retrofit:
    found = Retrofit()
    for part in re.split(r"[+、;]", unicodedata.normalize("NFKC", text).lower()):
        if not (match := _PART.fullmatch(part.strip())):
            raise NotationError(reasons.RETROFIT)
        kind = next(kind for kind in _WORDS if match[kind])
        low, high = _SIZES.get(kind, (0, -1))
        size, of_concrete = float(match["size"] or "nan"), match["hoops"] or match["grade"] or match["fc"]
        if size < low or size > high or (of_concrete and kind != "rc") or (kind in _SIZES and found.jacket):
            raise NotationError(reasons.RETROFIT)
        if kind in _SIZES:
            hoops = parse_hoops(match["hoops"] or "2-D13@100")
            pull = (
                hoops.legs * hoops.leg_area / hoops.pitch * diagnosis_strength(match["grade"] or "SD295")
                if hoops
                else 0
            )
            found = found._replace(jacket=kind, size=size, hoops=pull, fc=float(match["fc"] or "nan"))
        found = found._replace(slit=found.slit or kind == "slit", infill=found.infill or kind == "infill")
    return found
