"""Fit `rcshear_beam` and `rcshear_deep`, and predict each programme or block of beams from the others."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from rcshear.tools.calibration.specimens import Specimens
from rcshear_core.base.arrays import Bools, Floats
from rcshear_core.formulas.beam_shear import is_slender, rcshear_beam
from rcshear_core.formulas.strut import strut_and_tie

from .nesting import Candidates, Nested, by_ratios, nested, rounded

# Round figures from which every fit starts, so that no fold begins from what the others learnt.
START = {
    "beam": 3.0,
    "beam_fc": 0.5,
    "beam_span": 0.3,
    "beam_size": 100.0,
    "beam_stirrups": 0.2,
    "arch": 5.0,
    "arch_steel": 0.3,
    "arch_fc": 0.5,
    "arch_size": 0.1,
    "arch_bearing": 1.0,
    "arch_span": 1.0,
    "arch_stirrups": 0.3,
}
STRUT = {"strut": 30.0, "fc": 0.7, "size": 0.1, "bearing": 1.0, "slope": 0.3, "stirrups": 0.3}


@dataclass(frozen=True)
class BeamModel:
    coefficients: dict[str, float]
    held_out: Floats  # each beam's strength, N
    held_out_without_bearing: Floats


def _fit(beams: Specimens, rows: Bools) -> dict[str, float]:
    """Least squares on ln(test/calculated). Below a power of 0.5, stronger concrete could weaken a large beam."""
    members, observed = beams.members.take(np.flatnonzero(rows)), beams.observed[rows]
    start = np.array(list(START.values()))
    least = np.array([0.5 if name == "beam_fc" else 0.0 for name in START])

    def residuals(values: Floats) -> Floats:
        return np.log(observed / rcshear_beam(members, dict(zip(START, values, strict=True))))

    found = least_squares(residuals, start * 1.01, bounds=(least, np.inf), x_scale=start, ftol=1e-10)
    return dict(zip(START, found.x, strict=True))


def beam_model(beams: Specimens) -> BeamModel:
    size = len(beams.observed)
    unknown = replace(beams.members, bearing=np.full(size, np.nan))
    held_out, without = np.empty(size), np.empty(size)
    for out in (beams.series == one for one in np.unique(beams.series)):
        coefficients = _fit(beams, ~out)
        held_out[out], without[out] = (rcshear_beam(m, coefficients)[out] for m in (beams.members, unknown))
    whole = _fit(beams, np.ones(size, bool))
    return BeamModel(rounded(whole), held_out, without)


def deep_model(beams: Specimens) -> Nested:
    """For the deep beams alone."""
    index = np.flatnonzero(~is_slender(beams.members))
    members, observed = beams.members.take(index), beams.observed[index]

    def fit(some: Bools) -> Candidates:
        rows = np.ones(len(beams.observed), bool)
        rows[index] = some
        k, strut = by_ratios(lambda k: strut_and_tie(members, k), observed, some, **STRUT)
        beam = rcshear_beam(members, _fit(beams, rows))
        return {"strut and tie": (k, strut), "`rcshear_beam`": ({}, beam), "average": (k, np.sqrt(strut * beam))}

    return nested(beams.series[index], fit, lambda strength: np.log(observed / strength) ** 2)
