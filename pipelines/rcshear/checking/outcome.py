"""Assess loaded members, and lay the answers out as result columns in the users' units."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rcshear_core.base.arrays import Bools, Floats, Ints, Item, Marks, fill, known, positive
from rcshear_core.checks.assessment import MODES, assess, side_by_side
from rcshear_core.checks.cure import cure
from rcshear_core.checks.flags import LEVELS
from rcshear_core.checks.scoring import Options
from rcshear_core.diagnosis import CLASSES, RANKS
from rcshear_core.formulas.registry import METHODS
from rcshear_core.formulas.strengths import reverses
from rcshear_core.members import Members
from rcshear_core.probability.modes import MODE_KEYS
from rcshear_schemas.stb_notes import STB_BLOCKING, STB_BLOCKING_FOR_MOMENT

# Result columns that `Outcome.numbers` holds as an index into these labels.
LABELS = {"flag_level": LEVELS, "governing_mode": MODES, "rank": RANKS, "column_class": CLASSES}


@dataclass
class Outcome:
    numbers: dict[str, Floats] = field(default_factory=dict)
    names: dict[str, Marks] = field(default_factory=dict)  # text columns; each row has at most one name
    flags: Marks = field(default_factory=Marks)
    notes: Marks = field(default_factory=Marks)
    incomplete: Bools = field(default_factory=lambda: np.zeros(0, bool))

    def take(self, index: Ints) -> "Outcome":
        numbers = {name: values[index] for name, values in self.numbers.items()}
        names = {name: marks.take(index) for name, marks in self.names.items()}
        return Outcome(numbers, names, self.flags.take(index), self.notes.take(index), self.incomplete[index])


def _interleaved(one: Outcome, other: Outcome, place: Ints) -> Outcome:
    """The rows of both. Row k of the answer is row `place[k]` of the one followed by the other."""

    def rows(first: NDArray[Item], second: NDArray[Item]) -> NDArray[Item]:
        return np.concatenate([first, second]).take(place)

    def marks(first: Marks, second: Marks) -> Marks:
        none = np.zeros_like(one.incomplete), np.zeros_like(other.incomplete)
        return Marks({code: rows(first.get(code, none[0]), second.get(code, none[1])) for code in first | second})

    return Outcome(
        {name: rows(values, other.numbers[name]) for name, values in one.numbers.items()},
        {name: marks(names, other.names[name]) for name, names in one.names.items()},
        marks(one.flags, other.flags),
        marks(one.notes, other.notes),
        rows(one.incomplete, other.incomplete),
    )


def outcome(m: Members, notes: Marks, rp_assumed: Bools, options: Options, methods: tuple[str, ...]) -> Outcome:
    """`notes` are those of resolving; this adds to them.

    Beams go apart from the rest: they skip the columns' models, and columns with equal faces are bent one way only.
    """
    if m.is_beam.all() or not m.is_beam.any():
        return _outcome(m, notes, rp_assumed, options, methods)
    groups, place = (np.flatnonzero(m.is_beam), np.flatnonzero(~m.is_beam)), np.empty(len(m), np.int64)
    place[np.concatenate(groups)] = np.arange(len(m))
    beams, rest = (_outcome(m.take(k), notes.take(k), rp_assumed[k], options, methods) for k in groups)
    return _interleaved(beams, rest, place)


@np.errstate(all="ignore")
def _outcome(m: Members, notes: Marks, rp_assumed: Bools, options: Options, methods: tuple[str, ...]) -> Outcome:
    a, size = assess(m, options), len(m)
    s, plan = a.s, a.case.plan
    hoops, cure_notes = cure(a, a.verdict.flags)
    notes.merge(a.notes)
    notes.merge(cure_notes)
    numbers = {
        "flag_level": np.where(a.verdict.fails.rows(size), 0.0, np.where(a.verdict.flags.rows(size), 1.0, np.nan)),
        "severity": a.verdict.severity,
        "q_flexure_kn": positive(s.flexure) / 1e3,
        "q_shear_kn": positive(s.shear) / 1e3,
        "q_bond_kn": positive(s.bond) / 1e3,
        "q_acting_kn": a.acting_shear / 1e3,
        "shear_margin": a.margin,
        "governing_mode": a.mode,
        **{f"p_{name}": a.risks[name] for name in ("shear_first", "brittle", "demand", *MODE_KEYS)},
        "interaction_utilisation": a.utilisation,
        "critical_section_mm": a.section,
        "required_margin": a.required_shear / a.acting_shear,
        "rank": a.rank,
        "column_class": a.ductility.kind,
        "ductility_index": a.ductility.ductility_index,
        "ductility_drift_pct": 100 * a.ductility.drift,
        "q_diagnosis_kn": a.ductility.strength / 1e3,
        "cure_hoop_ratio": hoops.ratio,
        "cure_legs": hoops.legs,
        "cure_pitch": hoops.pitch,
        "effective_depth_mm": np.where(reverses(m), np.minimum(m.d, m.compression.d), m.d),
        "axial_ratio": m.axial_ratio,
        "hoop_ratio_used": m.hoop_ratio,
    }
    uses_rp = known(s.bond)
    for name, rows in plan.shear.items():
        uses_rp = uses_rp | (rows & ("rp" in METHODS[name].inputs))
    for name in methods:
        strength, extras, remarks = side_by_side(m, name)
        numbers |= {f"{name}_kn": strength / 1e3, **{f"{name}_{suffix}": value for suffix, value in extras.items()}}
        notes.merge(remarks)
        uses_rp = uses_rp | (known(strength) & ("rp" in METHODS[name].inputs))
    notes.add("assumed:rp", rp_assumed & uses_rp)
    notes.add("moment_not_checked", unsure := notes.rows(size, *STB_BLOCKING_FOR_MOMENT) & (fill(m.moment, 0.0) != 0))
    names = {"flexure_method": Marks(plan.flexure), "shear_method": Marks(plan.shear)}
    names |= {"flexure_scatter": a.flexure_scatter, "shear_scatter": a.shear_scatter}
    blocked = unsure | notes.rows(size, "unknown_import_note", *STB_BLOCKING)
    return Outcome(numbers, names, a.verdict.flags, notes, a.incomplete | blocked)
