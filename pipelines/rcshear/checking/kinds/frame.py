"""Beams, columns and piers: members that bend along their length."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rcshear_core.base.arrays import Floats, Marks, fill, known, positive
from rcshear_core.checks.assessment import assess, side_by_side
from rcshear_core.checks.cure import cure
from rcshear_core.checks.hinges import hinge_shear
from rcshear_core.checks.scoring import Options
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_core.formulas.strengths import flexural_shear, reverses
from rcshear_core.probability.modes import MODE_KEYS
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.settings import Settings
from rcshear_schemas.stb_notes import STB_BLOCKING_FOR_MOMENT

from ..outcome import Outcome, interleaved, levels
from ..resolve import Resolved, loaded, resolve
from .column import with_diagnosis
from .kind import Kind
from .pier import with_ductility


def frame_methods(settings: Settings) -> tuple[str, ...]:
    return tuple(name for name in settings.methods if ALL_METHODS[name].member in ("", "pier"))


def check(resolved: Resolved, forces: Mapping[str, Floats], settings: Settings, options: Options) -> Outcome:
    """Beams go apart from the rest: they skip the columns' models, and columns with equal faces bend one way only."""
    m, notes = loaded(resolved, forces, settings)
    if resolved.sections:
        m = replace(m, hinge_shear=np.where(resolved.placed, hinge_shear(m, resolved.sections, options), np.nan))
        notes.add("ends_not_checked", resolved.placed & m.seismic & np.isnan(m.hinge_shear))
    whole = resolved._replace(members=m, notes=notes, sections=())
    if m.is_beam.all() or not m.is_beam.any():
        return _outcome(whole, settings, options)
    groups, place = (np.flatnonzero(m.is_beam), np.flatnonzero(~m.is_beam)), np.empty(len(m), np.int64)
    place[np.concatenate(groups)] = np.arange(len(m))
    beams, rest = (_outcome(whole.take(k), settings, options) for k in groups)
    return interleaved(beams, rest, place)


@np.errstate(all="ignore")
def _outcome(resolved: Resolved, settings: Settings, options: Options) -> Outcome:
    m, notes, size = resolved.members, resolved.notes, len(resolved.members)
    a = assess(m, options)
    s, plan = a.s, a.case.plan
    hoops, cure_notes = cure(a, a.verdict.flags)
    notes.merge(a.notes)
    notes.merge(cure_notes)
    numbers = {
        **levels(a.verdict, size),
        "q_flexure_kn": positive(s.flexure) / 1e3,
        "q_hinges_kn": m.hinge_shear / 1e3,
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
        "cure_hoop_ratio": hoops.ratio,
        "cure_legs": hoops.legs,
        "cure_pitch": hoops.pitch,
        "effective_depth_mm": np.where(reverses(m), np.minimum(m.d, m.compression.d), m.d),
        "axial_ratio": m.axial_ratio,
        "hoop_ratio_used": m.hoop_ratio,
    }
    notes.add("ends_govern", m.hinge_shear > 1.000001 * flexural_shear(m, s.moments))
    uses_rp = known(s.bond)
    for name, rows in plan.shear.items():
        uses_rp = uses_rp | (rows & ("rp" in ALL_METHODS[name].inputs))
    for name in frame_methods(settings):
        strength, extras, remarks = side_by_side(m, name)
        numbers |= {
            f"{name}_kn": strength / 1e3,
            **{f"{ALL_METHODS[name].stem or name}_{suffix}": value for suffix, value in extras.items()},
        }
        notes.merge(remarks)
        uses_rp = uses_rp | (known(strength) & ("rp" in ALL_METHODS[name].inputs))
    notes.add("assumed:rp", resolved.rp_assumed & uses_rp)
    notes.add("moment_not_checked", unsure := notes.rows(size, *STB_BLOCKING_FOR_MOMENT) & (fill(m.moment, 0.0) != 0))
    names = {"flexure_method": Marks(plan.flexure), "shear_method": Marks(plan.shear)}
    names |= {"flexure_scatter": a.flexure_scatter, "shear_scatter": a.shear_scatter}
    blocked = unsure | notes.rows(size, "ends_not_checked", *BLOCKING)
    outcome = Outcome(numbers, names, a.verdict.flags, notes, a.incomplete | blocked)
    if m.is_column.any():
        with_diagnosis(outcome, m, a.ductility, a.verdict.fails, resolved.attached, settings, options)
    if resolved.site is not None and m.is_pier.any():
        with_ductility(outcome, m, resolved.site, a.verdict.fails, settings)
    return outcome


FRAME = Kind(("beam", "column", "pier"), resolve, check)
