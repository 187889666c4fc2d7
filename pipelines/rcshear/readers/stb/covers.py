"""The cover of each face: as its section states it, or else as the file does for all."""

from collections.abc import Sequence

from .bars import Attributes, Choice, Group, diameter, pick
from .document import Element
from .values import Notes, amount, cell, positive


class Covers:
    """Gathers the covers of a member's `top`, `bottom` and `side` faces along its length."""

    def __init__(self, defaults: Element | None, notes: Notes) -> None:
        self.defaults = defaults.attributes if defaults else {}
        self.notes = notes
        self.found: dict[str, list[Choice]] = {"top": [], "bottom": [], "side": []}

    def read(self, face: str, own: Attributes, endings: Sequence[str], outer: list[Group], legs: list[Group]) -> None:
        """The distance to the outer bars' centre, where given, makes a cover too."""
        bar = max((diameter(bars.name) or 0 for bars in outer), default=0)
        hoop = max((diameter(bars.name) or 0 for bars in legs), default=0)
        for source in (own, self.defaults):
            found = []
            for ending in endings:
                if text := amount(source.get(f"depth_cover{ending}", ""), self.notes):
                    found.append(Choice(text, positive(text)))
                    self.notes.add("stb_cover_to_hoop")
                if text := amount(source.get(f"center{ending}", ""), self.notes):
                    centre = positive(text)
                    size = None if centre is None else round(centre - hoop - bar / 2, 1)
                    found.append(Choice(text if size is None else cell(size), size))
                    self.notes.add("stb_cover_from_centre")
            if found:
                if source is not own:
                    self.notes.add("stb_cover_from_file")
                self.found[face] += found
                return

    def cells(self) -> dict[str, str]:
        """Sides that nothing states take the larger of the other two."""
        top, bottom, side = (
            pick(choices, self.notes, "stb_covers_differ", most=True)
            for choices in (self.found["top"], self.found["bottom"], self.found["side"])
        )
        side = side or pick(self.found["top"] + self.found["bottom"], self.notes, "stb_covers_differ", most=True)
        return {"cover_mm": side, "top_cover_mm": top * (top != side), "bottom_cover_mm": bottom * (bottom != side)}
