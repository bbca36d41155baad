"""Writes a mesh and arrays on it as a VTK unstructured grid, which ParaView opens."""

import base64
import re
import zlib
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path
from types import MappingProxyType

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.formats.atomic import atomic_write
from bladestudio.formats.meshes import vtu_names as names
from bladestudio.model.mesh import SectorMesh

Arrays = Mapping[str, np.ndarray]
_NONE: Arrays = MappingProxyType({})
_BLOCK = 2**20


def write_vtu(
    path: Path | str,
    mesh: SectorMesh,
    point_data: Arrays = _NONE,
    cell_data: Arrays = _NONE,
    field_data: Arrays = _NONE,
) -> None:
    """In m, with the blade, supports, cyclic faces and sector count, so that `read_vtu` finds them again.

    Arrays are real: (n,) or (n, c) at the points, (e,) or (e, c) in the cells, of any length as field
    data. Six components are a symmetric tensor to VTK, in the order xx, yy, zz, xy, yz, zx.
    """
    kinds = mesh.element_kinds
    counts = np.array([kind.node_count for kind in Kind])[kinds]
    cells = {
        "connectivity": mesh.elements[np.arange(mesh.elements.shape[1]) < counts[:, None]].astype(np.int64),
        "offsets": np.cumsum(counts, dtype=np.int64),
        "types": np.array([names.CELL_TYPES[kind] for kind in Kind], np.uint8)[kinds],
    }
    own_fields = {names.UNIT: np.array([1.0]), names.SECTORS: np.array([mesh.sectors])}
    with atomic_write(path) as stream:
        stream.write(
            b'<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="UnstructuredGrid" version="1.0" '
            b'byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">\n'
            b"<UnstructuredGrid>\n"
        )
        stream.writelines(_section("FieldData", {**field_data, **own_fields}, None))
        stream.write(f'<Piece NumberOfPoints="{len(mesh.nodes)}" NumberOfCells="{len(kinds)}">\n'.encode())
        stream.writelines(_section("PointData", {**point_data, **_of_nodes(mesh)}, len(mesh.nodes)))
        stream.writelines(_section("CellData", {**cell_data, **_of_elements(mesh)}, len(kinds)))
        stream.writelines(_section("Points", {"Points": mesh.nodes}, None))
        stream.writelines(_section("Cells", cells, None))
        stream.write(b"</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def _of_nodes(mesh: SectorMesh) -> Arrays:
    arrays = {
        names.FIXED: mesh.fixed,
        names.FIXED_ROTATION: mesh.fixed_rotation,
        names.NODE_AXES: mesh.node_axes,
    }
    for name, face in zip(names.FACES, (mesh.low_face, mesh.high_face), strict=True):
        arrays[name] = np.isin(np.arange(len(mesh.nodes)), face) if len(mesh.low_face) else None
    if mesh.joints:
        arrays[names.CONTACT] = np.isin(np.arange(len(mesh.nodes)), mesh.joints.nodes)
    return {name: array for name, array in arrays.items() if array is not None}


def _of_elements(mesh: SectorMesh) -> Arrays:
    arrays, kinds = {names.BLADE: mesh.region("blade")}, mesh.element_kinds
    if (shroud := mesh.region("shroud")).any():
        arrays[names.SHROUD] = shroud
    if (reduced := kinds == Kind.BRICK20_REDUCED).any():
        arrays[names.REDUCED] = reduced
    if mesh.has_shells and mesh.thickness is not None:
        # At the four corners; a triangle repeats its first.
        corners = np.where((kinds == Kind.SHELL4)[:, None], [0, 1, 2, 3], [0, 1, 2, 0])
        is_shell = np.array([kind.is_shell for kind in Kind])[kinds, None]
        arrays[names.THICKNESS] = np.where(is_shell, np.take_along_axis(mesh.thickness, corners, axis=1), 0.0)
    return arrays


def _section(tag: str, arrays: Arrays, length: int | None) -> Iterator[bytes]:
    yield f"<{tag}>\n".encode()
    for name, given in arrays.items():
        array = np.atleast_1d(given)
        if array.dtype.kind not in "biuf" or length not in (None, len(array)):
            raise InputError(f"The array '{name}' needs real numbers, in one row for each entry of {tag}.")
        array = array.astype(
            {"b": "u1", "f": "<f4" if array.itemsize <= 4 else "<f8"}.get(
                array.dtype.kind, array.dtype.newbyteorder("<")
            )
        )
        kind = {"i": "Int", "u": "UInt", "f": "Float"}[array.dtype.kind] + str(8 * array.itemsize)
        title = escape(re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", name))
        tuples = f' NumberOfTuples="{len(array)}"' if tag == "FieldData" else ""
        yield (
            f'<DataArray type="{kind}" Name="{title}" NumberOfComponents="{int(np.prod(array.shape[1:]))}"'
            f'{tuples} format="binary">\n'
        ).encode()
        yield _packed(array.tobytes()) + b"\n</DataArray>\n"
    yield f"</{tag}>\n".encode()


def _packed(data: bytes) -> bytes:
    blocks = [zlib.compress(data[at : at + _BLOCK], 1) for at in range(0, len(data), _BLOCK)]
    header = np.array([len(blocks), _BLOCK, len(data) % _BLOCK, *map(len, blocks)], "<u8")
    return base64.b64encode(header.tobytes()) + base64.b64encode(b"".join(blocks))
