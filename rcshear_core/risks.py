"""Each member's probabilities, from its strengths and scatter models, with the scatter of its materials if given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints, fill, known
from .members import Members
from .modes import mode_risks
from .probability import LogNormal, p_either_first, p_exceeds, p_shear_first
from .registry import METHODS
from .strengths import Plan, Strengths, acting_shear, excluded, strengths

_POINTS = 5  # of Gauss-Hermite quadrature, for each material
DUCTILE = ("mode_flexure", "mode_flexure_shear")  # the risks that are 0, not 1, for a crushed member


class Models(NamedTuple):
    flexure: LogNormal
    shear: LogNormal
    bond: LogNormal

    def take(self, index: Ints) -> "Models":
        return Models(*(LogNormal(model.mean[index], model.sd[index]) for model in self))


@dataclass(frozen=True)
class Case:
    """Members with all that is needed to score them."""

    members: Members
    plan: Plan
    models: Models

    def take(self, index: Ints) -> "Case":
        return Case(self.members.take(index), self.plan.take(index), self.models.take(index))


Risks = dict[str, Floats]
Scorer = Callable[[Case, Strengths], Risks]


def margin(m: Members, strength: Floats, flexure: Floats) -> Floats:
    """A strength over the acting shear: 0 where no strength is left, NaN where no flexural strength is."""
    return np.maximum(strength, 0) / acting_shear(m, np.where(flexure > 0, flexure, np.nan))


def stronger_flexure(m: Members, s: Strengths) -> Floats:
    """The shear at flexural strength of a cantilever that swings both ways, towards its stronger face."""
    swings = m.two_way & ~m.seismic & np.isnan(m.given_flexure)
    return np.where(swings, np.maximum(*s.moments) / m.shear_span, s.flexure)


def resisting_moment(m: Members, s: Strengths) -> Floats:
    """The flexural strength in the direction of the moment demand."""
    return np.where(m.moment < 0, s.moments.back, s.moments.front)


def _demand(demand: Floats, strength: Floats, scatter: LogNormal) -> Floats:
    if not known(demand).any():
        return demand
    p = p_exceeds(demand, np.maximum(strength, 0), scatter)
    return np.where((demand == 0) & known(strength), 0.0, p)


def shear_risks(case: Case, s: Strengths) -> Risks:
    """The probabilities that hoops change and flags depend on."""
    m, models = case.members, case.models
    risks = {
        "shear_first": p_shear_first(margin(m, s.scored_shear, s.flexure), models.flexure, models.shear),
        "shear_demand": _demand(m.shear, s.scored_shear, models.shear),
        **mode_risks(m),
    }
    risks["shear_first_either_way"] = risks["shear_first"]
    if not m.symmetric and (m.two_way & ~m.seismic).any():
        worst = margin(m, s.scored_shear, stronger_flexure(m, s))
        risks["shear_first_either_way"] = p_shear_first(worst, models.flexure, models.shear)
    return risks


def all_risks(case: Case, s: Strengths) -> Risks:
    m, models = case.members, case.models
    risks = shear_risks(case, s)
    either = p_either_first(margin(m, s.scored_shear, s.flexure), margin(m, s.bond, s.flexure), *models)
    no_bond = excluded(METHODS[next(iter(case.plan.bond))], m)
    risks["brittle"] = np.where(no_bond, risks["shear_first"], np.maximum(either, risks["shear_first"]))
    risks["moment_demand"] = _demand(np.abs(m.moment), resisting_moment(m, s), models.flexure)
    by_shear = np.where(known(m.shear), risks["shear_demand"], 0.0)
    by_moment = np.where(known(m.moment), risks["moment_demand"], 0.0)
    risks["demand"] = np.where(known(m.shear) | known(m.moment), by_shear + by_moment - by_shear * by_moment, np.nan)
    return risks


def _factors(cov: Floats) -> Iterator[tuple[Floats, float]]:
    """Quadrature points of a lognormal factor with mean 1."""
    sd = np.sqrt(np.log1p(cov**2))
    nodes, weights = np.polynomial.hermite_e.hermegauss(_POINTS if sd.any() else 1)
    for node, weight in zip(nodes, weights / weights.sum(), strict=True):
        yield np.exp(node * sd - sd**2 / 2), weight


def expected(scorer: Scorer, case: Case, s: Strengths) -> Risks:
    """A scorer's probabilities, averaged over the concrete's and the main bars' strengths where those scatter."""
    risks = scorer(case, s)
    index = np.flatnonzero((case.members.fc_cov > 0) | (case.members.fy_cov > 0))
    if not len(index):
        return risks
    part = case.take(index)
    m, sums = part.members, {name: np.zeros(len(index)) for name in risks}
    for concrete, concrete_weight in _factors(m.fc_cov):
        for steel, steel_weight in _factors(m.fy_cov):
            sample = replace(m, fc=m.fc * concrete, fy=m.fy * steel)
            for name, p in scorer(replace(part, members=sample), strengths(sample, part.plan)).items():
                # A sample that its axial force crushes has no margin: it counts as the worst outcome.
                sums[name] += concrete_weight * steel_weight * fill(p, float(name not in DUCTILE))
    averaged = {name: p.copy() for name, p in risks.items()}
    for name, p in averaged.items():
        p[index] = np.where(known(p[index]), np.minimum(sums[name], 1), np.nan)
    return averaged
