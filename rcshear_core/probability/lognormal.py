"""Probabilities from lognormal strengths.

Nakahara, Matsumura, Sakino and Sun, "RC柱における曲げ破壊とせん断破壊の発生確率", equations 4 to 6, and two extensions.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..base.arrays import Floats
from ..tracing.trace import term

_LEGENDRE = np.polynomial.legendre.leggauss(6)


class LogNormal(NamedTuple):
    """Mean and standard deviation of ln(test/calculated)."""

    mean: Floats
    sd: Floats


def _difference(flexure: LogNormal, other: LogNormal) -> LogNormal:
    """Equation 4."""
    return LogNormal(term("mz", flexure.mean - other.mean), term("σz", np.sqrt(flexure.sd**2 + other.sd**2)))


def _reliability(margin: Floats, flexure: LogNormal, other: LogNormal) -> Floats:
    z = _difference(flexure, other)
    return term("β", (np.log(margin) - z.mean) / z.sd)


def p_shear_first(margin: Floats, flexure: LogNormal, shear: LogNormal) -> Floats:
    """That shear precedes flexure: one minus equation 5."""
    return term("P", ndtr(-_reliability(margin, flexure, shear)))


def margin_for(p_shear: Floats | float, flexure: LogNormal, shear: LogNormal) -> Floats:
    """The shear margin at which shear precedes flexure with probability `p_shear`: equation 6."""
    z = _difference(flexure, shear)
    margin: Floats = np.exp(z.mean - z.sd * ndtri(p_shear))
    return margin


def p_exceeds(demand: Floats, strength: Floats, scatter: LogNormal) -> Floats:
    """That a known demand exceeds a lognormal strength."""
    return term("P", ndtr((np.log(demand / strength) - scatter.mean) / scatter.sd))


def p_either_first(
    shear_margin: Floats, bond_margin: Floats, flexure: LogNormal, shear: LogNormal, bond: LogNormal
) -> Floats:
    """That shear or bond precedes flexure.

    Both are compared with the same flexural strength, so the two events are correlated. Integrating over that strength
    gives a bivariate normal probability, here in Plackett's form: the independent case plus an integral over the angle
    whose sine is the correlation. The variable is the tangent of half that angle, which spares all trigonometry.
    """
    h = np.clip(_reliability(shear_margin, flexure, shear), -9, 9)
    k = np.clip(_reliability(bond_margin, flexure, bond), -9, 9)
    variance = flexure.sd**2
    correlation = variance / np.sqrt((variance + shear.sd**2) * (variance + bond.sd**2))
    if correlation.size > 1 and (correlation == correlation[0]).all():  # as in most batches; it spares most work
        correlation = correlation[:1]
    end = correlation / (1 + np.sqrt(1 - correlation**2))
    product, half_sum, overlap = h * k, (h * h + k * k) / 2, np.zeros_like(h)
    for node, weight in zip(*_LEGENDRE, strict=True):
        half_tan = end * ((node + 1) / 2)
        slope = 2 / (1 + half_tan * half_tan)
        sine = half_tan * slope
        overlap += weight * slope * np.exp((product * sine - half_sum) / (1 - sine * sine))
    p_shear, p_bond = ndtr(-h), ndtr(-k)
    either: Floats = p_shear + p_bond - p_shear * p_bond - overlap * (end / (4 * np.pi))
    return np.clip(either, np.maximum(p_shear, p_bond), 1.0)


def safety_factor(mean: float, cov: float, risk: float) -> float:
    """The factor below which the share `risk` of tests fall: equation 8 of Satomichi, Kosa, Adachi and Suzuki."""
    return float((1 + ndtri(risk) * cov) * mean)
