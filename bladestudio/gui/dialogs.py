"""Questions and file choosers. They answer through callbacks, so no event loop nests in another."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from bladestudio.gui.state.preferences import Preferences
from bladestudio.gui.text import tr

Then = Callable[[], object]


def present(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def message_box(parent: QWidget, kind: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(kind, title, "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def tell(parent: QWidget, title: str, text: str, details: str = "", warn: bool = True) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning if warn else QMessageBox.Icon.Information, title, text)
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Ok))
    box.setDetailedText(details)
    present(box)


def ask(parent: QWidget, title: str, text: str, answers: Mapping[str, Then | None]) -> None:
    """One button for each answer. Enter gives the first and Escape the last."""
    box = message_box(parent, QMessageBox.Icon.Question, title, text)
    buttons = [box.addButton(label, QMessageBox.ButtonRole.ActionRole) for label in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])

    def answered() -> None:
        then = dict(zip(buttons, answers.values(), strict=True)).get(box.clickedButton())  # type: ignore[call-overload]
        if then:
            then()

    box.finished.connect(answered)
    present(box)


def _chooser(
    parent: QWidget, preferences: Preferences, title: str, kinds: str, then: Callable[[list[Path]], object]
) -> QFileDialog:
    dialog = QFileDialog(parent.window(), title, str(preferences.folder), f"{kinds};;{tr('All files')} (*)")

    def chosen() -> None:
        paths = [Path(name) for name in dialog.selectedFiles()]
        preferences.set("folder", str(paths[0].parent))
        then(paths)

    dialog.accepted.connect(chosen)
    return dialog


def choose_files(
    parent: QWidget, preferences: Preferences, title: str, kinds: str, then: Callable[[list[Path]], object]
) -> None:
    """One file or several to read."""
    dialog = _chooser(parent, preferences, title, kinds, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    present(dialog)


def choose_file(
    parent: QWidget,
    preferences: Preferences,
    title: str,
    kinds: str,
    then: Callable[[Path], object],
    save_as: str = "",
) -> None:
    """A file to read or, given the name to suggest in `save_as`, to write."""
    dialog = _chooser(parent, preferences, title, kinds, lambda paths: then(paths[0]))
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(save_as).suffix)
        dialog.selectFile("".join("_" if letter in '\\/:*?"<>|' else letter for letter in save_as))
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    present(dialog)
