"""The general guard: what looks structural and was not read keeps its members from `ok`."""

import re
from difflib import get_close_matches
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Bools, Marks
from rcshear_schemas.columns import KEY, SIZE, WEAK, Column
from rcshear_schemas.reading_notes import READING_NOTES
from rcshear_schemas.results import OPTIONAL_RESULTS, RESULTS

from ...base.arrow import codes_of, encode, floats, from_numpy, hash_rows, to_numpy
from ..cells import with_notes
from ..headings import UNDER, UNIT_WORDS, Heading, aliases, column_named, plain_key
from ..qualifiers import axis_of
from ..raw import Raw, Rows, filled, is_text, matching
from ..reading import Reading
from ..stacked import tidy
from .member_types import is_type

_BAR = r"([A-Z#φΦØ]{1,3} ?[0-9.]+|[0-9.]+ ?(φ|Φ|mm))"
BARS_OR_SIZE = (
    r"[0-9]{1,2}([/+][0-9]{1,2})* ?[-本]? ?(D|#|H|φ|Φ|Ø) ?[0-9]{1,2}\b|[0-9]-[0-9.]+(φ|Φ|mm)"
    rf"|{_BAR} ?-?@ ?[0-9]|[0-9]{{2,4}} ?[×xX*] ?[0-9]{{2,4}}"
)
_CONTENT = rf"^\s*\(?([□田目日]-|[0-9]+-)?({BARS_OR_SIZE}|(?i:Fc) ?=? ?[0-9]|S[DR][0-9]{{2}})"
_NOTHING = r"(?i)^\s*(0|0\.0*|[-‐–—―ー－−]|none|なし|無し?)\s*$"

_STRUCTURAL = re.compile(
    r"筋|フープ|スターラップ|幅|せい|寸法|断面|強度|材質|材種|かぶり|スパン|内法|開口|ハンチ|スリット"
    r"|せん断|剪断|モーメント|曲げ|軸力|軸方向力|応力|柱頭|柱脚"
    r"|(?i:\b(?:re)?bars?\b|\b(?:stirrups?|hoops?|ties?|links?|reinf\w*|width|depth|cover|span|strength|grade)\b"
    r"|\b(?:axial|shear|moment|torsion|forces?|f'?c[dkm]?|fw?y[kd]?|as|asw|knm?|kips?|tf|tonf|mpa)\b)"
    r"|^(?!No\b|Memo|Qty|Ver)[QMNVP](?:[A-Za-z]{0,2}|max|min|top|bot)(?![A-Za-z])"
)
# Remarks, names and numbers; what a test observed; and what rcshear itself wrote.
_ORDINARY = re.compile(
    r"(?i)備考|摘要|注記|メモ|コメント|図番|図面|番号$|名称?$|記号$|重量|実験|試験体|^ph$"
    r"|\b(?:remarks?|notes?|memo|comments?|why|description|drawing|dwg|weight|name|label|specimen|programme|no\.?|id)\b"
    r"|^(?:observed|expected|input|design|truss45|aci369)\b|^(?:stirrups mm2 per m|tension steel mm2)$"
)


@lru_cache(maxsize=4096)
def _likeness(text: str) -> Column | None:
    """The column that a heading is a slip away from."""
    stem = plain_key(re.split(r"[(\[【]", tidy(text))[0])
    if column := column_named(stem.upper() if len(stem) == 1 else stem, False):
        return column
    short = not stem.isascii()  # a Japanese heading has few letters, so one slip weighs more
    near = get_close_matches(stem, [a for a in aliases() if len(a) > 2 or short], 1, 0.66 if short else 0.8)
    return aliases()[near[0]] if near else column_named(re.split(r"[\s_]+(?=[^\s_]+$)", tidy(text))[0], False)


def _is_ordinary(heading: Heading) -> bool:
    words = tidy(heading.text).replace("_", " ").split(UNDER)[-1]
    ours = heading.text in RESULTS or heading.text in OPTIONAL_RESULTS or plain_key(heading.text) in WEAK
    return heading.dismissed or ours or len(words) > 200 or bool(_ORDINARY.search(words))


def _structural_cells(heading: Heading, column: pa.Array, like: Column | None, beside_ours: bool) -> Bools:
    """By its heading, if it holds a number; else by its cell."""
    numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    if not numeric and not is_text(column):
        return np.zeros(len(column), bool)
    if plain_key(heading.text) in UNIT_WORDS:
        return filled(column)
    by_heading = bool(_STRUCTURAL.search(tidy(heading.text).replace("_", " "))) or (not heading.text and beside_ours)
    if by_heading or (like and like.kind not in ("text", "choice")):
        if numeric:
            return np.asarray(filled(column) & (to_numpy(column) != 0))
        return matching(column, r"\pN") & ~matching(column, _NOTHING)
    if numeric:
        return np.zeros(len(column), bool)
    texts = encode(column)
    return np.append(matching(pc.utf8_normalize(texts.dictionary, "NFKC"), _CONTENT), False)[codes_of(texts)]


def guarded(raw: Raw, reading: Reading) -> Raw:
    before = None
    for heading, column in zip(raw.layout.headings, raw.columns, strict=True):
        beside_ours, before = bool(before and before.kind in ("bars", "hoops")), heading.column
        if heading.column or _is_ordinary(heading):
            continue
        like, name = _likeness(heading.text), heading.text or heading.name
        like = None if like is SIZE or (like and like.name in raw.layout.names) else like
        hint = (f" It looks like {like.name}.", f"{like.name} に似ています。") if like else ("", "")
        if (rows := _structural_cells(heading, column, like, beside_ours)).any():
            raw = raw.noted("unread_column", rows)
            reading.findings.warn(
                f"'{name}' looks structural but is not read, so its members cannot be ok.{hint[0]} Rename it, or "
                f'map it in the setting [columns]: "{name}" = "{like.name if like else "our column"}"; '
                f'or dismiss it: "{name}" = ""',
                f"'{name}' は構造に関係しそうですが読んでいないため、該当する部材は「指摘なし」になりません。{hint[1]}"
                f'改名するか、設定 [columns] で対応付けるか、"{name}" = "" で除外してください',
            )
        elif like:
            reading.findings.warn(
                f"heading '{name}' is not read, but looks like {like.name}; rename it, or map it in [columns]",
                f"見出し '{name}' は読みませんが、{hint[1]}改名するか [columns] で対応付けてください",
            )
    return raw


def turned_sizes(rows: Rows, reading: Reading) -> Rows:
    """An oblong column's depth in X is its width in Y. With the same on both rows, nothing says which is wrong."""
    table, names = rows.table, rows.table.schema.names
    if not {"direction", "member_type", "b_mm", "h_mm"} <= {*names}:
        return rows
    oblong = (np.abs(floats(table, "b_mm") - floats(table, "h_mm")) > 1e-6) & is_type(
        table["member_type"], "column", len(table)
    )
    if not len(index := np.flatnonzero(oblong)):
        return rows
    identity = [name for name in (*KEY, "mark", "b_mm", "h_mm") if name in names and name != "direction"]
    directions = encode(table["direction"])
    axes = np.array([*(axis_of(tidy(text)) for text in directions.dictionary.to_pylist()), ""])
    x, y = ((axes == axis)[codes_of(directions)[index]] for axis in "XY")
    hashes = hash_rows(table.select(identity).take(from_numpy(index)), identity)
    if not len(twice := np.intersect1d(hashes[x], hashes[y])):
        return rows
    same = np.zeros(len(table), bool)
    same[index] = np.isin(hashes, twice)
    reading.findings.warn(*READING_NOTES["size_not_turned"])
    notes = with_notes(
        table["import_notes"] if "import_notes" in names else None, Marks(size_not_turned=same), len(table)
    )
    return Rows(
        table.select([name for name in names if name != "import_notes"]).append_column("import_notes", notes),
        rows.problems,
    )
