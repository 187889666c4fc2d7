"""The search over steps against a trial of every choice."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derivations import seismic_index
from rcshear_core.diagnosis.shares import Share
from rcshear_core.diagnosis.stories import HIGH, LOW, SOME, Frames, second_level, shape_index


def member(rng):
    index = rng.choice([0.8, 1.0, 3.2, *(round(rng.uniform(1, top), 2) for top in (1.3, 1.3, 3.2, 3.2, 3.2))])
    found = {"F": index, "Q": rng.uniform(1e5, 9e5), "holds": rng.choice([0, 1.0, 1.27, 2.0, *[3.2] * 12])}
    if index > 0.8 and rng.random() < 0.8:
        found |= {"Qmu": found["Q"] * rng.choice([1, 1.2]), "Rmy": rng.uniform(1 / 250, 1 / 150)}
    return found


def share(m):
    def at(drift, of_walls):
        return m["Qmu"] * (0.3 + 0.7 * drift / m["Rmy"]) if "Rmy" in m else m["Q"] * (1 if m["F"] == 0.8 else of_walls)

    return 0, 0, m["F"], m["holds"], m["Q"], at(1 / 500, 0.65), at(1 / 250, 1), at(1 / 150, 1)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 10**6))
def test_every_story_gets_its_best_choice(seed):
    rng = random.Random(seed)
    stories = [[member(rng) for _ in range(rng.randint(1, 12))] for _ in range(12)]
    frames = [(rng.uniform(3e5, 2e6) * len(own), rng.uniform(0.6, 1), 0.9, 0.95) for own in stories]
    story = np.repeat(np.arange(len(stories)), list(map(len, stories)))
    shares = Share(*np.array([share(m) for own in stories for m in own], float).T)
    steps, chosen, _, _ = second_level(story, shares, np.ones(len(story)), Frames(*np.array(frames).T), 1.0)
    for own, frame, at in zip(stories, frames, chosen, strict=True):
        grade, e0, ctu, choice = seismic_index.second_level(own, *frame)
        assert (steps.grade[at], tuple(steps.f[k] for k in (*steps.earlier[at], at) if k >= 0)) == (
            (HIGH, SOME, LOW)[grade],
            choice,
        )
        assert (steps.e0[at], steps.ctu_sd[at]) == pytest.approx((e0, 0.9 * ctu))


def test_the_shape_index_of_notice_1792():
    """Re 0.2 and Rs 0.5 each give 1.167 in github.com/hayasige/building_standard_act."""
    found = shape_index(np.array([0.2, np.nan, 0.2]), np.array([np.nan, 0.5, 0.5]))
    assert 1 / found == pytest.approx([1.1667, 1.1667, 1.1667**2], rel=1e-3)
