"""Lay a batch's outcome beside its inputs as one table."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Floats, Marks, known
from rcshear_core.checks.flags import FLAGS
from rcshear_schemas.columns import KEY
from rcshear_schemas.results import STATUSES

from ..base.arrow import coded, encode, from_numpy, hash_rows, joined, relabel, to_numpy
from ..readers.origins import locate
from .outcome import JACKET_SIZES, LABELS, Outcome
from .validate import Cells

# Columns that only the run itself reads.
KEY_HASH, PROBLEMS, AXIAL_SIGN = "\x1ekey", "\x1eproblems", "\x1eaxial"


def _note_order(code: str) -> tuple[bool, bool, str]:
    return not code.startswith(("invalid", "missing")), not code.startswith("no_"), code


def _named(names: Marks, keep: Bools) -> pa.Array:
    codes = np.full(len(keep), -1, np.int8)
    for code, rows in enumerate(names.values(), 1):
        codes += (rows & keep).view(np.int8) * np.int8(code)
    return coded(codes, list(names) or [""])


def _or_null(texts: pa.Array) -> pa.Array:
    return pc.if_else(pc.equal(texts, ""), None, texts)


def _cure_hoops(cells: Cells, legs: Floats, pitch: Floats) -> pa.Array:
    """The cure in notation, with the bar of the member's own hoops."""
    hoops = cells.columns["hoops"]
    bars = pc.extract_regex(
        hoops.dictionary, r"(?i)(?P<bar>(?:D[0-9]+[,・]?)?[a-zφøΦ#]+ ?[0-9.]+|[0-9.,]+ ?(?:mm|[φøΦ]))[ -]*[@/]"
    )
    index = np.flatnonzero(known(legs + pitch))
    bar = relabel(hoops, pc.struct_field(bars, "bar")).take(from_numpy(index)).cast(pa.string())
    counts, pitches = (from_numpy(values[index]).cast(pa.string()) for values in (legs, pitch))
    texts = pc.binary_join_element_wise(counts, "-", bar, "@", pitches, "").dictionary_encode()
    codes = np.full(cells.size, -1, np.int32)
    codes[index] = to_numpy(texts.indices, -1)
    return coded(codes, texts.dictionary)


def result_table(cells: Cells, outcome: Outcome, axial_sign: Floats) -> pa.Table:
    """A rejected row keeps its inputs and gets no results. A column with no value at all is left out."""
    size, problems = cells.size, cells.problems
    keep = ~problems.rows(size)
    locate(problems, cells.origins)
    columns = dict(cells.columns)
    numbers = dict(outcome.numbers)
    legs, pitch = numbers.pop("cure_legs", None), numbers.pop("cure_pitch", None)
    if too_weak := Marks(
        {kind: np.isinf(numbers[name]) & keep for kind, name in JACKET_SIZES.items() if name in numbers}
    ):
        columns["jackets_too_weak"] = relabel(texts := joined(too_weak, size, JACKET_SIZES), _or_null(texts.dictionary))
    if "hoops" in columns and legs is not None and pitch is not None:
        columns["cure_hoops"] = _cure_hoops(cells, np.where(keep, legs, np.nan), pitch)
    for name, values in numbers.items():
        if (valid := np.isfinite(values) & keep).any():
            labels = LABELS.get(name)
            columns[name] = coded(np.where(valid, values, -1), labels) if labels else from_numpy(values, valid)
    columns |= {name: _named(names, keep) for name, names in outcome.names.items()}
    if "source_sheet" in columns:
        columns["source_sheet"] = encode(columns["source_sheet"])

    flags, notes = Marks(), Marks()
    flags.merge({code: rows & keep for code, rows in outcome.flags.items()})
    notes.merge({code: rows & keep for code, rows in outcome.notes.items()})
    uncured = flags.rows(size) & np.isnan(outcome.number("cure_hoop_ratio"))
    notes.add("no_cure", uncured & ~notes.rows(size, "cure_unknown", "cure_not_sought"))
    for index, found in problems.found:
        names = encode(found["column"])
        for code, name in enumerate(names.dictionary.to_pylist()):
            rows = np.zeros(size, bool)
            rows[index[to_numpy(names.indices) == code]] = True
            notes.add(f"invalid:{name.replace(';', ',')}", rows)
    columns["status"] = coded(np.where(keep, np.where(flags.rows(size), 1, 2 * outcome.incomplete), 3), STATUSES)
    columns["flags"] = joined(flags, size, FLAGS)
    columns["notes"] = joined(notes, size, sorted(notes, key=_note_order))
    if problems.found:
        columns[PROBLEMS] = problems.by_row(size)
    has_id = to_numpy(columns["member_id"].is_valid())
    columns[KEY_HASH] = from_numpy(hash_rows(pa.table(columns), KEY) * has_id)
    columns[AXIAL_SIGN] = from_numpy(((axial_sign > 0) & keep).view(np.int8) - ((axial_sign < 0) & keep).view(np.int8))
    return pa.table(columns)
