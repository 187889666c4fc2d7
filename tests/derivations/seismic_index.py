"""The second-level Is of one story, by trying every choice of steps. Plain Python, apart from the product."""

import math
from itertools import combinations


def force(member, f):
    """`member` has F, Q, and for a plain column Qmu and Rmy."""
    if member["F"] < f:
        return 0
    if member["F"] == 0.8:
        return member["Q"]
    if "Rmy" not in member:
        return member["Q"] * (0.65 if f == 0.8 else 1)
    drift = 1 / 500 if f == 0.8 else min(1 / 250 + (f - 1) / 0.27 * (1 / 150 - 1 / 250), 1 / 150)
    return min(member["Q"], member["Qmu"] * (0.3 + 0.7 * drift / member["Rmy"]))


def second_level(members, weight, phi, sd, t):
    """The grade from 0 (high risk) to 2, E0, CTU and the steps. A failed member drops its load above `holds`."""
    largest = max(m["F"] for m in members)
    steps = sorted({m["F"] for m in members} | {f for f in (1.0, 1.27, 2.0) if f <= largest})
    steps = [f for f in steps if not any(m["F"] < f and m["holds"] < f for m in members)]
    ductile = [f for f in steps if f >= 1]
    found = []
    for choice in [*combinations(steps, 1), *combinations(ductile, 2), *combinations(ductile, 3)]:
        groups = zip(choice, (*choice[1:], math.inf), strict=True)
        c = [sum(force(m, f) for m in members if m["F"] < end) / weight for f, end in groups]
        e0, ctu = phi * math.sqrt(sum((ck * f) ** 2 for ck, f in zip(c, choice, strict=True))), phi * c[-1]
        index, q = e0 * sd * t, ctu * sd / 0.3
        grade = 0 if index < 0.3 or q < 0.5 else 2 if index >= 0.6 and q >= 1 else 1
        found.append((grade, round(e0, 9), round(ctu, 9), -len(choice), choice))
    grade, e0, ctu, _, choice = max(found)
    return grade, e0, ctu, choice
