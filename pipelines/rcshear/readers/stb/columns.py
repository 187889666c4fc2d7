"""A column's cells for loading along one axis of its section."""

from itertools import chain
from typing import Literal, NamedTuple

from .bars import Attributes, Choice, Group, Layers, group, hoops, legs_of, pick, pick_grade, written
from .covers import Covers
from .document import Element
from .figures import figures
from .model import Model
from .stations import Station, layers_at, stations
from .values import Notes, amount, cell, is_entered, number, positive

XBars = Literal["tension_in_x", "tension_in_y"]

_OTHER = {"x": "y", "y": "x"}


class _Bars(NamedTuple):
    """One station's bars. A circle's are all in `top`."""

    top: Layers
    bottom: Layers
    side: list[Group] | None  # None if unknown
    legs: list[Group]


def _named(station: Station, count: str, kind: str, table: Attributes, notes: Notes) -> list[Group]:
    return group(count, station.get(f"d_{kind}"), station.get(f"strength_{kind}"), table, notes)


def _legs(station: Station, count: str, table: Attributes, notes: Notes) -> list[Group]:
    return legs_of(count, station.get("d_band"), station.get("strength_band"), table, notes)


def _core(station: Station, table: Attributes, notes: Notes) -> list[Group]:
    bars = _named(station, station.get("n_axial"), "axial", table, notes)
    if bars:
        notes.add("stb_core_bars")
    return bars


def _count(groups: list[Group]) -> float:
    return sum(positive(bars.quantity) or 0 for bars in groups)


def _merged(groups: list[Group]) -> list[Group]:
    """One group for each bar and grade."""
    if any(positive(bars.quantity) is None for bars in groups):
        return groups
    kinds = dict.fromkeys(bars[1:] for bars in groups)
    return [Group(cell(_count([bars for bars in groups if bars[1:] == kind])), *kind) for kind in kinds]


def _rectangle(station: Station, axis: str, x_bars: XBars, table: Attributes, notes: Notes) -> _Bars:
    """Counts are for one face and include its corners, which are taken to be of the first size."""

    def face(name: str) -> Layers:
        return [
            [
                bars
                for kind in ("main", "2nd_main")
                for bars in _named(station, station.get(f"n_{kind}_{name}_{layer}"), kind, table, notes)
            ]
            for layer in ("1st", "2nd")
        ]

    legs = _legs(station, station.get(f"n_band_direction_{axis}"), table, notes)
    if number(station.get("n_band_direction_x")) != number(station.get("n_band_direction_y")):
        notes.add("stb_hoop_legs")
    if station.main:
        top, bottom, rest = (layers_at(station, at + axis, table, notes) for at in ("start", "end", "side_"))
        return _Bars(top, bottom, _merged([*chain(*rest), *_core(station, table, notes)]), legs)

    tension = axis if x_bars == "tension_in_x" else _OTHER[axis]
    across, beside = face(tension), face(_OTHER[tension])
    if across != beside:
        notes.add(f"stb_x_bars_{x_bars}")
    gathered = (station.get(f"n_{end}_{name}") for end in ("start", "end") for name in "xy")
    if station.get("kind_corner").upper() not in ("", "NONE") or any(map(is_entered, gathered)):
        notes.add("stb_corner_bars")
    if any(station.get(f"{item}_sub") not in ("", station.get(f"{item}_main")) for item in ("d", "strength")):
        notes.add("stb_bars_unsupported")

    outer = [positive(station.get(f"n_main_{name}_1st")) or 0 for name in (tension, _OTHER[tension])]
    if min(outer) < 2:
        if across[0] and beside[0]:
            notes.add("stb_bar_count")
        return _Bars(across, across, None, legs)
    between = [beside[0][0]._replace(quantity=cell(outer[1] - 2))] if outer[1] > 2 else []
    side = 2 * [*between, *beside[0][1:], *beside[1]]
    core = _core(station, table, notes)
    total = 2 * _count(across[0] + across[1]) + _count(side)
    stated = amount(station.get("n_main_total"), notes)
    if stated and number(stated) not in (total, total + _count(core)):
        notes.add("stb_bar_count")
    return _Bars(across, across, _merged(side + core), legs)


def _circle(station: Station, table: Attributes, notes: Notes) -> _Bars:
    ring = _named(station, station.get("n_main"), "main", table, notes)
    ring += chain(*layers_at(station, "ring", table, notes))
    notes.add("stb_circle_hoops")
    legs = _named(station, "2", "band", table, notes)
    return _Bars([_merged(ring + _core(station, table, notes)) if ring else []], [[]], [], legs)


def _side(groups: list[Group] | None, notes: Notes) -> Choice:
    if groups is None:
        return Choice("", None)
    return written([groups], notes) if groups else Choice("none", 0)


def column_section(model: Model, section: Element | None, axis: str, x_bars: XBars) -> tuple[dict[str, str], Notes]:
    """`axis` is `x` or `y` of the section itself, before the column is rotated."""
    cells: dict[str, str] = {}
    notes: Notes = set()
    sizes = figures(section)
    if len(set(sizes)) > 1:
        notes.add("stb_unreadable")
    is_circle = bool(sizes) and sizes[0].is_circle
    if is_circle:
        cells |= {"shape": "circle", "h_mm": amount(sizes[0].x, notes)}
    elif sizes:
        depth, width = (sizes[0].x, sizes[0].y) if axis == "x" else (sizes[0].y, sizes[0].x)
        cells |= {"shape": "rectangle", "b_mm": amount(width, notes), "h_mm": amount(depth, notes)}

    places = stations(section, notes)
    found = [
        _circle(place, model.grades, notes) if is_circle else _rectangle(place, axis, x_bars, model.grades, notes)
        for place in places
    ]
    top = pick([written(bars.top, notes) for bars in found], notes, "stb_bars_differ", most=True)
    if is_circle:
        cells["main_bars"] = top
    else:
        bottom = pick([written(bars.bottom, notes) for bars in found], notes, "stb_bars_differ", most=True)
        side = pick([_side(bars.side, notes) for bars in found], notes, "stb_bars_differ", most=True)
        cells |= {"top_bars": top, "bottom_bars": bottom, "side_bars": side}

    ties, covers = [], Covers(model.defaults("Column"), notes)
    for place, bars in zip(places, found, strict=True):
        ties.append(hoops(bars.legs, place.get("pitch_band"), notes))
        if is_circle:
            endings = ["", *(f"_{end}_{name}" for end in ("start", "end") for name in "xy")]
            covers.read("side", place.attributes, endings, bars.top[0], bars.legs)
            continue
        for face, end, outer in (("top", "start", bars.top[0]), ("bottom", "end", bars.bottom[0])):
            covers.read(face, place.attributes, ["", f"_{end}_{axis}"], outer, bars.legs)
            covers.read("side", place.attributes, ["", f"_{end}_{_OTHER[axis]}"], outer, bars.legs)
    main = [bars for each in found for layer in [*each.top, *each.bottom, each.side or []] for bars in layer]
    cells |= covers.cells() | {
        "hoops": pick(ties, notes, "stb_hoops_differ", most=False),
        "main_grade": pick_grade(main, notes, most=True),
        "hoop_grade": pick_grade([legs for bars in found for legs in bars.legs], notes, most=False),
    }
    return cells, notes
