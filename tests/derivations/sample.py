"""Seeded random schedule rows, spread widely enough to reach each branch and limit."""

import math
import random
from itertools import product

from .geometry import Member


def spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def face(rng, width, depth):
    name = rng.choice(["D16", "D19", "D22", "D25", "D29", "D32", "D38", "22φ", "19.05mm"])
    count = rng.randint(2, max(2, width // 95))
    second = f"/{rng.randint(1, count)}" if depth >= 600 and rng.random() < 0.35 else ""
    return f"{count}{second}-{name}"


def section(rng, kind):
    depth = rng.randrange(350, 1300, 50) if kind != "pier" else rng.choice([900, 1500, 2500, 4000, 6000, 11000])
    width = rng.randrange(300, 1000, 50) if kind != "pier" else rng.randrange(1000, 4000, 100)
    if kind != "beam" and rng.random() < 0.15:
        count = min(4 * rng.randint(2, depth // 150 + 1), 48)
        return {"shape": "circle", "h_mm": depth, "main_bars": f"{count}-{rng.choice(['D19', 'D25', 'D32'])}"}
    if kind == "column" and rng.random() < 0.2:
        return {"b_mm": depth, "h_mm": depth, "main_bars": f"{4 * rng.randint(1, depth // 150)}-D25"}
    row = {"b_mm": width, "h_mm": depth, "top_bars": face(rng, width, depth)}
    row["bottom_bars"] = row["top_bars"] if rng.random() < 0.4 else face(rng, width, depth)
    if kind != "beam" or rng.random() < 0.1:
        row["side_bars"] = rng.choice(["none", "2-D22", "4-D25", "6-D19"])
    if rng.random() < 0.1:
        row["d_mm"] = depth - rng.randint(90, 120)
    return row


def member(rng, number):
    kind = rng.choice(["beam"] * 4 + ["column"] * 5 + ["pier"])
    row = {"member_id": f"m{number}", "member_type": kind, **section(rng, kind)}

    def sometimes(chance, name, value):
        if rng.random() < chance:
            row[name] = value

    sometimes(0.6 if kind == "beam" else 0.2, "loading", rng.choice(["seismic", "cantilever", "point", "uniform"]))
    sometimes(0.7, "cover_mm", rng.choice([25, 30, 50]))
    row["fc_mpa"] = rng.choice([10, 13, 18, 21, 24, 24, 27, 30, 36, 42, 55, 70, 100])
    length = round(row["h_mm"] * spread(rng, 0.8, 14))
    row |= {"clear_span_mm": length} if rng.random() < 0.85 else {"shear_span_mm": length // 2}
    if "clear_span_mm" in row and row.get("loading") != "uniform":
        sometimes(0.15, "shear_span_mm", round(length * rng.uniform(0.3, 0.5)))
    row["main_grade"] = rng.choice(["SR24", "SD30", "SD295", "SD345", "SD390", "SD490"])
    sometimes(0.3, "fy_mpa", rng.randint(280, 750))
    name, row["hoop_grade"] = rng.choice(
        [("9φ", "SR235"), ("D10", "SD295"), ("D13", "SD345"), ("D16", "SD490"), ("K13", "KH785"), ("U12.6", "SBPD1275")]
    )
    legs = 2 if "shape" in row else rng.choice([2, 2, 3, 4, 6])
    row["hoops"] = "none" if rng.random() < 0.1 else f"{legs}-{name}@{rng.choice([50, 75, 100, 100, 150, 200, 300])}"
    sometimes(0.2, "fwy_mpa", rng.randint(250, 1400))
    sometimes(0.4, "rp", rng.choice([0, 0.005, 0.015, 0.03, 0.045]))
    sometimes(0.4, "bearing_mm", rng.randint(50, 300))
    sometimes(0.3, "standard_height_mm", round(length * rng.uniform(0.8, 2)))
    m = Member(row)
    sometimes(0.1, "be_mm", round(0.9 * m.b))
    sometimes(0.1, "je_mm", round(0.8 * m.D))
    squash, steel = m.b * m.D * m.fc / 1e3, m.ag * m.fy / 1e3
    axial = rng.choice(
        [-steel * rng.uniform(0, 0.7), *(squash * rng.uniform(0, most) for most in (0.2, 0.4, 0.6, 0.9))]
    )
    sometimes(0.15 if kind == "beam" else 1, "axial_kn", round(axial, 1))
    shear = steel * m.D / m.a / 2
    sometimes(0.5, "gravity_shear_kn", round(shear * rng.uniform(-0.3, 0.3), 1))
    sometimes(0.15, "mechanism_shear_kn", round(shear * rng.uniform(0.3, 2), 1))
    if rng.random() < 0.4:
        row["shear_kn"] = round(shear * rng.uniform(-1, 1), 1)
        row["moment_knm"] = round(steel * m.D / 1e3 * rng.uniform(-0.5, 0.5), 1)
    return row


def extreme_rows():
    """The limits that chance seldom reaches."""
    common = {"member_type": "beam", "b_mm": 300, "h_mm": 400, "clear_span_mm": 3000, "fc_mpa": 24}
    common |= {"top_bars": "3-D22", "bottom_bars": "3-D22", "side_bars": "none", "fy_mpa": 380}
    common |= {"hoops": "2-D10@100", "fwy_mpa": 320}
    changes = {
        "shallow": {"h_mm": 220},
        "strong_concrete": {"fc_mpa": 120},
        "no_truss": {"hoops": "2-D10@700"},
        "heavy_steel": {"fc_mpa": 12, "clear_span_mm": 600, "bottom_bars": "4-D32"},
        "whole_depth_compressed": {"member_type": "column", "axial_kn": 3150},
        "crushed": {"member_type": "column", "axial_kn": 4000},
        "pulled_apart": {"member_type": "column", "axial_kn": -900},
    }
    return [common | change | {"member_id": name} for name, change in changes.items()]


def members(count, seed):
    rng = random.Random(seed)
    return [Member(row) for row in (*(member(rng, number) for number in range(count)), *extreme_rows())]


def stocky_members():
    """Ever shorter members with two layers on one face, whose shear stress crosses each rank's limit in small steps."""
    common = {"b_mm": 500, "h_mm": 600, "fc_mpa": 18, "fy_mpa": 600, "hoops": "4-D13@100", "hoop_grade": "SD295"}
    common |= {"side_bars": "none", "gravity_shear_kn": 0, "given_shear_kn": 1e5}
    faces = (("3-22φ", "3/2-22φ"), ("3/2-22φ", "3-22φ"), ("3-22φ", "3-22φ"))  # plain, so that bond does not decide
    cases = product(("beam", "column"), faces, range(600, 2800, 40))
    return [
        Member(
            common
            | {"member_id": f"s{i}", "member_type": kind, "top_bars": top, "bottom_bars": bottom}
            | {"clear_span_mm": length, "axial_kn": 0 if kind == "beam" else 500}
        )
        for i, (kind, (top, bottom), length) in enumerate(cases)
    ]
