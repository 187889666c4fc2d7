"""Bond splitting: equations 1 to 4 of the SABTEC note."""

import math

from .shear import ductility_terms


def bond_per_length(m, face, capped):
    """Σ(τbu·φ) of one face."""
    db, first = face.bar.diameter, face.counts[0]
    # αt is at most 1.
    top = min(0.75 + m.fc / 400, 1) if m.beam and face.top else 1
    side = (m.b - first * db) / (first * db)
    corner = (math.sqrt(2) * (m.cover + m.hoop.diameter + db / 2 + face.insets[0]) - db) / db
    kst = (54 + 45 * m.legs / first) * (side + 1) * m.pw if corner >= side else 140 * m.hoop.area / (db * m.s)
    outer = top * ((0.085 * min(side, corner) + 0.10) * math.sqrt(m.fc) + kst)
    total = outer * first
    for count in face.counts[1:2]:
        side = (m.b - count * db) / (count * db)
        inner = 0.6 * top * ((0.085 * side + 0.10) * math.sqrt(m.fc) + 99 * (side + 1) * m.pw)
        total += (min(inner, outer) if capped else inner) * count
    return (1 - 10 * m.rp) * total * face.bar.perimeter


def bond_applies(m):
    # One deformed face is enough, and both are then checked.
    return m.loading == "seismic" and m.hooped and (m.top.bar.deformed or m.bottom.bar.deformed)


def aij_bond(m, capped=True):
    if not bond_applies(m):
        return None
    strut, effective, tan = ductility_terms(m)
    strengths = [effective * strut * m.be * m.je / 2]
    for face in (m.top, m.bottom):
        bond = bond_per_length(m, face, capped)
        strengths.append(bond * m.je + max(strut - 2.5 * bond / (effective * m.be), 0) * m.b * m.D * tan / 2)
    return min(strengths) if min(strengths) > 0 else None
