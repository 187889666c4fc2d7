"""Bar notation. Areas are those of JIS G 3112, or of the circle."""

import math
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcshear_schemas.notation import NotationError, parse_bars, parse_grade, parse_hoops

AREAS = {10: 71.33, 13: 126.7, 16: 198.6, 19: 286.5, 22: 387.1, 25: 506.7, 29: 642.4, 32: 794.2, 35: 956.6}
AREAS |= {6: 31.67, 38: 1140, 41: 1340, 51: 2027}
seeded = settings(max_examples=200, deadline=None, derandomize=True, database=None)
sizes = st.sampled_from(list(AREAS))
styles = st.sampled_from(
    [str, str.lower, " {} ".format, lambda text: "".join(chr(ord(c) + 0xFEE0) for c in text), "{}(柱内定着)".format]
)


@pytest.mark.parametrize(
    ("text", "areas"),
    [
        ("4-D25", [2026.8]),
        ("4D25", [2026.8]),
        ("4/2-D25", [2026.8, 1013.4]),
        ("8/8/4-D35", [7652.8, 7652.8, 3826.4]),
        ("2-D25,5-D22", [2948.9]),
        ("10-D25+4-D16", [5861.4]),
        ("2-D16(柱内定着)", [397.2]),
        ("4-19φ", [math.pi * 19**2]),
        ("3-19.05mm", [0.75 * math.pi * 19.05**2]),
        ("none", []),
    ],
)
def test_bars(text, areas):
    assert [layer.area for layer in parse_bars(text)] == pytest.approx(areas)


@pytest.mark.parametrize(
    ("text", "legs", "area", "pitch", "assumed"),
    [
        ("2-D13@100", 2, 126.7, 100, False),
        ("2-TA13@150", 2, 126.7, 150, False),
        ("4-K13@100", 4, 126.7, 100, False),
        ("3-U12.6@100", 3, 124.7, 100, False),
        ("3-U11.8@100", 3, math.pi * 11.8**2 / 4, 100, False),
        ("3.414-9.5mm@80", 3.414, math.pi * 9.5**2 / 4, 80, False),
        ("9φ@250", 2, math.pi * 81 / 4, 250, True),
        ("D10@1,000", 2, 71.33, 1000, True),
        ("□-D13@100", 2, 126.7, 100, True),
        ("-D13@100", 2, 126.7, 100, True),
    ],
)
def test_hoops(text, legs, area, pitch, assumed):
    hoops = parse_hoops(text)
    assert (hoops.legs, hoops.leg_area, hoops.pitch, hoops.legs_assumed) == (legs, pytest.approx(area), pitch, assumed)


def test_grades():
    grades = {"SD295A": 295, "SBPD1275/1420": 1275, "KH785": 785, "SR24": 235, "SD30": 295, "SD35": 345, "SD40": 390}
    assert {name: parse_grade(name) for name in grades} == grades


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        *((parse_bars, text) for text in ("D25", "4-D24", "4-Q22", "4 2-D25", "4-D25(2-D22)", "-4-D25", "4-D25/")),
        *((parse_hoops, text) for text in ("2-D13", "2-D13@0", "2-D13@10", "0-D13@100", "2-D13@100/200")),
        *((parse_grade, text) for text in ("SD", "SS400", "SD3450", "24")),
    ],
)
def test_refused(parse, text):
    with pytest.raises(NotationError):
        parse(text)


@seeded
@given(st.lists(st.lists(st.tuples(st.integers(1, 40), sizes), min_size=1, max_size=3), min_size=1, max_size=4), styles)
def test_bars_round_trip(layers, style):
    text = "/".join("+".join(f"{count}-D{size}" for count, size in layer) for layer in layers)
    parsed = parse_bars(style(text))
    assert [layer.bars for layer in parsed] == [sum(count for count, _ in layer) for layer in layers]
    assert [layer.area for layer in parsed] == pytest.approx([sum(n * AREAS[d] for n, d in part) for part in layers])


@seeded
@given(st.integers(1, 12), sizes, st.integers(80, 2000), styles)
def test_hoops_round_trip(legs, size, pitch, style):
    assert parse_hoops(style(f"{legs}-D{size}@{pitch}"))[:4] == (legs, AREAS[size], size, pitch)


@seeded
@given(st.text() | st.text("0123456789DKUφm-/@+,.() ２"))
def test_any_text_is_read_or_refused(text):
    with suppress(NotationError):
        assert all(layer.area > 0 for layer in parse_bars(text))
    with suppress(NotationError):
        assert parse_hoops(text) is None or "@" in unicodedata.normalize("NFKC", text)
    with suppress(NotationError):
        assert 150 <= parse_grade(text) <= 2100
