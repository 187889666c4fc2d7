"""`report.html`: the verdict, where the risk lies, and the sheets of the worst members, in one file of bounded size."""

from pathlib import Path

from rcshear_core.formulas.common import NAKAHARA
from rcshear_schemas.columns import KEY

from ...results.picking import rows_at
from ...results.stored import Stored
from ...results.stories import SCOPE
from ..display.pages import page
from ..sheets import Sheets
from . import figures, tables
from .grades import opening
from .piers import FIGURES, weakest_piers
from .survey import Survey

MOST_SHEETS = 6

_NUMBERS = ["shear_margin", "p_shear_first", "p_brittle", "p_demand", "ductility_index"]
_LISTED = [*KEY, "member_type", "status", "flag_level", "flags", "notes", *_NUMBERS, "rank"]
_LISTED += ["cure_hoop_ratio", "cure_hoops"]


def write_report(path: Path, stored: Stored) -> None:
    summary, survey, sheets = stored.summary, Survey(stored), Sheets(stored)
    lang, worst = sheets.lang, survey.worst()
    members = rows_at(stored, worst, _LISTED).to_pylist()
    explained = [k for k, row in enumerate(members) if row["status"] != "rejected"][:MOST_SHEETS]
    whole_rows = rows_at(stored, worst[explained]).to_pylist() if explained else []
    scattering = "material_scatter" in summary["notes"]
    html = page(
        "report.html",
        lang,
        summary=summary,
        piers=weakest_piers(stored),
        pier_figures=FIGURES,
        graded=opening(stored, sheets),
        failed=[item for item in summary["inputs"] if item["error"]],
        problems=tables.first_problems(stored.file("rejected.csv")),
        buildings=tables.riskiest(stored.file("buildings.csv")),
        stories=tables.riskiest(stored.file("stories.csv")),
        strength_chart=figures.strength_chart(survey, sheets.options, summary["rows"], scattering, lang),
        bar_charts=list(filter(None, (figures.probability_chart(survey, lang), figures.mode_chart(survey, lang)))),
        members=members,
        numbers=[name for name in _NUMBERS if any(row[name] is not None for row in members)],
        notes=tables.notes_by_kind(summary["notes"]),
        methods=tables.methods_used(summary, survey.with_interaction),
        with_modes=survey.with_modes,
        settings=tables.settings_shown(summary["settings"]),
        sheets={k: sheets.of(row, comparisons=False) for k, row in zip(explained, whole_rows, strict=True)},
        SCOPE=SCOPE,
        NAKAHARA=NAKAHARA,
    )
    path.write_bytes(html)
