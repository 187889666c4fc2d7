"""The Prefect server of a run: the one that is configured, or else Prefect's embedded one on 127.0.0.1."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from subprocess import PIPE, Popen
from urllib.parse import urlsplit

from prefect.client.orchestration import get_client
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from ..base.errors import RcshearError
from ..base.storage import first_line


def configured() -> bool:
    return bool(get_current_settings().api.url)


@contextmanager
def _embedded(temporary: bool) -> Iterator[str]:
    command = [sys.executable, "-P", "-m", f"{__package__}.server_process", "temporary" if temporary else "lasting"]
    # In a session of its own, Ctrl-C leaves it up until the run has reported its end.
    with (
        tempfile.TemporaryFile() as log,
        Popen(command, stdin=PIPE, stdout=PIPE, stderr=log, text=True, start_new_session=True) as process,
    ):
        assert process.stdout is not None
        if not (port := process.stdout.readline().strip()):
            log.seek(0)
            said = log.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise RcshearError(f"Prefect's server did not start ({said[:300]}); `rcshear check` needs none")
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
            raise RcshearError(f"no Prefect server answers at {url} ({first_line(error)}); check PREFECT_API_URL")
    yield url
