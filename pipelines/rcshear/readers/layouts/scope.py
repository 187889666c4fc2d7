"""A column that only some types of member read passes through on the others, whatever it holds."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from rcshear_schemas.settings import Settings

from ...base.arrow import from_numpy
from ..raw import Raw, filled
from .member_types import is_type


def scoped(raw: Raw, settings: Settings) -> Raw:
    if not any(heading.column and heading.column.types for heading in raw.layout.headings):
        return raw
    types, kept, passed = raw.column("member_type"), [], []
    of_type = {name: is_type(types, name, len(raw)) for name in ("column", "wall", "joint", "pier", "beam")}
    for heading, cells in zip(raw.layout.headings, raw.columns, strict=True):
        if (column := heading.column) and column.types:
            reads = np.any([of_type[name] for name in column.types], axis=0)
            reads &= bool(settings.stories) or not column.for_stories
            if (filled(cells) & ~reads).any():
                passed.append(
                    (replace(heading, column=None, name=heading.text), pc.if_else(from_numpy(reads), None, cells))
                )
                if not reads.any():
                    continue
                cells = pc.if_else(from_numpy(reads), cells, None)
        kept.append((heading, cells))
    headings, columns = zip(*kept, *passed, strict=True)
    return replace(raw, layout=replace(raw.layout, headings=headings), columns=list(columns))
