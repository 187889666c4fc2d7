"""The calibration file: scatter models fitted to tests."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from rcshear_core.base.text import WordedError
from rcshear_core.formulas.method import QUANTITIES, Range, Scatter
from rcshear_core.formulas.registry import lookup
from rcshear_core.probability.scatter import GROUPS, OTHER_MEMBERS, Group


class Fitted(BaseModel):
    """A normal model of ln(test/calculated) for one method, on one group of members."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    method: str
    group: Group  # the columns take seismic and cantilever loading; the beams are simply supported
    mean: float = Field(ge=-5, le=5)
    sd: float = Field(gt=0, le=5)
    tests: int = Field(gt=1)
    ranges: dict[str, tuple[float, float]] = {}  # of the tests

    @field_validator("method")
    @classmethod
    def _known_method(cls, name: str) -> str:
        method = lookup(name)
        if method.kind == "combined":
            raise WordedError(
                f"'{name}' is a combined strength, which never feeds a probability",
                f"'{name}' は相関耐力のため、確率には用いません",
            )
        if method.member:
            raise WordedError(
                f"'{name}' is for a {method.member}, and takes no model from a calibration file",
                f"'{name}' には較正ファイルのモデルを適用できません",
            )
        if method.scored_as:
            raise WordedError(
                f"'{name}' is scored with the model of '{method.scored_as}'",
                f"'{name}' は '{method.scored_as}' のモデルで評価します",
            )
        return method.id

    @field_validator("ranges")
    @classmethod
    def _known_quantities(cls, ranges: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for name in ranges.keys() - QUANTITIES.keys():
            raise WordedError(f"unknown quantity '{name}'", f"'{name}' は不明な量です")
        for name, (low, high) in ranges.items():
            if low > high:
                raise WordedError(
                    f"the range of '{name}' must give its lower end first", f"'{name}' の範囲は下限を先に書いてください"
                )
        return ranges


class Calibration(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    format_version: Literal[1]
    name: str = Field(min_length=1, max_length=100)  # results cite it
    models: tuple[Fitted, ...]

    @model_validator(mode="after")
    def _one_model_each(self) -> Self:
        keys = [(fit.method, fit.group) for fit in self.models]
        for method, group in (key for key in keys if keys.count(key) > 1):
            raise WordedError(f"'{method}' has two models for {group}", f"'{method}' の {group} のモデルが2つあります")
        return self

    def by_method(self) -> dict[str, list[Scatter]]:
        found: dict[str, list[Scatter]] = {}
        for fit in self.models:
            ranges = tuple(Range(name, *bounds) for name, bounds in fit.ranges.items())
            model = Scatter(f"{self.name}:{fit.group}", fit.mean, fit.sd, GROUPS[fit.group], ranges, (OTHER_MEMBERS,))
            found.setdefault(fit.method, []).append(model)
        return found
