"""Members that the chosen formulas cannot vouch for, whatever strength they give. They are never `ok`."""

import numpy as np

from .arrays import Marks, known
from .formulas.common import IGNORES_AXIAL
from .members import Members
from .registry import METHODS
from .strengths import Plan, Strengths, acting_shear


def guards(m: Members, plan: Plan, s: Strengths) -> Marks:
    found, ours = Marks(), np.isnan(m.given_shear) & (s.shear > 0)
    for name, rows in plan.shear.items():
        if IGNORES_AXIAL in METHODS[name].cautions:
            found.add("tension_not_checked", ours & rows & (m.axial < 0))
    # A 45° crack can pass between such hoops.
    found.add("hoops_too_far_apart", ours & (m.hoop_spacing > m.d))
    # Several formulas add stirrups without limit. EN 1992-1-1, 6.2.2(6), bounds the shear in any web.
    carried = np.fmax(m.shear, np.where(m.simply_supported & known(m.shear), np.nan, acting_shear(m, s.flexure)))
    crushing = 0.5 * 0.6 * (1 - m.fc / 250) * m.fc * m.b * m.d
    found.add("web_crushing_not_checked", ours & (carried > crushing) & (s.shear > crushing))
    # The AIJ approximations run on to the whole of Fc, where section analysis has long found the section crushed.
    squash = 0.85 * m.fc * (m.b * m.h - m.total_area) + m.total_area * m.fy
    found.add("axial_not_checked", (m.axial > squash) & (m.axial < m.squash_load))
    return found
