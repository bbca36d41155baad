"""The mistuned wheel in the 3D view: one of its modes, or its largest forced vibration."""

import numpy as np

from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE
from bladestudio.analysis.structure.solid import root_nodes
from bladestudio.analysis.structure.stress import peak_length
from bladestudio.fem.elements.tensors import rotation
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject, vibration_values
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Pick
from bladestudio.presentation.wording import amount, at_speed


def wheel_pick(result: MistuningResult, index: int | None) -> Pick:
    """Of a mode of the band, or of the forced peak for None."""
    return Pick(None, result.speed_rpm, 0 if index is None else int(result.numbers[index]))


def picked_index(session: Session, result: MistuningResult) -> int | None:
    """The chosen mode; otherwise None for the forced peak or, without one, the most localized."""
    for index in range(len(result.numbers)):
        if session.chosen == wheel_pick(result, index):
            return index
    return None if result.response else int(result.moving_blades.argmin())


def _motion(result: MistuningResult, index: int | None) -> np.ndarray:
    """(N, n, 3), turned so that the largest motion peaks at phase 0."""
    forced = result.response.amplitude.coordinates if result.response else None
    motion = result.motion(result.vectors[:, index] if index is not None or forced is None else forced)
    lengths = peak_length(motion)
    largest = motion.reshape(-1, 3)[lengths.argmax()]
    scale = 1.0 if index is None else PEAK_AMPLITUDE / lengths.max()
    return np.asarray(motion * scale * np.exp(-0.5j * np.angle(largest @ largest)), np.complex64)


def _mistuned(session: Session, quantity: str) -> Scene:
    result, mesh = session.result("mistuning"), session.result("modes").solid.mesh
    index = picked_index(session, result)
    key = ("mistuned", result.fingerprint, index)
    motion = session.derived.get("mistuned motion", key, lambda: _motion(result, index))
    if index is None:
        worst, title = result.response.amplitude, tr("Forced amplitude")
        blade, hertz, name = worst.blade - 1, worst.frequency_hz, tr("Mistuned, EO {0}").format(result.order)
    else:
        blade, hertz = int(result.blade_amplitudes[index].argmax()), result.frequencies_hz[index]
        name = tr("Mistuned mode {0}").format(result.numbers[index])
        title = tr("Amplitude for a {0} peak").format(amount(PEAK_AMPLITUDE, "length", session.units))
    root = mesh.nodes[root_nodes(mesh)].mean(axis=0)
    return Scene(
        key,
        mesh,
        f"{name}: {at_speed(hertz, result.speed_rpm)}",
        title,
        "amplitude",
        vibration_values(motion[blade], None),
        displacement=motion[blade],
        wave="standing",
        marks=tuple(
            (tr("Blade {0}").format(j + 1), rotation(2 * np.pi * j / mesh.sectors) @ root)
            for j in sorted({0, blade})
        ),
        each_sector=motion,
    )


MISTUNED = Subject(_mistuned, {}, follows_pick=True)
