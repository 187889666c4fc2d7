"""Bytes to a tree of elements, with one spelling for each attribute whatever the version."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ...base.errors import InputError

MAX_BYTES = 200 * 1024**2
MAX_DEPTH = 64
MAX_ELEMENTS = 2_000_000

# Attributes are known by their 2.0 names, in lower case. These are the spellings of 1.x and 2.1.
_PARTS = {
    "reinforcement_": "",
    "count_": "n_",
    "idnode": "id_node",
    "thickness_ex_": "thickness_add_",
    "band_dir_": "band_direction_",
    "n_hoop_": "n_band_direction_",
    "_hoop": "_band",
}
_NAMES = {
    "concrete_strength": "strength_concrete",
    "sd": "strength",
    "isstructual": "isstructural",
    "dx": "width_x",
    "dy": "width_y",
    "n_x": "n_main_x_1st",
    "n_y": "n_main_y_1st",
    "start_width": "width_start",
    "start_depth": "depth_start",
    "end_width": "width_end",
    "end_depth": "depth_end",
}


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str]  # blank ones are left out
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def is_true(self, name: str) -> bool:
        return self.get(name).lower() in ("true", "1")

    def walk(self) -> Iterator["Element"]:
        """Every element below this one, in the file's order."""
        for child in self.children:
            yield child
            yield from child.walk()

    def below(self, *path: str) -> list["Element"]:
        """The elements reached by these tags in turn; `*` is any tag."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if tag in ("*", child.tag)]
        return found


@lru_cache(maxsize=4096)
def _attribute_name(name: str) -> str:
    name = name.lower()
    for old, new in _PARTS.items():
        name = name.replace(old, new)
    return _NAMES.get(name, name)


class _Builder:
    """Receives the parser's events, and stops at the first limit passed."""

    def __init__(self) -> None:
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)
        self.open = [Element("", {}, 0)]
        self.texts: list[list[str]] = [[]]
        self.count = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.count += 1
        if self.count > MAX_ELEMENTS:
            raise InputError(
                f"the XML has more than {MAX_ELEMENTS:,} elements, the limit",
                f"XML の要素数が上限 {MAX_ELEMENTS:,} を超えています",
            )
        if len(self.open) > MAX_DEPTH:
            raise InputError(
                f"the XML is nested more than {MAX_DEPTH} deep, the limit",
                f"XML の入れ子が上限 {MAX_DEPTH} を超えています",
            )
        cleaned = {
            _attribute_name(name): text
            for name, value in attributes.items()
            if (text := " ".join(unicodedata.normalize("NFKC", value).split()))
        }
        element = Element(tag.rpartition("}")[2], cleaned, self.parser.parser.CurrentLineNumber)
        self.open[-1].children.append(element)
        self.open.append(element)
        self.texts.append([])

    def data(self, text: str) -> None:
        self.texts[-1].append(text)

    def end(self, _tag: str) -> None:
        self.open.pop().text = "".join(self.texts.pop()).strip()


def _decode(data: bytes) -> str:
    """The declared encoding is ignored: real files declare Shift_JIS and hold UTF-8."""
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if utf16 else ("utf-8-sig", "cp932"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError(
        "the text is not UTF-8, UTF-16 or Shift_JIS (cp932)",
        "文字コードが UTF-8、UTF-16、Shift_JIS (cp932) のいずれでもありません",
    )


def parse(data: bytes) -> Element:
    """The root of an ST-Bridge file of a version that can be read."""
    if len(data) > MAX_BYTES:
        raise InputError(
            f"the file is larger than {MAX_BYTES // 1024**2} MB, the limit for ST-Bridge",
            f"ST-Bridge の上限 {MAX_BYTES // 1024**2} MB を超えています",
        )
    builder = _Builder()
    try:
        builder.parser.feed(_decode(data))
        builder.parser.close()
    except DefusedXmlException:
        raise InputError(
            "the XML has a DTD (<!DOCTYPE>), which is refused; ST-Bridge needs none",
            "DTD (<!DOCTYPE>) を含む XML は読みません。ST-Bridge には不要です",
        ) from None
    except ParseError as error:
        raise InputError(f"not well-formed XML: {error}", f"XML の形式が正しくありません（{error}）") from None
    root = builder.open[0].children[0]
    if root.tag != "ST_BRIDGE":
        raise InputError(
            f"not an ST-Bridge file: the root element is <{root.tag[:40]}>, not <ST_BRIDGE>",
            f"ST-Bridge ファイルではありません（ルート要素が <{root.tag[:40]}>）",
        )
    if not re.fullmatch(r"(1\.[0-9]+|2\.[01])(\.[0-9]+)?", root.get("version")):
        raise InputError(
            f"ST-Bridge version {root.get('version')[:40]!r} cannot be read; 1.x, 2.0 and 2.1 can",
            f"ST-Bridge のバージョン {root.get('version')[:40]!r} は読めません（1.x、2.0、2.1 に対応）",
        )
    if not root.below("StbModel"):
        raise InputError("the ST-Bridge file has no <StbModel>", "ST-Bridge ファイルに <StbModel> がありません")
    return root
