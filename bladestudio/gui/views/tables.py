"""The tables of results."""

from typing import Any

from bladestudio.analysis.modes.tables import convergence_table, frequency_table
from bladestudio.analysis.resonance.tables import resonance_table, verdict
from bladestudio.gui.state.derived import Unavailable
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.result_table import TableView


class ResonanceTable(TableView):
    title = "Resonances"

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("resonances")
        if not result.resonances:
            raise Unavailable(
                f"{tr('No order meets a mode that it can excite in the range solved.')}\n{verdict(result)}"
            )
        return (result,)

    def draw(self, *content: Any) -> None:
        self.fill(resonance_table(content[0]))


class FrequencyTable(TableView):
    title = "Frequencies"

    def content(self) -> tuple[Any, ...]:
        sweep = self.session.result("modes")
        return (self.session.derived.get("frequencies", sweep.fingerprint, lambda: frequency_table(sweep)),)

    def draw(self, *content: Any) -> None:
        self.fill(content[0])


class ConvergenceTable(TableView):
    title = "Convergence"

    def content(self) -> tuple[Any, ...]:
        if self.session.solver.state("convergence") in ("unsolved", "out of date"):
            raise Unavailable(
                tr("Press Check convergence to see how far the frequencies move on a finer mesh.")
            )
        return (self.session.result("convergence"),)

    def draw(self, *content: Any) -> None:
        self.fill(convergence_table(content[0]))
