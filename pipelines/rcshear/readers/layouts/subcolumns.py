"""Items that are split by direction, position or layer. An item that is not split holds for every part."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools
from rcshear_schemas.columns import COLUMNS, DX, DY, PLAN, SIZE, position_of
from rcshear_schemas.notation import NotationError, between_faces, parse_bars

from ...base.arrow import encode, from_numpy, is_in, relabel
from ..cells import DITTO_MARKS
from ..headings import Heading
from ..qualifiers import WHOLE, axis_of
from ..raw import Raw, filled, matching
from ..stacked import tidy
from .member_types import is_type

Cells = list[tuple[Heading, pa.Array]]

_OTHER = {"X": "Y", "Y": "X"}
_NO_LAYER = r"(?i)^\s*(|0|[-‐–—―ー－−]|none|なし|無し?)\s*$"
_ROUND = r"(?i)[φΦØ⌀∅]|circ|円"


def _as(heading: Heading, name: str, direction: str = "") -> Heading:
    column = SIZE if name == SIZE.name else COLUMNS[name]
    return replace(heading, column=column, name=name, part=heading.part._replace(direction=direction))


def _by_direction(heading: Heading) -> list[Heading]:
    """Dx is the depth for loading in X, and the width for loading in Y."""
    if heading.column is PLAN:
        return [replace(_as(heading, SIZE.name, "X"), turned=True), _as(heading, SIZE.name, "Y")]
    if heading.column in (DX, DY):
        along = "X" if heading.column is DX else "Y"
        return [_as(heading, "h_mm", along), _as(heading, "b_mm", _OTHER[along])]
    return [heading]


def _text(column: pa.Array) -> pa.Array:
    """Null where blank, with ditto marks spelt out."""
    text = pc.if_else(from_numpy(filled(column)), column.cast(pa.string()), None)
    ditto = is_in(text, *DITTO_MARKS)
    above = np.maximum.accumulate(np.where(ditto, -1, np.arange(len(text))))
    return text.take(from_numpy(np.where(above >= 0, above, np.arange(len(text)))))


def _layers_joined(cells: Cells) -> Cells:
    """A blank under a further layer means that there is none."""
    found: dict[object, tuple[Heading, pa.Array]] = {}
    for heading, column in sorted(cells, key=lambda pair: pair[0].part.layer):
        key = heading.name, heading.part._replace(layer=0)
        if heading.part.layer > 1:
            layer = _text(column)
            first, outer = found.get(key, (heading, pa.nulls(len(layer), pa.string())))
            both = pc.binary_join_element_wise(_text(outer).fill_null(""), layer, "/")
            heading, column = (
                first,
                pc.if_else(from_numpy(matching(layer.fill_null(""), _NO_LAYER)), _text(outer), both),
            )
        found[key] = replace(heading, part=heading.part._replace(layer=0)), column
    return list(found.values())


def _mapped(column: pa.Array, change: Callable[[str], str | None]) -> pa.Array:
    def attempt(text: str) -> str | None:
        try:
            return change(text)
        except NotationError:
            return None

    labels = encode(column)
    return relabel(labels, pa.array(map(attempt, labels.dictionary.to_pylist()), pa.string())).cast(pa.string())


def _count(column: pa.Array) -> pa.Array:
    return _mapped(column, lambda text: str(sum(layer.bars for layer in parse_bars(text)))).cast(pa.float64())


def _pick(cells: Cells, name: str, direction: str, position: str | None) -> tuple[Heading, pa.Array] | None:
    """An item's cells for one part: its own where they are filled, else those that hold for more."""
    fitting = [
        (h, column)
        for h, column in cells
        if h.name == name and h.part.direction in ("", direction) and h.part.position in (None, position)
    ]
    if len(fitting) < 2:
        return fitting[0] if fitting else None
    fitting.sort(key=lambda pair: (not pair[0].part.direction, pair[0].part.position is None))
    columns = (
        _text(column) if not h.unit else pc.binary_join_element_wise(_text(column), h.unit, " ")
        for h, column in fitting
    )
    return replace(fitting[0][0], unit=""), pc.coalesce(*columns)


def _per_face(part: Raw, cells: Cells, direction: str, position: str | None) -> Raw:
    """Counts under X and Y are for one face, with its corners. The X bars are in tension for loading in X."""
    blank = pa.nulls(len(part), pa.string())
    faces = [pair for pair in cells if pair[0].part.direction]
    own, other = (_pick(faces, "main_bars", axis, position) for axis in (direction, _OTHER[direction]))
    whole = _pick([pair for pair in cells if not pair[0].part.direction], "main_bars", "", position)
    face, across, total = (_text(pair[1]) if pair else blank for pair in (own, other, whole))
    sizes = (column for name in ("size", "shape") if (column := part.column(name)) is not None)
    ring = np.any([np.zeros(len(part), bool), *(matching(column, _ROUND) for column in sizes)], axis=0)
    ring = from_numpy(ring & pc.equal(face, pc.coalesce(across, face)).fill_null(False).to_numpy(False))
    side = _mapped(across, between_faces)
    counted = pc.add(pc.multiply(_count(face), 2), _count(side))
    part = part.noted("bar_count", pc.not_equal(counted, _count(total)).fill_null(False).to_numpy(False))
    part = part.with_column("main_bars", pc.if_else(ring, face, pc.if_else(face.is_valid(), blank, total)))
    for name, column, source in (("top_bars", face, own), ("bottom_bars", face, own), ("side_bars", side, other)):
        column, stated = pc.if_else(ring, blank, column), part.column(name)
        part = part.with_column(name, column if stated is None else pc.coalesce(_text(stated), column))
        if source and stated is None:
            headings = (*part.layout.headings[:-1], _as(source[0], name))
            part = replace(part, layout=replace(part.layout, headings=headings))
    return part


def _given(cells: Cells, field: str, value: str) -> Bools:
    """The rows with a cell under this direction or position."""
    own = (filled(column) for heading, column in cells if getattr(heading.part, field) == value)
    rows: Bools = np.any([np.zeros(len(cells[0][1]), bool), *own], axis=0)
    return rows


def _following_own(raw: Raw, name: str, parts: dict[str, Bools], read: Callable[[str], str]) -> dict[str, Bools]:
    """A row that names one of these parts in a column of its own has that part alone."""
    if (column := raw.column(name)) is None:
        return parts
    own = _mapped(_text(column), lambda text: read(tidy(text)))
    return {part: np.where(is_in(own, *parts), is_in(own, part), rows) for part, rows in parts.items()}


def _directions(raw: Raw, cells: Cells) -> dict[str | None, Bools]:
    """A column always has both, since a blank is unknown. A beam has those that it fills."""
    if not any(heading.part.direction for heading, _ in cells):
        return {None: np.ones(len(raw), bool)}
    both = ~is_type(raw.column("member_type"), "beam", len(raw))
    axes = _following_own(raw, "direction", {axis: both | _given(cells, "direction", axis) for axis in _OTHER}, axis_of)
    return dict([(None, ~(axes["X"] | axes["Y"])), *axes.items()])


def _positions(raw: Raw, cells: Cells) -> dict[str | None, Bools]:
    """One end stands for both, but a blank middle is unknown."""
    named = dict.fromkeys(h.part.position for h, _ in cells if h.part.position is not None)
    parts, nobody = {position: _given(cells, "position", position) for position in named}, np.zeros(len(raw), bool)
    if "middle" in parts:
        parts["middle"] = np.any([rows for position, rows in parts.items() if position], axis=0)
    parts = _following_own(raw, "position", parts, position_of)
    return dict([(None, ~np.any([nobody, *parts.values()], axis=0)), *parts.items()])


def unfolded(raw: Raw) -> Iterator[tuple[Raw, Bools]]:
    """Each direction and position as a plain table, with the rows that have such a part."""
    pairs = zip(raw.layout.headings, raw.columns, strict=True)
    cells = _layers_joined([(heading, column) for own, column in pairs for heading in _by_direction(own)])
    for (direction, along), (position, at) in product(_directions(raw, cells).items(), _positions(raw, cells).items()):
        if len(raw) and not (along & at).any():
            continue
        picked = (_pick(cells, name, direction or "", position) for name in dict.fromkeys(h.name for h, _ in cells))
        headings, columns = zip(*((replace(h, part=WHOLE), column) for h, column in filter(None, picked)), strict=True)
        part = replace(raw, layout=replace(raw.layout, headings=headings), columns=list(columns))
        if direction and any(h.name == "main_bars" and h.part.direction for h, _ in cells):
            part = _per_face(part, cells, direction, position)
        for name, value in (("direction", direction), ("position", position)):
            if value:
                own = pa.nulls(len(raw), pa.string()) if (column := part.column(name)) is None else _text(column)
                part = part.with_column(name, own.fill_null(value))
        yield part, along & at
