"""`rcshear explain`: one member's or story's calculation sheet."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ..base.errors import RcshearError
from .checking import Lang, settings_from
from .language import LANGUAGE, speak, t

Narrowing = Annotated[str | None, Option(metavar="TEXT", help="Where the id matches several rows.")]


def explain(
    folder: Annotated[str, Argument(metavar="DIR", help="A result folder. The input files are not needed.")],
    member_id: Annotated[str | None, Argument(metavar="[MEMBER_ID]", help="Without one, a story's sheet.")] = None,
    building: Narrowing = None,
    story: Narrowing = None,
    direction: Narrowing = None,
    position: Narrowing = None,
    pick: Annotated[int | None, Option(metavar="N", help="The Nth of the rows that match.")] = None,
    html: Annotated[Path | None, Option("--html", "--output", "-o", metavar="FILE", help="Write HTML instead.")] = None,
    lang: Lang = None,
) -> None:
    """Show one member's or story's calculation sheet."""
    from rich.text import Text

    from ..base.storage import Place
    from ..reports.sheets import Sheets
    from ..reports.sheets.lookup import SeveralRowsError, find, find_story
    from ..reports.sheets.story import members_in, story_sheet
    from ..reports.sheets.terminal import sheet_lines
    from ..results.stored import open_results
    from .terminal import console, printable, say

    asked = settings_from(None, lang=lang).lang if lang else None
    stored = open_results(Place.of(folder))
    speak(asked or stored.summary["settings"]["lang"])
    narrowing = {"building": building, "story": story, "direction": direction, "position": position}
    try:
        row = find(stored, member_id, narrowing, pick) if member_id is not None else find_story(stored, narrowing)
    except SeveralRowsError as error:
        for line in (t("error: {}", "エラー：{}", error.text.say(LANGUAGE.get())), *error.lines):
            say(line, stderr=True)
        raise typer.Exit(2) from None
    sheets = Sheets(stored, asked)
    if member_id is None:
        sheet = story_sheet(row, members_in(stored, [row])[0], sheets.settings, sheets.lang)
    else:
        sheet = sheets.of(row)
    if html is None:
        lines = (Text(printable(line), style) for line, style in sheet_lines(sheet))
        console().print(Text("\n").join(lines), soft_wrap=True)
        return
    from ..reports.display.pages import page
    from ..results.folder import OUTPUTS

    if html.name in OUTPUTS and Place.of(html).parent == stored.place:
        raise RcshearError(
            f"{html} is one of the run's own files; choose another name",
            f"{html} は結果のファイルです。別の名前を指定してください",
        )
    if html.exists() and html.suffix.lower() not in (".html", ".htm"):
        raise RcshearError(
            f"{html} exists and is not HTML; choose another name",
            f"{html} は既にあり、HTML ではありません。別の名前を指定してください",
        )
    html.parent.mkdir(parents=True, exist_ok=True)
    html.write_bytes(page("explain.html", sheet.lang, sheet=sheet, summary=stored.summary))
    for alert in sheet.alerts if sheet.differences else ():
        say(alert, "yellow", stderr=True)
    say(t("Wrote {}.", "{} を書き出しました。", html))
