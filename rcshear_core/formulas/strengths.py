"""Apply methods to members: both bending directions, the loading, supplied strengths, and what to note."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, Marks, fill, known, spread
from ..members import Members
from ..tracing.trace import plain, term
from .method import INPUTS, Formula, Method
from .registry import ALL_METHODS, METHODS

Choice = Mapping[str, Bools]  # the rows that take each method


class Pair(NamedTuple):
    """A formula's value with the `tension` face in tension, and with the other."""

    front: Floats
    back: Floats


@dataclass(frozen=True)
class Plan:
    flexure: Choice
    shear: Choice
    bond: Choice

    def take(self, index: Ints) -> "Plan":
        return Plan(*(_used({name: rows[index] for name, rows in c.items()}) for c in vars(self).values()))


@dataclass(frozen=True)
class Strengths:
    """NaN where unknown or not applicable; zero or less where no strength is left."""

    moments: Pair
    flexure: Floats  # the shear at flexural strength
    shear: Floats
    scored_shear: Floats  # what the scatter model describes: `shear`, unless that is a design value
    bond: Floats


def _used(choice: Choice) -> Choice:
    return {name: rows for name, rows in choice.items() if rows.any()}


def choose(m: Members, flexure: str | None, shear: str | None, bond: str) -> Plan:
    """The named methods for every member, or each member's defaults."""
    everyone = np.ones(len(m), bool)
    approximate = ~(m.is_pier | m.simply_supported | (m.is_beam & (m.axial != 0)))
    by_loading = {"satomichi": m.simply_supported & ~m.is_pier, "arakawa_mean": ~m.simply_supported & ~m.is_pier}
    return Plan(
        {flexure: everyone} if flexure else _used({"aij_flexure": approximate, "aci_flexure": ~approximate}),
        {shear: everyone} if shear else _used({"jra": m.is_pier, **by_loading}),
        {bond: everyone},
    )


def rows_by(choice: Choice, test: Callable[[Method], bool]) -> Bools:
    """The rows whose method passes `test`."""
    found: Bools = np.logical_or.reduce([rows & test(METHODS[name]) for name, rows in choice.items()])
    return found


def excluded(method: Method, m: Members) -> Bools:
    rows = np.zeros(len(m), bool)
    for condition in method.excludes:
        rows |= condition.holds(m)
    return rows


def evaluate(method: Method, m: Members, formula: Formula | None = None) -> Pair:
    """A method's formula, or one of its extras, both ways."""
    formula = formula or method.formula
    with np.errstate(all="ignore"):
        front = formula(m)
        back = front if m.symmetric and not (method.kind == "bond" and m.is_beam.any()) else formula(m.flipped)
    if (out := excluded(method, m)).any():
        return Pair(np.where(out, np.nan, front), np.where(out, np.nan, back))
    return Pair(front, back)


def flexural_shear(m: Members, moments: Pair) -> Floats:
    """The shear when the member reaches its flexural strength."""
    front, back = moments
    moment = np.where(m.seismic, (front + back) / 2, np.where(m.two_way, np.minimum(front, back), front))
    return term("Qmu", np.where(m.uniform, 4 * moment / m.length, moment / m.shear_span), "N")


def reverses(m: Members) -> Bools:
    """Members whose other face also comes into tension: in an earthquake, or under the given moment."""
    return m.two_way | (m.moment < 0)


def as_shear(method: Method, m: Members, pair: Pair) -> Floats:
    if method.kind == "flexure":
        return flexural_shear(m, pair)
    return np.where(reverses(m), np.minimum(*pair), pair.front)


def acting_shear(m: Members, flexure: Floats) -> Floats:
    """The shear at flexural strength, capped by the mechanism shear, plus the gravity shear.

    A simply supported member's gravity load is part of the load that bends it, and is not added to itself.
    """
    if known(plain(m.mechanism_shear)).any():
        flexure = np.where(np.isnan(m.mechanism_shear), flexure, np.minimum(flexure, m.mechanism_shear))
    total = flexure + m.gravity_shear
    alone = np.isnan(m.gravity_shear) | m.simply_supported
    return term("Qd", np.where(alone, flexure, total) if plain(alone).any() else total, "N")


def extra(method: Method, m: Members, name: str) -> Floats:
    """One of a method's further results, in the direction that governs its strength."""
    strength, value = evaluate(method, m), evaluate(method, m, method.extras[name])
    governing = np.where(reverses(m) & (strength.back < strength.front), value.back, value.front)
    return np.where(as_shear(method, m, strength) > 0, governing, np.nan)


def groups(choice: Choice, m: Members) -> Iterator[tuple[Method, Members, Ints | None, Bools]]:
    """Each method with the members to run it on, their index (None for all), and the rows that keep its result."""
    for name, rows in choice.items():
        if 2 * np.count_nonzero(rows) > len(m):  # cheaper to compute all than to pick most
            yield ALL_METHODS[name], m, None, rows
        elif rows.any():
            index = np.flatnonzero(rows)
            yield ALL_METHODS[name], m.take(index), index, rows


def _chosen(choice: Choice, m: Members) -> Pair:
    if len(choice) == 1 and all(rows.all() for rows in choice.values()):
        return evaluate(METHODS[next(iter(choice))], m)
    result = Pair(np.full(len(m), np.nan), np.full(len(m), np.nan))
    for method, part, index, rows in groups(choice, m):
        for whole, values in zip(result, evaluate(method, part), strict=True):
            if index is None:
                np.copyto(whole, values, where=rows)
            else:
                whole[index] = values
    return result


def _least(choice: Choice, m: Members) -> Floats:
    pair = _chosen(choice, m)
    if pair.front is pair.back:
        return pair.front
    return np.where(reverses(m), np.minimum(*pair), pair.front)


def with_hinges(m: Members, own: Floats) -> Floats:
    """One position of a member carries the shear of the member's hinges, where that exceeds its own."""
    return np.where(m.hinge_shear > own, m.hinge_shear, own) if known(plain(m.hinge_shear)).any() else own


def flexural_strength(m: Members, plan: Plan) -> tuple[Pair, Floats]:
    """The moments and the shear at flexural strength. A supplied shear scales our moments, or stands for both."""
    moments = _chosen(plan.flexure, m)
    ours = flexural_shear(m, moments)
    if not (supplied := known(m.given_flexure)).any():
        return moments, with_hinges(m, ours)
    scale = np.where(ours > 0, m.given_flexure / ours, np.nan)
    flat = m.given_flexure * np.where(m.uniform, m.length / 4, m.shear_span)
    front = np.where(supplied, fill(moments.front * scale, flat), moments.front)
    back = np.where(supplied, fill(moments.back * scale, np.where(m.two_way, flat, moments.back)), moments.back)
    return Pair(front, back), with_hinges(m, fill(m.given_flexure, ours))


def strengths(m: Members, plan: Plan, flexure: tuple[Pair, Floats] | None = None) -> Strengths:
    """Each member's strengths by its plan. `flexure` saves computing that again."""
    with np.errstate(all="ignore"):
        shear = scored = fill(m.given_shear, _least(plan.shear, m))
        for name, rows in plan.shear.items():
            if other := METHODS[name].scored_as:
                scored = np.where(rows & np.isnan(m.given_shear), _least({other: rows}, m), scored)
        return Strengths(*(flexure or flexural_strength(m, plan)), shear, scored, _least(plan.bond, m))


def remarks(choice: Choice, m: Members, result: Floats) -> Marks:
    """Why each method gave nothing where it gave nothing, and what to know where it gave a value."""
    notes = Marks()
    for method, part, index, rows in groups(choice, m):
        with np.errstate(all="ignore"):
            found = _remarks(method, part, result if index is None else result[index])
        for code, held in found.items():
            notes.add(code, held & rows if index is None else spread(held, index, len(m), False))
    return notes


def _remarks(method: Method, m: Members, result: Floats) -> Marks:
    notes, blank, computed = Marks(), np.isnan(result), result > 0
    for condition in method.excludes:
        notes.add(f"not_applicable:{method.id}:{condition.code}", held := blank & condition.holds(m))
        blank = blank & ~held
    if blank.any():
        missing = Marks()
        for name in method.inputs:
            missing.add(f"missing:{name}", blank & np.isnan(INPUTS[name](m)))
        missing.add("missing:span", blank & np.isnan(m.shear_span) & (method.kind == "flexure"))
        missing.add("missing:compression_bars", blank & (m.moment < 0) & np.isnan(m.compression.area))
        notes.merge(missing)
        notes.add(f"no_result:{method.id}", blank & ~missing.rows(len(m)))
    notes.add(f"no_result:{method.id}", result == np.inf)
    notes.add(f"no_strength:{method.id}", result <= 0)
    for bounds in method.ranges:
        notes.add(f"range:{method.id}:{bounds.quantity}", computed & bounds.exceeded(m))
    for condition in method.cautions:
        notes.add(f"caution:{method.id}:{condition.code}", computed & condition.holds(m))
    return notes
