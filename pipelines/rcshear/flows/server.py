"""The Prefect server of a run: the one that is configured, or else Prefect's embedded one on 127.0.0.1."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE, Popen
from urllib.parse import urlsplit

from prefect.client.orchestration import get_client
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from rcshear_schemas.settings import Job

from ..base.errors import RcshearError, SettingsError
from ..base.storage import first_line

_SERVER = Path(__file__).with_name("server_process.py")  # run by its path, since it must import Prefect late


def configured() -> bool:
    return bool(get_current_settings().api.url)


def refuse_unreachable(job: Job) -> None:
    """Workers on other machines cannot report to a server on 127.0.0.1."""
    address = job.scheduler or "127.0.0.1"
    host = urlsplit(address if "://" in address else f"//{address}").hostname
    if host not in ("127.0.0.1", "localhost", "::1") and not configured():
        raise SettingsError(
            "workers on other machines need a Prefect server that they can reach; set PREFECT_API_URL",
            "他の計算機のワーカーから届く Prefect サーバーが必要です。PREFECT_API_URL を設定してください",
        )


@contextmanager
def _embedded(temporary: bool) -> Iterator[str]:
    command = [sys.executable, "-P", str(_SERVER), "temporary" if temporary else "lasting"]
    # In a session of its own, Ctrl-C leaves it up until the run has reported its end.
    with (
        tempfile.TemporaryFile() as log,
        Popen(command, stdin=PIPE, stdout=PIPE, stderr=log, text=True, start_new_session=True) as process,
    ):
        assert process.stdout is not None
        if not (port := process.stdout.readline().strip()):
            log.seek(0)
            said = log.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise RcshearError(
                f"Prefect's server did not start ({said[:300]}); `rcshear check` needs none",
                f"Prefect サーバーが起動しません（{said[:300]}）。rcshear check はサーバーなしで動きます",
            )
        try:
            yield f"http://127.0.0.1:{port}/api"
        finally:
            EventsWorker.drain_all(timeout=10)
            APILogWorker.drain_all(timeout=10)


@contextmanager
def prefect_server(temporary: bool) -> Iterator[str]:
    """Yields the server's address, without any credentials."""
    if not configured():
        with _embedded(temporary) as url, temporary_settings({PREFECT_API_URL: url}):
            yield url
        return
    parts = urlsplit(get_current_settings().api.url or "")
    url = parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise RcshearError(
                f"no Prefect server answers at {url} ({first_line(error)}); check PREFECT_API_URL",
                f"{url} の Prefect サーバーが応答しません（{first_line(error)}）。PREFECT_API_URL を確認してください",
            )
    yield url
