"""Carry out a run's stages as Prefect tasks, on threads or on Dask."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from prefect import Task
from prefect.cache_policies import NO_CACHE
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from rcshear_schemas.settings import Job

from ..base.errors import RcshearError, SettingsError
from ..base.storage import first_line
from ..checking.cache import check_task
from ..run.parts import write_parts
from ..run.pipeline import WORKERS, Item, Result, scan_files, write_results


class _Call:
    """A stage with its item, in a form that Prefect does not search for futures."""

    def __init__(self, stage: Callable[[Any], Any], item: Any) -> None:
        self.stage, self.item = stage, item

    def __str__(self) -> str:
        return _NAMES[self.stage][1](self.item)


def _files(names: Iterable[str]) -> str:
    first, *more = dict.fromkeys(names)
    return first + f" and {len(more):,} more" * bool(more)


# Each stage's name in Prefect's UI, and the name of its run for an item.
_NAMES: dict[Callable[..., Any], tuple[str, Callable[[Any], str]]] = {
    scan_files: ("Find and hash files", lambda scan: f"Hash {_files(source.name for source in scan.sources)}"),
    check_task: ("Check members", lambda task: f"Check {_files(piece.scanned.source.name for piece in task.pieces)}"),
    write_parts: ("Write parts", lambda task: f"Write {_files(part.name for part in task.parts)}"),
    write_results: ("Write results", lambda assembly: f"Write {assembly.folder.place}"),
}


def _task(stage: Callable[..., Any]) -> Task[..., Any]:
    """Reuse and retries are the stages' own: Prefect's cache sees neither a file's content nor a deleted output."""

    def carry_out(call: _Call) -> Any:
        return call.stage(call.item)

    carry_out.__name__ = stage.__name__  # Dask shows this name
    return Task(
        carry_out, name=_NAMES[stage][0], task_run_name="{call}", cache_policy=NO_CACHE, persist_result=False, retries=0
    )


class Tasks:
    """A `pipeline.Runner`."""

    def __init__(self, runner: TaskRunner[Any], lost: tuple[type[BaseException], ...] = ()) -> None:
        """`lost` are the errors by which the runner gives up on a task."""
        self.runner, self.lost = runner, lost
        self.started = 0

    def each(self, stage: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        task = _task(stage)
        futures = [self.runner.submit(task, {"call": _Call(stage, item)}) for item in items]
        self.started += len(futures)
        try:
            for future in futures:
                yield future.result()
        except self.lost as error:
            raise RcshearError(
                f"Dask gave up on a task ({first_line(error)}). No result was lost; run again",
                f"Dask がタスクを断念しました（{first_line(error)}）。結果は失われていません。再実行してください",
            ) from None

    def here(self, stage: Callable[[Item], Result], item: Item) -> Result:
        self.started += 1
        result: Result = _task(stage)(_Call(stage, item))
        return result


@contextmanager
def _on_dask(scheduler: str | None) -> Iterator[Tasks]:
    try:
        from distributed import KilledWorker
        from distributed.client import FutureCancelledError
        from prefect_dask import DaskTaskRunner
    except ImportError:
        raise SettingsError(
            'runner = "dask" needs rcshear\'s extra `dask`: pip install ".[dask]"',
            'Dask には追加のインストールが必要です：pip install ".[dask]"',
        ) from None

    local = {
        "n_workers": WORKERS,
        "threads_per_worker": 1,
        "processes": True,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
        "worker_dashboard_address": None,
        "silence_logs": logging.CRITICAL,
    }
    with DaskTaskRunner(address=scheduler) if scheduler else DaskTaskRunner(cluster_kwargs=local) as runner:
        try:
            runner.client.wait_for_workers(1, timeout=600)
        except (OSError, ValueError) as error:
            raise RcshearError(
                f"Dask at {scheduler or '127.0.0.1'} is not ready: {first_line(error)}",
                f"{scheduler or '127.0.0.1'} の Dask が応答しません：{first_line(error)}",
            ) from None
        yield Tasks(runner, (KilledWorker, FutureCancelledError))


@contextmanager
def tasks_of(job: Job) -> Iterator[Tasks]:
    if job.runner == "dask":
        with _on_dask(job.scheduler) as tasks:
            yield tasks
    else:
        with ThreadPoolTaskRunner[Any](max_workers=WORKERS) as runner:
            yield Tasks(runner)
