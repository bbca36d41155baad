"""Properties of a plane section, with Saint-Venant's warping solved by nine-node elements."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded


class SectionProperties(NamedTuple):
    """In SI; numbers for one section, or arrays along the span.

    The chordwise principal axis c lies `setting` rad from Z towards Y, and the normal n is Y at zero setting.
    `shear_normal` and `shear_chordwise` lead from the centroid to the shear centre. The warping ψ is about
    that centre. In a twisted blade it strains the fibres by n ∂ψ/∂c − c ∂ψ/∂n times the rates of setting
    and of elastic twist. That function is `helix_mean` + n `helix_normal` + c `helix_chordwise` + a
    remainder whose square has the integral `helix_constant`. `camber_share` is the part of the flap inertia
    that the camber gives, and not the thickness.
    """

    area: np.ndarray
    flap_inertia: np.ndarray
    edge_inertia: np.ndarray
    torsion_constant: np.ndarray
    setting: np.ndarray
    fibre: np.ndarray
    thickness: np.ndarray
    centroid_y: np.ndarray
    centroid_z: np.ndarray
    shear_normal: np.ndarray
    shear_chordwise: np.ndarray
    warping_constant: np.ndarray
    helix_mean: np.ndarray
    helix_normal: np.ndarray
    helix_chordwise: np.ndarray
    helix_constant: np.ndarray
    camber_share: np.ndarray


@lru_cache(maxsize=4)
def _elements(rows: int, columns: int) -> tuple[np.ndarray, ...]:
    """Nodes (e, 9) of a lattice; shapes (9, 9), their slopes (9, 2, 9) and weights (9,) at Gauss points."""
    at, weights = np.polynomial.legendre.leggauss(3)
    value = np.column_stack([at * (at - 1) / 2, 1 - at**2, at * (at + 1) / 2])
    slope = np.column_stack([at - 0.5, -2 * at, at + 0.5])
    lattice = np.arange(rows * columns).reshape(columns, rows).T
    nodes = np.lib.stride_tricks.sliding_window_view(lattice, (3, 3))[::2, ::2].reshape(-1, 9)
    slopes = np.stack([np.kron(slope, value), np.kron(value, slope)], axis=1)
    return nodes, np.kron(value, value), slopes, np.kron(weights, weights)


def section_axes(y: np.ndarray, z: np.ndarray, setting: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Components along Y and Z as those along the normal and the chord. The opposite setting turns back."""
    cos, sin = np.cos(setting), np.sin(setting)
    return cos * y - sin * z, sin * y + cos * z


def _turned(points: np.ndarray, setting: float) -> np.ndarray:
    """(Y, Z) as (n, c)."""
    cos, sin = np.cos(setting), np.sin(setting)
    return np.asarray(points @ np.array([[cos, sin], [-sin, cos]]))


def _principal_setting(points: np.ndarray, areas: np.ndarray, chord: np.ndarray) -> float:
    """Of the principal axis that lies nearest the chord."""
    stagger = np.arctan2(*chord)
    normal, chordwise = _turned(points, stagger).T
    product, difference = areas @ (normal * chordwise), areas @ (chordwise**2 - normal**2)
    if abs(product) < 1e-9 * (areas @ chordwise**2):
        return float(stagger)
    return float(stagger + np.arctan2(2 * product * np.copysign(1, difference), abs(difference)) / 2)


def section_properties(lattice: np.ndarray) -> SectionProperties:
    """Of the section filled by `lattice` (across, chordwise, 2): Y and Z in m, odd counts both ways."""
    nodes, shapes, slopes, weights = _elements(*lattice.shape[:2])
    corners = lattice.swapaxes(0, 1).reshape(-1, 2)[nodes]
    (a, b), (c, d) = np.moveaxis(slopes @ corners[:, None], (2, 3), (0, 1))
    determinant = a * d - b * c
    inverse = np.moveaxis(np.array([[d, -b], [-c, a]]) / determinant, (0, 1), (2, 3))
    areas = (np.abs(determinant) * weights).ravel()
    points = (shapes @ corners).reshape(-1, 2)
    centroid = areas @ points / areas.sum()
    setting = _principal_setting(points - centroid, areas, (lattice[:, -1] - lattice[:, 0]).mean(axis=0))
    normal, chordwise = _turned(points - centroid, setting).T
    gradients = _turned((inverse @ slopes).swapaxes(2, 3), setting).swapaxes(2, 3)
    swirl = np.column_stack([-chordwise, normal])
    nodal = _warping(nodes, gradients, areas, swirl)[nodes]
    slope = (gradients @ nodal[:, None, :, None]).reshape(-1, 2)
    plane = np.array([np.ones_like(normal), normal, chordwise])
    moments = plane**2 @ areas

    def split(values: np.ndarray) -> tuple[np.ndarray, float]:
        linear = plane @ (areas * values) / moments
        return linear, areas @ (values - linear @ plane) ** 2

    tilt, warping_constant = split((nodal @ shapes.T).ravel())
    helix, helix_constant = split(((slope - tilt[1:]) * swirl).sum(axis=1))
    off_camber = _turned(lattice - (lattice[0] + lattice[-1]) / 2, setting)[..., 0].T.ravel()
    own = areas @ (off_camber[nodes] @ shapes.T).ravel() ** 2
    return SectionProperties(
        area=moments[0],
        flap_inertia=moments[1],
        edge_inertia=moments[2],
        torsion_constant=areas @ ((slope + swirl) ** 2).sum(axis=1),
        setting=np.asarray(setting),
        fibre=np.abs(_turned(lattice - centroid, setting)[..., 0]).max(),
        thickness=np.linalg.norm(lattice[-1] - lattice[0], axis=1).max(),
        centroid_y=centroid[0],
        centroid_z=centroid[1],
        shear_normal=-tilt[2],
        shear_chordwise=tilt[1],
        warping_constant=np.asarray(warping_constant),
        helix_mean=helix[0],
        helix_normal=helix[1],
        helix_chordwise=helix[2],
        helix_constant=np.asarray(helix_constant),
        camber_share=np.maximum(1 - own / moments[1], 0),
    )


def _warping(nodes: np.ndarray, gradients: np.ndarray, areas: np.ndarray, swirl: np.ndarray) -> np.ndarray:
    """The nodal ψ that makes ∫ |∇ψ + swirl|² least. `gradients` is (elements, points, 2, 9)."""
    count, flat = nodes.max() + 1, gradients.reshape(len(nodes), -1, 9)
    weighted = (flat * np.repeat(areas, 2).reshape(len(nodes), -1, 1)).swapaxes(1, 2)
    below = nodes[:, :, None] - nodes[:, None]
    places = (below * count + nodes[:, None])[below >= 0]
    band = np.bincount(places, (weighted @ flat)[below >= 0], (below.max() + 1) * count).reshape(-1, count)
    load = np.bincount(nodes.ravel(), (weighted @ swirl.reshape(len(nodes), -1, 1)).ravel())
    band[0, 0] *= 2  # Fixes the free constant.
    return np.asarray(solveh_banded(band, -load, lower=True, check_finite=False))
