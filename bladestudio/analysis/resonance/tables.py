"""The resonances as a table."""

from collections.abc import Callable

from bladestudio.analysis.modes.frequency_rows import (
    DIAMETER,
    FREQUENCY,
    LABEL,
    MODE,
    ORDER,
    SHARE,
    SPEED,
    WAVE,
)
from bladestudio.analysis.resonance.finding import GRADES
from bladestudio.analysis.resonance.results import Resonance, ResonanceResult
from bladestudio.presentation.table import Column, Table, table_from

VERDICT, SOURCES = Column("verdict", "Verdict", grades=GRADES), Column("sources", "Source")


def resonance_table(result: ResonanceResult) -> Table:
    columns: dict[Column, str | Callable[[Resonance], object]] = {
        VERDICT: "verdict",
        ORDER: "order",
        SOURCES: "source_names",
        DIAMETER: "nodal_diameter",
        MODE: "mode",
        LABEL: "label",
        SPEED: "speed_rpm",
        FREQUENCY: "frequency_hz",
        Column("speed_margin_percent", "Speed margin", "percent", 1): "speed_margin_percent",
        Column("frequency_margin_percent", "Frequency margin", "percent", 1): "frequency_margin_percent",
        Column("band", "Band"): "band",
        SHARE: lambda row: 100 * row.blade_share if row.label else None,
        Column("kind", "Kind"): lambda row: "crossing" if row.crossing else "near miss",
        WAVE: "wave",
    }
    return table_from("resonances", "Resonances", result.resonances, columns).picking_modes()
