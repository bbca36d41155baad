"""From the INPUT and options of `bladestudio modes` to a project and its speeds."""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np

from bladestudio.cli.console import note
from bladestudio.core.errors import InputError
from bladestudio.formats.mesh_import import MESH_SUFFIXES, read_mesh
from bladestudio.model.material import Material, Part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.model.units import parse
from bladestudio.model.wheel import Wheel

_DEFAULT_MODES = 10
_MOST_SPEEDS = 2001


def option_value(name: str, text: str, quantity: str = "") -> float:
    try:
        return parse(text, quantity)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def parse_speeds(text: str) -> list[float]:
    """`0,6000`, or `0:12000:11` for 11 speeds from 0 to 12000."""
    if ":" not in text:
        speeds = [option_value("--rpm", word, "speed") for word in text.split(",")]
    else:
        *ends, count = text.split(":")
        if len(ends) != 2 or not count.strip().isdecimal() or not 2 <= int(count) <= _MOST_SPEEDS:
            raise InputError(f"--rpm: write a range as FROM:TO:COUNT, with a count of 2 to {_MOST_SPEEDS}.")
        first, last = (option_value("--rpm", word, "speed") for word in ends)
        speeds = np.linspace(first, last, int(count)).tolist()
    if min(speeds) < 0:
        raise InputError("--rpm: a speed cannot be negative. Leave out the sign.")
    return list(dict.fromkeys(speeds))


def _material(options: argparse.Namespace) -> Material | None:
    constants = {"--young": options.young, "--poisson": options.poisson, "--density": options.density}
    absent = [name for name, text in constants.items() if text is None]
    if options.material is not None:
        if len(absent) < 3:
            raise InputError("Give either --material, or --young, --poisson and --density; not both.")
        from bladestudio.formats.materials import find_material

        return find_material(options.material)
    if len(absent) == 3:
        return None
    if absent:
        raise InputError(f"--young, --poisson and --density go together. Add {' and '.join(absent)}.")
    values = map(option_value, constants, constants.values(), ("modulus", "", "density"))
    return Material.constant("Command line", *values)


def _read_project(paths: list[Path], options: argparse.Namespace) -> Project:
    from bladestudio.study.project_file import load_study

    project = load_study(paths[0]).project
    _unused(options, "a project states its own", "units", "axis", "support", "blade_set")
    geometry = project.geometry
    if options.sectors is not None and isinstance(geometry, Wheel):
        return project.replace(geometry=geometry.replace(blade_count=options.sectors))
    if isinstance(geometry, ImportedMesh) and options.sectors not in (None, geometry.sector.sectors):
        raise InputError(f"--sectors: this project's mesh is one of {geometry.sector.sectors}. Leave it out.")
    return project


def _unused(options: argparse.Namespace, reason: str, *names: str) -> None:
    for name in names:
        if getattr(options, name) is not None:
            note(f"--{name.replace('_', '-')} is ignored: {reason}.")


def _read_blade(paths: list[Path], options: argparse.Namespace) -> Project:
    from bladestudio.formats.blades.reader import read_blade

    found = read_blade(paths, options.units, axis=options.axis)
    _unused(options, "a blade file is one blade, clamped at its root", "support", "blade_set")
    for text in found.notes:
        note(text)
    # A clamped blade's frequencies do not depend on the count; two blades cannot be in each other's way.
    count = options.sectors if options.sectors is not None else found.blade_count or 2
    wheel = Wheel.checked({"blade_count": count, "blade": found.blade})
    return Project(geometry=wheel, sweep=SweepSettings(to_rpm=0, modes=_DEFAULT_MODES))


def _read_mesh(paths: list[Path], options: argparse.Namespace) -> Project:
    choices = {"axis": options.axis, "support": options.support, "blade": options.blade_set}
    own_materials = options.material is None and options.young is None
    found = read_mesh(paths[0], options.units, options.sectors, materials=own_materials, **choices)
    for text in found.notes:
        if text not in found.mesh.warnings:  # Those come with the result.
            note(text)
    speed = found.speed_rpm or 0.0
    sweep = {"from_rpm": speed, "to_rpm": speed, "modes": _DEFAULT_MODES, "coriolis": found.coriolis}
    return Project(geometry=found.mesh, sweep=SweepSettings.checked(sweep))


def _reader(paths: list[Path]) -> Callable[[list[Path], argparse.Namespace], Project]:
    path, suffix = paths[0], paths[0].suffix.lower()
    if suffix == ".bladestudio" or (suffix in MESH_SUFFIXES and suffix != ".dat"):
        if len(paths) > 1:
            raise InputError(
                f"{path.name} is a whole model. Only the sections of a blade may be several files."
            )
        return _read_project if suffix == ".bladestudio" else _read_mesh
    from bladestudio.formats.blades.reader import BLADE_SUFFIXES, is_airfoil_file, is_blade_file

    if suffix == ".dat" and len(paths) == 1 and not (is_blade_file(path) or is_airfoil_file(path)):
        return _read_mesh
    if suffix not in BLADE_SUFFIXES and not path.is_dir():
        known = ", ".join(dict.fromkeys((".bladestudio", *MESH_SUFFIXES, *BLADE_SUFFIXES)))
        raise InputError(f"{path.name}: this kind of file is not known. Give one of {known}.")
    return _read_blade


def modes_project(options: argparse.Namespace) -> Project:
    """The project that the options describe. What the user must know about the file is printed as notes."""
    path, material = options.input[0], _material(options)
    project = _reader(options.input)(options.input, options)
    changes = {name: getattr(options, name) for name in ("modes", "prestress", "method", "coriolis")}
    if options.mistuning is not None:
        del changes["modes"]  # It then counts those of the whole wheel.
    project = project.replace(
        sweep=project.sweep.replace(**{k: v for k, v in changes.items() if v is not None})
    )
    if material is not None:
        return _made_of(project, material, at_temperature=options.material is not None)
    if project.blade_part is None and not getattr(project.geometry, "materials", ()):
        raise InputError(
            f"{path.name} names no material. Add --material NAME, or --young, --poisson and --density."
        )
    return project


def _made_of(project: Project, material: Material, at_temperature: bool) -> Project:
    """A library material takes each part's temperature; typed constants are meant as they stand."""

    def made(part: Part | None) -> Part:
        return part.replace(material=material) if part and at_temperature else Part(material=material)

    geometry = project.geometry
    if isinstance(geometry, ImportedMesh):
        geometry = geometry.replace(materials=(), material_index=None, material_axes=None)
    disk_part = made(project.disk_part or project.blade_part)
    return project.replace(geometry=geometry, blade_part=made(project.blade_part), disk_part=disk_part)
