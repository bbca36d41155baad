"""Bare meshes for the import tests: stripped of their sets, cut into other elements, moved and renumbered."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from bladestudio.core.elements import Kind
from bladestudio.formats.mesh_import import build, propose
from bladestudio.formats.meshes.mesh_file import FileMaterial, Line, MeshFile

STEEL = FileMaterial("Steel", "a.inp, line 9", 7800.0, {"young": ((None, 2e11),), "poisson": ((None, 0.3),)})
Z = Line(np.zeros(3), np.array([0.0, 0.0, 1.0]))

_CUBE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)])
_CUTS = {
    "BRICK": [range(8)],
    "WEDGE": [(0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)],
    "TET": [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)],
    "SHELL3": [(0, 1, 2), (0, 2, 3)],
    "SHELL4": [range(4)],
}


def mesh_file(nodes, elements, kinds=Kind.BRICK20, **fields):
    elements = np.asarray(elements)
    return MeshFile(
        name="part.inp",
        nodes=np.asarray(nodes, float),
        elements=elements,
        kinds=np.broadcast_to(kinds, len(elements)).astype(int),
        node_numbers=np.arange(len(nodes)) + 1,
        element_numbers=np.arange(len(elements)) + 1,
        **fields,
    )


def stripped(sector, **fields):
    return mesh_file(
        sector.nodes, sector.elements, sector.element_kinds, thickness=sector.thickness, **fields
    )


def grid(kind, counts, place, keep=None, **fields):
    """Elements on the unit cube, or on its square w = 0, mapped by `place`; and each node's (u, v, w)."""
    cuts = next(cuts for name, cuts in _CUTS.items() if kind.name.startswith(name))
    cells = np.array([cell for cell in np.ndindex(*counts) if keep is None or keep(*cell)])
    corners = 2 * (cells[:, None, None] + _CUBE[np.array(cuts)]).reshape(-1, kind.corner_count, 3)
    lattice = np.hstack([corners, corners[:, np.array(kind.edges)].sum(axis=2) // 2])[:, : kind.node_count]
    points, elements = np.unique(lattice.reshape(-1, 3), axis=0, return_inverse=True)
    own, elements = points / (2 * np.array(counts)), elements.reshape(-1, kind.node_count)
    if kind.is_shell:
        fields["thickness"] = np.full(elements.shape, 0.002)
    return mesh_file(np.column_stack(np.broadcast_arrays(*place(*own.T))), elements, kind, **fields), own


def disk(sectors=12, inner=0.05, skew=0.0, helix=0.0, cone=0.0, step=0.0, mismatch=0.0):
    """The map of a disk sector. Its faces may be spirals, helices or stepped, and be divided differently."""

    def place(u, v, w):
        u, w = u + mismatch * v * u * (1 - u), w - mismatch * v * w * (1 - w)
        radius = inner + u * (0.15 - inner)
        angle = (v - 0.5) * 2 * np.pi / sectors + skew * u**2 + helix * w**2 + step * (u > 0.51)
        return radius * np.cos(angle), radius * np.sin(angle), 0.01 * w + cone * u

    return place


def scrambled(file, seed, digits=None):
    """The bare mesh after a random rigid motion and renumbering; where Z went; each old node's new index."""
    random = np.random.default_rng(seed)
    turn = Rotation.from_quat(random.normal(size=4))
    shift = random.normal(size=3) * np.ptp(file.nodes, axis=0).max()
    index, order = random.permutation(len(file.nodes)), random.permutation(len(file.elements))
    nodes = (turn.apply(np.array(file.nodes)) + shift)[np.argsort(index)]
    if digits:
        nodes = np.char.mod(f"%.{digits}g", nodes).astype(float)
    thickness = None if file.thickness is None else file.thickness[order]
    moved = mesh_file(nodes, index[file.elements[order]], file.kinds[order], thickness=thickness)
    return moved, Line(shift, turn.apply([0, 0, 1])), index


def of_steel(file, material=STEEL):
    return replace(file, materials=(material,), material_index=np.zeros(len(file.elements), int))


def imported(file, **overrides):
    return build(file, propose(file, **overrides).choices)


def assert_same_line(found, expected, size, tolerance=1e-6):
    assert np.linalg.norm(np.cross(found.direction, expected.direction)) < tolerance
    assert np.linalg.norm(np.cross(found.point - expected.point, expected.direction)) < tolerance * size
