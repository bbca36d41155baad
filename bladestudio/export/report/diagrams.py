"""The Campbell diagram and the nodal-diameter diagram."""

from itertools import cycle
from typing import Any

import numpy as np

from bladestudio.analysis.modes.interference import engine_orders, zigzag
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import modes_at
from bladestudio.analysis.modes.tracking import CERTAIN_MATCH
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.export.report.chart import Chart, short
from bladestudio.export.report.document import BAD, CAUTION, INK, MUTED, RULE, SERIES, Picture
from bladestudio.export.report.topic import Subject

_MARKERS = {
    "no band": ("Crossing", "o", INK, 4),
    "clear": ("Clear", "o", INK, 4),
    "margin too small": ("Margin too small", "^", CAUTION, 6.5),
    "in band": ("In band", "D", BAD, 5.5),
}


def _colours(sweep: SweepResult) -> dict[str, str]:
    """By label, lowest mode first. Disk modes are grey."""
    present = dict.fromkeys(np.array(sweep.labels).transpose(2, 0, 1).ravel().tolist())
    plain = {"disk": MUTED, "rigid body": INK}
    blade = (
        n for n in dict.fromkeys([*sweep.blade_mode_labels, *present]) if n in present and n not in plain
    )
    return dict(zip(blade, cycle(SERIES))) | {name: plain[name] for name in plain if name in present}


def _branches(chart: Chart, sweep: SweepResult, rows: list[int], top: float) -> None:
    """Each step takes the colour of its shape at the higher speed."""
    hertz, labels = (
        np.take_along_axis(np.array(each)[rows], sweep.branches[rows], axis=2)
        for each in (sweep.frequencies_hz, sweep.labels)
    )
    rpm, certain = np.broadcast_to(sweep.speeds_rpm[:, None], hertz.shape), sweep.match[rows] >= CERTAIN_MATCH
    for label, colour in _colours(sweep).items():
        own, name = (labels == label) & (hertz.min(axis=1, keepdims=True) < top), label or "Mode"
        if len(sweep.speeds_rpm) == 1 and own.any():
            chart.line(rpm[own], hertz[own], name, colour, "o")
        for steps, style in ((own[:, 1:] & certain, "-"), (own[:, 1:] & ~certain, ":")):
            if steps.any():
                gaps = np.full(steps.sum(), np.nan)
                x, y = (np.c_[v[:, :-1][steps], v[:, 1:][steps], gaps].ravel() for v in (rpm, hertz))
                chart.line(x, y, name, colour, style, linewidth=1.2 if len(rows) <= 8 else 0.7)


def campbell(subject: Subject, sweep: SweepResult, found: ResonanceResult | None) -> Picture:
    """With resonances, only the nodal diameters that the sources excite are drawn."""
    operation, resonances = subject.project.operation, found.resonances if found else ()
    excited = {abs(order.nodal_diameter or 0) for order in found.orders} if found else set()
    rows = [row for row, d in enumerate(sweep.nodal_diameters) if not excited or abs(d or 0) in excited]
    low, high = sweep.speeds_rpm[[0, -1]]
    room = 0.01 * (high - low) or max(0.1 * high, 100.0)
    low, high, top = max(low - room, 0), high + room, 1.1 * sweep.frequencies_hz[rows].max() or 1.0
    if found and found.orders:  # Modes far above every order would only crowd the rest.
        reach = max(order.order for order in found.orders) * high / 60
        top = min(
            top,
            1.3 * max(reach, sweep.frequencies_hz[rows, :, 0].max(), *(r.frequency_hz for r in resonances)),
        )
    chart = subject.chart(("Speed", "speed"), ("Frequency", "frequency"), height=4.2)
    chart.axes.set(xlim=(low, high), ylim=(0, top))
    _branches(chart, sweep, rows, top)
    if found:
        chart.orders([row.order for row in resonances] + [each.order for each in found.orders])
    chart.bands(operation)
    for band in operation.bands:
        if low <= (middle := (band.low_rpm + band.high_rpm) / 2) <= high:
            look: dict[str, Any] = {
                "ha": "center",
                "va": "top",
                "color": SERIES[0],
                "size": 7,
                "clip_on": True,
            }
            look["bbox"] = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85}
            chart.axes.text(middle, 0.99 * top, short(band.name, 18), **look)
    for verdict, (name, marker, colour, size) in _MARKERS.items():
        for crossing in (True, False):
            if own := [
                (r.speed_rpm, r.frequency_hz)
                for r in resonances
                if (r.verdict, r.crossing) == (verdict, crossing)
            ]:
                face = colour if crossing and colour != INK else "none"
                label = name if crossing else "Near miss"
                chart.points(own, label, colour, marker, markersize=size, markerfacecolor=face)
    caption = "Campbell diagram"
    if sweep.solid.mesh.cyclic:
        listed = f"the nodal diameters that the sources excite: {', '.join(map(str, sorted(excited)))}"
        caption += f" of {listed if excited else 'all nodal diameters'}"
    caption += ". The numbers at its edge are engine orders." if found else "."
    dotted = (sweep.match[rows] < CERTAIN_MATCH).any()
    return chart.picture(caption + " A branch is dotted where two modes trade shapes." * bool(dotted))


def nodal_diameters(subject: Subject, sweep: SweepResult, speed_rpm: float) -> Picture:
    (hertz, _, names), count = modes_at(sweep, speed_rpm), sweep.solid.mesh.sectors
    signed, labels, top = np.array(sweep.nodal_diameters), np.array(names), 1.08 * hertz.max() or 1.0
    chart = subject.chart(("Nodal diameter", ""), ("Frequency", "frequency"), height=3.4)
    chart.axes.set(xlim=(-0.5, signed.max() + 0.5), ylim=(0, top))
    chart.whole_numbers()
    x, colours = np.broadcast_to(np.abs(signed)[:, None], hertz.shape), _colours(sweep)
    for wave in filter(np.any, (signed >= 0, signed < 0)):
        chart.line(x[wave], hertz[wave], colour=RULE, linewidth=1)
        for label in dict.fromkeys([*colours, *labels.ravel().tolist()]):
            if (own := (labels == label) & wave[:, None]).any():
                colour = colours.get(label, INK)
                face = "none" if signed[wave][0] < 0 else colour
                chart.line(x[own], hertz[own], label or "Mode", colour, "o", markerfacecolor=face, zorder=3)
    caption = f"Frequency against nodal diameter at {speed_rpm:.0f} rpm."
    orders = [
        each
        for each in engine_orders(subject.project.operation, count, False)
        if 0 < each.order * speed_rpm / 60 <= top
    ]
    if orders:
        _, diameters, heights = zigzag(count, speed_rpm, top)
        chart.line(diameters, heights, "Engine orders", MUTED, "--", linewidth=0.6)
        places = [(each.nodal_diameter or 0, each.order * speed_rpm / 60) for each in orders]
        chart.points(places, "Order of a source", BAD, "*", markersize=8, zorder=4)
        for each, place in list(zip(orders, places, strict=True))[:40]:
            chart.axes.annotate(str(each.order), place, (4, 3), textcoords="offset points", color=BAD, size=7)
        caption += " A star on a mode is a resonance at this speed."
    return chart.picture(caption + " Open circles are forward waves." * bool(signed.min() < 0))
