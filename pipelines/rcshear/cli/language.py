"""The language that the command speaks: that of `--lang`, else of its settings file."""

from contextvars import ContextVar

from rcshear_core.base.text import Lang, Text

LANGUAGE: ContextVar[Lang] = ContextVar("language", default="en")


def speak(lang: object) -> None:
    LANGUAGE.set("ja" if lang == "ja" else "en")


def t(en: str, ja: str, *values: object) -> str:
    return Text(en, ja).say(LANGUAGE.get()).format(*values)
