"""The calibration file: scatter models fitted to tests."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from rcshear_core.method import QUANTITIES, Range, Scatter
from rcshear_core.registry import lookup
from rcshear_core.scatter import GROUPS, OTHER_MEMBERS, Group


class Fitted(BaseModel):
    """A normal model of ln(test/calculated) for one method, on one group of members."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    method: str
    group: Group  # `columns`: seismic and cantilever loading; `beams`: simply supported
    mean: float = Field(ge=-5, le=5)
    sd: float = Field(gt=0, le=5)
    tests: int = Field(gt=1)
    ranges: dict[str, tuple[float, float]] = {}  # of the tests

    @field_validator("method")
    @classmethod
    def _known_method(cls, name: str) -> str:
        return lookup(name).id

    @field_validator("ranges")
    @classmethod
    def _known_quantities(cls, ranges: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for name in ranges.keys() - QUANTITIES.keys():
            raise ValueError(f"unknown quantity '{name}'")
        return ranges


class Calibration(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    format_version: Literal[1]
    name: str = Field(min_length=1, max_length=100)  # results cite it
    models: tuple[Fitted, ...]

    def by_method(self) -> dict[str, list[Scatter]]:
        found: dict[str, list[Scatter]] = {}
        for fit in self.models:
            ranges = tuple(Range(name, *bounds) for name, bounds in fit.ranges.items())
            model = Scatter(f"{self.name}:{fit.group}", fit.mean, fit.sd, GROUPS[fit.group], ranges, (OTHER_MEMBERS,))
            found.setdefault(fit.method, []).append(model)
        return found
