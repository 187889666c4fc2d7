"""Fill the manual's reference tables from the declarations: `python tests/reference_pages.py`."""

import json
import re
from pathlib import Path

from rcshear.tools.catalogue import ductility_equations, equations, facts
from rcshear_core.checks.flags import FLAGS
from rcshear_core.checks.guards import GUARDS
from rcshear_core.checks.trials import TRIALS
from rcshear_core.diagnosis.ranks import RANK_LIMITS, RANKS
from rcshear_core.formulas.method import EVIDENCE
from rcshear_core.formulas.registry import ALL_METHODS
from rcshear_schemas.codes import FAMILIES, NOTES
from rcshear_schemas.columns import COLUMNS, STORY_COLUMNS
from rcshear_schemas.diagnosis_notes import STORY_NOTES
from rcshear_schemas.results import INDICES, RESULTS, SHARES
from rcshear_schemas.settings import Job, Settings

DOCS = Path(__file__).resolve().parents[1] / "docs"


def table(head, rows):
    lines = (head, ["---"] * len(head), *rows)
    return "\n".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines)


def accepted(column):
    if column.kind == "number":
        bounds = f"{column.low:,g} to {column.high:,g}" if column.high < 1e8 else ""
        return f"{bounds} {column.unit}".strip()
    return ", ".join(f"`{value}`" for value in column.choices)


def columns(declared=COLUMNS):
    rows = (
        (
            f"`{name}`",
            c.meaning + f" ({', '.join(c.types)})" * bool(c.types),
            accepted(c),
            c.blank,
            ", ".join([c.label.ja, *c.aliases]),
        )
        for name, c in declared.items()
    )
    return table(("column", "meaning", "accepted", "when blank", "other headings"), rows)


def results(declared):
    return table(("column", "meaning"), ((f"`{name}`", f"{r.label.en}. {r.meaning}") for name, r in declared.items()))


def fields(names):
    def default(field):
        return "" if field.is_required() or field.default in (None, (), {}) else f"`{json.dumps(field.default)}`"

    declared = ((name, field) for name, field in Job.model_fields.items() if name in names)
    return table(("setting", "default", "meaning"), ((f"`{n}`", default(f), f.description) for n, f in declared))


def notes():
    def filled(pattern, text):
        parts = iter(re.findall(r"<(\w+)>", pattern))
        return re.sub("{}", lambda _: f"*{next(parts, 'another cure')}*", text.en)

    rows = [(f"`{pattern}`", filled(pattern, text)) for pattern, text in FAMILIES.items()]
    return table(("note", "meaning"), rows + [(f"`{code}`", text.en) for code, text in NOTES.items()])


def flags():
    def reasons(rules):
        return " ".join(rule.reason.en for rule in rules)

    hoops = {"must": "clear it", "may": "may clear it", "cannot": "cannot"}
    rows = (
        (f"`{f.code}`", reasons(f.fails) or f.otherwise, reasons(f.at_risk), hoops[f.hoops]) for f in FLAGS.values()
    )
    return table(("flag", "`fails`", "`at_risk`", "hoops"), rows)


def trials():
    rows = [(f"`decided_by:{t.code}`", f"Checked again {t.words.en}") for t in TRIALS.values() if not t.doubt]
    return table(("note", "second reading"), rows)


def guards():
    rows = [(f"`{guard.__name__}`", guard.__doc__) for guard in GUARDS]
    rows += [(f"`{t.code}`", f"{t.words.en.capitalize()}.") for t in TRIALS.values() if t.doubt]
    return table(("note", "why the member is not `ok`"), rows)


def ranks():
    rows = (
        (rank, *(f"{x:g}" if 0 < x < 99 else "" for x in row)) for rank, row in zip(RANKS, RANK_LIMITS, strict=False)
    )
    return table(("rank", "column: Lo/D ≥", "n ≤", "pt % ≤", "τu/Fc ≤", "beam: τu/Fc ≤"), rows)


def methods():
    index = ((f"[`{m.id}`](#{m.id})", m.kind, m.evidence, m.title.en) for m in ALL_METHODS.values())
    parts = [table(("id", "kind", "evidence", "title"), index)]
    for method in ALL_METHODS.values():
        listed = "\n".join(f"- {label}: {text}" for label, text in facts(method, "en").items())
        printed = "\n".join(["```text", *equations(method), "```"])
        heading = f"### {method.id}\n\n{method.title.en} ({method.title.ja}): **{method.evidence}**. {method.remarks}"
        parts += [heading.strip(), listed, printed]
    return "\n\n".join(parts)


BLOCKS = {
    "columns": columns,
    "settings": lambda: fields(Settings.model_fields),
    "job": lambda: fields(Job.model_fields.keys() - Settings.model_fields.keys()),
    "results": lambda: results(RESULTS),
    "story_columns": lambda: columns({name: c for name, c in STORY_COLUMNS.items() if name not in COLUMNS}),
    "indices": lambda: results(INDICES),
    "shares": lambda: results(SHARES),
    "story_notes": lambda: table(("note", "meaning"), ((f"`{code}`", text.en) for code, text in STORY_NOTES.items())),
    "flags": flags,
    "trials": trials,
    "guards": guards,
    "notes": notes,
    "evidence": lambda: table(("level", "meaning"), ((level, text.en) for level, text in EVIDENCE.items())),
    "ranks": ranks,
    "ductility": lambda: "\n".join(["```text", *ductility_equations(), "```"]),
    "methods": methods,
}


def current(page):
    def block(match):
        return f"<!-- {match[1]} -->\n\n{BLOCKS[match[1]]()}\n\n<!-- end -->"

    return re.sub(r"<!-- (\w+) -->.*?<!-- end -->", block, page.read_text(encoding="utf-8"), flags=re.S)


if __name__ == "__main__":
    for path in DOCS.glob("*.md"):
        path.write_text(current(path), encoding="utf-8")
