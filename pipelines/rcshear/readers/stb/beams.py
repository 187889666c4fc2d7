"""A beam's cells: its least size and fewest stirrups, with the most bars that either end of its span has."""

from .bars import Attributes, Choice, Layers, cover, group, hoops, pick, pick_grade, written
from .beam_length import Span
from .figures import figures
from .model import Member, Model
from .stations import Station, stations
from .values import Notes, amount, cell, is_entered, number, positive

_FACES = ("top", "bottom")
_STEPS = (1, 2, 3, 4)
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
    layers: Layers = [[] for _ in _STEPS]
    for line in station.main:
        position, step = line.get("pos").lower(), number(line.get("step")) or 0
        if position not in _FACES or step not in _STEPS:
            notes.add("stb_bars_unsupported")
        elif position == face:
            layers[int(step) - 1] += group(line.get("n"), line.get("d"), line.get("strength"), table, notes)
    return layers


def _size(beam: Member, span: Span, notes: Notes) -> dict[str, str]:
    """Deeper ends carry more moment than the row's section does. A shear span shortened in proportion gives the
    same shear at flexural strength, and is the M/Q at which the row's section would yield."""

    def least(texts: list[str]) -> str:
        sizes = [amount(text, notes) for text in texts]
        return pick([Choice(size, positive(size)) for size in sizes], notes, "stb_size_differs", most=False)

    own = figures(beam.section)
    if not own:
        return {}
    cells = {"shape": "rectangle", "b_mm": least([f.x for f in own]), "h_mm": least([f.y for f in own])}
    depth = positive(cells["h_mm"])
    if depth and span.length:
        anywhere = "stb_intermediate_support" in notes
        ends = [positive(f.y) for member in span.hinges for f in figures(member.section) if f.at_end or anywhere]
        if None in ends:
            notes.add("stb_support_unknown")
        deepest = max(end or 0 for end in ends)
        if deepest > depth:
            notes.add("stb_haunch")
            ratio = (depth - _BAR_DEPTH * depth) / (deepest - _BAR_DEPTH * depth)
            cells["shear_span_mm"] = cell(round(span.length * ratio / (1 if span.is_cantilever else 2)))
    return cells


def beam_cells(model: Model, beam: Member, span: Span, notes: Notes) -> dict[str, str]:
    cells = _size(beam, span, notes)
    own = stations(beam.section, notes)
    ends: list[Station] = []
    for member in span.hinges:
        places = stations(member.section, notes) or [Station({}, [], at_end=True)]
        ends += [place for place in places if place.at_end or "stb_intermediate_support" in notes]

    main = []
    for face in _FACES:
        layers = [_layers(place, face, model.grades, notes) for place in ends]
        cells[f"{face}_bars"] = pick([written(each, notes) for each in layers], notes, "stb_bars_differ", most=True)
        main += [bars for each in layers for layer in each for bars in layer]

    stirrups, ties, covers = [], [], []
    for place in own:
        names = place.get("n_stirrup"), place.get("d_stirrup"), place.get("strength_stirrup")
        legs = group(*names, model.grades, notes)
        stirrups += legs
        ties.append(hoops(legs, place.get("pitch_stirrup"), notes))
        for face in _FACES:
            layers_here = _layers(place, face, model.grades, notes)
            sources = place.attributes, model.bar_positions(beam)
            covers += cover(sources, [f"_{face}", "_top_bottom"], layers_here[0], legs, notes)
            if not place.at_end and written(layers_here, notes).text != cells[f"{face}_bars"]:
                notes.add("stb_end_bars")
        if is_entered(place.get("n_web")):
            notes.add("stb_web_bars")
    return cells | {
        "hoops": pick(ties, notes, "stb_hoops_differ", most=False),
        "cover_mm": pick(covers, notes, "stb_covers_differ", most=True),
        "main_grade": pick_grade(main, notes, most=True),
        "hoop_grade": pick_grade(stirrups, notes, most=False),
    }
