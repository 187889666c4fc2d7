"""A batch of members as the formulas see them: one array a quantity, in N and mm, compression positive."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.caching import cached_property
from ..tracing.trace import plain, term
from .batch import STRESS, Batch, known_as

__all__ = ["STRESS", "Face", "Layer", "Members"]


@dataclass(frozen=True)
class Layer:
    """One layer of bars. Bars known only by their area have no count, width or perimeter."""

    area: Floats = known_as("a", "mm²")
    count: Floats = known_as("N")
    width: Floats = known_as("Σdb", "mm")  # the bars side by side
    perimeter: Floats = known_as("Σφ", "mm")
    inset: Floats = known_as("dct", "mm")  # from the layer's own face to the bars' centres


@dataclass(frozen=True)
class Face:
    """The bars along one of the two faces across the load."""

    area: Floats = known_as("at", "mm²")
    d: Floats = known_as("d", "mm")  # the effective depth with this face in tension
    bar_size: Floats = known_as("db", "mm")
    is_plain: Bools = known_as("plain bars")
    is_top: Bools = known_as("top bars")
    layers: tuple[Layer, ...] = known_as("")  # outer first; a member with fewer has layers of zero area


@dataclass(frozen=True)
class Members(Batch):
    """A circle is held as the square of equal area; only section analysis reads `diameter`."""

    is_beam: Bools = known_as("beam")
    is_pier: Bools = known_as("pier")
    is_circle: Bools = known_as("circle")
    is_oval: Bools = known_as("oval")
    seismic: Bools = known_as("seismic")
    cantilever: Bools = known_as("cantilever")
    point_load: Bools = known_as("point load")
    uniform: Bools = known_as("uniform load")
    b: Floats = known_as("b", "mm")
    h: Floats = known_as("D", "mm")
    diameter: Floats = known_as("Do", "mm")
    outer_width: Floats = known_as("bo", "mm")  # of an oval or a box, whose `b` is the width that resists shear
    wall: Floats = known_as("tw", "mm")  # of a box
    flange_width: Floats = known_as("bf", "mm")  # at the top of a tee
    flange_depth: Floats = known_as("hf", "mm")
    cover: Floats = known_as("cover", "mm")
    length: Floats = known_as("L", "mm")
    shear_span: Floats = known_as("a", "mm")
    standard_height: Floats = known_as("H0", "mm")
    bearing: Floats = known_as("r", "mm")
    fc: Floats = known_as("Fc", STRESS)
    fy: Floats = known_as("σy", STRESS)
    tension: Face = known_as("")
    compression: Face = known_as("′")
    side_area: Floats = known_as("as", "mm²")
    side_count: Floats = known_as("Ns")
    hoop_ratio: Floats = known_as("pw")
    fwy: Floats = known_as("σwy", STRESS)
    hoop_spacing: Floats = known_as("s", "mm")
    hoop_legs: Floats = known_as("Nw")
    leg_area: Floats = known_as("Aw", "mm²")
    hoop_size: Floats = known_as("dw", "mm")
    be: Floats = known_as("be", "mm")
    je: Floats = known_as("je", "mm")
    rp: Floats = known_as("Rp", "rad")
    pier_cc: Floats = known_as("cc")
    axial: Floats = known_as("N", "N")
    shear: Floats = known_as("V", "N")  # the demand's size
    moment: Floats = known_as("M", "N·mm")  # the demand, positive where it pulls `tension`
    gravity_shear: Floats = known_as("QL", "N")
    mechanism_shear: Floats = known_as("Qmech", "N")
    hinge_shear: Floats = known_as("Qends", "N")  # for one position of a member: what its hinges deliver
    given_flexure: Floats = known_as("given Qmu", "N")
    given_shear: Floats = known_as("given Qsu", "N")
    fc_cov: Floats = known_as("COV Fc")
    fy_cov: Floats = known_as("COV σy")
    diagnosis_main: Floats = known_as("ky")  # the diagnosis's σy over `fy`
    diagnosis_hoops: Floats = known_as("kwy")

    @cached_property
    def flipped(self) -> Self:
        """The same members bent the other way."""
        return replace(self, tension=self.compression, compression=self.tension, moment=-self.moment)

    @cached_property
    def diagnosed(self) -> Self:
        """The same members with the steel strengths of the seismic diagnosis."""
        one = np.ones(len(self))
        strengths = {"fy": self.fy * self.diagnosis_main, "fwy": self.fwy * self.diagnosis_hoops}
        return replace(self, **strengths, diagnosis_main=one, diagnosis_hoops=one)  # type: ignore[arg-type]

    def facing(self, flip: Bools) -> Self:
        """The same members, those in `flip` bent the other way."""
        if not flip.any():
            return self
        return replace(
            self,
            tension=_pick(flip, self.compression, self.tension),
            compression=_pick(flip, self.tension, self.compression),
            moment=np.where(flip, -self.moment, self.moment),
        )

    @cached_property
    def symmetric(self) -> bool:
        """Whether every member has the same bars and concrete at its two faces."""
        one, other = (
            [face.d, face.bar_size, *(values for layer in face.layers for values in vars(layer).values())]
            for face in (self.tension, self.compression)
        )
        has_flange = not np.isnan(self.flange_width).all()
        return not has_flange and all(
            np.array_equal(a.view(np.int64), b.view(np.int64)) for a, b in zip(one, other, strict=True)
        )

    @cached_property
    def is_shaped(self) -> Bools:
        """Ovals, boxes and tees."""
        return ~(np.isnan(self.outer_width) & np.isnan(self.flange_width))

    @cached_property
    def two_way(self) -> Bools:
        """Members that an earthquake bends both ways."""
        return self.seismic | (self.cantilever & ~self.is_beam)

    @cached_property
    def simply_supported(self) -> Bools:
        return ~(self.seismic | self.cantilever)

    @cached_property
    def is_column(self) -> Bools:
        return ~(self.is_beam | self.is_pier)

    @property
    def d(self) -> Floats:
        return self.tension.d

    @cached_property
    def lever_arm(self) -> Floats:
        return term("j", 7 * self.d / 8, "mm")

    @cached_property
    def face_distance(self) -> Floats:
        """Between the two faces' bar centroids."""
        return term("jt", self.tension.d + self.compression.d - self.h, "mm")

    @cached_property
    def span_ratio(self) -> Floats:
        return term("a/d", self.shear_span / self.d)

    @cached_property
    def strut_length(self) -> Floats:
        """The length of the member, or of the one in double curvature that has its shear span."""
        return term("Lo", np.where(self.seismic, self.length, 2 * self.shear_span), "mm")

    @cached_property
    def tension_ratio(self) -> Floats:
        return term("ρ", self.tension.area / (self.b * self.d))

    @cached_property
    def total_area(self) -> Floats:
        return term("ag", self.tension.area + self.compression.area + self.side_area, "mm²")

    def _axial_over(self, size: Floats) -> Floats:
        """No force gives 0, even where the size is unknown."""
        ratio = self.axial / size
        return np.where(self.axial == 0, 0.0, ratio) if np.isnan(plain(size)).any() else ratio

    @cached_property
    def axial_stress(self) -> Floats:
        return term("σ0", self._axial_over(self.b * self.h), STRESS)

    @cached_property
    def axial_ratio(self) -> Floats:
        return term("n", self._axial_over(self.b * self.h * self.fc))

    @cached_property
    def squash_load(self) -> Floats:
        return term("Nmax", self.b * self.h * self.fc + self.total_area * self.fy, "N")


def _pick(rows: Bools, one: Any, other: Any) -> Any:
    """A face made of `one` in `rows` and of `other` elsewhere."""
    if isinstance(one, tuple):
        return tuple(_pick(rows, *pair) for pair in zip(one, other, strict=True))
    if isinstance(one, Face | Layer):
        return type(one)(*(_pick(rows, getattr(one, f.name), getattr(other, f.name)) for f in fields(one)))
    return np.where(rows, one, other)
