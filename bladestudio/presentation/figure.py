"""A plot as data, in stored units. The window draws it with pyqtgraph, and the report with Matplotlib."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from bladestudio.model.units import UnitSystem, stored_unit
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import Colour
from bladestudio.presentation.context import Context, Pick
from bladestudio.presentation.table import Column, Table

Values = Any
"""A number, or an array or sequence of them, in which None leaves a gap."""
Stroke = Literal["solid", "dashed", "dotted", "dash-dot", ""]
Symbol = Literal["circle", "triangle", "diamond", "square", "star", ""]
Tips = Callable[[int], str]
"""The read-out of a point or a bar, by its index."""
Picks = Callable[[int], Pick | None]
"""The mode that a click on it selects."""


@dataclass(frozen=True)
class Look:
    """`name` enters the legend, once. Sizes are in pixels of the window. A `filled` symbol is solid."""

    name: str = ""
    colour: Colour = "text"
    stroke: Stroke = ""
    symbol: Symbol = ""
    width: float = 1.7
    size: float = 7
    filled: bool = True
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Series:
    """A line, symbols or both. NaN leaves a gap. With neither, the points can still be read and clicked."""

    x: np.ndarray
    y: np.ndarray
    look: Look
    tips: Tips | None = None
    picks: Picks | None = None


@dataclass(frozen=True, eq=False)
class Boxes:
    """Rectangles, from `x[0]` to `x[1]` and `y[0]` to `y[1]`, each (2, k). Their read-out is at the top."""

    x: np.ndarray
    y: np.ndarray
    look: Look
    tips: Tips | None = None
    picks: Picks | None = None


@dataclass(frozen=True, eq=False)
class Area:
    """A filled polygon."""

    x: np.ndarray
    y: np.ndarray
    look: Look


@dataclass(frozen=True)
class Rule:
    """Right across the plot, at `low` on the axis named: a line, or a band up to `high`."""

    axis: Literal["x", "y"]
    low: float
    high: float | None
    look: Look
    label: str = ""


@dataclass(frozen=True)
class Annotation:
    """`side` (right, up) says where the text stands beside its point: each is -1, 0 or 1.

    One that is `optional` is left out where it would cover an earlier one.
    """

    x: float
    y: float
    text: str
    colour: Colour = "text"
    side: tuple[int, int] = (0, 1)
    optional: bool = False


Item = Series | Boxes | Area | Rule | Annotation


@dataclass(eq=False)
class Figure:
    """Items are drawn in order, but symbols lie over lines and bands under them.

    `heading` stands above the plot, and `caption` below it on paper, where it is `height` inches tall.
    `orders` are the engine orders to name at the edge, the most important first. `table` gives the export;
    without it that is every series. `ring` places the selected mode; without it that is the symbol that
    picks it.
    """

    x: Axis
    y: Axis
    caption: str = ""
    heading: str = ""
    height: float = 2.7
    table: Callable[[], Table] | None = None
    ring: Callable[[Context], tuple[float, float] | None] | None = None
    orders: list[int] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    legend: dict[str, Look] = field(default_factory=dict)
    _colours_used: int = 0

    def key(
        self,
        name: str,
        colour: Colour = "text",
        stroke: Stroke = "",
        symbol: Symbol = "",
        filled: bool = True,
    ) -> None:
        """An entry of the legend that no item gives. With neither stroke nor symbol it is a remark."""
        self._named(Look(name, colour, stroke, symbol, filled=filled))

    def line(
        self,
        x: Values,
        y: Values,
        name: str = "",
        colour: Colour | None = None,
        stroke: Stroke = "solid",
        width: float = 1.7,
        *,
        symbol: Symbol = "",
        opacity: float = 1.0,
        tips: Tips | None = None,
        picks: Picks | None = None,
    ) -> None:
        """Without a colour it takes the next. One that has a name reads out its points."""
        symbol = symbol or ("circle" if np.size(x) == 1 else "")
        look = Look(name, self._colour(colour), stroke, symbol, width, opacity=opacity)
        self._add_series(x, y, self._named(look), tips, picks)

    def points(
        self,
        x: Values,
        y: Values,
        name: str = "",
        colour: Colour | None = None,
        symbol: Symbol = "circle",
        size: float = 7,
        *,
        filled: bool = True,
        opacity: float = 1.0,
        tips: Tips | None = None,
        picks: Picks | None = None,
    ) -> None:
        """If there are none, the legend does not name them."""
        if np.size(x) and np.size(y):
            look = Look(name, self._colour(colour), "", symbol, size=size, filled=filled, opacity=opacity)
            self._add_series(x, y, self._named(look), tips, picks)

    def targets(self, x: Values, y: Values, tips: Tips, picks: Picks | None = None) -> None:
        """Points that are not drawn. Later ones win over earlier ones, and any that pick over the rest."""
        self._add_series(x, y, Look(), tips, picks)

    def bars(
        self,
        x: Values,
        height: Values,
        name: str = "",
        colour: Colour | None = None,
        width: Values = 0.7,
        *,
        base: Values = 0.0,
        opacity: float = 1.0,
        tips: Tips | None = None,
        picks: Picks | None = None,
    ) -> None:
        """Upright, centred on `x`. A bar that lies along x has its thickness as its height."""
        x, height, width, base = _arrays(x, height, width, base)
        look = self._named(Look(name, self._colour(colour), symbol="square", opacity=opacity))
        sides = np.array([x - width / 2, x + width / 2]), np.array([base, base + height])
        self.items.append(Boxes(*sides, look, tips, picks))

    def area(self, x: Values, y: Values, name: str, colour: Colour, opacity: float = 0.2) -> None:
        look = Look(name, colour, symbol="square", opacity=opacity)
        x, y = _arrays(x, y)
        self.items.append(Area(x, y, self._named(look)))

    def rule(
        self,
        axis: Literal["x", "y"],
        place: float,
        name: str = "",
        colour: Colour = "muted",
        stroke: Stroke = "dashed",
        label: str = "",
    ) -> None:
        """An axis that follows the data reaches it."""
        self.items.append(Rule(axis, place, None, self._named(Look(name, colour, stroke, width=1.2)), label))

    def band(
        self, low: float, high: float, name: str, opacity: float, colour: Colour = "accent", label: str = ""
    ) -> None:
        """Along x. It does not widen the axis."""
        look = Look(name, colour, symbol="square", opacity=opacity)
        self.items.append(Rule("x", low, high, self._named(look), label))

    def annotate(
        self,
        x: float,
        y: float,
        text: str,
        colour: Colour = "text",
        side: tuple[int, int] = (0, 1),
        optional: bool = False,
    ) -> None:
        self.items.append(Annotation(x, y, text, colour, side, optional))

    def frame(self, units: UnitSystem) -> tuple[tuple[float, float], tuple[float, float]]:
        """The places of the ends of x and of y."""

        def ends(name: str, axis: Axis) -> tuple[float, float]:
            values = [getattr(i, name).ravel() for i in self.items if isinstance(i, Series | Boxes | Area)]
            rules = [i.low for i in self.items if isinstance(i, Rule) and i.axis == name and i.high is None]
            return axis.ends(axis.placed(np.concatenate([*values, rules]), units), units)

        return ends("x", self.x), ends("y", self.y)

    def exported(self, title: str) -> Table:
        if self.table:
            return self.table()
        rows = []
        for item in self.items:
            if isinstance(item, Boxes):
                pairs = zip(item.x.mean(axis=0), item.y[1] - item.y[0], strict=True)
                rows += [(item.look.name, float(x), float(y)) for x, y in pairs]
            elif isinstance(item, Series) and (item.look.stroke or item.look.symbol):
                pairs = zip(item.x, item.y, strict=True)
                rows += [(item.look.name, float(x), float(y)) for x, y in pairs if np.isfinite(x + y)]
        columns = (
            Column(_key(f"{axis.title} {stored_unit(axis.quantity)}"), axis.title, axis.quantity)
            for axis in (self.x, self.y)
        )
        return Table(_key(title), title, (Column("series", "Series"), *columns), rows)

    def _add_series(self, x: Values, y: Values, look: Look, tips: Tips | None, picks: Picks | None) -> None:
        x, y = _arrays(x, y)
        self.items.append(Series(x, y, look, tips, picks))

    def _colour(self, colour: Colour | None) -> Colour:
        if colour is not None:
            return colour
        self._colours_used += 1
        return self._colours_used - 1

    def _named(self, look: Look) -> Look:
        if look.name:
            self.legend.setdefault(look.name, look)
        return look


def _arrays(first: Values, *others: Values) -> tuple[np.ndarray, ...]:
    """Flat, and of one length. None becomes NaN."""
    arrays = np.broadcast_arrays(*(np.asarray(each, float) for each in (first, *others)))
    return tuple(each.ravel() for each in arrays)


def _key(title: str) -> str:
    words = title.lower().replace("%", "percent").replace("°c", "c").replace("°", "deg").replace("/", " per ")
    return "_".join(re.findall(r"\w+", words))


def curves(table: Table, x: str, *ys: str, by: str = "", title: str = "", dots: bool = False) -> Figure:
    """Columns of a table against its column `x`, with a curve for each value in the column `by`.

    `title` replaces that of the first of `ys` on the axis. `dots` draws points instead of lines.
    """
    columns, rows = {column.key: column for column in table.columns}, table.records()
    figure = Figure(
        Axis(columns[x].title, columns[x].quantity, whole=all(isinstance(row[x], int) for row in rows)),
        Axis(title or columns[ys[0]].title, columns[ys[0]].quantity),
        table=lambda: table,
    )
    for group in dict.fromkeys(row.get(by) for row in rows):
        own = [row for row in rows if row.get(by) == group]
        label = group or ""
        if isinstance(group, int | float):
            label = f"{columns[by].title} {group:g} {stored_unit(columns[by].quantity)}".strip()
        for y in ys:
            name = ", ".join(filter(None, (label, columns[y].title if len(ys) > 1 else "")))
            (figure.points if dots else figure.line)([row[x] for row in own], [row[y] for row in own], name)
    return figure
