"""What a run shows in the terminal. Users' text is printed as text: no markup, and no control characters."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..base.printable import printable as printable

if TYPE_CHECKING:
    from ..run.pipeline import Progress

_COLOURS = {"ok": "green", "flagged": "red", "incomplete": "yellow", "rejected": "magenta"}
_MOST_LINES = 10
_QUIET_SECONDS = 1.0  # shorter work shows no bar


def console(stderr: bool = False) -> Console:
    found = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not found.is_terminal:
        found.width = max(found.width, 160)
    return found


def say(text: object, style: str = "", stderr: bool = False) -> None:
    console(stderr).print(Text(printable(text), style), soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator["Progress"]:
    start, screen = time.monotonic(), console(stderr=True)
    shown: list[Any] = []

    def update(stage: str, done: int, total: int) -> None:
        if (
            not shown
            and screen.is_terminal
            and (time.monotonic() - start > _QUIET_SECONDS or (stage == "Checking" and total > 2))
        ):
            from rich.progress import Progress

            bar = Progress(console=screen, transient=True)
            shown.extend((bar, bar.add_task(stage)))
            bar.start()
        if shown:
            shown[0].update(shown[1], description=stage, completed=done, total=total)

    try:
        yield update
    finally:
        if shown:
            shown[0].stop()


def _lines(lines: list[str], style: str, stderr: bool = False) -> None:
    for line in lines[:_MOST_LINES]:
        say(line, style, stderr)
    if len(lines) > _MOST_LINES:
        say(f"... and {len(lines) - _MOST_LINES} more, in summary.json", style, stderr)


def _headings(headers: list[dict[str, str | None]]) -> None:
    pairs = dict.fromkeys(pair for header in headers for pair in header.items())
    same = [heading for heading, read in pairs if heading == read]
    renamed = [f"{heading} → {read}" for heading, read in pairs if read and heading != read]
    passed = [heading for heading, read in pairs if not read]
    for title, items in (("Read", renamed + same), ("Passed through", passed)):
        if items:
            say(f"{title}: {', '.join(items[:60])}{', ...' * (len(items) > 60)}", "dim")


def _worst(rows: list[dict[str, Any]]) -> Table:
    table = Table(title="Worst members", title_justify="left", box=None, pad_edge=False, header_style="bold")
    figures = {"margin": "shear_margin", "P(shear first)": "p_shear_first", "P(brittle)": "p_brittle"}
    for name in ("building", "story", "member", "level", *figures, "flags"):
        table.add_column(name, justify="right" if name in figures else "left", overflow="fold")
    for row in rows:
        member = " ".join(filter(None, (row["member_id"], row["direction"])))
        numbers = ("" if row[name] is None else f"{row[name]:.2f}" for name in figures.values())
        cells = (
            row["building"],
            row["story"] or "",
            member,
            row["flag_level"],
            *numbers,
            row["flags"].replace(";", " "),
        )
        table.add_row(*(Text(printable(cell)[:80]) for cell in cells))
    return table


def show_summary(summary: dict[str, Any], output: str) -> None:
    from ..reports.display.words import other_version

    screen, files = console(), summary["files"]
    _headings(summary["headings"] + (summary["forces"] or {}).get("headings", []))
    counts = [Text(f"{n:,} {name}", _COLOURS[name] if n else "dim") for name, n in summary["counts"].items()]
    if summary["counts"]["flagged"]:
        counts[1] += Text(" ({fails:,} fails, {at_risk:,} at_risk)".format(**summary["flag_levels"]))
    title = (
        f"\n{summary['rows']:,} rows from {files['total'] - files['failed']:,} file(s), {files['reused']:,} reused: "
    )
    screen.print(Text(title, "bold") + Text(", ").join(counts), soft_wrap=True)
    missing = [f"{code[8:]} ({count:,})" for code, count in summary["notes"].items() if code.startswith("missing:")]
    if missing and not summary["settings"]["methods"]:
        say(f"Missing inputs: {', '.join(missing)}", "yellow")
    if summary["not_checked"]:
        say(
            "Not checked: " + ", ".join(f"{count:,} {kind}" for kind, count in summary["not_checked"].items()), "yellow"
        )
    if ignored := summary["ignored"]:
        say(f"Not schedules, so not read: {', '.join(ignored[:5])}{', ...' * (len(ignored) > 5)}", "yellow")
    if changes := summary["changes"]:
        kinds = [
            f"{count:,} {kind}" for kind, count in changes.items() if isinstance(count, int) and kind != "new" and count
        ]
        say(f"Since the baseline: {', '.join(kinds) or 'no change'}")
        if said := other_version(summary, "en"):
            say(said, "yellow")
    if summary["worst"]:
        screen.print()
        screen.print(_worst(summary["worst"]))
    _lines([f"warning: {warning}" for warning in summary["warnings"]], "yellow", stderr=True)
    _lines([f"not checked: {i['file']}: {i['error']}" for i in summary["inputs"] if i["error"]], "red", stderr=True)
    first = "report.html" if "report.html" in summary["outputs"] else "flagged.csv"
    reasons = "; rejected.csv gives the reasons" if summary["counts"]["rejected"] else ""
    screen.print()
    say(f"Results are in {output}. Start with {first}{reasons}.")
