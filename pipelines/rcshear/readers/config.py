"""Read settings and job files. Their paths come out absolute, so that any process can use them."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from rcshear_schemas.settings import Job, Settings, one_line

from ..base.errors import SettingsError
from ..base.storage import Place, cause
from . import encodings

Model = TypeVar("Model", bound=Settings)

_PATHS = ("forces", "calibration", "baseline", "output")


def _toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        return tomllib.loads(data.decode(encodings.marked(data) or encodings.guessed(data)).removeprefix("\ufeff"))
    except OSError as error:
        raise SettingsError(f"{path}: {cause(error)}") from None
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        hint = " (write a Windows path with / or in 'single quotes')" if b"\\" in data else ""
        hint += "" if data.isascii() else ' (a key in Japanese needs "quotes")'
        raise SettingsError(f"{path}: it is not valid TOML: {error}{hint}") from None


def _absolute(text: str, base: Path) -> str:
    return text if "://" in text else Place.of(text, base).path


def _validated(model: type[Model], data: Mapping[str, Any], base: Path, origin: str = "") -> Model:
    try:
        settings = model.model_validate(dict(data))
    except ValidationError as error:
        raise SettingsError(origin + one_line(error)) from None
    paths: dict[str, Any] = {name: _absolute(text, base) for name in _PATHS if (text := getattr(settings, name, None))}
    if isinstance(settings, Job):
        paths["inputs"] = [_absolute(text, base) for text in settings.inputs]
    return settings.model_copy(update=paths)


def load_settings(config: Path | None = None, /, **given: Any) -> Settings:
    """Settings from a file, which may be a job's, overruled by those given."""
    stored: dict[str, Any] = {}
    if config is not None:
        job_only = Job.model_fields.keys() - Settings.model_fields.keys()
        data = {key: value for key, value in _toml(config).items() if key not in job_only}
        stored = _validated(Settings, data, config.parent, f"{config}: ").model_dump(exclude_unset=True)
    return _validated(Settings, stored | given, Path())


def load_job(path: Path) -> Job:
    return _validated(Job, _toml(path), path.parent, f"{path}: ")
