"""`summary.json`: what was checked, how, and with what result."""

import json
import platform
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import numpy
import pyarrow
import scipy

from rcshear_core.base.text import Lang
from rcshear_core.checks.flags import LEVELS
from rcshear_schemas.columns import KEY
from rcshear_schemas.results import RESULT_FORMAT, STATUSES
from rcshear_schemas.settings import INPUT_FILES

from ..base.storage import Place
from ..base.version import __version__
from ..checking.context import Context
from .ledger import Entry
from .tally import Tally


def _inputs(entries: Sequence[Entry], lang: Lang) -> tuple[list[dict[str, Any]], list[dict[str, str | None]]]:
    """The files, and the distinct headers that they point into."""
    headers: dict[str, int] = {}
    inputs = []
    for entry in entries:
        findings = [record.findings for record in entry.records]
        own = {headers.setdefault(json.dumps(header), len(headers)) for f in findings for header in f.headings}
        inputs.append(
            {
                "file": entry.name,
                "sha256": entry.scanned.sha256 or None,
                "rows": 0 if (error := entry.error) else entry.rows,
                "reused": entry.reused and not error,
                "error": error and error.say(lang),
                "encoding": next((f.encoding for f in findings if f.encoding), None),
                "headings": sorted(own),
                "not_checked": {kind: count for f in findings for kind, count in f.not_checked.items()},
            }
        )
    return inputs, [json.loads(header) for header in headers]


def summarize(
    entries: Sequence[Entry], ignored: list[str], context: Context, tally: Tally, started: datetime
) -> dict[str, Any]:
    inputs, headings = _inputs(entries, context.settings.lang)
    settings, forces, statuses = json.loads(context.ticket.settings), context.step.forces, tally.codes("status")
    settings |= {name: str(Place.of(path)) for name in (*INPUT_FILES, "baseline") if (path := settings[name])}
    not_checked: Counter[str] = Counter()
    for item in inputs:
        not_checked.update(item["not_checked"])
    failed, reused = sum(bool(item["error"]) for item in inputs), sum(item["reused"] for item in inputs)
    notes = tally.codes("notes")
    methods = Counter(tally.codes("flexure_method")) + Counter(tally.codes("shear_method"))
    return {
        "format_version": RESULT_FORMAT,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "started": started.isoformat(),
        "rows": sum(statuses.values()),
        "key": KEY,
        "counts": {status: statuses.get(status, 0) for status in STATUSES},
        "flag_levels": dict.fromkeys(LEVELS, 0) | tally.codes("flag_level"),
        "files": {"total": len(inputs), "computed": len(inputs) - failed - reused, "reused": reused, "failed": failed},
        "not_checked": dict(not_checked),
        "warnings": [warning.say(context.settings.lang) for warning in tally.warnings(entries)],
        "flags": tally.codes("flags"),
        "notes": notes,
        "methods": dict(methods + Counter({context.settings.bond: tally.with_bond})),
        "scatter_models": {kind: tally.codes(f"{kind}_scatter") for kind in ("flexure", "shear")},
        "worst": [],
        "changes": None,
        "forces": forces
        and {
            "file": forces.name,
            "sha256": forces.sha256,
            "rows": forces.typed,
            "joined_on": forces.keys,
            "headings": forces.findings.headings,
            "rows_without_member": len(tally.unmatched_forces() or ()),
            "members_without_forces": notes.get("no_forces", 0),
        },
        "diagnosis": None,
        "settings": settings,
        "calibration": context.calibration and context.calibration.model_dump(mode="json"),
        "versions": {
            "rcshear": __version__,
            "code": context.ticket.version,
            "python": platform.python_version(),
            **{module.__name__: module.__version__ for module in (numpy, scipy, pyarrow)},
        },
        "headings": headings,
        "inputs": inputs,
        "ignored": ignored,
        "outputs": [],
    }
