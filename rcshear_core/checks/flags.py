"""Each flag, declared once: its words, the rules that raise it at each level, and what hoops can do about it."""

from dataclasses import dataclass
from typing import Literal

from ..base.text import Text
from . import rules
from .rules import Rule

LEVELS = ("fails", "at_risk")


@dataclass(frozen=True)
class Flag:
    code: str
    words: Text
    short: Text  # for a narrow table
    fails: tuple[Rule, ...] = ()  # a calculated strength is below what acts, or a rule is broken
    at_risk: tuple[Rule, ...] = ()  # only a chance is above its limit
    # Whether a cure must clear it to be one, clears it if hoops can, or has no hold on it.
    hoops: Literal["must", "may", "cannot"] = "cannot"
    needs: Text = Text("a larger section", "断面の増大")
    milder_than: tuple[str, ...] = ()  # flags that say as much, so that after them it is no news
    severity: float = 0.0  # the least, where it fails
    otherwise: str = ""  # when it fails, for a member that these rules do not judge


_MORE_BARS = Text("more main bars or less load", "主筋の増量または荷重の低減")
_LESS_AXIAL = Text("a larger section or less axial force", "断面の増大または軸力の低減")
_LONGER = Text(
    "a longer clear span, as by a slit, or a larger section", "スリット等による内法長さの確保または断面の増大"
)
_JACKET = Text("a jacket, or a new pier", "巻立てまたは再構築")
_FINER_BARS = Text("a wider section or thinner bars", "幅の増大または主筋の細径化")

_ALL = (
    Flag(
        "axial_capacity",
        Text("axial force alone fails the section", "軸力が軸耐力を超過"),
        Text("axial", "軸耐力"),
        fails=(rules.axial_failure,),
        needs=_LESS_AXIAL,
        severity=1.0,
    ),
    Flag(
        "axial_high",
        Text("axial ratio above 0.55", "軸力比が0.55を超過"),
        Text("high axial", "高軸力"),
        fails=(rules.axial_high,),
        needs=_LESS_AXIAL,
    ),
    Flag(
        "shear_first",
        Text("shear may precede flexure", "せん断破壊先行のおそれ"),
        Text("shear first", "せん断先行"),
        fails=(rules.shear_below_acting,),
        at_risk=(rules.shear_may_come_first,),
        hoops="must",
        needs=_LONGER,
    ),
    Flag(
        "bond_first",
        Text("bond splitting precedes flexure", "付着割裂破壊が先行"),
        Text("bond first", "付着割裂"),
        fails=(rules.bond_below_acting,),
        hoops="must",
        needs=_FINER_BARS,
    ),
    Flag(
        "flexure_shear",
        Text("shear failure after yielding is likely", "曲げ降伏後のせん断破壊のおそれ"),
        Text("flexure-shear", "曲げ後せん断"),
        at_risk=(rules.shear_after_yielding,),
        hoops="must",
        needs=_LONGER,
        milder_than=("shear_first",),
    ),
    Flag(
        "brittle_risk",
        Text("shear or bond may precede flexure", "せん断または付着割裂が先行するおそれ"),
        Text("shear or bond", "せん断・付着"),
        at_risk=(rules.shear_or_bond_may_come_first,),
        hoops="may",
        needs=_FINER_BARS,
        milder_than=("shear_first", "bond_first"),
    ),
    Flag(
        "margin_low",
        Text("shear margin below the required one (rank FD)", "保証設計のせん断余裕度が不足（FD）"),
        Text("low margin", "余裕度不足"),
        fails=(rules.short_of_required_margin,),
        hoops="may",
        needs=_LONGER,
        milder_than=("shear_first",),
    ),
    Flag(
        "extremely_brittle",
        Text("extremely brittle column", "極脆性柱"),
        Text("extremely brittle", "極脆性柱"),
        fails=(rules.extremely_brittle,),
        hoops="may",
        needs=_LONGER,
        milder_than=("shear_first",),
        severity=0.5,
    ),
    Flag(
        "shear_stress_high",
        Text("shear stress at yield above 0.15·Fc (rank FD)", "曲げ終局時のせん断応力度が0.15Fcを超過（FD）"),
        Text("high stress", "高せん断応力"),
        fails=(rules.shear_stress_high,),
        needs=_LONGER,
        milder_than=("shear_first",),
    ),
    Flag(
        "shear_demand",
        Text("shear demand may exceed the strength", "作用せん断力が耐力を超えるおそれ"),
        Text("shear demand", "作用せん断力"),
        fails=(rules.shear_exceeded,),
        at_risk=(rules.shear_may_be_exceeded,),
        hoops="must",
        severity=0.5,
    ),
    Flag(
        "moment_demand",
        Text("moment demand may exceed the strength", "作用曲げモーメントが耐力を超えるおそれ"),
        Text("moment demand", "作用曲げ"),
        fails=(rules.moment_exceeded, rules.shear_beyond_hinges),
        at_risk=(rules.moment_may_be_exceeded,),
        hoops="may",
        needs=_MORE_BARS,
        severity=0.5,
    ),
    Flag(
        "interaction",
        Text("moment and shear together exceed the strength", "曲げ・せん断・軸力の相関耐力を超過"),
        Text("M-V-N", "M-V-N相関"),
        fails=(rules.interaction_exceeded,),
        hoops="may",
        needs=_MORE_BARS,
        severity=0.5,
    ),
    Flag(
        "gravity_moment",
        Text("the beam cannot carry its gravity load", "長期荷重を支持できない"),
        Text("gravity", "長期曲げ"),
        fails=(rules.falls_under_gravity,),
        needs=_MORE_BARS,
        severity=0.5,
    ),
    Flag(
        "over_reinforced",
        Text("the concrete crushes before the bars yield", "主筋の降伏前にコンクリートが圧壊"),
        Text("over-reinforced", "釣合鉄筋比超"),
        fails=(rules.crushes_before_yield,),
        needs=Text("a larger section or more compression bars", "断面の増大または圧縮鉄筋の増量"),
        severity=0.5,
    ),
    Flag(
        "no_tension_bars",
        Text("a face in tension has no bars", "引張側に主筋がない"),
        Text("no bars", "主筋なし"),
        fails=(rules.bare_face_in_tension,),
        needs=Text("bars on that face", "その面への配筋"),
        severity=0.5,
    ),
    Flag(
        "pier_demand",
        Text("the pier's capacity is below the design motion's demand", "地震時保有水平耐力が慣性力を下回る"),
        Text("capacity", "保有耐力不足"),
        severity=0.5,
        needs=_JACKET,
        otherwise="A pier's capacity Pa is below khc·W, under either motion.",
    ),
    Flag(
        "pier_residual",
        Text("the pier's residual displacement is too large", "残留変位が許容値を超過"),
        Text("residual", "残留変位"),
        needs=_JACKET,
        otherwise="In class B, a pier's residual displacement is above a hundredth of its height.",
    ),
    Flag(
        "cutoff_first",
        Text("the pier may break where its bars stop", "段落し部の損傷が先行"),
        Text("cut-off", "段落し"),
        severity=0.5,
        needs=_JACKET,
        otherwise="The load that yields a pier where its bars stop is below 1.2 times that which yields its base.",
    ),
    Flag(
        "joint_shear",
        Text("the joint may fail before its beams yield", "柱梁接合部のせん断破壊が先行するおそれ"),
        Text("joint shear", "接合部せん断"),
        severity=0.5,
        otherwise="A joint's strength is below 1.1 times the shear that its beams deliver.",
    ),
    Flag(
        "hoop_ratio_low",
        Text("hoop ratio below 0.2 %", "せん断補強筋比が0.2%未満"),
        Text("low hoops", "補強筋不足"),
        fails=(rules.hoop_ratio_low,),
        hoops="must",
    ),
    Flag(
        "no_hoops",
        Text("a column or pier without hoops", "柱・橋脚に帯筋がない"),
        Text("no hoops", "帯筋なし"),
        fails=(rules.bars_unheld,),
        hoops="must",
    ),
    Flag(
        "weak_concrete",
        Text("concrete below 13.5 N/mm²", "コンクリート強度が13.5 N/mm²未満"),
        Text("weak concrete", "低強度"),
        fails=(rules.concrete_too_weak,),
        needs=Text("a study of its own, or new concrete", "個別の検討またはコンクリートの打替え"),
    ),
)

FLAGS: dict[str, Flag] = {flag.code: flag for flag in _ALL}
