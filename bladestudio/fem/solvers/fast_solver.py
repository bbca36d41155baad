"""The fast method: grow the shared basis from residuals until every nodal diameter has converged.

The error of a mode x with xᴴ K x = 1 is measured as rᴴ K⁻¹ r, r = (K − λM) x, with the factorization
of that phase, at this speed or at one with nearly the same stiffness.
It is the relative error of λ, up to the gap to the modes left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bladestudio.core.parallel import spread
from bladestudio.fem.linalg.factorization import DenseFactor
from bladestudio.fem.linalg.lapack import NotPositive, eigenvalue_range, lowest_modes
from bladestudio.fem.solvers.cyclic_factor import CyclicFactor, faces_that_fit
from bladestudio.fem.solvers.gyroscopic import lowest_whirls
from bladestudio.fem.solvers.prestress import State
from bladestudio.fem.solvers.reduced import NotConverged, Pencil, Problem, Samples, guard_count
from bladestudio.fem.solvers.shared_basis import SharedBasis

TOLERANCE = 2e-5
_GUARD_TOLERANCE = 2e-3
_MOST_CONTRAST = 4.0
"""The largest ratio of energies between a stiffness and the factorization that stands in for it."""
_ROUNDS = 60
_BATCH = 12
"""Nodal diameters converged together; each holds a dense factor of the face meanwhile."""


@dataclass
class _Ritz:
    """Modes of one nodal diameter, and their corrections scaled so that 1 is the tolerance."""

    values: np.ndarray
    weights: np.ndarray
    terms: np.ndarray
    """(operators, m, k): what each operator acts on in the residual."""
    interior: np.ndarray
    face: np.ndarray
    errors: np.ndarray


class FastSolver:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._sector = problem, problem.sector
        self.samples = Samples(problem)
        self._basis = SharedBasis(problem.sector, problem.coriolis)
        self._phases = problem.sector.phases
        self._snapshots: list[list[np.ndarray]] = [[] for _ in self._phases]
        self._factorized: tuple[int, CyclicFactor] | None = None
        """The last sample that had a factorization of its own."""
        self._contrast = 1.0

    def suits(self, state: State) -> bool:
        """Whether the stiffness is so like the factorized one that this can weigh the residuals.

        The two differ most in the soft shapes, which the basis holds.
        """
        basis = self._basis
        if self._factorized is None or self._factorized[1] is not state.factor:
            return False
        pair = self._sampled(self._factorized[0]), basis.trial(state.matrices)

        def contrast(phase: complex) -> float:
            try:
                ratios = eigenvalue_range(*(basis.tied(each, phase, 1.0) for each in pair))
            except NotPositive:
                return np.inf
            return max(ratios[1], 1 / ratios[0]) if ratios[0] > 0 else np.inf

        self._contrast = max(spread(contrast, [self._phases[d] for d in _pilots(range(len(self._phases)))]))
        return self._contrast <= _MOST_CONTRAST

    def add(self, state: State) -> list[np.ndarray]:
        self.samples.add(state)
        self.revisit(state, len(self.samples.speeds_sq) - 1)
        if not self._basis.size:
            self._seed(state)
        return list(self.deepen(state, dict.fromkeys(range(len(self._phases)), self._problem.count)).values())

    def _sampled(self, sample: int) -> np.ndarray:
        return self._basis.sampled(sample, partial(self.samples.matrices, sample))

    def revisit(self, state: State, sample: int) -> None:
        if not state.borrowed:
            self._factorized, self._contrast = (sample, state.factor), 1.0
        self._basis.move_to(state, sample)

    def deepen(self, state: State, counts: dict[int, int]) -> dict[int, np.ndarray]:
        state.factor.restore()
        diameters, pilots = list(counts), _pilots(list(counts))
        others = [diameter for diameter in diameters if diameter not in pilots]
        batches = -(-len(others) // min(_BATCH, faces_that_fit(self._sector)))
        found: dict[int, _Ritz] = {}
        for batch in (pilots, *(others[start::batches] for start in range(batches))):
            found |= self._converge(state, {diameter: counts[diameter] for diameter in batch})
        for diameter, ritz in found.items():
            self._snapshots[diameter].append(ritz.weights)
        return {diameter: found[diameter].values for diameter in diameters}

    def _seed(self, state: State) -> None:
        """Start from the response to random inertia loads, in which no low mode is absent."""
        sector, factor, width = self._sector, state.factor, guard_count(self._problem.count) + 6
        shapes = np.random.default_rng(1).standard_normal((sector.size, min(width, sector.size)))
        solved = factor.interior.forward(sector.mass @ shapes)
        if sector.inner_size >= width:  # Otherwise too few interior shapes load the faces.
            solved[: sector.inner_size] = _orthonormal(solved[: sector.inner_size])
            solved[sector.inner_size :] = 0
            solved = factor.interior.forward(sector.mass @ factor.interior.backward(solved))
        solved, faces = np.split(solved, [sector.inner_size])
        solved = _orthonormal(solved) if sector.inner_size >= width else np.eye(sector.inner_size)
        moved = factor.periodic_face.solve(sector.operator.collect(faces, 1.0))
        count = sector.operator.confined
        confined = np.eye(sector.face_size, count)
        if count:
            confined /= np.sqrt(factor.face_mean.diagonal()[:count].mean())
        self._basis.extend(solved, np.hstack([confined, self._new_face_shapes(state, moved, 1e-6, 0.0)]))

    def _converge(self, state: State, counts: dict[int, int]) -> dict[int, _Ritz]:
        faces: dict[int, DenseFactor] = {}
        found: dict[int, _Ritz] = {}

        def improve(diameter: int) -> bool:
            if diameter not in faces:
                faces[diameter] = state.factor.rough_face_factor(self._phases[diameter])
            ritz = found[diameter] = self._ritz(
                state, self._phases[diameter], faces[diameter], counts[diameter]
            )
            if done := len(ritz.values) >= counts[diameter] and ritz.errors.max() <= 1:
                del faces[diameter]
            return done

        # A larger basis only lowers the Ritz values, so what has converged is not looked at again.
        pending = list(counts)
        for _ in range(_ROUNDS):
            pending = [d for d, done in zip(pending, spread(improve, pending), strict=True) if not done]
            if not pending:
                return found
            self._enrich(state, [found[diameter] for diameter in pending])
        raise NotConverged(f"its residuals stayed above the bound for {_ROUNDS} rounds")

    def _tied(self, phase: complex) -> tuple[np.ndarray, np.ndarray]:
        return self._basis.tied(self._basis.stiffness, phase, 1.0), self._basis.tied(self._basis.mass, phase)

    def _ritz(self, state: State, phase: complex, face: DenseFactor, count: int) -> _Ritz:
        self._sector.tick()
        basis, tied, shift = self._basis, self._tied(phase), self._problem.shift
        values, vectors = lowest_modes(*tied, guard_count(count))
        ranks, factors = np.arange(len(values)), np.array([1 + 0 * values, -values, 0 * values])
        if basis.gyroscopic is not None and (speed := np.sqrt(state.speed_sq)):
            # The modes without Coriolis forces stay too, since Sturm's count is of them.
            coupling = 1j * basis.tied(basis.gyroscopic, phase)
            omegas, whirls = lowest_whirls(*tied, coupling, shift, speed, guard_count(count))
            vectors, ranks = np.hstack([vectors, whirls]), np.append(ranks, np.arange(len(omegas)) // 2)
            factors = np.hstack([factors, [1 + 0 * omegas, -(omegas**2) - shift, 2j * speed * omegas]])
        weights = basis.untied(vectors, phase)
        scales = np.sqrt(self._contrast / np.where(ranks < count, TOLERANCE, _GUARD_TOLERANCE))
        terms = weights * (factors[: len(basis.sketched)] * scales)[:, None, :]
        residual = (basis.sketched @ terms.view(float)).sum(axis=0).view(complex)
        interior, faces = np.split(residual, [len(residual) - self._sector.size + self._sector.inner_size])
        halfway = face.forward(self._sector.operator.collect(faces, phase))
        errors = (np.abs(interior) ** 2).sum(axis=0) + (np.abs(halfway) ** 2).sum(axis=0)
        moves = face.backward(halfway).astype(complex)
        return _Ritz(values, weights, terms, interior, moves, errors)

    def _enrich(self, state: State, pending: list[_Ritz]) -> None:
        """Add the leading directions of the corrections that are still needed."""

        def gather(parts: list[np.ndarray]) -> np.ndarray:
            kept = [part[..., ritz.errors > 0.3] for part, ritz in zip(parts, pending, strict=True)]
            return np.ascontiguousarray(np.concatenate(kept, axis=-1)).view(float)

        interior, moves = gather([ritz.interior for ritz in pending]), gather([ritz.face for ritz in pending])
        # Far from convergence the modes are poor, and only their largest corrections are worth having.
        floor = max(0.15, 2e-3 * max(ritz.errors.max() for ritz in pending))
        for limits in ((0.0, floor), (0.1, 1e-6)):
            mix, face_shapes = (
                _leading(interior.T @ interior, *limits),
                self._new_face_shapes(state, moves, *limits),
            )
            if mix.shape[1] + face_shapes.shape[1]:
                terms = gather([ritz.terms for ritz in pending])
                return self._basis.extend(self._basis.residual(terms @ mix), face_shapes)
        raise NotConverged("its basis stopped growing")

    def _new_face_shapes(self, state: State, moves: np.ndarray, ratio: float, floor: float) -> np.ndarray:
        """What is new in these moves of the face's unconfined DOFs, orthonormal in its mean stiffness."""
        stiffness, first = state.factor.face_mean, self._sector.operator.confined
        known, moves = self._basis.face_shapes[:, first:], moves * (np.arange(len(moves)) >= first)[:, None]
        forces = stiffness @ known
        moves = moves - known @ np.linalg.solve(known.T @ forces, forces.T @ moves)
        return moves @ _leading(moves.T @ (stiffness @ moves), ratio, floor)

    def known_values(self, diameter: int, limit: float) -> np.ndarray:
        matrices, wanted = self._tied(self._phases[diameter]), 2 * guard_count(self._problem.count)
        while (values := lowest_modes(*matrices, wanted)[0])[-1] < limit and len(values) == wanted:
            wanted *= 2
        return values

    def pencils(self) -> list[Pencil]:
        basis = self._basis
        stiffness = np.array([self._sampled(sample) for sample in range(len(self.samples.speeds_sq))])

        def pencil(diameter: int) -> Pencil:
            modes = np.hstack(
                [np.pad(w, ((0, basis.size - len(w)), (0, 0))) for w in self._snapshots[diameter]]
            )
            # Snapshots of near speeds are nearly alike, and projecting them as they are would lose digits.
            modes, sizes, _ = np.linalg.svd(modes, full_matrices=False)
            # A soft mode can be a large sum of stiff shapes that nearly cancel: it must keep its unit energy.
            modes = np.ascontiguousarray((modes * np.maximum(sizes, 1))[:, sizes > 1e-4])

            def projected(matrix: np.ndarray) -> np.ndarray:
                return modes.conj().T @ (matrix @ modes.view(float)).view(complex)

            skew = None if basis.gyroscopic is None else projected(basis.gyroscopic)
            return self.samples.pencil(diameter, projected(stiffness), projected(basis.mass), skew, modes)

        return spread(pencil, range(len(self._phases)))

    def basis(self) -> np.ndarray:
        return self._basis.vectors()


def _pilots(diameters: Sequence[int]) -> list[int]:
    """A few well-spread nodal diameters, which teach the basis nearly all that the others need."""
    last = len(diameters) - 1
    return [diameters[index] for index in sorted({0, min(1, last), last // 3, last})]


def _orthonormal(columns: np.ndarray) -> np.ndarray:
    return np.linalg.qr(columns)[0]


def _leading(gram: np.ndarray, ratio: float, floor: float) -> np.ndarray:
    """Combinations of unit norm whose energy passes `floor` and `ratio` times the largest."""
    energy, directions = np.linalg.eigh(gram)
    kept = energy > max(floor, max(ratio, 1e-12) * energy.max(initial=0))
    return directions[:, kept] / np.sqrt(energy[kept])
