"""The command `study`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .checking import Config, Lang, settings_from
from .language import t


def study(
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="Where study.html and its tables go.")],
    tests: Annotated[
        list[Path] | None, Argument(metavar="[TESTS]...", help="Tables of tests, as for calibrate.")
    ] = None,
    lang: Lang = None,
    config: Config = None,
) -> None:
    """Reproduce the four papers' figures and tables, on your tests if you give some."""
    from ..tools.study import report
    from .terminal import say, warn

    done = report.study(tests or [], output, settings_from(config, lang=lang))
    for warning in done.warnings:
        warn(warning)
    if done.rejected:
        warn(
            t(
                "{:,} row(s) were rejected; {} gives the reasons",
                "入力エラー {:,} 行（理由は {}）",
                done.rejected,
                report.REJECTED,
            )
        )
    plots = sum(len(one.charts) for one in done.exhibits)
    say(
        t(
            "{} plots are in {}, with their tables beside it.",
            "{} 図を {} に、表を同じフォルダーに出力しました。",
            plots,
            output / report.REPORT,
        )
    )
    if lacking := sum(bool(one.needs) for one in done.exhibits):
        say(
            t(
                "Tests would add to {} of the studies; the report says which tests.",
                "{} 件の検討は実験値があれば補えます（必要な実験は報告書に記載）。",
                lacking,
            )
        )
