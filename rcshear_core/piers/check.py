"""Failure type, allowed ductility, demand and residual displacement, for each motion and sense."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Marks, fill, known, positive
from ..formulas.bridge_shear import MOST_HOOP_STRENGTH, pier_shear, table_strength
from ..members import Members
from ..tracing.trace import term
from .curve import Curve, curve_of, displacements, first_yield_displacement, hinge_length
from .section import CONCRETE, STEEL, Section, Site, bare_section, with_jacket

MOTIONS = ("I", "II")
FAILURES = ("flexure", "flexure_shear", "shear")
CUT_MARGIN = 1.2
REVERSAL = (0.6, 0.8)  # cc
SAFETY = ((2.4, 3.0), (1.2, 1.5))  # γ, by motion and then class A, B
LEAST_INTENSITY = (0.3, 0.6)

# By motion and ground: the factor below the plateau, its start, its height, its end, and the factor above.
_SPECTRA = np.array(
    [
        [(0, 0, 0.70, 1.4, 0.876), (1.51, 0.18, 0.85, 1.6, 1.16), (1.51, 0.29, 1.00, 2.0, 1.59), (np.nan,) * 5],
        [(4.46, 0.3, 2.00, 0.7, 1.24), (3.22, 0.4, 1.75, 1.2, 2.23), (2.38, 0.5, 1.50, 1.5, 2.57), (np.nan,) * 5],
    ]
)


class Response(NamedTuple):
    """Under one motion, in one sense."""

    failure: Floats  # an index into FAILURES
    capacity: Floats
    demand: Floats
    ductility: Floats
    residual: Floats
    period: Floats
    flexure: Floats  # Pu
    shear: Floats  # Ps
    static_shear: Floats  # Ps0
    at_yield: Floats
    at_ultimate: Floats
    cut_ratio: Floats  # Pt over My0/a
    cracks_last: Bools  # Mu ≤ Mc
    is_crushed: Bools

    @property
    def ratio(self) -> Floats:
        return self.capacity / self.demand


def standard_intensity(motion: int, ground: Floats, period: Floats, is_computed: Bools) -> Floats:
    """khc0. Bearings and ground lengthen a computed period, so it never earns the rising branch."""
    below, start, plateau, end, above = _SPECTRA[motion, fill(ground, 3.0).astype(np.intp)].T
    rising = np.maximum(below * period ** ((motion + 1) / 3), 0.7 * (motion == 0))
    falling = above * period ** (-2 * (motion + 1) / 3)
    level: Floats = np.where(period > end, falling, plateau + 0 * period)
    return np.where((period < start) & ~is_computed, rising, level)


def natural_period(upper: Floats, own: Floats, first: Floats, span: Floats, yield_moment: Floats) -> Floats:
    return term("T", 2.01 * np.sqrt(term("δ", (upper + 0.3 * own) * first * span / yield_moment, "mm") / 1000), "s")


def allowed_ductility(at_yield: Floats, at_ultimate: Floats, safety: Floats) -> Floats:
    return term("μa", 1 + (at_ultimate - at_yield) / (safety * at_yield))


def design_intensity(motion: int, zone: Floats, standard: Floats, ductility: Floats) -> Floats:
    reduced = term("cs", 1 / np.sqrt(2 * ductility - 1)) * np.maximum(zone * standard, LEAST_INTENSITY[motion])
    return term("khc", np.maximum(reduced, 0.4 * zone))


def residual_displacement(elastic: Floats, capacity: Floats, at_yield: Floats) -> Floats:
    return term("δR", 0.6 * np.maximum(term("μr", ((elastic / capacity) ** 2 + 1) / 2) - 1, 0) * at_yield, "mm")


def tension_steel(s: Section, areas: Floats) -> Floats:
    """All bars on the tension side of mid-depth."""
    return np.asarray((areas * (np.sign((s.depths - s.outline.h / 2).round(6)) + 1) / 2).sum(axis=0))


def hinge_of(s: Section, site: Site, span: Floats) -> Floats:
    return hinge_length(span, s.outline.h) * np.where((site.jacket == STEEL) | (site.jacket == CONCRETE), 0.8, 1.0)


def responses(s: Section, curve: Curve, m: Members, site: Site) -> Iterator[Response]:
    """Under motion I, then II."""
    span, yielding = np.where(m.cantilever, m.shear_span, np.nan), curve.first_yield
    own, first = site.own_weight + s.added_weight, first_yield_displacement(span, curve.cracking, yielding)
    base, rest = (table_strength(m.fc, s.b, s.d, tension_steel(s, areas), 1.0) for areas in (s.areas, s.areas - s.cut))
    static = pier_shear(1.0, rest, s.hoops, s.d, span)
    plate = site.thickness * np.minimum(site.jacket_fy, MOST_HOOP_STRENGTH) * s.b * 7 * s.d / 8
    at_cut = (curve.cut_moment + np.where(site.jacket == STEEL, plate, 0.0)) / (span - curve.cut_level)
    cut_ratio = at_cut * span / yielding.moment
    breaks, period = (
        cut_ratio < CUT_MARGIN,
        fill(site.period, natural_period(site.superstructure, own, first, span, yielding.moment)),
    )
    asked = 0 * (site.superstructure + own + site.ground + site.zone + site.class_b)
    for motion, ultimate in enumerate(curve.ultimate):
        flexure, shear = (
            positive(ultimate.moment) / span + 0 * positive(yielding.moment),
            pier_shear(REVERSAL[motion], base, s.hoops, s.d, span),
        )
        failure = np.select([static < flexure, shear < flexure], [2.0, 1.0], 0.0) + 0 * (flexure + static)
        at_yield, at_ultimate = displacements(span, hinge_of(s, site, span), first, yielding, ultimate)
        cracks_last = (failure == 0) & (ultimate.moment <= curve.cracking.moment)
        ductile = (failure == 0) & ~breaks & ~cracks_last
        allowed = allowed_ductility(at_yield, at_ultimate, np.interp(site.class_b, (0, 1), SAFETY[motion]))
        ductility, capacity = np.where(ductile, allowed, 1 + 0 * failure), np.minimum(flexure, static)
        capacity = np.where(breaks, np.minimum(capacity, at_cut), capacity)
        weight = site.superstructure + np.where(failure == 2, 1.0, 0.5) * own + asked
        standard = standard_intensity(motion, site.ground, period, np.isnan(site.period))
        residual = residual_displacement(site.zone * standard * weight, capacity, at_yield)
        yield Response(
            failure,
            capacity,
            design_intensity(motion, site.zone, standard, ductility) * weight,
            ductility,
            np.where(ductile & (site.class_b == 1), residual, np.nan),
            period + 0 * failure,
            flexure + 0 * failure,
            shear,
            static,
            at_yield + 0 * failure,
            at_ultimate + 0 * failure,
            cut_ratio + 0 * failure,
            cracks_last,
            known(span) & ((ultimate.moment <= 0) | (yielding.moment <= 0)),
        )


class Sense(NamedTuple):
    members: Members
    bare: Section
    section: Section
    curve: Curve


def senses(m: Members, site: Site) -> list[Sense]:
    found = []
    for side in (m,) if m.symmetric else (m, m.flipped):
        section = with_jacket(bare := bare_section(side, site), side, site)
        found.append(Sense(side, bare, section, curve_of(section, side, site)))
    return found


def every_response(both: list[Sense], site: Site) -> Response:
    """Each field has an axis for the motions, then one for the senses, then one for the piers."""
    each = [list(responses(sense.section, sense.curve, sense.members, site)) for sense in both]
    fields = (np.array([[own[motion][k] for own in each] for motion in (0, 1)]) for k in range(len(Response._fields)))
    return Response(*fields)


def anywhere(rows: Bools) -> Bools:
    """Under either motion, in either sense."""
    return np.asarray(rows.any(axis=(0, 1)))


def findings(every: Response, span: Floats) -> Marks:
    tests = {"shear_first": every.failure > 0, "pier_demand": every.ratio < 1, "axial_capacity": every.is_crushed}
    tests |= {"pier_residual": every.residual > span / 100, "cutoff_first": every.cut_ratio < CUT_MARGIN}
    found = Marks()
    found.merge({code: anywhere(rows) for code, rows in tests.items()})
    return found


def governing(every: Response) -> tuple[Floats, Floats, Response]:
    """The motion, its worse sense, and that response. Without a demand, it is motion I with the lesser capacity."""
    piers, least = np.arange(every.failure.shape[2]), every.ratio.min(axis=1)
    motion = (least[1] < 0.99 * least[0]).astype(np.intp)
    sense = fill(fill(every.ratio, every.capacity), -1.0)[motion, :, piers].argmin(axis=1)
    return motion + 0 * least[0], sense + 0.0, Response(*(values[motion, sense, piers] for values in every))
