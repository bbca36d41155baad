"""The damping tools."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from bladestudio.export.report.topic import Subject, Topic

from bladestudio.analysis.damping.results import (
    DamperResult,
    DecayResult,
    LiftResult,
    LoopResult,
    WidthResult,
)
from bladestudio.export.report.document import BAD, INK, Block

_MEASURED = "A measured decrement includes every loss of the test rig. The relations hold for light damping."
_DAMPER = (
    "The damper is a spring in series with a Coulomb slider on a support at rest, taken by its first "
    "harmonic. The added decrement and the best load hold for the stated exciting force only."
)


def _decay_finding(subject: Subject, result: DecayResult) -> str:
    return (
        f"The logarithmic decrement is {result.decrement:.4g} ± {result.uncertainty:.2g} (standard error) at "
        f"{result.frequency_hz:.1f} Hz."
    )


def _decay_figures(subject: Subject, result: DecayResult) -> Iterator[Block]:
    chart = subject.curves(
        "decay_envelope", "time_s", "envelope", "fit", title="Amplitude, as recorded", log="y"
    )
    yield chart.picture("The envelope of the decay and the exponential through it.")
    if len(result.local_amplitude):
        chart = subject.chart(("Amplitude, as recorded", ""), ("Logarithmic decrement", ""), height=2.0)
        chart.line(result.local_amplitude, result.local_decrement, "Local", style="o-")
        chart.level(result.decrement, "Whole fit")
        chart.axes.set_ylim(
            min(0, result.local_decrement.min()), 1.3 * max(result.local_decrement.max(), result.decrement)
        )
        yield chart.picture("The decrement against amplitude.")


def _width_finding(subject: Subject, result: WidthResult) -> str:
    return (
        f"One fitted mode at {result.frequency_hz:.1f} Hz has a logarithmic decrement of "
        f"{result.decrement:.4g}; the width of the peak alone gives {result.width_decrement:.4g}."
    )


def _width_figures(subject: Subject, result: WidthResult) -> Iterator[Block]:
    curve: Any = subject.project.damping_tools.resonance
    chart = subject.chart(("Frequency", "frequency"), ("Amplitude, as recorded", ""))
    chart.line(curve.frequency_hz, curve.amplitude, "Measured", style=".", markersize=2.5)
    chart.line(result.fit_hz, result.fitted, "Fitted mode")
    chart.line([result.lower_hz, result.upper_hz], [result.half_power] * 2, "Half power", INK, "|-")
    yield chart.picture("The resonance curve.")


def _loop_figures(subject: Subject, result: LoopResult) -> Iterator[Block]:
    loop: Any = subject.project.damping_tools.loop
    chart = subject.chart(("Displacement, as recorded", ""), ("Force, as recorded", ""))
    chart.line(loop.displacement, loop.force, "Measured", linewidth=0.7)
    chart.points(result.tips, "Tip to tip", INK, "o--", linewidth=0.7)
    yield chart.picture("The hysteresis loop.")


def _damps(result: LiftResult) -> bool:
    return result.slope > 1e-9


def _lift_finding(subject: Subject, result: LiftResult) -> str:
    effect = "damps bending" if _damps(result) else "does not damp bending: stall flutter"
    decrement = "" if result.decrement is None else f" The logarithmic decrement is {result.decrement:.4g}."
    return f"The lift coefficient changes by {result.slope:.3g} per radian, so the flow {effect}.{decrement}"


def _lift_figures(subject: Subject, result: LiftResult) -> Iterator[Block]:
    chart = subject.chart(("Incidence", "angle"), ("Lift coefficient", ""))
    chart.line(result.incidence_deg, result.lifts, "Lift curve")
    if (result.slopes < 0).any():
        chart.line(
            result.incidence_deg, np.where(result.slopes < 0, result.lifts, np.nan), "Feeds vibration", BAD
        )
    chart.line(
        [subject.project.damping_tools.lift.incidence_deg], [result.lift], "Stated incidence", INK, "o"
    )
    yield chart.picture("The lift curve.")


def _damper_finding(subject: Subject, result: DamperResult) -> str:
    free, peak, best = (
        subject.amount(v, "amplitude", 3) for v in (result.free_peak, result.peak, result.best_peak)
    )
    return (
        f"The damper takes the peak from {free} to {peak}, and adds a logarithmic decrement of "
        f"{result.decrement:.3g}. The best normal load, "
        f"{subject.amount(result.best_load, 'force', 3)}, gives {best}."
    )


def _damper_figures(subject: Subject, result: DamperResult) -> Iterator[Block]:
    chart = subject.curves("damper_response", "frequency_hz", "amplitude_m", by="curve", log="y")
    yield chart.picture("Response with and without the damper.")
    chart = subject.curves("damper_by_load", "normal_load_n", "peak_amplitude_m", log="xy")
    chart.line([result.best_load], [result.best_peak], "Best load", INK, "o")
    yield chart.picture("The peak against the damper's normal load.")


TOPICS = (
    Topic(
        "decay",
        _decay_finding,
        _decay_figures,
        assumes=(_MEASURED,),
        plotted=("decay_envelope", "decay_by_amplitude"),
    ),
    Topic("resonance_width", _width_finding, _width_figures, assumes=(_MEASURED,)),
    Topic(
        "hysteresis",
        lambda subject, result: f"The loop's area gives a logarithmic decrement of {result.decrement:.4g}.",
        _loop_figures,
        assumes=(_MEASURED,),
    ),
    Topic(
        "lift_damping",
        _lift_finding,
        _lift_figures,
        lambda subject, result: "" if _damps(result) else "fails",
        (
            "One airfoil bends in quasi-steady flow, without torsion, shocks or neighbours. Positive damping "
            "here does not rule out flutter.",
        ),
    ),
    *(
        Topic(
            name,
            _damper_finding,
            _damper_figures,
            assumes=(_DAMPER,),
            plotted=("damper_by_load", "damper_response"),
        )
        for name in ("damper", "blade_damper")
    ),
)
