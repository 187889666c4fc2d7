"""A schedule row as a section: bars, depths, spans and material strengths."""

import math
import re
from typing import NamedTuple

# JIS G 3112: name number -> area, perimeter.
JIS = {
    6: (31.67, 20), 10: (71.33, 30), 13: (126.7, 40), 16: (198.6, 50), 19: (286.5, 60), 22: (387.1, 70),
    25: (506.7, 80), 29: (642.4, 90), 32: (794.2, 100), 35: (956.6, 110), 38: (1140, 120), 41: (1340, 130),
    51: (2027, 160),
}  # fmt: skip
U_BARS = {9.0: 63.6, 10.7: 89.9, 12.6: 124.7, 15: 169.7, 17: 213.8}
OLD_GRADES = {"SR24": 235, "SD30": 295, "SD35": 345, "SD40": 390}


class Bar(NamedTuple):
    diameter: float
    area: float
    perimeter: float
    deformed: bool


def bar(name):
    size = float(re.search(r"[\d.]+", name)[0])
    if name.endswith(("φ", "mm")):
        return Bar(size, math.pi * size**2 / 4, round(math.pi * size), name.endswith("mm"))
    if name.startswith("U"):
        return Bar(size, U_BARS[size], round(math.pi * size), True)
    return Bar(size, *JIS[size], True)


def group(text):
    """`6/2-D32` as its counts by layer, outer first, and its bar."""
    counts, name = text.split("-")
    return [int(count) for count in counts.split("/")], bar(name)


def grade(name):
    return OLD_GRADES.get(name) or float(re.search(r"\d+", name)[0])


class Face(NamedTuple):
    counts: tuple
    bar: Bar
    insets: tuple  # of each layer's centre from the surface
    top: bool

    @property
    def area(self):
        return sum(self.counts) * self.bar.area

    @property
    def inset(self):
        return sum(n * y for n, y in zip(self.counts, self.insets, strict=True)) / sum(self.counts)


class Member:
    def __init__(self, row):
        self.row = row
        self.kind = row["member_type"]
        self.beam = self.kind == "beam"
        self.loading = row.get("loading", "cantilever" if self.kind == "pier" else "seismic")
        self.simple = self.loading in ("point", "uniform")
        self.circle = row.get("shape") == "circle"
        self.height = row["h_mm"]
        # The empirical formulas see a circle as the square of equal area.
        self.D = self.height * math.sqrt(math.pi) / 2 if self.circle else self.height
        self.b = self.D if self.circle else row["b_mm"]
        self.fc = row["fc_mpa"]
        self.N = row.get("axial_kn", 0) * 1e3
        self.sigma0 = self.N / (self.b * self.D)
        self.n = self.sigma0 / self.fc
        self.fy = row.get("fy_mpa") or 1.1 * grade(row["main_grade"])
        self.rp = row.get("rp", 0 if self.simple else 0.02 if self.beam else 0.01)
        spans = 1 if self.loading == "cantilever" else 2
        self.L = row.get("clear_span_mm") or spans * row["shear_span_mm"]
        self.a = row.get("shear_span_mm") or self.L / spans
        # Any other loading counts as the member in double curvature that has the same shear span.
        self.strut = self.L if self.loading == "seismic" else 2 * self.a
        self.cover = row.get("cover_mm", 40)
        self._hoops(row)
        self._bars(row)

    def _hoops(self, row):
        self.hooped = row["hoops"] != "none"
        self.legs, self.hoop, self.s, self.fwy = 0, Bar(0, 0, 0, True), math.inf, 0
        if self.hooped:
            legs, name, pitch = re.split("[-@]", row["hoops"])
            self.legs, self.hoop, self.s = 2 if self.circle else float(legs), bar(name), float(pitch)
            self.fwy = row.get("fwy_mpa") or grade(row["hoop_grade"])
        self.pw = self.legs * self.hoop.area / (self.b * self.s)
        self.core_b = self.b - 2 * self.cover - self.hoop.diameter
        self.core_D = self.D - 2 * self.cover - self.hoop.diameter
        self.be, self.je = row.get("be_mm", self.core_b), row.get("je_mm", self.core_D)

    def _face(self, counts, size, top):
        first = self.cover + self.hoop.diameter + size.diameter / 2
        # Layers lie max(1.5·db, 25) apart in the clear.
        step = size.diameter + max(1.5 * size.diameter, 25)
        face = Face(tuple(counts), size, tuple(first + i * step for i in range(len(counts))), top)
        if "d_mm" in self.row:
            shift = self.D - self.row["d_mm"] - face.inset
            face = face._replace(insets=tuple(y + shift for y in face.insets))
        return face

    def _bars(self, row):
        """`top`, `bottom` and `side` for the empirical formulas; `steel`, (area, depth below the top), for analysis."""
        sides, side_bar = 0, Bar(0, 0, 0, True)
        if "main_bars" in row:
            (total,), side_bar = group(row["main_bars"])
            count = total / 4 if self.circle else total / 4 + 1
            sides = total - 2 * count
            self.top, self.bottom = (self._face([count], side_bar, top) for top in (True, False))
        else:
            self.top = self._face(*group(row["top_bars"]), True)
            self.bottom = self._face(*group(row["bottom_bars"]), False)
            if row.get("side_bars", "none") != "none":
                (sides,), side_bar = group(row["side_bars"])
        self.side = sides * side_bar.area
        self.ag = self.top.area + self.bottom.area + self.side
        self.jt = self.D - self.top.inset - self.bottom.inset
        if self.circle:
            radius = self.height / 2 - self.top.inset
            angles = [2 * math.pi * i / total for i in range(total)]
            self.steel = [(side_bar.area, self.height / 2 + radius * math.cos(angle)) for angle in angles]
            return
        self.steel = [
            (count * face.bar.area, y if face.top else self.D - y)
            for face in (self.top, self.bottom)
            for count, y in zip(face.counts, face.insets, strict=True)
        ]
        # Side bars divide the distance between the outer layers evenly.
        rows, first, last = round(sides / 2), self.top.insets[0], self.D - self.bottom.insets[0]
        self.steel += [(self.side / rows, first + (last - first) * (i + 1) / (rows + 1)) for i in range(rows)]

    def d(self, face):
        return self.D - face.inset

    @property
    def tension_faces(self):
        if self.simple:
            return [self.bottom]
        return [self.top] if self.beam and self.loading == "cantilever" else [self.top, self.bottom]

    @property
    def shear_faces(self):
        """A given moment against the loading's own brings the other face into tension too."""
        moment = self.row.get("moment_knm", 0)
        pulled = self.bottom if moment > 0 else self.top
        return [self.top, self.bottom] if moment and pulled not in self.tension_faces else self.tension_faces
