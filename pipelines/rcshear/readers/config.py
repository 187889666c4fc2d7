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
from .sources import SUFFIXES

Model = TypeVar("Model", bound=Settings)

_PATHS = ("forces", "stories", "calibration", "baseline", "output")


def _toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        return tomllib.loads(data.decode(encodings.marked(data) or encodings.guessed(data)).removeprefix("\ufeff"))
    except OSError as error:
        raise SettingsError(*cause(error).after(path)) from None
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        hint = " (write a Windows path with / or in 'single quotes')" if b"\\" in data else ""
        hint += "" if data.isascii() else ' (a key in Japanese needs "quotes")'
        japanese = "Windows のパスは / で区切り、日本語のキーは引用符で囲んでください"
        raise SettingsError(
            f"{path}: it is not valid TOML: {error}{hint}", f"{path}：TOML として読めません（{error}）。{japanese}"
        ) from None


def _absolute(text: str, base: Path) -> str:
    return text if "://" in text else Place.of(text, base).path


def _validated(model: type[Model], data: Mapping[str, Any], base: Path, origin: Path | None = None) -> Model:
    try:
        settings = model.model_validate(dict(data))
    except ValidationError as error:
        raise SettingsError(*one_line(error).after(origin) if origin else one_line(error)) from None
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
        stored = _validated(Settings, data, config.parent, config).model_dump(exclude_unset=True)
    return _validated(Settings, stored | given, Path())


def stated_language(path: Path) -> object:
    """A settings file's `lang`, for the errors that the rest of it may hold."""
    try:
        return _toml(path).get("lang")
    except SettingsError:
        return None


def load_job(path: Path) -> Job:
    if path.suffix.lower() in SUFFIXES or path.is_dir():
        raise SettingsError(
            f"{path} is no job file. For a schedule, use: rcshear check {path} -o DIR",
            f"{path} はジョブファイルではありません。部材表には次を使います：rcshear check {path} -o DIR",
        )
    return _validated(Job, _toml(path), path.parent, path)
