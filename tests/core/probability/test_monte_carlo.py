"""The closed-form probabilities against seeded simulations, which draw strengths and count what fails first."""

import itertools

import numpy as np
import pandas as pd
import pytest

import rcshear
from rcshear_core.probability.lognormal import LogNormal, p_either_first, p_exceeds, p_shear_first
from support import BEAM, COLUMN, codes, one, schedule

DRAWS = 400_000  # a standard error of at most 0.0008
TOLERANCE, WITH_MATERIALS = 0.005, 0.02

# Nakahara's Tables 2 and 3 for the default methods, and the default assumption for bond.
FLEXURE, SHEAR, BOND = (0.006, 0.125), (0.152, 0.137), (0.0, 0.2)

# Invented, and all near the point where their probabilities change fastest.
MARGINAL = COLUMN | {"clear_span_mm": 2200, "hoops": "2-D13@100", "shear_kn": 850, "moment_knm": 850}
HEAVY = MARGINAL | {"axial_kn": 5600, "clear_span_mm": 3200, "shear_kn": 1000, "moment_knm": 1300}
GIRDER = BEAM | {"top_bars": "5/3-D25", "hoops": "2-D13@150", "clear_span_mm": 5000, "gravity_shear_kn": 150}
CAPPED = MARGINAL | {"clear_span_mm": 1500, "mechanism_shear_kn": 1000}


def errors(*models, size=DRAWS):
    rng = np.random.default_rng(1)
    return [rng.lognormal(mean, sd, size) for mean, sd in models]


def simulated(r, row, size=DRAWS, bond=BOND):
    """`r` holds calculated strengths. The flexural model's error scales the whole acting shear."""
    x, y, z = errors(FLEXURE, SHEAR, bond, size=size)
    acting, shear = r["q_acting_kn"] * x, r["q_shear_kn"] * y
    found = {"p_shear_first": shear < acting, "p_brittle": np.minimum(shear, r["q_bond_kn"] * z) < acting}
    if "shear_kn" in row:
        moment = r["q_flexure_kn"] * row["clear_span_mm"] / 2000 * x
        found["p_demand"] = (row["shear_kn"] > shear) | (row["moment_knm"] > moment)
    return {name: np.mean(events) for name, events in found.items()}


@pytest.mark.parametrize(
    "models",
    [(FLEXURE, SHEAR, BOND), ((0.347, 0.193), (0.44, 0.25), (0.1, 0.05)), ((0, 0.4), (0, 0.05), (0, 0.05))],
    ids=["default", "high axial force", "nearly one event"],
)
def test_shear_or_bond_first(models):
    x, y, z = errors(*models)
    flexure, shear, bond = (LogNormal(np.array(mean), np.array(sd)) for mean, sd in models)
    for by_shear, by_bond in itertools.product(np.array([0.6, 0.9, 1.0, 1.2, 1.7]), repeat=2):
        assert p_shear_first(by_shear, flexure, shear) == pytest.approx(np.mean(by_shear * y < x), abs=TOLERANCE)
        either = np.mean((by_shear * y < x) | (by_bond * z < x))
        assert p_either_first(by_shear, by_bond, flexure, shear, bond) == pytest.approx(either, abs=TOLERANCE)


def test_a_demand_against_a_strength():
    (y,) = errors(SHEAR)
    demands = np.array([70.0, 100, 116, 150])
    expected = [np.mean(demand > 100 * y) for demand in demands]
    assert p_exceeds(demands, np.array(100.0), LogNormal(*SHEAR)) == pytest.approx(expected, abs=TOLERANCE)


@pytest.mark.parametrize("row", [MARGINAL, HEAVY, GIRDER, CAPPED])
def test_a_members_results(row):
    r = one(row)
    for name, expected in simulated(r, row).items():
        assert 0.02 < expected < 0.98
        assert r[name] == pytest.approx(expected, abs=TOLERANCE)


def test_bonds_scatter_is_a_noted_setting():
    r = one(MARGINAL, bond_log_mean=-0.2, bond_log_sd=0.4)
    assert r["p_brittle"] == pytest.approx(simulated(r, MARGINAL, bond=(-0.2, 0.4))["p_brittle"], abs=TOLERANCE)
    assert "assumed:bond_scatter" in codes(r["notes"])


def drawn(rng, mean, cov, size):
    sd = np.sqrt(np.log(1 + cov**2))
    return rng.lognormal(np.log(mean) - sd**2 / 2, sd, size)


@pytest.mark.parametrize(
    ("row", "fc_cov", "fy_cov"), [(MARGINAL, 0.15, 0.08), (MARGINAL, 0, 0.2), (HEAVY, 0.3, 0.1), (GIRDER, 0.25, 0.1)]
)
def test_material_scatter(row, fc_cov, fy_cov):
    """Every draw is checked as a member of its own, with its own materials and no scatter."""
    size, rng = 20_000, np.random.default_rng(2)
    frame = pd.DataFrame(row | {"member_id": np.arange(size).astype(str)})
    frame["fc_mpa"], frame["fy_mpa"] = drawn(rng, row["fc_mpa"], fc_cov, size), drawn(rng, 1.1 * 345, fy_cov, size)
    samples = rcshear.check(frame.drop(columns=["shear_kn", "moment_knm"], errors="ignore"), probability_limit=0.999)
    assert samples["q_shear_kn"].notna().mean() > 0.999
    expected = simulated({name: samples[name].to_numpy() for name in samples if name.startswith("q_")}, row, size)
    if row["member_type"] == "column":
        expected |= samples.filter(like="p_mode").mean().to_dict()

    r = one(row | {"fc_cov": fc_cov, "fy_cov": fy_cov})
    assert r[list(expected)].to_dict() == pytest.approx(expected, abs=WITH_MATERIALS)
    assert "material_scatter" in codes(r["notes"])
    assert r["p_brittle"] == one(row, fc_cov=fc_cov, fy_cov=fy_cov)["p_brittle"] != one(row)["p_brittle"]


@pytest.mark.parametrize("axial", [11_000, 12_500, 14_000])
def test_material_scatter_across_a_step(axial):
    """A slender column is safe in shear until its concrete is weak enough to crush, which counts as brittle."""
    row = COLUMN | {"axial_kn": axial, "clear_span_mm": 12_000}
    squash = 700**2 * drawn(np.random.default_rng(3), 30, 0.3, DRAWS) + 12 * 387.1 * 1.1 * 345
    r = one(row | {"fc_cov": 0.3})
    crushed = np.mean(squash < 1e3 * axial)
    assert r[["p_shear_first", "p_mode_shear"]].tolist() == pytest.approx([crushed] * 2, abs=WITH_MATERIALS)


def test_material_scatter_does_not_depend_on_the_other_rows():
    rows = [MARGINAL | {"fc_cov": 0.1}, HEAVY | {"fc_cov": 0.3}, HEAVY | {"fy_cov": 0.1}, MARGINAL | {"fy_cov": 0.05}]
    alone = [one(row)["p_brittle"] for row in rows]
    assert rcshear.check(schedule(*rows))["p_brittle"].tolist() == pytest.approx(alone, rel=1e-12)


def test_a_demand_is_flagged_above_the_same_threshold():
    """Nakahara's shear model puts its 5 % fractile at exp(0.152 − 1.645 × 0.137) = 0.929 of the strength."""
    strength = one(COLUMN)["q_shear_kn"]
    below, above = (one(COLUMN | {"shear_kn": share * strength}) for share in (0.92, 0.94))
    assert below["p_demand"] < 0.05 < above["p_demand"]
    assert "shear_demand" in codes(above["flags"]) - codes(below["flags"])
    assert "shear_demand" not in one(COLUMN | {"shear_kn": 0.94 * strength}, probability_limit=0.1)["flags"]
