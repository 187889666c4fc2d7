"""The commands beside checking: `methods`, `design`, `template`, `example` and `import`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .checking import Config, Lang, settings_from
from .language import t


def methods(
    ids: Annotated[list[str] | None, Argument(metavar="[ID]...", help="Show these in full, with equations.")] = None,
    lang: Lang = None,
) -> None:
    """List the formulas: id, source, evidence level, inputs and range."""
    from ..tools.catalogue import method_lines
    from .terminal import say

    settings = settings_from(None, methods=ids or "all", lang=lang)
    for name in settings.methods:
        first, *rest = method_lines(name, settings.lang, in_full=bool(ids))
        say(first, "bold")
        for line in rest:
            say(f"    {line}")


def design(
    schedule: Annotated[str, Argument(metavar="SCHEDULE", help="Sections with `shear_kn` and `moment_knm`.")],
    output: Annotated[Path, Option("--output", "-o", metavar="DIR|FILE.csv", help="Where the sized schedule goes.")],
    angle: Annotated[
        float | None, Option(metavar="DEGREES", help="The crack angle; by default that of least steel.")
    ] = None,
    lang: Lang = None,
    config: Config = None,
) -> None:
    """Size stirrups and tension steel by Suzuki's method, beside a 45° truss."""
    from ..tools.design import write_design
    from .terminal import say

    path, counts = write_design(schedule, output, angle, settings_from(config, lang=lang))
    say(", ".join(f"{count:,} {status}" for status, count in counts.items()))
    say(
        t(
            "{} is a schedule. Its fy_mpa holds specified strengths: clear it when you check the bars you choose.",
            "{} は部材表です。fy_mpa は規格値のため、選んだ配筋を検定する際は消してください。",
            path,
        )
    )


def template(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="Ends in .xlsx or .csv.")] = None,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The same.")] = Path("schedule.xlsx"),
    lang: Lang = None,
) -> None:
    """Write a starter schedule with example rows."""
    from ..tools.templates import write_template
    from .terminal import say

    write_template(file or output, settings_from(None, lang=lang).lang)
    say(
        t(
            "Wrote {}. Its rows are invented examples: replace them.",
            "{} を書き出しました。行は架空の例です。置き換えてください。",
            file or output,
        )
    )


def example(folder: Annotated[Path, Argument(metavar="DIR", help="A folder, new or not.")], lang: Lang = None) -> None:
    """Write the example job and its invented schedules."""
    from ..tools.example import write_example
    from .terminal import say

    settings_from(None, lang=lang)
    job = write_example(folder)
    say(
        t(
            "Wrote the example, which is invented. Now: rcshear run {}",
            "架空の例題を書き出しました。次に：rcshear run {}",
            job,
        )
    )


def import_model(
    file: Annotated[str, Argument(metavar="FILE", help="A section list, a force table or an ST-Bridge model.")],
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="Ends in .xlsx or .csv.")],
    stories: Annotated[Path | None, Option(metavar="FILE", help="Also write a model's stories table.")] = None,
    lang: Lang = None,
    config: Config = None,
) -> None:
    """Write a file as the plain schedule that it is read as, to check our reading or to edit it."""
    from ..tools.templates import write_imported, write_stories
    from .terminal import say, warn

    settings = settings_from(config, lang=lang)
    if stories:
        write_stories(file, stories, settings.lang)
    rows, findings = write_imported(file, output, settings)
    say(
        t(
            "Wrote {:,} rows to {}. Fill in what is missing, then check it.",
            "{:,} 行を {} に書き出しました。不足する値を記入してから検定してください。",
            rows,
            output,
        )
    )
    if left_out := ", ".join(f"{count:,} {kind}" for kind, count in findings.not_checked.items()):
        say(t("Left out: ", "対象外：") + left_out, "yellow")
    for warning in findings.warnings:
        warn(warning.say(settings.lang))
