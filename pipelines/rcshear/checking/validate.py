"""Apply the columns' declared rules to whole arrays. A cell that breaks one rejects its row and counts as unknown."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from rcshear_core.base.arrays import Bools, Floats
from rcshear_core.base.text import Text
from rcshear_schemas import reasons
from rcshear_schemas.columns import COLUMNS, Column, position_of
from rcshear_schemas.notation import NotationError
from rcshear_schemas.settings import Settings

from ..base.arrow import coded, codes_of, composed, encode, from_numpy, relabel, text_bytes, to_numpy, whole
from ..base.problems import Problems
from ..readers.numbers import DASHES
from ..readers.origins import ORIGINS

Item = TypeVar("Item")

_WIDE = "[\uff01-\uff9f\u3000]+"  # full-width letters and half-width kana


class Parsed(NamedTuple, Generic[Item]):
    """A column whose distinct texts were each parsed once."""

    items: list[Item]
    codes: NDArray[np.intp]  # into `items`; a blank or bad cell has the index after the last

    def each(self, value: Callable[[Item], float], blank: float = np.nan) -> Floats:
        if not self.items:
            return np.full(len(self.codes), blank, float)
        return np.array([*map(value, self.items), blank], float).take(self.codes)

    def holds(self, test: Callable[[Item], object]) -> Bools:
        return np.array([*(bool(test(item)) for item in self.items), False]).take(self.codes)

    @property
    def given(self) -> Bools:
        return self.codes < len(self.items)


def _narrow(text: str) -> str:
    return re.sub(_WIDE, lambda match: unicodedata.normalize("NFKC", match[0]), text)


def _tidy(texts: pa.Array, dash_is_blank: bool) -> pa.Array:
    """Trimmed, in ordinary widths, and null where blank."""
    if len(texts) and text_bytes(texts)[1].max(initial=0) > 127:
        texts = pc.utf8_trim_whitespace(texts)
        if pc.any(wide := pc.match_substring_regex(texts, _WIDE).fill_null(False)).as_py():
            texts = pc.replace_with_mask(texts, wide, pa.array(map(_narrow, texts.filter(wide).to_pylist())))
    else:
        texts = pc.ascii_trim_whitespace(texts)
    blank = pc.is_in(texts, pa.array(("", *DASHES))) if dash_is_blank else pc.equal(texts, "")
    return pc.if_else(blank, None, texts) if pc.any(blank).as_py() else texts


def tidy_text(table: pa.Table) -> dict[str, pa.Array]:
    """The table's columns. Ours that hold text are tidied and, but for the id, coded."""
    columns = {name: whole(column) for name, column in zip(table.schema.names, table.columns, strict=True)}
    for name in columns.keys() & COLUMNS.keys():
        if name == "member_id":
            columns[name] = _tidy(columns[name].cast(pa.string()), dash_is_blank=False)
        elif COLUMNS[name].kind != "number":
            array = composed(columns[name]) if name == "building" else encode(columns[name])
            labels = _tidy(array.dictionary, dash_is_blank=COLUMNS[name].kind != "text" or name == "position")
            if name == "position":
                labels = pa.array([position_of(text or "") or None for text in labels.to_pylist()], pa.string())
            columns[name] = relabel(array, labels)
    return columns


@lru_cache(maxsize=100_000)
def _attempt(parse: Callable[[str], Any], text: str) -> Any:
    try:
        return parse(text)
    except NotationError as error:
        return error.reason


class Cells:
    """A batch's columns, checked as they are asked for. `columns` ends up as the results show the inputs."""

    def __init__(
        self, table: pa.Table, problems: Problems, settings: Settings, known: Mapping[str, Column] = COLUMNS
    ) -> None:
        self.size, self.problems = len(table), problems
        self.columns = tidy_text(table)
        self.origins = self.columns.pop(ORIGINS, None)
        self.blank = np.full(self.size, np.nan)
        self.blank.flags.writeable = False
        declared = (known[name] for name in known if name in self.columns)
        self._numbers = {c.name: self._in_range(c, settings) for c in declared if c.kind == "number"}

    def reject(self, rows: Bools, name: str, reason: Text | pa.Array) -> None:
        self.problems.add(rows, name, self.columns.get(name), reason)

    def number(self, name: str) -> Floats:
        return self._numbers.get(name, self.blank)

    def whole_number(self, name: str) -> Floats:
        if name in self._numbers:
            self.reject(self.number(name) % 1 > 0, name, reasons.WHOLE_NUMBER)
        return self.number(name)

    def give(self, name: str, values: Floats) -> None:
        """A number that comes from elsewhere than the row, and is shown beside it."""
        self._numbers[name], self.columns[name] = values, from_numpy(values, ~np.isnan(values))

    def _in_range(self, column: Column, settings: Settings) -> Floats:
        array = self.columns[column.name]
        values, high = to_numpy(array), settings.max_fc_mpa if column.name == "fc_mpa" else column.high
        good = (values >= column.low) & (values <= high)
        if np.count_nonzero(good) + array.null_count == self.size:
            return values
        finite = np.isfinite(values)
        self.reject(~finite & to_numpy(array.is_valid()), column.name, reasons.NOT_A_NUMBER)
        self.reject(finite & (values < column.low), column.name, reasons.out_of_range(column, high, too_high=False))
        self.reject(finite & (values > high), column.name, reasons.out_of_range(column, high, too_high=True))
        self.columns[column.name] = pc.if_else(pc.is_finite(array), array, None)
        return np.where(good, values, np.nan)

    def parsed(self, name: str, parse: Callable[[str], Item]) -> Parsed[Item]:
        if name not in self.columns:
            return Parsed([], np.zeros(self.size, np.intp))
        array = self.columns[name]
        items, codes = [_attempt(parse, text) for text in array.dictionary.to_pylist()], codes_of(array)
        bad = np.array([isinstance(item, Text) for item in items] + [False])
        if not bad.any():
            return Parsed(items, codes)
        said = [item.say(self.problems.lang) if isinstance(item, Text) else "" for item in items]
        self.reject(bad[codes], name, coded(codes, [*said, ""]))
        renumbered = np.where(bad, len(items) - bad.sum(), np.cumsum(~bad) - 1)
        return Parsed([item for item in items if not isinstance(item, Text)], renumbered[codes])

    def choice(self, name: str) -> dict[str, Bools]:
        """The rows of each choice. The column is rewritten in the choices' own names."""
        choices = COLUMNS[name].choices
        if name not in self.columns:
            return {value: np.zeros(self.size, bool) for value in choices}
        array = self.columns[name]
        texts = array.dictionary.to_pylist()
        values = [COLUMNS[name].chosen(text) for text in texts]
        found = Parsed(values, codes_of(array))
        self.reject(found.holds(lambda value: value is None), name, reasons.filled(reasons.CHOICE, ", ".join(choices)))
        self.columns[name] = relabel(array, pa.array([v or t for v, t in zip(values, texts, strict=True)], pa.string()))
        return {value: found.holds({value}.__contains__) for value in choices}

    def require(self, name: str) -> None:
        if self.columns[name].null_count:
            self.reject(to_numpy(self.columns[name].is_null()), name, reasons.REQUIRED)
