"""Apply every rule to members, as they stand and under each trial."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Floats, Ints, Marks
from .flags import FLAGS, LEVELS, Flag
from .rules import Rule
from .scoring import Scored, score
from .trials import readings


@dataclass
class Verdict:
    flags: Marks = field(default_factory=Marks)
    fails: Marks = field(default_factory=Marks)  # those of the flags that are at the level `fails`
    decided_by: Marks = field(default_factory=Marks)  # the trials that added a flag or raised its level
    doubts: Marks = field(default_factory=Marks)  # the trials that keep a member from `ok`
    severity: Floats = field(default_factory=lambda: np.zeros(0))


def _applied(c: Scored, flags: Iterable[Flag]) -> Verdict:
    found = Verdict()
    for flag in flags:
        for rule in flag.fails:
            found.fails.add(flag.code, rule(c))
        for rule in flag.at_risk:
            found.flags.add(flag.code, rule(c))
    found.flags.merge(found.fails)
    return found


def broken(c: Scored) -> Iterator[tuple[Flag, str, Rule]]:
    """The rules that a batch of one breaks, each with its flag and level."""
    for flag in FLAGS.values():
        for level, rules in zip(LEVELS, (flag.fails, flag.at_risk), strict=True):
            yield from ((flag, level, rule) for rule in rules if rule(c)[0])


def _severity(c: Scored, found: Verdict) -> Floats:
    """The highest probability of failure, or what a flag counts as where that is more."""
    risks, size = c.risks, len(c.m)
    first = np.where(c.in_frame, np.fmax(risks["brittle"], risks["shear_first"]), np.nan)
    p = np.fmax(np.fmax(first, risks["demand"]), np.fmax(risks["shear_demand"], risks["moment_demand"]))
    p = np.where(np.isnan(p) & found.flags.rows(size, "shear_first", "bond_first"), 0.5, p)
    either = (1 - risks["mode_flexure"]) / 2  # halved, since it includes failure after yielding
    np.fmax(p, either, out=p, where=found.flags.rows(size, "flexure_shear", "shear_first"))
    np.fmax(p, np.minimum(c.m.axial_ratio, 1), out=p, where=found.flags.rows(size, "axial_high"))
    for code, rows in found.fails.items():
        if least := FLAGS[code].severity:
            np.fmax(p, least, out=p, where=rows)
    return p


def _gathered(marks: Marks, index: Ints, size: int) -> Marks:
    return Marks({code: np.bincount(index[rows], minlength=size) > 0 for code, rows in marks.items()})


def raised(own: Scored, flags: Iterable[Flag]) -> Marks:
    """Only which of `flags` hold."""
    found, size = _applied(own, flags).flags, len(own.m)
    for _, index, case, options in readings(own.case, own.options, doubts=False):
        found.merge(_gathered(_applied(score(case, options), flags).flags, index, size))
    return found


def _without_milder(flags: Marks, before: Marks, size: int) -> Marks:
    """A trial does not add a chance where a flag that takes its place already stands."""
    kept = Marks()
    for code, rows in flags.items():
        graver = () if FLAGS[code].fails else FLAGS[code].milder_than
        kept.add(code, rows & ~before.rows(size, *graver) if graver else rows)
    return kept


def judge(own: Scored) -> Verdict:
    verdict, size = _applied(own, FLAGS.values()), len(own.m)
    verdict.severity, doubted = _severity(own, verdict), []
    for trials, index, case, options in readings(own.case, own.options):
        found = _applied(c := score(case, options), FLAGS.values())
        flags = _without_milder(_gathered(found.flags, index, size), verdict.flags, size)
        if doubts := [trial.code for trial in trials if trial.doubt]:
            doubted.append((doubts, flags))
            continue
        fails = _gathered(found.fails, index, size)
        deciding = flags.beyond(verdict.flags, size) | fails.beyond(verdict.fails, size)
        verdict.decided_by.merge(dict.fromkeys((trial.code for trial in trials), deciding))
        verdict.flags.merge(flags)
        verdict.fails.merge(fails)
        np.fmax.at(verdict.severity, index, _severity(c, found))
    for doubts, flags in doubted:
        verdict.doubts.merge(dict.fromkeys(doubts, flags.beyond(verdict.flags, size)))
    return verdict
