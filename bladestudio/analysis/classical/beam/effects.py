"""What temperature, speed, setting, the root, taper, a tip mass and the tolerance do to the beam."""

from dataclasses import replace

import numpy as np

from bladestudio.analysis.classical.beam.modes import BeamSpectrum, beam_model, lowest, named, spectrum
from bladestudio.analysis.classical.beam.results import Effect
from bladestudio.analysis.classical.beam.section import section_axes
from bladestudio.analysis.classical.beam.stations import Beam, project_beam
from bladestudio.core.errors import InputError
from bladestudio.geometry.curves import mm
from bladestudio.model.beam import BeamSettings
from bladestudio.model.loads import SpeedLaw, TemperatureField, TemperatureStation
from bladestudio.model.project import Project

_ROOM_C = 20.0
_CURVE_POINTS = 13


def altered(beam: Beam, settings: BeamSettings, top_rpm: float) -> Beam:
    """The beam with every effect of `settings` but the tolerance."""
    if settings.taper != 1:
        beam = beam.refined()
        beam = beam.thickened(1 + (settings.taper - 1) * (beam.radius - beam.radius[0]) / beam.span)
    s, turn = beam.sections, np.radians(settings.turn_deg)
    y, z = section_axes(s.centroid_y, s.centroid_z, -turn)
    return replace(
        beam,
        sections=s._replace(setting=s.setting + turn, centroid_y=y, centroid_z=z),
        temperature=_temperature(beam, settings, top_rpm),
        point_masses=((float(beam.radius[-1]), settings.tip_mass),) if settings.tip_mass else (),
        root=settings.root,
        root_stiffness=(settings.root_stiffness or 0.0) if settings.root == "elastic" else 0.0,
    )


def _temperature(beam: Beam, settings: BeamSettings, top_rpm: float) -> TemperatureField | None:
    """Straight from root to tip at every speed. An end that is left empty has the project's at top speed."""
    typed, ends = (settings.root_temperature_c, settings.tip_temperature_c), beam.radius[[0, -1]]
    if typed == (None, None):
        return beam.temperature
    rows = zip(ends, typed, beam.temperatures(ends, top_rpm), strict=True)
    stations = (TemperatureStation(radius=r, temperature_c=own if t is None else t) for r, t, own in rows)
    return TemperatureField(stations=tuple(stations), law=SpeedLaw(exponent=0))


def within_tolerance(beam: Beam, tolerance: float) -> list[Beam]:
    """The thinnest and the thickest beam; `tolerance` is in m."""
    beam = beam.refined()
    thickness = beam.sections.thickness
    if tolerance >= thickness.min():
        raise InputError(
            f"Thickness tolerance: {mm(tolerance)} would leave nothing of the thinnest section, which has "
            f"{mm(thickness.min())}. Give a smaller one."
        )
    return [beam.thickened(1 + sign * tolerance / thickness) for sign in (-1, 1)]


def effects(plain: Beam, settings: BeamSettings, top_rpm: float, modes: BeamSpectrum) -> list[Effect]:
    """Each stated effect alone, on the clamped beam at 20 °C and at rest; the setting at `top_rpm`."""
    cold = replace(plain, temperature=None, part=plain.part.replace(temperature_c=_ROOM_C))

    def only(*names: str) -> Beam:
        return altered(cold, BeamSettings(**{name: getattr(settings, name) for name in names}), top_rpm)

    cases = {"plain": (cold, 0.0)}
    heat = altered(plain, settings, top_rpm).temperatures(radius := plain.refined().radius, top_rpm)
    if (heat != _ROOM_C).any():
        stations = (TemperatureStation(radius=r, temperature_c=t) for r, t in zip(radius, heat, strict=True))
        field = TemperatureField(stations=tuple(stations), law=SpeedLaw(exponent=0))
        cases["temperature"] = replace(cold, temperature=field), 0.0
    if top_rpm:
        cases["speed"] = cold, top_rpm
    if settings.turn_deg:
        cases["setting"] = only("turn_deg"), top_rpm
    if settings.root != "clamped":
        cases["root"] = only("root", "root_stiffness"), 0.0
    for name, stated in (("taper", settings.taper != 1), ("tip_mass", settings.tip_mass > 0)):
        if stated:
            cases[name] = only(name), 0.0
    if settings.thickness_tolerance:
        thin, thick = within_tolerance(cold, settings.thickness_tolerance)
        cases |= {"thinnest": (thin, 0.0), "thickest": (thick, 0.0)}
    found = []
    for name, (beam, speed) in cases.items():
        hertz = spectrum(beam, settings.shear, speed, settings.modes).like(modes).hertz.tolist()
        found.append(Effect(name=name, frequencies_hz=tuple(None if np.isnan(f) else f for f in hertz)))
    return found


def effect_curve(project: Project, name: str) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Values (v,) of the setting `name` over its useful range, and each mode's frequencies (v,) in Hz.

    The other effects stay as stated. The setting angle is varied at the top speed, the others at rest.
    """
    plain, settings, top_rpm = project_beam(project), project.beam, project.sweep.to_rpm
    values = _range(plain, name)
    fixed = {"root": "elastic"} if name == "root_stiffness" else {}
    beams = [altered(plain, settings.replace(**fixed, **{name: value}), top_rpm) for value in values.tolist()]
    speed = top_rpm if name == "turn_deg" else 0.0
    model = beam_model(altered(plain, settings, top_rpm), settings.shear, settings.modes)
    hertz, vectors = lowest(model, 0.0, settings.modes)
    stated = getattr(settings, name) if name != "root_stiffness" else _root_stiffness(settings)
    start = int(np.abs(values - np.clip(values[0] if stated is None else stated, *values[[0, -1]])).argmin())
    curves = np.zeros((len(values), settings.modes))
    # Each mode is followed outwards from the stated beam, whose names it keeps.
    for steps in (range(start, len(values)), range(start - 1, -1, -1)):
        last = BeamSpectrum.of(model, hertz, vectors)
        for step in steps:
            last = spectrum(beams[step], settings.shear, speed, settings.modes).like(last)
            curves[step] = last.hertz
    return values, dict(zip(named(model, vectors), curves.T, strict=True))


def _root_stiffness(settings: BeamSettings) -> float:
    return {"clamped": np.inf, "elastic": settings.root_stiffness or 0.0}.get(settings.root, 0.0)


def _range(beam: Beam, name: str) -> np.ndarray:
    if name == "root_stiffness":
        rigidity = beam.moduli(beam.radius[:1], 0.0)[0][0] * beam.sections.flap_inertia[0]
        return np.asarray(rigidity / beam.span * np.geomspace(0.1, 1000, _CURVE_POINTS))
    hottest = max(beam.part.material.known("young")[-1][0], _ROOM_C + 100)
    mass = beam.density * beam.sections.area.mean() * beam.span
    limits = {"taper": (0.2, 1.4), "turn_deg": (-90, 90), "tip_mass": (0, mass / 2)}
    return np.linspace(*limits.get(name, (_ROOM_C, hottest)), _CURVE_POINTS)
