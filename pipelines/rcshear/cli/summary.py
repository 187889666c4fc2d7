"""What a finished run shows in the terminal."""

from typing import Any

from rich.table import Table
from rich.text import Text

from ..base.printable import printable
from ..reports.display import words
from .language import LANGUAGE, t
from .terminal import console, say

_MOST_LINES = 10


def _code(code: str) -> str:
    """In English the terminal shows the codes that the files hold."""
    return t(code, words.word(code, "ja"))


def _lines(lines: list[str], style: str) -> None:
    for line in lines[:_MOST_LINES]:
        say(line, style, stderr=True)
    if (more := len(lines) - _MOST_LINES) > 0:
        say(t("... and {} more, in summary.json", "ほか {} 件は summary.json にあります", more), style, stderr=True)


def _listed(title: str, items: list[str], style: str, most: int = 60) -> None:
    if items:
        say(f"{title}{', '.join(items[:most])}{', ...' * (len(items) > most)}", style)


def _headings(headers: list[dict[str, str | None]]) -> None:
    pairs = dict.fromkeys(pair for header in headers for pair in header.items())
    renamed = [f"{heading} → {read}" for heading, read in pairs if read and heading != read]
    _listed(t("Read: ", "読んだ列："), renamed + [heading for heading, read in pairs if heading == read], "dim")
    _listed(t("Passed through: ", "そのまま転記した列："), [heading for heading, read in pairs if not read], "dim")


def _counts(summary: dict[str, Any]) -> Text:
    files = summary["files"]
    counts = [
        Text(f"{n:,} {_code(name)}", words.COLOURS[name] if n else "dim") for name, n in summary["counts"].items()
    ]
    if summary["counts"]["flagged"]:
        counts[1] += Text(f" ({', '.join(f'{n:,} {_code(level)}' for level, n in summary['flag_levels'].items())})")
    said = summary["rows"], files["total"] - files["failed"], files["reused"]
    title = t("\n{:,} rows from {:,} file(s), {:,} reused: ", "\n{:,} 行（{:,} ファイル、うち再利用 {:,}）：", *said)
    return Text(title, "bold") + Text(", ").join(counts)


def _worst(rows: list[dict[str, Any]]) -> Table:
    title = t("Worst members", "深刻な部材")
    table = Table(title=title, title_justify="left", box=None, pad_edge=False, header_style="bold")
    figures = {
        t("margin", "余裕度"): "shear_margin",
        t("P(shear first)", "せん断先行確率"): "p_shear_first",
        t("P(brittle)", "脆性確率"): "p_brittle",
    }
    for name in (*t("building story member level", "建物 階 部材 区分").split(), *figures, t("flags", "指摘")):
        table.add_column(name, justify="right" if name in figures else "left", overflow="fold")
    for row in rows:
        member = " ".join(
            filter(None, (row["member_id"], row["direction"], row["position"] and _code(row["position"])))
        )
        numbers = ("" if row[name] is None else f"{row[name]:.2f}" for name in figures.values())
        flags = " ".join(t(code, words.short_flag(code).ja) for code in words.codes(row["flags"]))
        cells = (row["building"], row["story"] or "", member, _code(row["flag_level"]), *numbers, flags)
        table.add_row(*(Text(printable(cell)[:120]) for cell in cells))
    return table


def _grades(diagnosis: dict[str, Any]) -> None:
    counts = ", ".join(f"{n:,} {_code(grade)}" for grade, n in diagnosis["buildings"].items() if n)
    say("")
    say(
        t("Buildings by grade (Is is reconstructed): {}", "建物の判定（Is値は再構成した方法による）：{}", counts),
        "bold",
    )

    def line(row: dict[str, Any], before: str = "") -> None:
        place = " ".join(filter(None, (row["building"], row["story"], row["direction"])))
        figure = "" if row["is_2"] is None else f", Is {row['is_2']:.2f} / Iso {row['iso']:.2f}"
        why = words.in_words("notes", row["diagnosis_notes"], LANGUAGE.get()) * (row["grade"] == "incomplete")
        say(f"  {place}: {before}{_code(row['grade'])}{figure}{f' ({why})' * bool(why)}", words.COLOURS[row["grade"]])

    for row in diagnosis["worst"][:5]:
        line(row)
    if changed := (diagnosis["changes"] or {}).get("first"):
        say(t("Grades that changed since the baseline:", "前回から判定が変化した階："))
        for row in changed[:_MOST_LINES]:
            line(row, f"{_code(row['old_grade'])} → ")


def show_summary(summary: dict[str, Any], output: str) -> None:
    screen = console()
    _headings(summary["headings"] + (summary["forces"] or {}).get("headings", []))
    screen.print(_counts(summary), soft_wrap=True)
    missing = [f"{code[8:]} ({count:,})" for code, count in summary["notes"].items() if code.startswith("missing:")]
    _listed(t("Missing inputs: ", "未入力："), [] if summary["settings"]["methods"] else missing, "yellow")
    left_out = [f"{count:,} {kind}" for kind, count in summary["not_checked"].items()]
    _listed(t("Not checked: ", "検定対象外："), left_out, "yellow")
    _listed(t("Not schedules, so not read: ", "部材表でないため読まないファイル："), summary["ignored"], "yellow", 5)
    if changes := summary["changes"]:
        kinds = [f"{n:,} {_code(kind)}" for kind, n in changes.items() if isinstance(n, int) and kind != "new" and n]
        say(t("Since the baseline: {}", "前回からの変化：{}", ", ".join(kinds) or t("no change", "なし")))
        if said := words.other_version(summary, LANGUAGE.get()):
            say(said, "yellow")
    if summary["worst"]:
        screen.print()
        screen.print(_worst(summary["worst"]))
    if summary["diagnosis"]:
        _grades(summary["diagnosis"])
    _lines([t("warning: {}", "警告：{}", warning) for warning in summary["warnings"]], "yellow")
    failed = (item for item in summary["inputs"] if item["error"])
    _lines([t("not checked: {}: {}", "未検定：{}：{}", item["file"], item["error"]) for item in failed], "red")
    first = "report.html" if "report.html" in summary["outputs"] else "flagged.csv"
    reasons = t("; rejected.csv gives the reasons", "入力エラーの理由は rejected.csv にあります。")
    reasons *= bool(summary["counts"]["rejected"])
    screen.print()
    say(
        t(
            "Results are in {}. Start with {}{}.",
            "結果は {} にあります。まず {} を開いてください。{}",
            output,
            first,
            reasons,
        )
    )
