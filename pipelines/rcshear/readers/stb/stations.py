"""A section's bar arrangements, one for each place along the member that has its own."""

from typing import NamedTuple

from .document import Element
from .figures import ends_among, in_order
from .values import Notes, is_entered

_READABLE = ("Same", "Simple", "_Section", "_ThreeTypes", "_StartEnd")


class Station(NamedTuple):
    attributes: dict[str, str]  # with those of the enclosing elements, where the older versions keep some
    main: list[Element]  # a 2.1 beam's bars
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
                main = bars.below("StbSecBarBeamSimpleMain")
                if any(e not in main and e.get("isstructural").lower() not in ("false", "0") for e in bars.children):
                    notes.add("stb_bars_unsupported")
                found.append(Station(section.attributes | part.attributes | bars.attributes, main, at_end=True))
    ends = ends_among([station.get("pos").upper() for station in found])
    return [station._replace(at_end=at_end) for station, at_end in zip(found, ends, strict=True)]
