"""The shipped coefficients and the accuracy page are what the laboratory tests give."""

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from benchmarks.accuracy.mode_model import FORMS, fit
from benchmarks.accuracy.nesting import nested
from benchmarks.accuracy.products import ROOT, agree, products
from benchmarks.accuracy.scores import auc
from support import shared


def test_the_shipped_files_are_current():
    fresh = products(shared("lab"))
    stale = [name for name, text in fresh.items() if not agree((ROOT / name).read_text(encoding="utf-8"), text)]
    assert len(fresh) == 4
    assert not stale, "run `python tests/benchmarks/accuracy`"


def test_only_the_last_place_may_differ():
    assert agree("AUC 0.968 of 215, met", "AUC 0.969 of 215, met")
    for other in ("AUC 0.966 of 215, met", "AUC 0.968 of 216, met", "AUC 0.968 of 215, missed"):
        assert not agree("AUC 0.968 of 215, met", other)


def test_the_auc_is_mann_and_whitneys_statistic():
    rng = np.random.default_rng(7)
    happened = rng.random(80) < 0.3
    score = np.round(rng.normal(happened, 1))
    expected = mannwhitneyu(score[happened], score[~happened]).statistic / happened.sum() / (~happened).sum()
    assert auc(score, happened, np.arange(80)).value == pytest.approx(expected)


def test_the_mode_fit_recovers_a_simulated_truth_and_drops_a_wrong_sign():
    rng = np.random.default_rng(8)
    x = rng.normal(1, 1, (20_000, 7))
    latent = x @ (1.0, 2.0, 0.5, 0.0, -0.1, 0, 0) + rng.logistic(size=len(x))
    found = fit(x, FORMS["margins"], np.searchsorted((2.0, 4.5), latent), np.arange(len(x)), penalty=0)
    assert list(found.values()) == pytest.approx([-2.1, -4.6, 1.0, 2.0, 0.5, 0, 0, 0, 0], abs=0.08)
    assert found["span"] == 0


def test_a_programme_has_no_say_in_its_own_prediction():
    series, values = np.repeat(np.arange(8), 3), np.random.default_rng(9).normal(0.3, 1, 24)

    def held_out(y):
        def fit(some):
            return {"zero": ({}, np.zeros(24)), "mean": ({}, np.full(24, y[some].mean()))}

        return nested(series, fit, lambda p: (p - y) ** 2).held_out

    before, after = held_out(values), held_out(np.where(series == 2, 50, values))
    assert after[series == 2].tolist() == before[series == 2].tolist()
    assert after.tolist() != before.tolist()
