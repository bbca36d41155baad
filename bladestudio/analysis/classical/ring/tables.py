"""The tables of the shrouded ring."""

import numpy as np

from bladestudio.analysis.classical.ring.results import RingResult
from bladestudio.analysis.modes.frequency_rows import FREQUENCY
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import diameter_frequencies
from bladestudio.presentation.table import Column, Table

_WAVES, _NUMBER = Column("waves", "Waves"), Column("number", "Mode")
_MOTIONS = ("tangential", "axial", "twist")


def solid_frequencies(ring: RingResult, sweep: SweepResult | None) -> dict[int, np.ndarray]:
    """The 3D model's, in Hz by waves, where it has the ring's blade count and speed.

    Where Coriolis forces split a mode, this is the mean of its two waves.
    """
    if (
        sweep is None
        or sweep.solid.mesh.sectors != ring.platform.blade_count
        or not sweep.covers(ring.speed_rpm)
    ):
        return {}
    found: dict[int, list[np.ndarray]] = {}
    for diameter in sweep.nodal_diameters:
        hertz = diameter_frequencies(sweep, diameter, ring.speed_rpm)
        # Blades that nothing joins have the same frequencies for any number of waves.
        for waves in range(len(ring.frequencies_hz)) if diameter is None else [abs(diameter)]:
            found.setdefault(waves, []).append(hertz)
    return {waves: np.mean(each, axis=0) for waves, each in found.items()}


def _against(motion: complex, reference: complex) -> tuple[float | None, float | None]:
    """The ratio and the phase lead in degrees, where they exist."""
    if not reference:
        return None, None
    ratio = motion / reference
    return abs(ratio), _lead(ratio)


def _lead(ratio: complex) -> float | None:
    """Above −180° and up to 180°, whatever the rounding."""
    return 180 - (180 - round(float(np.angle(ratio, deg=True)), 3)) % 360 if ratio else None


def mode_table(ring: RingResult) -> Table:
    columns = (
        _WAVES,
        _NUMBER,
        FREQUENCY,
        Column("largest_motion", "Largest motion"),
        Column("tangential_ratio", "Tangential u/θt", "", 3),
        Column("tangential_phase_deg", "Phase u−θ", "angle", 1),
        Column("axial_ratio", "Axial v/θt", "", 3),
        Column("axial_phase_deg", "Phase v−θ", "angle", 1),
        Column("axial_to_tangential", "Ratio v/u", "", 3),
        Column("axial_to_tangential_phase_deg", "Phase v−u", "angle", 1),
    )
    rows = []
    for (waves, mode), hertz in np.ndenumerate(ring.frequencies_hz):
        u, v, twist = motion = ring.motions[waves, mode].tolist()
        ratios = (*_against(u, twist), *_against(v, twist), *_against(v, u))
        largest = _MOTIONS[np.abs(motion).argmax()] if any(motion) else "none"
        rows.append((waves, mode + 1, float(hertz), largest, *ratios))
    return Table("shrouded_ring", "Modes of the shrouded ring", columns, rows)


def angle_table(ring: RingResult) -> Table:
    states = (
        Column(f"{name}_hz", name.capitalize(), "frequency", 1) for name in ("hinge", "sliding", "free")
    )
    columns = (_WAVES, _NUMBER, Column("contact_angle_deg", "Contact angle", "angle", 1), *states)
    rows = [
        (ring.angle_waves, mode + 1, angle, *ring.by_angle_hz[:, index, mode].tolist())
        for mode in range(ring.by_angle_hz.shape[2])
        for index, angle in enumerate(ring.angles_deg.tolist())
    ]
    return Table("shrouded_ring_angles", "Shrouded ring against contact angle", columns, rows)


def comparison_table(ring: RingResult, sweep: SweepResult | None) -> Table:
    """Modes are paired by their place in rising order, not by shape."""
    columns = (
        _WAVES,
        _NUMBER,
        Column("ring_hz", "Ring", "frequency", 1),
        Column("finite_element_hz", "Finite elements", "frequency", 1),
        Column("difference_percent", "Difference", "percent", 2),
    )
    solid, rows = solid_frequencies(ring, sweep), []
    for (waves, mode), hertz in np.ndenumerate(ring.frequencies_hz):
        other = float(solid[waves][mode]) if mode < len(solid.get(waves, ())) else None
        rows.append(
            (waves, mode + 1, float(hertz), other, float(100 * (hertz / other - 1)) if other else None)
        )
    return Table("shrouded_ring_against_3d", "Shrouded ring against finite elements", columns, rows)
