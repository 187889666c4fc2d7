"""Calculation sheets. Each runs the step again on a stored row's inputs, with the run's settings, and traces it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from pydantic import ValidationError

from rcshear_core.base.arrays import Marks
from rcshear_core.base.text import Lang
from rcshear_core.checks.assessment import Assessment, assess
from rcshear_core.formulas.registry import METHODS
from rcshear_core.formulas.strengths import reverses
from rcshear_core.members import Members
from rcshear_core.probability.modes import MODE_KEYS
from rcshear_core.tracing.equations import number
from rcshear_schemas.calibration import Calibration
from rcshear_schemas.columns import COLUMNS, FORCES, Column
from rcshear_schemas.results import OPTIONAL_RESULTS, RESULTS
from rcshear_schemas.settings import Settings, one_line

from ...base.errors import RcshearError
from ...base.problems import Problems
from ...checking.context import code_version, options_of
from ...checking.kinds import divided
from ...checking.kinds.frame import FRAME, frame_methods
from ...checking.resolve import Resolved, as_scheduled
from ...checking.validate import Cells
from ...results.stored import Stored
from ..display.words import clipped, codes, heading, label, shown
from . import chances, diagnosis, diagrams, strengths, verdict
from .drawing import drawing
from .inputs import given_inputs, resolved_inputs
from .lookup import problems_of
from .pier import show_pier
from .sheet import Sheet
from .walls import SHOWN

_DIAGNOSED = ("ductility_index", "ductility_drift_pct", "q_diagnosis_kn")
# Numbers that a sheet works out wherever the results have them.
_WORKED = (
    *(f"q_{name}_kn" for name in ("flexure", "shear", "bond", "acting")),
    *(f"p_{name}" for name in ("shear_first", "brittle", "demand", *MODE_KEYS)),
    *("shear_margin", "interaction_utilisation", "critical_section_mm", "required_margin"),
    *_DIAGNOSED,
)
_LATER = ("q_mu_kn", "q_su_kn")  # results of rcshear 0.1 lack them
_NOT_LISTED = ("severity", "flexure_method", "shear_method", "flexure_scatter", "shear_scatter")


class Sheets:
    """Makes the sheets of one run."""

    def __init__(self, stored: Stored, lang: Lang | None = None) -> None:
        summary = stored.summary
        try:
            self.settings = Settings(**{k: v for k, v in summary["settings"].items() if k in Settings.model_fields})
            calibration = summary["calibration"] and Calibration.model_validate(summary["calibration"])
        except ValidationError as error:
            raise RcshearError(
                f"this rcshear cannot repeat the run's settings: {one_line(error).en}",
                f"この rcshear では実行時の設定を再現できません：{one_line(error).ja}",
            ) from None
        self.stored, self.lang = stored, lang or self.settings.lang
        self.options = options_of(self.settings, calibration)

    @np.errstate(all="ignore")
    def of(self, row: dict[str, Any], comparisons: bool = True) -> Sheet:
        """`row` has every column of the results. `comparisons` works through the strengths of `--methods` too."""
        sheet = Sheet(dict.fromkeys(RESULTS) | row, self.lang, given=given_inputs(row, self.lang))
        if row["status"] == "rejected":
            sheet.problems = problems_of(self.stored, row)
            return sheet
        names = list(RESULTS)[list(RESULTS).index("severity") :]
        listed = [name for name in (*names, *OPTIONAL_RESULTS) if name not in _NOT_LISTED and row.get(name) is not None]
        sheet.results = [(heading(name, self.lang), clipped(shown(name, row[name], self.lang))) for name in listed]
        cells = self._cells(row)
        kind, _ = next(divided(pa.table(cells.columns)))
        unloaded = kind.resolve(cells, self.settings)
        if cells.problems.found:
            found = (found for _, found in cells.problems.found)
            sheet.differences.append("; ".join(f"{each['column'][0]}: {each['reason'][0]}" for each in found))
        elif kind is FRAME and not {"wings", "jacketed", "pier_jacketed"} & {*codes(row["notes"])}:
            a = assess(self._member(row), self.options)
            self._work(sheet, a, comparisons)
            raised = a.verdict.flags
            if row["member_type"] == "pier":
                raised = kind.check(
                    unloaded, {name: cells.number(name) for name in FORCES}, self.settings, self.options
                ).flags
                self._pier(sheet, unloaded)
            _compare(sheet, raised)
        else:
            outcome = kind.check(unloaded, {name: cells.number(name) for name in FORCES}, self.settings, self.options)
            if row["member_type"] == "pier":
                self._pier(sheet, unloaded)
            else:
                SHOWN[row["member_type"]](sheet, unloaded, cells, self.settings)
            for name in outcome.numbers.keys() & {*_WORKED, *_LATER, *(f"{m}_kn" for m in self.settings.methods)}:
                if name not in (*_DIAGNOSED, *_LATER) or (row["load_cases"] or 0) < 2:
                    sheet.record(name, outcome.number(name))
            for name in ("axial_ratio", "hoop_ratio_used", "effective_depth_mm"):
                sheet.record(name, outcome.number(name))
            _compare(sheet, outcome.flags)
        self._alert(sheet)
        return sheet

    def _cells(self, row: dict[str, Any]) -> Cells:
        """The row's inputs, without what only passed through."""

        def is_read(column: Column, value: object) -> bool:
            if not column.types or value is None:
                return value is not None
            wanted = row["member_type"] in column.types and (self.settings.stories or not column.for_stories)
            return bool(wanted) and isinstance(value, float if column.kind == "number" else str)

        inputs = {name: [value] for name, value in row.items() if name in COLUMNS and is_read(COLUMNS[name], value)}
        cells = Cells(pa.table(inputs), Problems(self.lang), self.settings)
        for name in ("floor_height_mm", "wall_span_mm") if self.settings.stories else ():
            cells.give(name, np.array([row.get(name) or math.nan]))
        return cells

    def _member(self, row: dict[str, Any]) -> Members:
        m, _ = as_scheduled(self._cells(row), self.settings)
        return replace(m, hinge_shear=np.array([1e3 * (row.get("q_hinges_kn") or math.nan)]))

    def _pier(self, sheet: Sheet, resolved: Resolved) -> None:
        """Under the load case with the least ratio."""
        row, least = sheet.row, sheet.row["pier_axial_kn"]
        m = self._member(row if least is None else row | {"axial_kn": least})
        sheet.resolved, sheet.drawing = sheet.resolved or resolved_inputs(m, self.lang), drawing(m, self.lang)
        assert resolved.site is not None
        show_pier(sheet, m, resolved.site)
        diagnosis.show_jackets(sheet)

    def _work(self, sheet: Sheet, a: Assessment, comparisons: bool) -> None:
        m, plan, row = a.case.members, a.case.plan, sheet.row
        flexure, shear, bond = (METHODS[next(iter(choice))] for choice in (plan.flexure, plan.shear, plan.bond))
        sheet.values = dict.fromkeys(_WORKED, math.nan)
        sheet.resolved, sheet.drawing = resolved_inputs(m, self.lang), drawing(m, self.lang)
        sheet.record("effective_depth_mm", np.where(reverses(m), np.minimum(m.d, m.compression.d), m.d))
        sheet.record("axial_ratio", m.axial_ratio)
        sheet.record("hoop_ratio_used", m.hoop_ratio)
        diagrams.draw_axial(sheet, a, flexure)
        diagrams.draw_interaction(sheet, a)
        verdict.show_verdict(sheet, a)
        strengths.show_strengths(sheet, m, flexure, shear, bond)
        chances.show_margin(sheet, a)
        chances.show_shear_first(sheet, a, self.options)
        chances.show_demands(sheet, a)
        chances.show_modes(sheet, a, self.options)
        diagnosis.show_rank(sheet, a)
        if not row["load_cases"]:
            diagnosis.show_ductility(sheet, m, self.options.steel_limit)
        elif row["ductility_index"] is not None:
            least = self._member(row | {"axial_kn": row["diagnosis_axial_kn"]})
            diagnosis.show_ductility(sheet, least, self.options.steel_limit)
        diagnosis.show_cure(sheet)
        if m.is_column[0]:
            diagnosis.show_jackets(sheet)
        if comparisons:
            strengths.show_others(sheet, m, frame_methods(self.settings))

    def _alert(self, sheet: Sheet) -> None:
        row, made_by = sheet.row, self.stored.summary["versions"]["code"]
        if sheet.differences:
            sheet.alerts.append(
                sheet.say(
                    "This sheet does not match the stored results, which rcshear {} made; this is {}. "
                    "Run the check again before you rely on either.",
                    "この計算書は保存された結果と一致しません（結果の作成は rcshear {}、現在は {}）。"
                    "使用する前に再計算してください。",
                    made_by,
                    code_version(),
                )
            )
            sheet.alerts += sheet.differences
        if (row["load_cases"] or 0) > 1:
            sheet.alerts.append(
                sheet.say(
                    "{:.0f} load cases were checked. The working is for the governing one, {}. The flags, notes, "
                    "rank, F and hoops needed are the worst of all cases.",
                    "荷重ケース {:.0f} 件を検定しました。計算過程は支配的なケース {} のものです。"
                    "指摘、注記、部材種別、F、必要せん断補強筋は全ケースの最も厳しい値です。",
                    row["load_cases"],
                    clipped(row.get("load_case")),
                )
            )


def _compare(sheet: Sheet, raised: Marks) -> None:
    def differ(name: str, stored: str, ours: str) -> None:
        said = label(name, sheet.lang), stored or "—", ours or "—"
        sheet.differences.append(sheet.say("{}: stored {}, here {}", "{}：保存値 {}、再計算値 {}", *said))

    for name, ours in sheet.values.items():
        stored = math.nan if sheet.row.get(name) is None else sheet.row[name]
        if name in _LATER and math.isnan(stored):
            continue
        if not np.isclose(ours, stored, rtol=1e-7, atol=1e-12, equal_nan=True):
            differ(name, number(stored), number(ours))
    flags = set(codes(sheet.row["flags"]))
    if not (flags >= raised.keys() if (sheet.row["load_cases"] or 0) > 1 else flags == raised.keys()):
        differ("flags", ";".join(sorted(flags)), ";".join(sorted(raised)))
