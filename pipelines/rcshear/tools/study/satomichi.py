"""Satomichi's effect of the shear span on beams without stirrups."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from rcshear_core.base.arrays import Bools, Floats, Ints, known
from rcshear_core.formulas.bridge_shear import base_strength, code_factor, proposed_factor, satomichi
from rcshear_core.probability.lognormal import safety_factor

from ...reports.display.charts import chart_of
from ..calibration.fitting import Fit
from ..calibration.plots import residual_chart
from ..calibration.statistics import LEAST_TESTS
from .exhibit import Exhibit, Material, drawn

_EDGES = (0, 1, 2, 2.5, 3, 4, np.inf)
_PRINTED = ((63, 6.79), (61, 3.04), (18, 1.53), (81, 1.51), (67, 1.10), (56, 1.08))  # Table 1
_LEAST = 5  # tests, to fit one equation


def _chosen(given: Material, uniform: bool) -> Ints:
    """The paper's kind of test: a shear failure without stirrups, up to Fc 40."""
    if not (tests := given.tests):
        return np.zeros(0, np.int64)
    m = tests.members
    rows = m.simply_supported & (m.uniform == uniform) & (m.hoop_ratio == 0) & (m.fc <= 40) & ~(np.abs(m.axial) > 0)
    return np.flatnonzero(rows & (tests.mode == "shear") & known(satomichi(m)) & (base_strength(m) > 0))


def _refit(span: Floats, ratio: Floats) -> tuple[float, float, float]:
    """K of equation 4, for a mean of 1; and the two terms of equation 5, by least squares."""
    deep, middle = span <= 2.5, (span > 2.5) & (span <= 5)
    k = (ratio * (1 + span**2))[deep].mean() if deep.sum() >= _LEAST else np.nan
    if middle.sum() < _LEAST or np.ptp(span[middle]) < 0.25:
        return k, np.nan, np.nan
    slope, constant = np.polyfit(1 / span[middle], ratio[middle], 1)
    return k, constant, slope


def _factor(span: Floats, k: float, constant: float, slope: float) -> Floats:
    return np.where(span <= 2.5, k / (1 + span**2), np.where(span <= 5, constant + slope / span, 1.0))


def _statistics(ratios: Floats) -> list[float]:
    if len(ratios := ratios[known(ratios)]) < LEAST_TESTS:
        return [np.nan] * 3
    mean, cov = ratios.mean(), ratios.std(ddof=1) / ratios.mean()
    return [mean, 100 * cov, safety_factor(mean, cov, 0.05)]


def _table_1(given: Material, span: Floats, ratio: Floats, needs: str) -> Exhibit:
    rows = []
    for low, high, (tests, mean) in zip(_EDGES, _EDGES[1:], _PRINTED, strict=False):
        own: Bools = (span > low) & (span <= high)
        ours = (own.sum(), ratio[own].mean()) if own.any() else (np.nan, np.nan)
        rows.append([f"{low:g} – {high:g}".removesuffix(" inf"), tests, ours[0], mean, ours[1]])
    return Exhibit(
        "satomichi_table_1",
        given.say("Table 1: Se/Sc by a/d", "表-1：a/d の領域ごとの Se/Sc"),
        given.say(
            "Equation 3 states no units; ours match the code's table. A range includes its upper end.",
            "式(3)には単位の記載がないため、道路橋示方書の表に合う単位としました。各領域は上限を含みます。",
        ),
        table=pd.DataFrame(rows, columns=["a_over_d", "printed_tests", "tests", "printed_mean", "mean"]),
        needs=needs,
    )


def _equations(given: Material, span: Floats, ratio: Floats, series: Ints, needs: str) -> Exhibit:
    found, held_out = _refit(span, ratio), np.full(len(span), np.nan)
    for out in (series == one for one in np.unique(series)):
        held_out[out] = ratio[out] / _factor(span[out], *_refit(span[~out], ratio[~out]))
    table = {
        "quantity": ["K", "A", "B", given.say("mean", "平均"), given.say("COV %", "変動係数 %"), "γ (5 %)"],
        "printed": [10.3, 0.4, 3.0, 1.0, 19.4, 0.66],
        "as_printed": [np.nan] * 3 + _statistics(ratio / proposed_factor(span)),
        "refitted": [*found, *_statistics(held_out)],
    }
    x = np.r_[np.linspace(0.3, 2.5, 45), np.linspace(2.501, 8, 56)]
    curves = [
        drawn(given.say("the code, mean", "道示式（平均）"), x, code_factor(x, 14), 2),
        drawn(given.say("equations 6 and 7", "式(6)・(7)"), x, proposed_factor(x), 1),
        drawn(given.say("0.66 times those", "その0.66倍"), x, 0.66 * proposed_factor(x), 1, "dashed"),
        drawn(
            given.say("Table 1", "表-1"),
            (0.5, 1.5, 2.25, 2.75, 3.5, 5),
            [mean for _, mean in _PRINTED],
            7,
            "square",
            3.5,
        ),
    ]
    if len(span):
        curves.insert(0, drawn(given.say("your tests", "実験値"), span, ratio, 5, "circle", 1.8))
        curves.append(drawn(given.say("refitted", "再評価式"), x, _factor(x, *found), 0))
    return Exhibit(
        "satomichi_equations",
        given.say("Figures 4, 5 and 8: equations 4, 5 and 8 refitted", "図-4・5・8：式(4)・(5)・(8)の再評価"),
        given.say(
            "Se/Sc is K/(1 + (a/d)²) up to 2.5, and A + B/(a/d) up to 5. The paper does not say how it fitted: our K "
            "gives a mean of 1, and A and B are by least squares. The refitted mean, COV and γ leave each programme "
            "out. The paper's rounded figures give γ = 0.68. Table 1 is drawn at the middle of each range, the last "
            "at 5.",
            "Se/Sc は a/d ≤ 2.5 で K/(1 + (a/d)²)、5以下で A + B/(a/d) です。論文に当てはめ方法の記載がないため、"
            "Kは平均が1となる値、A・Bは最小二乗法としました。"
            "再評価の平均・変動係数・γは実験シリーズを1つずつ除いた値です。論文の丸めた値からは γ = 0.68 となります。"
            "表-1は各領域の中央（最後は5）に示します。",
        ),
        [chart_of("Se/Sc", "a/d", "Se/Sc", curves, log="y")],
        pd.DataFrame(table),
        needs,
    )


def _trends(given: Material, index: Ints, needs: str) -> Exhibit:
    charts, slope = [], "—"
    if given.tests and not needs:
        fit = Fit("satomichi", "slender_beams", given.tests, satomichi(given.tests.members), index, 0)
        if np.ptp(span := fit.quantity("a_over_d")) > 0.01:
            slope = f"{np.polyfit(span, fit.ratios, 1)[0]:.3f}"
        for name in ("a_over_d", "fc", "d", "tension_ratio"):
            chart = residual_chart([fit], name)
            named = [
                replace(own, label=given.say("your tests", "実験値") * (own.shape == "square")) for own in chart.series
            ]
            charts.append(replace(chart, title=chart.x.title, series=named))
    return Exhibit(
        "satomichi_figures_6_7",
        given.say(
            "Figures 6 and 7: test/calculated against a/d, Fc, d and pt", "図-6・7：実験値/計算値と a/d、Fc、d、pt"
        ),
        given.say(
            "By equations 6 and 7 as printed, on a logarithmic scale. The paper's slope against a/d is 0.003, and "
            "ours {}. Its Figure 7 leaves each factor out of the calculation; ours keeps it in, so a sound factor "
            "gives a level line. A line is solid where the trend is clear. ρ is pt.",
            "式(6)・(7)による値の対数です。論文の a/d に対する傾きは0.003、今回は {} です。"
            "論文の図-7は各係数を除いた計算値を用いますが、ここでは含めるため、係数が妥当なら水平になります。"
            "傾向が有意な場合は実線です。ρはptです。",
            slope,
        ),
        charts,
        needs=needs,
    )


def _uniform(given: Material) -> Exhibit:
    index, table, spans = _chosen(given, uniform=True), None, np.array([0.0, 6000.0])
    dots = []
    if given.tests and len(index):
        m = given.tests.members.take(index)
        at_section = given.tests.observed[index] * (1 - 2 * m.d / m.length)
        back = m.d * np.sqrt(np.where(at_section > 0, 10.3 * base_strength(m) / at_section - 1, np.nan))
        names = given.tests.rows["member_id"].to_numpy()[given.tests.index[index]]
        table = pd.DataFrame(
            {
                "member_id": names,
                "span_mm": m.length,
                "shear_span_mm": back,
                "printed_ratio": 0.3,
                "ratio": back / m.length,
            }
        )
        dots, spans[1] = [drawn(given.say("your tests", "実験値"), m.length, back, 0, "circle", 3.5)], m.length.max()
    lines = [
        drawn("a = 0.3·L", spans, 0.3 * spans, 1),
        drawn(given.say("Iguro, L/4", "井畔 L/4"), spans, spans / 4, 2, "dashed"),
    ]
    return Exhibit(
        "satomichi_figure_11",
        given.say(
            "Figure 11 and equation 9: the shear span under a uniform load",
            "図-11・式(9)：等分布荷重下の仮想せん断スパン",
        ),
        given.say(
            "a = d·√(10.3·Sc/Se − 1). We take Se at d from the support, from `observed_shear_kn` as the support shear. "
            "A test that carried more than 10.3·Sc has no such span.",
            "a = d·√(10.3·Sc/Se − 1)。observed_shear_kn を支点せん断力とし、Se は支点から d の位置の値としました。"
            "10.3·Sc を超える実験値には解がありません。",
        ),
        [chart_of("a, L", "L (mm)", "a (mm)", [*lines, *dots])],
        table,
        ""
        if dots
        else given.say(
            "Shear failures under `uniform` loading, without stirrups and up to Fc 40, would each add a point.",
            "等分布荷重（uniform）でせん断破壊した梁（せん断補強筋なし、Fc 40以下）があれば点を追加します。",
        ),
    )


def exhibits(given: Material) -> Iterator[Exhibit]:
    index, span, ratio, series = _chosen(given, uniform=False), np.zeros(0), np.zeros(0), np.zeros(0, np.int64)
    if tests := given.tests:
        span, series = tests.members.span_ratio[index].round(6), tests.series[index]
        ratio = (tests.observed / base_strength(tests.members))[index]
    needs = given.say(
        "Our figures need {} or more beams that failed in shear under point loads, without stirrups and up to Fc 40.",
        "算定には、集中荷重でせん断破壊した梁（せん断補強筋なし、Fc 40以下）が {} 体以上必要です。",
        LEAST_TESTS,
    ) * (len(index) < LEAST_TESTS)
    yield _table_1(given, span, ratio, needs)
    yield _equations(given, span, ratio, series, needs)
    yield _trends(given, index, needs)
    yield _uniform(given)
