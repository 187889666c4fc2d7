"""Seeded, invented schedules: members as offices draw them, of every type, shape and loading."""

import numpy as np
import pandas as pd


def hoops(frame):
    """The notation for the columns `input_legs`, `input_bar` and `input_pitch`."""
    return (frame["input_legs"].astype(str) + "-" + frame["input_bar"] + "@" + frame["input_pitch"].astype(str)).mask(
        frame["input_legs"] == 0, "none"
    )


def ordinary(seed, size):
    """Seismic columns and beams of buildings old and new, with no demands."""
    rng = np.random.default_rng(seed)
    column = rng.random(size) < 0.5
    h = np.where(column, rng.integers(10, 20, size), rng.integers(11, 20, size)) * 50
    b = np.where(column, h + rng.choice([-100, 0, 0, 0, 100], size), rng.integers(7, 12, size) * 50)
    fc = rng.choice([18.0, 21, 24, 27, 30, 36], size)
    frame = pd.DataFrame(
        {
            "member_id": np.arange(size).astype(str),
            "member_type": np.where(column, "column", "beam"),
            "b_mm": b,
            "h_mm": h,
            "clear_span_mm": np.where(column, rng.integers(22, 42, size), rng.integers(45, 80, size)) * 100,
            "fc_mpa": fc,
            "main_bars": pd.Series(rng.choice(["8-D22", "12-D22", "12-D25", "16-D25"], size)).where(column),
            "top_bars": pd.Series(rng.choice(["3-D22", "4-D22", "4-D25", "4/2-D22", "4/2-D25"], size)).mask(column),
            "bottom_bars": pd.Series(rng.choice(["3-D22", "4-D22", "3-D25", "4-D25"], size)).mask(column),
            "main_grade": rng.choice(["SD295", "SD345", "SD390"], size),
            "input_legs": rng.choice([2, 3, 4, 4], size),
            "input_bar": rng.choice(["D10", "D13", "D13", "D13"], size),
            "input_pitch": np.where(column, 100, rng.choice([100, 150, 200], size)),
            "fwy_mpa": rng.choice([295.0, 345], size),
            "axial_kn": np.where(column, rng.triangular(0.02, 0.15, 0.6, size) * b * h * fc / 1e3, 0),
            "gravity_shear_kn": np.where(column, 0, rng.uniform(30, 150, size)),
        }
    )
    return frame.assign(hoops=hoops(frame))


def varied(seed, size):
    """The same with piers, circles, wide beams, side bars, every loading, other hoops, and mechanism shears."""
    rng, frame = np.random.default_rng([seed, 1]), ordinary(seed, size)

    def some(share):
        return rng.random(size) < share

    column = (frame["member_type"] == "column").to_numpy()
    ratio = frame["axial_kn"] / (frame["b_mm"] * frame["h_mm"] * frame["fc_mpa"])
    circle, uneven = column & some(0.2), column & some(0.2)
    uneven &= ~circle
    frame["member_type"] = frame["member_type"].mask(column & some(0.3), "pier")
    frame["loading"] = rng.choice(["seismic", "cantilever", "point", "uniform"], size, p=[0.4, 0.3, 0.15, 0.15])
    frame["shape"] = np.where(circle, "circle", "rectangle")
    frame["b_mm"] = np.where(circle, frame["h_mm"], frame["b_mm"] * np.where(some(0.1), 3, 1))
    # So that the hoop's bar moves neither the main bars nor the truss:
    frame["d_mm"], frame["be_mm"], frame["je_mm"] = frame["h_mm"] - 80, 0.8 * frame["b_mm"], 0.8 * frame["h_mm"]
    frame["clear_span_mm"] *= rng.choice([0.5, 1, 1, 1.5], size)
    frame["fc_mpa"] = frame["fc_mpa"].mask(some(0.1), 15.0)
    frame.loc[uneven, ["main_bars", "top_bars", "bottom_bars"]] = [None, "5-D25", "3-D22"]
    frame["side_bars"] = pd.Series(rng.choice(["2-D13", "4-D22"], size)).where(uneven | (~column & some(0.2)))
    frame["input_legs"] = frame["input_legs"].mask(some(0.08), 0)
    frame["fwy_mpa"] = frame["fwy_mpa"].mask(some(0.25), rng.choice([490.0, 685, 785], size))
    area = np.where(circle, np.pi / 4, 1) * frame["b_mm"] * frame["h_mm"]
    frame["axial_kn"] = (
        np.where(some(0.5), ratio, column * rng.uniform(0.35, 0.56, size) / 1e3) * area * frame["fc_mpa"]
    )
    frame["gravity_shear_kn"] *= np.where(frame["loading"] == "seismic", 1, rng.choice([0, 0.3], size))
    frame["mechanism_shear_kn"] = pd.Series(rng.uniform(50, 600, size)).where(some(0.2))
    return frame.assign(hoops=hoops(frame))


def with_demands(frame, strengths, seed):
    """A shear, a moment or both, from well inside the members' `strengths` to beyond them."""
    rng, size = np.random.default_rng([seed, 2]), len(frame)
    arm = frame["clear_span_mm"] / 1e3 * frame["loading"].map({"cantilever": 1, "uniform": 0.25}).fillna(0.5)
    shear = strengths["q_flexure_kn"].fillna(100) * rng.uniform(0.2, 1.1, size)
    moment = shear * arm * rng.uniform(0.6, 1.1, size) * rng.choice([-1, 1], size)
    given = rng.integers(0, 3, size)
    return frame.assign(shear_kn=shear.where(given != 0), moment_knm=moment.where(given != 1))
