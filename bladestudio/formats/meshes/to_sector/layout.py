"""Proposing the axis, the sector count and the cyclic faces."""

from dataclasses import dataclass

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.to_sector.choices import GIVEN, STATED, Reason
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.geometry.recognition import symmetry
from bladestudio.geometry.recognition.frame import MAX_SECTORS, SpinAxis

Faces = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Layout:
    """`reasons` are by field of `ImportChoices`. `whole`: not cyclic, and all round the axis."""

    axis: SpinAxis
    sectors: int
    faces: Faces | None
    whole: bool
    reasons: dict[str, Reason]


def described(axis: SpinAxis, size: float) -> str:
    point = np.where(np.abs(axis.point) < 1e-7 * size, 0, axis.point)
    direction, through = (", ".join(f"{v + 0:.6g}" for v in row) for row in (axis.direction.round(7), point))
    return f"along ({direction}) through ({through})"


def check_count(sectors: int, cyclic: bool) -> None:
    if not isinstance(sectors, int | np.integer) or not 1 + cyclic <= sectors <= MAX_SECTORS:
        raise InputError(f"The sector count must be between {1 + cyclic} and {MAX_SECTORS}, not {sectors}.")


def propose_layout(
    shape: MendedMesh, axis: Line | str | None, sectors: int | None, cyclic: bool | None, faces: Faces | None
) -> Layout:
    """What is not None is the user's; the file comes next, and the geometry last."""
    file, reasons = shape.file, {}
    if sectors is not None:
        check_count(sectors, bool(cyclic))
    if cyclic is None and faces is None and (sectors == 1 or (file.copies and not file.sectors)):
        cyclic, reasons["cyclic"] = False, GIVEN if sectors == 1 else STATED
    line = _stated_axis(shape) if axis is None else _given_axis(shape, axis)
    count = sectors or (file.copies if cyclic is False else None) or file.sectors
    stated_faces = file.cyclic_faces if faces is None else faces
    for name, given, known in (
        ("axis", axis, line),
        ("sectors", sectors, count),
        ("faces", faces, stated_faces),
    ):
        if known is not None:
            reasons[name] = STATED if given is None else GIVEN
    if cyclic is not None or stated_faces is not None or file.sectors:
        reasons.setdefault("cyclic", STATED if cyclic is None and faces is None else GIVEN)
    if cyclic is False:
        return _not_cyclic(shape, line, count, reasons)
    if line and count and stated_faces is not None:
        return Layout(line, count, _on_mesh(shape, stated_faces), False, reasons)
    found = symmetry.find_symmetry(shape.surface, line, count)
    if found and ("cyclic" in reasons or count or not _held_as_a_cut(shape, found.faces)):
        own = found.faces if stated_faces is None else _on_mesh(shape, stated_faces)
        return Layout(found.axis, found.sectors, own, False, _found_reasons(shape, found) | reasons)
    if found:
        reasons["cyclic"] = Reason(
            "guess",
            f"The mesh has the shape of one of {found.sectors} sectors, but supports hold both cut faces, "
            f"so it is solved as it stands. For cyclic symmetry, give --sectors {found.sectors}.",
        )
        reasons.setdefault("axis", _found_reasons(shape, found)["axis"])
        return _not_cyclic(shape, found.axis, None, reasons)
    if "cyclic" in reasons or count:
        _refuse_unless_blade(shape, line, count, demanded="cyclic" in reasons)
    return _not_cyclic(shape, line, count, reasons)


def _on_mesh(shape: MendedMesh, faces: Faces) -> Faces:
    return shape.indices(faces[0], "node"), shape.indices(faces[1], "node")


def _stated_axis(shape: MendedMesh) -> SpinAxis | None:
    file = shape.file
    cyclic = shape.axis(file.cyclic_axis).upright() if file.cyclic_axis else None
    if not file.spin_axis:
        return cyclic
    spin = shape.axis(file.spin_axis)
    if cyclic and not cyclic.matches(spin, shape.surface.size):
        size = shape.surface.size
        raise InputError(
            f"{file.name}: the spin axis, {described(spin, size)}, differs from the axis of cyclic symmetry, "
            f"{described(cyclic, size)}. Use one axis."
        )
    line = cyclic or spin
    sense = np.sign(line.direction @ spin.direction) * (-1 if (file.speed_rpm or 0) < 0 else 1)
    return SpinAxis(line.point, sense * line.direction)


def _given_axis(shape: MendedMesh, given: Line | str) -> SpinAxis:
    """A letter gives the direction only: the file or the geometry may put the axis off the origin."""
    axis = shape.axis(given)
    if not isinstance(given, str):
        return axis
    found = _stated_axis(shape) or _own_axis(shape)
    return found if found and abs(found.direction @ axis.direction) > 1 - 1e-6 else axis


def _own_axis(shape: MendedMesh) -> SpinAxis | None:
    found = symmetry.find_symmetry(shape.surface) or symmetry.wheel_axis(shape.surface)
    return found[0] if found else None


def _held_as_a_cut(shape: MendedMesh, faces: Faces) -> bool:
    """Supports all over both faces stand in for the neighbours, as in a half or a quarter model."""
    fixed = shape.file.fixed
    return fixed is not None and all(fixed[face].any(axis=1).all() for face in faces)


def _found_reasons(shape: MendedMesh, found: symmetry.Symmetry) -> dict[str, Reason]:
    low, high = map(len, found.faces)
    texts = {
        "axis": f"The axis was found from the geometry, {described(found.axis, shape.surface.size)}.",
        "sectors": f"A turn by one of {found.sectors} sectors takes one side of the mesh onto the other.",
        "cyclic": "The mesh is solved as one sector of a wheel; --sectors 1 solves it as it stands.",
        "faces": f"The cyclic faces, of {low} and {high} nodes, are where it touches its neighbours.",
    }
    return {name: Reason("geometry", text) for name, text in texts.items()}


def _refuse_unless_blade(shape: MendedMesh, axis: SpinAxis | None, count: int | None, demanded: bool) -> None:
    """A count without faces suits a lone blade. Of a sector or a whole wheel it is a mistake."""
    surface = shape.surface
    other = symmetry.find_symmetry(surface)
    line = axis or symmetry.likely_axis(surface)
    if demanded or other or symmetry.wheel_axis(surface) or count in symmetry.arc_counts(surface, line):
        cure = (
            f"It is one of {other.sectors} sectors; its axis is {described(other.axis, surface.size)}."
            if other
            else "Check the sector count and the axis; leave the count out for a model that is not cyclic."
        )
        turn = f"one of {count} sectors" if count else "a whole fraction of a turn"
        raise InputError(f"{shape.file.name}: no two faces match when turned by {turn}. {cure}")


def _not_cyclic(
    shape: MendedMesh, axis: SpinAxis | None, copies: int | None, reasons: dict[str, Reason]
) -> Layout:
    surface = shape.surface
    if axis is None:
        axis, reasons["axis"] = _loose_axis(shape, search="cyclic" in reasons and not shape.file.copies)
    whole = symmetry.surrounds(surface.about(axis))
    text = "The mesh has no cyclic faces and is solved as it stands, as "
    text += (
        "a whole model." if whole else "a lone blade. If it is a sector, give its count (--sectors) and axis."
    )
    defaults = {
        "cyclic": Reason("geometry", text),
        "sectors": Reason("file", "One copy is drawn."),
        "faces": Reason("file", "A model that is not cyclic needs none."),
    }
    reasons.pop("faces", None)
    return Layout(axis, 1 if whole else copies or 1, None, whole, defaults | reasons)


def _loose_axis(shape: MendedMesh, search: bool) -> tuple[SpinAxis, Reason]:
    surface = shape.surface
    sector = symmetry.find_symmetry(surface) if search else None
    if found := (sector.axis, "its cut faces") if sector else symmetry.wheel_axis(surface):
        text = f"The axis was found from {found[1]}, {described(found[0], surface.size)}."
        return found[0], Reason("geometry", text)
    axis = symmetry.likely_axis(surface)
    name = "XYZ"[int(axis.direction.argmax())]
    return axis, Reason(
        "guess", f"Nothing shows the spin axis. {name} is taken; if that is wrong, give the axis."
    )
