"""Units that a heading, a unit row or a cell may state."""

import re
import unicodedata

_G = 9.80665
_STRESS = {"mpa": 1, "n/mm2": 1, "kgf/cm2": _G / 100, "kg/cm2": _G / 100, "tf/cm2": _G * 10, "t/cm2": _G * 10}
_LENGTH = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
_FORCE = {"kn": 1, "n": 1e-3, "tf": _G, "t": _G, "ton": _G, "tonf": _G, "kgf": _G / 1000}
_FORCE |= {"kip": 4.4482216, "kips": 4.4482216, "lb": 0.0044482216, "lbf": 0.0044482216}

# For each of our units, the factor from each spelling.
FACTORS: dict[str, dict[str, float]] = {
    "mm": _LENGTH,
    "mm²": {"mm2": 1, "cm2": 100, "m2": 1e6, "in2": 645.16},
    "N/mm²": {**_STRESS, "kn/m2": 1e-3, "kpa": 1e-3, "psi": 0.00689475729, "ksi": 6.89475729},
    "kN": _FORCE,
    "kN·m": {force + arm: _FORCE[force] * _LENGTH[arm] / 1000 for force in _FORCE for arm in _LENGTH},
    "s": {"s": 1, "sec": 1, "秒": 1},
    "rad": {"rad": 1, "%": 0.01},
    "m²": {"m2": 1, "ft2": 0.09290304, "坪": 400 / 121},
    "": {"%": 0.01, "pct": 0.01, "-": 1, "本": 1, "枚": 1},
}


def spelling(unit: str) -> str:
    """A unit as `FACTORS` spells it."""
    return re.sub(r"[\s·・.*^()\[\]]|(?<=\w)-(?=\w)", "", unicodedata.normalize("NFKC", unit).lower())


def is_unit(text: str) -> bool:
    return any(spelling(text) in factors for factors in FACTORS.values())
