"""The least hoop ratio that clears the flags that hoops can clear, found for all members at once."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, Marks, known, positive, spread
from ..formulas.registry import METHODS
from ..formulas.strengths import Pair
from ..members import Members
from .flags import FLAGS
from .rules import MINIMUM_HOOP_RATIO
from .scoring import Scored, score
from .trials import legs_apart
from .verdict import raised

STEP = 1e-4  # the ratio is rounded up to this
MOST = 0.02  # no more hoops than this are tried
CLOSEST_PITCH = 50.0
NEW_HOOP_STRENGTH = 295.0  # for a member that has no hoops and names no grade

_LAST = round(MOST / STEP)
_USUAL_SLOPE = 0.3  # of the shortfall, against the root of the steps
_GUIDED_TURNS = 5
_CURABLE = tuple(flag for flag in FLAGS.values() if flag.hoops != "cannot")
_BINDING = tuple(flag.code for flag in _CURABLE if flag.hoops == "must")


class Cure(NamedTuple):
    """NaN where no ratio clears the flags, or where the hoops' bar is unknown."""

    ratio: Floats
    legs: Floats
    pitch: Floats


def with_hoops(m: Members, ratio: Floats) -> Members:
    """The same hoop bar with legs at most d apart, at a closer pitch, and past the closest pitch with more legs."""
    legs = np.where(legs_apart(m) > 1, np.ceil(m.be / m.d) + 1, m.hoop_legs)
    wanted = m.hoop_spacing * m.hoop_ratio / ratio * legs / m.hoop_legs
    pitch = np.minimum(np.maximum(wanted, CLOSEST_PITCH), m.hoop_spacing)
    legs = np.where(m.is_circle, legs, legs * np.maximum(pitch / wanted, 1))
    return replace(
        m, fwy=np.where(m.fwy == 0, NEW_HOOP_STRENGTH, m.fwy), hoop_ratio=ratio, hoop_spacing=pitch, hoop_legs=legs
    )


def _with_more_hoops(own: Scored, index: Ints, ratio: Floats) -> Scored:
    case, s = own.case.take(index), own.s
    confined = any("hoops" in METHODS[name].inputs for name in case.plan.flexure)
    flexure = None if confined else (Pair(s.moments.front[index], s.moments.back[index]), s.flexure[index])
    scored = score(replace(case, members=with_hoops(case.members, ratio)), own.options, flexure)
    side, weaker = own.section_moments
    return replace(scored, analysed=(side[index], weaker[index]))


def _shortfall(c: Scored, left: Marks) -> Floats:
    """About how many standard deviations the chances lie above their limits. It only guides the search."""
    first = np.where(left.rows(len(c.m), "brittle_risk"), np.nan, c.risks["brittle"])
    first = np.where(c.in_frame, np.fmax(c.risks["shear_first_either_way"], first), np.nan)
    chance = np.sqrt(-2 * np.log(c.limits.probability)) - np.sqrt(-2 * np.log(np.fmax(first, c.risks["shear_demand"])))
    worst: Floats = np.fmax(chance, 2.5 * (1 - c.risks["mode_flexure"] - c.limits.flexure_shear))
    return worst


def _search(own: Scored, flags: Marks, index: Ints) -> tuple[Floats, Marks]:
    """The least ratio in steps, above the last where there is none; and the flags that stay at the last step.

    Each member keeps a bracket whose upper end clears, so the answer does, whatever the formulas' shape. The secant
    of the shortfall picks the next try. Without one, the last step is tried first, and then the bracket is halved.
    """
    m, size, left = own.m, len(index), Marks()
    minimum = np.where(m.seismic | (~m.is_beam & (m.hoop_ratio == 0)), round(MINIMUM_HOOP_RATIO / STEP) - 1, 0)
    start = np.maximum(np.floor(m.hoop_ratio / STEP), minimum)[index]
    low, high = start.copy(), np.full(size, _LAST + 1.0)
    root, short = np.sqrt(m.hoop_ratio[index] / STEP), _shortfall(own, left)[index]
    guess, turn = np.maximum(np.maximum(root + short / _USUAL_SLOPE, 0) ** 2, start), 0
    while len(rows := np.flatnonzero(high - low > 1)):
        lower, upper, aim, turn = low[rows], high[rows], np.ceil(guess[rows]), turn + 1
        guided = (aim >= lower) & (aim <= upper) & (turn <= _GUIDED_TURNS)
        step = np.where(guided, aim, np.where(upper > _LAST, _LAST, np.ceil((lower + upper) / 2)))
        step = np.clip(step, lower + 1, upper - 1)
        c = _with_more_hoops(own, index[rows], step * STEP)
        found, judged = raised(c, _CURABLE), known(c.s.shear) & (c.s.flexure > 0)
        cleared = judged & ~found.beyond(left.take(rows), len(rows))
        if (stuck := ~cleared & (step == _LAST)).any():
            left.merge({code: spread(held & stuck, rows, size, False) for code, held in found.items()})
            partly = stuck & judged & ~found.rows(len(rows), *_BINDING)
            gains = flags.take(index[rows]).beyond(found, len(rows))
            cleared, lower = cleared | partly, np.where(partly, np.where(gains, start[rows], _LAST), lower)
        low[rows], high[rows] = np.where(cleared, lower, step), np.where(cleared, step, upper)
        now, reached = _shortfall(c, left.take(rows)), np.sqrt(step)
        secant = reached - now * (reached - root[rows]) / (now - short[rows])
        guess[rows] = np.where((now > 0) != cleared, np.maximum(secant, 0) ** 2, np.nan)
        root[rows], short[rows] = reached, now
    return high, left


def in_own_bar(m: Members, ratio: Floats) -> Cure:
    cured = with_hoops(m, ratio)
    legs = np.where(cured.hoop_legs > m.hoop_legs + 1e-9, np.ceil(cured.hoop_legs - 1e-9), m.hoop_legs)
    return Cure(ratio, legs, np.floor(np.minimum(cured.hoop_spacing, legs * m.leg_area / (m.b * ratio)) + 1e-9))


@np.errstate(all="ignore")
def cure(own: Scored, flags: Marks) -> tuple[Cure, Marks]:
    """Each flagged member's cure, and notes that say which flags it leaves."""
    m, size, notes = own.m, len(own.m), Marks()
    wanting = flags.rows(size, *(flag.code for flag in _CURABLE))
    solvable = wanting & known(own.s.shear + m.hoop_ratio + positive(own.s.flexure)) & np.isnan(m.given_shear)
    left, full = Marks(), solvable & (m.hoop_ratio >= MOST)
    left.merge({code: rows if FLAGS[code].hoops == "cannot" else rows & full for code, rows in flags.items()})
    steps = np.full(size, _LAST + 1.0)
    if len(index := np.flatnonzero(solvable & ~full)):
        steps[index], staying = _search(own, flags, index)
        left.merge({code: spread(rows, index, size, False) for code, rows in staying.items()})
    ratio = np.where((steps <= _LAST) & flags.beyond(left, size), np.round(steps * STEP, 4), np.nan)
    notes.merge({f"beyond_cure:{code}": rows for code, rows in left.items()})
    notes.add("cure_unknown", wanting & ~solvable)
    notes.add("no_cure", solvable & (steps > _LAST))
    notes.add("assumed:new_hoop_strength", known(ratio) & (m.fwy == 0))
    return in_own_bar(m, ratio), notes
