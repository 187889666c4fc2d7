"""All that a run needs beside its schedules: settings, forces and calibration, and a fingerprint of them."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from pydantic import ValidationError

import rcshear_core
import rcshear_schemas
from rcshear_core.checks.scoring import Limits, Options
from rcshear_core.probability.scatter import ScatterBook
from rcshear_schemas.calibration import Calibration
from rcshear_schemas.settings import INPUT_FILES, Settings, one_line

from ..base.errors import RcshearError, SettingsError
from ..base.storage import Place, cause, retrying
from ..base.version import __version__
from ..readers import changed
from ..readers.sources import Source
from .force_table import load_forces
from .step import Step
from .stories import load_stories

SHIPPED_CALIBRATION = Path(__file__).with_name("shipped_calibration.json")

# These change no member's result. A file's content counts, not its path.
_PRESENTATION = {"format", "no_report", "partitioned", "baseline", "fail_on", *INPUT_FILES}
_loading = Lock()
_held: list["Context"] = []


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


@cache
def code_version() -> str:
    """The version and a hash of the code, which an install from git may change under one version."""
    found = hashlib.sha256(SHIPPED_CALIBRATION.read_bytes())
    for package in (*rcshear_core.__path__, *rcshear_schemas.__path__, str(Path(__file__).parents[1])):
        for path in sorted(Path(package).rglob("*.py")):
            found.update(path.read_bytes())
    return f"{__version__}+{found.hexdigest()[:12]}"


@cache
def _shipped() -> Calibration:
    return Calibration.model_validate_json(SHIPPED_CALIBRATION.read_bytes())


def options_of(settings: Settings, calibration: Calibration | None) -> Options:
    return Options(
        flexure=settings.flexure,
        shear=settings.shear,
        bond=settings.bond,
        limits=Limits(settings.probability_limit, settings.margin_limit, settings.flexure_shear_limit),
        scatter=ScatterBook(calibration.by_method() if calibration else {}, _shipped().by_method()),
        bond_scatter=(settings.bond_log_mean, settings.bond_log_sd),
        steel_limit=settings.steel_limit_pct,
    )


def _calibration(text: str) -> Calibration:
    place = Place.of(text)
    place = place / "calibration.json" if place.is_folder() else place
    try:
        return Calibration.model_validate_json(retrying(place.read).removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise SettingsError(*cause(error).after(place)) from None
    except ValidationError as error:
        raise SettingsError(
            f"{place}: not a calibration file that this rcshear reads: {one_line(error).en}",
            f"{place}：この rcshear が読める較正ファイルではありません：{one_line(error).ja}",
        ) from None


def deciding(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that results depend on."""
    return {name: settings[name] for name in Settings.model_fields if name in settings and name not in _PRESENTATION}


@dataclass(frozen=True)
class Ticket:
    """A context by reference: small enough for a task's argument. Each process loads it once."""

    settings: str = field(repr=False)  # as JSON; an address in it may hold a secret
    version: str
    fingerprint: str


@dataclass(frozen=True)
class Context:
    step: Step
    calibration: Calibration | None
    ticket: Ticket

    @property
    def settings(self) -> Settings:
        return self.step.settings


def load_context(settings: Settings) -> Context:
    calibration = _calibration(settings.calibration) if settings.calibration else None
    place = Place.of(settings.forces) if settings.forces else None
    forces = load_forces(Source(place, place.name), settings) if place else None
    place = Place.of(settings.stories) if settings.stories else None
    stories = load_stories(Source(place, place.name), settings) if place else None
    plain = settings.model_dump(mode="json", include=set(Settings.model_fields))
    fingerprint = digest(
        deciding(plain),
        calibration and calibration.model_dump(mode="json"),
        forces and (forces.name, forces.sha256),
        stories and stories.sha256,
        code_version(),
    )
    ticket = Ticket(json.dumps(plain), code_version(), fingerprint)
    return Context(Step(settings, options_of(settings, calibration), forces, stories), calibration, ticket)


def remembered(context: Context) -> Context:
    """Keep it for this process's tasks, in place of the last."""
    _held[:] = [context]
    return context


def redeem(ticket: Ticket) -> Context:
    with _loading:
        if (held := next(iter(_held), None)) and held.ticket == ticket:
            return held
        if ticket.version != code_version():
            raise RcshearError(
                f"a worker has rcshear {code_version()} and the flow {ticket.version}; install the same",
                f"ワーカーの rcshear は {code_version()}、フローは {ticket.version} です。同じ版を入れてください",
            )
        context = load_context(Settings.model_validate_json(ticket.settings))
        if context.ticket != ticket:
            raise changed("--forces / --stories / --calibration")
        return remembered(context)
