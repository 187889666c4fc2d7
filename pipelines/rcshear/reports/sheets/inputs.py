"""A sheet's inputs: as the schedule gave them, and as the formulas see them."""

from dataclasses import fields
from typing import Any

import numpy as np

from rcshear_core.base.text import Lang, Text
from rcshear_core.members import Members
from rcshear_core.tracing.equations import number
from rcshear_schemas.columns import COLUMNS, KEY
from rcshear_schemas.results import OPTIONAL_RESULTS, RESULTS

from ..display.words import clipped, label, unit, word
from .sheet import in_users_units, one

# Each is a field of `Members` with its meaning, or with the input column whose label says it.
_MEMBER: dict[str, Text | str] = {
    "diameter": Text("Diameter; b and D are the square of equal area", "直径（bとDは等断面積の正方形）"),
    "outer_width": Text("Overall width; b is the width that resists shear", "全幅（bはせん断に有効な幅）"),
    "b": "b_mm",
    "h": "h_mm",
    "wall": "wall_thickness_mm",
    "flange_width": "flange_b_mm",
    "flange_depth": "flange_h_mm",
    "cover": "cover_mm",
    "length": "clear_span_mm",
    "shear_span": "shear_span_mm",
    "standard_height": "standard_height_mm",
    "bearing": "bearing_mm",
    "fc": Text("Concrete strength", "コンクリート強度"),
    "fy": "fy_mpa",
    "side_area": "as_side_mm2",
    "hoop_ratio": "hoop_ratio",
    "fwy": "fwy_mpa",
    "hoop_spacing": "hoop_spacing_mm",
    "hoop_legs": Text("Hoop legs", "せん断補強筋の本数"),
    "leg_area": Text("Area of a leg", "せん断補強筋1本の断面積"),
    "hoop_size": Text("Hoop diameter", "せん断補強筋の径"),
    "be": "be_mm",
    "je": "je_mm",
    "rp": "rp",
    "axial": "axial_kn",
    "shear": "shear_kn",
    "gravity_shear": "gravity_shear_kn",
    "mechanism_shear": "mechanism_shear_kn",
    "hinge_shear": "q_hinges_kn",
}
_FACE = {
    "area": Text("{}: area", "{}：断面積"),
    "d": Text("{}: effective depth", "{}：有効せい"),
    "bar_size": Text("{}: diameter", "{}：径"),
}
_MOMENT = Text("Moment; in tension: {}", "曲げモーメント（{}が引張）")
_LAYER = Text("{}, layer {}: count, widths, perimeters, inset", "{} {}段目：本数、径の和、周長の和、重心位置")
_LOADINGS = {
    "seismic": Text("seismic, in double curvature", "地震時（逆対称曲げ）"),
    "cantilever": Text("cantilever", "片持ち"),
    "uniform": Text("simply supported, uniform load", "単純支持、等分布荷重"),
    "point_load": Text("simply supported, point load", "単純支持、集中荷重"),
}


def given_inputs(row: dict[str, Any], lang: Lang) -> list[tuple[str, str]]:
    """The row's cells that were not blank: ours, then those that passed through."""
    ours = [name for name in COLUMNS if name not in KEY]
    passed = [name for name in row if name not in COLUMNS and name not in RESULTS and name not in OPTIONAL_RESULTS]
    found = []
    for name in (*ours, *passed[:40]):
        if (value := row.get(name)) is not None and value != "":
            text = f"{number(value)} {unit(name)}".strip() if isinstance(value, float) else clipped(value, 300)
            found.append((clipped(label(name, lang)), word(text, lang) if name == "member_type" else text))
    return found


def _declared(item: Any, name: str) -> tuple[str, str]:
    """A field's symbol, and its value with its unit."""
    about = next(declared.metadata for declared in fields(item) if declared.name == name)
    return about["symbol"], in_users_units(one(getattr(item, name)), about["unit"])


def resolved_inputs(m: Members, lang: Lang) -> list[tuple[str, str, str]]:
    """What is known, or assumed, of a member."""
    loading = next(text for name, text in _LOADINGS.items() if getattr(m, name)[0])
    found = [(label("loading", lang), "", loading.say(lang))]
    for name, meaning in _MEMBER.items():
        if not np.isnan(getattr(m, name)[0]):
            found.append(
                (meaning.say(lang) if isinstance(meaning, Text) else label(meaning, lang), *_declared(m, name))
            )
    if not np.isnan(m.moment[0]):
        bent = m.facing(m.moment < 0)
        pulled = label("top_bars" if bent.tension.is_top[0] else "bottom_bars", lang)
        found.append((_MOMENT.say(lang).format(pulled), *_declared(bent, "moment")))
    for face, mark in ((m.tension, ""), (m.compression, "′")):
        side = label("top_bars" if face.is_top[0] else "bottom_bars", lang)
        for name, text in _FACE.items():
            if not np.isnan(getattr(face, name)[0]):
                symbol, value = _declared(face, name)
                found.append((text.say(lang).format(side), symbol + mark, value))
        for k, layer in enumerate(face.layers, 1):
            if layer.count[0] > 0:
                parts = [_declared(layer, name) for name in ("count", "width", "perimeter", "inset")]
                symbols = ", ".join(f"{symbol}{k}{mark}" for symbol, _ in parts)
                found.append((_LAYER.say(lang).format(side, k), symbols, ", ".join(value for _, value in parts)))
    return found
