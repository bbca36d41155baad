"""Modes over a range of speeds: choose the speeds to solve in full, and check what lies between."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from bladestudio.core.errors import SolveError
from bladestudio.core.parallel import spread
from bladestudio.fem.dofs import Sector
from bladestudio.fem.linalg.lapack import NotPositive
from bladestudio.fem.solvers.completeness import SturmCheck
from bladestudio.fem.solvers.fast_solver import TOLERANCE, FastSolver
from bladestudio.fem.solvers.memory import require_for_sector
from bladestudio.fem.solvers.prestress import LoadPath, Unstable, free_shift, rpm_of, spin_shift
from bladestudio.fem.solvers.reduced import ModeSolver, NotConverged, Pencil, Problem

INTERPOLATION_TOLERANCE = 1e-4
"""On the frequencies of the next coarser interpolant, which the one in use betters several times."""
_SURPRISE_TOLERANCE = 5e-4
"""On how well the newest sample had been predicted without it."""
_KEPT_TOLERANCE = 1e-4
_CAUTION = 4
"""The other interpolants serve where convergence is slow, and there the estimate can fall short."""
_MOST_EXTRA_SAMPLES = 40
_FEW_SPEEDS = 4


@dataclass(frozen=True)
class Sweep:
    """A pencil for each nodal diameter; `error` estimates the relative error of the frequencies.

    `fallback` says why the plain method replaced the fast one, if it did.
    """

    solver: ModeSolver
    pencils: list[Pencil]
    error: float
    fallback: str = ""


def solve_sweep(
    sector: Sector,
    speeds_sq: Sequence[float],
    count: int,
    large: bool,
    fast: bool = True,
    between: bool = True,
    coriolis: bool = False,
) -> Sweep:
    """Each nodal diameter's lowest `count` modes at `speeds_sq` and, with `between`, anywhere between."""
    if count > (unknowns := sector.independent.stop) // 4:
        raise SolveError(
            f"{count} modes are too many for a mesh of {unknowns} unknowns. Ask for fewer or refine the mesh."
        )
    require_for_sector(sector, count)
    rising = sorted(set(speeds_sq))
    # Each nodal diameter's first elastic mode is carried along, to show whether it is stable.
    problem = Problem(sector, max(count, max(sector.rigid_counts) + 1), large, coriolis)
    shifted = replace(problem, shift=free_shift(sector) + spin_shift(rising[-1]))
    if any(sector.rigid_counts):
        return _solve(shifted, rising, fast, between)
    try:
        return _solve(problem, rising, fast, between)
    except Unstable:
        if not (coriolis and shifted.shift):
            raise
    # Coriolis forces can keep a rotor stable past its critical speed, where its stiffness is indefinite.
    return _solve(shifted, rising, fast, between)


def _solve(problem: Problem, speeds_sq: list[float], fast: bool, between: bool) -> Sweep:
    fallback = ""
    if fast:
        try:
            return _Sampler(FastSolver(problem), problem).sweep(speeds_sq, between, sparse=True)
        except NotConverged as failure:
            fallback = str(failure)
    from bladestudio.fem.solvers.plain_solver import (
        PlainSolver,  # Its import is slow, and it is seldom needed.
    )

    try:
        sweep = _Sampler(PlainSolver(problem), problem).sweep(speeds_sq, between, sparse=False)
    except NotConverged as failure:
        raise SolveError(f"The solver failed: {failure}. Try another mesh or number of modes.") from None
    return replace(sweep, fallback=fallback)


class _Sampler:
    def __init__(self, solver: ModeSolver, problem: Problem) -> None:
        self._solver, self._count, self._tick = solver, problem.count, problem.sector.tick
        self._problem, self._loading = problem, problem.sector.loading
        self._converged: dict[float, np.ndarray] = {}
        self._path = LoadPath(problem.sector, problem.large, problem.shift)

    def sweep(self, speeds_sq: list[float], between: bool, sparse: bool) -> Sweep:
        """With `sparse`, the rising `speeds_sq` are solved in full only if interpolation will not do."""
        sparse = sparse and len(speeds_sq) > (1 if between else _FEW_SPEEDS)
        first = [speeds_sq[0], speeds_sq[-1]] if sparse else speeds_sq
        self._expected = 4 if sparse else len(speeds_sq)
        for speed_sq in first:
            values = self._add(speed_sq)
        with ThreadPoolExecutor(1, "bladestudio-count") as beside:
            self._check = SturmCheck(self._solver, self._problem, values[:, -1], beside)
            return self._fill(speeds_sq, between, sparse)

    def _fill(self, speeds_sq: list[float], between: bool, sparse: bool) -> Sweep:
        self._solver.samples.stiffening_sq = min(
            self._path.stiffening_speed_sq(), 100 * max(speeds_sq[-1], 1.0)
        )
        if not sparse and not (between and len(speeds_sq) > 1):
            return self._proved(self._solver.pencils, TOLERANCE)
        pencils, error = self._refine(_MOST_EXTRA_SAMPLES if between else min(len(speeds_sq) // 2 + 1, 10))
        if error <= INTERPOLATION_TOLERANCE:
            return self._proved(lambda: self._interpolant()[0], max(error, TOLERANCE), pencils)
        for speed_sq in speeds_sq:
            if speed_sq not in self._solver.samples.speeds_sq:
                self._add(speed_sq)
        return self._proved(self._solver.pencils, error if between else TOLERANCE)

    def _add(self, speed_sq: float) -> np.ndarray:
        done = len(self._solver.samples.speeds_sq)
        total, speed = max(self._expected + 0.6, done + 1.5), f"{rpm_of(speed_sq):.0f} rpm"
        self._tick.report(done / total, f"Prestress at {speed}")
        state = self._path.at(speed_sq, self._solver.suits)
        self._tick.report((done + 0.3) / total, f"Modes at {speed}")
        try:
            values = self._solver.add(state)
        except NotPositive:
            raise Unstable(speed_sq) from None
        self._converged[speed_sq] = np.array([each[: self._count] for each in values])
        return self._converged[speed_sq]

    def _proved(
        self, make: Callable[[], list[Pencil]], error: float, made: list[Pencil] | None = None
    ) -> Sweep:
        self._tick.report(0.88, f"Checking that no mode is missed at {rpm_of(self._check.speed_sq):.0f} rpm")
        try:
            grown = self._check.prove(self._path)
        except NotPositive:
            raise Unstable(self._check.speed_sq) from None
        return self._checked(make() if grown or made is None else made, error)

    def _checked(self, pencils: list[Pencil], error: float) -> Sweep:
        """The small models must give back every mode that was converged, and proved complete, in full."""
        for speed_sq, converged in self._converged.items():
            kept = [pencil.shifted_values(speed_sq)[: self._count] for pencil in pencils]
            if min(map(len, kept)) < self._count or _change(np.array(kept), converged) > _KEPT_TOLERANCE:
                raise NotConverged("a mode was lost in reducing it")
        return Sweep(self._solver, pencils, error)

    def _interpolant(self) -> tuple[list[Pencil], np.ndarray]:
        """The better of the two kinds, with its estimated error in each interval."""
        direct = self._solver.pencils()
        errors = _interpolation_errors(direct, self._count) * (_CAUTION if direct[0].grid.laws else 1)
        if errors.max() <= INTERPOLATION_TOLERANCE:
            return direct, errors
        grid = direct[0].grid
        stiffening_sq = min(
            grid.stiffening_sq, *(pencil.shifted_values(grid.speeds_sq[0])[0] for pencil in direct)
        )
        logarithmic = spread(lambda pencil: pencil.logarithm(stiffening_sq), direct)
        other_errors = _CAUTION * _interpolation_errors(logarithmic, self._count)
        return (direct, errors) if errors.max() <= other_errors.max() else (logarithmic, other_errors)

    def _refine(self, most: int) -> tuple[list[Pencil], float]:
        """Add samples where the interpolant is least sure. Returns it with its estimated error."""
        grid = self._solver.samples.grid
        if len(grid.speeds_sq) == 2:
            self._add(float(grid.inside(0.3)[0]))
        if self._loading and self._loading.laws:
            # No estimate sees a bend that no sample is near: take those of the loads, and one near rest.
            low, high = grid.speeds_sq[[0, -1]]
            for speed_sq in {*self._loading.corners, 1e-3 * high} - set(self._solver.samples.speeds_sq):
                if low < speed_sq < high:
                    self._add(speed_sq)
        surprise = np.inf
        for left in range(most, -1, -1):
            pencils, errors = self._interpolant()
            grid = pencils[0].grid
            middles = grid.inside(0.5)
            rough = errors.max() > INTERPOLATION_TOLERANCE
            if not left or not (rough or surprise > _SURPRISE_TOLERANCE):
                break
            speed_sq = float(middles[errors.argmax() if rough else (middles - grid.speeds_sq[:-1]).argmax()])
            predicted = np.array([pencil.shifted_values(speed_sq)[: self._count] for pencil in pencils])
            surprise = _change(predicted, self._add(speed_sq))
        return pencils, max(float(errors.max()), surprise * INTERPOLATION_TOLERANCE / _SURPRISE_TOLERANCE)


def _change(values: np.ndarray, reference: np.ndarray) -> float:
    """The largest relative change of frequency between two sets of eigenvalues."""
    return float((np.abs(values - reference) / np.abs(reference)).max() / 2)


def _interpolation_errors(pencils: list[Pencil], count: int) -> np.ndarray:
    """For each interval. It looks towards both ends, since the outer intervals err most off their middle."""
    grid = pencils[0].grid
    speeds_sq = np.concatenate([grid.inside(0.3), grid.inside(0.7)])

    def errors(pencil: Pencil) -> list[float]:
        return [
            _change(pencil.shifted_values(s, coarser=True)[:count], pencil.shifted_values(s)[:count])
            for s in speeds_sq
        ]

    return np.reshape(spread(errors, pencils), (2 * len(pencils), -1)).max(axis=0)
