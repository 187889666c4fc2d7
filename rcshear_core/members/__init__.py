"""A batch of members as the formulas see them: one array a quantity, in N and mm, compression positive."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, Self

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.caching import cached_property
from ..tracing.trace import given, plain, term

STRESS = "N/mm²"


def _as(symbol: str, unit: str = "") -> Any:
    """Declare a field's symbol on a calculation sheet."""
    return field(metadata={"symbol": symbol, "unit": unit})


@dataclass(frozen=True)
class Layer:
    """One layer of bars. Bars known only by their area have no count, width or perimeter."""

    area: Floats = _as("a", "mm²")
    count: Floats = _as("N")
    width: Floats = _as("Σdb", "mm")  # the bars side by side
    perimeter: Floats = _as("Σφ", "mm")
    inset: Floats = _as("dct", "mm")  # from the layer's own face to the bars' centres


@dataclass(frozen=True)
class Face:
    """The bars along one of the two faces across the load."""

    area: Floats = _as("at", "mm²")
    d: Floats = _as("d", "mm")  # the effective depth with this face in tension
    bar_size: Floats = _as("db", "mm")
    is_plain: Bools = _as("plain bars")
    is_top: Bools = _as("top bars")
    layers: tuple[Layer, ...] = _as("")  # outer first; a member with fewer has layers of zero area


@dataclass(frozen=True)
class Members:
    """A circle is held as the square of equal area; only section analysis reads `diameter`."""

    is_beam: Bools = _as("beam")
    is_pier: Bools = _as("pier")
    is_circle: Bools = _as("circle")
    seismic: Bools = _as("seismic")
    cantilever: Bools = _as("cantilever")
    point_load: Bools = _as("point load")
    uniform: Bools = _as("uniform load")
    b: Floats = _as("b", "mm")
    h: Floats = _as("D", "mm")
    diameter: Floats = _as("Do", "mm")
    cover: Floats = _as("cover", "mm")
    length: Floats = _as("L", "mm")
    shear_span: Floats = _as("a", "mm")
    standard_height: Floats = _as("H0", "mm")
    bearing: Floats = _as("r", "mm")
    fc: Floats = _as("Fc", STRESS)
    fy: Floats = _as("σy", STRESS)
    tension: Face = _as("")
    compression: Face = _as("′")
    side_area: Floats = _as("as", "mm²")
    side_count: Floats = _as("Ns")
    hoop_ratio: Floats = _as("pw")
    fwy: Floats = _as("σwy", STRESS)
    hoop_spacing: Floats = _as("s", "mm")
    hoop_legs: Floats = _as("Nw")
    leg_area: Floats = _as("Aw", "mm²")
    hoop_size: Floats = _as("dw", "mm")
    be: Floats = _as("be", "mm")
    je: Floats = _as("je", "mm")
    rp: Floats = _as("Rp", "rad")
    pier_cc: Floats = _as("cc")
    axial: Floats = _as("N", "N")
    shear: Floats = _as("V", "N")  # the demand's size
    moment: Floats = _as("M", "N·mm")  # the demand, positive where it pulls `tension`
    gravity_shear: Floats = _as("QL", "N")
    mechanism_shear: Floats = _as("Qmech", "N")
    hinge_shear: Floats = _as("Qends", "N")  # for one position of a member: what its hinges deliver
    given_flexure: Floats = _as("given Qmu", "N")
    given_shear: Floats = _as("given Qsu", "N")
    fc_cov: Floats = _as("COV Fc")
    fy_cov: Floats = _as("COV σy")

    def __len__(self) -> int:
        return len(self.b)

    def take(self, index: Ints) -> Self:
        done: dict[int, Any] = {}  # blank columns share one array

        def rows(values: Any, *_: str) -> Any:
            if id(values) not in done:
                done[id(values)] = values.take(index)
            return done[id(values)]

        taken: Self = _map(self, rows)
        return taken

    def traced(self) -> Self:
        """This batch of one member, with every value ready to record the formula that it enters."""
        traced: Self = _map(self, lambda values, symbol, unit: given(symbol, values, unit))
        return traced

    def untraced(self) -> Self:
        if plain(self.b) is self.b:
            return self
        untraced: Self = _map(self, lambda values, *_: plain(values))
        return untraced

    @cached_property
    def flipped(self) -> Self:
        """The same members bent the other way."""
        return replace(self, tension=self.compression, compression=self.tension, moment=-self.moment)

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
        """Whether every member has the same bars on its two faces."""
        one, other = (
            [face.d, face.bar_size, *(values for layer in face.layers for values in vars(layer).values())]
            for face in (self.tension, self.compression)
        )
        return all(np.array_equal(a.view(np.int64), b.view(np.int64)) for a, b in zip(one, other, strict=True))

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


def _map(item: Any, change: Callable[[Any, str, str], Any], suffix: str = "") -> Any:
    """Rebuild `item` with `change(array, symbol, unit)` in place of each of its arrays."""
    changed = {}
    for declared in fields(item):
        value, symbol = getattr(item, declared.name), declared.metadata["symbol"]
        if isinstance(value, tuple):
            changed[declared.name] = tuple(_map(part, change, f"{k}{suffix}") for k, part in enumerate(value, 1))
        elif is_dataclass(value):
            changed[declared.name] = _map(value, change, symbol)
        else:
            changed[declared.name] = change(value, symbol + suffix, declared.metadata["unit"])
    return type(item)(**changed)


def _pick(rows: Bools, one: Any, other: Any) -> Any:
    """A face made of `one` in `rows` and of `other` elsewhere."""
    if isinstance(one, tuple):
        return tuple(_pick(rows, *pair) for pair in zip(one, other, strict=True))
    if isinstance(one, Face | Layer):
        return type(one)(*(_pick(rows, getattr(one, f.name), getattr(other, f.name)) for f in fields(one)))
    return np.where(rows, one, other)
