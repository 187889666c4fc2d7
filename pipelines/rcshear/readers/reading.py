"""What every reader is given, and what it reports beside the rows."""

from dataclasses import dataclass, field
from typing import Any

from rcshear_core.base.text import Text
from rcshear_schemas.settings import Settings

from .header import Role
from .headings import Layout


@dataclass
class Findings:
    """What was learned about a file, or a piece of one, in reading it."""

    headings: list[dict[str, str | None]] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    not_checked: dict[str, int] = field(default_factory=dict)  # members that are no RC beams or columns
    encoding: str = ""
    lines: int = 0  # how far the next piece's row numbers move

    def warn(self, en: str, ja: str) -> None:
        if Text(en, ja) not in self.warnings:
            self.warnings.append(Text(en, ja))

    def merge(self, later: "Findings") -> None:
        self.headings += [header for header in later.headings if header not in self.headings]
        self.warnings += [warning for warning in later.warnings if warning not in self.warnings]
        self.not_checked |= later.not_checked
        self.encoding, self.lines = self.encoding or later.encoding, self.lines + later.lines

    def saw(self, layout: Layout) -> None:
        if (described := layout.described()) not in self.headings:
            self.headings.append(described)


@dataclass(frozen=True)
class Reading:
    settings: Settings
    role: Role
    findings: Findings = field(default_factory=Findings)


@dataclass(frozen=True)
class Span:
    """Part of a large file: bytes of a text file, or rows of a Parquet row group."""

    start: int
    stop: int
    group: int = 0
    encoding: str = ""


File = Any  # a pyarrow file, open for reading
