"""A column's cells for loading along one axis of its section."""

from typing import Literal, NamedTuple

from .bars import Attributes, Choice, Group, Layers, cover, group, hoops, pick, pick_grade, written
from .figures import figures
from .model import Member, Model
from .stations import Station, stations
from .values import Notes, amount, cell, is_entered, number, positive

XBars = Literal["tension_in_x", "tension_in_y"]

_OTHER = {"x": "y", "y": "x"}


class _Bars(NamedTuple):
    """One station's bars. A circle's are all in `face`."""

    face: Layers
    side: list[Group] | None  # None if unknown
    legs: list[Group]


def _named(station: Station, count: str, kind: str, table: Attributes, notes: Notes) -> list[Group]:
    return group(count, station.get(f"d_{kind}"), station.get(f"strength_{kind}"), table, notes)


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

    tension = axis if x_bars == "tension_in_x" else _OTHER[axis]
    across, beside = face(tension), face(_OTHER[tension])
    legs = _named(station, station.get(f"n_band_direction_{axis}"), "band", table, notes)
    if across != beside:
        notes.add(f"stb_x_bars_{x_bars}")
    if number(station.get("n_band_direction_x")) != number(station.get("n_band_direction_y")):
        notes.add("stb_hoop_legs")
    gathered = (station.get(f"n_{end}_{name}") for end in ("start", "end") for name in "xy")
    if station.get("kind_corner").upper() not in ("", "NONE") or any(map(is_entered, gathered)):
        notes.add("stb_corner_bars")
    if any(station.get(f"{item}_sub") not in ("", station.get(f"{item}_main")) for item in ("d", "strength")):
        notes.add("stb_bars_unsupported")

    outer = [positive(station.get(f"n_main_{name}_1st")) or 0 for name in (tension, _OTHER[tension])]
    if min(outer) < 2:
        if across[0] and beside[0]:
            notes.add("stb_bar_count")
        return _Bars(across, None, legs)
    between = [beside[0][0]._replace(quantity=cell(outer[1] - 2))] if outer[1] > 2 else []
    side = 2 * [*between, *beside[0][1:], *beside[1]]
    core = _core(station, table, notes)
    total = 2 * _count(across[0] + across[1]) + _count(side)
    stated = amount(station.get("n_main_total"), notes)
    if stated and number(stated) not in (total, total + _count(core)):
        notes.add("stb_bar_count")
    return _Bars(across, _merged(side + core), legs)


def _circle(station: Station, table: Attributes, notes: Notes) -> _Bars:
    ring = _named(station, station.get("n_main"), "main", table, notes)
    notes.add("stb_circle_hoops")
    legs = _named(station, "2", "band", table, notes)
    return _Bars([_merged(ring + _core(station, table, notes)) if ring else []], [], legs)


def _side(groups: list[Group] | None, notes: Notes) -> Choice:
    if groups is None:
        return Choice("", None)
    return written([groups], notes) if groups else Choice("none", 0)


def column_cells(model: Model, column: Member, axis: str, x_bars: XBars, notes: Notes) -> dict[str, str]:
    """`axis` is `x` or `y` of the section itself, before the column is rotated."""
    cells: dict[str, str] = {}
    sizes = figures(column.section)
    if len(set(sizes)) > 1:
        notes.add("stb_unreadable")
    is_circle = bool(sizes) and sizes[0].is_circle
    if is_circle:
        cells |= {"shape": "circle", "h_mm": amount(sizes[0].x, notes)}
    elif sizes:
        depth, width = (sizes[0].x, sizes[0].y) if axis == "x" else (sizes[0].y, sizes[0].x)
        cells |= {"shape": "rectangle", "b_mm": amount(width, notes), "h_mm": amount(depth, notes)}

    places = stations(column.section, notes)
    found = [
        _circle(place, model.grades, notes) if is_circle else _rectangle(place, axis, x_bars, model.grades, notes)
        for place in places
    ]
    face = pick([written(bars.face, notes) for bars in found], notes, "stb_bars_differ", most=True)
    if is_circle:
        cells["main_bars"] = face
    else:
        side = pick([_side(bars.side, notes) for bars in found], notes, "stb_bars_differ", most=True)
        cells |= {"top_bars": face, "bottom_bars": face, "side_bars": side}

    ties, covers = [], []
    faces = ["", *(f"_{end}_{name}" for end in ("start", "end") for name in ("xy" if is_circle else axis))]
    for place, bars in zip(places, found, strict=True):
        ties.append(hoops(bars.legs, place.get("pitch_band"), notes))
        covers += cover((place.attributes, model.bar_positions(column)), faces, bars.face[0], bars.legs, notes)
    main = [bars for each in found for layer in [*each.face, each.side or []] for bars in layer]
    return cells | {
        "hoops": pick(ties, notes, "stb_hoops_differ", most=False),
        "cover_mm": pick(covers, notes, "stb_covers_differ", most=True),
        "main_grade": pick_grade(main, notes, most=True),
        "hoop_grade": pick_grade([legs for bars in found for legs in bars.legs], notes, most=False),
    }
