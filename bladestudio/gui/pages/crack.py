"""The crack's point in 3D, on the stress of the picked mode."""

from dataclasses import replace

import numpy as np

from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject, modal_stress_at_rest
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr


def _crack(session: Session, quantity: str) -> Scene:
    scene, point = modal_stress_at_rest(session), session.project.crack.point
    marks = ((tr("Crack"), np.array([point.x, point.y, point.z])),) if point else ()
    return replace(scene, key=("crack", scene.key, point), marks=marks)


class CrackPage(PageWidget):
    subject = Subject(_crack, {}, whole=False, follows_pick=True)


WIDGETS = {"crack": CrackPage}
