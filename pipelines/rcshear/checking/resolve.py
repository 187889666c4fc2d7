"""From checked cells to members in N and mm. Every assumption leaves a note."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known
from rcshear_core.members import Members
from rcshear_core.piers.section import Site
from rcshear_schemas import reasons
from rcshear_schemas.columns import FORCES
from rcshear_schemas.reading_notes import BLOCKING, IMPORT_NOTES
from rcshear_schemas.settings import Settings

from .attachments import Attached, attached
from .positions import ends_of
from .reinforcement import Outline, check_fit, contradict, resolve_bars, resolve_hoops
from .sites import site_of
from .validate import Cells
from .webs import yield_strength

DEFAULT_COVER = 40.0
_COVERS = ("top_cover_mm", "bottom_cover_mm")


class Resolved(NamedTuple):
    members: Members  # with no forces yet
    notes: Marks
    rp_assumed: Bools
    # Where rows are positions: each row's start, end and middle, with no σy where there is none to rely on.
    sections: tuple[Members, ...]
    placed: Bools
    attached: Attached | None
    site: Site | None  # where there are piers

    def take(self, index: Ints) -> "Resolved":
        sections = tuple(section.take(index) for section in self.sections)
        return Resolved(
            self.members.take(index),
            self.notes.take(index),
            self.rp_assumed[index],
            sections,
            self.placed[index],
            self.attached and self.attached.take(index),
            None if self.site is None else self.site.take(index),
        )


def _other_shapes(cells: Cells, shape: dict[str, Bools], is_pier: Bools, b: Floats, h: Floats) -> tuple[Floats, ...]:
    """The width that resists shear, an oval's or a box's outer width, its walls, and a flange's width and depth."""
    wall, flange = cells.number("wall_thickness_mm"), (cells.number("flange_b_mm"), cells.number("flange_h_mm"))
    if {"flange_b_mm", "flange_h_mm"} & cells.columns.keys():
        misfit = (flange[0] < b) | (flange[1] >= h) | (known(flange[0]) != known(flange[1]))
        contradict(cells, misfit | (known(flange[0]) & shape["circle"]), "flange_b_mm", reasons.FLANGE)
    contradict(cells, known(wall) & ~shape["hollow"], "wall_thickness_mm", reasons.NOT_HOLLOW)
    if not (other := shape["oval"] | shape["hollow"]).any():
        return b, cells.blank, wall, *flange
    cells.reject(other & ~is_pier, "shape", reasons.RECTANGLES_ONLY)
    contradict(cells, 2 * wall >= np.minimum(b, h), "wall_thickness_mm", reasons.WALL_TOO_THICK)
    for_shear = np.select([shape["hollow"], shape["oval"] & (b > h)], [2 * wall, b - (1 - np.pi / 4) * h], b)
    return for_shear, np.where(other, b, np.nan), wall, *flange


def _outline(cells: Cells, is_pier: Bools, notes: Marks) -> Outline:
    is_circle = (shape := cells.choice("shape"))["circle"]
    b, h, d = (cells.number(name) for name in ("b_mm", "h_mm", "d_mm"))
    contradict(cells, b < 50, "b_mm", reasons.TOO_THIN)
    contradict(cells, is_circle & (np.abs(b - h) > 1e-6), "b_mm", reasons.CIRCLE_WIDTH)
    contradict(cells, (d >= h) | (d <= h / 2), "d_mm", reasons.DEPTH)
    contradict(cells, cells.number("be_mm") > np.where(is_circle, h, b), "be_mm", reasons.BEYOND_SECTION)
    contradict(cells, cells.number("je_mm") > h, "je_mm", reasons.BEYOND_SECTION)
    b, *others = _other_shapes(cells, shape, is_pier, b, h)
    notes.add("missing:wall_thickness_mm", shape["hollow"] & np.isnan(others[1]))
    side = h * np.sqrt(np.pi) / 2
    b, diameter, h = np.where(is_circle, side, b), np.where(is_circle, h, np.nan), np.where(is_circle, side, h)
    cover = fill(cells.number("cover_mm"), DEFAULT_COVER)
    top, bottom = (fill(cells.number(name), cover) if name in cells.columns else cover for name in _COVERS)
    return Outline(b, h, diameter, is_circle, cover, top, bottom, d, shape["oval"], *others)


def _spans(cells: Cells, outline: Outline, cantilever: Bools, extra: Attached | None) -> tuple[Floats, Floats]:
    length, span = cells.number("clear_span_mm"), cells.number("shear_span_mm")
    depth = np.fmax(outline.h, outline.d)
    winged = np.zeros(cells.size, bool)
    if extra:
        winged = extra.wings.length > 0
        length, span = (
            np.where(extra.slit, cells.number("standard_height_mm"), length),
            np.where(extra.slit, np.nan, span),
        )
    contradict(cells, (span > length) & ~cantilever & ~winged, "shear_span_mm", reasons.SPAN_CONFLICT)
    contradict(cells, length < np.where(cantilever, 0.2, 0.5) * depth, "clear_span_mm", reasons.SPAN_IN_CM)
    contradict(cells, span < 0.2 * depth, "shear_span_mm", reasons.SPAN_IN_CM)
    length = fill(length, np.where(winged, np.nan, np.where(cantilever, span, 2 * span)))
    return length, fill(span, np.where(cantilever, length, length / 2))


def _split_codes(text: str) -> frozenset[str]:
    codes = (code.strip() for code in text.split(";"))
    return frozenset(code if code in IMPORT_NOTES else "unknown_import_note" for code in codes if code)


@np.errstate(all="ignore")
def resolve(cells: Cells, settings: Settings) -> Resolved:
    notes = Marks()
    cells.require("member_id")
    cells.require("member_type")
    kind, loading = cells.choice("member_type"), cells.choice("loading")
    blank = ~(loading["seismic"] | loading["cantilever"] | loading["point"] | loading["uniform"])
    seismic, cantilever = loading["seismic"] | (blank & ~kind["pier"]), loading["cantilever"] | (blank & kind["pier"])
    main, (fwy, fwy_diagnosed) = yield_strength(cells, "main", settings.overstrength), yield_strength(cells, "hoop")
    outline = _outline(cells, kind["pier"], notes)
    hoops = resolve_hoops(cells, outline, notes)
    steel = resolve_bars(cells, outline, hoops.size, kind["beam"], notes)
    check_fit(cells, outline, steel, hoops.size)
    extra = attached(cells, settings, notes)
    length, span = _spans(cells, outline, cantilever, extra)

    def core(side: Floats, covers: Floats) -> Floats:
        size = side - covers - hoops.size
        return np.where(size > 0, size, np.nan)

    rp = np.where(seismic | cantilever, np.where(kind["beam"], settings.rp_beam, settings.rp_column), 0.0)
    # Where the hoop's bar is unknown, bond takes the smallest leg: one for each bar of the fuller face.
    most_legs = np.fmax(np.fmax(steel.top.layers[0].count, steel.bottom.layers[0].count), 2)
    unloaded = cells.blank
    members = Members(
        is_beam=kind["beam"],
        is_pier=kind["pier"],
        is_circle=outline.is_circle,
        is_oval=outline.is_oval,
        seismic=seismic,
        cantilever=cantilever,
        point_load=loading["point"],
        uniform=loading["uniform"],
        b=outline.b,
        h=outline.h,
        diameter=outline.diameter,
        outer_width=outline.outer_width,
        wall=outline.wall,
        flange_width=outline.flange_width,
        flange_depth=outline.flange_depth,
        cover=outline.cover,
        length=length,
        shear_span=span,
        standard_height=cells.number("standard_height_mm"),
        bearing=cells.number("bearing_mm"),
        fc=cells.number("fc_mpa"),
        fy=main.checked,
        tension=steel.top,
        compression=steel.bottom,
        side_area=steel.side.area,
        side_count=steel.side.bars,
        hoop_ratio=hoops.ratio,
        fwy=np.where(hoops.ratio == 0, fill(fwy, 0.0), fwy),
        hoop_spacing=np.where(hoops.ratio == 0, np.nan, hoops.spacing),
        hoop_legs=hoops.legs,
        leg_area=fill(hoops.leg_area, hoops.ratio * outline.b * hoops.spacing / most_legs),
        hoop_size=hoops.size,
        be=fill(cells.number("be_mm"), core(outline.b, 2 * outline.cover)),
        je=fill(cells.number("je_mm"), core(outline.h, outline.top_cover + outline.bottom_cover)),
        rp=fill(cells.number("rp"), rp),
        pier_cc=np.full(cells.size, 0.6 if settings.pier_motion == "I" else 0.8),
        axial=unloaded,
        shear=unloaded,
        moment=unloaded,
        gravity_shear=unloaded,
        mechanism_shear=unloaded,
        hinge_shear=unloaded,
        given_flexure=1e3 * cells.number("given_flexure_kn"),
        given_shear=1e3 * cells.number("given_shear_kn"),
        fc_cov=fill(cells.number("fc_cov"), settings.fc_cov),
        fy_cov=fill(cells.number("fy_cov"), settings.fy_cov),
        diagnosis_main=fill(main.diagnosed / main.checked, 1.0),
        diagnosis_hoops=fill(fwy_diagnosed / fwy, 1.0),
    )
    cover_counts = np.isnan(outline.d) | (known(hoops.spacing) & (hoops.ratio > 0))
    notes.add("assumed:cover_mm", np.isnan(cells.number("cover_mm")) & known(outline.h) & cover_counts)
    notes.add(
        "assumed:overstrength", np.isnan(cells.number("fy_mpa")) & known(main.checked) & (settings.overstrength > 1)
    )
    notes.add("assumed:hoop_legs", np.isnan(hoops.leg_area) & (hoops.ratio > 0) & (members.be > members.d))
    notes.add("thin_cover", outline.cover < np.fmax(steel.top.bar_size, steel.bottom.bar_size) / 3)
    notes.merge(import_notes(cells))
    site = site_of(cells, members, notes) if kind["pier"].any() else None
    members, rp_assumed = members.facing(members.simply_supported), np.isnan(cells.number("rp")) & (rp > 0)
    if "position" not in cells.columns or not (ends := ends_of(pa.table(cells.columns))):
        return Resolved(members, notes, rp_assumed, (), np.zeros(cells.size, bool), extra, site)
    sound = np.append(~cells.problems.rows(cells.size), False)
    sound[:-1] &= ~notes.rows(cells.size, *BLOCKING)
    sections = (replace(part := members.take(rows), fy=np.where(sound[rows], part.fy, np.nan)) for rows in ends[:3])
    return Resolved(members, notes, rp_assumed, tuple(sections), ends.placed, extra, site)


def import_notes(cells: Cells) -> Marks:
    imported = cells.parsed("import_notes", _split_codes)
    codes = frozenset[str]().union(*imported.items)
    return Marks({code: rows for code in codes if (rows := imported.holds(frozenset({code}).intersection)).any()})


def loaded(resolved: Resolved, forces: Mapping[str, Floats], settings: Settings) -> tuple[Members, Marks]:
    """The members under `forces`, which are columns of the schedule; and all notes so far."""
    m, notes = resolved.members, Marks(resolved.notes)
    axial = 1e3 * forces["axial_kn"]
    axial = np.where(m.is_beam, fill(axial, 0.0), axial)
    if settings.assume_axial_ratio is not None:
        notes.add("assumed:axial_ratio", np.isnan(axial))
        axial = fill(axial, settings.assume_axial_ratio * m.b * m.h * m.fc)
    carries_floor = m.is_beam & (m.seismic | notes.rows(len(m), "stb_cantilever"))
    gravity = 1e3 * np.abs(forces["gravity_shear_kn"])
    gravity = np.where(carries_floor, gravity, fill(gravity, 0.0))
    if settings.assume_line_load is not None:
        notes.add("assumed:line_load", np.isnan(gravity))
        gravity = fill(gravity, settings.assume_line_load * m.length * np.where(m.cantilever, 1, 0.5))
    members = replace(
        m,
        axial=axial,
        shear=1e3 * np.abs(forces["shear_kn"]),
        moment=np.where(m.tension.is_top, -1e6, 1e6) * forces["moment_knm"],
        gravity_shear=gravity,
        mechanism_shear=1e3 * forces["mechanism_shear_kn"],
    )
    return members, notes


def as_scheduled(cells: Cells, settings: Settings) -> tuple[Members, Marks]:
    """The members under the forces of their own rows."""
    return loaded(resolve(cells, settings), {name: cells.number(name) for name in FORCES}, settings)
