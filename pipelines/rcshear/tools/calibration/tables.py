"""The calibration's tables, by file name."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from rcshear_core.base.arrays import spread
from rcshear_core.base.text import Lang
from rcshear_core.formulas.registry import METHODS
from rcshear_core.probability.lognormal import safety_factor

from .fitting import Fit
from .pairs import P_FLEXURE_FIRST, Pair
from .specimens import MODE, OBSERVED, PROGRAMME, Specimens
from .statistics import ChiSquare, Moments

MARGINS = [f"margin_{round(100 * p)}" for p in P_FLEXURE_FIRST]

_PLACE = ["source_file", "source_sheet", "source_row", "member_id"]
_FIT = ["method", "group", "kind", "tests", "programmes", "not_computed", "in_file", "reason"]


def _ends(name: str) -> list[str]:
    return [name, f"{name}_low", f"{name}_high"]


def _fits(fits: list[Fit], lang: Lang) -> pd.DataFrame:
    figures = [column for name in Moments._fields for column in _ends(name)]
    figures += [*(f"chi2_{name}" for name in ChiSquare._fields), "held_out_below_5_pct"]
    rows: list[list[Any]] = []
    for fit in fits:
        counts = len(fit.index), len(np.unique(fit.series)), fit.not_computed
        reason = fit.withheld.say(lang) if fit.withheld else ""
        row: list[Any] = [fit.method, fit.group, METHODS[fit.method].kind, *counts, not reason, reason]
        if not fit.refusal:
            row += [*(value for estimate in fit.moments for value in estimate), *fit.chi_square]
            row.append(np.mean(fit.fractiles < 0.05) if len(fit.fractiles) else np.nan)
        rows.append(row + [np.nan] * (len(_FIT) + len(figures) - len(row)))
    return pd.DataFrame(rows, columns=[*_FIT, *figures])


def _safety_factors(fits: list[Fit], risks: Sequence[float]) -> pd.DataFrame:
    """Satomichi's factor takes the ratio as normal, so a wide scatter at a small risk leaves none."""
    rows = []
    for fit in fits:
        for risk in risks:
            factor = safety_factor(fit.moments.mean.value, fit.moments.cov.value, risk)
            lognormal = float(np.exp(fit.lognormal.mean + ndtri(risk) * fit.lognormal.sd))
            rows.append((fit.method, fit.group, risk, factor if factor > 0 else np.nan, lognormal))
    return pd.DataFrame(rows, columns=["method", "group", "risk", "safety_factor", "lognormal_factor"])


def _trends(fits: list[Fit]) -> pd.DataFrame:
    rows = [
        (fit.method, fit.group, *trend[:3], *trend.slope, trend.slope.value * (trend.high - trend.low), trend.is_clear)
        for fit in fits
        for trend in fit.trends
    ]
    return pd.DataFrame(
        rows, columns=["method", "group", "quantity", "low", "high", *_ends("slope"), "change", "clear"]
    )


def _margins(pairs: list[Pair]) -> pd.DataFrame:
    rows = [(p.flexure.method, p.shear.method, p.flexure.group, *p.margins(), p.brier()) for p in pairs]
    return pd.DataFrame(rows, columns=["flexure", "shear", "group", *MARGINS, "held_out_brier"])


def _tests(specimens: Specimens, fits: list[Fit]) -> pd.DataFrame:
    """Every row, with its ratio to each method that it measures."""
    size, ratios = len(specimens.rows), dict[str, Any]()
    for fit in fits:
        if len(fit.index):
            column, own = f"{fit.method}_ratio", spread(fit.ratios, specimens.index[fit.index], size, np.nan)
            ratios[column] = np.fmax(ratios.get(column, np.nan), own)
    used = np.zeros(size, bool)
    for fit in fits:
        used[specimens.index[fit.index]] |= not fit.withheld
    status = np.where(specimens.rows["problem"] != "", "rejected", np.where(used, "used", "unused"))
    about = specimens.rows[[*_PLACE, PROGRAMME, MODE, OBSERVED, "problem", "notes"]]
    return pd.concat([about.assign(status=status), pd.DataFrame(ratios, about.index)], axis=1)


def tables_of(
    specimens: Specimens, fits: list[Fit], pairs: list[Pair], risks: Sequence[float], lang: Lang
) -> dict[str, pd.DataFrame]:
    fitted, tests = [fit for fit in fits if not fit.refusal], _tests(specimens, fits)
    return {
        "fits": _fits(fits, lang),
        "safety_factors": _safety_factors(fitted, risks),
        "trends": _trends(fitted),
        "margins": _margins(pairs),
        "tests": tests,
        "rejected": tests.loc[tests["status"] == "rejected", [*_PLACE, "problem"]],
    }
