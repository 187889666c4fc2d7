"""Members that the chosen formulas cannot vouch for, or whose row contradicts itself. They are never `ok`.

Each guard's name is its note.
"""

import numpy as np

from ..base.arrays import Bools, Marks, fill, known
from ..formulas.beam_shear import rcshear_beam
from ..formulas.common import IGNORES_AXIAL
from ..formulas.demands import resisting_moment
from ..formulas.strengths import rows_by
from .rules import interaction_exceeded
from .scoring import Scored
from .trials import mechanism_disproved, size_ignored

MOST_SLENDERNESS = 15


def _ours(c: Scored) -> Bools:
    return np.isnan(c.m.given_shear) & (c.s.shear > 0)


def tension_not_checked(c: Scored) -> Bools:
    """Tension opens the cracks that a formula without the axial force relies on."""
    return _ours(c) & (c.m.axial < 0) & rows_by(c.case.plan.shear, lambda method: IGNORES_AXIAL in method.cautions)


def hoops_too_far_apart(c: Scored) -> Bools:
    """A 45° crack can pass between such hoops."""
    return _ours(c) & (c.m.hoop_spacing > c.m.d)


def web_crushing_not_checked(c: Scored) -> Bools:
    """Several formulas add stirrups without limit, but EN 1992-1-1, 6.2.2(6), bounds the shear in any web."""
    m = c.m
    crushing = 0.5 * 0.6 * (1 - m.fc / 250) * m.fc * m.b * m.d
    return _ours(c) & (c.s.shear > crushing) & ((c.carried > crushing) | (c.in_frame & (c.acting > crushing)))


def size_effect_not_checked(c: Scored) -> Bools:
    """The formula with the size effect needs the section, even where a strength was supplied."""
    rows = size_ignored(c.case) & known(c.s.shear)
    return rows & np.isnan(rcshear_beam(c.m)) if rows.any() else rows


def buckling_not_checked(c: Scored) -> Bools:
    """So slender a column bends further under its axial force, in one direction or the other."""
    m = c.m
    least = np.where(m.is_circle, m.diameter, np.minimum(fill(m.outer_width, m.b), m.h))
    return ~m.is_beam & (np.maximum(m.length, m.shear_span) > MOST_SLENDERNESS * least)


def moment_not_checked(c: Scored) -> Bools:
    """The face that the moment pulls is unknown."""
    rows = known(c.m.moment)
    return rows & np.isnan(resisting_moment(c.m, c.s.moments)) if rows.any() else rows


def interaction_not_checked(c: Scored) -> Bools:
    """Suzuki's method needs minimum stirrups and the moment's sign, and without them cannot clear this member."""
    applies, own, with_minimum = c.interaction
    return ((applies & ~(own <= 1 + 1e-6)) | (with_minimum > 1 + 1e-6)) & ~interaction_exceeded(c)


def shear_demand_above_flexure(c: Scored) -> Bools:
    """A beam's own hinges cannot deliver this shear, so the demand, the gravity shear or the bars are wrong."""
    m = c.m
    return m.is_beam & m.seismic & (m.shear - fill(m.gravity_shear, np.inf) > np.maximum(c.s.flexure, 0))


def demand_above_mechanism(c: Scored) -> Bools:
    """The frame delivers more than the row says that it can."""
    return mechanism_disproved(c.m)


GUARDS = (
    tension_not_checked,
    hoops_too_far_apart,
    web_crushing_not_checked,
    size_effect_not_checked,
    buckling_not_checked,
    moment_not_checked,
    interaction_not_checked,
    shear_demand_above_flexure,
    demand_above_mechanism,
)


def guards(c: Scored) -> Marks:
    found = Marks()
    found.merge({guard.__name__: guard(c) for guard in GUARDS})
    return found
