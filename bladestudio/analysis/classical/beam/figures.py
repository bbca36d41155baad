"""The plots of the blade as a beam."""

from functools import partial

import numpy as np

from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.classical.beam.tables import campbell_table
from bladestudio.analysis.modes.campbell import add_bands, add_orders, speed_axis
from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.model.project import Project
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.wording import at_speed, mode_name

NOT_ITERATED = "The integral equation needs a root that is clamped or elastic."

_RADIUS = Axis("Radius", "length")
_MOST_SHAPES, _SHOWN_PASSES = 6, 3
_MOTIONS = ("Flapwise", "Edgewise", "Radial", "Twist × half-width")
_OVERLAYS = {"top": "3D: highest diameter", "all": "3D: every diameter", "": "Beam only"}
_PROPERTIES = {
    "area": Axis("Area", "area"),
    "flap_inertia": Axis("Flap inertia", "second_moment"),
    "edge_inertia": Axis("Edge inertia", "second_moment"),
    "torsion_constant": Axis("Torsion constant", "second_moment"),
    "setting_deg": Axis("Setting", "angle"),
}
_EFFECTS = {
    "taper": Axis("Taper"),
    "tip_mass": Axis("Tip mass", "mass"),
    "root_stiffness": Axis("Root stiffness", "rotary_stiffness", log=True),
    "turn_deg": Axis("Setting turned by", "angle"),
    "tip_temperature_c": Axis("Tip temperature", "temperature"),
}


def _add_solid_modes(figure: Figure, sweep: SweepResult, every: bool) -> None:
    diameters = sweep.nodal_diameters
    highest = np.argmax([each or 0 for each in diameters])
    places = [place for place in np.ndindex(sweep.frequencies_hz.shape) if every or place[0] == highest]
    picks = [Pick(diameters[d], float(sweep.speeds_rpm[s]), m + 1) for d, s, m in places]
    speeds = [pick.speed_rpm for pick in picks]
    hertz = [float(sweep.frequencies_hz[place]) for place in places]

    def tip(index: int) -> str:
        d, s, m = places[index]
        name = mode_name(diameters[d], m + 1, sweep.labels[d][s][m])
        return f"{name}\n{at_speed(hertz[index], speeds[index])}"

    figure.points(speeds, hertz, "3D model", "text", size=6, filled=False, tips=tip, picks=picks.__getitem__)


def campbell_figure(result: BeamResult, context: Context) -> Figure:
    speeds, band, operation = result.speeds_rpm, result.band_hz, context.project.operation
    top_hz = 1.08 * float((result.frequencies_hz if band is None else band).max()) or 1.0
    figure = Figure(
        speed_axis(speeds) if speeds[-1] else Axis("Speed", "speed", -1, 1, names={0: "0"}),
        Axis("Frequency", "frequency", 0, top_hz),
        "Campbell diagram of the beam.",
        height=3.2,
        table=partial(campbell_table, result),
    )
    for mode, label in enumerate(result.labels):
        if band is not None:
            least, greatest = band[:, :, mode]
            if speeds[-1]:
                figure.area(np.r_[speeds, speeds[::-1]], np.r_[least, greatest[::-1]], "", mode)
            else:
                figure.line([0, 0], np.r_[least, greatest], "", mode, width=9, opacity=0.2)
        figure.line(speeds, result.frequencies_hz[:, mode], label, mode)
    if band is not None:
        figure.key("Thickness tolerance", "line", symbol="square")
        figure.caption += " The shade is the range within the thickness tolerance."
    if speeds[-1]:
        add_orders(figure, engine_orders(operation, None, False), operation)
        add_bands(figure, operation)
    sweep = context.current("modes")
    overlay = context.choose("3D modes", _OVERLAYS if sweep else {"top": "3D modes not solved"})
    if sweep and overlay:
        _add_solid_modes(figure, sweep, overlay == "all")
    return figure


def shape_figure(result: BeamResult, context: Context) -> Figure:
    names = [
        f"{label}, {hertz:.1f} Hz"
        for label, hertz in zip(result.labels, result.frequencies_hz[0], strict=True)
    ]
    mode = context.choose("Mode", {-1: "Largest motion of each"} | dict(enumerate(names)))
    figure = Figure(
        _RADIUS, Axis("Motion at rest, over its peak"), "The largest motion of each mode at rest."
    )
    if mode < 0:
        for label, shape in zip(result.labels[:_MOST_SHAPES], result.shapes, strict=False):
            largest = int(np.abs(shape).max(axis=1).argmax())
            figure.line(result.node_radius, shape[largest], f"{label}, {_MOTIONS[largest].lower()}")
    else:
        for name, motion in zip(_MOTIONS, result.shapes[mode], strict=True):
            figure.line(result.node_radius, motion, name)
    return figure


def section_figure(result: BeamResult, context: Context) -> Figure:
    name = context.choose("Property", {name: axis.title for name, axis in _PROPERTIES.items()})
    figure = Figure(_RADIUS, _PROPERTIES[name])
    figure.line(result.sections.radius, getattr(result.sections, name), figure.y.title)
    return figure


def _even_radii(result: BeamResult, shapes: np.ndarray) -> np.ndarray:
    return np.linspace(result.sections.radius[0], result.sections.radius[-1], shapes.shape[1])


def uniform_figure(result: BeamResult, context: Context) -> Figure:
    uniform, radii = result.uniform, _even_radii(result, result.uniform.shapes)
    mode = context.choose(
        "Mode", {n: f"Mode {n + 1}, {f:.1f} Hz" for n, f in enumerate(uniform.frequencies_hz)}
    )
    figure = Figure(_RADIUS, Axis("Share of the peak"))
    figure.line(radii, uniform.shapes[mode], "Deflection")
    figure.line(radii, uniform.stresses[mode], "Bending stress", stroke="dashed")
    return figure


def iteration_figure(result: BeamResult, context: Context) -> Figure:
    if not result.iterated:
        raise Unavailable(NOT_ITERATED)
    titles = {n: f"Flapwise mode {n + 1}" for n in range(len(result.iterated))}
    mode = result.iterated[context.choose("Mode", titles)]
    figure, radii = Figure(_RADIUS, Axis("Deflection, over its peak")), _even_radii(result, mode.shapes)
    figure.line(radii, mode.shapes[0], "Guess", stroke="dashed")
    for step, hertz in enumerate(mode.frequencies_hz, 1):
        if step <= _SHOWN_PASSES or step == len(mode.frequencies_hz):
            figure.line(radii, mode.shapes[step], f"Pass {step}: {hertz:.1f} Hz")
    return figure


def _effect_curve(project: Project, name: str) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    from bladestudio.analysis.classical.beam.effects import effect_curve  # Slow to import.

    return effect_curve(project, name)


def effect_figure(result: BeamResult, context: Context) -> Figure:
    name = context.choose("What is varied", {name: axis.title for name, axis in _EFFECTS.items()})
    compute = partial(_effect_curve, context.project, name)
    values, curves = context.cached("beam effect", (result.fingerprint, name), compute)
    figure = Figure(_EFFECTS[name], Axis("Frequency", "frequency"))
    figure.key(f"At {result.speeds_rpm[-1] if name == 'turn_deg' else 0:.0f} rpm:")
    for label, hertz in curves.items():
        known = np.isfinite(hertz)
        figure.line(values[known], hertz[known], label, symbol="circle")
    return figure
