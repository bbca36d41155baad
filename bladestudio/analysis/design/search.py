"""The search on the draft mesh for the smallest change that clears the margins within the limits.

A design is a vector of its changes, each as a share of its larger bound, and a number of added vanes.
"""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from bladestudio.analysis.design.designs import SolvedShape
from bladestudio.analysis.design.dimensions import with_changes, within_range
from bladestudio.analysis.design.margins import Checkpoints
from bladestudio.analysis.design.meshes import Mesher, Motion, at_density
from bladestudio.analysis.design.proposal import Linear, missed, propose, shortfall
from bladestudio.analysis.design.slopes import Slopes, slopes_of
from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.modes.results import EngineOrder
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.progress import Progress, part
from bladestudio.model.design import Dimension
from bladestudio.model.project import Project
from bladestudio.model.wheel import Wheel

_MOST_STEPS = 12
_WORTHWHILE = 0.02
_SLOPES_REACH = 0.15
_WHOLE_BOX = 2.0


@dataclass(frozen=True, eq=False)
class Point:
    """`hertz` is (nodal diameters, modes, bands, points), at the checkpoints."""

    shares: np.ndarray
    vanes: int
    solved: SolvedShape
    hertz: np.ndarray

    @property
    def loads(self) -> np.ndarray:
        """Mass and peak stress."""
        return np.array([self.solved.meshed.total_mass, self.solved.static.peak_von_mises])


class DetuningSearch:
    """`before` is the project solved on the mesh that confirms; `ceilings` are its limits on `Point.loads`.

    `tried` holds the changes of each step with the point, or with why it could not be solved. `stuck`
    names the dimensions whose effect could not be found.
    """

    def __init__(
        self, project: Project, before: SolvedShape, ceilings: np.ndarray, progress: Progress
    ) -> None:
        self._project, self._ceilings = at_density(project, "draft"), ceilings
        ranges = {
            bound.dimension: within_range(project, bound.dimension, bound.low, bound.high)
            for bound in project.detuning.limits.bounds
        }
        fewest, most = ranges.pop("vane count", (0.0, 0.0))
        self._vane_scale, mesh = max(-fewest, most, 1), before.sweep.solid.mesh
        self._orders: dict[int, tuple[EngineOrder, ...]] = {
            vanes: engine_orders(
                with_changes(project, {"vane count": vanes}).operation,
                mesh.sectors if mesh.cyclic else None,
                before.sweep.coriolis,
            )
            for vanes in sorted(range(ceil(fewest), floor(most) + 1), key=abs)
        }
        self._names = [name for name, (low, high) in ranges.items() if high > low]
        box = np.array([ranges[name] for name in self._names]).reshape(-1, 2).T
        self._scales = np.abs(box).max(axis=0)
        self._box, self._mesher = box / self._scales, Mesher(self._project)
        self._points = Checkpoints.of(project.operation, before.sweep)
        self._slopes: tuple[np.ndarray, np.ndarray, Slopes] | None = None
        self.tried: list[tuple[dict[Dimension, float], Point | str]] = []
        self.stuck: set[Dimension] = set()
        reshapes = isinstance(project.geometry, Wheel) and self._names
        draft = self._solved({}, progress) if reshapes else before
        self.start = self._point(np.zeros(len(self._names)), 0, draft)
        self.calibrate(self.start, before)

    def changes(self, shares: np.ndarray, vanes: int) -> dict[Dimension, float]:
        amounts = dict(zip(self._names, (shares * self._scales).round(9).tolist(), strict=True))
        return amounts | {"vane count": float(vanes)}

    def calibrate(self, point: Point, confirmed: SolvedShape) -> None:
        """From now on, take the draft mesh to err as it does at this point."""
        real = self._point(point.shares, point.vanes, confirmed)
        self._hertz_factor, self._load_factor = (
            np.divide(true, draft, out=np.ones(draft.shape), where=draft > 0)
            for true, draft in ((real.hertz, point.hertz), (real.loads, point.loads))
        )

    def shortfall(self, point: Point) -> float:
        """The weight of all that the point misses; 0 if it should pass on the mesh that confirms."""
        excesses = point.loads * self._load_factor / self._ceilings - 1
        return shortfall(*self._rooms(point, point.vanes), excesses)

    def merit(self, point: Point) -> float:
        return float(np.abs(point.shares).sum()) + abs(point.vanes) / self._vane_scale + self.shortfall(point)

    def lacks_modes(self) -> bool:
        """Whether the highest mode of some design that was tried is too low for some vane count."""
        conditions = (self._rooms(point, vanes) for point in self._known() for vanes in self._orders)
        return any(missed(rooms, may_fall)[~may_fall].any() for rooms, may_fall in conditions)

    def _known(self) -> list[Point]:
        return [self.start, *(point for _, point in self.tried if isinstance(point, Point))]

    def descend(self, progress: Progress) -> Point:
        """From the best point so far to a better one, until no step is worthwhile."""
        here = best = min(self._known(), key=self.merit)
        radius, misses = _WHOLE_BOX, 0
        for step in range(_MOST_STEPS):
            share = part(progress, 1 - 0.65**step, 1 - 0.65 ** (step + 1), f"Step {len(self.tried) + 1}: ")
            shares, vanes, promised = self._proposal(here, radius, part(share, 0.0, 0.5))
            distance = np.abs(shares - here.shares).max(initial=0.0)
            gain = _WORTHWHILE * min(self.merit(best), 10.0)
            if promised > self.merit(best) - gain or (distance, vanes) == (0, here.vanes):
                if here is best:
                    break
                here, radius = best, np.abs(here.shares - best.shares).max(initial=0.0) / 2
                continue
            trial = self._try(shares, vanes, part(share, 0.5, 1.0))
            if trial and self.merit(trial) < self.merit(best):
                here, best, radius, misses = trial, trial, min(2 * radius, _WHOLE_BOX), 0
            elif trial and not misses:
                here, misses = trial, 1  # A long step seldom lands exactly: let the next one mend it.
            else:
                here, radius, misses = best, np.abs(shares - best.shares).max(initial=0.0) / 2, 0
        return best

    def _solved(self, changes: dict[Dimension, float], progress: Progress) -> SolvedShape:
        return SolvedShape.of(with_changes(self._project, changes), progress, self._mesher)

    def _point(self, shares: np.ndarray, vanes: int, solved: SolvedShape) -> Point:
        return Point(shares, vanes, solved, self._points.frequencies(solved.sweep))

    def _try(self, shares: np.ndarray, vanes: int, progress: Progress) -> Point | None:
        changes = self.changes(shares, vanes)
        same = next((each for each in self._known() if np.array_equal(shares, each.shares)), None)
        if again := next(
            (p for p in self._known() if same and (p.solved, p.vanes) == (same.solved, vanes)), None
        ):
            return again
        try:
            point = self._point(shares, vanes, same.solved if same else self._solved(changes, progress))
        except (InputError, SolveError) as error:
            self.tried.append((changes, str(error)))
            return None
        self.tried.append((changes, point))
        return point

    def _over_orders(self, hertz: np.ndarray, vanes: int) -> np.ndarray:
        diameters = self.start.solved.sweep.nodal_diameters
        return self._points.over_orders(hertz * self._hertz_factor, diameters, self._orders[vanes])

    def _rooms(self, point: Point, vanes: int) -> tuple[np.ndarray, np.ndarray]:
        """The highest mode must stay above every order, or modes that were not solved might meet them."""
        rooms = self._points.rooms(self._over_orders(point.hertz, vanes))
        may_fall = np.ones(rooms.shape[1:4], bool)
        may_fall[:, -1] = False
        return rooms.reshape(2, may_fall.size, -1), may_fall.ravel()

    def _slopes_near(self, point: Point, progress: Progress) -> tuple[np.ndarray, np.ndarray, Slopes]:
        """Where they were found, which dimensions have any, and the slopes."""
        if self._slopes and np.abs(self._slopes[0] - point.shares).max(initial=0.0) <= _SLOPES_REACH:
            return self._slopes
        changes, mesh, motions = self.changes(point.shares, 0), point.solved.sweep.solid.mesh, []
        for name in self._names:
            progress(0.0, f"Meshing a change of the {name}")
            motions.append(self._mesher.rates(name, mesh, changes))
        known = np.array([motion is not None for motion in motions], bool)
        self.stuck |= {name for name, moves in zip(self._names, known, strict=True) if not moves}
        excited = {order.nodal_diameter for orders in self._orders.values() for order in orders}
        still = Motion(np.zeros(1), np.zeros(1))
        slopes = slopes_of(
            self._project, point.solved, [m or still for m in motions], self._points.speeds, excited, progress
        )
        self._slopes = point.shares, known, slopes
        return self._slopes

    def _proposal(self, here: Point, radius: float, progress: Progress) -> tuple[np.ndarray, int, float]:
        """The best shares and vanes within `radius` by the linear model, and the merit that it promises."""
        origin, known, slopes = self._slopes_near(here, progress)
        scales, used = self._scales[:, None], here.loads * self._load_factor / self._ceilings
        stress = slopes.hot + (here.shares - origin) @ (slopes.stress * scales)
        excesses = np.append(used[0], used[1] * stress / stress.max()) - 1
        gains = np.column_stack([used[0] * slopes.mass, used[1] * slopes.stress]) * scales
        low, high = np.clip(here.shares + np.outer([-1, 1], radius * known), *self._box)
        hertz = slopes.squares / np.where(here.hertz > 0, here.hertz, np.inf)
        best = here.shares, here.vanes, np.inf
        for vanes in self._orders:
            if (size := abs(vanes) / self._vane_scale) >= best[2]:
                break
            progress(1.0, "Choosing the next design")
            rooms, may_fall = self._rooms(here, vanes)
            rates = self._over_orders(hertz, vanes).reshape(-1 if len(low) else 0, *rooms.shape[1:])
            rates = np.stack([rates, -rates], axis=1) * scales[..., None, None]
            limit_of = np.minimum(np.arange(len(excesses)), 1)
            model = Linear(here.shares, rooms, rates, may_fall, excesses, gains, limit_of)
            shares = np.clip((propose(model, low, high) * self._scales).round(2) / self._scales, *self._box)
            if (merit := model.merit(shares) + size) < best[2]:
                best = shares, vanes, merit
        return best
