"""Equilibrium of a spinning sector, followed from rest."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from bladestudio.core.errors import SolveError
from bladestudio.fem.dofs import Sector
from bladestudio.fem.linalg.lapack import NotPositive
from bladestudio.fem.solvers.cyclic_factor import CyclicFactor
from bladestudio.fem.solvers.interpolation import weights

_TOLERANCE = 1e-13
"""Energy of the out-of-balance forces over the work of the load."""
_LARGEST_STRAIN = 0.1


def speed_sq_of(speed_rpm: float) -> float:
    """The square of the angular speed, in (rad/s)²."""
    return float(speed_rpm * np.pi / 30) ** 2


def rpm_of(speed_sq: float) -> float:
    return float(np.sqrt(speed_sq) * 30 / np.pi)


class Unstable(SolveError):
    def __init__(self, speed_sq: float, detail: str = "") -> None:
        super().__init__(
            f"The structure is unstable at {rpm_of(speed_sq):.0f} rpm{detail}: spin softening or buckling "
            "overcomes its stiffness. Lower the speed or stiffen the structure."
            if speed_sq
            else "The model is a mechanism: parts of it are hinged at a node or an edge, or its elements "
            "have modes without stiffness. Join the parts, or use more elements through the thickness."
        )


def free_shift(sector: Sector) -> float:
    """A multiple of the mass that makes an unsupported model solvable, or 0 for one that is held.

    It is about the lowest elastic eigenvalue of a thin wheel of this size.
    """
    if not any(sector.rigid_counts):
        return 0.0
    return float(1e-4 * (sector.body.wave_speed / np.ptp(sector.body.nodes, axis=0).max()) ** 2)


def spin_shift(speed_sq: float) -> float:
    """A further multiple that outweighs spin softening up to this speed."""
    return 1.1 * speed_sq


@dataclass(frozen=True)
class State:
    """An equilibrium: its displacement, and the element matrices and factorization of the shifted tangent.

    Only whoever passes `suits` to `LoadPath.at` can get a factorization that is `borrowed` from another.
    """

    speed_sq: float
    displacement: np.ndarray
    matrices: np.ndarray
    factor: CyclicFactor
    borrowed: bool = False


Suits = Callable[[State], bool]


class LoadPath:
    """Equilibria at any speeds, each started from those found before. `shift` × mass joins each tangent."""

    def __init__(self, sector: Sector, large: bool, shift: float = 0.0) -> None:
        self.sector, self.large, self.shift = sector, large, shift
        self._rest = sector.body.at_rest()
        self._known = {0.0: self._rest}
        self._loads: dict[float, np.ndarray] = {}
        self._slope: np.ndarray | None = None
        """The linear response to the loads of the first speed above rest, per unit Ω²."""
        try:
            make = partial(sector.elastic_stiffness, 0.0, shift)
            self._last = State(
                0.0, self._rest, matrices := make(), CyclicFactor(sector, matrices, remake=make)
            )
            _ = self._last.factor.periodic_face
        except NotPositive:
            raise Unstable(0.0) from None
        if self._applied(0.0).any():
            self._load_at_rest()

    def _applied(self, speed_sq: float) -> np.ndarray:
        """The forces on the undisplaced body, those of its thermal strain among them."""
        if speed_sq not in self._loads:
            thermal = self.sector.body_at(speed_sq).internal_force(self._rest) if self.sector.loading else 0.0
            self._loads = {speed_sq: self.sector.load(self._rest, speed_sq) - thermal}
        return self._loads[speed_sq]

    def _load_at_rest(self) -> None:
        try:
            state = self._converge(0.0, 0.0) if self.large else self._state(0.0, self._linear(0.0))
        except NotPositive:
            state = None
        if state is None:
            raise SolveError("The steady loads buckle the structure at rest. Check their size and units.")
        self._last, self._known[0.0] = state, state.displacement
        self._check_strain()

    def _linear(self, speed_sq: float) -> np.ndarray:
        """The displacement by small-deflection theory."""
        sector, load = self.sector, self._applied(speed_sq)
        if not sector.loading and self._slope is not None:
            return speed_sq * self._slope
        if not sector.loading and not self.shift:
            return self._response(self._last.factor, load)
        least = 1e-2 * free_shift(sector)
        factor, response = self._factorized(sector.elastic_stiffness(speed_sq, least)), self._rest
        for _ in range(8 if least else 1):
            response = self._response(factor, load + least * (sector.body.mass @ response))
        return response

    def make_room(self) -> None:
        """See `CyclicFactor.make_room`."""
        self._last.factor.make_room()

    def _factorized(
        self, matrices: np.ndarray, remake: Callable[[], np.ndarray] | None = None
    ) -> CyclicFactor:
        self.make_room()
        return CyclicFactor(self.sector, matrices, remake=remake)

    def _state(self, speed_sq: float, displacement: np.ndarray, suits: Suits | None = None) -> State:
        make = partial(self.sector.stiffness, displacement, speed_sq, self.large, self.shift)
        matrices = make()
        if suits and suits(
            state := State(speed_sq, displacement, matrices, self._last.factor, borrowed=True)
        ):
            return state
        factor = self._factorized(matrices, make)
        _ = factor.periodic_face
        return State(speed_sq, displacement, matrices, factor)

    def _response(self, factor: CyclicFactor, forces: np.ndarray) -> np.ndarray:
        to_nodes = self.sector.to_nodes
        return (to_nodes @ factor.solve(to_nodes.T @ forces.reshape(-1, 1))).reshape(-1, 3)

    def at(self, speed_sq: float, suits: Suits | None = None) -> State:
        """The stable equilibrium at this speed. Raises `SolveError` if there is none.

        `suits` may accept it with the last factorization, and then answers for its stability.
        """
        if speed_sq == self._last.speed_sq:
            return self._last
        if self._slope is None:
            self._slope = (self._linear(speed_sq) - self._known[0.0]) / speed_sq
        if self.large:
            self._follow(speed_sq, suits)
        else:
            try:
                self._last = self._state(speed_sq, self._linear(speed_sq), suits)
            except NotPositive:
                raise Unstable(speed_sq) from None
            self._check_strain()
        return self._last

    def stiffening_speed_sq(self) -> float:
        """The s₀ for which the deflection at the last speed is the linear one over 1 + Ω² / s₀."""
        if self._slope is None:
            return np.inf
        speed_sq, displacement = self._last.speed_sq, self._last.displacement - self._known[0.0]
        excess = np.linalg.norm(speed_sq * self._slope - displacement)
        return float(speed_sq * np.linalg.norm(displacement) / excess) if excess else np.inf

    def _check_strain(self) -> None:
        if self.sector.body.largest_strain(self._last.displacement, self.large) > _LARGEST_STRAIN:
            raise SolveError(
                f"The structure is unstable or bursts at {rpm_of(self._last.speed_sq):.0f} rpm: its strain "
                f"passes {_LARGEST_STRAIN:.0%}. Lower the speed, or check the material and the units."
            )

    def _follow(self, target: float, suits: Suits | None) -> None:
        reached = max(speed_sq for speed_sq in self._known if speed_sq <= target)
        step = target - reached
        while True:
            speed_sq = min(reached + step, target)
            if state := self._converge(speed_sq, reached, suits if speed_sq == target else None):
                self._last, self._known[speed_sq] = state, state.displacement
                self._check_strain()
                if speed_sq == target:
                    return
                reached, step = speed_sq, 2 * step
            elif (step := (speed_sq - reached) / 3) <= max(0.01 * reached, 1e-7 * target):
                raise Unstable(target, f", and from about {rpm_of(reached):.0f} rpm")

    def _predict(self, speed_sq: float) -> np.ndarray:
        """Interpolate the displacement since rest over Ω², which is constant while all is linear."""
        if self._slope is None:
            return self._rest
        near, start = sorted(self._known, key=lambda known: abs(known - speed_sq))[:4], self._known[0.0]
        slopes = np.array([(self._known[s] - start) / s if s else self._slope for s in near])
        return np.asarray(start + speed_sq * np.tensordot(weights(np.array(near), speed_sq), slopes, 1))

    def _converge(self, speed_sq: float, below: float, suits: Suits | None = None) -> State | None:
        """The stable equilibrium that continues the one at `below`, or None if the step is too long."""
        try:
            displacement = self._iterate(speed_sq, self._predict(speed_sq), self._last.factor)
            if displacement is None:
                displacement, suits = self._newton(speed_sq, below), None
            return None if displacement is None else self._state(speed_sq, displacement, suits)
        except NotPositive:
            return None

    def _out_of_balance(
        self, speed_sq: float, displacement: np.ndarray, factor: CyclicFactor
    ) -> tuple[np.ndarray, np.ndarray, float]:
        """The force, the step that answers it, and their product over the work of the load."""
        force = self.sector.load(displacement, speed_sq) - self.sector.body_at(speed_sq).internal_force(
            displacement
        )
        step = self._response(factor, force)
        work = abs(np.vdot(self._applied(speed_sq), displacement + step))
        return force, step, float(np.vdot(force, step) / max(work, np.finfo(float).tiny))

    def _newton(self, speed_sq: float, below: float) -> np.ndarray | None:
        """Newton's method with the stress as an unknown of its own, updated linearly.

        A thin blade that turns in one step gains a large false membrane stress, which would wreck
        the next tangent. This form (Magisano, Leonetti and Garcea, 2017) never lets it in.
        """
        body, displacement = self.sector.body_at(speed_sq), self._known[below]
        if below:
            stress = self.sector.body_at(below).point_stress(displacement, self._rest, speed_sq / below)
        else:
            stress = body.point_stress(
                displacement, self._linear(0.0) if self._slope is None else speed_sq * self._slope
            )
        for _ in range(12):
            factor = self._factorized(self.sector.stiffness(displacement, speed_sq, True, self.shift, stress))
            _, step, error = self._out_of_balance(speed_sq, displacement, factor)
            stress, displacement = body.point_stress(displacement, step), displacement + step
            if error < 0.1 and (found := self._iterate(speed_sq, displacement, factor)) is not None:
                return found
            del factor
        return None

    def _iterate(self, speed_sq: float, displacement: np.ndarray, factor: CyclicFactor) -> np.ndarray | None:
        """Anderson's acceleration on one factorization. None as soon as it looks slower than Newton."""
        tried: list[np.ndarray] = []
        forces, steps, errors = [], [], []
        for iteration in range(25):
            force, step, error = self._out_of_balance(speed_sq, displacement, factor)
            if error <= _TOLERANCE:
                return displacement
            errors.append(error)
            if not error < 10 or min(errors) > errors[0] * 0.3 ** (iteration - 4):
                break
            tried.append(displacement + step)
            forces.append(force)
            steps.append(step)
            displacement = np.tensordot(_mixing(np.array(forces), np.array(steps)), np.array(tried), 1)
        return None


def _mixing(forces: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Weights that sum to 1 and minimize the energy of the mixed out-of-balance force."""
    energy = forces.reshape(len(forces), -1) @ steps.reshape(len(steps), -1).T
    scale = 1 / np.sqrt(np.abs(energy.diagonal()))
    mix = scale * np.linalg.solve(energy * np.outer(scale, scale) + 1e-10 * np.eye(len(scale)), scale)
    return mix / mix.sum()
