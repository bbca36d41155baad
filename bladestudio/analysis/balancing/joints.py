"""The unbalance that the joints' errors cause.

A random unbalance is held as its coefficients (…, errors): what each kink, then each offset, gives when it
equals its parameter. The errors are independent, so the coefficients' length is the Rayleigh parameter.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bladestudio.analysis.balancing.layout import Masses
from bladestudio.model.rotor import SAME_PLACE, Rotor

Places = float | np.ndarray
"""A position in m, or an array of them."""
Piece = Literal["whole", "left", "right"]


def parameter_of(coefficients: np.ndarray) -> np.ndarray:
    """Equations (12) and (16)."""
    return np.asarray(np.sqrt(np.einsum("...e,...e->...", coefficients, coefficients)))


@dataclass(frozen=True)
class Unbalance:
    """`forces` in kg·m and `couples` in kg·m², each (points, errors), at `positions` (points,)."""

    positions: np.ndarray
    forces: np.ndarray
    couples: np.ndarray

    def modal(self, shapes: np.ndarray, slopes: np.ndarray) -> np.ndarray:
        """(modes, errors), from shapes and slopes (modes, points): equations (13) and (15)."""
        return shapes @ self.forces + slopes @ self.couples

    @property
    def static(self) -> np.ndarray:
        """Equations (10) and (11)."""
        return self.forces.sum(axis=0)

    @property
    def moment(self) -> np.ndarray:
        """About position 0."""
        return self.positions @ self.forces + self.couples.sum(axis=0)


def in_planes(
    static: np.ndarray, moment: np.ndarray, left: Places, right: Places
) -> tuple[np.ndarray, np.ndarray]:
    """What a low-speed machine reads in two planes: equations (4) and (5)."""
    left, right = np.asarray(left)[..., None], np.asarray(right)[..., None]
    return (right * static - moment) / (right - left), (moment - left * static) / (right - left)


def unbalance_of(rotor: Rotor, masses: Masses, errors: np.ndarray, piece: Piece = "whole") -> Unbalance:
    """Of the rotor on its bearings, or of a half on its own bearing and the splitting joint.

    `errors` (2, joints) are the parameters. Equations (6) to (8), which hold for overhung parts too.
    """
    (start, end), split = rotor.supports, rotor.split
    z, joints = masses.positions[:, None], np.array([joint.position for joint in rotor.joints])
    present = np.ones((len(z), len(joints)), bool)
    if piece != "whole":
        assert split is not None
        start, end = (start, split) if piece == "left" else (split, end)
        present = (z < split) & (joints < split) if piece == "left" else (z > split) & (joints > split)

    def broken_axis(at: Places, past: np.ndarray) -> np.ndarray:
        return np.array([past * (at - joints), past * 1.0])

    # A joint at a bearing lies on its inner side, between the journal and the rotor.
    first = broken_axis(start, joints < start - SAME_PLACE)[:, None]
    last = broken_axis(end, joints < end + SAME_PLACE)[:, None]
    chord_slope = (last - first) / (end - start)
    eccentricity = broken_axis(z, z > joints) - first - chord_slope * (z - start)
    tilt = np.array([z > joints, np.zeros((len(z), len(joints)))]) - chord_slope
    return Unbalance(
        masses.positions,
        masses.mass[:, None] * np.hstack(list(present * eccentricity)) * errors.ravel(),
        masses.tilting[:, None] * np.hstack(list(present * tilt)) * errors.ravel(),
    )


def split_readings(rotor: Rotor, masses: Masses, left: float, right: float) -> np.ndarray | None:
    """(2 planes, 2): the readings for a kink of 1 rad and an offset of 1 m at the splitting joint, as in
    equation (3). None if readings cannot tell the two apart.
    """
    splits = np.array([[joint.splits for joint in rotor.joints]] * 2)
    unbalance = unbalance_of(rotor, masses, splits.astype(float))
    readings = np.array(in_planes(unbalance.static, unbalance.moment, left, right))[:, splits.ravel()]
    return readings if abs(np.linalg.det(readings)) > 1e-6 * parameter_of(readings.T).prod() else None
