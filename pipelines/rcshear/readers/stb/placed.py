"""2.1's `Complex` arrangements, which place every bar, restated as the counts and covers of the simple ones."""

import math
from itertools import pairwise
from typing import NamedTuple

from .bars import Attributes, diameter
from .document import Element
from .figures import Outline
from .values import Notes, cell, number, positive

_WIDEST_LAYERS = 4  # bar diameters; a schedule's layers lie about 2.7 apart
_SAME_SPAN = 20.0  # mm


class Restated(NamedTuple):
    attributes: dict[str, str]
    lines: list[Element]  # with pos, step, n, d and strength; a column's side bars have pos `side_x` or `side_y`


def _parts(parent: Element, ending: str) -> list[Element]:
    return [child for child in parent.children if child.tag.endswith(ending)]


def _distances(parent: Element, ending: str = "Loc") -> list[float]:
    return [positive(place.get("distance")) or math.nan for place in _parts(parent, ending)]


def _line(source: Element, position: str, count: int) -> Element:
    return Element("", source.attributes | {"pos": position, "n": str(count)}, source.line)


def _single(bars: Element, ending: str, kind: str, notes: Notes) -> tuple[Element, dict[str, str]]:
    """The one hoop, web or core element, and its bar under the simple arrangement's names."""
    found = _parts(bars, ending) or [Element("", {}, 0)]
    if len({tuple(part.attributes.items()) for part in found}) > 1:
        notes.add("stb_bars_unsupported")
    named = {f"{name}_{kind}": found[0].get(name) for name in ("d", "strength", "pitch")}
    return found[0], named | {f"n_{kind}": str(sum(len(part.children) for part in found))}


def _centre(lines: list[Element], name: str, size: float, notes: Notes) -> str:
    """From a face to its outer layer. A distance from the far face is turned round."""
    depths = sorted({min(at, size - at) for line in lines if (at := positive(line.get(name)))})
    bar = max((diameter(line.get("d")) or 0 for line in lines), default=0)
    if any(inner - outer > _WIDEST_LAYERS * bar for outer, inner in pairwise(depths)):
        notes.add("stb_bars_unsupported")
    return cell(depths[0]) if depths else ""


def _faces(bars: Element) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {}
    for face in _parts(bars, "ComplexMain"):
        found.setdefault(face.get("pos").lower(), []).extend(face.children)
    return found


def _beam(bars: Element, size: Outline, notes: Notes) -> Restated:
    attributes = _single(bars, "Stirrup", "stirrup", notes)[1] | {"n_web": str(len(_parts(bars, "Web")))}
    faces = _faces(bars)
    attributes |= {f"center_{face}": _centre(lines, "depth", size.y, notes) for face, lines in faces.items()}
    edges = [min(at, size.x - at) for lines in faces.values() for line in lines for at in _distances(line) if at > 0]
    attributes["center_side"] = cell(min(edges, default=0))
    return Restated(attributes, [_line(each, face, len(each.children)) for face in faces for each in faces[face]])


def _legs(hoop: Element, size: Outline) -> Attributes:
    """`LocX` are the X legs, which are spaced along Y. Where their distances say otherwise, both have the fewer."""
    x, y = _distances(hoop, "LocX"), _distances(hoop, "LocY")
    span = min(x, default=0) + max(x, default=0)
    is_turned = abs(span - size.x) <= _SAME_SPAN < abs(span - size.y)
    counts = (min(len(x), len(y)),) * 2 if is_turned else (len(x), len(y))
    return {f"n_band_direction_{axis}": str(count) for axis, count in zip("xy", counts, strict=True)}


def _rectangle(bars: Element, size: Outline, notes: Notes) -> Restated:
    """A bar that two faces list counts once."""
    hoop, attributes = _single(bars, "Hoop", "band", notes)
    attributes |= _single(bars, "Axial", "axial", notes)[1] | dict(_legs(hoop, size))
    lines, places = [], []
    for face, own in _faces(bars).items():
        end, axis = face[:-1], face[-1:]
        across = size.x if axis == "x" else size.y
        attributes[f"center_{end}_{axis}"] = _centre(own, "distance", across, notes)
        for line in own:
            lines.append(_line(line, face, len(line.children)))
            depth = positive(line.get("distance")) or math.nan
            depth = min(depth, across - depth) if end == "start" else max(depth, across - depth)
            places += [(axis, line, (depth, at) if axis == "x" else (at, depth)) for at in _distances(line)]
    if {line.get("pos") for line in lines} != {"startx", "endx", "starty", "endy"} or len(places) > 1000:
        notes.add("stb_bar_count")
        return Restated(attributes, [])
    for axis in "xy":
        faces = [place for own, _, place in places if own == axis]
        side = [
            line
            for own, line, place in places
            if own != axis and not any(math.dist(place, other) < (diameter(line.get("d")) or 0) for other in faces)
        ]
        lines += [_line(line, f"side_{axis}", side.count(line)) for line in dict.fromkeys(side)]
        core = int(attributes["n_axial"])
        if number(bars.get("n_mainbar") or "0") not in (0, len(faces) + len(side), len(faces) + len(side) + core):
            notes.add("stb_bar_count")
    return Restated(attributes, lines)


def _circle(bars: Element, size: Outline, notes: Notes) -> Restated:
    rings = _parts(bars, "ComplexMain")
    attributes = _single(bars, "Hoop", "band", notes)[1] | _single(bars, "Axial", "axial", notes)[1]
    attributes["center"] = _centre(rings, "distance", size.x, notes)
    return Restated(attributes, [_line(ring, "ring", len(ring.children)) for ring in rings])


def restated(bars: Element, size: Outline | None, notes: Notes) -> Restated:
    if size is None:
        return Restated({}, [])
    return (_beam if "Beam" in bars.tag else _circle if "Circle" in bars.tag else _rectangle)(bars, size, notes)
