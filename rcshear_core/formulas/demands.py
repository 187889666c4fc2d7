"""What a member's demands ask of it. Outside double curvature, statics ties its shear to its moment."""

import numpy as np

from ..base.arrays import Bools, Floats, known, spread
from ..members import Members
from .registry import METHODS
from .strengths import Pair, Plan, Strengths, evaluate, reverses, rows_by

_FULL_LEVER_ARM = 0.17  # the at·σy/(b·d·Fc) at which the lever arm falls to 0.9·d


def demand_decides(m: Members) -> Bools:
    """Simply supported members with a load of their own, which are no part of the seismic frame."""
    return m.simply_supported & (known(m.shear) | known(m.moment) | (m.gravity_shear > 0))


def stated_shear(m: Members) -> Floats:
    """The shear demand. A simply supported member's gravity shear is one too."""
    own_load = m.simply_supported & (m.gravity_shear > 0)
    return np.where(own_load, np.fmax(m.shear, m.gravity_shear), m.shear) if own_load.any() else m.shear


def moment_arm(m: Members) -> Floats:
    """The greatest moment over the greatest shear."""
    return np.where(m.uniform, m.length / 4, m.shear_span)


def carried_shear(m: Members) -> Floats:
    """The stated shear, or that which the moment implies."""
    if not (known(m.moment) & ~m.seismic).any():
        return stated_shear(m)
    return np.where(m.seismic, m.shear, np.fmax(stated_shear(m), np.abs(m.moment) / moment_arm(m)))


def resisting_moment(m: Members, moments: Pair) -> Floats:
    """The strength against the moment demand. One that pulls a cantilever's or simple beam's wrong face may be
    unsigned, so the weaker face counts."""
    either = np.where(reverses(m), np.minimum(*moments), moments.front)
    return np.where(m.seismic, np.where(m.moment < 0, moments.back, moments.front), either)


def sure_moments(m: Members, plan: Plan, s: Strengths) -> Pair:
    """The flexural strengths. Where heavy bars shorten a beam's lever arm, no more than section analysis finds."""
    rows = m.is_beam & np.isnan(m.given_flexure) & rows_by(plan.flexure, lambda method: method.approximate)
    heavy = np.maximum(m.tension_ratio, m.flipped.tension_ratio) * m.fy > _FULL_LEVER_ARM * m.fc
    if not len(index := np.flatnonzero(rows & heavy)):
        return s.moments
    analysed = evaluate(METHODS["aci_flexure"], m.take(index))
    return Pair(*(np.minimum(a, spread(b, index, len(m), np.inf)) for a, b in zip(s.moments, analysed, strict=True)))


def moment_use(m: Members, plan: Plan, s: Strengths, shear: Floats) -> Floats:
    """Moment over strength, for the moment demand or for the moment that `shear` implies, whichever is more."""
    if m.seismic.all() and np.isnan(m.moment).all():
        return m.moment
    implied = np.where(m.seismic, np.nan, shear * moment_arm(m))
    if not (known(m.moment) | (implied > 0)).any():
        return implied
    front, back = moments = sure_moments(m, plan, s)
    own = np.where(m.two_way, np.minimum(front, back), front)  # but the greatest moment acts where the hinge is
    by_shear = _over(implied, np.where(m.hinge_shear > 0, m.hinge_shear * moment_arm(m), own))
    return np.fmax(_over(np.abs(m.moment), resisting_moment(m, moments)), by_shear)


def _over(demand: Floats, strength: Floats) -> Floats:
    return np.where((demand == 0) & known(strength), 0.0, demand / np.maximum(strength, 0))
