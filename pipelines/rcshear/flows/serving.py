"""`rcshear serve`: the flow on a job's schedule."""

import asyncio
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from prefect.schedules import Cron
from prefect.server.schemas.schedules import CronSchedule
from prefect.types.entrypoint import EntrypointType

from rcshear_core.base.text import Text
from rcshear_schemas.settings import Job

from ..base.errors import SettingsError
from ..checking.context import digest
from .flow import check_inventory
from .server import configured, prefect_server, refuse_unreachable

_STARTING = Text("Starting a local Prefect server...", "ローカルの Prefect サーバーを起動しています...")
_SERVING = Text(
    "Serving {} at '{}' ({}). Its runs are at {}. Ctrl-C stops it.",
    "{} を '{}'（{}）で実行します。実行記録は {} にあります。Ctrl-C で停止します。",
)
_NEXT = Text("Next run: {}; then {}.", "次回の実行：{}、その後は {}。")
_SIX_FIELDS = Text(
    "warning: of six fields the last is the second, and the first still the minute. Check those times.",
    "警告：6項目の cron では最後が秒、最初は分です。上記の時刻を確認してください。",
)


def _next_runs(path: Path, cron: str, zone: str) -> list[datetime]:
    """As Prefect's scheduler reckons them."""
    try:
        schedule = CronSchedule(cron=cron, timezone=zone)
    except ValueError:
        raise SettingsError(
            f"{path}: '{cron}' is not a cron schedule such as \"0 2 * * *\"",
            f"{path}：'{cron}' は cron の書式（例：\"0 2 * * *\"）ではありません",
        ) from None
    with suppress(ValueError):
        if dates := asyncio.run(schedule.get_dates(3)):
            return list(dates)
    raise SettingsError(f"{path}: the schedule '{cron}' never fires", f"{path}：'{cron}' に該当する日時がありません")


def serve_job(path: Path, job: Job, say: Callable[[str], None]) -> None:
    if not job.cron:
        raise SettingsError(
            f'{path}: serving needs a schedule, such as cron = "0 2 * * *"',
            f'{path}：serve には cron = "0 2 * * *" のような実行予定が必要です',
        )
    zone, path, lang = job.timezone or "UTC", path.resolve(), job.lang
    _next_runs(path, job.cron, zone)
    refuse_unreachable(job)
    name = re.sub(r"\W", "-", path.stem) + "-" + digest(str(path))[:6]  # jobs of one name stay apart
    if not configured():
        say(_STARTING.say(lang))
    with suppress(KeyboardInterrupt), prefect_server(temporary=False) as url:
        say(_SERVING.say(lang).format(name, job.cron, zone, url.removesuffix("/api")))
        first, *later = (f"{date:%Y-%m-%d %H:%M:%S %Z}" for date in _next_runs(path, job.cron, zone))
        say(_NEXT.say(lang).format(first, ", ".join(later)))
        if len(job.cron.split()) > 5:
            say(_SIX_FIELDS.say(lang))
        check_inventory.serve(
            name,
            schedule=Cron(job.cron, timezone=zone),
            parameters={"job_path": str(path)},
            limit=1,
            print_starting_message=False,
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
