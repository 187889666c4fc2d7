"""Measure the ratios of the performance page: `python tests/benchmarks/speed [NAME...]`. It needs Linux or macOS."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
MILLION = 1_000_000


def measure(*arguments):
    """A process's seconds, and its peak memory in MB. This process stays small, as a child's peak starts from it."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {arguments}")
    return time.perf_counter() - start, usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=HERE, check=True, capture_output=True, text=True).stdout


@cache
def made(name, count):
    python(f"import inventory, pathlib; inventory.write(pathlib.Path({str(work / name)!r}), {count})")
    return work / name


def check(source, *options):
    """Into an empty folder, so that nothing is reused."""
    shutil.rmtree(work / "out", ignore_errors=True)
    os.sync()
    return measure("-m", "rcshear", "check", source, "-o", work / "out", *(options or ["--no-report"]))


def best(*runs, repeats=None):
    """The least of each run's figures. The runs take turns, so that a busy moment hits them alike."""
    rounds = [[run() for run in runs] for _ in range(repeats or arguments.repeats)]
    return [min(results) for results in zip(*rounds, strict=True)]


def row(what, ours, theirs, unit, target, at_least=False):
    ratio = ours / theirs
    met = ratio >= target if at_least else ratio <= target
    verdict = f"{'≥' if at_least else '≤'} {target:,}, {'met' if met else '**missed**'}" if target else ""
    shown = [f"{value:,.0f}" if value >= 100 else f"{value:.2f}" for value in (ours, theirs, ratio)]
    print(f"| {what} | {shown[0]} {unit} | {shown[1]} {unit} | {shown[2]} | {verdict} |", flush=True)


def large():
    for suffix in ("parquet", "csv"):
        source = made(f"2m.{suffix}", 2 * MILLION)

        def alone(options, source=source):
            call = [sys.executable, HERE / "arrow_alone.py", source, work / "out", work, options]
            return float(subprocess.run(call, check=True, capture_output=True).stdout)

        ours, tuned, plain = best(
            lambda source=source: check(source)[0], lambda: alone("tuned"), lambda: alone("plain")
        )
        row(f"2M members from {suffix}; pyarrow alone, with rcshear's Parquet options", ours, tuned, "s", 1.5)
        row(f"2M members from {suffix}; pyarrow alone, with its defaults", ours, plain, "s", 1.5)


def scale():
    for suffix in ("parquet", "csv"):
        few, many = made(f"0.4m.{suffix}", 400_000), made(f"4m.{suffix}", 4 * MILLION)
        small, big = best(lambda few=few: check(few), lambda many=many: check(many))
        row(f"Time for 4M; ten times 0.4M ({suffix})", big[0], 10 * small[0], "s", 1.1)
        row(f"Peak memory for 4M; for 0.4M ({suffix})", big[1], small[1], "MB", 1.5)
        many.unlink()


def building():
    source, imports = made("building.csv", 2000), ("-c", "import pandas, pyarrow")
    runs = (lambda: check(source), lambda: measure("-m", "rcshear", "--help"), lambda: measure(*imports))
    ours, asked, theirs = (figures[0] for figures in best(*runs, repeats=7))
    row("2,000 members; importing pandas and pyarrow", ours, theirs, "s", 2)
    row("`--help`; importing pandas and pyarrow", asked, theirs, "s", 0)


def files():
    for suffix in ("parquet", "csv"):
        (folder := work / suffix).mkdir()
        python(
            "import inventory, pathlib\n"
            f"for k in range(2000): inventory.write(pathlib.Path({str(folder)!r}, f'{{k}}.{suffix}'), 200, 200 * k)"
        )
        whole = made(f"0.4m.{suffix}", 400_000)
        apart, together = best(lambda folder=folder: check(folder)[0], lambda whole=whole: check(whole)[0])
        row(f"2,000 files of 200; one file ({suffix})", apart, together, "s", 3)


def report():
    source = made("2m.parquet", 2 * MILLION)
    with_it, without = best(lambda: check(source, "--lang", "en"), lambda: check(source))
    row("2M members with the report; without", with_it[0], without[0], "s", 0)
    row("Their peak memory", with_it[1], without[1], "MB", 0)


def nightly():
    source, out = made("2m.parquet", 2 * MILLION), work / "out"
    again = ("-m", "rcshear", "check", source, "-o", out, "--no-report")
    runs = (lambda: check(source), lambda: measure(*again), lambda: measure(*again, "--baseline", out))
    first, reused, compared = (figures[0] for figures in best(*runs))
    row("2M unchanged members, reused; the first run", reused, first, "s", 0)
    row("The same, compared with a baseline; the first run", compared, first, "s", 0)


def partitioned():
    (folder := work / "hundred").mkdir()
    write = "inventory.write(pathlib.Path({!r}, '{:03}.parquet'), {}, {})".format
    python("\n".join(["import inventory, pathlib", *(write(str(folder), k, 20_000, 20_000 * k) for k in range(100))]))
    options, sizes = ("--no-report", "--partitioned"), iter(range(19_999, 0, -1))

    def again():
        python(f"import inventory, pathlib; {write(str(folder), 50, next(sizes), MILLION)}")
        return measure("-m", "rcshear", "check", folder, "-o", work / "out", "--baseline", work / "out", *options)[0]

    first, night = best(lambda: check(folder, *options)[0], again)
    row("2M in 100 files, partitioned, one changed, with a baseline; the first run", night, first, "s", 0.3)


def cases():
    members, forces, plain = paths = [str(work / f"{name}.parquet") for name in ("members", "forces", "plain")]
    python(f"import inventory; inventory.write_loaded(*{paths!r}, 200_000, 12)")
    ours, flat = best(lambda: check(members, "--no-report", "--forces", forces), lambda: check(plain))
    row("200,000 members with 12 load cases; 2.4M plain rows with those forces", ours[0], flat[0], "s", 0.8)
    row("Their peak memory", ours[1], flat[1], "MB", 1.25)


def workbook():
    check(made("0.1m.parquet", 100_000))
    call = [sys.executable, HERE / "workbook_loop.py", work / "out", work]
    times = map(float, subprocess.run(call, check=True, capture_output=True).stdout.split())
    row("The workbook of 100,000 members; a plain XlsxWriter loop over their results", *times, "s", 0.5)


def lists():
    few, many, model, book = (work / name for name in ("few.xlsx", "many.xlsx", "model.stb", "model.xlsx"))
    for call in (
        f"matrix(Path({str(few)!r}), 10)",
        f"matrix(Path({str(many)!r}), 100)",
        f"model(Path({str(model)!r}))",
    ):
        python(f"import lists; from pathlib import Path; lists.{call}")
    measure("-m", "rcshear", "import", model, "-o", book)
    times = best(*(lambda path=path: check(path)[0] for path in (many, few, model, book)))
    row("A matrix of 10,000 beams; of 1,000", *times[:2], "s", 12)
    row("An ST-Bridge model of 20,480 members; the same in a workbook", *times[2:], "s", 2)


def diagnosis():
    stock, stories, plain = (str(work / name) for name in ("stock.parquet", "stories.csv", "columns.parquet"))
    for names in ((stock, stories), (plain, None)):
        python(f"import inventory; inventory.write_stock(*{names!r}, {2 * MILLION})")
    times = best(lambda: check(stock, "--no-report", "--stories", stories)[0], lambda: check(plain)[0])
    row("10,000 buildings of 200 rows, diagnosed; 2M plain columns", *times, "s", 2)


def piers():
    source = str(work / "piers.parquet")
    code = f"import pier_rates as p; print(p.ours(), p.theirs()); p.route(100_000).to_parquet({source!r}, index=False)"
    row(
        "Piers checked; structuralcodes' moment-curvature analysis", *map(float, python(code).split()), "/s", 1000, True
    )
    row("Peak memory for 100,000 piers; the limit", check(source)[1], 1500, "MB", 1)


def formulas():
    code = "import peers as p; print(p.ours('aci_flexure'), p.fibre_sections(), p.ours('ec2'), p.eurocode_loop())"
    solver, fibre, ec2, loop = map(float, python(code).split())
    row("Section solver; structuralcodes' fibre integrator", solver, fibre, "/s", 10_000, at_least=True)
    row("`ec2`; a structuralcodes loop", ec2, loop, "/s", 100, at_least=True)


def huge():
    big, small = check(made("20m.parquet", 20 * MILLION)), check(made("2m.parquet", 2 * MILLION))
    row("Time for 20M, once; ten times 2M", big[0], 10 * small[0], "s", 0)
    row("Peak memory for 20M; for 2M", big[1], small[1], "MB", 0)


BENCHMARKS = {
    run.__name__: run
    for run in (
        large,
        scale,
        building,
        files,
        report,
        nightly,
        partitioned,
        cases,
        workbook,
        lists,
        diagnosis,
        piers,
        formulas,
        huge,
    )
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)}; by default all. `huge` needs 25 GB of disk")
parser.add_argument("--repeats", type=int, default=3)
arguments = parser.parse_args()
with tempfile.TemporaryDirectory() as scratch:
    work = Path(scratch)
    print("| rcshear; baseline | rcshear | baseline | ratio | target |\n|---|--:|--:|--:|---|")
    for name in arguments.names or BENCHMARKS:
        BENCHMARKS[name]()
