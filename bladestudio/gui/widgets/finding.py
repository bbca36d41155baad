"""A finding in the colour of its grade."""

from PySide6.QtWidgets import QWidget

from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, column
from bladestudio.presentation.colours import GRADE_COLOURS
from bladestudio.presentation.finding import Finding


class FindingLabel(QWidget):
    """A check has its grade above its sentence, in words as well as in colour."""

    def __init__(self) -> None:
        super().__init__()
        self.grade, self.sentence = Label(), Label()
        font = self.grade.font()
        font.setBold(True)
        self.grade.setFont(font)
        self.setLayout(column(self.grade, self.sentence, None, gap=1))
        self.hide()

    def keep_room(self) -> None:
        """While its successor is on the way, so that the fields below do not jump under the pointer."""
        if self.isVisible():
            self.setMinimumHeight(self.height())
            self.grade.say("")
            self.sentence.say(tr("Solving…"))

    def show_finding(self, finding: Finding | None) -> None:
        self.setMinimumHeight(0)
        self.setVisible(finding is not None)
        self.sentence.say(finding.sentence if finding else "")
        if finding is None or finding.grade == "for information":
            self.grade.say("")
            return
        margin = f". {finding.margin}." if finding.margin else ""
        self.grade.say(tr(finding.grade.capitalize()) + margin, GRADE_COLOURS[finding.grade])
