"""Bond-splitting strength of the `tension` face, as a shear force, N. Equation numbers are the SABTEC note's."""

from functools import partial

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import term
from .common import NO_HOOPS, SABTEC
from .method import Condition, Method
from .truss_arch import NORMAL_CONCRETE, arch_area, crushing_limit, effective_strength, truss_efficiency


def _top_factor(m: Members) -> Floats:
    return term("αt", np.where(m.is_beam & m.tension.is_top, np.minimum(0.75 + m.fc / 400, 1), 1.0))


def first_layer(m: Members) -> Floats:
    """τbu1: equation 3."""
    bars, db = m.tension.layers[0], m.tension.bar_size
    side = term("bsi", (m.b - bars.width) / bars.width)
    side_cover = term("dcs", m.cover + m.hoop_size + db / 2, "mm")
    corner = term("bci", (2**0.5 * (side_cover + bars.inset) - db) / db)
    across = (54 + 45 * m.hoop_legs / bars.count) * (side + 1) * m.hoop_ratio
    hoops = term("kst", np.where(corner >= side, across, 140 * m.leg_area / (db * m.hoop_spacing)), STRESS)
    split = term("bi", np.minimum(side, corner))
    return term("τbu1", _top_factor(m) * ((0.085 * split + 0.10) * np.sqrt(m.fc) + hoops), STRESS)


def second_layer(m: Members) -> Floats:
    """τbu2: equation 4."""
    width = m.tension.layers[1].width
    side = term("bsi2", (m.b - width) / width)
    hoops = term("kst2", 99 * (side + 1) * m.hoop_ratio, STRESS)
    return term("τbu2", 0.6 * _top_factor(m) * ((0.085 * side + 0.10) * np.sqrt(m.fc) + hoops), STRESS)


def bond(m: Members, capped: bool) -> Floats:
    """Equations 1 and 2. `capped` holds τbu2 to τbu1, the note's remedy."""
    outer, *inner = m.tension.layers
    first = first_layer(m)
    flow = first * outer.perimeter
    if inner:
        second = np.minimum(second_layer(m), first) if capped else second_layer(m)
        flow = np.where(inner[0].area > 0, flow + second * inner[0].perimeter, flow)
    flow = term("Στφ", (1 - 10 * m.rp) * flow, "N/mm")
    strength, efficiency = effective_strength(m), truss_efficiency(m)
    arch = term("Va", np.maximum(strength - 2.5 * flow / (efficiency * m.be), 0) * arch_area(m), "N")
    total = term("Qbu", np.minimum(flow * m.je + arch, crushing_limit(m, efficiency, strength)), "N")
    return np.where(m.tension.area == 0, np.inf, total)  # a face with no bars has nothing to split


def _cap_acts(m: Members) -> Bools:
    if len(m.tension.layers) < 2:
        return np.zeros(len(m), bool)
    one, other = (
        (side.tension.layers[1].area > 0) & (second_layer(side) > first_layer(side)) for side in (m, m.flipped)
    )
    return one | other


def _third_layer(m: Members) -> Bools:
    if len(m.tension.layers) < 3:
        return np.zeros(len(m), bool)
    return (m.tension.layers[2].area > 0) | (m.compression.layers[2].area > 0)


_INPUTS = ("b_mm", "h_mm", "span", "fc_mpa", "bar_sizes", "hoops", "hoop_spacing_mm", "truss_size", "rp", "axial_kn")
_EXCLUDES = (
    Condition("not_seismic", Text("it is for double curvature", "逆対称曲げの部材のみ対象"), lambda m: ~m.seismic),
    NO_HOOPS,
    Condition(
        "plain_bars",
        Text("plain bars slip rather than split; slip is not checked", "丸鋼は付着割裂の対象外（抜け出しは未検討）"),
        lambda m: m.tension.is_plain & m.compression.is_plain,
    ),
)
_THIRD_LAYER = Condition(
    "third_layer", Text("bars beyond the second layer add no bond", "3段目以降の主筋の付着は算入しない"), _third_layer
)

METHODS = (
    Method(
        "aij_bond",
        "bond",
        Text("AIJ 1999 bond splitting, second layer capped", "靱性保証型指針 付着割裂耐力（τbu2≦τbu1の修正式）"),
        SABTEC,
        "verified",
        partial(bond, capped=True),
        _INPUTS,
        NORMAL_CONCRETE,
        _EXCLUDES,
        cautions=(
            Condition("capped", Text("the cap τbu2 ≤ τbu1 acts", "上限 τbu2≦τbu1 が作用"), _cap_acts),
            _THIRD_LAYER,
        ),
        remarks="Reproduces the note's Table 1. The note leaves out some of that table's inputs, and its printed tanθ "
        "misses the table by over 5 kN, so tanθ is that of `aij_ductility`. The missing inputs (Rp = 0.02, be = 600, "
        "je = 786, top bars) were found by fitting. Both faces are checked, and the lesser counts. αt is held to 1, "
        "which it would pass above Fc 100.",
    ),
    Method(
        "aij_bond_uncapped",
        "bond",
        Text("AIJ 1999 bond splitting, as written", "靱性保証型指針 付着割裂耐力（原式）"),
        SABTEC,
        "verified",
        partial(bond, capped=False),
        _INPUTS,
        NORMAL_CONCRETE,
        _EXCLUDES,
        cautions=(_THIRD_LAYER,),
        remarks="The guideline without the note's remedy. It overrates a second layer of few bars.",
    ),
)
