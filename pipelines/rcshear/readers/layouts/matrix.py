"""Section lists as drawings have them: marks across, stories down, and items as row labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from rcshear_core.base.arrays import Marks
from rcshear_core.base.text import Text
from rcshear_schemas.columns import POSITIONS, position_of

from ..grid import column_of
from ..header import SECTION_COLUMNS, refuse_stray_units
from ..headings import UNDER, Layout, Mapped, columns_of, layout_of
from ..qualifiers import axis_of
from ..raw import Raw
from ..reading import Reading
from ..stacked import Row, tidy
from .member_types import type_in_title
from .unread import BARS_OR_SIZE

_MOST_LABELS = 5  # columns
_STORY = re.compile(r"(?i)((?:B|M|PH|P)?[0-9]*R?)\s*(?:FL?|階)|(?:story|level|floor|L)\s*B?[0-9]+|roof|基礎")
_VALUE = re.compile(BARS_OR_SIZE)
_KEYS = ("member_id", "mark", "position", "direction")


@dataclass
class _Line:
    """One row of the list."""

    number: int
    label: str
    name: str  # of our column; empty if it is not read
    cells: list[str]


@dataclass
class _Block:
    """One story of one band of marks."""

    story: str
    titles: tuple[str, ...]
    shared: list[_Line]
    lines: list[_Line] = field(default_factory=list)


def _name(label: str, mapped: Mapped) -> str:
    column = columns_of((label,), mapped)[0].column
    return column.name if column else ""


def _story(cell: str, is_headed: bool, mapped: Mapped) -> str:
    """Under the heading 階, any text that is no label."""
    cell = re.sub(r"(?<=F)\s*階$", "", tidy(cell))
    is_story = _STORY.fullmatch(cell) and cell not in ("階", "F")
    return cell if is_story or (is_headed and not _name(cell, mapped) and type_in_title(cell) is None) else ""


def _unlabelled_key(cells: list[str], is_first: bool) -> str:
    words = [tidy(cell) for cell in cells if cell.strip()]
    if all(position_of(word) in POSITIONS or word in ("柱頭", "柱脚") for word in words):
        return "position"
    if all(axis_of(word) in ("X", "Y") for word in words):
        return "direction"
    return "mark" if is_first and all(re.fullmatch(r"[0-9]*[A-Za-z]{1,4}-?[0-9]+[\w,・ -]*", w) for w in words) else ""


def _blocks(rows: Sequence[Row], width: int, mapped: Mapped, remarks: list[tuple[int, str]]) -> Iterator[_Block]:
    """`remarks` gathers the rows that have only text."""
    block, outer, is_headed = _Block("", (), []), [""] * width, False
    for number, row in enumerate(rows, 1):
        labels, cells = [cell.strip() for cell in row[:width]], list(row[width:])
        if labels[-1] and set(cells) <= {labels[-1], ""}:  # one cell merged across the list
            cells = []
        is_headed |= width > 1 and _name(labels[0], mapped) == "story" and any(labels[1:])
        story = _story(labels[0], is_headed and any(labels[1:]), mapped)
        labels = [
            "" if k == 0 and (story or (is_headed and any(labels[1:]))) else cell for k, cell in enumerate(labels)
        ]
        if story and story != block.story:
            yield block
            shared = block.shared if block.story else [*block.shared, *block.lines]
            block, outer = _Block(story, block.titles, shared), [""] * width
        first = next((k for k, cell in enumerate(labels) if cell), width)
        outer = [*outer[:first], *labels[first:]] if first < width else outer
        label = UNDER.join(dict.fromkeys(filter(None, outer))) if first < width else ""
        if not "".join(cells).strip():
            remarks += [(number, cell) for cell in dict.fromkeys(labels) if cell and not _name(cell, mapped)]
            if any(type_in_title(cell) is not None and not _name(cell, mapped) for cell in labels[:1]):
                yield block
                block, outer = _Block("", (labels[0],), []), [""] * width
            continue
        name = _name(label, mapped)
        if not name and (not label or re.search(r"[\\/＼]", label)):
            label = name = _unlabelled_key(cells, not any(line.name for line in block.lines) or not story) or label
            name = _name(label, mapped)
        has_items = any(line.name and line.name not in _KEYS for line in block.lines)
        if has_items and name in ("member_id", "mark") and not story:
            yield block
            block = _Block("", block.titles, [])
        elif name and any(line.label == label for line in block.lines):
            if block.lines[-1].label == label:  # a second row under one label: nothing says what it is
                label, name = f"{label}{UNDER}row {number}", ""
            else:
                yield block
                block = _Block(block.story, block.titles, block.shared or [n for n in block.lines if n.name in _KEYS])
        block.lines.append(_Line(number, label, name, cells))
    yield block


def _merged(block: _Block) -> list[_Line]:
    """A story's own row wins over one that heads all stories."""
    lines = list(block.lines)
    for shared in block.shared:
        same = (
            k for k, n in enumerate(lines) if n.label == shared.label or (n.name == shared.name and n.name in _KEYS)
        )
        if (at := next(same, None)) is None:
            lines.append(shared)
        else:
            cells = [own if own.strip() else other for own, other in zip(lines[at].cells, shared.cells, strict=True)]
            lines[at] = replace(lines[at], cells=cells)
    return lines


def _layout(lines: list[_Line], titles: tuple[str, ...], mapped: Mapped) -> Layout:
    labels = [line.label for line in lines]
    if any(line.name == "direction" for line in lines):  # a count under X and Y may be a face's or the whole
        labels = [f"{label}{UNDER}X, Y" if label and _name(label, mapped) == "main_bars" else label for label in labels]
    headings = zip(layout_of(tuple(labels), mapped).headings, lines, strict=True)
    places = (replace(h, place=max(line.number - lines[0].number, -1)) for h, line in headings)
    return Layout(tuple(places), titles)


def read_matrix(rows: Sequence[Row], reading: Reading, sheet: str | None) -> list[Raw]:
    """Nothing where `rows`, which are all of one length, are no such list."""
    mapped, remarks = tuple(reading.settings.columns.items()), list[tuple[int, str]]()
    lead = min(
        (next(k for k, cell in enumerate(row) if cell.strip()) for row in rows if "".join(row).strip()), default=0
    )
    rows = [row[lead:] for row in rows] if lead else rows
    starts = (
        next((k for k, cell in enumerate(row[: _MOST_LABELS + 1]) if _VALUE.match(tidy(cell))), 0) for row in rows
    )
    if reading.role != "schedule" or not (width := min(filter(None, starts), default=0)):
        return []
    blocks = [(block, _merged(block)) for block in _blocks(rows, width, mapped, remarks) if block.lines]
    blocks = [(block, lines) for block, lines in blocks if any(line.name in SECTION_COLUMNS for line in block.lines)]
    names = [{line.name for line in lines} for _, lines in blocks]
    if not names or not all(own & {"mark", "member_id"} for own in names):
        return []
    if stray := next((number for number, text in remarks if _VALUE.search(tidy(text))), 0):
        reading.findings.warn(
            f"row {stray} mentions bars or sizes but is not read, so no member of the list can be ok; "
            "put them in the list, and remove the row",
            f"{stray} 行目に配筋または寸法の記述がありますが読んでいません。リストに反映して、この行を削除してください",
        )
    tables = []
    laid = ((_layout(lines, block.titles, mapped), block, lines) for block, lines in blocks)
    for layout, alike in groupby(laid, key=lambda found: found[0]):
        cells: list[list[str]] = [[] for _ in layout.headings]
        stories, numbers, across = [], [], []
        for _, block, lines in alike:
            telling = [n for n in block.lines if n.name in SECTION_COLUMNS or not n.name or n.name.endswith("_bars")]
            members = [k for k in range(len(lines[0].cells)) if any(line.cells[k].strip(" -—―") for line in telling)]
            for own, line in zip(cells, lines, strict=True):
                own += [line.cells[k] for k in members]
            stories += [block.story] * len(members)
            numbers += [lines[0].number] * len(members)
            across += members
        for number, text in remarks[:50]:
            refuse_stray_units([text], Text(f"row {number}", f"{number} 行目"), layout)
        columns = [column_of(own, heading) for own, heading in zip(cells, layout.headings, strict=True)]
        notes = Marks(unread_column=np.ones(len(numbers), bool)) if stray else Marks()
        raw = Raw(
            layout,
            columns,
            np.array(numbers, int),
            sheet,
            None,
            False,
            False,
            np.array(across, int) + lead + width,
            notes,
        )
        tables.append(raw.with_column("story", column_of(stories, None)) if any(stories) else raw)
    return tables
