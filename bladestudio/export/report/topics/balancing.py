"""Balancing a built-up rotor."""

from collections.abc import Iterator

import numpy as np
from bladestudio.export.report.topic import Subject, Topic

from bladestudio.analysis.balancing.rayleigh import exceedance, exceeded
from bladestudio.analysis.balancing.results import (
    BalancingResult,
    BatchResult,
    CriticalResult,
    PlanesResult,
    UnbalanceResult,
)
from bladestudio.analysis.balancing.tables import PROBABILITIES, SCHEMES, in_unit, scheme_name
from bladestudio.export.report.document import BAD, Block
from bladestudio.presentation.wording import number

_ERRORS = (
    "Each joint's kink and offset are independent, have no preferred direction, and follow Rayleigh's law. "
    "The balancing machine and each part's own balance are perfect."
)
_PERMISSIBLE = "The permissible unbalance, G M / Ω, is a rigid rotor's limit. It is a yardstick here."
_EXCEEDED = "Rotors that exceed it", "percent"


def _unbalance(value: float, unit: str) -> str:
    return f"{number(in_unit(value, unit), 3)} {unit}"


def _batch_finding(subject: Subject, result: BatchResult) -> str:
    return (
        f"From {len(result.offset.sizes)} rotors, the most likely kink between the halves is "
        f"{result.kink_mrad.parameter:.3g} mrad and the most likely offset "
        f"{subject.amount(result.offset.parameter, 'amplitude', 3)}."
    )


def _batch_figures(subject: Subject, result: BatchResult) -> Iterator[Block]:
    chart = subject.chart(("Error over its Rayleigh parameter", ""), _EXCEEDED)
    for name, fit in (("Kink", result.kink_mrad), ("Offset", result.offset)):
        shares = 100 * (1 - (np.arange(len(fit.sizes)) + 0.5) / len(fit.sizes))
        chart.line(np.sort(fit.sizes) / (fit.parameter or 1), shares, name, style="o")
    sizes = np.linspace(0, 3.5, 71)
    chart.line(sizes, 100 * exceedance(sizes, 1.0), "Rayleigh's law")
    yield chart.picture("The measured errors against the fitted law.")


def _initial_finding(subject: Subject, result: UnbalanceResult) -> str:
    text = (
        f"The most likely initial unbalance is {_unbalance(result.parameter, result.unit)}, and "
        f"{result.exceedance_percent:g} % of rotors exceed {_unbalance(result.limit, result.unit)}."
    )
    return (
        f"{text} Permissible: {_unbalance(result.permissible, result.unit)}." if result.permissible else text
    )


def _curves(
    subject: Subject,
    result: UnbalanceResult | BalancingResult,
    title: str,
    laws: dict[str, float],
    caption: str,
) -> Block:
    chart = subject.chart((f"{title} ({result.unit})", ""), _EXCEEDED, "x", 2.4)
    for name, parameter in laws.items():
        colour = chart.colour()
        if parameter > 1e-9 * max(laws.values()):
            chart.line(
                in_unit(exceeded(parameter, PROBABILITIES[:-1]), result.unit),
                100 * PROBABILITIES[:-1],
                name,
                colour,
            )
        else:
            caption += f" {name}: none is left."
    if result.permissible:
        chart.mark(in_unit(result.permissible, result.unit), "Permissible", BAD)
    return chart.picture(caption)


def _initial_figures(subject: Subject, result: UnbalanceResult) -> Iterator[Block]:
    laws = {"As assembled": result.parameter}
    yield _curves(subject, result, "Unbalance", laws, "Distribution of the total initial unbalance.")


def _critical_finding(subject: Subject, result: CriticalResult) -> str:
    speeds = ", ".join(f"{speed:.0f}" for speed in result.speeds_rpm)
    return f"The rotor's critical speed{'s are' if len(result.speeds_rpm) > 1 else ' is'} {speeds} rpm."


def _critical_figures(subject: Subject, result: CriticalResult) -> Iterator[Block]:
    chart = subject.chart(("Position", "length"), ("Deflection over its peak", ""))
    for count, (speed, shape) in enumerate(zip(result.speeds_rpm, result.shapes, strict=True), 1):
        chart.line(result.positions, shape, f"{count}: {speed:.0f} rpm")
    for bearing in subject.project.balancing.rotor.bearings:
        chart.mark(bearing.position, "Bearing")
    yield chart.picture("The rotor's shape at each critical speed.")


def _scheme_finding(subject: Subject, result: BalancingResult) -> str:
    best = {
        row.critical: row
        for row in sorted(result.outcomes, key=lambda row: (row.critical, -row.rank, -row.scheme))
    }
    cases = (
        f"at {row.speed_rpm:.0f} rpm, “{SCHEMES[row.scheme]}” with {_unbalance(row.parameter, result.unit)}"
        for row in best.values()
    )
    trims = " Each speed has a trim of its own: these do not hold together." * (len(result.trims) > 1)
    return f"The least modal unbalance, as its most likely value: {'; '.join(cases)}.{trims}"


def _scheme_figures(subject: Subject, result: BalancingResult) -> Iterator[Block]:
    speeds = {row.critical: row.speed_rpm for row in result.outcomes}
    for critical, parameters in enumerate(result.parameters, 1):
        laws = {scheme_name(scheme): value for scheme, value in enumerate(parameters.tolist(), 1)}
        caption = (
            f"Modal unbalance at critical speed {critical}, {speeds[critical]:.0f} rpm, under each scheme."
        )
        yield _curves(subject, result, "Modal unbalance", laws, caption)


def _planes_finding(subject: Subject, result: PlanesResult) -> str:
    rows = [row for row in result.best if row.critical is None] or result.best
    best = min(rows, key=lambda row: row.parameter)
    places = ", ".join(subject.amount(place, "length") for place in best.planes)
    scope = "the worst critical speed" if best.critical is None else f"critical speed {best.critical}"
    return (
        f"For {scope}, “{SCHEMES[best.scheme]}” does best with planes at {places}: the most likely modal "
        f"unbalance is {_unbalance(best.parameter, result.unit)}."
    )


def _planes_figures(subject: Subject, result: PlanesResult) -> Iterator[Block]:
    for best in [row for row in result.best if row.critical is None] or result.best:
        chart = subject.chart(
            ("Position of the plane", "length"), (f"Modal unbalance ({result.unit})", ""), "y", 2.2
        )
        for index, name in enumerate(("A", "C1", "C2", "B") if len(best.planes) == 4 else "AB"):
            _, places, values = best.profile[best.profile[:, 0] == index].T
            chart.line(places, in_unit(values, result.unit), f"Plane {name}", style=".-")
        yield chart.picture(
            f"{SCHEMES[best.scheme]}: the least that can be reached with one plane held at a place."
        )


TOPICS = (
    Topic("joint_errors", _batch_finding, _batch_figures, assumes=(_ERRORS,)),
    Topic(
        "initial_unbalance",
        _initial_finding,
        _initial_figures,
        assumes=(_ERRORS, _PERMISSIBLE),
        plotted=("initial_unbalance_curve",),
    ),
    Topic(
        "critical_speeds",
        _critical_finding,
        _critical_figures,
        assumes=(
            "The speeds are of forward synchronous whirl, on bearings equally stiff in all directions.",
        ),
        plotted=("rotor_shapes",),
    ),
    Topic(
        "balancing",
        _scheme_finding,
        _scheme_figures,
        assumes=(
            "Amplitudes are those of steady running at a critical speed, with the stated damping.",
            "The modal trim is made for each critical speed in turn, so its figures do not hold together.",
        ),
        plotted=("balancing_curves",),
    ),
    Topic(
        "best_planes",
        _planes_finding,
        _planes_figures,
        assumes=("The search tries a finite set of places, and judges by modal unbalance alone.",),
    ),
)
