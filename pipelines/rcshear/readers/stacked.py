"""Headings of several rows, joined into one for each column."""

import re
import unicodedata
from collections.abc import Sequence

from rcshear_schemas.columns import KEY
from rcshear_schemas.units import is_unit

from .headings import BRACKETED, UNDER, Mapped, columns_of, split_heading
from .qualifiers import WHOLE, is_qualifier

Row = Sequence[str]

MOST_ROWS = 4

_VALUE = re.compile(r"[-+.]?\d|[A-Z]{1,2}\d+[ -]*@|[□田目]-")
_IDENTITY = (*KEY, "mark", "member_type")


def tidy(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\ufeff", "").strip()


def _is_value(cell: str) -> bool:
    return bool(_VALUE.match(cell)) and not is_qualifier(cell) and not split_heading(cell).column


def _is_unit(cell: str) -> bool:
    return cell not in ("N", "M") and is_unit(
        match[2] if (match := BRACKETED.fullmatch(cell)) and not match[1] else cell
    )


def _paths(rows: Sequence[Row]) -> list[list[tuple[str, bool]]]:
    """Each column's words, each with whether it only runs on from the left, as a merged cell does once saved as CSV."""
    paths: list[list[tuple[str, bool]]] = []
    before: list[str] = []
    for place in range(max(map(len, rows))):
        own = [row[place].strip() if place < len(row) else "" for row in rows]
        cells = list(own)
        for level in range(len(rows)):
            if before and not own[level] and any(own[level + 1 :]) and cells[:level] == before[:level]:
                cells[level] = before[level]
        paths.append(list({cell: (cell, cell not in own) for cell in cells if cell}.values()))
        before = cells
    return paths


def joined(rows: Sequence[Row]) -> tuple[str, ...]:
    if len(rows) == 1:
        return tuple(rows[0])
    paths = _paths(rows)
    texts = [UNDER.join(word for word, _ in path) for path in paths]
    meanings = [split_heading(text) for text in texts]
    for k, (path, (column, _, part)) in enumerate(zip(paths, meanings, strict=True)):
        alone = sum(bool(other) and other[0][0] == path[0][0] for other in paths) == 1 if path else False
        if column is None and alone and len(path) > 1 and split_heading(path[0][0]).column:
            texts[k] = path[0][0]  # the lower row only describes it
        elif column and part != WHOLE and path[0][1] and sum(m.column is column for m in meanings) == 1:
            texts[k] = UNDER.join(word for word, runs_on in path if not runs_on)  # it stands after the group
        elif column is None and len(path) > 1 and path[0][1] and not split_heading(path[0][0]).column:
            texts[k] = UNDER.join(word for word, runs_on in path if not runs_on)
    return tuple(texts)


def may_head(row: Row, mapped: Mapped) -> bool:
    """Whether a row could be the top of a header, rather than a title."""
    cells = [tidy(cell) for cell in row]
    return not any(map(_is_value, cells)) and (
        any(meaning.column for meaning in columns_of(tuple(row), mapped)) or any(map(is_qualifier, cells))
    )


def continues(rows: Sequence[Row], lower: Row, mapped: Mapped) -> bool:
    """Whether `lower` is one more row of headings under `rows`."""
    above = [*rows[-1], *[""] * len(lower)]
    own = {k: tidy(cell) for k, cell in enumerate(lower) if cell.strip() not in ("", above[k].strip())}
    others = [cell for cell in own.values() if cell != "N"]  # newtons among units, else the symbol of a force
    if not own or any(map(_is_value, own.values())) or (others and all(map(_is_unit, others))):
        return False
    before, after = (columns_of(joined(some), mapped) for some in (rows, [*rows, lower]))
    for k, (column, *_) in enumerate(before):
        if k in own and column and column.name in _IDENTITY and above[k].strip() and not split_heading(own[k]).column:
            return False
    named = (is_qualifier(cell) or split_heading(cell).column for cell in own.values())
    return any(named) or sum(bool(m.column) for m in after) > sum(bool(m.column) for m in before)
