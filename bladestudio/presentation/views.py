"""The plots and tables that an analysis declares, and where each of them appears."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Pick
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Table


@dataclass(frozen=True)
class Plot:
    """`make` takes the result of `analysis`, which its declaration fills in, or else the project.

    It raises `Unavailable` if there is nothing to draw; the report then leaves the figure out. Of a list that
    `Context.choose` offers, the report prints the first choice or each. One that is printed "in front"
    follows the verdict. The window has its tab if it is `shown`, and only `when` that holds.
    """

    title: str
    make: Callable[[Any, Context], Figure]
    printed: Literal["first", "each", "in front", "no"] = "first"
    shown: bool = True
    when: Callable[[Project], object] | None = None
    analysis: str = ""

    def figure(self, context: Context) -> Figure:
        return self.make(context.result(self.analysis) if self.analysis else context.project, context)


@dataclass(frozen=True)
class Listing:
    """A table. `make` takes what a `Plot`'s does, but the context only if `with_context`.

    The window shows it in a tab of this `title`, if it has one, or shows `empty` in place of no rows.
    `focus` gives the pick whose row is selected, if that is not the context's. A table that is `written`
    goes to the CSV files and the workbook. The report prints its first rows, all of them, or none.
    """

    title: str
    make: Callable[..., Table]
    printed: Literal["short", "in full", "no"] = "short"
    written: bool = True
    with_context: bool = False
    empty: str = ""
    focus: Callable[[Context], Pick | None] | None = None
    when: Callable[[Project], object] | None = None
    analysis: str = ""

    def table(self, context: Context) -> Table:
        source = context.result(self.analysis) if self.analysis else context.project
        return self.make(source, context) if self.with_context else self.make(source)
