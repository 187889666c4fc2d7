"""What each method declares, in words: for `rcshear methods` and the methods page."""

from dataclasses import fields
from functools import cache

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Bools, Floats
from rcshear_core.base.text import Lang, Text
from rcshear_core.diagnosis.columns import diagnosis_shear, ductility_steps
from rcshear_core.formulas.method import EVIDENCE, Formula, Method
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_core.members import Members
from rcshear_core.members.batch import Batch
from rcshear_core.members.joints import Joints
from rcshear_core.members.walls import Walls
from rcshear_core.tracing.equations import working
from rcshear_core.tracing.trace import given
from rcshear_schemas.settings import Settings

from ..base.problems import Problems
from ..checking.context import options_of
from ..checking.resolve import as_scheduled
from ..checking.validate import Cells

_KINDS = {
    "flexure": Text("flexure", "曲げ"),
    "shear": Text("shear", "せん断"),
    "bond": Text("bond", "付着"),
    "combined": Text("combined", "相関"),
}


@cache
def specimen(member: str = "") -> Batch:
    """A member with two layers of bars, so that every step of every formula shows; or any wall or joint."""
    if kind := {"wall": Walls, "joint": Joints}.get(member):
        blank: Batch = kind(*(np.ones(1, bool if f.type == Bools else float) for f in fields(kind)))
        return blank
    row = {"member_id": "any", "member_type": "column", "top_bars": "4/2-D25", "bottom_bars": "4/2-D25"}
    row |= {"side_bars": "none", "hoops": "2-D13@100", "main_grade": "SD345", "hoop_grade": "SD295"}
    numbers = {"b_mm": 600.0, "h_mm": 600.0, "clear_span_mm": 3000.0, "fc_mpa": 24.0, "axial_kn": 1000.0}
    settings = Settings()
    cells = Cells(pa.Table.from_pylist([row | numbers]), Problems("en"), settings)
    return as_scheduled(cells, settings)[0]


@np.errstate(all="ignore")
def _printed(formula: Formula, member: str = "") -> list[str]:
    """A formula as the code computes it, with all of its branches."""
    steps = working(formula(specimen(member).traced()), general=True).equations
    lines = (f"{step.symbol} = {step.formula}".replace("?", "none") for step in steps if step.symbol != step.formula)
    return list(dict.fromkeys(lines))


def equations(method: Method) -> list[str]:
    return _printed(method.formula, method.member)


def ductility_equations() -> list[str]:
    def index(m: Members) -> Floats:
        flexure, steel = given("Qmu", np.ones(1), "N"), given("pt", np.ones(1), "%")
        return ductility_steps(m, flexure, diagnosis_shear(m), steel, Settings().steel_limit_pct).ductility_index

    return _printed(index)


def facts(method: Method, lang: Lang) -> dict[str, str]:
    """Each declared fact under its label. One that is empty is left out."""
    models = options_of(Settings(), None).scatter.models(method.id)
    found = {
        Text("Source", "出典"): method.source,
        Text("Inputs", "入力"): ", ".join(method.inputs),
        Text("Range", "適用範囲"): ", ".join(map(str, method.ranges)) or Text("none stated", "規定なし").say(lang),
        Text("Does not apply", "適用外"): "; ".join(condition.text.say(lang) for condition in method.excludes),
        Text("Scatter (mean, SD of ln)", "ばらつき（対数の平均、標準偏差）"): "; ".join(
            f"{model.name} {model.mean:.3f}, {model.sd:.3f}" for model in models
        )
        or Text("none", "なし").say(lang),
    }
    return {label.say(lang): text for label, text in found.items() if text}


def method_lines(name: str, lang: Lang, in_full: bool) -> list[str]:
    method = ALL_METHODS[name]
    lines = [f"{name}  [{_KINDS[method.kind].say(lang)}, {method.evidence}]  {method.title.say(lang)}"]
    lines += [f"{label}: {text}" for label, text in facts(method, lang).items()]
    if in_full:
        lines += [f"{method.evidence}: {EVIDENCE[method.evidence].say(lang)}", *filter(None, [method.remarks])]
        lines += ["", *equations(method), ""]
    return lines
