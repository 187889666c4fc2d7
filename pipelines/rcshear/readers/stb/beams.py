"""A beam's cells: its least size and fewest stirrups, with the most bars that either end of its span has."""

from typing import NamedTuple

from .bars import Attributes, Choice, Layers, group, hoops, legs_of, pick, pick_grade, written
from .covers import Covers
from .document import Element
from .figures import figures
from .model import Model
from .stations import Station, layers_at, stations
from .values import Notes, amount, is_entered, positive

Hinges = tuple[Element | None, ...]

_FACES = ("top", "bottom")
_BAR_DEPTH = 0.2  # face to bars, as a share of the least depth; generous, which shortens a haunched beam's shear span


def _layers(station: Station, face: str, table: Attributes, notes: Notes) -> Layers:
    if not station.main:
        return [
            [
                bars
                for kind in ("main", "2nd_main")
                for bars in group(
                    station.get(f"n_{kind}_{face}_{layer}"),
                    station.get(f"d_{kind}"),
                    station.get(f"strength_{kind}"),
                    table,
                    notes,
                )
            ]
            for layer in ("1st", "2nd", "3rd")
        ]
    if any(line.get("pos").lower() not in _FACES for line in station.main):
        notes.add("stb_bars_unsupported")
    return layers_at(station, face, table, notes)


class Section(NamedTuple):
    """What a beam's cells take from its sections, and so share with every beam that has the same."""

    cells: dict[str, str]
    shear_span_ratio: float | None  # to that of a beam of one depth
    notes: Notes


def _size(own: Element | None, hinges: Hinges, anywhere: bool, notes: Notes) -> tuple[dict[str, str], float | None]:
    """Deeper ends carry more moment than the row's section does. A shear span shortened in proportion gives the
    same shear at flexural strength, and is the M/Q at which the row's section would yield."""

    def least(texts: list[str]) -> str:
        sizes = [amount(text, notes) for text in texts]
        return pick([Choice(size, positive(size)) for size in sizes], notes, "stb_size_differs", most=False)

    if not (sizes := figures(own)):
        return {}, None
    cells = {"shape": "rectangle", "b_mm": least([f.x for f in sizes]), "h_mm": least([f.y for f in sizes])}
    if depth := positive(cells["h_mm"]):
        ends = [positive(f.y) for section in hinges for f in figures(section) if f.at_end or anywhere]
        if None in ends:
            notes.add("stb_support_unknown")
        deepest = max(end or 0 for end in ends)
        if deepest > depth:
            notes.add("stb_haunch")
            return cells, (depth - _BAR_DEPTH * depth) / (deepest - _BAR_DEPTH * depth)
    return cells, None


def beam_section(model: Model, hinges: Hinges, defaults: Element | None, anywhere: bool) -> Section:
    """`hinges` are the sections that may yield, the beam's own first: at their ends, or `anywhere`."""
    notes: Notes = set()
    cells, ratio = _size(hinges[0], hinges, anywhere, notes)
    ends: list[Station] = []
    for section in hinges:
        places = stations(section, notes) or [Station({}, [], at_end=True)]
        ends += [place for place in places if place.at_end or anywhere]

    main = []
    for face in _FACES:
        layers = [_layers(place, face, model.grades, notes) for place in ends]
        cells[f"{face}_bars"] = pick([written(each, notes) for each in layers], notes, "stb_bars_differ", most=True)
        main += [bars for each in layers for layer in each for bars in layer]

    stirrups, ties, covers = [], [], Covers(defaults, notes)
    for place in stations(hinges[0], notes):
        names = place.get("n_stirrup"), place.get("d_stirrup"), place.get("strength_stirrup")
        legs = legs_of(*names, model.grades, notes)
        stirrups += legs
        ties.append(hoops(legs, place.get("pitch_stirrup"), notes))
        for face in _FACES:
            layers_here = _layers(place, face, model.grades, notes)
            covers.read(face, place.attributes, [f"_{face}", "_top_bottom"], layers_here[0], legs)
            for side in ("_left", "_right"):
                covers.read("side", place.attributes, [side, "_side"], layers_here[0], legs)
            if not place.at_end and written(layers_here, notes).text != cells[f"{face}_bars"]:
                notes.add("stb_end_bars")
        if is_entered(place.get("n_web")):
            notes.add("stb_web_bars")
    cells |= covers.cells() | {
        "hoops": pick(ties, notes, "stb_hoops_differ", most=False),
        "main_grade": pick_grade(main, notes, most=True),
        "hoop_grade": pick_grade(stirrups, notes, most=False),
    }
    return Section(cells, ratio, notes)
