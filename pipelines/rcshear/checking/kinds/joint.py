"""Beam-column joints. A row has the column's size and the beams' bars."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rcshear_core.base.arrays import Floats, Ints, Marks, fill, known, positive
from rcshear_core.checks.plain import verdict_of
from rcshear_core.checks.rules import WEAKEST_CONCRETE
from rcshear_core.checks.scoring import Options
from rcshear_core.formulas.joints import LEAST_MARGIN, aij_joint, joint_demand
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_core.members.joints import Joints
from rcshear_schemas import reasons
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.settings import Settings

from ..outcome import Outcome, levels
from ..reinforcement import contradict
from ..resolve import import_notes
from ..validate import Cells
from ..webs import bar_area, yield_strength
from .kind import Kind, refuse_other_shapes, unread_bars


class Unloaded(NamedTuple):
    joints: Joints
    notes: Marks

    def take(self, index: Ints) -> "Unloaded":
        return Unloaded(self.joints.take(index), self.notes.take(index))


@np.errstate(all="ignore")
def resolve(cells: Cells, settings: Settings) -> Unloaded:
    cells.require("member_id")
    cells.choice("member_type")
    refuse_other_shapes(cells)
    number, notes, shape = cells.number, import_notes(cells), cells.choice("joint_shape")
    top, bottom = (bar_area(cells, f"{face}_bars", f"as_{face}_mm2") for face in ("top", "bottom"))
    transverse = cells.whole_number("transverse_beams")
    j = Joints(
        b=number("b_mm"),
        h=number("h_mm"),
        beam_b=number("beam_b_mm"),
        beam_d=number("beam_d_mm"),
        eccentricity=fill(number("eccentricity_mm"), 0.0),
        anchorage=number("anchorage_mm"),
        beam_span=number("beam_span_mm"),
        story_height=number("story_height_mm"),
        beams=np.select([shape["interior"] | shape["tee"], shape["exterior"] | shape["knee"]], [2.0, 1.0], np.nan),
        is_roof=shape["tee"] | shape["knee"],
        transverse=fill(transverse, 0.0),
        fc=number("fc_mpa"),
        top_area=top,
        bottom_area=bottom,
        fy=yield_strength(cells, "main", settings.overstrength).checked,
    )
    contradict(cells, j.b < 50, "b_mm", reasons.TOO_THIN)
    contradict(cells, j.anchorage > j.h, "anchorage_mm", reasons.BEYOND_SECTION)
    contradict(cells, 2 * np.abs(j.eccentricity) > np.maximum(j.b, j.beam_b), "eccentricity_mm", reasons.BEYOND_SECTION)
    contradict(cells, j.beam_span <= 2 * j.h, "beam_span_mm", reasons.SPAN_WITHIN_JOINT)
    contradict(cells, j.story_height <= 2 * j.beam_d, "story_height_mm", reasons.STORY_WITHIN_JOINT)
    relieved = ~j.is_roof & known(j.beam_span + j.story_height)
    needed = {"b_mm": j.b, "h_mm": j.h, "beam_b_mm": j.beam_b, "joint_shape": j.beams, "fc_mpa": j.fc, "fy_mpa": j.fy}
    needed |= {"tension_bars": top + bottom, "anchorage_mm": np.where(j.beams == 1, j.anchorage, 0.0)}
    needed |= {"beam_d_mm": np.where(relieved, j.beam_d, 0.0)}
    notes.merge({f"missing:{name}": np.isnan(values) for name, values in needed.items()})
    notes.add("assumed:transverse_beams", np.isnan(transverse))
    notes.add("assumed:eccentricity", np.isnan(number("eccentricity_mm")))
    notes.add("assumed:no_column_shear", ~j.is_roof & ~relieved)
    notes.add("assumed:overstrength", np.isnan(number("fy_mpa")) & known(j.fy) & (settings.overstrength > 1))
    notes.add("short_anchorage", (j.beams == 1) & (j.anchorage < 0.75 * j.h))
    notes.add("bars_not_checked", unread_bars(cells, "main_bars", "side_bars"))
    return Unloaded(j, notes)


@np.errstate(all="ignore")
def check(unloaded: Unloaded, forces: Mapping[str, Floats], settings: Settings, options: Options) -> Outcome:
    """A joint's demand is what its beams deliver; a given shear is set against its strength too."""
    j, notes, size = unloaded.joints, Marks(unloaded.notes), len(unloaded.joints)
    demand, strength = positive(joint_demand(j)), aij_joint(j)
    fails = {"joint_shear": strength < LEAST_MARGIN * demand, "weak_concrete": j.fc < WEAKEST_CONCRETE}
    verdict = verdict_of(size, fails | {"shear_demand": 1e3 * np.abs(forces["shear_kn"]) > strength}, {})
    notes.add("cure_not_sought", verdict.flags.rows(size))
    numbers = levels(verdict, size) | {
        "q_flexure_kn": demand / 1e3,
        "q_acting_kn": demand / 1e3,
        "q_shear_kn": strength / 1e3,
    }
    numbers |= {"shear_margin": strength / demand, "required_margin": LEAST_MARGIN + 0 * demand}
    for method in (ALL_METHODS[name] for name in settings.methods if ALL_METHODS[name].member == "joint"):
        numbers[f"{method.id}_kn"] = method.formula(j) / 1e3
    incomplete = np.isnan(demand + strength) | notes.rows(size, "bars_not_checked", *BLOCKING)
    return Outcome(numbers, {"shear_method": Marks(aij_joint=np.ones(size, bool))}, verdict.flags, notes, incomplete)


JOINT = Kind(("joint",), resolve, check)
