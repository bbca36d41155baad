"""Components, and the selection of nodes that commands such as D, ALL act on."""

import numpy as np

from bladestudio.formats.meshes.ansys.commands import ApdlCommand, ApdlTable, Unreadable
from bladestudio.formats.meshes.toolkit.draft import Draft
from bladestudio.formats.meshes.toolkit.frames import LocalSystem


class Components:
    """`selected` (n,) is None after a selection that could not be followed."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.node_sets: dict[str, np.ndarray] = {}
        self.element_sets: dict[str, np.ndarray] = {}
        self.frame: LocalSystem | None = LocalSystem()
        """The coordinate system that is active at the current command."""
        self._everything = np.ones(len(draft.nodes), bool)
        self.selected: np.ndarray | None = self._everything

    def block(self, command: ApdlCommand) -> None:
        table, count = ApdlTable(command), command.integer(2)
        values, _ = table.integers()
        values = values[values != 0]
        if len(values) < count:
            raise table.cut_short("a component")
        values = values[:count] if count else values
        # A negative number ends a range that the number before it starts.
        first = np.where(values < 0, np.abs(np.roll(values, 1)), values)
        if command.text(1).startswith("NODE"):
            self.node_sets[command.text(0)] = self.draft.nodes.within(first, abs(values), command.line)
        elif command.text(1).startswith("ELEM"):
            self.element_sets[command.text(0)] = self.draft.elements.within(first, abs(values), command.line)
        elif command.text(1) not in ("KP", "LINE", "AREA", "VOLU"):
            raise Unreadable("of neither nodes nor elements")

    def group(self, command: ApdlCommand) -> None:
        for sets in (self.node_sets, self.element_sets):
            if members := [sets[name] for name in command.fields[1:] if name in sets]:
                self.draft.source.spend(command.line, sum(map(len, members)))
                sets[command.text(0)] = np.unique(np.concatenate(members))

    def name_selection(self, command: ApdlCommand) -> None:
        self.node_sets.pop(command.text(0), None)
        if command.text(1).startswith("NODE") and self.selected is not None:
            self.node_sets[command.text(0)] = self.nodes(command, "ALL")

    def nodes(self, command: ApdlCommand, name: str) -> np.ndarray:
        """The indices that ALL or the name of a component stands for."""
        if name != "ALL" and name not in self.node_sets:
            raise Unreadable("on nodes that are not a known component")
        if self.selected is None:
            raise Unreadable("on a selection that could not be followed")
        members = np.flatnonzero(self.selected) if name == "ALL" else self.node_sets[name]
        self.draft.source.spend(command.line, len(self.selected if name == "ALL" else members))
        return members[self.selected[members]]

    def lose_selection(self, command: ApdlCommand) -> None:
        self.selected = None

    def select(self, command: ApdlCommand) -> None:
        """NSEL, CMSEL and ALLSEL."""
        how, before = command.text(0) or "S", self.selected
        if command.name.startswith("ALLS") or how == "ALL":
            self.selected = self._everything if command.text(0) in ("", "ALL") else None
            return
        if command.name.startswith("CMSE") and command.text(1) in self.element_sets:
            return
        self.draft.source.spend(command.line, len(self._everything) // 8)
        try:
            chosen = ~self._everything if how in ("NONE", "INVE") else self._chosen(command)
        except Unreadable:
            self.selected = None
            return
        if how in ("S", "NONE"):
            self.selected = chosen
        elif before is not None:
            results = {"A": before | chosen, "R": before & chosen, "U": before & ~chosen, "INVE": ~before}
            self.selected = results.get(how)

    def _chosen(self, command: ApdlCommand) -> np.ndarray:
        item, chosen = command.text(1), ~self._everything
        name = item if command.name.startswith("CMSE") else command.text(3)
        if name in self.node_sets:
            chosen[self.node_sets[name]] = True
        elif command.name.startswith("CMSE") or item not in ("", "NODE", "LOC"):
            raise Unreadable
        elif item == "LOC":
            chosen = self._located(command)
        else:
            first, step = command.integer(3), max(command.integer(5, 1), 1)
            chosen[self.draft.nodes.stepped(first, command.integer(4) or first, step, command.line)] = True
        return chosen

    def _located(self, command: ApdlCommand) -> np.ndarray:
        frame, label = self.frame, command.text(2)
        if frame is None or label not in ("X", "Y", "Z") or frame.shape == "spherical" or command.real(6):
            raise Unreadable
        self.draft.source.spend(command.line, len(self._everything))
        x, y, z = ((self.draft.points - frame.origin) @ frame.axes).T
        if frame.shape == "cylindrical":
            x, y = np.hypot(x, y), np.degrees(np.arctan2(y, x))
        low, high = sorted((command.real(3), command.real(4, command.real(3))))
        # ANSYS's own tolerances.
        slack = 1e-8 * (high - low) or 0.005 * abs(low) or 1e-6
        values = {"X": x, "Y": y, "Z": z}[label]
        if frame.shape == "cylindrical" and label == "Y":
            values = (values - low + slack) % 360 + low - slack
        return (values >= low - slack) & (values <= high + slack)
