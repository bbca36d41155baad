"""Importing a mesh file of any format: open it, propose the choices, build the mesh."""

import importlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part, silent
from bladestudio.formats.meshes.mesh_file import Line, MeshFile
from bladestudio.formats.meshes.to_sector.building import Builder
from bladestudio.formats.meshes.to_sector.choices import ImportChoices, MeshImport, Proposal, Reason
from bladestudio.formats.meshes.to_sector.layout import check_count
from bladestudio.formats.meshes.to_sector.proposal import model_size, propose_choices
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.units import refuse_wild_guess
from bladestudio.geometry.recognition.frame import SpinAxis
from bladestudio.geometry.recognition.regions import beyond_radius
from bladestudio.geometry.recognition.symmetry import surrounds

__all__ = [
    "MESH_SUFFIXES",
    "ImportChoices",
    "MeshImport",
    "Proposal",
    "Reason",
    "blade_beyond",
    "build",
    "open_mesh",
    "propose",
    "read_mesh",
]

_READERS = {
    ".inp": ("meshes.abaqus.reader", "read_abaqus"),
    ".cdb": ("meshes.ansys.reader", "read_ansys"),
    **dict.fromkeys((".bdf", ".nas", ".blk", ".dat"), ("meshes.nastran.reader", "read_nastran")),
    ".msh": ("meshes.gmsh_mesh", "read_gmsh"),
    ".vtu": ("meshes.vtu", "read_vtu"),
    **dict.fromkeys((".step", ".stp"), ("step", "read_step")),
}
MESH_SUFFIXES = tuple(_READERS)


def _is_ansys_input(path: Path) -> bool:
    """ANSYS Mechanical writes its solver input as ds.dat, a suffix that Nastran uses too."""
    if path.suffix.lower() != ".dat" or not path.is_file():
        return False
    with suppress(OSError), path.open("rb") as stream:
        return b"nblock," in stream.read(2**20).replace(b"\0", b"").lower()
    return False


def open_mesh(path: Path | str, progress: Progress = silent, sectors: int | None = None) -> MeshFile:
    """The content of a mesh file, by its suffix. Only a STEP file, which is meshed here, uses `sectors`."""
    path = Path(path)
    if path.suffix.lower() not in _READERS:
        raise InputError(
            f"{path.name}: this kind of mesh is not known. Give one of {', '.join(MESH_SUFFIXES)}."
        )
    module, name = _READERS[".cdb" if _is_ansys_input(path) else path.suffix.lower()]
    reader = getattr(importlib.import_module(f"bladestudio.formats.{module}"), name)
    progress(0, f"Reading {path.name}")
    file: MeshFile = reader(path, sectors, progress=progress) if module == "step" else reader(path)
    return file


def propose(file: MeshFile, **overrides: Any) -> Proposal:
    """Every choice with its reason. Raises `InputError` if the overrides do not suit the mesh.

    An override is a field of `ImportChoices`, or None; the choices that depend on it are found anew.
    `axis` may also be "x", "y" or "z", `support` "bore" or a node set's name, `blade` an element set's.
    """
    return propose_choices(MendedMesh.of(file), **overrides)


def blade_beyond(file: MeshFile, axis: Line, radius: float) -> np.ndarray:
    """The elements whose middles lie farther from the axis than `radius`, in the file's units."""
    return beyond_radius(
        file.nodes, file.elements, file.kinds, SpinAxis.through(axis.point, axis.direction), radius
    )


def build(file: MeshFile, choices: ImportChoices) -> MeshImport:
    """The mesh in m about Z. The choices count as confirmed, so their reasons are not among the notes."""
    return Builder(MendedMesh.of(file), choices).build()


def read_mesh(
    path: Path | str,
    units: str | None = None,
    sectors: int | None = None,
    *,
    axis: str | None = None,
    support: str | None = None,
    blade: str | None = None,
    materials: bool = True,
    progress: Progress = silent,
) -> MeshImport:
    """Read an Abaqus, CalculiX, ANSYS, Nastran, gmsh, VTU or STEP file, or raise `InputError`.

    What neither the arguments nor the file state is found from the geometry, and said in the notes.
    `units` is the unit of length of a consistent system: "m" (kg, s), "mm" (t, s), "cm" (g, s) or "in"
    (lbf, s). `sectors` is the count round the wheel; 1 solves the mesh as it stands. `axis` is "x", "y"
    or "z". `support` is a node set to clamp, "bore", "none" or "file". `blade` is an element set.
    With `materials` false the file's are left out, and the project's apply.
    """
    if sectors is not None:
        check_count(sectors, cyclic=False)
    file = open_mesh(path, part(progress, 0, 0.7), sectors)
    if file.sectors and sectors not in (None, 1, file.sectors):
        raise InputError(
            f"{file.name} has {file.sectors} sectors, not {sectors}. Leave the sector count out."
        )
    progress(0.7, "Finding the axis and the faces")
    shape = MendedMesh.of(file)
    proposal = propose_choices(
        shape, units=units, axis=axis, sectors=sectors, support=support, blade=blade, materials=materials
    )
    progress(0.9, "Building the mesh")
    builder, choices = Builder(shape, proposal.choices), proposal.choices
    found = {
        name: f"{file.name}: {reason.text}"
        for name, reason in proposal.reasons.items()
        if reason.origin in ("geometry", "guess")
    }
    if proposal.reasons["units"].origin == "guess":
        size = model_size(builder.surface, choices.cyclic or surrounds(builder.surface))
        refuse_wild_guess(file, choices.units, size, materials)
        builder.warnings.append(found.pop("units"))
    builder.notes[:0] = found.values()
    return builder.build()
