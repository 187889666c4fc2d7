"""The piers that were checked against a design motion, the weakest first."""

import pyarrow as pa
import pyarrow.compute as pc

from rcshear_schemas.columns import KEY

from ...checking.outcome import JACKET_SIZES
from ...results.stored import Stored
from .tables import MOST_GROUPS, Excerpt

FIGURES = ("pier_ratio", "pier_capacity_kn", "pier_demand_kn", "ductility_allowed", "pier_residual_mm")

_LISTED = [*KEY, "status", "flag_level", "flags", "pier_governing_motion", "pier_failure_type", *FIGURES]
_LISTED += [*JACKET_SIZES.values(), "least_rc_bars_mm2", "jackets_too_weak"]


def weakest_piers(stored: Stored) -> Excerpt:
    kept, total = list[pa.Table](), 0
    if any(table["pier_ratio"].null_count < len(table) for table in stored.batches(["pier_ratio"])):
        for table in stored.batches(_LISTED):
            total += len(table := table.filter(table["pier_ratio"].is_valid()))
            table = pa.concat_tables([*kept, table])
            kept = [table.take(pc.sort_indices(table["pier_ratio"])[:MOST_GROUPS])]
    return Excerpt(kept[0].to_pylist() if kept else [], total)
