"""Random mistuning, and what the pages of all studies of mistuning share."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLayout, QLineEdit, QPushButton, QWidget

from bladestudio.analysis.mistuning.monte_carlo.sampling import Scatter, percent_of
from bladestudio.analysis.mistuning.studies.tables import VERDICTS
from bladestudio.core.errors import InputError
from bladestudio.gui.pages.page import Page
from bladestudio.gui.text import tip, tr
from bladestudio.gui.views import scatter as views
from bladestudio.gui.widgets.basics import Label, row
from bladestudio.gui.widgets.form import LABEL_WIDTH
from bladestudio.model.mistuning import Pattern
from bladestudio.model.mistuning_studies import MonteCarlo

_IN_WORDS = {name: in_words for in_words, name in VERDICTS}


def percent_pattern(quantity: str, percent: Sequence[float]) -> Pattern:
    return Pattern.checked({"quantity": quantity, "unit": "percent", "values": list(percent)})


class StudyPage(Page):
    """A study that runs on request, at the speed, band, force and damping of the Mistuning page."""

    def head(self) -> list[QWidget | QLayout]:
        """The buttons and the answer come first: the forms below them may need scrolling."""
        self.verdict, self._case = Label(), Label("", "muted")
        font = self.verdict.font()
        font.setBold(True)
        self.verdict.setFont(font)
        self.run = self.command(tr("Run"), lambda: self.session.solver.solve([self.analysis]))
        self.apply: QPushButton = self.command(tr("Use in Mistuning"), self._apply)
        return [row(self.run, self.apply), self.verdict, self._case]

    def patterns(self) -> tuple[Pattern, ...]:
        """What the present result would make of the project's mistuning."""
        raise NotImplementedError

    def state(self) -> str:
        """Nobody has to run these, so one without inputs is not marked."""
        return "" if (state := super().state()) == "incomplete" else state

    def refresh(self) -> None:
        result = self.session.current(self.analysis)
        self.verdict.say(_IN_WORDS[self.analysis](result) if result else "")
        self.apply.setEnabled(result is not None)
        if case := getattr(result, "baseline", None):
            text = tr("Order {0} at {1:.0f} rpm, {2:.0f} to {3:.0f} Hz, as set under Mistuning.")
            self._case.say(text.format(case.order, case.speed_rpm, *case.band_hz))
        else:
            shared = self.analysis != "identification"
            self._case.say(tr("Order, speed, band, force and damping are set under Mistuning.") * shared)

    def _apply(self) -> None:
        if self.session.current(self.analysis) is None:  # What was just typed has put it out of date.
            return
        try:
            mistuning = self.session.project.mistuning.replace(patterns=self.patterns(), arrangement="given")
        except InputError as error:
            self.session.said.emit("bad", str(error))
            return
        self.session.document.edit(("mistuning",), mistuning, self.apply.text())
        self.session.said.emit(
            "", tr("These blades are now the pattern under Mistuning. Undo restores the old one.")
        )


class MonteCarloPage(StudyPage):
    name, title, analysis = "monte_carlo", "Monte Carlo", "monte_carlo"
    plots, tables = (views.HistogramPlot, views.LevelPlot), views.TABLES

    def build(self) -> list[QWidget | QLayout]:
        head, label = self.head(), Label(tr("Cluster"), wrap=False)
        self.apply.setText(tr("Use the worst wheel"))
        self.apply.setToolTip(
            tip(tr("Make the worst sample the pattern under Mistuning, to study it there."))
        )
        self.address = QLineEdit(self.session.preferences.scheduler, placeholderText=tr("This computer"))
        self.address.setAccessibleName(label.text())
        self.address.setToolTip(
            tip(
                tr(
                    "A Dask scheduler that you trust, such as tcp://host:8786. Kept on this computer, not "
                    "in the project."
                )
            )
        )
        self.address.textChanged.connect(self._read_address)
        self.address.editingFinished.connect(
            lambda: self.session.preferences.set("scheduler", self.address.text())
        )
        self._read_address()
        label.setMinimumWidth(LABEL_WIDTH)
        return [*head, self.form(MonteCarlo, ("studies", "monte_carlo")), row(label, self.address)]

    def _read_address(self) -> None:
        self.session.solver.scheduler = self.address.text()

    def patterns(self) -> tuple[Pattern, ...]:
        project, result = self.session.project, self.session.current(self.analysis)
        settings, own = project.studies.monte_carlo, project.mistuning
        scatter = Scatter(
            settings.scatter_percent / 100, settings.quantity, settings.seed, settings.distribution
        )
        percent = percent_of(
            scatter.sample(result.main.worst_sample, result.baseline.blades), settings.quantity
        )
        if settings.about == "tuned":
            return (percent_pattern(settings.quantity, percent.tolist()),)
        if own.arrangement != "given":
            raise InputError(
                tr("The worst wheel can be added only to a pattern whose arrangement is as given.")
            )
        return (*own.patterns, percent_pattern(settings.quantity, percent.tolist()))
