"""The metal map in 3D."""

import numpy as np

from bladestudio.analysis.design.focus import map_in_focus
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import MODE, Subject
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.wording import at_speed, mode_name, number

_LEAST_RANGE = 0.15  # of the largest value


def _metal_scene(session: Session, quantity: str) -> Scene:
    """The map or, for a mode that has none yet, its shape."""
    if (found := map_in_focus(WindowContext(session))) is None:
        return MODE.make(session, "displacement")
    mode, values = found.mode, found.hz_per_kg / 1000
    low, high = values[found.surface].min(), values[found.surface].max()
    # Zero belongs in the middle of the colours, and the smaller side must not drown in the larger.
    cap = float(max(min(-low, high), _LEAST_RANGE * max(-low, high)))
    name = mode_name(mode.nodal_diameter, mode.number, found.label)
    return Scene(
        ("metal", found.fingerprint),
        found.mesh,
        f"{name}: {at_speed(found.frequency_hz, mode.speed_rpm)}",
        tr("Hz per gram added (full range {0} to {1})").format(number(low, 3), number(high, 3)),
        values=lambda phase: np.clip(values, -cap, cap),
    )


class SensitivityPage(PageWidget):
    subject = Subject(_metal_scene, {}, whole=False, follows_pick=True)

    def state(self) -> str:
        """Either analysis may run alone, so the tree gives whichever state says most."""
        states = [self.session.solver.state(name) for name in self.analyses]
        return next((s for s in ("running", "waiting", "failed", "out of date", "solved") if s in states), "")
