"""Moment-curvature points against structuralcodes' integration, and the figures that sources print."""

import numpy as np
import pytest
from scipy.optimize import brentq

import pier_oracle
from rcshear_core.formulas.abroad import chord_rotation, cyclic_shear
from rcshear_core.piers.check import senses, standard_intensity
from rcshear_core.sections.confined import hoshikuma
from support import members, piers, schedule

TOP = 1100 - pier_oracle.INSET


def balanced(section, level, strain, most):
    """The moment and curvature with this strain at this level, tension positive, under the axial force."""

    def forces(curvature):
        found = section.section_calculator.integrate_strain_profile([strain + curvature * level, -curvature, 0])
        return found.n + 6e6, abs(found.m_y)

    curvature = brentq(lambda k: forces(k)[0], 5e-7, most, xtol=1e-13)
    return forces(curvature)[1], curvature


@pytest.mark.parametrize("shape", pier_oracle.PIERS)
def test_yield_and_ultimate_points(shape):
    curve = senses(*piers(schedule(pier_oracle.PIERS[shape])))[0].curve
    for motion in (0, 1):
        section, limit = pier_oracle.section(shape, motion)
        assert np.ravel(curve.ultimate[motion]) == pytest.approx(balanced(section, TOP, -limit, 2e-4), rel=0.01)
    assert np.ravel(curve.first_yield) == pytest.approx(balanced(section, -TOP, 345 / 2e5, 2.2e-6), rel=0.01)


def test_the_limit_strain_that_forum8_prints():
    """For the 2012 edition: 0.008150. The pitch and the free length were fitted."""
    law = hoshikuma(np.array([30.0]), np.array([4 * 286.5 / (150 * 875) * 345]), np.array([False]))
    assert law.peak_strain + 0.5 * law.peak / law.descent == pytest.approx(0.008150, rel=1e-3)


@pytest.mark.parametrize("motion", [0, 1])
@pytest.mark.parametrize("ground", [0, 1, 2])
def test_each_spectrum_is_continuous(motion, ground):
    period = np.geomspace(0.05, 5, 3000)
    found = standard_intensity(motion, np.full(3000, float(ground)), period, np.zeros(3000, bool))
    assert np.abs(np.diff(np.log(found))).max() < 0.01


def test_eurocode_8_against_streng():
    assert chord_rotation(0.2, 24, 0.12, 0.18, 3, 0.5 * 0.004 * 345) == pytest.approx(0.037814, rel=1e-4)
    row = {
        "member_type": "pier",
        "b_mm": 600,
        "h_mm": 600,
        "d_mm": 540,
        "shear_span_mm": 1800,
        "fc_mpa": 24,
        "axial_kn": 1728,
    }
    row |= {"as_top_mm2": 3600, "as_bottom_mm2": 3600, "as_side_mm2": 0, "hoop_ratio": 0.004, "fwy_mpa": 345}
    assert cyclic_shear(members(schedule(row)), np.array([200.0]), 2) == pytest.approx(787.41e3, rel=1e-4)
