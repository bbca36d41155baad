"""Diagrams. They are given stored values and draw them in the display units."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from PIL import Image

from bladestudio.export.report.document import INK, MUTED, RULE, SERIES, Picture
from bladestudio.export.report.grids import printable
from bladestudio.model.settings import Operation
from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.presentation.wording import number, titled

Axis = tuple[str, str]
"""A title and a quantity."""

WIDTH = 7.0
"""In inches, as printed."""
DPI = 200

_STYLE = {
    **{"text.parse_math": False, "font.size": 7.5, "text.color": INK, "axes.edgecolor": MUTED},
    **{"axes.linewidth": 0.6, "axes.grid": True, "axes.axisbelow": True, "axes.formatter.useoffset": False},
    **{"grid.color": RULE, "grid.linewidth": 0.4, "lines.linewidth": 1.3, "lines.markersize": 4},
    **{"legend.frameon": False, "legend.fontsize": 7, "axes.formatter.limits": (-6, 7)},
}
_drawing = threading.Lock()


@contextmanager
def drawing() -> Iterator[None]:
    """Every figure is made within this. Matplotlib's settings are global, and the user's must not apply."""
    with _drawing, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def page_wide(height: float) -> Figure:
    return Figure((WIDTH, height), DPI)


def picture_of(figure: Figure, caption: str) -> Picture:
    pixels, _ = (canvas := FigureCanvasAgg(figure)).print_to_buffer()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), pixels).convert("RGB")
    image.save(stream := io.BytesIO(), "PNG", compress_level=3)
    return Picture(printable(caption), stream.getvalue(), image.height / image.width)


def short(text: str, letters: int) -> str:
    text = " ".join(printable(text).split())
    return text if len(text) <= letters else f"{text[: letters - 1]}…"


class Chart:
    """One pair of axes with the legend at its right. `log` names the logarithmic axes, such as "xy"."""

    def __init__(self, units: UnitSystem, x: Axis, y: Axis, log: str = "", height: float = 2.7) -> None:
        self._figure, self._legend = page_wide(height), dict[str, Any]()
        # Fixed margins: an automatic layout would draw everything twice.
        self.axes = self._figure.add_axes((0.095, 0.42 / height, 0.665, 1 - 0.62 / height))
        self._units = display_unit(x[1], units), display_unit(y[1], units)
        self._count = 0
        self.axes.set(xlabel=printable(titled(*x, units)), ylabel=printable(titled(*y, units)))
        for name in log:
            self.axes.set(**{f"{name}scale": "log"})
            axis = getattr(self.axes, f"{name}axis")
            axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
            axis.set_minor_formatter(NullFormatter())

    def shown(self, values: Any, axis: int) -> Any:
        """None becomes a gap."""
        return self._units[axis].shown(np.asarray(values, float))  # type: ignore[arg-type]

    def colour(self) -> str:
        self._count += 1
        return SERIES[(self._count - 1) % len(SERIES)]

    def name(self, name: str, artist: Any) -> None:
        if name:
            self._legend.setdefault(name, artist)

    def line(self, x: Any, y: Any, name: str = "", colour: str = "", style: str = "-", **more: Any) -> None:
        """`style` is Matplotlib's, such as "--" or "o"."""
        if not colour and self._count >= len(SERIES):  # The colours have come round again.
            style = {"-": "--", "o": "s", "o-": "s--"}.get(style, style)
        colour = colour or self.colour()
        self.name(name, self.axes.plot(self.shown(x, 0), self.shown(y, 1), style, color=colour, **more)[0])

    def points(self, pairs: Any, name: str, colour: str, style: str, **more: Any) -> None:
        """As `line`, from a sequence of (x, y)."""
        x, y = np.array(pairs, float).T
        self.line(x, y, name, colour, style, **more)

    def bars(self, x: Any, y: Any, name: str = "", colour: str = "", **more: Any) -> None:
        self.name(name, self.axes.bar(x, self.shown(y, 1), color=colour or self.colour(), **more))
        self.axes.set_xlim(min(x) - 0.7, max(x) + 0.7)
        self.whole_numbers()

    def level(self, y: float, name: str, colour: str = MUTED, style: str = "--") -> None:
        self.name(name, self.axes.axhline(self.shown(y, 1), color=colour, linestyle=style, linewidth=1))

    def mark(self, x: float, name: str, colour: str = MUTED, style: str = "--") -> None:
        self.name(name, self.axes.axvline(self.shown(x, 0), color=colour, linestyle=style, linewidth=1))

    def bands(self, operation: Operation) -> None:
        """The operating bands and their margin, on an axis of speed."""
        margin = operation.required_margin_percent / 100
        for name, spread, alpha in (("Operating band", 0.0, 0.16), ("Required margin", margin, 0.07)):
            for band in operation.bands:
                ends = band.low_rpm * (1 - spread), band.high_rpm * (1 + spread)
                self.name(
                    name, self.axes.axvspan(*ends, color=SERIES[0], alpha=alpha, linewidth=0.5, zorder=0)
                )

    def orders(self, orders: list[int]) -> None:
        """Engine orders within the present frame. They are named at its edge in turn, where they fit."""
        (low, high), top = self.axes.get_xlim(), self.axes.get_ylim()[1]
        self.axes.set(xlim=(low := max(low, 0), high), ylim=(0, top))
        taken: list[tuple[bool, float]] = []
        for order in dict.fromkeys(orders):
            self.line([0, high], [0, order * high / 60], "Engine order", MUTED, "--", linewidth=0.7)
            at_side = order * high / 60 <= top
            place = order * high / 60 / top if at_side else (60 * top / order - low) / (high - low)
            gap = 0.03 if at_side else 0.04
            if place >= 0 and all(side != at_side or abs(place - other) > gap for side, other in taken):
                taken.append((at_side, place))
                x, y, ha, va = (
                    (1.005, place, "left", "center") if at_side else (place, 1.005, "center", "bottom")
                )
                self.axes.text(x, y, str(order), transform=self.axes.transAxes, ha=ha, va=va, size=7)

    def whole_numbers(self) -> None:
        self.axes.xaxis.set_major_locator(MaxNLocator(13, integer=True, min_n_ticks=1))

    def picture(self, caption: str) -> Picture:
        for axis in (self.axes.xaxis, self.axes.yaxis):
            low, high = sorted(axis.get_view_interval())
            if axis.get_scale() == "log" and high < 40 * low:  # Too narrow for the decades alone.
                axis.set_minor_formatter(FuncFormatter(partial(_minor_tick, every=high < 4 * low)))
        # The leading space keeps a name that starts with an underscore from being dropped.
        names = [" " + "\n ".join(textwrap.wrap(short(name, 60), 21)) for name in self._legend]
        heights = np.cumsum([0.145 + 0.105 * name.count("\n") for name in names])
        if count := int((heights < self._figure.get_figheight() - 0.25).sum()):
            place = {"loc": "upper left", "bbox_to_anchor": (0.783, self.axes.get_position().y1)}
            artists = list(self._legend.values())[:count]
            self._figure.legend(artists, names[:count], borderaxespad=0, handletextpad=0.2, **place)
        if count < len(names):
            caption += f" The legend has no room for {len(names) - count} more."
        return picture_of(self._figure, caption)


def _tick(value: float) -> str:
    return number(value, 3) if 1e-3 <= value < 1e5 else f"{value:.0e}".replace("e+0", "e").replace("+", "")


def _minor_tick(value: float, place: int, every: bool) -> str:
    return _tick(value) if every or f"{value:.0e}"[0] in "235" else ""
