"""The properties of a page, made from its declaration."""

from contextlib import suppress

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.gui.pages.controls import Controls
from bladestudio.gui.scene.subjects import SUBJECTS, Subject
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, Label, Readout, column
from bladestudio.gui.widgets.finding import FindingLabel
from bladestudio.gui.widgets.view import View
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.finding import Grade, Margin, worst
from bladestudio.presentation.page import Page, Step, ViewSpec
from bladestudio.study.analyses import ANALYSES

Views = tuple[ViewSpec | type[View], ...]
"""Pages that name the same view share it."""


class PageWidget(QWidget):
    """A custom page is a subclass, which has its own 3D `subject`, or extends `build`, `refresh` or `views`.

    Its widgets wait until it is first selected, so `state`, `fault` and `warnings` must not use them.
    """

    subject: Subject

    def __init__(self, session: Session, declared: Page) -> None:
        super().__init__()
        self.session, self.declared = session, declared
        self.name, self.title = declared.name, declared.title
        if not hasattr(self, "subject"):
            self.subject = SUBJECTS[declared.scene or "geometry"]
        self._step_title = ""
        self._controls: dict[Step, Controls] = {}
        self._seen = ""

    @property
    def step(self) -> Step:
        steps = self.declared.steps
        return next((step for step in steps if step.title == self._step_title), steps[0])

    @property
    def analyses(self) -> list[str]:
        """Those of the step on show that apply to the project."""
        return [name for name in self.step.analyses if ANALYSES[name].applies(self.session.project)]

    @property
    def analysis(self) -> str:
        """The one that Solve adds to the usual ones, and whose state the tree shows; empty for none."""
        return self.declared.lead or next(iter(self.analyses), "")

    @property
    def all_analyses(self) -> list[str]:
        return list(dict.fromkeys(name for step in self.declared.steps for name in step.analyses))

    @property
    def _in_banner(self) -> list[str]:
        return self.all_analyses if self.declared.lead else self.analyses

    def prepare(self) -> None:
        """Make the properties, once."""
        if self.layout() is None:
            self.setLayout(column(*self.build(), None, margin=8, gap=6))
            self.session.changed.connect(self.refresh)
            self.session.document.replaced.connect(self._hush)
            self.refresh()

    def build(self) -> list[QWidget | QLayout]:
        steps = self.declared.steps
        self.steps = Choice(tr("Question"), self._turn)
        self.steps.offer({step.title: tr(step.title) for step in steps}, None)
        self.findings = {name: FindingLabel() for name in self.all_analyses}
        self.said, self.facts, self._steps_layout = Label(), Readout(), column(gap=0)
        self.said.hide()
        if len(steps) == 1:
            self.steps.hide()
        return [self.steps, *self.findings.values(), self.said, self._steps_layout, self.facts]

    def refresh(self) -> None:
        """Called after every change, also while the page is hidden: keep it quick."""
        review, step, names = self.session.review, self.step, self.analyses
        if step not in self._controls:
            self._controls[step] = Controls(self.session, step, self.said, lambda: self.analysis)
            self._steps_layout.addWidget(self._controls[step])
        for each, controls in self._controls.items():
            controls.setVisible(each is step)
        self._controls[step].refresh()
        for name, label in self.findings.items():
            if name in names and self.session.solver.is_following(name):
                label.keep_room()
            else:
                label.show_finding(review.findings.get(name) if name in names else None)
        facts = [ANALYSES[name].facts(review.result(name), review) for name in names if name in review.names]
        self.facts.show_rows({title: value for each in facts for title, value in each.items()})
        if step.first_pick and self.isVisible():
            with suppress(Unavailable):
                if (first := step.first_pick(WindowContext(self.session))) and first[0] != self._seen:
                    self._seen = first[0]
                    self.session.choose(first[1])

    def views(self) -> tuple[Views, Views]:
        """The tabs above, and those below."""
        step, project, own = self.step, self.session.project, [ANALYSES[name] for name in self.analyses]
        plots = [plot for each in own for plot in each.plots if plot.shown]
        tables = [listing for each in own for listing in each.tables if listing.title]

        def shown(*views: ViewSpec) -> Views:
            return tuple(v for v in views if v.when is None or v.when(project))

        above = shown(*(plots if step.plots is None else step.plots))
        return above, shown(*step.editors, *(tables if step.tables is None else step.tables))

    def shows_3d(self) -> bool:
        """False gives the plots the whole width. A tool may be used without a wheel."""
        wheelless_tool = self.declared.tool and self.session.project.geometry is None
        return bool(self.declared.scene) and not wheelless_tool

    def state(self) -> str:
        """For the tree: a state of the solver, that of a page of inputs, or nothing."""
        if self.declared.state:
            return "invalid" if self.fault() else self.declared.state(WindowContext(self.session))
        if not self.analysis:
            return ""
        state = self.session.solver.state(self.analysis)
        # Nobody has to ask a side question, and a tool runs by itself: the tree does not ask for either.
        unasked = state == "incomplete" and ANALYSES[self.analysis].runs != "always"
        return "" if unasked or (self.declared.tool and state in ("unsolved", "out of date")) else state

    def grade(self) -> Grade:
        """The worst of its current findings, in whichever step."""
        findings = self.session.review.findings
        return worst(findings[name].grade for name in self.all_analyses if name in findings)

    def margin(self) -> Margin | None:
        """That of the first finding with the page's grade."""
        findings, grade = self.session.review.findings, self.grade()
        own = (findings[name] for name in self.all_analyses if name in findings)
        return next((each.margin for each in own if each.grade == grade), None)

    def fault(self) -> str:
        """What is wrong here, for the banner."""
        if self.declared.fault:
            return self.declared.fault(WindowContext(self.session))
        return next(filter(None, map(self.session.solver.failure, self._in_banner)), "")

    def warnings(self) -> tuple[str, ...]:
        findings = self.session.review.findings
        texts = [text for name in self._in_banner if name in findings for text in findings[name].doubts]
        with suppress(Unavailable):
            texts += self.declared.warnings(WindowContext(self.session)) if self.declared.warnings else ()
        return tuple(dict.fromkeys(texts))

    def showEvent(self, event: QShowEvent) -> None:
        self._watch(True)
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._watch(False)
        self._hush()

    def _watch(self, watched: bool) -> None:
        if self.declared.tool:
            self.session.solver.watch(self.all_analyses, watched)

    def _hush(self) -> None:
        self.said.say("")
        for controls in self._controls.values():
            controls.stop_locating()

    def _turn(self, title: str) -> None:
        self._step_title = title
        self._hush()
        self.session.changed.emit()
