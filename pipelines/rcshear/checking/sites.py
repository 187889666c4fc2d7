"""What a pier's row says beside its section: its weights and ground, its cut-off, and its jacket."""

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Marks, fill, known
from rcshear_core.members import Members
from rcshear_core.piers.section import CONCRETE, FIBRE, JACKETS, STEEL, Site
from rcshear_schemas import reasons
from rcshear_schemas.notation import parse_bars, parse_hoops

from .reinforcement import contradict
from .validate import Cells
from .webs import yield_strength


def _numbered(choices: dict[str, Bools], *names: str) -> Floats:
    return np.select([choices[name] for name in names], np.arange(float(len(names))), np.nan)


def site_of(cells: Cells, m: Members, notes: Marks) -> Site:
    number, jacket = cells.number, _numbered(cells.choice("jacket_type"), *JACKETS)
    free, bars = number("hoop_free_length_mm"), cells.parsed("jacket_bars", parse_bars)
    width = np.where(m.is_circle, m.diameter, fill(m.outer_width, m.b))
    site = Site(
        b=fill(free, width - 2 * m.cover - m.hoop_size),
        fy=yield_strength(cells, "main").checked,
        superstructure=1e3 * number("superstructure_weight_kn"),
        own_weight=1e3 * number("pier_weight_kn"),
        ground=_numbered(cells.choice("ground_type"), "I", "II", "III"),
        period=number("period_s"),
        zone=number("zone_factor"),
        class_b=_numbered(cells.choice("bridge_class"), "A", "B"),
        cut_height=number("cutoff_height_mm"),
        cut_share=number("cutoff_bar_fraction"),
        jacket=jacket,
        thickness=number("jacket_thickness_mm"),
        jacket_fy=number("jacket_fy_mpa"),
        jacket_leg=cells.parsed("jacket_hoops", parse_hoops).each(lambda own: own.leg_area / own.pitch if own else 0.0),
        jacket_area=bars.each(lambda layers: sum(layer.area for layer in layers), 0.0),
    )
    t, is_concrete = site.thickness, jacket == CONCRETE
    contradict(cells, site.cut_height >= m.shear_span, "cutoff_height_mm", reasons.CUT_ABOVE_TOP)
    contradict(cells, free > np.fmax(width, np.fmax(m.h, m.diameter)), "hoop_free_length_mm", reasons.BEYOND_SECTION)
    contradict(cells, free < 0.05 * np.minimum(width, m.h), "hoop_free_length_mm", reasons.SPAN_IN_CM)
    contradict(cells, known(jacket + m.wall), "jacket_type", reasons.NO_JACKET_ON_BOX)
    misfit = ((jacket == FIBRE) & (t > 15)) | ((jacket == STEEL) & ((t < 1) | (t > 60))) | (is_concrete & (t < 50))
    contradict(cells, misfit, "jacket_thickness_mm", reasons.JACKET_SIZE)
    contradict(cells, site.superstructure + site.own_weight == 0, "superstructure_weight_kn", reasons.REQUIRED)

    demand = {
        "superstructure_weight_kn": site.superstructure,
        "pier_weight_kn": site.own_weight,
        "zone_factor": site.zone,
    }
    demand |= {"ground_type": site.ground, "bridge_class": site.class_b}
    asked = np.any([known(values) for values in demand.values()], axis=0)
    demand |= {"cutoff_bar_fraction": site.cut_share, "shear_span_mm": number("shear_span_mm")}
    demand |= {"cutoff_height_mm": np.where(site.cut_share > 0, site.cut_height, 0.0)}
    gaps = Marks({name: asked & np.isnan(values) for name, values in demand.items()})
    gaps.add("bar_sizes", asked & (site.cut_share > 0) & np.isnan(m.tension.bar_size + m.compression.bar_size))
    needed = {
        "jacket_thickness_mm": t,
        "jacket_fy_mpa": site.jacket_fy,
        "jacket_hoops": np.where(is_concrete, site.jacket_leg, 0.0),
    }
    gaps.merge({name: known(jacket) & np.isnan(values) for name, values in needed.items()})
    notes.merge({f"missing:{name}": rows for name, rows in gaps.items()})
    notes.add("no_pier_demand", m.is_pier & ~asked)
    notes.add("assumed:hoop_free_length", m.is_pier & m.cantilever & np.isnan(free) & (m.hoop_ratio > 0))
    notes.add("assumed:period", asked & np.isnan(site.period))
    notes.add("assumed:no_jacket_bars", is_concrete & ~bars.given)
    notes.add("jacket_loads_foundation", is_concrete & (site.jacket_area > 0))
    notes.add("pier_jacketed", known(jacket))
    return site
