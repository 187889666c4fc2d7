"""The headings of a stories table, which are too short and common to be known in any other."""

import unicodedata

from rcshear_schemas.columns import STORY_COLUMNS

from .headings import BRACKETED, Layout, Meaning, laid_out, plain_key

_ALIASES = {plain_key(alias): c for c in STORY_COLUMNS.values() for alias in (c.name, *c.label, *c.aliases)}


def _meaning(text: str) -> Meaning:
    text = unicodedata.normalize("NFKC", text).replace("\ufeff", "").strip()
    stem, unit = (match[1], match[2]) if (match := BRACKETED.fullmatch(text)) else (text, "")
    column = _ALIASES.get(plain_key(stem))
    return Meaning(column, "" if _ALIASES.get(plain_key(unit)) is column else unit)


def stories_layout(row: tuple[str, ...]) -> Layout:
    return laid_out(row, tuple(map(_meaning, row)), frozenset(map(plain_key, row)))
