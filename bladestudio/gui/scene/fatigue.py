"""The safety factor in 3D with the worst point marked, and the strain gauges on the picked mode's stress."""

from dataclasses import replace

import numpy as np

from bladestudio.analysis.modes.picks import picked_stress
from bladestudio.analysis.structure.stress import measure
from bladestudio.gui.fatigue_picks import Judged, judged_allowable, judged_margin
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import GEOMETRY, MODE, Subject
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.wording import number

_QUANTITIES = {"factor": "Safety factor", "alternating": "Alternating stress", "mean": "Mean stress"}
# Far from the worst point the factor has no bound, and would take up the whole colour scale.
_FACTOR_RANGE = 5


def _usage(judged: Judged) -> list[np.ndarray] | None:
    """The inverse of each zone's safety factors, if every node has one."""
    if all((zone.allowed > 0).all() for zone in judged.zones):
        return [zone.alternating / zone.allowed for zone in judged.zones]
    return None


def _judged(session: Session, judged: Judged, quantity: str) -> Scene:
    mesh, usage = session.result("modes").solid.mesh, _usage(judged)
    title = tr(_QUANTITIES[quantity])
    if quantity == "factor" and usage is None:
        quantity = "mean" if judged.spot.allowed == 0 else "alternating"
        title = tr("No safety factor. {0}").format(tr(_QUANTITIES[quantity]))
    values = np.zeros(len(mesh.nodes))
    for index, zone in enumerate(judged.zones):
        np.maximum.at(
            values, zone.nodes, usage[index] if usage and quantity == "factor" else getattr(zone, quantity)
        )
    if quantity == "factor":
        cap = float(f"{_FACTOR_RANGE / (values.max() or 1):.2g}")
        values, title = (
            1 / np.maximum(values, 1 / cap),
            tr("Safety factor, cut off at {0}").format(number(cap)),
        )
    return Scene(
        ("judged", judged.key, quantity, title),
        mesh,
        judged.caption,
        title,
        "" if quantity == "factor" else "stress",
        lambda phase: values,
        marks=((tr("Worst point"), mesh.nodes[judged.spot.node]),),
    )


def _life(session: Session, quantity: str) -> Scene:
    result, mesh = session.result("life"), session.result("modes").solid.mesh
    if result.spot is None:
        raise Unavailable
    caption = tr("Where the damage is greatest") if result.damage else tr("Where the margin is least")
    return Scene(
        ("life", result.fingerprint),
        mesh,
        caption,
        marks=((tr("Worst point"), mesh.nodes[result.spot.node]),),
    )


def _gauges(session: Session, quantity: str) -> Scene:
    """At rest, so that a click lands where the gauge is. Gauges are named by their row."""
    gauges = session.project.test.gauges
    marks = tuple((str(row), np.array([g.x, g.y, g.z])) for row, g in enumerate(gauges, 1))
    if session.current("modes") is None:
        scene = GEOMETRY.make(session, "")
    else:
        scene, stress = MODE.make(session, "von_mises"), picked_stress(WindowContext(session))
        values = measure("von_mises", stress, scene.mesh.nodes)
        scene = replace(scene, values=lambda phase: values, displacement=None)
    return replace(scene, key=("gauges", scene.key, gauges), marks=marks)


MARGIN = Subject(lambda s, q: _judged(s, judged_margin(s), q), _QUANTITIES, whole=False, follows_pick=True)
ALLOWABLE = Subject(
    lambda s, q: _judged(s, judged_allowable(s), q), _QUANTITIES, whole=False, follows_pick=True
)
LIFE = Subject(_life, {}, whole=False)
GAUGES = Subject(_gauges, {}, whole=False, follows_pick=True)
