"""The rows of the mesh import dialog: what each offers, and the wishes that they add up to."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from PySide6.QtWidgets import QGridLayout, QLineEdit, QPushButton, QWidget

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.units import SYSTEMS
from bladestudio.gui.importing.mesh_trial import held_nodes
from bladestudio.gui.importing.picking import PickedFaces
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, Label
from bladestudio.model.units import parse

PICKED, TYPED = "picked", "typed"


class Row:
    """A title, a list whose first entry is the proposal, and a line that says where the value came from.

    A key of the list is None for the proposal, a 1-tuple for a named set, or else a plain value.
    """

    def __init__(self, title: str, options: Mapping[Any, str], changed: Callable[[], object]) -> None:
        self.title, self.origin = Label(title, wrap=False), Label("", "muted")
        self.choice = Choice(title, lambda _: changed())
        self.pick: QPushButton | None = None
        self.picked: PickedFaces | None = None
        self._titles = {None: tr("As proposed"), **options}
        self.choice.offer(self._titles, None)

    @property
    def key(self) -> Any:
        return self.choice.value

    def select(self, key: Any) -> None:
        if key == PICKED:
            self._titles[PICKED] = tr("Picked in 3D")
        self.choice.offer(self._titles, key)

    def show_value(self, value: str) -> None:
        self._titles[None] = value if self.key is None and value else tr("As proposed")
        self.select(self.key)

    def place(self, grid: QGridLayout, *below: QWidget) -> None:
        line = grid.rowCount()
        grid.addWidget(self.title, line, 0)
        grid.addWidget(self.choice, line, 1, 1, 1 if self.pick else 2)
        if self.pick:
            grid.addWidget(self.pick, line, 2)
        for widget in (*below, self.origin):
            grid.addWidget(widget, grid.rowCount(), 1, 1, 2)

    def set_visible(self, visible: bool) -> None:
        for widget in filter(None, (self.title, self.choice, self.pick)):
            widget.setVisible(visible)

    def indices(self, shape: MendedMesh, noun: str) -> Any:
        """The chosen or picked "node" or "element" indices, or else the key."""
        if self.key == PICKED and self.picked:
            return self.picked.nodes
        sets = shape.file.node_sets if noun == "node" else shape.file.element_sets
        return shape.indices(sets[self.key[0]], noun) if isinstance(self.key, tuple) else self.key


def mesh_rows(shape: MendedMesh, changed: Callable[[], object]) -> dict[str, Row]:
    nodes, elements = (
        {(name,): text.format(name[:60], len(members)) for name, members in sets.items() if len(members)}
        for sets, text in (
            (shape.file.node_sets, tr("Set {0} ({1} nodes)")),
            (shape.file.element_sets, tr("Set {0} ({1} elements)")),
        )
    )
    own = {"file": tr("The file's supports")} if len(held_nodes(shape, "file")) else {}
    supports = own | {"bore": tr("Clamp the bore, or a lone blade's root"), "none": tr("None: free")}
    blades = {TYPED: tr("Beyond a radius"), "all": tr("All elements"), "none": tr("No blade")}
    offers: dict[str, tuple[str, Mapping[Any, str]]] = {
        "units": (tr("Units"), {key: system.title for key, system in SYSTEMS.items()}),
        "axis": (tr("Spin axis"), {"x": "X", "y": "Y", "z": "Z", TYPED: tr("Another line")}),
        "cyclic": (tr("Model"), {True: tr("One sector of a wheel"), False: tr("As it stands: not cyclic")}),
        "first": (tr("Cyclic face 1"), nodes),
        "second": (tr("Cyclic face 2"), nodes),
        "support": (tr("Support"), {**supports, **nodes}),
        "blade": (tr("Blade"), {**blades, **elements}),
    }
    return {name: Row(title, options, changed) for name, (title, options) in offers.items()}


def typed_line(point: QLineEdit, direction: QLineEdit) -> Line:
    """Three numbers each. A comma parts them only where it cannot be a decimal comma."""

    def vector(editor: QLineEdit) -> np.ndarray:
        text = editor.text().strip("() ")
        words = re.split(r"\s*;\s*|,?\s+", text)
        if len(words := text.split(",") if len(words) == 1 else words) != 3:
            raise InputError(tr("{0}: type X, Y and Z, such as 0 0 1.").format(editor.accessibleName()))
        return np.array([parse(word) for word in words])

    return Line(vector(point), vector(direction))
