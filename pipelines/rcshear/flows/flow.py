"""The public flow. Prefect may load this file by its path, so its imports are absolute."""

from pathlib import Path
from typing import Any

from prefect import flow

from rcshear.flows.job import carry_out


@flow(name="rcshear", flow_run_name="Check {job_path}", persist_result=False, retries=0)
def check_inventory(job_path: str | Path) -> dict[str, Any]:
    """Check the inventory of a job file, which is read afresh for each run, and return what `summary.json` holds.

    Where a `fail_on` condition holds, the flow run fails after the results are written.
    """
    return carry_out(Path(job_path))
