"""Which way each mode of a sweep runs, where Coriolis forces set the two ways apart."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.plot import PlotView

_TAGS = {"backward": ("BW", "Backward wave", "━━"), "forward": ("FW", "Forward wave", "━·━")}
_MOST_TAGS = 40


def waves_of(session: Session) -> np.ndarray | None:
    """(nodal diameters, speeds, modes) of the solved sweep; None without Coriolis forces. Raises
    `Unavailable`.
    """
    sweep = session.result("modes")
    return (
        session.derived.get("waves", sweep.fingerprint, lambda: np.array(sweep.waves))
        if sweep.waves
        else None
    )


class WaveTags:
    """BW and FW at the ends of a diagram's branches, each on the side away from its nearest neighbour."""

    def __init__(self, view: PlotView) -> None:
        self._view = view
        self._tags: list[tuple[float, int, Any]] = []

    def draw(self, rpm: float, hertz: np.ndarray, waves: np.ndarray) -> None:
        view, self._tags = self._view, []
        for wave, (tag, title, glyph) in _TAGS.items():
            if (waves == wave).any():
                view.name(f"{tr(title)} ({tr(tag)})", glyph, view.session.theme.text)
        tagged = [index for index in np.argsort(hertz) if waves[index] in _TAGS]
        gaps = np.diff(hertz[tagged], prepend=-np.inf, append=np.inf)
        for place, index in enumerate(tagged if len(tagged) <= _MOST_TAGS else ()):
            side = 1 if gaps[place] <= gaps[place + 1] else -1
            text = pg.TextItem(
                tr(_TAGS[waves[index]][0]), view.session.theme.text, anchor=(1, 0.5 + 0.35 * side)
            )
            text.setPos(rpm, hertz[index])
            view.plot.addItem(text, ignoreBounds=True)
            self._tags.append((float(hertz[index]), side, text))

    def thin_out(self) -> None:
        """Hide those that would overlap at the present zoom."""
        line, last = self._view.fontMetrics().height() * self._view.box.viewPixelSize()[1], -np.inf
        for hertz, side, text in self._tags:
            middle = hertz + 0.55 * side * line
            text.setVisible(fits := bool(middle - last >= 0.8 * line))
            last = middle if fits else last
