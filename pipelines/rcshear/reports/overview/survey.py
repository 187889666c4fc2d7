"""One pass over the results that keeps only what the report shows: counts, a thinned scatter, and the worst rows."""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Floats, Ints
from rcshear_core.probability.modes import MODE_KEYS

from ...base.arrow import codes_of, encode, floats, is_in
from ...results.flagged import worst_first
from ...results.picking import coded_batches
from ...results.stored import Stored

MOST_ROWS = 1000
MOST_POINTS = 5000
EDGES = (0.001, 0.01, 0.05, 0.2, 0.5, 0.95)  # of the probabilities' classes
PROBABILITIES = ("p_shear_first", "p_brittle")
PLOTTED = ("ok", "incomplete", "flagged")

_ORDER = ("flagged", "incomplete", "rejected", "ok")
_MODELS = ("flexure_method", "flexure_scatter", "shear_method", "shear_scatter")
_MODES = tuple(f"p_{name}" for name in MODE_KEYS)
_NUMBERS = ("severity", "shear_margin", "q_acting_kn", "q_shear_kn", "interaction_utilisation", *PROBABILITIES, *_MODES)
_STEPS, _LOWEST = 1024, -16  # grid steps a decade, and the first decade
_POSITION_BITS = 33


class Scoring(NamedTuple):
    """The methods and scatter models behind a member's probability."""

    flexure_method: str | None
    flexure_scatter: str | None
    shear_method: str | None
    shear_scatter: str | None


class Points(NamedTuple):
    acting: Floats
    strength: Floats
    status: Ints  # into PLOTTED
    scoring: Ints  # into Survey.scorings


class Survey:
    def __init__(self, stored: Stored) -> None:
        self.classes = {name: np.zeros(len(EDGES) + 2, np.int64) for name in PROBABILITIES}  # the last is unknown
        self.modes, self.with_modes, self.with_interaction = np.zeros(len(_MODES)), 0, 0
        self.scorings: list[Scoring] = []
        self.plotted: Counter[Scoring] = Counter()
        self.coarseness = 0  # a grid cell is 2 to this power steps wide
        self._cells, self._worst, self._rows = np.zeros(0, np.int64), np.zeros(0, np.int64), 0
        for table in coded_batches(stored, ["status", "flag_level", *_MODELS, *_NUMBERS]):
            self._count(table)
            self._plot(table)
            self._rank(table)
            self._rows += len(table)

    def _count(self, table: pa.Table) -> None:
        for name, counts in self.classes.items():
            p = floats(table, name)
            above = np.array([*(np.count_nonzero(p > edge) for edge in (-1, *EDGES)), 0])
            counts += [*-np.diff(above), len(p) - above[0]]
        self.modes += [np.nansum(floats(table, name)) for name in _MODES]
        self.with_modes += len(table) - table[_MODES[0]].null_count
        self.with_interaction += len(table) - table["interaction_utilisation"].null_count

    def _scoring(self, table: pa.Table, rows: Ints) -> Ints:
        columns = [encode(table[name]) for name in _MODELS]
        labels = [[*column.dictionary.to_pylist(), None] for column in columns]
        sizes = [len(own) for own in labels]
        combined = np.ravel_multi_index([codes_of(column)[rows] for column in columns], sizes)
        counts = np.bincount(combined)
        numbers = np.zeros(len(counts), np.int64)
        for code in np.flatnonzero(counts):
            scoring = Scoring(*(own[k] for own, k in zip(labels, np.unravel_index(code, sizes), strict=True)))
            if scoring not in self.plotted:
                self.scorings.append(scoring)
            self.plotted[scoring] += int(counts[code])
            numbers[code] = self.scorings.index(scoring)
        return numbers.take(combined)

    def _plot(self, table: pa.Table) -> None:
        """A point is kept as its grid cell, and the grid coarsens until the cells are few enough."""
        acting, strength = floats(table, "q_acting_kn"), floats(table, "q_shear_kn")
        rows = np.flatnonzero((acting > 0) & (strength > 0))
        x, y = (np.clip((np.log10(v[rows]) - _LOWEST) * _STEPS, 0, 0xFFFF).astype(np.int64) for v in (acting, strength))
        status = (is_in(table["status"], PLOTTED[1]) + 2 * is_in(table["status"], PLOTTED[2]))[rows]
        cells = np.append(self._cells, self._scoring(table, rows) << 34 | status << 32 | x << 16 | y)
        while True:
            cells = np.sort(cells & ~((2**self.coarseness - 1) * 0x10001))
            cells = cells[np.diff(cells, prepend=-1) != 0]
            if len(cells) <= MOST_POINTS or self.coarseness == 15:
                break
            self.coarseness += 1
        self._cells = cells

    def _rank(self, table: pa.Table) -> None:
        """As in `flagged.csv`, with the rejected and then the sound rows after them."""
        status = sum(k * is_in(table["status"], name) for k, name in enumerate(_ORDER))
        grade = (worst_first(table, 0) >> np.uint64(34)).astype(np.int64) & (2**29 - 1)
        keys = ((status - 2) << 29 | grade) << _POSITION_BITS | np.arange(self._rows, self._rows + len(table))
        keys = np.append(self._worst, keys)
        self._worst = np.partition(keys, MOST_ROWS)[:MOST_ROWS] if len(keys) > MOST_ROWS else keys

    def worst(self) -> Ints:
        """Positions in the results, the worst first."""
        positions: Ints = np.sort(self._worst) & (2**_POSITION_BITS - 1)
        return positions

    def points(self) -> Points:
        cells, middle = self._cells, 2**self.coarseness / 2
        x, y = (10 ** (((cells >> shift & 0xFFFF) + middle) / _STEPS + _LOWEST) for shift in (16, 0))
        return Points(x, y, cells >> 32 & 3, cells >> 34)
