"""Our own shear strength of beams, N: the greater of beam action and a direct strut."""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import term
from . import fitted
from .common import IGNORES_AXIAL, WEB
from .method import Condition, Method, Range

ASSUMED_BEARING = 0.25  # of d
_NO_STRUT = 3.5  # the a/d at which the strut has faded out


def bearing_ratio(m: Members) -> Floats:
    return term("λr", np.where(np.isnan(m.bearing), ASSUMED_BEARING, np.minimum(m.bearing / m.d, 0.7)))


def rcshear_beam(m: Members, k: Mapping[str, float] = fitted.BEAM) -> Floats:
    """Neither mechanism rises with a/d, nor falls with Fc, the steel, the stirrups or the bearing."""
    steel, concrete = term("pt", 100 * m.tension_ratio, "%"), term("f", m.fc / 30)
    stirrups = term("pσ", np.minimum(m.hoop_ratio * m.fwy, 0.25 * m.fc), STRESS)

    # Cracks open wider, and so interlock less, in deep beams with little steel; and they are smoother at high Fc.
    size = term("λ", 1 / np.sqrt(1 + m.d * concrete / (k["beam_size"] * steel)))
    cracked = k["beam"] * concrete ** k["beam_fc"] * size / np.maximum(m.span_ratio, 1) ** k["beam_span"]
    # No test has stirrups beyond a/d = 2.5, so from there the limit falls to the 45° truss.
    cot = term("cotθ", np.interp(m.span_ratio, (2.5, 3), (2.5, 1)))
    truss = np.minimum(k["beam_stirrups"] * np.sqrt(stirrups * m.fc), 0.9 * stirrups * cot)
    beam = term("τb", term("τc", cracked, STRESS) + term("τw", truss, STRESS), STRESS)

    bearing = bearing_ratio(m)
    strut = k["arch"] * steel ** k["arch_steel"] * concrete ** k["arch_fc"] * (400 / m.d) ** k["arch_size"]
    slope = term("g", (1 + k["arch_bearing"] * bearing) / (1 + (m.span_ratio / k["arch_span"]) ** 2))
    fading = term("κ", np.clip((_NO_STRUT - m.span_ratio) / 1.5, 0, 1))
    arch = term("τa", fading * (term("τs", strut, STRESS) * slope + k["arch_stirrups"] * np.sqrt(stirrups)), STRESS)
    return term("Qsu", np.maximum(beam, arch) * m.b * m.d, "N")


def is_slender(m: Members) -> Bools:
    """Where the test databases draw the line: above a/d = 2.5, and without stirrups above 2.4."""
    return np.round(m.span_ratio, 2) > np.where(m.hoop_ratio == 0, 2.4, 2.5)


METHODS = (
    Method(
        "rcshear_beam",
        "shear",
        Text("rcshear's beam shear strength, deep to slender", "rcshearの梁せん断強度式（ディープビーム～棒部材）"),
        "rcshear; fitted to public tests of simply supported beams under point loads",
        "reconstructed",
        rcshear_beam,
        (*WEB, "span", "tension_bars"),
        ranges=tuple(Range(name, *bounds) for name, bounds in fitted.BEAM_RANGES.items()),
        size_effect=True,
        cautions=(
            IGNORES_AXIAL,
            Condition(
                "slender_with_stirrups",
                Text("slender beams with stirrups are not validated", "せん断補強筋のある棒部材（a/d>2.5）は未検証"),
                lambda m: is_slender(m) & (m.hoop_ratio > 0),
            ),
            Condition(
                "assumed_bearing",
                Text("a bearing length of 0.25·d is assumed", "支圧板の長さを0.25dと仮定"),
                lambda m: np.isnan(m.bearing) & (m.span_ratio < _NO_STRUT),
            ),
            Condition(
                "other_loading",
                Text(
                    "it is validated for point loads on simple supports only, not for reversed or uniform loads",
                    "単純支持・集中荷重でのみ検証（正負繰返し・等分布荷重は未検証）",
                ),
                lambda m: ~m.simply_supported | m.uniform,
            ),
        ),
        remarks="A mean strength, checked only against laboratory tests. The strut needs the load on top of the beam, "
        "the support beneath it and the bars anchored beyond the support. Slender beams with stirrups are not "
        "validated: from a/d = 3 their stirrups count no more than in a 45° truss.",
    ),
)
