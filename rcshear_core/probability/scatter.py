"""Choose each member's scatter model. A formula never borrows another's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ..base.arrays import Bools, Marks, known
from ..base.text import Text
from ..formulas.beam_shear import is_slender
from ..formulas.method import Condition, Scatter, Test
from ..formulas.registry import ALL_METHODS
from ..formulas.strengths import Choice
from ..members import Members
from .lognormal import LogNormal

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
        name = ALL_METHODS[name].scored_as or name
        return [*self.user.get(name, ()), *ALL_METHODS[name].scatter, *self.shipped.get(name, ())]


class Credits(NamedTuple):
    names: Marks
    notes: Marks


def _covering(book: ScatterBook, name: str, rows: Bools, m: Members) -> Iterator[tuple[Scatter, Bools]]:
    """Each of a method's models with the rows that it is the first to cover."""
    for scatter in book.models(name):
        if (covered := rows & scatter.covers(m)).any():
            rows = rows & ~covered
            yield scatter, covered


def models_of(book: ScatterBook, choice: Choice, m: Members) -> LogNormal:
    """The models of the chosen methods; NaN where there is none."""
    model = LogNormal(np.full(len(m), np.nan), np.full(len(m), np.nan))
    for name, rows in choice.items():
        for scatter, covered in _covering(book, name, rows, m):
            np.copyto(model.mean, scatter.mean, where=covered)
            np.copyto(model.sd, scatter.sd, where=covered)
    return model


def credits(book: ScatterBook, choice: Choice, m: Members, scored: Bools) -> Credits:
    """Which model scored each of the `scored` rows, and what to know about that."""
    result = Credits(Marks(), Marks())
    for name, chosen in choice.items():
        rows = chosen & scored
        for scatter, covered in _covering(book, name, rows, m):
            rows = rows & ~covered
            result.names.add(scatter.name, covered)
            for bounds in scatter.ranges:
                result.notes.add(f"scatter_range:{bounds.quantity}", covered & bounds.exceeded(m))
            for condition in scatter.cautions:
                result.notes.add(f"scatter:{condition.code}", covered & condition.holds(m))
        # The published flexural models depend on the axial ratio.
        lacks_ratio = np.isnan(m.axial_ratio) & (
            ALL_METHODS[name].kind == "flexure" and bool(ALL_METHODS[name].scatter)
        )
        result.notes.add("missing:axial_ratio", rows & lacks_ratio)
        result.notes.add(f"no_scatter:{name}", rows & ~lacks_ratio)
    return result
