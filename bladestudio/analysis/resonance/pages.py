"""The machine's operation, the modes over its speed range, and the resonances where the two meet."""

import math

from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.resonance.declaration import RESONANCES
from bladestudio.analysis.resonance.figures import campbell_figure
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.structure.meshing import cyclic_sectors
from bladestudio.model.project import Project
from bladestudio.model.settings import Band, Operation, Source, SweepSettings
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import (
    Command,
    Draft,
    Editors,
    Facts,
    Fields,
    NewRow,
    Note,
    Page,
    Rows,
    Solve,
    Step,
)
from bladestudio.presentation.views import Plot
from bladestudio.presentation.wording import mode_name

_FASTEST_RPM = 1e7
_MOST_LISTED_ORDERS = 20


def covering_sweep(project: Project) -> SweepSettings:
    """The project's sweep, widened in round hundreds to hold every band with its margin."""
    sweep = project.sweep
    low, high = sweep.from_rpm, sweep.to_rpm
    for band in project.operation.bands:
        start, end = (round(rpm, 6) for rpm in project.operation.with_margin(band))
        low = 100.0 * math.floor(start / 100) if start < low else low
        high = 100.0 * math.ceil(end / 100) if end > high else high
    return sweep.replace(from_rpm=low, to_rpm=min(high, _FASTEST_RPM))


def _cover_text(context: Context) -> str:
    """Empty unless the sweep falls short of a band."""
    if (wanted := covering_sweep(context.project)) == context.project.sweep:
        return ""
    return f"Cover the bands: sweep {wanted.from_rpm:.0f} to {wanted.to_rpm:.0f} rpm"


def _orders(context: Context) -> str:
    count = cyclic_sectors(context.project)
    lines = [
        f"Order {each.order} excites nodal diameter {each.nodal_diameter}."
        if count
        else f"Order {each.order}"
        for each in engine_orders(context.project.operation, count, coriolis=False)
    ]
    if len(lines) > _MOST_LISTED_ORDERS:
        lines[_MOST_LISTED_ORDERS:] = ["…"]
    advice = "In the tables, add what each blade passes as it turns, and the speeds at which it runs."
    return "\n".join(lines) or advice


def _picked(context: Context) -> dict[str, str]:
    pick = context.pick
    for row in context.result("resonances").resonances:
        if resonance_pick(row) == pick:
            wave = row.wave if context.project.sweep.coriolis else ""
            return {
                "Selected": mode_name(row.nodal_diameter, row.mode, row.label, wave),
                "Excited by": f"EO {row.order}, {row.source_names}",
                "At": f"{row.speed_rpm:.0f} rpm, {row.frequency_hz:.1f} Hz",
                "Verdict": f"{row.verdict} ({row.band})" if row.band else row.verdict,
            }
    return {}


def _new_source(project: Project, rows: Draft, after: int) -> NewRow:
    """Its count is left to be typed: any guess would be judged as if it were the machine's."""
    values = dict(Source(name=f"Source {len(rows) + 1}", multiples=3))
    del values["count"]
    return after + 1, values


def _new_band(project: Project, rows: Draft, after: int) -> NewRow:
    top = project.static.speed_rpm or 1000.0
    return after + 1, {"name": f"Band {len(rows) + 1}", "low_rpm": 0.9 * top, "high_rpm": top}


_MARGIN = Fields(Operation, ("operation",))
_COVER = Command(
    _cover_text,
    lambda context: Edit(("sweep",), covering_sweep(context.project)),
    "Resonances outside the sweep cannot be found.",
)
_FROM_REST = Command(
    lambda context: "Sweep from rest" if context.project.sweep.from_rpm else "",
    lambda context: Edit(("sweep",), context.project.sweep.replace(from_rpm=0)),
    "Every start passes the resonances below the sweep.",
)
_PLOTS = Plot("Campbell diagram", campbell_figure, analysis="modes"), *(p for p in MODES.plots if p.shown)
_TABLES = Editors(
    "Sources and bands",
    (
        Rows(
            "Sources of excitation",
            Source,
            ("operation", "sources"),
            _new_source,
            "name kind count multiples",
        ),
        Rows("Operating bands", Band, ("operation", "bands"), _new_band),
    ),
)
PAGES = (
    Page(
        "operation",
        "Operation",
        "Resonance",
        "guide/resonances.md#operation",
        (Step((), (_MARGIN, _COVER, Note(_orders)), editors=(_TABLES,), plots=_PLOTS),),
        rank=10,
        scene="mode",
        state=lambda context: "defined" if context.project.operation.sources else "incomplete",
        warnings=lambda context: (context.current("resonances") or context.result("modes")).warnings,
    ),
    Page(
        "modes",
        "Modes",
        "Resonance",
        "guide/resonances.md#modes",
        (Step(("modes",), (Fields(SweepSettings, ("sweep",)), _COVER, Solve()), plots=_PLOTS),),
        rank=30,
        scene="mode",
    ),
    Page(
        "resonances",
        "Resonances",
        "Resonance",
        "guide/resonances.md#resonances",
        (
            Step(
                ("resonances",),
                (_MARGIN, _COVER, _FROM_REST, Facts(_picked)),
                plots=_PLOTS,
                tables=(*RESONANCES.tables, MODES.tables[0]),
            ),
        ),
        rank=40,
        scene="mode",
    ),
)
