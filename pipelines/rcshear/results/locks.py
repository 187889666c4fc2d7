"""One run at a time writes to a result folder."""

import errno
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from uuid import uuid4

from ..base.errors import RcshearError
from ..base.storage import Place

LEASE_SECONDS = 60

_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)


class BusyError(RcshearError):
    pass


def _busy(lock: Place) -> BusyError:
    return BusyError(
        f"another run is writing to {lock.parent.parent}; wait for it, or choose another output",
        f"別の実行が {lock.parent.parent} に書込中です。終了を待つか、別の出力先を指定してください",
    )


@contextmanager
def held(work: Place) -> Iterator[None]:
    """By a lock, which the system releases when its holder dies; or by a lease, where there are no locks."""
    from filelock import FileLock, Timeout

    lock = None if work.root else FileLock((work / "lock").path, blocking=False)
    try:
        if lock:
            lock.acquire()
    except Timeout:
        raise _busy(work / "lock") from None
    except (NotImplementedError, OSError) as error:
        if isinstance(error, OSError) and error.errno not in _NO_LOCKS:
            raise
        lock = None
    try:
        with nullcontext() if lock else _lease(work / "lease"):
            yield
    finally:
        if lock:
            lock.release()


@contextmanager
def _lease(place: Place) -> Iterator[None]:
    """A run renews a file, and one that is not renewed has lapsed."""
    token, finished = uuid4().hex.encode(), threading.Event()

    def renew() -> None:
        place.write(lambda stream: stream.write(token))

    def keep() -> None:
        while not finished.wait(LEASE_SECONDS / 4):
            with suppress(OSError):
                renew()

    if place.exists() and time.time() - place.info().mtime_ns / 1e9 < LEASE_SECONDS:
        raise _busy(place)
    renew()
    time.sleep(LEASE_SECONDS / 60)  # of two runs that start together, the later write wins
    if place.read() != token:
        raise _busy(place)
    keeper = threading.Thread(target=keep, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        finished.set()
        keeper.join()
        with suppress(OSError):
            place.remove()
