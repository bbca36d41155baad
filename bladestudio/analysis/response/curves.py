"""The steady response to one order against speed, and its peak at each resonance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.modes.shapes import hertz
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.analysis.response.damping import fault
from bladestudio.analysis.response.equations import ModalState, ResponseEquations, shapes_of
from bladestudio.analysis.response.results import OrderResponse, Peak
from bladestudio.fem.solvers.prestress import speed_sq_of

_ANCHORS = 13
_EVEN_POINTS = 61
_CLUSTER = np.sinh(np.linspace(-4.5, 4.5, 37))
"""In half-widths of a peak: a quarter apart at its top, and out to 45."""
_SEARCH = np.linspace(-2, 2, 17)
_SLOPE_STEP = 0.004
_DROPPED = 1e-5
_BATCH_ENTRIES = 2**21


def clustered(low: float, high: float, peaks: Sequence[tuple[float, float]]) -> np.ndarray:
    """Rising points of a range that crowd round each (centre, half-width)."""
    points = np.concatenate([np.linspace(low, high, _EVEN_POINTS), *(c + w * _CLUSTER for c, w in peaks)])
    return np.unique(points[(points >= low) & (points <= high)])


def highest(
    size: Callable[[np.ndarray], np.ndarray], centre: float, width: float, low: float, high: float
) -> float:
    """Where `size` is greatest within two half-widths of `centre`, to a few thousandths of one."""
    start, end = max(centre + width * _SEARCH[0], low), min(centre + width * _SEARCH[-1], high)
    for _ in range(3):
        points = np.linspace(start, end, len(_SEARCH))
        best = int(size(points).argmax())
        start, end = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
    return float(points[best])


class Displacements:
    """The largest displacement of any node, for motions given in the equations' coordinates."""

    def __init__(self, equations: ResponseEquations) -> None:
        shapes = shapes_of(equations.sweep, equations.pencil.coefficients, equations.loads)
        self._shapes = shapes[:, : len(equations.sweep.solid.mesh.nodes)].transpose(2, 0, 1).copy()

    def at_nodes(self, coordinates: np.ndarray, nodes: np.ndarray | slice = slice(None)) -> np.ndarray:
        """(p, nodes) for coordinates (p, q + loads): the longest that each node's orbit gets."""
        x, y, z = coordinates @ self._shapes[:, :, nodes]
        squares = sum(part.real**2 + part.imag**2 for part in (x, y, z))
        return np.asarray(np.sqrt((squares + np.abs(x * x + y * y + z * z)) / 2))

    def largest(self, coordinates: np.ndarray) -> np.ndarray:
        """(p,). Nodes that a bound shows to move less than some others are passed over."""
        found = []
        for rows in np.array_split(coordinates, 1 + len(coordinates) // 24):
            sizes = np.linalg.norm(rows, axis=1)
            turns, values, axes = np.linalg.svd(
                rows / np.where(sizes, sizes, 1)[:, None], full_matrices=False
            )
            bounds = np.linalg.norm((values[:, None] * axes) @ self._shapes, axis=0)
            bounds = np.abs(turns).max(axis=0) @ bounds
            least = self.at_nodes(rows, np.argsort(bounds)[-20:]).max(axis=1) / np.where(sizes, sizes, 1)
            nodes = np.flatnonzero(bounds >= least[sizes > 0].min(initial=bounds.max()) * (1 - 1e-9))
            found.append(self.at_nodes(rows, nodes).max(axis=1))
        return np.concatenate(found)


def solved_limit_hz(state: ModalState, count: int) -> float:
    """Up to here a response can be trusted: midway from the highest of `count` solved modes to the next."""
    return float(state.frequencies_hz[count - 1 : count + 1].mean())


@dataclass(frozen=True)
class _Found:
    """A resonance that has a damped peak, with the half-width of that peak in rpm."""

    row: Resonance
    state: ModalState
    ratio: float
    natural_hz: np.ndarray
    width: float


class OrderSweep:
    """The damping matrix is exact at a few speeds, every resonance among them, and linear in between."""

    def __init__(self, equations: ResponseEquations, order: int, rows: Sequence[Resonance]) -> None:
        self._equations, self._order, self._rows = equations, order, rows
        self._low, self._high = (float(speed) for speed in equations.sweep.speeds_rpm[[0, -1]])
        speeds = {*np.linspace(self._low, self._high, _ANCHORS).tolist(), *(row.speed_rpm for row in rows)}
        self._states = {speed: equations.at(speed) for speed in speeds}
        self._displacements = Displacements(equations)

    def _coordinates(self, speeds: np.ndarray) -> np.ndarray:
        """(p, q + loads)."""
        equations, anchors, found = self._equations, sorted(self._states), []
        viscous = np.array([self._states[speed].viscous for speed in anchors])
        for some in np.array_split(
            speeds, min(1 + len(speeds) * viscous[0].size // _BATCH_ENTRIES, len(speeds))
        ):
            place = np.interp(some, anchors, np.arange(len(anchors)))
            below, share = place.astype(int), (place % 1)[:, None, None]
            between = (1 - share) * viscous[below] + share * viscous[np.ceil(place).astype(int)]
            found.append(
                equations.responses(some, self._order * some / 60, equations.stiffness(some), between)
            )
        return np.hstack(equations.summed(speeds, np.concatenate(found)))

    def _amplitude(self, speeds: np.ndarray) -> np.ndarray:
        return self._displacements.largest(self._coordinates(speeds))

    def _found(self, row: Resonance, ratio: float) -> _Found:
        step = min(_SLOPE_STEP * row.speed_rpm, (self._high - self._low) / 2)
        natural, width = np.array([row.frequency_hz, 0, 0]), ratio * row.speed_rpm
        if step:
            speeds = np.clip(row.speed_rpm, self._low + step, self._high - step) + step * np.array([-1, 0, 1])
            values = [
                hertz(self._equations.pencil.values(speed_sq_of(speed))[row.mode - 1]) for speed in speeds
            ]
            natural[1:] = np.polynomial.polynomial.polyfit(speeds - row.speed_rpm, values, 2)[1:]
        if row.crossing:
            # The speed over which the detuning reaches ζ, also where the mode only grazes the order.
            slope, band = abs(self._order / 60 - natural[1]), ratio * row.frequency_hz
            width = 2 * band / (slope + np.sqrt(slope**2 + 4 * abs(natural[2]) * band))
        return _Found(row, self._states[row.speed_rpm], ratio, natural, float(width))

    def _top_rpm(self, needed: float) -> float:
        """Where the order leaves the solved modes, but no sooner than the `needed` speed."""
        speeds, count = sorted(self._states), self._equations.sweep.frequencies_hz.shape[2]
        room = [solved_limit_hz(self._states[s], count) - self._order * s / 60 for s in speeds]
        past = next((index for index, each in enumerate(room) if each < 0), None)
        if past is None:
            return self._high
        top = np.interp(0, [room[past], room[past - 1]], [speeds[past], speeds[past - 1]]) if past else -1
        return min(max(float(top), needed), self._high)

    def _close_approaches(self) -> list[tuple[float, float]]:
        """Speeds and widths of the humps where a mode nears the order, or meets it just outside the sweep."""
        speeds, count = np.array(sorted(self._states)), self._equations.sweep.frequencies_hz.shape[2]
        speeds = speeds[speeds > 0]
        if len(speeds) < 2:
            return []
        natural = np.array([self._states[speed].frequencies_hz[:count] for speed in speeds])
        gaps = np.abs(natural / (self._order * speeds[:, None] / 60) - 1)
        places = zip(speeds[gaps.argmin(axis=0)].tolist(), gaps.min(axis=0).tolist(), strict=True)
        return [(speed, gap * speed) for speed, gap in places if 1e-6 < gap < 0.05]

    def _compressed(self, coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Fewer shapes that hold every motion's strain energy, as weights; and the coordinates on them."""
        pencil, size = self._equations.pencil, len(self._equations.forces)
        values, vectors = pencil.grid.modes(pencil.stiffness, speed_sq_of(self._high))
        roots = np.sqrt(np.abs(values))
        scaled = coordinates[:, :size] @ vectors.conj() * roots
        lengths = np.linalg.norm(scaled, axis=1, keepdims=True)
        _, strengths, axes = np.linalg.svd(scaled / np.where(lengths, lengths, 1), full_matrices=False)
        axes = axes[: max((strengths > _DROPPED).sum(), 1)]
        weights = pencil.coefficients @ (vectors / roots) @ axes.T
        scales = np.abs(scaled @ axes.conj().T).max(axis=0) + np.finfo(float).tiny ** 0.1
        return weights * scales, np.hstack([scaled @ axes.conj().T / scales, coordinates[:, size:]])

    def _peak(self, each: _Found, speed: float, full: np.ndarray, stored: np.ndarray, blank: Peak) -> Peak:
        lengths, crossing = self._displacements.at_nodes(full[None])[0], each.row.crossing
        return blank.replace(
            speed_rpm=speed,
            frequency_hz=self._order * speed / 60,
            damping_ratio=each.ratio,
            amplitude=float(lengths.max()),
            node=int(lengths.argmax()),
            coordinates=stored,
            modal_forces=each.state.vectors[:, each.row.mode - 1].conj() @ self._equations.forces,
            natural_hz=each.natural_hz if crossing and self._high > self._low else None,
        )

    def solve(self, empty: OrderResponse) -> tuple[OrderResponse, list[Peak]]:
        """The curve that fills `empty`, and a peak for each row."""
        peaks, found = [], {}
        for index, row in enumerate(self._rows):
            ratio = self._equations.ratio_of(row.label)
            peaks.append(
                Peak(resonance=row, nodal_diameter=empty.nodal_diameter, message=fault(ratio, row.label))
            )
            if ratio and ratio > 0:
                found[index] = self._found(row, ratio)
        tops = [
            highest(
                self._amplitude, each.row.speed_rpm, each.width * each.row.crossing, self._low, self._high
            )
            for each in found.values()
        ]
        self._states |= {speed: self._equations.at(speed) for speed in tops}
        top = self._top_rpm(max((f.row.speed_rpm + 10 * f.width for f in found.values()), default=-1))
        message = next((peak.message for peak in peaks if peak.message), "")
        humps = [(each.row.speed_rpm, each.width) for each in found.values()] + self._close_approaches()
        speeds = np.union1d(tops, [] if message or top < self._low else clustered(self._low, top, humps))
        speeds = speeds[speeds > 0] if self._equations.pencil.rigid else speeds
        if not len(speeds):
            above = f"Order {self._order} lies above the solved modes. Solve for more modes."
            return empty.replace(message=message or above), peaks
        full = self._coordinates(speeds)
        weights, stored = self._compressed(full)
        for (index, each), speed, at in zip(found.items(), tops, np.searchsorted(speeds, tops), strict=True):
            peaks[index] = self._peak(each, speed, full[at], stored[at], peaks[index])
        if message:
            return empty.replace(weights=weights, message=message), peaks
        amplitude = self._displacements.largest(full)
        return empty.replace(
            speeds_rpm=speeds, amplitude=amplitude, coordinates=stored, weights=weights
        ), peaks
