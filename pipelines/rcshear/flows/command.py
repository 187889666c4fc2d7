"""`rcshear run`: the flow once, with a server to record it."""

import time
from pathlib import Path

from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId

from rcshear_schemas.settings import Job

from ..run.pipeline import Progress, Summary
from .flow import check_inventory
from .job import WATCH, GateError, Watch
from .server import configured, prefect_server, refuse_unreachable

_RECORDER_SECONDS = 10


def _await_recorder(watch: Watch) -> None:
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
    embedded, watch = not configured(), Watch(progress)
    WATCH.set(watch)
    with prefect_server(temporary=True):
        state = check_inventory(str(path.resolve()), return_state=True)
        if embedded and watch.summary:
            _await_recorder(watch)
        if not isinstance(state.result(raise_on_failure=False), GateError):
            state.result()
    assert watch.summary is not None
    return watch.summary
