"""Resolve a batch's bars and hoops, from notation or from areas, into positions in the section."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Marks, fill, known
from rcshear_core.base.text import Text
from rcshear_core.members import Face, Layer
from rcshear_core.piers.section import shear_section
from rcshear_core.sections.outline import Outline as Concrete
from rcshear_schemas import reasons
from rcshear_schemas.notation import BarLayer, is_ribbed_grade, parse_bars, parse_hoops

from .validate import Cells, Parsed

ASSUMED_BAR = 25.0
ASSUMED_HOOP = 10.0
_TOLERANCE = 0.03  # between a notation and a number
_SLASHED, _PLAIN_GRADE = re.compile(r"[Øø⌀∅]\s*[0-9]"), re.compile(r"(?i)SR|[A-Z]*2[0-9]{2}$")
_NO_BARS = BarLayer(0, 0, 0, 0, 0, plain=True)

Bars = Parsed[tuple[BarLayer, ...]]


@dataclass(frozen=True)
class Outline:
    """The concrete. A circle's `b` and `h` are those of the square of equal area; otherwise `b` resists shear."""

    b: Floats
    h: Floats
    diameter: Floats
    is_circle: Bools
    cover: Floats  # at the sides
    top_cover: Floats
    bottom_cover: Floats
    d: Floats  # as given
    is_oval: Bools
    outer_width: Floats  # of an oval or a box
    wall: Floats  # of a box
    flange_width: Floats
    flange_depth: Floats

    @property
    def is_ring(self) -> Bools:
        return self.is_circle | self.is_oval


class Hoops(NamedTuple):
    ratio: Floats
    spacing: Floats
    legs: Floats
    leg_area: Floats  # NaN unless the bar is known
    size: Floats


class Group(NamedTuple):
    """A layer's bars, before they have a position."""

    bars: Floats
    area: Floats
    width: Floats
    perimeter: Floats
    size: Floats


class Steel(NamedTuple):
    top: Face
    bottom: Face
    side: Group


def contradict(cells: Cells, rows: Bools, name: str, reason: Text) -> None:
    """Cells that contradict each other. A row with a bad cell is not blamed for what follows from it."""
    if rows.any():
        cells.reject(rows & ~cells.problems.rows(cells.size), name, reason)


def agree(cells: Cells, noted: Floats, notation: str, name: str) -> Floats:
    """A quantity from its notation, else from its number."""
    if name not in cells.columns:
        return noted
    stated = cells.number(name)
    differ = np.abs(stated - noted) > _TOLERANCE * np.maximum(stated, noted)
    contradict(cells, differ, name, reasons.filled(reasons.AGAINST_NOTATION, notation))
    return fill(noted, stated)


def resolve_hoops(cells: Cells, outline: Outline, notes: Marks) -> Hoops:
    parsed = cells.parsed("hoops", parse_hoops)
    legs = np.where(outline.is_circle, 2.0, parsed.each(lambda hoops: hoops.legs if hoops else np.nan))
    leg_area = parsed.each(lambda hoops: hoops.leg_area if hoops else np.nan)
    size = parsed.each(lambda hoops: hoops.size if hoops else np.nan)
    pitch = parsed.each(lambda hoops: hoops.pitch if hoops else np.nan)
    ratio = np.where(parsed.holds(lambda hoops: hoops is None), 0.0, legs * leg_area / (outline.b * pitch))
    ratio, spacing = agree(cells, ratio, "hoops", "hoop_ratio"), agree(cells, pitch, "hoops", "hoop_spacing_mm")
    # Test specimens, whose strengths are measured, do have thin hoops this close.
    least, is_specimen = np.minimum(outline.b, outline.h), known(cells.number("fwy_mpa"))
    in_cm = (spacing <= 30) & np.where(is_specimen, (size >= 9) & (least >= 400), least >= 250)
    contradict(cells, legs * size > outline.b, "hoops", reasons.TOO_MANY_LEGS)
    contradict(cells, in_cm & known(pitch), "hoops", reasons.PITCH_IN_CM)
    contradict(cells, in_cm, "hoop_spacing_mm", reasons.PITCH_IN_CM)
    notes.add("assumed:hoop_legs", parsed.holds(lambda hoops: hoops and hoops.legs_assumed))
    notes.add("assumed:hoop_legs", np.isnan(legs) & (ratio > 0) & known(spacing))
    notes.add("assumed:fewer_legs", parsed.holds(lambda hoops: hoops and hoops.fewer_legs))
    notes.add("assumed:hoop_area", parsed.holds(lambda hoops: hoops and hoops.area_assumed))
    notes.add("assumed:hoop_size", np.isnan(size) & (ratio != 0) & (np.isnan(outline.d) | known(spacing)))
    return Hoops(ratio, spacing, fill(legs, 2.0), leg_area, np.where(ratio == 0, 0.0, fill(size, ASSUMED_HOOP)))


def _group(bars: Bars, layer: int) -> Group:
    """One layer of each row. Of a blank cell, the outer layer is unknown and the others are empty."""
    if not bars.items:
        return Group(*(np.full(len(bars.codes), 0.0 if layer else np.nan),) * 5)
    rows = [(item[layer] if layer < len(item) else _NO_BARS)[:5] for item in bars.items]
    table = np.array([*rows, (0.0 if layer else np.nan,) * 5], float).T
    return Group(*(values.take(bars.codes) for values in np.ascontiguousarray(table)))


def _share(group: Group, fraction: Floats) -> Group:
    return Group(*(values * fraction for values in group))._replace(size=np.where(fraction > 0, group.size, 0.0))


def _either(rows: Bools, one: Group, other: Group) -> Group:
    return Group(*(np.where(rows, a, b) for a, b in zip(one, other, strict=True)))


def _spread_round(cells: Cells, main: Bars, outline: Outline, edge: Floats, notes: Marks) -> tuple[Group, Group]:
    """The share of `main_bars` on one face, and between the faces."""
    contradict(cells, main.holds(lambda layers: len(layers) > 1), "main_bars", reasons.ONE_LAYER)
    group = _group(main, 0)
    contradict(cells, (group.bars > 0) & (group.bars < 4), "main_bars", reasons.TOO_FEW_BARS)
    across, along = (side - 2 * edge - group.size for side in (fill(outline.outer_width, outline.b), outline.h))
    gaps = np.ceil(group.bars / 2 * fill(across / (across + along), 0.5) - 0.5 - 1e-9)
    on_face = np.where(outline.is_ring, group.bars / 4, np.clip(gaps + 1, 2, group.bars // 2))
    fraction = np.where(group.bars == 0, 0.0, on_face / group.bars)
    regular = (outline.b == outline.h) & (group.bars % 4 == 0)
    notes.add("assumed:bar_layout", (group.bars > 0) & ~outline.is_ring & ~regular)
    return _share(group, fraction), _share(group, np.where(group.bars == 0, 0.0, 1 - 2 * fraction))


def _face(layers: list[Group], is_plain: Bools, is_top: bool, outline: Outline, edge: Floats) -> Face:
    """Layers lie 1.5 bar diameters apart in the clear, and at least 25 mm. A given d moves them all."""
    size = layers[0].size
    insets = [edge + np.where(size > 0, size, ASSUMED_BAR) / 2]
    area, centroid = layers[0].area, insets[0]
    if len(layers) > 1:
        for layer in layers[1:]:
            size = np.maximum(size, layer.size)
            insets.append(insets[-1] + fill(size + np.maximum(1.5 * size, 25), 0.0) * (layer.area > 0))
            area = area + layer.area
        if (box := known(outline.wall)).any():  # the last of several layers lies by the void
            for k, layer in enumerate(layers[1:], 1):
                is_last = box & (layer.area > 0) & (layers[k + 1].area == 0 if k + 1 < len(layers) else True)
                insets[k] = np.where(is_last, outline.wall - insets[0], insets[k])
        moment = sum(layer.area * inset for layer, inset in zip(layers, insets, strict=True))
        centroid = np.where(area > layers[0].area, moment / area, centroid)
    d = outline.h - centroid
    if (stated := known(outline.d)).any():
        wanted = np.where(outline.is_circle, outline.diameter, outline.h) - outline.d
        insets = [np.where(stated, wanted + (inset - centroid), inset) for inset in insets]
        d = np.where(stated, np.where(outline.is_circle, outline.h - wanted, outline.d), d)
    if outline.is_oval.any():
        none = np.zeros(len(d))
        oval = Concrete(outline.outer_width, outline.h, np.minimum(outline.outer_width, outline.h), none, none, none)
        d = np.where(outline.is_oval, shear_section(oval, outline.is_circle, insets[0])[1], d)
    placed = tuple(Layer(g.area, g.bars, g.width, g.perimeter, inset) for g, inset in zip(layers, insets, strict=True))
    return Face(area, d, size, is_plain, np.full(len(d), is_top), placed)


def resolve_bars(cells: Cells, outline: Outline, hoop_size: Floats, is_beam: Bools, notes: Marks) -> Steel:
    top, bottom, side, main = (cells.parsed(f"{name}_bars", parse_bars) for name in ("top", "bottom", "side", "main"))
    by_face = top.given | bottom.given | side.holds(len)
    contradict(cells, main.given & by_face, "main_bars", reasons.BOTH_LAYOUTS)
    contradict(cells, outline.is_ring & by_face, "shape", reasons.CIRCLE_BARS)
    contradict(cells, side.holds(lambda layers: len(layers) > 1), "side_bars", reasons.ONE_LAYER)
    depth = max(map(len, [*top.items, *bottom.items, (_NO_BARS,)]))
    faces = [[_group(bars, layer) for layer in range(depth)] for bars in (top, bottom)]
    between = _group(side, 0)
    if main.items:
        on_face, rest = _spread_round(cells, main, outline, outline.cover + hoop_size, notes)
        between = _either(main.given, rest, between)
        for layers in faces:
            layers[0] = _either(main.given, on_face, layers[0])
    for layers, name in zip(faces, ("top", "bottom"), strict=True):
        if f"as_{name}_mm2" in cells.columns:
            total = agree(cells, np.sum([g.area for g in layers], axis=0), f"{name}_bars", f"as_{name}_mm2")
            layers[0] = _by_area(layers[0], total)
    area = agree(cells, between.area, "side_bars", "as_side_mm2")
    between = _by_area(between, np.where(np.isnan(area) & is_beam, 0.0, area))
    if (ring := outline.is_ring & ~main.given).any():  # a circle's areas are spread evenly round it
        total = faces[0][0].area + faces[1][0].area + between.area
        unsized = Group(*(np.full(cells.size, np.nan),) * 5)
        between = _either(ring, unsized._replace(area=total / 2), between)
        for layers in faces:
            layers[0] = _either(ring, unsized._replace(area=total / 4), layers[0])

    def plain(layers: tuple[BarLayer, ...]) -> bool:
        return all(layer.plain for layer in layers)

    ribbed = _ribbed(cells)
    top_face, bottom_face = (
        _face(layers, (bars.holds(plain) | main.holds(plain)) & ~ribbed, bars is top, outline, cover + hoop_size)
        for layers, bars, cover in zip(faces, (top, bottom), (outline.top_cover, outline.bottom_cover), strict=True)
    )
    unsized_bars = (np.isnan(top_face.bar_size) & (top_face.area > 0)) | np.isnan(bottom_face.bar_size)
    notes.add("assumed:bar_size", unsized_bars & np.isnan(outline.d) & known(outline.h))
    return Steel(top_face, bottom_face, between)


def _ribbed(cells: Cells) -> Bools:
    """Rows whose φ or Ø gives only a diameter: beside a ribbed grade from abroad, or written Ø beside no plain one."""
    grades = cells.parsed("main_grade", str)
    slashed = [cells.parsed(f"{name}_bars", str).holds(_SLASHED.search) for name in ("top", "bottom", "main")]
    return np.asarray(grades.holds(is_ribbed_grade) | (np.any(slashed, axis=0) & ~grades.holds(_PLAIN_GRADE.match)))


def _by_area(group: Group, area: Floats) -> Group:
    """A group's notation where it has one, else its area. An area of 0 is known to hold no bars."""
    none = np.isnan(group.area) & (area == 0)
    return Group(*(np.where(none, 0.0, values) for values in group))._replace(area=fill(group.area, area))


def check_fit(cells: Cells, outline: Outline, steel: Steel, hoop_size: Floats) -> None:
    """Bars may touch. A cover that was assumed does not count against them across the width."""
    edge = fill(cells.number("cover_mm"), 0.0) + hoop_size
    top, bottom, side = steel
    gross = outline.b * np.fmax(outline.h, outline.d)
    crowded = (
        top.layers[-1].inset + bottom.layers[-1].inset + side.width / 2 * ~(outline.is_ring | known(outline.wall))
    ) >= outline.h
    crowded |= top.layers[-1].inset + bottom.layers[-1].inset >= outline.h
    crowded |= 4 * top.layers[0].width > np.pi * (outline.diameter - 2 * top.layers[0].inset)
    crowded |= fill(top.area, 0.0) + fill(bottom.area, 0.0) + fill(side.area, 0.0) > 0.2 * gross
    crowded |= outline.is_oval & (2 * top.layers[0].width > outline.outer_width + outline.h)
    for face, name in ((top, "top"), (bottom, "bottom")):
        wide = (face.layers[0].inset <= 0) | (2 * face.layers[0].inset >= outline.wall)
        width = fill(outline.outer_width, fill(outline.flange_width, outline.b) if face is top else outline.b)
        for layer in face.layers:
            wide |= (layer.width + 2 * edge >= width) & ~outline.is_ring
        if (wide := wide | crowded).any():
            for column in ("main_bars", f"{name}_bars", f"as_{name}_mm2"):
                if column in cells.columns:
                    given = cells.columns[column].is_valid().to_numpy(zero_copy_only=False)
                    contradict(cells, wide & given, column, reasons.DOES_NOT_FIT)
        stated = cells.number(f"as_{name}_mm2")
        contradict(cells, (stated > 0) & (face.area < 3e-4 * gross), f"as_{name}_mm2", reasons.AREA_IN_CM2)
    contradict(cells, crowded, "h_mm", reasons.DOES_NOT_FIT)
