"""Prefect reads its settings when it is imported, so ours are set here first. Whatever the user has set stays."""

import os
from urllib.request import getproxies

_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "120",
    # One at a time, the recorder falls behind quick tasks and loses them when the server stops.
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "500",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_READ_BATCH_SIZE": "500",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
}


def _bypass_proxy() -> None:
    """An office's proxy cannot reach a server on this machine."""
    proxies = getproxies()
    exempt = [host.strip() for host in proxies.pop("no", "").split(",") if host.strip()]
    if proxies and "*" not in exempt:
        # Windows and macOS keep a proxy outside the environment, and forget it once any such variable is set.
        for scheme, address in proxies.items():
            os.environ.setdefault(f"{scheme}_proxy", address)
        os.environ["no_proxy"] = os.environ["NO_PROXY"] = ",".join(dict.fromkeys([*exempt, "127.0.0.1", "localhost"]))


_bypass_proxy()
for _name, _value in _DEFAULTS.items():
    os.environ.setdefault(_name, _value)
