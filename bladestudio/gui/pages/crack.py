"""A blade with a crack: may it keep running, and for how long."""

from pathlib import Path

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.crack.reader import read_crack_growth
from bladestudio.analysis.crack.tables import crack_verdict
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.core.errors import InputError
from bladestudio.gui import dialogs
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.pages.tool_page import ToolPage
from bladestudio.gui.scene.crack import CRACK
from bladestudio.gui.scene.picture import Spot
from bladestudio.gui.state.session import resonance_pick
from bladestudio.gui.text import tr
from bladestudio.gui.views import crack_plots as plots
from bladestudio.gui.views import crack_tables as tables
from bladestudio.gui.views.crack_forms import LawChoice, ShapeForm
from bladestudio.gui.widgets.basics import Choice, Label, boxed, column, row
from bladestudio.model.crack import CrackLevel, CrackLife, CrackPoint, GrowthData, GrowthDelay, GrowthLaw
from bladestudio.model.mesh import SectorMesh
from bladestudio.study.analyses import ANALYSES

_HOME = "crack"
_LIFE, _CURVES, _FIT, _DEFECTS = "crack_life", "crack_curves", "crack_fit", "crack_defects"
_QUESTIONS: dict[str, tuple[str, Views, Views]] = {
    _LIFE: (
        "Life under a duty",
        (plots.CyclesPlot, plots.HoursPlot),
        (tables.DutyEditor, tables.LifeTable, tables.LevelTable),
    ),
    _CURVES: (
        "Threshold, and life at one stress",
        (plots.ThresholdPlot, plots.FamilyPlot, plots.FactorPlot),
        (tables.LocationTable,),
    ),
    _FIT: (
        "Fit to measured growth",
        (plots.FitPlot,),
        (tables.FitTable, tables.RateEditor, tables.ReadingEditor),
    ),
    _DEFECTS: (
        "Stress concentration of defects",
        (plots.DefectPlot,),
        (tables.DefectEditor, tables.DefectTable),
    ),
}


def _resonance_name(found: Resonance) -> str:
    return tr("EO {0}, {1}, {2:.0f} rpm").format(found.order, found.label or found.mode, found.speed_rpm)


class CrackPage(ToolPage):
    name, title, analysis, subject = _HOME, "Crack life", _LIFE, CRACK
    followed = (*_QUESTIONS, "crack_resonance")

    def build(self) -> list[QWidget | QLayout]:
        self.question = Choice(tr("Question"), self._switch)
        self.question.offer({name: tr(title) for name, (title, *_) in _QUESTIONS.items()}, _LIFE)
        self.verdict, self._said = Label("", "heading"), Label()
        self._said.hide()
        self._origin = Label("", "muted")
        self.session.document.replaced.connect(self._hush)
        self.law, self.shape = LawChoice(self.session), ShapeForm(self.session)
        load = self.command(tr("Import…"), self._choose_file, tr("K and rate; or cycles, length and stress."))
        self._use = self.command(tr("Use the constants"), self._adopt, tr("They become the growth law."))
        both, delay = (_LIFE, _CURVES), self.form(GrowthDelay, (_HOME, "delay"))
        sections: list[tuple[tuple[str, ...], list[QWidget | QLayout]]] = [
            ((_FIT,), [row(load, self._use), self.form(GrowthData, (_HOME, "measured"))]),
            (both, [self.law, self.form(CrackLife, (_HOME,), "initial_length", "final_length")]),
            ((_CURVES,), [self.form(CrackLife, (_HOME,), "stress")]),
            ((_LIFE,), [self.form(CrackLife, (_HOME,), "safety_factor")]),
            ((*both, _FIT), [Label(tr("Crack shape"), "heading"), self.shape]),
            ((_LIFE,), [Label(tr("Stress from a resonance"), "heading"), *self._resonance_section()]),
            (both, [Label(tr("Growth law"), "heading"), self._origin, self.form(GrowthLaw, (_HOME, "law"))]),
            ((_LIFE,), [Label(tr("Delay after an overload"), "heading"), delay]),
        ]
        # A form shows itself on every change, so each is hidden by a box round it.
        self._boxes = [(questions, boxed(column(*items))) for questions, items in sections]
        return [self.question, self.verdict, self._said, *(box for _, box in self._boxes)]

    def _resonance_section(self) -> list[QWidget | QLayout]:
        self.resonance = Choice(tr("Resonance"), self.session.choose)
        self._take = self.command(tr("Add to the duty"), self._add_level, tr("At its steady peak."))
        help_text = tr("Then click the crack's place in the 3D view.")
        self._pick = self.command(tr("Pick the point"), self._toggle_picking, help_text)
        self._pick.setCheckable(True)
        self.session.spot_picked.connect(self._picked)
        return [self.resonance, row(self._pick, self._take), self.form(CrackPoint, (_HOME, "point"))]

    def views(self) -> tuple[Views, Views]:
        _, shown, listed = _QUESTIONS[self.question.value]
        tabled = self.session.project.crack.shape.kind == "table" and self.question.value != _DEFECTS
        return shown, (tables.FactorEditor, *listed) if tabled else listed

    def refresh(self) -> None:
        session, question = self.session, self.question.value
        self.analysis = plots.life_analysis(session) if question == _LIFE else question
        for questions, box in self._boxes:
            box.setVisible(question in questions)
        life = session.current(self.analysis) if question == _LIFE else None
        self.verdict.say(crack_verdict(life, session.units) if life else "")
        law, steel = session.project.crack.law, tr("Measured in reversed bending, with no steady stress.")
        self._origin.say(tr("Not chosen yet.") if law is None else steel * bool(law.steel_name))
        self._use.setEnabled(session.current(_FIT) is not None)
        self._pick.setEnabled(session.project.geometry is not None)
        names = {resonance_pick(each): _resonance_name(each) for each in self._resonances()}
        self.resonance.offer(names or {None: tr("Solve the resonances first (F5)")}, session.pick)
        for widget in (self.resonance, self._take):
            widget.setEnabled(bool(names))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._hush()

    def _hush(self) -> None:
        self._said.say("")
        if self._pick.isChecked():
            self._pick.setChecked(False)
            self._toggle_picking()

    def _switch(self, question: str) -> None:
        self._hush()
        self.session.changed.emit()

    def _resonances(self) -> tuple[Resonance, ...]:
        result = self.session.current("resonances")
        return result.resonances if result else ()

    def _add_level(self) -> None:
        chosen = [each for each in self._resonances() if resonance_pick(each) == self.resonance.value]
        for found in chosen[:1]:
            name, speed = _resonance_name(found), round(found.speed_rpm)
            level = CrackLevel(name=name, duration=3600, order=found.order, mode=found.mode, speed_rpm=speed)
            try:
                levels = (*self.session.project.crack.levels, level)
                self.session.document.edit((_HOME, "levels"), levels, tr("Add a resonance"))
            except InputError as error:
                self._said.say(str(error), "bad")
                return
            self._said.say(
                tr("Added for one hour in each block. Give its true duration under Duty."), "caution"
            )
            self._solve_linked()

    def _solve_linked(self) -> None:
        """The response may not have been asked for yet."""
        if not ANALYSES["crack_resonance"].missing(self.session.project) and self.session.current("modes"):
            self.session.solver.solve(["crack_resonance"])

    def _toggle_picking(self) -> None:
        self.session.picking_requested.emit(self._pick.isChecked())
        self._said.say(tr("Click the crack's place in the 3D view.") * self._pick.isChecked(), "caution")

    def _picked(self, mesh: SectorMesh, spot: Spot) -> None:
        if self._pick.isChecked():
            self._hush()
            point = CrackPoint(**dict(zip("xyz", mesh.nodes[spot.node].round(7), strict=True)))
            self.session.document.edit((_HOME, "point"), point, tr("Pick the crack's point"))
            self._solve_linked()

    def _choose_file(self) -> None:
        kinds = f"{tr('Tables')} (*.csv *.txt *.tsv *.dat)"
        dialogs.choose_file(self, self.session.preferences, tr("Import crack growth"), kinds, self._import)

    def _import(self, path: Path) -> None:
        self._said.say("")
        try:
            self.session.document.edit(
                (_HOME, "measured"), read_crack_growth(path), tr("Import crack growth")
            )
        except InputError as error:
            self._said.say(str(error), "bad")

    def _adopt(self) -> None:
        if (fit := self.session.current(_FIT)) is None:
            self._said.say(tr("The data have just changed. Check the new fit, then use it."), "caution")
            return
        self.session.document.edit((_HOME, "law"), fit.law, tr("Use the fitted constants"))
        if fit.threshold_measured:
            self._said.say(tr("The fitted constants are now the growth law."), "good")
        else:
            self._said.say(tr("They are now the growth law, with no threshold. Type one there."), "caution")


PAGES: tuple[type[Page], ...] = (CrackPage,)
