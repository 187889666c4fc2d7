"""A traced formula gives the untraced value, and its printed numbers give that value on a calculator."""

import math
import re

import numpy as np
import pytest
from scipy.special import ndtr

from rcshear_core.formulas.registry import METHODS
from rcshear_core.tracing.equations import Branch, Limit, number, working
from rcshear_core.tracing.trace import given, plain, ramp, renamed, term
from support import BEAM, COLUMN, WEAK, members, schedule

SUPPLIED = {"given_flexure_kn": 400, "given_shear_kn": 600, "bearing_mm": 150}
ROWS = (
    COLUMN,
    WEAK | {"axial_kn": 9000},
    COLUMN | {"axial_kn": -400, "hoop_grade": "KH785"},
    COLUMN | {"member_type": "pier", "shape": "circle", "b_mm": None},
    BEAM | {"top_bars": "4/2-D25"},
    BEAM | {"loading": "uniform"},
    BEAM | {"loading": "point", "shear_span_mm": 900},
)
SPELLING = {"−": "-", "×": "*", "^": "**", "²": "**2", "√2": "sqrt(2)", "√": "sqrt", "∛": "cbrt", "≤": "<=", "≥": ">="}
KEYS = {"sqrt": math.sqrt, "cbrt": math.cbrt, "ln": math.log, "exp": math.exp, "Φ": ndtr, "π": math.pi, "np": np}


def calculator(text):
    for sign, spelt in SPELLING.items():
        text = text.replace(sign, spelt)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text)
    points = r"table\(([^:]*): ([^)]*)\)"
    text = re.sub(points, lambda t: f"np.interp({t[1]}, *zip(({t[2].replace(', ', '), (').replace('→', ',')})))", text)
    return eval(text, dict(KEYS))


@pytest.fixture(scope="module")
def singles():
    batch = members(schedule(*(row | SUPPLIED for row in ROWS)))
    return [batch.take(np.array([k])) for k in range(len(batch))]


@pytest.mark.parametrize("name", METHODS)
@np.errstate(all="ignore")
def test_every_method_traces_and_prints_what_it_computes(name, singles):
    method, checked = METHODS[name], 0
    for m in singles:
        for side in (m, m.flipped):
            traced = method.formula(side.traced())
            np.testing.assert_array_equal(plain(traced), method.formula(side))
            if not np.isfinite(plain(traced)[0]):
                continue
            steps = working(traced)
            assert steps.equations[-1].value == plain(traced)[0]
            for equation in steps.equations:
                scale = max(map(float, re.findall(r"\d+\.?\d*", equation.numbers)))  # rounding shows in a difference
                assert calculator(equation.numbers) == pytest.approx(equation.value, rel=2e-4, abs=1e-5 * scale)
                assert all(calculator(branch.numbers) for branch in equation.branches)
                checked += 1
    assert checked >= len(singles)
    general = working(method.formula(singles[0].traced()), general=True)
    assert general.equations and general.inputs and not any(equation.branches for equation in general.equations)


def x(value):
    return given("x", np.array([float(value)]), "mm")


def only(result, **options):
    return working(term("y", result), **options).equations[-1]


def test_brackets_follow_the_order_of_operations():
    a = x(-2)
    assert only(1 - (a - 3) / (a * 4)).formula == "1 − (x − 3)/(x·4)"
    assert only((a + 1) ** 2 - a**2).numbers == "((−2) + 1)² − (−2)²"
    assert only(3 / term("a/d", a / 4)).formula == "3/(a/d)"


def test_a_limit_is_listed_only_where_it_acts():
    assert only(np.clip(x(5), 1, 3)).limits == (Limit("x", 5, "3", 3),)
    assert only(np.clip(x(2), 1, 3)).limits == ()
    assert only(np.interp(x(9), (1, 2), (10, 20))).limits == (Limit("x", 9, "2", 2),)
    assert only(ramp(x(5))).limits == ()
    assert ramp(np.array([-1, 0.5, 5])).tolist() == [0, 0.5, 1]


def test_the_branch_taken_is_shown_with_the_test_that_chose_it():
    a = x(5)
    result = np.where((a < 3) & (a > 0), 2 * a, np.minimum(a, 4))
    assert (only(result).formula, only(result).branches) == ("min(x, 4)", (Branch("x ≥ 3", "5 ≥ 3"),))
    assert only(result, general=True).formula == "2·x if x < 3 and x > 0; else min(x, 4)"


def test_a_shared_step_is_listed_once():
    shared = term("s", x(5) + 1, "mm")
    steps = working(term("p", 2 * shared), renamed("q", term("p", 3 * shared)))
    assert [(equation.symbol, equation.value) for equation in steps.equations] == [("s", 6), ("p", 12), ("q", 18)]
    assert [item.symbol for item in steps.inputs] == ["x"]


@pytest.mark.parametrize(
    ("value", "text"), [(1234567.8, "1234570"), (-0.0, "0"), (-0.25, "−0.25"), (2.5e-12, "2.5e−12"), (math.nan, "?")]
)
def test_numbers(value, text):
    assert number(value) == text
