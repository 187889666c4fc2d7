"""What checking gives for some members: result columns in the users' units, flags and notes."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rcshear_core.base.arrays import Bools, Floats, Ints, Item, Marks
from rcshear_core.checks.assessment import MODES
from rcshear_core.checks.flags import LEVELS
from rcshear_core.checks.verdict import Verdict
from rcshear_core.diagnosis.columns import CLASSES
from rcshear_core.diagnosis.jackets import JACKETS
from rcshear_core.diagnosis.ranks import RANKS, WALL_RANKS
from rcshear_core.diagnosis.shares import GROUPS
from rcshear_core.piers import EDITION
from rcshear_core.piers.check import FAILURES, MOTIONS

# Result columns that `Outcome.numbers` holds as an index into these labels.
LABELS: dict[str, tuple[str, ...]] = {
    "flag_level": LEVELS,
    "governing_mode": MODES,
    "rank": RANKS + WALL_RANKS,
    "column_class": CLASSES,
}
LABELS |= {"first_level_group": GROUPS}
LABELS |= {"pier_edition": (EDITION,), "pier_governing_motion": MOTIONS, "pier_failure_type": FAILURES}
JACKET_SIZES = {kind: f"least_{kind}_{'layers' if kind == 'fibre' else 'mm'}" for kind in JACKETS}


@dataclass
class Outcome:
    numbers: dict[str, Floats] = field(default_factory=dict)
    names: dict[str, Marks] = field(default_factory=dict)  # text columns; each row has at most one name
    flags: Marks = field(default_factory=Marks)
    notes: Marks = field(default_factory=Marks)
    incomplete: Bools = field(default_factory=lambda: np.zeros(0, bool))

    def number(self, name: str) -> Floats:
        return self.numbers[name] if name in self.numbers else np.full(len(self.incomplete), np.nan)

    def take(self, index: Ints) -> "Outcome":
        numbers = {name: values[index] for name, values in self.numbers.items()}
        names = {name: marks.take(index) for name, marks in self.names.items()}
        return Outcome(numbers, names, self.flags.take(index), self.notes.take(index), self.incomplete[index])


def levels(verdict: Verdict, size: int) -> dict[str, Floats]:
    level = np.where(verdict.fails.rows(size), 0.0, np.where(verdict.flags.rows(size), 1.0, np.nan))
    return {"flag_level": level, "severity": verdict.severity}


def interleaved(one: Outcome, other: Outcome, place: Ints) -> Outcome:
    """The rows of both. Row k of the answer is row `place[k]` of the one followed by the other."""

    def rows(first: NDArray[Item], second: NDArray[Item]) -> NDArray[Item]:
        return np.concatenate([first, second]).take(place)

    def marks(first: Marks, second: Marks) -> Marks:
        none = np.zeros_like(one.incomplete), np.zeros_like(other.incomplete)
        return Marks({code: rows(first.get(code, none[0]), second.get(code, none[1])) for code in first | second})

    return Outcome(
        {name: rows(one.number(name), other.number(name)) for name in one.numbers | other.numbers},
        {name: marks(names, other.names[name]) for name, names in one.names.items()},
        marks(one.flags, other.flags),
        marks(one.notes, other.notes),
        rows(one.incomplete, other.incomplete),
    )
