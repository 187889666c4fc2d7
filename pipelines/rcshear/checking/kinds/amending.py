"""Change the verdict of some rows, where a later check knows more than the bare member's did."""

from collections.abc import Iterable, Mapping

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Marks
from rcshear_core.checks.plain import verdict_of
from rcshear_core.members import Members
from rcshear_schemas.reading_notes import BLOCKING

from ..outcome import Outcome, levels

# What says how the bare member fails in shear no longer holds once it has wings or a jacket.
OF_BARE = ("shear_first", "flexure_shear", "brittle_risk", "margin_low", "extremely_brittle", "shear_demand")
OF_HOOPS = ("hoop_ratio_low", "no_hoops")
OF_MOMENT = ("moment_demand", "interaction")

_BARE_NUMBERS = ("p_", "cure_", "required_margin", "rank", "interaction_")
_BARE_NOTES = ("beyond_cure:", "decided_by:", "no_cure", "cure_", "scatter", "range:", "long_shear_span", "modes_")
_HOOP_DOUBTS = ("legs_too_far_apart", "hoops_too_far_apart", "pier_form_below_acting_shear", "margin_below_one")


def drop(outcome: Outcome, fails: Marks, rows: Bools, codes: Iterable[str]) -> None:
    for marks in (outcome.flags, fails):
        for code in marks.keys() & codes:
            marks.add(code, marks.pop(code) & ~rows)


def restate(outcome: Outcome, m: Members, rows: Bools, flexure: Floats, shear: Floats, margin: Floats) -> None:
    """Put two strengths with no scatter model in place of the bare member's numbers."""
    size, notes = len(rows), outcome.notes
    notes.add("gravity_not_checked", rows & (m.gravity_shear > 0))
    own = {
        "q_flexure_kn": flexure / 1e3,
        "q_acting_kn": flexure / 1e3,
        "q_shear_kn": shear / 1e3,
        "shear_margin": margin,
    }
    own |= {"governing_mode": (margin < 1) + 0 * margin, "severity": np.full(size, np.nan)}
    own |= {name: own["severity"] for name in outcome.numbers if name.startswith(_BARE_NUMBERS)}
    outcome.numbers |= {name: np.where(rows, values, outcome.numbers[name]) for name, values in own.items()}
    for marks in outcome.names.values():
        marks.update({name: held & ~rows for name, held in marks.items()})
    notes.update({code: held & ~rows for code, held in notes.items() if code.startswith(_BARE_NOTES + _HOOP_DOUBTS)})
    gaps = (
        code
        for code in notes
        if code.startswith("missing:") or code.endswith(("_not_checked", "_in_doubt", "_above_mechanism"))
    )
    outcome.incomplete = np.where(rows, np.isnan(margin) | notes.rows(size, *gaps, *BLOCKING), outcome.incomplete)


def raise_flags(outcome: Outcome, fails: Marks, failing: Mapping[str, Bools], at_risk: Mapping[str, Bools]) -> None:
    size = len(outcome.incomplete)
    fails.merge(failing)
    outcome.flags.merge(at_risk)
    verdict = verdict_of(size, fails, outcome.flags)
    before, outcome.flags = outcome.numbers["severity"], verdict.flags
    newly = np.isnan(before) | Marks(failing).rows(size)
    outcome.numbers |= levels(verdict, size) | {"severity": np.where(newly, np.fmax(before, verdict.severity), before)}
