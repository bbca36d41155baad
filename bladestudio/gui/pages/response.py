"""The list of the sources of excitation, and the 3D view of a forced vibration at its true amplitude."""

import numpy as np
from PySide6.QtWidgets import QInputDialog, QLayout, QWidget

from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.shapes import wave_direction
from bladestudio.analysis.response.excitation_page import source_step
from bladestudio.analysis.response.motion import peak_motion
from bladestudio.analysis.response.picks import peak_name, picked_peak, picked_sweep, picked_top
from bladestudio.analysis.response.source_edits import SourceEdits
from bladestudio.core.errors import InputError
from bladestudio.gui.dialogs import present
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import MODE, Subject, displacement_part, vibration_values
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, button
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.model.units import parse
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.page import Step
from bladestudio.presentation.wording import at_speed, mode_name, titled

_NOZZLE_LAW = "The lift is L (1 + 0.05 cos φ + 0.025 cos 2φ), and the drag a tenth of it."


class ExcitationPage(PageWidget):
    _chosen = 0

    @property
    def _index(self) -> int:
        """Of the source on show; -1 without any."""
        return min(self._chosen, len(self.session.project.operation.sources) - 1)

    @property
    def step(self) -> Step:
        return source_step(self._index) if self._index >= 0 else super().step

    def build(self) -> list[QWidget | QLayout]:
        self._sources = Choice(tr("Source"), self._choose)
        self._nozzle = button(tr("Estimate from the steady lift…"), self._ask_lift, tr(_NOZZLE_LAW))
        return [self._sources, *super().build(), self._nozzle]

    def refresh(self) -> None:
        names = {index: each.name[:60] for index, each in enumerate(self.session.project.operation.sources)}
        self._sources.offer(names, self._index)
        for widget in (self._sources, self._nozzle):
            widget.setVisible(bool(names))
        super().refresh()

    def _choose(self, index: int) -> None:
        if finish_editing(self.window()):
            self._chosen = index
            self.said.say("")
        self.session.changed.emit()

    def _ask_lift(self) -> None:
        def given(text: str) -> None:
            try:
                lift = parse(text, "line_force", session.units)
                session.apply(
                    SourceEdits(self._index).take_nozzle_law(session.project, lift),
                    tr("Forces from the steady lift"),
                )
                self.said.say("")
            except InputError as error:
                self.said.say(str(error), "bad")

        session, dialog = self.session, QInputDialog(self.window())
        dialog.setWindowTitle(tr("Forces from the steady lift"))
        dialog.setLabelText(f"{tr(_NOZZLE_LAW)}\n{titled(tr('Steady lift L'), 'line_force', session.units)}")
        dialog.textValueSelected.connect(given)
        present(dialog)


def _picked(context: Context) -> tuple[np.ndarray, int | None, float, float, str]:
    """The motion, its signed nodal diameter, its speed in rpm, its frequency in Hz, and its name."""
    sweep, response = context.result("modes"), context.result("response")
    if peak := picked_peak(context):
        if peak.speed_rpm is None or peak.frequency_hz is None:
            raise Unavailable(peak.message)
        key = response.fingerprint, context.pick
        motion = context.cached("peak motion", key, lambda: peak_motion(sweep, response, peak))
        return motion, peak.nodal_diameter, peak.speed_rpm, peak.frequency_hz, peak_name(peak)
    if not (swept := picked_sweep(context)).peaks:
        raise Unavailable(tr("There is no peak in this band of frequency."))
    top = picked_top(swept, context) or swept.peaks[0]
    name = f"EO {swept.order}, {mode_name(swept.nodal_diameter, top.mode, top.label)}"
    return top.motion, swept.nodal_diameter, swept.speed_rpm, top.frequency_hz, name


def _forced(session: Session, quantity: str) -> Scene:
    motion, diameter, speed, frequency, name = _picked(WindowContext(session))
    sweep, stress = session.result("modes"), None
    mesh, key = sweep.solid.mesh, ("forced", session.result("response").fingerprint, name, speed, frequency)
    if quantity == "von_mises":
        stress = session.derived.get(
            "forced stress", key, lambda: SweepFields(sweep).stress(diameter, speed, motion)
        )
    shape = motion[: len(mesh.nodes)]
    largest = shape[np.linalg.norm(shape, axis=1).argmax()]
    turn = np.exp(-0.5j * np.angle(largest @ largest))  # So that it stands at its peak at phase 0.
    part = displacement_part(quantity, shape, mesh.nodes) if stress is None else shape
    titles = {
        **MODE.quantities,
        "displacement": "Forced displacement",
        "von_mises": "Alternating von Mises stress",
    }
    return Scene(
        (*key, quantity),
        mesh,
        f"{name}: {at_speed(frequency, speed)}",
        tr(titles[quantity]),
        "amplitude" if stress is None else "stress",
        vibration_values(turn * part, None if stress is None else turn * stress),
        displacement=turn * shape,
        nodal_diameter=diameter,
        wave=wave_direction(diameter or 0, mesh.sectors),
    )


class ResponsePage(PageWidget):
    subject = Subject(_forced, MODE.quantities, follows_pick=True)


WIDGETS = {"excitation": ExcitationPage, "response": ResponsePage}
