"""The Campbell diagram and the margins of the design under the user's hand."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QBoxLayout, QSizePolicy

from bladestudio.analysis.design.designs import verdict_of
from bladestudio.analysis.design.drafts import Draft
from bladestudio.analysis.resonance.tables import resonance_table, verdict
from bladestudio.gui.live import LiveDesign
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.views.campbell import CampbellView
from bladestudio.gui.widgets.basics import Label
from bladestudio.gui.widgets.plot import DOTTED, SOLID
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.context import Pick, Unavailable

_TONES = {"clear": "good", "in band": "bad"}
_HEADROOM = 1.1


class OtherDesignDiagram(CampbellView):
    """Of designs that are not the project's solved one, so nothing in it picks a mode."""

    def targets(
        self, x: Any, y: Any, describe: Callable[[int], str], pick: Callable[[int], Pick] | None = None
    ) -> None:
        super().targets(x, y, describe)

    def mark(self) -> None:
        pass

    def branches(
        self, speeds: np.ndarray, hertz: np.ndarray, colour: Any, width: float, style: Any = SOLID
    ) -> Any:
        """`hertz` is (nodal diameters, speeds, modes)."""
        curves = hertz.transpose(0, 2, 1).reshape(-1, len(speeds))
        joined = np.tile(np.arange(len(speeds)) < len(speeds) - 1, len(curves))
        return self.line(
            np.tile(speeds, len(curves)), curves.ravel(), colour, "", style, width, connect=joined
        )

    def ghost(self, speeds: np.ndarray, hertz: np.ndarray, gone_orders: set[int], name: str) -> None:
        """An earlier design's branches, and those of its orders that are no more."""
        muted = self.session.theme.muted
        self.branches(
            speeds, hertz, faded(muted, 70 if len(hertz) < 5 else 40), 4 if len(hertz) < 5 else 2
        ).setZValue(-5)
        self.name(name, "━━", faded(muted, 110).name(QColor.NameFormat.HexArgb))
        for order in gone_orders:
            self.line([0, 2 * speeds[-1]], [0, order * speeds[-1] / 30], muted, tr("Its orders"), DOTTED, 1)


class OtherDesignTable(TableView):
    def pick_of(self, index: int) -> Pick | None:
        return None

    def picked(self) -> Pick | None:
        return None


def _orders(draft: Draft) -> set[int]:
    return {order.order for order in draft.resonances.orders} if draft.resonances else set()


class LiveDiagram(OtherDesignDiagram):
    title = "Draft Campbell diagram"

    def __init__(self, session: Session) -> None:
        self._live, self._ceiling = LiveDesign.of(session), 0.0
        self._estimate: Any = None
        super().__init__(session)
        self.status = Label(wrap=False)
        self.status.setMargin(3)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = self.figure.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(0, self.status)
        self._live.moved.connect(self.refresh)

    def content(self) -> tuple[Any, ...]:
        draft = self._live.draft()
        return draft, self._live.ghost(), self._offer(draft.sweep.nodal_diameters, draft.project.operation)

    def draw(self, *content: Any) -> None:
        draft, ghost, chosen = content
        waves = np.array(draft.sweep.waves) if draft.sweep.waves else None
        super().draw(draft.sweep, draft.project.operation, draft.resonances, chosen, waves)
        self._estimate = None
        if ghost:
            hertz, gone = ghost.sweep.frequencies_hz[self._rows_of(ghost)], _orders(ghost) - _orders(draft)
            self.ghost(ghost.sweep.speeds_rpm, hertz, gone, tr("Previous design"))

    def _rows_of(self, draft: Draft) -> list[int]:
        return [row for row, each in enumerate(draft.sweep.nodal_diameters) if each in self._diameters]

    def _show_estimate(self, draft: Draft) -> bool:
        """It moves with the hand at once, ahead of the solution."""
        if self._estimate is not None:
            self.plot.removeItem(self._estimate)
        hertz, self._estimate = self._live.estimate(), None
        if hertz is not None:
            speeds, colour = draft.sweep.speeds_rpm, self.session.theme.text
            self._estimate = self.branches(speeds, hertz[self._rows_of(draft)], colour, 1.2, DOTTED)
        return hertz is not None

    def _top(self, needed: float) -> float:
        """The axis stands still while the branches move, as long as they fit it."""
        if not 0.7 * self._ceiling < needed / 1.08 < self._ceiling:
            self._ceiling = _HEADROOM * needed
        return self._ceiling

    def mark(self) -> None:
        draft, ghost = self._live.draft(), self._live.ghost()
        outcome = verdict_of(draft.resonances)
        estimated = self._show_estimate(draft)
        if not self._live.current:
            self.status.say(
                tr("Updating… The dotted branches are an estimate." if estimated else "Updating…"), "muted"
            )
            return
        parts = [tr("Draft mesh: {0}").format(tr(outcome))]
        if draft.margin_percent is not None:
            parts.append(tr("least margin {0:.1f} %").format(draft.margin_percent))
            if ghost and ghost.margin_percent is not None:
                parts[-1] += tr(" (was {0:.1f} %)").format(ghost.margin_percent)
        if ghost:
            parts.append(
                tr("mass {0:+.1f} %").format(100 * (draft.meshed.total_mass / ghost.meshed.total_mass - 1))
            )
        self.status.say("  ·  ".join(parts).replace("-", "−"), _TONES.get(outcome, "caution"))


class LiveMargins(OtherDesignTable):
    title = "Draft margins"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._live = LiveDesign.of(session)
        self._live.moved.connect(self.refresh)

    def mark(self) -> None:
        """Greyed while it lags behind the hand."""
        self.body.setEnabled(self._live.current)

    def content(self) -> tuple[Any, ...]:
        if (found := self._live.draft().resonances) is None:
            raise Unavailable(tr("For margins, add the sources of excitation and the bands under Operation."))
        if not found.resonances:
            raise Unavailable(verdict(found))
        return (found,)

    def draw(self, *content: Any) -> None:
        self.fill(resonance_table(content[0]))
