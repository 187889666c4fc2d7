"""A sheet's verdict: the rule behind each flag, and the working of any second reading that decided."""

from collections.abc import Container

import numpy as np

from rcshear_core.base.arrays import known
from rcshear_core.checks.assessment import Assessment
from rcshear_core.checks.flags import FLAGS
from rcshear_core.checks.scoring import Scored, score
from rcshear_core.checks.trials import Reading, readings
from rcshear_core.checks.verdict import broken
from rcshear_core.formulas.flexure import balanced_pull
from rcshear_core.formulas.registry import METHODS
from rcshear_core.formulas.strengths import reverses
from rcshear_core.tracing.equations import number
from rcshear_core.tracing.trace import term

from ..display.words import label, probability, word
from .sheet import Sheet, in_users_units, one
from .strengths import face_name, show_strength

_CHANCES = {
    "shear_first_either_way": "P(shear first)",
    "brittle": "P(brittle)",
    "shear_demand": "P(V)",
    "moment_demand": "P(M)",
}


def _findings(sheet: Sheet, c: Scored, said: dict[str, str], wanted: Container[str]) -> list[str]:
    """A line for each `wanted` flag that is new, or graver than `said` has it."""
    lines = []
    for flag, level, rule in broken(c):
        if flag.code in wanted and said.get(flag.code) not in (level, "fails"):
            said[flag.code] = level
            words = flag.short.say(sheet.lang), flag.code, word(level, sheet.lang), rule.reason.say(sheet.lang)
            lines.append(sheet.say("{} ({}), {}: {}", "{}（{}）、{}：{}", *words))
    return lines


def _figures(sheet: Sheet, c: Scored) -> None:
    forces = {"Qmu": c.strongest, "Qsu": c.s.shear, "Qbu": c.s.bond, "V": np.where(c.carried > 0, c.carried, np.nan)}
    cells = {name: in_users_units(one(value), "N") for name, value in forces.items() if np.isfinite(value[0])}
    ratios = {"n": c.m.axial_ratio, "ξ": c.least_margin, "M/Mu": np.where(c.moment_use > 0, c.moment_use, np.nan)}
    cells |= {name: f"{one(value):.3f}" for name, value in ratios.items() if known(value)[0]}
    cells |= {name: probability(one(c.risks[key])) for key, name in _CHANCES.items() if known(c.risks[key])[0]}
    sheet.tabulate([list(cells), list(cells.values())])


def _own_working(sheet: Sheet, a: Assessment, said: dict[str, str]) -> None:
    m = a.m
    if "over_reinforced" in said:
        for side in (m, m.flipped) if reverses(m)[0] and not m.symmetric else (m,):
            traced = side.traced()
            pull = term("T/Tb", traced.tension.area * traced.fy / balanced_pull(traced))
            sheet.show(pull, title=face_name(sheet, side))
    if "gravity_moment" in said:
        sheet.show(term("M0", m.traced().gravity_shear * m.traced().length / 4, "N·mm"))
    if said:
        _figures(sheet, a)


def _second_reading(sheet: Sheet, a: Assessment, reading: Reading, c: Scored, lines: list[str]) -> None:
    title = sheet.say("Second reading", "追加検定")
    sheet.begin(title)
    for trial in reading.trials:
        lead = sheet.say("Not ok, since ", "") if trial.doubt else sheet.say("Checked again ", "")
        sheet.remark("{}{} ({}).", "{}{}（{}）。", lead, trial.words.say(sheet.lang), trial.code)
    for line in lines:
        sheet.remark("{}", "{}", line)
    _figures(sheet, c)
    for kind in ("flexure", "shear"):
        (name,), (own,) = (getattr(case.plan, kind) for case in (c.case, a.case))
        if name != own:
            show_strength(sheet, c.m, f"{title}: {label(f'q_{kind}_kn', sheet.lang)}", METHODS[name])
            model = getattr(c.case.models, kind)
            sheet.remark(
                "Its scatter model has m = {} and σ = {}.",
                "ばらつきモデルは m = {}、σ = {} です。",
                *(number(one(value)) for value in model),
            )


def show_verdict(sheet: Sheet, a: Assessment) -> None:
    said: dict[str, str] = {}
    if lines := _findings(sheet, a, said, FLAGS):
        sheet.begin(sheet.say("What decided", "判定の根拠"))
        for line in lines:
            sheet.remark("{}", "{}", line)
        _own_working(sheet, a, said)
    for reading in sorted(readings(a.case, a.options), key=lambda found: any(t.doubt for t in found.trials)):
        doubts = {trial.code for trial in reading.trials if trial.doubt}
        for station in range(len(reading.rows) * (doubts <= a.verdict.doubts.keys())):
            c = score(reading.case.take(np.array([station])), reading.options)
            if lines := _findings(sheet, c, said, FLAGS if doubts else a.verdict.flags):
                _second_reading(sheet, a, reading, c, lines)
