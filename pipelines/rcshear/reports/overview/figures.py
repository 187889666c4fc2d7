"""The report's charts."""

from itertools import pairwise

import numpy as np

from rcshear_core.base.text import Lang, Text
from rcshear_core.checks.scoring import Options
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_core.probability.lognormal import LogNormal, margin_for

from ..display.charts import Axis, Bars, Chart, Series, Shape
from ..display.words import label, plurals, word
from .survey import EDGES, PLOTTED, PROBABILITIES, Scoring, Survey

_SHAPES: dict[str, Shape] = {"ok": "circle", "incomplete": "square", "flagged": "triangle"}
_CONTOURS = Text(
    "The lines give P(shear first) by {} and {}. They hold for the {:,} row(s) drawn filled",
    "直線は {} と {} によるせん断破壊先行確率で、塗りつぶした {:,} 行に適用されます",
)
_OTHERS = Text("; other models scored the {:,} drawn hollow", "（白抜きの {:,} 行は別のモデルによる）")
_MARGINS = Text(
    "No contours apply to these methods, so the lines give the margin ξ",
    "等確率線を描けないため、直線はせん断余裕度ξです",
)
_SCATTER = Text("They leave out the materials' scatter", "直線は材料強度のばらつきを含みません")
_MERGED = Text("Points that lie close together are drawn as one", "近接する点はまとめて表示しています")
_LEFT_OUT = Text("Not shown, for lack of a strength: {:,} row(s)", "強度を算定できない {:,} 行は表示していません")


def _models(scoring: Scoring, options: Options) -> list[LogNormal]:
    """Both scatter models, where they describe the two plotted strengths."""
    found = []
    for method, name in (scoring[:2], scoring[2:]):
        if method and not ALL_METHODS[method].scored_as:
            found += [model for model in options.scatter.models(method) if model.name == name][:1]
    return [LogNormal(np.array([model.mean]), np.array([model.sd])) for model in found] if len(found) == 2 else []


def _ray(axis: Axis, ratio: float, tag: str, main: bool, reach: float) -> Series:
    """`reach` shortens the line, so that the tags of close lines do not meet."""
    low, high = axis.low / min(ratio, 1), axis.high / max(ratio, 1)
    x = np.array([low, low * (high / low) ** reach])
    return Series("", x, ratio * x, "line" if main else "dashed", "ink" if main else "muted", tag=tag)


def strength_chart(survey: Survey, options: Options, rows: int, scattering: bool, lang: Lang) -> Chart | None:
    if not (total := survey.plotted.total()):
        return None
    points, limit = survey.points(), options.limits.probability
    main = next((scoring for scoring, _ in survey.plotted.most_common() if _models(scoring, options)), None)
    if main:
        levels = sorted({limit, 0.5, 0.95})
        lines = [(float(margin_for(p, *_models(main, options))[0]), f"P = {p:g}", p == limit) for p in levels]
        others = total - survey.plotted[main]
        said = _CONTOURS.say(lang).format(main.flexure_method, main.shear_method, survey.plotted[main])
        sentences = [said + _OTHERS.say(lang).format(others) * bool(others), _SCATTER.say(lang) * scattering]
        filled = points.scoring == survey.scorings.index(main)
    else:
        lines = [(ratio, f"ξ = {ratio:g}", ratio > 1) for ratio in sorted({options.limits.margin, 1.0}, reverse=True)]
        sentences, filled = [_MARGINS.say(lang)], np.ones(len(points.status), bool)
    sentences += [
        _MERGED.say(lang) * bool(survey.coarseness),
        _LEFT_OUT.say(lang).format(rows - total) * (rows > total),
    ]

    both = np.concatenate([points.acting, points.strength])
    spare = max(1.25, (10 * both.min() / both.max()) ** 0.5, *(max(ratio, 1 / ratio) for ratio, _, _ in lines))
    low, high = float(both.min() / spare), float(both.max() * spare * 1.6)  # with room for the tags
    across = Axis(
        Text("Acting shear at flexural strength (kN)", "曲げ終局時の作用せん断力 (kN)").say(lang), low, high, True
    )
    up = Axis(Text("Shear strength (kN)", "せん断終局強度 (kN)").say(lang), low, high, True)
    series, size = [], 3.5 if len(points.status) < 600 else 2.2
    for k, status in enumerate(PLOTTED):
        name = word(status, lang)
        for style, chosen in ((status, filled), (f"{status} hollow", ~filled)):
            if (own := chosen & (points.status == k)).any():
                series.append(Series(name, points.acting[own], points.strength[own], _SHAPES[status], style, size))
                name = ""
    series += [_ray(across, *line, reach=1 - 0.07 * k) for k, line in enumerate(lines)]
    caption = "".join(sentence + Text(". ", "。").say(lang) for sentence in sentences if sentence)
    title = Text("Shear strength against flexural strength", "せん断強度と曲げ強度の比較").say(lang)
    return Chart(title, plurals(caption.strip()), across, up, series, 500, 430)


def probability_chart(survey: Survey, lang: Lang) -> Bars:
    names = [f"≤ {EDGES[0]:g}", *(f"{low:g} – {high:g}" for low, high in pairwise(EDGES)), f"> {EDGES[-1]:g}"]
    names.append(Text("no probability", "確率なし").say(lang))
    counts = np.array([survey.classes[name] for name in PROBABILITIES]).T.tolist()
    return Bars(
        Text("Distribution of the probabilities", "確率の分布").say(lang),
        Text(
            "Rows in each class. P(brittle) adds bond splitting.", "各区間の行数。脆性破壊確率は付着割裂を含みます。"
        ).say(lang),
        list(zip((label(name, lang) for name in PROBABILITIES), ("blue", "pale"), strict=True)),
        list(zip(names, counts, strict=True)),
    )


def mode_chart(survey: Survey, lang: Lang) -> Bars | None:
    if not survey.with_modes:
        return None
    names = Text("flexure", "曲げ"), Text("shear after yielding", "曲げ降伏後せん断"), Text("shear", "せん断")
    caption = Text("Expected numbers among {:,} rows of columns and piers.", "柱・橋脚 {:,} 行についての期待値。")
    return Bars(
        Text("Failure mode that a test would show", "実験で予想される破壊形式").say(lang),
        caption.say(lang).format(survey.with_modes),
        [("", "blue")],
        [(name.say(lang), [round(float(count), 1)]) for name, count in zip(names, survey.modes, strict=True)],
    )
