"""Files, local or shared, through pyarrow's file systems; and a second try for I/O errors that pass."""

import errno
import os
import re
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote, unquote
from uuid import uuid4

import pyarrow as pa
from pyarrow import fs as arrow_fs

from rcshear_core.base.text import Text

from .errors import RcshearError

Result = TypeVar("Result")

RETRY_DELAYS = (0.2, 1.0, 4.0)
_PASSING = {errno.EIO, errno.EAGAIN, errno.EBUSY, errno.ESTALE, errno.ETIMEDOUT, errno.ECONNRESET, errno.ECONNABORTED}
_JAPANESE = {
    errno.ENOENT: "ファイルまたはフォルダーがありません",
    errno.EACCES: "アクセスが拒否されました",
    errno.ENOSPC: "ディスクの空き容量がありません",
    errno.EISDIR: "ファイルではなくフォルダーです",
    errno.ENOTDIR: "フォルダーではありません",
    errno.EROFS: "読み取り専用です",
}
_ADDRESS = re.compile(r"(?P<root>[a-z][a-z0-9]+://(?:[^/?]*@)?[^/?]*)(?P<path>[^?]*)(?P<options>\?.*)?", re.S)
_OBJECT_STORES = ("s3:", "gs:", "gcs:")
_IN_MEMORY = 1 << 26
_LOCAL = arrow_fs.LocalFileSystem()


def is_passing(error: OSError) -> bool:
    """Object stores give no error number, only words."""
    words = re.search(r"network|time.?out|timed out|slow.?down|unavailable|connection", str(error), re.IGNORECASE)
    return error.errno in _PASSING or (error.errno is None and words is not None)


def retrying(action: Callable[[], Result]) -> Result:
    for delay in RETRY_DELAYS:
        try:
            return action()
        except OSError as error:
            if not is_passing(error):
                raise
            time.sleep(delay)
    return action()


def cause(error: OSError | RcshearError) -> Text:
    """An error in a few words."""
    if isinstance(error, RcshearError):
        return error.text
    english = os.strerror(error.errno).lower() if error.errno else first_line(error)
    return Text(english, _JAPANESE.get(error.errno or 0, f"入出力エラー（{english}）"))


def first_line(error: BaseException) -> str:
    return public((str(error).strip() or type(error).__name__).splitlines()[0])[:300]


def public(text: str) -> str:
    """Without the credentials and options of any address in it."""
    return re.sub(r"(://[^?'\"]*)\?[^\s'\"]*", r"\1", re.sub(r"://[^\s@]*:[^\s@]*@", "://", text))


def sync(*paths: Path) -> None:
    """Flush files, or the entries of folders, to the disk."""
    for path in paths:
        if os.name == "nt" and path.is_dir():
            continue
        descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.EOPNOTSUPP):  # a disk that cannot
                raise
        finally:
            os.close(descriptor)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft that becomes the local file `path` once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid4().hex}.draft")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@lru_cache(maxsize=64)
def _remote(root: str) -> Any:
    return arrow_fs.FileSystem.from_uri(root)[0]


@dataclass(frozen=True)
class Place:
    """A file or folder. `root` is the URI of a shared file system, and empty for this machine's."""

    path: str
    root: str = field(default="", repr=False)

    @staticmethod
    def of(text: str | os.PathLike[str], base: Path | None = None) -> "Place":
        text = os.fspath(text)
        if text.startswith("file://"):
            text = arrow_fs.FileSystem.from_uri(quote(text, safe="/:%"))[1]
        elif match := _ADDRESS.fullmatch(text):
            root = match["root"] + (match["options"] or "")
            try:
                _remote(root)
                path = unquote(match["root"].partition("://")[2].rpartition("@")[2] + match["path"])
                if not root.startswith(_OBJECT_STORES):
                    path = arrow_fs.FileSystem.from_uri(
                        match["root"] + quote(match["path"], safe="/%") + (match["options"] or "")
                    )[1]
            except (pa.ArrowException, OSError) as error:
                said = public(text), first_line(error)
                raise RcshearError("{}: {}".format(*said), "{}：接続先を開けません（{}）".format(*said)) from None
            return Place(path.rstrip("/"), root)
        return Place(((base or Path()) / Path(text).expanduser()).resolve().as_posix())

    def __str__(self) -> str:
        """Without any credentials or options."""
        return f"{self.root.split('://')[0]}://{self.path}" if self.root else self.path

    def __truediv__(self, name: str) -> "Place":
        return Place(f"{self.path.rstrip('/')}/{name}", self.root)

    @property
    def fs(self) -> Any:
        return _remote(self.root) if self.root else _LOCAL

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def parent(self) -> "Place":
        return Place(self.path.rpartition("/")[0] or "/", self.root)

    def holds(self, other: "Place") -> bool:
        """Whether `other` is this place or lies below it."""
        return self.root == other.root and f"{other.path}/".startswith(f"{self.path.rstrip('/')}/")

    def info(self) -> Any:
        return self.fs.get_file_info(self.path)

    def exists(self) -> bool:
        return bool(self.info().type != arrow_fs.FileType.NotFound)

    def is_folder(self) -> bool:
        return bool(self.info().type == arrow_fs.FileType.Directory)

    def entries(self, recursive: bool = False) -> list[Any]:
        selector = arrow_fs.FileSelector(self.path, allow_not_found=True, recursive=recursive)
        return list(self.fs.get_file_info(selector))

    def open(self) -> Any:
        return self.fs.open_input_file(self.path)

    def read(self) -> bytes:
        with self.open() as file:
            return bytes(file.read())

    def write(self, fill: Callable[[Any], Result]) -> Result:
        """The file appears whole or not at all, even after a power cut."""
        draft = self.parent / f".{uuid4().hex}.draft"

        def attempt() -> Result:
            if self.root:  # an object store keeps whatever it has been sent when the stream is closed
                found = fill(whole := pa.BufferOutputStream())
                with self.fs.open_output_stream(
                    (self if self.root.startswith(_OBJECT_STORES) else draft).path, compression=None
                ) as stream:
                    stream.write(whole.getvalue())
            else:
                with self.fs.open_output_stream(draft.path, compression=None) as stream:
                    found = fill(stream)
                sync(Path(draft.path))
            if not self.root.startswith(_OBJECT_STORES):
                draft.move(self)
            return found

        try:
            return retrying(attempt)
        except BaseException:
            if not self.root.startswith(_OBJECT_STORES):
                draft.remove()
            raise

    def upload(self, path: Path) -> None:
        """A local file of any size. It is for a place that nothing reads until some later file is there."""

        def attempt() -> None:
            with path.open("rb") as file, self.fs.open_output_stream(self.path, compression=None) as stream:
                shutil.copyfileobj(file, stream)

        if path.stat().st_size < _IN_MEMORY:
            self.write(lambda stream: stream.write(path.read_bytes()))
        else:
            retrying(attempt)

    def move(self, target: "Place") -> None:
        self.fs.move(self.path, target.path)

    def make(self) -> None:
        self.fs.create_dir(self.path)

    def remove(self) -> None:
        if self.is_folder():
            self.fs.delete_dir(self.path)
        elif self.exists():
            self.fs.delete_file(self.path)
