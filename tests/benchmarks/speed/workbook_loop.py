"""Our workbook, and a plain XlsxWriter loop over the same results. It prints the seconds of each."""

import sys
import time
from pathlib import Path

import xlsxwriter

from rcshear.base.storage import Place
from rcshear.reports.workbook import write_workbook
from rcshear.results.stored import open_results

stored, work = open_results(Place.of(sys.argv[1])), Path(sys.argv[2])
start = time.perf_counter()
write_workbook(work / "ours.xlsx", stored, work, lambda *_: None)
middle = time.perf_counter()
with xlsxwriter.Workbook(work / "loop.xlsx", {"constant_memory": True}) as book:
    sheet = book.add_worksheet()
    rows = (row for table in stored.batches() for row in zip(*table.to_pydict().values(), strict=True))
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)
print(middle - start, time.perf_counter() - middle)
