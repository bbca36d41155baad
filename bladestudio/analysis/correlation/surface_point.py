"""Where a strain gauge lies on the mesh, and what it reads of a stress field."""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.structure.corners import surface_faces
from bladestudio.analysis.structure.results import Solid
from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.tensors import COLUMNS, ROWS, isotropic
from bladestudio.model.gauges import Gauge

_STEPS = 64
_CANDIDATES = 16
_LEAST_IN_PLANE = np.cos(np.radians(30))
_CORNERS = {3: [(0, 0), (1, 0), (0, 1)], 4: [(0, 0), (1, 0), (1, 1), (0, 1)]}
# By a face's node count, the powers of its two coordinates that its shape functions span.
_POWERS = {3: "00 10 01", 4: "00 10 01 11", 6: "00 10 01 11 20 02", 8: "00 10 01 11 20 02 21 12"}


@dataclass(frozen=True)
class MountedGauge:
    """`rows` (k,) of a stress field, with their `weights` (k,) at the gauge and `slopes` (k, 3) per metre.

    `response` (6,) turns a stress into the reading: Young's modulus times the strain along the gauge.
    """

    rows: np.ndarray
    weights: np.ndarray
    slopes: np.ndarray
    response: np.ndarray

    def read(self, stress: np.ndarray) -> tuple[float, float]:
        """The amplitude in Pa, and how fast it changes along the surface in Pa/m."""
        at_nodes = stress[self.rows] @ self.response
        reading = self.weights @ at_nodes
        # A travelling wave also changes phase along the surface, which a gauge's amplitude does not feel.
        gradient = (at_nodes @ self.slopes * np.exp(-1j * np.angle(reading))).real
        return float(abs(reading)), float(np.linalg.norm(gradient))


def _shape_values(count: int, corners: int, places: np.ndarray) -> np.ndarray:
    """A face's shape functions (..., count) at places (..., 2)."""
    powers = np.array([list(map(int, pair)) for pair in _POWERS[count].split()])
    own = np.array(_CORNERS[corners], float)
    own = np.vstack([own, (own + np.roll(own, -1, axis=0)) / 2])[:count]
    at_places, at_nodes = ((points[..., None, :] ** powers).prod(axis=-1) for points in (places, own))
    return np.asarray(at_places @ np.linalg.inv(at_nodes))


def _nearest(solid: Solid, position: np.ndarray) -> tuple[float, np.ndarray, int, np.ndarray]:
    """The nearest point of the surface: its distance, its face's nodes and corner count, its place there."""
    mesh, found = solid.mesh, []
    grid = np.array(list(np.ndindex(_STEPS + 1, _STEPS + 1))) / _STEPS
    for rows, corners in (*surface_faces(mesh, shells=False), *surface_faces(mesh, shells=True)):
        places = grid if corners == 4 else grid[grid.sum(axis=1) <= 1]
        values, points = _shape_values(rows.shape[1], corners, places), mesh.nodes[rows]
        outside = np.maximum(points.min(axis=1) - position, position - points.max(axis=1)).clip(0)
        for face in rows[np.argsort(np.linalg.norm(outside, axis=1))[:_CANDIDATES]]:
            distances = np.linalg.norm(values @ mesh.nodes[face] - position, axis=1)
            found.append((float(distances.min()), face, corners, places[distances.argmin()]))
    return min(found, key=lambda each: each[0])


def _in_first_sector(solid: Solid, gauge: Gauge) -> list[np.ndarray]:
    """The gauge's position and direction, turned back by whole sectors in the three likeliest ways."""
    mesh, pitch = solid.mesh, 2 * np.pi / solid.mesh.sectors
    own = np.array([[gauge.x, gauge.y, gauge.z], [gauge.along_x, gauge.along_y, gauge.along_z]])
    turned = own @ rotation(pitch * np.arange(mesh.sectors))
    distances = [np.linalg.norm(mesh.nodes - position, axis=1).min() for position, _ in turned]
    return list(turned[np.argsort(distances, kind="stable")[:3]])


def mount(solid: Solid, gauge: Gauge) -> MountedGauge:
    """Raises `InputError` if the gauge does not lie on the surface, or points out of it."""
    mesh = solid.mesh
    options = [(_nearest(solid, each[0]), each) for each in _in_first_sector(solid, gauge)]
    (distance, face, corners, place), (position, direction) = min(options, key=lambda each: each[0][0])
    owner = int(np.all([(mesh.elements == node).any(axis=1) for node in face], axis=0).argmax())
    thickness = 0.0 if mesh.thickness is None else float(mesh.thickness[owner].max())
    reach = thickness / 2 + max(0.01 * np.ptp(mesh.nodes, axis=0).max(), 1e-3)
    if distance > reach:
        raise InputError(
            f"The gauge '{gauge.name}' lies {1e3 * distance:.1f} mm from the surface. Check its place and "
            "units."
        )
    steps = 1e-4 * np.eye(2)
    weights, ahead, behind = (_shape_values(len(face), corners, place + step) for step in (0, steps, -steps))
    tangents = (ahead - behind) @ mesh.nodes[face]
    to_surface = np.linalg.pinv(tangents)
    along = to_surface @ tangents @ direction
    if np.linalg.norm(along) < _LEAST_IN_PLANE * np.linalg.norm(direction):
        raise InputError(
            f"The gauge '{gauge.name}' points more than 30° out of the surface. Check its direction."
        )
    along /= np.linalg.norm(along)
    below = (
        np.cross(*tangents / np.abs(tangents).max()) @ (position - weights @ mesh.nodes[face])
        < -1e-6 * thickness
    )
    elasticity = (
        isotropic(solid.young[[owner]], solid.poisson[[owner]])[0]
        if solid.elasticity is None
        else solid.elasticity[owner]
    )
    response = solid.young[owner] * np.linalg.solve(elasticity, along[ROWS] * along[COLUMNS])
    rows = face + len(mesh.nodes) * bool(below and Kind(mesh.element_kinds[owner]).is_shell)
    return MountedGauge(rows, weights, (to_surface @ (ahead - behind)).T, response)
