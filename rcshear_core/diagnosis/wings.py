"""Columns with wing walls."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, known, positive
from ..formulas.walls import jbdpa_stress
from ..members import STRESS, Members
from ..members.batch import Batch, known_as
from ..tracing.trace import term
from .columns import SHORT_COLUMN, Ductility, diagnosis_strengths
from .walls import Senses, of_senses


@dataclass(frozen=True)
class Wings(Batch):
    b: Floats = known_as("t", "mm")
    one: Floats = known_as("l1", "mm")  # 0 for none
    other: Floats = known_as("l2", "mm")
    ratio: Floats = known_as("pv")
    fy: Floats = known_as("σv", STRESS)

    @property
    def length(self) -> Floats:
        return self.one + self.other


def winged(m: Members, w: Wings, pushed: Floats) -> tuple[Floats, Floats]:
    """Qmu and Qsu with a wing of length `pushed` in compression."""
    area = term("A", m.b * m.h + w.b * w.length, "mm²")
    width, depth = term("be", area / (m.h + w.length), "mm"), term("de", m.d + pushed, "mm")
    pull = term("T", m.tension.area * m.fy, "N")
    webs = np.minimum(m.hoop_ratio, 0.012) * m.fwy * m.b + np.minimum(w.ratio, 0.012) * w.fy * w.b
    moment = pull * (0.9 * m.h + pushed) + m.axial * (0.5 * m.h + pushed) - (m.axial + pull) ** 2 / (2 * width * m.fc)
    steel, hoops = term("pte", 100 * m.tension.area / (width * depth), "%"), term("S", webs / width, STRESS)
    stress = jbdpa_stress(m.fc, steel, m.shear_span / depth, hoops, term("σ0", m.axial / area, STRESS))
    return term("Qmu", term("Mu", moment, "N·mm") / m.shear_span, "N"), term("Qsu", stress * width * 7 * depth / 8, "N")


def wing_senses(m: Members, w: Wings) -> Senses:
    """Never less than the bare column. Nothing says which face lies by which wing, so each is tried with each."""
    bare, m = diagnosis_strengths(m)[:2], m.diagnosed
    unknown = 0 * (w.b + w.fy + m.length)
    pairs = []
    for pushed in (w.one, w.other):
        for side in (m,) if m.symmetric else (m, m.flipped):
            both = zip(winged(side, w, pushed), bare, strict=True)
            flexure, shear = (np.where(pushed > 0, np.maximum(own, least), least) + unknown for own, least in both)
            pairs.append((flexure, shear))
    return of_senses(pairs)


def wing_ductility(m: Members, s: Senses, counted: Senses) -> Ductility:
    """`counted` gives the strength, which may take a longer shear span than the class does."""
    short, none = m.strut_length <= SHORT_COLUMN * m.h, np.full(len(m), np.nan)
    strength = positive(np.minimum(counted.flexure, counted.shear))
    found = Ductility(
        np.where(short, 2.0, s.ratio < 1), np.where(short, 0.8, 1.0), none, none, s.flexure, s.shear, strength
    )
    return found.where(m.two_way & known(s.ratio))
