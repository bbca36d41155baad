"""The order of a measured set of blades, with a tab for each of the other design tools."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QLayout, QTabBar, QWidget

from bladestudio.analysis.mistuning.blade_readers import read_blade_set, read_measured_modes
from bladestudio.analysis.mistuning.studies import tables
from bladestudio.gui import dialogs
from bladestudio.gui.exchange import export_table
from bladestudio.gui.files import failure
from bladestudio.gui.pages.monte_carlo import StudyPage, percent_pattern
from bladestudio.gui.pages.page import Views
from bladestudio.gui.text import tip, tr
from bladestudio.gui.views import design as views
from bladestudio.gui.views.scatter import table_view
from bladestudio.gui.widgets.basics import Label, Readout, boxed, column, row
from bladestudio.model import mistuning_studies as studies
from bladestudio.model.base import Record
from bladestudio.model.mistuning import Pattern
from bladestudio.presentation.wording import amount

# Five tabs fit the panel only with less than the usual padding.
_TAB_STYLE = """
QTabBar::tab { padding: 5px 3px; border: none; border-bottom: 3px solid transparent; }
QTabBar::tab:selected { border-bottom-color: palette(highlight); background: palette(base); }
"""


@dataclass(frozen=True)
class _Tool:
    analysis: str
    tab: str
    purpose: str
    settings: type[Record]
    plots: Views
    tables: Views


def _tables(analysis: str, makers: dict[str, Any]) -> Views:
    return tuple(table_view(title, analysis, make) for title, make in makers.items())


_TOOLS = (
    _Tool(
        "blade_order",
        "Order",
        "The order of a measured set of blades with the least response.",
        studies.BladeOrder,
        (views.OrderHistogram, views.OrderPlot),
        (
            views.BladeSetTable,
            *_tables("blade_order", {"Assembly sheet": tables.assembly_sheet, "Summary": tables.order_table}),
        ),
    ),
    _Tool(
        "worst_pattern",
        "Worst",
        "The pattern within a tolerance that raises the response most.",
        studies.WorstPattern,
        (views.WorstPlot,),
        _tables("worst_pattern", {"Blades": tables.worst_table, "Summary": tables.worst_summary}),
    ),
    _Tool(
        "intentional_pattern",
        "A and B",
        "A pattern of two blade types that keeps the response low under random scatter.",
        studies.IntentionalPattern,
        (views.TypeHistogram, views.TypePlot),
        _tables("intentional_pattern", {"Blades": tables.type_table, "Summary": tables.type_summary}),
    ),
    _Tool(
        "identification",
        "Identify",
        "Each blade's deviation, from measured modes of the whole wheel.",
        studies.Identification,
        (views.IdentifiedPlot,),
        _tables(
            "identification",
            {
                "Blades": tables.identified_table,
                "Residuals": tables.residual_table,
                "Model update": tables.update_table,
            },
        ),
    ),
    _Tool(
        "imitation",
        "Imitate",
        "The forces at the tips that make a test wheel move as the wheel under Mistuning does.",
        studies.Imitation,
        (views.ForcePlot,),
        _tables("imitation", {"Forces": tables.force_table}),
    ),
)


class BladeOrderPage(StudyPage):
    name, title, analysis = "blade_order", "Blade order", "blade_order"

    def build(self) -> list[QWidget | QLayout]:
        self.tabs = QTabBar(documentMode=True)
        self.tabs.setStyleSheet(_TAB_STYLE)
        for tool in _TOOLS:
            self.tabs.setTabToolTip(self.tabs.addTab(tr(tool.tab)), tip(tr(tool.purpose)))
        self.tabs.currentChanged.connect(self._switch)
        head, self._purpose, self._modes = self.head(), Label("", "muted"), Label()
        self.apply.setToolTip(tip(tr("Make these blades, in these slots, the pattern under Mistuning.")))
        self.sheet = self.command(tr("Export sheet…"), self._export, tr("Write the assembly sheet as CSV."))
        read_set = self.command(
            tr("Import blades…"),
            self._import_set,
            tr("A table such as: serial, frequency_hz, moment_weight_g_mm."),
        )
        read_modes = self.command(
            tr("Import modes…"),
            self._import_modes,
            tr("A table such as: frequency_hz, blade_1, blade_2 and so on."),
        )
        extras: dict[str, list[Any]] = {
            "blade_order": [row(read_set, self.sheet)],
            "identification": [read_modes, self._modes],
        }
        self._panels = [
            boxed(
                column(*extras.get(tool.analysis, ()), self.form(tool.settings, ("studies", tool.analysis)))
            )
            for tool in _TOOLS
        ]
        self._balance = Readout()
        return [self.tabs, self._purpose, *head, self._balance, *self._panels]

    @property
    def _tool(self) -> _Tool:
        return _TOOLS[self.tabs.currentIndex()]

    def _switch(self) -> None:
        self.analysis = self._tool.analysis
        self.session.changed.emit()

    def views(self) -> tuple[Views, Views]:
        return self._tool.plots, self._tool.tables

    def refresh(self) -> None:
        super().refresh()
        solved, modes = (
            self.session.current(self.analysis) is not None,
            self.session.project.studies.identification.modes,
        )
        for tool, panel in zip(_TOOLS, self._panels, strict=True):
            panel.setVisible(tool is self._tool)
        self._purpose.say("" if solved else tr(self._tool.purpose))
        self._modes.say(
            tr("{0} modes of {1} blades. {2}").format(*modes.amplitudes.shape, modes.file) if modes else ""
        )
        self.apply.setVisible(self.analysis != "imitation")
        self.sheet.setEnabled(solved)
        self._balance.show_rows(self._unbalance() if solved and self.analysis == "blade_order" else {})

    def _unbalance(self) -> dict[str, str]:
        best = self.session.current("blade_order").best
        if best.unbalance is None:
            return {}
        size = amount(best.unbalance, "unbalance", self.session.units, 3)
        return {tr("Unbalance"): tr("{0} at {1:.0f}°").format(size, best.unbalance_deg)}

    def patterns(self) -> tuple[Pattern, ...]:
        result = self.session.current(self.analysis)
        if self.analysis == "blade_order":
            return (result.settings.pattern(tuple(result.settings.blades[k].value for k in result.order)),)
        if self.analysis == "identification":
            return (percent_pattern("stiffness", (100 * result.stiffness).tolist()),)
        return (percent_pattern(result.quantity, result.percent.tolist()),)

    def _export(self) -> None:
        if result := self.session.current("blade_order"):
            export_table(self, self.session, tables.assembly_sheet(result))

    def _import(self, title: str, read: Callable[[Path], Any], take: Callable[[Any], None]) -> None:
        session, epoch = self.session, self.session.epoch

        def done(found: Any) -> None:
            if session.epoch == epoch:  # Not into a project that was opened meanwhile.
                take(found)

        def chosen(path: Path) -> None:
            session.jobs.start("transfer", title, lambda _: read(path), done, failure(self, session, title))

        dialogs.choose_file(self, session.preferences, title, f"{tr('Tables')} (*.csv *.txt *.tsv)", chosen)

    def _import_set(self) -> None:
        def take(found: studies.BladeOrder) -> None:
            settings = self.session.project.studies.blade_order.replace(
                blades=found.blades, meaning=found.meaning
            )
            self.session.document.edit(("studies", "blade_order"), settings, tr("Import blades"))

        self._import(tr("Import blades"), read_blade_set, take)

    def _import_modes(self) -> None:
        title, path = tr("Import modes"), ("studies", "identification", "modes")
        self._import(title, read_measured_modes, lambda modes: self.session.document.edit(path, modes, title))
