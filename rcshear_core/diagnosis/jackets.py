"""Jackets on columns. They stop short of the ends, so they add shear strength and no flexural strength."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats, Ints, fill, spread
from ..formulas.walls import jbdpa_stress
from ..members import STRESS, Members
from ..members.batch import Batch, known_as
from ..tracing.trace import term
from .columns import Ductility, ductility_steps
from .ranks import steel_percent

JACKETS = ("steel", "fibre", "rc")
PLATE_MM, MOST_LAYERS, CONCRETE_MM = 4.5, 4, 100.0
PLATE_STRENGTH = 235.0
CONCRETE_HOOPS = 2 * 126.7 * (295 + 49) / 100  # 2-D13@100 of SD295, N/mm
LEAST_MARGIN = 1.1
MOST_STRESS = 3.5


@dataclass(frozen=True)
class Jackets(Batch):
    b: Floats = known_as("tj", "mm")  # of new concrete, all round
    pull: Floats = known_as("Tj", "N/mm")  # of both sides, for each mm of height; NaN for no jacket
    fc: Floats = known_as("Fcj", STRESS)  # NaN where it is no weaker than the column's


def fibre_pull(thickness: float, modulus: float, strength: float) -> float:
    """Of one layer."""
    return 2 * thickness * min(0.007 * modulus, 2 * strength / 3)


def jacketed_shear(m: Members, j: Jackets) -> Floats:
    b, h, d = (
        term(name, size, "mm") for name, size in (("b2", m.b + 2 * j.b), ("D2", m.h + 2 * j.b), ("d2", m.d + j.b))
    )
    own = term("S0", np.minimum(m.hoop_ratio, 0.012) * m.fwy * m.b / b, STRESS)
    hoops = term("S", np.maximum(own, np.minimum(own + j.pull / b, MOST_STRESS)), STRESS)
    fc = term("Fc2", np.where(j.fc < m.fc, j.fc, m.fc), STRESS)
    stress = jbdpa_stress(
        fc, term("pt", 100 * m.tension.area / (b * d), "%"), m.shear_span / d, hoops, m.axial / (b * h)
    )
    return term("Qsu", stress * b * 0.8 * h, "N")


def stouter(m: Members, j: Jackets) -> Members:
    """The columns with the L/D of their jackets, and all else as it was."""
    scale = m.h / (m.h + 2 * j.b)
    return replace(
        m, length=m.length * scale, shear_span=m.shear_span * scale, standard_height=m.standard_height * scale
    )


def jacketed(m: Members, j: Jackets, flexure: Floats, steel_limit: float) -> Ductility:
    m = m.diagnosed
    shear = jacketed_shear(m, j) if m.symmetric else np.minimum(jacketed_shear(m, j), jacketed_shear(m.flipped, j))
    found = ductility_steps(stouter(m, j), flexure, np.maximum(shear, 0), steel_percent(m), steel_limit, jacketed=True)
    return found.where((flexure > 0) & (shear > 0))


def least_jackets(
    m: Members, index: Ints, flexure: Floats, layer: float, steel_limit: float
) -> Iterator[tuple[str, Floats, Floats]]:
    """Each kind, with the least size that gives the members in `index` the margin, and their F with it.

    Where none does, the size is infinite and F is minus infinity, so that the worst of several load cases is plain.
    """
    part, flexure, none = m.take(index), flexure[index], np.full(len(index), np.nan)

    def tried(size: Floats | float, pull: float, thickness: float) -> tuple[Floats, Floats]:
        size = fill(none, size)
        found = jacketed(part, Jackets(fill(none, thickness), pull * size, none), flexure, steel_limit)
        enough = found.shear >= LEAST_MARGIN * flexure
        return np.where(enough, size, np.inf), np.where(enough, found.ductility_index, -np.inf)

    layers = np.full(len(index), float(MOST_LAYERS))
    for count in range(MOST_LAYERS - 1, 0, -1):
        sheets = Jackets(fill(none, 0.0), fill(none, count * layer), none)
        sides = (part.diagnosed,) if part.symmetric else (part.diagnosed, part.diagnosed.flipped)
        layers[np.all([jacketed_shear(side, sheets) >= LEAST_MARGIN * flexure for side in sides], axis=0)] = count
    options: tuple[tuple[Floats | float, float, float], ...] = (
        (PLATE_MM, 2 * PLATE_STRENGTH, 0.0),
        (layers, layer, 0.0),
        (CONCRETE_MM, CONCRETE_HOOPS / CONCRETE_MM, CONCRETE_MM),
    )
    for kind, option in zip(JACKETS, options, strict=True):
        size, ductility_index = (spread(values, index, len(m), np.nan) for values in tried(*option))
        yield kind, size, ductility_index
