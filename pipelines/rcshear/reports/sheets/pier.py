"""A pier's ductility check: its working under the governing motion, and its load-displacement line."""

import numpy as np

from rcshear_core.base.arrays import Floats, known
from rcshear_core.formulas.bridge_shear import pier_shear, table_strength
from rcshear_core.members import STRESS, Members
from rcshear_core.piers import check, curve
from rcshear_core.piers.section import Site
from rcshear_core.sections.confined import Point, hoshikuma
from rcshear_core.tracing.trace import given, term

from ..display.charts import Chart, Series, spanning
from ..display.words import BLANK, EDITION, label, word
from .sheet import Part, Sheet, one


def _figure(value: Floats, scale: float = 1, digits: int = 0) -> str:
    return f"{one(value) / scale:,.{digits}f}" if known(value)[0] else BLANK


def _both_motions(sheet: Sheet, pair: list[check.Response]) -> None:
    rows = [["", *(sheet.say("Motion {}", "タイプ{}", name) for name in check.MOTIONS)]]
    rows.append(
        [label("pier_failure_type", sheet.lang), *(word(check.FAILURES[int(one(r.failure))], sheet.lang) for r in pair)]
    )
    figures = {"Pu (kN)": ("flexure", 1e3, 0), "Ps (kN)": ("shear", 1e3, 0), "Ps0 (kN)": ("static_shear", 1e3, 0)}
    figures |= {"δy (mm)": ("at_yield", 1, 1), "δu (mm)": ("at_ultimate", 1, 1), "μa": ("ductility", 1, 2)}
    figures |= {"Pa (kN)": ("capacity", 1e3, 0), "khc·W (kN)": ("demand", 1e3, 0), "Pa/(khc·W)": ("ratio", 1, 3)}
    for name, (field, scale, digits) in (figures | {"δR (mm)": ("residual", 1, 1)}).items():
        rows.append([name, *(_figure(getattr(r, field), scale, digits) for r in pair)])
    sheet.tabulate(rows)
    sheet.remark(
        "The type is shear where Ps0 < Pu, and flexure then shear where Ps < Pu; either has μa = 1. "
        "Pa is the lesser of Pu and Ps0. W is WU plus half of WP, or all of it in shear failure. δR may reach a/100.",
        "Ps0 < Pu はせん断破壊型、Ps < Pu は曲げ損傷からせん断破壊移行型で、いずれも μa = 1 です。"
        "Pa は Pu と Ps0 の小さい方、"
        "W は WU + 0.5·WP（せん断破壊型は WU + WP）、許容残留変位は a/100 です。",
    )


def _working(sheet: Sheet, sense: check.Sense, site: Site, motion: int, own: check.Response) -> None:
    m, s, c, span = sense.members, sense.section, sense.curve, given("a", sense.members.shear_span, "mm")
    sheet.begin(sheet.say("Working for motion {}", "タイプ{}の計算過程", check.MOTIONS[motion]))
    fc = given("Fc", m.fc, STRESS)
    law = hoshikuma(fc, given("ρs·σwy", s.pressure, STRESS), given("circle", s.is_circle))
    sheet.show(
        law.power, law.limit if motion else law.peak_strain, title=sheet.say("Confined concrete", "横拘束コンクリート")
    )
    sheet.remark(
        "The moments and curvatures are found by search, on plane sections. The ultimate point has {} at the outermost "
        "compression bar.",
        "曲げモーメントと曲率は平面保持の仮定により収束計算で求めます。"
        "終局点は最外縁圧縮鉄筋位置のひずみが {} の時です。",
        "εcu" if motion else "εcc",
    )
    cracking, yielding, ultimate = (
        Point(given(f"M{name}", point.moment, "N·mm"), given(f"φ{name}", point.curvature, "1/mm"))
        for name, point in (("c", c.cracking), ("y0", c.first_yield), ("u", c.ultimate[motion]))
    )
    first, hinge = (
        curve.first_yield_displacement(span, cracking, yielding),
        given("Lp", check.hinge_of(s, site, m.shear_span), "mm"),
    )
    moves = curve.displacements(span, hinge, first, yielding, ultimate)
    sheet.show(term("Pu", ultimate.moment / span, "N"), moves[1], title=sheet.say("Displacements", "変位"))
    b, d, hoops = given("b", s.b, "mm"), given("d", s.d, "mm"), given("Aw·σwy/s", s.hoops, "N/mm")
    concrete = term("Sc", table_strength(fc, b, d, given("ast", check.tension_steel(s, s.areas), "mm²"), 1.0), "N")
    sheet.show(
        term("Ps", pier_shear(check.REVERSAL[motion], concrete, hoops, d, span), "N"),
        title=sheet.say("Shear", "せん断耐力"),
    )
    if known(own.cut_ratio)[0]:
        sheet.remark(
            "Bars stop working at z = {} mm, where My0′ = {} kN·m. The load that yields it is {} times that which "
            "yields the base; below 1.2, μa = 1 and Pa is at most that load. Ps0 takes the bars that remain.",
            "段落し鉄筋が無効となる高さは z = {} mm、その位置の My0′ = {} kN·m で、降伏荷重は基部の {} 倍です。"
            "1.2未満では μa = 1 とし、Pa はこの荷重以下とします。Ps0 は残る鉄筋で算定します。",
            _figure(c.cut_level),
            _figure(c.cut_moment, 1e6),
            _figure(own.cut_ratio, 1, 2),
        )
    if known(own.demand)[0]:
        _demand(sheet, sense, site, motion, own)


def _demand(sheet: Sheet, sense: check.Sense, site: Site, motion: int, own: check.Response) -> None:
    ductility, at_yield = given("μa", own.ductility), given("δy", own.at_yield, "mm")
    if own.ductility[0] > 1:
        safety = given("γ", np.interp(site.class_b, (0, 1), check.SAFETY[motion]))
        ductility = check.allowed_ductility(at_yield, given("δu", own.at_ultimate, "mm"), safety)
    standard = given("khc0", check.standard_intensity(motion, site.ground, own.period, np.isnan(site.period)))
    zone, lower = given("cz", site.zone), given("WP", site.own_weight + sense.section.added_weight, "N")
    weight = term("W", given("WU", site.superstructure, "N") + (1 if own.failure[0] == 2 else 0.5) * lower, "N")
    steps = [term("khc·W", check.design_intensity(motion, zone, standard, ductility) * weight, "N")]
    if known(own.residual)[0]:
        steps.append(check.residual_displacement(zone * standard * weight, given("Pa", own.capacity, "N"), at_yield))
    sheet.show(*steps, title=sheet.say("Demand, at T = {} s", "慣性力（T = {} s）", _figure(own.period, 1, 2)))


def _chart(sheet: Sheet, sense: check.Sense, motion: int, own: check.Response) -> Chart:
    span, c = sense.members.shear_span, sense.curve
    first = curve.first_yield_displacement(span, c.cracking, c.first_yield)
    corners = [(0 * span, 0 * span), (c.cracking.curvature * span**2 / 3, c.cracking.moment / span)]
    corners = [*corners[: 1 + bool(c.cracking.moment < c.first_yield.moment)], (first, c.first_yield.moment / span)]
    x, y = np.array([*corners, (own.at_yield, own.flexure), (own.at_ultimate, own.flexure)])[..., 0].T
    across = np.array([0, x.max()])
    series = [Series(sheet.say("flexure", "曲げ"), x, y / 1e3, "line", "ink")]
    levels = ("Ps", own.shear, "flagged"), ("Ps0", own.static_shear, "blue"), ("khc·W", own.demand, "incomplete")
    series += [
        Series(name, across, np.repeat(force, 2) / 1e3, "dashed", style)
        for name, force, style in levels
        if known(force)[0]
    ]
    if known(own.ductility)[0]:
        allowed = own.at_yield * own.ductility * own.capacity / own.flexure
        series.append(Series(sheet.say("allowed, Pa", "許容点 Pa"), allowed, own.capacity / 1e3, "circle", "ink"))
    axes = (
        spanning(sheet.say("Displacement (mm)", "変位 (mm)"), x),
        spanning(sheet.say("Load (kN)", "水平力 (kN)"), *(s.y for s in series)),
    )
    caption = sheet.say("Motion {}, by the 2002 edition.", "タイプ{}（平成14年版）。", check.MOTIONS[motion])
    return Chart(sheet.say("Load and displacement", "水平力－水平変位関係"), caption, *axes, series)


def show_pier(sheet: Sheet, m: Members, site: Site) -> None:
    both = check.senses(m, site)
    every = check.every_response(both, site)
    motion, sense, own = check.governing(every)
    if np.isnan(own.capacity[0]):
        return
    at, side = int(np.nan_to_num(motion[0])), int(sense[0])
    sheet.parts.append(
        Part(
            sheet.say("Ductility check", "地震時保有水平耐力法"),
            source=EDITION.say(sheet.lang),
            evidence="reconstructed",
        )
    )
    if len(both) > 1:
        sheet.remark("The faces differ. This is the worse sense.", "配筋が非対称のため、不利な加力方向を示します。")
    _both_motions(sheet, [check.Response(*(values[k, side] for values in every)) for k in (0, 1)])
    _working(sheet, both[side], site, at, own)
    sheet.charts.insert(0, _chart(sheet, both[side], at, own))
    if sheet.row["pier_edition"]:
        sheet.record("pier_ratio", every.ratio.min(axis=(0, 1)))
        for name, value, scale in (
            ("pier_capacity_kn", own.capacity, 1e3),
            ("pier_demand_kn", own.demand, 1e3),
            ("ductility_allowed", own.ductility, 1),
            ("pier_yield_mm", own.at_yield, 1),
            ("pier_ultimate_mm", own.at_ultimate, 1),
            ("pier_period_s", own.period, 1),
        ):
            sheet.record(name, value, scale)
