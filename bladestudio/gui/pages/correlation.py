"""The strain gauges in 3D, on the stress of the picked mode."""

from dataclasses import replace

import numpy as np

from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject, modal_stress_at_rest
from bladestudio.gui.state.session import Session


def _gauges(session: Session, quantity: str) -> Scene:
    """Each is named by its row."""
    scene, gauges = modal_stress_at_rest(session), session.project.test.gauges
    marks = tuple((str(row), np.array([g.x, g.y, g.z])) for row, g in enumerate(gauges, 1))
    return replace(scene, key=("gauges", scene.key, gauges), marks=marks)


class GaugePage(PageWidget):
    subject = Subject(_gauges, {}, whole=False, follows_pick=True)


WIDGETS = {"gauges": GaugePage}
