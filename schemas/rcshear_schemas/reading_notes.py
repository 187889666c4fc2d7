"""What reading a file says about a row, in its column `import_notes`. ST-Bridge has its own codes."""

from rcshear_core.base.text import Text

from .stb_notes import STB_BLOCKING, STB_NOTES

_BLOCKING = {
    "unread_column": Text(
        "a column or row that looks structural was not read; the run's warnings name it. "
        'Map it in the setting [columns], or dismiss it there with ""',
        "構造に関係しそうな列または行を読んでいません（警告を参照）。"
        '設定 [columns] で対応付けるか、"" を指定して除外してください',
    ),
    "unread_row": Text(
        "the row below has bars or sizes but no id, position or direction, and may belong to this member",
        "直後の行に部材番号・位置・方向がなく、この部材の2段筋や別断面の可能性があります",
    ),
    "size_not_turned": Text(
        "an oblong column has the same b×D on its X and Y rows; turn one round, or head the column Dx×Dy",
        "長方形柱の b×D が X・Y 両方向で同じです。一方の向きを入れ替えるか、見出しを Dx×Dy としてください",
    ),
    "bar_count": Text("the counts for each face contradict the total", "各面の主筋本数が全本数と一致しません"),
    "unreadable_cell": Text(
        "the imported row had a cell that could not be read", "読込元の行に読めないセルがありました"
    ),
}
_ASSUMED = {
    "assumed:type_from_title": Text(
        "the member type is the title's or the sheet's", "部材種別は表題またはシート名による"
    ),
    "assumed:type_from_mark": Text("the member type follows the mark", "部材種別は符号から推定"),
    "assumed:etabs_axes": Text(
        "ETABS's local axis 2 is taken as X, as for an unrotated column",
        "ETABS の局所軸2をX方向と仮定（回転のない柱）",
    ),
    "secondary_beam": Text(
        "a secondary beam is checked as a seismic girder; give `loading` if it is none",
        "小梁を地震時の大梁として検定（該当しない場合は荷重条件を指定）",
    ),
    "continued": Text(
        "blank sizes, spans and materials are those of the row above", "空欄の断面・スパン・材料は上の行による"
    ),
}
READING_NOTES: dict[str, Text] = _BLOCKING | _ASSUMED
IMPORT_NOTES: dict[str, Text] = READING_NOTES | STB_NOTES

# A row with one of these is never `ok`.
BLOCKING: frozenset[str] = STB_BLOCKING | {*_BLOCKING, "unknown_import_note"}
