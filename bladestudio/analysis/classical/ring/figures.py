"""The shrouded ring's frequencies, by waves and by contact angle."""

from functools import partial

import numpy as np

from bladestudio.analysis.classical.ring.results import RingResult
from bladestudio.analysis.classical.ring.tables import angle_table, comparison_table, solid_frequencies
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure, Stroke
from bladestudio.presentation.wording import counted

_CONTACTS: dict[str, Stroke] = {"Hinge": "dashed", "Sliding": "solid", "Free": "dotted"}


def wave_figure(ring: RingResult, context: Context) -> Figure:
    sweep, (count, modes) = context.current("modes"), ring.frequencies_hz.shape
    figure = Figure(
        Axis("Waves round the ring (nodal diameters)", "", -0.3, count - 0.7, whole=True),
        Axis("Frequency", "frequency", 0),
        "Frequencies of the ring against the number of waves round it.",
        table=partial(comparison_table, ring, sweep),
    )
    for mode, hertz in enumerate(ring.frequencies_hz.T, 1):
        figure.line(np.arange(count), hertz, f"Mode {mode}", symbol="circle")
    name = "Finite elements" if ring.as_wheel else "Finite elements (not the same wheel)"
    for waves, hertz in solid_frequencies(ring, sweep).items():
        figure.points(waves, hertz[:modes], name, "text", "square", 11, filled=False)
    return figure


def angle_figure(ring: RingResult, context: Context) -> Figure:
    angles, waves = ring.angles_deg, counted(ring.angle_waves, "wave")
    figure = Figure(
        Axis("Contact angle", "angle"),
        Axis(f"Frequency, {waves}", "frequency", 0),
        f"The modes of {waves} under each kind of contact.",
        table=partial(angle_table, ring),
    )

    def tip(name: str, hertz: np.ndarray, index: int) -> str:
        return f"{name}\n{angles[index]:g}°,  {hertz[index]:.5g} Hz"

    for contact, (name, stroke) in enumerate(_CONTACTS.items()):
        for mode, hertz in enumerate(ring.by_angle_hz[contact].T, 1):
            figure.line(
                angles, hertz, name, contact, stroke, 2, tips=partial(tip, f"{name}, mode {mode}", hertz)
            )
    own = ring.frequencies_hz[ring.angle_waves]
    figure.points(ring.platform.contact_angle_deg, own, "This ring", "text", size=9)
    return figure
