"""The 3D view of a forced vibration, at its true amplitude."""

import numpy as np

from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.response.motion import peak_motion
from bladestudio.gui.forced import chosen_peak, swept
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import MODE, Subject, vibration_values
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.wording import at_speed, mode_name


def _picked(session: Session) -> tuple[np.ndarray, int | None, int, float, float, str]:
    """The motion, its signed nodal diameter, order, speed and frequency, and the name of its mode."""
    sweep, response, pick = session.result("modes"), session.result("response"), session.pick
    if peak := chosen_peak(session):
        if peak.speed_rpm is None or peak.frequency_hz is None:
            raise Unavailable(peak.message)
        row, key = peak.resonance, (response.fingerprint, pick)
        motion = session.derived.get("peak motion", key, lambda: peak_motion(sweep, response, peak))
        name = mode_name(peak.nodal_diameter, row.mode, row.label)
        return motion, peak.nodal_diameter, row.order, peak.speed_rpm, peak.frequency_hz, name
    held = swept(session)
    if not held.peaks:
        raise Unavailable(tr("There is no peak in this band of frequency."))
    top = next((each for each in held.peaks if pick and each.mode == pick.number), held.peaks[0])
    name = mode_name(held.nodal_diameter, top.mode, top.label)
    return top.motion, held.nodal_diameter, held.order, held.speed_rpm, top.frequency_hz, name


def _forced(session: Session, quantity: str) -> Scene:
    motion, diameter, order, speed, frequency, name = _picked(session)
    sweep, stress = session.result("modes"), None
    mesh, key = sweep.solid.mesh, ("forced", session.result("response").fingerprint, order, speed, frequency)
    if quantity == "von_mises":
        stress = session.derived.get(
            "forced stress", key, lambda: SweepFields(sweep).stress(diameter, speed, motion)
        )
    shape = motion[: len(mesh.nodes)]
    largest = shape[np.linalg.norm(shape, axis=1).argmax()]
    turn = np.exp(-0.5j * np.angle(largest @ largest))  # So that it stands at its peak at phase 0.
    travels = diameter and 2 * diameter % mesh.sectors
    return Scene(
        (*key, quantity),
        mesh,
        f"{tr('EO')} {order}, {name}: {at_speed(frequency, speed)}",
        tr("Forced displacement" if stress is None else "Alternating von Mises stress"),
        "amplitude" if stress is None else "stress",
        vibration_values(turn * shape, None if stress is None else turn * stress),
        displacement=turn * shape,
        nodal_diameter=diameter,
        wave="standing" if not travels else "backward" if (diameter or 0) > 0 else "forward",
    )


FORCED = Subject(_forced, MODE.quantities, follows_pick=True)
