"""The whole calculation for a batch of members: strengths, probabilities, flags and diagnosis."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Marks, fill, known, positive
from ..diagnosis import columns, ranks
from ..formulas.registry import ALL_METHODS, METHODS
from ..formulas.strengths import acting_shear, as_shear, choose, evaluate, excluded, extra, remarks
from ..members import Members
from ..probability.lognormal import LogNormal
from ..probability.modes import mode_notes
from ..probability.risks import Case, Models, margin
from ..probability.scatter import credits, models_of
from .guards import guards
from .rules import EXPLANATIONS
from .scoring import Options, Scored, score
from .trials import peak_ratio
from .verdict import Verdict, judge

MODES = ("flexure", "shear", "bond")


@dataclass(frozen=True)
class Assessment(Scored):
    verdict: Verdict
    acting_shear: Floats
    margin: Floats
    mode: Floats  # an index into MODES
    section: Floats  # the critical section under a uniform load
    utilisation: Floats
    required_shear: Floats
    rank: Floats
    ductility: columns.Ductility
    flexure_scatter: Marks
    shear_scatter: Marks
    notes: Marks
    incomplete: Bools


def _notes(c: Scored, verdict: Verdict) -> Marks:
    m, s, plan, notes = c.m, c.s, c.case.plan, Marks()
    notes.merge({code: holds(c) for code, holds in EXPLANATIONS.items()})
    notes.merge({f"decided_by:{code}": rows for code, rows in verdict.decided_by.items()})
    for choice, result, given in ((plan.flexure, s.flexure, m.given_flexure), (plan.shear, s.shear, m.given_shear)):
        notes.merge(remarks({name: rows & np.isnan(given) for name, rows in choice.items()}, m, result))
    notes.merge(remarks(plan.bond, m, s.bond))
    interacts, used, _ = c.interaction
    notes.merge(remarks({"suzuki": interacts}, m, np.where(used == 0, 1.0, 1 / used)))
    notes.merge(mode_notes(m, c.risks["mode_flexure"]))
    notes.add("given_flexure", known(m.given_flexure))
    notes.add("given_shear", known(m.given_shear))
    notes.add("equivalent_square", m.is_circle)
    notes.add("material_scatter", (m.fc_cov > 0) | (m.fy_cov > 0))
    notes.add("long_shear_span", m.seismic & (m.shear_span > 0.505 * m.length))
    return notes


@np.errstate(all="ignore")
def assess(m: Members, options: Options) -> Assessment:
    plan, book, size = choose(m, options.flexure, options.shear, options.bond), options.scatter, len(m)
    tested = models_of(book, plan.bond, m)
    bond = LogNormal(*(fill(values, assumed) for values, assumed in zip(tested, options.bond_scatter, strict=True)))
    models = Models(models_of(book, plan.flexure, m), models_of(book, plan.shear, m), bond)
    c = score(Case(m, plan, models, peak_ratio(m, plan)), options)
    s, verdict = c.s, judge(c)

    notes = _notes(c, verdict)
    flexure, shear = credits(book, plan.flexure, m, s.flexure > 0), credits(book, plan.shear, m, known(s.shear))
    notes.merge(flexure.notes)
    notes.merge(shear.notes)
    notes.add("assumed:bond_scatter", known(c.risks["brittle"] + s.bond) & np.isnan(tested.sd))

    gaps = guards(c)
    gaps.merge(verdict.doubts)
    gaps.add("missing:gravity_shear_kn", np.isnan(m.gravity_shear))
    gaps.add("missing:axial_kn", np.isnan(m.axial))
    gaps.add("missing:hoops", (m.seismic | ~m.is_beam) & np.isnan(m.hoop_ratio))
    gaps.merge({code: notes.rows(size, code) for code in ("missing:axial_ratio", "modes_not_checked")})
    notes.merge(gaps)
    no_bond = excluded(METHODS[options.bond], m)
    unchecked = np.isnan(positive(s.flexure) + positive(s.shear) + np.where(no_bond, 0.0, positive(s.bond)))

    bond_or_none = np.where(no_bond, np.inf, s.bond)
    weaker = np.minimum(s.shear, bond_or_none)
    mode = np.where(s.flexure <= weaker, 0.0, np.where(s.shear <= bond_or_none, 1.0, 2.0))
    required = ranks.required_shear(m, s.flexure)
    return Assessment(
        c.case,
        s,
        c.risks,
        options,
        verdict=verdict,
        acting_shear=acting_shear(m, positive(s.flexure)),
        margin=positive(margin(m, s.shear, s.flexure)),
        mode=np.where(known(positive(s.flexure) + weaker), mode, np.nan),
        section=_critical_section(c.case),
        utilisation=np.where(c.interaction.own < np.inf, c.interaction.own, np.nan),
        required_shear=required,
        rank=ranks.rank(m, s, required, np.where(no_bond, 0.0, s.bond)),
        ductility=columns.ductility(m, options.steel_limit),
        flexure_scatter=flexure.names,
        shear_scatter=shear.names,
        notes=notes,
        incomplete=unchecked | gaps.rows(size),
        analysed=c.section_moments,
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
    method = ALL_METHODS[name]
    strength = as_shear(method, m, evaluate(method, m))
    extras = {suffix: extra(method, m, suffix) for suffix in method.extras}
    return positive(strength), extras, remarks({name: np.ones(len(m), bool)}, m, strength)
