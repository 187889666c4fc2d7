"""Each file's checked rows, put back in input order and finished with what only the whole run knows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.text import Text
from rcshear_schemas import reasons
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.results import RESULTS, SHARES, method_columns

from ..base.arrow import CODED, Hashes, among, from_numpy, to_numpy, whole
from ..checking.cache import Record, Run
from ..checking.step import Step
from ..checking.table import KEY_HASH
from ..readers import Scanned
from ..readers.cells import PASSED
from .finishing import Finished, Load, Plan, Runs, finished, slices

NO_MEMBERS = Text("it holds no RC beam, column or wall", "RC の梁・柱・壁がありません")

_NO_ROWS = Text("it has a header but no rows", "見出しのみで行がありません")
_TYPES = {"text": CODED, "number": pa.float64(), "count": pa.int64()}
_AS_TEXT = {"integer text": pa.int64(), "decimal text": pa.float64(), "text": pa.string()}
_PLACE = ("source_file", "source_sheet", "source_row")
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


class Ledger:
    def __init__(self, entries: Sequence[Entry], load: Load, step: Step) -> None:
        settings = step.settings
        self.forced = ["load_case", *step.forces.forces] if step.forces else []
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
        self.plan = Plan(*self._schema(stored), *self._repeats(), settings.lang)
        self.schema = self.plan.schema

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
        used = {*stored, *(self.forced)}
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
        schemas = (self.load(run.chunk, (variant,)).schema for run, _ in self.runs)
        return next(schema.field(variant).type for schema in schemas if variant in schema.names)

    def _repeats(self) -> tuple[Hashes, pa.Array]:
        """The keys that several rows share, ascending, and a reason for each that names two of those rows."""
        shares = np.uint64(min(self.rows // _KEYS_AT_ONCE + 1, max(16, self.rows // (32 * _KEYS_AT_ONCE))))
        found = [np.zeros(0, np.uint64)]
        for share in range(shares):  # a share of the keys at a time keeps the memory level
            parts = (to_numpy(table[KEY_HASH]) for table in slices(self.runs, self.load, (KEY_HASH,)))
            keys = np.concatenate([found[0], *(part[part % shares == share] for part in parts)])
            keys.sort()
            found.append(keys[1:][(keys[1:] == keys[:-1]) & (keys[1:] != 0)])
        repeated = np.unique(np.concatenate(found))
        if not len(repeated):
            return repeated, pa.array([], pa.string())
        holders = pa.concat_tables(
            self._holders(table, repeated) for table in slices(self.runs, self.load, (KEY_HASH, *_PLACE))
        )
        holders = holders.take(from_numpy(np.argsort(to_numpy(holders["key"]), kind="stable")))
        _, first, counts = np.unique(to_numpy(holders["key"]), return_index=True, return_counts=True)
        places = pc.binary_join_element_wise(*(holders["place"].take(from_numpy(first + k)) for k in (0, 1)), ", ")
        before, between, after = reasons.REPEATED_KEY.say(self.settings.lang).split("{}")
        count = from_numpy(counts).cast(pa.string())
        return repeated, whole(pc.binary_join_element_wise(before, count, between, places, after, ""))

    @staticmethod
    def _holders(table: pa.Table, repeated: Hashes) -> pa.Table:
        names = [name for name in _PLACE if name in table.schema.names]
        rows = table.select([KEY_HASH, *names]).filter(from_numpy(among(to_numpy(table[KEY_HASH]), repeated)[0]))
        place = pc.binary_join_element_wise(
            *(rows[name].cast(pa.string()) for name in names), ":", null_handling="skip"
        )
        return pa.table({"key": rows[KEY_HASH], "place": place})

    def __iter__(self) -> Iterator[Finished]:
        return finished(self.runs, self.plan, self.load)

    def plan_for(self, runs: Runs) -> Plan:
        """With only the repeated keys that these rows hold."""
        plan = self.plan
        if not len(plan.repeated):
            return plan
        keys = np.concatenate([to_numpy(table[KEY_HASH]) for table in slices(runs, self.load, (KEY_HASH,))])
        held, which = among(keys, plan.repeated)
        own = np.unique(which[held])
        return replace(plan, repeated=plan.repeated[own], reasons=plan.reasons.take(from_numpy(own)))
