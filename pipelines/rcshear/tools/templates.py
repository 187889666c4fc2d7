"""Write schedules for people to edit: the starter template, and any file as the plain schedule that it is read as."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import xlsxwriter

from rcshear_core.base.text import Lang, Text
from rcshear_schemas.columns import COLUMNS, STORY_COLUMNS, Column
from rcshear_schemas.settings import Settings

from ..base.errors import InputError, RcshearError
from ..base.storage import Place, replacing
from ..checking.batches import identified
from ..checking.validate import tidy_text
from ..readers import Findings, Rows, read_whole
from ..readers.cells import PASSED
from ..readers.raw import combine
from ..readers.sources import Source
from ..results.csv_file import write_csv
from ..results.ledger import NO_MEMBERS

Row = Mapping[str, str]

_STARTER = (
    "story|member_id|direction|member_type|loading|shape|b_mm|h_mm|cover_mm|clear_span_mm|fc_mpa|top_bars|bottom_bars"
    "|side_bars|main_bars|main_grade|hoops|hoop_grade|axial_kn|gravity_shear_kn|shear_kn|moment_knm",
    "1F|C1|X|column|||700|700|40|3200|27||||12-D25|SD345|4-D13@100|SD295|1800|||",
    "1F|C2|X|column|||500|600|30|1200|18|4-D22|4-D22|2-D22||SD295|2-9φ@250|SR235|900|||",
    "2F|G1|X|beam|||400|750|40|6300|27|4/2-D25|4-D25|||SD345|3-D13@150|SD295||120||",
    "|P1|X|pier||circle||1800|80|9000|24||||36-D29|SD345|2-D19@125|SD345|4200|||",
    "|S1||beam|uniform||1000|500|60|4500|24|4-D16|8-D22|||SD345|none||||210|160",
)
_OTHERS = (
    "story=1F member_id=C3 direction=X member_type=column b_mm=550 h_mm=500 clear_span_mm=2900 shear_span_mm=1800 "
    "fc_mpa=18 main_bars=12-D22 main_grade=SD295 hoops=2-D10@100 hoop_grade=SD295 axial_kn=600 count=4 retrofit=none "
    "standard_height_mm=2900 wing_length_mm=900 wing_length2_mm=600 wing_thickness_mm=150 "
    "web_bars=D10@200 web_grade=SD295",
    "story=1F member_id=W1 direction=Y member_type=wall b_mm=180 h_mm=6600 clear_span_mm=2900 shear_span_mm=5400 "
    "fc_mpa=24 "
    "main_grade=SD345 hoops=2-D13@150 hoop_grade=SD295 axial_kn=900 ends=2 end_b_mm=600 end_h_mm=600 end_bars=8-D22 "
    "web_bars=2-D10@200 web_grade=SD295 opening_width_mm=0 opening_height_mm=0 story_height_mm=3600",
    "story=2F member_id=J1 direction=X member_type=joint b_mm=700 h_mm=700 fc_mpa=27 "
    "top_bars=4/2-D25 bottom_bars=4-D25 "
    "main_grade=SD345 joint_shape=exterior beam_b_mm=400 beam_d_mm=670 beam_span_mm=7000 story_height_mm=3600 "
    "transverse_beams=2 anchorage_mm=550 eccentricity_mm=0",
    "member_id=P2 direction=X member_type=pier b_mm=5000 h_mm=2200 cover_mm=100 shear_span_mm=10000 fc_mpa=24 "
    "top_bars=39/20-D32 bottom_bars=39/20-D32 side_bars=26-D32 main_grade=SD345 hoops=7-D22@150 hoop_grade=SD345 "
    "axial_kn=9400 hoop_free_length_mm=850 superstructure_weight_kn=6000 pier_weight_kn=3400 ground_type=II "
    "period_s=0.6 zone_factor=1 bridge_class=B cutoff_bar_fraction=0 cutoff_height_mm= jacket_type=none "
    "jacket_thickness_mm= jacket_fy_mpa=",
)
_REMARK = Text("remark", "備考")
_INVENTED = Text("invented example", "架空の例")
_FORCES = ("axial_kn", "gravity_shear_kn")


def _heading(column: Column, lang: Lang) -> str:
    return column.label.ja + f" ({column.unit})" * bool(column.unit) if lang == "ja" else column.name


def _choices(column: Column, lang: Lang) -> dict[str, str]:
    """Each choice as this language writes it."""
    return {
        value: next(word for word in others if not word.isascii() and (len(word) > 1 or value != "circle"))
        if lang == "ja"
        else value
        for value, others in column.choices.items()
    }


def _workbook(path: Path, names: list[str], table: pa.Table, lang: Lang) -> None:
    with path.open("wb") as file, xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet(Text("Members", "部材").say(lang))
        head = book.add_format({"bold": True, "bg_color": "#E8ECF1", "bottom": 1})
        as_text = book.add_format({"num_format": "@"})  # or Excel makes 7 of 007, and a date of 4/2
        sheet.freeze_panes(1, 0)
        for at, (name, heading) in enumerate(zip(names, table.schema.names, strict=True)):
            column, cells = COLUMNS.get(name) or STORY_COLUMNS.get(name), table[heading].to_pylist()
            is_number = column is not None and column.kind == "number"
            width = max(len(text.encode("cp932", "replace")) for text in (heading, *filter(None, cells)))
            sheet.set_column(at, at, min(width, 40) + 2, None if is_number else as_text)
            sheet.write_string(0, at, heading, head)
            if column and lang == "en":
                sheet.write_comment(0, at, f"{column.meaning}. When blank: {column.blank}".replace("`", ""))
            if column and column.choices:
                offered = {"validate": "list", "source": list(_choices(column, lang).values()), "show_error": False}
                sheet.data_validation(1, at, len(cells) + 5000, at, offered)
            for row, cell in enumerate(cells, 1):
                if cell and is_number and re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", cell):
                    sheet.write_number(row, at, float(cell))
                elif cell:
                    sheet.write_string(row, at, cell)


def _write(path: Path, rows: Sequence[Row], lang: Lang) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise RcshearError(
            f"{path}: the name must end in .xlsx or .csv", f"{path}：名前の末尾は .xlsx または .csv としてください"
        )
    if path.exists():
        raise RcshearError(
            f"{path} exists, and may hold your edits; remove it or choose another name",
            f"{path} は既にあります。削除するか別の名前を指定してください",
        )
    columns = {}
    for name in rows[0]:
        words = _choices(COLUMNS[name], lang) if name in COLUMNS else {}
        cells = [words.get(row[name], row[name]) or None for row in rows]
        columns[_heading(COLUMNS[name], lang) if name in COLUMNS else name] = pa.array(cells, pa.string())
    with replacing(path) as draft:
        if path.suffix.lower() == ".csv":
            write_csv(draft, pa.table(columns))
        else:
            _workbook(draft, list(rows[0]), pa.table(columns), lang)


def write_template(path: Path, lang: Lang) -> None:
    names, *rows = (line.split("|") for line in _STARTER)
    remark = {_REMARK.say(lang): _INVENTED.say(lang)}
    plain = [dict(zip(names, row, strict=True)) for row in rows]
    others = [dict(cell.split("=") for cell in line.split()) for line in _OTHERS]
    blank = dict.fromkeys([*names, *(name for row in others for name in row)], "")
    _write(path, [blank | row | remark for row in plain + others], lang)


def _plain_cells(rows: Rows) -> list[dict[str, str]]:
    """A cell that could not be read keeps its text, so that the row is rejected again and not taken as blank."""
    table = rows.table
    columns: dict[str, pa.Array] = {}
    for name, column in tidy_text(table).items():
        if name in COLUMNS or PASSED in name:
            cells = (f"{cell:.12g}" if isinstance(cell, float) else cell for cell in column.to_pylist())
            texts = ["" if cell is None else str(cell) for cell in cells]
            own = columns.get(name := name.partition(PASSED)[0], texts)
            columns[name] = [a or b for a, b in zip(own, texts, strict=True)]
    for name in columns.keys() & {"member_type", "loading", "shape"}:
        columns[name] = [COLUMNS[name].chosen(text) or text for text in columns[name]]
    for index, found in rows.problems.found:
        notes = columns.setdefault("import_notes", [""] * len(table))
        for at, name, value in zip(index, found["column"].to_pylist(), found["value"].to_pylist(), strict=True):
            if name in columns and value and not columns[name][at]:
                columns[name][at] = value
            elif "unreadable_cell" not in notes[at]:
                notes[at] = f"{notes[at]};unreadable_cell".strip(";")
    names = [*(name for name in COLUMNS if name in columns), *(name for name in columns if name not in COLUMNS)]
    return [dict(zip(names, row, strict=True)) for row in zip(*(columns[name] for name in names), strict=True)]


def write_imported(file: str, output: Path, settings: Settings) -> tuple[int, Findings]:
    """Returns how many rows were written, and what was learned in reading them. A force table is written as one."""
    source = Source(place := Place.of(file), place.name)
    try:
        _, batches, findings = read_whole(source, settings, "schedule")
    except InputError as error:
        try:
            _, batches, findings = read_whole(source, settings, "forces")
        except InputError:
            raise error from None
    else:
        batches = [identified(batch) for batch in batches]
    if not sum(len(batch.table) for batch in batches):
        raise InputError(*NO_MEMBERS.after(place.name))
    rows = _plain_cells(combine(batches))
    if source.suffix in (".stb", ".xml"):
        rows = [{"building": source.building} | row | dict.fromkeys(_FORCES, "") for row in rows]
    _write(output, rows, settings.lang)
    return len(rows), findings


def write_stories(file: str, output: Path, lang: Lang) -> None:
    """A model's levels and heights. Its weights and indices are left blank, since the file has none."""
    from ..readers.stb import read_stories

    source = Source(place := Place.of(file), place.name)
    if source.suffix not in (".stb", ".xml") or not (stories := read_stories(place.read())):
        raise InputError(
            f"{place.name}: --stories needs an ST-Bridge model with two or more stories",
            f"{place.name}：--stories には階が2つ以上ある ST-Bridge モデルが必要です",
        )
    blank = dict.fromkeys(("weight_kn", "floor_area_m2", "sd", "t"), "")
    _write(output, [{"building": source.building} | story | blank for story in stories], lang)
