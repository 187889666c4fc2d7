"""The figures of docs/accuracy.md. Its words are in page.md."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, StrictUndefined

from rcshear.tools.calibration.fitting import Fit
from rcshear.tools.calibration.pairs import reliability
from rcshear.tools.calibration.plots import reliability_chart
from rcshear.tools.calibration.statistics import Estimate, moments
from rcshear_core.base.arrays import Bools, Floats, Ints, known
from rcshear_core.formulas.beam_shear import is_slender
from rcshear_core.formulas.method import QUANTITIES, Range
from rcshear_core.formulas.registry import METHODS

from . import mode_model, piers, study, walls
from .nesting import Nested
from .scores import auc, brier, share

LEAST_IN_PROGRAMME = 4  # tests, for a programme to count as the worst


def _number(value: float, digits: int = 3, scale: float = 1) -> str:
    return f"{round(scale * value, digits) + 0.0:.{digits}f}".replace("-", "−")


def _interval(estimate: Estimate, digits: int = 3, scale: float = 1) -> str:
    return "{} ({} to {})".format(*(_number(value, digits, scale) for value in estimate))


def _trend(fit: Fit) -> str:
    """The largest change of ln(test/calculated) over a range, among the trends that are clear."""
    changes = {QUANTITIES[t.quantity].symbol: t.slope.value * (t.high - t.low) for t in fit.trends if t.is_clear}
    symbol = max(changes, key=lambda name: abs(changes[name]), default="")
    return symbol and f"{symbol} {changes[symbol]:+.1f}".replace("-", "−")


def _right(model: mode_model.ModeModel, p: Floats, rows: Bools) -> dict[str, Any]:
    p, observed, series = p[rows], model.observed[rows], model.series[rows]
    right = pd.Series(p.argmax(axis=1) == observed).groupby(model.rows["programme"].to_numpy()[rows])
    worst = right.mean()[right.size() >= LEAST_IN_PROGRAMME]
    return {
        "right": share(p.argmax(axis=1) == observed, series),
        "either": auc(1 - p[:, 0], observed > 0, series),
        "pure": auc(p[:, 2], observed == 2, series),
        "brier": brier(p[:, 2], observed == 2, series),
        "loss": -np.average(np.log(p[np.arange(len(p)), observed]), weights=1 / np.bincount(series)[series]),
        "worst": f"{100 * worst.min():.0f} ({worst.idxmin()})",
    }


def _modes(model: mode_model.ModeModel) -> dict[str, Any]:
    rows, observed, p, circle = model.rows, model.observed, model.found.held_out, model.members.is_circle
    ratio, every = rows["aci369_vp_over_vo"].to_numpy()[~circle], np.ones(len(rows), bool)
    by_margin, by_model = rows["p_shear_first"].to_numpy() > 0.05, p[:, 0] < 0.5
    ways = {"shipped: an average": (p, every), "its rectangles": (p, ~circle), "its circles": (p, circle)}
    ways |= {name: (other, every) for name, other in model.others.items()}
    return {
        "ways": {name: _right(model, *way) for name, way in ways.items()},
        "aci_right": np.mean(np.searchsorted((0.6, 1.0), ratio) == observed[~circle]),
        "aci_either": auc(ratio, observed[~circle] > 0, model.series[~circle]),
        "passed": int(((observed == 2) & (rows["status"] == "ok") & ~by_model).sum()),
        "confusion": {
            name: np.bincount(p.argmax(axis=1)[observed == k], minlength=3) for k, name in enumerate(mode_model.MODES)
        },
        "flagged": {
            name: [int(flag[observed == k].sum()) for flag in (by_margin, by_model, by_margin | by_model)]
            for k, name in enumerate(mode_model.MODES)
        },
    }


def _forms(found: Nested, observed: Floats, series: Ints) -> dict[str, Any]:
    """Test/calculated by the form chosen inside the folds, and by each alone."""

    def of(strength: Floats, folds: Any) -> dict[str, Any]:
        own = pd.Series(observed / strength).groupby(series)
        means = own.mean()[own.size() >= LEAST_IN_PROGRAMME]
        return {"x": moments(observed / strength, series), "low": means.min(), "high": means.max(), "folds": folds}

    alone = {name: of(strength, found.chosen[name]) for name, strength in found.alone.items()}
    return {"chosen inside the folds": of(found.held_out, "")} | alone


def reliability_diagram(found: study.Study) -> str:
    model, walls = found.modes, found.walls
    columns = reliability(1 - model.found.held_out[:, 0], model.observed > 0)
    charts = [
        reliability_chart(columns, "", "Columns: P(FS or shear)", "share that failed so"),
        reliability_chart(
            reliability(walls.chances, walls.in_shear), "", "Walls: p_shear_first", "share that failed so"
        ),
    ]
    style = "text{font:12px sans-serif}path{fill:none;stroke:#1f5c99}.grid{stroke:#e6eaee}.frame,.muted{stroke:#5b6875}"
    inner = "".join(
        str(chart.svg()).replace("<svg", f'<svg x="{360 * k}" width="360" height="300"')
        for k, chart in enumerate(charts)
    )
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="720" height="300" style="background:#fff">'
    return f"{head}<style>{style}.dots{{fill:#1f5c99}}</style>{inner}</svg>\n"


def _beams(found: study.Study) -> dict[str, Any]:
    beams = found.beams
    slender, stirrups = is_slender(beams.members), beams.members.hoop_ratio > 0
    sets = {"slender": slender, "deep": ~slender, "plain": ~slender & ~stirrups, "stirrups": stirrups}
    strengths = {fit.method: fit.strength for fit in found.fits if fit.specimens is beams}
    strengths = {name: strengths[name] for name in ("rcshear_beam", "satomichi", "niwa", "ec2")}
    strengths["no bearing"] = found.beam.held_out_without_bearing

    def of(strength: Floats, rows: Bools) -> Any:
        ratios = beams.observed[rows] / strength[rows]
        return moments(ratios, beams.series[rows]) if known(ratios).all() else None

    return {name: {key: of(strength, rows) for key, rows in sets.items()} for name, strength in strengths.items()} | {
        "tests": {key: int(rows.sum()) for key, rows in sets.items()}
    }


def _drifts(found: study.Study) -> list[dict[str, Any]]:
    rows, series = found.columns.rows, found.columns.series
    ratio = (rows["observed_drift_pct"] / rows["ductility_drift_pct"]).to_numpy()
    sets = {"all": np.ones(len(rows), bool)}
    sets |= {f"classed `{name}`": (rows["column_class"] == name).to_numpy() for name in rows["column_class"].unique()}
    sets |= {f"failed in {name}": found.columns.mode == name for name in mode_model.MODES}
    return [
        {
            "name": name,
            "tests": int(chosen.sum()),
            "safe": int((ratio[chosen] >= 1).sum()),
            "share": share(ratio[chosen] >= 1, series[chosen]),
            "median": np.median(ratio[chosen]),
            "least": ratio[chosen].min(),
        }
        for name, chosen in sets.items()
    ]


def page(lab: Path, found: study.Study, mode_ranges: Mapping[str, tuple[float, float]]) -> str:
    environment = Environment(undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True)
    environment.filters |= {"n": _number, "i": _interval}
    deep = ~is_slender(found.beams.members)
    fits = sorted((fit for fit in found.fits if not fit.refusal), key=lambda fit: float(fit.lognormal.sd))
    return environment.from_string(Path(__file__).with_name("page.md").read_text(encoding="utf-8")).render(
        found=found,
        k=found.modes.coefficients,
        b=found.beam.coefficients,
        modes=_modes(found.modes),
        deep=_forms(found.deep, found.beams.observed[deep], found.beams.series[deep]),
        peak=_forms(found.walls.peak, found.walls.observed, found.walls.series),
        wall_auc=auc(found.walls.chances, found.walls.in_shear, found.walls.series),
        least=LEAST_IN_PROGRAMME,
        beams=_beams(found),
        drifts=_drifts(found),
        fits=fits,
        untested=[name for name in METHODS if name not in {fit.method for fit in fits}],
        high_axial=max(len(fit.index) for fit in found.fits if fit.group == "columns_high_axial"),
        mode_ranges=[str(Range(name, *bounds)) for name, bounds in mode_ranges.items()],
        walls=walls.walls(lab),
        joints=walls.joints(lab),
        piers=piers.piers(lab),
        trend=_trend,
        study=study,
        mode_model=mode_model,
    )
