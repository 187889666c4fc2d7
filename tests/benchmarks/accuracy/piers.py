"""The pier check against the columns that failed in flexure, each taken as a cantilever of half its length."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rcshear.tools.calibration.statistics import moments
from rcshear_core.piers import check
from support import piers as resolved

from .scores import share


@np.errstate(all="ignore")
def _compared(path: Path) -> dict[str, Any]:
    """Ties are taken as evenly spaced. The code stops at Fc 60."""
    tests = pd.read_csv(path).query("observed_mode == 'flexure' and fc_mpa <= 60").reset_index()
    tests = tests.assign(member_type="pier", shear_span_mm=tests["clear_span_mm"] / 2, bridge_class="B")
    if "b_mm" in tests:
        gaps = (tests["hoops"].str.partition("-")[0].astype(float) - 1).clip(lower=1)
        tests["hoop_free_length_mm"] = ((tests["b_mm"] - 2 * tests["cover_mm"]) / gaps).clip(lower=50)
    m, site = resolved(tests.drop(columns="clear_span_mm"))
    every, series = check.every_response(check.senses(m, site), site), pd.factorize(tests["programme"])[0]
    reached, found = (tests["observed_drift_pct"] / 100 * tests["shear_span_mm"]).to_numpy(), {"all": len(tests)}
    for motion, name in enumerate(check.MOTIONS):
        flexure, ultimate = (values[motion].min(axis=0) for values in (every.flexure, every.at_ultimate))
        allowed = (every.ductility * every.at_yield)[motion].min(axis=0)
        has = np.isfinite(flexure + ultimate + reached)
        found[name] = {
            "tests": int(has.sum()),
            "strength": moments((1e3 * tests["observed_shear_kn"].to_numpy() / flexure)[has], series[has]),
            "displacement": moments((reached / ultimate)[has], series[has]),
            "safe": int((reached >= allowed)[has].sum()),
            "share": share((reached >= allowed)[has], series[has]),
        }
    return found


def piers(lab: Path) -> dict[str, dict[str, Any]]:
    return {"circular": _compared(lab / "circular_columns.csv"), "rectangular": _compared(lab / "columns.csv")}
