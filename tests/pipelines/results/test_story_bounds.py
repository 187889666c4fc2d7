"""The expected number of brittle members, and the bounds on at least one, against a seeded simulation."""

import numpy as np
import pytest
from scipy.stats import norm

from support import COLUMN, results, run, save, table

BOUNDS = ["p_any_brittle_correlated", "p_any_brittle_independent"]


def test_the_bounds_hold_any_common_correlation(tmp_path):
    spans = {"1F": (2300, 2500, 2600, 2900), "2F": (2400, 3200)}
    rows = [
        COLUMN | {"story": story, "clear_span_mm": span, "hoops": "2-D13@100"}
        for story in spans
        for span in spans[story]
    ]
    run(save(tmp_path / "school.csv", *rows), out := tmp_path / "out")
    members, rng = results(out), np.random.default_rng(3)
    groups = [(row, members[members["story"] == row["story"]]) for _, row in table(out, "stories").iterrows()]
    groups.append((table(out, "buildings").iloc[0], members))
    assert len(groups) == 3
    for row, own in groups:
        limits = norm.ppf(own["p_brittle"].to_numpy())
        common, apart = rng.standard_normal((200_000, 1)), rng.standard_normal((200_000, len(own)))
        correlated, partly, independent = (
            np.sqrt(share) * common + np.sqrt(1 - share) * apart < limits for share in (1, 0.5, 0)
        )
        low, high = row[BOUNDS].astype(float)
        assert (low, high) == pytest.approx((correlated.any(axis=1).mean(), independent.any(axis=1).mean()), abs=0.005)
        assert low < partly.any(axis=1).mean() < high
        assert float(row["expected_brittle"]) == pytest.approx(partly.sum(axis=1).mean(), abs=0.01)


def test_a_member_without_a_probability_is_counted_not_taken_as_safe(tmp_path):
    unknown = COLUMN | {"axial_kn": None}
    rows = [COLUMN | {"story": "1F"}, unknown | {"story": "1F"}, unknown | {"story": "2F"}]
    run(save(tmp_path / "school.csv", *rows), out := tmp_path / "out")
    stories = table(out, "stories")
    assert stories["unscored"].tolist() == ["1", "1"]
    assert stories.loc[1, ["expected_brittle", *BOUNDS]].tolist() == ["", "", ""]
