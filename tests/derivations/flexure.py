"""Flexural strengths. Each formula takes a member and its face in tension, and gives a moment."""

import math
from functools import cache


def aij_flexure(m, face):
    if m.beam:
        return None if m.N else 0.9 * face.area * m.fy * m.d(face)
    g1 = m.jt / m.D
    squash = m.b * m.D * m.fc
    balanced, most = 0.22 * (1 + g1) * squash, squash + m.ag * m.fy
    # at + as/2 stands for 0.5·ag, so that unequal faces differ.
    steel = (face.area + m.side / 2) * m.fy * g1 * m.D
    if m.N < 0:
        return steel + 0.5 * m.N * g1 * m.D
    if balanced >= m.N:
        return steel + 0.5 * m.N * m.D * (1 - m.n)
    return (steel + 0.024 * (1 + g1) * (3.6 - g1) * squash * m.D) * (most - m.N) / (most - balanced)


def aij_flexure_simple(m, face):
    # A beam with no axial force keeps the beam formula.
    if m.beam and not m.N:
        return aij_flexure(m, face)
    squash = m.b * m.D * m.fc
    steel, most = 0.8 * face.area * m.fy * m.D, squash + m.ag * m.fy
    if m.N < 0:
        return steel + 0.4 * m.N * m.D
    if m.n <= 0.4:
        return steel + 0.5 * m.N * m.D * (1 - m.n)
    return (steel + 0.12 * squash * m.D) * (most - m.N) / (most - 0.4 * squash)


def compressed(m, depth):
    """The area within `depth` of the compressed edge, and its first moment about mid-depth."""
    depth = min(depth, m.height)
    if not m.circle:
        return m.b * depth, m.b * depth * (m.height - depth) / 2
    r = m.height / 2
    angle = math.acos(1 - depth / r)
    return r**2 * (angle - math.sin(angle) * math.cos(angle)), 2 / 3 * (r * math.sin(angle)) ** 3


def analyse(m, face, strain, stress, share, displaced):
    """Moment about mid-depth and block depth, for a uniform `stress` over `share` of the neutral axis depth."""
    steel = [(area, m.height - y if face.top and not m.circle else y) for area, y in m.steel]
    size = max(m.top.bar.diameter, m.bottom.bar.diameter)

    def resultants(c):
        force, moment = (stress * part for part in compressed(m, share * c))
        for area, y in steel:
            sigma = max(-m.fy, min(m.fy, 200_000 * strain * (c - y) / c))
            if displaced:
                # The block takes a bar in gradually, over the diameter of the faces' largest.
                sigma -= stress * max(0, min((min(share * c, m.height) - y) / size + 0.5, 1))
            force += area * sigma
            moment += area * sigma * (m.height / 2 - y)
        return force, moment

    low, high = 1e-6 * m.height, 1e3 * m.height
    if not resultants(low)[0] < m.N < resultants(high)[0]:
        return None, None
    for _ in range(36):
        c = math.sqrt(low * high)
        low, high = (c, high) if resultants(c)[0] < m.N else (low, c)
    return resultants(c)[1], min(share * c, m.height)


@cache
def aci_section(m, face):
    beta1 = min(max(0.85 - 0.05 * (m.fc - 28) / 7, 0.65), 0.85)
    return analyse(m, face, 0.003, 0.85 * m.fc, beta1, displaced=True)


def aci_flexure(m, face):
    return aci_section(m, face)[0]


def peak_strain(K, plain):
    return 0.94e-3 * plain**0.25 * (1 + 4.7 * (K - 1) if K <= 1.5 else 3.35 + 20 * (K - 1.5))


def edge_ratio(K, plain):
    return 1.375 + 0.108 * K - 0.102 * K**-4 * plain / 42


def integrated_block(K, plain, strips=400):
    """k and k2 by summing the stress-strain curve from the neutral axis to the edge."""
    A = (6.90 + 3.32 * math.sqrt(plain)) * 1e3 * peak_strain(K, plain) / (K * plain)
    W = 1.5 - 0.0171 * plain + 2.39 * math.sqrt((K - 1) * plain / 23)
    force = moment = 0
    for i in range(strips):
        height = (i + 0.5) / strips
        X = height * edge_ratio(K, plain)
        stress = (A * X + (W - 1) * X**2) / (1 + (A - 2) * X + W * X**2)
        force += stress / strips
        moment += stress * (1 - height) / strips
    return force, moment / force


def confinement(m):
    if not m.hooped:
        return 1
    # The hoop has as many legs across the load as along it, and the longer side gives C.
    volumetric = m.legs * m.hoop.area * (1 / m.core_b + 1 / m.core_D) / m.s
    unsupported = max(m.core_b, m.core_D) / (m.legs - 1)
    spacing = max(1 - m.s / (2 * min(m.core_b, m.core_D)), 0)
    return 1 + 11.5 * volumetric * min(m.fwy, 687) / (0.85 * m.fc) * m.hoop.diameter / unsupported * spacing


def sakino_sun(m, face):
    K, plain = confinement(m), 0.85 * m.fc
    k = 0.724 + 0.107 * K - 0.037 / (K - 0.007) * plain / 42
    k2 = 0.383 + 0.046 * K - 0.019 / (K + 0.387) * plain / 42
    strain = edge_ratio(K, plain) * peak_strain(K, plain)
    return analyse(m, face, strain, k * K * plain / (2 * k2), 2 * k2, displaced=False)[0]


def as_shear(m, formula):
    """The shear when the member reaches the strength of `formula`."""
    moments = [formula(m, face) for face in m.tension_faces]
    if None in moments:
        return None
    moment = sum(moments) / 2 if m.loading == "seismic" else min(moments)
    if moment <= 0:
        return None
    return 4 * moment / m.L if m.loading == "uniform" else moment / m.a


FLEXURE = {f.__name__: f for f in (aij_flexure, aij_flexure_simple, aci_flexure, sakino_sun)}
