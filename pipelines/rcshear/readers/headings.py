"""Read each heading as a column and a unit."""

import re
import unicodedata
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache

from rcshear_core.base.text import Text
from rcshear_schemas.columns import CASED, COLUMNS, SIZE, WEAK, Column
from rcshear_schemas.results import METHOD_RESULTS, RESULTS
from rcshear_schemas.units import FACTORS, is_unit, spelling

from ..base.errors import InputError

Mapped = tuple[tuple[str, str], ...]

_KNOWN = {**COLUMNS, SIZE.name: SIZE}
_UNIT_SUFFIX = re.compile(r"_(mm2?|mpa|knm?)$")
BRACKETED = re.compile(r"(.*?)\s*[(\[【]([^()\[\]【】]*)[)\]】]")
_ORDINARY = ("remark", "remarks")  # near one of ours by chance
_SYMBOLS = {"clear_span_mm": ("L", "Lo", "ho", "Ho"), "shear_span_mm": ("a",), "shear_kn": ("V", "S", "Qd", "QD")}
# Headings that engineers give to forces. Which force, in which direction, only they can say.
_LIKE_A_FORCE = re.compile(
    r"^(?!No\b|Memo|Mark|Note|Name|Qty|Ver)[QMNV](?:[A-Za-z]{0,2}|max|min|top|bot)(?![A-Za-z])"
    r"|せん断力|剪断力|モーメント|曲げ|軸力|軸方向力|柱頭|柱脚|^(?i:shear|moment|axial)"
)
UNIT_WORDS = ("単位", "unit", "units")
NO_UNIT = ("", "-", "—", "―", "ー")


@dataclass(frozen=True)
class Heading:
    text: str
    column: Column | None = None  # None: passed through
    unit: str = ""  # as stated
    name: str = ""  # in the results

    @cached_property
    def factor(self) -> float:
        return FACTORS[self.column.unit][spelling(self.unit)] if self.column and self.unit else 1.0


@dataclass(frozen=True)
class Layout:
    headings: tuple[Heading, ...]
    warnings: tuple[Text, ...] = ()

    def described(self) -> dict[str, str | None]:
        """Each heading with how it is read; None where it passes through."""
        named = (h for h in self.headings if h.text)
        return {h.text: h.name + f" from {h.unit}" * (h.factor != 1) if h.column else None for h in named}


def _key(text: str) -> str:
    return re.sub(r"[\s_\-.・]", "", unicodedata.normalize("NFKC", text)).lower()


@cache
def _aliases() -> dict[str, Column]:
    found = {}
    for column in _KNOWN.values():
        for alias in (column.name, _UNIT_SUFFIX.sub("", column.name), *column.label, *column.aliases):
            found[_key(alias)] = column
    return found


def _column(stem: str, has_unit: bool) -> Column | None:
    """A lower-case n, q or m counts only with a unit: bare, it is as likely a ratio or a count."""
    stem = "".join(stem.split())
    name = CASED.get(stem) or (CASED.get(stem.upper()) if has_unit else None)
    if found := _KNOWN[name] if name else _aliases().get(_key(stem)):
        return found
    # A name and its own symbol: せん断力 Q, せい D, 長期せん断力 QL.
    if (match := re.fullmatch(r"(.*[^\x00-\x7f])([A-Za-z]{1,3})", stem)) and (found := _aliases().get(_key(match[1]))):
        return found if match[2] in _SYMBOLS.get(found.name, ()) or _column(match[2], False) is found else None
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


def split_heading(text: str) -> tuple[Column | None, str]:
    """A heading's column, and the unit that it states."""
    plain = unicodedata.normalize("NFKC", text).replace("\ufeff", "").strip()
    stem, unit = (match[1], match[2]) if (match := BRACKETED.fullmatch(plain)) else (plain, "")
    if column := _column(stem, bool(unit)):
        if column.kind != "number":
            return (column, "") if not unit or is_unit(unit) or _column(unit, False) is column else (None, "")
        own = _UNIT_SUFFIX.search(column.name)
        if own and _key(stem) == _key(column.name) and not unit:
            return column, own[1]
        return column, "" if unit and not is_unit(unit) and _column(unit, False) is column else unit
    match = re.fullmatch(r"(.+?)[\s_]+([^\s_]+)", plain)
    column = _column(match[1], True) if match else None
    if match and column and column.kind == "number" and spelling(match[2]) in FACTORS[column.unit]:
        return column, match[2]
    return None, ""


@lru_cache(maxsize=1024)
def columns_of(row: tuple[str, ...], mapped: Mapped) -> tuple[tuple[Column | None, str], ...]:
    targets = {_key(heading): target for heading, target in mapped} | dict(mapped)
    found = []
    for text in row:
        target = targets.get(text.strip(), targets.get(_key(text))) if len(text) <= 200 else ""
        column, unit = split_heading(text if target is None else target)
        if target and "(" not in target:  # the user's heading may state a unit of its own
            match = BRACKETED.fullmatch(unicodedata.normalize("NFKC", text).strip())
            unit = match[2] if match and is_unit(match[2]) else ""
        found.append((column, unit))
    strong = {c.name for text, (c, _) in zip(row, found, strict=True) if c and _key(text) not in WEAK}
    strong |= {SIZE.name} if strong & {"b_mm", "h_mm"} else set()
    yields = [
        c is not None and c.name in strong and _key(text) in WEAK for text, (c, _) in zip(row, found, strict=True)
    ]
    return tuple((None, "") if weak else pair for weak, pair in zip(yields, found, strict=True))


@lru_cache(maxsize=1024)
def layout_of(row: tuple[str, ...], mapped: Mapped) -> Layout:
    headings: list[Heading] = []
    seen: dict[str, str] = {}
    taken = {*RESULTS, *METHOD_RESULTS, *COLUMNS}
    for position, (text, (column, unit)) in enumerate(zip(row, columns_of(row, mapped), strict=True), 1):
        text = text.replace("\ufeff", "").strip()
        name = column.name if column else text or f"column_{position}"
        for part in ("b_mm", "h_mm") if column is SIZE else (name,) if column else ():
            if part in seen:
                raise InputError(
                    f"two headings, '{seen[part]}' and '{text}', both mean {part}; remove or rename one",
                    f"見出し '{seen[part]}' と '{text}' がどちらも {part} を指します。一方を削除または改名してください",
                )
            seen[part] = text
        while column is None and name in taken:
            name = f"input_{name}"
        taken.add(name)
        headings.append(with_unit(Heading(text, column, name=name), unit))
    on_purpose = {_key(heading) for heading, _ in mapped}
    unread = (h.text for h in headings if h.column is None and _key(h.text) not in on_purpose)
    return Layout(tuple(headings), tuple(warning for text in unread if (warning := _near_miss(text, seen))))


def _near_miss(text: str, read: dict[str, str]) -> Text | None:
    if text in RESULTS or text in METHOD_RESULTS or _key(text) in _ORDINARY or len(text) > 200:
        return None
    plain = unicodedata.normalize("NFKC", text)
    if _key(text) in UNIT_WORDS:
        return Text(
            f"the column '{text}' is not read: a unit counts only in a heading, a row of units or the cell itself",
            f"列 '{text}' は読みません。単位は見出し、単位の行、またはセルに書いてください",
        )
    stem = _key(re.split(r"[(\[【]", plain)[0])
    if not (column := _column(stem.upper() if len(stem) == 1 else stem, False)):
        short = not stem.isascii()  # a Japanese heading has few letters, so one slip weighs more
        near = get_close_matches(stem, [a for a in _aliases() if len(a) > 2 or short], 1, 0.66 if short else 0.8)
        column = _aliases()[near[0]] if near else _column(re.split(r"[\s_]+(?=[^\s_]+$)", plain)[0], False)
    if column is None or column.name in read or column is SIZE:
        if not _LIKE_A_FORCE.search(plain):
            return None
        return Text(
            f"heading '{text}' is not read, and may be a force; if so, map it in [columns] or list it in --forces",
            f"見出し '{text}' は読みません。応力であれば [columns] で対応付けるか --forces で与えてください",
        )
    return Text(
        f"heading '{text}' is not read, but looks like {column.name}; rename it, or map it in [columns]",
        f"見出し '{text}' は読みませんが、{column.name} に似ています。改名するか [columns] で対応付けてください",
    )
