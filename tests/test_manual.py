"""The manual is current, its links lead somewhere, and its commands run."""

import re
import shlex
import shutil
import tomllib

import pytest

from rcshear_schemas.settings import Job
from reference_pages import current
from support import DATA, ROOT, command, shared

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), DATA / "README.md"]
USERS_OWN = {"model.stb": "stb/STBDotNet_ver2_Sample1.stb", "tests.csv": "lab/columns.csv"}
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
    shutil.copytree(DATA, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("rcshear ") and line not in FLOWS:
            for name in USERS_OWN.keys() & set(words := shlex.split(line)):
                shutil.copy(shared(USERS_OWN[name]), name)
            done = command(*words[1:])
            assert done.returncode == 0, f"{line}\n{done.stderr}"
    for block in blocks(page, "python"):
        exec(block, {})
