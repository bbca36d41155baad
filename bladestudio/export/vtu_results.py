"""The mesh with its current results, as a .vtu file."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import Mode, modal_stress, mode_at
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.stress import von_mises
from bladestudio.core.errors import InputError
from bladestudio.export.vtu_writer import write_vtu
from bladestudio.formats.meshes import vtu_names as names
from bladestudio.study.study import Study, solve


def export_vtu(study: Study, path: Path | str, mode: Mode | None = None) -> None:
    """The mesh and the static result, with `mode` and its stress or else every mode at the top speed.

    Results that are out of date are left out, and a mesh that is out of date is made anew.
    """
    solid = _solid(study)
    count = len(solid.mesh.nodes)
    points: dict[str, np.ndarray] = {}
    fields: dict[str, np.ndarray] = {}
    if study.state("static") == "solved":
        static = study.result("static")
        fields["static_speed_rpm"] = np.array([static.speed_rpm])
        points["static_displacement_m"] = static.displacement[:count]
        for face, stress in _faces(static.stress, count):
            points[f"static_stress{face}_Pa"] = stress
            points[f"static_von_mises{face}_Pa"] = von_mises(stress)
    if mode is not None:
        sweep = study.result("modes")
        _check_current(sweep, mode)
        points |= _shape(mode) | _stress(sweep, mode)
        fields |= _figures(mode)
    elif study.state("modes") == "solved":
        for each in _top_speed_modes(study.result("modes")):
            points |= _shape(each)
            fields |= _figures(each)
    constants = (solid.young, solid.poisson, solid.density)
    cells = dict(zip(names.MATERIAL, constants, strict=True)) if solid.elasticity is None else {}
    write_vtu(path, solid.mesh, points, cells, fields)


def _solid(study: Study) -> Solid:
    current = "modes" if study.state("modes") == "solved" else "mesh"
    return solve(study, [current]).result(current).solid


def _check_current(sweep: SweepResult, mode: Mode) -> None:
    fresh = mode_at(sweep, mode.nodal_diameter, mode.speed_rpm, mode.number)
    if fresh.shape.shape != mode.shape.shape or not np.isclose(
        fresh.frequency_hz, mode.frequency_hz, 1e-7, 1e-6
    ):
        raise InputError("This mode is from an earlier solution. Pick it again and repeat the export.")


def _top_speed_modes(sweep: SweepResult) -> Iterator[Mode]:
    for diameter in sweep.nodal_diameters:
        for number in range(1, sweep.frequencies_hz.shape[2] + 1):
            yield mode_at(sweep, diameter, float(sweep.speeds_rpm[-1]), number)


def _faces(stress: np.ndarray, count: int) -> list[tuple[str, np.ndarray]]:
    """A mesh with shells has the stress of the top faces, then that of the bottom ones."""
    return [("", stress)] if len(stress) == count else [("_top", stress[:count]), ("_bottom", stress[count:])]


def _name(mode: Mode) -> str:
    diameter = "" if mode.nodal_diameter is None else f"nd{mode.nodal_diameter:02d}"
    return "_".join(filter(None, (diameter, f"mode{mode.number:02d}", mode.wave)))


def _figures(mode: Mode) -> dict[str, np.ndarray]:
    return {
        "mode_speed_rpm": np.array([float(mode.speed_rpm)]),
        f"{_name(mode)}_frequency_Hz": np.array([mode.frequency_hz]),
    }


def _shape(mode: Mode) -> dict[str, np.ndarray]:
    # Single precision halves a file that holds hundreds of these.
    shape = mode.shape.astype(np.complex64)
    return {f"{_name(mode)}_real_m": shape.real, f"{_name(mode)}_imaginary_m": shape.imag}


def _stress(sweep: SweepResult, mode: Mode) -> dict[str, np.ndarray]:
    arrays = {}
    for face, stress in _faces(modal_stress(sweep, mode), len(mode.shape)):
        arrays[f"{_name(mode)}_stress{face}_real_Pa"] = stress.real
        arrays[f"{_name(mode)}_stress{face}_imaginary_Pa"] = stress.imag
        arrays[f"{_name(mode)}_peak_von_mises{face}_Pa"] = von_mises(stress)
    return arrays
