"""The resonances as a table."""

from bladestudio.analysis.modes.tables import _DIAMETER, _FREQUENCY, _LABEL, _MODE, _SHARE, _SPEED, _WAVE
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.presentation.table import Column as Column
from bladestudio.presentation.table import Table as Table


def resonance_table(result: ResonanceResult) -> Table:
    columns = (
        Column("verdict", "Verdict"),
        Column("order", "Order"),
        Column("sources", "Source"),
        *(_DIAMETER, _MODE, _LABEL, _SPEED, _FREQUENCY),
        Column("speed_margin_percent", "Speed margin", "percent", 1),
        Column("frequency_margin_percent", "Frequency margin", "percent", 1),
        Column("band", "Band"),
        _SHARE,
        Column("kind", "Kind"),
        _WAVE,
    )
    rows = [
        (
            *(r.verdict, r.order, ", ".join(r.sources), r.nodal_diameter, r.mode, r.label),
            *(r.speed_rpm, r.frequency_hz, r.speed_margin_percent, r.frequency_margin_percent, r.band),
            100 * r.blade_share if r.label else None,
            *("crossing" if r.crossing else "near miss", r.wave),
        )
        for r in result.resonances
    ]
    return Table("resonances", "Resonances", columns, rows)


def verdict(result: ResonanceResult) -> str:
    """The resonance table in a sentence or two. It never says "clear" of an incomplete search."""
    verdicts = [row.verdict for row in result.resonances]
    inside, close = verdicts.count("in band"), verdicts.count("margin too small")
    margin = f"the required margin of {result.required_margin_percent:g} %"
    if not result.bands:
        text = f"{len(verdicts)} crossing{'s' * (len(verdicts) != 1)} found. Add a band to get margins."
    elif inside:
        text = f"{inside} resonance{' lies' if inside == 1 else 's lie'} inside an operating band"
        text += f", and {close} more within {margin}." if close else "."
    elif close:
        text = f"{close} resonance{' lies' if close == 1 else 's lie'} outside the bands but within {margin}."
    elif result.complete:
        text = f"Every resonance is clear of the operating bands by {margin}."
    else:
        text = "No verdict yet."
    return text if result.complete else f"{text} The search is incomplete: see the warnings."
