"""Walls and joints against their tests."""

from pathlib import Path
from typing import Any

import pandas as pd

import rcshear
from rcshear.tools.calibration.statistics import moments

from .scores import auc


def checked_walls(lab: Path) -> pd.DataFrame:
    """The walls have no openings."""
    tests = pd.read_csv(lab / "walls.csv").assign(opening_width_mm=0, opening_height_mm=0)
    return rcshear.check(tests, methods="aci_wall,hirosawa_min")


def _ratios(rows: pd.DataFrame, strength: pd.Series) -> dict[str, Any]:
    rows = rows[strength.notna()]
    series = pd.factorize(rows["programme"])[0]
    return {"tests": len(rows), "x": moments((rows["observed_shear_kn"] / strength.dropna()).to_numpy(), series)}


def walls(lab: Path) -> dict[str, Any]:
    rows = checked_walls(lab)
    series, in_shear = pd.factorize(rows["programme"])[0], (rows["observed_mode"] == "shear").to_numpy()
    found = {}
    for name, column in (
        ("hirosawa_mean", "q_shear_kn"),
        ("hirosawa_min", "hirosawa_min_kn"),
        ("aci_wall", "aci_wall_kn"),
    ):
        margin = rows[column] / rows["q_flexure_kn"]
        has = margin.notna().to_numpy()
        found[name] = _ratios(rows, rows["q_flexure_kn"] * margin.clip(upper=1))
        found[name]["auc"] = auc(-margin.to_numpy()[has], in_shear[has], series[has])
    passed = int((in_shear & (rows["status"] == "ok")).sum())
    return {
        "methods": found,
        "tests": len(rows),
        "programmes": series.max() + 1,
        "in_shear": int(in_shear.sum()),
        "passed": passed,
    }


def joints(lab: Path) -> dict[str, Any]:
    """The tests record no anchorage; it is taken as three quarters of the column's depth."""
    tests = pd.read_csv(lab / "joints.csv")
    rows = rcshear.check(tests.assign(anchorage_mm=0.75 * tests["h_mm"]), methods="aci352_joint")
    return {"aij_joint": _ratios(rows, rows["q_shear_kn"]), "aci352_joint": _ratios(rows, rows["aci352_joint_kn"])}
