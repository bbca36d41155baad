"""Small shell models, assembled and solved with SciPy alone."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh, spsolve

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shell.group import ShellGroup

KINDS = [Kind.SHELL3, Kind.SHELL4]


def isotropic(young, poisson):
    compliance = np.diag([1 + poisson] * 3 + [2 + 2 * poisson] * 3).astype(float)
    compliance[:3, :3] -= poisson
    return young * np.linalg.inv(compliance)


def cut(kind, quads):
    return quads if kind == Kind.SHELL4 else quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


class Model:
    """`thickness` is one value, or one for each node. Freedoms are numbered as a raveled displacement."""

    def __init__(self, kind, nodes, rows, thickness, elasticity, density=1.0):
        self.nodes, self.rows, self.count = nodes, rows, len(nodes)
        self.thickness = np.broadcast_to(thickness, len(nodes))
        elasticity, density = np.broadcast_to(elasticity, (len(rows), 6, 6)), np.full(len(rows), density)
        self.group = ShellGroup(kind, nodes, rows, self.thickness[rows], elasticity, density)
        self.free = np.ones((2 * len(nodes), 3), bool)

    @classmethod
    def grid(cls, kind, columns, rows, place, thickness, *material):
        """`place` and any callable `thickness` take fractions along and across. Sets `numbers`."""
        s, t = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(0, 1, rows + 1), indexing="ij")
        nodes = np.stack(np.broadcast_arrays(*place(s, t)), axis=-1).reshape(-1, 3)
        n = np.arange(len(nodes)).reshape(s.shape)
        quads = np.stack([n[:-1, :-1], n[1:, :-1], n[1:, 1:], n[:-1, 1:]], axis=-1).reshape(-1, 4)
        thickness = thickness(s, t).ravel() if callable(thickness) else thickness
        model = cls(kind, nodes, cut(kind, quads), thickness, *material)
        model.numbers = n
        return model

    def zeros(self):
        return np.zeros(self.free.shape)

    def hold(self, nodes, moves=(0, 1, 2), turns=(0, 1, 2)):
        self.free[np.ix_(nodes, moves)] = self.free[np.ix_(nodes + self.count, turns)] = False
        return self

    def assemble(self, matrices):
        own = (3 * self.group.dof_blocks[:, None] + np.arange(3)[:, None]).reshape(len(matrices), -1)
        rows, columns = np.broadcast_arrays(own[:, :, None], own[:, None])
        return sparse.csc_array((matrices.ravel(), (rows.ravel(), columns.ravel())), (self.free.size,) * 2)

    def stiffness(self, displacement=None, large=False, stress=None):
        displacement = self.zeros() if displacement is None else displacement
        return self.assemble(self.group.tangent(displacement, large, stress))

    def mass(self):
        return self.assemble(np.kron(np.eye(3), self.group.mass()))

    def force(self, displacement):
        forces = self.zeros()
        np.add.at(forces, self.group.dof_blocks, self.group.internal_force(displacement))
        return forces

    def body_load(self, acceleration):
        field = self.zeros()
        field[: self.count] = acceleration
        return (self.mass() @ field.ravel()).reshape(-1, 3)

    def edge_load(self, nodes, total):
        load, shares = self.zeros(), np.convolve(np.ones(len(nodes) - 1), [0.5, 0.5])
        load[nodes] = np.outer(shares / shares.sum(), total)
        return load

    def solve(self, load, stiffness=None):
        free, displacement = self.free.ravel(), self.zeros()
        stiffness = self.stiffness() if stiffness is None else stiffness
        displacement[self.free] = spsolve(stiffness[free][:, free], load[self.free])
        return displacement

    def circular_frequencies(self, count, stiffness=None):
        free, stiffness = self.free.ravel(), self.stiffness() if stiffness is None else stiffness
        pencil = stiffness[free][:, free], count, self.mass()[free][:, free]
        return np.sqrt(np.sort(eigsh(*pencil, sigma=0, v0=np.ones(free.sum()))[0]))
