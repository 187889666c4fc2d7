"""The rules: each finds the members that break it, and gives its reason in one sentence.

A sheet quotes the docstring, and `rule` takes the same sentence in Japanese.
"""

from collections.abc import Callable
from dataclasses import dataclass
from inspect import getdoc

import numpy as np

from ..base.arrays import Bools, Floats, fill, known, spread
from ..base.text import Text
from ..diagnosis import columns, ranks
from ..formulas.demands import moment_arm, stated_shear
from ..formulas.flexure import balanced_pull
from ..formulas.strengths import reverses
from ..probability.risks import margin
from .scoring import Scored

MINIMUM_HOOP_RATIO = 0.002
WEAKEST_CONCRETE = 13.5
MOST_AXIAL_RATIO = ranks.RANK_LIMITS[-1][1]
_MOST_SHEAR_STRESS = ranks.RANK_LIMITS[-1][3]

Test = Callable[[Scored], Bools]


@dataclass(frozen=True)
class Rule:
    holds: Test
    reason: Text
    on_demands: bool  # it holds only where a shear or moment demand is given, and is skipped in a batch with none

    def __call__(self, c: Scored) -> Bools:
        return self.holds(c) if c.has_demands or not self.on_demands else np.zeros(len(c.m), bool)


def rule(japanese: str, on_demands: bool = False) -> Callable[[Test], Rule]:
    return lambda test: Rule(test, Text(" ".join((getdoc(test) or test.__name__).split()), japanese), on_demands)


@rule("軸力だけで断面の耐力を超え、または曲げ耐力が残りません。")
def axial_failure(c: Scored) -> Bools:
    """The axial force alone is beyond the section's capacity, or leaves it no moment to carry."""
    m, moments = c.m, c.s.moments
    beyond = (m.axial >= m.squash_load) | ((m.axial < 0) & (-m.axial >= m.total_area * m.fy))
    no_moment = (moments.front <= 0) | (m.two_way & (moments.back <= 0))
    return beyond | (no_moment & (np.abs(m.axial) > 0))


@rule("軸力比が0.55を超える部材は、帯筋量によらず靱性がありません（告示第1792号、FD）。")
def axial_high(c: Scored) -> Bools:
    """Above an axial ratio of 0.55 a member has no ductility, whatever its hoops (notice 1792, rank FD)."""
    return c.m.axial_ratio > MOST_AXIAL_RATIO


def weaker_in_shear(c: Scored) -> Bools:
    return (c.least_margin < 1) | (c.s.shear <= 0)


def likely_shear_first(c: Scored) -> Bools:
    p = c.risks["shear_first_either_way"]
    if known(p).all():
        return p > c.limits.probability
    return np.where(known(p), p > c.limits.probability, margin(c.m, c.s.scored_shear, c.strongest) < c.limits.margin)


@rule("せん断強度が曲げ終局時の作用せん断力を下回ります。")
def shear_below_acting(c: Scored) -> Bools:
    """The shear strength is below the shear that acts when the member yields."""
    return c.in_frame & weaker_in_shear(c)


@rule("せん断破壊先行確率が基準値を超えます（ばらつきモデルがない場合は、せん断余裕度が基準値未満）。")
def shear_may_come_first(c: Scored) -> Bools:
    """The chance that shear precedes flexure is above its limit or, with no scatter model, the margin is below its."""
    return c.in_frame & likely_shear_first(c)


@rule("せん断強度が保証設計の必要値を下回ります（告示第594号、FD）。")
def short_of_required_margin(c: Scored) -> Bools:
    """The shear strength lacks the margin that notice 594 requires, which makes the rank FD."""
    short = c.s.shear < c.limits.reserve * ranks.required_shear(c.m, c.s.flexure)
    return short & ~weaker_in_shear(c)


@rule("付着割裂耐力が曲げ終局時の作用せん断力を下回ります。")
def bond_below_acting(c: Scored) -> Bools:
    """The bond-splitting strength is below the shear that acts when the member yields."""
    return (c.s.bond < c.limits.reserve * c.acting) | (c.s.bond <= 0)


@rule("せん断と付着割裂のいずれかが曲げに先行する確率が基準値を超えます。")
def shear_or_bond_may_come_first(c: Scored) -> Bools:
    """The chance that shear or bond precedes flexure is above its limit, though neither is flagged alone."""
    named = weaker_in_shear(c) | likely_shear_first(c) | bond_below_acting(c)
    return c.in_frame & (c.risks["brittle"] > c.limits.probability) & ~named


@rule("同様の柱の実験では、曲げ降伏の前または後にせん断破壊する確率が基準値を超えます。")
def shear_after_yielding(c: Scored) -> Bools:
    """In tests of such columns, the chance of shear failure before or after yielding is above its limit."""
    unyielding = c.risks["mode_shear"] > c.risks["mode_flexure_shear"]
    named = unyielding & (weaker_in_shear(c) | likely_shear_first(c))
    return (1 - c.risks["mode_flexure"] > c.limits.flexure_shear) & ~named


@rule("内法高さがせいの2倍以下で、診断用のせん断強度が曲げ強度を下回る極脆性柱です。")
def extremely_brittle(c: Scored) -> Bools:
    """By the diagnosis's own strengths this short column fails in shear, whatever the frame is said to deliver."""
    m = c.m
    index = np.flatnonzero(m.is_column & m.two_way & (m.strut_length <= columns.SHORT_COLUMN * m.h))
    if not len(index):
        return np.zeros(len(m), bool)
    flexure, shear, _ = columns.diagnosis_strengths(m.take(index))
    return spread(shear < c.limits.reserve * flexure, index, len(m), False)


@rule("曲げ終局時のせん断応力度が0.15Fcを超える柱は、帯筋量によらずFDです（告示第1792号）。")
def shear_stress_high(c: Scored) -> Bools:
    """A column whose shear stress at yield is above 0.15·Fc is of rank FD, whatever its hoops (notice 1792)."""
    stress = c.limits.reserve * ranks.shear_stress(c.m, c.s.flexure)
    return c.m.is_column & c.in_frame & (stress > _MOST_SHEAR_STRESS)


@rule("作用せん断力、長期せん断力、または曲げモーメントから求まるせん断力が耐力を超えます。")
def shear_exceeded(c: Scored) -> Bools:
    """The shear demand, the gravity shear or the shear that the moment implies is above the strength."""
    return (c.carried > np.maximum(c.s.shear, 0)) | (c.m.shear > np.maximum(c.s.bond, 0))


def _only_together(c: Scored) -> tuple[Bools, Floats, Floats]:
    shear, moment = fill(c.risks["shear_demand"], 0.0), fill(c.risks["moment_demand"], 0.0)
    limit = c.limits.probability
    return (shear + moment - shear * moment > limit) & (shear <= limit) & (moment <= limit), shear, moment


@rule("作用せん断力が耐力を超える確率が、単独または曲げと合わせて基準値を超えます。", on_demands=True)
def shear_may_be_exceeded(c: Scored) -> Bools:
    """The chance that the shear exceeds the strength is above its limit, alone or with that of the moment."""
    together, shear, moment = _only_together(c)
    return (shear > c.limits.probability) | (together & (shear >= moment))


@rule("作用曲げモーメント、またはせん断力から求まる曲げモーメントが曲げ強度を超えます。")
def moment_exceeded(c: Scored) -> Bools:
    """The moment demand, or the moment that the shear implies, is above the flexural strength."""
    return c.moment_use > 1


@rule("作用せん断力が、両端が曲げ終局強度に達したときのせん断力を超えます。", on_demands=True)
def shear_beyond_hinges(c: Scored) -> Bools:
    """A column's shear demand needs end moments above its flexural strength."""
    return c.m.seismic & ~c.m.is_beam & (c.m.shear > np.maximum(c.s.flexure, 0))


@rule("作用曲げモーメントが耐力を超える確率が、単独またはせん断と合わせて基準値を超えます。", on_demands=True)
def moment_may_be_exceeded(c: Scored) -> Bools:
    """The chance that the moment exceeds the strength is above its limit, alone or with that of the shear."""
    together, shear, moment = _only_together(c)
    return (moment > c.limits.probability) | (together & (shear < moment))


@rule("曲げとせん断の組合せが、鈴木らの相関耐力を超えます。", on_demands=True)
def interaction_exceeded(c: Scored) -> Bools:
    """Moment and shear together are above Suzuki's combined strength."""
    return np.minimum(c.interaction.own, c.interaction.with_minimum) > 1 + 1e-6


@rule("長期荷重による単純梁モーメント QL·L/4 が、上端と下端の曲げ強度の和を超えます。")
def falls_under_gravity(c: Scored) -> Bools:
    """The free moment of the gravity load, QL·L/4, is above the top and bottom strengths together."""
    front, back = c.s.moments
    falls: Bools = c.m.gravity_shear * c.m.length / 4 > front + back
    return c.m.is_beam & c.m.seismic & falls


@rule("引張鉄筋が降伏する前にコンクリートが圧壊します（釣合鉄筋比を超過）。")
def crushes_before_yield(c: Scored) -> Bools:
    """The bars are so heavy that the concrete crushes before they yield."""
    m = c.m
    front = m.tension.area * m.fy > balanced_pull(m)
    return front if m.symmetric else front | (reverses(m) & (m.compression.area * m.fy > balanced_pull(m.flipped)))


@rule("引張側となる面に主筋がありません。")
def bare_face_in_tension(c: Scored) -> Bools:
    """A face that goes into tension has no bars, so it breaks as it cracks."""
    bare: Bools = (c.m.tension.area == 0) | (reverses(c.m) & (c.m.compression.area == 0))
    return bare


@rule("地震時の部材には0.2%以上のせん断補強筋比が必要です。")
def hoop_ratio_low(c: Scored) -> Bools:
    """A `seismic` member needs a hoop ratio of at least 0.2 %."""
    return c.m.seismic & (c.m.hoop_ratio < MINIMUM_HOOP_RATIO)


@rule("帯筋のない柱・橋脚では、主筋の座屈を防げません。")
def bars_unheld(c: Scored) -> Bools:
    """Without hoops, nothing keeps the bars of a column or pier from buckling."""
    return np.where(c.m.is_beam, False, c.m.hoop_ratio == 0)


@rule("13.5 N/mm²未満のコンクリートには、算定式の裏付けとなる実験がありません。")
def concrete_too_weak(c: Scored) -> Bools:
    """Below 13.5 N/mm² the formulas have no tests behind them."""
    return c.m.fc < WEAKEST_CONCRETE


def _shear_implied_by_moment(c: Scored) -> Bools:
    stated = np.fmax(stated_shear(c.m), c.m.gravity_shear)
    return (c.carried > c.s.shear) & ~(stated > c.s.shear)


def _moment_implied_by_shear(c: Scored) -> Bools:
    shear = np.fmax(c.m.shear, c.m.gravity_shear)
    return shear_beyond_hinges(c) | (~c.m.seismic & (shear > np.maximum(c.s.flexure, 0)) & known(moment_arm(c.m)))


def _margin_below_one(c: Scored) -> Bools:
    return (c.least_margin < 1) & ~likely_shear_first(c) & ~(c.s.shear < c.s.scored_shear)


def _stronger_face_governs(c: Scored) -> Bools:
    return (c.strongest > c.s.flexure) & likely_shear_first(c) & ~(c.risks["shear_first"] > c.limits.probability)


# Notes for what a row's numbers do not show about its flags.
EXPLANATIONS: dict[str, Test] = {
    "shear_first": lambda c: ~c.in_frame & (weaker_in_shear(c) | likely_shear_first(c)),
    "pier_form_below_acting_shear": lambda c: (c.s.shear < c.s.scored_shear) & (c.least_margin < 1),
    "margin_below_one": _margin_below_one,
    "stronger_face_governs": _stronger_face_governs,
    "shear_implied_by_moment": _shear_implied_by_moment,
    "shear_demand_above_flexure": _moment_implied_by_shear,
    "moment_may_be_unsigned": lambda c: (c.m.moment < 0) & ~c.m.two_way,
}
