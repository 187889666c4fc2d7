"""Find a table's header among titles, second headings and units, and refuse what it would silently leave out."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, zip_longest
from typing import Literal

from rcshear_core.base.text import Text
from rcshear_schemas.columns import COLUMNS, FORCES, SIZE
from rcshear_schemas.settings import Settings
from rcshear_schemas.units import FACTORS, is_unit, spelling

from ..base.errors import InputError
from .etabs import etabs_layout, require_units
from .headings import BRACKETED, NO_UNIT, UNIT_WORDS, Layout, Mapped, columns_of, layout_of, split_heading, with_unit
from .stacked import MOST_ROWS, Row, continues, joined, may_head, tidy
from .stories import stories_layout

MOST_COLUMNS = 2000
HEADER_ROWS = 50  # the header lies within this many rows
SECTION_COLUMNS = frozenset({"b_mm", "h_mm", "size", "plan", "dx", "main_bars", "top_bars", "bottom_bars", "hoops"})

EMPTY = Text("it is empty", "内容が空です")

Role = Literal["schedule", "forces", "stories"]

_TYPES = {word for name, others in COLUMNS["member_type"].choices.items() for word in (name, *others)}
_WORD = re.compile(r"(?<![\w.])(?<![0-9] )[A-Za-z]+(?:[/·・.-][A-Za-z]+)?[23]?(?![\w])", re.ASCII)
_SURELY_A_UNIT = re.compile(r"(?i)cm|tf|tonf?\b|kg")


class NoHeaderError(InputError):
    """`recognized` holds the columns of the row that came nearest to a header."""

    def __init__(self, en: str, ja: str, recognized: frozenset[str] = frozenset()) -> None:
        super().__init__(en, ja)
        self.recognized = recognized


def names_in(row: Row, mapped: Mapped) -> frozenset[str]:
    return frozenset(column.name for column, *_ in columns_of(tuple(row), mapped) if column)


def _lacking(names: frozenset[str], role: Role) -> list[str]:
    if role == "stories":
        return ["story", "level", "weight_kn"]
    lacking = [] if names & {"member_id", "mark"} else ["member_id"]
    if role == "forces":
        return lacking + ([] if names.intersection(FORCES) else [f"one of {', '.join(FORCES)}"])
    typed = "member_type" in names or len(names & SECTION_COLUMNS) > 1  # a title or the marks may tell
    return lacking + ([] if typed else ["member_type"])


def _unit_row(layout: Layout, row: Row) -> Layout | None:
    """The layout with this row's units, if it is a row of units."""
    cells = [(h, cell.strip()) for h, cell in zip(layout.headings, row, strict=False)]
    cells = [(h, cell) for h, cell in cells if cell and cell != h.text and spelling(cell) not in NO_UNIT]
    cells = [(h, cell) for h, cell in cells if cell.lower().strip("()（）") not in UNIT_WORDS]
    for heading, cell in cells:
        if heading.column and heading.column.kind == "number" and re.match(r"[-+.]?\d", cell):
            return None
        if heading.name == "member_type" and not BRACKETED.fullmatch(cell):
            return None
    numbers = [cell for h, cell in cells if h.column and h.column.kind == "number"]
    if cells and not any(is_unit(cell) or BRACKETED.fullmatch(cell) for cell in numbers):
        return None
    units = dict(cells)
    return replace(layout, headings=tuple(with_unit(h, units.get(h, "").strip("()[]（）")) for h in layout.headings))


def _refuse_members_above(above: list[Row], layout: Layout, mapped: Mapped) -> None:
    filled = [(number, row) for number, row in enumerate(above, 1) if "".join(row).strip()]
    for number, row in filled:
        kind = next((cell for h, cell in zip(layout.headings, row, strict=False) if h.name == "member_type"), "")
        is_member = kind.strip().lower() in _TYPES and any(re.search(r"\d", cell) for cell in row)
        names = names_in(row, mapped)
        heads_others = len(names & SECTION_COLUMNS) > 1 and names & {"member_id", "mark"} and number < filled[-1][0]
        if is_member or heads_others:
            raise InputError(
                f"row {number} lists members above the header in row {len(above) + 1}, and they would be lost. "
                "Put each table on a sheet or in a file of its own, with a member_type (種別) column",
                f"{number} 行目の部材が見出し（{len(above) + 1} 行目）より上にあり、読み落とされます。"
                "表ごとにシートまたはファイルを分けてください",
            )


def refuse_stray_units(texts: Iterable[str], where: Text, layout: Layout) -> None:
    """A unit that a title or a cell format states, but the headings that it could belong to do not."""
    for text in map(tidy, texts):
        says_so = re.search(r"(?i)単位|\bunits?\b", text) or BRACKETED.fullmatch(text)
        for word in _WORD.findall(text):
            if not (says_so or _SURELY_A_UNIT.search(word) or (word == text and word.islower())):
                continue
            for heading in layout.headings:
                column = heading.column
                factor = column and column.unit and not heading.unit and FACTORS[column.unit].get(spelling(word))
                if factor and factor != 1 and word not in ("in", "M", "T", "n") and (word != "N" or "単位" in text):
                    raise InputError(
                        f"{where.en} says {word}, but the heading '{heading.text}' states no unit. Put the unit in "
                        f"each heading, as in '{heading.text} ({word})', or in a row of units below the header",
                        f"{where.ja}に {word} とありますが、見出し '{heading.text}' に単位がありません。"
                        "単位は見出しか単位の行に書いてください",
                    )


def refuse_second_header(layout: Layout, row: Row, number: int) -> None:
    """A row of words among the data, which would change the meaning of the rows below it."""
    read = [
        (h, cell, *split_heading(cell)[:2]) for h, cell in zip(layout.headings, row, strict=True) if h.column and cell
    ]
    is_header = sum(column is not None for _, _, column, _ in read) > 1
    for heading, cell, column, unit in read:
        assert heading.column is not None
        factors = FACTORS[heading.column.unit] if heading.column.kind == "number" else {}
        stated = factors.get(spelling(unit), 1) if column and is_header else factors.get(spelling(cell))
        moved = is_header and column not in (None, heading.column) and heading.column is not SIZE
        if moved or (factors and stated not in (None, heading.factor)):
            raise InputError(
                f"row {number} has '{cell}' under '{heading.text}', so the rows below it mean something else. "
                "Put each table on a sheet or in a file of its own, with its units in the header",
                f"{number} 行目の '{heading.text}' の列に '{cell}' があり、"
                "以降の行の意味が変わります。表ごとに分けてください",
            )


def _with_units(layout: Layout, below: list[Row]) -> tuple[Layout, int]:
    """The layout with the units of the next filled row, if it holds them; and how many rows that takes."""
    gap, row = next(((gap, row) for gap, row in enumerate(below, 1) if "".join(row).strip()), (0, ()))
    stated = _unit_row(layout, row) if gap else None
    return (stated, gap) if stated else (layout, 0)


def _header_at(row: Row, below: list[Row], mapped: Mapped, role: Role) -> tuple[Layout, int] | frozenset[str]:
    """The layout, and how many of the rows below belong to the header; or else the columns that were recognized."""
    if role == "forces" and (etabs := etabs_layout(tuple(row))):
        layout, used = _with_units(etabs, below)
        require_units(layout)
        return layout, used
    if role == "stories":
        layout = stories_layout(tuple(row))
        return _with_units(layout, below) if "story" in layout.names and len(layout.names) > 1 else layout.names
    rows, used = [row], 0
    for gap, lower in enumerate(below, 1):
        if "".join(lower).strip():
            if len(rows) == MOST_ROWS or not continues(rows, lower, mapped) or not may_head(row, mapped):
                break
            rows, used = [*rows, lower], gap
    if _lacking(names := names_in(headings := joined(rows), mapped), role):
        return names
    layout, more = _with_units(layout_of(headings, mapped), below[used:])
    lone = used and {a.strip() for a, b in zip_longest(rows[-1], rows[-2], fillvalue="") if a != b} - {""} == {"N"}
    if lone and not more:
        raise InputError(
            "a lone N below the header may be a symbol or a unit; put the unit in the heading",
            "見出しの下の N は記号か単位か判断できません。単位は見出しに書いてください",
        )
    return layout, used + more


def find_header(rows: Iterator[Row], settings: Settings, role: Role) -> tuple[Layout, int]:
    """The layout, and how many rows come before the data: titles, the header and a row of units."""
    mapped, best, above = tuple(settings.columns.items()), frozenset[str](), list[Row]()
    ahead = list(islice(rows, MOST_ROWS + 2))
    while ahead and len(above) < HEADER_ROWS:
        row, *ahead = *ahead, *islice(rows, 1)
        if len(row) > MOST_COLUMNS:
            raise InputError(
                f"it has {len(row):,} columns; the limit is {MOST_COLUMNS:,}",
                f"列数 {len(row):,} が上限 {MOST_COLUMNS:,} を超えています",
            )
        if isinstance(found := _header_at(row, ahead, mapped, role), tuple):
            layout, used = found
            _refuse_members_above(above, layout, mapped)
            for number, title in enumerate(above, 1):
                refuse_stray_units(title, Text(f"row {number}", f"{number} 行目"), layout)
            titles = tuple(dict.fromkeys(cell for title in above for cell in title if cell.strip()))
            return replace(layout, titles=titles) if titles else layout, len(above) + 1 + used
        best = max(best, found, key=len)
        above.append(row)
    if not any("".join(row).strip() for row in above):
        raise NoHeaderError(*EMPTY)
    raise lacking_columns(best, _lacking(best, role))


def lacking_columns(found: frozenset[str], lacking: list[str]) -> NoHeaderError:
    known = ", ".join(sorted(found))
    said = f"found {known}" if found else f"no known heading in its first {HEADER_ROWS} rows"
    advice = "; add a member_type (種別) column of beam, column, wall, joint or pier" * (
        "member_type" in lacking and bool(found)
    )
    return NoHeaderError(
        f"it lacks the required columns: {' and '.join(lacking)} ({said}){advice}",
        f"必須の列 {'、'.join(lacking)} がありません（認識した列：{known or 'なし'}）",
        found,
    )
