"""What the rows of columns and walls share: web bars, steel strengths, and their part in Is."""

from typing import NamedTuple

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Marks, fill, known
from rcshear_core.diagnosis.columns import Ductility
from rcshear_core.diagnosis.shares import MOST_F, Share
from rcshear_schemas import reasons
from rcshear_schemas.notation import diagnosis_strength, parse_bars, parse_grade, parse_hoops

from .reinforcement import agree, contradict
from .validate import Cells

_SHARE = ("first_level_group", "first_level_kn", "story_f", "holds_load_to_f", "q_story_kn")
SHARE_COLUMNS = (*_SHARE, "q_r500_kn", "q_r250_kn", "q_r150_kn")  # in the order of `Share`
_MEASURED = {"main": "fy_mpa", "hoop": "fwy_mpa", "web": "fy_web_mpa"}


class Yield(NamedTuple):
    checked: Floats
    diagnosed: Floats


def yield_strength(cells: Cells, bars: str, overstrength: float = 1.0) -> Yield:
    """Of the `main`, `hoop` or `web` bars. A measured strength wins over the grade."""
    grades, measured = cells.parsed(f"{bars}_grade", _both_strengths), cells.number(_MEASURED[bars])
    return Yield(*(fill(measured, grades.each(pick)) for pick in (lambda g: g[0] * overstrength, lambda g: g[1])))


def _both_strengths(grade: str) -> tuple[float, float]:
    return parse_grade(grade), diagnosis_strength(grade)


def bar_area(cells: Cells, notation: str, number: str) -> Floats:
    area = cells.parsed(notation, parse_bars).each(lambda layers: sum(layer.area for layer in layers))
    return agree(cells, area, notation, number)


def curtain_ratio(cells: Cells, notation: str, number: str, thickness: Floats, notes: Marks) -> Floats:
    parsed = cells.parsed(notation, parse_hoops)
    per_mm = parsed.each(lambda b: (1 if b.legs_assumed else b.legs) * b.leg_area / b.pitch if b else 0.0)
    notes.add("assumed:one_curtain", parsed.holds(lambda bars: bars and bars.legs_assumed))
    in_cm = parsed.holds(lambda bars: bars and bars.pitch <= 30) & (thickness >= 100)
    contradict(cells, in_cm, notation, reasons.PITCH_IN_CM)
    return agree(cells, per_mm / thickness, notation, number)


def second_class(cells: Cells) -> Floats:
    """The step to which the row says that a failed member holds its load. It checks `count` too."""
    cells.whole_number("count")
    said = cells.choice("second_class")
    return np.where(said["yes"], 0.0, np.where(said["no"], MOST_F, np.nan))


def diagnosis_numbers(found: Ductility) -> dict[str, Floats]:
    numbers = {
        "column_class": found.kind,
        "ductility_index": found.ductility_index,
        "ductility_drift_pct": 100 * found.drift,
    }
    return numbers | {
        "q_diagnosis_kn": found.strength / 1e3,
        "q_mu_kn": found.flexure / 1e3,
        "q_su_kn": found.shear / 1e3,
    }


def share_numbers(share: Share, stated: Floats, rows: Bools) -> dict[str, Floats]:
    share = share._replace(holds_to=np.where(known(stated + share.holds_to), stated, share.holds_to))
    pairs = zip(SHARE_COLUMNS, share, strict=True)
    return {name: np.where(rows, values / 1e3 if name.endswith("_kn") else values, np.nan) for name, values in pairs}
