"""Write schedules for people to edit: the starter template, and an imported ST-Bridge model."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import xlsxwriter

from rcshear_core.base.text import Lang, Text
from rcshear_schemas.columns import COLUMNS, Column
from rcshear_schemas.settings import Settings

from ..base.errors import InputError, RcshearError
from ..base.storage import Place, cause, replacing, retrying
from ..readers.sources import default_building
from ..readers.stb import read_stb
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
            column, cells = COLUMNS.get(name), table[heading].to_pylist()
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
    _write(path, [dict(zip(names, row, strict=True)) | remark for row in rows], lang)


def write_imported(model: str, output: Path, settings: Settings) -> tuple[int, dict[str, int]]:
    """Returns how many rows were written, and the members that were left out."""
    place = Place.of(model)
    try:
        if not place.name.lower().endswith((".stb", ".xml")):
            raise InputError(
                "`import` takes an ST-Bridge file (.stb); `check` reads other schedules as they are",
                "import は ST-Bridge ファイル (.stb) を読みます。他の部材表は check でそのまま読めます",
            )
        imported = read_stb(retrying(place.read), x_bars=settings.stb_x_bars)
        if not imported.rows:
            raise InputError(*NO_MEMBERS)
    except (InputError, OSError) as error:
        raise InputError(*cause(error).after(place.name)) from None
    rows = [{"building": default_building(place.name), **row, **dict.fromkeys(_FORCES, "")} for row in imported.rows]
    _write(output, [{name: row[name] for name in COLUMNS if name in row} for row in rows], settings.lang)
    return len(rows), imported.not_checked
