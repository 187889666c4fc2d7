"""`stories.csv` and `buildings.csv`: counts, brittle members, column strength and Is, by group.

A member checked in two directions is two rows, and counts twice in its building. Its positions count once.
"""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import fill, known
from rcshear_core.base.text import Lang, Text
from rcshear_schemas.results import INDICES, STATUSES

from ..base.arrow import Hashes, codes_of, distinct, encode, floats, from_numpy, hash_rows, is_in, to_numpy
from ..checking.positions import member_hashes, placed
from .csv_file import csv_file
from .grades import DECIMALS, OF_BUILDING, Grades
from .sorting import KEY, SortedRows

SCOPE = Text(
    "Column classes, F and Is are reconstructed, and Is needs a stories table. Column sums count rows, not walls.",
    "柱の分類、F、Is値は再構成した方法によります（Is値には階情報の表が必要です）。柱の集計は行数によるもので、壁を含みません。",
)
STORY = ["building", "story", "direction"]

_COUNTS = [
    "members",
    *STATUSES,
    "unscored",
    "columns",
    "columns_unclassified",
    "shear_columns",
    "extremely_brittle_columns",
]
_SUMS = [*_COUNTS, "expected_brittle", "log_none_brittle", "column_strength_kn", "brittle_strength_kn", "vertical"]
_RISK = ["expected_brittle", "p_any_brittle_correlated", "p_any_brittle_independent"]
_STRENGTH = ["column_strength_kn", "brittle_strength_share"]
_DECIMALS = {**dict.fromkeys(_RISK, 4), "column_strength_kn": 1, "brittle_strength_share": 4}


def _each_member(results: pa.Table) -> dict[str, Any]:
    """Where bond could not be scored, the chance of shear first stands for `p_brittle`, and the member is unscored."""
    brittle, kind = floats(results, "p_brittle"), results["column_class"]
    p = fill(fill(brittle, floats(results, "p_shear_first")), 0.0)
    columns = is_in(results["member_type"], "column")
    shear, extreme = is_in(kind, "shear") & columns, is_in(kind, "extremely_brittle")
    strength = fill(floats(results, "q_diagnosis_kn"), 0.0) * columns
    status = encode(results["status"])
    codes, labels = codes_of(status), status.dictionary.to_pylist()
    return {
        "members": np.ones(len(results)),
        **{name: codes == (labels.index(name) if name in labels else -1) for name in STATUSES},
        "unscored": ~known(brittle),
        "columns": columns,
        "columns_unclassified": columns & to_numpy(kind.is_null()),
        "shear_columns": shear,
        "extremely_brittle_columns": extreme,
        "expected_brittle": p,
        "log_none_brittle": np.log1p(-np.minimum(p, 1 - 1e-15)),
        "column_strength_kn": strength,
        "brittle_strength_kn": strength * (shear | extreme),
        "vertical": is_in(results["member_type"], "column", "wall"),
        "highest": p,
    }


def _once(results: pa.Table, values: dict[str, Any]) -> dict[str, Any]:
    """A member of several positions counts once: with its worst status, its highest chance and its least strength."""
    if results["position"].null_count == len(results) or not len(index := np.flatnonzero(placed(results))):
        return values
    member = member_hashes(results)[index]

    def first_by(*keys: Any) -> Any:
        order = np.lexsort((*(key[index] for key in reversed(keys)), member))
        counted = np.ones(len(results), bool)
        counted[index[order[1:]]] = np.diff(member[order]) != 0
        return counted

    by_status = first_by(~values["flagged"], ~values["rejected"], ~values["incomplete"])
    by_chance = first_by(-values["highest"], ~values["unscored"])
    by_strength = first_by(~values["columns_unclassified"], values["column_strength_kn"])
    counted = dict.fromkeys(("members", *STATUSES), by_status)
    counted |= dict.fromkeys(("unscored", "expected_brittle", "log_none_brittle", "highest"), by_chance)
    return {name: own * counted.get(name, by_strength) for name, own in values.items()}


def _summed(table: pa.Table, names: list[str], keys: Hashes, values: dict[str, Any], order: Any) -> pa.Table:
    """A row for each distinct key, in order of first appearance."""
    first, group = distinct(keys)
    highest = np.zeros(len(first))
    np.maximum.at(highest, group, values["highest"])
    runs = np.flatnonzero(np.diff(group, prepend=-1))  # a story's rows mostly lie together, and are summed first
    sums = {
        name: from_numpy(np.bincount(group[runs], np.add.reduceat(values[name], runs, dtype=float), len(first)))
        for name in _SUMS
    }
    labels = {name: table[name].take(from_numpy(first)).cast(pa.string()) for name in names}
    return pa.table(labels | sums | {"highest": from_numpy(highest), "order": from_numpy(order[first])})


def _resummed(table: pa.Table, names: list[str]) -> pa.Table:
    values = {name: to_numpy(table[name]) for name in (*_SUMS, "highest")}
    return _summed(table, names, hash_rows(table, names), values, to_numpy(table["order"]))


def _finished(table: pa.Table, lang: Lang) -> pa.Table:
    """The chance of at least one brittle member lies between the fully correlated and the independent case."""
    columns = {name: table[name].cast(pa.int64()) if name in _COUNTS else table[name] for name in table.schema.names}
    scored = (floats(table, "unscored") < floats(table, "members")) | (floats(table, "highest") > 0)
    total, brittle = floats(table, "column_strength_kn"), floats(table, "brittle_strength_kn")
    columns |= {
        "expected_brittle": from_numpy(floats(table, "expected_brittle"), scored),
        "p_any_brittle_correlated": from_numpy(floats(table, "highest"), scored),
        "p_any_brittle_independent": from_numpy(0.0 - np.expm1(floats(table, "log_none_brittle")), scored),
        "column_strength_kn": from_numpy(total, total > 0),
        "brittle_strength_share": from_numpy(brittle / np.where(total > 0, total, 1), total > 0),
        "scope": pc.dictionary_encode(pa.repeat(SCOPE.say(lang), len(table))),
    }
    return pa.table(columns)


def story_sums(results: pa.Table) -> pa.Table:
    order = np.arange(len(results), dtype=np.uint64)
    return _summed(results, STORY, hash_rows(results, STORY), _once(results, _each_member(results)), order)


class Stories:
    def __init__(self, scratch: Path, lang: Lang) -> None:
        self.scratch, self.lang, self.position = scratch, lang, 0
        self.partial = SortedRows(scratch)  # by building, so that a building's sums meet

    def add(self, sums: pa.Table, rows: int) -> None:
        """The `story_sums` of the next so many rows."""
        order = from_numpy(to_numpy(sums["order"]) + np.uint64(self.position))
        self.partial.add(sums.set_column(sums.num_columns - 1, "order", order), hash_rows(sums, STORY[:1]))
        self.position += rows

    def write(self, folder: Path, grades: Grades) -> None:
        stories, buildings = SortedRows(self.scratch), SortedRows(self.scratch)
        for table in self.partial:
            for rows, names in ((stories, STORY), (buildings, STORY[:1])):
                summed = _resummed(table.drop_columns(KEY), names)
                rows.add(summed, to_numpy(summed["order"]))
        for name, rows, names, graded in (
            ("stories.csv", stories, [*STORY, *_COUNTS, *_RISK, *_STRENGTH, "scope", *INDICES], grades.of_stories),
            ("buildings.csv", buildings, [STORY[0], *_COUNTS, *_RISK, "scope", *OF_BUILDING], grades.of_buildings),
        ):
            with csv_file(folder / name, names, _DECIMALS | DECIMALS) as file:
                for table in rows:
                    file.write(graded(_finished(table, self.lang)))
