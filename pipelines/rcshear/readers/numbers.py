"""Numbers as people type them: thousands separators, decimal commas, full-width digits, units."""

import re
import unicodedata
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.arrays import Floats
from rcshear_core.base.text import Text
from rcshear_schemas import reasons
from rcshear_schemas.units import FACTORS, spelling

from ..base.arrow import codes_of, from_numpy, to_numpy, whole
from ..base.problems import Problems
from .headings import Heading

# What a comma or point means: the decimal mark that the user set, a plain point, or decimal commas that were detected.
Style = Literal[".", ",", "plain", "commas"]

DASHES = ("-", "‐", "–", "—", "―", "ー", "－", "−")  # a cell with only a dash is blank

_PLAIN = r"^-?[0-9]+(\.[0-9]+)?$"
_EITHER = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_DECIMAL = r"^\s*[-−]?([0-9.]*[0-9]{0}([0-9]{{1,2}}|[0-9]{{4,}})|(0|[0-9]{{4,}}){0}[0-9]+)\s*$"
_PARTS = re.compile(r"(?:FC\s*=?\s*)?([-+]?)\s*([0-9][0-9.,' ]*|[.,][0-9]+)(E[-+]?[0-9]+)?\s*(.*)", re.IGNORECASE)
_SIGNS = str.maketrans(dict.fromkeys("−–‐▲△", "-") | {"’": "'"})


def has_decimal(column: pa.Array, mark: str) -> bool:
    """Whether some cell can only be read with `mark` as its decimal mark."""
    return bool(pc.any(pc.match_substring_regex(column, _DECIMAL.format(re.escape(mark)))).as_py())


def _digits(text: str, style: Style) -> str | Text:
    """The number with a point for its decimal mark and no separators, or why it cannot be read."""
    if style == "commas" and re.match(_EITHER, text):
        return reasons.AMBIGUOUS_NUMBER
    readings = {".": ".", ",": ",", "plain": ".", "commas": ",."}[style]
    for mark in readings:
        group = "[' ,]" if mark == "." else "[' .]"
        pattern = rf"([0-9]*|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+)(?:[{mark}]([0-9]*))?"
        if match := re.fullmatch(pattern, text):
            return f"{re.sub(group, '', match[1]) or 0}.{match[2] or 0}"
    return reasons.NOT_A_NUMBER


def parse(text: str, heading: Heading, style: Style) -> float | Text:
    """A cell's value in our unit, NaN for a blank, or why it cannot be read. A unit in the cell wins."""
    assert heading.column is not None
    text = unicodedata.normalize("NFKC", text).strip()
    if not text or text in DASHES:
        return np.nan
    if heading.name == "fc_mpa" and (named := re.fullmatch(r"(?i)L?C ?([0-9]{1,3}) ?/ ?[0-9]{1,3}", text)):
        return float(named[1])  # C30/37: the cylinder's strength, then the cube's
    match = _PARTS.fullmatch(text.translate(_SIGNS)) if len(text) < 100 else None
    if not match or (text[0] in "Ff" and heading.name not in ("fc_mpa", "size")):
        return reasons.NOT_A_NUMBER
    sign, body, exponent, unit = match.groups("")
    factor = FACTORS[heading.column.unit].get(spelling(unit)) if unit else heading.factor
    digits = _digits(body.strip(), style)
    if factor is None or unit in DASHES:
        return reasons.NOT_A_NUMBER
    return digits if isinstance(digits, Text) else float(scaled(float(sign + digits + exponent), factor))


def scaled(value: np.typing.ArrayLike, factor: float) -> Floats:
    """Rounded to 12 figures, so that 1.1 m is 1100 mm to the last bit."""
    product: Floats = np.asarray(value, float) * factor
    if factor == 1:
        return product
    with np.errstate(all="ignore"):
        shift = 10.0 ** np.clip(11 - np.floor(np.log10(np.abs(product))), 0, 20)
        rounded: Floats = np.where(np.isfinite(product * shift), np.rint(product * shift) / shift, product)
    return rounded


def has_nan(column: pa.Array) -> bool:
    """Whether a column of floats holds NaN, beside its nulls."""
    return bool(np.count_nonzero(np.isnan(to_numpy(column))) > column.null_count)


def quick(column: pa.Array, heading: Heading) -> pa.Array | None:
    """A column that holds numbers, or nothing but plain ones as text; else None."""
    if pa.types.is_floating(column.type):
        if has_nan(column):
            column = pc.if_else(pc.is_nan(column), None, column)
        if column.type != pa.float64():  # 0.004 in single precision should stay 0.004
            column = column.cast(pa.string())
    try:
        numbers = column if column.type == pa.float64() else column.cast(pa.float64(), safe=False)
    except pa.ArrowInvalid:
        return None
    if heading.factor == 1:
        return numbers
    return from_numpy(scaled(to_numpy(numbers), heading.factor), to_numpy(numbers.is_valid()))


def careful(column: pa.Array, heading: Heading, style: Style, problems: Problems) -> pa.Array:
    """Any column of text. Plain numbers are cast together; each other distinct text is parsed once."""
    plain = pc.match_substring_regex(column, r"^-?[0-9]+$" if style == "," else _PLAIN)
    if style == "commas":
        plain = pc.and_not(plain, pc.match_substring_regex(column, _EITHER))
    values = scaled(to_numpy(pc.if_else(plain, column, None).cast(pa.float64())), heading.factor)
    odd = whole(pc.if_else(plain, None, column)).dictionary_encode()
    parsed = [parse(text, heading, style) for text in odd.dictionary.to_pylist()]
    codes = codes_of(odd)
    for reason in {item for item in parsed if isinstance(item, Text)}:
        problems.add(np.array([item == reason for item in parsed] + [False])[codes], heading.name, column, reason)
    numbers = np.array([np.nan if isinstance(item, Text) else item for item in parsed] + [np.nan])[codes]
    values = np.where(np.isnan(values), numbers, values)
    return from_numpy(values, ~np.isnan(values))
