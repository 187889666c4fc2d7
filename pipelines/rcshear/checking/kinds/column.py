"""A column's seismic diagnosis: its wings or jacket, the jackets that would mend it, and its part in Is."""

from dataclasses import replace

import numpy as np

from rcshear_core.base.arrays import Bools, Floats, Marks, fill, known, positive, spread
from rcshear_core.checks.plain import by_margins
from rcshear_core.checks.scoring import Options
from rcshear_core.diagnosis.columns import Ductility, ductility
from rcshear_core.diagnosis.jackets import LEAST_MARGIN, jacketed, least_jackets
from rcshear_core.diagnosis.shares import column_share
from rcshear_core.diagnosis.wings import wing_ductility, wing_senses
from rcshear_core.members import Members
from rcshear_schemas.reading_notes import BLOCKING
from rcshear_schemas.settings import Settings

from ..attachments import Attached, fibre_layer
from ..outcome import JACKET_SIZES, Outcome
from ..webs import diagnosis_numbers, share_numbers
from .amending import OF_BARE, OF_HOOPS, OF_MOMENT, drop, raise_flags, restate

_OPEN = ("assumed:axial_ratio", "buckling_not_checked", *BLOCKING)


def diagnosed(
    m: Members, extra: Attached, bare: Ductility, no_span: Bools, steel_limit: float
) -> tuple[Ductility, Floats]:
    """Also the least Qsu/Qmu of a sense."""
    found, ratio = bare, bare.shear / bare.flexure
    if len(index := np.flatnonzero(extra.wings.length > 0)):
        part, wings = m.take(index), extra.wings.take(index)
        span = np.where(no_span[index], np.fmax(part.length, extra.wall_span[index]), part.shear_span)
        s = wing_senses(part, wings)
        found = found.with_rows(index, wing_ductility(part, s, wing_senses(replace(part, shear_span=span), wings)))
        ratio[index] = s.ratio
    if len(index := np.flatnonzero(known(extra.jackets.pull))):
        mended = jacketed(m.take(index), extra.jackets.take(index), bare.flexure[index], steel_limit)
        found, ratio[index] = found.with_rows(index, mended), mended.shear / mended.flexure
    return found, ratio


def _judge_again(outcome: Outcome, m: Members, found: Ductility, ratio: Floats, fails: Marks, limit: float) -> None:
    """Columns with wings or a jacket are flagged by the diagnosis's own two strengths."""
    size, notes = len(m), outcome.notes
    winged, jacket = notes.rows(size, "wings"), notes.rows(size, "jacketed")
    if not (rows := winged | jacket).any():
        return
    for these, codes in ((rows, OF_BARE), (winged, OF_MOMENT), (jacket, OF_HOOPS)):
        drop(outcome, fails, these, codes)
    restate(outcome, m, rows, found.flexure, positive(found.shear), ratio)
    moment_use = np.where(winged, np.fmax(np.abs(m.moment) / m.shear_span, m.shear) / found.flexure, np.nan)
    failing, at_risk = by_margins(ratio, m.shear / found.shear, moment_use, np.where(winged, limit, LEAST_MARGIN))
    failing["extremely_brittle"] = found.kind == 2
    raise_flags(outcome, fails, *({code: held & rows for code, held in own.items()} for own in (failing, at_risk)))
    notes.add("cure_not_sought", rows & outcome.flags.rows(size))


def with_diagnosis(
    outcome: Outcome,
    m: Members,
    bare: Ductility,
    fails: Marks,
    extra: Attached | None,
    settings: Settings,
    options: Options,
) -> None:
    """Complete the outcome of columns, and of any piers among them."""
    size, notes, found, limit = len(m), outcome.notes, bare, options.steel_limit
    no_span = notes.rows(size, "assumed:wing_span")
    if extra:
        found, ratio = diagnosed(m, extra, bare, no_span, limit)
        _judge_again(outcome, m, found, ratio, fails, options.limits.margin)
    outcome.numbers |= diagnosis_numbers(found)
    if len(brittle := np.flatnonzero((found.kind > 0) & ~notes.rows(size, "wings", "jacketed"))):
        for kind, least, index in least_jackets(m, brittle, found.flexure, fibre_layer(settings), limit):
            outcome.numbers |= {JACKET_SIZES[kind]: least, f"least_{kind}_f": index}
    if not (extra and settings.stories):
        return
    no_height, unknown = (
        np.isnan(m.standard_height) & m.is_column & ~notes.rows(size, "wings"),
        np.isnan(extra.floor_height),
    )
    if len(rows := np.flatnonzero(no_height & ~unknown)):
        tall = replace(m.take(rows), standard_height=extra.floor_height[rows])
        lower = diagnosed(tall, extra.take(rows), ductility(tall, limit), no_span[rows], limit)[0].ductility_index
        found = found._replace(ductility_index=fill(spread(lower, rows, size, np.nan), found.ductility_index))
        notes.add("assumed:standard_height", no_height & ~unknown)
    share = column_share(
        m, extra.wings, found.where(~outcome.flags.rows(size, "axial_capacity")), known(extra.jackets.pull)
    )
    outcome.numbers |= share_numbers(share, extra.holds_to, m.is_column)
    guessed = (no_height & unknown) | (no_span & np.isnan(extra.wall_span))
    notes.add("story_open", m.is_column & (guessed | notes.rows(size, *_OPEN)))
