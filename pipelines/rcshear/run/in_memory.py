"""`rcshear.check`: the same steps as the command, in memory."""

import os
import warnings
from typing import Any

import pandas as pd
import pyarrow as pa

from rcshear_core.base.arrays import Marks
from rcshear_core.members import Members
from rcshear_schemas.columns import COLUMNS
from rcshear_schemas.settings import Settings

from ..base.arrow import CODED
from ..base.errors import InputError, SettingsError, speaking
from ..base.problems import Problems
from ..base.storage import Place
from ..checking.cache import check_pieces, check_rows, grouped, pieces_of
from ..checking.context import load_context
from ..checking.resolve import as_scheduled
from ..checking.step import Step
from ..checking.validate import Cells
from ..readers import Reading, Scanned, scan
from ..readers.config import load_settings
from ..readers.layouts import plain_rows
from ..readers.raw import combine
from ..readers.sources import Source, discover
from ..readers.typed import read_frame
from ..results.ledger import Entry, Ledger
from ..results.tally import Tally, tallied
from .pipeline import Threads, no_rows

Schedule = pd.DataFrame | str | os.PathLike[str] | list[str | os.PathLike[str]]

FRAME = "DataFrame"  # stands for a file's name


def _entries(schedule: Schedule, step: Step, chunks: dict[str, pa.Table]) -> list[Entry]:
    def store(table: pa.Table) -> str:
        chunks[name := str(id(table))] = table
        return name

    settings = step.settings
    if isinstance(schedule, pd.DataFrame):
        reading = Reading(settings, "schedule")
        try:
            rows = combine([plain_rows(raw, reading) for raw in read_frame(schedule, reading)])
        except InputError as error:
            raise InputError(*error.text.after(FRAME)) from None
        record = check_rows(rows, FRAME, reading.findings, step, store)
        return [Entry(Scanned(Source(Place(FRAME), FRAME)), [record])]
    paths = list(schedule) if isinstance(schedule, list | tuple) else [schedule]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(
            f"expected a DataFrame, a path or a list of paths, not {type(schedule).__name__}",
            "DataFrame、パス、またはパスのリストが必要です",
        )
    others = map(Place.of, settings.input_files)
    files = [scan(source, settings) for source in discover(map(Place.of, paths), others).sources]
    pieces = [pieces_of(scanned, "") for scanned in files]
    groups = list(grouped(piece for own in pieces for piece in own))
    done = {r.key: r for records in Threads().each(lambda g: check_pieces(g, step, store), groups) for r in records}
    return [Entry(scanned, [done[p.key] for p in own]) for scanned, own in zip(files, pieces, strict=True)]


def check(frame_or_path: Schedule, **settings: Any) -> pd.DataFrame:
    """Check a schedule and return one result row for each of its rows. Nothing is written.

    `frame_or_path` is a DataFrame, a file, folder or glob, or a list of those. `settings` are those of a job, such as
    `shear="arakawa_min"` or `methods="all"`. A wrong setting, or any file that cannot be read, raises `RcshearError`.
    What the command would warn about is a `UserWarning`.
    """
    with speaking("ja" if settings.get("lang") == "ja" else "en"):
        return checked(frame_or_path, load_settings(**settings))


def checked(frame_or_path: Schedule, settings: Settings) -> pd.DataFrame:
    context = load_context(settings)
    if for_folders := [
        name for name in ("baseline", "fail_on", "format", "partitioned") if getattr(context.settings, name)
    ]:
        raise SettingsError(
            f"'{for_folders[0]}' needs a result folder; use the command `rcshear check`",
            f"'{for_folders[0]}' には結果フォルダーが必要です。コマンド rcshear check を使ってください",
        )
    chunks: dict[str, pa.Table] = {}
    entries = _entries(frame_or_path, context.step, chunks)
    if failed := [entry for entry in entries if entry.error]:
        raise no_rows(failed)
    tally, tables = Tally(context.step.forces), []
    for part in Ledger(entries, lambda name, _: chunks[name], context.step):
        tally.add(tallied(part, context.step.forces))
        tables.append(part.results)
    for warning in tally.warnings(entries):
        warnings.warn(warning.say(settings.lang), stacklevel=3)
    table = pa.concat_tables(tables)
    plain = pa.schema(f.with_type(pa.string()) if f.type == CODED else f for f in table.schema)
    frame: pd.DataFrame = table.cast(plain).to_pandas()
    return frame


def members_of(frame: pd.DataFrame, settings: Settings) -> tuple[Members, Marks]:
    """The members of a table in our own columns and units, such as the results, and what was assumed about them."""
    table = pa.Table.from_pandas(
        frame[[name for name, c in COLUMNS.items() if name in frame and (not c.types or frame[name].dtype == float)]],
        preserve_index=False,
    )
    cells = Cells(table, Problems(settings.lang), settings)
    return as_scheduled(cells, settings)
