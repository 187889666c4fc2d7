"""The flags: what the strengths and probabilities say about each member."""

from dataclasses import dataclass

import numpy as np

from .arrays import Bools, Floats, Marks, known
from .formulas.interaction import utilisation
from .members import Members
from .risks import Risks, margin, resisting_moment, stronger_flexure
from .strengths import Strengths, acting_shear

MINIMUM_HOOP_RATIO = 0.002
SHEAR_FLAGS = ("shear_first", "bond_first", "flexure_shear", "shear_demand")


@dataclass(frozen=True)
class Limits:
    probability: float
    margin: float  # where there is no scatter model
    flexure_shear: float


def shear_flags(m: Members, s: Strengths, risks: Risks, limits: Limits, extrapolated: Bools) -> tuple[Marks, Marks]:
    """The flags that more hoops could clear, and their notes.

    A scatter model may say that tests far exceed a formula. For an `extrapolated` member, one unlike those tests, that
    does not excuse a calculated strength below the acting shear.
    """
    flags, notes = Marks(), Marks()
    strongest = stronger_flexure(m, s)
    p, least_margin = risks["shear_first_either_way"], margin(m, s.shear, strongest)
    likely = np.where(known(p), p > limits.probability, margin(m, s.scored_shear, strongest) < limits.margin)
    below_code = (s.shear < s.scored_shear) & (least_margin < 1)
    unproven = extrapolated & (least_margin < 1) & ~likely & ~below_code
    first = likely | below_code | unproven | (s.shear <= 0)
    demand_decides = m.simply_supported & known(m.shear)
    flags.add("shear_first", first & ~demand_decides)
    notes.add("shear_first", first & demand_decides)
    notes.add("pier_form_below_acting_shear", below_code)
    notes.add("margin_below_one", unproven)
    notes.add("stronger_face_governs", likely & (strongest > s.flexure) & ~(risks["shear_first"] > limits.probability))
    flags.add("bond_first", (s.bond < acting_shear(m, s.flexure)) | (s.bond <= 0))
    said = first & (risks["mode_shear"] > risks["mode_flexure_shear"])  # it would not yield first, and is flagged so
    flags.add("flexure_shear", (1 - risks["mode_flexure"] > limits.flexure_shear) & ~said)
    exceeded = (np.fmax(m.shear, m.gravity_shear) > np.maximum(s.shear, 0)) | (m.shear > np.maximum(s.bond, 0))
    flags.add("shear_demand", exceeded | (risks["shear_demand"] > limits.probability))
    if demand_decides.any():  # demands taken at midspan hold no support shear, but their moment implies it
        implied = np.where(m.uniform, 4 * m.moment / m.length, m.moment / m.shear_span)
        flags.add("shear_demand", by_moment := demand_decides & ~exceeded & (implied > s.shear))
        notes.add("shear_implied_by_moment", by_moment)
    return flags, notes


def axial_failure(m: Members, s: Strengths) -> Bools:
    """Members that the axial force alone fails: beyond the section's capacity, or with no moment left to carry."""
    beyond = (m.axial >= m.squash_load) | ((m.axial < 0) & (-m.axial >= m.total_area * m.fy))
    no_moment = (s.moments.front <= 0) | (m.two_way & (s.moments.back <= 0))
    return beyond | (no_moment & (np.abs(m.axial) > 0))


def interaction(m: Members) -> tuple[Floats, Bools]:
    """Suzuki's utilisation, and the members that it applies to: those with both demands, and stirrups."""
    applies = known(m.shear) & known(m.moment) & (m.hoop_ratio != 0) & ~m.uniform
    result = np.full(len(m), np.nan)
    if len(index := np.flatnonzero(applies)):
        part = m.take(index)
        result[index] = utilisation(part.facing(part.moment < 0))
    return result, applies


def findings(
    m: Members, s: Strengths, risks: Risks, used: Floats, limits: Limits, extrapolated: Bools
) -> tuple[Marks, Marks]:
    """Every flag, and the notes that go with them. `used` is the interaction utilisation."""
    flags, notes = shear_flags(m, s, risks, limits, extrapolated)
    exceeded = np.abs(m.moment) > np.maximum(resisting_moment(m, s), 0)
    flags.add("moment_demand", exceeded | (risks["moment_demand"] > limits.probability))
    # Two demands may pass the threshold only together: the likelier one takes the flag.
    together = (risks["demand"] > limits.probability) & ~flags.rows(len(m), "shear_demand", "moment_demand")
    flags.add("shear_demand", by_shear := together & (risks["shear_demand"] >= risks["moment_demand"]))
    flags.add("moment_demand", together & ~by_shear)
    flags.add("interaction", used > 1 + 1e-6)
    flags.add("axial_capacity", axial_failure(m, s))
    flags.add("hoop_ratio_low", m.seismic & (m.hoop_ratio < MINIMUM_HOOP_RATIO))
    implying = np.where(np.isnan(m.moment), m.shear, np.nan)
    carried = np.where(m.seismic, implying - m.gravity_shear, np.fmax(implying, m.gravity_shear))
    notes.add("shear_demand_above_flexure", bends := carried > np.maximum(s.flexure, 0))
    notes.add("demand_above_mechanism", m.shear > m.mechanism_shear + m.gravity_shear)
    flags.add("moment_demand", bends & ~m.seismic)  # statics alone gives its moment
    return flags, notes
