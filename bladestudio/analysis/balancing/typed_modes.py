"""Critical speeds and shapes from the user's table."""

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from bladestudio.analysis.balancing.layout import extent, masses_of, millimetres
from bladestudio.analysis.balancing.results import CriticalResult
from bladestudio.analysis.balancing.shaft import STATIONS
from bladestudio.core.errors import InputError
from bladestudio.model.balancing import RotorModes
from bladestudio.model.rotor import SAME_PLACE, Rotor

_SLOPE_MISMATCH = 0.5


def _curve(
    modes: RotorModes, number: int, start: float, end: float, warnings: list[str]
) -> CubicHermiteSpline:
    points = sorted((p for p in modes.points if p.mode == number), key=lambda point: point.position)
    z, deflections = np.array([p.position for p in points]), np.array([p.deflection for p in points])
    if len(points) < 3:
        raise InputError(f"The shape of mode {number} has {len(points)} points. Give three or more.")
    if (gaps := np.diff(z)).min() < SAME_PLACE:
        raise InputError(f"Mode {number} has two points at {millimetres(z[gaps.argmin()])}. Remove one.")
    if z[0] > start + SAME_PLACE or z[-1] < end - SAME_PLACE:
        raise InputError(
            f"The shape of mode {number} runs from {millimetres(z[0])} to {millimetres(z[-1])}, and the "
            f"rotor from {millimetres(start)} to {millimetres(end)}. Add points to cover the rotor."
        )
    spline, slopes = CubicSpline(z, deflections), [p.slope for p in points if p.slope is not None]
    if not slopes:
        if len(points) < 2 * number + 3:
            warnings.append(f"{len(points)} points are few for the shape of mode {number}. Give more.")
        return spline
    if len(slopes) < len(points):
        raise InputError(f"Mode {number} has a slope at some points only. Give it at all of them, or none.")
    if np.abs(slopes - spline(z, 1)).max() > _SLOPE_MISMATCH * np.abs(spline(z, 1)).max():
        warnings.append(
            f"The slopes of mode {number} do not follow its deflections. Check their sign, and that they are "
            "per metre."
        )
    return CubicHermiteSpline(z, deflections, slopes)


def typed_modes(rotor: Rotor, modes: RotorModes) -> CriticalResult:
    """Cubic between the points, never beyond them, and scaled to a peak of 1 on the rotor."""
    if (last := max(point.mode for point in modes.points)) > len(modes.speeds):
        raise InputError(f"Mode {last} has a shape but no critical speed. Add its speed, or remove its rows.")
    masses, (start, end) = masses_of(rotor), extent(rotor)
    stations = np.unique(np.r_[np.linspace(start, end, STATIONS), masses.positions, rotor.supports])
    warnings: list[str] = []
    shapes, slopes, modal_masses = [], [], []
    for number, critical in enumerate(modes.speeds, 1):
        curve = _curve(modes, number, start, end, warnings)
        peak = max(curve(stations), key=abs)
        if abs(peak) < 1e-12:
            raise InputError(f"The shape of mode {number} is zero everywhere. Give its deflections.")
        own = masses.mass @ curve(masses.positions) ** 2 + masses.tilting @ curve(masses.positions, 1) ** 2
        modal_masses.append((critical.modal_mass or own) / peak**2)
        if modal_masses[-1] <= 1e-9 * masses.mass.sum():
            raise InputError(
                f"Mode {number} has next to no modal mass, or a negative one. Check its shape and the polar "
                "inertias, or type the modal mass that belongs to the shape's scale."
            )
        shapes.append(curve(stations) / peak)
        slopes.append(curve(stations, 1) / peak)
    return CriticalResult(
        speeds_rpm=np.array([critical.speed_rpm for critical in modes.speeds]),
        modal_masses=np.array(modal_masses),
        positions=stations,
        shapes=np.array(shapes),
        slopes=np.array(slopes),
        warnings=tuple(warnings),
    )
