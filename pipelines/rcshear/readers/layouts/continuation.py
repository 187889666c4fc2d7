"""Rows without an id, as merged cells leave them once saved as CSV."""

from dataclasses import replace

import numpy as np

from rcshear_schemas import reasons
from rcshear_schemas.columns import COLUMNS, KEY

from ...base.arrow import from_numpy
from ..raw import Raw, filled, is_text, matching

# What differs along a member or with the direction. Blank, it stays unknown.
_OWN = {
    name for name, column in COLUMNS.items() if column.kind in ("bars", "hoops") or name.startswith(("as_", "given_"))
}
_OWN |= {"position", "hoop_ratio", "hoop_spacing_mm", "shear_kn", "moment_knm"}


def continued(raw: Raw) -> Raw:
    """With a position or a direction, such a row continues the member above. With neither, nothing says what it is."""
    named = [column for name in ("member_id", "mark") if (column := raw.column(name)) is not None]
    if any(not column.null_count and not (is_text(column) and matching(column, r"^\s*$").any()) for column in named):
        return raw
    leads, at = raw.has("member_id", "mark"), np.arange(len(raw))
    owner = np.maximum.accumulate(np.where(leads, at, -1))
    follows, placed = ~leads & (owner >= 0), raw.has("position")
    labelled = follows & (placed | raw.has("direction"))
    if (stray := follows & ~labelled & ~raw.has("member_type") & raw.has(*raw.layout.names - {*KEY})).any():
        raw = raw.refusing(stray, "member_id", reasons.NO_ID).noted("unread_row", np.isin(owner, owner[stray]) & ~stray)
    if not labelled.any():
        return raw
    columns = []
    for heading, column in zip(raw.layout.headings, raw.columns, strict=True):
        takes = labelled & ~placed if heading.name == "main_bars" else labelled & (heading.name not in _OWN)
        if heading.column and (takes := takes & ~filled(column)).any():
            # A position follows the last direction given; all else, the member's first row.
            source = np.maximum.accumulate(np.where(takes, -1, at)) if heading.name == "direction" else owner
            column = column.take(from_numpy(np.where(takes, source, at)))
        columns.append(column)
    return replace(raw, columns=columns).noted("continued", labelled)
