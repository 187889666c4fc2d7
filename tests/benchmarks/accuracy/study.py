"""Read the laboratory tests, fit everything, and choose the scatter models that they can support."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from rcshear.tools.calibration.fitting import Fit, fit_all, fits_of
from rcshear.tools.calibration.specimens import Specimens, read_specimens
from rcshear.tools.calibration.statistics import LEAST_SERIES
from rcshear_core.formulas.beam_shear import is_slender, rcshear_beam
from rcshear_core.formulas.registry import METHODS
from rcshear_schemas.settings import Settings

from .beam_model import BeamModel, beam_model, deep_model
from .mode_model import ModeModel, mode_model
from .nesting import Nested
from .wall_model import WallModel, wall_model

MOST_SD = 0.4
MOST_BIAS = 2.0  # beyond it, most of the strength comes from something that the formula leaves out
LEAST_COVERED = 0.8  # of the held-out tests, by the model's central 90 %

# A column that failed in shear formed no hinge. Fitting at a rotation would cancel the formulas' reduction for it.
_SETTINGS = Settings(rp_column=0)


@dataclass(frozen=True)
class Study:
    columns: Specimens
    beams: Specimens  # those of slender_beams.csv, then those of deep_beams.csv
    modes: ModeModel
    beam: BeamModel
    deep: Nested
    walls: WallModel
    fits: list[Fit]  # our own methods have their held-out strengths


def not_shipped(fit: Fit) -> str:
    """Why a fit is no shipped model; empty where it is one."""
    if METHODS[fit.method].scatter:
        return "published"
    if fit.withheld:
        return (
            "too few tests" if fit.refusal else "combined" if METHODS[fit.method].kind == "combined" else "static form"
        )
    reasons = {
        "too few programmes": len(np.unique(fit.series)) < LEAST_SERIES,
        "too biased": abs(fit.lognormal.mean) > np.log(MOST_BIAS),
        "too scattered": fit.lognormal.sd > MOST_SD,
        "poor coverage": covered(fit) < LEAST_COVERED,
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def covered(fit: Fit) -> float:
    return float(np.mean(np.abs(fit.fractiles - 0.5) < 0.45))


def _read(*paths: Path) -> Specimens:
    frame = pd.concat([pd.read_csv(path).assign(building=path.stem) for path in paths], ignore_index=True)
    specimens = read_specimens(frame, _SETTINGS)
    if len(specimens.index) < len(frame):
        raise ValueError(f"laboratory tests were rejected: {set(specimens.rows['problem']) - {''}}")
    return specimens


@np.errstate(all="ignore")
def study(lab: Path) -> Study:
    columns, beams = _read(lab / "columns.csv"), _read(lab / "slender_beams.csv", lab / "deep_beams.csv")
    beam, others = beam_model(beams), [name for name in METHODS if not name.startswith("rcshear_")]
    deep, strengths = deep_model(beams), np.full(len(beams.observed), np.nan)
    strengths[~is_slender(beams.members)] = deep.held_out
    fits = [
        *fit_all(columns, others),
        *fits_of(columns, "rcshear_beam", rcshear_beam(columns.members, beam.coefficients)),
        *fit_all(beams, others),
        *fits_of(beams, "rcshear_beam", beam.held_out),
        *fits_of(beams, "rcshear_deep", strengths),
    ]
    return Study(columns, beams, mode_model(lab), beam, deep, wall_model(lab), fits)
