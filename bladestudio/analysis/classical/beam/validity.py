"""Where a blade is beyond beam theory."""

import numpy as np

from bladestudio.analysis.classical.beam.stations import Beam

_LEAST_SLENDERNESS = 4.0
_MOST_TWIST = 1.5
_MOST_LEAN_DEG = 10.0
_MOST_SPINNING_LEAN_DEG = 2.0
_FREE_STRIP = 22.37  # α² of the first mode of a free-free beam


def widths(beam: Beam) -> np.ndarray:
    """In m: the longer side of the rectangle with each station's area and inertia."""
    s = beam.sections
    return np.asarray(np.sqrt(12 * np.maximum(s.edge_inertia, s.flap_inertia) / s.area))


def _mean(beam: Beam, values: np.ndarray) -> float:
    return float(np.diff(beam.radius) @ (values[1:] + values[:-1]) / (2 * beam.span))


def shape_warnings(beam: Beam, highest_hz: float, spinning: bool) -> list[str]:
    """`highest_hz` is that of the highest mode at rest."""
    s, found, width = beam.sections, [], _mean(beam, widths(beam))
    thickness = _mean(beam, s.area) / width
    young = beam.moduli(beam.radius, 0.0)[0].mean()
    chordwise_hz = _FREE_STRIP * thickness * np.sqrt(young / (12 * beam.density)) / (2 * np.pi * width**2)
    if beam.span < _LEAST_SLENDERNESS * width:
        found.append(
            f"The blade is too stubby for beam theory: its span is {beam.span / width:.1f} times its width, "
            f"and should be {_LEAST_SLENDERNESS:g} times or more. It bends like a plate; trust the 3D model."
        )
    elif highest_hz > chordwise_hz / 2:
        found.append(
            f"Above about {chordwise_hz / 2:.0f} Hz the sections themselves bend, which a beam leaves out. "
            "Take those modes from the 3D model."
        )
    if np.abs(np.diff(s.setting)).sum() / beam.span * width**2 / thickness > _MOST_TWIST:
        found.append(
            "The blade is so thin and twisted that its sections distort, which a beam leaves out. "
            "Check its modes with the 3D model."
        )
    lean = np.degrees(np.arctan((np.hypot(np.diff(s.centroid_y), np.diff(s.centroid_z))).sum() / beam.span))
    if lean > _MOST_LEAN_DEG:
        found.append(
            f"The line of centroids is {lean:.0f}° off the radial line. The beam holds up to about "
            f"{_MOST_LEAN_DEG:g}°; check it with the 3D model."
        )
    elif spinning and lean > _MOST_SPINNING_LEAN_DEG:
        found.append(
            f"The line of centroids is {lean:.0f}° off the radial line, so the spin bends the blade. The "
            "beam leaves that out; check its frequencies at speed with the 3D model."
        )
    return found


def material_warnings(beam: Beam, top_rpm: float) -> list[str]:
    material, found = beam.part.material, []
    heat = np.concatenate([beam.temperatures(beam.refined().radius, rpm) for rpm in (0.0, top_rpm)])
    known = [temperature for temperature, _ in material.known("young")]
    # Tables start at room temperature, which sources put anywhere from 20 to 25 °C.
    beyond = heat[(heat < known[0] - 10) | (heat > known[-1] + 10)]
    if len(beyond):
        found.append(
            f"The beam reaches {beyond[np.abs(beyond - known[0]).argmax()]:.0f} °C, where {material.name} "
            "has no Young's modulus; the nearest row is used. Extend the material's table."
        )
    if material.symmetry != "isotropic":
        found.append(
            "The beam takes the material's moduli along the span and in the plane of the chord, and leaves "
            "out the coupling of bending with torsion that its orientation can cause."
        )
    return found
