"""The hoops with which a pier's shear strength reaches its flexural strength, by the ductility check."""

import numpy as np

from ..base.arrays import Floats
from ..formulas.bridge_shear import MOST_HOOP_STRENGTH
from ..members import Members
from ..piers.check import every_response, senses
from ..piers.section import Site
from .cure import MOST, STEP, with_hoops

_TURNS = 6


def pier_hoops(m: Members, site: Site, least: Floats) -> Floats:
    """The ratio, from `least` up; NaN where none does. Hoops raise Pu a little too, so it takes turns."""
    ratio = np.maximum(least, STEP)
    for _ in range(_TURNS):
        both = senses(cured := with_hoops(m, ratio), site)
        every, arm = every_response(both, site), np.minimum(both[0].section.d / 1.15, m.shear_span)
        short = (1.005 * every.flexure - np.minimum(every.shear, every.static_shear)).max(axis=(0, 1))
        if not (short > 0).any():
            break
        more = np.maximum(short, 0) / (m.b * np.minimum(cured.fwy, MOST_HOOP_STRENGTH) * arm)
        ratio = np.minimum(np.round(ratio + np.ceil(more / STEP) * STEP, 4), MOST)
    return np.where(short <= 0, ratio, np.nan)
