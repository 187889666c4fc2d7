"""A run's summary and new flags as Prefect artifacts."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from prefect.artifacts import create_markdown_artifact

from ..reports.display.words import other_version
from ..run.pipeline import Summary

_MOST_LINES = 20


def escaped(value: object) -> str:
    """Users' text as text: whatever Markdown or HTML could act on becomes a character reference."""
    text = "" if value is None else f"{value:.3f}" if isinstance(value, float) else str(value)[:200]
    return re.sub(r"[^\w ,;.'-]|(?<![^\W_])_|_(?![^\W_])|(?<=www)\.", lambda match: f"&#{ord(match[0])};", text)


def _table(rows: Iterable[dict[str, Any]], names: Sequence[str]) -> list[str]:
    lines = [names, ["---"] * len(names), *([escaped(row[name]) for name in names] for row in rows)]
    return [*(f"| {' | '.join(cells)} |" for cells in lines), ""]


def _list(title: str, items: Sequence[str]) -> list[str]:
    more = [f"- and {len(items) - _MOST_LINES:,} more, in summary.json"] * (len(items) > _MOST_LINES)
    return [f"## {title}", "", *(f"- {escaped(item)}" for item in items[:_MOST_LINES]), *more, ""] if items else []


def summary_text(summary: Summary) -> str:
    files, counts = summary["files"], summary["counts"] | summary["flag_levels"]
    lines = [f"# {summary['rows']:,} rows checked", "", *_table([counts], list(counts))]
    lines += [f"Files: {files['computed']:,} computed, {files['reused']:,} reused, {files['failed']:,} failed.", ""]
    failed = [f"{item['file']}: {item['error']}" for item in summary["inputs"] if item["error"]]
    lines += _list("Not checked", failed + [f"{count:,} {kind}" for kind, count in summary["not_checked"].items()])
    lines += _list("Warnings", summary["warnings"])
    if summary["worst"]:
        names = (
            "building",
            "story",
            "member_id",
            "direction",
            "position",
            "flag_level",
            "flags",
            "shear_margin",
            "p_shear_first",
        )
        lines += ["## Worst members", "", *_table(summary["worst"], names)]
    return "\n".join([*lines, "Results support an engineer's judgement; they are no code approval."])


def changes_text(summary: Summary) -> str:
    changes = summary["changes"]
    rows = [
        row
        for row in changes["first"]
        if row["change"] in ("new_flag", "worse") or (row["change"] == "added" and row["new_status"] != "ok")
    ]
    lines = [f"# {changes['new_flag']:,} members with a new flag", "", f"Since {escaped(changes['baseline'])}:", ""]
    lines += _table([changes], ("new_flag", "worse", "added", "removed", "better", "cleared"))
    if said := other_version(summary, "en"):
        lines += [escaped(said), ""]
    if rows:
        names = ("building", "story", "member_id", "direction", "position", "change", "cause", "old_flags", "new_flags")
        lines += _table(rows, names)
    return "\n".join([*lines, "`changes.csv` lists every change."])


def publish(summary: Summary) -> None:
    create_markdown_artifact(
        summary_text(summary), "rcshear-summary", "Counts, what was not checked, the worst members"
    )
    if summary["changes"]:
        create_markdown_artifact(changes_text(summary), "rcshear-new-flags", "What got worse")
