"""A sheet's rows as XML, a column at a time. Text is always written as text: never as a formula, a link or a number."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name

from ..base.arrow import encode, from_numpy, text_bytes, whole

EXCEL_CHARACTERS = 32_767

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_FORBIDDEN = [chr(code) for code in (*range(9), *range(11, 32), 0xFFFE, 0xFFFF)]


class Look(NamedTuple):
    style: int
    worded: Mapping[str, tuple[str, int]]  # values that show as other words, each with its style


def _joined(*parts: pa.Array | str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "")


def _escaped(texts: pa.Array) -> pa.Array:
    if pc.any(pc.match_substring_regex(texts, "[&<>\\x00-\\x08\\x0b-\\x1f\ufffe\uffff]|_x[0-9A-Fa-f]{4}_")).as_py():
        texts = pc.replace_substring_regex(texts, "_(x[0-9A-Fa-f]{4}_)", r"_x005F_\1")
        for character, escape in (_ESCAPES | {own: f"_x{ord(own):04X}_" for own in _FORBIDDEN}).items():
            texts = pc.replace_substring(texts, character, escape)
    return texts


def _text(column: pa.Array, look: Look) -> tuple[pa.Array, int]:
    """What follows each cell's reference, and how many cells were cut."""
    column = encode(column)
    texts, styles = column.dictionary, str(look.style)
    if look.worded:
        shown = [look.worded.get(text, (text, look.style)) for text in texts.to_pylist()]
        texts, styles = (pa.array([str(own[k]) for own in shown], pa.string()) for k in (0, 1))
    long = pc.greater(pc.utf8_length(texts), EXCEL_CHARACTERS)
    cut = pc.sum(long.take(column.indices)).as_py() if pc.any(long).as_py() else 0
    texts = pc.if_else(pc.equal(texts, ""), None, pc.utf8_slice_codeunits(texts, 0, EXCEL_CHARACTERS) if cut else texts)
    cells = _joined(' s="', styles, '" t="inlineStr"><is><t xml:space="preserve">', _escaped(texts), "</t></is></c>")
    return cells.take(column.indices), cut or 0


def _cells(column: pa.Array, look: Look) -> tuple[pa.Array, int]:
    kind = column.type
    if pa.types.is_boolean(kind):
        return _joined(' t="b"><v>', column.cast(pa.int8()).cast(pa.string()), "</v></c>"), 0
    if pa.types.is_floating(kind) or pa.types.is_integer(kind):
        texts = column.cast(pa.string())
        cells = _joined(f' s="{look.style}"><v>', texts, "</v></c>")
        size = pc.abs(column.cast(pa.float64(), safe=False))
        exact = pc.less(size, 1e15) if pa.types.is_integer(kind) else pc.is_finite(size)
        return cells if pc.all(exact).as_py() else pc.if_else(exact, cells, _text(texts, look)[0]), 0
    if not (pa.types.is_string(kind) or pa.types.is_dictionary(kind)):
        column = pa.array([None if cell is None else str(cell) for cell in column.to_pylist()], pa.string())
    return _text(column, look)


def rows_xml(columns: Sequence[pa.Array], looks: Sequence[Look], first: int) -> tuple[memoryview, int]:
    """The rows, numbered from `first`, and how many cells were cut to Excel's limit."""
    numbers = _joined(from_numpy(np.arange(first, first + len(columns[0]))).cast(pa.string()), '"')
    parts, cut = [_joined('<row r="', numbers, ">")], 0
    for at, (column, look) in enumerate(zip(map(whole, columns), looks, strict=True)):
        if column.null_count < len(column):
            cells, own = _cells(column, look)
            parts.append(_joined(f'<c r="{xl_col_to_name(at)}', numbers, cells))
            cut += own
    offsets, data = text_bytes(pc.binary_join_element_wise(*parts, "</row>", "", null_handling="replace"))
    return data[offsets[0] : offsets[-1]].data, cut
