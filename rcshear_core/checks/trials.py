"""Second readings of a member. Where its own formulas or inputs may flatter it, the same rules judge it once more.

A trial changes no result column. Trials combine, so that no weakness hides behind another.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, fill, spread
from ..base.text import Text
from ..formulas.building_shear import HIGH_STRENGTH_HOOPS
from ..formulas.demands import carried_shear
from ..formulas.interaction import LEAST_STIRRUP_STRESS
from ..formulas.strengths import Plan, Strengths, flexural_strength, rows_by
from ..members import Members
from ..probability.lognormal import LogNormal
from ..probability.risks import Case, stronger_flexure
from ..probability.scatter import GROUPS, models_of
from .rules import MOST_AXIAL_RATIO
from .scoring import Options

SIZE_METHOD = "rcshear_beam"
RISING_FROM = 0.35  # the axial ratio above which more compression must clear no flag

# Where a formula bends or a scatter model gives way to another, beside the peak of the flexural strength.
_STATIONS = (RISING_FROM - 1e-9, 0.4, 0.5 - 1e-9, 0.5 + 1e-9)
_GOLDEN, _SEARCH_STEPS = (5**0.5 - 1) / 2, 13


class Reading(NamedTuple):
    """Some members of a batch, as `trials` see them. A member may come several times."""

    trials: tuple["Trial", ...]
    rows: Ints
    case: Case
    options: Options

    def of(self, index: Ints) -> "Reading":
        return self._replace(rows=self.rows[index], case=self.case.take(index))


@dataclass(frozen=True)
class Trial:
    code: str
    words: Text
    applies: Callable[[Case], Bools]
    change: Callable[[Reading], Reading]
    doubt: bool = False  # what it finds makes a member `incomplete`, not `flagged`


def _with(reading: Reading, **changes: Any) -> Reading:
    return reading._replace(case=replace(reading.case, members=replace(reading.case.members, **changes)))


def _rescored(reading: Reading, plan: Plan) -> Reading:
    case = reading.case
    models = case.models._replace(flexure=models_of(reading.options.scatter, plan.flexure, case.members))
    return reading._replace(case=replace(case, plan=plan, models=models))


def _delivered(m: Members, arm: Floats) -> Floats:
    """The shear that the demands show the frame to deliver. A column's moment implies some, over `arm`."""
    return np.fmax(carried_shear(m), np.where(m.seismic & ~m.is_beam, np.abs(m.moment) / arm, np.nan))


def mechanism_disproved(m: Members) -> Bools:
    if np.isnan(m.mechanism_shear).all():
        return np.zeros(len(m), bool)
    return _delivered(m, m.length) > m.mechanism_shear + fill(m.gravity_shear, 0.0)


def _mechanism_in_doubt(case: Case) -> Bools:
    """The gravity shear may act against the earthquake, and a column's moment may be the same at both ends."""
    m = case.members
    if np.isnan(m.mechanism_shear).all():
        return np.zeros(len(m), bool)
    return (_delivered(m, m.shear_span) > m.mechanism_shear) & ~mechanism_disproved(m)


def _without_mechanism(reading: Reading) -> Reading:
    return _with(reading, mechanism_shear=np.full(len(reading.case.members), np.nan))


def legs_apart(m: Members) -> Floats:
    """The distance between hoop legs across the width, over d."""
    return np.where(m.is_circle | (m.hoop_ratio == 0), 0.0, m.be / (np.maximum(m.hoop_legs - 1, 1) * m.d))


def _fading_legs(reading: Reading) -> Reading:
    m = reading.case.members
    return _with(reading, fwy=m.fwy * np.maximum(2 - legs_apart(m), 0))


def _uncapped_hoops(case: Case) -> Bools:
    m = case.members
    return (m.hoop_ratio > 0) & (m.fwy > 25 * m.fc) & (m.fwy <= HIGH_STRENGTH_HOOPS)


def _side_bars_ignored(case: Case) -> Bools:
    m, approximate = case.members, rows_by(case.plan.flexure, lambda method: method.approximate)
    return m.is_beam & (m.side_area > 0) & approximate & np.isnan(m.given_flexure)


def _by_section_analysis(reading: Reading) -> Reading:
    case = reading.case
    return _rescored(reading, replace(case.plan, flexure={"aci_flexure": np.ones(len(case.members), bool)}))


def size_ignored(case: Case) -> Bools:
    """A `seismic` column with so few hoops fails by that alone, and a beam's formula would only misjudge it."""
    m, sized = case.members, rows_by(case.plan.shear, lambda method: method.size_effect)
    few = (m.hoop_ratio * m.fwy < LEAST_STIRRUP_STRESS) & (m.is_beam | ~m.seismic)
    return few & ~(sized & np.isnan(m.given_shear))


def _with_size_effect(reading: Reading) -> Reading:
    """Its tests were simply supported, so the wider of its beams' scatter models counts, whatever the shear span."""
    case, size = reading.case, len(reading.case.members)
    of_beams = GROUPS["slender_beams"], GROUPS["deep_beams"]
    fitted = (model for model in reading.options.scatter.models(SIZE_METHOD) if model.covers in of_beams)
    widest = max(fitted, key=lambda model: model.sd)
    plan = replace(case.plan, shear={SIZE_METHOD: np.ones(size, bool)})
    models = case.models._replace(shear=LogNormal(np.full(size, widest.mean), np.full(size, widest.sd)))
    return _with(reading._replace(case=replace(case, plan=plan, models=models)), given_shear=np.full(size, np.nan))


def _at_ratio(m: Members, ratio: Floats) -> Members:
    return replace(m, axial=ratio * m.b * m.h * m.fc)


def peak_ratio(m: Members, plan: Plan) -> Floats:
    """For heavily loaded members, the axial ratio of the greatest flexural strength, by golden-section search."""
    if not len(index := np.flatnonzero(m.axial_ratio > RISING_FROM)):
        return np.full(len(m), np.nan)
    part, plan = m.take(index), plan.take(index)

    def strength(ratio: Floats) -> Floats:
        moments, flexure = flexural_strength(loaded := _at_ratio(part, ratio), plan)
        return stronger_flexure(loaded, Strengths(moments, flexure, flexure, flexure, flexure))

    near, far = np.full(len(index), RISING_FROM), np.full(len(index), MOST_AXIAL_RATIO)
    best = far - _GOLDEN * (far - near)
    most = strength(best)
    for _ in range(_SEARCH_STEPS):  # `best` stays nearer to `near`, which may be either end
        other = near + far - best
        better = (value := strength(other)) > most
        near, far = np.where(better, best, other), np.where(better, far, near)
        best, most = np.where(better, other, best), np.where(better, value, most)
    return spread(best, index, len(m), np.nan)


def _less_axial(reading: Reading) -> Reading:
    """The margin may dip by 0.3 % between two stations, so the limits there are that much tighter."""
    case = reading.case
    ratios = np.array([*(np.full(len(case.peak), ratio) for ratio in _STATIONS), case.peak])
    station, index = np.nonzero(ratios < case.members.axial_ratio)
    reading = reading.of(index)
    reading = _with(reading, axial=_at_ratio(reading.case.members, ratios[station, index]).axial)
    options = replace(reading.options, limits=reading.options.limits.tightened())
    return _rescored(reading._replace(options=options), reading.case.plan)


_ALL = (
    Trial(
        "mechanism_in_doubt",
        Text(
            "it passes only by its mechanism shear, which its demands may exceed",
            "メカニズム時せん断力による低減がなければ満足しないが、作用力がその値を超える可能性がある",
        ),
        _mechanism_in_doubt,
        _without_mechanism,
        doubt=True,
    ),
    Trial(
        "without_mechanism",
        Text(
            "without the mechanism shear, which a demand disproves",
            "作用力と矛盾するメカニズム時せん断力を用いない検定",
        ),
        lambda case: mechanism_disproved(case.members),
        _without_mechanism,
    ),
    Trial(
        "legs_too_far_apart",
        Text(
            "it relies on hoops whose legs stand further apart than d; their share fades to none at 2d",
            "幅方向の間隔が有効せいを超えるせん断補強筋に依存している（間隔2dで効果なしとして検定）",
        ),
        lambda case: legs_apart(case.members) > 1,
        _fading_legs,
        doubt=True,
    ),
    Trial(
        "hoop_strength",
        Text(
            "with the hoops held to 25·Fc, as stronger ones would be",
            "せん断補強筋の強度を高強度筋と同じく25Fcに制限した検定",
        ),
        _uncapped_hoops,
        lambda reading: _with(reading, fwy=25 * reading.case.members.fc),
    ),
    Trial(
        "side_bars",
        Text("by section analysis, which counts the beam's side bars", "側面主筋を算入した平面保持解析による検定"),
        _side_bars_ignored,
        _by_section_analysis,
    ),
    Trial(
        "size_effect",
        Text(
            f"by {SIZE_METHOD}, which has the size effect of a member with few or no stirrups",
            f"せん断補強筋のない（少ない）部材の寸法効果を考慮した {SIZE_METHOD} による検定",
        ),
        size_ignored,
        _with_size_effect,
    ),
    Trial(
        "less_axial",
        Text(
            "at a lower axial ratio, from 0.35 up, where the member fares worse",
            "軸力比0.35以上の、より不利となる小さい軸力での検定",
        ),
        lambda case: case.members.axial_ratio > RISING_FROM,
        _less_axial,
    ),
)

TRIALS: dict[str, Trial] = {trial.code: trial for trial in _ALL}


def readings(case: Case, options: Options, doubts: bool = True) -> Iterator[Reading]:
    """Each combination of trials that applies to some member."""
    found = [Reading((), np.arange(len(case.members)), case, options)]
    for trial in (trial for trial in _ALL if doubts or not trial.doubt):
        for reading in found[:]:
            if len(index := np.flatnonzero(trial.applies(reading.case))):
                found.append(trial.change(reading.of(index)._replace(trials=(*reading.trials, trial))))
                yield found[-1]
