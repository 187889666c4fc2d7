"""The flow: a job's run as Prefect tasks."""

import time
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from uuid import UUID

from prefect import flow
from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId
from prefect.context import FlowRunContext

from rcshear_schemas.settings import Job

from ..base.errors import RcshearError, SettingsError
from ..readers.config import load_job
from ..run import pipeline
from ..run.pipeline import Progress, Summary
from .artifacts import publish
from .runners import needs_own_server, tasks_of
from .server import configured, prefect_server

_RECORDER_SECONDS = 10


@dataclass
class _Watch:
    """What passes between a run and the command that started it. A flow's parameters must be plain data."""

    progress: Progress = lambda stage, done, total: None
    summary: Summary | None = None
    flow_run: UUID | None = None
    tasks: int = 0


_watch: ContextVar[_Watch] = ContextVar("watch")


class GateError(RcshearError):
    """The results are written, and a `fail_on` condition holds."""


@flow(name="rcshear", persist_result=False, retries=0)
def check_inventory(job: str) -> None:
    """Check the inventory of a job file, which is read afresh for each run."""
    _check_inventory(job)  # Dask copies a flow's own function with all that it names, and `_watch` cannot be copied


def _check_inventory(job: str) -> None:
    settings, watch, context = load_job(Path(job)), _watch.get(_Watch()), FlowRunContext.get()
    with tasks_of(settings) as tasks:
        summary = pipeline.run(
            settings.inputs, settings.output, settings, tasks, watch.progress, compare_with_previous=True
        )
    watch.summary, watch.tasks = summary, tasks.started
    watch.flow_run = context.flow_run.id if context and context.flow_run else None
    publish(summary)
    if failed := pipeline.failures(summary, settings):
        raise GateError(f"failing on: {', '.join(failed)}")


def refuse_unreachable(job: Job) -> None:
    if needs_own_server(job) and not configured():
        raise SettingsError("workers on other machines need a Prefect server that they can reach; set PREFECT_API_URL")


def _await_recorder(watch: _Watch) -> None:
    """The server records task runs a moment after they end, so it must not stop at once."""
    ours = FlowRunFilter(id=FlowRunFilterId(any_=[watch.flow_run] if watch.flow_run else []))
    deadline = time.monotonic() + _RECORDER_SECONDS
    with get_client(sync_client=True) as client:
        while time.monotonic() < deadline:
            last = client.read_task_runs(flow_run_filter=ours, offset=max(watch.tasks - 100, 0), limit=200)
            if len(last) >= min(watch.tasks, 100) and all(run.state and run.state.is_final() for run in last):
                return
            time.sleep(0.1)


def run_job(path: Path, job: Job, progress: Progress) -> Summary:
    refuse_unreachable(job)
    embedded, watch = not configured(), _Watch(progress)
    _watch.set(watch)
    with prefect_server(temporary=True):
        state = check_inventory(str(path.resolve()), return_state=True)
        if embedded and watch.summary:
            _await_recorder(watch)
        if not isinstance(state.result(raise_on_failure=False), GateError):
            state.result()
    assert watch.summary is not None
    return watch.summary
