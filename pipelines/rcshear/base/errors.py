"""Errors that reach the user as one line, with no traceback."""


class RcshearError(ValueError):
    """A wrong call, or a run that cannot go on."""


class InputError(RcshearError):
    """A file that cannot be read as it stands. Trying again will not help."""


class SettingsError(RcshearError):
    """A setting, option or job file that is wrong."""
