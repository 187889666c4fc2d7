"""Shear strengths. Each formula takes a member, its face in tension and the shear span."""

import math
from functools import partial
from itertools import pairwise

from .flexure import aci_section


def clamp(value, low, high):
    return max(low, min(value, high))


def ratio(m, face):
    return face.area / (m.b * m.d(face))


def arakawa(m, face, a, k, j=None, most_stress=None):
    d = m.d(face)
    # The limit 25·Fc acts on hoops above 590 N/mm².
    fwy = min(m.fwy, 25 * m.fc) if m.fwy > 590 else m.fwy
    concrete = k * (100 * ratio(m, face)) ** 0.23 * (m.fc + 18) / (clamp(a / d, 1, 3) + 0.12)
    stress = concrete + 0.85 * math.sqrt(min(m.pw, 0.012) * fwy) + 0.1 * min(m.sigma0, most_stress or 0.4 * m.fc)
    return stress * m.b * (j or 7 * d / 8)


def aci_shear(m, face, a):
    axial = 1 + m.sigma0 / 13.8 if m.N >= 0 else max(1 + m.sigma0 / 3.45, 0)
    return (0.166 * math.sqrt(m.fc) * axial + min(m.pw * m.fwy, 0.664 * math.sqrt(m.fc))) * m.b * m.d(face)


def asce41(m, face, a):
    d, tensile = m.d(face), 0.5 * math.sqrt(m.fc)
    concrete = tensile / clamp(a / d, 2, 4) * math.sqrt(1 + max(m.sigma0, 0) / tensile) * 0.8 * m.b * m.D
    return clamp(4 * (1 - m.s / d), 0, 1) * m.pw * m.fwy * m.b * d + concrete


def truss_and_arch(m, a, strut, limit, most_fwy):
    run = (a if m.loading == "point" else 2 * a) / m.D  # a point load's arch runs from load to support
    tan = math.hypot(run, 1) - run
    hoops = min(m.pw * min(m.fwy, most_fwy), strut / 2)
    cot = max(min(limit, m.jt / (m.D * tan), math.sqrt(strut / hoops - 1) if hoops else math.inf), 1)
    beta = (1 + cot**2) * hoops / strut
    return m.b * m.jt * hoops * cot + tan * (1 - beta) * m.b * m.D * strut / 2


def aij_a(m, face, a):
    strut = (0.7 - m.fc / 200) * m.fc * max(1 - 15 * m.rp, 0.25)
    return truss_and_arch(m, a, strut, max(2 - 50 * m.rp, 1), 25 * m.fc)


def aij_a_modified(m, face, a):
    return truss_and_arch(m, a, 1.67 * m.fc**0.667, 2, 25 * m.fc)


def aij_b(m, face, a):
    return truss_and_arch(m, a, m.fc * clamp((2 * a / m.D + 1) / 4, 0.5, 1), 1, 25 * m.fc)


def newrc(m, face, a):
    strut = m.fc * min(1.7 * (1 + 2 * m.n) * m.fc ** (-1 / 3), 1)
    # Tension does not raise cotφ above 2.
    return truss_and_arch(m, a, strut, min(2 - 3 * m.n, 2), 125 * math.sqrt(strut)) if strut > 0 else None


def ductility_terms(m):
    """ν·Fc, λ and tanθ of the 1999 guideline."""
    strut = (1 - 20 * m.rp) * (0.7 - m.fc / 200) * m.fc
    effective = 1 - m.s / (2 * m.je) - m.be / (m.legs - 1) / (4 * m.je)
    slender = m.strut / m.D
    tan = 0.9 / (2 * slender) if slender >= 1.5 else math.hypot(slender, 1) - slender
    # A beam in tension loses its arch as a column does.
    return strut, effective, 0 if m.N < 0 else tan


def aij_ductility(m, face, a):
    if not m.hooped:
        return None
    strut, effective, tan = ductility_terms(m)
    if effective <= 0:
        return None
    hoops, truss = m.legs * m.hoop.area / (m.be * m.s) * m.fwy, m.be * m.je
    v1 = (2 - 20 * m.rp) * hoops * truss + max(strut - 5 * hoops / effective, 0) * m.b * m.D * tan / 2
    return min(v1, (effective * strut + hoops) * truss / 3, effective * strut * truss / 2)


def interpolate(x, xs, ys):
    x = clamp(x, xs[0], xs[-1])
    return next(
        y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True)) if x <= x1
    )


def stirrups(m, d, a):
    return min(a / (2.5 * d), 1) * m.pw * m.b * min(m.fwy, 345) * d / 1.15


def jra(m, face, a, static=False):
    d, pt = m.d(face), 100 * ratio(m, face)
    if m.kind == "pier":
        d = m.D / 2 + 0.9003 * (m.height / 2 - face.inset) if m.circle else d
        pt = 100 * (face.area + m.side / 2) / (m.b * d)
    tau = interpolate(m.fc, (21, 24, 27, 30, 40, 50, 60), (0.33, 0.35, 0.36, 0.37, 0.41, 0.44, 0.47))
    # Below the table τc follows the cube root.
    tau *= min(m.fc / 21, 1) ** (1 / 3)
    ce = interpolate(d, (300, 1000, 3000, 5000, 10000), (1.4, 1.0, 0.7, 0.6, 0.5))
    cpt = interpolate(pt, (0, 0.1, 0.2, 0.3, 0.5, 1.0), (0.5, 0.7, 0.9, 1.0, 1.2, 1.5))
    cdc = interpolate(a / d, (0.5, 1.0, 1.5, 2.0, 2.5), (6.4, 4.0, 2.5, 1.6, 1.0))
    if m.kind == "pier" and not static:
        return 0.6 * min(ce, 1) * cpt * tau * m.b * d + m.pw * m.b * min(m.fwy, 345) * min(d / 1.15, a)
    return cdc * ce * cpt * tau * m.b * d + stirrups(m, d, a)


def deep_beam(m, face, a, peak, slender=False, factor=1):
    d = m.d(face)
    beyond = 0.4 + 3 * d / a if slender and a / d <= 5 else 1
    cdc = peak / (1 + (a / d) ** 2) if a / d <= 2.5 else beyond
    return factor * cdc * 0.82 * (ratio(m, face) * 1000 / d * m.fc) ** (1 / 3) * m.b * d + stirrups(m, d, a)


satomichi_point = partial(deep_beam, peak=10.3, slender=True)


def at_section(m, strength, x):
    """The support shear of a uniformly loaded span whose shear at x is `strength`."""
    return strength / (1 - 2 * x / m.L)


def satomichi_section(m, face):
    # The section lies at most 0.3·L from the support.
    return min(m.d(face), 0.3 * m.L)


def satomichi(m, face, a, factor=1):
    if m.loading != "uniform":
        return satomichi_point(m, face, a, factor=factor)
    return at_section(m, satomichi_point(m, face, 0.3 * m.L, factor=factor), satomichi_section(m, face))


def iguro(m, face, a):
    return at_section(m, satomichi_point(m, face, m.L / 4), m.L / 8) if m.loading == "uniform" else None


def shirato_search(m, face):
    """The support shear at failure and the critical load point, under 50 unit loads."""
    points = [(i + 0.5) * m.L / 50 for i in range(25)]
    found = []
    for i, x in enumerate(points):
        shear, moment = 25 - i, 25 * x - sum(x - load for load in points[:i])
        found.append((satomichi_point(m, face, moment / shear) * 25 / shear, x))
    return min(found)


def shirato(m, face, a):
    return shirato_search(m, face)[0] if m.loading == "uniform" else None


def critical_section(m, method):
    if m.loading != "uniform":
        return None
    face = min(m.shear_faces, key=lambda face: SHEAR[method](m, face, m.a))
    if method == "shirato":
        return shirato_search(m, face)[1]
    return m.L / 8 if method == "iguro" else satomichi_section(m, face)


def suzuki_terms(m, face):
    """q, M0 and the height h − dp that the crack crosses. M0 is about mid-depth."""
    moment, block = aci_section(m, face)
    # Under a uniform load the largest moment and shear do not meet.
    if m.loading == "uniform" or not m.hooped or moment is None or moment <= 0:
        return None
    return m.pw * m.b * m.fwy, moment, m.height - block


def suzuki(m, face, a):
    if not (terms := suzuki_terms(m, face)):
        return None
    q, moment, _ = terms
    return q * (math.sqrt(a**2 + 2 * moment / q) - a)


def suzuki_angle(m):
    if weaker(m, suzuki) is None:
        return None
    face = min(m.shear_faces, key=lambda face: suzuki(m, face, m.a))
    q, _, height = suzuki_terms(m, face)
    return math.degrees(math.atan2(q * height, suzuki(m, face, m.a)))


def suzuki_utilisation(m):
    if "moment_knm" not in m.row:
        return None
    shear, moment = m.row["shear_kn"] * 1e3, m.row["moment_knm"] * 1e6
    if not (terms := suzuki_terms(m, m.bottom if moment >= 0 else m.top)):
        return None
    return (abs(moment) + shear**2 / (2 * terms[0])) / terms[1]


def on_bd(stress, hoop_share):
    """A formula of Suzuki's Table 1 from its concrete stress, a function of Fc, ρ, d and a."""

    def formula(m, face, a):
        d = m.d(face)
        return (stress(m.fc, ratio(m, face), d, a) + hoop_share * m.pw * m.fwy) * m.b * d

    return formula


def jsce(fc, rho, d, a):
    return min(0.2 * math.cbrt(fc), 0.72) * min((1000 / d) ** 0.25, 1.5) * min(math.cbrt(100 * rho), 1.5)


def okamura_higai(fc, rho, d, a):
    return 0.2 * math.cbrt(fc) * (0.75 + 1.4 * d / a) * (min(math.sqrt(100 * rho), 1.73) + (1000 / d) ** 0.25 - 1)


def niwa(m, face, a):
    d, pt = m.d(face), 100 * ratio(m, face)
    stress = 0.2 * math.cbrt(pt * m.fc) * (1000 / d) ** 0.25 * (0.75 + 1.4 * d / a)
    # Below a/d = 2.5 the greater form counts, and the bearing length is needed.
    if a / d < 2.5:
        if "bearing_mm" not in m.row:
            return None
        plate = 1 + 3.33 * m.row["bearing_mm"] / d
        stress = max(stress, 0.244 * m.fc ** (2 / 3) * (1 + math.sqrt(pt)) * plate / (1 + (a / d) ** 2))
    return (stress + m.pw * m.fwy / 1.15) * m.b * d


def aci_detailed(fc, rho, d, a):
    return min(0.158 * math.sqrt(fc) + 17.2 * rho * min(d / a, 1), 0.29 * math.sqrt(fc))


def nielsen(m, face, a):
    strut = (0.7 - m.fc / 200) * m.fc
    psi = min(m.pw * m.fwy / strut, 0.5)
    return strut * math.sqrt(psi * (1 - psi)) * m.b * m.D


def aij_allowable(m, face, a):
    d = m.d(face)
    alpha = clamp(4 / (a / d + 1), 1, 2) if m.beam else 1
    # The hoop term is at least 0.
    hoops = 0.5 * min(m.fwy, 390) * (clamp(m.pw, 0.002, 0.012) - 0.002)
    return (alpha * 1.5 * min(m.fc / 30, 0.49 + m.fc / 100) + hoops) * m.b * 7 * d / 8


def weaker(m, formula):
    strengths = [formula(m, face, m.a) for face in m.shear_faces]
    return None if any(q is None or q <= 0 for q in strengths) else min(strengths)


SHEAR = {
    "arakawa_mean": partial(arakawa, k=0.068),
    "arakawa_min": partial(arakawa, k=0.053),
    "jra_mean": partial(deep_beam, peak=14),
    "jra_lower": partial(deep_beam, peak=9.24),
    "satomichi_lower": partial(satomichi, factor=0.66),
    "jra_static": partial(jra, static=True),
    "jsce": on_bd(jsce, 1 / 1.15),
    "okamura_higai": on_bd(okamura_higai, 1 / 1.15),
    "aci_detailed": on_bd(aci_detailed, 1),
    "zsutty": on_bd(lambda fc, rho, d, a: 2.137 * math.cbrt(fc * rho * d / a), 1),
    "ceb_1978": on_bd(lambda fc, rho, d, a: 0.134 * fc ** (2 / 3), 0.9),
    "ceb_1990": on_bd(lambda fc, rho, d, a: 0.125 * (1 + math.sqrt(200 / d)) * math.cbrt(100 * rho * fc), 0),
    **{f.__name__: f for f in (aci_shear, asce41, aij_a, aij_a_modified, aij_b, newrc, aij_ductility)},
    **{f.__name__: f for f in (jra, satomichi, iguro, shirato, suzuki, niwa, nielsen, aij_allowable)},
}
