"""Members with their strengths and chances: all that a rule may look at."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, known, spread
from ..base.caching import cached_property
from ..formulas.demands import carried_shear, demand_decides, moment_use
from ..formulas.flexure import aci_flexure
from ..formulas.interaction import LEAST_STIRRUP_STRESS, utilisation
from ..formulas.strengths import Pair, Strengths, acting_shear, strengths
from ..members import Members
from ..probability.risks import Case, Risks, expected, margin, stronger_flexure
from ..probability.scatter import ScatterBook


@dataclass(frozen=True)
class Limits:
    probability: float
    margin: float  # where there is no scatter model
    flexure_shear: float
    reserve: float = 1.0  # by which a strength must pass a bound

    def tightened(self) -> "Limits":
        """The same limits for a strength that is about 0.4 % lower."""
        return Limits(0.95 * self.probability, 1.004 * self.margin, 0.98 * self.flexure_shear, 1.004)


@dataclass(frozen=True)
class Options:
    flexure: str | None
    shear: str | None
    bond: str
    limits: Limits
    scatter: ScatterBook
    bond_scatter: tuple[float, float]
    steel_limit: float  # pt in percent, above which a column's drift is lowered


class Interaction(NamedTuple):
    """Suzuki's utilisation, for members with both demands."""

    applies: Bools
    own: Floats  # NaN without stirrups
    with_minimum: Floats  # with at least minimum stirrups, and on the weaker face where the moment may be unsigned


@dataclass(frozen=True)
class Scored:
    case: Case
    s: Strengths
    risks: Risks
    options: Options
    analysed: tuple[Floats, Floats] | None = field(default=None, kw_only=True)  # `section_moments`, if known already

    @property
    def m(self) -> Members:
        return self.case.members

    @property
    def limits(self) -> Limits:
        return self.options.limits

    @cached_property
    def has_demands(self) -> bool:
        return bool((known(self.m.shear) | known(self.m.moment) | ~self.in_frame).any())

    @cached_property
    def in_frame(self) -> Bools:
        """Members that must yield before they break, since no demand of their own decides."""
        return ~demand_decides(self.m)

    @cached_property
    def acting(self) -> Floats:
        return acting_shear(self.m, self.s.flexure)

    @cached_property
    def strongest(self) -> Floats:
        return stronger_flexure(self.m, self.s)

    @cached_property
    def least_margin(self) -> Floats:
        return margin(self.m, self.s.shear, self.strongest)

    @cached_property
    def carried(self) -> Floats:
        """The greatest shear that the demands or the gravity load put on the member."""
        return np.fmax(carried_shear(self.m), self.m.gravity_shear) if self.has_demands else self.m.gravity_shear

    @cached_property
    def moment_use(self) -> Floats:
        return moment_use(self.m, self.case.plan, self.s, np.fmax(self.m.shear, self.m.gravity_shear))

    @cached_property
    def section_moments(self) -> tuple[Floats, Floats]:
        """For members with both demands, M0 on the moment's side, and on the weaker where it may be unsigned."""
        m = self.m
        both = known(m.shear) & known(m.moment) & ~m.uniform
        if self.analysed or not len(index := np.flatnonzero(both)):
            return self.analysed or (np.full(len(m), np.nan),) * 2
        part = m if both.all() else m.take(index)
        strength = weaker = aci_flexure(part.facing(part.moment < 0))
        if (unsigned := (part.moment < 0) & ~part.seismic).any():
            weaker = np.where(unsigned, np.minimum(strength, aci_flexure(part)), strength)
        return spread(strength, index, len(m), np.nan), spread(weaker, index, len(m), np.nan)

    @cached_property
    def interaction(self) -> Interaction:
        m, (strength, weaker) = self.m, self.section_moments
        if not (both := known(m.shear) & known(m.moment) & ~m.uniform).any():
            return Interaction(both, strength, weaker)
        stress = np.maximum(m.hoop_ratio * m.fwy, LEAST_STIRRUP_STRESS)
        least = utilisation(replace(m, hoop_ratio=np.ones(len(m)), fwy=stress), weaker)
        own = np.where(m.hoop_ratio == 0, np.nan, utilisation(m, strength))
        return Interaction(both & (m.hoop_ratio != 0), own, least)


def score(case: Case, options: Options, flexure: tuple[Pair, Floats] | None = None) -> Scored:
    """`flexure` saves computing that again."""
    s = strengths(case.members, case.plan, flexure)
    return Scored(case, s, expected(case, s), options)
