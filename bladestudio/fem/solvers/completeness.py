"""The proof that no mode is missed: a solver's count of modes below a limit must equal Sturm's."""

from concurrent.futures import Executor, wait

import numpy as np

from bladestudio.core.parallel import spread
from bladestudio.fem.solvers.cyclic_factor import count_below, is_large
from bladestudio.fem.solvers.prestress import LoadPath
from bladestudio.fem.solvers.reduced import ModeSolver, NotConverged, Problem

_SPREAD = 10
"""Nodal diameters share a limit, and so a factorization, while their top eigenvalues lie within this
ratio.
"""


class SturmCheck:
    """What the solver has found at the speed just added; `tops` are the highest wanted eigenvalues.

    A small model is counted on `beside`, which fills the idle moments of the other speeds. A large one
    waits until its factorization can give up its memory for good.
    """

    def __init__(self, solver: ModeSolver, problem: Problem, tops: np.ndarray, beside: Executor) -> None:
        self._solver, self._problem = solver, problem
        self._sample = len(solver.samples.speeds_sq) - 1
        self.speed_sq = solver.samples.speeds_sq[-1]
        self._counts: dict[float, dict[int, int]] = {}
        left = np.ones(len(tops), bool)
        while left.any():
            group = left & (tops * _SPREAD >= tops[left].max())
            self._count(np.flatnonzero(group).tolist(), tops[group].max())
            left &= ~group
        # Made here, since a heated body is not to be shared between threads.
        self._matrices = None if is_large(problem.sector) else solver.samples.matrices(self._sample)
        self._early = None if self._matrices is None else beside.submit(self._short)

    def _count(self, diameters: list[int], top: float) -> None:
        known = spread(lambda diameter: self._solver.known_values(diameter, 1.1 * top), diameters)
        limit = _widest_gap(np.concatenate(known), 1.001 * top, 1.1 * top)
        self._counts[limit] = {d: int((each < limit).sum()) for d, each in zip(diameters, known, strict=True)}

    def _short(self) -> dict[int, tuple[float, int]]:
        """The limit and Sturm's count of each nodal diameter for which the solver's count differs."""
        short = {}
        matrices = self._solver.samples.matrices(self._sample) if self._matrices is None else self._matrices
        for limit, found in self._counts.items():
            counts = zip(found, count_below(self._problem.sector, matrices, limit, found), strict=True)
            short.update({d: (limit, count) for d, count in counts if count != found[d]})
        return short

    def prove(self, path: LoadPath) -> bool:
        """Raises `NotConverged` if it missed one. Returns whether the solver had to converge more modes."""
        path.make_room()
        while self._early and not wait([self._early], 0.05).done:
            self._problem.sector.tick()
        solver, short = self._solver, self._early.result() if self._early else self._short()
        if not short:
            return False
        # Modes above the wanted ones are rough, and may only have strayed across the limit.
        solver.revisit(state := path.at(self.speed_sq, solver.suits), self._sample)
        deeper = solver.deepen(state, {d: max(count, self._problem.count) for d, (_, count) in short.items()})
        if any((deeper[d] < limit).sum() != count for d, (limit, count) in short.items()):
            raise NotConverged("it missed a mode")
        return True


def _widest_gap(values: np.ndarray, low: float, high: float) -> float:
    """The point between `low` and `high` that is farthest from all `values`."""
    edges = np.sort(np.concatenate([[low, high], values[(values > low) & (values < high)]]))
    widest = np.diff(edges).argmax()
    return float(edges[widest : widest + 2].mean())
