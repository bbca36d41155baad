"""The resonances that a search found."""

from typing import Literal

from bladestudio.analysis.modes.results import EngineOrder, Wave
from bladestudio.analysis.result import Result
from bladestudio.model.base import Record
from bladestudio.model.settings import Band

Separation = Literal["in band", "margin too small", "clear", "no band"]
"""The worst first."""


class Resonance(Record):
    """A crossing or, where `crossing` is false, a near miss at its closest speed inside a band.

    `mode` counts from 1 in rising order at that speed. `wave` is the direction in which the excited
    wave runs relative to the wheel's rotation. Margins are to `band`, the one that comes closest, and
    are None without bands; a near miss has no speed margin.
    """

    order: int
    sources: tuple[str, ...]
    nodal_diameter: int | None
    mode: int
    label: str
    blade_share: float
    speed_rpm: float
    frequency_hz: float
    crossing: bool
    wave: Wave
    band: str
    speed_margin_percent: float | None
    frequency_margin_percent: float | None
    verdict: Separation

    @property
    def source_names(self) -> str:
        return ", ".join(self.sources)

    @property
    def separation(self) -> str:
        """The verdict, which also says if this is a near miss."""
        return self.verdict if self.crossing else f"near miss, {self.verdict}"


class ResonanceResult(Result):
    """Resonances, the worst first, with the orders, bands and margin that they were judged by.

    `complete` is false if the sweep lacks speeds or modes that the bands need: more may then exist.
    """

    orders: tuple[EngineOrder, ...]
    bands: tuple[Band, ...]
    required_margin_percent: float
    resonances: tuple[Resonance, ...]
    complete: bool
