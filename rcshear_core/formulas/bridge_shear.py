"""Shear strengths of bridge and civil members, N. Equation numbers are Satomichi's.

Under a uniform load a strength is the support shear at failure.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import Floats
from ..base.text import Text
from ..members import STRESS, Members
from ..tracing.trace import found, term
from .common import IGNORES_AXIAL, SATOMICHI, WEB
from .method import Condition, Method, Range, Scatter, from_mean_and_cov

ARC_CENTROID = 0.9003  # of a 90° arc, over its radius
MOST_HOOP_STRENGTH = 345
_LOADS = 50


def base_strength(m: Members) -> Floats:
    """Equation 3, in the units that match the code's table."""
    return term("Sc", 0.82 * np.cbrt(m.tension_ratio * 1000 / m.d * m.fc) * m.b * m.d, "N")


def _stirrups(m: Members) -> Floats:
    return term("Ss", m.hoop_ratio * m.b * np.minimum(m.fwy, 345) * m.d / 1.15, "N")


def _stirrup_factor(span_ratio: Floats) -> Floats:
    return term("cds", np.minimum(span_ratio / 2.5, 1))


def code_factor(span_ratio: Floats, k: float) -> Floats:
    """Equations 1 and 2."""
    return np.where(span_ratio <= 2.5, k / (1 + span_ratio**2), 1.0)


def proposed_factor(span_ratio: Floats) -> Floats:
    """Equations 6 and 7."""
    return np.where(span_ratio <= 2.5, 10.3 / (1 + span_ratio**2), np.maximum(0.4 + 3 / span_ratio, 1))


def _strength(m: Members, span_ratio: Floats, factor: Callable[[Floats], Floats] = proposed_factor) -> Floats:
    return term(
        "S", term("Cdc", factor(span_ratio)) * base_strength(m) + _stirrup_factor(span_ratio) * _stirrups(m), "N"
    )


def jra_formula(m: Members, k: float) -> Floats:
    return _strength(m, m.span_ratio, partial(code_factor, k=k))


def satomichi_section(m: Members) -> Floats:
    """x = d, but not beyond the shear span of 0.3·L."""
    return term("x", np.where(m.uniform, np.minimum(m.d, 0.3 * m.length), np.nan), "mm")


def satomichi(m: Members, safety: float = 1.0) -> Floats:
    span_ratio = term("a′/d", np.where(m.uniform, 0.3 * m.length / m.d, m.span_ratio))
    strength = _strength(m, span_ratio, proposed_factor if safety == 1 else lambda r: safety * proposed_factor(r))
    return term("Qsu", np.where(m.uniform, strength / (1 - 2 * satomichi_section(m) / m.length), strength), "N")


def iguro_section(m: Members) -> Floats:
    return term("x", m.length / 8, "mm")


def iguro(m: Members) -> Floats:
    return term("Qsu", _strength(m, term("a′/d", m.length / 4 / m.d)) / (1 - 2 * iguro_section(m) / m.length), "N")


def _at_load(m: Members, i: Floats) -> Floats:
    """The support shear at which the section at the i-th load fails."""
    share = term("S/R", 1 - (i - 1) * 2 / _LOADS)
    arm = term("M/R", m.length / _LOADS * (i - 0.5 - i * (i - 1) / _LOADS), "mm")
    return _strength(m, term("a′/d", arm / share / m.d)) / share


def _critical_load(m: Members) -> Floats:
    raw = m.untraced()
    strengths = np.array([_at_load(raw, np.full(len(raw), float(i))) for i in range(1, _LOADS // 2 + 1)])
    return found("i", np.where(np.isnan(strengths[0]), np.nan, strengths.argmin(axis=0) + 1.0), like=m.b)


def shirato_section(m: Members) -> Floats:
    return term("x", (_critical_load(m) - 0.5) * m.length / _LOADS, "mm")


def shirato(m: Members) -> Floats:
    return term("Qsu", _at_load(m, _critical_load(m)), "N")


def table_strength(fc: Floats, b: Floats, d: Floats, steel: Floats, most_size_factor: float | None = None) -> Floats:
    """ce·cpt·τc·b·d from the code's tables."""
    table = np.interp(fc, (21, 24, 27, 30, 40, 50, 60), (0.33, 0.35, 0.36, 0.37, 0.41, 0.44, 0.47))
    stress = term("τc", np.where(fc < 21, 0.33 * np.cbrt(fc / 21), table), STRESS)
    size = term("ce", np.interp(d, (300, 1000, 3000, 5000, 10000), (1.4, 1.0, 0.7, 0.6, 0.5)))
    by_steel = np.interp(100 * steel / (b * d), (0, 0.1, 0.2, 0.3, 0.5, 1), (0.5, 0.7, 0.9, 1.0, 1.2, 1.5))
    size = size if most_size_factor is None else np.minimum(size, most_size_factor)
    return size * term("cpt", by_steel) * stress * b * d


def pier_shear(cc: Floats | float, concrete: Floats, hoops: Floats, d: Floats, span: Floats) -> Floats:
    """`hoops` is Aw·σwy/s."""
    return cc * concrete + term("Ss", hoops * np.minimum(d / 1.15, span), "N")


def _code_section(m: Members) -> tuple[Floats, Floats, Floats]:
    """d, the tension steel and Aw·σwy/s. A pier counts all bars on the tension side of mid-depth."""
    ring = m.h / 2 + ARC_CENTROID * (m.diameter / 2 - m.tension.layers[0].inset)
    d = term("ds", np.where(m.is_pier & m.is_circle, ring, m.d), "mm")
    steel = term("ast", np.where(m.is_pier, m.tension.area + m.side_area / 2, m.tension.area), "mm²")
    return d, steel, m.hoop_ratio * m.b * np.minimum(m.fwy, MOST_HOOP_STRENGTH)


def _static(m: Members, d: Floats, steel: Floats, hoops: Floats) -> Floats:
    ratio = term("a/ds", m.shear_span / d)
    deep = term("cdc", np.interp(ratio, (0.5, 1.0, 1.5, 2.0, 2.5), (6.4, 4.0, 2.5, 1.6, 1.0)))
    concrete = term("Sc", table_strength(m.fc, m.b, d, steel), "N")
    return term("Qsu", deep * concrete + _stirrup_factor(ratio) * hoops * d / 1.15, "N")


def jra_static(m: Members) -> Floats:
    return _static(m, *_code_section(m))


def jra(m: Members) -> Floats:
    d, steel, hoops = _code_section(m)
    pier = pier_shear(m.pier_cc, term("Scp", table_strength(m.fc, m.b, d, steel, 1.0), "N"), hoops, d, m.shear_span)
    return np.where(m.is_pier, term("Ps", pier, "N"), _static(m, d, steel, hoops))


_WITH_STIRRUPS = Condition(
    "stirrups_added",
    Text("fitted without stirrups; the code's stirrup term is added", "せん断補強筋のない梁の式に道示のSsを加算"),
    lambda m: m.hoop_ratio > 0,
)
_NOT_UNIFORM = Condition("not_uniform", Text("it is for a uniform load", "等分布荷重のみ対象"), lambda m: ~m.uniform)

_SATOMICHI = Method(
    "satomichi",
    "shear",
    Text("Satomichi's a/d factors", "里道らの提案式"),
    SATOMICHI,
    "cross-checked",
    satomichi,
    (*WEB, "span", "tension_bars"),
    ranges=(Range("fc", high=40), Range("length_over_d", low=10 / 3)),
    cautions=(_WITH_STIRRUPS, IGNORES_AXIAL),
    scatter=(
        Scatter("satomichi_uniform", *from_mean_and_cov(1.19, 0.208), lambda m: m.uniform),
        Scatter("satomichi", *from_mean_and_cov(1.0, 0.194), lambda m: m.simply_supported),
    ),
    size_effect=True,
    extras={"section_mm": satomichi_section},
    remarks="Equation 3 states no units; ours are those that match the code's table (0.34 against 0.35 N/mm²). Cdc "
    'steps from 1.42 to 1.60 at a/d = 2.5, as published. The conclusion\'s "(4), (5)" means (6), (7). The section is '
    "held within the shear span of 0.3·L: as printed, the support shear would grow without bound as L nears 2d.",
)
_VARIANT = replace(_SATOMICHI, ranges=(Range("fc", high=40),), scatter=(), extras={}, remarks="")
_UNLIMITED = replace(
    _VARIANT,
    ranges=(*_VARIANT.ranges, Range("d", low=300), Range("tension_ratio", high=0.01)),
    remarks="The paper's equations, which drop the code's limits on the depth and the steel ratio. They are not the "
    "code's value: that is `jra_static`, which is far lower for a shallow or heavily reinforced member.",
)
_TABLES = replace(
    _VARIANT,
    source="Japan Road Association, highway bridge specifications",
    ranges=(Range("fc", 21, 60), Range("a_over_d", low=0.5), Range("tension_ratio", low=0.001), Range("d", high=10000)),
    cautions=(IGNORES_AXIAL,),
)

METHODS = (
    _SATOMICHI,
    replace(
        _SATOMICHI,
        id="satomichi_lower",
        title=Text("Satomichi's a/d factors, 5 % lower bound", "里道らの提案式（5%超過式）"),
        formula=partial(satomichi, safety=0.66),
        scatter=(),
        remarks="Equation 8 gives 0.68 from the paper's rounded mean and COV; the paper prints 0.66, which is used.",
    ),
    replace(
        _VARIANT,
        id="iguro",
        title=Text("Uniform load, Iguro's method", "等分布荷重：井畔の手法"),
        evidence="verified",
        formula=iguro,
        excludes=(_NOT_UNIFORM,),
        extras={"section_mm": iguro_section},
        remarks="Reproduces the sections of Table 2. The paper gives a mean of 0.97 but no scatter.",
    ),
    replace(
        _VARIANT,
        id="shirato",
        title=Text("Uniform load, Shirato's method", "等分布荷重：白戸の手法"),
        evidence="verified",
        formula=shirato,
        excludes=(_NOT_UNIFORM,),
        extras={"section_mm": shirato_section},
        remarks="The load is 50 equal forces; i is the one whose section fails first, and R the support shear. "
        "Reproduces the sections of Table 2 from inferred spans and depths, but for L = 2000, which lies on the step "
        "of Cdc and gives 460 against 580. The paper gives a mean of 0.95 but no scatter.",
    ),
    replace(
        _UNLIMITED,
        id="jra_mean",
        title=Text("Satomichi's equations, mean; not the code's value", "里道らの論文の式（平均式。道示の値ではない）"),
        formula=partial(jra_formula, k=14),
    ),
    replace(
        _UNLIMITED,
        id="jra_lower",
        title=Text(
            "Satomichi's equations, 5 % lower bound; not the code's value",
            "里道らの論文の式（5%超過式。道示の値ではない）",
        ),
        formula=partial(jra_formula, k=9.24),
    ),
    replace(
        _TABLES,
        id="jra",
        title=Text("Road bridge code's tables", "道路橋示方書（表による値）"),
        formula=jra,
        scored_as="jra_static",
        remarks="ce, cpt and cdc reproduce a commercial program's printout; the pier form (2002 edition), with "
        "neither cdc nor cds, is reconstructed. That form "
        "is a deliberately low design value: a pier is flagged when it is below the acting shear, and the probability "
        "is scored on `jra_static`. Below Fc 21 the table follows the cube root, rather than stopping at 0.33.",
    ),
    replace(
        _TABLES,
        id="jra_static",
        title=Text("Road bridge code's tables, static form", "道路橋示方書（表による値、繰返しの低減なし）"),
        formula=jra_static,
        remarks="`jra` with cdc and cds, and without the pier's reduction for reversed loading.",
    ),
)
