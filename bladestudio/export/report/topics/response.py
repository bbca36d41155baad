"""The forced response."""

from collections.abc import Iterator

import numpy as np
from bladestudio.export.report.topic import Subject, Topic
from bladestudio.export.report.topics.vibration import resonance_title

from bladestudio.analysis.response.results import ResponseResult
from bladestudio.export.report.document import Block


def _finding(subject: Subject, result: ResponseResult) -> str:
    parts, known = [], [peak for peak in result.peaks if peak.amplitude]
    if result.flutter:
        count = len(result.flutter)
        parts.append(f"Flutter: {count} mode{'s have' if count > 1 else ' has'} negative damping.")
    if known:
        peak = max(known, key=lambda peak: peak.amplitude or 0)
        parts.append(
            f"The largest steady amplitude is {subject.amount(peak.amplitude or 0, 'amplitude', 3)}: "
            f"{resonance_title(peak.resonance)} at {peak.speed_rpm or peak.resonance.speed_rpm:.0f} rpm."
        )
    if len(known) < len(result.peaks):
        parts.append(
            f"No amplitude is known for {len(result.peaks) - len(known)} of {len(result.peaks)} resonances."
        )
    return " ".join(parts) or "There is no resonance in the range solved."


def _figures(subject: Subject, result: ResponseResult) -> Iterator[Block]:
    if curves := [curve for curve in result.orders if curve.amplitude.any()]:
        chart = subject.chart(("Speed", "speed"), ("Largest displacement", "amplitude"), "y", 3.2)
        for curve in curves:
            style = "-" if np.ptp(curve.speeds_rpm) else "o"
            chart.line(curve.speeds_rpm, curve.amplitude, f"EO {curve.order}", style=style, linewidth=1)
        top = chart.shown(max(curve.amplitude.max() for curve in curves), 1)
        chart.axes.set(xlim=chart.axes.get_xlim(), ylim=(1e-4 * top, 2 * top))
        chart.bands(subject.project.operation)
        yield chart.picture("Steady response of identical blades against speed.")
    speed = subject.project.response.held_rpm
    if speed is not None and any(row[3] for row in subject.table("frequency_response").rows):
        chart = subject.curves("frequency_response", "frequency_hz", "amplitude_m", by="order", log="y")
        yield chart.picture(f"Response against frequency, with the speed held at {speed:.0f} rpm.")


TOPICS = (
    Topic(
        "response",
        _finding,
        _figures,
        lambda subject, result: "fails" if result.flutter else "",
        (
            "The response is linear, and that of identical blades. It is proportional to the stated forces "
            "and, at resonance, inversely so to the stated damping, which is taken as viscous.",
            "Flutter is found only from the stated aerodynamic damping: no flow is solved.",
            "A run-up follows one mode at a time, at the stated acceleration.",
        ),
        plotted=("response_curves", "frequency_response", "order_spectrum"),
        in_full=("response_peaks", "flutter"),
    ),
)
