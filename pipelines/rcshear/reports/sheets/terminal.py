"""A sheet as lines for the terminal, each with a style."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from rcshear_core.formulas.method import EVIDENCE
from rcshear_schemas.codes import describe_flag, describe_note
from rcshear_schemas.columns import KEY

from ..display.text_charts import chart_lines
from ..display.words import COLOURS, LEVELS, NO_APPROVAL, clipped, codes, label, table_heading, word
from .sheet import Block, Part, Sheet

Styled = tuple[str, str]


def _table(rows: Sequence[Sequence[str]]) -> Iterator[Styled]:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        yield f"  {'  '.join(cells)}".rstrip(), ""


def _title(text: str) -> Iterator[Styled]:
    yield "", ""
    yield text, "bold"


def _block(block: Block) -> Iterator[Styled]:
    if block.title:
        yield f"  [{block.title}]", "cyan"
    if block.inputs:
        yield f"  {', '.join(block.inputs)}", "dim"
    for line in block.lines:
        lead = f"  {line.symbol} = "
        whole = lead + " = ".join([*line.sides, line.value])
        if len(whole) <= 100:
            yield whole, ""
        else:
            for k, side in enumerate([*line.sides, line.value]):
                yield (f"{'= ':>{len(lead)}}" if k else lead) + side, ""
        yield from ((f"      {branch}", "dim") for branch in line.branches)
        yield from ((f"      {limit}", "yellow") for limit in line.limits)
    yield from _table(block.table)
    if block.remark:
        yield f"  {block.remark}", ""


def _part(sheet: Sheet, part: Part) -> Iterator[Styled]:
    yield from _title(part.title + f": {part.method}" * bool(part.method))
    if part.evidence:
        level = LEVELS[part.evidence].say(sheet.lang), EVIDENCE[part.evidence].say(sheet.lang)
        yield sheet.say("  Source: {}", "  出典：{}", part.source), "dim"
        yield sheet.say("  Evidence: {}; {}", "  根拠：{}。{}", *level), "dim"
    for block in part.blocks:
        yield from _block(block)


def sheet_lines(sheet: Sheet) -> Iterator[Styled]:
    row, lang = sheet.row, sheet.lang
    yield " / ".join(clipped(row[name], 300) for name in KEY if row[name]), "bold"
    place = (str(row[name]) for name in ("source_file", "source_sheet", "source_row") if row[name] is not None)
    yield ":".join(place), "dim"
    status = ", ".join(word(row[name], lang) for name in ("status", "flag_level") if row[name])
    yield f"{label('status', lang)}: {status}", f"bold {COLOURS[row['status']]}"
    yield from ((f"  {describe_flag(code).say(lang)} ({code})", "red") for code in codes(row["flags"]))
    yield from ((alert, "bold yellow") for alert in sheet.alerts)
    if sheet.problems:
        yield from _title(sheet.say("Why the row was rejected", "入力エラーの内容"))
        yield from _table([[table_heading(name, lang) for name in ("column", "value", "reason")], *sheet.problems])
    notes = [(f"{describe_note(code).say(lang)} ({code})",) for code in codes(row["notes"])]
    for title, rows in (
        (sheet.say("Results", "結果"), sheet.results),
        (label("notes", lang), notes),
        (sheet.say("Inputs as given", "入力値"), sheet.given),
        (sheet.say("Inputs as resolved", "計算に用いた値"), sheet.resolved),
    ):
        if rows:
            yield from _title(title)
            yield from _table(rows)
    for part in sheet.parts:
        yield from _part(sheet, part)
    figures = [(sheet.drawing.title, sheet.drawing.lines(), sheet.drawing.caption)] if sheet.drawing else []
    for title, lines, caption in figures + [(chart.title, chart_lines(chart), chart.caption) for chart in sheet.charts]:
        yield from _title(title)
        yield from ((f"  {line}", "") for line in (*lines, caption))
    yield "", ""
    yield NO_APPROVAL.say(lang), "dim"
