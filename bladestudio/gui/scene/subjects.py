"""What the 3D view can show: the geometry, the mesh, the static result and the picked mode."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from bladestudio.analysis.modes.picks import picked_mode, picked_stress
from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE
from bladestudio.analysis.structure.stress import STRESS_MEASURES, measure, von_mises
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.regions import own_regions
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.model.wheel import Wheel
from bladestudio.presentation.wording import amount, at_speed, mode_name

DISPLACEMENTS = {
    "displacement": "Displacement",
    "radial_displacement": "Radial displacement",
    "tangential_displacement": "Tangential displacement",
    "axial_displacement": "Axial displacement",
}


@dataclass(frozen=True, eq=False)
class Subject:
    """`make` takes the session and a key of `quantities`, and raises `Unavailable` if it cannot draw.

    `whole` and `edges` are how it is first shown. One that `follows_pick` stays when a mode is picked.
    """

    make: Callable[[Session, str], Scene]
    quantities: Mapping[str, str]
    whole: bool = True
    edges: bool = False
    follows_pick: bool = False


def _geometry(session: Session, quantity: str) -> Scene:
    mesh, geometry = session.preview(), session.project.geometry
    if not isinstance(geometry, Wheel):
        return Scene(("geometry", id(mesh)), mesh, tr("Imported mesh"), regions=own_regions(mesh))
    text = tr("{0} blades on a disk") if geometry.disk else tr("{0} blades, each clamped at its root")
    caption = tr("Shell preview: {0}") if mesh.has_shells else tr("Geometry preview: {0}")
    return Scene(("geometry", id(mesh)), mesh, caption.format(text.format(mesh.sectors)))


def _mesh(session: Session, quantity: str) -> Scene:
    result = session.result("mesh")
    mesh = result.solid.mesh
    return Scene(
        ("mesh", result.fingerprint, quantity),
        mesh,
        tr("Mesh: {0} elements in a sector" if mesh.cyclic else "Mesh: {0} elements").format(
            len(mesh.elements)
        ),
        tr(MESH.quantities[quantity]),
        element_values=None if quantity == "parts" else getattr(result, quantity),
        regions=own_regions(mesh) if quantity == "parts" else (),
    )


def displacement_part(quantity: str, displacement: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """For a key of `DISPLACEMENTS`: the whole (n, 3), or the component (n, 1) along the wheel's own axes."""
    if quantity == "displacement":
        return displacement
    angle, (x, y, z) = np.arctan2(nodes[:, 1], nodes[:, 0]), displacement.T
    components: dict[str, np.ndarray] = {
        "radial_displacement": x * np.cos(angle) + y * np.sin(angle),
        "tangential_displacement": y * np.cos(angle) - x * np.sin(angle),
        "axial_displacement": z,
    }
    return components[quantity][:, None]


def _static(session: Session, quantity: str) -> Scene:
    result = session.result("static")

    def values(phase: float) -> np.ndarray:
        if quantity == "displacement":
            return np.linalg.norm(result.displacement, axis=1)
        if quantity in DISPLACEMENTS:
            return displacement_part(quantity, result.displacement, result.mesh.nodes)[:, 0]
        return measure(quantity, result.stress, result.mesh.nodes)

    return Scene(
        ("static", result.fingerprint, quantity),
        result.mesh,
        tr("Static, at {0:.0f} rpm").format(result.speed_rpm),
        tr(STATIC.quantities[quantity]),
        "length" if quantity in DISPLACEMENTS else "stress",
        values,
        displacement=result.displacement,
    )


def vibration_values(shape: np.ndarray, stress: np.ndarray | None) -> Callable[[float], np.ndarray]:
    """`Scene.values` of a complex stress or, without one, of a complex `displacement_part`."""

    def values(phase: float) -> np.ndarray:
        if stress is None:
            return np.linalg.norm((shape * np.exp(1j * phase)).real, axis=1)
        faces = stress.reshape(-1, len(shape), 6)  # A shell has two, of which the worse is shown.
        worse = faces[von_mises(faces).argmax(axis=0), np.arange(len(shape))]
        return von_mises((worse * np.exp(1j * phase)).real)

    return values


def _mode(session: Session, quantity: str) -> Scene:
    context = WindowContext(session)
    sweep, mode, pick = session.result("modes"), picked_mode(context), session.pick
    stress = picked_stress(context) if quantity == "von_mises" else None
    name = mode_name(mode.nodal_diameter, mode.number, mode.label, mode.wave)
    order = f", {tr('EO')} {pick.order}" if pick and pick.order else ""
    part = displacement_part(quantity, mode.shape, sweep.solid.mesh.nodes) if stress is None else mode.shape
    peak = amount(PEAK_AMPLITUDE, "length", session.units)
    return Scene(
        ("mode", sweep.fingerprint, mode.nodal_diameter, mode.speed_rpm, mode.number, quantity),
        sweep.solid.mesh,
        f"{name}: {at_speed(mode.frequency_hz, mode.speed_rpm)}{order}",
        tr("{0} for a {1} peak").format(tr(MODE.quantities[quantity]), peak),
        "length" if stress is None else "stress",
        vibration_values(part, stress),
        displacement=mode.shape.astype(complex),
        nodal_diameter=mode.nodal_diameter,
        wave=mode.wave,
    )


def modal_stress_at_rest(session: Session) -> Scene:
    """Of the picked mode, or else the bare geometry. Nothing moves, so that a click lands true."""
    if session.current("modes") is None:
        return _geometry(session, "")
    scene = _mode(session, "von_mises")
    values = measure("von_mises", picked_stress(WindowContext(session)), scene.mesh.nodes)
    return replace(scene, values=lambda phase: values, displacement=None)


GEOMETRY = Subject(_geometry, {})
MESH = Subject(
    _mesh,
    {"parts": "Regions", "jacobian_ratio": "Jacobian ratio", "aspect_ratio": "Aspect ratio"},
    whole=False,
    edges=True,
)
STATIC = Subject(_static, STRESS_MEASURES | DISPLACEMENTS, whole=False)
MODE = Subject(_mode, {**DISPLACEMENTS, "von_mises": "Von Mises stress"})
SUBJECTS = {"geometry": GEOMETRY, "mesh": MESH, "static": STATIC, "mode": MODE}
"""By the names that a page's declaration uses."""
