"""The command `calibrate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .checking import Config, Lang, settings_from
from .language import t

_MOST_LINES = 12


def calibrate(
    tests: Annotated[Path, Argument(metavar="TESTS", help="A schedule with `observed_shear_kn`, or a folder of them.")],
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="Where calibration.json and its report go.")],
    methods: Annotated[list[str] | None, Option(metavar="all|ID,ID", help="Those to fit; by default all.")] = None,
    risk: Annotated[
        list[float] | None, Option(metavar="P", help="Of a safety factor; by default 0.1, 0.05 and 0.01. Repeatable.")
    ] = None,
    name: Annotated[str | None, Option(metavar="TEXT", help="What results cite; by default the file's name.")] = None,
    lang: Lang = None,
    no_report: Annotated[bool, Option("--no-report", help="Skip the plots and calibration.html.")] = False,
    config: Config = None,
) -> None:
    """Fit scatter models to laboratory tests, for `check --calibration`."""
    from ..tools import calibration
    from ..tools.calibration import FILE, REPORT
    from ..tools.calibration.report import summary
    from .terminal import say, warn

    settings = settings_from(config, methods=methods or None, lang=lang, no_report=no_report)
    done = calibration.calibrate(tests, output, settings, name, risk or calibration.RISKS)
    say(summary(done.tables, settings.lang), "bold")
    fits = done.tables["fits"]
    fits = fits[fits["in_file"]].sort_values("log_sd")
    english = f"{'method':20}{'group':20}{'tests':>6}{'mean':>7}{'COV %':>7}{'ln mean':>9}{'ln SD':>7}"
    say(t(english, f"{'算定式':17}{'部材群':17}{'体数':>4}{'平均':>5}{'COV %':>7}{'ln平均':>7}{'ln SD':>7}"), "dim")
    for row in fits.head(_MOST_LINES).to_dict("records"):
        figures = f"{row['mean']:7.2f}{100 * row['cov']:7.1f}{row['log_mean']:9.3f}{row['log_sd']:7.3f}"
        say(f"{row['method']:20}{row['group']:20}{row['tests']:6}{figures}")
    if len(fits) > _MOST_LINES:
        say(
            t("... and {} that scatter more, in fits.csv", "ほか {} 件は fits.csv にあります", len(fits) - _MOST_LINES),
            "dim",
        )
    for warning in done.warnings:
        warn(warning)
    if rejected := len(done.tables["rejected"]):
        warn(
            t(
                "{:,} row(s) were rejected; rejected.csv gives the reasons",
                "入力エラー {:,} 行（理由は rejected.csv）",
                rejected,
            )
        )
    say(
        t(
            "Read {}, then check with --calibration {}",
            "{} を確認し、--calibration {} で検定します",
            output / ("fits.csv" if settings.no_report else REPORT),
            output / FILE,
        )
    )
