"""A batch of beam-column joints, in N and mm."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.caching import cached_property
from ..tracing.trace import term
from .batch import STRESS, Batch, known_as


@dataclass(frozen=True)
class Joints(Batch):
    b: Floats = known_as("b", "mm")
    h: Floats = known_as("D", "mm")
    beam_b: Floats = known_as("bb", "mm")
    beam_d: Floats = known_as("dbm", "mm")
    eccentricity: Floats = known_as("ec", "mm")
    anchorage: Floats = known_as("la", "mm")
    beam_span: Floats = known_as("Lb", "mm")
    story_height: Floats = known_as("H", "mm")
    beams: Floats = known_as("beams")  # 2 where they pass through; NaN for an unknown shape
    is_roof: Bools = known_as("roof")
    transverse: Floats = known_as("transverse beams")
    fc: Floats = known_as("Fc", STRESS)
    top_area: Floats = known_as("at", "mm²")
    bottom_area: Floats = known_as("ab", "mm²")
    fy: Floats = known_as("σy", STRESS)

    @cached_property
    def width(self) -> Floats:
        spare = (self.b - self.beam_b) / 2
        one, other = (
            np.minimum(np.maximum(side, 0) / 2, self.h / 4)
            for side in (spare + self.eccentricity, spare - self.eccentricity)
        )
        return term("bj", np.minimum(self.b, self.beam_b + one + other), "mm")
