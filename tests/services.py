"""Servers and workers that a test starts on 127.0.0.1, and stops."""

import json
import os
import socket
import time
from contextlib import contextmanager
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import psutil
import pytest


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if found := condition():
                return found
        except OSError:
            pass
        time.sleep(0.1)
    pytest.fail("it never happened")


def environment(home, **more):
    return {k: v for k, v in os.environ.items() if not k.startswith("PREFECT")} | {"PREFECT_HOME": str(home)} | more


def ask(url, path, **query):
    request = Request(f"{url}/{path}", json.dumps(query).encode(), {"Content-Type": "application/json"})
    for tries_left in reversed(range(20)):
        try:
            with urlopen(request, timeout=30) as answer:
                return json.load(answer)
        except HTTPError as error:
            if error.code != 503 or not tries_left:  # while its database is locked; Prefect's client retries too
                raise
            time.sleep(0.5)
    return None


@contextmanager
def started(*arguments, **options):
    process = psutil.Popen(list(map(str, arguments)), text=True, **options)
    try:
        yield process
    finally:
        if process.poll() is None:
            for own in (*process.children(recursive=True), process):
                own.kill()
        process.communicate()


def job(folder, *lines, inputs="in"):
    (folder / "job.toml").write_text("\n".join([f"inputs = ['{inputs}']", "output = 'out'", *lines]))
    return folder / "job.toml"
