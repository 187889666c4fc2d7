"""Settings and job files."""

import codecs
from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike, fspath
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator, model_validator

from rcshear_core.base.text import Lang, Text, WordedError
from rcshear_core.formulas.method import Kind
from rcshear_core.formulas.registry import ALL_METHODS, lookup

from .columns import COLUMNS, HEADED

JOB_FORMAT = 1
INPUT_FILES = ("forces", "stories", "calibration")  # the settings that name one


def _unknown(word: str, known: Iterable[str], en: str, ja: str) -> WordedError:
    if near := get_close_matches(word.lower(), list(known), 1):
        return WordedError(f"{en}; did you mean '{near[0]}'?", f"{ja}。'{near[0]}' ではありませんか")
    return WordedError(en, ja)


def _words(value: Any) -> Any:
    """`a,b` and `["a", "b"]` alike."""
    parts = [value] if isinstance(value, str) else value
    if isinstance(parts, list | tuple) and all(isinstance(part, str) for part in parts):
        return tuple(dict.fromkeys(word.strip() for part in parts for word in part.split(",") if word.strip()))
    return value


def _path(value: Any) -> Any:
    return fspath(value) if isinstance(value, PathLike) else value


Words = BeforeValidator(_words)
PathText = Annotated[str, BeforeValidator(_path), Field(min_length=1)]
FailOn = Literal["flagged", "incomplete", "rejected", "new"]


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    flexure: str | None = Field(None, description="The flexural method; by default it follows the member")
    shear: str | None = Field(None, description="The shear method; by default it follows the member")
    bond: str = Field("aij_bond", description="The bond method")
    methods: Annotated[tuple[str, ...], Words] = Field((), description="More strengths side by side: ids, or `all`")
    calibration: PathText | None = Field(None, description="A file from `rcshear calibrate`; its models come first")
    probability_limit: float = Field(0.05, gt=0, lt=1, description="Flag `p_shear_first` and `p_demand` above this")
    margin_limit: float = Field(1.25, ge=1, le=10, description="For walls, or with no scatter model: least margin")
    flexure_shear_limit: float = Field(
        0.5, gt=0, le=1, description="Flag a column whose chance of shear failure of either kind is above this"
    )
    overstrength: float = Field(1.1, ge=1, le=2, description="A graded main bar's strength over its specified one")
    rp_beam: float = Field(0.02, ge=0, le=0.05, description="A beam's hinge rotation where `rp` is blank")
    rp_column: float = Field(0.01, ge=0, le=0.05, description="A column's or pier's")
    pier_motion: Literal["I", "II"] = Field("I", description="The road bridge code's type of ground motion")
    bond_log_mean: float = Field(0.0, ge=-1, le=1, description="Assumed mean of ln(test/calculated) for bond")
    bond_log_sd: float = Field(0.2, ge=0.05, le=1, description="Its assumed standard deviation")
    fc_cov: float = Field(0.0, ge=0, le=0.5, description="The concrete's scatter where the column is blank")
    fy_cov: float = Field(0.0, ge=0, le=0.5, description="The main bars' scatter where the column is blank")
    steel_limit_pct: float = Field(1.0, gt=0, le=5, description="The pt that lowers F; 1.3 is also in use")
    assume_axial_ratio: float | None = Field(None, ge=-1, le=1, description="N/(b·D·Fc) where the force is unknown")
    assume_line_load: float | None = Field(None, ge=0, le=1e4, description="kN/m where the gravity shear is unknown")
    max_fc_mpa: float = Field(125, ge=5, le=400, description="The highest Fc accepted")
    forces: PathText | None = Field(None, description="A table of forces, with any number of rows a member")
    stories: PathText | None = Field(None, description="A table of stories, with levels and weights, for Is")
    z: float = Field(1.0, ge=0.7, le=1.5, description="The zone index Z of Iso")
    g: float = Field(1.0, ge=0.8, le=2, description="The ground index G")
    u: float = Field(1.0, ge=1, le=2, description="The use index U; 1.17 gives the 0.7 asked of schools")
    fibre_thickness_mm: float = Field(0.167, gt=0, le=2, description="One layer of a column's fibre jacket")
    fibre_modulus_mpa: float = Field(230_000, ge=2e4, le=1e6, description="Its modulus")
    fibre_strength_mpa: float = Field(3400, ge=300, le=1e4, description="Its tensile strength")
    tension_positive: bool = Field(False, description="Every axial force that is read has tension positive")
    columns: dict[str, str] = Field({}, description='Your headings, each with our column, or "" to pass it through')
    encoding: str | None = Field(None, description="Of text files; by default UTF-8, UTF-16 or cp932 is detected")
    decimal: Literal[".", ","] | None = Field(None, description="The decimal mark; by default it is detected")
    stb_x_bars: Literal["tension_in_x", "tension_in_y"] = Field(
        "tension_in_x", description="The loading for which ST-Bridge's X bars are the tension bars"
    )
    lang: Lang = Field("en", description="The language of all that people read")
    format: Annotated[tuple[Literal["csv", "xlsx", "parquet"], ...], Words] = Field(
        (), description="Also write all results as `csv` or `xlsx`"
    )
    partitioned: bool = Field(
        False, description="Write `results.parquet` as a folder of parts, and only those that change"
    )
    no_report: bool = Field(False, description="Skip `report.html`")
    baseline: PathText | None = Field(None, description="A result folder to compare with; in a job, the previous run")
    fail_on: Annotated[tuple[FailOn, ...], Words] = Field((), description="Exit with status 1 on these")

    @property
    def input_files(self) -> list[str]:
        return [path for name in INPUT_FILES if (path := getattr(self, name))]

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        data = {
            key.lower() if key in ("Z", "G", "U") else str(key).replace("-", "_"): value for key, value in data.items()
        }
        if isinstance(data.get("report"), bool):
            data["no_report"] = not data.pop("report")
        for key in data.keys() - cls.model_fields.keys():
            raise _unknown(key, cls.model_fields, f"unknown setting '{key}'", f"設定 '{key}' は不明です")
        return data

    @field_validator("flexure", "shear", "bond")
    @classmethod
    def _one_method(cls, name: str | None, info: Any) -> str | None:
        kind: Kind = info.field_name
        return None if name is None else lookup(name, kind).id

    @field_validator("methods")
    @classmethod
    def _methods(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        named = tuple(lookup(name).id for name in names if name != "all")
        return tuple(ALL_METHODS) if "all" in names else named

    @field_validator("columns")
    @classmethod
    def _our_columns(cls, mapping: dict[str, str]) -> dict[str, str]:
        for heading, target in mapping.items():
            if (name := target.split("(")[0].strip().split(" ")[0]) not in ("", *HEADED):
                en, ja = f"'{name}' is not a column", f"'{name}' という列はありません"
                if heading in COLUMNS:
                    advice = "; write your heading first and our column after it"
                    raise WordedError(en + advice, ja + "。左に元の見出し、右に rcshear の列名を書いてください")
                raise _unknown(name, COLUMNS, en, ja)
        return mapping

    @field_validator("encoding")
    @classmethod
    def _codec(cls, name: str | None) -> str | None:
        try:
            "".encode(name or "utf-8")
            return name and codecs.lookup(name).name
        except LookupError:
            raise WordedError(f"unknown encoding '{name}'", f"文字コード '{name}' は不明です") from None


class Job(Settings):
    format_version: int = Field(JOB_FORMAT, description="Of the job file")
    inputs: list[PathText] = Field(min_length=1, description="Files, folders or globs")
    output: PathText = Field(description="The result folder")
    cron: str | None = Field(None, description="When `rcshear serve` runs the job")
    timezone: str | None = Field(None, description="Of `cron`, such as `Asia/Tokyo`; by default UTC")
    runner: Literal["threads", "dask"] = Field("threads", description="Where the tasks run")
    scheduler: str | None = Field(None, description="A Dask scheduler's address; by default a local cluster starts")

    @field_validator("inputs", mode="before")
    @classmethod
    def _one_or_many(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value

    @field_validator("timezone")
    @classmethod
    def _zone(cls, name: str | None) -> str | None:
        try:
            return name and ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            raise WordedError(
                f"unknown time zone '{name}'; write it like Asia/Tokyo",
                f"タイムゾーン '{name}' は不明です。Asia/Tokyo のように書いてください",
            ) from None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.format_version != JOB_FORMAT:
            raise WordedError(
                f"job format {self.format_version} is unknown; this rcshear reads format {JOB_FORMAT}",
                f"ジョブの形式 {self.format_version} は不明です。この rcshear は形式 {JOB_FORMAT} を読みます",
            )
        if self.scheduler and self.runner != "dask":
            raise WordedError('a scheduler needs runner = "dask"', 'scheduler には runner = "dask" が必要です')
        return self


def one_line(error: ValidationError) -> Text:
    """A validation error as a user should see it. pydantic's own reasons are quoted in English."""
    parts = []
    for problem in error.errors():
        place = ".".join(str(part) for part in problem["loc"] if not isinstance(part, int))
        ours, said = problem.get("ctx", {}).get("error"), problem["msg"]
        japanese = "必須の設定がありません" if problem["type"] == "missing" else f"値が正しくありません（{said}）"
        text = ours.text if isinstance(ours, WordedError) else Text(said, japanese)
        parts.append(text.after(place) if place else text)
    return Text("; ".join(part.en for part in parts), "。".join(part.ja for part in parts))
