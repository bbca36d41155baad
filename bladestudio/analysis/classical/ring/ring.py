"""The modes of a ring of equal blades, for any platforms and numbers of waves at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh, solve

from bladestudio.analysis.classical.ring.contact import conditions
from bladestudio.analysis.classical.ring.inertia import rotary_matrices
from bladestudio.analysis.classical.ring.results import RingPlatform
from bladestudio.analysis.classical.ring.roots import LoneBlades, platform_motions, squared_frequencies

_STILL = 1e-6
"""Motion below this share of the largest is the rounding of the root."""
_LIMP = 1e-5
_SPARE_MODES = 16


@dataclass(frozen=True)
class Carrier:
    """A rotating blade that bears its platform's mass, but not yet its rotary inertia.

    stiffness, mass (n, n). seat (6, n): the platform's displacements along and rotations about X, Y and Z.
    The stiffness includes `shift` (1/s²) times the mass, so that it is positive definite.
    """

    stiffness: np.ndarray
    mass: np.ndarray
    seat: np.ndarray
    speed_rad_s: float
    shift: float

    def condensed(self, modes: int) -> "Carrier":
        """In its lowest modes and its static deflections under loads at the platform, for `modes` roots."""
        size, kept = len(self.mass), 2 * modes + _SPARE_MODES
        if size <= kept + 6:
            return self
        shapes = eigh(self.mass, self.stiffness, subset_by_index=(size - kept, size - 1))[1]
        loads = self.seat.T
        rest = solve(self.stiffness, loads, assume_a="pos") - shapes @ (shapes.T @ loads)
        basis = np.column_stack([shapes, rest / np.sqrt((rest * (self.stiffness @ rest)).sum(axis=0))])
        stiffness, mass = (basis.T @ matrix @ basis for matrix in (self.stiffness, self.mass))
        return Carrier(stiffness, mass, self.seat @ basis, self.speed_rad_s, self.shift)

    def carrying(self, platforms: Sequence[RingPlatform]) -> LoneBlades:
        """One case for each platform; they share a pitch."""
        turns = self.seat[3:]
        added = turns.T @ np.array([rotary_matrices(each, self.speed_rad_s) for each in platforms]) @ turns
        motion = self.seat * np.repeat([1, platforms[0].pitch], 3)[:, None]
        return LoneBlades.of(
            self.stiffness + added[:, 0] + self.shift * added[:, 1], self.mass + added[:, 1], motion
        )

    def hertz(self, shifted_squares: np.ndarray) -> np.ndarray:
        """0 for a mode that has no stiffness, or less than none."""
        squares = shifted_squares - self.shift
        return np.asarray(np.sqrt(np.where(squares > _LIMP * self.shift, squares, 0)) / (2 * np.pi))


def by_waves(carrier: Carrier, platform: RingPlatform, modes: int) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies in Hz (waves, modes) and motions (waves, modes, 3), as in `RingResult`."""
    rows = [conditions(platform, waves) for waves in range(platform.blade_count // 2 + 1)]
    blades = carrier.carrying([platform]).take(np.zeros(len(rows), int))
    squares, motions = _squares(blades, rows, modes), np.zeros((len(rows), modes, 3), complex)
    for cases, alike in _groups(rows):
        motions[cases] = platform_motions(blades.take(cases), alike, squares[cases])[..., 1:4]
    return carrier.hertz(squares), _normalised(motions)


def by_angle(
    carrier: Carrier, platform: RingPlatform, waves: int, angles: np.ndarray, modes: int
) -> np.ndarray:
    """In Hz (3, angles, modes) for hinge, sliding and free contact; the inertia follows the angle."""
    turned = [platform.model_copy(update={"contact_angle_deg": angle}) for angle in angles.tolist()]
    states = ("hinge", "sliding", "free")
    rows = [
        conditions(each.model_copy(update={"contact": state}), waves) for state in states for each in turned
    ]
    blades = carrier.carrying(turned).take(np.tile(np.arange(len(turned)), len(states)))
    return carrier.hertz(_squares(blades, rows, modes)).reshape(3, -1, modes)


def _groups(rows: list[np.ndarray]) -> list[tuple[np.ndarray, np.ndarray]]:
    """The cases that have equally many conditions, and those conditions."""
    counts = np.array([len(each) for each in rows])
    groups = [np.flatnonzero(counts == count) for count in set(counts.tolist())]
    return [(cases, np.array([rows[case] for case in cases])) for cases in groups]


def _squares(blades: LoneBlades, rows: list[np.ndarray], modes: int) -> np.ndarray:
    squares = np.empty((len(rows), modes))
    for cases, alike in _groups(rows):
        squares[cases] = squared_frequencies(blades.take(cases), alike, modes)
    return squares


def _normalised(motions: np.ndarray) -> np.ndarray:
    """The largest of the three becomes 1. A platform may also stand still, as when its blade stretches."""
    largest = np.take_along_axis(motions, np.abs(motions).argmax(axis=-1)[..., None], axis=-1)
    moving = np.abs(largest) > _STILL * np.abs(largest).max()
    scaled = np.divide(motions, largest, out=np.zeros_like(motions), where=moving)
    return np.where(np.abs(scaled) > _STILL, scaled, 0)
