"""A page of the window as data: its place in the tree, its controls, and its plots and tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from bladestudio.model.base import Record
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit, FieldPath, Pick
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing, Plot

Group = Literal[
    "Wheel", "Steady loads", "Resonance", "Amplitude and life", "Design", "Unequal blades", "Tools"
]
"""In the order of the tree."""

Text = str | Callable[[Context], str]
Amend = Callable[[Project], Project]
"""Completes an edited project, in the same step of undo."""
Outcome = Edit | Pick | Table | None
"""Of a control: the project is edited, a mode is selected, or a table is exported."""


@dataclass(frozen=True)
class Control:
    """It is on show `when` that holds.

    A function that raises `Unavailable` leaves a text empty, or a button disabled. The message of an
    `InputError` is shown on the page.
    """

    when: Callable[[Project], object] | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Fields(Control):
    """A form for the record at `path`, while it has this type. `names` lists some of its fields."""

    record: type[Record]
    path: FieldPath
    names: str = ""
    amend: Amend | None = None


@dataclass(frozen=True)
class Note(Control):
    text: Text
    tone: Literal["muted", "heading", "caution", ""] = "muted"


@dataclass(frozen=True)
class Facts(Control):
    """Values by their titles."""

    make: Callable[[Context], Mapping[str, str]]


@dataclass(frozen=True)
class Command(Control):
    """A button. Its text names the step of undo, and hides it while empty."""

    text: Text
    run: Callable[[Context], Outcome]
    help: str = ""
    enabled: Callable[[Context], object] | None = None


@dataclass(frozen=True)
class Solve(Control):
    """A button that solves this analysis, or else the step's first."""

    text: str = "Solve this only"
    analysis: str = ""


@dataclass(frozen=True)
class Select(Control):
    """A list, beside its title if `labelled`. `options` gives titles by value, and the present value."""

    title: str
    options: Callable[[Context], tuple[Mapping[Any, str], Any]]
    take: Callable[[Context, Any], Outcome]
    labelled: bool = False


@dataclass(frozen=True)
class Import(Control):
    """A button that has a file read off the window's thread, and gives its content and path to `take`.

    If `read` raises `ChoiceNeeded`, the user is asked, and it is called again with the answer as well.
    """

    text: str
    read: Callable[..., Any]
    take: Callable[[Project, Any, Any], Edit]
    help: str = ""
    suffixes: str = "csv txt tsv dat"


@dataclass(frozen=True)
class Paste(Import):
    """As `Import`, with the clipboard's text in the place of a path."""


@dataclass(frozen=True)
class Locate(Control):
    """A button, then a click in the 3D view. `take` gets the mesh, its node and the corners (3,) round it."""

    text: str
    hint: Text
    take: Callable[[Context, SectorMesh, int, np.ndarray], Edit]


@dataclass(frozen=True)
class Cluster(Control):
    """The address of the Dask scheduler for studies. It is the user's, and no part of the project."""


Draft = list[dict[str, Any]]
"""The rows of a table that is being edited."""
NewRow = tuple[int, dict[str, Any]]
"""Where a row goes, and its values. A column that is left out stays empty, for the user to type."""


@dataclass(frozen=True)
class Rows:
    """An editable table of the records at `path`: all their fields, or those that `names` lists.

    `new_row` takes the project, the rows and the index of the current one; without it none can be added.
    Where the records are not simply the value at `path`, `read` gives them and `write` the value for them.
    """

    heading: str
    record: type[Record]
    path: FieldPath
    new_row: Callable[[Project, Draft, int], NewRow] | None
    names: str = ""
    read: Callable[[Project], tuple[Record, ...]] | None = None
    write: Callable[[Project, tuple[Any, ...]], object] | None = None
    amend: Amend | None = None


def continued(first: Record, rising: str = "") -> Callable[[Project, Draft, int], NewRow]:
    """A `new_row` that is `first`, or a copy of the current one in which the field `rising` has moved on."""

    def new_row(project: Project, rows: Draft, after: int) -> NewRow:
        if not rows:
            return 0, dict(first)
        values = dict(rows[after])
        if rising and after + 1 < len(rows):
            values[rising] = (values[rising] + rows[after + 1][rising]) / 2
        elif rising:
            step = values[rising] - rows[after - 1][rising] if after else 0
            values[rising] += step or abs(values[rising]) or 1
        return after + 1, values

    return new_row


@dataclass(frozen=True)
class Editors(Control):
    """A tab of editable tables and any `form`, side by side. A text from `refusal` stands in their place."""

    title: str
    tables: tuple[Rows, ...]
    refusal: Callable[[Context], str] | None = None
    form: Fields | None = None


def editor(
    title: str,
    heading: str,
    path: FieldPath,
    first: Record,
    rising: str = "",
    when: Callable[[Project], object] | None = None,
) -> Editors:
    """A tab of one table, whose new rows are `continued` from `first`."""
    return Editors(title, (Rows(heading, type(first), path, continued(first, rising)),), when=when)


ViewSpec = Plot | Listing | Editors


@dataclass(frozen=True, eq=False)
class Step:
    """One question of a page. Of its `analyses`, those count that apply to the project; the first leads.

    Their findings stand above the controls, and their facts below. A tuple of controls shares a line.
    The tabs are their own plots and tables, unless `plots` or `tables` says otherwise; `editors` come before
    the tables. `first_pick` gives a mode to select, once for each key that it gives with it.
    """

    analyses: tuple[str, ...] = ()
    controls: tuple[Control | tuple[Control, ...], ...] = ()
    title: str = ""
    editors: tuple[Editors, ...] = ()
    plots: tuple[ViewSpec, ...] | None = None
    tables: tuple[ViewSpec, ...] | None = None
    first_pick: Callable[[Context], tuple[str, Pick] | None] | None = None


@dataclass(frozen=True)
class Page:
    """An item of the project tree, where `rank` orders it in its group. With several steps it has a list.

    `manual` is a file under docs, with any anchor. `scene` is what the 3D view shows; empty for none. The
    analyses of a `tool` run by themselves while it is on show. `examples` open at this page. A page of inputs
    gives its own `state` ("defined", "incomplete" or empty), `fault` and `warnings`. Where the steps lead up
    to one analysis, that is the `lead`: the tree shows its state, and the banner speaks of every step.
    """

    name: str
    title: str
    group: Group
    manual: str
    steps: tuple[Step, ...] = (Step(),)
    rank: int = 100
    scene: Literal["geometry", "mesh", "static", "mode", ""] = "geometry"
    tool: bool = False
    lead: str = ""
    examples: tuple[str, ...] = ()
    state: Callable[[Context], str] | None = None
    fault: Callable[[Context], str] | None = None
    warnings: Callable[[Context], tuple[str, ...]] | None = None
