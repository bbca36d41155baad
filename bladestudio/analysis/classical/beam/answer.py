"""Every beam method, applied to the project."""

import numpy as np

from bladestudio.analysis.classical.beam.classical import MOST_ITERATIONS, Cantilever, book_southwell
from bladestudio.analysis.classical.beam.effects import altered, effects, within_tolerance
from bladestudio.analysis.classical.beam.elements import BeamModel
from bladestudio.analysis.classical.beam.inputs import crop_warnings, own_wheel
from bladestudio.analysis.classical.beam.modes import (
    SPARE_MODES,
    BeamSpectrum,
    Branches,
    beam_model,
    follow,
    local_motion,
    named,
    plane_frequencies,
)
from bladestudio.analysis.classical.beam.results import BeamResult, BeamSections, Estimate, IteratedMode
from bladestudio.analysis.classical.beam.section import section_axes
from bladestudio.analysis.classical.beam.stations import Beam, project_beam
from bladestudio.analysis.classical.beam.uniform import uniform_beam
from bladestudio.analysis.classical.beam.validity import material_warnings, shape_warnings, widths
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project

_SPEEDS = 25
_ITERATED_MODES = 4


def beam_answer(project: Project, progress: Progress) -> BeamResult:
    settings, top_rpm, count = project.beam, project.sweep.to_rpm, project.beam.modes
    plain = project_beam(project)
    beam = altered(plain, settings, top_rpm)
    progress(0.3, "Beam modes")
    speeds, model = (
        np.linspace(0, top_rpm, _SPEEDS if top_rpm else 1),
        beam_model(beam, settings.shear, count),
    )
    branches = follow(model, speeds, count + SPARE_MODES)
    vectors, hertz = branches.at_rest[:, :count], branches.hertz[:, :count]
    labels = named(model, vectors)
    progress(0.5, "Beam effects")
    band = _band(model, speeds, branches, settings.thickness_tolerance)
    iterated, rayleigh, southwell = _classical(beam, min(count, _ITERATED_MODES))
    warnings = [*shape_warnings(beam, hertz[0].max(), top_rpm > 0), *material_warnings(beam, top_rpm)]
    warnings += crop_warnings(project)
    return BeamResult(
        sections=sections_of(beam),
        labels=labels,
        speeds_rpm=speeds,
        frequencies_hz=np.maximum(hertz, 0),
        band_hz=None if band is None else band[..., :count],
        southwell=np.einsum("qm,qm->m", vectors, model.spin_stiffness @ vectors),
        node_radius=model.radius,
        shapes=_shapes(model, vectors),
        uniform=uniform_beam(beam, settings.ends, count, settings.tip_spring),
        plane_hz=plane_frequencies(beam, min(count, _ITERATED_MODES)),
        iterated=iterated,
        rayleigh=rayleigh,
        southwell_estimates=southwell,
        effects=tuple(effects(plain, settings, top_rpm, BeamSpectrum.of(model, hertz[0], vectors))),
        warnings=(*warnings, *_doubts(project, speeds, branches.hertz, iterated)),
    )


def _classical(
    beam: Beam, count: int
) -> tuple[tuple[IteratedMode, ...], tuple[Estimate, ...], tuple[Estimate, ...]]:
    """Nothing for a root that turns freely: it has no static deflection."""
    if beam.root in ("hinged", "axial_pin"):
        return (), (), ()
    cantilever = Cantilever(beam)
    southwell = (Estimate(method="energy", value=cantilever.southwell()), *book_southwell(beam))
    return cantilever.iterate(count), cantilever.rayleigh(), southwell


def _band(model: BeamModel, speeds: np.ndarray, nominal: Branches, tolerance: float) -> np.ndarray | None:
    if not tolerance:
        return None
    count = nominal.hertz.shape[1]
    limits = [follow(model.variant(beam), speeds, count) for beam in within_tolerance(model.beam, tolerance)]
    every = np.maximum([nominal.hertz, *(each.like(nominal, model.mass) for each in limits)], 0)
    return np.array([every.min(axis=0), every.max(axis=0)])


def _doubts(
    project: Project, speeds: np.ndarray, hertz: np.ndarray, iterated: tuple[IteratedMode, ...]
) -> list[str]:
    found, wheel = [], own_wheel(project)
    if wheel and wheel.fillet_radius:
        found.append("The beam leaves out the root fillet, which stiffens the blade.")
    if wheel and wheel.shroud:
        found.append("The beam leaves out the shroud. Give it a tip mass, or see Shrouded ring.")
    if len(unstable := speeds[(hertz < 0).any(axis=1)]):
        found.append(f"The beam diverges from about {unstable[0]:.0f} rpm; that mode is drawn at 0 Hz.")
    found += [
        f"The integral equation of mode {number} has not settled in {MOST_ITERATIONS} passes."
        for number, mode in enumerate(iterated, 1)
        if len(mode.frequencies_hz) == MOST_ITERATIONS
    ]
    return found


def sections_of(beam: Beam) -> BeamSections:
    s = beam.sections
    centroid = np.column_stack([s.centroid_y, s.centroid_z])
    offset = section_axes(s.shear_normal, s.shear_chordwise, -s.setting)
    return BeamSections(
        radius=beam.radius,
        area=s.area,
        flap_inertia=s.flap_inertia,
        edge_inertia=s.edge_inertia,
        torsion_constant=s.torsion_constant,
        setting_deg=np.degrees(s.setting),
        centroid=centroid,
        shear_centre=centroid + np.transpose(offset),
        fibre=None if np.isnan(s.fibre).any() else s.fibre,
    )


def _shapes(model: BeamModel, vectors: np.ndarray) -> np.ndarray:
    beam = model.beam
    shapes = local_motion(model, vectors)
    shapes[:, 3] *= np.interp(model.radius, beam.radius, widths(beam)) / 2
    peaks = [shape.flat[np.abs(shape).argmax()] for shape in shapes]
    return np.asarray(shapes / np.reshape(peaks, (-1, 1, 1)))
