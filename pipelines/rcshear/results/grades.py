"""The diagnosis's columns of `stories.csv` and `buildings.csv`, and what the summary says of them."""

from collections import Counter
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.diagnosis.stories import GRADES, HIGH, INCOMPLETE
from rcshear_schemas.results import INDICES

from ..base.arrow import coded, distinct, floats, from_numpy, hashed, paired, position_in, tally, to_numpy
from .csv_rows import csv_names, csv_rows
from .indices import Graded, story_keys
from .stored import Stored

OF_BUILDING = [
    "grade",
    "worst_story",
    "worst_direction",
    "is_2",
    "iso",
    "ctu_sd",
    "diagnosis_notes",
    "old_grade",
    "old_is_2",
]
DECIMALS = dict.fromkeys(("is_1", "is_2", "iso", "ctu_sd", "e0", "old_is_2"), 4) | {
    "delta_q_kn": 1,
    "weight_above_kn": 3,
    "sd": 8,
}

_MOST_LISTED = 50


def _taken(table: pa.Table | None, name: str, at: Any) -> pa.Array:
    if table is None:
        return pa.nulls(len(at), pa.string() if name not in INDICES or INDICES[name].kind == "text" else pa.float64())
    column = table[name].take(from_numpy(at, at >= 0))
    return column.cast(pa.string()) if pa.types.is_dictionary(column.type) else column


def _before(baseline: Stored | None, file: str) -> pa.Table | None:
    """A baseline's grades, if it had a stories table and the file is still there."""
    if not (baseline and baseline.summary.get("diagnosis")):
        return None
    try:
        names = [name for name in csv_names(baseline.file(file)) if name in ("building", "story", "direction")]
        tables = [table.select([*names, "grade", "is_2"]) for table in csv_rows(baseline.file(file))]
    except (OSError, ValueError, KeyError):
        return None
    return pa.concat_tables(tables) if tables else None


class Grades:
    """All stories must pass through `of_stories` before any building is asked for."""

    def __init__(self, graded: Graded | None, baseline: Stored | None) -> None:
        self.graded, self.found = graded, graded.table if graded else None
        self.old = {name: _before(baseline, f"{name}.csv") for name in ("stories", "buildings")}
        self.labelled: list[pa.Table] = []
        self.counts: dict[str, Counter[str]] = {name: Counter() for name in ("stories", "buildings", "changes")}
        self.changed: list[dict[str, Any]] = []

    def _with_old(self, table: pa.Table, columns: dict[str, pa.Array], name: str) -> pa.Table:
        old = self.old[name]
        at = position_in(paired(*story_keys(old)), paired(*story_keys(table))) if old else np.zeros(len(table), int)
        columns |= {f"old_{own}": _taken(old, own, at) for own in ("grade", "is_2")}
        self.counts[name].update(tally(columns["grade"]))
        return pa.table(dict(zip(table.schema.names, table.columns, strict=True)) | columns)

    def _unweighed(self, table: pa.Table) -> dict[str, pa.Array]:
        has = floats(table, "vertical") > 0
        return {"grade": coded(has - 1.0, ["incomplete"]), "diagnosis_notes": coded(has - 1.0, ["no_stories_table"])}

    def of_stories(self, table: pa.Table) -> pa.Table:
        found = self.found
        at = position_in(to_numpy(found["key"]), paired(*story_keys(table))) if found else np.zeros(len(table), int)
        columns = {name: _taken(found, name, at) for name in INDICES if not name.startswith("old_")}
        table = self._with_old(table, columns if found else columns | self._unweighed(table), "stories")
        if found:
            names = [
                "building",
                "story",
                "direction",
                "grade",
                "is_2",
                "iso",
                "ctu_sd",
                "diagnosis_notes",
                "old_grade",
                "old_is_2",
            ]
            self.labelled.append(own := table.select(names).filter(table["grade"].is_valid()))
            changed = own.filter(pc.not_equal(own["grade"], own["old_grade"]))
            now, before = (
                to_numpy(pc.index_in(changed[name], pa.array(GRADES)), -1) for name in ("grade", "old_grade")
            )
            self.counts["changes"].update(worse=int((now < before).sum()), better=int((now > before).sum()))
            self.changed += changed.slice(0, _MOST_LISTED - len(self.changed)).to_pylist()
        return table

    def of_buildings(self, table: pa.Table) -> pa.Table:
        """A building takes its worst story."""
        if not self.graded:
            blank = {name: _taken(None, name, np.zeros(len(table))) for name in OF_BUILDING}
            return self._with_old(table, blank | self._unweighed(table), "buildings")
        if len(self.labelled) != 1 or "order" not in self.labelled[0].schema.names:
            stories = pa.concat_tables(self.labelled)
            order = to_numpy(pc.index_in(stories["grade"], pa.array(GRADES)))
            ranked = np.lexsort((floats(stories, "is_2"), order))
            ranked = ranked[distinct(hashed(stories, "building")[ranked])[0]]
            self.labelled = [stories.append_column("order", from_numpy(order)).take(from_numpy(ranked))]
        worst, building = self.labelled[0], hashed(table, "building")
        at = position_in(hashed(worst, "building"), building)
        columns = {name: _taken(worst, name.removeprefix("worst_"), at) for name in OF_BUILDING}
        one_sided, grade = np.isin(building, self.graded.direction_missing), to_numpy(_taken(worst, "order", at), -1)
        columns["grade"] = coded(np.where(one_sided & (grade != HIGH), INCOMPLETE, grade), GRADES)
        more = pc.utf8_ltrim(pc.binary_join_element_wise(columns["diagnosis_notes"], "direction_missing", ";"), ";")
        columns["diagnosis_notes"] = pc.if_else(from_numpy(one_sided), more, columns["diagnosis_notes"])
        return self._with_old(table, columns, "buildings")

    def summary(self) -> dict[str, Any]:
        counts = {name: {grade: self.counts[name][grade] for grade in GRADES} for name in ("buildings", "stories")}
        changes = {name: self.counts["changes"][name] for name in ("worse", "better")} | {"first": self.changed}
        worst = self.labelled[0].drop_columns("order").slice(0, 10).to_pylist() if self.labelled else []
        for row in worst:
            building = hashed(pa.table({"building": pa.array([row["building"]], pa.string())}), "building")
            if self.graded and building[0] in self.graded.direction_missing and row["grade"] != GRADES[HIGH]:
                row |= {
                    "grade": GRADES[INCOMPLETE],
                    "diagnosis_notes": f"{row['diagnosis_notes']};direction_missing".strip(";"),
                }
        return counts | {"worst": worst, "changes": changes if self.old["stories"] else None}
