"""One figure or table of a paper, as we reproduce it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from rcshear_core.base.text import Lang, Text
from rcshear_core.members import Members
from rcshear_schemas.settings import Settings

from ...reports.display.charts import Chart, Series, Shape
from ...run.in_memory import members_of
from ..calibration.specimens import Specimens


@dataclass(frozen=True)
class Exhibit:
    name: str  # of its CSV file
    title: str  # with the paper's number for it
    assumed: str
    charts: list[Chart] = field(default_factory=list)
    table: pd.DataFrame | None = None  # shown; without one, the file holds the charts' points
    needs: str = ""  # what tests would add, where they are lacking

    def frame(self) -> pd.DataFrame | None:
        if self.table is not None:
            return self.table
        points = [
            pd.DataFrame(
                {
                    "chart": chart.title,
                    "series": own.label,
                    "x_axis": chart.x.title,
                    "y_axis": chart.y.title,
                    "x": own.x,
                    "y": own.y,
                }
            )
            for chart in self.charts
            for own in chart.series
            if own.label
        ]
        return pd.concat(points) if points else None


@dataclass(frozen=True)
class Material:
    """What every study is given."""

    tests: Specimens | None
    lang: Lang

    def say(self, en: str, ja: str, *values: object) -> str:
        return Text(en, ja).say(self.lang).format(*values)


def drawn(label: str, x: Any, y: Any, colour: int, shape: Shape = "line", size: float = 2.5) -> Series:
    return Series(label, np.asarray(x, float), np.asarray(y, float), shape, f"c{colour}", size)


def invented(**columns: Any) -> Members:
    """Simply supported beams, unless the columns say otherwise. At least one is an array."""
    usual = {"member_id": "any", "member_type": "beam", "loading": "point", "as_top_mm2": 0.0, "as_side_mm2": 0.0}
    return members_of(pd.DataFrame(usual | columns), Settings())[0]
