"""The member type where no column gives it, and what a type's name says beside the type."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools
from rcshear_schemas import reasons
from rcshear_schemas.columns import CANTILEVERS, COLUMNS, SECONDARY

from ...base.arrow import coded, codes_of, encode, from_numpy
from ...base.problems import Problems
from ..cells import repeat_above
from ..header import lacking_columns
from ..raw import Raw, filled
from ..stacked import tidy

_TYPES = ("column", "beam", SECONDARY[0], CANTILEVERS[0], "pier", "wall")
_COLUMN, _BEAM, _SECONDARY, _CANTILEVER, _PIER, _WALL = range(len(_TYPES))
_TITLES = {
    _COLUMN: r"柱|\bcolumns?\b",
    _BEAM: r"梁|\b(?:beams?|girders?)\b",
    _PIER: r"橋脚|\bpiers?\b",
    _WALL: r"耐震壁|耐力壁|^壁|\bwalls?\b",
}
_OTHERS = r"(?i)鉄骨|[袖腰垂れ擁雑]壁|接合|\b(?:steel|joints?)\b"
_STORY = r"(?:(?:B|M|PH)?[0-9]+F?|RF?|PHR?F?)?[-_ ]?"
_MARKS = {
    _CANTILEVER: rf"{_STORY}F?C[GB][XY]?[0-9]",
    _COLUMN: rf"{_STORY}C[0-9]",
    _BEAM: rf"{_STORY}F?G[XY]?[0-9]",
    _SECONDARY: rf"{_STORY}F?B[0-9]",
    _WALL: rf"{_STORY}EW[0-9]",
}


def type_in_title(text: str) -> int | None:
    """A title that names two types tells nothing."""
    text = tidy(text)
    found = [kind for kind, pattern in _TITLES.items() if re.search(pattern, text, re.IGNORECASE)]
    if len(found) != 1 or re.search(_OTHERS, text):
        return None
    if found == [_BEAM] and not re.search(r"(?i)大梁|girder|[・、,/&]", text):
        return _CANTILEVER if re.search(r"(?i)片持|cantilever", text) else _SECONDARY if "小梁" in text else _BEAM
    return found[0]


def _inferred(raw: Raw) -> Raw:
    """Within the title's type, the mark may say more. P may be a pier, a post or a pile, so it says nothing."""
    titled = {kind for text in (*raw.layout.titles, raw.sheet or "") if (kind := type_in_title(text)) is not None}
    title = max(titled) if len(titled) == 1 or (titled and titled <= {_BEAM, _SECONDARY, _CANTILEVER}) else -1
    marked = np.full(len(raw), -1)
    for name in ("member_id", "mark"):
        if (column := raw.column(name)) is not None:
            labels = encode(column)
            texts = pc.utf8_upper(pc.utf8_trim_whitespace(pc.utf8_normalize(labels.dictionary, "NFKC")))
            tests = [pc.match_substring_regex(texts, f"^{pattern}").to_numpy(False) for pattern in _MARKS.values()]
            own = np.append(np.select(tests, list(_MARKS), -1), -1)[codes_of(labels)]
            marked = np.where(own >= 0, own, marked)
    if title < 0 and len(raw) and not (marked >= 0).any():
        raise lacking_columns(raw.layout.names, ["member_type"])
    by_mark = (marked >= 0) & ((title < 0) | ((title == _BEAM) & (marked > _BEAM) & (marked < _PIER)))
    conflict = (
        (marked >= 0)
        & (title in (_COLUMN, _BEAM, _SECONDARY, _CANTILEVER))
        & ((marked == _COLUMN) != (title == _COLUMN))
    )
    raw = raw.with_column("member_type", coded(np.where(by_mark, marked, title), _TYPES))
    raw = raw.noted("assumed:type_from_mark", by_mark).noted("assumed:type_from_title", ~by_mark & (title >= 0))
    return raw.refusing(conflict, "member_type", reasons.TYPE_CONFLICT)


def _spelt(types: pa.Array, spellings: tuple[str, ...]) -> Bools | None:
    found = ["".join(tidy(text).lower().split()) in spellings for text in types.dictionary.to_pylist()]
    return np.array([*found, False])[codes_of(types)] if any(found) else None


def with_types(raw: Raw) -> Raw:
    raw = raw if "member_type" in raw.layout.names else _inferred(raw)
    types = encode(raw.column("member_type"))
    if raw.may_ditto and len(types.dictionary):  # a ditto with nothing above it is then rejected as blank
        types = repeat_above(types, "member_type", Problems("en"))
    raw = raw.with_column("member_type", types)
    if (cantilever := _spelt(types, CANTILEVERS)) is not None:
        stated = (
            pa.nulls(len(raw), pa.string()) if (column := raw.column("loading")) is None else column.cast(pa.string())
        )
        raw = raw.with_column("loading", pc.if_else(from_numpy(cantilever & ~filled(stated)), "cantilever", stated))
    if (secondary := _spelt(types, SECONDARY)) is not None:
        raw = raw.noted("secondary_beam", secondary & ~raw.has("loading"))
    return raw


def is_type(types: pa.Array | None, name: str, size: int) -> Bools:
    found = None if types is None else _spelt(encode(types), (name, *COLUMNS["member_type"].choices[name]))
    return np.zeros(size, bool) if found is None else found
