"""What a sample of test/calculated ratios says, with 95 % intervals.

Tests of one series are near twins, so the intervals resample whole series. Resampling few series gives intervals that
are too narrow, so none is narrower than it would be for independent tests.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import stats

from rcshear_core.base.arrays import Floats, Ints

LEAST_TESTS = 20  # four classes of five: the fewest that leave the chi-square test a degree of freedom
LEAST_SERIES = 5  # with fewer, the tests are resampled one by one

_DRAWS = 2000  # fewer for over 2,000 tests, to bound the time and memory
_ENDS = (0.025, 0.975)


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


class Moments(NamedTuple):
    mean: Estimate
    cov: Estimate
    log_mean: Estimate
    log_sd: Estimate


class ChiSquare(NamedTuple):
    """Nakahara's test that the logarithms are normal."""

    statistic: float
    freedom: int
    limit_1_pct: float
    limit_5_pct: float
    p: float


def resampled(series: Ints, statistic: Callable[[Floats], Floats]) -> Estimate:
    """`statistic` takes rows of weights, how often each test was drawn, and returns a value for each row. Seeded."""
    groups = np.unique(series, return_inverse=True)[1]
    if groups.max() + 1 < LEAST_SERIES:
        groups = np.arange(len(series))
    count = int(groups.max()) + 1
    draws = int(np.clip(_DRAWS * 2000 // len(series), 200, _DRAWS))
    drawn = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), draws).astype(float)
    with np.errstate(all="ignore"):
        values, value = statistic(drawn[:, groups]), float(statistic(np.ones((1, len(series))))[0])
    finite = values[np.isfinite(values)]
    return Estimate(value, *map(float, np.quantile(finite, _ENDS) if len(finite) else (np.nan, np.nan)))


def _widened(found: Estimate, low: float, high: float) -> Estimate:
    return Estimate(found.value, float(min(found.low, low)), float(max(found.high, high)))


def average(weights: Floats, values: Floats) -> Floats:
    result: Floats = weights @ values / weights.sum(axis=1)
    return result


def _sd(weights: Floats, values: Floats) -> Floats:
    values, count = values - values.mean(), weights.sum(axis=1)
    variance = np.maximum(average(weights, values**2) - average(weights, values) ** 2, 0)
    result: Floats = np.sqrt(variance * count / (count - 1))
    return result


def moments(ratios: Floats, series: Ints) -> Moments:
    freedom = len(ratios) - 1
    reach = stats.t.ppf(_ENDS, freedom) / np.sqrt(len(ratios))
    stretch = np.sqrt(freedom / stats.chi2.ppf(_ENDS[::-1], freedom))

    def centre(values: Floats) -> Estimate:
        found = resampled(series, lambda weights: average(weights, values))
        return _widened(found, *(found.value + reach * values.std(ddof=1)))

    logs = np.log(ratios)
    cov = resampled(series, lambda weights: _sd(weights, ratios) / average(weights, ratios))
    sd = resampled(series, lambda weights: _sd(weights, logs))
    return Moments(centre(ratios), _widened(cov, *cov.value * stretch), centre(logs), _widened(sd, *sd.value * stretch))


def chi_square(logs: Floats) -> ChiSquare:
    """The paper does not give its classes. Ours are equally likely, and each expects at least five tests."""
    classes = min(len(logs) // 5, int(np.ceil(2 * len(logs) ** 0.4)))
    edges = stats.norm.ppf(np.arange(1, classes) / classes, logs.mean(), logs.std(ddof=1))
    statistic, p = stats.chisquare(np.bincount(np.searchsorted(edges, logs), minlength=classes), ddof=2)
    strict, loose = (float(stats.chi2.isf(level, classes - 3)) for level in (0.01, 0.05))
    return ChiSquare(float(statistic), classes - 3, strict, loose, float(p))


def slope(x: Floats, logs: Floats, series: Ints) -> Estimate:
    """Of the least-squares line through the logarithms against `x`."""
    x = x - x.mean()

    def of(weights: Floats) -> Floats:
        mean = average(weights, x)
        variance = average(weights, x * x) - mean**2
        covariance = average(weights, x * logs) - mean * average(weights, logs)
        return np.where(variance > 1e-9 * x.var(), covariance / variance, np.nan)

    found = resampled(series, of)
    reach = stats.t.ppf(_ENDS, len(x) - 2) * stats.linregress(x, logs).stderr
    return _widened(found, *(found.value + reach))
