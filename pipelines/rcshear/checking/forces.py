"""A force table: any number of load cases a member, joined on the key columns that it has."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known, spread
from rcshear_core.checks.flags import LEVELS
from rcshear_schemas.columns import COLUMNS, FORCES, KEY
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.results import SHARES
from rcshear_schemas.settings import Settings

from ..base.arrow import Hashes, encode, from_numpy, hash_rows, hashed, relabel, spread_out, to_numpy, whole
from ..base.errors import InputError
from ..base.problems import Problems, flatten
from ..readers import Findings, read_whole
from ..readers.cells import PASSED
from ..readers.origins import locate
from ..readers.qualifiers import axis_of
from ..readers.raw import combine
from ..readers.sources import Source
from .envelopes import corners, with_steps
from .outcome import JACKET_SIZES, Outcome
from .positions import member_hashes
from .resolve import import_notes
from .validate import Cells

_DIAGNOSIS = ("column_class", "ductility_index", "ductility_drift_pct", "q_diagnosis_kn", "q_mu_kn", "q_su_kn")
_WORST: dict[str, np.ufunc] = dict.fromkeys(SHARES, np.minimum) | dict.fromkeys(JACKET_SIZES.values(), np.fmax)
_WORST |= {f"least_{kind}_f": np.fmin for kind in JACKET_SIZES}
_WORST |= {"least_rc_bars_mm2": np.fmax, "pier_residual_mm": np.fmax, "pier_cutoff_ratio": np.fmin}
_PIER = ["pier_ratio", "pier_governing_motion", "pier_failure_type", "pier_capacity_kn", "pier_demand_kn"]
_PIER += ["ductility_allowed", "pier_yield_mm", "pier_ultimate_mm", "pier_period_s"]
_OPEN = ("demand_not_checked", "forces_not_checked", *BLOCKING)
_PARTS = ("direction", "position")


@dataclass(frozen=True)
class ForceTable:
    name: str
    sha256: str
    findings: Findings
    keys: tuple[str, ...]
    hashes: Hashes  # ascending; the other fields are in this order
    table: pa.Table  # the keys, `load_case` and `source_row`
    forces: dict[str, Floats]
    problems: pa.Array
    parts: dict[str, Hashes]  # of the direction and the position; 0 for none
    notes: Marks
    typed: Bools  # false for the cases that an envelope adds

    @property
    def exact(self) -> tuple[str, ...]:
        """The keys that must be equal. A row with no direction or position goes to all."""
        return tuple(name for name in self.keys if name not in _PARTS)

    def _spans(self, members: pa.Table) -> tuple[Ints, Ints]:
        hashes = hash_rows(members, self.exact)
        first = np.searchsorted(self.hashes, hashes)
        return first, np.searchsorted(self.hashes, hashes, side="right") - first

    def spans(self, members: pa.Table) -> tuple[Ints, Ints]:
        """Each member's first row, and how many it has. With only marks, or only ids, one is the other."""
        first, counts = self._spans(members)
        if counts.all():
            return first, counts
        ids, marks = (_texts(members, name) for name in ("member_id", "mark"))
        made = pc.binary_join_element_wise(_texts(members, "story"), marks, "-")
        others = {"member_id": pc.if_else(pc.equal(ids, made), marks, ids), "mark": pc.coalesce(marks, ids)}
        again = self._spans(pa.table({name: _texts(members, name) for name in self.exact} | others))
        return np.where(counts > 0, first, again[0]), np.where(counts > 0, counts, again[1])

    def pairs(self, members: pa.Table) -> tuple[Ints, Ints]:
        """Each member with each row of forces for its direction, in order."""
        member, row = spread_out(*self.spans(members))
        if "direction" in self.keys:
            theirs, ours = self.parts["direction"][row], axes_of(members)[member]
            member, row = (values[(theirs == 0) | (theirs == ours)] for values in (member, row))
        return member, row

    def at_positions(self, members: pa.Table, member: Ints, row: Ints) -> Bools:
        """Which pairs meet. Forces at a position that the member lacks go to its other end or, failing that, to all."""
        theirs, ours, whole_member = self.parts["position"][row], hashed(members, "position"), member_hashes(members)
        listed, start, end = whole_member ^ ours, *hashed(pa.table({"position": ["start", "end"]}), "position")
        other = np.where(theirs == start, end, np.where(theirs == end, start, theirs))
        theirs = np.where(np.isin(whole_member[member] ^ theirs, listed), theirs, other)
        meet: Bools = (theirs == 0) | (theirs == ours[member]) | ~np.isin(whole_member[member] ^ theirs, listed)
        return np.asarray(meet | (ours[member] == 0))

    def nearly_match(self, members: pa.Table) -> Bools:
        """Members that some row of forces would match but for its blank keys, as when a story is written only once."""
        gaps = [name for name in self.exact if self.table[name].null_count and name in members.schema.names]
        found = np.zeros(len(members), bool)
        for blank in (some for count in range(len(gaps)) for some in combinations(gaps, count + 1)):
            stated = np.any([to_numpy(members[name].is_valid()) for name in blank], axis=0)
            found |= stated & (self._spans(members.drop_columns(list(blank)))[1] > 0)
        return found


def _texts(table: pa.Table, name: str) -> pa.Array:
    return whole(table[name]).cast(pa.string()) if name in table.schema.names else pa.nulls(len(table), pa.string())


def axes_of(table: pa.Table) -> Hashes:
    directions = encode(_texts(table, "direction"))
    axes = relabel(directions, pa.array(map(axis_of, directions.dictionary.to_pylist()), pa.string()))
    return hashed(pa.table({"direction": axes}), "direction")


def load_forces(source: Source, settings: Settings) -> ForceTable:
    scanned, batches, findings = read_whole(source, settings, "forces")
    if not sum(len(batch.table) for batch in batches):
        raise InputError(f"{source.name}: it has a header but no rows", f"{source.name}：見出しのみで行がありません")
    rows = combine(batches)
    cells = Cells(rows.table, rows.problems, settings)
    locate(rows.problems, cells.origins)
    table = pa.table(cells.columns)
    identity = "member_id" if "member_id" in cells.columns else "mark"
    if table[identity].null_count:  # its forces would be missed, and the member could pass without them
        row = table["source_row"].filter(table[identity].is_null())[0]
        raise InputError(
            f"{source.name}: row {row} has no {identity}; every row of forces needs one",
            f"{source.name}：{row} 行目に {identity} がありません。応力表のすべての行に必要です",
        )
    keys = tuple(identity if name == "member_id" else name for name in KEY)
    keys = tuple(name for name in keys if name in cells.columns and table[name].null_count < len(table))
    if unused := [
        name
        for name in cells.columns
        if name in COLUMNS and name not in (*KEY, *FORCES, "mark", "load_case", "import_notes")
    ]:
        findings.warn(
            f"only keys and forces are read from a force table, not {', '.join(unused)}",
            f"応力表からはキーと応力のみを読みます（読まない列：{', '.join(unused)}）",
        )
    named = table["load_case"].cast(pa.string()) if "load_case" in cells.columns else pa.nulls(len(table), pa.string())
    named = with_steps(whole(named), [column for name, column in cells.columns.items() if PASSED in name])
    # A case with no name is known by its row.
    cases = pc.coalesce(named, pc.binary_join_element_wise("row", whole(table["source_row"]).cast(pa.string()), " "))
    hashes, origin = hash_rows(table, [name for name in keys if name not in _PARTS]), np.arange(len(table))
    forces = {name: cells.number(name) for name in FORCES if name in cells.columns}
    if more := corners(hash_rows(table, keys), named, forces):
        origin, cases = np.append(origin, more.rows), pa.concat_arrays([cases, more.names])
        forces = {name: np.append(values, more.forces[name]) for name, values in forces.items()}
    order = np.argsort(hashes[origin], kind="stable")
    origin, typed = origin[order], order < len(table)
    return ForceTable(
        source.name,
        scanned.sha256,
        findings,
        keys,
        hashes[origin],
        table.select([*keys, "source_row"])
        .take(from_numpy(origin))
        .append_column("load_case", cases.take(from_numpy(order))),
        {name: values[order] for name, values in forces.items()},
        rows.problems.by_row(len(table)).take(from_numpy(origin, typed)),
        {"direction": axes_of(table)[origin], "position": hashed(table, "position")[origin]},
        import_notes(cells).take(origin),
        typed,
    )


class Cases:
    """A batch's members, each repeated for its load cases. A member with none appears once, as the schedule has it."""

    def __init__(self, forces: ForceTable, cells: Cells) -> None:
        self.source = forces
        members = pa.table(cells.columns)
        member, row = forces.pairs(members)
        if "position" in forces.keys:
            meet = forces.at_positions(members, member, row)
            member, row = member[meet], row[meet]
        counts = np.bincount(member, minlength=cells.size)
        repeats = np.maximum(counts, 1)
        self.starts, self.member = np.cumsum(repeats) - repeats, np.repeat(np.arange(cells.size), repeats)
        self.matched = counts[self.member] > 0
        self.row = spread(row, np.flatnonzero(self.matched), len(self.member), 0)
        self.notes = Marks()
        self.notes.merge({code: rows[self.row] & self.matched for code, rows in forces.notes.items()})
        self.notes.add("no_forces", ~self.matched)
        self.notes.add("envelope", self.matched & ~forces.typed[self.row])
        self.forces = {name: cells.number(name)[self.member] for name in FORCES}
        for name, values in forces.forces.items():
            own, theirs = self.forces[name], np.where(self.matched, values[self.row], np.nan)
            if name == "axial_kn":  # the schedule's force does not stand for one case among others that have theirs
                own = np.where(np.isnan(theirs) & self._any(known(theirs))[self.member], np.nan, own)
            self.notes.add("schedule_forces_used", self.matched & np.isnan(theirs) & known(own))
            self.notes.add("schedule_forces_replaced", known(own + theirs) & (own != theirs))
            self.forces[name] = fill(theirs, own)
        loaded = self._any(known(self.forces["shear_kn"]) | known(self.forces["moment_knm"]))[self.member]
        self.notes.add("demand_not_checked", ~loaded & bool(forces.forces.keys() & {"shear_kn", "moment_knm"}))
        self.notes.add("forces_not_checked", forces.nearly_match(members)[self.member])
        self._reject(cells.problems)

    def _reject(self, problems: Problems) -> None:
        """A bad cell among a member's forces rejects the member."""
        rows = from_numpy(self.row, self.matched)
        case, found = flatten(self.source.problems.take(rows))
        if len(case):
            found = found.set_column(0, "file", pa.repeat(self.source.name, len(case)))
            found = found.set_column(1, "row", self.source.table["source_row"].take(from_numpy(self.row[case])))
            problems.found.append((self.member[case], found))

    def _any(self, rows: Bools) -> Bools:
        return np.logical_or.reduceat(rows, self.starts)

    def _first_by(self, *keys: Floats | Bools) -> Ints:
        """Each member's case that sorts first."""
        first: Ints = np.lexsort((*reversed(keys), self.member))[self.starts]
        return first

    def governing(self, cases: Outcome, cells: Cells) -> Outcome:
        """One row a member: the worst case's numbers, every case's flags and notes, the worst rank, F and cure."""
        number, size = cases.number, len(self.member)
        flagged, incomplete = cases.flags.rows(size), cases.incomplete | self.notes.rows(size, *_OPEN)
        grade = np.where(flagged, number("flag_level"), len(LEVELS) + ~incomplete)
        worst = self._first_by(grade, -number("severity"), number("shear_margin"))
        result = cases.take(worst)
        result.flags = Marks({code: self._any(rows) for code, rows in cases.flags.items()})
        notes = Marks(cases.notes)
        notes.merge(self.notes)
        result.notes = Marks({code: self._any(rows) for code, rows in notes.items()})
        result.incomplete = self._any(incomplete)

        least = self._first_by(fill(number("ductility_index"), -1.0), -number("column_class"), number("q_diagnosis_kn"))
        result.numbers |= {name: number(name)[least] for name in _DIAGNOSIS}
        result.numbers["diagnosis_axial_kn"] = self.forces["axial_kn"][least] + 0 * number("ductility_index")[least]
        last = np.fmax.reduceat(number("rank"), self.starts)  # of the four ranks, it holds whatever else is unknown
        result.numbers["rank"] = np.where(last % 4 == 3, last, np.maximum.reduceat(number("rank"), self.starts))
        for name in cases.numbers.keys() & _WORST.keys():
            result.numbers[name] = _WORST[name].reduceat(number(name), self.starts)
        if "pier_ratio" in cases.numbers:
            capacity = number("pier_capacity_kn")
            weakest = self._first_by(known(capacity), number("pier_ratio"), capacity)
            result.numbers |= {name: number(name)[weakest] for name in _PIER}
            result.numbers["pier_axial_kn"] = self.forces["axial_kn"][weakest] + 0 * capacity[weakest]
        if "cure_hoop_ratio" in cases.numbers:
            most = self._first_by(-number("cure_hoop_ratio"))
            uncured = result.notes.rows(cells.size, "no_cure", "cure_unknown")
            for name in ("cure_hoop_ratio", "cure_legs", "cure_pitch"):
                result.numbers[name] = np.where(uncured, np.nan, number(name)[most])
        result.numbers["load_cases"] = np.add.reduceat(
            self.matched & self.source.typed[self.row], self.starts, dtype=float
        )

        for name in self.source.forces:
            cells.columns[name] = from_numpy(self.forces[name][worst], known(self.forces[name][worst]))
        named = self.source.table["load_case"].take(from_numpy(self.row[worst], self.matched[worst]))
        if "load_case" in cells.columns:
            named = pc.coalesce(named, cells.columns["load_case"].cast(pa.string()))
        cells.columns["load_case"] = named.combine_chunks().dictionary_encode()
        return result


def unmatched(forces: ForceTable, seen: Bools) -> pa.Table:
    """The force rows that no member took, in the file's order."""
    table = forces.table.filter(from_numpy(forces.typed & ~seen))
    return table.take(from_numpy(np.argsort(to_numpy(table["source_row"]), kind="stable")))
