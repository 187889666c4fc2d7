"""`rcshear calibrate`: fit scatter models to a table of tests, and write them with their evidence."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from rcshear_core.formulas.registry import METHODS
from rcshear_schemas.calibration import Calibration
from rcshear_schemas.settings import Settings

from ...base.errors import RcshearError, SettingsError
from ..folder import ToolFolder, write_frame
from .fitting import Fit, fit_all
from .pairs import Pair, pairs_of
from .plots import method_charts, pair_chart
from .report import FEW_SERIES, report
from .specimens import Specimens, read_specimens
from .statistics import LEAST_SERIES, LEAST_TESTS
from .tables import tables_of

FILE, REPORT, RELIABILITY = "calibration.json", "calibration.html", "reliability.png"
RISKS = (0.10, 0.05, 0.01)

_MOST_DIAGRAMS = 8
_TABLES = ("fits", "safety_factors", "trends", "margins", "tests", "rejected")
_OURS = {REPORT, RELIABILITY, *(f"{name}.csv" for name in _TABLES), *(f"{name}.png" for name in METHODS)}
_FOLDER = ToolFolder(("fits.csv", FILE), frozenset(_OURS))


@dataclass(frozen=True)
class Calibrated:
    calibration: Calibration
    tables: dict[str, pd.DataFrame]
    warnings: list[str]


def as_json(calibration: Calibration) -> str:
    """One model a line."""
    models = ",\n".join(f"  {model.model_dump_json()}" for model in calibration.models)
    return calibration.model_dump_json(exclude={"models"}).removesuffix("}") + f',"models":[\n{models}\n]}}\n'


def _refusal(specimens: Specimens, fits: list[Fit]) -> RcshearError:
    possible = [fit for fit in fits if METHODS[fit.method].kind != "combined" and not METHODS[fit.method].scored_as]
    best = max(possible, key=lambda fit: (len(fit.index), fit.not_computed), default=None)
    if best and best.refusal and len(best.index) >= LEAST_TESTS:
        return RcshearError(
            f"nothing could be fitted; {best.method}: {best.refusal.en}",
            f"モデルを当てはめられません。{best.method}：{best.refusal.ja}",
        )
    words = f"too few tests: a model needs at least {LEAST_TESTS} of one failure mode and one group of members"
    if not best:
        words += "; no test failed in the mode of a method that was asked for and can take a model"
    else:
        words += f"; the most is {len(best.index)} ({best.method}, {best.group})"
        words += f", and {best.not_computed} more get no strength from it" * bool(best.not_computed)
    if len(rejected := specimens.rows[specimens.rows["problem"] != ""]):
        first = rejected.iloc[0]
        words += f". {len(rejected)} row(s) were rejected, first row {first['source_row']}: {first['problem']}"
    return RcshearError(
        words, f"試験体が不足しています。同じ破壊形式・部材群で {LEAST_TESTS} 体以上必要です（{words}）"
    )


def _drawn(specimens: Specimens, pairs: list[Pair]) -> list[Pair]:
    """The pairs that get a reliability diagram: those that a check would use, then the best."""
    used = set(zip(specimens.rows["flexure_method"], specimens.rows["shear_method"], strict=True))
    used = {(flexure, METHODS[shear].scored_as or shear) for flexure, shear in used if shear in METHODS}
    scored = [pair for pair in pairs if np.isfinite(pair.brier())]
    return sorted(scored, key=lambda p: ((p.flexure.method, p.shear.method) not in used, p.brier()))[:_MOST_DIAGRAMS]


def _plots(folder: Path, specimens: Specimens, fits: list[Fit], pairs: list[Pair]) -> None:
    from ...reports.display.raster import save_png

    fitted = [fit for fit in fits if not fit.refusal]
    for name in dict.fromkeys(fit.method for fit in fitted):
        save_png(folder / f"{name}.png", method_charts([fit for fit in fitted if fit.method == name]), name)
    if drawn := _drawn(specimens, pairs):
        save_png(folder / RELIABILITY, [pair_chart(pair) for pair in drawn])


def _warnings(specimens: Specimens, fits: list[Fit], settings: Settings) -> list[str]:
    few = {fit.group for fit in fits if not fit.withheld and len(np.unique(fit.series)) < LEAST_SERIES}
    return specimens.warnings + [FEW_SERIES.say(settings.lang).format(group, LEAST_SERIES) for group in sorted(few)]


def calibrate(
    tests: Path, output: Path, settings: Settings, name: str | None = None, risks: Sequence[float] = RISKS
) -> Calibrated:
    """Nothing is written unless at least one model can be fitted."""
    name = tests.resolve().stem[:100] if name is None else name.strip()
    if not 0 < len(name) <= 100:
        raise SettingsError("the name must have 1 to 100 characters", "名前は 1～100 文字としてください")
    if not all(0 < risk <= 0.5 for risk in risks):
        raise SettingsError(
            "a risk is a fraction above 0 and up to 0.5, such as 0.05",
            "危険率は 0 より大きく 0.5 以下の値（例：0.05）です",
        )
    _FOLDER.refuse_foreign(output, [tests])
    specimens = read_specimens(tests, settings)
    fits = fit_all(specimens, [name for name in settings.methods if name in METHODS] or METHODS)
    if not (models := tuple(fit.model() for fit in fits if not fit.withheld)):
        raise _refusal(specimens, fits)
    calibration, pairs = Calibration(format_version=1, name=name, models=models), pairs_of(fits)
    tables = tables_of(specimens, fits, pairs, list(dict.fromkeys(risks)), settings.lang)
    warnings = _warnings(specimens, fits, settings)
    with _FOLDER.replacing(output) as folder:
        (folder / FILE).write_text(as_json(calibration), encoding="utf-8")
        for stem, frame in tables.items():
            write_frame(folder / f"{stem}.csv", frame)
        if not settings.no_report:
            _plots(folder, specimens, fits, pairs)
            (folder / REPORT).write_bytes(report(name, tables, warnings, sorted(folder.glob("*.png")), settings.lang))
    return Calibrated(calibration, tables, warnings)
