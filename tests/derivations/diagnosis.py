"""Nakahara's probability, the ranks of notice 1792, the margin of notice 594 and the ductility index F."""

import math
from statistics import NormalDist

from .bond import aij_bond, bond_applies
from .flexure import aij_flexure_simple, as_shear
from .geometry import grade
from .shear import arakawa, clamp, ratio

# Mean and SD of ln(test/calculated): Nakahara's Table 2, for any n and for n ≤ 0.5, and his Table 3.
FLEXURE_SCATTER = {
    "sakino_sun_given": ((0.059, 0.101), (0.039, 0.086)),
    "aij_flexure": ((0.097, 0.210), (0.006, 0.125)),
    "aci_flexure": ((0.144, 0.143), (0.092, 0.095)),
}
SHEAR_SCATTER = {
    "arakawa_mean": (0.152, 0.137),
    "aci_shear": (0.119, 0.164),
    "aij_a_modified": (-0.024, 0.179),
    "aij_b": (-0.069, 0.221),
    "newrc_wg1": (0.195, 0.166),
    "newrc_wg2": (0.096, 0.171),
}
R30, R50, R150, R250 = 1 / 30, 1 / 50, 1 / 150, 1 / 250


def flexure_scatter(method, n):
    """Above n = 0.5, the 62 tests left when the 170 below are taken out of the 232, to the table's three places."""
    (mean, sd), (low_mean, low_sd) = FLEXURE_SCATTER[method]
    if n <= 0.5:
        return (mean, sd) if method == "sakino_sun_given" else (low_mean, low_sd)  # as his Table 4 does
    rest = (232 * mean - 170 * low_mean) / 62
    square = (232 * (sd**2 + mean**2) - 170 * (low_sd**2 + low_mean**2)) / 62
    return round(rest, 3), round(math.sqrt(square - rest**2), 3)


def shear_scatter(method, m):
    if method != "satomichi":
        return SHEAR_SCATTER[method]
    # Satomichi's mean and COV of test/calculated, as a lognormal.
    mean, cov = (1.19, 0.208) if m.loading == "uniform" else (1.0, 0.194)
    return math.log(mean / math.sqrt(1 + cov**2)), math.sqrt(math.log(1 + cov**2))


def hinge_shear(m, q_flexure):
    return min(q_flexure, m.row.get("mechanism_shear_kn", math.inf) * 1e3)


def demand_decides(m):
    return m.simple and ("shear_kn" in m.row or bool(m.row.get("gravity_shear_kn")))


def gravity_shear(m):
    # A simply supported member's gravity load is the load that bends it.
    return 0 if m.simple else abs(m.row.get("gravity_shear_kn", 0)) * 1e3


def acting_shear(m, q_flexure):
    return hinge_shear(m, q_flexure) + gravity_shear(m)


def p_shear_first(m, margin, flexure, shear):
    (mx, sx), (my, sy) = flexure_scatter(flexure, m.n), shear_scatter(shear, m)
    return 1 - NormalDist(mx - my, math.hypot(sx, sy)).cdf(math.log(margin))


def required_margin(m, q_flexure):
    both_ends = m.loading == "seismic" and hinge_shear(m, q_flexure) == q_flexure
    factor = 1.1 if both_ends else 1.2 if m.beam else 1.25
    return (gravity_shear(m) + factor * hinge_shear(m, q_flexure)) / acting_shear(m, q_flexure)


def steel_pct(m):
    # pt is on b·d, as in Arakawa's formula, and of the heavier face.
    return max(100 * ratio(m, face) for face in (m.top, m.bottom))


def rank(m, q_flexure, q_shear):
    if m.kind == "pier" or demand_decides(m):
        return None
    if q_flexure is None or q_shear is None:
        return "FD"
    acting = acting_shear(m, q_flexure)
    q_bond = (aij_bond(m) or 0) if bond_applies(m) else math.inf
    # A member that misses the required margin counts as failing in shear.
    if q_shear < required_margin(m, q_flexure) * acting or q_bond < acting:
        return "FD"
    if m.beam and m.loading == "seismic" and "gravity_shear_kn" not in m.row:
        return None
    tau = q_flexure / (m.b * 7 / 8 * min(m.d(face) for face in m.tension_faces)) / m.fc
    if m.beam:
        return "FA" if tau <= 0.15 else "FB" if tau <= 0.2 else "FC"
    rows = (("FA", 2.5, 0.35, 0.8, 0.1), ("FB", 2.0, 0.45, 1.0, 0.125), ("FC", 0, 0.55, math.inf, 0.15))
    for name, slender, axial, steel, stress in rows:
        if slender <= m.strut / m.D and m.n <= axial and steel_pct(m) <= steel and tau <= stress:
            return name
    return "FD"


def drift_limit(m, qmu):
    """cRmax."""
    low, high = (0.25, 0.5) if m.s <= 100 else (0.2, 0.4)
    limits = [R30 * (R250 / R30) ** clamp((m.n - low) / (high - low), 0, 1)]
    if qmu / (m.b * 0.8 * m.D) / m.fc > 0.2 or steel_pct(m) > 1 or m.strut / m.D <= 2:
        limits.append(R250)
    if m.s / min(m.top.bar.diameter, m.bottom.bar.diameter) > 8:
        limits.append(R50)
    return min(limits)


def ductility(m):
    """A column's class, F, the drift that F stands for, and its strength."""

    def counted(name):
        return 294 if name.startswith("SR") else grade(name) + 49 * (name.startswith("SD") and grade(name) <= 490)

    graded = {
        own: counted(m.row[name])
        for own, name in (("fy_mpa", "main_grade"), ("fwy_mpa", "hoop_grade"))
        if name in m.row
    }
    m = type(m)(graded | m.row)
    qmu = as_shear(m, aij_flexure_simple)
    if m.kind != "column" or m.simple or qmu is None:
        return None, None, None, None
    # σ0 ≤ 8 takes the place of σ0 ≤ 0.4·Fc.
    qsu = min(arakawa(m, face, m.a, 0.053, j=0.8 * m.D, most_stress=8) for face in m.tension_faces)
    if m.fc < 13.5:
        qsu *= 0.244 + 0.056 * m.fc
    if qsu < qmu and m.strut / m.D <= 2:
        return "extremely_brittle", 0.8, 1 / 500, qsu
    most = drift_limit(m, qmu)
    yielding = min(R250 + (R150 - R250) * clamp(m.strut / m.D - 2, 0, 1), most)
    ultimate = min(yielding * (1 + 10 * max(qsu / qmu - (1.0 if m.s <= 100 else 1.1), 0)), most)
    scale = min(m.L / m.row.get("standard_height_mm", m.L), 1)
    yielding, ultimate = max(scale * yielding, R250), max(scale * ultimate, R250)
    drift = max(yielding * (qsu / qmu - 0.3) / 0.7, R250) if qsu < qmu else ultimate
    if qsu < qmu or drift < R150:
        index = 1 + 0.27 * (drift - R250) / (R150 - R250)
    else:
        mu = drift / R150
        index = min(math.sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu)), 3.2)
    return "shear" if qsu < qmu else "flexural", index, drift, min(qsu, qmu)
