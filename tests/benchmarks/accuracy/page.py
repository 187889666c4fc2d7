"""The figures of docs/accuracy.md. Its words are in page.md."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, StrictUndefined

from rcshear.tools.calibration.fitting import Fit
from rcshear.tools.calibration.pairs import reliability
from rcshear.tools.calibration.statistics import Estimate, moments
from rcshear_core.base.arrays import Bools, Floats, known
from rcshear_core.formulas.beam_shear import is_slender
from rcshear_core.formulas.method import QUANTITIES, Range
from rcshear_core.formulas.registry import METHODS

from . import mode_model, piers, study, walls
from .scores import auc, brier, share


def _number(value: float, digits: int = 3, scale: float = 1) -> str:
    return f"{round(scale * value, digits) + 0.0:.{digits}f}".replace("-", "−")


def _interval(estimate: Estimate, digits: int = 3, scale: float = 1) -> str:
    return "{} ({} to {})".format(*(_number(value, digits, scale) for value in estimate))


def _trend(fit: Fit) -> str:
    """The largest change of ln(test/calculated) over a range, among the trends that are clear."""
    changes = {QUANTITIES[t.quantity].symbol: t.slope.value * (t.high - t.low) for t in fit.trends if t.is_clear}
    symbol = max(changes, key=lambda name: abs(changes[name]), default="")
    return symbol and f"{symbol} {changes[symbol]:+.1f}".replace("-", "−")


def _modes(found: study.Study) -> dict[str, Any]:
    rows, series, observed, p = found.columns.rows, found.columns.series, found.modes.observed, found.modes.held_out
    ratio, nakahara = rows["aci369_vp_over_vo"].to_numpy(), rows["p_shear_first"].to_numpy()
    pure, either = observed == 2, observed > 0
    by_margin = nakahara > 0.05
    return {
        "right": share(p.argmax(axis=1) == observed, series),
        "right_aci": share(np.searchsorted((0.6, 1.0), ratio) == observed, series),
        "pure": {name: auc(s, pure, series) for name, s in (("ours", p[:, 2]), ("aci", ratio), ("paper", nakahara))},
        "either": {n: auc(s, either, series) for n, s in (("ours", 1 - p[:, 0]), ("aci", ratio), ("paper", nakahara))},
        "brier": {"ours": brier(p[:, 2], pure, series), "paper": brier(nakahara, pure, series)},
        "confusion": {
            name: np.bincount(p.argmax(axis=1)[observed == k], minlength=3) for k, name in enumerate(mode_model.MODES)
        },
        "flagged": {
            name: [int(flag[observed == k].sum()) for flag in (by_margin, p[:, 0] < 0.5, by_margin | (p[:, 0] < 0.5))]
            for k, name in enumerate(mode_model.MODES)
        },
        "added": int((either & ~by_margin & (p[:, 0] < 0.5)).sum()),
        "missed": rows["axial_ratio"].to_numpy()[either & ~by_margin & (p[:, 0] >= 0.5)],
        "reliability": reliability(1 - p[:, 0], either),
    }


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
    fits = sorted((fit for fit in found.fits if not fit.refusal), key=lambda fit: float(fit.lognormal.sd))
    return environment.from_string(Path(__file__).with_name("page.md").read_text(encoding="utf-8")).render(
        found=found,
        k=found.modes.coefficients,
        b=found.beam.coefficients,
        modes=_modes(found),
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
