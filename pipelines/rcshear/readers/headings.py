"""Read each heading as a column, a unit, and perhaps one of the column's parts."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from rcshear_schemas.columns import CASED, COLUMNS, DX, DY, FORCES, HEADED, KEY, PLAN, SIZE, WEAK, Column
from rcshear_schemas.results import OPTIONAL_RESULTS, RESULTS
from rcshear_schemas.units import FACTORS, is_unit, spelling

from ..base.errors import InputError
from .qualifiers import WHOLE, Part, split_part

Mapped = tuple[tuple[str, str], ...]

UNDER = " › "  # joins the rows of a heading
BRACKETED = re.compile(r"(.*?)\s*[(\[【]([^()\[\]【】]*)[)\]】]")
UNIT_WORDS = ("単位", "unit", "units")
NO_UNIT = ("", "-", "—", "―", "ー")

_UNIT_SUFFIX = re.compile(r"_(mm2?|mpa|knm?)$")
_SYMBOLS = {"clear_span_mm": ("L", "Lo", "ho", "Ho"), "shear_span_mm": ("a",), "shear_kn": ("V", "S", "Qd", "QD")}
_NOTATION = re.compile(
    r"配筋|本数 ?[-・] ?径|径 ?[-・@] ?(?:間隔|ピッチ)"
)  # below a heading, it only says how that is written
_FACES = {
    "上端": "上端筋",
    "下端": "下端筋",
    "上": "上端筋",
    "下": "下端筋",
    "top": "top bars",
    "bottom": "bottom bars",
}
_FILLS = {SIZE: ("b_mm", "h_mm"), PLAN: ("b_mm", "h_mm"), DX: ("h_mm",), DY: ("b_mm",)}


class Meaning(NamedTuple):
    column: Column | None = None
    unit: str = ""  # as stated
    part: Part = WHOLE


@dataclass(frozen=True)
class Heading:
    text: str
    column: Column | None = None  # None: passed through
    unit: str = ""  # as stated
    name: str = ""  # in the results
    part: Part = WHOLE
    place: int = -1  # its column in the file, from 0; in a matrix list, its row in the block
    sign: int = 0  # of a force whose source fixes it, whatever the settings say
    turned: bool = False  # a size that gives the depth first
    dismissed: bool = False  # passed through on purpose

    @cached_property
    def factor(self) -> float:
        return FACTORS[self.column.unit][spelling(self.unit)] if self.column and self.unit else 1.0


@dataclass(frozen=True)
class Layout:
    headings: tuple[Heading, ...]
    titles: tuple[str, ...] = ()  # the text above the header
    notes: tuple[str, ...] = ()  # codes for every row

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(h.name for h in self.headings if h.column)

    @cached_property
    def is_folded(self) -> bool:
        """Whether a row may hold several results, or an item several cells."""
        return any(h.part != WHOLE or h.column in (PLAN, DX, DY) for h in self.headings)

    @property
    def is_divisible(self) -> bool:
        """Whether its rows can be read apart. A member's positions must be checked together."""
        return not self.is_folded and "position" not in self.names

    def described(self) -> dict[str, str | None]:
        """Each heading with how it is read; None where it passes through."""

        def said(h: Heading) -> str:
            part = (h.part.direction, h.part.position, h.part.layer and f"layer {h.part.layer}")
            return " ".join(map(str, filter(None, (h.name, *part)))) + f" from {h.unit}" * (h.factor != 1)

        return {h.text: said(h) if h.column else None for h in self.headings if h.text}


def plain_key(text: str) -> str:
    return re.sub(r"[\s_\-.・›]", "", unicodedata.normalize("NFKC", text)).lower()


@cache
def aliases() -> dict[str, Column]:
    found = {}
    for column in HEADED.values():
        for alias in (column.name, _UNIT_SUFFIX.sub("", column.name), *column.label, *column.aliases):
            found[plain_key(alias)] = column
    del found[PLAN.name]
    return found


def column_named(stem: str, has_unit: bool) -> Column | None:
    """A lower-case n, q or m counts only with a unit: bare, it is as likely a ratio or a count."""
    stem = "".join(stem.split())
    name = CASED.get(stem) or (CASED.get(stem.upper()) if has_unit else None)
    if found := HEADED[name] if name else aliases().get(plain_key(stem)):
        return found
    # A name and its own symbol: せん断力 Q, せい D, 長期せん断力 QL.
    if (match := re.fullmatch(r"(.*[^\x00-\x7f])([A-Za-z]{1,3})", stem)) and (
        found := aliases().get(plain_key(match[1]))
    ):
        return found if match[2] in _SYMBOLS.get(found.name, ()) or column_named(match[2], False) is found else None
    return None


def with_unit(heading: Heading, unit: str) -> Heading:
    column = heading.column
    if column is None or column.kind != "number" or spelling(unit) in NO_UNIT:
        return heading
    if spelling(unit) not in FACTORS[column.unit]:
        raise InputError(
            f"heading '{heading.text}': unknown unit '{unit}'; expected {', '.join(FACTORS[column.unit])}. "
            "A [columns] table in the settings can map the heading",
            f"見出し '{heading.text}' の単位 '{unit}' は不明です（使える単位：{', '.join(FACTORS[column.unit])}）",
        )
    stated = replace(heading, unit=unit)
    if heading.unit and stated.factor != heading.factor:
        raise InputError(
            f"heading '{heading.text}' is in {heading.unit}, but its unit row says {unit}",
            f"見出し '{heading.text}' の単位は {heading.unit} ですが、単位の行は {unit} です",
        )
    return stated


def _one_heading(text: str) -> tuple[Column | None, str]:
    """A heading's column, and the unit that it states."""
    plain = unicodedata.normalize("NFKC", text).replace("\ufeff", "").strip()
    stem, unit = (match[1], match[2]) if (match := BRACKETED.fullmatch(plain)) else (plain, "")
    if column := column_named(stem, bool(unit)):
        if column.kind != "number":
            return (column, "") if not unit or is_unit(unit) or column_named(unit, False) is column else (None, "")
        if column.types and spelling(unit) not in (*NO_UNIT, *FACTORS[column.unit]):
            return None, ""  # on most rows it would only pass through
        own = _UNIT_SUFFIX.search(column.name)
        if own and plain_key(stem) == plain_key(column.name) and not unit:
            return column, own[1]
        return column, "" if unit and not is_unit(unit) and column_named(unit, False) is column else unit
    match = re.fullmatch(r"(.+?)[\s_]+([^\s_]+)", plain)
    column = column_named(match[1], True) if match else None
    if match and column and column.kind == "number" and spelling(match[2]) in FACTORS[column.unit]:
        return column, match[2]
    return None, ""


def _of_words(words: list[str], unit: str) -> tuple[Column | None, str]:
    """The column that a heading's rows name together: 主筋 over 材料, 断面 over b, or 軸力 over N."""
    stated = f" ({unit})" * bool(unit)
    *groups, last = words[:-1] if len(words) > 1 and _NOTATION.fullmatch(words[-1]) else words
    alone = _one_heading(_FACES.get(last.lower(), last) if groups else last + stated)[0]
    whole = _one_heading(groups[-1])[0] if groups else None
    names = [name for group in reversed(groups) for name in (group + last, last + group)]
    if whole and whole.name in FORCES and alone and alone.name in FORCES:
        names = [groups[-1]]  # the lower is only its symbol
    elif alone and alone.name == "shear_kn" and re.search(r"(?i)長期|gravity|long.?term", "".join(groups)):
        names = ["gravity shear"]
    for name in (*names, _FACES.get(last.lower(), last) if groups else last):
        if column := _one_heading(name)[0] or _one_heading(name + stated)[0]:
            return _one_heading(name + stated) if column.kind == "number" else (column, "")
    return None, ""


@lru_cache(maxsize=8192)
def split_heading(text: str) -> Meaning:
    """A heading's column, the unit that it states, and its part."""
    if UNDER not in text and (found := _one_heading(text))[0]:
        return Meaning(*found)
    words: list[str] = []
    unit, part = "", WHOLE
    for word in unicodedata.normalize("NFKC", text).split(UNDER):
        word, own = (word, WHOLE) if _one_heading(word)[0] else split_part(word)
        if any(a != c and b != c and a != b for a, b, c in zip(part, own, WHOLE, strict=True)):
            return Meaning()
        part = Part(
            own.direction or part.direction,
            part.position if own.position is None else own.position,
            own.layer or part.layer,
        )
        if (match := BRACKETED.fullmatch(word)) and (is_unit(match[2]) or _one_heading(word)[1] == match[2]):
            word, unit = match[1], match[2]
        elif (
            words
            and word != "M"
            and is_unit(word)
            and (word != "N" or _one_heading(words[-1])[0] is not COLUMNS["axial_kn"])
            and _one_heading(words[-1])[0]
        ):
            word, unit = "", word
        words += filter(None, [word])
    if part != WHOLE:
        words = [{"V": "Q"}.get(word, _FACES.get(word.lower(), word) if len(words) == 1 else word) for word in words]
    column, unit = _of_words(words, unit) if words else (None, "")
    if column and column.name in (*KEY, "mark", "member_type"):
        return Meaning(column) if part == WHOLE or UNDER in text else Meaning()
    if column and part.layer and column.name not in ("top_bars", "bottom_bars", "main_bars"):
        return Meaning()
    return Meaning(column, unit, part) if column else Meaning()


@lru_cache(maxsize=1024)
def columns_of(row: tuple[str, ...], mapped: Mapped) -> tuple[Meaning, ...]:
    targets = {plain_key(heading): target for heading, target in mapped} | dict(mapped)
    found = []
    for text in row:
        target = targets.get(text.strip(), targets.get(plain_key(text))) if len(text) <= 200 else ""
        meaning = split_heading(text if target is None else target)
        if target and "(" not in target:  # the user's heading may state a unit of its own
            match = BRACKETED.fullmatch(unicodedata.normalize("NFKC", text).strip())
            meaning = meaning._replace(unit=match[2] if match and is_unit(match[2]) else "")
        found.append(meaning)
    strong = {c.name for text, (c, *_) in zip(row, found, strict=True) if c and plain_key(text) not in WEAK}
    strong |= {SIZE.name} if strong & {"b_mm", "h_mm", PLAN.name, DX.name} else set()
    return tuple(
        Meaning() if meaning.column and meaning.column.name in strong and plain_key(text) in WEAK else meaning
        for text, meaning in zip(row, found, strict=True)
    )


def laid_out(row: tuple[str, ...], meanings: tuple[Meaning, ...], dismissed: frozenset[str]) -> Layout:
    headings: list[Heading] = []
    seen: dict[tuple[str, Part], str] = {}
    taken = {*RESULTS, *OPTIONAL_RESULTS, *COLUMNS}
    for place, (text, (column, unit, part)) in enumerate(zip(row, meanings, strict=True)):
        text = text.replace("\ufeff", "").strip()
        name = column.name if column else text or f"column_{place + 1}"
        for filled in _FILLS.get(column, (name,)) if column else ():
            if (key := (filled, part._replace(layer=part.layer or 1))) in seen:
                raise InputError(
                    f"two headings, '{seen[key]}' and '{text}', both mean {filled}; remove or rename one",
                    f"見出し '{seen[key]}' と '{text}' がどちらも {filled} を指します。一方を除いてください",
                )
            seen[key] = text
        while column is None and name in taken:
            name = f"input_{name}"
        taken.add(name)
        heading = Heading(text, column, name=name, part=part, place=place, dismissed=plain_key(text) in dismissed)
        headings.append(with_unit(heading, unit))
    return Layout(tuple(headings))


@lru_cache(maxsize=1024)
def layout_of(row: tuple[str, ...], mapped: Mapped) -> Layout:
    return laid_out(row, columns_of(row, mapped), frozenset(plain_key(heading) for heading, _ in mapped))
