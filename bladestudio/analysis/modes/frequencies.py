"""Natural frequencies at listed speeds, without shapes or labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bladestudio.analysis.modes.shapes import hertz, wave_of
from bladestudio.analysis.result import Reservation
from bladestudio.analysis.static.equilibrium import linear_warnings
from bladestudio.analysis.structure import contact, load_case, meshing, wholeness
from bladestudio.analysis.structure.loading import sector_of
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import (
    clamped_blade,
    make_solid,
    root_nodes,
    solving,
    support_warnings,
)
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, Ticker, silent
from bladestudio.fem.dofs import Sector
from bladestudio.fem.solvers.prestress import rpm_of, speed_sq_of
from bladestudio.fem.solvers.reduced import Pencil
from bladestudio.fem.solvers.sweep import INTERPOLATION_TOLERANCE, Sweep, solve_sweep
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings

_MOST_SPEEDS = 2001


@dataclass(frozen=True)
class Frequencies:
    """`frequencies_hz` is (nodal diameters, speeds, modes), rising, with a double mode once.

    With Coriolis forces, negative nodal diameters hold the forward waves, and `waves`, of the same
    shape, says "forward", "backward" or "standing" of each mode.
    """

    speeds_rpm: tuple[float, ...]
    nodal_diameters: tuple[int | None, ...]
    frequencies_hz: np.ndarray
    warnings: tuple[str, ...]
    waves: np.ndarray | None = None


def signed_pencils(mesh: SectorMesh, sweep: Sweep) -> dict[int | None, Pencil]:
    """By nodal diameter. Coriolis forces part the forward waves, here negative, from the backward ones."""
    if not mesh.cyclic:
        return {None: sweep.pencils[0]}
    pencils: dict[int | None, Pencil] = dict(enumerate(sweep.pencils))
    if sweep.pencils[0].gyroscopic is not None:
        pencils.update((-d, sweep.pencils[d].mirrored()) for d in range(1, (mesh.sectors + 1) // 2))
    return pencils


def run_sweep(
    sector: Sector, settings: SweepSettings, speeds_rpm: Sequence[float], between: bool
) -> tuple[Sweep, list[str]]:
    """The solver's sweep, and the warnings that go with it."""
    large, speeds_sq = settings.prestress == "large", [speed_sq_of(speed) for speed in speeds_rpm]
    sweep = solve_sweep(
        sector, speeds_sq, settings.modes, large, settings.method == "fast", between, settings.coriolis
    )
    warnings = support_warnings(sector)
    if sweep.fallback:
        warnings.append(
            f"The fast solver gave way to the plain one, because {sweep.fallback}. The results hold."
        )
    if sweep.pencils[0].shift and not any(sector.rigid_counts) and len(sector.phases) > 1:
        warnings.append(
            "The speeds pass a critical one, at which the lowest forward "
            "wave of 1 nodal diameter falls to 0 Hz. "
            "Above it that branch runs backwards, although it is still listed as forward."
        )
    if sweep.error > INTERPOLATION_TOLERANCE:
        warnings.append(
            f"The structure snaps through, is nearly unstable, or has a load that changes abruptly. Between "
            "the listed speeds, frequencies and crossings may be off by "
            f"{100 * sweep.error:.2g} %. Narrow the range."
        )
    if not large:
        samples = sweep.solver.samples
        top = int(np.argmax(samples.speeds_sq))
        warnings += linear_warnings(sector.body, samples.displacements[top], rpm_of(samples.speeds_sq[top]))
    return sweep, warnings


def sweep_reservations(
    solid: Solid, sector: Sector, settings: SweepSettings, sweep: Sweep
) -> tuple[Reservation, ...]:
    """Where the equilibria about which the modes were found are not those of the real wheel."""
    samples = sweep.solver.samples
    equilibria = zip(samples.speeds_sq, samples.displacements, strict=True)
    return (
        *wholeness.flung_off(solid, rpm_of(max(samples.speeds_sq))),
        *contact.reservations(solid.mesh, sector, equilibria, settings.prestress == "large"),
    )


def solid_frequencies(
    solid: Solid, settings: SweepSettings, speeds_rpm: Sequence[float], progress: Progress
) -> Frequencies:
    sector = sector_of(solid, Ticker(progress))
    with wholeness.naming_loose_parts(solid, max(speeds_rpm)):
        sweep, warnings = run_sweep(sector, settings, speeds_rpm, between=False)
    warnings += [each.text for each in sweep_reservations(solid, sector, settings, sweep)]
    pencils, speeds_sq = signed_pencils(solid.mesh, sweep), [speed_sq_of(speed) for speed in speeds_rpm]
    values = np.array(
        [[pencil.values(speed_sq)[: settings.modes] for speed_sq in speeds_sq] for pencil in pencils.values()]
    )
    waves = wave_names(pencils, solid.mesh.sectors, speeds_sq, settings.modes) if settings.coriolis else None
    return Frequencies(tuple(speeds_rpm), tuple(pencils), hertz(values), tuple(warnings), waves)


def wave_names(
    pencils: dict[int | None, Pencil], sectors: int, speeds_sq: Sequence[float], count: int
) -> np.ndarray:
    """(nodal diameters, speeds, modes): "backward", "forward" or "standing"."""
    names = np.empty((len(pencils), len(speeds_sq), count), "U8")
    for row, (diameter, pencil) in zip(names, pencils.items(), strict=True):
        for step, speed_sq in enumerate(speeds_sq):
            # All modes of a nodal diameter run the same way.
            vectors = pencil.modes(speed_sq)[1].T[:count] if diameter is None else [np.empty(0)]
            row[step] = [wave_of(pencil, diameter, sectors, speed_sq, vector) for vector in vectors]
    return names


def natural_frequencies(
    project: Project,
    speeds_rpm: Sequence[float] | None = None,
    *,
    blade_only: bool = False,
    progress: Progress = silent,
) -> Frequencies:
    """Frequencies of every nodal diameter, as set in `project.sweep` or at other speeds.

    `blade_only` leaves out the disk and clamps the blade at its root.
    """
    speeds = project.sweep.speeds_rpm if speeds_rpm is None else tuple(map(float, speeds_rpm))
    if not 1 <= len(speeds) <= _MOST_SPEEDS or not all(0 <= speed <= 1e7 for speed in speeds):
        raise InputError(f"Give 1 to {_MOST_SPEEDS} speeds, each from 0 to 10000000 rpm.")
    if blade_only and project.wheel:
        project = project.replace(geometry=project.wheel.replace(disk=None))
    if reason := meshing.lacks(project) or load_case.lacks(project):
        raise InputError(reason)
    with solving():
        progress(0.0, "Mesh")
        solid = make_solid(project, meshing.sector_mesh(project, project.mesh.density))
        solid = load_case.loaded(project, solid)
        beyond = load_case.warnings(project, solid.mesh, speeds)
        if blade_only:
            if not root_nodes(solid.mesh).any():
                raise InputError("The deck does not mark its blade. Put its elements in a set named BLADE.")
            solid = clamped_blade(solid)
        found = solid_frequencies(solid, project.sweep, speeds, progress)
    return replace(found, warnings=(*meshing.model_warnings(project), *beyond, *found.warnings))
