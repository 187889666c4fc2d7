"""A pier's ductility check, beside what it shares with columns."""

from collections import defaultdict

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known, spread
from rcshear_core.checks.cure import STEP, in_own_bar
from rcshear_core.checks.pier_cure import pier_hoops
from rcshear_core.checks.plain import by_margins
from rcshear_core.members import Members
from rcshear_core.piers import check
from rcshear_core.piers.retrofit import least_jackets
from rcshear_core.piers.section import CONCRETE, Site
from rcshear_schemas.settings import Settings

from ..outcome import JACKET_SIZES, Outcome
from .amending import OF_BARE, OF_HOOPS, OF_MOMENT, drop, raise_flags, restate

LONGEST_PERIOD, TALLEST = 1.5, 30_000

_AT_ONCE = 4096  # each has up to a hundred levels of bars
_NEEDED = ["superstructure_weight_kn", "pier_weight_kn", "ground_type", "zone_factor", "bridge_class", "shear_span_mm"]
_NEEDED += ["cutoff_bar_fraction", "cutoff_height_mm", "bar_sizes"]
_NEVER_OK = (
    *(f"missing:{name}" for name in _NEEDED),
    "assumed:axial_ratio",
    "dynamics_not_checked",
    "pier_not_checked",
)
_LEAST = JACKET_SIZES | {"rc_bars": "least_rc_bars_mm2"}


def _checked(m: Members, site: Site, settings: Settings) -> tuple[dict[str, Floats], dict[str, Bools]]:
    """Result columns, and flags and notes."""
    every, size = check.every_response(check.senses(m, site), site), len(m)
    (motion, _, own), flags = check.governing(every), check.findings(every, m.shear_span)
    chosen = check.MOTIONS.index(settings.pier_motion)
    numbers = {
        "pier_ratio": every.ratio.min(axis=(0, 1)),
        "pier_governing_motion": motion,
        "pier_failure_type": own.failure,
        "pier_capacity_kn": own.capacity / 1e3,
        "pier_demand_kn": own.demand / 1e3,
        "ductility_allowed": own.ductility,
        "pier_yield_mm": own.at_yield,
        "pier_ultimate_mm": own.at_ultimate,
        "pier_period_s": own.period,
        "pier_residual_mm": np.fmax.reduce(every.residual, axis=(0, 1)),
        "pier_cutoff_ratio": np.fmin.reduce(every.cut_ratio, axis=(0, 1)),
        "flexure": every.flexure[chosen].min(axis=0),
        "shear": every.shear[chosen].min(axis=0),
        "margin": (every.shear / every.flexure)[chosen].min(axis=0),
    }
    failing = flags.rows(size) & known(numbers["pier_ratio"]) & np.isnan(np.fmax(site.jacket, m.wall))
    if len(index := np.flatnonzero(failing)):
        fibre = settings.fibre_thickness_mm, settings.fibre_strength_mpa
        for kind, least in least_jackets(m.take(index), site.take(index), *fibre):
            numbers[_LEAST[kind]] = spread(least, index, size, np.nan)
    slow = check.anywhere(every.period > LONGEST_PERIOD) | (m.shear_span > TALLEST)
    return numbers, flags | {"cracks_last": check.anywhere(every.cracks_last), "dynamics_not_checked": slow}


def _chunks(m: Members, rows: Bools) -> list[Ints]:
    """Like shapes go together, so that none pays for another's bars and voids."""
    piers = np.flatnonzero(rows)
    kinds = (m.is_circle | m.is_oval) + 2 * known(m.wall) + 4 * (m.tension.area != m.compression.area)
    groups = (piers[kinds[piers] == kind] for kind in np.unique(kinds[piers]))
    return [own[at : at + _AT_ONCE] for own in groups for at in range(0, len(own), _AT_ONCE)]


def _cure_shear(outcome: Outcome, m: Members, site: Site, rows: Bools) -> None:
    """The hoops needed must clear the failure type too."""
    numbers, notes = outcome.numbers, outcome.notes
    for index in _chunks(m, rows & ~notes.rows(len(m), "no_cure", "cure_unknown")):
        part, least = (
            m.take(index),
            np.fmax(numbers["cure_hoop_ratio"][index], np.ceil(m.hoop_ratio[index] / STEP) * STEP),
        )
        found = in_own_bar(part, pier_hoops(part, site.take(index), least))
        for name, values in zip(("cure_hoop_ratio", "cure_legs", "cure_pitch"), found, strict=True):
            numbers[name][index] = values


def with_ductility(outcome: Outcome, m: Members, site: Site, fails: Marks, settings: Settings) -> None:
    size, notes = len(m), outcome.notes
    numbers: dict[str, Floats] = defaultdict(lambda: np.full(size, np.nan))
    marks: dict[str, Bools] = defaultdict(lambda: np.zeros(size, bool))
    for index in _chunks(m, m.is_pier):
        found, held = _checked(m.take(index), site.take(index), settings)
        for name, values in found.items():
            numbers[name][index] = values
        for code, rows in held.items():
            marks[code][index] = rows
    strengths = [numbers.pop(name) for name in ("flexure", "shear", "margin")]
    outcome.numbers |= {name: fill(values, outcome.number(name)) for name, values in numbers.items()}
    outcome.numbers["pier_edition"] = np.where(m.is_pier, 0.0, np.nan)
    asked, jacket = m.is_pier & ~notes.rows(size, "no_pier_demand"), known(site.jacket)
    notes.add("cracks_last", marks.pop("cracks_last"))
    notes.add("dynamics_not_checked", marks.pop("dynamics_not_checked") & asked)
    notes.add("pier_not_checked", (asked | jacket) & np.isnan(numbers["pier_capacity_kn"]) & ~marks["axial_capacity"])
    failing, at_risk = Marks(), Marks()
    if (jacket := jacket & known(strengths[2])).any():
        grown = jacket & (site.jacket == CONCRETE)
        drop(outcome, fails, jacket, (*OF_BARE, *OF_HOOPS))
        drop(outcome, fails, grown, OF_MOMENT)
        restate(outcome, m, jacket, *strengths)
        uses = (
            m.shear / strengths[1],
            np.where(grown, np.fmax(np.abs(m.moment) / m.shear_span, m.shear) / strengths[0], np.nan),
        )
        for own, tests in zip(
            (failing, at_risk), by_margins(np.full(size, np.nan), *uses, settings.margin_limit), strict=True
        ):
            own.merge({code: rows & jacket for code, rows in tests.items()})
    failing.merge(marks)
    drop(outcome, fails, failing.rows(size, "shear_first"), ["flexure_shear"])  # it says less
    raise_flags(outcome, fails, failing, at_risk)
    notes.add("cure_not_sought", jacket & outcome.flags.rows(size))
    _cure_shear(outcome, m, site, marks["shear_first"] & ~jacket)
    for code in marks.keys() - {"shear_first"}:
        notes.add(f"beyond_cure:{code}", marks[code] & ~jacket)
    gaps = (asked & notes.rows(size, *_NEVER_OK)) | (known(site.jacket) & ~jacket)
    outcome.incomplete = outcome.incomplete | gaps
