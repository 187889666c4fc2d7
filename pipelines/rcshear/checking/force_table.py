"""A force table: any number of load cases a member, joined on the key columns that it has.

It is read a piece at a time, and only about 50 bytes of each row are kept.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from rcshear_core.base.arrays import Bools, Floats, Ints
from rcshear_schemas.columns import COLUMNS, FORCES, KEY
from rcshear_schemas.settings import Settings

from ..base.arrow import (
    Hashes,
    among,
    distinct,
    encode,
    from_numpy,
    hash_rows,
    hashed,
    relabel,
    spread_out,
    to_numpy,
    whole,
)
from ..base.errors import InputError
from ..base.problems import flatten
from ..readers import Findings, Rows, read_pieces
from ..readers.cells import PASSED
from ..readers.origins import locate
from ..readers.qualifiers import axis_of
from ..readers.sources import Source
from .envelopes import corners, with_steps
from .positions import member_hashes
from .validate import Cells

_PARTS = ("direction", "position")
_READ = (*KEY, *FORCES, "mark", "load_case", "import_notes")


@dataclass(frozen=True)
class ForceTable:
    name: str
    sha256: str
    findings: Findings
    keys: tuple[str, ...]
    hashes: Hashes  # distinct and ascending
    starts: Ints  # where each one's rows begin in `order`, and where the last one's end
    order: NDArray[np.uint32]  # the rows, by hash
    table: pa.Table  # the keys, `load_case`, `source_row` and any `import_notes`, all coded, in the file's order
    forces: dict[str, Floats]
    typed: int  # the rows of the file; the cases that envelopes add come after them
    problems: tuple[Ints, pa.Table]  # the bad cells, with their rows ascending

    def at(self, name: str, rows: Ints) -> pa.Table:
        return self.table.select([name]).take(from_numpy(rows))

    @property
    def exact(self) -> tuple[str, ...]:
        """The keys that must be equal. A row with no direction or position goes to all."""
        return tuple(name for name in self.keys if name not in _PARTS)

    def _spans(self, members: pa.Table) -> tuple[Ints, Ints]:
        found, at = among(hash_rows(members, self.exact), self.hashes)
        return self.starts[at], (self.starts[at + 1] - self.starts[at]) * found

    def spans(self, members: pa.Table) -> tuple[Ints, Ints]:
        """Each member's first row, and how many it has. With only marks, or only ids, one is the other."""
        first, counts = self._spans(members)
        if counts.all():
            return first, counts
        ids, marks = (_texts(members, name) for name in ("member_id", "mark"))
        made = pc.binary_join_element_wise(_texts(members, "story"), marks, "-")
        others = {"member_id": pc.if_else(pc.equal(ids, made), marks, ids), "mark": pc.coalesce(marks, ids)}
        again = self._spans(pa.table({name: _texts(members, name) for name in self.exact} | others))
        return np.where(counts > 0, first, again[0]), np.where(counts > 0, counts, again[1])

    def pairs(self, members: pa.Table) -> tuple[Ints, Ints]:
        """Each member with each row of forces for its direction, in order."""
        member, row = spread_out(*self.spans(members))
        row = self.order[row].astype(np.int64)
        if "direction" in self.keys:
            theirs, ours = axes_of(self.at("direction", row)), axes_of(members)[member]
            member, row = (values[(theirs == 0) | (theirs == ours)] for values in (member, row))
        return member, row

    def at_positions(self, members: pa.Table, member: Ints, row: Ints) -> Bools:
        """Which pairs meet. Forces at a position that the member lacks go to its other end or, failing that, to all."""
        theirs, ours, whole_member = (
            hashed(self.at("position", row), "position"),
            hashed(members, "position"),
            member_hashes(members),
        )
        listed, start, end = whole_member ^ ours, *hashed(pa.table({"position": ["start", "end"]}), "position")
        other = np.where(theirs == start, end, np.where(theirs == end, start, theirs))
        theirs = np.where(np.isin(whole_member[member] ^ theirs, listed), theirs, other)
        meet: Bools = (theirs == 0) | (theirs == ours[member]) | ~np.isin(whole_member[member] ^ theirs, listed)
        return np.asarray(meet | (ours[member] == 0))

    def nearly_match(self, members: pa.Table) -> Bools:
        """Members that some row of forces would match but for its blank keys, as when a story is written only once."""
        gaps = [name for name in self.exact if self.table[name].null_count and name in members.schema.names]
        found = np.zeros(len(members), bool)
        for blank in (some for count in range(len(gaps)) for some in combinations(gaps, count + 1)):
            stated = np.any([to_numpy(members[name].is_valid()) for name in blank], axis=0)
            found |= stated & (self._spans(members.drop_columns(list(blank)))[1] > 0)
        return found


def _texts(table: pa.Table, name: str) -> pa.Array:
    return whole(table[name]).cast(pa.string()) if name in table.schema.names else pa.nulls(len(table), pa.string())


def axes_of(table: pa.Table) -> Hashes:
    directions = encode(_texts(table, "direction"))
    axes = relabel(directions, pa.array(map(axis_of, directions.dictionary.to_pylist()), pa.string()))
    return hashed(pa.table({"direction": axes}), "direction")


class _Piece(NamedTuple):
    table: pa.Table
    problems: tuple[Ints, pa.Table]
    unused: list[str]


def _compact(rows: Rows, settings: Settings) -> _Piece:
    cells = Cells(rows.table, rows.problems, settings)
    locate(rows.problems, cells.origins)
    size, given = cells.size, cells.columns
    named = given["load_case"] if "load_case" in given else pa.nulls(size, pa.string())
    if others := [column for name, column in given.items() if PASSED in name]:
        named = with_steps(named.cast(pa.string()), others)
    columns = {name: encode(given[name]) for name in (*KEY, "mark", "import_notes") if name in given}
    columns |= {"load_case": encode(named), "source_row": given["source_row"].cast(pa.int32())}
    columns |= {name: from_numpy(cells.number(name).copy()) for name in FORCES if name in given}
    unused = [name for name in given if name in COLUMNS and name not in _READ]
    return _Piece(pa.table(columns), flatten(rows.problems.by_row(size)), unused)


def _joined(pieces: list[_Piece], shifts: list[int]) -> tuple[dict[str, pa.Array], tuple[Ints, pa.Table]]:
    """A column at a time, so that no two copies of the whole are held."""
    offsets = np.cumsum([0, *(len(piece.table) for piece in pieces)])
    bad = np.concatenate([piece.problems[0] + at for piece, at in zip(pieces, offsets, strict=False)])
    problems = pa.concat_tables(piece.problems[1] for piece in pieces)
    table = pa.concat_tables((piece.table for piece in pieces), promote_options="default")
    pieces.clear()
    columns = {}
    for name in table.schema.names:
        columns[name], table = whole(table[name]), table.drop_columns(name)
    moved = to_numpy(columns["source_row"]) + np.repeat(np.array(shifts, np.int32), np.diff(offsets))
    return columns | {"source_row": from_numpy(moved)}, (bad, problems)


def load_forces(source: Source, settings: Settings) -> ForceTable:
    scanned, pieces, shifts, findings = read_pieces(source, settings, "forces", lambda rows: _compact(rows, settings))
    if not (size := sum(len(piece.table) for piece in pieces)):
        raise InputError(f"{source.name}: it has a header but no rows", f"{source.name}：見出しのみで行がありません")
    if unused := ", ".join(dict.fromkeys(name for piece in pieces for name in piece.unused)):
        findings.warn(
            f"only keys and forces are read from a force table, not {unused}",
            f"応力表からはキーと応力のみを読みます（読まない列：{unused}）",
        )
    columns, problems = _joined(pieces, shifts)
    identity = "member_id" if "member_id" in columns else "mark"
    if columns[identity].null_count:  # its forces would be missed, and the member could pass without them
        row = columns["source_row"].filter(columns[identity].is_null())[0]
        raise InputError(
            f"{source.name}: row {row} has no {identity}; every row of forces needs one",
            f"{source.name}：{row} 行目に {identity} がありません。応力表のすべての行に必要です",
        )
    keys = tuple(identity if name == "member_id" else name for name in KEY)
    keys = tuple(name for name in keys if name in columns and columns[name].null_count < size)
    forces = {name: to_numpy(columns.pop(name)) for name in FORCES if name in columns}
    table = pa.table(
        {name: columns[name] for name in (*keys, "source_row", "load_case", "import_notes") if name in columns}
    )
    if more := corners(lambda rows: hash_rows(table.take(from_numpy(rows)), keys), columns["load_case"], forces):
        added = table.take(from_numpy(more.rows))
        added = added.set_column(table.schema.get_field_index("load_case"), "load_case", encode(more.names))
        table = pa.concat_tables([table, added]).combine_chunks()
        forces = {name: np.append(values, more.forces[name]) for name, values in forces.items()}
    exact = [name for name in keys if name not in _PARTS]
    hashes = np.concatenate([hash_rows(table.slice(at, 1 << 22), exact) for at in range(0, len(table), 1 << 22)])
    first, group = distinct(hashes)
    by_hash, counts = np.argsort(hashes[first]), np.bincount(group)
    hashes, starts = hashes[first[by_hash]], np.append(0, np.cumsum(counts[by_hash]))
    order = np.argsort(group, kind="stable").astype(np.uint32)[
        spread_out((np.cumsum(counts) - counts)[by_hash], counts[by_hash])[1]
    ]
    return ForceTable(source.name, scanned.sha256, findings, keys, hashes, starts, order, table, forces, size, problems)


def case_names(table: pa.Table) -> pa.Array:
    """A case with no name is known by its row."""
    named = whole(table["load_case"]).cast(pa.string())
    if not named.null_count:
        return named
    return pc.coalesce(named, pc.binary_join_element_wise("row", whole(table["source_row"]).cast(pa.string()), " "))


def unmatched(forces: ForceTable, seen: Bools) -> pa.Table:
    """The force rows that no member took, in the file's order."""
    table = forces.table.take(from_numpy(np.flatnonzero(~seen[: forces.typed])))
    return table.select([*forces.keys, "source_row"]).append_column("load_case", case_names(table))
