"""First yield and the ultimate point of sections of confined concrete (Hoshikuma et al. 1997)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, positive
from ..members import STRESS
from ..tracing.trace import term
from .solver import STEEL_MODULUS, Loaded, Start, solve

_POINTS, _WEIGHTS = (part[:, None] / 2 for part in np.polynomial.legendre.leggauss(8))


class Law(NamedTuple):
    modulus: Floats
    peak: Floats
    peak_strain: Floats
    descent: Floats
    power: Floats
    limit: Floats  # εcu; beyond it the concrete carries nothing


def hoshikuma(fc: Floats, pressure: Floats, is_circle: Bools) -> Law:
    """With the limit of type II motion. That of type I is the peak strain."""
    table = (18, 21, 24, 27, 30, 40, 50, 60), (22000, 23500, 25000, 26500, 28000, 31000, 33000, 35000)
    modulus = term("Ec", np.interp(fc, *table), STRESS)
    peak = term("σcc", fc + 3.8 * np.where(is_circle, 1.0, 0.2) * pressure, STRESS)
    strain = term("εcc", 0.002 + 0.033 * np.where(is_circle, 1.0, 0.4) * pressure / fc)
    descent = term("Edes", np.where(pressure > 0, 11.2 * fc**2 / pressure, 0 * pressure), STRESS)
    power = term("n", modulus * strain / (modulus * strain - peak))
    return Law(
        modulus,
        peak,
        strain,
        descent,
        power,
        term("εcu", np.where(pressure > 0, strain + 0.2 * peak / descent, strain)),
    )


class Point(NamedTuple):
    moment: Floats  # about mid-depth; 0 where there is no equilibrium
    curvature: Floats


@dataclass(frozen=True)
class Confined(Loaded):
    """One law for core and cover, and no concrete deducted for bars."""

    law: Law
    near: Floats  # the depths of the outermost bars
    far: Floats

    def plane(self, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The strain at the edge and the curvature, then how each changes with the unknown."""
        raise NotImplementedError

    def _strips(self, edge: Floats, curvature: Floats) -> tuple[Floats, Floats, Floats]:
        """Depths, forces and stiffnesses at Gauss points, placed between the kinks of the law and of the void."""
        law, o, found = self.law, self.outline, []
        kinks = [(edge - strain) / curvature for strain in (law.limit, law.peak_strain, 0)]
        for is_void in (False, True) if o.void.any() else (False,):
            cut, peak, zero = np.clip(kinks, *((o.void_top, o.void_bottom) if is_void else (0, o.h)))
            for top, bottom in ((cut, peak), (peak, zero)):
                if top is cut and not (peak > cut).any():
                    continue
                y = (top + bottom) / 2 + _POINTS * (bottom - top)
                area, strain = (
                    _WEIGHTS * (bottom - top) * (-o.void if is_void else o.outer_width(y)),
                    edge - curvature * y,
                )
                if top is cut:
                    found.append((y, area * (law.peak - law.descent * (strain - law.peak_strain)), -area * law.descent))
                else:
                    share = np.clip(strain / law.peak_strain, 0, 1) ** (law.power - 1)
                    found.append(
                        (y, area * law.modulus * strain * (1 - share / law.power), area * law.modulus * (1 - share))
                    )
        y, force, stiffness = (np.vstack(parts) for parts in zip(*found, strict=True))
        return y, force, stiffness

    def forces(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The axial force, and its change with the unknown in the concrete and in the steel."""
        edge, curvature, by_edge, by_curvature = self.plane(x)
        y, force, stiffness = self._strips(edge, curvature)
        elastic = STEEL_MODULUS * (edge - curvature * self.depths)
        stress = np.minimum(np.maximum(elastic, -self.fy), self.fy)
        stiff = self.areas * (stress == elastic)
        in_steel = STEEL_MODULUS * (by_edge * stiff.sum(axis=0) - by_curvature * (stiff * self.depths).sum(axis=0))
        in_concrete = (stiffness * (by_edge - by_curvature * y)).sum(axis=0)
        return force.sum(axis=0) + (self.areas * stress).sum(axis=0), in_concrete, in_steel

    def point(self) -> Point:
        x = solve(self)
        edge, curvature, *_ = self.plane(positive(x))
        (y, force, _), middle = self._strips(edge, curvature), self.outline.h / 2
        steel = self.areas * np.clip(STEEL_MODULUS * (edge - curvature * self.depths), -self.fy, self.fy)
        moment = (force * (middle - y)).sum(axis=0) + (steel * (middle - self.depths)).sum(axis=0)
        return Point(np.where(x == 0, 0.0, moment), curvature)

    @property
    def _squash(self) -> Floats:
        steel: Floats = self.areas.sum(axis=0) * self.fy
        return self.law.peak * self.outline.area(self.outline.h) + steel + 0 * self.axial


class Ultimate(Confined):
    """εcu at the outermost compression bar. The unknown is the neutral axis's depth below that bar."""

    def plane(self, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        curvature = self.law.limit / x
        return self.law.limit + curvature * self.near, curvature, -curvature * self.near / x, -curvature / x

    def start(self) -> Start:
        h, squash = self.outline.h, self._squash
        least, most = (self.forces(share * h)[0] for share in (1e-6, 1e3))
        guess = np.clip((self.axial - 0.4 * least) * h / (0.7 * squash), 0.02 * h, 0.7 * h)
        return Start(guess + 0 * most, 1e3 * h, squash, (self.axial > least) & (self.axial < most))

    def unbalance(self, c: Floats) -> tuple[Floats, Floats, Floats]:
        force, in_concrete, in_steel = self.forces(c)
        return force - self.axial, np.maximum(in_concrete, 0), in_steel * c**2


class FirstYield(Confined):
    """σy/Es at the outermost tension bar. The unknown is the edge's strain over that, plus 1."""

    def plane(self, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        strain = self.fy / STEEL_MODULUS
        return strain * (x - 1), strain * x / self.far, strain, strain / self.far

    def start(self) -> Start:
        """It does not balance where the ultimate point comes first."""
        high, squash = (1 + self.law.limit * STEEL_MODULUS / self.fy) / (1 - self.near / self.far), self._squash
        balances = (self.axial > -self.areas.sum(axis=0) * self.fy) & (self.axial < (most := self.forces(high)[0]))
        return Start(np.minimum(1.5, 0.9 * high) + 0 * (squash + most), high, squash, balances)

    def unbalance(self, c: Floats) -> tuple[Floats, Floats, Floats]:
        force, in_concrete, in_steel = self.forces(c)
        return force - self.axial, np.maximum(in_concrete + in_steel, 0), np.zeros_like(c)
