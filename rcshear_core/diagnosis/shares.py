"""What one column or wall brings to its story's Is."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..members import Members
from ..members.walls import Walls
from .columns import R150, R250, R500, SHORT_COLUMN, Ductility
from .wings import Wings

GROUPS = ("wall", "short_column", "column")  # of the first level
MOST_F = 3.2
LEAST_WALL = 450.0  # mm

_BOUNDS = np.array([0, 1.0, 1.27, 2.0, MOST_F])
# The axial ratio that a failed column still holds at steps up to each bound: by class, then with close hoops.
_RESIDUAL = np.array(
    [
        [(0.4, 0.4, 0, 0), (0.5, 0.5, 0.3, 0.2)],
        [(0.4, 0, 0, 0), (0.5, 0.3, 0.1, 0)],
        [(0, 0, 0, 0), (0.3, 0.1, 0, 0)],
    ]
)


class Share(NamedTuple):
    """Forces are in N, for one member. Of several load cases, each is the least."""

    group: Floats  # an index into GROUPS
    first_force: Floats
    ductility_index: Floats
    holds_to: Floats  # the last step at which it carries its load, though it has failed
    strength: Floats
    at_r500: Floats  # these three may exceed the strength, which caps them
    at_r250: Floats
    at_r150: Floats


def _by_concrete(fc: Floats) -> Floats:
    return np.minimum(fc / 20, np.sqrt(fc / 20))


def _share(group: Floats, force: Floats, found: Ductility, holds_to: Floats) -> Share:
    forces = []
    for drift, of_walls in ((R500, 0.65), (R250, 1.0), (R150, 1.0)):
        rising = found.flexure * (0.3 + 0.7 * drift / found.yield_drift)
        rising = np.where(np.isnan(found.yield_drift), of_walls * found.strength, rising)
        forces.append(np.where(found.kind == 2, found.strength, rising))
    return Share(
        group + 0 * force, force, found.ductility_index, holds_to + 0 * found.strength, found.strength, *forces
    )


def column_share(m: Members, wings: Wings, found: Ductility, jacketed: Bools) -> Share:
    slenderness = m.strut_length / m.h
    short, walled = slenderness <= SHORT_COLUMN, wings.length >= LEAST_WALL
    plain = np.where(slenderness > 6, 0.7, 1.0) * m.b * m.h
    force = np.where(short, 1.5 * m.b * m.h, np.where(walled, 2 * wings.b * (m.h + wings.length), plain))
    row = np.where(short, 2, np.nan_to_num(found.kind)).astype(np.intp)
    close = jacketed | ((m.hoop_ratio >= 0.002) & (m.hoop_spacing <= 100))
    held = (m.axial_ratio[:, None] <= _RESIDUAL[row, close.astype(np.intp)]).sum(axis=1)
    group = np.where(short, 1.0, np.where(walled, 0.0, 2.0))
    return _share(group, _by_concrete(m.fc) * force + 0 * slenderness, found, _BOUNDS[held])


def wall_share(w: Walls, found: Ductility) -> Share:
    force = np.where(w.web < LEAST_WALL, 0.0, (w.columns + 1) * (1 - w.opening) * w.b * w.h)
    force = np.where(w.is_no_wall, np.nan, _by_concrete(w.fc) * force + 0 * (w.length + w.web))
    return _share(np.zeros(len(w)), force, found, np.where((w.columns < 2) & (w.axial > 0), 0.0, MOST_F))


def force_at(step: Floats, share: Share) -> Floats:
    """What a member that has not failed carries at a step f."""
    rising = share.at_r250 + np.minimum((step - 1) / 0.27, 1) * (share.at_r150 - share.at_r250)
    return np.minimum(share.strength, np.where(step < 1, share.at_r500, rising))
