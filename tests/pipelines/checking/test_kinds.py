"""A batch that is divided among kinds of member comes back whole and in order."""

import pandas as pd

import rcshear
from rcshear.checking import kinds
from rcshear.checking.kinds.kind import Kind
from support import DATA


def test_dividing_changes_no_result(monkeypatch):
    frame = pd.read_csv(DATA / "schedules/frame.csv", dtype=str)
    frame.loc[::7, "fc_mpa"], frame.loc[3, "member_type"] = "?", "slab"
    together = rcshear.check(frame, forces=DATA / "forces/frame.csv")
    seen, resolve, check = set(), kinds.FRAME.resolve, kinds.FRAME.check

    def beams_only(cells, settings):
        seen.update(cells.columns["member_type"].to_pylist())
        return resolve(cells, settings)

    monkeypatch.setattr(kinds, "KINDS", [Kind(("column",), resolve, check), Kind(("beam",), beams_only, check)])
    pd.testing.assert_frame_equal(rcshear.check(frame, forces=DATA / "forces/frame.csv"), together)
    assert seen == {"beam"}
