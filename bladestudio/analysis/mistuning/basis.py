"""The rich basis of one band: each nodal diameter's modes, and its static response to mistuning's loads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from bladestudio.analysis.mistuning.case import ForcedCase
from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.waves import Demand, Waves, condensed
from bladestudio.analysis.modes.interference import excited_diameter
from bladestudio.analysis.modes.labels import blade_modes
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import pencil_at
from bladestudio.analysis.structure.loading import sector_of
from bladestudio.core.progress import Ticker
from bladestudio.fem.linalg.lapack import NotPositive
from bladestudio.fem.solvers.prestress import LoadPath, Unstable, speed_sq_of

RICH_TOLERANCE = 1e-6
BLADE_MODES = 10
_MOST_PATTERNS = 60
_MARGIN = 1.05
_LEAST_LEVEL = 5e-3


@dataclass(frozen=True)
class Basis:
    """Real sector shapes `vectors` (3 × blocks, r), in terms of which the `waves` are given.

    Matrices are the blade's, but for `disk_stiffening` and the sector's `gyroscopic`.
    They are (r, r), `participation` is (m, r), `force` (r,).
    """

    vectors: np.ndarray
    waves: tuple[Waves, ...]
    demand: Demand
    stiffness: np.ndarray
    mass: np.ndarray
    stiffening: np.ndarray
    disk_stiffening: np.ndarray
    gyroscopic: np.ndarray
    blade_gyroscopic: np.ndarray
    participation: np.ndarray
    force: np.ndarray
    blade_labels: tuple[str, ...]


def _independent(gram: np.ndarray, ratio: float) -> np.ndarray:
    """Combinations of unit norm, the weightiest first, down to `ratio` of its energy."""
    energy, directions = np.linalg.eigh(gram)
    kept = energy > ratio * max(energy.max(initial=0), 0)
    return np.asarray(directions[:, kept] / np.sqrt(energy[kept]))[:, ::-1]


def _level(wheel: Deviations) -> float:
    """The root mean square of its largest kind of deviation."""
    parts = [each for each in (wheel.stiffness, wheel.modal, wheel.mass) if each is not None]
    return max(_LEAST_LEVEL, *(float(np.sqrt((each**2).mean(axis=0)).max()) for each in parts))


class BasisBuilder:
    """The sector in equilibrium at one speed. `stress` serves the shapes that `build` returns."""

    def __init__(self, sweep: SweepResult, speed_rpm: float, tick: Ticker) -> None:
        self.sweep, self.tick, self._speed_rpm = sweep, tick, speed_rpm
        self.sector = sector = sector_of(sweep.solid, tick)
        self.speed_sq, self.large = speed_sq_of(speed_rpm), sweep.prestress == "large"
        self.state = LoadPath(sector, self.large, sweep.shift).at(self.speed_sq)
        rest, blade = sector.body.at_rest(), sweep.solid.mesh.region("blade")[:, None, None]
        no_stress = sector.body.point_stress(rest, rest, 0.0)
        # Without its stress and its spin softening, the tangent is the part that scales with the modulus.
        self._elastic = sector.stiffness(self.state.displacement, self.speed_sq, self.large, stress=no_stress)
        self._unspun = self._elastic
        if self.speed_sq:
            self._elastic -= sector.stiffness(rest, self.speed_sq, False, stress=no_stress)
            self._unspun = sector.elastic_stiffness(self.speed_sq, 0.0)
            self._elastic += self._unspun
        self._blade_stiffness = self._elastic * blade
        self._blade_mass = sector.shifted(np.zeros(1), 1.0) * blade
        self.labels, forces = blade_modes(sweep.solid, BLADE_MODES, Ticker(lambda *_: tick()))
        self._modal_forces = sector.to_nodes.T @ forces.T
        self._tuned = sector.to_nodes.T @ sweep.basis.astype(float)

    def _times(self, matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
        return self.sector.times(matrices, np.ascontiguousarray(vectors).view(float)).view(vectors.dtype)

    def _band_modes(self, window: tuple[float, float]) -> tuple[np.ndarray, np.ndarray]:
        """Shifted eigenvalues (c,) and weights (m, c) on the sweep's basis, for both directions."""
        values, weights = [], []
        for diameter in range(len(self.sector.phases)):
            pencil, speed_sq = pencil_at(self.sweep, diameter, self._speed_rpm)
            shifted, vectors = pencil.grid.modes(pencil.stiffness, speed_sq)
            inside = (shifted - pencil.shift >= window[0]) & (shifted - pencil.shift <= window[1])
            values += [shifted[inside]] * 2
            weights += [shapes := pencil.coefficients @ vectors[:, inside], shapes.conj()]
        return np.concatenate(values), np.hstack(weights)

    def _demand(
        self, case: ForcedCase, reach: tuple[float, float], wheels: Sequence[Deviations]
    ) -> tuple[np.ndarray, Demand]:
        """The real load patterns (unknowns, s), and how the band's modes mix them."""
        low, high = reach
        window = (low / _MARGIN if low > 0 else -np.inf, high * _MARGIN)
        values, weights = self._band_modes(window)
        weights = weights / np.sqrt(values)
        norm = self.sector.project(self._blade_stiffness + high * self._blade_mass, self._tuned)
        parts = np.hstack([weights.real, weights.imag])
        leading = (parts @ _independent(parts.T @ norm @ parts, 1e-8))[:, :_MOST_PATTERNS]
        shapes, mixes = self._tuned @ leading, max(map(_level, wheels)) * leading.T @ norm @ weights
        force = self.sector.to_nodes.T @ case.forces.ravel().astype(complex)
        patterns = [np.column_stack([force.real, force.imag]), self._times(self._blade_stiffness, shapes)]
        blocks = [np.zeros((2, 0)), mixes]
        if any(wheel.modal is not None or wheel.mass is not None for wheel in wheels):
            patterns += [self._times(self._blade_mass, shapes), *self._modal_forces.T[:, :, None]]
            blocks += [mixes * values, *(self._modal_forces.T @ shapes @ mixes)[:, None]]
        loads = block_diag(*blocks)
        excitation = np.append([1, 1j], np.zeros(len(loads) - 2))
        excited = excited_diameter(case.order, self.sector.sectors)
        every = np.tile(values - self.sweep.shift, len(blocks) - 1)
        return np.hstack(patterns), Demand(
            (max(window[0], -high), window[1]), loads, every, excitation, excited
        )

    def _waves(self, diameter: int, patterns: np.ndarray) -> Waves:
        """The Ritz modes of the sweep's shapes together with the static response to the patterns."""
        sector, factor, phase = self.sector, self.state.factor, self.sector.phases[diameter]
        coefficients = pencil_at(self.sweep, diameter, self._speed_rpm)[0].coefficients
        known = (self._tuned @ np.ascontiguousarray(coefficients, complex).view(float)).view(complex)
        # The sweep keeps its shapes in single precision, which leaves the faces slightly apart.
        known[sector.inner_size :] = sector.operator.expand(known[sector.independent], phase)
        try:
            shapes = np.hstack([known, factor.solve(patterns, phase, factor.face_factor(phase))])
        except NotPositive:
            raise Unstable(self.speed_sq) from None
        forces = self._times(self.state.matrices, shapes)
        energy = np.abs(np.einsum("ij,ij->j", shapes.conj(), forces))
        scale = np.divide(1, np.sqrt(energy), out=np.zeros(len(energy)), where=energy > 0)
        shapes, forces = shapes * scale, forces * scale
        if 2 * diameter % sector.sectors == 0:
            shapes, forces = shapes.view(float), forces.view(float)
        adjoint = shapes.conj().T
        mix = _independent(adjoint @ forces, 1e-9)
        inertia, turn = np.linalg.eigh(mix.conj().T @ (adjoint @ (sector.mass @ shapes)) @ mix)
        kept = np.flatnonzero(inertia > 1e-10 * inertia[-1])[::-1]
        shapes = shapes @ (mix @ turn[:, kept] / np.sqrt(inertia[kept]))
        return Waves(diameter, 1 / inertia[kept] - self.sweep.shift, shapes, shapes.conj().T @ patterns)

    def build(self, case: ForcedCase, reach: tuple[float, float], wheels: Sequence[Deviations]) -> Basis:
        """`reach` holds the tuned eigenvalues that mistuning like that of `wheels` brings into the band."""
        sector, (patterns, demand), waves = self.sector, self._demand(case, reach, wheels), []
        for diameter in range(count := len(sector.phases)):
            self.tick.report(0.2 + 0.5 * diameter / count, "Reducing the wheel")
            waves.append(condensed(self._waves(diameter, patterns), demand, RICH_TOLERANCE))
        vectors, waves = self._shared(waves, reach[1])
        nodal, blade = sector.to_nodes @ vectors, self.sweep.solid.mesh.region("blade")[:, None, None]
        stiffness, mass = (
            sector.project(each, vectors) for each in (self._blade_stiffness, self._blade_mass)
        )
        stressed = sector.shifted(self.state.matrices - self._elastic, -self.sweep.shift)
        return Basis(
            nodal,
            tuple(waves),
            demand,
            stiffness,
            mass,
            sector.project(stressed * blade, vectors),
            sector.project((stressed + self._elastic - self._unspun) * ~blade, vectors),
            vectors.T @ (sector.gyroscopic @ vectors),
            self._blade_gyroscopic(nodal),
            self._modal_forces.T @ vectors,
            nodal.T @ case.forces.ravel(),
            self.labels,
        )

    def _blade_gyroscopic(self, nodal: np.ndarray) -> np.ndarray:
        body, blade = self.sector.body, self.sweep.solid.mesh.region("blade")
        x, y = ((nodal[axis::3] * body.translates[:, None])[body.dof_blocks[blade]] for axis in (0, 1))
        crossed = np.tensordot(y, body.element_mass[blade] @ x, ([0, 1], [0, 1]))
        return np.asarray(crossed - crossed.T)

    def _shared(self, waves: list[Waves], top: float) -> tuple[np.ndarray, list[Waves]]:
        """One real basis for the shapes of all nodal diameters, and the waves in its terms."""
        scales = [np.sqrt(np.abs(each.values) + top) for each in waves]
        parts = [np.ascontiguousarray(w.shapes / s).view(float) for w, s in zip(waves, scales, strict=True)]
        shapes = np.hstack(parts)
        gram = self.sector.project(self.sector.shifted(self._elastic, top), shapes)
        mix = _independent(gram, 1e-10)
        weights = np.split(mix.T @ gram, np.cumsum([part.shape[1] for part in parts])[:-1], axis=1)
        return shapes @ mix, [
            replace(each, shapes=np.ascontiguousarray(part).view(each.shapes.dtype) * scale)
            for each, part, scale in zip(waves, weights, scales, strict=True)
        ]

    def stress(self, vectors: np.ndarray) -> np.ndarray:
        """Element stresses (e, width, 6) of a sector's real or complex motion (3 × blocks,)."""
        self.tick()
        return self.sector.body_at(self.speed_sq).stress(
            self.state.displacement, self.large, vectors.reshape(-1, 3)
        )
