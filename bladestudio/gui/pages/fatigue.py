"""The safety factor in 3D, with the worst point marked."""

from collections.abc import Callable
from functools import partial

import numpy as np

from bladestudio.analysis.fatigue.picks import StressMap, allowable_map, margin_map
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.wording import number

_QUANTITIES = {"factor": "Safety factor", "alternating": "Alternating stress", "mean": "Mean stress"}
# Far from the worst point the factor has no bound, and would take up the whole colour scale.
_FACTOR_RANGE = 5


def _stresses(source: Callable[[Context], StressMap], session: Session, quantity: str) -> Scene:
    stresses, mesh = source(WindowContext(session)), session.result("modes").solid.mesh
    title, values = tr(_QUANTITIES[quantity]), np.zeros(len(mesh.nodes))
    if quantity == "factor" and not all((zone.allowed > 0).all() for zone in stresses.zones):
        quantity = "mean" if stresses.spot.allowed == 0 else "alternating"
        title = tr("No safety factor. {0}").format(tr(_QUANTITIES[quantity]))
    for zone in stresses.zones:
        own = zone.alternating / zone.allowed if quantity == "factor" else getattr(zone, quantity)
        np.maximum.at(values, zone.nodes, own)
    if quantity == "factor":
        # Well above the required factor, or what passes would be cut off into the red.
        cap = float(f"{max(_FACTOR_RANGE / (values.max() or 1), 2 * stresses.required_factor):.2g}")
        values = 1 / np.maximum(values, 1 / cap)
        title = tr("Safety factor, cut off at {0}").format(number(cap))
    return Scene(
        ("fatigue", stresses.key, quantity, title),
        mesh,
        stresses.name,
        title,
        "" if quantity == "factor" else "stress",
        lambda phase: values,
        marks=((tr("Worst point"), mesh.nodes[stresses.spot.node]),),
        required=stresses.required_factor if quantity == "factor" else None,
    )


def _life(session: Session, quantity: str) -> Scene:
    result, mesh = session.result("life"), session.result("modes").solid.mesh
    if result.spot is None:
        raise Unavailable
    caption = tr("Where the damage is greatest") if result.damage else tr("Where the margin is least")
    marks = ((tr("Worst point"), mesh.nodes[result.spot.node]),)
    return Scene(("life", result.fingerprint), mesh, caption, marks=marks)


class FatiguePage(PageWidget):
    subject = Subject(partial(_stresses, margin_map), _QUANTITIES, whole=False, follows_pick=True)


class AllowablePage(PageWidget):
    subject = Subject(partial(_stresses, allowable_map), _QUANTITIES, whole=False, follows_pick=True)


class LifePage(PageWidget):
    subject = Subject(_life, {}, whole=False)


WIDGETS = {"fatigue": FatiguePage, "allowables": AllowablePage, "life": LifePage}
