"""Checked rows become result rows: under one schema, with their true row numbers, and with repeated keys rejected."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.text import Lang
from rcshear_schemas.columns import COLUMNS

from ..base.arrow import CODED, Hashes, among, encode, from_numpy, is_in, to_numpy, whole
from ..base.problems import Problems, flatten
from ..checking.cache import Run
from ..checking.table import AXIAL_SIGN, KEY_HASH, PROBLEMS
from ..readers.typed import BATCH_ROWS

_IDENTITY = {"source_file", "source_sheet", "source_row", *COLUMNS}  # a rejected row keeps these

Load = Callable[[str, tuple[str, ...] | None], pa.Table]  # a chunk; or at least these of its columns
Runs = Sequence[tuple[Run, int]]  # each with how far its row numbers move


@dataclass(frozen=True)
class Plan:
    """What only the whole run knows."""

    schema: pa.Schema
    variants: dict[str, list[str]]  # the stored forms of each column that passes through
    repeated: Hashes  # ascending
    reasons: pa.Array  # one for each of those
    lang: Lang


@dataclass(frozen=True)
class Finished:
    results: pa.Table
    problems: pa.Table  # file, sheet, row, member_id, column, value, reason
    axial_sign: Any


def slices(runs: Runs, load: Load, columns: tuple[str, ...] | None = None) -> Iterator[pa.Table]:
    for run, shift in runs:
        table = load(run.chunk, columns).slice(run.start, run.rows)
        if shift and "source_row" in table.schema.names:
            position = table.schema.get_field_index("source_row")
            table = table.set_column(position, "source_row", pc.add(table["source_row"], shift))
        yield table


def finished(runs: Runs, plan: Plan, load: Load) -> Iterator[Finished]:
    waiting: list[Finished] = []
    size = 0
    for number, table in enumerate(slices(runs, load), 1):
        waiting.append(_finish(table, plan))
        size += len(table)
        if 2 * size >= BATCH_ROWS or number == len(runs):
            yield Finished(
                pa.concat_tables(part.results for part in waiting).combine_chunks(),
                pa.concat_tables(part.problems for part in waiting),
                np.concatenate([part.axial_sign for part in waiting]),
            )
            waiting, size = [], 0


def _finish(table: pa.Table, plan: Plan) -> Finished:
    size, problems = len(table), Problems(plan.lang)
    columns = {name: whole(column) for name, column in zip(table.schema.names, table.columns, strict=True)}
    if PROBLEMS in columns:
        problems.found.append(flatten(columns[PROBLEMS]))
    if len(plan.repeated):
        repeats, which = among(to_numpy(columns[KEY_HASH]), plan.repeated)
        if repeats.any():
            problems.add(repeats, "member_id", columns["member_id"], plan.reasons.take(from_numpy(which)))
            _reject(columns, repeats)
    for name, variants in plan.variants.items():
        kind = plan.schema.field(name).type
        parts = [_cast(columns[variant], kind) for variant in variants if variant in columns]
        columns[name] = parts[0] if len(parts) == 1 else pc.coalesce(*parts, pa.nulls(size, kind))
    index, found = flatten(problems.by_row(size))
    if len(index):
        first = np.flatnonzero(np.diff(index, prepend=-1))
        words = pc.binary_join_element_wise(found["column"], found["reason"], ": ").take(from_numpy(first))
        position = np.zeros(size, np.int64)
        position[index[first]] = np.arange(len(first))
        columns["problem"] = encode(words).take(from_numpy(position, problems.rows(size)))
    arrays = [columns[f.name] if f.name in columns else pa.nulls(size, f.type) for f in plan.schema]
    results = pa.table(arrays, schema=plan.schema)
    return Finished(results, _located(results, index, found), to_numpy(columns[AXIAL_SIGN]))


def _cast(column: pa.Array, kind: pa.DataType) -> pa.Array:
    if column.null_count == len(column):
        return pa.nulls(len(column), kind)
    try:
        return column.cast(kind, safe=False)
    except pa.ArrowException:  # a list in one file and text in another
        return pa.array([None if cell is None else str(cell) for cell in column.to_pylist()], kind)


def _reject(columns: dict[str, pa.Array], rows: Any) -> None:
    """Neither of two rows with one key can be taken for the member, so both lose their results."""
    mask, notes = from_numpy(rows), columns["notes"].cast(pa.string())
    both = pc.binary_join_element_wise(notes, "repeated_key", ";")
    notes = pc.if_else(from_numpy(is_in(columns["status"], "rejected")), both, "repeated_key")
    fixed = {"status": "rejected", "flags": "", "notes": notes}
    for name, column in columns.items():
        if name in fixed:
            columns[name] = encode(pc.if_else(mask, fixed[name], column.cast(pa.string())))
        elif name not in _IDENTITY and name.isprintable():
            columns[name] = column.take(from_numpy(np.arange(len(rows)), ~rows))


def _located(results: pa.Table, index: Any, found: pa.Table) -> pa.Table:
    rows = results.select(["source_file", "source_sheet", "source_row", "member_id"]).take(from_numpy(index))
    own, row = (
        found["file"].is_null(),
        pc.add(pc.coalesce(found["row"], rows["source_row"]), found["below"].fill_null(0)),
    )
    place = {"file": pc.coalesce(found["file"], rows["source_file"].cast(pa.string())), "row": row}
    about = {"member_id": rows["member_id"], "sheet": pc.if_else(own, rows["source_sheet"].cast(pa.string()), None)}
    about |= {
        "cell": pc.binary_join_element_wise(found["letters"], row.cast(pa.string()), ""),
        "heading": found["heading"],
    }
    return pa.table(place | {name: found[name] for name in ("column", "value", "reason")} | about)


def parquet_options(schema: pa.Schema) -> dict[str, Any]:
    """Dictionaries for repeating text only: on floats they cost time and save nothing. Readers see plain text."""
    coded = [field.name for field in schema if field.type == CODED]
    pages = {"write_batch_size": BATCH_ROWS, "max_rows_per_page": BATCH_ROWS}
    return {"use_dictionary": coded, "store_schema": False, "write_statistics": False, **pages}
