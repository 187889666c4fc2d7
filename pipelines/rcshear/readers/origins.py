"""Where each cell stands in its file, so that a problem can name it as the user sees it."""

import json
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa

from ..base.arrow import coded, codes_of, encode, from_numpy
from ..base.problems import Problems
from .headings import Heading
from .raw import Raw

ORIGINS = "\x1eorigins"  # a column that holds, for each row, the places of its cells as JSON

# The heading that a column's value came from, where it has none of its own.
_SOURCES = {
    "b_mm": "size",
    "h_mm": "size",
    "fc_mpa": "size",
    "shape": "size",
    "member_id": "mark",
    "member_type": "mark",
}


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


@lru_cache(maxsize=256)
def _places(headings: tuple[Heading, ...], across: int | None) -> str:
    """Each column's heading, letters, and rows below `source_row`."""
    placed = (h for h in headings if h.place >= 0)
    if across is None:
        return json.dumps({h.name: (h.text, _letters(h.place), 0) for h in placed})
    return json.dumps({h.name: (h.text, _letters(across), h.place) for h in placed})


def origins(raw: Raw) -> pa.Array:
    if raw.across is None:
        return coded(np.zeros(len(raw), np.int32), [_places(raw.layout.headings, None)])
    columns, codes = np.unique(raw.across, return_inverse=True)
    return coded(codes, [_places(raw.layout.headings, column) for column in columns.tolist()])


def locate(problems: Problems, column: pa.Array | None) -> None:
    """Give each problem in the rows themselves its heading and cell."""
    if column is None or not problems.found:
        return
    places = encode(column)
    labels: list[dict[str, Any]] = [*map(json.loads, places.dictionary.to_pylist()), {}]
    row_codes = codes_of(places)
    for k, (index, found) in enumerate(problems.found):
        if found["file"].null_count:
            names = encode(found["column"])
            pairs, codes = np.unique(row_codes[index] * len(names.dictionary) + codes_of(names), return_inverse=True)
            cells = []
            for label, at in zip(*np.divmod(pairs, len(names.dictionary)), strict=True):
                own, name = labels[label], names.dictionary[at].as_py()
                cells.append(own.get(name) or own.get(_SOURCES.get(name)) or (None, None, 0))
            for field, values in zip(("heading", "letters", "below"), zip(*cells, strict=True), strict=True):
                at = found.schema.get_field_index(field)
                found = found.set_column(at, field, pa.array(values, found.schema[at].type).take(from_numpy(codes)))
            problems.found[k] = index, found
