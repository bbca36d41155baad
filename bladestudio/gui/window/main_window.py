"""The window: the frame with its commands, which opens whatever file it is given."""

from pathlib import Path

from PySide6.QtGui import QDragEnterEvent, QDropEvent

from bladestudio.gui.dialogs import Then
from bladestudio.gui.window.commands import Commands
from bladestudio.gui.window.frame import Frame


class MainWindow(Frame):
    def __init__(self) -> None:
        super().__init__()
        self.commands = Commands(self)
        self.setAcceptDrops(True)
        self.session.open_requested.connect(self.open_path)
        self.begin()

    def open_path(self, path: Path, then: Then | None = None) -> None:
        self.open_paths([path], then)

    def open_paths(self, paths: list[Path], then: Then | None = None) -> None:
        from bladestudio.gui.window.opening import open_paths  # The readers are many.

        open_paths(self, paths, then)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(bool(urls) and all(url.isLocalFile() for url in urls) and not self.is_hosting)

    def dropEvent(self, event: QDropEvent) -> None:
        self.open_paths([Path(url.toLocalFile()) for url in event.mimeData().urls()])
