"""A model's RC members as the rows of a schedule."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

from rcshear_schemas.stb_notes import STB_NOTES

from .beam_length import beam_span
from .beams import beam_section
from .column_length import column_height
from .columns import XBars, column_section
from .document import parse
from .export_log import ExportLog
from .frame import Frame, Wall, along, axes
from .model import Member, Model, Plan
from .values import Notes, cell, identifier, is_entered
from .walls import Panels

COLUMNS = (
    "story",
    "member_id",
    "direction",
    "mark",
    "member_type",
    "loading",
    "shape",
    "b_mm",
    "h_mm",
    "cover_mm",
    "top_cover_mm",
    "bottom_cover_mm",
    "clear_span_mm",
    "shear_span_mm",
    "standard_height_mm",
    "fc_mpa",
    "top_bars",
    "bottom_bars",
    "side_bars",
    "main_bars",
    "main_grade",
    "hoops",
    "hoop_grade",
    "import_notes",
)
WALL_COLUMNS = (
    *("ends", "end_b_mm", "end_h_mm", "as_end_mm2", "web_bars", "web_grade", "opening_width_mm", "opening_height_mm"),
    *("story_height_mm", "wing_length_mm", "wing_length2_mm", "wing_thickness_mm"),
)
_NOTE_ORDER = {code: place for place, code in enumerate(STB_NOTES)}
_SQUARE = 0.5  # degrees; a smaller rotation is rounding


@dataclass(frozen=True)
class Imported:
    rows: list[dict[str, str]]  # with all of COLUMNS, and of WALL_COLUMNS if there are walls; a blank is unknown
    lines: list[int]  # the line of each row's element in the XML
    not_checked: dict[str, int]  # the other members, by element and material
    version: str


def _is_turned(member: Member, period: float) -> bool:
    return _SQUARE < member.rotation % period < period - _SQUARE


def _length(value: float | None) -> str:
    return "" if value is None else cell(round(value))


class _Rows:
    """The rows of each member. What follows from its sections alone is worked out once for all that share them."""

    def __init__(self, model: Model, x_bars: XBars) -> None:
        self.frame = Frame(model)
        self.column_section = cache(partial(column_section, model, x_bars=x_bars))
        self.beam_section = cache(partial(beam_section, model))
        self.panels = Panels(self.frame, [member for member in model.members if member.is_column], self._along)

    def of_column(self, column: Member) -> Iterator[tuple[dict[str, str], Notes]]:
        """Row X is for the section's axis that lies nearer the building's X."""
        directions = dict(zip("xy", axes(column.rotation), strict=True))
        for label, axis in zip("XY", "yx" if 45 < column.rotation % 180 < 135 else "xy", strict=True):
            cells, shared = self.column_section(column.section, axis)
            notes = shared | ({"stb_rotated"} if _is_turned(column, 180) else set())
            if height := column_height(self.frame, column, directions[axis], notes):
                cells = cells | self.panels.beside(column, height, directions[axis], notes)
            yield cells | {"member_type": "column", "direction": label}, notes

    def _along(self, column: Member, direction: Plan) -> dict[str, str]:
        axis = "x" if abs(along(axes(column.rotation)[0], direction)) > 0.707 else "y"
        return self.column_section(column.section, axis)[0]

    def of_wall(self, wall: Wall, notes: Notes) -> dict[str, str]:
        """It takes its story from an end column, where it has one."""
        model, ends, (x, y, top) = self.frame.model, self.panels.ends[wall], wall.strip.a
        member = model.as_member(wall.element, (x, y, top - wall.strip.depth), (x, y, top))
        if ends:
            member = replace(member, nodes=ends[0].column.nodes, points=ends[0].column.points)
        story = model.story(member, 0, notes)
        return self.panels.row(wall, notes) | {"story": story.name if story else "", "fc_mpa": model.fc(member, notes)}

    def of_beam(self, beam: Member) -> Iterator[tuple[dict[str, str], Notes]]:
        notes = {"stb_beam_rotated"} if _is_turned(beam, 360) else set()
        span = beam_span(self.frame, beam, notes)
        hinges, defaults = tuple(member.section for member in span.hinges), self.frame.model.defaults(beam.kind)
        section = self.beam_section(hinges, defaults, "stb_intermediate_support" in notes)
        cells = section.cells | {"member_type": "beam", "clear_span_mm": _length(span.length)}
        if section.shear_span_ratio and span.length:
            cells["shear_span_mm"] = _length(span.length * section.shear_span_ratio / (1 if span.is_cantilever else 2))
        if span.is_cantilever:
            cells["loading"] = "cantilever"
            notes.add("stb_cantilever")
        elif beam.element.tag == "StbBeam":
            notes.add("stb_secondary_beam")
        if line := beam.heading:
            cells["direction"] = "X" if abs(line[0]) >= abs(line[1]) else "Y"
        yield cells, notes | section.notes


def _shared_cells(model: Model, member: Member, notes: Notes) -> dict[str, str]:
    for name, value in member.element.attributes.items():
        if name.startswith("condition_") and value.upper() != "FIX":
            notes.add("stb_pinned")
        elif name.startswith("thickness_add_") and is_entered(value):
            notes.add("stb_added_concrete")
    story = model.story(member, 0, notes)
    return {
        "story": story.name if story else "",
        "mark": member.section.get("name") if member.section else "",
        "fc_mpa": model.fc(member, notes),
    }


def _lacks_input(row: dict[str, str]) -> bool:
    by_shape = ["main_bars"] if row["shape"] == "circle" else ["b_mm", "top_bars", "bottom_bars"]
    return not all(row[name] for name in ["h_mm", "fc_mpa", "main_grade", "hoops", "hoop_grade", *by_shape])


def read_stb(data: bytes, *, x_bars: XBars = "tension_in_x") -> Imported:
    """Two rows for each RC column or post and one for each RC girder or beam, in the file's order; then the walls.

    `x_bars` says for which loading a column's `N_main_X` are the tension bars.
    Raises `InputError` if the file cannot be read at all; a member that cannot be read keeps its rows.
    """
    if x_bars not in ("tension_in_x", "tension_in_y"):
        raise ValueError(f"x_bars must be 'tension_in_x' or 'tension_in_y', not {x_bars!r}")
    root = parse(data)
    model = Model(root)
    maker, log = _Rows(model, x_bars), ExportLog(root)
    rows, lines = [], []
    read = {wall.element for wall in (*maker.panels.ends, *maker.panels.wings, *maker.panels.partial)}
    not_checked = Counter(f"{e.tag} {e.get('kind_structure').upper()}".strip() for e in model.others if e not in read)
    blank = dict.fromkeys((*COLUMNS[:-1], *WALL_COLUMNS * bool(read), COLUMNS[-1]), "")
    uses: Counter[str] = Counter()
    for member in model.members:
        element = member.element
        if member.structure != "RC":
            not_checked[f"{element.tag} {member.structure}".strip()] += 1
            continue
        shared_notes = set(member.notes)
        if log.doubts(member):
            shared_notes.add("stb_export_warning")
        shared = _shared_cells(model, member, shared_notes)
        kind, key = element.tag.removeprefix("Stb").lower(), identifier(element.get("id"))
        uses[name := f"{kind}-{key}"] += 1
        if uses[name] > 1 or not key:
            name = f"{kind}{uses[name]}-{key}"
            shared_notes.add("stb_id_repeated")
        for cells, notes in maker.of_column(member) if member.is_column else maker.of_beam(member):
            row = blank | shared | cells | {"member_id": name}
            if _lacks_input(row):
                notes.add("stb_not_entered")
            row["import_notes"] = ";".join(sorted(notes | shared_notes, key=_NOTE_ORDER.__getitem__))
            rows.append(row)
            lines.append(element.line)
    for wall in maker.panels.ends:
        notes = (
            {"stb_export_warning"} if log.doubts(model.as_member(wall.element, wall.strip.a, wall.strip.b)) else set()
        )
        rows.append(
            blank | maker.of_wall(wall, notes) | {"import_notes": ";".join(sorted(notes, key=_NOTE_ORDER.__getitem__))}
        )
        lines.append(wall.element.line)
    return Imported(rows, lines, dict(sorted(not_checked.items())), root.get("version"))


def read_stories(data: bytes) -> list[dict[str, str]]:
    """Each story that has one above it, from the lowest up."""
    floors = sorted({s.height: s.name for s in reversed(Model(parse(data)).stories) if s.height is not None}.items())
    pairs = enumerate(pairwise(floors), 1)
    return [{"story": low[1], "level": str(k), "height_mm": cell(round(high[0] - low[0]))} for k, (low, high) in pairs]
