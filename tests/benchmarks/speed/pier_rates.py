"""The pier check against structuralcodes' moment-curvature analysis of the same sections."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from peers import rate

import rcshear

sys.path.insert(0, str(Path(__file__).parents[2]))
import pier_oracle

SHAPES = ("rectangle", "circle", "hollow")


def route(count):
    """No two piers carry the same load. Some fail, and have their jackets sought."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame([pier_oracle.PIERS[shape] for shape in SHAPES]).sample(count, replace=True, random_state=0)
    weight, site = rng.uniform(1500, 5000, count), {"ground_type": "II", "zone_factor": 1.0, "bridge_class": "B"}
    forces = {"superstructure_weight_kn": weight, "pier_weight_kn": 1200.0, "axial_kn": weight + 1200}
    return frame.assign(member_id=np.arange(count), cutoff_bar_fraction=0.0, **site, **forces)


def ours(count=30_000):
    frame = route(count)
    return rate(count, lambda: rcshear.check(frame), 3)


def theirs():
    """One curve a pier, where the check needs one for each motion."""
    sections = [pier_oracle.section(shape, 1)[0] for shape in SHAPES]
    return rate(len(sections), lambda: [s.section_calculator.calculate_moment_curvature(n=-6e6) for s in sections], 1)
