"""Prefect: the flow, its schedule and its server. Nothing outside this package imports Prefect.

Prefect reads its settings when it is imported, so ours are set here first. Whatever the user has set stays.
"""

import os

_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    # Errors reach the terminal as one line. The server still gets every log.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    # One at a time, the recorder falls behind quick tasks and loses them when the server stops.
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "500",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_READ_BATCH_SIZE": "500",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
}

for _name, _value in _DEFAULTS.items():
    os.environ.setdefault(_name, _value)
