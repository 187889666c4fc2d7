"""The commands that check members: `check`, `run` and `serve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from .language import speak, t
from .tuning import defer_pandas, quiet_prefect

if TYPE_CHECKING:
    from rcshear_schemas.settings import Job, Settings

Config = Annotated[Path | None, Option(metavar="FILE", help="Settings in TOML. Options overrule them.")]
JobFile = Annotated[Path, Argument(metavar="JOB.toml", help="The job: `inputs`, `output` and any setting.")]
Lang = Annotated[str | None, Option(metavar="en|ja", help="The language of what people read.")]


class GateExit(SystemExit):
    """A `--fail-on` condition holds."""


def settings_from(config: Path | None, **options: Any) -> "Settings":
    """Options that were not given leave the file's settings as they are."""
    from ..readers.config import load_settings, stated_language

    speak(options.get("lang") or (config and stated_language(config)))
    return load_settings(config, **{name: v for name, v in options.items() if v is not None and v is not False})


def _job(path: Path) -> "Job":
    from ..readers.config import load_job, stated_language

    speak(stated_language(path))
    quiet_prefect()
    return load_job(path)


def _finish(summary: dict[str, Any], output: str, settings: "Settings") -> None:
    from ..base.storage import public
    from ..run.pipeline import failures
    from .summary import show_summary
    from .terminal import say

    show_summary(summary, public(output))
    if failed := failures(summary, settings):
        say(t("Failing on: {}", "終了コード1の条件に該当：{}", ", ".join(failed)), "bold red", stderr=True)
        raise GateExit(1)


def check(
    schedules: Annotated[list[str], Argument(metavar="SCHEDULE...", help="Files, folders or globs.")],
    output: Annotated[str, Option("--output", "-o", metavar="DIR", help="The result folder.")],
    flexure: Annotated[str | None, Option(metavar="ID", help="The flexural method.")] = None,
    shear: Annotated[str | None, Option(metavar="ID", help="The shear method.")] = None,
    methods: Annotated[list[str] | None, Option(metavar="all|ID,ID", help="More strengths, side by side.")] = None,
    forces: Annotated[str | None, Option(metavar="FILE", help="A table of forces by load case.")] = None,
    stories: Annotated[str | None, Option(metavar="FILE", help="A table of stories and weights, for Is.")] = None,
    calibration: Annotated[str | None, Option(metavar="FILE", help="Scatter models from `calibrate`.")] = None,
    assume_axial_ratio: Annotated[float | None, Option(metavar="X", help="For unknown axial forces.")] = None,
    assume_line_load: Annotated[float | None, Option(metavar="KN_PER_M", help="For unknown gravity shear.")] = None,
    baseline: Annotated[str | None, Option(metavar="DIR", help="Earlier results to compare with.")] = None,
    format: Annotated[list[str] | None, Option(metavar="csv,xlsx", help="Also write all results so.")] = None,
    lang: Lang = None,
    no_report: Annotated[bool, Option("--no-report", help="Skip report.html.")] = False,
    partitioned: Annotated[bool, Option("--partitioned", help="Write the results as a folder of parts.")] = False,
    fail_on: Annotated[
        list[str] | None, Option(metavar="flagged|incomplete|rejected|new", help="Exit with status 1 on these.")
    ] = None,
    config: Config = None,
) -> None:
    """Check schedules at once, without Prefect."""
    defer_pandas()
    from ..run.pipeline import run
    from .terminal import progress_bar

    settings = settings_from(
        config,
        flexure=flexure,
        shear=shear,
        methods=methods or None,
        forces=forces,
        stories=stories,
        calibration=calibration,
        assume_axial_ratio=assume_axial_ratio,
        assume_line_load=assume_line_load,
        baseline=baseline,
        format=format or None,
        lang=lang,
        no_report=no_report,
        partitioned=partitioned,
        fail_on=fail_on or None,
    )
    with progress_bar() as progress:
        summary = run(schedules, output, settings, progress=progress)
    _finish(summary, output, settings)


def run(job: JobFile) -> None:
    """Run a job as a Prefect flow."""
    from .terminal import progress_bar

    settings = _job(job)
    from ..flows.command import run_job

    with progress_bar() as progress:
        summary = run_job(job, settings, progress)
    _finish(summary, settings.output, settings)


def serve(job: JobFile) -> None:
    """Run a job on its `cron`, until interrupted."""
    settings = _job(job)
    from ..flows.serving import serve_job
    from .terminal import say

    serve_job(job, settings, say)
