"""A batch of walls, in N and mm."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.caching import cached_property
from ..tracing.trace import term
from .batch import STRESS, Batch, known_as

MOST_OPENING = 0.4


@dataclass(frozen=True)
class Walls(Batch):
    b: Floats = known_as("t", "mm")
    h: Floats = known_as("h", "mm")  # overall, with the end columns
    ends: Floats = known_as("e")
    end_b: Floats = known_as("Bc", "mm")
    end_h: Floats = known_as("Dc", "mm")
    length: Floats = known_as("L", "mm")
    shear_span: Floats = known_as("a", "mm")
    story_height: Floats = known_as("H", "mm")
    opening_width: Floats = known_as("l0", "mm")
    opening_height: Floats = known_as("h0", "mm")
    fc: Floats = known_as("Fc", STRESS)
    end_area: Floats = known_as("at", "mm²")
    fy: Floats = known_as("σy", STRESS)
    web_ratio: Floats = known_as("pv")
    fy_web: Floats = known_as("σv", STRESS)
    hoop_ratio: Floats = known_as("ph")
    fwy: Floats = known_as("σwy", STRESS)
    axial: Floats = known_as("N", "N")

    @cached_property
    def senses(self) -> tuple[Self, Self]:
        """With one end column, the other sense pulls the bare end."""
        return self, replace(self, end_area=np.where(self.ends == 1, 0 * self.end_area, self.end_area))

    @cached_property
    def columns(self) -> Floats:
        """The ends that are columns: one no wider than the web is none."""
        return np.where(self.end_b <= self.b, 0 * self.ends, self.ends)

    @cached_property
    def web(self) -> Floats:
        return term("lweb", self.h - self.ends * self.end_h, "mm")

    @cached_property
    def area(self) -> Floats:
        return term("A", self.b * self.web + self.ends * self.end_h * self.end_b, "mm²")

    @cached_property
    def thickness(self) -> Floats:
        return term("te", np.minimum(self.area / self.h, 1.5 * self.b), "mm")

    @cached_property
    def axial_stress(self) -> Floats:
        return term("σ0", self.axial / self.area, STRESS)

    @cached_property
    def hoop_stress(self) -> Floats:
        return term("S", np.minimum(self.hoop_ratio * self.b / self.thickness, 0.012) * self.fwy, STRESS)

    @cached_property
    def arm(self) -> Floats:
        return term("lw", np.where(self.ends == 2, self.h - self.end_h, 0.9 * self.h), "mm")

    @cached_property
    def opening(self) -> Floats:
        by_area = np.sqrt(self.opening_width * self.opening_height / (self.arm * self.story_height))
        return term("η", np.maximum(by_area, self.opening_width / self.arm))

    @cached_property
    def opening_factor(self) -> Floats:
        return term("r2", 1 - np.maximum(self.opening, self.opening_height / self.story_height))

    @cached_property
    def tension_area(self) -> Floats:
        return term("ae", np.maximum(self.end_area, 0.1 * self.h * self.b * self.web_ratio), "mm²")

    @cached_property
    def is_no_wall(self) -> Bools:
        return (self.opening > MOST_OPENING) | (self.opening_height >= self.length)
