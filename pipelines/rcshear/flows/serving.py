"""`rcshear serve`: the flow on a job's schedule."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from prefect.client.schemas.schedules import CronSchedule
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType
from pydantic import ValidationError

from rcshear_schemas.settings import Job

from ..base.errors import SettingsError
from ..checking.context import digest
from .flow import check_inventory, refuse_unreachable
from .server import configured, prefect_server


def serve_job(path: Path, job: Job, say: Callable[[str], None]) -> None:
    if not job.cron:
        raise SettingsError(f'{path}: serving needs a schedule, such as cron = "0 2 * * *"')
    zone, path = job.timezone or "UTC", path.resolve()
    try:
        CronSchedule(cron=job.cron, timezone=zone)
    except ValidationError:
        raise SettingsError(f"{path}: '{job.cron}' is not a cron schedule such as \"0 2 * * *\"") from None
    refuse_unreachable(job)
    name = re.sub(r"\W", "-", path.stem) + "-" + digest(str(path))[:6]  # jobs of one name stay apart
    if not configured():
        say("Starting a local Prefect server...")
    with suppress(KeyboardInterrupt), prefect_server(temporary=False) as url:
        say(f"Serving {name} at '{job.cron}' ({zone}). Its runs are at {url.removesuffix('/api')}. Ctrl-C stops it.")
        check_inventory.serve(
            name,
            schedule=Cron(job.cron, timezone=zone),
            parameters={"job": str(path)},
            limit=1,
            print_starting_message=False,
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
