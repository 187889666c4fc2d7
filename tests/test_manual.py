"""The manual is current, its links lead somewhere, and its commands run."""

import re
import shlex
import tomllib

import numpy as np
import pytest

import rcshear
from rcshear.tools.catalogue import specimen
from rcshear_core.formulas.registry import METHODS
from rcshear_core.tracing.equations import working
from rcshear_schemas.settings import Job
from reference_pages import current
from support import DATA, ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), DATA / "README.md"]
# These need a Prefect server: test_packaging.py runs the first, and test_orchestration.py serves a job.
FLOWS = ("rcshear run data/job.toml", "rcshear serve data/job.toml")

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@every_page
def test_tables_links_and_settings(page):
    text = page.read_text(encoding="utf-8")
    assert text == current(page), "run `python tests/reference_pages.py`"
    for target in re.findall(r"\]\(([^)#:]+)[#)]", text):
        assert (page.parent / target).exists()
    for block in blocks(page, "toml"):
        Job.model_validate({"inputs": ["in"], "output": "out"} | tomllib.loads(block))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_commands(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [line for line in "".join(blocks(page, "sh")).splitlines() if line.startswith("rcshear ")]
    for line in dict.fromkeys(["rcshear example data", *lines]):
        if line not in FLOWS:
            done = command(*shlex.split(line)[1:])
            assert done.returncode == 0, f"{line}\n{done.stderr}"
    for block in blocks(page, "python"):
        if "rcshear.flows" not in block:  # test_orchestration.py runs that one
            exec(block, {})


def test_every_symbol_of_the_formulas_is_defined():
    text = (ROOT / "docs/methods.md").read_text(encoding="utf-8").partition("## Symbols")[2].partition("\n## ")[0]
    defined = {*re.findall(r"[^\s,|]+", text), "given Qmu", "given Qsu"}
    for method in METHODS.values():
        with np.errstate(all="ignore"):
            inputs = working(method.formula(specimen().traced()), general=True).inputs
        symbols = {item.symbol if item.symbol in defined else item.symbol.rstrip("1234′") for item in inputs}
        assert symbols <= defined, method.id


def test_the_design_example_sizes_every_row():
    assert set(rcshear.design(DATA / "sections.csv")["design_status"]) == {"sized"}
