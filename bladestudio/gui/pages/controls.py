"""The widget of each kind of control that a page declares."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QInputDialog, QLineEdit, QPushButton, QWidget

from bladestudio.core.errors import ChoiceNeeded, InputError
from bladestudio.gui import dialogs
from bladestudio.gui.exchange import export_table
from bladestudio.gui.scene.picture import Spot
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import menu_text, tip, tr
from bladestudio.gui.widgets.basics import Choice, Label, Readout, boxed, button, column, row
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.gui.widgets.form import LABEL_WIDTH, form_of
from bladestudio.model.mesh import SectorMesh
from bladestudio.presentation import page as declared
from bladestudio.presentation.context import Context, Edit, Pick, Unavailable
from bladestudio.presentation.table import Table

T = TypeVar("T")
_MOST_BUTTONS = 4


def _labelled(title: str, widget: QWidget) -> QWidget:
    """In line with the rows of a form."""
    label = Label(title, wrap=False)
    label.setFixedWidth(max(LABEL_WIDTH, label.sizeHint().width()))
    return boxed(row(label, widget))


class Controls(QWidget):
    """Those of one step. `said` is the page's line for what they have to tell."""

    spot_picked = Signal(object, object)

    def __init__(self, session: Session, step: declared.Step, said: Label, lead: Callable[[], str]) -> None:
        super().__init__()
        self._session, self._said, self._lead = session, said, lead
        self._updates: list[Callable[[], object]] = []
        self._locating: list[QPushButton] = []
        session.spot_picked.connect(self.spot_picked)
        lines = (row(*map(self._shown, c)) if isinstance(c, tuple) else self._shown(c) for c in step.controls)
        self.setLayout(column(*lines, gap=6))

    def refresh(self) -> None:
        for update in self._updates:
            update()

    def stop_locating(self) -> None:
        if pressed := [each for each in self._locating if each.isChecked()]:
            pressed[0].setChecked(False)
            self._said.say("")
            self._session.picking_requested.emit(False)

    def _text(self, text: declared.Text) -> str:
        return tr(text if isinstance(text, str) else self._ask(text, ""))

    def _ask(self, source: Callable[[Context], T], otherwise: T) -> T:
        try:
            return source(WindowContext(self._session))
        except Unavailable:
            return otherwise

    def _shown(self, control: declared.Control) -> QWidget:
        widget: QWidget = getattr(self, f"_{type(control).__name__.lower()}")(control)
        if (when := control.when) is None:
            return widget
        box = boxed(column(widget))  # A form shows itself on every change, so a box round it is hidden.
        self._updates.append(lambda: box.setVisible(bool(when(self._session.project))))
        return box

    def _carry_out(self, title: str, make: Callable[[Context], declared.Outcome]) -> None:
        self._said.say("")
        try:
            outcome = make(WindowContext(self._session))
            if isinstance(outcome, Edit):
                self._session.apply(outcome, title)
                self._said.say(
                    "" if outcome.page else tr(outcome.message), "caution" if outcome.caution else "good"
                )
            elif isinstance(outcome, Pick):
                self._session.choose(outcome)
            elif isinstance(outcome, Table):
                export_table(self, self._session, outcome)
        except InputError as error:
            self._said.say(str(error), "bad")
        except Unavailable:  # What was just typed has put the result out of date.
            self._said.say(tr("The inputs have just changed. Check the new result, then use it."), "caution")

    def _button(self, text: str, run: Callable[[], object], help_text: str = "") -> QPushButton:
        """It first applies whatever is being typed."""
        return button(tr(text), lambda: finish_editing(self.window()) and run(), tr(help_text))

    def _fields(self, fields: declared.Fields) -> QWidget:
        return form_of(self._session, fields)

    def _note(self, note: declared.Note) -> QWidget:
        label = Label("", note.tone)
        self._updates.append(lambda: label.say(self._text(note.text)))
        return label

    def _facts(self, facts: declared.Facts) -> QWidget:
        readout = Readout()
        self._updates.append(lambda: readout.show_rows(self._ask(facts.make, {})))
        return readout

    def _solve(self, solve: declared.Solve) -> QWidget:
        return self._button(solve.text, lambda: self._session.solver.solve([solve.analysis or self._lead()]))

    def _command(self, command: declared.Command) -> QWidget:
        widget = self._button("", lambda: self._carry_out(widget.text(), command.run), command.help)

        def update() -> None:
            widget.setText(self._text(command.text))
            widget.setVisible(bool(widget.text()))
            widget.setEnabled(not command.enabled or bool(self._ask(command.enabled, None)))

        self._updates.append(update)
        return widget

    def _select(self, select: declared.Select) -> QWidget:
        def chosen(value: object) -> None:
            self.stop_locating()
            self._carry_out(tr(select.title), lambda context: select.take(context, value))
            update()

        def update() -> None:
            try:
                titles, value = select.options(WindowContext(self._session))
                choice.setEnabled(True)
            except Unavailable as reason:
                titles, value = {None: str(reason)}, None
                choice.setEnabled(False)
            choice.offer({key: tr(title) for key, title in titles.items()}, value)

        choice = Choice(tr(select.title), chosen)
        self._updates.append(update)
        return _labelled(tr(select.title), choice) if select.labelled else choice

    def _cluster(self, cluster: declared.Cluster) -> QWidget:
        def update() -> None:
            if not address.hasFocus():
                address.setText(session.solver.scheduler)

        session, address = self._session, QLineEdit(placeholderText=tr("This computer"))
        address.setAccessibleName(tr("Cluster"))
        text = "A Dask scheduler that you trust, such as tcp://host:8786. It is not saved in the project."
        address.setToolTip(tip(tr(text)))
        address.textChanged.connect(partial(setattr, session.solver, "scheduler"))
        address.editingFinished.connect(lambda: session.preferences.set("scheduler", address.text()))
        self._updates.append(update)
        return _labelled(tr("Cluster"), address)

    def _import(self, control: declared.Import) -> QWidget:
        patterns = " ".join(f"*.{suffix}" for suffix in control.suffixes.split())
        title, kinds = tr(control.text).rstrip("…"), f"{tr('Tables and records')} ({patterns})"
        read = partial(self._read, control, title)
        choose = partial(dialogs.choose_file, self, self._session.preferences, title, kinds, read)
        return self._button(control.text, choose, control.help)

    def _paste(self, control: declared.Paste) -> QWidget:
        read = partial(self._read, control, tr(control.text))
        return self._button(control.text, lambda: read(QApplication.clipboard().text()), control.help)

    def _read(self, control: declared.Import, title: str, path: Path | str, *answer: object) -> None:
        session, epoch = self._session, self._session.epoch

        def work(_: object) -> object:
            try:
                return control.read(path, *answer)
            except ChoiceNeeded as question:
                return question

        def done(content: object) -> None:
            if session.epoch != epoch:  # Not into a project that was opened meanwhile.
                return
            if isinstance(content, ChoiceNeeded):
                self._put(content, title, partial(self._read, control, title, path))
            else:
                self._carry_out(title, lambda context: control.take(context.project, content, path))

        def failed(message: str) -> None:
            self._said.say(message, "bad")
            session.said.emit("bad", message)

        self._said.say("")
        session.jobs.start("transfer", title, work, done, failed)

    def _put(self, asked: ChoiceNeeded, title: str, then: Callable[[object], None]) -> None:
        if len(asked.answers) <= _MOST_BUTTONS and all(len(text) < 16 for text in asked.answers):
            answers = {menu_text(text): partial(then, value) for text, value in asked.answers.items()}
            dialogs.ask(self, title, tr(asked.question), {**answers, tr("Cancel"): None})
            return
        dialog = QInputDialog(self.window())
        dialog.setWindowTitle(title)
        dialog.setLabelText(tr(asked.question))
        dialog.setComboBoxItems(list(asked.answers))
        dialog.textValueSelected.connect(lambda text: then(asked.answers[text]))
        dialogs.present(dialog)

    def _locate(self, locate: declared.Locate) -> QWidget:
        def toggled() -> None:
            self._session.picking_requested.emit(widget.isChecked())
            self._said.say(self._text(locate.hint) if widget.isChecked() else "", "caution")

        def picked(mesh: SectorMesh, spot: Spot) -> None:
            if widget.isChecked():
                self.stop_locating()
                self._carry_out(widget.text(), lambda c: locate.take(c, mesh, spot.node, spot.corners))

        widget = self._button(locate.text, toggled, "Then click its place in the 3D view.")
        widget.setCheckable(True)
        self._locating.append(widget)
        self._updates.append(lambda: widget.setEnabled(self._session.project.geometry is not None))
        self.spot_picked.connect(picked)
        return widget
