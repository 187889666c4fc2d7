"""`flagged.csv`: the flagged and incomplete rows, worst first."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import fill
from rcshear_core.base.text import Lang
from rcshear_schemas.codes import describe_flag

from ..base.arrow import Hashes, floats, from_numpy, is_in, relabel, whole
from .csv_file import csv_file
from .sorting import SortedRows

WORST = 10  # rows in the summary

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


class Flagged:
    def __init__(self, scratch: Path, lang: Lang) -> None:
        self.rows, self.lang, self.position = SortedRows(scratch), lang, 0

    def add(self, results: pa.Table) -> None:
        listed = is_in(results["status"], "flagged", "incomplete")
        table = results.select([*_KEY, *_REST, "severity"]).filter(from_numpy(listed))
        self.rows.add(table, worst_first(table, self.position))
        self.position += len(table)

    def write(self, path: Path) -> list[dict[str, Any]]:
        """Returns the worst flagged rows. In Japanese, a column gives the flags in words."""
        worst: list[dict[str, Any]] = []
        in_words = ["指摘内容"] if self.lang == "ja" else []
        with csv_file(path, [*_KEY, *in_words, *_REST], _DECIMALS) as file:
            for table in self.rows:
                if in_words and len(table):
                    table = table.append_column(*in_words, flags_in_words(table["flags"], self.lang))
                file.write(table)
                head = table.select([*_KEY, *_DECIMALS]).slice(0, WORST - len(worst)).to_pylist()
                worst += [row for row in head if row["status"] == "flagged"]
        return worst
