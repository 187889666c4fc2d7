"""The least jacket of each kind with which a pier passes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, known
from ..members import Members
from .check import Sense, every_response, findings, senses
from .section import CONCRETE, FIBRE, STEEL, Site, jacketed, with_jacket

PLATES, PLATE_STRENGTH = (6.0, 9.0, 12.0, 16.0, 22.0), 235.0
PLIES = tuple(range(1, 9))
CONCRETES, CONCRETE_STRENGTH = (250.0, 350.0, 500.0), 345.0
CONCRETE_LEG = 286.5 / 100  # D19 at 100 mm
ANCHORED = 642.4 / 150  # D29 at 150 mm, for each mm of the jacket's centre line


def _passes(both: list[Sense], site: Site) -> Bools:
    every, size = every_response(both, site), len(site)
    return known(every.ratio.sum(axis=(0, 1))) & ~findings(every, both[0].members.shear_span).rows(size)


def _least(m: Members, ladder: list[tuple[float, Site]], *, rising: bool) -> Floats:
    """Where more is never worse, only the piers that the last rung mends climb the ladder."""
    found, left = np.full(len(m), np.inf), np.arange(len(m))
    if rising:
        left = np.flatnonzero(_passes(senses(m, ladder[-1][1]), ladder[-1][1]))
        found[left], ladder = ladder[-1][0], ladder[:-1]
    for size, site in ladder:
        if len(left):
            passes = _passes(senses(m.take(left), site.take(left)), site.take(left))
            found[left[passes]], left = size, left[~passes]
    return found


def least_jackets(m: Members, site: Site, ply: float, fibre_strength: float) -> Iterator[tuple[str, Floats]]:
    """Each result with its values; infinite where no size passes. The piers have no jacket, and are no boxes."""
    yield "steel", _least(m, [(t, jacketed(site, STEEL, t, PLATE_STRENGTH)) for t in PLATES], rising=True)
    plies, both = np.full(len(m), np.inf), senses(m, site)
    for count in reversed(PLIES):  # fibre leaves the curve as it is
        wrapped = jacketed(site, FIBRE, count * ply, fibre_strength)
        passes = _passes([own._replace(section=with_jacket(own.bare, own.members, wrapped)) for own in both], wrapped)
        plies[passes] = count
        if not passes.any():
            break
    yield "fibre", plies
    ladder = [(t, jacketed(site, CONCRETE, t, CONCRETE_STRENGTH, CONCRETE_LEG)) for t in CONCRETES]
    thickness, area = _least(m, ladder, rising=False), np.zeros(len(m))
    if len(index := np.flatnonzero(np.isinf(thickness))):

        def anchored(t: Floats | float) -> Floats:
            line = both[0].bare.outline.grown(np.zeros(len(m)) + t / 2)
            return ANCHORED * (2 * (line.b + line.h) - (4 - np.pi) * line.round)

        ladder = [(t, replace(own, jacket_area=anchored(t)).take(index)) for t, own in ladder]
        thickness[index] = _least(m.take(index), ladder, rising=False)
        area[index] = anchored(thickness)[index]
    yield "rc", thickness
    yield "rc_bars", area
