"""Fit the walls' peak strength and scatter models, and predict each programme from the others."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from rcshear.base.problems import Problems
from rcshear.checking.kinds import wall
from rcshear.checking.validate import Cells
from rcshear_core.base.arrays import Bools, Floats, Ints
from rcshear_core.formulas.walls import hirosawa_mean, rcshear_wall, section_flexure, wall_flexure
from rcshear_core.members.walls import Walls
from rcshear_core.probability.lognormal import LogNormal, p_shear_first
from rcshear_schemas.settings import Settings

from .nesting import Candidates, Nested, by_ratios, nested

_SHEAR = {"concrete": 1.5, "fc": 0.5, "steel": 0.25, "span": 0.5, "horizontal": 0.5, "vertical": 0.1, "axial": 0.1}


@dataclass(frozen=True)
class WallModel:
    observed: Floats
    in_shear: Bools
    series: Ints
    peak: Nested
    scatter: dict[str, tuple[float, float]]
    chances: Floats  # of shear first, held out


def _forms(w: Walls) -> dict:
    """Each with the figures from which its fit starts."""
    simple, section, hirosawa = wall_flexure(w), section_flexure(w), hirosawa_mean(w)
    steel, ratio = 100 * w.tension_area / (w.thickness * w.h), np.clip(w.shear_span / w.h, 0.35, 3)

    def shear(k):
        stress = k["concrete"] * (w.fc / 30) ** k["fc"] * steel ** k["steel"] / ratio ** k["span"]
        stress += k["horizontal"] * np.sqrt(w.hoop_stress) + k["vertical"] * w.web_ratio * w.fy_web * w.b / w.thickness
        return (stress + k["axial"] * np.minimum(w.axial_stress, 0.4 * w.fc)) * w.thickness * w.h

    def flexure(k):
        return k["flexure"] * (1 - k["n"] * np.clip(w.axial_stress / w.fc, 0, 0.5)) * simple

    def blend(one, other, k):
        return (one ** -k["power"] + other ** -k["power"]) ** (-1 / k["power"])

    def product(k):
        return k["c"] * section ** k["a"] * (w.area * np.sqrt(w.fc)) ** (1 - k["a"]) * (1 + k["h"] * w.hoop_stress)

    both, own = {"flexure": 1.2, "shear": 1.2}, {"flexure": 1.2, **_SHEAR}
    return {
        "lesser of the formulas": (lambda k: np.minimum(k["flexure"] * simple, k["shear"] * hirosawa), both),
        "lesser of two regressions": (lambda k: np.minimum(flexure(k), shear(k)), own | {"n": 0.3}),
        "blend of two regressions": (lambda k: blend(flexure(k), shear(k), k), own | {"n": 0.3, "power": 2.0}),
        "blend of a section and a regression": (
            lambda k: blend(k["flexure"] * section, shear(k), k),
            own | {"power": 2.0},
        ),
        "blend of a section and Hirosawa": (lambda k: rcshear_wall(w, k), both | {"power": 2.0}),
        "product of powers": (product, {"c": 1.0, "a": 0.7, "h": 0.05}),
    }


def wall_model(lab: Path) -> WallModel:
    tests, settings = pd.read_csv(lab / "walls.csv").assign(opening_width_mm=0, opening_height_mm=0), Settings()
    tests = tests.astype(dict.fromkeys(tests.select_dtypes("number"), float))
    cells = Cells(pa.Table.from_pandas(tests), Problems("en"), settings)
    w = wall.loaded(wall.resolve(cells, settings), cells.number("axial_kn"), settings)[0]
    observed, series = 1e3 * tests["observed_shear_kn"].to_numpy(), pd.factorize(tests["programme"])[0]
    in_shear, forms = (tests["observed_mode"] == "shear").to_numpy(), _forms(w)

    def fit(some: Bools) -> Candidates:
        return {name: by_ratios(form, observed, some, **start) for name, (form, start) in forms.items()}

    def models(rows: Bools) -> list[LogNormal]:
        logs = np.log(observed / flexure)[rows & ~in_shear], np.log(observed / shear)[rows & in_shear]
        return [LogNormal(own.mean(), own.std(ddof=1)) for own in logs]

    flexure, shear, chances = wall_flexure(w), hirosawa_mean(w), np.empty(len(w))
    for out in (series == one for one in np.unique(series)):
        chances[out] = p_shear_first((shear / flexure)[out], *models(~out))
    pairs = [(round(float(mean), 3), round(float(sd), 3)) for mean, sd in models(series >= 0)]
    peak = nested(series, fit, lambda strength: np.log(observed / strength) ** 2)
    return WallModel(
        observed, in_shear, series, peak, dict(zip(("wall_flexure", "hirosawa_mean"), pairs, strict=True)), chances
    )
