"""Small wheels for the studies of mistuning, and their response by brute force."""

import functools

import numpy as np

from bladestudio.analysis.mistuning.case import case_of
from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.reduction import reduce_wheel
from bladestudio.analysis.structure.solid import solving
from bladestudio.geometry.presets import flat_wheel
from bladestudio.model.material import Material, Part
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.model.wheel import MeshSettings
from bladestudio.study.study import solve

WHEELS = {
    12: ((0.002, 0.03, 0.05, 0.096, 0.012), 4),
    24: ((0.002, 0.0135, 0.06, 0.096, 0.012), 10),
    92: ((0.002, 0.05, 0.2, 0.236, 0.010), 30),
}
"""By blade count: the dimensions of a flat wheel, and the engine order that drives it."""


@functools.cache
def wheel_study(blades, density="draft"):
    """At rest, with its tuned modes solved, driven axially at the tips with a loss factor of 0.006."""
    dimensions, order = WHEELS[blades]
    project = Project(
        geometry=flat_wheel(blades, *dimensions),
        blade_part=Part(material=Material.constant("Steel", 210e9, 0.3, 7850)),
        mesh=MeshSettings(density=density),
        sweep=SweepSettings(to_rpm=0, speed_count=1, modes=4),
        mistuning=Mistuning(order=order, speed_rpm=0, loss_factor=0.006, force="axial", amplitude="tip"),
    )
    return solve(project, ["modes"])


def reduced_model(project, sweep, scatter):
    """For a random `scatter` of stiffness, up to 4 standard deviations, in the case of the project."""
    samples = np.random.default_rng(0).standard_normal((6, sweep.solid.mesh.sectors)).clip(-4, 4)
    wheels, extremes = [Deviations(scatter * each) for each in samples], (1 - 4 * scatter, 1 + 4 * scatter)
    with solving():
        return reduce_wheel(sweep, case_of(project, sweep, extremes), wheels, extremes).model


@functools.cache
def wheel_model(blades, density="draft"):
    study = wheel_study(blades, density)
    return reduced_model(study.project, study.result("modes"), 0.02)


def solved(study, name, settings, **others):
    """The study with these settings of the analysis `name`, which is solved."""
    studies = study.project.studies.replace(**{name: settings}, **others)
    return solve(study.with_project(study.project.replace(studies=studies)), [name])


def direct_motion(model, stiffness, hertz, forces):
    """The tips' complex motion (N,) by one dense solve, under modal `forces` (n,)."""
    matrix = np.diag(model.eigenvalues) + model.on_blades(model.blade_stiffness, stiffness)
    dynamic = matrix * (1 + 1j * model.loss_factor) - (2 * np.pi * hertz) ** 2 * np.eye(model.size)
    return model.amplitude_rows[:, 0] @ np.linalg.solve(dynamic, forces)


def swept_peak(model, stiffness):
    """The largest amplitude on a sweep of the whole band that misses no peak by more than 0.03 %."""
    matrix = np.diag(model.eigenvalues) + model.on_blades(model.blade_stiffness, stiffness)
    values, vectors = np.linalg.eigh(matrix)
    omegas = 2 * np.pi * np.exp(np.arange(*np.log(model.band_hz), model.loss_factor / 40))
    gains = (model.force @ vectors)[:, None] / (values[:, None] * (1 + 1j * model.loss_factor) - omegas**2)
    rows = model.amplitude_rows.reshape(-1, model.size) @ vectors
    return np.abs((rows @ gains.view(float)).view(complex)).max()
