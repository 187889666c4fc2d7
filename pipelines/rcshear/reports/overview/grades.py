"""The report's opening where there is a stories table: Is by story, or a stock's buildings by grade."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rcshear_core.base.text import Lang, Text
from rcshear_core.diagnosis.stories import GRADES

from ...base.storage import Place
from ...results.csv_rows import csv_rows
from ...results.stored import Stored
from ..display.charts import Chart, Gauges
from ..display.words import clipped, word
from ..sheets import Sheets
from ..sheets.story import cf_chart, members_in, worked
from .tables import MOST_GROUPS, Excerpt

MOST_STORIES = 30


class Opening(NamedTuple):
    buildings: Excerpt  # the worst first
    stories: Excerpt  # of the first of them, from the top down
    gauges: Gauges
    diagrams: list[Chart]


def _worst(place: Place) -> Excerpt:
    kept, total = list[pa.Table](), 0
    for table in csv_rows(place):
        total += len(table := table.filter(table["grade"].is_valid()))
        table = pa.concat_tables([*kept, table.append_column("order", pc.index_in(table["grade"], pa.array(GRADES)))])
        kept = [table.sort_by([("order", "ascending"), ("is_2", "ascending")]).slice(0, MOST_GROUPS)]
    return Excerpt(kept[0].to_pylist() if kept else [], total)


def _gauges(stories: list[dict[str, Any]], lang: Lang) -> Gauges:
    rows = [
        (f"{clipped(s['story'], 12)} {clipped(s['direction'], 8)}", s["is_2"], s["grade"], word(s["grade"], lang))
        for s in stories
    ]
    caption = Text(
        "Second level, reconstructed. The colour is the grade, which also needs CTU·SD.",
        "第2次診断（再構成）。色は判定で、CTU·SD の条件を含みます。",
    )
    return Gauges(Text("Is against Iso", "Is値とIso").say(lang), caption.say(lang), rows, ("Iso", stories[0]["iso"]))


@np.errstate(all="ignore")
def opening(stored: Stored, sheets: Sheets) -> Opening | None:
    if not stored.summary["diagnosis"] or not (buildings := _worst(stored.file("buildings.csv"))).rows:
        return None
    stories = []
    for table in csv_rows(stored.file("stories.csv")):
        own = pc.and_(pc.equal(table["building"], buildings.rows[0]["building"]), table["grade"].is_valid())
        stories += table.filter(own).to_pylist()
    worst = sorted(stories, key=lambda s: (GRADES.index(s["grade"]), s["is_2"] or 0))[:MOST_STORIES]
    if not worst or worst[0]["iso"] is None:
        return None
    worst.sort(key=lambda s: (s["direction"] or "", -(s["level"] or 0)))
    pairs = zip(worst, members_in(stored, worst), strict=True)
    diagrams = (cf_chart(story, worked(story, members, sheets.settings), sheets.lang) for story, members in pairs)
    return Opening(buildings, Excerpt(worst, len(stories)), _gauges(worst, sheets.lang), list(filter(None, diagrams)))
