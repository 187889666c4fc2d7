"""`rcshear design`: give a schedule its stirrups and tension steel."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from rcshear_core.base.arrays import Marks, known
from rcshear_core.formulas.interaction import MINIMUM_STIRRUPS
from rcshear_core.formulas.sizing import suzuki_design, truss_design
from rcshear_core.members import Members
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.results import OPTIONAL_RESULTS, RESULTS
from rcshear_schemas.settings import Settings

from ..base.arrow import joined
from ..base.errors import RcshearError, SettingsError
from ..base.storage import replacing
from ..readers.config import load_settings
from ..results.csv_file import write_csv
from ..run.in_memory import Schedule, checked, members_of

FILE = "design.csv"

# The reinforcement that the design replaces, and strengths that went with it.
_REPLACED = {name for name, column in COLUMNS.items() if column.kind in ("bars", "hoops")} | {
    "hoop_spacing_mm",
    "given_flexure_kn",
    "given_shear_kn",
}
_ASSUMPTIONS = ("assumed:cover_mm", "assumed:bar_size", "assumed:hoop_size", "assumed:axial_ratio")


def _gaps(m: Members) -> Marks:
    gaps = Marks()
    needed = {"b_mm": m.b, "h_mm": m.h, "fc_mpa": m.fc, "fy_mpa": m.fy, "fwy_mpa": np.where(m.fwy > 0, m.fwy, np.nan)}
    for name, values in (needed | {"axial_kn": m.axial, "shear_kn": m.shear, "moment_knm": m.moment}).items():
        gaps.add(f"missing:{name}", np.isnan(values))
    gaps.add("circle_not_designed", m.is_circle | known(m.outer_width))
    return gaps


@np.errstate(all="ignore")
def _designed(schedule: Schedule, angle: float | None, settings: Settings) -> pd.DataFrame:
    if angle is not None and not 10 <= angle <= 80:
        raise SettingsError(
            f"the angle is in degrees, from 10 to 80, not {angle}",
            f"角度は度で 10～80 としてください（指定値 {angle}）",
        )
    if settings.forces:
        raise SettingsError(
            "design takes one set of demands a row, from the schedule; leave out `forces`",
            "design は部材表の応力を使います。forces は指定できません",
        )
    plain = {"overstrength": 1.0, "methods": (), "format": (), "baseline": None, "fail_on": ()}
    settings = settings.model_copy(update=plain)
    results = checked(schedule, settings)
    m, assumed = members_of(results, settings)
    m = m.facing(m.moment < 0)
    rejected, notes = (results["status"] == "rejected").to_numpy(), _gaps(m)
    open_ = rejected | notes.rows(len(m))
    ours, truss = suzuki_design(m, angle), truss_design(m)
    sized = known(ours.main_area + ours.hoop_ratio) & ~open_
    notes.add("section_too_small", ~sized & ~open_)
    notes.add("below_minimum_stirrups", sized & (ours.hoop_ratio < MINIMUM_STIRRUPS))
    notes.add("above_usable_stirrups", sized & (ours.hoop_ratio * m.fwy > 0.5 * (0.7 - m.fc / 200) * m.fc))
    notes.add("no_tension_steel_needed", sized & (ours.main_area == 0))
    notes.add("one_direction_only", sized & m.two_way)
    notes.merge({code: rows & sized for code, rows in assumed.items() if code in _ASSUMPTIONS})

    inputs = [name for name in COLUMNS if name in results and name not in _REPLACED]
    frame = results[inputs].dropna(axis="columns", how="all").copy()
    for name, values in {"d_mm": m.d, "fy_mpa": m.fy, "fwy_mpa": m.fwy, "axial_kn": m.axial / 1e3}.items():
        frame[name] = np.where(sized, values, results.get(name, np.nan))
    top = m.tension.is_top
    answers = {
        "as_top_mm2": ours.main_area * top,
        "as_bottom_mm2": ours.main_area * ~top,
        "as_side_mm2": np.zeros(len(m)),
        "hoop_ratio": ours.hoop_ratio,
        "crack_angle_deg": ours.angle,
        "stirrups_mm2_per_m": 1e3 * ours.hoop_ratio * m.b,
        "tension_steel_mm2": ours.main_area,
        "truss45_stirrups_mm2_per_m": 1e3 * truss.hoop_ratio * m.b,
        "truss45_tension_steel_mm2": truss.main_area,
    }
    for name, answer in answers.items():
        frame[name] = np.where(sized, answer, np.nan)
    frame["design_status"] = np.select([rejected, open_, sized], ["rejected", "incomplete", "sized"], "too_small")
    frame["design_notes"] = results["problem"].where(rejected, joined(notes, len(m)).cast(pa.string()).to_pandas())
    taken = {*COLUMNS, *RESULTS, *OPTIONAL_RESULTS, *frame.columns}
    return frame.join(results[[name for name in results.columns if name not in taken]])


def design(frame_or_path: Schedule, angle: float | None = None, **settings: Any) -> pd.DataFrame:
    """Size stirrups and tension steel for each row's `shear_kn`, `moment_knm` and `axial_kn`, by Suzuki's method.

    `angle` is the crack's, in degrees; by default that of least steel. The answer is a schedule that `check` reads,
    with what a 45° truss would need beside it. Graded bars count at their specified strength, with no safety factor.
    """
    return _designed(frame_or_path, angle, load_settings(**settings))


def write_design(schedule: str, output: Path, angle: float | None, settings: Settings) -> tuple[Path, dict[str, int]]:
    """Returns the file, and how many rows have each `design_status`. Only an earlier design is replaced."""
    path = output if output.suffix.lower() == ".csv" else output / FILE
    if path.exists():
        with path.open("rb") as file:
            is_design = b"design_status" in file.readline()
        if not is_design or (Path(schedule).exists() and path.samefile(schedule)):
            raise RcshearError(
                f"{path} would be overwritten; choose another output",
                f"{path} を上書きしてしまいます。別の出力先を指定してください",
            )
    frame = _designed(schedule, angle, settings)
    table = pa.Table.from_pandas(frame, preserve_index=False)
    text = pa.schema(f.with_type(pa.string()) if f.type == pa.large_string() else f for f in table.schema)
    with replacing(path) as draft:
        write_csv(draft, table.cast(text))
    return path, {str(status): int(count) for status, count in frame["design_status"].value_counts().items()}
