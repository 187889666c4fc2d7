"""A stories table: each story's level, weight and indices, looked up by building, story and direction."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Bools, Floats, Ints, Marks, fill, known
from rcshear_core.diagnosis.stories import shape_index
from rcshear_schemas import reasons
from rcshear_schemas.columns import STORY_COLUMNS
from rcshear_schemas.settings import Settings

from ..base.arrow import Hashes, distinct, hashed, paired, position_in, spread_out
from ..base.errors import InputError
from ..base.problems import flatten
from ..readers import Findings, read_whole
from ..readers.raw import combine
from ..readers.sources import Source
from .force_table import axes_of
from .validate import Cells

FLOOR_LOAD = 12.0  # kN/m²


class Levels(NamedTuple):
    """What the table says of some stories, each in one direction. NaN where it does not."""

    level: Floats
    levels: Floats
    weight_above: Floats  # kN
    height: Floats
    wall_span: Floats
    sd: Floats
    t: Floats
    notes: Marks


def _from_the_top(values: Floats, last: Ints) -> Floats:
    """Each value plus those after it up to `last`; unknown if any is."""
    sums, gaps = (
        np.append(0, np.cumsum(part)) for part in (np.nan_to_num(values).astype(np.longdouble), np.isnan(values))
    )
    return np.where(gaps[last + 1] > gaps[:-1], np.nan, (sums[last + 1] - sums[:-1]).astype(float))


@dataclass(frozen=True)
class StoryTable:
    name: str
    sha256: str
    findings: Findings
    building: Hashes  # ascending, and 0 for rows that hold for any building; the other fields are in this order
    story: Hashes
    axis: Hashes
    numbers: dict[str, Floats]
    notes: Marks

    def names(self, buildings: pa.Table) -> Bools:
        return position_in(self.building, hashed(buildings, "building")) >= 0

    def _rows(self, building: Hashes) -> tuple[Ints, Ints]:
        """Each building with each of its rows."""
        building = np.where(position_in(self.building, building) >= 0, building, np.uint64(0))
        first = np.searchsorted(self.building, building)
        return spread_out(first, np.searchsorted(self.building, building, side="right") - first)

    def stories_in(self, building: Hashes) -> Ints:
        owner, row = self._rows(building)
        return np.bincount(
            owner[distinct(paired(owner.astype(np.uint64), self.story[row]))[0]], minlength=len(building)
        )

    def of(self, building: Hashes, story: Hashes, axis: Hashes) -> Levels:
        """A row with a direction replaces the one without."""
        first, profile = distinct(paired(building, axis))
        owner, row = self._rows(building[first])
        listed = paired(building[first][owner], self.story[row])
        fits = np.flatnonzero((self.axis[row] == 0) | (self.axis[row] == axis[first][owner]))
        fits = fits[np.argsort(self.axis[row[fits]] == 0, kind="stable")]
        fits = fits[distinct(paired(owner[fits].astype(np.uint64), self.story[row[fits]]))[0]]
        fits = fits[np.lexsort((self.numbers["level"][row[fits]], owner[fits]))]
        owner, row = owner[fits], row[fits]
        level, weight, height, sd, t = (
            self.numbers[name][row] for name in ("level", "weight_kn", "height_mm", "sd", "t")
        )
        start, last = np.searchsorted(owner, owner), np.searchsorted(owner, owner, side="right") - 1
        gapped = np.bincount(owner, level != np.arange(len(row)) - start + 1, len(first)) > 0
        gapped |= np.bincount(owner, minlength=len(first)) != self.stories_in(building[first])
        sound = np.where(gapped[owner], np.nan, 1.0)
        count = (last - start + 1) * sound
        span = _from_the_top(height, last) * np.where(level == count, 1, 0.5) * sound
        at = position_in(paired(owner.astype(np.uint64), self.story[row]), paired(profile.astype(np.uint64), story))
        found = [
            np.append(v, np.nan)[at] for v in (level, count, _from_the_top(weight, last) * sound, height, span, sd, t)
        ]
        notes = Marks()
        for code, rows in self.notes.items():
            held = _from_the_top(rows[row].astype(float), last) > 0 if code == "weight_from_area" else rows[row]
            notes.add(code, np.append(held, False)[at])
        notes.add("story_not_listed", unlisted := (position_in(listed, paired(building, story)) < 0) & (story != 0))
        notes.add("levels_unknown", gapped[profile] & ~unlisted)
        notes.add("weight_unknown", known(found[1]) & np.isnan(found[2]))
        return Levels(*found, notes)  # type: ignore[arg-type, call-arg]

    def give(self, cells: Cells) -> None:
        """The heights that a row's own may be wanting."""
        table = pa.table(
            {name: cells.columns[name] for name in ("building", "story", "direction") if name in cells.columns}
        )
        keys = hashed(table, "building"), hashed(table, "story"), axes_of(table)
        first, group = distinct(paired(*keys))
        found = self.of(*(key[first] for key in keys))
        cells.give("floor_height_mm", found.height[group])
        cells.give("wall_span_mm", found.wall_span[group])


def load_stories(source: Source, settings: Settings) -> StoryTable:
    """A row with a bad cell, or a repeated one, has no weight and no height, and draws a warning."""
    scanned, batches, findings = read_whole(source, settings, "stories")
    if not sum(len(batch.table) for batch in batches):
        raise InputError(f"{source.name}: it has a header but no rows", f"{source.name}：見出しのみで行がありません")
    rows = combine(batches)
    cells = Cells(rows.table, rows.problems, settings, STORY_COLUMNS)
    cells.require("story")
    cells.whole_number("level")
    table = pa.table(cells.columns)
    building, story, axis = hashed(table, "building"), hashed(table, "story"), axes_of(table)
    group = distinct(paired(building, story, axis))[1]
    cells.reject(np.bincount(group)[group] > 1, "story", reasons.REPEATED_STORY)
    index, found = flatten(rows.problems.by_row(len(table)))
    for at, problem in zip(index[:10], found.slice(0, 10).to_pylist(), strict=True):
        said = table["source_row"][int(at)], problem["column"], problem["reason"]
        findings.warn("row {}, {}: {}".format(*said), "{} 行目 {}：{}".format(*said))
    number, sound, notes = cells.number, np.where(rows.problems.rows(len(table)), np.nan, 1.0), Marks()
    ratios = number("eccentricity_ratio"), number("stiffness_ratio")
    notes.add("sd_open", np.isnan(number("sd")) & np.isnan(ratios[0] + ratios[1]))
    notes.add("sd_from_ratios", np.isnan(number("sd")) & known(np.fmax(*ratios)))
    notes.add("t_open", np.isnan(number("t")))
    notes.add("weight_from_area", np.isnan(number("weight_kn")) & known(number("floor_area_m2")))
    numbers = {"level": number("level"), "height_mm": number("height_mm") * sound, "t": fill(number("t"), 1.0)}
    numbers["weight_kn"] = fill(number("weight_kn"), FLOOR_LOAD * number("floor_area_m2")) * sound
    numbers["sd"] = fill(number("sd"), shape_index(*ratios))
    order = np.argsort(building, kind="stable")
    ordered = {name: values[order] for name, values in numbers.items()}
    return StoryTable(
        source.name, scanned.sha256, findings, building[order], story[order], axis[order], ordered, notes.take(order)
    )
