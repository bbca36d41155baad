"""One colour for each shape label, the same in every diagram."""

import numpy as np

from bladestudio.analysis.modes.results import SweepResult
from bladestudio.gui.state.session import RIGID
from bladestudio.gui.theme import Theme


def family_colours(sweep: SweepResult, theme: Theme) -> dict[str, str]:
    """By label, lowest mode first. Disk modes are grey, and rigid-body modes as the text."""
    by_mode = np.array(sweep.labels).transpose(2, 0, 1).ravel().tolist()
    present = dict.fromkeys(by_mode)
    blade = [label for label in dict.fromkeys([*sweep.blade_mode_labels, *present]) if label in present]
    plain = {"disk": theme.muted, RIGID: theme.text}
    coloured = [label for label in blade if label not in plain]
    colours = {label: theme.series[index % len(theme.series)] for index, label in enumerate(coloured)}
    return colours | {label: colour for label, colour in plain.items() if label in present}


def floor_of(sweep: SweepResult, top: float) -> float:
    """Where a frequency axis starts: below zero if rigid-body modes would hide behind the frame."""
    return -0.03 * top if any(harmonic.rigid for harmonic in sweep.harmonics) else 0.0
