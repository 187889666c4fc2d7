"""Invented piers, and the same sections in structuralcodes, with the laws that the code states."""

import numpy as np
from shapely import Point, box
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, UserDefined
from structuralcodes.sections import BeamSection

FC, FY, INSET, BAR = 24, 345, 100 + 20 + 16, 32
PIER = {"member_type": "pier", "cover_mm": 100, "shear_span_mm": 10_000, "fc_mpa": FC, "fy_mpa": FY, "fwy_mpa": FY}
PIER |= {"hoops": "2-20mm@150", "hoop_free_length_mm": 900, "axial_kn": 6000, "h_mm": 2200}
FACES = {"b_mm": 3000, "top_bars": "20-32mm", "bottom_bars": "20-32mm", "side_bars": "16-32mm"}
PIERS = {
    "rectangle": PIER | FACES,
    "circle": PIER | {"shape": "circle", "main_bars": "48-32mm"},
    "hollow": PIER | FACES | {"shape": "hollow", "wall_thickness_mm": 300},
    "oval": PIER | {"shape": "oval", "b_mm": 1400, "main_bars": "48-32mm"},
}


def concrete_law(shape, motion):
    """Hoshikuma's, as a polygon; and its limit."""
    p, (alpha, beta) = 4 * np.pi * 100 / (150 * 900) * FY, (1, 1) if shape == "circle" else (0.2, 0.4)
    peak, at, descent = FC + 3.8 * alpha * p, 0.002 + 0.033 * beta * p / FC, 11.2 * FC**2 / p
    n, limit = 25_000 * at / (25_000 * at - peak), at + 0.2 * peak / descent * motion
    strain = np.linspace(0, at, 13)
    stress = 25_000 * strain * (1 - (strain / at) ** (n - 1) / n)
    strain, stress = np.append(strain, limit + 1e-9), np.append(stress, peak - descent * (limit - at))
    return UserDefined([*-strain[::-1], 1.0], [*-stress[::-1], 0.0]), limit


def section(shape, motion):
    """The load acts along z."""
    law, limit = concrete_law(shape, motion)
    half, top = PIERS[shape].get("b_mm", 2200) / 2, 1100 - INSET
    if shape in ("circle", "oval"):
        spine = Point(0, 0) if shape == "circle" else box(-1e-6, half - 1100, 1e-6, 1100 - half)
        outline, line = spine.buffer(half, 24), spine.buffer(half - INSET, 64).exterior
        bars = [line.interpolate(k / 48, normalized=True).coords[0] for k in range(48)]
    else:
        outline = box(-half, -1100, half, 1100)
        outline = outline.difference(outline.buffer(-300)) if shape == "hollow" else outline
        bars = [(y, z) for z in (-top, top) for y in np.linspace(INSET - half, half - INSET, 20)]
        bars += [(y, z) for z in np.linspace(-top, top, 10)[1:-1] for y in (INSET - half, half - INSET)]
    geometry = SurfaceGeometry(outline, GenericMaterial(2400, law))
    steel = GenericMaterial(7850, ElasticPlastic(200_000, FY, eps_su=0.3))
    for bar in bars:
        geometry = add_reinforcement(geometry, bar, BAR, steel)
    return BeamSection(geometry), limit
