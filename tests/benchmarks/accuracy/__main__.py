"""Refit every shipped coefficient to the laboratory tests, and write them and docs/accuracy.md."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from benchmarks.accuracy.products import LAB, ROOT, agree, products

parser = argparse.ArgumentParser(prog="python tests/benchmarks/accuracy", description=__doc__)
parser.add_argument("--lab", type=Path, default=LAB, help="the folder of the tables of tests")
parser.add_argument("--check", action="store_true", help="write nothing; exit with status 1 if a file is out of date")
arguments = parser.parse_args()
if not arguments.lab.is_dir():
    parser.error(f"{arguments.lab} is absent; docs/accuracy.md says where the tests come from")

stale = False
for name, text in products(arguments.lab).items():
    path = ROOT / name
    if arguments.check:
        current = path.exists() and agree(path.read_text(encoding="utf-8"), text)
        print(f"{name}: {'current' if current else 'out of date'}")
        stale |= not current
    else:
        path.write_text(text, encoding="utf-8")
        print(f"wrote {name}")
sys.exit(stale)
