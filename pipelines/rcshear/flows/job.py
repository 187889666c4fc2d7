"""A job's run inside a flow."""

from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import cast
from uuid import UUID

from prefect.context import FlowRunContext
from prefect.states import Completed

from ..base.errors import RcshearError, speaking
from ..base.storage import Place
from ..readers.config import load_job
from ..results.folder import stored_summary
from ..run import pipeline
from ..run.pipeline import Progress, Summary
from .artifacts import publish
from .catching_up import why_skipped
from .runners import tasks_of


@dataclass
class Watch:
    """What passes between a run and the command that started it. A flow's parameters must be plain data."""

    progress: Progress = lambda stage, done, total: None
    summary: Summary | None = None
    flow_run: UUID | None = None
    tasks: int = 0


WATCH: ContextVar[Watch] = ContextVar("watch")


class GateError(RcshearError):
    """The results are written, and a `fail_on` condition holds."""


def carry_out(path: Path) -> Summary:
    job, watch, context = load_job(path), WATCH.get(Watch()), FlowRunContext.get()
    flow_run, last = context and context.flow_run, stored_summary(Place.of(job.output))
    if flow_run and last and (reason := why_skipped(flow_run, last)):
        return cast(Summary, Completed(name="Skipped", message=reason, data=last))
    with speaking(job.lang):
        with tasks_of(job) as tasks:
            summary = pipeline.run(job.inputs, job.output, job, tasks, watch.progress, compare_with_previous=True)
        watch.summary, watch.tasks, watch.flow_run = summary, tasks.started, flow_run.id if flow_run else None
        publish(summary)
        if failed := ", ".join(pipeline.failures(summary, job)):
            raise GateError(f"failing on: {failed}", f"fail_on の条件に該当：{failed}")
    return summary
