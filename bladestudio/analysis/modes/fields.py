"""Stress, temperature and static response of a solved sweep, at any speed of its range."""

from functools import cached_property

import numpy as np

from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import expand, pencil_at
from bladestudio.analysis.structure.loading import sector_of
from bladestudio.analysis.structure.stress import nodal_average
from bladestudio.core.progress import Progress, Ticker, silent
from bladestudio.fem.linalg.factorization import DenseFactor
from bladestudio.fem.solvers.cyclic_factor import CyclicFactor
from bladestudio.fem.solvers.prestress import speed_sq_of


class SweepFields:
    """It keeps what it builds, so make one and ask it many times. Stresses are as in `structure.stress`."""

    def __init__(self, sweep: SweepResult, progress: Progress = silent) -> None:
        self.sweep, self.mesh, self._large = sweep, sweep.solid.mesh, sweep.prestress == "large"
        self._sector = sector_of(sweep.solid, Ticker(progress))
        self._faces: dict[int, DenseFactor] = {}

    def _phase(self, nodal_diameter: int | None) -> complex:
        return complex(np.exp(2j * np.pi * (nodal_diameter or 0) / self.mesh.sectors))

    def _interpolated(self, samples: np.ndarray, speed_rpm: float) -> np.ndarray:
        pencil, speed_sq = pencil_at(self.sweep, self.sweep.nodal_diameters[0], speed_rpm)
        return pencil.grid.interpolate(samples, speed_sq)

    @cached_property
    def _sample_stresses(self) -> np.ndarray:
        bodies = (self._sector.body_at(speed_sq_of(speed)) for speed in self.sweep.sample_rpm)
        return np.array(
            [
                nodal_average(self.mesh, body, body.stress(displacement, self._large))
                for body, displacement in zip(bodies, self.sweep.sample_displacement, strict=True)
            ]
        )

    def mean_stress(self, speed_rpm: float) -> np.ndarray:
        """The steady stress under the spin and all other static loads."""
        return self._interpolated(self._sample_stresses, speed_rpm)

    def stress(self, nodal_diameter: int | None, speed_rpm: float, motion: np.ndarray) -> np.ndarray:
        """The complex stress that a vibration `motion` (blocks, 3) of this signed nodal diameter adds."""
        body, static = (
            self._sector.body_at(speed_sq_of(speed_rpm)),
            self._interpolated(self.sweep.sample_displacement, speed_rpm),
        )
        return nodal_average(
            self.mesh, body, body.stress(static, self._large, motion), self._phase(nodal_diameter)
        )

    @cached_property
    def _factor(self) -> tuple[float, CyclicFactor]:
        sample = 2 * len(self.sweep.sample_rpm) // 3
        speed, static = float(self.sweep.sample_rpm[sample]), self.sweep.sample_displacement[sample]
        matrices = self._sector.stiffness(static, speed_sq_of(speed), self._large, self.sweep.shift)
        return speed, CyclicFactor(self._sector, matrices)

    def remainder(self, nodal_diameter: int | None, forces: np.ndarray) -> np.ndarray:
        """The static response (blocks, 3) to complex forces, less what the pencil holds.

        It is the correction for the modes left out, to be added to a response in all q coordinates of
        the pencil. Those modes are stiff, so one speed's factorization serves for every speed.
        """
        (speed, factor), sector, phase = self._factor, self._sector, self._phase(nodal_diameter)
        if (key := nodal_diameter or 0) not in self._faces:
            self._faces = {key: factor.face_factor(phase)}
        whole = sector.to_nodes @ factor.solve(
            sector.to_nodes.T @ forces.reshape(-1, 1), phase, self._faces[key]
        )
        pencil, speed_sq = pencil_at(self.sweep, nodal_diameter, speed)
        values, vectors = pencil.grid.modes(pencil.stiffness, speed_sq)
        modes = pencil.coefficients @ vectors
        held = modes @ (modes.conj().T @ (self.sweep.basis.T @ forces.ravel()) / values)
        return np.asarray(whole.reshape(-1, 3) - expand(self.sweep, held))
