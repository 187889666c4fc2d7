"""`changes.csv`: what differs from a baseline, member by member."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.checks.flags import FLAGS
from rcshear_schemas.columns import COLUMNS, KEY

from ..base.arrow import composed, from_numpy, hash_rows, to_numpy
from ..checking.context import deciding
from ..readers.sources import default_building
from .csv_file import csv_file
from .sorting import KEY as SORT_KEY
from .sorting import SortedRows
from .stored import Stored

if TYPE_CHECKING:
    import pandas as pd

CHANGES = ("new_flag", "worse", "added", "removed", "better", "cleared")
SEVERITY_STEP = 0.01  # a smaller move is no change
MARGIN_STEP = 0.01  # of the old margin

_NUMBERS = ["severity", "p_shear_first", "shear_margin"]
_COMPARED = ["status", "flags", *_NUMBERS, "flag_level"]
_INPUTS = [name for name in COLUMNS if name not in (*KEY, "mark", "load_case")]
_NAMES = [*KEY, "change", "cause", *(f"{side}_{name}" for name in _COMPARED for side in ("old", "new"))]
_LATER = ("position", "flag_level")
_UNCHECKED = {"incomplete": 1, "rejected": 2}


def _by_key(stored: Stored, scratch: Path, nameless: list[str], key: Sequence[str]) -> SortedRows:
    """`nameless` are the buildings that only repeat a file's name. `key` is the baseline's."""
    rows = SortedRows(scratch)
    for table in stored.batches([*KEY, "source_file", *_COMPARED, *_INPUTS]):
        table = table.filter(table["member_id"].is_valid()) if table["member_id"].null_count else table
        if "key" not in stored.summary:  # before rcshear 0.2, a column of either name only passed through
            table = table.select([name for name in table.schema.names if name not in _LATER])
            for name in _LATER:
                table = table.append_column(name, pa.nulls(len(table), pa.string()))
        building = composed(table["building"]).cast(pa.string())
        building = pc.if_else(pc.is_in(building, pa.array(nameless, pa.string())), None, building)
        keys = hash_rows(table.select(key[1:]).append_column("building", building), key)
        kept = table.select([*KEY, "source_file", *_COMPARED])
        for name, columns in (("inputs", _INPUTS), ("result", _COMPARED)):
            kept = kept.append_column(name, from_numpy(hash_rows(table, columns)))
        rows.add(kept, keys)
    return rows


def _differing(old: pa.Table, new: pa.Table) -> tuple[pa.Table, pa.Table]:
    """Both without the members whose results are the same, which on most nights is nearly all."""
    was, now = (from_numpy(to_numpy(side[SORT_KEY]) ^ to_numpy(side["result"])) for side in (old, new))
    return old.filter(pc.invert(pc.is_in(was, now))), new.filter(pc.invert(pc.is_in(now, was)))


def _frame(table: pa.Table, side: str) -> "pd.DataFrame":
    exact = table.set_column(table.schema.get_field_index("inputs"), "inputs", table["inputs"].cast(pa.string()))
    frame: pd.DataFrame = exact.to_pandas().drop_duplicates(SORT_KEY).set_index(SORT_KEY)
    return frame.add_prefix(f"{side}_")


def _classify(both: "pd.DataFrame") -> tuple[Any, Any]:
    """Each member's change, empty for none; and whether it should stop a gate."""

    def holds(side: str, *codes: str) -> Any:
        flags = pa.array(";" + both[f"{side}_flags"].fillna("") + ";")
        return to_numpy(pc.match_substring_regex(flags, f";({'|'.join(codes)});"))

    def only(side: str, other: str) -> Any:
        """A flag is not new where the other side has one that says as much."""
        return np.any([holds(side, f.code) & ~holds(other, f.code, *f.milder_than) for f in FLAGS.values()], axis=0)

    def moves(was: str, now: str) -> Any:
        return ((both["old_flag_level"] == was) & (both["new_flag_level"] == now)).to_numpy(bool)

    old, new = both["old_status"], both["new_status"]
    gained, lost = only("new", "old"), only("old", "new")
    graver, milder = moves("at_risk", "fails"), moves("fails", "at_risk")
    unchecked = new.map(_UNCHECKED).astype(float).fillna(0) - old.map(_UNCHECKED).astype(float).fillna(0)
    blinded = (unchecked > 0) | (both["old_shear_margin"].notna() & both["new_shear_margin"].isna())
    severity = (both["new_severity"] - both["old_severity"]) / SEVERITY_STEP
    margin = (1 - both["new_shear_margin"] / both["old_shear_margin"]) / MARGIN_STEP
    moved = np.where(severity.abs() > 1, severity, margin)
    change = np.select(
        [old.isna(), new.isna(), graver, gained, (old == "flagged") & (new == "ok"), blinded, milder, moved > 1],
        ["added", "removed", "worse", "new_flag", "cleared", "worse", "better", "worse"],
        np.where((moved < -1) | lost | (unchecked < 0), "better", ""),
    )
    return change, new.notna() & (graver | gained | (unchecked > 0))


def _other_causes(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """What differs between the runs as a whole."""
    before, after = deciding(old["settings"]), deciding(new["settings"])
    shared = before.keys() & after.keys() - {"lang", "methods"}
    differences = {
        "settings": any(before[name] != after[name] for name in shared) or old["calibration"] != new["calibration"],
        "version": old["versions"]["code"] != new["versions"]["code"],
    }
    return [name for name, differs in differences.items() if differs]


def write_changes(path: Path, old: Stored, new: Stored, scratch: Path) -> dict[str, Any]:
    """Returns the counts. Members of a file that could not be read are `worse`: they were not checked."""
    names = [[item["file"] for item in side.summary["inputs"]] for side in (old, new)]
    nameless = [default_building(name) for (name,) in names] if all(len(side) == 1 for side in names) else []
    # A part of one name holds the same rows on both sides.
    same = {*old.summary.get("parts", ())} & {*new.summary.get("parts", ())}
    old, new = (replace(side, without=frozenset(same)) for side in (old, new))
    with ThreadPoolExecutor(2) as pool:
        before, after = pool.map(
            lambda side: _by_key(side, scratch, nameless, old.summary.get("key", KEY[:4])), (old, new)
        )
    failed = [item["file"] for item in new.summary["inputs"] if item["error"]]
    causes = _other_causes(old.summary, new.summary)
    forces_moved = (old.summary["forces"] or {}).get("sha256") != (new.summary["forces"] or {}).get("sha256")
    counts, listed = Counter(dict.fromkeys((*CHANGES, "new"), 0)), SortedRows(scratch)
    for bounds in max(before, after, key=lambda rows: len(rows.runs)).ranges() if before or after else ():
        were, are = (
            rows.between(*bounds) if rows else other.between(1, 0) for rows, other in ((before, after), (after, before))
        )
        were, are = _differing(were, are)
        if not len(were) + len(are):
            continue
        both = _frame(were, "old").join(_frame(are, "new"), how="outer")
        change, gate = _classify(both)
        unread = (change == "removed") & both["old_source_file"].isin(failed).to_numpy()
        by_inputs = (both["old_inputs"] != both["new_inputs"]).to_numpy(bool)
        cause = np.where(by_inputs, ";".join(["inputs", *causes]), ";".join(causes) or "inputs" * forces_moved)
        both["cause"] = np.where(unread, "file_failed", cause)
        both["change"] = np.where(unread, "worse", change)
        both = both.assign(**{name: both[f"new_{name}"].fillna(both[f"old_{name}"]) for name in KEY})
        both = both[both["change"] != ""].sort_values(list(KEY))
        counts.update({str(kind): count for kind, count in both["change"].value_counts().items()})
        counts["new"] += int(gate.sum())
        kinds = (pa.float64() if name.partition("_")[2] in _NUMBERS else pa.string() for name in _NAMES)
        table = pa.Table.from_pandas(both[_NAMES], pa.schema(zip(_NAMES, kinds, strict=True)), preserve_index=False)
        listed.add(table.replace_schema_metadata(), _order(table))
    decimals = {f"{side}_{name}": 4 for name in _NUMBERS for side in ("old", "new")}
    first: list[dict[str, Any]] = []
    with csv_file(path, _NAMES, decimals) as file:
        for table in listed:
            file.write(table)
            first += table.select(_NAMES).slice(0, 50 - len(first)).to_pylist()
    version = old.summary["versions"]["code"] if "version" in causes else None
    return {"baseline": old.summary["created"], "baseline_version": version, **counts, "first": first}


def _order(table: pa.Table) -> Any:
    """By kind of change, then the most severe first; the key's hash parts ties."""
    kind = to_numpy(pc.index_in(table["change"], pa.array(CHANGES))).astype(np.uint64)
    mildness = ((1 - to_numpy(table["new_severity"], 0.0)) * 9999).astype(np.uint64)
    return (kind << np.uint64(60)) | (mildness << np.uint64(40)) | (hash_rows(table, KEY) >> np.uint64(24))
