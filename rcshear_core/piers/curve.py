"""A pier's moment-curvature points, and the displacements that follow."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, fill, spread
from ..members import Members
from ..sections.confined import FirstYield, Law, Point, Ultimate, hoshikuma
from ..sections.solver import STEEL_MODULUS
from ..tracing.trace import term
from .section import Section, Site

STRONGEST_CONCRETE = 60


class Curve(NamedTuple):
    cracking: Point
    first_yield: Point
    ultimate: tuple[Point, Point]  # under motions I and II
    cut_level: Floats  # z, where the bars that stop no longer work; NaN for none
    cut_moment: Floats  # My0′


def _cracking(s: Section, fc: Floats, axial: Floats, modulus: Floats) -> Point:
    o, bars = s.outline, s.areas * STEEL_MODULUS / modulus
    area, arms = o.area(o.h) + bars.sum(axis=0), s.depths - o.h / 2
    centre = (bars * arms).sum(axis=0) / area
    inertia = o.inertia + (bars * arms**2).sum(axis=0) - area * centre**2
    moment = np.maximum(inertia / (o.h / 2 - centre) * (0.23 * fc ** (2 / 3) + axial / area), 0)
    return Point(moment, moment / (modulus * inertia))


def _yielding(section: FirstYield, ultimate: Point | None = None) -> Point:
    """Or the ultimate point, where that comes first."""
    found = section.point()
    if len(index := np.flatnonzero(found.moment == 0)):
        first = [own[index] for own in ultimate] if ultimate else Ultimate(**vars(section.part(index))).point()
        found.moment[index], found.curvature[index] = first
    return found


def curve_of(s: Section, m: Members, site: Site) -> Curve:
    law: Law = hoshikuma(np.where(m.fc > STRONGEST_CONCRETE, np.nan, m.fc), s.pressure, s.is_circle)
    axial = m.axial + s.added_weight
    common = s.outline, s.depths, s.areas, site.fy, axial
    first, second = (
        Ultimate(*common, own, s.near, s.far).point() for own in (law._replace(limit=law.peak_strain), law)
    )
    anchorage = np.where(m.tension.is_plain, 70, 35) * m.tension.bar_size
    level = np.where(site.cut_share > 0, np.maximum(site.cut_height - anchorage, 0), np.nan)
    moment = np.full(len(m), np.nan)
    if len(index := np.flatnonzero(level >= 0)):
        above = axial - (fill(site.own_weight, 0.0) + s.added_weight) * level / m.shear_span
        rest = FirstYield(s.outline, s.depths, s.areas - s.cut, site.fy, above, law, s.near, s.far).part(index)
        moment = spread(_yielding(rest).moment, index, len(m), np.nan)
    yielding = _yielding(FirstYield(*common, law, s.near, s.far), second)
    return Curve(_cracking(s, m.fc, axial, law.modulus), yielding, (first, second), level, moment)


def first_yield_displacement(span: Floats, cracking: Point, yielding: Point) -> Floats:
    k = term("k", cracking.moment / yielding.moment)
    cracked = (cracking.curvature * (1 + k) + yielding.curvature * (1 - k) * (2 + k)) / 6
    return term("δy0", span**2 * np.where(k < 1, cracked, yielding.curvature / 3), "mm")


def hinge_length(span: Floats, h: Floats) -> Floats:
    return np.clip(0.2 * span - 0.1 * h, 0.1 * h, 0.5 * h)


def displacements(
    span: Floats, hinge: Floats, first: Floats, yielding: Point, ultimate: Point
) -> tuple[Floats, Floats]:
    """δy and δu."""
    scale = ultimate.moment / yielding.moment
    plastic = np.maximum(ultimate.curvature - term("φy", yielding.curvature * scale, "1/mm"), 0)
    at_yield = term("δy", first * scale, "mm")
    return at_yield, term("δu", at_yield + plastic * hinge * (span - hinge / 2), "mm")
