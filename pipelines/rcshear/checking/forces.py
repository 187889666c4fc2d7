"""A batch's members under their load cases, and the one row that stands for each."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known, spread
from rcshear_core.checks.flags import LEVELS
from rcshear_schemas.columns import FORCES
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.results import SHARES
from rcshear_schemas.settings import Settings

from ..base.arrow import from_numpy, spread_out
from ..base.problems import Problems
from .force_table import ForceTable, case_names
from .outcome import JACKET_SIZES, Outcome
from .resolve import import_notes
from .validate import Cells

_DIAGNOSIS = ("column_class", "ductility_index", "ductility_drift_pct", "q_diagnosis_kn", "q_mu_kn", "q_su_kn")
_WORST: dict[str, np.ufunc] = dict.fromkeys(SHARES, np.minimum) | dict.fromkeys(JACKET_SIZES.values(), np.fmax)
_WORST |= {f"least_{kind}_f": np.fmin for kind in JACKET_SIZES}
_WORST |= {"least_rc_bars_mm2": np.fmax, "pier_residual_mm": np.fmax, "pier_cutoff_ratio": np.fmin}
_PIER = ["pier_ratio", "pier_governing_motion", "pier_failure_type", "pier_capacity_kn", "pier_demand_kn"]
_PIER += ["ductility_allowed", "pier_yield_mm", "pier_ultimate_mm", "pier_period_s"]
_OPEN = ("demand_not_checked", "forces_not_checked", *BLOCKING)


class Cases:
    """A batch's members, each repeated for its load cases. A member with none appears once, as the schedule has it."""

    def __init__(self, forces: ForceTable, cells: Cells, settings: Settings) -> None:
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
        if "import_notes" in forces.table.schema.names:
            noted = import_notes(Cells(forces.at("import_notes", self.row), cells.problems, settings))
            self.notes.merge({code: rows & self.matched for code, rows in noted.items()})
        self.notes.add("no_forces", ~self.matched)
        self.notes.add("envelope", self.matched & (self.row >= forces.typed))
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
        bad, found = self.source.problems
        if not len(bad):
            return
        first = np.searchsorted(bad, self.row)
        case, at = spread_out(first, (np.searchsorted(bad, self.row, side="right") - first) * self.matched)
        if len(case):
            found = found.take(from_numpy(at))
            found = found.set_column(0, "file", pa.repeat(self.source.name, len(case)))
            found = found.set_column(1, "row", self.source.at("source_row", self.row[case])[0].cast(pa.int64()))
            problems.found.append((self.member[case], found))

    def _any(self, rows: Bools) -> Bools:
        return np.logical_or.reduceat(rows, self.starts)

    def _first_by(self, *keys: Floats | Bools) -> Ints:
        """Each member's case that sorts first; unknown sorts last."""
        left = np.ones(len(self.member), bool)
        for key in keys:
            values = np.where(left, np.nan_to_num(key.astype(float), nan=np.inf, neginf=-np.inf), np.nan)
            left = values == np.fmin.reduceat(values, self.starts)[self.member]
        index = np.flatnonzero(left)
        return index[np.diff(self.member[index], prepend=-1) > 0]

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
            self.matched & (self.row < self.source.typed), self.starts, dtype=float
        )

        for name in self.source.forces:
            cells.columns[name] = from_numpy(self.forces[name][worst], known(self.forces[name][worst]))
        named = case_names(self.source.table.select(["load_case", "source_row"]).take(from_numpy(self.row[worst])))
        named = pc.if_else(from_numpy(self.matched[worst]), named, None)
        if "load_case" in cells.columns:
            named = pc.coalesce(named, cells.columns["load_case"].cast(pa.string()))
        cells.columns["load_case"] = named.dictionary_encode()
        return result
