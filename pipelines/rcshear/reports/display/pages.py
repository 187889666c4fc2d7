"""HTML pages from the templates: one file each, with nothing to fetch, and every value escaped."""

import base64
import hashlib
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from rcshear_core.base.text import Lang, Text
from rcshear_core.formulas.method import EVIDENCE
from rcshear_schemas.codes import describe_flag, describe_note

from ...base.printable import printable
from . import words
from .charts import PALETTE

TEMPLATES = Path(__file__).with_name("templates")


@cache
def _environment(lang: Lang) -> Environment:
    def finalize(value: object) -> object:
        """A `Text` speaks the page's language, and control characters show as escapes."""
        if isinstance(value, Text):
            return value.say(lang)
        return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value

    def say(en: str, ja: str, *values: object) -> str:
        text = Text(en, ja).say(lang)
        return words.plurals(text.format(*values)) if "(s)" in text else text.format(*values)

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=finalize,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    spoken = (words.label, words.heading, words.table_heading, words.word, words.in_words, words.shown)
    environment.globals |= {function.__name__: partial(function, lang=lang) for function in spoken}
    tones = "".join(f".c{k} {{ --tone: {colour}; }}\n" for k, colour in enumerate(PALETTE))
    script = (TEMPLATES / "page.js").read_text("utf-8")
    environment.globals |= {
        "t": say,
        "lang": lang,
        "words": words,
        "describe_flag": describe_flag,
        "describe_note": describe_note,
        "EVIDENCE": EVIDENCE,
        "style": Markup((TEMPLATES / "page.css").read_text("utf-8") + tones),
        "script": Markup(script),
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    }
    environment.filters |= {"n": "{:,}".format, "clip": words.clipped, "probability": words.probability}
    return environment


def page(template: str, lang: Lang, **values: Any) -> bytes:
    return _environment(lang).get_template(template).render(values).encode("utf-8", "backslashreplace")
