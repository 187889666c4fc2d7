"""Words that reach the user, in both languages."""

from typing import Literal, NamedTuple

Lang = Literal["en", "ja"]


class Text(NamedTuple):
    en: str
    ja: str

    def say(self, lang: Lang) -> str:
        return self.ja if lang == "ja" else self.en

    def after(self, subject: object) -> "Text":
        """`subject: text`, as where a file's name goes before its error."""
        return Text(f"{subject}: {self.en}", f"{subject}：{self.ja}")


class WordedError(ValueError):
    """An error that can be said in either language. It reads in `lang`."""

    lang: Lang = "en"

    def __init__(self, en: str, ja: str) -> None:
        super().__init__(en, ja)
        self.text = Text(en, ja)

    def __str__(self) -> str:
        return self.text.say(self.lang)
