"""The formulas against structuralcodes, in members a second."""

import time

import inventory
import numpy as np
from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import RectangularGeometry, add_reinforcement_line
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection

from rcshear.cli.tuning import tune_process
from rcshear.readers.typed import BATCH_ROWS
from rcshear.run.in_memory import members_of
from rcshear_core.formulas.registry import METHODS
from rcshear_schemas.settings import Settings

tune_process()  # as the command does


def rate(count, work, repeats):
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return count / min(seconds)


def batch():
    return members_of(inventory.members(0, BATCH_ROWS).to_pandas(), Settings())[0]


def ours(name):
    """Each repeat has a fresh copy of the members, so that none reuses a derived value."""
    m = batch()
    copies = [m.take(np.arange(len(m))) for _ in range(9)]
    return rate(len(m), lambda: METHODS[name].formula(copies.pop()), len(copies))


def fibre_sections(count=30):
    """The peer builds and solves a general polygon; ours are rectangles and circles."""
    m = batch()

    def work():
        for k in range(0, 2 * count, 2):
            b, h = m.b[k], m.h[k]
            steel = ReinforcementEC2_2004(m.fy[k], 200_000, 1.1 * m.fy[k], 0.07)
            shape = RectangularGeometry(b, h, ConcreteEC2_2004(m.fc[k]))
            for y, bars in zip(np.linspace(65 - h / 2, h / 2 - 65, 4), (4, 2, 2, 4), strict=True):
                shape = add_reinforcement_line(shape, (65 - b / 2, y), (b / 2 - 65, y), 25, steel, n=bars)
            BeamSection(shape, integrator="fiber").section_calculator.calculate_bending_strength(n=-m.axial[k])

    return rate(count, work, 3)


def eurocode_loop(count=20_000):
    """The same three clauses. The peer is given its strut angle; ours finds the best."""
    m = batch()
    columns = (m.b, m.h, m.d, m.fc, m.tension.area, m.axial, m.hoop_ratio, m.fwy)
    rows = list(zip(*(values[:count].tolist() for values in columns), strict=True))

    def work():
        for b, h, d, fc, steel, axial, ratio, fwy in rows:
            hoops = ec2_2004.VRds(ratio * b * 100, 100, 0.9 * d, 30, fwy, gamma_s=1)
            strut = ec2_2004.VRdmax(b, 0.9 * d, fc, 30, axial, b * h, fc)
            max(ec2_2004.VRdc(fc, d, steel, b, axial, b * h, fc, gamma_c=1), min(hoops, strut))

    return rate(count, work, 5)
