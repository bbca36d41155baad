"""The tables of the blade as a beam."""

import numpy as np

from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.modes.frequency_rows import SPEED
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.presentation.table import Column, Table, table_of

EFFECTS = {
    "plain": "Clamped, 20 °C, at rest",
    "temperature": "Temperature",
    "speed": "Top speed",
    "setting": "Top speed, turned",
    "root": "Root",
    "taper": "Taper",
    "tip_mass": "Tip mass",
    "thinnest": "Thinnest",
    "thickest": "Thickest",
}
_RAYLEIGH = {"tip_load": "Rayleigh, tip load", "uniform_load": "Rayleigh, uniform load"}
_SOUTHWELL = {
    "energy": "Energy method, flapwise only",
    "uniform": "Estimate for a uniform blade",
    "tapered": "Estimate for a tapered blade",
    "twisted": "Estimate for a tapered, twisted blade",
}
_LABEL, _METHOD = Column("label", "Mode"), Column("method", "Method")
_NUMBER, _FREQUENCY = Column("number", "Mode", "", 0), Column("frequency_hz", "Frequency", "frequency", 2)
_COEFFICIENT = Column("southwell", "Southwell B", "", 3)


def _tidy(values: np.ndarray) -> np.ndarray:
    """Lengths without the rounding noise about zero."""
    return np.asarray(values.round(9) + 0.0)


def section_table(result: BeamResult) -> Table:
    s = result.sections
    columns = {
        Column("radius_m", "Radius", "length"): s.radius,
        Column("area_m2", "Area", "area"): s.area,
        Column("flap_inertia_m4", "Flap inertia", "second_moment"): s.flap_inertia,
        Column("edge_inertia_m4", "Edge inertia", "second_moment"): s.edge_inertia,
        Column("torsion_constant_m4", "Torsion constant", "second_moment"): s.torsion_constant,
        Column("setting_deg", "Setting", "angle", 2): s.setting_deg,
        Column("centroid_y_m", "Centroid Y", "length"): _tidy(s.centroid[:, 0]),
        Column("centroid_z_m", "Centroid Z", "length"): _tidy(s.centroid[:, 1]),
        Column("shear_centre_y_m", "Shear centre Y", "length"): _tidy(s.shear_centre[:, 0]),
        Column("shear_centre_z_m", "Shear centre Z", "length"): _tidy(s.shear_centre[:, 1]),
    }
    return table_of("beam_sections", "Beam: sections", columns)


def mode_table(result: BeamResult) -> Table:
    columns = {
        _LABEL: result.labels,
        Column("rest_hz", "At rest", "frequency", 1): result.frequencies_hz[0],
        Column("top_speed_hz", "Top speed", "frequency", 1): result.frequencies_hz[-1],
        _COEFFICIENT: result.southwell,
    }
    if result.band_hz is not None:
        columns[Column("least_hz", "Least at top speed", "frequency", 1)] = result.band_hz[0, -1]
        columns[Column("greatest_hz", "Greatest at top speed", "frequency", 1)] = result.band_hz[1, -1]
    return table_of("beam_modes", "Beam: modes", columns)


def campbell_table(result: BeamResult) -> Table:
    hertz = result.frequencies_hz
    least, greatest = np.full((2, *hertz.shape), None) if result.band_hz is None else result.band_hz
    columns = {
        SPEED: np.repeat(result.speeds_rpm, len(result.labels)),
        _LABEL: result.labels * len(result.speeds_rpm),
        _FREQUENCY: hertz.ravel(),
        Column("least_hz", "Least", "frequency", 2): least.ravel(),
        Column("greatest_hz", "Greatest", "frequency", 2): greatest.ravel(),
    }
    return table_of("beam_campbell", "Beam: Campbell diagram", columns)


def uniform_table(result: BeamResult) -> Table:
    uniform, count = result.uniform, len(result.uniform.roots)
    stresses = [None] * count if uniform.peak_stress is None else uniform.peak_stress / 1e3
    columns = {
        _NUMBER: range(1, count + 1),
        Column("root", "Root α", "", 4): uniform.roots,
        _FREQUENCY: uniform.frequencies_hz,
        Column("stress_pa_per_mm", "Stress per mm of peak", "stress", 1): stresses,
    }
    return table_of("beam_uniform", "Beam: exact uniform beam", columns)


def method_table(result: BeamResult) -> Table:
    """Flapwise bending at rest, without twist or shear, by each method."""
    elements = {f"{n}F": hertz for n, hertz in enumerate(result.plane_hz.tolist(), 1)}
    found = [(label, "Elements, without twist or shear", hertz) for label, hertz in elements.items()]
    found += [
        (f"{n}F", "Integral equation", float(m.frequencies_hz[-1])) for n, m in enumerate(result.iterated, 1)
    ]
    found += [("1F", _RAYLEIGH[each.method], each.value) for each in result.rayleigh]
    rows = [
        (label, method, hertz, 100 * (hertz / elements[label] - 1) if elements.get(label) else None)
        for label, method, hertz in sorted(found, key=lambda row: int(row[0][:-1]))
    ]
    columns = (_LABEL, _METHOD, _FREQUENCY, Column("difference_percent", "Against elements", "percent", 2))
    return Table("beam_methods", "Beam: methods", columns, rows)


def iteration_table(result: BeamResult) -> Table:
    columns = (
        _NUMBER,
        Column("pass", "Pass", "", 0),
        _FREQUENCY,
        Column("shape_change", "Change of shape", "", 6),
    )
    rows = [
        (number, step + 1, float(hertz), float(np.abs(mode.shapes[step + 1] - mode.shapes[step]).max()))
        for number, mode in enumerate(result.iterated, 1)
        for step, hertz in enumerate(mode.frequencies_hz)
    ]
    return Table("beam_iterations", "Beam: iterations", columns, rows)


def southwell_table(result: BeamResult) -> Table:
    """Of the first mode."""
    found = [("Beam elements", float(result.southwell[0]))]
    found += [(_SOUTHWELL[each.method], each.value) for each in result.southwell_estimates]
    rest, turns = float(result.frequencies_hz[0, 0]), float(result.speeds_rpm[-1]) / 60
    rows = [(method, b, max(rest**2 + b * turns**2, 0) ** 0.5) for method, b in found]
    columns = _METHOD, _COEFFICIENT, Column("top_speed_hz", "Gives at top speed", "frequency", 1)
    return Table("beam_southwell", "Beam: Southwell coefficient", columns, rows)


def effect_table(result: BeamResult) -> Table:
    columns = (
        Column("effect", "Effect alone"),
        *(Column(f"{label}_hz", label, "frequency", 1) for label in result.labels),
    )
    rows = [(EFFECTS[effect.name], *effect.frequencies_hz) for effect in result.effects]
    rows.append(("All together, top speed", *result.frequencies_hz[-1].tolist()))
    return Table("beam_effects", "Beam: effects", columns, rows)


def _paired(beam: dict[str, float], solid: dict[str, float]) -> list[tuple[str, str]]:
    """The names that both have, in rising order: two modes that mix may have swapped theirs."""
    shared = [label for label in beam if label in solid]
    return list(zip(sorted(shared, key=beam.__getitem__), sorted(shared, key=solid.__getitem__), strict=True))


def comparison_table(result: BeamResult, sweep: SweepResult) -> Table:
    """At the ends of the sweep, against the highest nodal diameter, where the disk is stiffest."""
    diameter, rows = int(np.argmax([each or 0 for each in sweep.nodal_diameters])), []
    for step in sorted({0, len(sweep.speeds_rpm) - 1}):
        speed = float(sweep.speeds_rpm[step])
        squares = (np.interp(speed**2, result.speeds_rpm**2, curve**2) for curve in result.frequencies_hz.T)
        beam = {label: float(square) ** 0.5 for label, square in zip(result.labels, squares, strict=True)}
        # Backwards, so that the lowest of two modes with one name is kept.
        hertz = sweep.frequencies_hz[diameter, step, ::-1].tolist()
        solid = dict(zip(sweep.labels[diameter][step][::-1], hertz, strict=True))
        for own, other in _paired(beam, solid):
            difference = 100 * (beam[own] / solid[other] - 1) if solid[other] else None
            rows.append((own, speed, beam[own], other, solid[other], difference))
    columns = (
        _LABEL,
        SPEED,
        Column("beam_hz", "Beam", "frequency", 1),
        Column("model_label", "3D mode"),
        Column("model_hz", "3D model", "frequency", 1),
        Column("difference_percent", "Difference", "percent", 2),
    )
    return Table("beam_against_3d", "Beam against the 3D model", columns, rows)
