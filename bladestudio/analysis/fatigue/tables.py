"""The fatigue results as tables, and their verdicts in words."""

from typing import Any

from bladestudio.analysis.correlation.results import GaugeResult, NamedPeak
from bladestudio.analysis.fatigue.results import AllowableResult, FatigueResult, LifeResult, Spot
from bladestudio.presentation.table import Column, Table

_SPEED = Column("rpm", "Speed", "speed", 0)
_ORDER = Column("order", "Order")
_LABEL = Column("label", "Shape")
_MODE = (Column("nodal_diameter", "Nodal diameter"), Column("mode", "Mode"))
_FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 1)
_FACTOR = Column("safety_factor", "Safety factor", "", 2)
_STRESSES = (
    Column("alternating_pa", "Alternating stress", "stress", 1),
    Column("mean_pa", "Mean stress", "stress", 1),
)
_PLACE = (
    Column("part", "Part"),
    Column("span_percent", "Span", "percent", 0),
    Column("radius_m", "Radius", "length"),
    Column("node", "Node"),
)
_NOTE = Column("note", "Note")


def _place(spot: Spot | None) -> tuple[Any, ...]:
    """Nodes count from 1, as in an exported deck."""
    if spot is None:
        return (None,) * len(_PLACE)
    return (
        f"{spot.part}, {spot.face}" if spot.face else spot.part,
        spot.span_percent,
        spot.radius,
        spot.node + 1,
    )


def place_text(spot: Spot) -> str:
    height = (
        f"radius {1e3 * spot.radius:.1f} mm"
        if spot.span_percent is None
        else f"{spot.span_percent:.0f} % span"
    )
    return f"{spot.part}{f', {spot.face} face' * bool(spot.face)}, {height}, node {spot.node + 1}"


def _note(spot: Spot | None, *notes: str, elsewhere: float | None = None) -> str:
    singular = ""
    if spot and spot.singular:
        singular = f"At {spot.singular}, where stress does not converge"
        singular += f"; the factor is {elsewhere:.2f} elsewhere." if elsewhere else "."
    return " ".join(filter(None, (*notes, singular)))


def fatigue_table(result: FatigueResult) -> Table:
    """The speed is that of the crossing, as in the resonance table."""
    columns = (
        *(Column("verdict", "Verdict"), _FACTOR, _ORDER, _LABEL, _SPEED),
        *(Column("amplitude_m", "Amplitude", "amplitude", 3), *_STRESSES, *_PLACE),
        *(
            Column("allowable_amplitude_m", "Allowable amplitude", "amplitude", 3),
            Column("separation", "Separation"),
        ),
        *(Column("sources", "Source"), *_MODE, _FREQUENCY, Column("wave", "Wave"), _NOTE),
    )
    rows = []
    for m in result.margins:
        r, spot = m.resonance, m.spot
        rows.append(
            (
                *(m.outcome, m.safety_factor, r.order, r.label, r.speed_rpm),
                *(m.amplitude, m.amplitude and spot.alternating, spot.mean, *_place(spot)),
                *(m.allowable_amplitude, r.verdict if r.crossing else f"near miss, {r.verdict}"),
                *(", ".join(r.sources), r.nodal_diameter, r.mode, r.frequency_hz, r.wave),
                _note(spot, m.note, elsewhere=m.factor_elsewhere),
            )
        )
    if any(m.amplification for m in result.margins):
        more = Column("stress_amplification", "Mistuning factor", "", 2), Column("worst_blade", "Worst blade")
        blades = [(m.amplification, m.worst_blade) for m in result.margins]
        mistuned = [(*row[:-1], *own, row[-1]) for row, own in zip(rows, blades, strict=True)]
        return Table("fatigue", "Fatigue verdict", (*columns[:-1], *more, _NOTE), mistuned)
    return Table("fatigue", "Fatigue verdict", columns, rows)


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} resonance {one}" if count == 1 else f"{count} resonances {many}"


def fatigue_passes(result: FatigueResult) -> bool:
    return bool(result.margins) and not result.doubts and all(m.outcome == "passes" for m in result.margins)


def fatigue_headline(result: FatigueResult) -> str:
    """It says that all pass only if nothing is missing."""
    count, required = (
        [str(m.outcome) for m in result.margins].count,
        f"the required factor of {result.required_factor:g}",
    )
    if fatigue_passes(result):
        return f"Every resonance meets {required}."
    faults = [
        _counted(count(outcome), *words)
        for outcome, *words in (
            ("flutter", "flutters", "flutter"),
            ("overloaded", *(f"{verb} a mean stress that leaves no strength" for verb in ("has", "have"))),
            ("fails", "exceeds the endurance limit", "exceed the endurance limit"),
            ("factor too small", f"falls short of {required}", f"fall short of {required}"),
            ("not judged", "cannot be judged", "cannot be judged"),
        )
        if count(outcome)
    ]
    return (
        f"{'; '.join(faults)}."
        if faults
        else "No verdict."
        if result.margins
        else "There is no resonance to judge."
    )


def fatigue_details(result: FatigueResult) -> list[str]:
    """The least factor, what is missing or in doubt, and what mistuning would do."""
    lines = []
    if judged := [m for m in result.margins if m.safety_factor]:
        m, r = judged[0], judged[0].resonance
        where = (
            f"order {r.order}, {r.label or f'mode {r.mode}'} at {r.speed_rpm:.0f} rpm ({place_text(m.spot)})"
        )
        lines.append(
            _note(
                m.spot,
                f"The least safety factor is {m.safety_factor:.2f}: {where}.",
                elsewhere=m.factor_elsewhere,
            )
        )
    lines += list(dict.fromkeys(m.note for m in result.margins if m.note))[:3]
    lines += result.doubts
    if stated := [m for m in result.margins if m.amplification]:
        least = f", and at least {result.mistuning_factor:g}" * (result.mistuning_factor > 1)
        return [
            *lines,
            f"Each resonance takes the worst of the stated blades{least}: in the first, blade "
            f"{stated[0].worst_blade} has {stated[0].amplification:.2f} times the tuned stress.",
        ]
    return [*lines, _mistuning(result.mistuning_factor)]


def _mistuning(factor: float) -> str:
    if factor > 1:
        return f"Amplitudes include a mistuning factor of {factor:g}."
    return "These figures are for identical blades. Mistuning raises the worst blade's amplitude."


def fatigue_verdict(result: FatigueResult) -> str:
    return " ".join([fatigue_headline(result), *fatigue_details(result)])


def allowable_table(result: AllowableResult) -> Table:
    columns = (
        *(*_MODE, _LABEL, _SPEED, _FREQUENCY),
        Column("allowable_tip_amplitude_m", "Allowable tip", "amplitude", 3),
        Column("stress_per_mm_pa", "Stress per 1 mm", "stress", 1),
        *(*_STRESSES, *_PLACE, _NOTE),
    )
    rows = [
        (
            *(a.nodal_diameter, a.mode, a.label, result.speed_rpm, a.frequency_hz, a.amplitude),
            *(a.stress_per_amplitude and 1e-3 * a.stress_per_amplitude, a.amplitude and a.spot.alternating),
            *(a.spot.mean, *_place(a.spot), _note(a.spot, a.note)),
        )
        for a in result.allowables
    ]
    return Table("allowable_amplitudes", "Allowable amplitudes", columns, rows)


def damage_table(result: LifeResult) -> Table:
    columns = (
        *(Column("duty", "Duty"), _ORDER, _SPEED, Column("damage", "Damage")),
        Column("least_safety_factor", "Least factor", "", 2),
        Column("damaging_cycles", "Damaging cycles", "", 0),
    )
    rows = [(r.name, r.order, r.speed_rpm, r.damage, r.least_factor, r.cycles) for r in result.rows]
    return Table("damage", "Damage in one duty", columns, rows)


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):.7g}"


def life_verdict(result: LifeResult) -> str:
    if result.state == "unknown":
        return f"No life can be given. {result.reason}"
    if result.damage and result.spot:
        bound = "at most " if result.doubts or result.state == "above curve" else ""
        text = (
            f"Miner's sum for one duty is {'at least ' * bool(bound)}{result.damage:.3g} "
            f"({place_text(result.spot)}), so the life is {bound}{_rounded(1 / result.damage)} duties, or "
            f"{_rounded(result.duty_hours / result.damage)} h, without a safety factor."
        )
        text += " Stresses exceed the top of the S-N curve, which is not extrapolated." * (
            result.state == "above curve"
        )
    elif result.doubts:
        text = "No life can be given: what could be counted stays below the endurance limit."
    else:
        text = "No cycle exceeds the endurance limit, and no damage is counted below it."
    doubts = ["The sum is incomplete.", *result.doubts[:3]] if result.doubts else []
    return " ".join([text, *doubts, _mistuning(result.mistuning_factor)])


def _computed_error(peak: NamedPeak) -> float | None:
    return None if peak.computed_hz is None else 100 * (peak.computed_hz / peak.peak.frequency_hz - 1)


def gauge_table(result: GaugeResult) -> Table:
    columns = (
        *(Column("match", "Match"), _SPEED, _FREQUENCY, Column("reading_pa", "Reading", "stress", 1)),
        *(
            Column("measured_order", "Measured order", "", 2),
            _ORDER,
            Column("source", "Likely source"),
            _LABEL,
        ),
        Column("computed_error_percent", "Model off", "percent", 1),
        Column("worst_stress_pa", "Worst stress", "stress", 1),
        *(_FACTOR, Column("tip_amplitude_m", "Tip amplitude", "amplitude", 3)),
        *(Column("gauge", "Gauge"), *_MODE, *_PLACE, _NOTE),
    )
    rows = [
        (
            "no mode" if p.mode is None else "in doubt" if p.doubts else "good",
            *(
                p.peak.speed_rpm,
                p.peak.frequency_hz,
                p.peak.stress,
                p.measured_order,
                p.order,
                p.source,
                p.label,
            ),
            *(_computed_error(p), p.worst_stress, p.safety_factor, p.amplitude),
            *(p.peak.gauge, p.nodal_diameter, p.mode, *_place(p.spot), _note(p.spot, *p.doubts)),
        )
        for p in result.peaks
    ]
    return Table("measured_peaks", "Measured peaks", columns, rows)


TABLES = (
    (fatigue_table, "fatigue"),
    (allowable_table, "allowables"),
    (damage_table, "life"),
    (gauge_table, "gauges"),
)
VERDICTS = ((fatigue_verdict, "fatigue"), (life_verdict, "life"))
