"""The command's exit status, its example, and its words in Japanese."""

import ast
import re
import subprocess
import sys

import pytest

import rcshear
from support import COLUMN, DATA, ROOT, WEAK, command, save, summary

ENGLISH = re.compile(r"[A-Za-z]{2,} [a-z]{2,} [a-z]{2,}")


@pytest.mark.parametrize("error", ["KeyError", "EOFError", "MemoryError", "SystemExit(1)"])
def test_an_unexpected_error_is_no_finding(tmp_path, error):
    script = f"import rcshear.cli, rcshear.run.pipeline as p\ndef run(*_, **__): raise {error}\np.run = run\n"
    call = [sys.executable, "-c", script + "rcshear.cli.main()", "check", "a.csv", "-o", "out"]
    assert subprocess.run(call, cwd=tmp_path, capture_output=True).returncode == 2


@pytest.mark.parametrize("name", ["schedules", "schedules/school.csv", "model.stb"])
def test_run_on_a_schedule_says_to_use_check(name):
    done = command("run", DATA / name)
    assert (done.returncode, "rcshear check" in done.stderr) == (2, True)


def test_the_example_replaces_no_file(tmp_path):
    (tmp_path / "job.toml").write_text("mine")
    assert command("example", tmp_path).returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_run_in_japanese(tmp_path):
    save(tmp_path / "in/a.csv", COLUMN | {"axial_kn": -100, "hops": 1}, WEAK | {"axial_kn": -9}, WEAK | {"b_mm": "?"})
    (tmp_path / "in/empty.csv").write_text("")
    (tmp_path / "in/broken.xlsx").write_text("PK")
    (tmp_path / "in/other.csv").write_text("a,b\n1,2\n")
    for reused in (0, 1):
        done = command("check", "in", "missing.csv", "-o", "out", "--lang", "ja", "--fail-on", "flagged", cwd=tmp_path)
        said = re.sub(r"（File is not a zip file）", "", done.stdout + done.stderr)  # a library's own words
        assert (done.returncode, ENGLISH.findall(said), summary(tmp_path / "out")["files"]["reused"]) == (1, [], reused)
        assert all(words in said for words in ("警告：", "ファイルが空です", "必須の列", "不適合", "引張"))


@pytest.mark.parametrize("arguments", ["check none.csv -o out", "check a.csv -o out --shear nope", "explain . C1"])
def test_an_error_in_japanese(tmp_path, arguments):
    done = command(*arguments.split(), "--lang", "ja", cwd=tmp_path)
    assert (done.returncode, done.stderr[:4], ENGLISH.findall(done.stderr)) == (2, "エラー：", [])


def test_a_jobs_language_and_pythons(tmp_path):
    (tmp_path / "job.toml").write_text("lang = 'ja'\ninputs = ['a']\noutput = 'o'\nsheer = 'x'")
    assert "'shear' ではありませんか" in command("run", tmp_path / "job.toml").stderr
    with pytest.raises(rcshear.RcshearError, match="ありません"):
        rcshear.check(tmp_path / "none.csv", lang="ja")


def test_every_file_error_has_both_languages():
    for path in (ROOT / "pipelines").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in ("InputError", "RcshearError"):
                assert len(node.args) == 2 or isinstance(node.args[0], ast.Starred), f"{path}:{node.lineno}"
