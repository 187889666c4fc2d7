"""Turn the files, folders and globs that a user names into a list of schedules."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from rcshear_core.base.text import Text

from ..base.errors import RcshearError
from ..base.storage import Place

SUFFIXES = (".csv", ".tsv", ".parquet", ".pq", ".xlsx", ".xlsm", ".xls", ".stb")


@dataclass(frozen=True)
class Source:
    place: Place
    name: str  # the path below its input folder
    problem: Text | None = None  # known before reading

    @property
    def building(self) -> str:
        return default_building(self.name)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


@dataclass
class Inventory:
    sources: list[Source] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)  # files in input folders that are no schedules


def default_building(name: str) -> str:
    return name.removesuffix(PurePosixPath(name).suffix)


def discover(inputs: Iterable[Place], skip: Iterable[Place] = ()) -> Inventory:
    """`skip` holds the run's other files, such as its output and forces. A file named twice counts once."""
    found, skip = Inventory(), tuple(skip)
    for place in inputs:
        parts = place.path.split("/")
        fixed = next((k for k, part in enumerate(parts) if re.search(r"[*?\[]", part)), None)
        if place.is_folder():
            _search(place, ["**", "*"], skip, found, place)
        elif place.exists() or fixed is None:
            found.sources.append(Source(place, place.name))
        else:
            _search(Place("/".join(parts[:fixed]) or "/", place.root), parts[fixed:], skip, found, place)
    by_place: dict[Place, Source] = {}
    for source in found.sources:
        by_place.setdefault(source.place, source)
    found.sources = _distinct_names(list(by_place.values()))
    if not found.sources:
        raise RcshearError("name at least one schedule", "部材表を1つ以上指定してください")
    return found


def _search(folder: Place, pattern: list[str], skip: tuple[Place, ...], found: Inventory, asked: Place) -> None:
    deep = len(pattern) > 1 or pattern[0] == "**"
    paths = sorted(entry.path for entry in folder.entries(recursive=deep) if entry.is_file)
    summaries = {path.removesuffix("summary.json") for path in paths if path.endswith("/summary.json")}
    results = tuple(summaries & {path.removesuffix("results.parquet") for path in paths})
    before = len(found.sources)
    for path in paths:
        place, name = Place(path, folder.root), path[len(folder.path) :].lstrip("/")
        parts = name.split("/")
        hidden = any(part.startswith((".", "~$")) for part in parts)
        if hidden or not _matches(parts, pattern) or any(other.holds(place) for other in skip):
            continue
        asked_by_suffix = "." in pattern[-1] and not pattern[-1].endswith("*")
        if (name.lower().endswith(SUFFIXES) or asked_by_suffix) and not path.startswith(results):
            found.sources.append(Source(place, name))
        else:
            found.ignored.append(name)
    if len(found.sources) == before:
        kinds = ", ".join(SUFFIXES)
        problem = Text(f"no schedule found; expected {kinds}", f"部材表がありません（対象：{kinds}）")
        found.sources.append(Source(asked, asked.name, problem))


def _matches(parts: list[str], pattern: list[str]) -> bool:
    if not pattern or not parts:
        return not parts and not pattern
    if pattern[0] == "**":
        return _matches(parts, pattern[1:]) or _matches(parts[1:], pattern) or len(pattern) == 1
    return fnmatchcase(parts[0].lower(), pattern[0].lower()) and _matches(parts[1:], pattern[1:])


def _distinct_names(sources: list[Source]) -> list[Source]:
    """Files of one name from different inputs take their folders' names too."""
    for _ in range(64):
        counts = Counter(source.name for source in sources)
        if len(counts) == len(sources):
            break
        sources = [
            replace(s, name="/".join(s.place.path.split("/")[-s.name.count("/") - 2 :])) if counts[s.name] > 1 else s
            for s in sources
        ]
    # A name that is not valid Unicode could be written to no table.
    return [replace(s, name=s.name.encode(errors="replace").decode()) if not s.name.isascii() else s for s in sources]
