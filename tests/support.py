"""What the tests share: paths, two invented members, and ways to run the command."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest

import rcshear
from rcshear.base.problems import Problems
from rcshear.checking.resolve import loaded, resolve
from rcshear.checking.validate import Cells
from rcshear.run.in_memory import members_of
from rcshear_schemas.columns import FORCES
from rcshear_schemas.settings import Settings

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "data"
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "rcshear"]

# Both are sound.
COLUMN = {
    "member_type": "column",
    "b_mm": 700,
    "h_mm": 700,
    "clear_span_mm": 4200,
    "fc_mpa": 30,
    "main_bars": "12-D22",
    "main_grade": "SD345",
    "hoops": "4-D13@100",
    "hoop_grade": "SD295",
    "axial_kn": 1500,
}
BEAM = {
    "member_type": "beam",
    "b_mm": 400,
    "h_mm": 750,
    "clear_span_mm": 6300,
    "fc_mpa": 27,
    "top_bars": "4-D25",
    "bottom_bars": "3-D25",
    "main_grade": "SD345",
    "hoops": "3-D13@150",
    "hoop_grade": "SD295",
    "gravity_shear_kn": 100,
}
WEAK = COLUMN | {"clear_span_mm": 1200, "hoops": "2-D10@250"}


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is absent; it is public data that the project does not carry")
    return SHARED / name


def verification(name):
    return pd.read_csv(DATA / "verification" / f"{name}.csv")


def schedule(*rows):
    return pd.DataFrame([{"member_id": f"m{number}"} | row for number, row in enumerate(rows, 1)])


def one(row, **settings):
    """The result of a single member."""
    return rcshear.check(schedule(row), **settings).iloc[0]


def members(frame):
    """A table in our own columns, as the formulas see it."""
    numbers = frame.select_dtypes("number").columns
    return members_of(frame.astype(dict.fromkeys(numbers, float)), Settings())[0]


def codes(text):
    return set(filter(None, text.split(";")))


def save(path, *rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    schedule(*rows).to_csv(path, index=False)
    return path


def command(*arguments, **options):
    """Run `rcshear` in a process of its own. No call may end in a traceback."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=400, **options)
    assert "Traceback" not in done.stdout + done.stderr, done.stderr
    return done


def run(inputs, output, **settings):
    """`rcshear check --no-report` in this process. Returns the summary."""
    from rcshear.readers.config import load_settings
    from rcshear.run import pipeline

    paths = inputs if isinstance(inputs, list) else [inputs]
    return pipeline.run(list(map(str, paths)), str(output), load_settings(**{"no_report": True} | settings))


def results(folder):
    return pd.read_parquet(folder / "results.parquet")


def summary(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def table(folder, name):
    return pd.read_csv(folder / f"{name}.csv", dtype=str, keep_default_na=False, encoding="utf-8-sig")


def tables(folder):
    """The bytes of every table in a result folder but the changes, and the results as text."""
    found = {path.name: path.read_bytes() for path in folder.glob("*.csv") if path.name != "changes.csv"}
    return found | {"results": by_file(results(folder)).to_csv()}


def by_file(rows):
    """Other programs take a folder's parts in the order of their names."""
    return rows.sort_values("source_file", key=lambda names: names.astype(str), kind="stable", ignore_index=True)


def piers(frame):
    """The members of a table of piers, and what their rows say beside the section."""
    numbers = frame.select_dtypes("number").columns
    cells = Cells(pa.Table.from_pandas(frame.astype(dict.fromkeys(numbers, float))), Problems("en"), Settings())
    resolved = resolve(cells, Settings())
    return loaded(resolved, {name: cells.number(name) for name in FORCES}, Settings())[0], resolved.site
