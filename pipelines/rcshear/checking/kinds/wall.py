"""Walls, with their end columns."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known, positive
from rcshear_core.checks.plain import by_margins, verdict_of
from rcshear_core.checks.rules import MOST_AXIAL_RATIO, WEAKEST_CONCRETE
from rcshear_core.checks.scoring import Options
from rcshear_core.diagnosis.ranks import RANKS, wall_rank
from rcshear_core.diagnosis.shares import wall_share
from rcshear_core.diagnosis.walls import HEAVY, wall_ductility, wall_senses
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_core.formulas.walls import hirosawa_mean
from rcshear_core.members.walls import Walls
from rcshear_core.probability.lognormal import LogNormal, p_shear_first
from rcshear_schemas import reasons
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.retrofit import parse_retrofit
from rcshear_schemas.settings import Settings

from ..outcome import Outcome, levels
from ..reinforcement import contradict
from ..resolve import import_notes
from ..validate import Cells
from ..webs import bar_area, curtain_ratio, diagnosis_numbers, second_class, share_numbers, yield_strength
from .kind import Kind, refuse_other_shapes, unread_bars

LEAST_RATIO = 0.002
_SCATTER = [ALL_METHODS[name].scatter[0] for name in ("wall_flexure", "hirosawa_mean")]
MODELS = [LogNormal(np.array([own.mean]), np.array([own.sd])) for own in _SCATTER]
_OPEN = ("assumed:solid_wall", "assumed:axial_ratio", "heavy_wall_not_checked", "bars_not_checked", *BLOCKING)
_NEVER_OK = (*_OPEN, "assumed:wall_span", "anchors_not_checked", "gravity_not_checked", "not_a_wall")


class Unloaded(NamedTuple):
    checked: Walls
    diagnosed: Walls  # with the diagnosis's steel strengths
    infill: Bools
    holds_to: Floats
    given: tuple[Floats, Floats]  # Qmu and Qsu from another program
    notes: Marks

    def take(self, index: Ints) -> "Unloaded":
        given = self.given[0][index], self.given[1][index]
        walls = self.checked.take(index), self.diagnosed.take(index)
        return Unloaded(*walls, self.infill[index], self.holds_to[index], given, self.notes.take(index))


@np.errstate(all="ignore")
def resolve(cells: Cells, settings: Settings) -> Unloaded:
    cells.require("member_id")
    cells.choice("member_type")
    refuse_other_shapes(cells)
    number, notes = cells.number, import_notes(cells)
    t, h, ends, length = number("b_mm"), number("h_mm"), cells.whole_number("ends"), number("clear_span_mm")
    end_b, end_h = (np.where(ends == 0, 0.0, number(name)) for name in ("end_b_mm", "end_h_mm"))
    contradict(cells, ends * end_h > h, "end_h_mm", reasons.ENDS_TOO_DEEP)
    contradict(cells, (t < 50) & ((h > 3000) | np.isnan(number("fy_mpa"))), "b_mm", reasons.TOO_THIN)
    for name in ("clear_span_mm", "shear_span_mm"):
        contradict(cells, (number(name) < 2 * t) | (number(name) < 0.05 * h), name, reasons.SPAN_IN_CM)
    area = bar_area(cells, "end_bars", "as_end_mm2")
    web, hoops = (
        curtain_ratio(cells, "web_bars", "web_ratio", t, notes),
        curtain_ratio(cells, "hoops", "hoop_ratio", t, notes),
    )
    strengths = [
        [np.where(amount == 0, 0.0, own) for own in yield_strength(cells, bars, factor)]
        for bars, amount, factor in (
            ("main", area, settings.overstrength),
            ("web", web, settings.overstrength),
            ("hoop", hoops, 1),
        )
    ]
    retrofit = cells.parsed("retrofit", parse_retrofit)
    infill = retrofit.holds(lambda r: r.infill)
    contradict(
        cells, retrofit.holds(lambda r: r.jacket or r.slit) | (infill & (ends < 2)), "retrofit", reasons.RETROFIT_MISFIT
    )
    width, height = number("opening_width_mm"), number("opening_height_mm")
    solid = (width == 0) | ((height == 0) & np.isnan(width))
    width, height = (np.where(solid, 0.0, size) for size in (width, height))
    span, story = fill(number("shear_span_mm"), number("wall_span_mm")), fill(number("story_height_mm"), length)
    sizes = t, h, ends, end_b, end_h, length, span, story, fill(width, 0.0), fill(height, 0.0), number("fc_mpa"), area
    checked, diagnosed = (
        Walls(*sizes, main, web, vertical, hoops, horizontal, np.full(cells.size, np.nan))
        for main, vertical, horizontal in zip(*strengths, strict=True)
    )
    needed = {"b_mm": t, "h_mm": h, "ends": ends, "end_b_mm": end_b, "end_h_mm": end_h, "clear_span_mm": length}
    needed |= {"shear_span_mm": span, "fc_mpa": checked.fc, "end_bars": area, "web_bars": web, "hoops": hoops}
    needed |= {"fy_mpa": checked.fy, "web_grade": checked.fy_web, "fwy_mpa": checked.fwy}
    notes.merge({f"missing:{name}": np.isnan(values) for name, values in needed.items()})
    notes.add("assumed:solid_wall", np.isnan(width + height))
    notes.add("assumed:story_height", np.isnan(number("story_height_mm")) & (width > 0))
    notes.add("assumed:wall_span", np.isnan(number("shear_span_mm")) & known(span))
    notes.add("assumed:overstrength", np.isnan(number("fy_mpa")) & (checked.fy > 0) & (settings.overstrength > 1))
    notes.add("not_a_wall", checked.is_no_wall)
    notes.add("anchors_not_checked", infill)
    notes.add("bars_not_checked", unread_bars(cells, "main_bars", "top_bars", "bottom_bars", "side_bars"))
    given = 1e3 * number("given_flexure_kn"), 1e3 * number("given_shear_kn")
    notes.merge({"given_flexure": known(given[0]), "given_shear": known(given[1])})
    return Unloaded(checked, diagnosed, infill, second_class(cells), given, notes)


def loaded(walls: Unloaded, axial_kn: Floats, settings: Settings) -> tuple[Walls, Walls]:
    ratio, w = np.nan if settings.assume_axial_ratio is None else settings.assume_axial_ratio, walls.checked
    axial = fill(1e3 * axial_kn, ratio * w.area * w.fc)
    return replace(w, axial=axial), replace(walls.diagnosed, axial=axial)


@np.errstate(all="ignore")
def check(walls: Unloaded, forces: Mapping[str, Floats], settings: Settings, options: Options) -> Outcome:
    (w, diagnosed), notes, size = loaded(walls, forces["axial_kn"], settings), Marks(walls.notes), len(walls.infill)
    notes.add("missing:axial_kn", np.isnan(w.axial))
    notes.add("assumed:axial_ratio", np.isnan(forces["axial_kn"]) & known(w.axial))
    notes.add("heavy_wall_not_checked", w.axial_stress > HEAVY * w.fc)
    notes.add("gravity_not_checked", np.abs(forces["gravity_shear_kn"]) > 0)
    s = wall_senses(w, hirosawa_mean, walls.infill)
    flexure, shear = fill(walls.given[0], s.flexure), fill(walls.given[1], s.shear)
    margin = np.where(known(np.fmax(*walls.given)), shear / fill(walls.given[0], s.strongest), s.ratio)
    crushed = (flexure <= 0) | (w.axial_stress >= w.fc)
    margin, demand = np.where(crushed, np.nan, margin), 1e3 * np.abs(forces["shear_kn"])
    moment_use = np.fmax(1e6 * np.abs(forces["moment_knm"]) / w.shear_span, demand) / positive(flexure)
    fails, at_risk = by_margins(margin, demand / shear, moment_use, options.limits.margin)
    fails |= {"axial_capacity": crushed, "axial_high": ~crushed & (w.axial_stress > MOST_AXIAL_RATIO * w.fc)}
    fails |= {"hoop_ratio_low": w.hoop_ratio < LEAST_RATIO, "weak_concrete": w.fc < WEAKEST_CONCRETE}
    scored = known(chance := p_shear_first(margin, *MODELS))
    at_risk["shear_first"] |= chance > options.limits.probability
    verdict = verdict_of(size, fails, at_risk, chance)
    notes.add("scatter:fitted_on_others", scored & ((w.opening > 0) | (w.ends == 1) | walls.infill))
    notes.add("cure_not_sought", verdict.flags.rows(size))
    found = wall_ductility(diagnosed, walls.infill, notes.rows(size, "assumed:wall_span"))
    numbers = (
        levels(verdict, size)
        | diagnosis_numbers(found)
        | {
            "q_flexure_kn": positive(flexure) / 1e3,
            "q_shear_kn": positive(shear) / 1e3,
            "q_acting_kn": positive(flexure) / 1e3,
            "shear_margin": margin,
            "p_shear_first": chance,
            "p_brittle": chance,
            "governing_mode": (margin < 1) + 0 * margin,
            "rank": len(RANKS) + wall_rank(w, s.strongest, margin),
            "axial_ratio": w.axial_stress / w.fc,
            "hoop_ratio_used": w.hoop_ratio,
        }
    )
    for method in (ALL_METHODS[name] for name in settings.methods if ALL_METHODS[name].member == "wall"):
        strength = np.minimum(*map(method.formula, w.senses))
        numbers[f"{method.id}_kn"] = positive(np.where(w.is_no_wall, np.nan, strength)) / 1e3
    if settings.stories:
        numbers |= share_numbers(wall_share(diagnosed, found), walls.holds_to, np.ones(size, bool))
        notes.add("story_open", notes.rows(size, *_OPEN))
    everyone = np.ones(size, bool)
    names = {"flexure_method": Marks(wall_flexure=everyone), "shear_method": Marks(hirosawa_mean=everyone)}
    names |= {
        f"{kind}_scatter": Marks({own.name: scored}) for kind, own in zip(("flexure", "shear"), _SCATTER, strict=True)
    }
    unknown = np.isnan(margin + w.hoop_ratio + w.axial_stress + w.fc)  # given strengths give a margin without these
    return Outcome(numbers, names, verdict.flags, notes, unknown | notes.rows(size, *_NEVER_OK))


WALL = Kind(("wall",), resolve, check)
