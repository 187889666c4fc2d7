"""The whole calculation for a batch of members: strengths, probabilities, flags, diagnosis and cure."""

from dataclasses import dataclass

import numpy as np

from . import diagnosis
from .arrays import Bools, Floats, Marks, fill, known, positive, spread
from .cure import Cure, cure
from .findings import SHEAR_FLAGS, Limits, findings, interaction
from .guards import guards
from .members import Members
from .modes import MODE_KEYS, mode_notes
from .probability import LogNormal
from .registry import METHODS
from .risks import Case, Models, Risks, all_risks, expected, margin, resisting_moment
from .scatter import ScatterBook, assign
from .strengths import Pair, Strengths, acting_shear, as_shear, choose, evaluate, excluded, extra, remarks, strengths

MODES = ("flexure", "shear", "bond")


@dataclass(frozen=True)
class Options:
    flexure: str | None
    shear: str | None
    bond: str
    limits: Limits
    scatter: ScatterBook
    bond_scatter: tuple[float, float]
    steel_limit: float  # pt in percent, above which a column's drift is lowered


@dataclass(frozen=True)
class Assessment:
    case: Case
    strengths: Strengths
    acting: Floats
    margin: Floats
    mode: Floats  # an index into MODES
    section: Floats  # the critical section under a uniform load
    risks: Risks
    modes: Risks
    utilisation: Floats
    required_shear: Floats
    rank: Floats
    ductility: diagnosis.Ductility
    flexure_scatter: Marks
    shear_scatter: Marks
    flags: Marks
    notes: Marks
    incomplete: Bools


@np.errstate(all="ignore")
def assess(m: Members, options: Options) -> Assessment:
    plan = choose(m, options.flexure, options.shear, options.bond)
    s = strengths(m, plan)
    flexure = assign(options.scatter, plan.flexure, m, s.flexure > 0)
    shear = assign(options.scatter, plan.shear, m, known(s.shear))
    tested = assign(options.scatter, plan.bond, m, known(s.bond)).model
    bond = LogNormal(*(fill(values, assumed) for values, assumed in zip(tested, options.bond_scatter, strict=True)))
    case = Case(m, plan, Models(flexure.model, shear.model, bond))
    risks = expected(all_risks, case, s)
    used, interacts = interaction(m)
    flags, notes = findings(m, s, risks, used, options.limits, shear.extrapolated)

    for choice, result, given in ((plan.flexure, s.flexure, m.given_flexure), (plan.shear, s.shear, m.given_shear)):
        notes.merge(remarks({name: rows & np.isnan(given) for name, rows in choice.items()}, m, result))
    notes.merge(remarks(plan.bond, m, s.bond))
    notes.merge(remarks({"suzuki": interacts}, m, np.where(used == 0, 1.0, 1 / used)))
    notes.merge(flexure.notes)
    notes.merge(shear.notes)
    notes.merge(mode_notes(m, risks["mode_flexure"]))
    notes.add("given_flexure", known(m.given_flexure))
    notes.add("given_shear", known(m.given_shear))
    notes.add("equivalent_square", m.is_circle)
    notes.add("assumed:bond_scatter", known(risks["brittle"] + s.bond) & np.isnan(tested.sd))
    notes.add("material_scatter", (m.fc_cov > 0) | (m.fy_cov > 0))

    no_bond = excluded(METHODS[options.bond], m)
    bond_or_none = np.where(no_bond, np.inf, s.bond)
    gaps = guards(m, plan, s)
    gaps.add("missing:gravity_shear_kn", np.isnan(m.gravity_shear))
    gaps.add("missing:axial_kn", np.isnan(m.axial))
    gaps.add("missing:hoops", m.seismic & np.isnan(m.hoop_ratio))
    gaps.add("missing:axial_ratio", flexure.notes.rows(len(m), "missing:axial_ratio"))
    gaps.add("moment_not_checked", known(m.moment) & np.isnan(resisting_moment(m, s)))
    gaps.add("interaction_not_checked", interacts & np.isnan(used))
    gaps.add("modes_not_checked", notes.rows(len(m), "modes_not_checked"))
    notes.merge(gaps)
    unchecked = np.isnan(positive(s.flexure) + positive(s.shear) + np.where(no_bond, 0.0, positive(s.bond)))

    weaker = np.minimum(s.shear, bond_or_none)
    mode = np.where(s.flexure <= weaker, 0.0, np.where(s.shear <= bond_or_none, 1.0, 2.0))
    required = diagnosis.required_shear(m, s.flexure)
    rank = diagnosis.rank(m, s, required, np.where(no_bond, 0.0, s.bond))
    unflagged = ~flags.rows(len(m))
    notes.add("rank_fd", unflagged & m.two_way & (rank == 3))
    notes.add("bond_close", unflagged & known(s.bond) & (risks["brittle"] > options.limits.probability))
    notes.add("long_shear_span", m.seismic & (m.shear_span > 0.505 * m.length))
    return Assessment(
        case=case,
        strengths=s,
        acting=acting_shear(m, positive(s.flexure)),
        margin=positive(margin(m, s.shear, s.flexure)),
        mode=np.where(known(positive(s.flexure) + weaker), mode, np.nan),
        section=_critical_section(case),
        risks=risks,
        modes={key: risks[key] for key in MODE_KEYS},
        utilisation=np.where(used < np.inf, used, np.nan),
        required_shear=required,
        rank=rank,
        ductility=diagnosis.ductility(m, options.steel_limit),
        flexure_scatter=flexure.names,
        shear_scatter=shear.names,
        flags=flags,
        notes=notes,
        incomplete=unchecked | gaps.rows(len(m)),
    )


def _critical_section(case: Case) -> Floats:
    m = case.members
    section = np.full(len(m), np.nan)
    for name, rows in case.plan.shear.items():
        index = np.flatnonzero(rows & m.uniform & np.isnan(m.given_shear))
        if "section_mm" in METHODS[name].extras and len(index):
            section[index] = extra(METHODS[name], m.take(index), "section_mm")
    return section


@np.errstate(all="ignore")
def side_by_side(m: Members, name: str) -> tuple[Floats, dict[str, Floats], Marks]:
    """One more method: its strength as a shear force, its further results, and its notes."""
    method = METHODS[name]
    strength = as_shear(method, m, evaluate(method, m))
    extras = {suffix: extra(method, m, suffix) for suffix in method.extras}
    return positive(strength), extras, remarks({name: np.ones(len(m), bool)}, m, strength)


@np.errstate(all="ignore")
def cures(a: Assessment, limits: Limits) -> tuple[Cure, Marks]:
    """The cure of each member flagged for shear or bond, and its notes."""
    m, s, notes = a.case.members, a.strengths, Marks()
    flagged = a.flags.rows(len(m), *SHEAR_FLAGS)
    solvable = flagged & known(s.shear + m.hoop_ratio + positive(s.flexure)) & np.isnan(m.given_shear)
    if not len(index := np.flatnonzero(solvable)):
        found = Cure(*(np.full(len(m), np.nan),) * 3)
    else:
        flexure = Pair(s.moments.front[index], s.moments.back[index]), s.flexure[index]
        found = Cure(*(spread(values, index, len(m), np.nan) for values in cure(a.case.take(index), flexure, limits)))
    notes.add("cure_unknown", flagged & ~solvable)
    notes.add("no_cure", solvable & np.isnan(found.ratio))
    notes.add("assumed:new_hoop_strength", known(found.ratio) & (m.fwy == 0))
    return found, notes
