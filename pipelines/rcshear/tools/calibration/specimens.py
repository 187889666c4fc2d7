"""Read a table of tests: a schedule with `observed_shear_kn`, and perhaps `observed_mode` and `programme`."""

import re
import unicodedata
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rcshear_core.base.arrays import Floats, Ints
from rcshear_core.base.text import Text
from rcshear_core.members import Members
from rcshear_schemas.settings import Settings

from ...base.errors import InputError
from ...run.in_memory import Schedule, checked, members_of

BLOCKS = 10  # rows with no programme are cut into this many runs of neighbours
OBSERVED, MODE, PROGRAMME = "observed_shear_kn", "observed_mode", "programme"

_FAR = 20  # times the calculated strengths
_SPELLINGS = {
    "flexure": ("flexure", "flexural", "f", "曲げ"),
    "flexure-shear": ("flexureshear", "flexuralshear", "fs", "曲げせん断", "曲げ降伏後せん断", "曲げ降伏後のせん断"),
    "shear": ("shear", "s", "せん断"),
    "bond": ("bond", "bondsplitting", "付着", "付着割裂"),
}
_MODES = {spelling: mode for mode, spellings in _SPELLINGS.items() for spelling in spellings}
_FOR_CHECKS_ONLY = {
    "forces": None,
    "stories": None,
    "partitioned": False,
    "baseline": None,
    "calibration": None,
    "fail_on": (),
    "format": (),
    "methods": (),
}

_NO_STRENGTH = Text(f"{OBSERVED}: it must be a number above 0", f"{OBSERVED}: 正の数値を入力してください")
_OTHER_MEMBER = Text("only tests of beams, columns and piers are fitted", "梁・柱・橋脚の実験のみ対象です")
_NO_MODE = Text(
    f"{MODE}: it must be one of {', '.join(_SPELLINGS)}",
    f"{MODE}: {', '.join(_SPELLINGS)} のいずれかを入力してください",
)
_OTHER_UNIT = Text(
    f"{OBSERVED}: it is over {_FAR} times off the calculated strengths; is it in kN?",
    f"{OBSERVED}: 計算値と{_FAR}倍以上異なります（単位はkNですか）",
)
_ALL_SHEAR = Text(
    f"There is no {MODE} column, so every test counts as a shear failure and no flexural method is fitted.",
    f"{MODE} 列がないため、全試験体をせん断破壊とみなし、曲げ強度式は評価していません。",
)
_NO_PROGRAMME = Text(
    f"{{}} tests name no {PROGRAMME}. Runs of neighbouring rows, {BLOCKS} in all, stand for their programmes.",
    f"{{}} 体に {PROGRAMME} がありません。連続する行を{BLOCKS}組に分け、実験シリーズの代わりとしています。",
)


@dataclass(frozen=True)
class Specimens:
    rows: pd.DataFrame  # every row's results, with a `problem` where it was rejected
    index: Ints  # the rows that were accepted; all below describes those
    members: Members
    observed: Floats  # N
    mode: NDArray[np.str_]
    series: Ints  # tests of one series are near twins
    warnings: list[str]


def _column(rows: pd.DataFrame, name: str) -> "pd.Series[str] | None":
    """A column that the check passed through, as trimmed text."""
    names = (name, "program") if name == PROGRAMME else (name,)
    for heading in rows.columns:
        if re.sub(r"\W+", "_", heading.lower()).strip("_") in names:
            cells = rows[heading].astype("string").fillna("")
            return cells.map(lambda cell: unicodedata.normalize("NFKC", cell).strip()).astype(str)
    return None


def _series(programmes: "pd.Series[str]") -> Ints:
    codes, unnamed = pd.factorize(programmes)[0].astype(np.int64), (programmes == "").to_numpy()
    codes[unnamed] = len(codes) + np.arange(unnamed.sum()) * BLOCKS // max(unnamed.sum(), 1)
    return np.unique(codes, return_inverse=True)[1]


def read_specimens(tests: Schedule, settings: Settings) -> Specimens:
    """The rows go through the same steps as a check, so a model describes the strengths that a check computes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        rows = checked(tests, settings.model_copy(update=_FOR_CHECKS_ONLY))
    said = [str(warning.message) for warning in caught if warning.category is UserWarning]
    if (stated := _column(rows, OBSERVED)) is None:
        raise InputError(
            f"the tests have no column {OBSERVED}, the greatest shear force that each carried",
            f"実験表に列 {OBSERVED}（各試験体の最大せん断力）がありません",
        )
    if settings.decimal == ",":
        stated = stated.str.replace(",", ".")
    observed = pd.to_numeric(stated, errors="coerce").to_numpy(float)
    if (modes := _column(rows, MODE)) is None:
        modes = pd.Series("shear", rows.index)
        said.append(_ALL_SHEAR.say(settings.lang))
    mode = np.array([_MODES.get(re.sub(r"[\W_]|破壊$", "", cell.lower()), "") for cell in modes])

    one, other = (rows[name].to_numpy(float) for name in ("q_flexure_kn", "q_shear_kn"))
    far = (observed > _FAR * np.fmax(one, other)) | (observed < np.fmin(one, other) / _FAR)
    problem = rows["problem"].fillna("").astype(str)
    for bad, reason in (
        (rows["member_type"].isin(["wall", "joint"]).to_numpy(), _OTHER_MEMBER),
        (~np.isfinite(observed) | (observed <= 0), _NO_STRENGTH),
        (far, _OTHER_UNIT),
        (mode == "", _NO_MODE),
    ):
        problem = problem.mask(bad & (problem == ""), reason.say(settings.lang))
    index = np.flatnonzero(problem == "")
    if not len(index):
        raise InputError(
            f"every test was rejected; row {rows['source_row'].iloc[0]}: {problem.iloc[0]}",
            f"すべての試験体が入力エラーです。{rows['source_row'].iloc[0]} 行目：{problem.iloc[0]}",
        )

    programmes = _column(rows, PROGRAMME)
    programmes = pd.Series("", rows.index) if programmes is None else programmes
    if unnamed := int((programmes.iloc[index] == "").sum()):
        said.append(_NO_PROGRAMME.say(settings.lang).format(unnamed))
    rows = rows.assign(problem=problem, **{OBSERVED: observed, MODE: np.where(mode == "", modes, mode)})
    rows[PROGRAMME] = programmes
    members, _ = members_of(rows.iloc[index], settings)
    return Specimens(rows, index, members, 1e3 * observed[index], mode[index], _series(programmes.iloc[index]), said)
