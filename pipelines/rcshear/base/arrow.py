"""Fast passage between Arrow and numpy, and whole-column operations that Arrow lacks."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from rcshear_core.base.arrays import Bools, Floats, Ints

Hashes = NDArray[np.uint64]
CODED = pa.dictionary(pa.int32(), pa.string())  # text that repeats

_WORD_MASKS = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)


def whole(column: Any) -> pa.Array:
    """A table's column as one array."""
    if not isinstance(column, pa.ChunkedArray):
        return column
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def from_numpy(values: NDArray[Any], valid: Bools | None = None) -> pa.Array:
    bitmap = None if valid is None or valid.all() else pa.py_buffer(np.packbits(valid, bitorder="little"))
    data = np.packbits(values, bitorder="little") if values.dtype == bool else np.ascontiguousarray(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [bitmap, pa.py_buffer(data)])


def to_numpy(column: Any, blank: Any = None) -> NDArray[Any]:
    """Nulls become `blank`; in a float column, NaN."""
    array = whole(column)
    if blank is not None and array.null_count:
        array = array.fill_null(blank)
    values: NDArray[Any] = array.to_numpy(zero_copy_only=False)
    return values


def floats(table: pa.Table, name: str) -> Floats:
    """A number column, all NaN where the table lacks it."""
    if name not in table.schema.names:
        return np.full(len(table), np.nan)
    return to_numpy(table[name])


def coded(codes: NDArray[Any], labels: Sequence[str] | pa.Array) -> pa.Array:
    """Text by index. A negative or NaN index is null."""
    valid = codes >= 0
    indices = from_numpy(np.where(valid, codes, 0).astype(np.int32), valid)
    return pa.DictionaryArray.from_arrays(indices, pa.array(labels, pa.string()), safe=False)


def encode(column: Any) -> pa.Array:
    """Any text column as `CODED`."""
    array = whole(column)
    return array.cast(CODED) if pa.types.is_dictionary(array.type) else array.cast(pa.string()).dictionary_encode()


def codes_of(array: pa.Array) -> NDArray[np.intp]:
    """A coded column's indices; null is the index after the last."""
    return to_numpy(array.indices, len(array.dictionary)).astype(np.intp)


def relabel(column: Any, labels: pa.Array) -> pa.Array:
    """A coded column with each label replaced by its like in `labels`, which may repeat or be null."""
    distinct = labels.dictionary_encode()
    return pa.DictionaryArray.from_arrays(distinct.indices.take(whole(column).indices), distinct.dictionary, safe=False)


def is_in(column: Any, *labels: str) -> Bools:
    array = encode(column)
    return np.append(to_numpy(pc.is_in(array.dictionary, pa.array(labels, pa.string()))), False)[codes_of(array)]


def tally(column: Any) -> dict[str, int]:
    array = encode(column)
    counts = np.bincount(codes_of(array), minlength=len(array.dictionary)).tolist()
    return {label: count for label, count in zip(array.dictionary.to_pylist(), counts, strict=False) if count}


def joined(marks: Mapping[str, Bools], size: int, order: Iterable[str] | None = None) -> pa.Array:
    """Each row's codes joined by `;`. Each distinct combination is joined once."""
    codes = [code for code in (sorted(marks) if order is None else order) if code in marks]
    width = len(codes) // 8 + 1
    packed = np.zeros((width, size), np.uint8)
    for bit, code in enumerate(codes):
        packed[bit // 8] |= marks[code].view(np.uint8) * np.uint8(1 << bit % 8)
    rows = pa.Array.from_buffers(pa.binary(width), size, [None, pa.py_buffer(np.ascontiguousarray(packed.T))])
    distinct = rows.dictionary_encode()
    count = len(distinct.dictionary)
    held = np.frombuffer(distinct.dictionary.buffers()[1], np.uint8, count * width).reshape(count, width)
    bits = np.unpackbits(held, axis=1, bitorder="little")
    offsets = np.append(0, bits.sum(axis=1).cumsum()).astype(np.int32)
    words = pa.array(codes, pa.string()).take(from_numpy(np.nonzero(bits)[1]))
    texts = pc.binary_join(pa.ListArray.from_arrays(from_numpy(offsets), words), ";")
    return pa.DictionaryArray.from_arrays(distinct.indices, texts, safe=False)


def text_bytes(array: pa.Array) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """A string array's offsets and the bytes that they point into."""
    _, offsets, data = array.buffers()
    return np.frombuffer(offsets, np.int32, len(array) + 1, 4 * array.offset), np.frombuffer(data or b"", np.uint8)


def _mix(value: Hashes) -> Hashes:
    value = (value ^ (value >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    value = (value ^ (value >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return value ^ (value >> np.uint64(32))


def _hash_text(array: pa.Array) -> Hashes:
    if not len(array):
        return np.zeros(0, np.uint64)
    offsets, data = text_bytes(array)
    padded = np.concatenate([data[offsets[0] : offsets[-1]], np.zeros(8, np.uint8)])
    words: Hashes = np.ndarray((len(padded) - 7,), "<u8", padded, strides=(1,))
    start, left = (offsets[:-1] - offsets[0]).astype(np.intp), np.diff(offsets).astype(np.intp)
    if array.null_count:
        left = left * to_numpy(array.is_valid())
    result = _mix(left.astype(np.uint64))
    rows = np.flatnonzero(left)
    while len(rows):
        result[rows] = _mix(result[rows] ^ (words[start[rows]] & _WORD_MASKS[np.minimum(left[rows], 8)]))
        start, left = start + 8, left - 8
        rows = rows[left[rows] > 0]
    return result


def _hash_column(array: pa.Array) -> Hashes:
    """Blank hashes to 0, whatever the column's type."""
    if pa.types.is_dictionary(array.type):
        return np.append(_hash_text(array.dictionary), np.uint64(0))[codes_of(array)]
    if pa.types.is_floating(array.type):
        values = to_numpy(array) + 0.0
        return np.where(np.isnan(values), np.uint64(0), _mix(~values.view(np.uint64)))
    return _hash_text(array.cast(pa.string()))


def hash_rows(table: pa.Table, names: Iterable[str]) -> Hashes:
    """64 bits for each row's values in `names`. A column that the table lacks counts as blank."""
    result = np.zeros(len(table), np.uint64)
    for name in names:
        result = result + np.uint64(0x9E3779B97F4A7C15)
        result = _mix(result ^ _hash_column(whole(table[name])) if name in table.schema.names else result)
    return result


def composed(column: pa.Array) -> pa.Array:
    """Coded text in one Unicode form: macOS writes ビ as two characters."""
    column = encode(column)
    if not pc.any(pc.match_substring_regex(column.dictionary, r"\pM")).as_py():
        return column
    return relabel(
        column, pa.array([text and unicodedata.normalize("NFC", text) for text in column.dictionary.to_pylist()])
    )


def hashed(table: pa.Table, name: str) -> Hashes:
    """One column's hashes, with 0 for a blank."""
    return _hash_column(whole(table[name])) if name in table.schema.names else np.zeros(len(table), np.uint64)


def paired(first: Hashes, *more: Hashes) -> Hashes:
    for other in more:
        first = _mix(first + np.uint64(0x9E3779B97F4A7C15)) ^ other
    return first


def distinct(keys: Hashes) -> tuple[Ints, Ints]:
    """The first row of each distinct key, in order, and each row's place among those."""
    group = to_numpy(from_numpy(keys).dictionary_encode().indices).astype(np.int64)
    return np.flatnonzero(np.diff(np.maximum.accumulate(group), prepend=-1)), group


def among(keys: Hashes, ascending: Hashes) -> tuple[Any, Any]:
    """Whether each key is among some, and where."""
    which = np.minimum(np.searchsorted(ascending, keys), len(ascending) - 1)
    return ascending[which] == keys, which


def position_in(keys: Hashes, wanted: Hashes) -> Ints:
    """Where each wanted key first is, or −1."""
    return to_numpy(pc.index_in(from_numpy(wanted), from_numpy(keys)), -1).astype(np.int64)


def spread_out(first: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """For ranges of rows: each range's number, with each of its rows."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + np.repeat(first - (np.cumsum(counts) - counts), counts)
