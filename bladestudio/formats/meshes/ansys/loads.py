"""Supports, temperatures, spin and cyclic symmetry."""

import re
from typing import Any

import numpy as np

from bladestudio.core.vectors import unit
from bladestudio.formats.meshes.ansys.commands import ApdlCommand, ApdlTable, Unreadable
from bladestudio.formats.meshes.ansys.components import Components
from bladestudio.formats.meshes.ansys.systems import Systems, directions
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.toolkit.numbers import fields, to_real

_FREEDOMS = {"ALL": list(range(6))} | {
    k: [i] for i, k in enumerate(("UX", "UY", "UZ", "ROTX", "ROTY", "ROTZ"))
}


class ApdlLoads:
    def __init__(self, components: Components, systems: Systems, node_axes: np.ndarray | None) -> None:
        self.components, self.draft, self.systems = components, components.draft, systems
        self.node_axes = node_axes
        self.held = np.zeros((len(self.draft.nodes), 6), bool)
        self.temperatures = np.full(len(self.draft.nodes), np.nan)
        self.uniform: float | None = None
        self.reference: float | None = None
        self.temperature_line = 0
        self._index: dict[int, int] = {}
        self._spins: dict[str, tuple[ApdlCommand, np.ndarray, np.ndarray | None]] = {}
        self._pivot = np.zeros(3)
        self._stated: dict[str, Any] = {}
        self._edge_name = "CYCLIC"

    def _nodes(self, command: ApdlCommand, last: int = 0, step: int = 1) -> np.ndarray:
        """Those that the first field names, or that lie from there to `last`."""
        if to_real(command.text(0)) is None:
            return self.components.nodes(command, command.text(0))
        first, nodes = command.integer(0), self.draft.nodes
        if last > first:
            return nodes.stepped(first, last, max(step, 1), command.line)
        # An archive has a line for each node, and a dictionary is far quicker at one look-up than NumPy.
        self._index = self._index or {number: i for i, number in enumerate(nodes.numbers.tolist())}
        if first not in self._index:
            return nodes.find(np.array([first]), command.line, command.name)
        return np.array([self._index[first]])

    def hold(self, command: ApdlCommand) -> None:
        nodes = self._nodes(command, command.integer(4), command.integer(5))
        for label in filter(None, [command.text(1), *command.fields[6:]]):
            if label not in _FREEDOMS:
                raise Unreadable(f"of {label[:8]}")
            self.held[nodes[:, None], _FREEDOMS[label]] = True
        if not command.text(1):
            raise Unreadable("without a direction")
        if any(to_real(command.text(i) or "0") != 0 for i in (2, 3)):
            command.skip("with a displacement other than zero, which is held at zero")

    def release(self, command: ApdlCommand) -> None:
        nodes = self._nodes(command, command.integer(2), command.integer(3))
        self.held[nodes[:, None], _FREEDOMS.get(command.text(1) or "ALL", slice(0))] = False

    def rotate(self, command: ApdlCommand) -> None:
        nodes = self._nodes(command, command.integer(1), command.integer(2))
        if self.components.frame is None:
            raise Unreadable("in a coordinate system that is not defined by LOCAL")
        if self.node_axes is None:
            self.node_axes = np.tile(np.eye(3), (len(self.held), 1, 1))
        self.node_axes[nodes] = directions(self.components.frame, self.draft.points[nodes])

    def temperature(self, command: ApdlCommand) -> None:
        """BF, BFUNIF, TUNIF and TREF."""
        name = command.name[:4]
        label, index = {"BF": (command.text(1), 2), "BFUN": (command.text(0), 1)}.get(name, ("TEMP", 0))
        if command.text(index) == "_TINY":
            return
        if label != "TEMP":
            raise Unreadable(f"of {label[:8]}")
        if name == "TREF":
            self.reference = command.real(0)
            return
        if name == "BF":
            self.temperatures[self._nodes(command)] = command.real(index)
        else:
            self.uniform = command.real(index)
        self.temperature_line = self.temperature_line or command.line

    def temperature_block(self, command: ApdlCommand) -> None:
        table, source = ApdlTable(command), command.source
        if command.text(1) != "TEMP" or len(table.formats[0]) < 2 or table.formats[0][1][0] in "ai":
            raise Unreadable("of another load than a temperature")
        cells = table.cells()
        nodes = self.draft.nodes.find(fields(source, cells[:, 0], table.lines, whole=True), table.lines)
        self.temperatures[nodes] = fields(source, cells[:, 1], table.lines)
        self.temperature_line = self.temperature_line or command.line

    def spin(self, command: ApdlCommand) -> None:
        """OMEGA about the origin, or CGOMGA about the point of CGLOC."""
        name = command.name[:4]
        self._spins[name] = (command, np.array(command.reals(0, 3)), np.zeros(3) if name == "OMEG" else None)

    def pivot(self, command: ApdlCommand) -> None:
        self._pivot = np.array(command.reals(0, 3))

    def component_spin(self, command: ApdlCommand) -> None:
        velocity, start, end = np.reshape(command.reals(1, 10), (3, 3))
        if any(command.fields[7:10]) and (end != start).any() and not velocity[1:].any():
            velocity = velocity[0] * unit(end - start)
        self._spins[f"component {command.text(0)}"] = (command, velocity, start)

    def coriolis(self, command: ApdlCommand) -> None:
        self._stated["coriolis"] = on = command.text(0) in ("1", "ON", "YES")
        if on and command.text(3) in ("1", "ON", "YES"):
            command.skip("in the stationary frame (frequencies here are in the rotating frame)")

    def cyclic(self, command: ApdlCommand) -> None:
        if command.text(0) in ("OFF", "UNDOUBLE", "STATUS", "CDWR"):
            return
        angle = command.real(1)
        count = command.integer(0) or (round(360 / angle) if angle > 0.1 else 0)
        self._stated["sectors"] = count if count > 0 else None
        self._edge_name = command.text(3) or "CYCLIC"
        if command.integer(2):
            self._stated["cyclic_axis"] = self.systems.frame(command.integer(2)).z_axis

    def stated(self) -> dict[str, Any]:
        """Fields of `MeshFile`."""
        return {
            "fixed": self.held[:, :3] if self.held.any() else None,
            "fixed_rotation": self.held[:, 3:] if self.held[:, 3:].any() else None,
            "node_axes": self.node_axes,
            "cyclic_faces": self._edges(),
            **self._stated,
            **self._spin(),
        }

    def _edges(self) -> tuple[np.ndarray, np.ndarray] | None:
        sets, pattern = self.components.node_sets, re.escape(self._edge_name) + r"_M\d+"
        low, high = ([sets[k] for k in sets if re.fullmatch(pattern + side, k)] for side in "LH")
        return (np.unique(np.concatenate(low)), np.unique(np.concatenate(high))) if low and high else None

    def _spin(self) -> dict[str, Any]:
        spins = [spin for spin in self._spins.values() if np.abs(spin[1]).max() > 1e-30]
        if not spins:
            return {}
        first, velocity, point = spins[0]
        axis = Line(self._pivot if point is None else point, unit(velocity))
        spun = np.full(len(self.draft.rows), not first.name.startswith("CMOM"))
        for command, other, through in spins:
            alike = np.allclose(other, velocity) and through is not None and np.allclose(through, axis.point)
            if alike and command.name[:4] == first.name[:4] == "CMOM":
                spun[self.components.element_sets.get(command.text(0), slice(0))] = True
            elif command is not first:
                command.skip("(a second rotation)")
        if not spun.all():
            first.skip("on part of the model (all of it spins here)")
        return {"spin_axis": axis, "speed_rpm": float(np.linalg.norm(velocity) * 30 / np.pi)}
