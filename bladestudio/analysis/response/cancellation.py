"""Forces that are small only because a width, a ramp or a clocking has exactly its stated value."""

from collections.abc import Sequence

import numpy as np

from bladestudio.analysis.modes.order_spectrum import notch_gain
from bladestudio.analysis.response.results import OrderLoad, Peak
from bladestudio.analysis.result import Reservation
from bladestudio.model.settings import Source

DOUBTFUL = 3.0
"""From this `possible_gain` on, a margin must bear the gain."""
VANISHING = 10.0
"""From this `possible_gain` on, the stated force says nothing of the real one."""


def possible_gain(sources: Sequence[Source], loads: Sequence[OrderLoad], peak: Peak) -> float:
    """How many times higher a peak gets with widths and ramps a little off, and all its loads in step."""
    if peak.modal_forces is None or not peak.amplitude:
        return 1.0
    row, phased = peak.resonance, np.array([load.phased for load in loads])
    pulls = peak.modal_forces * [load.law.factor(row.speed_rpm) for load in loads]
    gains = [max(notch_gain(s, row.order) for s in sources if s.name == load.source) for load in loads]
    stated, possible = abs(pulls[phased].sum()) + np.abs(pulls[~phased]).sum(), np.abs(pulls) @ gains
    return float(possible / max(stated, 1e-16 * possible)) if possible else 1.0


def cancelled(loads: Sequence[OrderLoad], order: int) -> Reservation:
    names = " and ".join(f"'{load.source}'" for load in loads)
    step = "State a width, admission or ramp that is a few percent off"
    if sum(load.phased for load in loads) > 1:
        step = "Empty a clocking, or state a width that is a few percent off"
    text = (
        f"The force of {names} at order {order} all but vanishes, and only at exactly the stated values; "
        f"a real machine will have one. {step}."
    )
    return Reservation(text=text, kind="cancelled")
