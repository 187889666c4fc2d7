"""Each file's checked rows, put back in input order and finished with what only the whole run knows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.text import Text
from rcshear_schemas import reasons
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.results import RESULTS, SHARES, method_columns
from rcshear_schemas.settings import Settings

from ..base.arrow import CODED, Hashes, encode, from_numpy, is_in, to_numpy, whole
from ..base.problems import Problems, flatten
from ..checking.cache import Record, Run
from ..checking.table import AXIAL_SIGN, KEY_HASH, PROBLEMS
from ..readers import Scanned
from ..readers.cells import PASSED
from ..readers.typed import BATCH_ROWS

NO_MEMBERS = Text("it holds no RC beam, column or wall", "RC の梁・柱・壁がありません")

_NO_ROWS = Text("it has a header but no rows", "見出しのみで行がありません")
_TYPES = {"text": CODED, "number": pa.float64(), "count": pa.int64()}
_AS_TEXT = {"integer text": pa.int64(), "decimal text": pa.float64(), "text": pa.string()}
_IDENTITY = {"source_file", "source_sheet", "source_row", *COLUMNS}  # a rejected row keeps these
_KEYS_AT_ONCE = 1 << 21


@dataclass
class Entry:
    """One input file. A file with an error has no rows in the results."""

    scanned: Scanned
    records: list[Record]
    reused: bool = False

    @property
    def name(self) -> str:
        return self.scanned.source.name

    @property
    def rows(self) -> int:
        return sum(run.rows for record in self.records for run in record.runs)

    @property
    def error(self) -> Text | None:
        if error := self.scanned.error or next((record.error for record in self.records if record.error), None):
            return error
        if self.rows:
            return None
        return NO_MEMBERS if self.scanned.source.suffix in (".stb", ".xml") else _NO_ROWS


@dataclass(frozen=True)
class Finished:
    results: pa.Table
    problems: pa.Table  # file, sheet, row, member_id, column, value, reason
    axial_sign: Any


class Ledger:
    def __init__(self, entries: Sequence[Entry], load: Callable[[str], pa.Table], settings: Settings) -> None:
        self.load, self.settings = lru_cache(maxsize=2)(load), settings
        self.runs: list[tuple[Run, int]] = []  # each with how far its row numbers move
        stored: dict[str, str] = {}  # each input column, with a chunk that holds it
        for entry in entries:
            shift = 0
            for record in [] if entry.error else entry.records:
                for run in record.runs:
                    self._append(run, shift)
                if record.runs:
                    stored |= {name: run.chunk for name in record.columns for run in record.runs[:1]}
                shift += record.findings.lines
        self.rows = sum(run.rows for run, _ in self.runs)
        self.schema, self._variants = self._schema(stored)
        self._repeated, self._reasons = self._repeats()

    def _append(self, run: Run, shift: int) -> None:
        if self.runs:
            last, last_shift = self.runs[-1]
            if (last.chunk, last.start + last.rows, last_shift) == (run.chunk, run.start, shift):
                self.runs[-1] = Run(last.chunk, last.start, last.rows + run.rows), shift
                return
        self.runs.append((run, shift))

    def _schema(self, stored: dict[str, str]) -> tuple[pa.Schema, dict[str, list[str]]]:
        types = {name: _TYPES[result.kind] for name, result in RESULTS.items()} | {"member_id": pa.string()}
        types |= {column: pa.float64() for name in self.settings.methods for column in method_columns(name)}
        types |= {name: _TYPES[result.kind] for name, result in SHARES.items() if self.settings.stories}
        used = {*stored, *(self.load(self.runs[0][0].chunk).schema.names if self.settings.forces and self.runs else ())}
        for name, column in COLUMNS.items():
            if name in used and name not in types:
                types[name] = pa.float64() if column.kind == "number" else CODED
        variants: dict[str, list[str]] = {}
        for name in stored:
            if PASSED in name:
                variants.setdefault(name.rpartition(PASSED)[0], []).append(name)
        variants = {f"input_{name}" if name in types else name: names for name, names in variants.items()}
        for name, names in variants.items():
            kinds = {self._passed_type(variant) for variant in names if not variant.endswith(PASSED + "blank")}
            numeric = all(pa.types.is_integer(kind) or pa.types.is_floating(kind) for kind in kinds)
            types[name] = kinds.pop() if len(kinds) == 1 else pa.float64() if kinds and numeric else pa.string()
        return pa.schema(types), variants

    def _passed_type(self, variant: str) -> pa.DataType:
        if kind := _AS_TEXT.get(variant.rpartition(PASSED)[2]):
            return kind
        schemas = (self.load(run.chunk).schema for run, _ in self.runs)
        return next(schema.field(variant).type for schema in schemas if variant in schema.names)

    def _slices(self) -> Iterator[pa.Table]:
        for run, shift in self.runs:
            table = self.load(run.chunk).slice(run.start, run.rows)
            if shift:
                position = table.schema.get_field_index("source_row")
                table = table.set_column(position, "source_row", pc.add(table["source_row"], shift))
            yield table

    def _repeats(self) -> tuple[Hashes, pa.Array]:
        """The keys that several rows share, ascending, and a reason for each that names two of those rows."""
        shares = np.uint64(min(self.rows // _KEYS_AT_ONCE + 1, max(16, self.rows // (32 * _KEYS_AT_ONCE))))
        found = [np.zeros(0, np.uint64)]
        for share in range(shares):  # a share of the keys at a time keeps the memory level
            parts = (to_numpy(table[KEY_HASH]) for table in self._slices())
            keys = np.concatenate([found[0], *(part[part % shares == share] for part in parts)])
            keys.sort()
            found.append(keys[1:][(keys[1:] == keys[:-1]) & (keys[1:] != 0)])
        repeated = np.unique(np.concatenate(found))
        if not len(repeated):
            return repeated, pa.array([], pa.string())
        holders = pa.concat_tables(self._holders(table, repeated) for table in self._slices())
        holders = holders.take(from_numpy(np.argsort(to_numpy(holders["key"]), kind="stable")))
        _, first, counts = np.unique(to_numpy(holders["key"]), return_index=True, return_counts=True)
        places = pc.binary_join_element_wise(*(holders["place"].take(from_numpy(first + k)) for k in (0, 1)), ", ")
        before, between, after = reasons.REPEATED_KEY.say(self.settings.lang).split("{}")
        count = from_numpy(counts).cast(pa.string())
        return repeated, whole(pc.binary_join_element_wise(before, count, between, places, after, ""))

    @staticmethod
    def _holders(table: pa.Table, repeated: Hashes) -> pa.Table:
        names = [name for name in ("source_file", "source_sheet", "source_row") if name in table.schema.names]
        rows = table.select([KEY_HASH, *names]).filter(from_numpy(_among(to_numpy(table[KEY_HASH]), repeated)[0]))
        place = pc.binary_join_element_wise(
            *(rows[name].cast(pa.string()) for name in names), ":", null_handling="skip"
        )
        return pa.table({"key": rows[KEY_HASH], "place": place})

    def __iter__(self) -> Iterator[Finished]:
        waiting: list[Finished] = []
        size = 0
        for number, table in enumerate(self._slices(), 1):
            waiting.append(self._finish(table))
            size += len(table)
            if 2 * size >= BATCH_ROWS or number == len(self.runs):
                yield Finished(
                    pa.concat_tables(part.results for part in waiting).combine_chunks(),
                    pa.concat_tables(part.problems for part in waiting),
                    np.concatenate([part.axial_sign for part in waiting]),
                )
                waiting, size = [], 0

    def _finish(self, table: pa.Table) -> Finished:
        size, problems = len(table), Problems(self.settings.lang)
        columns = {name: whole(column) for name, column in zip(table.schema.names, table.columns, strict=True)}
        if PROBLEMS in columns:
            problems.found.append(flatten(columns[PROBLEMS]))
        if len(self._repeated):
            repeats, which = _among(to_numpy(columns[KEY_HASH]), self._repeated)
            if repeats.any():
                problems.add(repeats, "member_id", columns["member_id"], self._reasons.take(from_numpy(which)))
                _reject(columns, repeats)
        for name, variants in self._variants.items():
            kind = self.schema.field(name).type
            parts = [_cast(columns[variant], kind) for variant in variants if variant in columns]
            columns[name] = parts[0] if len(parts) == 1 else pc.coalesce(*parts, pa.nulls(size, kind))
        index, found = flatten(problems.by_row(size))
        if len(index):
            first = np.flatnonzero(np.diff(index, prepend=-1))
            words = pc.binary_join_element_wise(found["column"], found["reason"], ": ").take(from_numpy(first))
            position = np.zeros(size, np.int64)
            position[index[first]] = np.arange(len(first))
            columns["problem"] = encode(words).take(from_numpy(position, problems.rows(size)))
        arrays = [columns[f.name] if f.name in columns else pa.nulls(size, f.type) for f in self.schema]
        results = pa.table(arrays, schema=self.schema)
        return Finished(results, _located(results, index, found), to_numpy(columns[AXIAL_SIGN]))


def _among(keys: Hashes, ascending: Hashes) -> tuple[Any, Any]:
    which = np.minimum(np.searchsorted(ascending, keys), len(ascending) - 1)
    return ascending[which] == keys, which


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
