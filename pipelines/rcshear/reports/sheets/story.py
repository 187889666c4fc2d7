"""A story's sheet, from its members to its grade, and its C-F diagram."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Floats, known
from rcshear_core.base.text import Lang, Text
from rcshear_core.diagnosis import stories as core
from rcshear_core.diagnosis.shares import GROUPS, Share, force_at
from rcshear_schemas.codes import describe_note
from rcshear_schemas.results import RESULTS
from rcshear_schemas.settings import Settings

from ...base.arrow import from_numpy, paired, position_in
from ...checking.webs import SHARE_COLUMNS
from ...results.indices import counted, drops, shares_of, story_keys
from ...results.picking import coded_batches
from ...results.stored import Stored
from ..display.charts import Axis, Chart, Series
from ..display.words import DIAGNOSIS, RECONSTRUCTED, clipped, codes, label, shown, table_heading, word
from .sheet import Part, Sheet

MOST_MEMBERS = 300

_COLUMNS = ["building", "story", "direction", "position", "member_id", "member_type", "source_file", "source_sheet"]
_COLUMNS += ["status", "notes", "column_class", "count", "second_class", *SHARE_COLUMNS]
_FIGURES = {"is_2": 3, "iso": 3, "ctu_sd": 3, "is_1": 3, "e0": 3, "delta_q_kn": 0, "members_counted": 0}
_FIGURES |= {"level": 0, "levels": 0, "weight_above_kn": 0, "sd": 3, "t": 3}


def members_in(stored: Stored, stories: list[dict[str, Any]]) -> list[pa.Table]:
    """The columns and walls of each of these rows of `stories.csv`, in one pass."""
    names = ("building", "story", "direction")
    keys = paired(*story_keys(pa.table({name: pa.array([s[name] for s in stories], pa.string()) for name in names})))
    parts = []
    for table in coded_batches(stored, _COLUMNS):
        parts.append(table.filter(from_numpy((position_in(keys, paired(*story_keys(table))) >= 0) & counted(table))))
    table = pa.concat_tables(parts).combine_chunks()
    own = paired(*story_keys(table))
    return [table.filter(from_numpy(own == key)) for key in keys]


class Worked(NamedTuple):
    members: list[dict[str, Any]]
    share: Share
    counts: Floats
    frames: core.Frames
    second: core.Second | None
    demand: float


def worked(story: dict[str, Any], members: pa.Table, settings: Settings) -> Worked:
    share, count = shares_of(members)
    weight, level, top, sd, t = (np.array([story[n]], float) for n in ("weight_above_kn", "level", "levels", "sd", "t"))
    frames, demand = core.Frames(1e3 * weight, (top + 1) / (top + level), sd, t), settings.z * settings.g * settings.u
    one = np.zeros(len(count), np.int64)
    second = None if story["is_2"] is None else core.second_level(one, share, count, frames, demand)
    return Worked(members.to_pylist(), share, count, frames, second, demand)


def _named(w: Worked, rows: Any, lang: Lang) -> str:
    ids = list(dict.fromkeys(clipped(w.members[k]["member_id"], 20) for k in rows))
    more = Text(" and {} more", " ほか {} 部材").say(lang).format(len(ids) - 4) * (len(ids) > 4)
    return ", ".join(ids[:4]) + more


def _deciding(w: Worked, lang: Lang) -> str:
    """The members that end the curve, and those that carry the most at the last chosen step."""
    assert w.second is not None
    index, f, limit = (
        core.hundredths(w.share.ductility_index) / 100,
        w.second.steps.f[w.second.chosen],
        w.second.last_step[0],
    )
    forces = w.counts * force_at(f, w.share) * (index >= f)
    most = [k for k in np.argsort(-forces, kind="stable")[:3] if forces[k] > 0]
    shares = ", ".join(f"{clipped(w.members[k]['member_id'], 20)} {forces[k] / forces.sum():.0%}" for k in most)
    said = (
        Text("At F = {:g} the most is carried by {}.", "F = {:g} での負担が大きい部材：{}。")
        .say(lang)
        .format(f[0], shares)
    )
    if limit < index.max():
        ending = _named(w, np.flatnonzero(np.maximum(index, w.share.holds_to) <= limit + 1e-9), lang)
        said += (
            Text(" Above F = {:g}, load is dropped by {}.", "F = {:g} を超えると軸力を失う部材：{}。")
            .say(lang)
            .format(limit, ending)
        )
    return said


def cf_chart(story: dict[str, Any], w: Worked, lang: Lang) -> Chart | None:
    if not w.second:
        return None
    steps, index, (weight, phi, sd, t) = w.second.steps, core.hundredths(w.share.ductility_index) / 100, w.frames
    every = np.unique(np.append(index, steps.f))
    along = np.unique(np.concatenate([every, every + 1e-6, np.linspace(1, 1.27, 10), [0.8]]))
    along = along[(along <= every[-1] + 1e-5) & ((along >= 1) | (along < 0.81))]
    c = (w.counts * force_at(along[:, None], w.share) * (index >= along[:, None])).sum(axis=1) / weight
    x, c = np.append(0, along), np.append(0, c)
    stands, f = x <= w.second.last_step[0], np.linspace(0.8, 3.4, 40)
    needed = np.maximum(core.SECOND_ES * w.demand / (f * sd * t), 0.3 * w.demand / sd) / phi
    chosen = np.array([k for k in (*steps.earlier[w.second.chosen[0]], w.second.chosen[0]) if k >= 0])
    series = [
        Series(
            Text("needed for low risk at one step", "必要な強度（強度型）").say(lang), f, needed, "dashed", "flagged"
        ),
        Series(Text("C", "C").say(lang), x[stands], c[stands], "line", "blue"),
        Series(Text("chosen", "採用").say(lang), steps.f[chosen], steps.c[chosen], "circle", "ink"),
    ]
    if not stands[:-1].all():
        struck = slice(stands.sum() - 1, None)
        series.insert(
            1, Series(Text("struck out", "第2種構造要素により不採用").say(lang), x[struck], c[struck], "line", "pale")
        )
    place = " ".join(clipped(story[name], 20) for name in ("story", "direction"))
    title = f"{place}: Is {story['is_2']:.2f}, {word(story['grade'], lang)}"
    axes = (
        Axis(Text("Ductility index F", "靱性指標 F").say(lang), 0, 3.5),
        Axis(Text("Strength index C", "強度指標 C").say(lang), 0, 1.08 * float(max(c.max(), needed[0]))),
    )
    return Chart(title, _deciding(w, lang), *axes, series, 360, 260)


def _members(sheet: Sheet, w: Worked) -> None:
    sheet.begin(sheet.say("Columns and walls", "柱・壁"))
    names = (
        "member_id",
        "member_type",
        "column_class",
        "story_f",
        "q_story_kn",
        "holds_load_to_f",
        "first_level_group",
        "first_level_kn",
    )
    heads = [table_heading(name, sheet.lang) for name in names]
    rows = [[heads[0], label("count", sheet.lang), *heads[1:], label("status", sheet.lang)]]
    for k in np.argsort(np.nan_to_num(w.share.ductility_index), kind="stable")[:MOST_MEMBERS]:
        row = w.members[k]
        cells = [clipped(shown(name, row[name], sheet.lang), 40) for name in names]
        status = word(row["status"], sheet.lang) + sheet.say(", open", "（保留）") * ("story_open" in row["notes"])
        rows.append([" ".join(filter(None, [cells[0], row["position"]])), f"{w.counts[k]:g}", *cells[1:], status])
    sheet.tabulate(rows)
    if len(w.members) > MOST_MEMBERS:
        sheet.remark(
            "Only the {} of least F are listed; the results have all.",
            "Fの小さい {} 行のみ表示しています。",
            MOST_MEMBERS,
        )


def _first(sheet: Sheet, w: Worked, members: pa.Table) -> None:
    c, e0 = core.first_level(np.zeros(len(w.counts), np.int64), w.share, w.counts, drops(members), w.frames)
    sheet.begin(sheet.say("First level", "第1次診断"))
    heads = [f"{symbol} ({word(group, sheet.lang)})" for symbol, group in zip(("Cw", "Csc", "Cc"), GROUPS, strict=True)]
    figures = (*c[:, 0], w.frames.phi[0], e0[0], (e0 * w.frames.sd * w.frames.t)[0], core.FIRST_ES * w.demand)
    sheet.tabulate([[*heads, "φ", "E0", "Is", "Iso"], [f"{value:.3f}" for value in figures]])
    sheet.remark(
        "E0 = φ·0.8·(Csc + 0.7·Cw + 0.5·Cc) where a short column may drop its load; else the largest of that, "
        "φ·(Cw + 0.7·Cc) and φ·Cc. This level only screens.",
        "極短柱が第2種構造要素の場合 E0 = φ·0.8·(Csc + 0.7·Cw + 0.5·Cc)。"
        "それ以外はこれと φ·(Cw + 0.7·Cc)、φ·Cc の最大値です。"
        "第1次診断は判定に用いません。",
    )


def _second(sheet: Sheet, w: Worked, second: core.Second) -> None:
    sheet.parts.append(
        Part(sheet.say("Second level", "第2次診断"), source=DIAGNOSIS.say(sheet.lang), evidence="reconstructed")
    )
    steps, index, (weight, phi, sd, t) = second.steps, core.hundredths(w.share.ductility_index) / 100, w.frames
    sheet.remark("Each step that stands, as the last of its best choice:", "有効な各Fを最後の段階とする最良の組合せ：")
    rows = [
        ["F", "C", table_heading("steps", sheet.lang), "E0", "Is", "CTU·SD", table_heading("grade", sheet.lang), ""]
    ]
    choices = [[steps.f[k] for k in (*steps.earlier[last], last) if k >= 0] for last in range(len(steps.f))]
    for k, choice in enumerate(choices):
        figures = [f"{value:.3f}" for value in (steps.e0[k], steps.e0[k] * sd[0] * t[0], steps.ctu_sd[k])]
        grade, mark = (
            word(core.GRADES[steps.grade[k]], sheet.lang),
            sheet.say("chosen", "採用") * int(k == second.chosen[0]),
        )
        rows.append(
            [f"{steps.f[k]:.2f}", f"{steps.c[k]:.3f}", ", ".join(f"{f:g}" for f in choice), *figures, grade, mark]
        )
    sheet.tabulate(rows)
    choice, rows = choices[second.chosen[0]], [["f", sheet.say("members", "部材"), "ΣαQ (kN)", "C = ΣαQ/W", "C·f"]]
    for f, following in zip(choice, [*choice[1:], np.inf], strict=True):
        group = (index >= f) & (index < following)
        force = (w.counts * force_at(np.array([f]), w.share))[group].sum()
        figures = [f"{force / 1e3:,.0f}", f"{force / weight[0]:.3f}", f"{force / weight[0] * f:.3f}"]
        rows.append([f"{f:g}", _named(w, np.flatnonzero(group), sheet.lang), *figures])
    sheet.remark("The groups of that choice:", "採用した組合せの内訳：")
    sheet.tabulate(rows)
    sheet.remark(
        "φ = (n + 1)/(n + i) = {0:.3f}; E0 = φ·√Σ(C·f)²; Is = E0·SD·T.",
        "φ = (n + 1)/(n + i) = {0:.3f}、E0 = φ·√Σ(C·f)²、Is = E0·SD·T。",
        phi[0],
    )
    sheet.remark(
        "Low risk needs Is ≥ {0:.3f} and CTU·SD ≥ {1:.3f}. Below half of either, the risk is high.",
        "Is ≥ {0:.3f} かつ CTU·SD ≥ {1:.3f} で危険性が低い、いずれかがその1/2未満で危険性が高いと判定します。",
        core.SECOND_ES * w.demand,
        0.3 * w.demand,
    )


@np.errstate(all="ignore")
def story_sheet(story: dict[str, Any], members: pa.Table, settings: Settings, lang: Lang) -> Sheet:
    """`story` is a row of `stories.csv`."""
    keys = {name: story[name] for name in ("building", "story", "direction")}
    sheet = Sheet(dict.fromkeys(RESULTS) | keys | {"status": story["grade"]}, lang, [RECONSTRUCTED.say(lang)])
    sheet.alerts += [describe_note(code).say(lang) for code in codes(story["diagnosis_notes"])]
    sheet.results = [
        (table_heading(n, lang), f"{story[n]:,.{k}f}") for n, k in _FIGURES.items() if story[n] is not None
    ]
    w = worked(story, members, settings)
    _members(sheet, w)
    if story["is_1"] is not None and known(w.share.first_force).all():
        _first(sheet, w, members)
    if w.second and (chart := cf_chart(story, w, lang)):
        _second(sheet, w, w.second)
        sheet.charts.append(chart)
        if abs(w.second.steps.e0[w.second.chosen[0]] - story["e0"]) > 2e-4:
            sheet.differences.append(
                sheet.say(
                    "E0 differs from that in stories.csv; check again.",
                    "E0 が stories.csv と一致しません。再計算してください。",
                )
            )
            sheet.alerts += sheet.differences
    return sheet
