"""Words that reach the user, in both languages."""

from typing import Literal, NamedTuple

Lang = Literal["en", "ja"]


class Text(NamedTuple):
    en: str
    ja: str

    def say(self, lang: Lang) -> str:
        return self.ja if lang == "ja" else self.en
