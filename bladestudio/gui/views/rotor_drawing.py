"""The rotor from the side, drawn from the inputs alone so that a mistake shows at once."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsRectItem

from bladestudio.analysis.balancing.layout import named, shaft_ends
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.plot import DASHED, DOTTED, SOLID, PlotView
from bladestudio.model.balancing import Balancing
from bladestudio.model.rotor import Rotor
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import amount


def _plane_marks(settings: Balancing) -> dict[str, float]:
    """The planes by their letters. C1 and C2 are one plane C where they coincide."""
    planes, split = settings.planes, settings.rotor.split
    c1, c2 = (split if z is None or split is None else z for z in (planes.c1, planes.c2))
    marks = {"A": planes.a, **({"C": c1} if c1 == c2 else {"C1": c1, "C2": c2}), "B": planes.b}
    return {name: place for name, place in marks.items() if place is not None}


def _length(rotor: Rotor) -> float:
    positions = [part.position for part in rotor.parts] + [joint.position for joint in rotor.joints]
    return float(np.ptp([*positions, *rotor.supports, *shaft_ends(rotor)])) or 0.1


def _shaft_radius(rotor: Rotor, positions: list[float]) -> np.ndarray:
    radii = [segment.outer_diameter / 2 for segment in rotor.shaft] or [0.02 * _length(rotor)]
    return np.array(radii)[np.searchsorted(shaft_ends(rotor)[1:-1], positions)]


def _outlines(rotor: Rotor) -> tuple[np.ndarray, np.ndarray]:
    """Of the shaft's segments and of the parts, each (rows, 4): start, end, inner and outer radius.

    A part is shown as the thin disk that has its mass and its diametral inertia.
    """
    ends, length = shaft_ends(rotor), _length(rotor)
    radii = np.reshape([(s.inner_diameter / 2, s.outer_diameter / 2) for s in rotor.shaft], (-1, 2))
    z, mass, inertia = np.reshape([(p.position, p.mass, p.diametral_inertia) for p in rotor.parts], (-1, 3)).T
    half = length * (0.004 + 0.011 * mass / mass.max(initial=1e-9))
    tips = np.maximum(2 * np.sqrt(inertia / mass), 1.3 * _shaft_radius(rotor, z.tolist()))
    return np.c_[ends[:-1], ends[1:], radii], np.c_[z - half, z + half, 0 * z, tips]


def _places(settings: Balancing) -> dict[str, float]:
    rotor = settings.rotor
    places = named(tr("Part"), rotor.parts) | named(tr("Joint"), rotor.joints)
    places |= named(tr("Bearing"), rotor.bearings)
    return places | {tr("Plane {0}").format(name): z for name, z in _plane_marks(settings).items()}


class RotorPlot(PlotView):
    """The base of the plots of balancing."""

    def mark_planes(self, settings: Balancing) -> None:
        colour = self.session.theme.text
        pen, options = pg.mkPen(colour, width=1.2, style=DASHED), {"position": 0.96, "color": colour}
        for name, position in _plane_marks(settings).items():
            place = float(self.shown(position, "length"))
            self.plot.addItem(pg.InfiniteLine(place, pen=pen, label=name, labelOpts=options))
            self.name(tr("Correction plane"), "╍╍", colour)

    def mark_bearings(self, rotor: Rotor, heights: Any) -> None:
        if rotor.bearings:
            x = self.shown([bearing.position for bearing in rotor.bearings], "length")
            self.dots(x, heights + 0 * x, self.session.theme.text, tr("Bearing"), "t1", 15)


class RotorDrawing(RotorPlot):
    title = "Rotor"

    def content(self) -> tuple[Any, ...]:
        settings = self.session.project.balancing
        if not (_places(settings) or settings.rotor.shaft):
            raise Unavailable(
                tr("Add or paste the parts, joints, bearings and shaft below, and they are drawn here.")
            )
        return (settings,)

    def draw(self, *content: Any) -> None:
        self._settings = settings = content[0]
        rotor, theme, places = settings.rotor, self.session.theme, _places(settings)
        self.begin((tr("Position"), "length"), (tr("Radius"), "length"))
        shaft, parts = _outlines(rotor)
        everything = [*places.values(), *shaft[:, :2].ravel()]
        length, tips = float(np.ptp(everything)) or 0.1, parts[:, 3]
        for start, end, inner, outer in shaft:
            self._block(start, end - start, outer, theme.muted, 110, tr("Shaft"))
            if inner:
                self._block(start, end - start, inner, theme.base, 190)
        for start, end, _, tip in parts:
            self._block(start, end - start, tip, theme.series[0], 170, tr("Part"))
        top = max([*shaft[:, 3], *tips, 0.05 * length])
        seams = _shaft_radius(rotor, [joint.position for joint in rotor.joints]) + 0.1 * top
        self._draw_joints(rotor, seams)
        under = -_shaft_radius(rotor, [bearing.position for bearing in rotor.bearings]) - 0.07 * top
        self.mark_bearings(rotor, self.shown(under, "length"))
        self.mark_planes(settings)
        heights = np.r_[tips, seams, under, [1.15 * top] * len(_plane_marks(settings))]
        texts = [f"{title}\n{amount(z, 'length', self.session.units)}" for title, z in places.items()]
        for index, part in enumerate(rotor.parts):
            texts[index] += f", {amount(part.mass, 'mass', self.session.units)}"
        along, across = self.shown([list(places.values()), heights], "length")
        self.targets(along, across, texts.__getitem__)
        x = self.shown([min(everything) - 0.05 * length, max(everything) + 0.05 * length], "length")
        self.line(x, [0, 0], theme.muted, style=DOTTED, width=1)
        self.frame(tuple(x), tuple(self.shown([-1.15 * top, 1.3 * top], "length")))

    def _block(
        self, start: float, width: float, radius: float, colour: str, alpha: int, name: str = ""
    ) -> None:
        block = QGraphicsRectItem(*self.shown([start, -radius, width, 2 * radius], "length"))
        block.setPen(pg.mkPen(colour if name else self.session.theme.muted))
        block.setBrush(faded(colour, alpha))
        self.plot.addItem(block)
        self.name(name, "■", colour)

    def _draw_joints(self, rotor: Rotor, heights: np.ndarray) -> None:
        series = self.session.theme.series
        for number, (joint, height) in enumerate(zip(rotor.joints, heights, strict=True), 1):
            x, y = self.shown([joint.position, height], "length")
            colour, name = (series[2], tr("Splitting joint")) if joint.splits else (series[1], tr("Joint"))
            self.line([x, x], [-y, y], colour, name, SOLID, 4 if joint.splits else 2)
            label = pg.TextItem(str(number), colour, anchor=(0.5, 0), fill=self.session.theme.base)
            label.textItem.document().setDocumentMargin(1)
            label.setPos(x, -y)
            label.setZValue(20)
            self.plot.addItem(label)

    def table(self) -> Table:
        columns = Column("item", "Item"), Column("position_m", "Position", "length")
        return Table("rotor", "The rotor", columns, list(_places(self._settings).items()))
