"""Recording one cycle of the moving mode as an animated GIF."""

import queue
from pathlib import Path
from typing import Protocol

import numpy as np
from PySide6.QtCore import QObject, QSize, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part
from bladestudio.export.gif_writer import write_gif
from bladestudio.gui.files import failure
from bladestudio.gui.scene.picture import Picture
from bladestudio.gui.scene.playback import Playback
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr

FRAMES = 30
_FRAME_MS = 50


def _pixels(image: QImage) -> np.ndarray:
    plain = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.array(plain.constBits(), np.uint8).reshape(plain.height(), plain.width(), 4)[..., :3].copy()


def _gather(frames: queue.SimpleQueue[np.ndarray | str], path: Path, progress: Progress) -> None:
    """On the pool. A text in place of a frame says why the recording broke off."""
    taken: list[np.ndarray] = []
    while len(taken) < FRAMES:
        progress(0.8 * len(taken) / FRAMES, f"Frame {len(taken) + 1} of {FRAMES}")
        try:
            frame = frames.get(timeout=0.05)
        except queue.Empty:
            continue
        if isinstance(frame, str):
            raise InputError(frame)
        taken.append(frame)
    write_gif(path, taken, _FRAME_MS, part(progress, 0.8, 1))


class Filmed(Protocol):
    """What a recording needs of the 3D view."""

    playback: Playback
    picture: Picture | None

    def size(self) -> QSize: ...

    def image(self) -> QImage: ...

    def hold(self, held: bool) -> None: ...


class Recording(QObject):
    """Only the window's thread may draw, so it hands one frame at a time to the job that writes them."""

    def __init__(self, parent: QWidget, viewer: Filmed, session: Session, path: Path) -> None:
        super().__init__(parent)
        self._viewer, self._count, playback = viewer, 0, viewer.playback
        self._frames: queue.SimpleQueue[np.ndarray | str] = queue.SimpleQueue()
        self._view = viewer.picture, viewer.size()
        self._before = playback.running, playback.slider.value()
        frames, title, message = self._frames, tr("Exporting"), tr("Exported {0}.").format(path)
        self._job = session.jobs.start(
            "transfer",
            title,
            lambda progress: _gather(frames, path, progress),
            lambda _: session.said.emit("", message),
            failure(parent, session, title),
        )
        playback.pause()
        viewer.hold(True)
        self._timer = QTimer(self, interval=1)
        self._timer.timeout.connect(self._step)
        self._timer.start()

    def _step(self) -> None:
        viewer = self._viewer
        if self._job.cancelled.is_set() or self._count == FRAMES:
            self._end()
        elif (viewer.picture, viewer.size()) != self._view:
            self._frames.put(tr("The 3D view changed during the recording. Export the animation again."))
            self._end()
        else:
            viewer.playback.slider.setValue(360 * self._count // FRAMES)
            self._frames.put(_pixels(viewer.image()))
            self._count += 1

    def _end(self) -> None:
        running, phase = self._before
        self._timer.stop()
        self._viewer.hold(False)
        self._viewer.playback.slider.setValue(phase)
        if running:
            self._viewer.playback.resume()
        self.deleteLater()
