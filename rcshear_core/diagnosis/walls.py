"""The class and F of walls."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, known, positive
from ..formulas.walls import hirosawa_min, wall_flexure
from ..members.walls import Walls
from ..tracing.trace import term
from .columns import Ductility

HEAVY = 0.3  # σ0/Fc
INFILL = 0.8  # of the strength of a wall cast with its frame


class Senses(NamedTuple):
    """Of all the senses of loading."""

    flexure: Floats  # the least
    shear: Floats  # the least
    ratio: Floats  # the least Qsu/Qmu of one sense
    strongest: Floats  # the greatest Qmu


def of_senses(pairs: list[tuple[Floats, Floats]]) -> Senses:
    flexure, shear = np.array(pairs).transpose(1, 0, 2)
    shear = np.maximum(shear, 0)
    return Senses(flexure.min(axis=0), shear.min(axis=0), (shear / flexure).min(axis=0), flexure.max(axis=0))


def wall_senses(w: Walls, shear: Callable[[Walls], Floats], infill: Bools) -> Senses:
    """The web bars of an infill wall are not anchored, and add no flexural strength."""
    out = np.where(w.is_no_wall, np.nan, 0 * (w.length + w.fc))
    free = np.where(infill, 0.0, w.web_ratio)
    factor = np.where(infill, INFILL, 1.0)
    return of_senses([(wall_flexure(replace(s, web_ratio=free)) + out, factor * shear(s) + out) for s in w.senses])


def wall_index(ratio: Floats, columns: Floats) -> Floats:
    return term("F", 1 + np.where(columns == 2, 1.0, 0.5) * np.clip((ratio - 1) / 0.3, 0, 1))


def wall_ductility(w: Walls, infill: Bools, span_assumed: Bools) -> Ductility:
    s, none = wall_senses(w, hirosawa_min, infill), np.full(len(w), np.nan)
    stiff = infill | span_assumed | (w.axial_stress > HEAVY * w.fc)
    index = np.where(stiff, 1.0, wall_index(s.ratio, w.columns))
    found = Ductility(
        (s.ratio < 1).astype(float), index, none, none, s.flexure, s.shear, positive(np.minimum(s.flexure, s.shear))
    )
    return found.where(known(s.ratio) & (s.flexure > 0) & (w.axial_stress < w.fc))
