"""Scores of predictions, each with a 95 % interval from resampling whole programmes."""

import numpy as np

from rcshear.tools.calibration.statistics import Estimate, average, resampled
from rcshear_core.base.arrays import Bools, Floats, Ints


def share(values: Bools | Floats, series: Ints) -> Estimate:
    return resampled(series, lambda weights: average(weights, values.astype(float)))


def brier(p: Floats, happened: Bools, series: Ints) -> Estimate:
    return share((p - happened) ** 2, series)


def auc(score: Floats, happened: Bools, series: Ints) -> Estimate:
    """The chance that a test with the event scores above one without it. A tie counts half."""
    wins = (np.sign(score[happened, None] - score[~happened]) + 1) / 2

    def of(weights: Floats) -> Floats:
        one, other = weights[:, happened], weights[:, ~happened]
        result: Floats = (one @ wins * other).sum(axis=1) / (one.sum(axis=1) * other.sum(axis=1))
        return result

    return resampled(series, of)
