import subprocess
import sys
from urllib.request import urlopen

import pytest

from services import environment, eventually, free_port, started


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The environment of a user who has a Prefect server."""
    home, port = tmp_path_factory.mktemp("prefect"), free_port()
    env = environment(home, DO_NOT_TRACK="1", PREFECT_API_URL=f"http://127.0.0.1:{port}/api")
    start = ("-m", "prefect", "server", "start", "--host", "127.0.0.1", "--port", port, "--analytics-off", "--no-ui")
    with started(sys.executable, *start, env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
        eventually(lambda: urlopen(f"http://127.0.0.1:{port}/api/health", timeout=5).read())
        yield env
