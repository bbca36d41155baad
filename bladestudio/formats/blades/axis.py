"""The spin axis of a stack of sections, among the file's X, Y and Z."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import length, radius_of

_CLEARLY_BETTER = 0.25
_CHOOSE = "choose the axis on import (--axis on the command line)"


def checked_axis(axis: str) -> str:
    """X, Y or Z, with a minus sign if reversed."""
    name = axis.strip().upper().replace("−", "-").removeprefix("+")
    if name.removeprefix("-") not in ("X", "Y", "Z"):
        raise InputError(f"Axis: '{axis}' is not a spin axis of a blade file. Use X, Y, Z, -X, -Y or -Z.")
    return name


def about_z(points: np.ndarray, axis: str) -> np.ndarray:
    """Points (..., 3) turned, never mirrored, so that `axis` becomes +Z."""
    turned = np.roll(points, 2 - "XYZ".index(axis[-1]), axis=-1)
    return turned * [1, -1, -1] if axis[0] == "-" else turned


def find_axis(sections: list[np.ndarray]) -> tuple[str, str]:
    """The axis, and a note that says how sure it is.

    Sections follow each other away from the axis, which leaves two candidates when the span lies
    along the third. Of those, the axis is the one about which the sections lie on surfaces of
    revolution. Plane sections cannot tell.
    """
    centres = np.array([(points.min(axis=0) + points.max(axis=0)) / 2 for points in sections])
    rises = {axis: np.ptp(radius_of(about_z(centres, axis))) for axis in "ZXY"}
    candidates = [axis for axis in rises if rises[axis] >= 0.5 * max(rises.values())]
    misfits = {axis: sum(_off_revolution(about_z(p, axis)) for p in sections) for axis in candidates}
    best = min(misfits, key=misfits.__getitem__)
    rivals = [misfits[axis] for axis in candidates if axis != best]
    if misfits[best] < _CLEARLY_BETTER * min([*rivals, sum(map(_off_plane, sections))]):
        return (
            best,
            f"The spin axis is the file's {best}: the sections lie on surfaces of revolution about it.",
        )
    likely = [axis for axis in rises if rises[axis] >= 0.9 * max(rises.values())]
    if len(likely) == 1:
        return likely[0], f"The spin axis is the file's {likely[0]}: the sections are stacked away from it."
    return likely[0], (
        f"The sections do not show whether the spin axis is {' or '.join(likely)}. {likely[0]} was assumed; "
        f"if that is wrong, {_CHOOSE}."
    )


def misfit(columns: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """What is left (p,) of `heights` after the best fit by `columns` (p, k)."""
    return heights - columns @ np.linalg.lstsq(columns, heights, rcond=1e-10)[0]


def _off_revolution(points: np.ndarray) -> float:
    axial = (points[:, 2] - points[:, 2].mean()) / (np.ptp(points[:, 2]) or 1)
    degree = int(np.clip(len(points) // 6, 1, 8))
    return float(misfit(np.vander(axial, degree + 1), radius_of(points)).std())


def _off_plane(points: np.ndarray) -> float:
    centred = points - points.mean(axis=0)
    return float(length(centred @ np.linalg.eigh(centred.T @ centred)[1][:, :1]).mean())
