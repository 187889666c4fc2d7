"""Read any kind of schedule, in pieces that can be checked apart."""

import hashlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

import numpy as np
import pyarrow as pa

from rcshear_core.base.text import Text
from rcshear_schemas.settings import Settings

from ..base.errors import InputError, RcshearError
from ..base.storage import cause, first_line, is_passing, retrying
from . import text, typed
from .header import Role
from .headings import layout_of
from .layouts import plain_rows
from .raw import Raw, Rows
from .reading import File, Findings, Reading, Span
from .sources import PARQUET, Source

__all__ = ["Findings", "Reading", "Rows", "Scanned", "Span", "read", "read_pieces", "read_whole", "scan"]

Kept = TypeVar("Kept")

_WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_MODELS = (".stb", ".xml")
_SMALL = 1 << 20  # a Parquet file of fewer bytes is one piece


def changed(name: str) -> RcshearError:
    return RcshearError(
        f"{name} changed while it was being read. No result was replaced; run again",
        f"{name} が読込中に変更されました。結果は更新していません。再実行してください",
    )


@dataclass(frozen=True)
class Scanned:
    """A file's identity, and its pieces. None stands for the whole file."""

    source: Source
    sha256: str = ""
    stamp: tuple[int, int] = (0, 0)  # size, and time of last change
    spans: list[Span | None] = field(default_factory=list)
    error: Text | None = None

    @property
    def size(self) -> int:
        return self.stamp[0]


def _stamp(source: Source) -> tuple[int, int]:
    info = source.place.info()
    return info.size or 0, info.mtime_ns or 0


@contextmanager
def _opened(source: Source) -> Iterator[File]:
    """Errors that will not pass become InputErrors."""
    try:
        with source.place.open() as file:
            yield file
    except MemoryError:
        raise InputError(
            "it does not fit in memory; split it, or save it as CSV",
            "メモリに収まりません。分割するか、CSV で保存してください",
        ) from None
    except (OSError, pa.ArrowException) as error:
        if isinstance(error, OSError) and is_passing(error):
            raise
        if isinstance(error, OSError) and (error.errno or source.suffix not in PARQUET):
            raise InputError(*cause(error)) from None
        raise InputError(
            f"it is damaged, truncated or of another format ({first_line(error)})",
            f"破損、途中切れ、または別の形式のファイルです（{first_line(error)}）",
        ) from None


def scan(source: Source, settings: Settings, role: Role = "schedule") -> Scanned:
    """Hash a file and find its pieces."""

    def attempt() -> Scanned:
        stamp, digest = _stamp(source), hashlib.sha256()
        is_text = source.suffix not in (*PARQUET, *_WORKBOOKS, *_MODELS)
        splitter = text.Splitter(settings, role) if is_text and stamp[0] > text.PIECE_BYTES else None
        with _opened(source) as file:
            while block := file.read(min(text.PIECE_BYTES, stamp[0] + 1)):
                digest.update(block)
                if splitter:
                    splitter.watch(block)
            if not stamp[0]:
                raise InputError("it is empty", "ファイルが空です")
            in_groups = source.suffix in PARQUET and stamp[0] > _SMALL
            spans = (
                splitter.spans()
                if splitter
                else typed.spans(file, source.partition, Reading(settings, role))
                if in_groups
                else None
            )
        return Scanned(source, digest.hexdigest(), stamp, spans or [None])

    try:
        return Scanned(source, error=source.problem) if source.problem else retrying(attempt)
    except (InputError, OSError) as error:
        return Scanned(source, error=cause(error))


def _model(data: bytes, reading: Reading) -> Iterator[Raw]:
    from .stb import read_stb

    model = read_stb(data, x_bars=reading.settings.stb_x_bars)
    reading.findings.not_checked.update(model.not_checked)
    if model.rows:
        layout = layout_of(tuple(model.rows[0]), ())
        columns = [pa.array([row[name] or None for row in model.rows], pa.string()) for name in model.rows[0]]
        yield Raw(layout, columns, np.array(model.lines), may_ditto=False)


def read(scanned: Scanned, span: Span | None, reading: Reading) -> Iterator[Rows]:
    """The rows of one piece. A file that differs from its scan raises `changed`, whatever else is wrong with it."""
    source = scanned.source
    try:
        with _opened(source) as file:
            if span is None and scanned.size <= text.PIECE_BYTES:
                data = file.read()
                if hashlib.sha256(data).hexdigest() != scanned.sha256:
                    raise changed(source.name)
                file = pa.BufferReader(data)
            if source.suffix in PARQUET:
                tables = typed.read_parquet(file, source.partition, span, reading)
            elif source.suffix in _WORKBOOKS:
                from . import workbook

                tables = workbook.read(file.read(), reading)
            elif source.suffix in _MODELS:
                reading = replace(reading, settings=reading.settings.model_copy(update={"decimal": "."}))
                tables = _model(file.read(), reading)
            else:
                tables = text.read(file, span, reading)
            for raw in tables:
                yield plain_rows(raw, reading)
    except InputError:
        if _stamp(source) == scanned.stamp:
            raise
    else:
        if _stamp(source) == scanned.stamp:
            return
    raise changed(source.name)


def read_pieces(
    source: Source, settings: Settings, role: Role, keep: Callable[[Rows], Kept], *, whole: bool = False
) -> tuple[Scanned, list[Kept], list[int], Findings]:
    """What is kept of each batch of one file, and how far its row numbers move. An InputError names the file."""
    scanned, findings = scan(source, settings, role), Findings()

    def attempt(span: Span | None) -> tuple[list[Kept], Findings]:
        reading = Reading(settings, role)
        return list(map(keep, read(scanned, span, reading))), reading.findings

    kept, shifts = list[Kept](), list[int]()
    try:
        if scanned.error:
            raise InputError(*scanned.error)
        with ThreadPoolExecutor(min(pa.cpu_count(), 4)) as pool:
            for batches, own in pool.map(
                lambda span: retrying(partial(attempt, span)), [None] if whole else scanned.spans
            ):
                kept, shifts = kept + batches, shifts + [findings.lines] * len(batches)
                findings.merge(own)
    except InputError as error:
        raise InputError(*error.text.after(source.name)) from None
    return scanned, kept, shifts, findings


def read_whole(source: Source, settings: Settings, role: Role) -> tuple[Scanned, list[Rows], Findings]:
    """A file that is needed all at once."""
    scanned, batches, _, findings = read_pieces(source, settings, role, lambda rows: rows, whole=True)
    return scanned, batches, findings
