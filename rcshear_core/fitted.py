"""Coefficients fitted to laboratory tests. `python tests/benchmarks/accuracy --write` writes this file."""

MODES = {"either": 2.0, "shear": -0.6, "arakawa": 0.9, "aci": 1.9, "asce41": 1.1, "spacing": 2.0, "span": 1.9}
MODE_RANGES = {"fc": (13.0, 110.0)}
BEAM = {
    "beam": 2.986,
    "beam_fc": 0.562,
    "beam_span": 0.315,
    "beam_size": 126.0,
    "beam_stirrups": 0.25,
    "arch": 5.4,
    "arch_steel": 0.33,
    "arch_fc": 0.55,
    "arch_size": 0.12,
    "arch_bearing": 1.1,
    "arch_span": 1.29,
    "arch_stirrups": 0.36,
}
BEAM_RANGES = {"fc": (12.0, 110.0)}
