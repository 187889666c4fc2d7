"""`calibration.html`: the tables and plots in one file that works offline."""

import base64
from collections import Counter
from pathlib import Path

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rcshear_core.base.text import Lang, Text
from rcshear_core.formulas.method import QUANTITIES
from rcshear_schemas.codes import describe_note

from ...base.printable import printable
from .fitting import TRENDS
from .pairs import P_FLEXURE_FIRST
from .tables import MARGINS

FEW_SERIES = Text(
    "The tests of {} come from fewer than {} programmes. Their scatter may be far less than that of real members.",
    "{} の実験シリーズが{}未満です。ばらつきを実際の部材より大幅に小さく評価しているおそれがあります。",
)
SUMMARY = Text(
    "{rows:,} rows: {used:,} used, {unused:,} unused, {rejected:,} rejected. {models:,} scatter models were fitted.",
    "{rows:,} 行：使用 {used:,}、不使用 {unused:,}、入力エラー {rejected:,}。作成したモデルは {models:,} 個です。",
)

_CHANGE_NO_STRENGTH = {f"assumed:{name}" for name in ("bond_scatter", "new_hoop_strength", "hoop_spacing", "line_load")}
_GROUPS = {
    "columns": Text("columns", "柱"),
    "columns_low_axial": Text("columns, n ≤ 0.5", "柱（軸力比0.5以下）"),
    "columns_high_axial": Text("columns, n > 0.5", "柱（軸力比0.5超）"),
    "slender_beams": Text("slender beams", "梁（棒部材）"),
    "deep_beams": Text("deep beams", "ディープビーム"),
}


def summary(tables: dict[str, pd.DataFrame], lang: Lang) -> str:
    status = tables["tests"]["status"]
    counts = {name: int((status == name).sum()) for name in ("used", "unused", "rejected")}
    return SUMMARY.say(lang).format(rows=len(status), models=int(tables["fits"]["in_file"].sum()), **counts)


def _figure(value: float, digits: int = 3) -> str:
    return "—" if pd.isna(value) else f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def report(name: str, tables: dict[str, pd.DataFrame], warnings: list[str], plots: list[Path], lang: Lang) -> bytes:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters |= {"f": _figure, "plain": printable}
    accepted = tables["tests"][tables["tests"]["status"] != "rejected"]
    assumed = Counter(code for notes in accepted["notes"] for code in notes.split(";") if code.startswith("assumed:"))
    assumed = Counter({code: count for code, count in assumed.items() if code not in _CHANGE_NO_STRENGTH})
    rows = {stem: frame.to_dict("records") for stem, frame in tables.items() if stem != "tests"}
    page = environment.get_template("report.html").render(
        rows,
        t=lambda en, ja: Text(en, ja).say(lang),
        lang=lang,
        name=name,
        summary=summary(tables, lang),
        warnings=warnings,
        assumed={describe_note(code).say(lang): count for code, count in assumed.most_common()},
        groups={group: text.say(lang) for group, text in _GROUPS.items()},
        quantities={quantity: QUANTITIES[quantity].symbol for quantity in TRENDS},
        trend={(row["method"], row["group"], row["quantity"]): row for row in rows["trends"]},
        factor={(row["method"], row["group"], row["risk"]): row for row in rows["safety_factors"]},
        risks=tables["safety_factors"]["risk"].unique().tolist(),
        targets=dict(zip(MARGINS, P_FLEXURE_FIRST, strict=True)),
        plots={path.stem: base64.b64encode(path.read_bytes()).decode() for path in plots},
    )
    return page.encode("utf-8", "backslashreplace")
