"""Where a thin layer of metal raises a mode's frequency, and where it lowers it. It needs only a mesh.

Each corner node of the surface is pushed out along its normal, with a bump that dies out at the next
corners. With the adjoint displacement ψ, the frequency's change is that of a sum over the elements:
k + 2 Ω ω g − ω² m + ψ · (loads − internal forces), all at fixed nodal values. So the elements can be taken
apart, and one pass pushes the same corner of every element at once.
"""

import numpy as np
from scipy import sparse

from bladestudio.analysis.design.dimensions import reference_speed
from bladestudio.analysis.design.equilibrium import Equilibrium
from bladestudio.analysis.design.meshes import Motion
from bladestudio.analysis.design.results import MetalMap
from bladestudio.analysis.design.sensitivity import element_masses, has_twin
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import Mode, diameter_frequencies, mode_at
from bladestudio.analysis.resonance import search as resonances
from bladestudio.analysis.structure.results import Solid
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, Ticker, part, silent
from bladestudio.fem.elements.facets import outer_facets
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.model.design import ChosenMode
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project

_STEP = 1e-4  # of the shortest edge at a corner, or of a shell's thickness


class _Surface:
    """The free surface: its `nodes`, and flags (n,) of the `pushed` corners with their unit `normals`.

    `shells` (e,) flags the elements that grow by their thickness instead.
    """

    def __init__(self, mesh: SectorMesh) -> None:
        count = len(mesh.nodes)
        self.shells, corners = np.zeros(len(mesh.elements), bool), np.zeros(count, bool)
        for kind, indices, rows in mesh.groups():
            self.shells[indices], corners[rows[:, : kind.corner_count]] = kind.is_shell, True
        facets = outer_facets(count, mesh.elements, mesh.element_kinds, np.ones(len(mesh.elements), bool))
        members = sparse.csr_array((np.ones(facets.values.nnz), facets.values.indices, facets.values.indptr))
        members.resize(facets.values.shape)
        areas, of_shell = facets.areas(mesh.nodes), self.shells[facets.owners]
        # A cut, a contact face or a clamp is no surface, and its nodes must stay where they are.
        hidden, held = np.zeros(len(areas), bool), np.zeros(count, bool)
        for nodes in _borders(mesh):
            flags = np.isin(np.arange(count), nodes)
            hidden, held = hidden | (members @ ~flags == 0), held | flags
        free = of_shell | ~hidden
        self.nodes = np.flatnonzero(members.T @ free)
        sums = members.T @ (areas * (free & ~of_shell)[:, None])
        sizes = np.linalg.norm(sums, axis=1)
        self.normals = sums / np.maximum(sizes, np.finfo(float).tiny)[:, None]
        on_shell = members.T @ of_shell > 0
        self.normals[on_shell] = 0
        self.pushed = corners & (on_shell | (sizes > 0) & ~held)
        self._members = members[np.flatnonzero(free)]

    def filled(self, mesh: SectorMesh, values: np.ndarray) -> np.ndarray:
        """Values (n,) of the pushed corners, carried to the other corners and then to the midside nodes."""
        known, values = self.pushed.copy(), values * self.pushed
        while True:
            counts = self._members.T @ (self._members @ known)
            if not (new := (counts > 0) & ~known).any():
                break
            values[new] = (self._members.T @ (self._members @ values))[new] / counts[new]
            known |= new
        for kind, _, rows in mesh.groups():
            if kind.node_count > kind.corner_count:
                values[rows[:, kind.corner_count :]] = values[rows[:, np.array(kind.edges)]].mean(axis=2)
        return np.where(known, values, 0.0)


def _borders(mesh: SectorMesh) -> list[np.ndarray]:
    axis = np.zeros(0, int) if mesh.axis_nodes is None else mesh.axis_nodes
    contacts = mesh.joints.nodes.reshape(-1, mesh.joints.nodes.shape[2]) if mesh.joints else ()
    cuts = (np.append(face, axis) for face in (mesh.low_face, mesh.high_face))
    return [np.flatnonzero(mesh.fixed.any(axis=1)), *cuts, *contacts]


def _taken_apart(solid: Solid, chosen: np.ndarray) -> Solid:
    """The chosen elements, each on nodes of its own. Gas loads need a whole blade, and are left out."""
    mesh = solid.mesh
    rows = mesh.elements[chosen]
    apart = mesh.of_elements(
        chosen,
        nodes=mesh.nodes[rows.ravel()],
        elements=np.arange(rows.size).reshape(rows.shape),
        fixed=mesh.fixed[rows.ravel()],
    )
    return solid.of_elements(chosen, apart).replace(loads=solid.loads.replace(gas=None))


def _bumps(mesh: SectorMesh) -> np.ndarray:
    """(corner, e, w): 1 at that corner of each element, ½ at the midside nodes next to it, else 0."""
    bumps = np.zeros((8, *mesh.elements.shape))
    for kind, indices, _ in mesh.groups():
        own = np.eye(kind.corner_count)
        own = np.hstack([own, own[:, np.array(kind.edges)].mean(axis=2)])[:, : len(shape_of(kind).nodes)]
        bumps[: kind.corner_count, indices, : kind.node_count] = own[:, None]
    return bumps


def _steps(mesh: SectorMesh) -> np.ndarray:
    """How far each corner (n,) is pushed, in m."""
    sizes = np.full(len(mesh.nodes), np.ptp(mesh.nodes, axis=0).max())
    for kind, indices, rows in mesh.groups():
        if kind.is_shell and mesh.thickness is not None:
            np.minimum.at(sizes, rows, mesh.thickness[indices, : kind.node_count])
            continue
        ends = rows[:, np.array(kind.edges)]
        lengths = np.linalg.norm(np.diff(mesh.nodes[ends], axis=2), axis=3)
        np.minimum.at(sizes, ends, np.where(lengths > 0, lengths, np.inf))  # An edge may be collapsed.
    return _STEP * sizes


def _rates(sweep: SweepResult, mode: Mode, surface: _Surface, progress: Progress) -> np.ndarray:
    """Hz per kg (n,) at the pushed corners."""
    solid, mesh = sweep.solid, sweep.solid.mesh
    progress(0.0, f"Equilibrium at {mode.speed_rpm:.0f} rpm")
    state = Equilibrium(solid, mode.speed_rpm, sweep.prestress == "large", Ticker(part(progress, 0, 0.3)))
    shape = state.modes(sweep, mode.nodal_diameter)[1][mode.number - 1]
    whole, omega = state.on(solid), np.array([2 * np.pi * mode.frequency_hz])
    speed = mode.speed_rpm * np.pi / 30 * sweep.coriolis
    inertia = whole.forms(state.displacement, shape[None]).inertia(omega, speed)
    adjoint = state.response(whole.stiffening(state.displacement, shape))
    # The held elements come along, since a temperature field's even growth is read from them.
    held = mesh.fixed.any(axis=1) | ~mesh.fixed.any()
    chosen = (surface.pushed | held & bool(solid.loads.temperature))[mesh.elements].any(axis=1)
    apart, rows, steps = _taken_apart(solid, chosen), mesh.elements[chosen], _steps(mesh)
    dof_blocks = np.concatenate([rows.ravel(), rows.ravel() + len(mesh.nodes)][: 1 + apart.mesh.has_shells])
    static, shape, adjoint = (field[dof_blocks] for field in (state.displacement, shape, adjoint))

    def sums(motion: Motion) -> np.ndarray:
        """(2, e): each element's part of the frequency's equation, and its mass."""
        moved = motion.applied(apart)
        spinning = state.on(moved)
        mismatch = spinning.forms(static, shape[None]).mismatch(omega, speed)[:, 0]
        if state.loaded:
            work = (adjoint * spinning.unbalance(static)).sum(axis=1)
            mismatch += work.reshape(-1, *rows.shape).sum(axis=(0, 2))
        return np.array([mismatch, element_masses(moved)])

    totals = np.zeros((len(mesh.nodes), 2))
    for corner, bump in enumerate(bumps := [each for each in _bumps(apart.mesh) if each.any()]):
        progress(0.3 + 0.7 * corner / len(bumps), "Adding metal along the surface")
        nodes = rows[:, corner]
        heights = bump * (steps * surface.pushed)[nodes, None]
        moves = heights[..., None] * surface.normals[nodes, None]
        motion = Motion(moves.reshape(-1, 3), heights * surface.shells[chosen, None])
        np.add.at(totals, nodes, (sums(motion) - sums(motion.times(-1))).T)
    change, mass = totals.T
    surface.pushed &= mass > 0
    return np.asarray(change / np.where(surface.pushed, mass, 1.0) / (2 * np.pi * inertia))


def metal_map(sweep: SweepResult, chosen: ChosenMode, progress: Progress) -> MetalMap:
    mode, mesh = mode_at(sweep, chosen.nodal_diameter, chosen.speed_rpm, chosen.number), sweep.solid.mesh
    if mode.label == "rigid body" or not mode.frequency_hz:
        raise InputError(
            f"Mode {mode.number} is that of a rigid body and has no metal map. Pick a higher one."
        )
    surface = _Surface(mesh)
    if not surface.pushed.any():
        raise InputError("The mesh has no corner node on a free surface, so it has no metal map. Refine it.")
    values = surface.filled(mesh, _rates(sweep, mode, surface, progress))
    twin = has_twin(diameter_frequencies(sweep, mode.nodal_diameter, mode.speed_rpm))[mode.number - 1]
    warning = "This mode lies within 0.1 % of another. Added metal mixes the two, so the map is only a guide."
    return MetalMap(
        mesh=mesh,
        mode=chosen,
        label=mode.label,
        frequency_hz=mode.frequency_hz,
        surface=surface.nodes,
        hz_per_kg=values,
        warnings=(warning,) if twin else (),
    )


def _usual_mode(project: Project, sweep: SweepResult) -> ChosenMode:
    """That of the worst resonance, or else the first elastic one."""
    rows = () if resonances.lacks(project) else resonances.run(project, sweep, silent).resonances
    if rows:
        return ChosenMode(
            nodal_diameter=rows[0].nodal_diameter, number=rows[0].mode, speed_rpm=rows[0].speed_rpm
        )
    number = sweep.harmonics[0].rigid + 1
    return ChosenMode(
        nodal_diameter=sweep.nodal_diameters[0], number=number, speed_rpm=reference_speed(project)
    )


def run(project: Project, sweep: SweepResult, progress: Progress) -> MetalMap:
    return metal_map(sweep, project.detuning.mode or _usual_mode(project, sweep), progress)
