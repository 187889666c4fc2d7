"""The SABTEC note's beam, as its second layer of bars grows."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rcshear_core.formulas.bond import bond, second_layer
from rcshear_schemas.settings import Settings

from ...reports.display.charts import chart_of
from ...run.in_memory import members_of
from .exhibit import Exhibit, Material, drawn

_BEAM = {"member_type": "beam", "b_mm": 600.0, "h_mm": 900.0, "clear_span_mm": 5000.0, "fc_mpa": 36.0}
_BEAM |= {
    "hoops": "2-12.71619mm@100",
    "hoop_grade": "KH785",
    "main_grade": "SD390",
    "rp": 0.02,
    "be_mm": 600.0,
    "je_mm": 786.0,
}
_PRINTED = {
    "tau_bu2": (np.nan, 8.83, 4.44, 2.97, 2.24, 1.80, 1.51),
    "uncapped_kn": (941, 1409, 1412, 1414, 1416, 1419, 1421),
    "capped_kn": (941, 1056, 1172, 1288, 1404, 1419, 1421),
}


def exhibits(given: Material) -> Iterator[Exhibit]:
    count = np.arange(7)
    bars, names = [f"6/{n}-D32" if n else "6-D32" for n in count], [f"6+{n}" for n in count]
    m = members_of(pd.DataFrame(_BEAM | {"member_id": names, "top_bars": bars, "bottom_bars": bars}), Settings())[0]
    m = m.facing(~m.tension.is_top)
    ours = {
        "tau_bu2": np.where(count, second_layer(m), np.nan),
        "uncapped_kn": bond(m, False) / 1e3,
        "capped_kn": bond(m, True) / 1e3,
    }
    table = pd.DataFrame({"bars": names})
    for name, values in ours.items():
        table[f"printed_{name}"], table[name] = _PRINTED[name], values
    series = [
        drawn(given.say("the guideline", "原式"), count, ours["uncapped_kn"], 1),
        drawn(given.say("with τbu2 ≤ τbu1", "修正式（τbu2 ≤ τbu1）"), count, ours["capped_kn"], 0),
        drawn(
            given.say("printed", "表1の値"),
            np.tile(count, 2),
            _PRINTED["uncapped_kn"] + _PRINTED["capped_kn"],
            7,
            "circle",
            3,
        ),
    ]
    yield Exhibit(
        "sabtec_table_1",
        given.say("Table 1: bond strength, capped and uncapped", "表1：2段筋梁の付着割裂耐力（原式と修正式）"),
        given.say(
            "The note leaves out some inputs, and its printed tanθ does not reproduce its table. We found by fitting: "
            "tanθ = 0.9·D/(2L), Rp = 0.02, be = 600, je = 786, legs of 127 mm², and top bars.",
            "資料には一部の入力値がなく、記載の tanθ では表を再現できません。tanθ = 0.9·D/(2L)、Rp = 0.02、be = 600、"
            "je = 786、横補強筋 127 mm²、上端筋という条件は、表に合うように求めたものです。",
        ),
        [chart_of("Qbu", given.say("bars in the second layer", "2段目主筋の本数"), "Qbu (kN)", series)],
        table,
    )
