"""Each member's probabilities, from its strengths and scatter models, with the scatter of its materials if given."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ..base.arrays import Floats, Ints, fill, known
from ..formulas.demands import carried_shear, moment_use, resisting_moment, stated_shear
from ..formulas.registry import METHODS
from ..formulas.strengths import Plan, Strengths, acting_shear, excluded, strengths
from ..members import Members
from .lognormal import LogNormal, p_either_first, p_exceeds, p_shear_first
from .modes import mode_risks

_SAMPLES = 32_768  # a small batch is computed for several samples of its materials at once, up to this many rows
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
    peak: Floats  # of a heavily loaded member: the axial ratio of its greatest flexural strength

    def take(self, index: Ints) -> "Case":
        return Case(self.members.take(index), self.plan.take(index), self.models.take(index), self.peak[index])


class Rule(NamedTuple):
    """Points and weights for averaging over two standard normal variables."""

    concrete: Floats
    steel: Floats
    weights: Floats


Risks = dict[str, Floats]


def margin(m: Members, strength: Floats, flexure: Floats) -> Floats:
    """A strength over the acting shear: 0 where no strength is left, NaN where no flexural strength is."""
    return np.maximum(strength, 0) / acting_shear(m, np.where(flexure > 0, flexure, np.nan))


def stronger_flexure(m: Members, s: Strengths) -> Floats:
    """The shear at flexural strength of a cantilever that swings both ways, towards its stronger face."""
    swings = m.two_way & ~m.seismic & np.isnan(m.given_flexure)
    return (
        np.where(swings, np.maximum(np.maximum(*s.moments) / m.shear_span, s.flexure), s.flexure)
        if swings.any()
        else s.flexure
    )


def _demand(demand: Floats, strength: Floats, scatter: LogNormal) -> Floats:
    p = p_exceeds(demand, np.maximum(strength, 0), scatter)
    return np.where((demand == 0) & known(strength), 0.0, p)


def _demand_risks(case: Case, s: Strengths) -> Risks:
    """`demand` is for the demands as given. The other two take each also through the other."""
    m, models = case.members, case.models
    shear = stated_shear(m)
    if not (loaded := known(shear) | known(m.moment)).any():
        return dict.fromkeys(("demand", "shear_demand", "moment_demand"), shear)
    by_shear = np.where(known(shear), _demand(shear, s.scored_shear, models.shear), 0.0)
    by_moment = _demand(np.abs(m.moment), resisting_moment(m, s.moments), models.flexure)
    by_moment = np.where(known(m.moment), by_moment, 0.0)
    return {
        "demand": np.where(loaded, by_shear + by_moment - by_shear * by_moment, np.nan),
        "shear_demand": _demand(carried_shear(m), s.scored_shear, models.shear),
        "moment_demand": _demand(moment_use(m, case.plan, s, shear), np.ones(len(m)), models.flexure),
    }


def _risks(case: Case, s: Strengths) -> Risks:
    m, models = case.members, case.models
    first = either_way = p_shear_first(ratio := margin(m, s.scored_shear, s.flexure), models.flexure, models.shear)
    if not m.symmetric and (m.two_way & ~m.seismic).any():
        either_way = p_shear_first(margin(m, s.scored_shear, stronger_flexure(m, s)), models.flexure, models.shear)
    no_bond = excluded(METHODS[next(iter(case.plan.bond))], m)
    brittle = np.where(no_bond, first, np.maximum(p_either_first(ratio, margin(m, s.bond, s.flexure), *models), first))
    risks = {"shear_first": first, "shear_first_either_way": either_way, "brittle": brittle}
    return risks | mode_risks(m) | _demand_risks(case, s)


def _hermite() -> Rule:
    """Five by five points: enough where the probabilities change gently with the materials."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(5)
    return Rule(np.repeat(nodes, 5), np.tile(nodes, 5), np.outer(weights, weights).ravel())


def _lattice() -> Rule:
    """A Fibonacci lattice, which copes with steps, such as where a weak sample is crushed. It is drawn a little wide
    and weighted back, to reach the tails."""
    k, wide = np.arange(233), 1.3
    concrete, steel = (wide * ndtri((steps % 233 + 0.5) / 233) for steps in (k, 144 * k + 72))
    return Rule(concrete, steel, np.exp((concrete**2 + steel**2) * (1 / wide**2 - 1) / 2))


def _factor(cov: Floats, nodes: Floats) -> Floats:
    """A lognormal factor with mean 1: every member at the first node, then at the next."""
    sd = np.sqrt(np.log1p(cov**2))
    factors: Floats = np.exp(np.outer(nodes, sd) - sd**2 / 2)
    return factors.ravel()


def _averaged(case: Case, rule: Rule) -> Risks:
    m, sums = case.members, dict[str, Floats]()
    # A material that scatters in no member needs only one of its nodes.
    nodes = np.column_stack([rule.concrete * m.fc_cov.any(), rule.steel * m.fy_cov.any()])
    nodes, same = np.unique(nodes, axis=0, return_inverse=True)
    weights = np.bincount(same, rule.weights) / rule.weights.sum()
    at_once = max(_SAMPLES // len(m), 1)
    for some in np.split(np.arange(len(nodes)), range(at_once, len(nodes), at_once)):
        part = case if len(some) == 1 else case.take(np.tile(np.arange(len(m)), len(some)))
        fc, fy = (
            part.members.fc * _factor(m.fc_cov, nodes[some, 0]),
            part.members.fy * _factor(m.fy_cov, nodes[some, 1]),
        )
        sample = replace(part.members, fc=fc, fy=fy)
        for name, p in _risks(replace(part, members=sample), strengths(sample, part.plan)).items():
            # A sample that its axial force crushes has no margin: it counts as the worst outcome.
            worst = fill(p, float(name not in DUCTILE)).reshape(len(some), -1)
            for weight, row in zip(weights[some], worst, strict=True):
                sums[name] = sums.get(name, 0) + weight * row
    return sums


def expected(case: Case, s: Strengths) -> Risks:
    """The probabilities, averaged over the concrete's and the main bars' strengths where those scatter."""
    m, risks = case.members, _risks(case, s)
    if not (scatters := (m.fc_cov > 0) | (m.fy_cov > 0)).any():
        return risks
    gentle = (m.fc_cov <= 0.2) & (m.fy_cov <= 0.1) & (m.axial_ratio >= 0) & (m.axial_ratio <= 0.35)
    averaged = {name: p.copy() for name, p in risks.items()}
    for rows, rule in ((gentle, _hermite), (~gentle, _lattice)):
        if len(index := np.flatnonzero(scatters & rows)):
            for name, p in _averaged(case.take(index), rule()).items():
                averaged[name][index] = np.where(known(risks[name][index]), np.minimum(p, 1), np.nan)
    return averaged
