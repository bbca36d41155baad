"""The resonances as a table."""

from bladestudio.analysis.modes.frequency_rows import DIAMETER, FREQUENCY, LABEL, MODE, SHARE, SPEED, WAVE
from bladestudio.analysis.resonance.finding import GRADES
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.presentation.table import Column, Table, table_of


def resonance_table(result: ResonanceResult) -> Table:
    rows = result.resonances
    columns = {
        Column("verdict", "Verdict", grades=GRADES): [row.verdict for row in rows],
        Column("order", "Order"): [row.order for row in rows],
        Column("sources", "Source"): [", ".join(row.sources) for row in rows],
        DIAMETER: [row.nodal_diameter for row in rows],
        MODE: [row.mode for row in rows],
        LABEL: [row.label for row in rows],
        SPEED: [row.speed_rpm for row in rows],
        FREQUENCY: [row.frequency_hz for row in rows],
        Column("speed_margin_percent", "Speed margin", "percent", 1): [r.speed_margin_percent for r in rows],
        Column("frequency_margin_percent", "Frequency margin", "percent", 1): [
            row.frequency_margin_percent for row in rows
        ],
        Column("band", "Band"): [row.band for row in rows],
        SHARE: [100 * row.blade_share if row.label else None for row in rows],
        Column("kind", "Kind"): ["crossing" if row.crossing else "near miss" for row in rows],
        WAVE: [row.wave for row in rows],
    }
    return table_of("resonances", "Resonances", columns).picking_modes()
