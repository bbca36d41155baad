"""The plain method: one full shift-invert eigensolution for each nodal diameter and speed."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from bladestudio.fem.linalg.lapack import lowest_modes
from bladestudio.fem.solvers.gyroscopic import lowest_whirls
from bladestudio.fem.solvers.prestress import State
from bladestudio.fem.solvers.reduced import NotConverged, Pencil, Problem, Samples, guard_count


class PlainSolver:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._sector = problem, problem.sector
        self.samples = Samples(problem)
        self._phases = problem.sector.phases
        self._values: dict[int, np.ndarray] = {}
        self._shapes = [np.zeros((self._sector.size, 0), complex) for _ in self._phases]

    def suits(self, state: State) -> bool:
        return False

    def add(self, state: State) -> list[np.ndarray]:
        self.samples.add(state)
        return list(self.deepen(state, dict.fromkeys(range(len(self._phases)), self._problem.count)).values())

    def revisit(self, state: State, sample: int) -> None:
        """It keeps nothing that depends on the speed."""

    def deepen(self, state: State, counts: dict[int, int]) -> dict[int, np.ndarray]:
        self._values |= (
            found := {d: self._solve(state, d, guard_count(count)) for d, count in counts.items()}
        )
        return found

    def known_values(self, diameter: int, limit: float) -> np.ndarray:
        return self._values[diameter]

    def _solve(self, state: State, diameter: int, count: int) -> np.ndarray:
        sector, phase = self._sector, self._phases[diameter]
        face = state.factor.face_factor(phase)

        def respond(shapes: np.ndarray) -> np.ndarray:
            return state.factor.solve(sector.mass @ shapes.reshape(sector.size, -1), phase, face)

        random, unknowns = np.random.default_rng(diameter), sector.independent.stop
        if unknowns - sector.operator.confined < 3 * count + 20:
            shapes = random.standard_normal((sector.size, unknowns))
        else:
            operator = LinearOperator((sector.size,) * 2, respond, dtype=complex)
            try:
                shapes = eigs(operator, count, v0=respond(random.standard_normal(sector.size)), tol=1e-9)[1]
            except ArpackError as error:
                raise NotConverged("the eigensolver did not converge") from error
        shapes = _orthonormal(respond(shapes))
        values, vectors = lowest_modes(*self._projected(state, shapes), count)
        modes = shapes @ vectors
        if self._problem.coriolis and state.speed_sq:
            modes = np.hstack(
                [modes, self._whirls(state, modes, lambda loads: state.factor.solve(loads, phase, face))]
            )
        self._remember(state, diameter, modes)
        return values

    def _projected(self, state: State, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self._sector.project(state.matrices, shapes), shapes.conj().T @ (self._sector.mass @ shapes)

    def _whirls(
        self, state: State, modes: np.ndarray, solve: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray:
        """Subspace iteration from the modes without Coriolis forces to those with them."""
        sector, shift, count = self._sector, self._problem.shift, guard_count(self._problem.count)
        whirls, last = modes, np.inf
        for _ in range(50):
            responses = solve(np.hstack([sector.mass @ whirls, sector.gyroscopic @ whirls]))
            shapes = _orthonormal(np.hstack([modes, whirls, responses]))
            coupling = 1j * shapes.conj().T @ (sector.gyroscopic @ shapes)
            omegas, vectors = lowest_whirls(
                *self._projected(state, shapes), coupling, shift, np.sqrt(state.speed_sq), count
            )
            whirls, values = shapes @ vectors, omegas[: 2 * self._problem.count] ** 2 + shift
            # A free rotor has double roots, which rounding alone moves further.
            if np.abs(last / values - 1).max() < (1e-5 if shift else 2e-6):
                return whirls
            last = values
        raise NotConverged("the iteration on Coriolis forces did not converge")

    def _remember(self, state: State, diameter: int, modes: np.ndarray) -> None:
        """Keep only the part of these modes that the earlier samples do not already span."""
        known = self._shapes[diameter]
        size = known.shape[1]
        energy = self._sector.project(state.matrices, np.hstack([known, modes]))
        inside = np.linalg.solve(energy[:size, :size], energy[:size, size:])
        left, directions = np.linalg.eigh(energy[size:, size:] - energy[size:, :size] @ inside)
        left, directions = np.sqrt(left[left > 1e-8]), directions[:, left > 1e-8]
        self._shapes[diameter] = np.hstack([known, (modes - known @ inside) @ (directions / left)])

    def pencils(self) -> list[Pencil]:
        sector = self._sector
        stiffness: list[list[np.ndarray]] = [[] for _ in self._shapes]
        for sample in range(len(self.samples.speeds_sq)):
            matrices = self.samples.matrices(sample)
            for projected, shapes in zip(stiffness, self._shapes, strict=True):
                projected.append(sector.project(matrices, shapes))
        pencils, start, total = [], 0, 2 * sum(shapes.shape[1] for shapes in self._shapes)
        for diameter, (projected, shapes) in enumerate(zip(stiffness, self._shapes, strict=True)):
            size = shapes.shape[1]
            # The real basis holds each shape's real and imaginary parts side by side.
            coefficients = np.zeros((total, size), complex)
            coefficients[start : start + 2 * size] = np.kron(np.eye(size), [[1], [1j]])
            mass = shapes.conj().T @ (sector.mass @ shapes)
            skew = shapes.conj().T @ (sector.gyroscopic @ shapes) if self._problem.coriolis else None
            pencils.append(self.samples.pencil(diameter, np.array(projected), mass, skew, coefficients))
            start += 2 * size
        return pencils

    def basis(self) -> np.ndarray:
        return np.ascontiguousarray(np.hstack(self._shapes)).view(float)


def _orthonormal(shapes: np.ndarray) -> np.ndarray:
    """Without the directions that are only rounding, which would break the constraints."""
    lengths = np.linalg.norm(shapes, axis=0)
    directions, sizes, _ = np.linalg.svd(shapes / np.where(lengths, lengths, 1), full_matrices=False)
    return np.ascontiguousarray(directions[:, sizes > 1e-9])
