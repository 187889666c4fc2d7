"""The layout of the packages, and rcshear as a user installs it."""

import ast
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing

import pytest

import rcshear
from support import COLUMN, DATA, ROOT, save, summary


def imported(folder):
    """The top-level packages that each file imports."""
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield path, node.module.split(".")[0]


def test_which_libraries_each_package_imports():
    def outside(folder):
        return {name for _, name in imported(folder)} - sys.stdlib_module_names

    assert outside("rcshear_core") == {"numpy", "scipy"}
    assert outside("schemas") == {"pydantic", "rcshear_core"}
    assert {path.parent.name for path, name in imported("pipelines") if "prefect" in name} == {"flows"}


def test_importing_rcshear_leaves_prefect_until_the_flow_is_asked_for():
    script = "import sys, rcshear; assert 'prefect' not in sys.modules; assert rcshear.flows.check_inventory.name"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_public_names():
    functions = ["check", "design", "p_shear_first", "required_margin", "sensitivity"]
    assert rcshear.__all__ == ["RcshearError", "__version__", *functions]
    assert all(getattr(rcshear, name) for name in rcshear.__all__)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [("--help", {"pandas", "pyarrow", "numpy", "prefect"}), ("check a.csv -o out --no-report", {"pandas", "prefect"})],
)
def test_what_a_command_leaves_unloaded(tmp_path, arguments, absent):
    save(tmp_path / "a.csv", COLUMN)
    script = "import atexit, sys, rcshear.cli; atexit.register(lambda: print(*sys.modules)); rcshear.cli.main()"
    done = subprocess.run([sys.executable, "-c", script, *arguments.split()], cwd=tmp_path, capture_output=True)
    loaded = set(done.stdout.decode().splitlines()[-1].split())
    assert (done.returncode, "rcshear.cli" in loaded, loaded & absent) == (0, True, set())


@pytest.mark.skipif(os.name != "posix", reason="it knows only the POSIX layout of an environment")
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(tmp_path, source):
    """The new environment borrows this one's dependencies, but not its rcshear."""
    if source == "git" and not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is no git checkout")
    env = {k: v for k, v in os.environ.items() if not k.startswith(("PREFECT", "PYTHONPATH"))}
    env["PREFECT_HOME"] = str(tmp_path / "prefect")

    def call(*arguments, cwd=tmp_path, proxied=False):
        with socket.socket() as proxy:  # it never answers
            proxy.bind(("127.0.0.1", 0))
            address = f"http://127.0.0.1:{proxy.getsockname()[1]}"
            office = {"HTTP_PROXY": address, "http_proxy": address, "NO_PROXY": "", "no_proxy": ""} if proxied else {}
            done = subprocess.run(arguments, cwd=cwd, env=env | office, capture_output=True, text=True, timeout=400)
        assert (done.returncode, done.stderr * proxied) == (0, ""), done.stderr

    venv.create(tmp_path / "env", symlinks=True)
    (site,) = (tmp_path / "env/lib").glob("*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip, offline = (tmp_path / "env/bin/python", "-m", "pip"), ("--no-deps", "--no-index", "--no-build-isolation")
    if source == "wheel":
        call(*pip, "wheel", *offline, ROOT)
    wanted = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    call(*pip, "install", *offline, "--ignore-installed", wanted)
    assert {path.parent.name for path in site.glob("*/__init__.py")} == {"rcshear", "rcshear_core", "rcshear_schemas"}

    (work := tmp_path / "work").mkdir()
    for own in ("pipelines", "schemas"):
        (work / own).mkdir()
        (work / own / "__init__.py").write_text("raise SystemExit('this is the user\\'s own package')")
    call(tmp_path / "env/bin/rcshear", "example", "demo", cwd=work)
    assert (work / "demo/model.stb").read_bytes() == (DATA / "model.stb").read_bytes()
    call(tmp_path / "env/bin/rcshear", "run", "demo/job.toml", cwd=work, proxied=True)
    assert summary(work / "demo/out")["counts"] == rcshear.check(DATA / "schedules")[
        "status"
    ].value_counts().to_dict() | {"rejected": 0}
    assert (work / "demo/out/report.html").exists()
    with closing(sqlite3.connect(tmp_path / "prefect/prefect.db")) as embedded:
        tasks = embedded.execute("select name from task_run where state_type = 'COMPLETED'").fetchall()
    assert {name.split()[0] for (name,) in tasks} == {"Hash", "Check", "Write"}
