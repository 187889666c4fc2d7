"""Errors that reach the user as one line, with no traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

from rcshear_core.base.text import Lang, WordedError


class RcshearError(WordedError):
    """A wrong call, or a run that cannot go on."""

    def __init__(self, en: str = "", ja: str = "") -> None:
        super().__init__(en, ja or en)


class InputError(RcshearError):
    """A file that cannot be read as it stands. Trying again will not help."""


class SettingsError(RcshearError):
    """A setting, option or job file that is wrong."""


@contextmanager
def speaking(lang: Lang) -> Iterator[None]:
    """Errors that leave this block read in `lang`."""
    try:
        yield
    except RcshearError as error:
        error.lang = lang
        raise
