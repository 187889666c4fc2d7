"""ETABS tables of element forces."""

import re
from dataclasses import replace

from rcshear_schemas.columns import COLUMNS

from ..base.errors import InputError
from .headings import BRACKETED, Layout, Meaning, laid_out, plain_key
from .qualifiers import WHOLE, Part

_COMMON = {"story": "story", "outputcase": "load_case", "loadcase/combo": "load_case", "combo": "load_case"}
_COMMON |= {"p": "axial_kn", "v2": "shear_kn", "m3": "moment_knm", "building": "building"}
_MINOR = {"v3": "shear_kn", "m2": "moment_knm"}
_AXES = {"v2": "X", "m3": "X", "v3": "Y", "m2": "Y"}  # of an unrotated column


def _stem(text: str) -> tuple[str, str]:
    match = BRACKETED.fullmatch(text.strip()) or re.fullmatch(r"(P|[VM][23]) +(\S+)", text.strip())
    return (plain_key(match[1]), match[2]) if match else (plain_key(text), "")


def etabs_layout(row: tuple[str, ...]) -> Layout | None:
    """P is negative in compression. Torsion, and a beam's minor axis, are not checked."""
    stems = [_stem(text) for text in row]
    names = {stem for stem, _ in stems}
    if not {"p", "v2", "m3"} <= names or len(kinds := names & {"beam", "column"}) != 1:
        return None
    (kind,), meanings = kinds, []
    ours = _COMMON | {kind: "member_id"} | (_MINOR if kind == "column" else {})
    for stem, unit in stems:
        part = Part(_AXES[stem]) if kind == "column" and stem in _AXES else WHOLE
        meanings.append(Meaning(COLUMNS[ours[stem]], unit, part) if stem in ours else Meaning())
    layout = laid_out(row, tuple(meanings), frozenset(map(plain_key, row)))
    headings = tuple(replace(h, sign=-1) if h.name == "axial_kn" else h for h in layout.headings)
    return Layout(headings, notes=("assumed:etabs_axes",) * (kind == "column"))


def require_units(layout: Layout) -> None:
    for heading in layout.headings:
        if heading.column and heading.column.kind == "number" and not heading.unit:
            raise InputError(
                f"the ETABS table states no unit for {heading.text}; export it with its row of units",
                f"ETABS の表に {heading.text} の単位がありません。単位の行を含めて出力してください",
            )
