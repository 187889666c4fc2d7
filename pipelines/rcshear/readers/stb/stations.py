"""A section's bar arrangements, one for each place along the member that has its own."""

from typing import NamedTuple

from .bars import Attributes, Layers, group
from .document import Element
from .figures import ends_among, in_order, outline
from .placed import restated
from .values import Notes, is_entered, number

_STEPS = (1, 2, 3, 4)
_READABLE = ("Same", "Simple", "_Section", "_ThreeTypes", "_StartEnd", "Complex")


class Station(NamedTuple):
    attributes: dict[str, str]  # with those of the enclosing elements, where the older versions keep some
    main: list[Element]  # a 2.1 beam's bars, and those of any complex arrangement
    at_end: bool

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")


def stations(section: Element | None, notes: Notes) -> list[Station]:
    """An arrangement that cannot be read is a station with nothing entered, so it leaves the row's cells blank."""
    if section is None:
        return []
    found: list[Station] = []
    for part in in_order([part for part in section.children if part.tag.startswith("StbSecBar")]):
        for child in part.children:
            if "XReinforced" in child.tag:
                if any(is_entered(value) for name, value in child.attributes.items() if name.startswith("n_")):
                    notes.add("stb_bars_unsupported")
                continue
            is_wrapper = child.tag.startswith("StbSecBarColumn") and child.children
            for bars in child.children if is_wrapper else [child]:
                if not bars.tag.endswith(_READABLE):
                    notes.add("stb_bars_unsupported")
                    found.append(Station({}, [], at_end=True))
                    continue
                added = [each for each in bars.children if each.tag.endswith("Additional")]
                if any(each.get("isstructural").lower() not in ("false", "0") for each in added):
                    notes.add("stb_bars_unsupported")
                attributes = section.attributes | part.attributes | bars.attributes
                main = bars.below("StbSecBarBeamSimpleMain")
                if bars.tag.endswith("Complex"):
                    placed, main = restated(bars, outline(section, {}), notes)
                    attributes |= placed
                elif len(main) + len(added) < len(bars.children):
                    notes.add("stb_bars_unsupported")
                found.append(Station(attributes, main, at_end=True))
    ends = ends_among([station.get("pos").upper() for station in found])
    return [station._replace(at_end=at_end) for station, at_end in zip(found, ends, strict=True)]


def layers_at(station: Station, position: str, table: Attributes, notes: Notes) -> Layers:
    """The bars that a station lists line by line for one face."""
    layers: Layers = [[] for _ in _STEPS]
    for line in station.main:
        step = number(line.get("step")) or 0
        if step not in _STEPS:
            notes.add("stb_bars_unsupported")
        elif line.get("pos").lower() == position:
            layers[int(step) - 1] += group(line.get("n"), line.get("d"), line.get("strength"), table, notes)
    return layers
