"""Settings of the whole process that make the command quicker. A program that imports rcshear keeps its own."""

import gc
import os
import sys
from contextlib import suppress

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3  # glibc's numbers for them


def tune_process() -> None:
    """Call it before numpy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no formula uses its threads, and idle ones spin
    gc.set_threshold(200_000)  # imports make many objects and no garbage
    if sys.platform == "linux":
        import ctypes

        # Keep freed arrays for the next formula, rather than have the kernel hand out and zero their pages again.
        with suppress(AttributeError):
            for option, megabytes in ((_TRIM_THRESHOLD, 256), (_TOP_PAD, 16), (_MMAP_THRESHOLD, 4)):
                ctypes.CDLL(None).mallopt(option, megabytes << 20)


class _NoPandas:
    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)


def defer_pandas() -> None:
    """pyarrow imports pandas at its first array, to see whether that is a Series. Once it has found none, it tries
    again only when asked for a DataFrame."""
    if "pandas" not in sys.modules:
        import pyarrow as pa

        sys.meta_path.insert(0, absent := _NoPandas())
        try:
            pa.array([0])
        finally:
            sys.meta_path.remove(absent)


def quiet_prefect() -> None:
    """Errors reach the terminal as one line. The server still gets every log. Call it before Prefect is imported."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
