"""Choose each member's scatter model. A formula never borrows another's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from .arrays import Bools, Marks, known
from .formulas.beam_shear import is_slender
from .members import Members
from .method import Condition, Scatter, Test
from .probability import LogNormal
from .registry import METHODS
from .strengths import Choice
from .text import Text

Group = Literal["columns", "columns_low_axial", "columns_high_axial", "slender_beams", "deep_beams"]

# A fitted model scores members that are loaded as its tests were. One lognormal cannot describe deep and slender beams
# together, nor, as Nakahara found, flexure on both sides of an axial ratio of 0.5.
GROUPS: dict[Group, Test] = {
    "columns": lambda m: ~m.simply_supported,
    "columns_low_axial": lambda m: ~m.simply_supported & (m.axial_ratio <= 0.5),
    "columns_high_axial": lambda m: ~m.simply_supported & (m.axial_ratio > 0.5),
    "slender_beams": lambda m: m.simply_supported & is_slender(m),
    "deep_beams": lambda m: m.simply_supported & ~is_slender(m) & known(m.span_ratio),
}

OTHER_MEMBERS = Condition(
    "fitted_on_others",
    Text(
        "a scatter model was fitted on another kind of member or load",
        "異なる種類の部材または荷重の実験に基づくばらつきモデルを適用",
    ),
    lambda m: np.where(m.simply_supported, m.uniform | ~m.is_beam, m.is_beam | m.is_circle),
)


@dataclass(frozen=True)
class ScatterBook:
    """Fitted models by method id. The user's come before the published ones, and the shipped ones after."""

    user: Mapping[str, Sequence[Scatter]] = field(default_factory=dict)
    shipped: Mapping[str, Sequence[Scatter]] = field(default_factory=dict)

    def models(self, name: str) -> list[Scatter]:
        name = METHODS[name].scored_as or name
        return [*self.user.get(name, ()), *METHODS[name].scatter, *self.shipped.get(name, ())]


class Assigned(NamedTuple):
    model: LogNormal  # NaN where there is none
    names: Marks
    notes: Marks

    @property
    def extrapolated(self) -> Bools:
        """The members that are unlike the tests behind their model."""
        codes = [code for code in self.notes if code.startswith(("scatter_range:", "scatter:fitted_on"))]
        return self.notes.rows(len(self.model.mean), *codes) if codes else np.zeros(len(self.model.mean), bool)


def assign(book: ScatterBook, choice: Choice, m: Members, scored: Bools) -> Assigned:
    """The models of the chosen methods. Names and notes go to the `scored` rows only."""
    result = Assigned(LogNormal(np.full(len(m), np.nan), np.full(len(m), np.nan)), Marks(), Marks())
    for name, rows in choice.items():
        for scatter in book.models(name):
            if (covered := rows & scatter.covers(m)).any():
                rows = rows & ~covered
                np.copyto(result.model.mean, scatter.mean, where=covered)
                np.copyto(result.model.sd, scatter.sd, where=covered)
                result.names.add(scatter.name, covered := covered & scored)
                for bounds in scatter.ranges:
                    result.notes.add(f"scatter_range:{bounds.quantity}", covered & bounds.exceeded(m))
                for condition in scatter.cautions:
                    result.notes.add(f"scatter:{condition.code}", covered & condition.holds(m))
        # The published flexural models depend on the axial ratio.
        lacks_ratio = np.isnan(m.axial_ratio) & (METHODS[name].kind == "flexure" and bool(METHODS[name].scatter))
        result.notes.add("missing:axial_ratio", rows & scored & lacks_ratio)
        result.notes.add(f"no_scatter:{name}", rows & scored & ~lacks_ratio)
    return result
