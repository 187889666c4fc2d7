"""`rcshear study`: the four papers' studies as tables, and as one page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd

from rcshear_core.base.text import Lang, Text
from rcshear_core.formulas.common import NAKAHARA, SABTEC, SATOMICHI, SUZUKI
from rcshear_schemas.settings import Settings

from ...base.version import __version__
from ...reports.display.pages import page
from ..calibration.specimens import read_specimens
from ..folder import ToolFolder, write_frame
from . import nakahara, sabtec, satomichi, suzuki, suzuki_design
from .exhibit import Exhibit, Material

REPORT, REJECTED = "study.html", "rejected.csv"

_PAPERS = (
    (Text("Nakahara", "中原ら"), NAKAHARA, (nakahara.exhibits,)),
    (Text("Satomichi", "里道ら"), SATOMICHI, (satomichi.exhibits,)),
    (Text("Suzuki", "鈴木ら"), SUZUKI, (suzuki.exhibits, suzuki_design.exhibits)),
    (Text("SABTEC", "SABTEC"), SABTEC, (sabtec.exhibits,)),
)
# Each column of a table: its heading, and its decimals.
_COLUMNS = {
    "formula": (Text("formula", "強度式"), 0),
    "method": (Text("our method", "用いた算定式"), 0),
    "flexure": (Text("flexure", "曲げ"), 0),
    "shear": (Text("shear", "せん断"), 0),
    "tests": (Text("tests", "試験体数"), 0),
    "mean": (Text("mean", "平均"), 3),
    "sd": (Text("SD", "標準偏差"), 3),
    "chi2": (Text("χ²", "χ²"), 1),
    "a_over_d": (Text("a/d", "a/d"), 0),
    "quantity": (Text("", ""), 0),
    "printed": (Text("the paper", "論文"), 2),
    "as_printed": (Text("its equations on your tests", "論文の式と今回の実験値"), 2),
    "refitted": (Text("refitted", "再評価"), 2),
    "member_id": (Text("test", "試験体"), 0),
    "span_mm": (Text("L (mm)", "L (mm)"), 0),
    "shear_span_mm": (Text("a (mm)", "a (mm)"), 0),
    "ratio": (Text("a/L", "a/L"), 2),
    "bars": (Text("bars", "主筋本数"), 0),
    "tau_bu2": (Text("τbu2 (N/mm²)", "τbu2 (N/mm²)"), 2),
    "uncapped_kn": (Text("uncapped (kN)", "原式 (kN)"), 0),
    "capped_kn": (Text("capped (kN)", "修正式 (kN)"), 0),
}


@dataclass(frozen=True)
class Studied:
    exhibits: list[Exhibit]
    rejected: int
    warnings: list[str]


def _shown(table: pd.DataFrame, lang: Lang) -> dict[str, list[str]]:
    """By heading, the cells as text."""
    found = {}
    for name, cells in table.items():
        own = str(name).removeprefix("printed_")
        chance = re.fullmatch(r"margin_(\d+)", own)
        heading, digits = (Text(*[f"ξ {chance[1]} %"] * 2), 2) if chance else _COLUMNS[own]
        said = heading.say(lang) + Text(", printed", "（論文）").say(lang) * (own != name)
        numeric = pd.api.types.is_numeric_dtype(cells)
        found[said] = [
            "—" if pd.isna(cell) else f"{cell:.{digits}f}".replace("-", "−") if numeric else cell for cell in cells
        ]
    return found


@np.errstate(all="ignore")
def study(tests: Sequence[Path], output: Path, settings: Settings) -> Studied:
    lang = settings.lang
    given = Material(read_specimens(list(tests), settings) if tests else None, lang)
    papers = [(name, source, [one for part in parts for one in part(given)]) for name, source, parts in _PAPERS]
    exhibits = [one for *_, own in papers for one in own]
    rows = (
        given.tests.rows if given.tests else pd.DataFrame(columns=["source_file", "source_row", "member_id", "problem"])
    )
    rejected = rows.loc[rows["problem"] != "", ["source_file", "source_row", "member_id", "problem"]]
    done = Studied(exhibits, len(rejected), given.tests.warnings if given.tests else [])
    ours = ToolFolder((REPORT,), frozenset({REJECTED, *(f"{one.name}.csv" for one in exhibits)}))
    ours.refuse_foreign(output, tests)
    with ours.replacing(output) as folder:
        for one in exhibits:
            if (frame := one.frame()) is not None:
                write_frame(folder / f"{one.name}.csv", frame)
        if tests:
            write_frame(folder / REJECTED, rejected)
        tables = {one.name: _shown(one.table, lang) for one in exhibits if one.table is not None}
        made = {"versions": {"code": __version__}, "created": datetime.now(UTC).isoformat(timespec="seconds")}
        html = page("study.html", lang, papers=papers, tables=tables, tests=len(rows), done=done, summary=made)
        (folder / REPORT).write_bytes(html)
    return done
