"""The tables of the blade as a beam."""

import numpy as np

from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.presentation.table import Column, Table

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
_NUMBER, _SPEED = Column("number", "Mode", "", 0), Column("rpm", "Speed", "speed", 0)
_RADIUS, _FREQUENCY = (
    Column("radius_m", "Radius", "length"),
    Column("frequency_hz", "Frequency", "frequency", 2),
)


def _tidy(values: np.ndarray) -> np.ndarray:
    """Lengths without the rounding noise about zero."""
    return np.asarray(values.round(9) + 0.0)


def section_table(result: BeamResult) -> Table:
    s = result.sections
    columns = (
        _RADIUS,
        Column("area_m2", "Area", "area"),
        Column("flap_inertia_m4", "Flap inertia", "second_moment"),
        Column("edge_inertia_m4", "Edge inertia", "second_moment"),
        Column("torsion_constant_m4", "Torsion constant", "second_moment"),
        Column("setting_deg", "Setting", "angle", 2),
        *(Column(f"centroid_{axis}_m", f"Centroid {axis.upper()}", "length") for axis in "yz"),
        *(Column(f"shear_centre_{axis}_m", f"Shear centre {axis.upper()}", "length") for axis in "yz"),
    )
    values = [s.radius, s.area, s.flap_inertia, s.edge_inertia, s.torsion_constant, s.setting_deg]
    rows = np.column_stack([*values, _tidy(s.centroid), _tidy(s.shear_centre)]).tolist()
    return Table("beam_sections", "Beam: sections", columns, [tuple(row) for row in rows])


def mode_table(result: BeamResult) -> Table:
    columns: tuple[Column, ...] = (
        _LABEL,
        Column("rest_hz", "At rest", "frequency", 1),
        Column("top_speed_hz", "Top speed", "frequency", 1),
        Column("southwell", "Southwell B", "", 3),
    )
    values = [result.frequencies_hz[0], result.frequencies_hz[-1], result.southwell]
    if result.band_hz is not None:
        columns += tuple(
            Column(f"{w.lower()}_hz", f"{w} at top speed", "frequency", 1) for w in ("Least", "Greatest")
        )
        values += list(result.band_hz[:, -1])
    return Table(
        "beam_modes",
        "Beam: modes",
        columns,
        list(zip(result.labels, *np.array(values).tolist(), strict=True)),
    )


def campbell_table(result: BeamResult) -> Table:
    columns = (
        _SPEED,
        _LABEL,
        _FREQUENCY,
        *(Column(f"{w.lower()}_hz", w, "frequency", 2) for w in ("Least", "Greatest")),
    )
    band = result.band_hz
    rows = [
        (
            float(speed),
            label,
            float(result.frequencies_hz[i, j]),
            *([None] * 2 if band is None else band[:, i, j].tolist()),
        )
        for i, speed in enumerate(result.speeds_rpm)
        for j, label in enumerate(result.labels)
    ]
    return Table("beam_campbell", "Beam: Campbell diagram", columns, rows)


def uniform_table(result: BeamResult) -> Table:
    uniform = result.uniform
    stresses = (
        [None] * len(uniform.roots) if uniform.peak_stress is None else (uniform.peak_stress / 1e3).tolist()
    )
    columns = (
        _NUMBER,
        Column("root", "Root α", "", 4),
        _FREQUENCY,
        Column("stress_pa_per_mm", "Stress per mm of peak", "stress", 1),
    )
    rows = zip(uniform.roots.tolist(), uniform.frequencies_hz.tolist(), stresses, strict=True)
    return Table(
        "beam_uniform", "Beam: exact uniform beam", columns, [(n, *row) for n, row in enumerate(rows, 1)]
    )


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
    columns = (
        _METHOD,
        Column("southwell", "Southwell B", "", 3),
        Column("top_speed_hz", "Gives at top speed", "frequency", 1),
    )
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
        _SPEED,
        Column("beam_hz", "Beam", "frequency", 1),
        Column("model_label", "3D mode"),
        Column("model_hz", "3D model", "frequency", 1),
        Column("difference_percent", "Difference", "percent", 2),
    )
    return Table("beam_against_3d", "Beam against the 3D model", columns, rows)
