"""The Campbell diagram and the margins of the design under the user's hand."""

from dataclasses import replace

from PySide6.QtWidgets import QBoxLayout, QGraphicsItem, QSizePolicy

from bladestudio.analysis.design.drafts import DraftDesign
from bladestudio.analysis.design.findings import VERDICT_GRADES, verdict_of
from bladestudio.analysis.design.overlays import add_ghost, branches, orders_of
from bladestudio.analysis.modes.campbell import campbell
from bladestudio.analysis.resonance.figures import add_crossings
from bladestudio.analysis.resonance.finding import resonance_finding
from bladestudio.analysis.resonance.tables import resonance_table
from bladestudio.gui.pages.design.live import LiveDesign
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.model.project import Project
from bladestudio.presentation.colours import GRADE_COLOURS
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure, Look, Series
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing, Plot

_HEADROOM = 1.1
_ESTIMATE = Look(stroke="dotted", width=1.2)


def _status(draft: DraftDesign, ghost: DraftDesign | None) -> tuple[str, str]:
    """A line and its tone."""
    verdict = verdict_of(draft.resonances)
    parts = [tr("Draft mesh: {0}").format(tr(verdict))]
    if draft.margin_percent is not None:
        parts.append(tr("least margin {0:.1f} %").format(draft.margin_percent))
        if ghost and ghost.margin_percent is not None:
            parts[-1] += tr(" (was {0:.1f} %)").format(ghost.margin_percent)
    if ghost:
        gain = draft.meshed.total_mass / ghost.meshed.total_mass - 1
        parts.append(tr("mass {0:+.1f} %").format(100 * gain))
    return "  ·  ".join(parts).replace("-", "−"), GRADE_COLOURS[VERDICT_GRADES[verdict]]


class LiveDiagram(PlotView):
    title = "Draft Campbell diagram"

    def __init__(self, session: Session) -> None:
        super().__init__(session, Plot(self.title, self._figure))
        self._live, self._ceiling = LiveDesign.of(session), 0.0
        self._diameters: set[int | None] = set()
        self._estimate: list[QGraphicsItem] = []
        self.status = Label(wrap=False)
        self.status.setMargin(3)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = self.canvas.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(0, self.status)
        self._live.moved.connect(self.refresh)

    def _figure(self, project: Project, context: Context) -> Figure:
        assert isinstance(context, WindowContext)
        draft, ghost = context.read("draft", self._live.draft), context.read("ghost", self._live.ghost)
        figure, self._diameters = campbell(draft.sweep, draft.project.operation, context, pickable=False)
        if draft.resonances:
            rows = [row for row in draft.resonances.resonances if row.nodal_diameter in self._diameters]
            add_crossings(figure, rows, draft.sweep.coriolis, pickable=False)
        if ghost:
            gone = orders_of(ghost.resonances).keys() - orders_of(draft.resonances)
            hertz = ghost.sweep.frequencies_hz[self._shown(ghost)]
            add_ghost(figure, "Previous design", ghost.sweep.speeds_rpm, hertz, gone)
        # The axis stands still while the branches move, as long as they fit it.
        needed = figure.y.high or 0.0
        if not 0.7 * self._ceiling < needed / _HEADROOM < self._ceiling:
            self._ceiling = _HEADROOM * needed
        figure.y = replace(figure.y, low=(figure.y.low or 0) * self._ceiling / needed, high=self._ceiling)
        return figure

    def _shown(self, draft: DraftDesign) -> list[bool]:
        return [each in self._diameters for each in draft.sweep.nodal_diameters]

    def mark(self) -> None:
        """The estimate moves with the hand at once, ahead of the solution."""
        draft, hertz = self._live.draft(), self._live.estimate()
        while self._estimate:
            self.canvas.plot.removeItem(self._estimate.pop())
        if hertz is not None:
            x, y = branches(draft.sweep.speeds_rpm, hertz[self._shown(draft)])
            self._estimate = self.canvas.add(Series(x, y, _ESTIMATE))
        if self._live.current:
            self.status.say(*_status(draft, self._live.ghost()))
        else:
            text = "Updating… The dotted branches are an estimate." if self._estimate else "Updating…"
            self.status.say(tr(text), "muted")


class LiveMargins(TableView):
    title = "Draft margins"

    def __init__(self, session: Session) -> None:
        super().__init__(session, Listing(self.title, self._table, with_context=True))
        self._live = LiveDesign.of(session)
        self._live.moved.connect(self.refresh)

    def _table(self, project: Project, context: WindowContext) -> Table:
        if (found := context.read("draft", self._live.draft).resonances) is None:
            raise Unavailable(tr("For margins, add the sources of excitation and the bands under Operation."))
        if not found.resonances:
            raise Unavailable(resonance_finding(found).sentence)
        return replace(resonance_table(found), picks=())

    def mark(self) -> None:
        """Greyed while it lags behind the hand."""
        self.body.setEnabled(self._live.current)
