"""Questions about the formulas themselves, rather than about a schedule."""

import os
from collections.abc import Sequence
from typing import Any, overload

import numpy as np
import pandas as pd

from rcshear_core.base.arrays import Floats
from rcshear_core.probability import lognormal
from rcshear_core.probability.lognormal import LogNormal, margin_for
from rcshear_core.probability.scatter import models_of

from ...base.errors import SettingsError
from ...checking.context import load_context
from ...readers.config import load_settings
from ...run.in_memory import checked, members_of

# Suzuki's reference member, and the values over which each factor runs.
REFERENCE = {"tension_ratio": 0.01, "a_over_d": 3.0, "fc_mpa": 29.4, "hoop_ratio": 0.003}
SWEEPS = {
    "tension_ratio": np.arange(2, 13) / 400,
    "a_over_d": np.arange(2, 13) / 2,
    "fc_mpa": np.arange(3, 13) * 4.9,
    "hoop_ratio": np.arange(1, 13) / 1000,
}
# The paper gives no more of its member, so the rest is ours.
_WIDTH, _DEPTH, _BARS = 300.0, 500.0, 3
_MEMBER = {"b_mm": _WIDTH, "h_mm": 560.0, "d_mm": _DEPTH, "bearing_mm": 100.0}
_STEEL = {"fy_mpa": 345.0, "fwy_mpa": 345.0, "hoop_spacing_mm": 100.0}

CalibrationFile = str | os.PathLike[str] | None


@overload
def required_margin(
    p_shear_first: float = ...,
    *,
    flexure: str = ...,
    shear: str = ...,
    axial_ratio: float = ...,
    calibration: CalibrationFile = ...,
) -> float: ...
@overload
def required_margin(
    p_shear_first: Sequence[float] | Floats,
    *,
    flexure: str = ...,
    shear: str = ...,
    axial_ratio: float = ...,
    calibration: CalibrationFile = ...,
) -> Floats: ...
def required_margin(
    p_shear_first: Any = 0.05,
    *,
    flexure: str = "aij_flexure",
    shear: str = "arakawa_mean",
    axial_ratio: float = 0.0,
    calibration: CalibrationFile = None,
) -> float | Floats:
    """The shear margin at which a column fails in shear first with this probability: Nakahara's Table 4."""
    p = np.asarray(p_shear_first, float)
    if not ((p > 0) & (p < 1)).all():
        raise SettingsError("p_shear_first lies between 0 and 1", "p_shear_first は 0 と 1 の間の値です")
    margin = margin_for(p, *_models(flexure, shear, axial_ratio, calibration))
    return margin if p.ndim else float(margin[0])


def p_shear_first(
    *,
    q_shear_kn: float | Sequence[float] | Floats,
    q_flexure_kn: float | Sequence[float] | Floats,
    flexure: str = "aij_flexure",
    shear: str = "arakawa_mean",
    axial_ratio: float = 0.0,
    calibration: CalibrationFile = None,
) -> float | Floats:
    """The probability that a column fails in shear first, from two strengths alone: Nakahara's equation 5.

    `q_flexure_kn` is the shear at flexural strength. `flexure` and `shear` name the formulas that gave the two.
    """
    one, other = np.asarray(q_shear_kn, float), np.asarray(q_flexure_kn, float)
    if not all((np.isfinite(q) & (q > 0)).all() for q in (one, other)):
        raise SettingsError("a strength is a number above 0", "強度は正の数値です")
    if one.ndim and other.ndim and one.shape != other.shape:
        raise SettingsError("the two lists of strengths differ in length", "2つの強度の個数が異なります")
    p = lognormal.p_shear_first(margin := one / other, *_models(flexure, shear, axial_ratio, calibration))
    return p if margin.ndim else float(p[0])


def _models(flexure: str, shear: str, axial_ratio: float, calibration: CalibrationFile) -> list[LogNormal]:
    settings = load_settings(flexure=flexure, shear=shear, calibration=calibration, assume_axial_ratio=axial_ratio)
    column = pd.DataFrame([_MEMBER | {"member_id": "any", "member_type": "column", "fc_mpa": 24.0}])
    m, every = members_of(column, settings)[0], np.ones(1, bool)
    book = load_context(settings).step.options.scatter
    models = [models_of(book, {name: every}, m) for name in (flexure, shear)]
    for name, model in zip((flexure, shear), models, strict=True):
        if np.isnan(model.sd).any():
            raise SettingsError(
                f"{name} has no scatter model for columns; `rcshear calibrate` fits one",
                f"{name} には柱のばらつきモデルがありません。rcshear calibrate で作成できます",
            )
    return models


def _beams(factors: pd.DataFrame, loading: str) -> pd.DataFrame:
    size = np.sqrt(4 * factors["tension_ratio"] * _WIDTH * _DEPTH / (_BARS * np.pi))
    bars = f"{_BARS}-" + size.round(9).astype(str) + "mm"
    return factors[["fc_mpa", "hoop_ratio"]].assign(
        **(_MEMBER | _STEEL),
        member_type="beam",
        member_id=factors.index.astype(str),
        loading=loading,
        shear_span_mm=factors["a_over_d"] * _DEPTH,
        bottom_bars=bars,
        top_bars=bars if loading == "seismic" else "none",
    )


def sensitivity(method: str, **factors: Sequence[float] | Floats) -> pd.DataFrame:
    """How a method's strength follows one factor at a time: Suzuki's Figures 6 to 9.

    `relative` is the strength over that at `tension_ratio` 0.01, `a_over_d` 3, `fc_mpa` 29.4 and `hoop_ratio` 0.003.
    Name a factor with its values to study only that. The beam is 300 by 560 mm, with d = 500 and steel of 345 N/mm²,
    under a point load; a method that does not apply to that gets the loading that it is for.
    """
    for name in factors.keys() - REFERENCE.keys():
        raise SettingsError(f"unknown factor '{name}'; choose from {', '.join(REFERENCE)}")
    settings = load_settings(methods=[method])
    if settings.methods != (method,):
        raise SettingsError("name one method")
    points = [(name, float(value)) for name, values in (factors or SWEEPS).items() for value in np.ravel(values)]
    table = pd.DataFrame([REFERENCE, *(REFERENCE | {name: value} for name, value in points)])
    for loading in ("point", "seismic", "uniform"):
        results = checked(_beams(table, loading), settings)
        if not results["notes"].str.contains(f"not_applicable:{method}:").all():
            break
    strength = results[f"{method}_kn"].to_numpy()
    own = results["notes"].str.findall(rf"[^;:]+:{method}\b[^;]*|missing:given[^;]*").str.join(";")
    return pd.DataFrame(points, columns=["factor", "value"]).assign(
        strength_kn=strength[1:],
        relative=strength[1:] / strength[0],
        notes=results["problem"].fillna(own)[1:].to_numpy(),
    )
