"""The Prefect server of a run: the one that is configured, or else Prefect's embedded one on 127.0.0.1."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from prefect.client.orchestration import get_client
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from ..errors import RcshearError
from ..storage import first_line

_START_SECONDS = 300
_USUAL_PORT = 4200


def configured() -> bool:
    return bool(get_current_settings().api.url)


def _free_port(wanted: int) -> int:
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.1", wanted))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _listens(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
        return True
    return False


@contextmanager
def _embedded(temporary: bool) -> Iterator[str]:
    port = _free_port(0 if temporary else _USUAL_PORT)
    mode = "temporary" if temporary else "lasting"
    command = [sys.executable, "-P", "-m", f"{__package__}.server_process", str(port), mode]
    # In a session of its own, Ctrl-C leaves it up until the run has reported its end.
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log, start_new_session=True) as process,
    ):
        deadline = time.monotonic() + _START_SECONDS
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                log.seek(0)
                said = log.read().decode(errors="replace").strip().rpartition("\n")[2]
                raise RcshearError(f"Prefect's server did not start ({said[:300]}); `rcshear check` needs none")
            time.sleep(0.1)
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
