"""What stands against a column or is added to it: wings, slits and jackets."""

from dataclasses import dataclass

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known
from rcshear_core.diagnosis import jackets
from rcshear_core.diagnosis.wings import Wings
from rcshear_schemas import reasons
from rcshear_schemas.retrofit import Retrofit, parse_retrofit
from rcshear_schemas.settings import Settings

from .reinforcement import contradict
from .validate import Cells
from .webs import curtain_ratio, second_class, yield_strength

_INPUTS = {"wing_length_mm", "wing_length2_mm", "retrofit", "floor_height_mm"}


@dataclass(frozen=True)
class Attached:
    wings: Wings
    jackets: jackets.Jackets
    slit: Bools
    holds_to: Floats
    floor_height: Floats
    wall_span: Floats

    def take(self, index: Ints) -> "Attached":
        return Attached(*(part.take(index) for part in vars(self).values()))


def fibre_layer(settings: Settings) -> float:
    return jackets.fibre_pull(settings.fibre_thickness_mm, settings.fibre_modulus_mpa, settings.fibre_strength_mpa)


def attached(cells: Cells, settings: Settings, notes: Marks) -> Attached | None:
    """None where no row has any, and there is no stories table."""
    if _INPUTS.isdisjoint(cells.columns):
        return None
    number, retrofit = cells.number, cells.parsed("retrofit", parse_retrofit)
    slit = retrofit.holds(lambda r: r.slit)
    one, other = (np.where(slit, 0.0, fill(number(name), 0.0)) for name in ("wing_length_mm", "wing_length2_mm"))
    winged, thickness = one + other > 0, number("wing_thickness_mm")
    contradict(cells, winged & (thickness < 50), "wing_thickness_mm", reasons.TOO_THIN)
    contradict(cells, winged & (thickness > number("b_mm")), "wing_thickness_mm", reasons.BEYOND_SECTION)
    ratio = curtain_ratio(cells, "web_bars", "web_ratio", thickness, notes)
    notes.add("assumed:wing_bars", winged & np.isnan(ratio) & known(thickness))
    ratio = fill(ratio, 0.0)
    wings = Wings(thickness, one, other, ratio, np.where(ratio > 0, yield_strength(cells, "web").diagnosed, 0.0))
    notes.merge(
        {"missing:wing_thickness_mm": winged & np.isnan(thickness), "missing:web_grade": winged & np.isnan(wings.fy)}
    )
    notes.merge({"missing:clear_span_mm": winged & np.isnan(number("clear_span_mm"))})
    notes.add("assumed:wing_span", winged & np.isnan(number("shear_span_mm")))

    def pull(r: Retrofit) -> float:
        if r.jacket == "steel":
            return 2 * jackets.PLATE_STRENGTH * float(np.nan_to_num(r.size, nan=jackets.PLATE_MM))
        return fibre_layer(settings) * float(np.nan_to_num(r.size, nan=1)) if r.jacket == "fibre" else r.hoops

    concrete = retrofit.each(lambda r: float(np.nan_to_num(r.size, nan=jackets.CONCRETE_MM)) * (r.jacket == "rc"))
    jacket = jackets.Jackets(concrete, retrofit.each(pull), retrofit.each(lambda r: r.fc))
    contradict(
        cells, retrofit.holds(lambda r: r.infill) | (winged & known(jacket.pull)), "retrofit", reasons.RETROFIT_MISFIT
    )
    notes.merge({"wings": winged, "jacketed": known(jacket.pull), "slit": slit})
    notes.add("missing:standard_height_mm", slit & np.isnan(number("standard_height_mm")))
    notes.add("assumed:jacket_size", retrofit.holds(lambda r: r.jacket and np.isnan(r.size)))
    return Attached(wings, jacket, slit, second_class(cells), number("floor_height_mm"), number("wall_span_mm"))
