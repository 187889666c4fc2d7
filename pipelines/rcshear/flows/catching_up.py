"""After an outage Prefect starts every missed run. Each would take the one before as its baseline, and so leave
`changes.csv` empty. One run catches up, and the others are skipped."""

from datetime import UTC, datetime, timedelta

from prefect.client.orchestration import get_client
from prefect.client.schemas.objects import FlowRun

from ..run.pipeline import Summary

_MISSED = timedelta(hours=1)  # a run this late gives way to one that is due within `_SOON`
_SOON = timedelta(hours=6)


def why_skipped(run: FlowRun, last: Summary) -> str:
    """Empty where the run should go on. `last` describes the results in its output folder."""
    if not (run.deployment_id and (due := run.expected_start_time)):
        return ""
    if (started := datetime.fromisoformat(last.get("started") or last["created"])) > due:
        return f"The run of {started:%Y-%m-%d %H:%M} UTC began after this one was due, and stands for it"
    if (now := datetime.now(UTC)) - due > _MISSED:
        with get_client(sync_client=True) as client:
            coming = client.get_scheduled_flow_runs_for_deployments([run.deployment_id], now + _SOON)
        if any(other.expected_start_time and other.expected_start_time > now for other in coming):
            return "It was missed, and the next run is due within six hours"
    return ""
