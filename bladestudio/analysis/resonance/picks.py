"""Resonances as things to select."""

from bladestudio.analysis.modes.results import RIGID, SweepResult
from bladestudio.analysis.resonance.results import Resonance, ResonanceResult
from bladestudio.presentation.context import Pick
from bladestudio.presentation.wording import mode_name


def resonance_pick(row: Resonance) -> Pick:
    return Pick(row.nodal_diameter, row.speed_rpm, row.mode, row.order, row.wave)


def resonance_name(row: Resonance) -> str:
    """Such as `EO 5, ND 4, mode 2 (1T)`."""
    mode = mode_name(row.nodal_diameter, row.mode, row.label)
    return f"EO {row.order}, {mode.replace('Mode', 'mode', 1)}"


def selected(sweep: SweepResult, found: ResonanceResult | None, chosen: Pick | None) -> Pick:
    """The chosen mode while it exists; otherwise the worst resonance, or else the first elastic mode."""
    picks = [resonance_pick(row) for row in found.resonances] if found else []
    if (
        chosen
        and chosen.nodal_diameter in sweep.nodal_diameters
        and sweep.covers(chosen.speed_rpm)
        and chosen.number <= sweep.frequencies_hz.shape[2]
    ):
        # After an edit the mode is still there, but may no longer be a resonance.
        return chosen if chosen in picks else Pick(chosen.nodal_diameter, chosen.speed_rpm, chosen.number)
    elastic = next((n for n, label in enumerate(sweep.labels[0][-1], 1) if label != RIGID), 1)
    return picks[0] if picks else Pick(sweep.nodal_diameters[0], float(sweep.speeds_rpm[-1]), elastic)
