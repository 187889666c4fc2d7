"""`flagged.csv`: the flagged and incomplete rows, worst first."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import fill
from rcshear_core.base.text import Lang, Text
from rcshear_schemas.codes import describe_flag

from ..base.arrow import Hashes, floats, from_numpy, is_in, relabel, to_numpy, whole
from .csv_file import csv_file
from .sorting import SortedRows

WORST = 10  # rows in the summary
ORDER = "\x1eorder"

_ONLY = Text(
    "the worst {:,} of {:,} rows; the folder flagged has all",
    "全 {1:,} 行のうち深刻な {0:,} 行（全件は flagged フォルダー）",
)
_DECIMALS = {
    **dict.fromkeys(("p_shear_first", "p_brittle", "p_demand"), 4),
    "shear_margin": 3,
    **dict.fromkeys(("q_flexure_kn", "q_shear_kn", "q_bond_kn"), 1),
}
_KEY = [
    "building",
    "story",
    "member_id",
    "direction",
    "position",
    "mark",
    "member_type",
    "status",
    "flag_level",
    "flags",
]
_REST = [*_DECIMALS, "cure_hoop_ratio", "notes", "source_file", "source_row"]


def worst_first(results: pa.Table, position: int) -> Hashes:
    """A sort key: `fails`, `at_risk`, then incomplete; each by severity, shear margin and place in the results."""
    level = 2 * ~is_in(results["status"], "flagged") + is_in(results["flag_level"], "at_risk")
    mildness = ((1 - fill(floats(results, "severity"), 0.0)) * (2**16 - 1)).astype(np.uint64)
    margin = np.minimum(fill(floats(results, "shear_margin"), 0.0) * 1000, 2**12 - 1).astype(np.uint64)
    grade = (level.astype(np.uint64) << np.uint64(28)) | (mildness << np.uint64(12)) | margin
    keys: Hashes = (grade << np.uint64(34)) | np.arange(position, position + len(results), dtype=np.uint64)
    return keys


def flags_in_words(flags: Any, lang: Lang) -> pa.Array:
    def words(text: str) -> str:
        return ("、" if lang == "ja" else "; ").join(describe_flag(code).say(lang) for code in text.split(";") if code)

    return relabel(flags, pa.array(map(words, whole(flags).dictionary.to_pylist()), pa.string()))


def listed(results: pa.Table) -> pa.Table:
    """The flagged and incomplete rows, each with its place among them in its sort key."""
    rows = is_in(results["status"], "flagged", "incomplete")
    table = results.select([*_KEY, *_REST, "severity"]).filter(from_numpy(rows))
    return table.append_column(ORDER, from_numpy(worst_first(table, 0)))


def write_flagged(path: Path, tables: Iterable[pa.Table], lang: Lang, said: str = "") -> list[dict[str, Any]]:
    """Returns the worst flagged rows. In Japanese, a column gives the flags in words; `said` adds one at the end."""
    worst: list[dict[str, Any]] = []
    in_words = ["指摘内容"] if lang == "ja" else []
    with csv_file(path, [*_KEY, *in_words, *_REST, *["scope"] * bool(said)], _DECIMALS) as file:
        for table in filter(len, tables):
            if in_words:
                table = table.append_column(*in_words, flags_in_words(table["flags"], lang))
            file.write(table.append_column("scope", pa.repeat(said, len(table))) if said else table)
            head = table.select([*_KEY, *_DECIMALS]).slice(0, WORST - len(worst)).to_pylist()
            worst += [row for row in head if row["status"] == "flagged"]
    return worst


class Flagged:
    def __init__(self, scratch: Path, lang: Lang, most: int | None = None) -> None:
        self.rows, self.lang, self.most, self.position = SortedRows(scratch), lang, most, 0
        self.kept: list[tuple[pa.Table, Hashes]] = []

    def add(self, table: pa.Table, count: int) -> None:
        """The next `count` rows from `listed`; where only the `most` are kept, at least as many of their worst."""
        keys = to_numpy(table[ORDER]) + np.uint64(self.position)
        if self.most is None:
            self.rows.add(table, keys)
        else:
            self.kept.append((table, keys))
        self.position += count

    def write(self, path: Path) -> list[dict[str, Any]]:
        said = ""
        if self.most is not None and self.kept:
            every = np.concatenate([keys for _, keys in self.kept])
            last = np.partition(every, self.most - 1)[self.most - 1] if len(every) > self.most else ~np.uint64(0)
            for table, keys in self.kept:
                index = np.flatnonzero(keys <= last)
                self.rows.add(table.take(from_numpy(index)), keys[index])
            said = _ONLY.say(self.lang).format(self.most, self.position) * (self.position > self.most)
        return write_flagged(path, self.rows, self.lang, said)
