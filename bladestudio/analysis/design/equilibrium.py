"""A solid at one speed: the energies of given modes, and how its equilibrium answers a small force.

Displacements and shapes are the blocks (t, 3) of `fem.elements.group`. A mode of the angular frequency ω has
ω² m − 2 Ω ω g − k = 0, where k, m and g are its forms of stiffness, mass and Coriolis coupling.
"""

from typing import NamedTuple

import numpy as np

from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import mode_at
from bladestudio.analysis.structure.loading import SteadyLoads, sector_of
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import body_of
from bladestudio.analysis.structure.stress import measure, nodal_average
from bladestudio.core.progress import Ticker
from bladestudio.fem.solvers.cyclic_factor import CyclicFactor
from bladestudio.fem.solvers.memory import require_for_sector
from bladestudio.fem.solvers.prestress import LoadPath, free_shift, speed_sq_of, spin_shift

_MODES_AT_ONCE = 16
_SHIFT_ITERATIONS = 12
_POLISHES = 3


class Forms(NamedTuple):
    """Each is (elements, modes)."""

    stiffness: np.ndarray
    mass: np.ndarray
    coupling: np.ndarray

    def mismatch(self, omega: np.ndarray, speed: float) -> np.ndarray:
        """k + 2 Ω ω g − ω² m, with Ω = `speed` in rad/s; that is 0 without Coriolis forces."""
        return np.asarray(self.stiffness + 2 * speed * omega * self.coupling - omega**2 * self.mass)

    def inertia(self, omega: np.ndarray, speed: float) -> np.ndarray:
        """(modes,): a change in the sum of `mismatch` over this is the change in ω."""
        return np.asarray(2 * (omega * self.mass - speed * self.coupling).sum(axis=0))


class Spinning:
    """The elements of `solid` under its loads at one speed. `large` is the kind of prestress."""

    def __init__(self, solid: Solid, speed_rpm: float, large: bool) -> None:
        self._solid, self._spin, self._large = solid, speed_sq_of(speed_rpm), large
        cold = body_of(solid)
        self._loads = SteadyLoads(solid, cold) if solid.loads.gas or solid.loads.temperature else None
        self.body = self._loads.body(self._spin) if self._loads else cold

    def _gathered(self, shapes: np.ndarray) -> np.ndarray:
        """(k, t, 3) as (e, 3, w, k), in the order of the element matrices."""
        return np.ascontiguousarray(shapes.T[:, self.body.dof_blocks].swapaxes(0, 1))

    def _times(self, matrices: np.ndarray, displacement: np.ndarray) -> np.ndarray:
        """Forces (t, 3) of element matrices."""
        each = matrices @ self._gathered(displacement[None]).reshape(len(matrices), -1, 1)
        forces = np.zeros(displacement.shape)
        np.add.at(forces, self.body.dof_blocks, each.reshape(len(each), 3, -1).swapaxes(1, 2))
        return forces

    def unbalance(self, displacement: np.ndarray) -> np.ndarray:
        """The loads less the internal forces (t, 3)."""
        body, rest = self.body, self.body.at_rest()
        about = displacement if self._large else rest
        forces = body.centrifugal_force(about, self._spin) - body.internal_force(about)
        if self._loads:
            forces += self._loads.force(about, self._spin)
        if self._large:
            return forces
        elastic = body.tangent(rest, 0.0, False, body.point_stress(rest, rest, 0.0))
        return forces - self._times(elastic, displacement)

    def forms(self, displacement: np.ndarray, shapes: np.ndarray) -> Forms:
        """Of complex `shapes` (k, t, 3) about this displacement."""
        body, parts = self.body, []
        tangent, moves = body.tangent(displacement, self._spin, self._large), body.translates[body.dof_blocks]
        for start in range(0, len(shapes), _MODES_AT_ONCE):
            own = self._gathered(shapes[start : start + _MODES_AT_ONCE])
            flat = own.reshape(len(own), -1, own.shape[3])
            forces = (tangent @ flat.view(float)).view(complex)
            momenta = (body.element_mass[:, None] @ own.view(float)).view(complex)
            parts.append(
                (
                    (flat.conj() * forces).real.sum(axis=1),
                    (own.conj() * momenta).real.sum(axis=(1, 2)),
                    -2 * ((own[:, 1].conj() * momenta[:, 0]).imag * moves[..., None]).sum(axis=1),
                )
            )
        return Forms(*np.concatenate(parts, axis=2))

    def stiffening(self, displacement: np.ndarray, shape: np.ndarray) -> np.ndarray:
        """The gradient (t, 3) of a shape's stiffness form with respect to the static displacement.

        It is the second difference of the internal forces along the shape, which for solids are cubic.
        Linear prestress lacks the part that comes from the elements' turning.
        """
        body, rest = self.body, self.body.at_rest()
        about, gradient = displacement if self._large else rest, body.at_rest()
        scale = 1e-3 * np.ptp(body.nodes, axis=0).max() / np.abs(shape[: len(body.nodes)]).max()
        for part in (scale * shape.real, scale * shape.imag):
            gradient += body.internal_force(about + part) + body.internal_force(about - part)
            gradient -= 2 * body.internal_force(about)
            if not self._large:
                gradient -= 2 * self._times(
                    body.tangent(part, 0.0, False) - body.tangent(rest, 0.0, False), part
                )
        return gradient / scale**2

    def von_mises(self, displacement: np.ndarray) -> np.ndarray:
        """(n,), as the static analysis gives it."""
        mesh = self._solid.mesh
        stress = nodal_average(mesh, self.body, self.body.stress(displacement, self._large))
        return measure("von_mises", stress, mesh.nodes)


class Equilibrium:
    """The static `displacement` at one speed, with the factorization that it was found with."""

    def __init__(self, solid: Solid, speed_rpm: float, large: bool, tick: Ticker) -> None:
        self.solid, self.speed_rpm, self.large = solid, speed_rpm, large
        self.loaded = bool(speed_rpm or solid.loads.gas or solid.loads.temperature)
        self._sector = sector = sector_of(solid, tick)
        require_for_sector(sector, 0)
        speed_sq, least = speed_sq_of(speed_rpm), free_shift(sector)
        self._shift = least and least + spin_shift(speed_sq)
        state = LoadPath(sector, large, self._shift).at(speed_sq)
        self.displacement, self._tangent, self._factor = state.displacement, state.factor, state.factor
        if self.loaded and not large:
            self._factor = CyclicFactor(sector, sector.elastic_stiffness(speed_sq, self._shift))

    def on(self, solid: Solid) -> Spinning:
        return Spinning(solid, self.speed_rpm, self.large)

    def modes(self, sweep: SweepResult, nodal_diameter: int | None) -> tuple[np.ndarray, np.ndarray]:
        """The sweep's angular frequencies (k,) and shapes (k, t, 3) at this speed.

        A frequency's error is of second order in that of its shape, but a sensitivity's is of first order.
        So the shapes are polished by inverse iteration, in the directions that they do not span.
        """
        numbers, sector, body = range(1, sweep.frequencies_hz.shape[2] + 1), self._sector, self._sector.body
        modes = [mode_at(sweep, nodal_diameter, self.speed_rpm, number) for number in numbers]
        omega = 2 * np.pi * np.array([mode.frequency_hz for mode in modes])
        shapes = np.stack(
            [m.shape if m.rotation is None else np.vstack([m.shape, m.rotation]) for m in modes], 2
        )
        phase = complex(np.exp(2j * np.pi * (nodal_diameter or 0) / self.solid.mesh.sectors))
        face, speed = self._tangent.face_factor(phase), self.speed_rpm * np.pi / 30 * sweep.coriolis
        for _ in range(_POLISHES):
            sector.tick()
            momenta = (body.mass @ shapes.reshape(len(shapes), -1)).reshape(shapes.shape)
            turned = 1j * np.cross([0, 0, 1], momenta * body.translates[:, None, None], axisb=1, axisc=1)
            forces = (omega**2 + self._shift) * momenta - 2 * speed * omega * turned
            flat, weights, forces = (
                each.reshape(-1, len(modes)) for each in (shapes, momenta.conj(), forces)
            )
            steps = sector.to_nodes @ self._tangent.solve(sector.to_nodes.T @ forces, phase, face) - flat
            steps -= flat @ np.linalg.lstsq(weights.T @ flat, weights.T @ steps, 1e-8)[0]
            shapes = shapes + steps.reshape(shapes.shape)
        return omega, shapes.transpose(2, 0, 1)

    def response(self, forces: np.ndarray) -> np.ndarray:
        """The further displacement (t, 3) under small forces that are alike in every sector."""
        response = np.zeros(forces.shape)
        if not self.loaded:
            return response
        to_nodes, mass = self._sector.to_nodes, self._sector.body.mass
        # A free body is factorized with a multiple of its mass, which these iterations take out again.
        for _ in range(_SHIFT_ITERATIONS if self._shift else 1):
            loads = to_nodes.T @ (forces + self._shift * (mass @ response)).reshape(-1, 1)
            response = (to_nodes @ self._factor.solve(loads)).reshape(-1, 3)
        return response
