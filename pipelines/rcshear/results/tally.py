"""Count a run's rows by status, flag, note and method, and gather its warnings."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from rcshear_core.base.arrays import Ints
from rcshear_core.base.text import Text
from rcshear_schemas.reasons import filled

from ..base.arrow import tally
from ..checking.force_table import ForceTable, unmatched
from .finishing import Finished
from .ledger import Entry

_COUNTED = (
    "status",
    "flag_level",
    "flags",
    "notes",
    "flexure_method",
    "shear_method",
    "flexure_scatter",
    "shear_scatter",
)
_PULLED = Text(
    "{} of {} loaded columns are in tension. rcshear takes compression as positive: check the sign, and the setting "
    "`tension_positive`",
    "軸力のある柱 {1} 本のうち {0} 本が引張です。"
    "rcshear は圧縮を正とします。符号と設定 tension_positive を確認してください",
)
_SPARE = Text("{} row(s) of forces match no member on {}", "応力表の {} 行は、{} の一致する部材がありません")
_BARE = Text("{} member(s) have no forces; their notes say `no_forces`", "{} 部材に応力がありません（注記 no_forces）")
_SHARED = Text(
    "{} has no building column, so its forces go to every building's members",
    "{} に建物の列がないため、応力をすべての建物の部材に適用します",
)


class Tallied(NamedTuple):
    """The counts of some rows."""

    counts: dict[str, Any]  # plain data
    seen: Ints  # the rows of forces that they took


def tallied(part: Finished, forces: ForceTable | None) -> Tallied:
    results = part.results
    counts = {
        "texts": {name: tally(results[name]) for name in _COUNTED},
        "pulled": int(np.count_nonzero(part.axial_sign < 0)),
        "pushed": int(np.count_nonzero(part.axial_sign > 0)),
        "with_bond": len(results) - results["q_bond_kn"].null_count,
        "buildings": list(tally(results["building"]))[:2] if forces else [],
    }
    return Tallied(counts, forces.pairs(results)[1] if forces else np.zeros(0, np.int64))


class Tally:
    def __init__(self, forces: ForceTable | None) -> None:
        self.forces = forces
        self.seen = np.zeros(len(forces.table) if forces else 0, bool)
        self.texts: dict[str, Counter[str]] = {name: Counter() for name in _COUNTED}
        self.buildings: set[str] = set()
        self.pulled = self.pushed = self.with_bond = 0

    def add(self, part: Tallied) -> None:
        counts, self.seen[part.seen] = part.counts, True
        for name, counter in self.texts.items():
            counter.update(counts["texts"][name])
        self.pulled, self.pushed = self.pulled + counts["pulled"], self.pushed + counts["pushed"]
        self.with_bond += counts["with_bond"]
        if len(self.buildings) < 2:
            self.buildings.update(counts["buildings"])

    def codes(self, name: str) -> dict[str, int]:
        """How many rows have each code of a column, the commonest first."""
        counts: Counter[str] = Counter()
        for text, count in self.texts[name].items():
            for code in filter(None, text.split(";") if name in ("flags", "notes") else [text]):
                counts[code] += count
        return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))

    def unmatched_forces(self) -> pa.Table | None:
        return unmatched(self.forces, self.seen) if self.forces else None

    def warnings(self, entries: Sequence[Entry]) -> list[Text]:
        """A warning that many files share is given once."""
        files: dict[Text, dict[str, None]] = {}
        for entry in entries:
            for record in entry.records:
                for warning in record.findings.warnings:
                    files.setdefault(warning, {})[entry.name] = None
        found = []
        for warning, (first, *more) in files.items():
            shared = Text(f"{first} and {len(more)} more: {warning.en}", f"{first} ほか {len(more)} 件：{warning.ja}")
            found.append(shared if more else warning.after(first))
        if self.pulled > self.pushed:
            found.append(filled(_PULLED, self.pulled, self.pulled + self.pushed))
        if self.forces:
            name = self.forces.name
            found += [warning.after(name) for warning in self.forces.findings.warnings]
            if spare := len(unmatched(self.forces, self.seen)):
                found.append(filled(_SPARE, spare, ", ".join(self.forces.keys)).after(name))
            if bare := self.codes("notes").get("no_forces"):
                found.append(filled(_BARE, bare).after(name))
            if len(self.buildings) > 1 and "building" not in self.forces.keys:
                found.append(filled(_SHARED, name))
        return found
