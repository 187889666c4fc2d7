"""The files that the study produces, by their path in the repository."""

import re
from collections.abc import Mapping
from pathlib import Path

from rcshear.tools.calibration import as_json
from rcshear.tools.calibration.fitting import outward
from rcshear_core.formulas.method import QUANTITIES
from rcshear_core.members import Members
from rcshear_schemas.calibration import Calibration

from .nesting import rounded
from .page import page, reliability_diagram
from .study import not_shipped, study

ROOT = Path(__file__).resolve().parents[3]
LAB = ROOT.parent / "shared" / "lab"

_NUMBER = re.compile(r"(\d+(?:\.\d+)?)")


def _ranges(m: Members, *names: str) -> dict[str, tuple[float, float]]:
    return {name: outward(QUANTITIES[name].of(m).min(), QUANTITIES[name].of(m).max()) for name in names}


def _module(tables: Mapping[str, Mapping[str, object]]) -> str:
    text = '"""Coefficients fitted to laboratory tests. `python tests/benchmarks/accuracy` writes this file."""\n'
    for name, table in tables.items():
        text += f"\n{name} = {{\n" + "".join(f'    "{key}": {value},\n' for key, value in table.items()) + "}\n"
    return text


def products(lab: Path) -> dict[str, str]:
    found = study(lab)
    shared = ("a_over_d", "d", "fc", "hoop_ratio")
    mode_ranges = _ranges(found.modes.members, *shared, "axial_ratio", "main_ratio")
    tables: dict[str, Mapping[str, object]] = {
        "MODES": found.modes.coefficients,
        "MODE_RANGES": mode_ranges,
        "BEAM": found.beam.coefficients,
        "BEAM_RANGES": _ranges(found.beams.members, *shared, "tension_ratio"),
        "STRUT": rounded(found.deep.whole["average"][0]),
        "WALL": rounded(found.walls.peak.whole["blend of a section and Hirosawa"][0]),
        "WALL_SCATTER": found.walls.scatter,
    }
    models = tuple(fit.model() for fit in found.fits if not not_shipped(fit))
    shipped = Calibration(format_version=1, name="shipped", models=models)
    return {
        "rcshear_core/formulas/fitted.py": _module(tables),
        "pipelines/rcshear/checking/shipped_calibration.json": as_json(shipped),
        "docs/accuracy.md": page(lab, found, mode_ranges),
        "docs/reliability.svg": reliability_diagram(found),
    }


def agree(one: str, other: str) -> bool:
    """Equal, but that a decimal figure may differ by one in its last place, as it may from machine to machine."""

    def near(a: str, b: str) -> bool:
        places = max(len(text.partition(".")[2]) for text in (a, b))
        return a == b or (places > 0 and abs(float(a) - float(b)) < 1.5 * 10.0**-places)

    first, second = _NUMBER.split(one), _NUMBER.split(other)
    return first[::2] == second[::2] and all(map(near, first[1::2], second[1::2]))
