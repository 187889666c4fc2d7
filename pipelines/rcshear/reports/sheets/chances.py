"""A sheet's margin, probabilities and demands."""

import numpy as np

from rcshear_core.base.arrays import Floats, Marks, known, positive
from rcshear_core.checks.assessment import Assessment
from rcshear_core.checks.scoring import Options
from rcshear_core.formulas.common import NAKAHARA
from rcshear_core.formulas.demands import resisting_moment, stated_shear
from rcshear_core.formulas.flexure import aci_flexure
from rcshear_core.formulas.interaction import utilisation
from rcshear_core.formulas.registry import METHODS
from rcshear_core.members import Members
from rcshear_core.probability.lognormal import LogNormal, p_exceeds, p_shear_first
from rcshear_core.probability.modes import MODE_KEYS, mode_probabilities
from rcshear_core.probability.risks import margin, stronger_flexure
from rcshear_core.tracing.equations import number
from rcshear_core.tracing.trace import given, renamed, term

from ..display.words import label, probability
from .sheet import Part, Sheet, in_users_units, one
from .strengths import face_name


def traced_model(model: LogNormal, suffix: str) -> LogNormal:
    return LogNormal(given(f"m{suffix}", model.mean), given(f"σ{suffix}", model.sd))


def _scatters(m: Members) -> bool:
    return bool(m.fc_cov[0] > 0 or m.fy_cov[0] > 0)


def _record(sheet: Sheet, a: Assessment, name: str, traced: Floats) -> None:
    """With scattering materials, the equations hold for their mean strengths, and the result is an average."""
    m = a.case.members
    sheet.record(f"p_{name}", a.risks[name] if _scatters(m) else traced)
    if _scatters(m):
        sheet.remark(
            "That is for the mean material strengths. Averaged over a lognormal Fc (COV {}) and σy (COV {}), "
            "the result is {}.",
            "上記は材料強度が平均値の場合です。"
            "Fc（変動係数 {}）とσy（変動係数 {}）を対数正規分布として平均すると {} です。",
            *(number(one(value)) for value in (m.fc_cov, m.fy_cov, a.risks[name])),
        )


def _name(names: Marks) -> str:
    return next(iter(names), "—")


def show_margin(sheet: Sheet, a: Assessment) -> None:
    m, s = a.case.members, a.s
    if np.isnan(a.acting_shear[0]):
        return
    sheet.begin(label("shear_margin", sheet.lang))
    ratio = term("ξ", margin(m.traced(), given("Qsu", s.shear, "N"), given("Qmu", s.flexure, "N")))
    sheet.show(ratio)
    acting = next(e.value for e in sheet.parts[-1].blocks[-1].working.equations if e.symbol == "Qd")
    sheet.record("q_acting_kn", np.array([acting]), 1e3)
    sheet.record("shear_margin", positive(ratio))
    if np.isnan(m.gravity_shear[0]):
        sheet.remark(
            "The gravity shear is unknown and left out, so the true margin is lower.",
            "長期せん断力が未入力のため算入していません。実際の余裕度はこれより小さくなります。",
        )


def show_shear_first(sheet: Sheet, a: Assessment, options: Options) -> None:
    m, s, models = a.case.members, a.s, a.case.models
    if np.isnan(ratio := margin(m, s.scored_shear, s.flexure))[0]:
        return
    sheet.parts.append(Part(label("p_shear_first", sheet.lang), source=NAKAHARA, evidence="verified"))
    if np.isnan(a.risks["shear_first"][0]):
        sheet.remark(
            "These methods have no scatter model here, so there is no probability. A margin below {} is flagged.",
            "ばらつきモデルがないため確率は算定しません。余裕度が {} 未満の場合に指摘します。",
            number(options.limits.margin),
        )
        return
    sheet.remark(
        "m and σ are the mean and standard deviation of ln(test/calculated): x for flexure ({}), y for shear ({}). "
        "Φ is the standard normal distribution. The limit is {}.",
        "mとσは ln(実験値/計算値) の平均と標準偏差で、xは曲げ（{}）、yはせん断（{}）です。Φは標準正規分布関数、"
        "判定の閾値は {} です。",
        _name(a.flexure_scatter),
        _name(a.shear_scatter),
        number(options.limits.probability),
    )
    flexure, shear = traced_model(models.flexure, "x"), traced_model(models.shear, "y")
    scored = given("ξ", ratio)
    if one(s.scored_shear) != one(s.shear):
        scored = term("ξ′", given("Qsu", s.scored_shear, "N") / given("Qd", a.acting_shear, "N"))
    sheet.show(p := p_shear_first(scored, flexure, shear))
    _record(sheet, a, "shear_first", p)
    if one(strongest := stronger_flexure(m, s)) > one(s.flexure):
        sheet.remark(
            "Towards its stronger face the member reaches {}, and the probability is {}. That decides the flag.",
            "曲げ耐力の大きい向きでは曲げ終局時せん断力が {}、確率が {} となり、これにより判定します。",
            in_users_units(one(strongest), "N"),
            probability(one(a.risks["shear_first_either_way"])),
        )
    sheet.record("p_brittle", a.risks["brittle"])
    if known(a.risks["brittle"] + s.bond)[0]:
        sheet.begin(label("p_brittle", sheet.lang))
        ratio = term("ξb", margin(m.traced(), given("Qbu", s.bond, "N"), given("Qmu", s.flexure, "N")))
        sheet.show(renamed("Pb", p_shear_first(ratio, flexure, traced_model(models.bond, "b"))))
        sheet.remark(
            "Pb is the chance that bond precedes flexure{}. Shear and bond "
            "meet the same flexural strength, so the chance of either is found by numerical integration: {}.",
            "Pbは付着割裂が曲げに先行する確率です{}。せん断と付着は同じ曲げ強度と比較するため、"
            "相関を考慮した数値積分により、いずれかが先行する確率は {} となります。",
            sheet.say("; mb and σb are assumed, not fitted to tests", "（mbとσbは実験によらない仮定値）")
            * ("assumed:bond_scatter" in a.notes),
            number(one(a.risks["brittle"])),
        )


def show_demands(sheet: Sheet, a: Assessment) -> None:
    m, s, models = a.case.members, a.s, a.case.models
    if np.isnan(stated_shear(m)[0]) and np.isnan(m.moment[0]):
        return
    sheet.begin(sheet.say("Demands", "作用力に対する検定"))
    checks = (
        (("V", "Qsu", "N", "y"), stated_shear(m), s.shear, s.scored_shear, models.shear),
        (("M", "Mu", "N·mm", "x"), np.abs(m.moment), *(resisting_moment(m, s.moments),) * 2, models.flexure),
    )
    for (load, resists, unit, suffix), size, strength, scored, model in checks:
        if np.isnan(size[0]):
            continue
        demand = given(load, size, unit)
        steps = [term(f"{load}/{resists}", demand / given(resists, strength, unit))]
        if size[0] > 0 and scored[0] > 0 and known(model.sd)[0]:
            behind = given(resists + "′" * (one(scored) != one(strength)), scored, unit)
            steps.append(renamed(f"P{load.lower()}", p_exceeds(demand, behind, traced_model(model, suffix))))
        sheet.show(*steps)
    sheet.record("p_demand", a.risks["demand"])
    if known(a.risks["demand"])[0]:
        sheet.remark(
            "The chance that any demand exceeds its strength, the events taken as independent{}, is {}.",
            "各事象を独立{}とすると、いずれかの作用力が耐力を超える確率は {} です。",
            sheet.say(" and the materials' scatter included", "（材料強度のばらつきを含む）") * _scatters(m),
            number(one(a.risks["demand"])),
        )
    if known(a.utilisation)[0]:
        sheet.begin(label("interaction_utilisation", sheet.lang), METHODS["suzuki"])
        side = m.facing(m.moment < 0)
        traced = side.traced()
        sheet.show(used := utilisation(traced, aci_flexure(traced)), title=face_name(sheet, side))
        sheet.record("interaction_utilisation", used)


def show_modes(sheet: Sheet, a: Assessment, options: Options) -> None:
    m = a.case.members
    if np.isnan(a.risks[MODE_KEYS[0]][0]):
        return
    sheet.begin(sheet.say("Failure mode in a test", "実験で予想される破壊形式"))
    sheet.remark(
        "rcshear's own model, fitted to laboratory tests of columns. ξA, ξC and ξS are the shear margins by Arakawa, "
        "ACI and ASCE 41, at an axial ratio of at most 0.4. ξμ is that left at the ductility μ of the drift δu that "
        "the column can reach, and δs is the drift at shear failure. F is flexure, FS shear failure after yielding, "
        "and S shear failure before it. The limit for P(FS or S) is {}.",
        "柱の実験に当てはめた rcshear 独自のモデルです。ξA、ξC、ξSは軸力比0.4を上限とした荒川式、ACI式、ASCE 41式による"
        "せん断余裕度、ξμは到達可能な変形角δuでの塑性率μに応じて低下した余裕度、δsはせん断破壊時の変形角です。"
        "Fは曲げ破壊、FSは曲げ降伏後のせん断破壊、Sはせん断破壊で、P(FS or S) の閾値は {} です。",
        number(options.limits.flexure_shear),
    )
    if not m.symmetric:
        sheet.remark(
            "The faces differ, so some steps appear twice: once for each face in tension.",
            "配筋が非対称のため、一部の式は引張側の面ごとに2回現れます。",
        )
    sheet.show(*(three := mode_probabilities(m.traced())))
    for name, p in zip(MODE_KEYS, three, strict=True):
        sheet.record(f"p_{name}", a.risks[name] if _scatters(m) else p)
    if _scatters(m):
        sheet.remark(
            "That is for the mean material strengths. With their scatter, P(F), P(FS) and P(S) are {}, {} and {}.",
            "上記は材料強度が平均値の場合です。ばらつきを考慮すると P(F)、P(FS)、P(S) は {}、{}、{} です。",
            *(number(one(a.risks[name])) for name in MODE_KEYS),
        )
