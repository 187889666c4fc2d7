"""Flexural strength, N·mm, with the member's `tension` face in tension."""

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..sections.capacity import Block, capacity, outline_of
from ..sections.solver import STEEL_MODULUS
from ..tracing.trace import found, plain, term
from .common import NAKAHARA, SECTION, nakahara_flexure
from .method import Condition, Method, Range


def _beam(m: Members) -> Floats:
    return 0.9 * m.tension.area * m.fy * m.d


def aij_flexure(m: Members) -> Floats:
    """The AIJ approximations: the multi-layer form for a column, 0.9·at·σy·d for a beam."""
    g1 = term("g1", m.face_distance / m.h)
    concrete = m.b * m.h * m.fc
    balance = term("Nb", 0.22 * (1 + g1) * concrete, "N")
    steel = term("Ms", (m.tension.area + m.side_area / 2) * m.fy * g1 * m.h, "N·mm")
    pulled = steel + 0.5 * m.axial * g1 * m.h
    light = steel + 0.5 * m.axial * m.h * (1 - m.axial_ratio)
    peak = steel + 0.024 * (1 + g1) * (3.6 - g1) * concrete * m.h
    heavy = peak * (m.squash_load - m.axial) / (m.squash_load - balance)
    column = np.where(m.axial < 0, pulled, np.where(m.axial <= balance, light, heavy))
    return term("Mu", np.where(m.is_beam, _beam(m), column), "N·mm")


def aij_flexure_simple(m: Members) -> Floats:
    """The form of design programs and seismic diagnosis, which counts the tension face's bars only."""
    steel = term("Ms", 0.8 * m.tension.area * m.fy * m.h, "N·mm")
    concrete = m.b * m.h * m.fc
    pulled = steel + 0.4 * m.axial * m.h
    light = steel + 0.5 * m.axial * m.h * (1 - m.axial_ratio)
    heavy = (steel + 0.12 * concrete * m.h) * (m.squash_load - m.axial) / (m.squash_load - 0.4 * concrete)
    column = np.where(m.axial < 0, pulled, np.where(m.axial_ratio <= 0.4, light, heavy))
    return term("Mu", np.where(m.is_beam & (m.axial == 0), _beam(m), column), "N·mm")


def aci_block(m: Members) -> Block:
    stress = term("σc", 0.85 * m.fc, STRESS)
    ratio = term("β1", np.clip(0.85 - 0.05 * (m.fc - 28) / 7, 0.65, 0.85))
    return Block(stress, ratio, found("εcu", np.full(len(m), 0.003), like=m.b), displaced_stress=stress)


def aci_flexure(m: Members) -> Floats:
    """Strain compatibility with the ACI stress block, and no strength reduction factor."""
    return capacity(m, aci_block(m)).moment


def balanced_pull(m: Members) -> Floats:
    """The force of tension bars that would yield just as the concrete crushes. Only a beam's axial force counts."""
    block = aci_block(m)
    edge = STEEL_MODULUS * block.edge_strain
    c = term("cb", m.d * edge / (edge + m.fy), "mm")
    stress = term("σs′", np.clip(edge * (1 - (m.h - m.compression.d) / c), -m.fy, m.fy), STRESS)
    concrete = block.stress * m.b * block.ratio * c
    if (raw := m.untraced()).is_shaped.any():
        concrete = block.stress * found("Ab", outline_of(raw).area(plain(block.ratio * c)), "mm²", like=m.b)
    push = concrete + m.compression.area * (stress - block.stress)
    return term("Tb", push - np.where(m.is_beam, m.axial, 0.0), "N")


def confinement(m: Members) -> Floats:
    """Sakino and Sun's strength gain K. The hoop is taken to have as many legs across the load as along it."""
    width = term("bc", m.b - 2 * m.cover - m.hoop_size, "mm")
    depth = term("hc", m.h - 2 * m.cover - m.hoop_size, "mm")
    volume = term("ρh", m.hoop_ratio * m.b * (width + depth) / (width * depth))
    leg = term("C", np.maximum(width, depth) / np.maximum(m.hoop_legs - 1, 1), "mm")
    arching = np.maximum(1 - m.hoop_spacing / (2 * np.minimum(width, depth)), 0)
    gain = 11.5 * volume * np.minimum(m.fwy, 687) / (0.85 * m.fc) * m.hoop_size / leg * arching
    return term("K", np.where(m.hoop_ratio == 0, 1.0, 1 + gain))


def confined_block(gain: Floats, plain_strength: Floats) -> Block:
    """The block with the force k·K·σp·b·c at k2·c from the edge."""
    peak = 0.94e-3 * plain_strength**0.25 * np.where(gain <= 1.5, 1 + 4.7 * (gain - 1), 3.35 + 20 * (gain - 1.5))
    edge = term("εcm", term("εco", peak) * (1.375 + 0.108 * gain - 0.102 / gain**4 * plain_strength / 42))
    k = term("k", 0.724 + 0.107 * gain - 0.037 / (gain - 0.007) * plain_strength / 42)
    k2 = term("k2", 0.383 + 0.046 * gain - 0.019 / (gain + 0.387) * plain_strength / 42)
    stress = term("σc", k * gain * plain_strength / (2 * k2), STRESS)
    return Block(stress, 2 * k2, edge, displaced_stress=np.zeros(len(gain)))


def sakino_sun(m: Members) -> Floats:
    """Strain compatibility with the confined stress block on the gross section."""
    return capacity(m, confined_block(confinement(m), term("σp", 0.85 * m.fc, STRESS))).moment


_BEAM_SIDE_BARS = Condition(
    "side_bars_ignored",
    Text(
        "the beam formula ignores side bars, so the flags also take `aci_flexure`, which counts them",
        "梁の略算式は側面主筋を考慮しない（指摘は側面主筋を算入する aci_flexure でも判定）",
    ),
    lambda m: m.is_beam & (m.side_area > 0),
)

METHODS = (
    Method(
        "aij_flexure",
        "flexure",
        Text("AIJ flexural strength, multi-layer form", "建築学会 曲げ終局強度略算式（多段配筋）"),
        f"AIJ 1990, as named by {NAKAHARA}",
        "reconstructed",
        aij_flexure,
        SECTION,
        excludes=(
            Condition(
                "beam_with_axial",
                Text("the beam formula ignores the axial force", "梁の略算式は軸力を考慮しない"),
                lambda m: m.is_beam & (m.axial != 0),
            ),
        ),
        cautions=(_BEAM_SIDE_BARS,),
        approximate=True,
        scatter=nakahara_flexure((0.006, 0.125), (0.347, 0.193)),
        remarks="The beam form is verified; the column form is reconstructed, and steps by about 1 % at Nb. The print "
        "has 0.5·ag where we write at + as/2. They are equal for equal faces, and on average over both directions; "
        "ours does not credit a weak face with the strong one's bars.",
    ),
    Method(
        "aij_flexure_simple",
        "flexure",
        Text("AIJ flexural strength, simple form", "建築学会 曲げ終局強度略算式"),
        "AIJ; the form of design programs and of seismic diagnosis",
        "verified",
        aij_flexure_simple,
        SECTION,
        cautions=(_BEAM_SIDE_BARS,),
        approximate=True,
        remarks="Reproduces five moments of an independent program. A beam with no axial force takes 0.9·at·σy·d.",
    ),
    Method(
        "aci_flexure",
        "flexure",
        Text("Strain compatibility, ACI stress block", "平面保持解析（ACIストレスブロック）"),
        f"ACI 318-89 chapter 10, as named by {NAKAHARA}",
        "verified",
        aci_flexure,
        SECTION,
        scatter=nakahara_flexure((0.092, 0.095), (0.287, 0.155)),
        remarks="Agrees with concreteproperties. The solver finds the neutral-axis depth c at which the block and the "
        "bar forces F balance N. The moment is about mid-depth. A circle is the true circle, with "
        "Mc = σc·(2/3)·(dp·(Do − dp))^1.5. Displaced concrete is deducted gradually, over a bar's diameter t.",
    ),
    Method(
        "sakino_sun",
        "flexure",
        Text("Strain compatibility, confined stress block", "平面保持解析（崎野・孫の拘束ストレスブロック）"),
        f"Sun, Sakino and Yoshioka 1996, as named by {NAKAHARA}",
        "reconstructed",
        sakino_sun,
        (*SECTION, "hoops", "hoop_spacing_mm", "fwy_mpa"),
        ranges=(Range("fc", 21, 140),),
        cautions=(
            Condition(
                "high_confinement",
                Text(
                    "K is above 1.6, beyond where the block was checked", "Kが1.6を超え、ストレスブロックの確認範囲外"
                ),
                lambda m: confinement(m) > 1.6,
            ),
        ),
        remarks="The stress-strain curve is cross-checked, and k and k2 agree with its integral within 3 %. It is not "
        "known to be the formula that Nakahara scored, so the paper's scatter model goes with `sakino_sun_given` only.",
    ),
    Method(
        "sakino_sun_given",
        "flexure",
        Text("A Sakino-Sun strength that you supply", "崎野・孫略算式による強度（入力値）"),
        NAKAHARA,
        "verified",
        lambda m: term("Mu", np.where(m.uniform, m.length / 4, m.shear_span) * m.given_flexure, "N·mm"),
        ("given_flexure_kn",),
        scatter=nakahara_flexure((0.059, 0.101), (0.114, 0.117)),
        remarks="The level is that of the scatter model. Up to n = 0.5 it is the pair for any n, as in Table 4.",
    ),
)
