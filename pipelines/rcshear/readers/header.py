"""Find a table's header among titles, second headings and units, and refuse what it would silently leave out."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from typing import Literal

from rcshear_core.base.text import Text
from rcshear_schemas.columns import COLUMNS, FORCES, KEY, SIZE
from rcshear_schemas.settings import Settings
from rcshear_schemas.units import FACTORS, is_unit, spelling

from ..base.errors import InputError
from .headings import BRACKETED, NO_UNIT, UNIT_WORDS, Layout, Mapped, columns_of, layout_of, split_heading, with_unit

MOST_COLUMNS = 2000
HEADER_ROWS = 50  # the header lies within this many rows
SECTION_COLUMNS = frozenset({"b_mm", "h_mm", "size", "main_bars", "top_bars", "bottom_bars", "hoops"})

EMPTY = Text("it is empty", "内容が空です")

Role = Literal["schedule", "forces"]
Row = Sequence[str]

_TYPES = {word for name, others in COLUMNS["member_type"].choices.items() for word in (name, *others)}
_WORD = re.compile(r"(?<![\w.])(?<![0-9] )[A-Za-z]+(?:[/·・.-][A-Za-z]+)?[23]?(?![\w])", re.ASCII)
_SURELY_A_UNIT = re.compile(r"(?i)cm|tf|tonf?\b|kg")


class NoHeaderError(InputError):
    """`recognized` holds the columns of the row that came nearest to a header."""

    def __init__(self, en: str, ja: str, recognized: frozenset[str] = frozenset()) -> None:
        super().__init__(en, ja)
        self.recognized = recognized


def names_in(row: Row, mapped: Mapped) -> frozenset[str]:
    return frozenset(column.name for column, _ in columns_of(tuple(row), mapped) if column)


def _lacking(names: frozenset[str], role: Role) -> list[str]:
    lacking = [] if names & {"member_id", "mark"} else ["member_id"]
    if role == "forces":
        return lacking + ([] if names.intersection(FORCES) else [f"one of {', '.join(FORCES)}"])
    return lacking + ([] if "member_type" in names else ["member_type"])


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip()


def _bare(text: str) -> str:
    return match[1] if (match := BRACKETED.fullmatch(_plain(text))) else _plain(text)


def _joined(upper: Row, lower: Row, mapped: Mapped) -> Row | None:
    """The header that two rows make, if the lower is a row of headings: 断面 over b and D, or 軸力 over N."""
    pairs = [(a.strip(), b.strip()) for a, b in zip_longest(upper, lower, fillvalue="")]
    own = [(text, above) for above, text in pairs if text and text != above]
    identities = (columns_of((above,), mapped)[0][0] for _, above in own)
    if any(column and column.name in (*KEY, "mark", "member_type") for column in identities):
        return None
    if any(re.match(r"[-+.]?\d", text) or (text != "N" and is_unit(text)) for text, _ in own):
        return None
    row, group, read = [], "", False
    for above, text in pairs:
        group = above or group
        if not text or text == above:
            row.append(above)
            continue
        stem, word = _bare(group), _bare(text)
        units = (match[2] for cell in (text, group) if (match := BRACKETED.fullmatch(_plain(cell))))
        alone = split_heading(word)[0]
        names = [stem + word, word + stem, *([word, word + "筋"] if alone or word in ("上端", "下端") else [stem])]
        if (whole := split_heading(stem)[0]) and whole.name in FORCES and alone and alone.name in FORCES:
            names = [stem]  # the lower is only its symbol
        name = next((name for name in names if split_heading(name)[0]), f"{stem} {word}".strip())
        column = split_heading(name)[0]
        stated = next(units, "") if column and column.kind == "number" else ""
        row.append(f"{name} ({stated})" if stated else name)
        read |= bool(alone) or (bool(column) and name != stem)
    return row if read else None


def _unit_row(layout: Layout, row: Row) -> Layout | None:
    """The layout with this row's units, if it is a row of units."""
    cells = [(h, cell.strip()) for h, cell in zip(layout.headings, row, strict=False)]
    cells = [(h, cell) for h, cell in cells if cell and cell != h.text and spelling(cell) not in NO_UNIT]
    cells = [(h, cell) for h, cell in cells if h.name != "member_type" or cell.lower() not in UNIT_WORDS]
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
    for text in map(_plain, texts):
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
    read = [(h, cell, *split_heading(cell)) for h, cell in zip(layout.headings, row, strict=True) if h.column and cell]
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


def read_header(row: Row, settings: Settings, role: Role) -> Layout:
    """The layout of a row that must be the header."""
    return find_header(iter([row]), settings, role)[0]


def _header_from(row: Row, below: list[Row], mapped: Mapped) -> tuple[Layout, int]:
    """The layout, and how many of the rows below belong to the header."""
    filled, used = [(gap, cells) for gap, cells in enumerate(below, 1) if "".join(cells).strip()], 0
    first = row
    if filled and (both := _joined(row, filled[0][1], mapped)):
        row, used = both, filled.pop(0)[0]
    layout = layout_of(tuple(row), mapped)
    if filled and (with_units := _unit_row(layout, filled[0][1])):
        return with_units, filled[0][0]
    if used and {a.strip() for a, b in zip_longest(below[used - 1], first, fillvalue="") if a != b} - {""} == {"N"}:
        raise InputError(
            "a lone N below the header may be a symbol or a unit; put the unit in the heading",
            "見出しの下の N は記号か単位か判断できません。単位は見出しに書いてください",
        )
    return layout, used


def find_header(rows: Iterator[Row], settings: Settings, role: Role) -> tuple[Layout, int]:
    """The layout, and how many rows come before the data: titles, the header and a row of units."""
    mapped, best, above = tuple(settings.columns.items()), frozenset[str](), list[Row]()
    for row in islice(rows, HEADER_ROWS):
        if len(row) > MOST_COLUMNS:
            raise InputError(
                f"it has {len(row):,} columns; the limit is {MOST_COLUMNS:,}",
                f"列数 {len(row):,} が上限 {MOST_COLUMNS:,} を超えています",
            )
        if not _lacking(names := names_in(row, mapped), role):
            layout, used = _header_from(row, list(islice(rows, 4)), mapped)
            _refuse_members_above(above, layout, mapped)
            for number, title in enumerate(above, 1):
                refuse_stray_units(title, Text(f"row {number}", f"{number} 行目"), layout)
            return layout, len(above) + 1 + used
        best = max(best, names, key=len)
        above.append(row)
    if not any("".join(row).strip() for row in above):
        raise NoHeaderError(*EMPTY)
    found = f"found {', '.join(sorted(best))}" if best else f"no known heading in its first {HEADER_ROWS} rows"
    lacking = " and ".join(_lacking(best, role))
    advice = "; add a member_type (種別) column of beam, column or pier" * ("member_type" in lacking and bool(best))
    japanese = (
        f"必須の列 {'、'.join(_lacking(best, role))} がありません（認識した列：{', '.join(sorted(best)) or 'なし'}）"
    )
    raise NoHeaderError(f"it lacks the required columns: {lacking} ({found}){advice}", japanese, best)
