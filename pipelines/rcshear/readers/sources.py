"""Turn the files, folders and globs that a user names into a list of schedules."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import takewhile
from pathlib import PurePosixPath
from urllib.parse import unquote

from rcshear_core.base.text import Text

from ..base.errors import RcshearError
from ..base.storage import Place

_PARTITION = re.compile(r"[^=]+=.*")
PARQUET = (".parquet", ".pq")
SUFFIXES = (".csv", ".tsv", *PARQUET, ".xlsx", ".xlsm", ".xls", ".stb")


@dataclass(frozen=True)
class Source:
    place: Place
    name: str  # the path below its input folder
    problem: Text | None = None  # known before reading

    @property
    def building(self) -> str:
        return default_building(self.name)

    @property
    def partition(self) -> dict[str, str | None]:
        """The columns that a Parquet dataset keeps in its folders' names."""
        parts = self.name.split("/")
        pairs = (
            map(unquote, part.split("=", 1)) for part in parts[len(parts) - _dataset_depth(parts) : -1] if "=" in part
        )
        return {key: None if value == "__HIVE_DEFAULT_PARTITION__" else value for key, value in pairs}

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


@dataclass
class Inventory:
    sources: list[Source] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)  # files in input folders that are no schedules


def default_building(name: str) -> str:
    """The parts of a Parquet dataset are one building. macOS decomposes names, where people type them composed."""
    parts = name.split("/")
    name = "/".join(parts[: len(parts) - _dataset_depth(parts)]) or name
    is_file = name.lower().endswith(SUFFIXES) or name.count("/") + 1 == len(parts)
    return unicodedata.normalize("NFC", name.removesuffix(PurePosixPath(name).suffix) if is_file else name)


def _dataset_depth(parts: list[str]) -> int:
    """How many of a path's last parts lie within a Parquet dataset: a folder with partitions, or named `.parquet`."""
    if not parts[-1].lower().endswith(PARQUET):
        return 0
    depth = 1 + sum(1 for _ in takewhile(_PARTITION.fullmatch, reversed(parts[:-1])))
    return depth if depth > 1 or "".join(parts[-2:-1]).lower().endswith(PARQUET) else 0


def _within_dataset(source: Source) -> Source:
    """A part's name reaches up to its dataset's folder, wherever the input began."""
    parts = source.place.path.split("/")
    depth = _dataset_depth(parts)
    return replace(source, name="/".join(parts[-depth - 1 :])) if depth > source.name.count("/") else source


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
        by_place.setdefault(source.place, _within_dataset(source))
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
