"""The formulas of Suzuki's Table 1 that can be read only in part, N. They serve its comparison, and raise no flag."""

import numpy as np

from ..base.arrays import Floats
from ..members import Members

_KGF = 0.0980665  # N/mm² in a kgf/cm²


def laupa(m: Members) -> Floats:
    """We supply k, the elastic neutral axis ratio, with n = 5 + 68.95/Fc."""
    steel = (5 + 68.95 / m.fc) * m.tension_ratio
    k = np.sqrt(steel**2 + 2 * steel) - steel
    found: Floats = k * m.b * m.d**2 * m.fc * (0.57 - 0.006516 * m.fc) * (1 + 0.2896 * m.hoop_ratio * m.fwy)
    return found / m.shear_span


def regan(m: Members) -> Floats:
    """Without its stirrup term, which has an undefined length."""
    return 0.2509 * np.cbrt(100 * m.tension_ratio * m.fc) * m.b * m.d


def soviet(m: Members) -> Floats:
    """We supply the tensile strength: 2.0 N/mm² at Fc = 29.42, and following Fc^(2/3)."""
    return 2 * m.b * m.d * np.sqrt(2 * 2.0 * (m.fc / 29.42) ** (2 / 3) * m.hoop_ratio * m.fwy)


def muguruma_watanabe(m: Members) -> Floats:
    """Its stirrup term alone."""
    return 3 * _KGF * (m.hoop_ratio * m.fwy / _KGF) ** (5 / 8) * m.b * m.lever_arm
