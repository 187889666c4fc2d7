"""What `ok` promises, as properties of invented members. No expected value comes from the code."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcshear
from invented import hoops, ordinary, varied, with_demands
from rcshear_core.checks.flags import FLAGS
from support import codes, shared

seeded = settings(max_examples=2, deadline=None, derandomize=True, database=None)
seeds = given(st.integers(0, 2**32))
SIZE = 1500


def rehooped(frame, **changes):
    frame = frame.assign(**changes)
    return frame.assign(hoops=hoops(frame))


def scaled(frame, name, factor):
    return frame.assign(**{name: frame[name] * factor}) if name in frame else frame


def more_compression(frame, factor):
    area = np.where(frame["shape"] == "circle", np.pi / 4, 1) * frame["b_mm"] * frame["h_mm"]
    return scaled(frame, "axial_kn", np.where(1e3 * frame["axial_kn"] > 0.35 * area * frame["fc_mpa"], factor, 1))


WORSE = {
    "a leg fewer": lambda f: rehooped(
        f, input_legs=np.where(f["input_legs"] > 2, f["input_legs"] - 1, f["input_legs"])
    ),
    "thinner hoops": lambda f: rehooped(f, input_bar="D10"),
    "no hoops": lambda f: rehooped(f, input_legs=0),
    "a wider pitch": lambda f: rehooped(f, input_pitch=f["input_pitch"] + 25),
    "a far wider pitch": lambda f: rehooped(f, input_pitch=4 * f["input_pitch"]),
    "weaker hoops": lambda f: scaled(f, "fwy_mpa", 0.75),
    "more shear": lambda f: scaled(f, "shear_kn", 1.2),
    "more moment": lambda f: scaled(f, "moment_knm", 1.2),
    "more gravity load": lambda f: scaled(f, "gravity_shear_kn", 2),
    "a little more compression": lambda f: more_compression(f, 1.03),
    "more compression": lambda f: more_compression(f, 1.15),
    "far more compression": lambda f: more_compression(f, 1.4),
}


def speaks_with_one_voice(found):
    ok = found[found["status"] == "ok"]
    in_frame = ~ok["loading"].isin(["point", "uniform"]) | ~(
        ok.filter(["shear_kn", "moment_knm"]).notna().any(axis="columns") | (ok["gravity_shear_kn"] > 0)
    )
    assert len(ok) > len(found) / 50
    assert not ok["rank"].eq("FD").any()
    assert not ok["column_class"].eq("extremely_brittle").any()
    assert not ok["p_brittle"][in_frame].gt(0.05).any()
    assert ok["rank"][~in_frame].isna().all()
    assert not (ok["p_demand"].gt(0.05) | ok["interaction_utilisation"].gt(1 + 1e-6)).any()
    assert found["flag_level"].notna().equals(found["status"] == "flagged")
    assert found["flag_level"][found["rank"] == "FD"].eq("fails").all()


def never_better(frame, check):
    before = check(frame)
    assert "rejected" not in set(before["status"])
    speaks_with_one_voice(before)
    flagged = frame[before["status"] == "flagged"]
    for name, worsen in WORSE.items():
        after = check(worsen(flagged))
        assert after["member_id"][after["status"] == "ok"].tolist() == [], name


@pytest.mark.parametrize("demands", [False, True])
@seeded
@seeds
def test_worse_is_never_better_and_ok_has_one_voice(demands, seed):
    frame = varied(seed, SIZE)
    never_better(with_demands(frame, rcshear.check(frame), seed) if demands else frame, rcshear.check)


@pytest.mark.parametrize("labels", [("L+E", "L-E"), ("ENV Max", "ENV Min")])
@settings(seeded, max_examples=1)
@seeds
def test_the_same_with_load_cases(tmp_path_factory, labels, seed):
    frame, path = varied(seed, SIZE // 2), tmp_path_factory.mktemp("cases") / "forces.parquet"
    forces = ["axial_kn", "shear_kn", "moment_knm"]

    def check(members):
        own = members[["member_id", *forces]]
        other = own.assign(axial_kn=frame["axial_kn"] / 2, shear_kn=-own["shear_kn"] / 2, moment_knm=-own["moment_knm"])
        pd.concat([own.assign(load_case=labels[0]), other.assign(load_case=labels[1])]).to_parquet(path)
        return rcshear.check(members.drop(columns=forces), forces=path)

    never_better(with_demands(frame, rcshear.check(frame), seed), check)


@pytest.mark.parametrize("methods", [{"flexure": "aci_flexure"}, {"flexure": "aij_flexure_simple", "shear": "aij_a"}])
def test_the_same_by_other_methods(methods):
    never_better(varied(5, SIZE // 2), lambda frame: rcshear.check(frame, **methods))


@seeded
@seeds
def test_weaker_concrete_clears_few_flags(seed):
    """It may rightly lower the acting shear."""
    frame = ordinary(seed, 4000)
    flagged = frame[rcshear.check(frame)["status"] == "flagged"]
    assert rcshear.check(scaled(flagged, "fc_mpa", 0.8))["status"].eq("ok").mean() <= 0.015


@seeded
@seeds
def test_it_is_not_bought_with_alarms(seed):
    found = rcshear.check(ordinary(seed, 4000)).query("axial_ratio < 0.35 and shear_margin > 1.5 and p_brittle < 0.02")
    assert len(found) > 1000
    assert found["status"].eq("ok").mean() >= 0.97


def test_laboratory_beams_as_cantilevers_at_the_load_that_broke_them():
    """The slender beams record no depth or yield strength. They get ample ones, so that none passes as incomplete."""
    beams = pd.concat(pd.read_csv(shared("lab") / f"{kind}_beams.csv") for kind in ("slender", "deep"))
    beams = beams.assign(
        loading="cantilever",
        h_mm=beams["h_mm"].fillna(1.1 * beams["d_mm"] + 20),
        fy_mpa=beams["fy_mpa"].fillna(500),
        as_top_mm2=beams["as_bottom_mm2"],
        as_bottom_mm2=0,
        shear_kn=beams["observed_shear_kn"],
    )
    found = rcshear.check(beams)
    assert found["flags"].str.contains("shear_demand").mean() >= 0.98
    assert not found["status"].eq("ok").any()


@seeded
@seeds
def test_the_cure_clears_every_flag_but_those_that_it_names(seed):
    frame = varied(seed, SIZE)
    frame = with_demands(frame, rcshear.check(frame), seed) if seed % 2 else frame
    before = rcshear.check(frame)
    flagged, cured = before["status"] == "flagged", before["cure_hoops"].notna()
    assert (before["cure_hoop_ratio"].notna() ^ before["notes"].str.contains("no_cure|cure_unknown"))[flagged].all()
    after = rcshear.check(frame[cured].assign(hoops=before["cure_hoops"]))
    assert len(after) > 100
    for flags, notes in zip(after["flags"], before["notes"][cured], strict=True):
        assert {f"beyond_cure:{flag}" for flag in codes(flags)} <= codes(notes)
    for flags, notes in zip(before["flags"], before["notes"], strict=True):
        assert {f"beyond_cure:{flag}" for flag in codes(flags) if FLAGS[flag].hoops == "cannot"} <= codes(notes)
