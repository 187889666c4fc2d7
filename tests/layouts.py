"""Members laid out as engineers do. Each function takes plain rows and gives the rows of a sheet."""

import csv

import openpyxl

PLACES = {"start": "左端", "middle": "中央", "end": "右端"}
WHOLE_BEAM = {"b": "b_mm", "D": "h_mm", "内法長さ": "clear_span_mm", "Fc": "fc_mpa", "主筋材質": "main_grade"}
WHOLE_BEAM |= {"あばら筋材質": "hoop_grade", "長期せん断力": "gravity_shear_kn"}
BY_PLACE = {"上端筋": "top_bars", "下端筋": "bottom_bars", "あばら筋": "hoops"}
WHOLE_COLUMN = {"Fc": "fc_mpa", "主筋材質": "main_grade", "帯筋材質": "hoop_grade", "軸力": "axial_kn"}


def beams(rng, stories, marks):
    rows = []
    for story in range(stories + 1, 1, -1):
        for mark in range(1, marks + 1):
            whole = {"story": f"{story}F", "mark": f"G{mark}", "member_type": "beam", "b_mm": rng.choice([400, 500])}
            whole |= {"h_mm": rng.choice([650, 800]), "clear_span_mm": rng.randrange(3000, 8000, 100), "fc_mpa": 24}
            whole |= {"main_grade": "SD345", "hoop_grade": "SD295", "gravity_shear_kn": rng.randrange(30, 150)}
            for place in PLACES:
                top = rng.choice(["3-D25", "4-D22", "4/2-D25"])
                hoops = f"{rng.choice([2, 3])}-D13@{rng.choice([100, 200])}"
                rows.append(whole | {"position": place, "top_bars": top, "bottom_bars": "3-D22", "hoops": hoops})
    return rows


def columns(rng, stories, marks):
    rows = []
    for story in range(stories, 0, -1):
        for mark in range(1, marks + 1):
            whole = {"story": f"{story}F", "mark": f"C{mark}", "member_type": "column", "fc_mpa": 27}
            whole |= {"main_grade": "SD345", "hoop_grade": "SD295", "axial_kn": rng.randrange(300, 2500)}
            sizes, counts = rng.choices([600, 700, 850], k=2), rng.choices([3, 4, 5], k=2)
            for k, direction in enumerate("XY"):
                face, hoops = f"{counts[k]}-D25", f"{rng.choice([2, 4])}-D13@100"
                own = {"direction": direction, "h_mm": sizes[k], "b_mm": sizes[1 - k], "hoops": hoops}
                own |= {"top_bars": face, "bottom_bars": face, "side_bars": f"{2 * counts[1 - k] - 4}-D25"}
                rows.append(whole | own | {"clear_span_mm": rng.randrange(1500, 3600, 100)})
    return rows


def _members(rows, size):
    return [rows[at : at + size] for at in range(0, len(rows), size)]


def positions_across(rows):
    top = ["階", "符号", *WHOLE_BEAM, *(cell for label in BY_PLACE for cell in (label, "", ""))]
    body = [
        [own[0][name] for name in ("story", "mark", *WHOLE_BEAM.values())]
        + [row[name] for name in BY_PLACE.values() for row in own]
        for own in _members(rows, 3)
    ]
    return [["大梁リスト"], top, [""] * (2 + len(WHOLE_BEAM)) + [*PLACES.values()] * 3, *body]


def continuation_rows(rows):
    body = [
        [row[name] if row["position"] == "start" else "" for name in ("story", "mark", *WHOLE_BEAM.values())]
        + [PLACES[row["position"]], *(row[name] for name in BY_PLACE.values())]
        for row in rows
    ]
    return [["階", "符号", *WHOLE_BEAM, "位置", *BY_PLACE], *body]


def layer_columns(rows):
    body = [
        [row[name] for name in ("story", "mark", *WHOLE_BEAM.values(), "position", "bottom_bars", "hoops")]
        + (["4-D25", "2-D25"] if "/" in row["top_bars"] else [row["top_bars"], ""])
        for row in rows
    ]
    return [["階", "符号", *WHOLE_BEAM, "位置", "下端筋", "あばら筋", "上端筋", "上端筋2段目"], *body]


def _stories(rows):
    found = {}
    for row in rows:
        found.setdefault(row["story"], []).append(row)
    return found


def beam_matrix(rows):
    stories = _stories(rows)
    first = next(iter(stories.values()))
    sheet = [["階", "符号", *(row["mark"] for row in first)], ["", "位置", *(PLACES[row["position"]] for row in first)]]
    for story, own in stories.items():
        for k, (label, name) in enumerate((BY_PLACE | WHOLE_BEAM).items()):
            sheet.append([story * (k == 0), label, *(row[name] for row in own)])
    return sheet


def directions_across(rows):
    split = {"内法高さ": "clear_span_mm", "主筋": "top_bars", "帯筋": "hoops"}
    top = ["階", "符号", "Dx", "Dy", *WHOLE_COLUMN, *(cell for label in split for cell in (label, ""))]
    body = [
        [x[name] for name in ("story", "mark", "h_mm", "b_mm", *WHOLE_COLUMN.values())]
        + [row[name] for name in split.values() for row in (x, y)]
        for x, y in _members(rows, 2)
    ]
    return [top, [""] * (4 + len(WHOLE_COLUMN)) + ["X", "Y"] * 3, *body]


def column_matrix(rows):
    stories = {story: _members(own, 2) for story, own in _stories(rows).items()}
    sheet = [["柱リスト"], ["階", "符号", "", *(x["mark"] for x, _ in next(iter(stories.values())))]]
    for story, own in stories.items():
        sheet.append([story, "Dx×Dy", "", *(f"{x['h_mm']}×{x['b_mm']}" for x, _ in own)])
        for label, name in {"主筋": "top_bars", "帯筋": "hoops", "内法高さ": "clear_span_mm"}.items():
            sheet += [["", label * (k == 0), "XY"[k], *(pair[k][name] for pair in own)] for k in (0, 1)]
        sheet += [["", label, "", *(x[name] for x, _ in own)] for label, name in WHOLE_COLUMN.items()]
    return sheet


LAYOUTS = {
    beams: (positions_across, continuation_rows, layer_columns, beam_matrix),
    columns: (directions_across, column_matrix),
}


def write(path, sheet):
    """A workbook or CSV, by the suffix."""
    width = max(map(len, sheet))
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([*row, *[""] * (width - len(row))] for row in sheet)
    else:
        book = openpyxl.Workbook()
        for row in sheet:
            book.active.append([None if cell == "" else cell for cell in row])
        book.save(path)
    return path
