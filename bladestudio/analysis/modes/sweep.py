"""The Campbell sweep: labelled, tracked modes, and the small models that give them at any speed."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bladestudio.analysis.modes.frequencies import run_sweep, signed_pencils, sweep_reservations, wave_names
from bladestudio.analysis.modes.labels import blade_modes
from bladestudio.analysis.modes.results import DiameterModel, SweepResult
from bladestudio.analysis.modes.shapes import spectrum
from bladestudio.analysis.modes.tracking import follow
from bladestudio.analysis.structure import contact, load_case, wholeness
from bladestudio.analysis.structure.loading import sector_of
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.fem.dofs import Sector
from bladestudio.fem.solvers.prestress import rpm_of, speed_sq_of
from bladestudio.fem.solvers.reduced import Pencil, Samples
from bladestudio.model.project import Project


def inputs(project: Project) -> Any:
    return project.sweep, load_case.inputs(project)


def revision(project: Project) -> int:
    flung = wholeness.is_unsupported(project) and max(project.sweep.speeds_rpm) > 0
    return 1 if flung or contact.can_part(project) else 0


def run(project: Project, meshed: MeshResult, progress: Progress) -> SweepResult:
    settings, solid = project.sweep, load_case.loaded(project, meshed.solid)
    sector = sector_of(solid, Ticker(part(progress, 0.0, 0.85)))
    with wholeness.naming_loose_parts(solid, max(settings.speeds_rpm)):
        sweep, warnings = run_sweep(sector, settings, settings.speeds_rpm, between=True)
    sector.tick.report(1.0, "Naming the modes")
    blade_labels, blade_forces = blade_modes(solid, settings.modes + 2, Ticker(lambda *_: sector.tick()))

    samples, basis = sweep.solver.samples, sweep.solver.basis()
    grid, pencils = sweep.pencils[0].grid, signed_pencils(solid.mesh, sweep)
    nodal_basis = sector.to_nodes @ basis
    harmonics = _harmonics(
        sector, samples, pencils.values(), basis, nodal_basis, solid.mesh.region("blade"), blade_forces
    )
    progress(0.97, "Following the modes")
    speeds_sq = [speed_sq_of(speed) for speed in settings.speeds_rpm]
    spectra = [
        [spectrum(pencil, harmonic, speed_sq, blade_labels, settings.modes) for speed_sq in speeds_sq]
        for pencil, harmonic in zip(pencils.values(), harmonics, strict=True)
    ]
    tracks = [follow([each.vectors for each in row]) for row in spectra]
    return SweepResult(
        solid=solid,
        prestress=settings.prestress,
        method="plain" if sweep.fallback else settings.method,
        speeds_rpm=np.array(settings.speeds_rpm),
        coriolis=settings.coriolis,
        nodal_diameters=tuple(pencils),
        frequencies_hz=np.array([[each.frequencies_hz for each in row] for row in spectra]),
        blade_share=np.array([[each.blade_share for each in row] for row in spectra]),
        labels=tuple(tuple(each.labels for each in row) for row in spectra),
        waves=wave_names(pencils, solid.mesh.sectors, speeds_sq, settings.modes).tolist()
        if settings.coriolis
        else None,
        branches=np.array([branches for branches, _ in tracks]),
        match=np.array([match for _, match in tracks]),
        error_estimate=sweep.error,
        sample_rpm=np.array([rpm_of(speed_sq) for speed_sq in grid.speeds_sq]),
        knee_rpm=rpm_of(grid.stiffening_sq),
        logarithmic=grid.logarithmic,
        shift=sweep.pencils[0].shift,
        noise=sweep.pencils[0].noise,
        sample_displacement=np.array(samples.displacements)[np.argsort(samples.speeds_sq)],
        basis=nodal_basis.astype(np.float32),
        harmonics=harmonics,
        blade_mode_labels=blade_labels,
        warnings=(*warnings, *load_case.warnings(project, solid.mesh, settings.speeds_rpm)),
        reservations=sweep_reservations(solid, sector, settings, sweep),
    )


def _harmonics(
    sector: Sector,
    samples: Samples,
    pencils: Iterable[Pencil],
    basis: np.ndarray,
    nodal_basis: np.ndarray,
    in_blade: np.ndarray,
    blade_forces: np.ndarray,
) -> tuple[DiameterModel, ...]:
    blade = np.array(
        [sector.project(samples.matrices(index), basis, in_blade) for index in np.argsort(samples.speeds_sq)]
    )
    crossed = nodal_basis[1::3].T @ (sector.body.spinning_mass @ nodal_basis[0::3])
    gyroscopic, participation = 1j * (crossed - crossed.T), blade_forces @ nodal_basis
    return tuple(
        DiameterModel(
            coefficients=pencil.coefficients,
            stiffness=pencil.stiffness,
            blade_share=pencil.share(blade),
            participation=participation @ pencil.coefficients,
            gyroscopic=pencil.coefficients.conj().T @ gyroscopic @ pencil.coefficients,
            rigid=pencil.rigid,
        )
        for pencil in pencils
    )
