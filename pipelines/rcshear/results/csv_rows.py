"""Read back a CSV that `csv_file` wrote, a block at a time."""

import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from ..base.arrow import whole
from ..base.storage import Place
from .csv_file import inert

_TEXT = re.compile(
    r"building|story|direction|position|member_id|cell|heading|scope|file|sheet|column|value|reason|change|cause"
    r"|(old|new)_(status|flag.*)|(old_)?grade|steps|diagnosis_notes|worst_.*"
)


def _as_written(texts: pa.Array) -> pa.Array:
    """Without the apostrophe that `inert` put in."""
    marked = pc.starts_with(texts, "'")
    if not pc.any(marked).as_py():
        return texts
    bare = pc.utf8_slice_codeunits(texts, 1)
    return pc.if_else(pc.and_(marked, pc.equal(inert(bare), texts)), bare, texts)


def csv_names(place: Place) -> list[str]:
    with place.open() as file:
        return str(file.read(4096).split(b"\n")[0].decode("utf-8-sig")).split(",")


def csv_rows(place: Place) -> Iterator[pa.Table]:
    """For the rejected rows, stories, buildings and changes, whose headings are all ours."""
    names = csv_names(place)
    types: dict[str, Any] = {name: pa.string() if _TEXT.fullmatch(name) else pa.float64() for name in names}
    with place.open() as file:
        reader = arrow_csv.open_csv(
            file,
            arrow_csv.ReadOptions(use_threads=False),
            arrow_csv.ParseOptions(newlines_in_values=True),
            arrow_csv.ConvertOptions(column_types=types, null_values=[""], strings_can_be_null=True),
        )
        for batch in reader:
            columns = (whole(column) for column in batch.columns)
            yield pa.table([_as_written(c) if c.type == pa.string() else c for c in columns], names)
