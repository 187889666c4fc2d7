"""Invented inventories. No dimension, strength or force repeats, so no cache or dictionary can help."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv
import pyarrow.parquet as pq

BUILDING = 200  # members
GROUP = 250_000  # rows of a Parquet row group


def members(start, count, column_share=0.5):
    """Half columns and half beams, old and new, so that every check runs and many members need a cure."""
    rng, number = np.random.default_rng(start), np.arange(start, start + count)
    column = rng.random(count) < column_share

    def label(prefix, values):
        return pc.binary_join_element_wise(prefix, pa.array(values).cast(pa.string()), "")

    def one_of(for_columns, for_beams):
        picks = np.where(column, rng.integers(0, len(for_columns), count), rng.integers(-len(for_beams), 0, count))
        return pa.array([*for_columns, *for_beams], pa.string()).take(picks % (len(for_columns) + len(for_beams)))

    b = np.where(column, rng.uniform(550, 950, count), rng.uniform(400, 600, count))
    h, fc = rng.uniform(600, 950, count), rng.uniform(18, 42, count)
    top = one_of(["4-D22", "4-D25", "5-D25"], ["4-D25", "4/2-D22", "4/2-D25", "5-D22"])
    return pa.table(
        {
            "building": label("B", number // BUILDING),
            "story": label("F", number % BUILDING // 40 + 1),
            "member_id": label("M", number),
            "member_type": one_of(["column"], ["beam"]),
            "b_mm": b,
            "h_mm": h,
            "clear_span_mm": np.where(column, rng.uniform(2000, 4200, count), rng.uniform(4000, 8000, count)),
            "fc_mpa": fc,
            "top_bars": top,
            "bottom_bars": pc.if_else(column, top, one_of([""], ["3-D25", "4-D22", "4-D25"])),
            "side_bars": one_of(["4-D22", "4-D25"], ["none"]),
            "main_grade": one_of(*[["SD295", "SD345", "SD390"]] * 2),
            "hoops": one_of(
                ["4-D13@100", "5-D13@100", "4-D16@100", "2-D13@100"], ["3-D13@150", "2-D13@150", "4-D13@100"]
            ),
            "hoop_grade": one_of(*[["SD295", "SD345"]] * 2),
            "axial_kn": np.where(column, rng.uniform(0.02, 0.3, count) * b * h * fc / 1e3, 0),
            "gravity_shear_kn": np.where(column, 0, rng.uniform(30, 180, count)),
        }
    )


def write(path, count, start=0):
    """Parquet or CSV, by the suffix."""
    schema = members(0, 1).schema
    with (arrow_csv.CSVWriter if path.suffix == ".csv" else pq.ParquetWriter)(str(path), schema) as writer:
        for at in range(start, start + count, GROUP):
            writer.write_table(members(at, min(GROUP, start + count - at)))
    return path


def write_stock(path, stories_path, count):
    """Buildings of five stories, each with 18 columns and two walls in either direction; or only columns."""
    schema = stock(0, 1, walls=stories_path is not None).schema
    with pq.ParquetWriter(path, schema) as writer:
        for at in range(0, count, GROUP):
            writer.write_table(stock(at, min(GROUP, count - at), walls=stories_path is not None))
    if stories_path:
        number = np.arange(count // 40)
        names = {
            "building": np.char.add("B", (number // 5).astype(str)),
            "story": np.char.add("F", (number % 5 + 1).astype(str)),
        }
        figures = {"level": number % 5 + 1, "weight_kn": 4000 + number % 997, "height_mm": 4400 + 0 * number}
        arrow_csv.write_csv(pa.table(names | figures | {"sd": 0.9 + 0 * number, "t": 0.95 + 0 * number}), stories_path)


def stock(start, count, walls=True):
    table, number = members(start, count, column_share=1), np.arange(start, start + count)
    wall = (number % 20 < 2) & walls
    columns = dict(zip(table.schema.names, table.columns, strict=True))
    columns |= {name: pc.if_else(wall, None, columns[name]) for name in ("top_bars", "bottom_bars", "side_bars")}
    changed = {"member_type": "wall", "b_mm": 180.0, "h_mm": 6600.0, "hoops": "2-D10@200"}
    columns |= {name: pc.if_else(wall, value, columns[name]) for name, value in changed.items()}
    own = {"ends": 2.0, "end_b_mm": 600.0, "end_h_mm": 600.0, "end_bars": "12-D25", "web_bars": "2-D10@200"}
    own |= {"web_grade": "SD295", "opening_width_mm": 0.0, "opening_height_mm": 0.0, "shear_span_mm": 6000.0}
    columns |= {name: pc.if_else(wall, value, None) for name, value in own.items() if walls}
    return pa.table(columns | {"direction": pc.if_else(number % 40 < 20, "X", "Y")})


def write_loaded(members_path, forces_path, plain_path, count, cases):
    """Members with a table of forces, and as many plain rows as that has, each with one of those cases."""
    rng, table = np.random.default_rng(1), members(0, count)
    pq.write_table(table, members_path)
    flat = table.take(np.repeat(np.arange(count), cases))
    size, axial = len(flat), flat["axial_kn"].to_numpy()
    forces = {"axial_kn": axial * rng.uniform(0.6, 1.2, size), "shear_kn": rng.uniform(20, 160, size)}
    forces["moment_knm"] = rng.uniform(-250, 250, size)
    names = pa.array([f"LC{k}" for k in range(cases)]).take(np.tile(np.arange(cases), count))
    keys = {name: flat[name] for name in ("building", "story", "member_id")}
    pq.write_table(pa.table(keys | {"load_case": names} | forces), forces_path, row_group_size=GROUP)
    columns = {name: flat[name] for name in flat.schema.names} | forces
    columns["member_id"] = pc.binary_join_element_wise(flat["member_id"], names, "-")
    pq.write_table(pa.table(columns), plain_path, row_group_size=GROUP)
