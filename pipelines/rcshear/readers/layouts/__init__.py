"""Turn a table as engineers lay it out into plain rows: one for each member, direction and position."""

import numpy as np

from ..cells import convert
from ..raw import Raw, Rows, combine, without_empty_rows
from ..reading import Reading
from .continuation import continued
from .member_types import with_types
from .scope import scoped
from .subcolumns import unfolded
from .unread import guarded, turned_sizes


def plain_rows(raw: Raw, reading: Reading) -> Rows:
    """Only rows with no cell filled are left out."""
    reading.findings.saw(raw.layout)
    raw = without_empty_rows(raw)
    for code in raw.layout.notes:
        raw = raw.noted(code, np.ones(len(raw), bool))
    raw = guarded(raw, reading)
    if reading.role == "schedule":
        raw = scoped(with_types(continued(raw)), reading.settings)
    if raw.layout.is_folded:
        parts = list(unfolded(raw))
        order = np.argsort(np.concatenate([np.flatnonzero(kept) for _, kept in parts]), kind="stable")
        rows = combine([convert(part, reading.settings).take(np.flatnonzero(kept)) for part, kept in parts]).take(order)
    else:
        rows = convert(raw, reading.settings)
    return turned_sizes(rows, reading)
