"""Coefficients fitted to laboratory tests. `python tests/benchmarks/accuracy` writes this file."""

MODES = {
    "either": 1.54,
    "shear": -1.03,
    "arakawa": 0.0,
    "aci": 1.01,
    "asce41": 2.32,
    "spacing": 1.5,
    "span": 1.21,
    "hinge": 0.44,
    "drift": 0.38,
}

MODE_RANGES = {
    "a_over_d": (1.15, 12.3),
    "d": (63.0, 1260.0),
    "fc": (13.5, 110.0),
    "hoop_ratio": (0.000593, 0.0321),
    "axial_ratio": (0.0, 0.901),
    "main_ratio": (0.0052, 0.0694),
}

BEAM = {
    "beam": 2.96,
    "beam_fc": 0.562,
    "beam_span": 0.312,
    "beam_size": 128.0,
    "beam_stirrups": 0.28,
    "arch": 5.44,
    "arch_steel": 0.323,
    "arch_fc": 0.564,
    "arch_size": 0.12,
    "arch_bearing": 1.09,
    "arch_span": 1.28,
    "arch_stirrups": 0.241,
}

BEAM_RANGES = {
    "a_over_d": (0.269, 8.27),
    "d": (137.0, 2000.0),
    "fc": (12.7, 106.0),
    "hoop_ratio": (0.0, 0.0143),
    "tension_ratio": (0.004, 0.0664),
}

STRUT = {
    "strut": 35.4,
    "fc": 0.689,
    "size": 0.156,
    "bearing": 0.534,
    "slope": 0.628,
    "stirrups": 0.218,
}

WALL = {
    "flexure": 1.32,
    "shear": 1.6,
    "power": 1.52,
}

WALL_SCATTER = {
    "wall_flexure": (-0.021, 0.26),
    "hirosawa_mean": (0.094, 0.28),
}
