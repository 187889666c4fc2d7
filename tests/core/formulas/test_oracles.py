"""Against two independent programs: concreteproperties for section analysis, and structuralcodes for Eurocode 2."""

import numpy as np
import pytest
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from scipy.optimize import minimize_scalar
from sectionproperties.pre.library import circular_section_by_area, rectangular_section
from structuralcodes.codes import ec2_2004

import rcshear
from support import schedule

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy", "ignore::DeprecationWarning")

SHARES = (-0.9, -0.4, 0, 0.15, 0.35, 0.6, 0.85)  # of the capacity in tension or compression


def materials(fc, fy):
    block = profiles.RectangularStressBlock(fc, 0.85, float(np.clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)), 0.003)
    concrete = Concrete("concrete", 2.4e-6, profiles.ConcreteLinear(25_000), "grey", block, 0)
    return concrete, SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(fy, 200_000, 10), "black")


def compare(geometry, row, gross, steel, tolerance):
    squash = 0.85 * row["fc_mpa"] * (gross - steel) + steel * row["fy_mpa"]
    forces = [share * (squash if share > 0 else steel * row["fy_mpa"]) for share in SHARES]
    section = ConcreteSection(geometry, moment_centroid=(0, 0))
    expected = np.array([section.ultimate_bending_capacity(n=force).m_x / 1e6 for force in forces])
    unit = {"member_type": "column", "loading": "point", "shear_span_mm": 1000, "hoops": "none"}
    rows = schedule(*(row | unit | {"axial_kn": force / 1e3} for force in forces))
    found = rcshear.check(rows, flexure="aci_flexure")["q_flexure_kn"].to_numpy()
    np.testing.assert_allclose(found[expected > 0], expected[expected > 0], rtol=tolerance)
    assert np.isnan(found[expected <= 0]).all()


@pytest.mark.parametrize("seed", range(6))
def test_rectangles(seed):
    rng = np.random.default_rng(seed)
    b, h, fc, fy, size = rng.uniform((400, 450, 18, 295, 19), (900, 1100, 70, 490, 32))
    top, bottom, levels, inset = rng.integers(2, 6), rng.integers(3, 6), rng.integers(0, 3), rng.uniform(55, 80)
    concrete, steel = materials(fc, fy)
    geometry = rectangular_section(h, b, concrete).shift_section(-b / 2, -h / 2)
    area = np.pi * size**2 / 4
    for y, count in zip(
        np.linspace(h / 2 - inset, inset - h / 2, levels + 2), (top, *[2] * levels, bottom), strict=True
    ):
        for x in np.linspace(inset - b / 2, b / 2 - inset, count):
            geometry = add_bar(geometry, area, steel, x, y, n=8)
    bars = {"top_bars": top, "bottom_bars": bottom, "side_bars": 2 * levels}
    row = {name: f"{count}-{size:.8f}mm" if count else "none" for name, count in bars.items()}
    row |= {"b_mm": b, "h_mm": h, "d_mm": h - inset, "fc_mpa": fc, "fy_mpa": fy}
    compare(geometry, row, b * h, area * sum(bars.values()), 0.003)


@pytest.mark.parametrize("seed", range(3))
def test_circles(seed):
    rng = np.random.default_rng(seed)
    h, fc, fy, size, inset = rng.uniform((500, 21, 295, 19, 60), (1800, 60, 490, 32, 100))
    count = 4 * rng.integers(3, 6)
    concrete, steel = materials(fc, fy)
    gross, area = np.pi * h**2 / 4, np.pi * size**2 / 4
    geometry = circular_section_by_area(gross, 64, concrete)
    for angle in 2 * np.pi * np.arange(count) / count:
        geometry = add_bar(geometry, area, steel, (h / 2 - inset) * np.cos(angle), (h / 2 - inset) * np.sin(angle))
    row = {"shape": "circle", "h_mm": h, "d_mm": h - inset, "fc_mpa": fc, "fy_mpa": fy}
    compare(geometry, row | {"main_bars": f"{count}-{size:.8f}mm"}, gross, area * count, 0.01)


def eurocode(b, h, d, fc, steel, ratio, fwy, axial):
    concrete = ec2_2004.VRdc(fc, d, steel, b, axial, b * h, fc, gamma_c=1)
    if not ratio:
        return concrete

    def truss(angle):
        hoops = ec2_2004.VRds(ratio * b * 100, 100, 0.9 * d, angle, fwy, gamma_s=1)
        return min(hoops, ec2_2004.VRdmax(b, 0.9 * d, fc, angle, axial, b * h, fc))

    flattest = np.degrees(np.arctan(0.4))
    best = minimize_scalar(lambda angle: -truss(angle), bounds=(flattest, 45), options={"xatol": 1e-10})
    return max(concrete, -best.fun, truss(flattest), truss(45))


def test_eurocode_2():
    rng = np.random.default_rng(1)
    rows, expected = [], []
    for _ in range(300):
        b, d, fc, rho, fwy, n = rng.uniform((200, 150, 15, 0.001, 235, -0.03), (900, 1500, 90, 0.03, 800, 0.7))
        ratio, h = rng.choice([0, rng.uniform(0.0005, 0.02)]), 1.12 * d
        axial = rng.choice([0, n * b * h * fc])
        expected.append(eurocode(b, h, d, fc, rho * b * d, ratio, fwy, axial) / 1e3)
        row = {"member_type": "beam", "loading": "point", "b_mm": b, "h_mm": h, "d_mm": d, "fc_mpa": fc}
        rows.append(row | {"as_bottom_mm2": rho * b * d, "hoop_ratio": ratio, "fwy_mpa": fwy, "axial_kn": axial / 1e3})
    found = rcshear.check(schedule(*rows), methods="ec2")
    np.testing.assert_allclose(found["ec2_kn"].fillna(0), expected, rtol=1e-6)


@pytest.mark.parametrize(("flange", "count"), [(200, 4), (60, 10)], ids=["in the flange", "into the web"])
def test_tees(flange, count):
    concrete, steel = materials(24, 345)
    geometry = rectangular_section(900 - flange, 500, concrete).shift_section(-250, -450)
    geometry += rectangular_section(flange, 1200, concrete).shift_section(-600, 450 - flange)
    for x in np.linspace(-200, 200, count):
        geometry = add_bar(geometry, np.pi * 32**2 / 4, steel, x, -380, n=8)
    for x in (-150, 150):
        geometry = add_bar(geometry, np.pi * 16**2 / 4, steel, x, 380, n=8)
    row = {"member_type": "beam", "b_mm": 500, "h_mm": 900, "d_mm": 830, "flange_b_mm": 1200, "flange_h_mm": flange}
    row |= {"top_bars": "2-16mm", "bottom_bars": f"{count}-32mm", "fc_mpa": 24, "fy_mpa": 345, "shear_span_mm": 1000}
    rows = schedule(row | {"loading": "point"}, row | {"loading": "cantilever"})
    expected = [abs(ConcreteSection(geometry).ultimate_bending_capacity(theta).m_x) / 1e6 for theta in (0, np.pi)]
    np.testing.assert_allclose(rcshear.check(rows, flexure="aci_flexure")["q_flexure_kn"], expected, rtol=0.003)
