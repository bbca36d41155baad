"""Small meshes and a brute-force solver that share no meshing or solving code with the product."""

import numpy as np
import scipy.linalg
from scipy import sparse

from bladestudio.analysis.structure.loading import sector_of
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import body_of
from bladestudio.core.elements import Kind
from bladestudio.core.progress import Ticker
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.model.material import Material, Part
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project

YOUNG, POISSON, DENSITY = 200e9, 0.3, 7800.0


def block(counts, place, blade_from=0.0, sectors=None):
    """Bricks on the unit cube, mapped by `place(u, v, w)` and clamped at u = 0; cyclic in v if asked."""
    cells = np.array(list(np.ndindex(*counts)))
    lattice = (2 * cells[:, None] + 1 + shape_of(Kind.BRICK20).nodes).astype(int)
    points, elements = np.unique(lattice.reshape(-1, 3), axis=0, return_inverse=True)
    u, v, w = (points / (2 * np.array(counts))).T
    return SectorMesh(
        nodes=np.column_stack(np.broadcast_arrays(*place(u, v, w))),
        elements=elements.reshape(-1, 20),
        in_blade=cells[:, 0] >= blade_from * counts[0],
        fixed=np.repeat((u == 0)[:, None], 3, axis=1),
        low_face=np.flatnonzero(v == 0) if sectors else [],
        high_face=np.flatnonzero(v == 1) if sectors else [],
        sectors=sectors or 1,
    )


def bar(
    length=0.2, width=0.02, thickness=0.002, hub=0.1, counts=(10, 2, 1), twist=0.0, lean=0.0, setting=0.0
):
    """A cantilever along X. Its width lies along Y at a setting angle of 0; angles are in radians."""

    def place(u, v, w):
        section = ((v - 0.5) * width + 1j * (w - 0.5) * thickness) * np.exp(1j * (setting + twist * u))
        return hub + u * length, section.real, section.imag + lean * u

    return block(counts, place)


def annulus(sectors=12, inner=0.05, outer=0.15, thickness=0.004, counts=(6, 2, 1), cone=0.0, skew=0.0):
    """One sector of a disk. `cone` dishes it; `skew` (radians) curves its faces into spirals."""

    def place(u, v, w):
        radius, angle = inner + u * (outer - inner), (v - 0.5) * 2 * np.pi / sectors + skew * u**2
        return radius * np.cos(angle), radius * np.sin(angle), (w - 0.5) * thickness + cone * u

    return block(counts, place, blade_from=0.5, sectors=sectors)


def solid(mesh, poisson=POISSON):
    ones = np.ones(len(mesh.elements))
    return Solid(mesh=mesh, young=YOUNG * ones, poisson=poisson * ones, density=DENSITY * ones)


def body(mesh):
    return body_of(solid(mesh))


def sector(mesh, tick=None, poisson=POISSON):
    return sector_of(solid(mesh, poisson), tick or Ticker())


def project(mesh, poisson=POISSON, **fields):
    part = Part(material=Material.constant("Steel", YOUNG, poisson, DENSITY))
    return Project(geometry=ImportedMesh(sector=mesh), blade_part=part, **fields)


def whole_wheel(mesh):
    """All sectors joined into one mesh that is not cyclic, and each sector's node numbers in it."""
    count = len(mesh.nodes)
    numbers = np.arange(mesh.sectors * count).reshape(-1, count)
    numbers[:, mesh.high_face] = np.roll(numbers, -1, axis=0)[:, mesh.low_face]
    kept, numbers = np.unique(numbers, return_inverse=True)
    numbers = numbers.reshape(-1, count)
    turns = np.exp(2j * np.pi * np.arange(mesh.sectors) / mesh.sectors)[:, None]
    flat = (turns * (mesh.nodes[:, 0] + 1j * mesh.nodes[:, 1])).ravel()
    whole = SectorMesh(
        nodes=np.column_stack([flat.real, flat.imag, np.tile(mesh.nodes[:, 2], mesh.sectors)])[kept],
        elements=numbers[:, mesh.elements].reshape(-1, 20),
        in_blade=np.tile(mesh.in_blade, mesh.sectors),
        fixed=np.tile(mesh.fixed, (mesh.sectors, 1))[kept],
        low_face=[],
        high_face=[],
        sectors=1,
    )
    return whole, numbers


def assembled(mesh, matrices):
    """Element matrices as one sparse matrix on the flattened (n, 3) displacement."""
    freedoms = (3 * mesh.elements[:, None, :] + np.arange(3)[:, None]).reshape(len(matrices), -1)
    size = freedoms.shape[1]
    places = np.repeat(freedoms, size, axis=1).ravel(), np.tile(freedoms, size).ravel()
    return sparse.csr_array((matrices.ravel(), places), shape=(mesh.nodes.size,) * 2)


def dense_matrices(mesh, displacement=None, speed_sq=0.0, large=True):
    """Stiffness and mass on the free freedoms of a mesh that is not cyclic, and which those are."""
    solid, free = body(mesh), np.flatnonzero(~mesh.fixed)
    tangent = solid.tangent(0 * mesh.nodes if displacement is None else displacement, speed_sq, large)
    mass = sparse.kron(solid.mass, np.eye(3), "csr")
    return assembled(mesh, tangent)[free][:, free].toarray(), mass[free][:, free].toarray(), free


def dense_hertz(stiffness, mass, count):
    inverses = scipy.linalg.eigvalsh(mass, stiffness, subset_by_index=(len(mass) - count, len(mass) - 1))
    return 1 / np.sqrt(inverses[::-1]) / (2 * np.pi)
