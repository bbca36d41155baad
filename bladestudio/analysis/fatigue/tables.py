"""The fatigue results as tables."""

from collections.abc import Sequence

from bladestudio.analysis.fatigue.findings import GRADES
from bladestudio.analysis.fatigue.results import AllowableResult, FatigueResult, LifeResult, WorstPoint
from bladestudio.analysis.fatigue.wording import noted
from bladestudio.analysis.modes.frequency_rows import (
    DIAMETER,
    FREQUENCY,
    LABEL,
    MODE,
    NOTE,
    ORDER,
    SPEED,
    WAVE,
)
from bladestudio.analysis.resonance.tables import SOURCES
from bladestudio.presentation.context import Context
from bladestudio.presentation.table import Column, Table, table_from, table_of

_ALTERNATING = Column("alternating_pa", "Alternating stress", "stress", 1)
_MEAN = Column("mean_pa", "Mean stress", "stress", 1)


def place_columns(spots: Sequence[WorstPoint | None]) -> dict[Column, Sequence[object]]:
    """Nodes count from 1, as in an exported deck."""
    return {
        Column("part", "Part"): [s and (f"{s.part}, {s.face}" if s.face else s.part) for s in spots],
        Column("span_percent", "Span", "percent", 0): [s and s.span_percent for s in spots],
        Column("radius_m", "Radius", "length"): [s and s.radius for s in spots],
        Column("node", "Node"): [s and s.node + 1 for s in spots],
    }


def fatigue_table(result: FatigueResult) -> Table:
    """The speed is that of the crossing, as in the resonance table."""
    margins, rows = result.margins, [m.resonance for m in result.margins]
    columns: dict[Column, Sequence[object]] = {
        Column("verdict", "Verdict", grades=GRADES): [m.outcome for m in margins],
        Column("safety_factor", "Safety factor", "", 2): [m.safety_factor for m in margins],
        ORDER: [r.order for r in rows],
        LABEL: [r.label for r in rows],
        SPEED: [r.speed_rpm for r in rows],
        Column("amplitude_m", "Amplitude", "amplitude", 3): [m.amplitude for m in margins],
        _ALTERNATING: [m.amplitude and m.spot.alternating for m in margins],
        _MEAN: [m.spot.mean for m in margins],
        **place_columns([m.spot for m in margins]),
        Column("allowable_amplitude_m", "Allowable amplitude", "amplitude", 3): [
            m.allowable_amplitude for m in margins
        ],
        Column("separation", "Separation"): [r.separation for r in rows],
        SOURCES: [r.source_names for r in rows],
        DIAMETER: [r.nodal_diameter for r in rows],
        MODE: [r.mode for r in rows],
        FREQUENCY: [r.frequency_hz for r in rows],
        WAVE: [r.wave for r in rows],
    }
    if any(m.amplification for m in margins):
        columns[Column("stress_amplification", "Mistuning factor", "", 2)] = [
            m.amplification for m in margins
        ]
        columns[Column("worst_blade", "Worst blade")] = [m.worst_blade for m in margins]
    columns[NOTE] = [noted(m.spot, m.note, elsewhere=m.factor_elsewhere) for m in margins]
    return table_of("fatigue", "Fatigue verdict", columns).picking_modes()


def allowable_table(result: AllowableResult) -> Table:
    rows = result.allowables
    columns = {
        DIAMETER: [a.nodal_diameter for a in rows],
        MODE: [a.mode for a in rows],
        LABEL: [a.label for a in rows],
        SPEED: [result.speed_rpm] * len(rows),
        FREQUENCY: [a.frequency_hz for a in rows],
        Column("allowable_tip_amplitude_m", "Allowable tip", "amplitude", 3): [a.amplitude for a in rows],
        Column("stress_per_mm_pa", "Stress per 1 mm", "stress", 1): [
            a.stress_per_amplitude and 1e-3 * a.stress_per_amplitude for a in rows
        ],
        _ALTERNATING: [a.amplitude and a.spot.alternating for a in rows],
        _MEAN: [a.spot.mean for a in rows],
        **place_columns([a.spot for a in rows]),
        NOTE: [noted(a.spot, a.note) for a in rows],
    }
    return table_of("allowable_amplitudes", "Allowable amplitudes", columns).picking_modes()


def damage_table(result: LifeResult, context: Context) -> Table:
    required = context.project.fatigue.required_factor
    columns = {
        Column("duty", "Duty"): "name",
        ORDER: "order",
        SPEED: "speed_rpm",
        Column("damage", "Damage"): "damage",
        Column("least_safety_factor", "Least factor", "", 2, least=required): "least_factor",
        Column("damaging_cycles", "Damaging cycles", "", 0): "cycles",
    }
    return table_from("damage", "Damage in one duty", result.rows, columns)
