"""The least hoop ratio that clears a member's shear and bond flags, found for all members at once."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .arrays import Bools, Floats, known
from .findings import MINIMUM_HOOP_RATIO, Limits, shear_flags
from .members import Members
from .registry import METHODS
from .risks import Case, expected, shear_risks
from .strengths import Pair, strengths

STEP = 1e-4  # the ratio is rounded up to this
MOST = 0.02  # no more hoops than this are tried
CLOSEST_PITCH = 50.0
NEW_HOOP_STRENGTH = 295.0  # for a member that has no hoops and names no grade


class Cure(NamedTuple):
    """NaN where no ratio clears the flags, or where the hoops' bar is unknown."""

    ratio: Floats
    legs: Floats
    pitch: Floats


def with_hoops(m: Members, ratio: Floats) -> Members:
    """The same hoop bar at a closer pitch, and past the closest pitch with more legs."""
    scale = m.hoop_ratio / ratio
    pitch = np.maximum(m.hoop_spacing * scale, np.minimum(m.hoop_spacing, CLOSEST_PITCH))
    legs = np.where(m.is_circle, m.hoop_legs, m.hoop_legs * pitch / (m.hoop_spacing * scale))
    return replace(m, hoop_ratio=ratio, hoop_spacing=pitch, hoop_legs=legs)


def cure(case: Case, flexure: tuple[Pair, Floats], limits: Limits) -> Cure:
    """Bisect on the ratio. The upper end always clears, so the answer does, whatever the formulas' shape."""
    m = replace(case.members, fwy=np.where(case.members.fwy == 0, NEW_HOOP_STRENGTH, case.members.fwy))
    confined = any("hoops" in METHODS[name].inputs for name in case.plan.flexure)
    extrapolated = np.ones(len(m), bool)  # new hoops may take a member beyond the tests of its scatter model

    def clears(steps: Floats) -> Bools:
        trial = with_hoops(m, steps * STEP)
        s = strengths(trial, case.plan, None if confined else flexure)
        risks = expected(shear_risks, replace(case, members=trial), s)
        flags, _ = shear_flags(trial, s, risks, limits, extrapolated)
        return ~flags.rows(len(m)) & known(s.shear + s.flexure) & (s.flexure > 0)

    low = np.maximum(np.floor(m.hoop_ratio / STEP), np.where(m.seismic, round(MINIMUM_HOOP_RATIO / STEP) - 1, 0))
    none = round(MOST / STEP) + 1.0
    high = np.full(len(m), none)
    while (open_ := high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        cleared = clears(middle)
        low, high = np.where(open_ & ~cleared, middle, low), np.where(open_ & cleared, middle, high)
    ratio = np.where(high < none, np.round(high * STEP, 4), np.nan)
    cured = with_hoops(m, ratio)
    legs = np.where(cured.hoop_legs > m.hoop_legs + 1e-9, np.ceil(cured.hoop_legs - 1e-9), m.hoop_legs)
    pitch = np.floor(np.minimum(cured.hoop_spacing, legs * m.leg_area / (m.b * ratio)) + 1e-9)
    return Cure(ratio, legs, pitch)
