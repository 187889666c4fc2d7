"""Our own strength of deep beams, N: a strut-and-tie model, averaged with `rcshear_beam`."""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import term
from . import beam_shear, fitted
from .method import Condition, Method


def strut_and_tie(m: Members, k: Mapping[str, float] = fitted.STRUT) -> Floats:
    """A strut from the bearing to the elastic compression zone, which softens as it flattens; and the stirrups."""
    steel = term("nρ", 200_000 / (4700 * np.sqrt(m.fc)) * m.tension_ratio)
    zone = term("kc", np.sqrt(steel**2 + 2 * steel) - steel)
    cot = term("cotθs", m.span_ratio / (1 - zone / 3))
    strength = term(
        "fs", k["strut"] * (m.fc / 30) ** k["fc"] * (400 / m.d) ** k["size"] / (1 + k["slope"] * cot), STRESS
    )
    strut = term("τst", strength * (zone * cot + k["bearing"] * beam_shear.bearing_ratio(m)) / (1 + cot**2), STRESS)
    stirrups = np.minimum(m.hoop_ratio * m.fwy, 0.25 * m.fc)
    tie = term("τt", k["stirrups"] * stirrups * np.minimum(m.span_ratio, 2.5), STRESS)
    return term("Qst", (strut + tie) * m.b * m.d, "N")


def rcshear_deep(m: Members) -> Floats:
    return term("Qsu", np.sqrt(strut_and_tie(m) * beam_shear.rcshear_beam(m)), "N")


(_BEAM,) = beam_shear.METHODS

METHODS = (
    Method(
        "rcshear_deep",
        "shear",
        Text(
            "rcshear's deep beam strength, with a strut and tie",
            "rcshearのディープビームせん断強度式（ストラット・タイ併用）",
        ),
        _BEAM.source,
        "reconstructed",
        rcshear_deep,
        _BEAM.inputs,
        ranges=_BEAM.ranges,
        excludes=(
            Condition(
                "not_deep",
                Text(
                    "it is for simply supported deep beams under point loads",
                    "単純支持・集中荷重のディープビームのみ対象",
                ),
                lambda m: ~m.simply_supported | m.uniform | beam_shear.is_slender(m),
            ),
        ),
        size_effect=True,
        cautions=tuple(one for one in _BEAM.cautions if one.code in ("ignores_axial", "assumed_bearing")),
        remarks="A mean strength: the geometric mean of a strut-and-tie model and `rcshear_beam`, whose conditions "
        "it shares.",
    ),
)
