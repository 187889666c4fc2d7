"""Shear in beam-column joints, N."""

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members.joints import Joints
from ..tracing.trace import term
from .method import Method

LEAST_MARGIN = 1.1


def joint_demand(j: Joints) -> Floats:
    """When the beams yield. The column's shear relieves it, but is not counted at a roof or where it is unknown."""
    area = np.where(j.beams == 2, j.top_area + j.bottom_area, np.maximum(j.top_area, j.bottom_area) + 0 * j.beams)
    pull = term("T", area * j.fy, "N")
    relief = 0.9 * pull * j.beam_d * j.beam_span / ((j.beam_span - j.h) * j.story_height)
    unrelieved = j.is_roof | np.isnan(j.beam_span + j.story_height)
    return term("Vj", pull - term("Vc", np.where(unrelieved, 0.0, relief), "N"), "N")


def aij_joint(j: Joints) -> Floats:
    shape = term("κ", 0.4 + 0.3 * (j.beams - 1) + np.where(j.is_roof, 0.0, 0.3))
    held, depth = (
        term("φ", np.where(j.transverse == 2, 1.0, 0.85)),
        term("Dj", np.where(j.beams == 2, j.h, j.anchorage), "mm"),
    )
    return term("Vju", shape * held * 0.8 * j.fc**0.7 * j.width * depth, "N")


def aci352_joint(j: Joints) -> Floats:
    along = np.where((j.beams == 2) & (j.beam_b >= 0.75 * j.b), 1.0, 0 * j.beams)
    pairs = term("pairs", along + np.where(j.transverse == 2, 1.0, 0.0))
    gamma = term("γ", np.interp(pairs + np.where(j.is_roof, 0.0, 1.0), (0, 1, 2, 3), (8, 12, 15, 20)))
    return term("Vn", 0.083 * gamma * np.sqrt(j.fc) * j.width * j.h, "N")


_INPUTS = ("b_mm", "h_mm", "beam_b_mm", "joint_shape", "fc_mpa")

METHODS = (
    Method(
        "aij_joint",
        "shear",
        Text("AIJ shear strength of a joint", "柱梁接合部のせん断終局強度（靱性保証型指針）"),
        "AIJ, design guidelines based on the inelastic displacement concept (1999)",
        "cross-checked",
        aij_joint,
        (*_INPUTS, "anchorage_mm"),
        member="joint",
    ),
    Method(
        "aci352_joint",
        "shear",
        Text("ACI 352 shear strength of a joint", "ACI 352 の接合部せん断強度"),
        "ACI 352R-02, type 2",
        "cross-checked",
        aci352_joint,
        _INPUTS,
        member="joint",
        remarks="No strength reduction factor. It presumes hoops in the joint.",
    ),
)
