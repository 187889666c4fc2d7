"""Nakahara's scatter of test/calculated, and the margins that follow from it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import norm

from rcshear_core.base.arrays import Floats, known
from rcshear_core.checks.assessment import side_by_side
from rcshear_core.probability.lognormal import LogNormal, margin_for, p_shear_first

from ...reports.display.charts import Chart, chart_of
from ..calibration.pairs import P_FLEXURE_FIRST
from ..calibration.statistics import LEAST_TESTS, chi_square
from .exhibit import Exhibit, Material, drawn


class Printed(NamedTuple):
    """A row of Table 2 or 3."""

    name: str
    method: str  # our nearest
    tests: int
    mean: float
    sd: float
    chi2: float

    @property
    def model(self) -> LogNormal:
        return LogNormal(np.array(self.mean), np.array(self.sd))


ANY_N = (
    Printed("Sakino-Sun", "sakino_sun", 232, 0.059, 0.101, 3.0),
    Printed("AIJ", "aij_flexure", 232, 0.097, 0.210, 70.9),
    Printed("ACI", "aci_flexure", 232, 0.144, 0.143, 80.2),
)
LOW_N = (
    Printed("Sakino-Sun", "sakino_sun", 170, 0.039, 0.086, 4.9),
    Printed("AIJ", "aij_flexure", 170, 0.006, 0.125, 19.0),
    Printed("ACI", "aci_flexure", 170, 0.092, 0.095, 16.4),
)
SHEAR = (
    Printed("Ohno-Arakawa", "arakawa_mean", 90, 0.152, 0.137, 7.4),
    Printed("ACI", "aci_shear", 90, 0.119, 0.164, 6.3),
    Printed("A mod.", "aij_a_modified", 90, -0.024, 0.179, 9.5),
    Printed("B", "aij_b", 90, -0.069, 0.221, 16.5),
    Printed("WG1", "newrc", 90, 0.195, 0.166, 4.4),
    Printed("WG2", "newrc", 90, 0.096, 0.171, 10.8),
)
# In hundredths: a row for each shear formula, a column for each probability.
_TABLE_4 = {
    ANY_N[0]: (
        (121, 113, 105, 79, 73, 69),
        (129, 120, 111, 80, 74, 69),
        (152, 141, 129, 91, 83, 77),
        (169, 155, 139, 93, 83, 76),
        (120, 112, 103, 74, 68, 63),
        (133, 124, 114, 82, 75, 69),
    ),
    LOW_N[1]: (
        (117, 110, 101, 74, 68, 64),
        (125, 116, 106, 75, 69, 64),
        (148, 136, 124, 86, 78, 72),
        (164, 149, 134, 87, 78, 71),
        (117, 108, 99, 69, 63, 59),
        (130, 120, 109, 76, 70, 65),
    ),
    LOW_N[2]: (
        (124, 117, 108, 82, 76, 72),
        (133, 124, 114, 83, 76, 71),
        (157, 146, 133, 95, 87, 80),
        (174, 160, 144, 96, 86, 79),
        (124, 115, 106, 77, 71, 66),
        (137, 128, 117, 84, 77, 72),
    ),
}
_CLASS = 0.1
_RATIO = "ln(Qtest/Qcalc)"


def _sample(given: Material, method: str, mode: str, most: float = np.inf) -> tuple[Floats, Floats]:
    """ln(test/calculated) and the axial ratio of the columns that failed in a mode. Empty where they are too few."""
    if tests := given.tests:
        m = tests.members
        logs = np.log(tests.observed / side_by_side(m, method)[0])
        rows = known(logs) & m.two_way & ~m.is_beam & (tests.mode == mode) & (m.axial_ratio <= most)
        if rows.sum() >= LEAST_TESTS and logs[rows].std() > 0.005:
            return logs[rows], m.axial_ratio[rows]
    return np.zeros(0), np.zeros(0)


def _histogram(given: Material, row: Printed, logs: Floats) -> Chart:
    x = np.linspace(min(-0.8, logs.min(initial=0) - _CLASS), max(1.0, logs.max(initial=0) + _CLASS), 150)
    series = [drawn(given.say("the paper's fit", "論文の分布"), x, norm.pdf(x, row.mean, row.sd), 1, "dashed")]
    if len(logs):
        edges = _CLASS * np.arange(np.floor(logs.min() / _CLASS), np.floor(logs.max() / _CLASS) + 2)
        heights = np.histogram(logs, edges, density=True)[0]
        series += [
            drawn(given.say("your tests", "実験値"), np.repeat(edges, 2), np.r_[0, np.repeat(heights, 2), 0], 7),
            drawn(
                given.say("fitted to your tests", "当てはめた分布"), x, norm.pdf(x, logs.mean(), logs.std(ddof=1)), 0
            ),
        ]
    return chart_of(f"{row.name} ({row.method})", _RATIO, given.say("density", "確率密度"), series)


def _scatter(given: Material, number: int, title: str, printed: tuple[Printed, ...], mode: str, most: float) -> Exhibit:
    samples = [_sample(given, row.method, mode, most)[0] for row in printed]
    rows = []
    for row, logs in zip(printed, samples, strict=True):
        ours = (len(logs), logs.mean(), logs.std(ddof=1), chi_square(logs).statistic) if len(logs) else (np.nan,) * 4
        rows.append([row.name, row.method, *(value for pair in zip(row[2:], ours, strict=True) for value in pair)])
    names = [f"{whose}{name}" for name in ("tests", "mean", "sd", "chi2") for whose in ("printed_", "")]
    assumed = given.say(
        "The paper names its formulas without printing them, so ours are the nearest; `newrc` stands for both WG1 and "
        "WG2. It prints neither its tests nor its classes: the bars are 0.1 wide, and χ² uses equally likely classes.",
        "論文に式の記載がないため最も近い算定式を用い、WG1・WG2にはともに newrc を当てています。実験値と階級も記載が"
        "ないため、階級幅は0.1、χ²は等確率の階級によります。",
    )
    needs = given.say(
        "{} or more columns that failed in {} would add a histogram, its fit and χ².",
        "破壊形式が {1} の柱が {0} 体以上あれば、度数分布・当てはめ・χ²を追加します。",
        LEAST_TESTS,
        mode,
    )
    charts = [_histogram(given, row, logs) for row, logs in zip(printed, samples, strict=True)]
    table = pd.DataFrame(rows, columns=["formula", "method", *names])
    return Exhibit(f"nakahara_figure_{number}", title, assumed, charts, table, needs * (not all(map(len, samples))))


def _trend(given: Material) -> Exhibit:
    charts = []
    for row in ANY_N:
        logs, n = _sample(given, row.method, "flexure")
        if len(logs):
            series, x = [drawn(given.say("your tests", "実験値"), n, logs, 0, "circle")], np.linspace(n.min(), n.max())
            if len(np.unique(n.round(3))) > 2:
                curve = np.polynomial.Polynomial.fit(n, logs, 2)(x)
                series.append(drawn(given.say("quadratic fit", "2次回帰曲線"), x, curve, 1))
            charts.append(chart_of(f"{row.name} ({row.method})", "n = N/(b·D·Fc)", _RATIO, series))
    return Exhibit(
        "nakahara_figure_2",
        given.say("Figure 2: the trend with the axial ratio", "図2：曲げ強度式のばらつきと軸力比"),
        given.say(
            "The curve is fitted by least squares; the paper prints no coefficients.",
            "回帰曲線は最小二乗法によります。論文に係数の記載はありません。",
        ),
        charts,
        needs=""
        if charts
        else given.say(
            "It needs {} or more columns that failed in flexure.", "曲げ破壊した柱が {} 体以上必要です。", LEAST_TESTS
        ),
    )


def _margins(given: Material) -> Exhibit:
    margins, p, charts, rows = np.linspace(0.5, 2.2, 86), np.array(P_FLEXURE_FIRST), [], []
    for flexure in (*_TABLE_4, LOW_N[0], *ANY_N[1:]):
        name, series = (
            f"{flexure.name}, " + (given.say("any n", "軸力比制限なし") if flexure in ANY_N else "n ≤ 0.5"),
            [],
        )
        for k, shear in enumerate(SHEAR):
            series.append(drawn(shear.name, margins, 1 - p_shear_first(margins, flexure.model, shear.model), k))
            printed = np.array(_TABLE_4[flexure][k]) / 100 if flexure in _TABLE_4 else np.full(len(p), np.nan)
            series.append(drawn("", printed, p, k, "circle"))
            ours = margin_for(1 - p, flexure.model, shear.model)
            rows.append([name, shear.name, *np.column_stack([printed, ours]).ravel()])
        chart = chart_of(
            name,
            given.say("shear margin ξ", "せん断余裕度 ξ"),
            given.say("P(flexure first)", "曲げ破壊先行の確率"),
            series,
        )
        charts.append(
            replace(
                chart, caption=given.say("Dots are the printed values.", "点は論文の値です。") * (flexure in _TABLE_4)
            )
        )
    names = [f"{whose}margin_{100 * one:.0f}" for one in p for whose in ("printed_", "")]
    return Exhibit(
        "nakahara_table_4",
        given.say("Table 4: the margin for a probability of flexure first", "表4：せん断余裕度と曲げ破壊先行の確率"),
        given.say(
            "Equations 5 and 6 with the rounded figures of Tables 2 and 3. The paper prints only the first three "
            "charts' values. The any-n pairs are unsafe above n = 0.5, since 170 of their 232 tests lie below.",
            "表2・表3の値による式(5)・(6)です。論文に数値があるのは最初の3図のみです。"
            "軸力比制限なしのモデルは232体中170体が軸力比0.5以下のため、0.5超では危険側です。",
        ),
        charts,
        pd.DataFrame(rows, columns=["flexure", "shear", *names]),
    )


def exhibits(given: Material) -> Iterator[Exhibit]:
    title = given.say(
        "Figure 1 and Table 2: flexural strength, any axial ratio", "図1・表2：曲げ強度のばらつき（軸力比制限なし）"
    )
    yield _scatter(given, 1, title, ANY_N, "flexure", np.inf)
    yield _trend(given)
    title = given.say(
        "Figure 3 and Table 2: flexural strength, n ≤ 0.5", "図3・表2：曲げ強度のばらつき（軸力比0.5以下）"
    )
    yield _scatter(given, 3, title, LOW_N, "flexure", 0.5)
    title = given.say("Figure 4 and Table 3: shear strength", "図4・表3：せん断強度のばらつき")
    yield _scatter(given, 4, title, SHEAR, "shear", np.inf)
    yield _margins(given)
