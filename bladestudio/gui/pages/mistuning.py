"""The mistuned wheel in 3D, in one of its modes or at its forced peak, and the editor of its patterns."""

import numpy as np

from bladestudio.analysis.mistuning.picks import picked_index
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE
from bladestudio.analysis.structure.solid import root_nodes
from bladestudio.analysis.structure.stress import peak_length
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import rotation
from bladestudio.gui.pages.page import PageWidget, Views
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject, vibration_values
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import row
from bladestudio.gui.widgets.record_table import RecordTable
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record, field
from bladestudio.model.blades import blades_of
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.mistuning import Pattern
from bladestudio.model.project import Project
from bladestudio.presentation.page import Draft, NewRow, Rows, continued
from bladestudio.presentation.wording import amount, at_speed


def _motion(result: MistuningResult, index: int | None) -> np.ndarray:
    """(N, n, 3), turned so that the largest motion peaks at phase 0."""
    forced = result.response.amplitude.coordinates if result.response else None
    motion = result.motion(result.vectors[:, index] if index is not None or forced is None else forced)
    lengths = peak_length(motion)
    largest = motion.reshape(-1, 3)[lengths.argmax()]
    scale = 1.0 if index is None else PEAK_AMPLITUDE / lengths.max()
    return np.asarray(motion * scale * np.exp(-0.5j * np.angle(largest @ largest)), np.complex64)


def _mistuned(session: Session, quantity: str) -> Scene:
    result, mesh = session.result("mistuning"), session.result("modes").solid.mesh
    index = picked_index(result, session.chosen)
    key = ("mistuned", result.fingerprint, index)
    motion = session.derived.get("mistuned motion", key, lambda: _motion(result, index))
    if index is None:
        worst, title = result.response.amplitude, tr("Forced amplitude")
        blade, hertz, name = worst.blade - 1, worst.frequency_hz, tr("Mistuned, EO {0}").format(result.order)
    else:
        blade, hertz = int(result.blade_amplitudes[index].argmax()), result.frequencies_hz[index]
        name = tr("Mistuned mode {0}").format(result.numbers[index])
        title = tr("Amplitude for a {0} peak").format(amount(PEAK_AMPLITUDE, "length", session.units))
    root = mesh.nodes[root_nodes(mesh)].mean(axis=0)
    return Scene(
        key,
        mesh,
        f"{name}: {at_speed(hertz, result.speed_rpm)}",
        title,
        "amplitude",
        vibration_values(motion[blade], None),
        displacement=motion[blade],
        wave="standing",
        marks=tuple(
            (tr("Blade {0}").format(j + 1), rotation(2 * np.pi * j / mesh.sectors) @ root)
            for j in sorted({0, blade})
        ),
        each_sector=motion,
    )


class _Value(Record):
    value: float = field("Value", "Of the blade with this row's number, in the pattern's unit.")


def _new_pattern(project: Project, rows: Draft, after: int) -> NewRow:
    pattern = Pattern(quantity="stiffness", unit="percent", law="gaussian", size=2, seed=len(rows) + 1)
    return after + 1, dict(pattern)


class PatternTables(View):
    """Beside the patterns stand the values of the selected list, or else of the first one."""

    title = "Patterns"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        path = "mistuning", "patterns"
        self.patterns = RecordTable(session, Rows("Patterns", Pattern, path, _new_pattern))
        values = Rows("List", _Value, path, continued(_Value(value=1)), read=self._read, write=self._write)
        self.values = RecordTable(session, values)
        self.patterns.grid.currentCellChanged.connect(lambda *_: self.mark())
        layout = row(self.patterns, self.values)
        layout.setStretch(0, 1)
        self.body.setLayout(layout)

    def mark(self) -> None:
        self.values.setVisible(self._listed(self.session.project) is not None)
        self.values.refresh()

    def _listed(self, project: Project) -> int | None:
        lists = [index for index, each in enumerate(project.mistuning.patterns) if each.law == "list"]
        current = self.patterns.grid.currentRow()
        return current if current in lists else next(iter(lists), None)

    def _read(self, project: Project) -> tuple[_Value, ...]:
        if (index := self._listed(project)) is None:
            return ()
        return tuple(_Value(value=each) for each in project.mistuning.patterns[index].values)

    def _write(self, project: Project, rows: tuple[_Value, ...]) -> tuple[Pattern, ...]:
        patterns = list(project.mistuning.patterns)
        if (index := self._listed(project)) is not None:
            patterns[index] = patterns[index].replace(values=[each.value for each in rows])
        return tuple(patterns)


class MistuningPage(PageWidget):
    subject = Subject(_mistuned, {}, follows_pick=True)

    def views(self) -> tuple[Views, Views]:
        plots, tables = super().views()
        return plots, (PatternTables, *tables)

    def fault(self) -> str:
        """A list of the wrong length shows at once, without a solve."""
        project = self.session.project
        if geometry := project.geometry:
            count = geometry.sector.sectors if isinstance(geometry, ImportedMesh) else geometry.blade_count
            try:
                blades_of(project.mistuning, count)
            except InputError as error:
                return str(error)
        return super().fault()


WIDGETS = {"mistuning": MistuningPage}
