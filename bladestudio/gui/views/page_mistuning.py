"""One stated set of unequal blades."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QLayout, QWidget

from bladestudio.analysis.mistuning.patterns import blades_of
from bladestudio.analysis.mistuning.reader import UnstatedMeaning, patterns_in
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.mistuning.tables import in_words
from bladestudio.core.errors import InputError
from bladestudio.formats.tables.number_table import NumberTable, read_table, table_in
from bladestudio.gui import dialogs
from bladestudio.gui.files import failure
from bladestudio.gui.pages.page import Page
from bladestudio.gui.scene.mistuned import MISTUNED
from bladestudio.gui.text import tr
from bladestudio.gui.views.mistuning import PLOTS
from bladestudio.gui.views.mistuning_tables import TABLES
from bladestudio.gui.widgets.basics import Label, Readout, row
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.mistuning import Mistuning, Quantity, Scale
from bladestudio.presentation.wording import amount

_MEANINGS: dict[str, tuple[Quantity, Scale]] = {
    "Hertz": ("frequency", "hertz"),
    "Frequency, %": ("frequency", "percent"),
    "Frequency, fraction": ("frequency", "fraction"),
    "Stiffness, %": ("stiffness", "percent"),
    "Stiffness, fraction": ("stiffness", "fraction"),
}
_FIELDS = (
    *(
        "order",
        "family",
        "speed_rpm",
        "from_hz",
        "to_hz",
        "loss_factor",
        "damping_ratio",
        "force",
        "amplitude",
    ),
    *("arrangement", "teeth", "in_fatigue", "whole_wheel"),
)
_MOST_PASTED = 1_000_000


class MistuningPage(Page):
    name, title, analysis = "mistuning", "Mistuning", "mistuning"
    plots, tables, subject = PLOTS, TABLES, MISTUNED

    def build(self) -> list[QWidget | QLayout]:
        self.verdict, self.figures = Label(), Readout()
        font = self.verdict.font()
        font.setBold(True)
        self.verdict.setFont(font)
        kinds = tr("One row for each blade: measured frequencies, or deviations of frequency or stiffness.")
        buttons = row(
            self.command(tr("Import…"), self._import, kinds),
            self.command(tr("Paste blades"), self._paste, kinds),
            self.solve_button(tr("Run")),
        )
        return [buttons, self.verdict, self.figures, self.form(Mistuning, ("mistuning",), *_FIELDS)]

    def refresh(self) -> None:
        result = self.session.current("mistuning")
        self.verdict.say(
            in_words(result) if result else "", "bad" if result and result.stability.least < 0 else ""
        )
        self.figures.show_rows(self._figures(result) if result else {})

    def _figures(self, result: MistuningResult) -> dict[str, str]:
        rows = {
            tr("Solved"): tr("{0:.0f} rpm, {1:.0f} to {2:.0f} Hz").format(result.speed_rpm, *result.band_hz)
        }
        if response := result.response:
            stress = response.stress
            size = f", {amount(stress.value, 'stress', self.session.units, 3)}" * response.real_force
            rows[tr("Worst stress")] = tr("× {0:.2f}{1}, blade {2}").format(
                stress.amplification, size, stress.blade
            )
        errors = 100 * result.frequency_error, 100 * result.amplitude_error
        rows[tr("Model error")] = tr("{0:.3f} % in Hz, {1:.2f} % in size").format(*errors)
        return rows

    def state(self) -> str:
        """Nobody is asked for blades that they have not measured."""
        return super().state() if self.session.project.mistuning.patterns else ""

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

    def _import(self) -> None:
        session, epoch, title = self.session, self.session.epoch, tr("Import mistuning")

        def chosen(path: Path) -> None:
            session.jobs.start(
                "transfer",
                title,
                lambda _: read_table(path),
                lambda table: self._take(table) if session.epoch == epoch else None,
                failure(self, session, title),
            )

        dialogs.choose_file(self, session.preferences, title, f"{tr('Tables')} (*.csv *.txt *.tsv)", chosen)

    def _paste(self) -> None:
        text = "\n".join(QApplication.clipboard().text().splitlines())
        try:
            if len(text) > _MOST_PASTED:
                raise InputError(tr("That is too much text. Copy one row for each blade."))
            table = table_in(text, tr("The clipboard"))
        except InputError as error:
            dialogs.tell(self, tr("Paste blades"), str(error))
        else:
            self._take(table)

    def _take(self, table: NumberTable, quantity: Quantity | None = None, unit: Scale | None = None) -> None:
        """New patterns replace those of the same quantity, so that no blade is counted twice."""
        title = tr("Import mistuning")
        try:
            new = patterns_in(table, quantity, unit)
            kept = [
                each
                for each in self.session.project.mistuning.patterns
                if each.subject not in {n.subject for n in new}
            ]
            self.session.document.edit(("mistuning", "patterns"), (*new, *kept), title)
        except UnstatedMeaning:
            answers = {tr(name): partial(self._take, table, *meaning) for name, meaning in _MEANINGS.items()}
            question = tr("What are these numbers: measured frequencies, or deviations?")
            dialogs.ask(self, title, question, {**answers, tr("Cancel"): None})
        except InputError as error:
            dialogs.tell(self, title, str(error))
        else:
            for each in new:
                self.session.said.emit("", tr("{0} is read as {1}.").format(table.source, each.meaning))
