"""The 3D view with its caption, legend, probe and controls."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QOffscreenSurface,
    QOpenGLContext,
    QPainter,
    QPalette,
    QSurfaceFormat,
)
from PySide6.QtWidgets import QApplication, QCheckBox, QLabel, QMenu, QStackedLayout, QToolButton, QWidget

from bladestudio.gui import dialogs
from bladestudio.gui.exchange import export_image
from bladestudio.gui.scene.bands import Limits, bands_of
from bladestudio.gui.scene.bars import CutBar, RangeBar
from bladestudio.gui.scene.legend import Legend
from bladestudio.gui.scene.picture import Picture, Scene
from bladestudio.gui.scene.playback import Playback
from bladestudio.gui.scene.recording import Recording
from bladestudio.gui.scene.regions import key_text
from bladestudio.gui.scene.subjects import GEOMETRY, Subject
from bladestudio.gui.state.derived import Failed, Pending
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, Label, boxed, column, row, tool
from bladestudio.model.units import display_unit
from bladestudio.presentation.context import Pick, Unavailable
from bladestudio.presentation.wording import amount, titled

_VIEWS = {"oblique": "Oblique", "front": "Front", "back": "Back", "side": "Side", "tip": "From the tip"}


def opengl_works() -> bool:
    """VTK aborts the process, rather than raise an error, without OpenGL 3.2."""
    if QApplication.platformName() in ("offscreen", "minimal"):
        return False
    wanted, context, surface = QSurfaceFormat(), QOpenGLContext(), QOffscreenSurface()
    wanted.setVersion(3, 2)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    context.setFormat(wanted)
    surface.setFormat(wanted)
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return False
    context.doneCurrent()
    return (context.format().majorVersion(), context.format().minorVersion()) >= (3, 2)


def _canvas() -> Any:
    if not opengl_works():
        return None
    try:
        from bladestudio.gui.scene.canvas import Canvas
    except ImportError:  # VTK needs system libraries that the rest of the window does not.
        return None
    return Canvas()


@dataclass
class _Options:
    quantity: str
    whole: bool
    edges: bool
    outline: bool = False


class Viewer(QWidget):
    """Shows its subject or, while that has no current result, the geometry.

    While picking, `clicked` carries the `Spot` under the pointer.
    """

    clicked = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._subject, self._shown = session, GEOMETRY, GEOMETRY
        self._remembered: dict[Subject, _Options] = {}
        self._limits: dict[tuple[Subject, str, str], Limits] = {}
        self._loaded: Any = None
        self._followed: Pick | None = None
        self._probe, self._ranged = -1, ""
        self._picking = self._held = False
        self.picture: Picture | None = None
        self.canvas = _canvas()
        self.caption, self.probe_text, self.message = Label("", "heading"), Label(), Label("", "muted")
        for label in (self.caption, self.probe_text, self.message):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setMargin(16 if label is self.message else 2)
        self.legend, self.playback = Legend(), Playback(lambda: session.solver.busy)
        self.key = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText, margin=4)
        self.key.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.playback.changed.connect(self._draw_frame)
        self._stack = QStackedLayout()
        self._stack.addWidget(self.message)
        if self.canvas:
            self._stack.addWidget(self.canvas)
            self.canvas.probed.connect(self._probed)
        figure = boxed(column(self.caption, self._stack, self.probe_text, self.legend, self.key, gap=0))
        figure.layout().setStretch(1, 1)  # type: ignore[union-attr]
        for part in (figure, self.caption, self.legend, self.key):
            part.setBackgroundRole(QPalette.ColorRole.Base)
            part.setAutoFillBackground(True)
        self._tools = self._make_tools()
        self.setLayout(column(self._tools, figure, self.playback, gap=0))
        session.changed.connect(self.refresh)
        session.picked.connect(self._picked)
        session.document.replaced.connect(self._start_afresh)

    def show_subject(self, subject: Subject) -> None:
        self._subject = subject
        self.refresh()

    def forget(self, subject: Subject) -> None:
        """Let go of a subject that will not be shown again."""
        self._remembered.pop(subject, None)
        self._limits = {key: limits for key, limits in self._limits.items() if key[0] is not subject}

    def set_picking(self, picking: bool) -> None:
        self._picking = picking
        if picking and self.section.isChecked():  # A place is picked on whole facets of the outer surface.
            self.section.click()
        if self.canvas:
            self.canvas.setCursor(Qt.CursorShape.CrossCursor if picking else Qt.CursorShape.ArrowCursor)

    def hold(self, held: bool) -> None:
        """Keep the user's hands off the view while it is recorded."""
        self._held = held
        for part in filter(None, (self._tools, self.canvas, self.playback)):
            part.setEnabled(not held)

    @property
    def can_record(self) -> bool:
        return self.picture is not None and self.picture.scene.moves and not self._held

    def export_image(self) -> None:
        export_image(self, self._session, self.image(), "view")

    def export_animation(self) -> None:
        def chosen(path: Path) -> None:
            if self.can_record:
                Recording(self, self, self._session, path)

        kinds = f"{tr('Animated GIF images')} (*.gif)"
        dialogs.choose_file(self, self._session.preferences, tr("Export"), kinds, chosen, "mode.gif")

    def refresh(self) -> None:
        if self.canvas is None:
            self._blank(
                tr("The 3D view needs OpenGL 3.2: update the graphics driver. Everything else works.")
            )
            return
        for subject in dict.fromkeys((self._subject, GEOMETRY)):
            try:
                self._show(subject, subject.make(self._session, self._options(subject).quantity))
            except Pending as reason:
                if subject is not self._shown or self.picture is None:
                    self._blank(str(reason))
            except Unavailable as reason:
                if subject is not GEOMETRY and not isinstance(reason, Failed):
                    continue
                self._blank(str(reason))
            return

    def image(self) -> QImage:
        """The picture with its caption and legend."""
        parts = [self.caption.grab().toImage(), self.canvas.image()]
        parts += [each.grab().toImage() for each in (self.legend, self.key) if each.isVisible()]
        image = QImage(parts[1].width(), sum(part.height() for part in parts), QImage.Format.Format_RGB32)
        image.fill(QColor(self._session.theme.base))
        with QPainter(image) as painter:
            for index, part in enumerate(parts):
                part.setDevicePixelRatio(1)
                painter.drawImage(0, sum(each.height() for each in parts[:index]), part)
        return image

    def release(self) -> None:
        self._blank()
        if canvas := self.canvas:
            self.canvas = None
            canvas.release()

    def _make_tools(self) -> QWidget:
        self.quantity = Choice(tr("Quantity"), lambda _: self._read_options(), 13)
        self.whole = QCheckBox(tr("Whole wheel"))
        self.whole.clicked.connect(self._read_options)
        self.edges = tool("edges", tr("Element edges"), self._read_options, checkable=True)
        self.outline = tool("outline", tr("Undeformed outline"), self._read_options, checkable=True)
        views = tool("cube", tr("Standard views"), lambda: None)
        menu = QMenu(views)
        for key, title in _VIEWS.items():
            menu.addAction(tr(title)).setData(key)
        menu.triggered.connect(lambda action: self.canvas.look(action.data()))
        views.setMenu(menu)
        views.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        fit = tool("fit", tr("Show everything"), lambda: self.canvas.fit())
        save = tool("image", tr("Export as image"), self.export_image)
        self._film = tool("film", tr("Export as animated GIF"), self.export_animation)
        left = row(self.quantity, self.whole, gap=8)
        self.ranged = tool("range", tr("Set the range of the colours"), self._toggle_range, checkable=True)
        self.section = tool("cut", tr("Section cut"), self._toggle_cut, checkable=True)
        self.range_bar, self.cut_bar = RangeBar(self._session.units), CutBar()
        self.range_bar.edited.connect(self._set_limits)
        self.cut_bar.changed.connect(self.refresh)
        self.range_bar.hide()
        self.cut_bar.hide()
        buttons = self.ranged, self.section, self.edges, self.outline, views, fit, save, self._film
        return boxed(column(row(left, None, *buttons, margin=2, gap=0), self.range_bar, self.cut_bar, gap=0))

    @property
    def _limits_key(self) -> tuple[Subject, str, str]:
        """A page may fall back on another kind of value, for which the range would make no sense."""
        return self._shown, self._options(self._shown).quantity, self._scene.quantity

    def _toggle_range(self) -> None:
        if self.ranged.isChecked():
            self._limits[self._limits_key] = None, None
        else:
            self._limits.pop(self._limits_key, None)
        self._show_limits()
        self._recolour()

    def _show_limits(self) -> None:
        limits = self._limits.get(self._limits_key)
        self.ranged.setChecked(limits is not None)
        self.range_bar.show_limits(limits or (None, None), self._scene.quantity, self._session.units)
        self.range_bar.setVisible(limits is not None)

    def _set_limits(self, limits: Limits) -> None:
        if self.ranged.isChecked() and limits != self._limits.get(self._limits_key):
            self._limits[self._limits_key] = limits
            self._recolour()

    def _recolour(self) -> None:
        self._ranged = ""
        self._draw_frame(at_once=False)

    def _toggle_cut(self) -> None:
        self.cut_bar.setVisible(self.section.isChecked())
        self.refresh()

    def _start_afresh(self) -> None:
        self._limits.clear()
        self.section.setChecked(False)
        self.ranged.setChecked(False)
        self.cut_bar.hide()
        self.range_bar.hide()
        self._blank()

    def _options(self, subject: Subject) -> _Options:
        first = _Options(next(iter(subject.quantities), ""), subject.whole, subject.edges)
        return self._remembered.setdefault(subject, first)

    def _read_options(self) -> None:
        flags = (control.isChecked() for control in (self.whole, self.edges, self.outline))
        self._remembered[self._shown] = _Options(self.quantity.value or "", *flags)
        self.refresh()

    def _picked(self) -> None:
        self._followed, self._loaded = None, None
        self.playback.resume()

    def _blank(self, message: str = "") -> None:
        self.picture, self._loaded = None, None
        self.message.setText(message)
        self._stack.setCurrentWidget(self.message)
        self._tools.setEnabled(False)
        self.playback.adopt(None)
        for widget in (self.caption, self.legend, self.key, self.probe_text, self.quantity, self._film):
            widget.hide()

    def _show(self, subject: Subject, scene: Scene) -> None:
        session, options = self._session, self._options(subject)
        cut = self.cut_bar.cut if self.section.isChecked() else None
        whole = options.whole and not (cut and cut.needs_one_sector)
        picture = session.derived.get("picture", (scene.key, whole, cut), lambda: Picture(scene, whole, cut))
        loaded = picture, session.theme, session.units, scene.caption, options
        if loaded == self._loaded:
            return
        # Each caption or control that appears resizes the canvas, which would draw itself every time.
        self.canvas.setUpdatesEnabled(False)
        try:
            self._load(subject, scene, picture, loaded)
        finally:
            self.canvas.setUpdatesEnabled(True)

    def _load(self, subject: Subject, scene: Scene, picture: Picture, loaded: tuple[Any, ...]) -> None:
        session, options = self._session, self._options(subject)
        whole = options.whole
        self._stack.setCurrentWidget(self.canvas)
        if not self._loaded or self._loaded[:2] != loaded[:2]:
            same_points = self.picture is not None and np.array_equal(self.picture.points, picture.points)
            self._probe = self._probe if same_points else -1
            self.canvas.load(picture, session.theme)
        self.picture, self._scene, self._shown, self._loaded = picture, scene, subject, loaded
        too_large = tr(" (one sector: the whole wheel is too large to draw)") if picture.too_large else ""
        caption = scene.caption + too_large
        if cut := picture.cut:
            place = amount(round(cut.position(scene.mesh), 7), "length", session.units)
            caption = tr("{0}; cut at {1} {2}").format(caption, tr(cut.coordinate), place)
        self.caption.say(caption)
        self.whole.setEnabled(not (cut and cut.needs_one_sector))
        self._tools.setEnabled(not self._held)
        self._film.setVisible(scene.moves)
        self.whole.setVisible(scene.mesh.sectors > 1)
        self.quantity.offer({key: tr(title) for key, title in subject.quantities.items()}, options.quantity)
        self.quantity.setVisible(bool(subject.quantities))
        for control, state in (
            (self.whole, whole),
            (self.edges, options.edges),
            (self.outline, options.outline),
        ):
            control.setChecked(state)
        deformed = scene.displacement is not None
        self.outline.setEnabled(deformed)
        self.canvas.set_visible(edges=options.edges, outline=options.outline and deformed)
        self.legend.setVisible(scene.graded)
        self.key.setVisible(not scene.graded)
        self.ranged.setEnabled(scene.graded)
        self._show_limits()
        self.key.setText(key_text(scene.mesh, scene.regions, session.theme.text))
        if scene.moves and (pick := session.pick) and pick != self._followed:
            self._followed = pick
            self.playback.preferred_wave = pick.wave or self.playback.preferred_wave
        self.playback.adopt(picture)
        self._recolour()

    def _fit_bands(self, picture: Picture, wave: str) -> None:
        scene, units = self._scene, self._session.units
        shown = display_unit(scene.quantity, units).shown
        least, most = map(shown, picture.extremes(wave))
        stated = self._limits.get(self._limits_key, (None, None))
        low, high = (None if end is None else shown(end) for end in stated)
        bands = bands_of(least, most, (low, high), scene.required)
        self.legend.describe(titled(scene.title, scene.quantity, units), least, most, bands)
        self.canvas.set_bands(bands.colours, None if scene.values else self._places(picture.cell_values))

    def _places(self, stored: np.ndarray) -> np.ndarray:
        unit = display_unit(self._scene.quantity, self._session.units)
        return self.legend.bands.places((stored - unit.offset) / unit.factor)

    def _draw_frame(self, *, at_once: bool = True) -> None:
        if (picture := self.picture) is None:
            return
        scene, phase, wave = self._scene, self.playback.phase, self.playback.wave
        if scene.graded and wave != self._ranged:
            self._ranged = wave
            self._fit_bands(picture, wave)
        values = picture.values(phase, wave) if scene.values else None
        points = picture.points + self.playback.scale * picture.displacement(phase, wave)
        self.probe_text.say(self._probe_reading(picture, values) if self._probe >= 0 else "")
        self.canvas.show_frame(points, None if values is None else self._places(values), self._probe, at_once)

    def _probed(self, triangle: int, point: int) -> None:
        if self._picking and self.picture and triangle >= 0:
            self.clicked.emit(self.picture.spot(triangle, point))
        self._probe = -1 if self._picking else point
        self._draw_frame()

    def _probe_reading(self, picture: Picture, values: np.ndarray | None) -> str:
        units, (x, y, z) = self._session.units, picture.points[self._probe].tolist()
        place = tr("sector {0}, radius {1}, Z {2}" if picture.copies > 1 else "radius {1}, Z {2}").format(
            self._probe // len(picture.surface.node) + 1,
            amount(float(np.hypot(x, y)), "length", units),
            amount(round(z, 7), "length", units),
        )
        if values is None:
            return f"{tr('Probe')}: {place}"
        return f"{amount(float(values[self._probe]), self._scene.quantity, units)}: {place}"
