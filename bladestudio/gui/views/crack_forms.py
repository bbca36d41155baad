"""The choice of a crack's growth law and shape, each with the form that goes with it."""

from PySide6.QtWidgets import QWidget

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.form import Form
from bladestudio.model.crack import STEELS, GrowthLaw
from bladestudio.model.crack_shapes import BladeCrack, CrackShape, EdgeCrack, SurfaceCrack, TabledCrack

_SHAPES: dict[str, tuple[str, CrackShape]] = {
    "blade": ("A blade of the paper", BladeCrack()),
    "edge": ("Edge crack in a strip", EdgeCrack(width=0.04)),
    "surface": ("Surface crack in a plate", SurfaceCrack(thickness=0.004, width=0.04)),
    "table": ("Own table of Y", TabledCrack()),
}


class LawChoice(Choice):
    """Any edit of a steel's constants makes them the user's own."""

    def __init__(self, session: Session) -> None:
        super().__init__(tr("Growth law"), self._chosen)
        self._session = session
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        law = self._session.project.crack.law
        titles = {} if law else {"": tr("Choose the steel…")}
        titles |= {name: tr("Steel {0}").format(name) for name in STEELS} | {"own": tr("Own constants")}
        self.offer(titles, law.steel_name or "own" if law else "")

    def _chosen(self, name: str) -> None:
        law = self._session.project.crack.law
        if name in STEELS:
            law = GrowthLaw.steel(name)
        elif name and (law is None or law.steel_name):
            law = (law or GrowthLaw.steel(next(iter(STEELS)))).replace(fastest_rate=None)
        self._session.document.edit(("crack", "law"), law, tr("Growth law"))


class ShapeForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._binding = session, bound(session, "crack", "shape")
        self.choice = Choice(tr("Crack shape"), self._chosen)
        forms = [Form(session, type(shape), self._binding) for _, shape in _SHAPES.values()]
        self.setLayout(column(self.choice, *forms))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.choice.offer(
            {kind: tr(title) for kind, (title, _) in _SHAPES.items()}, self._binding.read().kind
        )

    def _chosen(self, kind: str) -> None:
        if kind != self._binding.read().kind:
            self._binding.write(_SHAPES[kind][1], tr("Crack shape"))
