"""CSV that Excel opens: UTF-8 with a byte-order mark, and no cell that it would take for a formula."""

import codecs
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from ..base.arrow import from_numpy, text_bytes, to_numpy, whole

_FORMULA = r"^[\t\r]|^\s*[=+\-@＝＋－＠]"
_NUMBER = r"^[-+]?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?$"
_FIRST_BYTES = np.frombuffer(b"=+-@\t\r\n \xef", np.uint8)


def inert(texts: pa.Array) -> pa.Array:
    """An apostrophe goes before text that starts like a formula."""
    offsets, data = text_bytes(texts)
    if not len(data) or not np.isin(data[np.minimum(offsets[:-1], len(data) - 1)], _FIRST_BYTES).any():
        return texts
    live = pc.and_not(pc.match_substring_regex(texts, _FORMULA), pc.match_substring_regex(texts, _NUMBER))
    return pc.if_else(live, pc.binary_join_element_wise("'", texts, ""), texts)


def _writable(column: pa.Array, decimals: int | None) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        return pa.DictionaryArray.from_arrays(column.indices, inert(column.dictionary), safe=False)
    if pa.types.is_nested(column.type) or "binary" in str(column.type):
        column = pa.array([None if cell is None else str(cell) for cell in column.to_pylist()], pa.string())
    if pa.types.is_string(column.type):
        return inert(column)
    if decimals is None:
        return column
    values = np.round(to_numpy(column), decimals)
    return from_numpy(values, ~np.isnan(values))


class CsvFile:
    def __init__(self, file: BinaryIO, names: list[str], decimals: Mapping[str, int]) -> None:
        self.file, self.names, self.decimals = file, names, decimals
        file.write(codecs.BOM_UTF8)
        quoted = (f'"{name.replace(chr(34), 2 * chr(34))}"' for name in inert(pa.array(names)).to_pylist())
        plain = all(name.isidentifier() for name in names)
        file.write((",".join(names if plain else quoted) + "\n").encode())

    def write(self, table: pa.Table) -> None:
        if len(table):
            columns = [_writable(whole(table[name]), self.decimals.get(name)) for name in self.names]
            options = arrow_csv.WriteOptions(include_header=False, batch_size=4096)
            arrow_csv.write_csv(pa.table(columns, self.names), self.file, options)


@contextmanager
def csv_file(path: Path, names: list[str], decimals: Mapping[str, int] | None = None) -> Iterator[CsvFile]:
    """`decimals` rounds the columns that it names."""
    with path.open("wb") as file:
        yield CsvFile(file, names, decimals or {})


def write_csv(path: Path, table: pa.Table, decimals: Mapping[str, int] | None = None) -> None:
    with csv_file(path, table.schema.names, decimals) as file:
        file.write(table)
