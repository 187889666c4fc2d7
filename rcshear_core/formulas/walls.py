"""Strengths of walls, each as a shear force in N."""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS
from ..members.walls import Walls
from ..tracing.trace import term
from . import fitted
from .method import Method, Scatter

JBDPA = "JBDPA, standard for the seismic evaluation of existing RC buildings (2001)"


def jbdpa_stress(fc: Floats, steel_percent: Floats, span_ratio: Floats, hoops: Floats, axial_stress: Floats) -> Floats:
    """The diagnosis's shear stress at failure, reduced for weak concrete."""
    weak, ratio = term("kr", np.minimum(0.244 + 0.056 * fc, 1)), term("M/(Q·l)", np.clip(span_ratio, 1, 3))
    concrete = term("τc", 0.053 * steel_percent**0.23 * (fc + 18) / (ratio + 0.12), STRESS)
    return term("τsu", weak * (concrete + 0.85 * np.sqrt(hoops) + 0.1 * np.minimum(axial_stress, 8)), STRESS)


def wall_flexure(w: Walls) -> Floats:
    pull = w.end_area * w.fy + 0.5 * w.web_ratio * w.b * w.web * w.fy_web + 0.5 * w.axial
    return term("Qmu", term("Mu", pull * w.arm, "N·mm") / w.shear_span, "N")


def hirosawa_min(w: Walls) -> Floats:
    steel = term("pte", 100 * w.tension_area / (w.thickness * w.h), "%")
    arm = term("je", np.where(w.ends == 2, w.h - w.end_h, 0.8 * w.h), "mm")
    stress = jbdpa_stress(w.fc, steel, w.shear_span / w.h, w.hoop_stress, w.axial_stress)
    return term("Qsu", (1 - w.opening) * stress * w.thickness * arm, "N")


def hirosawa_mean(w: Walls) -> Floats:
    d = term("d", np.where(w.ends == 2, w.h - w.end_h / 2, 0.95 * w.h), "mm")
    steel, ratio = term("pte", 100 * w.tension_area / (w.thickness * d), "%"), np.clip(w.shear_span / w.h, 1, 3)
    concrete = term("τc", 0.068 * steel**0.23 * (w.fc + 18) / np.sqrt(term("M/(Q·l)", ratio) + 0.12), STRESS)
    stress = term(
        "τsu", concrete + 0.85 * np.sqrt(w.hoop_stress) + 0.1 * np.minimum(w.axial_stress, 0.4 * w.fc), STRESS
    )
    return term("Qsu", w.opening_factor * stress * w.thickness * 7 * d / 8, "N")


def aci_wall(w: Walls) -> Floats:
    pushed = np.interp(2 * w.shear_span / w.h, (1.5, 2), (0.25, 0.17))
    alpha = term("αc", np.where(w.axial < 0, np.maximum(0.17 * (1 + w.axial_stress / 3.45), 0), pushed + 0 * w.axial))
    stress = term("τn", np.minimum(alpha * np.sqrt(w.fc) + w.hoop_ratio * w.fwy, 0.83 * np.sqrt(w.fc)), STRESS)
    return term("Qsu", stress * w.b * (w.h - w.opening_width), "N")


def section_flexure(w: Walls) -> Floats:
    """With the depth of the compression zone, which `wall_flexure` leaves out."""
    web = term("Tw", w.web_ratio * w.b * w.web * w.fy_web, "N")
    width = np.where(w.ends == 2, np.maximum(w.end_b, w.b), w.b)
    zone = term("c", (web + np.maximum(w.axial, 0)) / (0.85 * w.fc * width + 2 * web / w.h), "mm")
    moment = w.end_area * w.fy * w.arm + 0.5 * (web + w.axial) * np.maximum(w.h - zone, 0.4 * w.h)
    return term("Qf", moment / w.shear_span, "N")


def rcshear_wall(w: Walls, k: Mapping[str, float] = fitted.WALL) -> Floats:
    """Flexure and shear weaken each other, so the peak lies on a rounded curve between the two."""
    flexure, shear = k["flexure"] * np.maximum(section_flexure(w), 0), k["shear"] * np.maximum(hirosawa_mean(w), 0)
    return term("Qu", 1 / (1 / flexure ** k["power"] + 1 / shear ** k["power"]) ** (1 / k["power"]), "N")


_WEB = ("b_mm", "h_mm", "ends", "shear_span_mm", "fc_mpa", "axial_kn")

METHODS = (
    Method(
        "wall_flexure",
        "flexure",
        Text("Flexural strength of a wall", "耐震壁の曲げ終局強度"),
        JBDPA,
        "reconstructed",
        wall_flexure,
        (*_WEB, "end_bars", "web_bars"),
        member="wall",
        scatter=(Scatter("shipped:walls", *fitted.WALL_SCATTER["wall_flexure"]),),
        remarks="Above σ0 = 0.3·Fc tests fall a quarter short, so such a wall is never `ok`.",
    ),
    Method(
        "hirosawa_mean",
        "shear",
        Text("Hirosawa's mean shear strength of a wall", "耐震壁のせん断終局強度（広沢 mean 式）"),
        "MLIT notice 594",
        "verified",
        hirosawa_mean,
        (*_WEB, "end_bars", "web_bars", "hoops"),
        member="wall",
        scatter=(Scatter("shipped:walls", *fitted.WALL_SCATTER["hirosawa_mean"]),),
        remarks="It decides a wall's flags and rank. The floor on the tension steel, ae, is ours.",
    ),
    Method(
        "hirosawa_min",
        "shear",
        Text("Hirosawa's lower shear strength of a wall", "耐震壁のせん断終局強度（広沢 min 式）"),
        JBDPA,
        "reconstructed",
        hirosawa_min,
        (*_WEB, "end_bars", "web_bars", "hoops"),
        member="wall",
        remarks="It decides a wall's class, F and share of Is.",
    ),
    Method(
        "aci_wall",
        "shear",
        Text("ACI 318 shear strength of a wall", "ACI 318 の壁のせん断強度"),
        "ACI 318-19, 18.10.4",
        "cross-checked",
        aci_wall,
        (*_WEB, "hoops"),
        member="wall",
        remarks="No strength reduction factor. Taking 2a as the wall's height is ours.",
    ),
    Method(
        "rcshear_wall",
        "combined",
        Text("rcshear's peak strength of a wall", "rcshearの耐震壁最大耐力式"),
        "rcshear; fitted to public tests of walls without openings",
        "reconstructed",
        rcshear_wall,
        (*_WEB, "end_bars", "web_bars", "hoops"),
        member="wall",
        remarks="A mean strength in either mode, for comparison only. No test had an opening or just one end column.",
    ),
)
