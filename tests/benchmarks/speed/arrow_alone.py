"""The baseline: pyarrow reads an input and writes tables that are already in memory. It prints its seconds."""

import sys
import time
from pathlib import Path

start = time.perf_counter()
import pyarrow as pa  # noqa: E402
import pyarrow.csv as arrow_csv  # noqa: E402
import pyarrow.parquet as pq  # noqa: E402

source, results, target, options = Path(sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3]), sys.argv[4]
arrow_csv.read_csv(source) if source.suffix == ".csv" else pq.read_table(source)
reading = time.perf_counter() - start

table = pq.read_table(results / "results.parquet")
tables = {path.name: arrow_csv.read_csv(path) for path in results.glob("*.csv")}
text = [field.name for field in table.schema if field.type == pa.string() and field.name != "member_id"]

start = time.perf_counter()
tuned = {"use_dictionary": text, "write_statistics": False}
pq.write_table(table, target / "results.parquet", **(tuned if options == "tuned" else {}))
for name, rows in tables.items():
    arrow_csv.write_csv(rows, target / name)
print(reading + time.perf_counter() - start)
