"""A `Figure` on paper, drawn by Matplotlib."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Sheet
from matplotlib.lines import Line2D
from PIL import Image

from bladestudio.export.report.document import INK, MUTED, RULE, Illustration
from bladestudio.export.report.grids import printable
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.axis import order_labels
from bladestudio.presentation.colours import LIGHT
from bladestudio.presentation.figure import Annotation, Area, Boxes, Figure, Look, Rule, Series

WIDTH = 7.0
"""In inches, as printed."""
DPI = 200

_POINTS_PER_PIXEL = 0.62
_STROKES = {"solid": "-", "dashed": "--", "dotted": ":", "dash-dot": "-.", "": "none"}
_SYMBOLS = {"circle": "o", "triangle": "^", "diamond": "D", "square": "s", "star": "*", "": "none"}
_STYLE = {
    "text.parse_math": False,
    "text.color": INK,
    "font.size": 7.5,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.4,
    "legend.frameon": False,
    "legend.fontsize": 7,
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


def page_wide(height: float) -> Sheet:
    return Sheet((WIDTH, height), DPI)


def picture_of(sheet: Sheet, caption: str) -> Illustration:
    pixels, _ = (canvas := FigureCanvasAgg(sheet)).print_to_buffer()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), pixels).convert("RGB")
    image.save(stream := io.BytesIO(), "PNG", compress_level=3)
    return Illustration(printable(caption), stream.getvalue(), image.height / image.width)


def short(text: str, letters: int) -> str:
    text = " ".join(printable(text).split())
    return text if len(text) <= letters else f"{text[: letters - 1]}…"


def _pen(look: Look) -> dict[str, Any]:
    colour = LIGHT.hex(look.colour)
    return {
        "color": colour,
        "alpha": look.opacity,
        "linestyle": _STROKES[look.stroke],
        "linewidth": _POINTS_PER_PIXEL * look.width,
        "marker": _SYMBOLS[look.symbol],
        "markersize": _POINTS_PER_PIXEL * look.size * (0.75 if look.symbol == "diamond" else 1),
        "markerfacecolor": colour if look.filled else "none",
        "markeredgewidth": 0 if look.filled else 0.9,
    }


def _draw(axes: Axes, item: Series | Boxes | Area, x: np.ndarray, y: np.ndarray) -> None:
    look = item.look
    fill: dict[str, Any] = {"facecolor": LIGHT.hex(look.colour), "alpha": look.opacity, "linewidth": 0}
    if isinstance(item, Series):
        axes.plot(x, y, zorder=3 if look.symbol else 2, **_pen(look))
    elif isinstance(item, Boxes):
        corners: Any = np.stack([x[[0, 1, 1, 0]].T, y[[0, 0, 1, 1]].T], axis=2)
        axes.add_collection(PolyCollection(corners, **fill), autolim=False)
    else:
        axes.fill(x, y, **fill)


def _rule(axes: Axes, rule: Rule, low: float, high: float) -> None:
    look, upright = rule.look, rule.axis == "x"
    if rule.high is None:
        (axes.axvline if upright else axes.axhline)(low, **_pen(look))
    else:
        axes.axvspan(low, high, color=LIGHT.hex(look.colour), alpha=look.opacity, linewidth=0, zorder=0)
    if rule.label:
        place = ((low + high) / 2, 0.985) if upright else (0.06, low)
        axes.text(
            *place,
            short(rule.label, 18),
            transform=axes.get_xaxis_transform() if upright else axes.get_yaxis_transform(),
            ha="center",
            va="top",
            color=LIGHT.hex(look.colour),
            size=7,
            clip_on=True,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85},
        )


def _annotate(axes: Axes, note: Annotation, place: tuple[float, float], taken: list[Any]) -> None:
    right, up = note.side
    text = axes.annotate(
        short(note.text, 40),
        place,
        (3 * right, 3 * up),
        textcoords="offset points",
        ha=("right", "center", "left")[right + 1],
        va=("top", "center", "bottom")[up + 1],
        color=LIGHT.hex(note.colour),
        size=7,
    )
    if note.optional:
        if (box := text.get_window_extent()).count_overlaps(taken):
            text.remove()
        else:
            taken.append(box)


def _legend(sheet: Sheet, looks: list[Look], top: float) -> int:
    """At the right of the axes. Returns how many entries had no room."""
    # The leading space keeps a name that starts with an underscore from being dropped.
    names = [" " + "\n ".join(textwrap.wrap(short(look.name, 80), 21)) for look in looks]
    heights = np.cumsum([0.145 + 0.105 * name.count("\n") for name in names])
    if count := int((heights < sheet.get_figheight() - 0.25).sum()):
        pens: list[dict[str, Any]] = [
            _pen(look) | {"markersize": 5, "alpha": min(2 * look.opacity, 1)} for look in looks[:count]
        ]
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (0.8, top)}
        handles = [Line2D([], [], **pen) for pen in pens]
        sheet.legend(handles, names[:count], borderaxespad=0, handletextpad=0.2, handlelength=1.6, **place)
    return len(names) - count


@drawing()
def chart_of(figure: Figure, title: str, units: UnitSystem) -> Illustration:
    """`title` stands in for a caption."""
    sheet, height, frame = page_wide(figure.height), figure.height, figure.frame(units)
    FigureCanvasAgg(sheet)
    across, up = figure.x.ticks(*frame[0], 9, units), figure.y.ticks(*frame[1], 3 * height, units)
    # Fixed margins: an automatic layout would draw everything twice.
    left = max(0.095, 0.045 + 0.0088 * max(map(len, up.values()), default=0))
    axes = sheet.add_axes((left, 0.42 / height, 0.755 - left, 1 - 0.62 / height))
    for axis, ticks in ((axes.xaxis, across), (axes.yaxis, up)):
        axis.set_ticks(list(ticks), list(map(printable, ticks.values())))
    axes.set(xlim=frame[0], ylim=frame[1])
    axes.set(xlabel=printable(figure.x.label(units)), ylabel=printable(figure.y.label(units)))
    taken: list[Any] = []
    for item in figure.items:
        if isinstance(item, Rule):
            ends = item.low, item.low if item.high is None else item.high
            _rule(axes, item, *getattr(figure, item.axis).placed(ends, units))
            continue
        x, y = figure.x.placed(item.x, units), figure.y.placed(item.y, units)
        if isinstance(item, Annotation):
            _annotate(axes, item, (float(x), float(y)), taken)
        else:
            _draw(axes, item, x, y)
    gaps = 0.09 * np.ptp(frame[0]), 0.12 / (height - 0.62) * np.ptp(frame[1])
    above, beside = order_labels(figure.orders, (*frame[0], *frame[1]), gaps)
    for rpm, text in above.items():
        axes.text(rpm, 1.005, text, transform=axes.get_xaxis_transform(), ha="center", va="bottom", size=6)
    for hertz, text in beside.items():
        axes.text(1.005, hertz, text, transform=axes.get_yaxis_transform(), va="center", size=6)
    caption = " ".join(filter(None, (figure.caption or f"{title}.", figure.heading and f"{figure.heading}.")))
    if lacking := _legend(sheet, list(figure.legend.values()), axes.get_position().y1):
        caption += f" The legend has no room for {lacking} more."
    return picture_of(sheet, caption)
