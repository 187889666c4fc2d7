"""Lines and progress in the terminal. Users' text is printed as text: no markup, and no control characters."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.text import Text

from ..base.printable import printable as printable
from .language import t

if TYPE_CHECKING:
    from ..run.pipeline import Progress

_STAGES = {"Reading": "読込中", "Checking": "検定中", "Writing": "書出し中", "Writing the workbook": "ブックの書出し中"}
_QUIET_SECONDS = 1.0  # shorter work shows no bar


def console(stderr: bool = False) -> Console:
    found = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not found.is_terminal:
        found.width = max(found.width, 160)
    return found


def say(text: object, style: str = "", stderr: bool = False) -> None:
    console(stderr).print(Text(printable(text), style), soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator["Progress"]:
    start, screen = time.monotonic(), console(stderr=True)
    shown: list[Any] = []

    def update(stage: str, done: int, total: int) -> None:
        if (
            not shown
            and screen.is_terminal
            and (time.monotonic() - start > _QUIET_SECONDS or (stage == "Checking" and total > 2))
        ):
            from rich.progress import Progress

            bar = Progress(console=screen, transient=True)
            shown.extend((bar, bar.add_task("")))
            bar.start()
        if shown:
            shown[0].update(shown[1], description=t(stage, _STAGES[stage]), completed=done, total=total)

    try:
        yield update
    finally:
        if shown:
            shown[0].stop()


def warn(text: str) -> None:
    say(t("warning: {}", "警告：{}", text), "yellow", stderr=True)
