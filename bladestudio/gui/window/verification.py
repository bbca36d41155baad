"""Help > Verify: the built-in cases beside their references."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from bladestudio.gui import dialogs
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, column
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.views import Listing
from bladestudio.study.verification import Check, verification_table, verify


def _table(checks: Sequence[Check]) -> Table:
    table = verification_table(checks)
    outcome = Column("result", "Result", grades={"FAILED": "not met", "passed": "met"})
    columns = (*table.columns, Column("tolerance_percent", "Tolerance", "percent"), outcome)
    rows = [
        (*row, check.tolerance_percent, "passed" if check.passed else "FAILED")
        for row, check in zip(table.rows, checks, strict=True)
    ]
    return Table(table.name, table.title, columns, rows)


class VerificationDialog(QDialog):
    def __init__(self, session: Session, checks: Sequence[Check], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Verification"))
        passed = sum(check.passed for check in checks)
        text = tr("{0} of {1} values are within their tolerance.").format(passed, len(checks))
        self.summary = Label(text, "good" if passed == len(checks) else "bad")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        table = TableView(session, Listing("Verification", lambda _: _table(checks)))
        self.setLayout(column(self.summary, table, buttons, margin=10, gap=8))
        self.resize(700, 480)


def run_verification(parent: QWidget, session: Session) -> None:
    session.jobs.start(
        "solve",
        tr("Verification"),
        verify,
        lambda checks: dialogs.present(VerificationDialog(session, checks, parent)),
        lambda message: dialogs.tell(parent, tr("Verification"), message),
    )
