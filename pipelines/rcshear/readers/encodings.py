"""Tell a text file's encoding, and bring its bytes to UTF-8."""

import codecs

from ..base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def marked(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, show."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2].count(0), head[1:4096:2].count(0)
    if abs(even - odd) > min(len(head), 4096) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def guessed(data: bytes) -> str:
    """UTF-8 where the bytes are that, but for a last character cut short; else cp932."""
    try:
        data.isascii() or codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp932"
    return "utf-8"


def to_utf8(data: bytes, encoding: str) -> bytes:
    if not (encoding in ("utf-8", "cp932") and data.isascii()):
        try:
            data = data.decode(encoding).removeprefix("\ufeff").encode()
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError) and error.end >= len(data) - 3 and len(data) - error.start < 4:
                raise InputError(
                    "it ends in the middle of a character, so it is truncated",
                    "文字の途中で終わっており、ファイルが切れています",
                ) from None
            tried = "UTF-8 or cp932" if encoding == "cp932" else encoding
            raise InputError(
                f"it is not text in {tried}; save it as UTF-8, or set `encoding`",
                f"{tried} のテキストではありません。UTF-8 で保存するか、設定 encoding を指定してください",
            ) from None
    if b"\0" in data:
        raise InputError(
            "it holds zero bytes, so it is damaged or is not a text file",
            "ゼロのバイトを含みます。破損しているか、テキストファイルではありません",
        )
    return data.removesuffix(b"\x1a")
