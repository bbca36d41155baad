"""Elements of a twisted, rotating beam that bends both ways, twists, warps and stretches.

Every freedom is a cubic of its own in each element. Integrating the stiffness at three points keeps the
shear from locking, so that a very large shear stiffness gives the Euler-Bernoulli beam.
"""

from collections.abc import Sequence
from copy import copy
from itertools import pairwise

import numpy as np

from bladestudio.analysis.classical.beam.section import section_axes
from bladestudio.analysis.classical.beam.stations import Beam
from bladestudio.core.errors import InputError

FREEDOMS = ("x", "y", "z", "twist", "about_y", "about_z", "warping")
"""At each node: the centroid's displacements in m (radial, tangential, axial), the section's right-handed
rotations about X, Y and Z in rad, and its warping in rad/m. Without shear,
about_z = dy/dx and about_y = −dz/dx."""

_NODES = np.array([-1, -(0.2**0.5), 0.2**0.5, 1])
_SHEAR_FACTOR = 5 / 6
_RIGID_SHEAR = 1e6  # times EI / span²
_CLOSEST = 1e-4  # of the span, between the ends of an element
_RAD_PER_RPM = np.pi / 30


def _element_ends(beam: Beam, radii: Sequence[float], elements: int) -> np.ndarray:
    """Closer where the stiffness changes fast, and at the root, where warping is held."""
    root, tip, near = beam.radius[0], beam.radius[-1], _CLOSEST * beam.span
    if any(not root - near <= radius <= tip + near for radius in radii):
        raise InputError(f"A radius lies off the blade, which reaches from {root:g} m to {tip:g} m.")
    fixed = [root, tip]
    for radius in (*radii, *beam.breaks, root + 0.3 * beam.span / elements):
        if np.abs(np.subtract(fixed, radius)).min() > near:
            fixed.append(radius)
    changes = np.abs(np.diff(np.log(beam.sections.flap_inertia))) / 2 + np.abs(np.diff(beam.sections.setting))
    demand = np.append(0, np.cumsum(elements * np.diff(beam.radius) / beam.span + changes))
    ends = [root]
    for first, last in pairwise(np.interp(sorted(fixed), beam.radius, demand)):
        steps = np.linspace(first, last, max(int(np.ceil(last - first - 0.3)), 1) + 1)
        ends += list(np.interp(steps[1:], demand, beam.radius))
    return np.array(ends)


def _interpolation(ends: np.ndarray, order: int) -> tuple[np.ndarray, ...]:
    """Radii (g,) and lengths (g,) of Gauss points, and the values and slopes (g, nodes) there."""
    at, weights = np.polynomial.legendre.leggauss(order)
    powers, halves = np.arange(4), np.diff(ends) / 2
    inverse = np.linalg.inv(_NODES[:, None] ** powers)
    values, slopes = np.zeros((2, len(halves), order, 3 * len(halves) + 1))
    for index, half in enumerate(halves):
        nodes = slice(3 * index, 3 * index + 4)
        values[index, :, nodes] = at[:, None] ** powers @ inverse
        slopes[index, :, nodes] = powers[1:] * at[:, None] ** powers[:3] @ inverse[1:] / half
    radius = ends[:-1, None] + np.outer(halves, at + 1)
    flat = (radius.size, -1)
    return radius.ravel(), np.outer(halves, weights).ravel(), values.reshape(flat), slopes.reshape(flat)


def _energy(weights: Sequence[np.ndarray], strains: Sequence[np.ndarray]) -> np.ndarray:
    """Σ strainᵀ weight strain, for weights (g,) and strains (g, q)."""
    stacked = np.concatenate(strains)
    return np.asarray(stacked.T @ (np.concatenate(weights)[:, None] * stacked))


class BeamModel:
    """The beam's matrices in the coordinates of `basis` (nodes, 7, q); at first, its free freedoms.

    `spin_stiffness` is what a spin of 1 rad/s adds to the `elastic` stiffness.
    """

    def __init__(
        self, beam: Beam, shear: bool = True, radii: Sequence[float] = (), elements: int = 8
    ) -> None:
        self.beam, self.shear = beam, shear
        ends = _element_ends(beam, [*radii, *(place for place, _ in beam.point_masses)], elements)
        inner = ends[:-1, None] + np.outer(np.diff(ends), (_NODES[:3] + 1) / 2)
        self.radius = np.append(inner, ends[-1])
        self._coarse, self._fine = _interpolation(ends, 3), _interpolation(ends, 4)
        self._sections = beam.at(self._coarse[0])
        self.use(self._free_basis())

    def node(self, radius: float) -> int:
        return 3 * int(np.abs(self.radius[::3] - radius).argmin())

    def variant(self, beam: Beam) -> "BeamModel":
        """The same nodes with other sections, so that the shapes of the two can be compared."""
        other = copy(self)
        other.beam, other._sections = beam, beam.at(self._coarse[0])
        other.use(other._free_basis())
        return other

    def reduced(self, vectors: np.ndarray) -> "BeamModel":
        """The same beam in the coordinates of a few `vectors` (q, k)."""
        other = copy(self)
        other.use(self.basis @ vectors)
        return other

    def use(self, basis: np.ndarray) -> None:
        """Change to other coordinates, such as a few modes."""
        self.basis = basis
        self._strains = self._strain_operators()
        self.mass, self.spin_stiffness = self._inertia()

    def stiffness(self, speed_rpm: float) -> np.ndarray:
        """With the moduli, the centrifugal tension and the spin softening of that speed."""
        return np.asarray(self.elastic(speed_rpm) + (speed_rpm * _RAD_PER_RPM) ** 2 * self.spin_stiffness)

    def elastic(self, speed_rpm: float) -> np.ndarray:
        radius, lengths = self._coarse[:2]
        s, (young, rigidity) = self._sections, self.beam.moduli(radius, speed_rpm)
        polar = s.flap_inertia + s.edge_inertia + s.area * (s.shear_normal**2 + s.shear_chordwise**2)
        shears = [
            _SHEAR_FACTOR * rigidity * s.area if self.shear else _RIGID_SHEAR * young * i / self.beam.span**2
            for i in (s.flap_inertia, s.edge_inertia)
        ]
        pulled = (s.area, s.flap_inertia, s.edge_inertia, s.warping_constant, s.helix_constant)
        lag = np.maximum(polar - s.torsion_constant, 1e-3 * polar) * (s.warping_constant > 0)
        weights = [*(young * each for each in pulled), rigidity * s.torsion_constant, rigidity * lag, *shears]
        matrix = _energy([lengths * each for each in weights], self._strains)
        turn = self.basis[0, 3:6]
        return np.asarray(matrix + self.beam.root_stiffness * turn.T @ turn)

    def motions(self, vectors: np.ndarray) -> np.ndarray:
        """Kinetic energies (4, k) of `vectors` (q, k): flapwise, edgewise, in torsion and in stretch."""
        radius, lengths, values, _ = self._fine
        s, (x, y, z, twist, *_) = self.beam.at(radius), _fields(values, self.basis @ vectors)
        normal, chordwise = section_axes(y, z, s.setting[:, None])
        inertias = (s.area, s.area, s.flap_inertia + s.edge_inertia, s.area)
        parts = zip(inertias, (normal, chordwise, twist, x), strict=True)
        return self.beam.density * np.array([(lengths * inertia) @ motion**2 for inertia, motion in parts])

    def _free_basis(self) -> np.ndarray:
        free = np.ones((len(self.radius), len(FREEDOMS)), bool)
        free[0] = False
        free[:, -1] &= bool(self.beam.sections.warping_constant.any())
        basis = np.eye(free.size)[:, free.ravel()].reshape(*free.shape, -1)
        if self.beam.root == "clamped":
            return basis
        setting = 0.0 if self.beam.root == "axial_pin" else self.beam.sections.setting[0]
        hinge = np.zeros((*free.shape, 1))
        hinge[0, 4:6, 0] = np.sin(setting), np.cos(setting)
        return np.concatenate([basis, hinge], axis=2)

    def _strain_operators(self) -> list[np.ndarray]:
        """Each (g, q), in the order of the weights in `elastic`."""
        radius, _, values, slopes = self._coarse
        beam, s = self.beam, self._sections
        *_, twist, about_y, about_z, warping = _fields(values, self.basis)
        dx, dy, dz, torsion, bend_y, bend_z, bimoment = _fields(slopes, self.basis)
        lines = (beam.sections.centroid_y, beam.sections.centroid_z, beam.sections.setting)
        lean, sweep, turning = (beam.rate(line, radius)[:, None] for line in lines)
        helix = turning * warping
        edge, flap = section_axes(bend_y, bend_z, s.setting[:, None])
        shear_y, shear_z = dy - about_z + sweep * twist, dz + about_y - lean * twist
        normal, chordwise = section_axes(shear_y, shear_z, s.setting[:, None])
        return [
            dx + lean * about_z - sweep * about_y + helix * s.helix_mean[:, None],
            helix * s.helix_normal[:, None] - flap,
            helix * s.helix_chordwise[:, None] + edge,
            bimoment,
            helix,
            torsion,
            torsion - warping,
            normal - torsion * s.shear_chordwise[:, None],
            chordwise + torsion * s.shear_normal[:, None],
        ]

    def _inertia(self) -> tuple[np.ndarray, np.ndarray]:
        """The mass, and the stiffness per squared spin."""
        radius, lengths, values, slopes = self._fine
        s, masses = self.beam.at(radius), self.beam.density * lengths
        x, y, z, twist, about_y, about_z, _ = _fields(values, self.basis)
        _, dy, dz, torsion, *_ = _fields(slopes, self.basis)
        line, flap, edge = masses * s.area, masses * s.flap_inertia, masses * s.edge_inertia
        pull = lengths * self.beam.pull(radius)
        in_plane = _energy([line, line], [x, y])
        mass = _energy([line, flap + edge], [z, twist])
        for place, kilograms in self.beam.point_masses:
            there = self.basis[self.node(place)]
            in_plane += kilograms * there[:2].T @ there[:2]
            mass += kilograms * np.outer(there[2], there[2])
        # The spin turns a chord towards the plane of rotation (the propeller moment).
        propeller = (flap - edge) * np.cos(2 * s.setting)
        centrifugal = _energy([pull, pull, pull * (flap + edge) / line, propeller], [dy, dz, torsion, twist])
        if self.shear:
            mass += _energy([edge, flap], section_axes(about_y, about_z, s.setting[:, None]))
            cos, sin = np.cos(s.setting), np.sin(s.setting)
            tilt = about_y.T @ (((edge - flap) * cos * sin)[:, None] * about_z)
            centrifugal += (tilt + tilt.T) / 2 - _energy([edge * cos**2 + flap * sin**2], [about_y])
        return mass + in_plane, centrifugal - in_plane


def _fields(operator: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """(7, g, q)."""
    return np.asarray(operator @ basis.swapaxes(0, 1))
