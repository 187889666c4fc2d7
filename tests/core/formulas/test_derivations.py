"""The results against a separate derivation from the papers and the formula sheet.

The expected values come from `tests/derivations`: scalar code that shares nothing with the product. Where the sources
leave a choice open, or the product departs from them on purpose, a comment there says what was adopted.
"""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import rcshear
from derivations import bond, diagnosis, flexure, sample, shear
from derivations.geometry import Member
from rcshear_core.formulas.flexure import confined_block

MEMBERS = sample.members(500, seed=1)


def check(members, **settings):
    return rcshear.check(pd.DataFrame([m.row for m in members]), **settings)


@pytest.fixture(scope="module")
def results():
    found = check(MEMBERS, methods="all")
    assert found["problem"].dropna().tolist() == []
    return found


def agree(found, expected, scale=1, members=MEMBERS):
    """A result column, times `scale`, is the derived value for each member, and null where that is `None`."""
    assert sum(value is not None for value in expected) >= 20, "too few members reach this result"
    wrong = [
        (m.row, got, wanted)
        for m, got, wanted in zip(members, found, expected, strict=True)
        if not same(got, wanted, scale)
    ]
    assert not wrong, f"{found.name}: {len(wrong)} differ; the first, as (row, found, derived), is {wrong[0]}"


def same(got, wanted, scale):
    if wanted is None or pd.isna(got):
        return wanted is None and pd.isna(got)
    return got == wanted if isinstance(wanted, str) else abs(got * scale - wanted) <= 1e-6 * abs(wanted) + 1e-12


def defaults(m):
    approximate = not (m.kind == "pier" or m.simple or (m.beam and m.N))
    web = "jra" if m.kind == "pier" else "satomichi" if m.simple else "arakawa_mean"
    return "aij_flexure" if approximate else "aci_flexure", web


@cache
def q_flexure(m, method=None):
    return flexure.as_shear(m, flexure.FLEXURE[method or defaults(m)[0]])


@cache
def q_shear(m, method=None):
    return shear.weaker(m, shear.SHEAR[method or defaults(m)[1]])


def margin(m, strength, hinge):
    return strength / diagnosis.acting_shear(m, hinge) if strength and hinge else None


@pytest.mark.parametrize("method", flexure.FLEXURE)
def test_flexural_strength(results, method):
    agree(results[f"{method}_kn"], [q_flexure(m, method) for m in MEMBERS], 1e3)


@pytest.mark.parametrize("method", shear.SHEAR)
def test_shear_strength(results, method):
    agree(results[f"{method}_kn"], [q_shear(m, method) for m in MEMBERS], 1e3)


@pytest.mark.parametrize(("column", "capped"), [("q_bond", True), ("aij_bond", True), ("aij_bond_uncapped", False)])
def test_bond_strength(results, column, capped):
    agree(results[f"{column}_kn"], [bond.aij_bond(m, capped) for m in MEMBERS], 1e3)


@pytest.mark.parametrize("method", ["satomichi", "satomichi_lower", "iguro", "shirato"])
def test_critical_section(results, method):
    agree(results[f"{method}_section_mm"], [shear.critical_section(m, method) for m in MEMBERS])


def test_crack_angle(results):
    agree(results["suzuki_angle_deg"], [shear.suzuki_angle(m) for m in MEMBERS])


def test_interaction_utilisation(results):
    agree(results["interaction_utilisation"], [shear.suzuki_utilisation(m) for m in MEMBERS])


def test_default_strengths_and_margin(results):
    agree(results["q_flexure_kn"], [q_flexure(m) for m in MEMBERS], 1e3)
    agree(results["q_shear_kn"], [q_shear(m) for m in MEMBERS], 1e3)
    agree(results["shear_margin"], [margin(m, q_shear(m), q_flexure(m)) for m in MEMBERS])


def test_probability_with_the_default_methods(results):
    # A pier's formula has no published scatter.
    rows = [i for i, m in enumerate(MEMBERS) if m.kind != "pier" and q_shear(m) and q_flexure(m)]
    members = [MEMBERS[i] for i in rows]
    expected = [diagnosis.p_shear_first(m, margin(m, q_shear(m), q_flexure(m)), *defaults(m)) for m in members]
    agree(results["p_shear_first"].iloc[rows], expected, members=members)


@pytest.mark.parametrize(
    ("bending", "web"), [("aci_flexure", "aci_shear"), ("aij_flexure", "aij_a_modified"), ("aci_flexure", "aij_b")]
)
def test_probability_takes_the_pairs_of_the_chosen_methods(bending, web):
    members = [m for m in MEMBERS if q_flexure(m, bending) and q_shear(m, web)]
    expected = [
        diagnosis.p_shear_first(m, margin(m, q_shear(m, web), q_flexure(m, bending)), bending, web) for m in members
    ]
    agree(check(members, flexure=bending, shear=web)["p_shear_first"], expected, members=members)


@pytest.mark.parametrize("web", ["newrc_wg1", "newrc_wg2"])
def test_probability_of_supplied_strengths(web):
    members = [
        Member(m.row | {"given_flexure_kn": 500, "given_shear_kn": 400 + 3 * i}) for i, m in enumerate(MEMBERS[:150])
    ]
    margins = [margin(m, m.row["given_shear_kn"] * 1e3, 500e3) for m in members]
    expected = [diagnosis.p_shear_first(m, xi, "sakino_sun_given", web) for m, xi in zip(members, margins, strict=True)]
    agree(check(members, flexure="sakino_sun_given", shear=web)["p_shear_first"], expected, members=members)


def test_required_margin(results):
    ranked = [m.kind != "pier" and q_flexure(m) and not diagnosis.demand_decides(m) for m in MEMBERS]
    expected = [diagnosis.required_margin(m, q_flexure(m)) if k else None for m, k in zip(MEMBERS, ranked, strict=True)]
    agree(results["required_margin"], expected)


def test_rank(results):
    agree(results["rank"], [diagnosis.rank(m, q_flexure(m), q_shear(m)) for m in MEMBERS])


def test_rank_limits():
    """Most random members fail in shear before their stress decides, so these have a shear strength to spare."""
    members = sample.stocky_members()
    expected = [diagnosis.rank(m, q_flexure(m), m.row["given_shear_kn"] * 1e3) for m in members]
    assert {(m.kind, rank) for m, rank in zip(members, expected, strict=True)} >= {
        (kind, rank) for kind in ("beam", "column") for rank in ("FA", "FB", "FC")
    }
    agree(check(members)["rank"], expected, members=members)


@pytest.mark.parametrize(
    ("part", "column", "scale"),
    [(0, "column_class", 1), (1, "ductility_index", 1), (2, "ductility_drift_pct", 0.01), (3, "q_diagnosis_kn", 1e3)],
)
def test_ductility(results, part, column, scale):
    agree(results[column], [diagnosis.ductility(m)[part] for m in MEMBERS], scale)


@pytest.mark.parametrize("gain", [1.1, 1.2, 1.3, 1.4, 1.5, 1.6])
def test_confined_block_is_the_integral_of_its_curve(gain):
    """k and k2 lie within 3 % of a separate integration of the formula sheet's stress-strain curve."""
    plain = np.linspace(24, 120, 9)
    block = confined_block(np.full(len(plain), gain), plain)
    k, k2 = zip(*(flexure.integrated_block(gain, strength) for strength in plain), strict=True)
    assert block.stress * block.ratio / (gain * plain) == pytest.approx(k, rel=0.03)
    assert block.ratio / 2 == pytest.approx(k2, rel=0.03)
