"""A pier as the check sees it, with any jacket and any cut-off."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, fill, known
from ..formulas.bridge_shear import ARC_CENTROID, MOST_HOOP_STRENGTH
from ..members import Members
from ..members.batch import Batch, known_as
from ..sections.capacity import bar_levels, outline_of
from ..sections.outline import Outline

JACKETS = ("steel", "fibre", "rc")
STEEL, FIBRE, CONCRETE = range(len(JACKETS))
MOST_PRESSURE = 6.21
UNIT_WEIGHT = 24.5e-6  # N/mm³


@dataclass(frozen=True)
class Site(Batch):
    """What a pier's row says beside its section."""

    b: Floats = known_as("dh", "mm")  # the longest run of hoop between ties
    fy: Floats = known_as("σy")  # specified, unless measured
    superstructure: Floats = known_as("WU", "N")
    own_weight: Floats = known_as("WP", "N")
    ground: Floats = known_as("ground")  # 0 to 2
    period: Floats = known_as("T", "s")
    zone: Floats = known_as("cz")
    class_b: Floats = known_as("class B")  # 1, 0 or unknown
    cut_height: Floats = known_as("hc", "mm")
    cut_share: Floats = known_as("cut share")
    jacket: Floats = known_as("jacket")  # an index into JACKETS, or NaN for none
    thickness: Floats = known_as("tj", "mm")
    jacket_fy: Floats = known_as("σj")
    jacket_leg: Floats = known_as("Aj/sj", "mm")
    jacket_area: Floats = known_as("aj", "mm²")


class Section(NamedTuple):
    """Bent one way. Bar levels are rows."""

    outline: Outline
    is_circle: Bools
    depths: Floats
    areas: Floats
    cut: Floats  # the areas that stop
    near: Floats
    far: Floats
    pressure: Floats  # ρs·σwy
    b: Floats  # for shear
    d: Floats
    hoops: Floats  # Aw·σwy/s
    added_weight: Floats


def shear_section(o: Outline, is_circle: Bools, inset: Floats) -> tuple[Floats, Floats]:
    """b and d, where `inset` is from the tension face to its bars' centroid, or to a ring."""
    area, side = o.area(o.h), np.sqrt(o.area(o.h))
    wide, arc = (o.round > 0) & (o.b > o.h), ARC_CENTROID * (o.round / 2 - inset)
    b = np.select([is_circle, wide], [side, area / o.h], o.b - o.void)
    return b, np.select(
        [is_circle, (o.round > 0) & ~wide], [side / 2 + arc, area / (2 * o.b) + (o.h - o.b) / 2 + arc], o.h - inset
    )


def bare_section(m: Members, site: Site) -> Section:
    outline, (depths, areas), fwy = outline_of(m), bar_levels(m), np.minimum(m.fwy, MOST_HOOP_STRENGTH)
    near, far = m.compression.layers[0].inset, m.tension.layers[0].inset
    ratio = np.where(m.hoop_ratio == 0, 0.0, np.minimum(4 * m.leg_area / (m.hoop_spacing * site.b), 0.018))
    b, d = shear_section(outline, m.is_circle, np.where(outline.round > 0, far, m.h - m.d))
    cut, hoops = areas * fill(site.cut_share, 0.0), m.hoop_ratio * m.b * fwy
    return Section(
        outline, m.is_circle, depths, areas, cut, near, outline.h - far, ratio * fwy, b, d, hoops, np.zeros(len(m))
    )


def with_jacket(s: Section, m: Members, site: Site) -> Section:
    """Plates and sheets stop short of the footing, and add no bars."""
    if not known(site.jacket).any():
        return s
    is_steel, is_fibre, is_concrete = (site.jacket == kind for kind in range(len(JACKETS)))
    t, strength, o = site.thickness, np.minimum(site.jacket_fy, MOST_HOOP_STRENGTH), s.outline
    pulls = [2 * t * strength, 2 * t * 0.6 * site.jacket_fy, 2 * site.jacket_leg * strength]
    pressures = [4 * t * strength / o.h, 4 * site.jacket_leg * strength / (o.b + t)]
    pressure = np.minimum(s.pressure + np.select([is_steel & s.is_circle, is_concrete], pressures, 0.0), MOST_PRESSURE)
    s = s._replace(hoops=s.hoops + np.select([is_steel, is_fibre, is_concrete], pulls, 0.0), pressure=pressure)
    if not is_concrete.any():
        return s
    t, area = np.where(is_concrete, t, 0.0), np.where(is_concrete, site.jacket_area * site.jacket_fy / site.fy, 0.0)
    grown, inset = o.grown(t), np.where(o.round > 0, o.h - s.far, m.h - m.d)
    b, d = shear_section(grown, s.is_circle, inset + t)
    s = s._replace(outline=grown, depths=s.depths + t, near=s.near + t, far=s.far + t, b=b, d=d)
    s = s._replace(added_weight=UNIT_WEIGHT * (grown.area(grown.h) - o.area(o.h)) * m.shear_span)
    if not area.any():
        return s
    depths, areas = grown.ring(t / 2, area)
    s = s._replace(
        depths=np.vstack([s.depths, depths]), areas=np.vstack([s.areas, areas]), cut=np.vstack([s.cut, 0 * areas])
    )
    return s._replace(near=np.where(area > 0, t / 2, s.near), far=np.where(area > 0, grown.h - t / 2, s.far))


def jacketed(
    site: Site, kind: int, thickness: float, strength: float, leg: float = 0, area: Floats | float = 0
) -> Site:
    blank = np.zeros(len(site))
    sizes = {"thickness": thickness, "jacket_fy": strength, "jacket_leg": leg, "jacket_area": area}
    return replace(site, jacket=blank + kind, **{name: blank + value for name, value in sizes.items()})
