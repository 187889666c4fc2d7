"""Is and the grade of every story, from the members' results and the stories table."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Floats, Ints, fill, known, spread
from rcshear_core.checks.rules import WEAKEST_CONCRETE
from rcshear_core.diagnosis import stories as core
from rcshear_core.diagnosis.shares import GROUPS, Share
from rcshear_schemas.diagnosis_notes import STORY_NOTES
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.settings import Settings

from ..base.arrow import (
    Hashes,
    coded,
    codes_of,
    distinct,
    encode,
    floats,
    from_numpy,
    hashed,
    is_in,
    joined,
    paired,
    position_in,
    relabel,
    to_numpy,
)
from ..checking.force_table import axes_of
from ..checking.positions import member_hashes, placed
from ..checking.stories import StoryTable
from ..checking.webs import SHARE_COLUMNS
from ..readers.raw import matching
from ..readers.sources import default_building
from .sorting import SortedRows

KEYS = ("building", "story", "axis")

_NO_INDEX = ("story_not_listed", "levels_unknown", "weight_unknown", "member_unplaced")
_OPEN = ("member_open", "file_not_read", "sd_open", "t_open", "concrete_below_9")
_OPEN_NOTES = f"(^|;)({'|'.join(('story_open', 'forces_not_checked', *sorted(BLOCKING)))})(;|$)"
_EXCUSED = "missing:bar_sizes|missing:hoop_spacing_mm"  # F takes the worse case for these
_BITS = ("counts", "open", "lacking", "drops", "elsewhere", "below_9", "below_13_5")


def story_keys(table: pa.Table) -> tuple[Hashes, Hashes, Hashes]:
    return hashed(table, "building"), hashed(table, "story"), axes_of(table)


def counted(results: pa.Table) -> Bools:
    """The rows that enter Is, or may: a rejected row of no known type could be a wall."""
    in_wall = matching(encode(results["notes"]), "stb_wall_end")
    return ~is_in(results["member_type"], "beam", "joint", "pier") & ~in_wall


def shares_of(results: pa.Table) -> tuple[Share, Floats]:
    """Each row's share and count. A member of several positions counts once, with the least of each figure."""
    groups = encode(results[SHARE_COLUMNS[0]])
    group = np.array([*map(GROUPS.index, groups.dictionary.to_pylist()), np.nan])[codes_of(groups)]
    values = [group, *(floats(results, name) * (1e3 if name.endswith("_kn") else 1) for name in SHARE_COLUMNS[1:])]
    stated = "count" in results.schema.names and results["count"].type == pa.float64()
    count = fill(floats(results, "count"), 1.0) if stated else np.ones(len(results))
    if results["position"].null_count < len(results) and len(index := np.flatnonzero(placed(results))):
        first, member = distinct(member_hashes(results)[index])
        for own in (values := [own.copy() for own in values]):
            least = np.full(len(first), np.inf)
            with np.errstate(invalid="ignore"):
                np.minimum.at(least, member, own[index])
            own[index] = least[member]
        count = np.where(placed(results), spread(count[index[first]], index[first], len(count), 0), count)
    return Share(*values), count


def drops(results: pa.Table) -> Bools:
    said = "second_class" in results.schema.names
    return ~is_in(results["second_class"], "no") if said else np.ones(len(results), bool)


def index_rows(results: pa.Table) -> pa.Table:
    """All that Is needs of some results. A beam or joint only matters where it is rejected."""
    counts, status, notes = counted(results), results["status"], encode(results["notes"])
    rejected, keys, fc = is_in(status, "rejected"), story_keys(results), floats(results, "fc_mpa")
    is_open = rejected | (counts & matching(notes, _OPEN_NOTES))
    lacking = is_in(status, "incomplete") & matching(notes, "missing:") & ~matching(notes, _EXCUSED)
    files = encode(results["source_file"])
    own = relabel(files, pa.array(map(default_building, files.dictionary.to_pylist()), pa.string()))
    elsewhere = hashed(pa.table({"building": own}), "building") != keys[0]
    bits = counts, is_open, lacking, drops(results), elsewhere, fc < 9, fc < WEAKEST_CONCRETE
    share, count = shares_of(results)
    packed = np.packbits(bits, axis=0, bitorder="little")[0]
    columns = dict(zip((*KEYS, *Share._fields, "count", "bits"), (*keys, *share, count, packed), strict=True))
    index = np.flatnonzero(counts | (rejected & ~is_in(results["member_type"], "pier")))
    return pa.table({name: from_numpy(values[index]) for name, values in columns.items()})


class Graded(NamedTuple):
    """Every story in each direction: its KEYS, its key of all three, and the columns of `stories.csv`."""

    table: pa.Table
    direction_missing: Hashes  # buildings


class Indices:
    def __init__(self, stories: StoryTable, settings: Settings, scratch: Path, failed: Sequence[str]) -> None:
        self.stories, self.demand, self.rows = stories, settings.z * settings.g * settings.u, SortedRows(scratch)
        lost = pa.table({"building": pa.array(map(default_building, failed), pa.string())})
        self.lost = hashed(lost, "building")
        self.any_lost = not stories.names(lost).all()  # a file that is no building of its own may be part of any

    def add(self, members: pa.Table) -> None:
        """Rows from `index_rows`."""
        self.rows.add(members, to_numpy(members["building"]))

    def graded(self) -> Graded | None:
        parts = [part for table in self.rows if len(table) and (part := self._grade(table))]
        if not parts:
            return None
        return Graded(pa.concat_tables(p.table for p in parts), np.concatenate([p.direction_missing for p in parts]))

    def _grade(self, rows: pa.Table) -> Graded | None:
        """`rows` hold whole buildings."""
        keys = [to_numpy(rows[name]) for name in KEYS]
        bits = {name: to_numpy(rows["bits"]) >> k & 1 > 0 for k, name in enumerate(_BITS)}
        if not len(index := np.flatnonzero(bits["counts"])):
            return None
        first, group = distinct(paired(*keys)[index])
        building, story, axis = (key[index[first]] for key in keys)
        size, (*levels, notes) = len(first), self.stories.of(building, story, axis)
        level, top, weight, _, _, sd, t = levels

        def anywhere(held: Bools) -> Bools:
            return np.bincount(group, held, size) > 0

        def touched(held: Bools) -> Bools:
            """The stories that these rows may belong to."""
            theirs, blank = paired(*(key[held] for key in keys)), np.zeros(size, np.uint64)
            ours = (paired(building, s, a) for s in (story, blank) for a in (axis, blank))
            return np.asarray(np.any([position_in(theirs, key) >= 0 for key in ours], axis=0))

        share = Share(*(to_numpy(rows[name])[index] for name in Share._fields))
        count = to_numpy(rows["count"])[index]
        notes.add("story_not_listed", np.isin(building, building[notes.rows(size, "story_not_listed")]))
        notes.add("member_unplaced", touched(bits["counts"] & ((keys[1] == 0) | (keys[2] == 0))))
        notes.add(
            "member_without_strength", anywhere(np.isnan(share.strength + share.ductility_index + share.holds_to))
        )
        notes.add("member_open", touched(bits["open"]) & ~notes.rows(size, "member_without_strength"))
        notes.add("file_not_read", np.isin(building, np.append(self.lost, keys[0][bits["elsewhere"] & self.any_lost])))
        notes.merge({f"concrete_{name}": anywhere(bits[name][index]) for name in ("below_9", "below_13_5")})
        notes.add("over_six_levels", top > 6)
        weighed = np.where(notes.rows(size, *_NO_INDEX), np.nan, 1e3 * weight)
        frames = core.Frames(weighed, (top + 1) / (top + level), sd, t)
        numbers = {"is_1": core.first_level(group, share, count, bits["drops"][index], frames)[1] * sd * t}
        second, steps = self._second(
            group, share, count, frames, known(weighed) & ~notes.rows(size, "member_without_strength")
        )
        grade = fill(second.pop("grade"), core.INCOMPLETE)
        grade = np.where(notes.rows(size, *_OPEN), np.minimum(grade, core.INCOMPLETE), grade)
        notes.add("member_open", doubted := (grade == core.LOW) & touched(bits["lacking"]))
        grade = np.where(doubted, core.INCOMPLETE, grade)
        numbers |= second | {"is_2": second["e0"] * sd * t, "iso": np.full(size, core.SECOND_ES * self.demand)}
        numbers |= {"members_counted": np.bincount(group, count, size).astype(float), "level": level, "levels": top}
        numbers |= {"weight_above_kn": weight, "sd": sd, "t": t, "order": grade}
        columns = {name: from_numpy(values, known(values)) for name, values in numbers.items()}
        columns |= {"building": from_numpy(building), "key": from_numpy(paired(building, story, axis)), "steps": steps}
        columns |= {
            "grade": coded(grade, core.GRADES),
            "diagnosis_notes": joined(notes, size, STORY_NOTES).cast(pa.string()),
        }
        return Graded(pa.table(columns), self._one_sided(building, story, (axis != 0) & known(level)))

    def _second(
        self, group: Ints, share: Share, count: Floats, frames: core.Frames, sound: Bools
    ) -> tuple[dict[str, Floats], pa.Array]:
        size, rows, kept = len(sound), sound[group], np.flatnonzero(sound)
        if not len(kept):
            return {name: np.full(size, np.nan) for name in ("grade", "e0", "ctu_sd", "delta_q_kn")}, pa.nulls(
                size, pa.string()
            )
        members = (np.cumsum(sound) - 1)[group[rows]], Share(*(own[rows] for own in share)), count[rows]
        steps, chosen, _, missing = core.second_level(
            *members, core.Frames(*(own[kept] for own in frames)), self.demand
        )
        found = {
            "grade": steps.grade[chosen].astype(float),
            "e0": steps.e0[chosen],
            "ctu_sd": steps.ctu_sd[chosen],
            "delta_q_kn": missing / 1e3,
        }
        taken = (spread(own, kept, size, -1) for own in (*steps.earlier[chosen].T, chosen))
        texts = [from_numpy(steps.f[at], at >= 0).cast(pa.string()) for at in taken]
        listed = pc.binary_join_element_wise(*(text.fill_null("") for text in texts), ";")
        listed = pc.if_else(from_numpy(sound), pc.utf8_ltrim(listed, ";"), None)
        return {name: spread(values, kept, size, np.nan) for name, values in found.items()}, listed

    def _one_sided(self, building: Hashes, story: Hashes, is_placed: Bools) -> Hashes:
        """The buildings with a level that lacks members in one of two directions."""
        (first, owner), (floors, floor) = distinct(building), distinct(paired(building, story))
        whole = np.bincount(owner[floors], np.bincount(floor, is_placed) >= 2, len(first))
        return np.asarray(building[first][whole < self.stories.stories_in(building[first])])
