"""The Max and Min rows of an envelope do not act together, so each extreme axial force meets each extreme moment."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Floats, Ints

from ..base.arrow import Hashes, codes_of, encode, from_numpy, hash_rows, relabel, to_numpy

_MAX, _MIN, _ENVELOPE = r"(?i)max(imum)?|最大", r"(?i)min(imum)?|最小", r"(?i)(^|[^a-z])env|包絡"
_STEP = r"(?i)^\s*(max(imum)?|min(imum)?|最大値?|最小値?)\s*$"


class Corners(NamedTuple):
    """Further load cases."""

    rows: Ints  # a row of the same member
    names: pa.Array
    forces: dict[str, Floats]


def _matching(labels: pa.Array, pattern: str) -> Bools:
    return np.append(to_numpy(pc.match_substring_regex(labels.dictionary, pattern)), False)[codes_of(labels)]


def with_steps(cases: pa.Array, others: Sequence[pa.Array]) -> pa.Array:
    """The cases' names, each with the Max or Min that another column gives it."""
    for column in others:
        if column.type == pa.string() and (is_step := _matching(encode(column), _STEP)).any():
            step = pc.if_else(from_numpy(is_step), column, None)
            cases = pc.coalesce(pc.binary_join_element_wise(cases, step, " "), cases, step)
    return cases


def corners(members: Callable[[Ints], Hashes], cases: pa.Array, forces: Mapping[str, Floats]) -> Corners | None:
    """Four cases for each envelope of each member. All take its greatest shear, of which only the size counts."""
    labels = encode(cases)
    high, low, named = (_matching(labels, pattern) for pattern in (_MAX, _MIN, _ENVELOPE))
    if not len(rows := np.flatnonzero(high | low | named)):
        return None
    stems = pc.replace_substring_regex(labels.dictionary, f"{_MAX}|{_MIN}", "")
    stems = relabel(labels, pc.utf8_trim(stems, " _-()"))
    groups = members(rows) ^ hash_rows(pa.table({"stem": stems.take(from_numpy(rows))}), ["stem"])
    order = np.argsort(groups, kind="stable")
    rows, (_, starts, counts) = rows[order], np.unique(groups[order], return_index=True, return_counts=True)
    both, envelope = (np.logical_or.reduceat(marked[rows], starts) for marked in (high, named))
    kept = (counts > 1) & (envelope | (both & np.logical_or.reduceat(low[rows], starts)))
    if not kept.any():
        return None

    found = {}
    for name, values in forces.items():
        most, least = (extreme.reduceat(values[rows], starts)[kept] for extreme in (np.fmax, np.fmin))
        greatest = np.where(-least > most, least, most)
        four = {"axial_kn": (most, most, least, least), "moment_knm": (most, least, most, least)}
        found[name] = np.concatenate(four.get(name, (greatest,) * 4))
    first = np.tile(rows[starts[kept]], 4)
    words = pa.array([f"(N {n}, M {m})" for n in ("max", "min") for m in ("max", "min")])
    words = words.take(from_numpy(np.repeat(np.arange(4), kept.sum())))
    names = pc.binary_join_element_wise(stems.take(from_numpy(first)).cast(pa.string()), words, " ")
    return Corners(first, pc.utf8_ltrim_whitespace(names), found)
