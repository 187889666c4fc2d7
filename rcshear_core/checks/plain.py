"""Flags for members that have two strengths and no trials: walls, and columns with wings or a jacket."""

import numpy as np

from ..base.arrays import Bools, Floats
from .flags import FLAGS
from .verdict import Verdict


def verdict_of(size: int, fails: dict[str, Bools], at_risk: dict[str, Bools], chance: Floats | None = None) -> Verdict:
    """`chance` is that of shear first, where there is a scatter model."""
    found = Verdict(severity=np.full(size, np.nan) if chance is None else chance.copy())
    found.fails.merge(fails)
    found.flags.merge(fails)
    found.flags.merge(at_risk)
    for code, rows in found.flags.items():
        np.fmax(
            found.severity,
            FLAGS[code].severity or 0.5 * (code == "shear_first" and chance is None) or np.nan,
            out=found.severity,
            where=rows,
        )
    return found


def by_margins(
    margin: Floats, shear_use: Floats, moment_use: Floats, limit: Floats | float
) -> tuple[dict[str, Bools], dict[str, Bools]]:
    """The rows that fail, and those at risk. The uses are demand over strength."""
    fails = {"shear_first": margin < 1, "shear_demand": shear_use > 1, "moment_demand": moment_use > 1}
    return fails, {"shear_first": margin < limit, "shear_demand": shear_use * limit > 1}
