"""The shear that a member's hinges deliver to every position along it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, positive
from ..formulas.registry import METHODS
from ..formulas.strengths import Pair, choose, evaluate, flexural_shear, flexural_strength
from ..members import Members
from .scoring import Options


def _moments(m: Members, options: Options) -> Pair:
    """A beam's side bars count, as in the second reading of the beam itself."""
    moments, _ = flexural_strength(m, choose(m, options.flexure, options.shear, options.bond))
    if not (sided := m.is_beam & (m.side_area > 0) & np.isnan(m.given_flexure)).any():
        return moments
    analysed = evaluate(METHODS["aci_flexure"], m)
    return Pair(*(np.where(sided, np.maximum(own, more), own) for own, more in zip(moments, analysed, strict=True)))


@np.errstate(all="ignore")
def hinge_shear(m: Members, sections: Sequence[Members], options: Options) -> Floats:
    """`sections` are each member's start, end and middle, which take its own axial force.

    In double curvature the top yields at one end and the bottom at the other, in the worse sense. A cantilever yields
    at its stronger end, and a simply supported member in the middle.
    """
    start, end, middle = (_moments(replace(section, axial=m.axial), options) for section in sections)
    sway = np.maximum(start.front + end.back, start.back + end.front) / (2 * m.shear_span)
    root = np.maximum(flexural_shear(m, start), flexural_shear(m, end))
    return positive(np.where(m.seismic, sway, np.where(m.cantilever, root, flexural_shear(m, middle))))
