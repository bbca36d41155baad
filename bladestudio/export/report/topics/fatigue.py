"""Fatigue, life, allowable amplitudes and test data."""

from collections.abc import Iterator

import numpy as np
from bladestudio.export.report.topic import Subject, Topic, said
from bladestudio.export.report.topics.model import both_sides
from bladestudio.export.report.topics.vibration import mode_title, resonance_title

from bladestudio.analysis.correlation.results import GaugeResult
from bladestudio.analysis.fatigue.maps import margin_maps
from bladestudio.analysis.fatigue.results import AllowableResult, FatigueResult, LifeResult
from bladestudio.analysis.fatigue.tables import fatigue_passes, fatigue_verdict, life_verdict
from bladestudio.export.report.document import BAD, CAUTION, INK, MUTED, SERIES, Block, Tone

_CRITERION = (
    "The alternating stress is the highest von Mises stress over a cycle, and the mean stress the largest "
    "principal one. The safety factor is on the alternating stress alone, at constant mean stress."
)
_NOT_COVERED = (
    "Low-cycle fatigue, creep, fretting, residual stress and the scatter of strength are not covered."
)


def _fatigue_tone(subject: Subject, result: FatigueResult) -> Tone:
    if any(margin.outcome not in ("passes", "not judged") for margin in result.margins):
        return "fails"
    return "passes" if fatigue_passes(result) else "open" if result.margins or result.doubts else ""


def _worst_resonance(subject: Subject, result: FatigueResult) -> Iterator[Block]:
    margin = next(margin for margin in result.margins if margin.safety_factor)
    sweep, spot = subject.results["modes"], margin.spot
    name = f"{resonance_title(margin.resonance)} at {margin.speed_rpm:.0f} rpm"
    chart = subject.chart(("Mean stress", "stress"), ("Alternating stress", "stress"))
    stress = np.zeros(len(sweep.solid.mesh.nodes))
    for zone in margin_maps(subject.project, sweep, subject.results["response"], margin)[::-1]:
        np.maximum.at(stress, zone.nodes, zone.alternating)
        colour, part = SERIES[2 * (zone.name == "disk")], zone.name.capitalize()
        chart.line(zone.mean, zone.alternating, f"{part} nodes", colour, ".", markersize=1.5)
        if not np.isnan(zone.line).any():
            hot = subject.amount(zone.temperature_c, "temperature", 3)
            chart.points(zone.line.T, f"{part} limit at {hot}", colour, "-")
            lowered = zone.line[1] / result.required_factor
            chart.line(zone.line[0], lowered, f"Over the factor {result.required_factor:g}", colour, "--")
    chart.line([spot.mean], [spot.alternating], "Worst point", BAD, "D", markersize=5.5)
    chart.axes.set_ylim(bottom=0)
    yield chart.picture(f"Haigh diagram of the resonance with the least factor: {name}.")
    yield both_sides(subject, stress, ("Alternating stress", "stress"), f"Alternating stress of {name}.")


def _fatigue_figures(subject: Subject, result: FatigueResult) -> Iterator[Block]:
    if not (judged := [margin for margin in result.margins if margin.safety_factor]):
        return
    chart = subject.chart(("Speed", "speed"), ("Safety factor", ""), "y")
    for outcome, colour, marker in (
        *(("fails", BAD, "D"), ("factor too small", CAUTION, "^")),
        *(("not judged", MUTED, "x"), ("passes", INK, "o")),
    ):
        if own := [
            (margin.speed_rpm, margin.safety_factor) for margin in judged if margin.outcome == outcome
        ]:
            chart.points(own, outcome.capitalize(), colour, marker, markersize=5)
    chart.level(result.required_factor, f"Required: {result.required_factor:g}", BAD)
    chart.bands(subject.project.operation)
    yield chart.picture("The least safety factor of each resonance that has one.")
    yield from _worst_resonance(subject, result)


def _life_tone(subject: Subject, result: LifeResult) -> Tone:
    if (result.damage or 0) >= 1:
        return "fails"
    return "open" if result.doubts or result.state in ("unknown", "above curve") else ""


def _life_figures(subject: Subject, result: LifeResult) -> Iterator[Block]:
    if any(row.damage for row in result.rows):
        chart = subject.chart(("Row of the table below", ""), ("Damage in one duty", ""), height=2.0)
        damages = np.trim_zeros([row.damage for row in result.rows], "b")
        chart.bars(range(1, len(damages) + 1), damages, width=0.5)
        chart.axes.set_xlim(0.3, max(len(damages), min(len(result.rows), 5)) + 0.7)
        yield chart.picture("What each part of the duty adds to Miner's sum, at the worst node.")


def _allowable_finding(subject: Subject, result: AllowableResult) -> str:
    if not (known := [each for each in result.allowables if each.amplitude is not None]):
        return "No mode has an allowable amplitude: see the notes of the table."
    lacking = len(result.allowables) - len(known)
    least = min(known, key=lambda each: each.amplitude or 0)
    return (
        f"At {result.speed_rpm:.0f} rpm and a factor of {result.required_factor:g}, the least allowable tip "
        f"amplitude is {subject.amount(least.amplitude or 0, 'amplitude', 3)}: "
        f"{mode_title(least.nodal_diameter, least.mode, least.label)}."
    ) + f" Modes that have none: {lacking}; see the notes of the table." * bool(lacking)


def _allowable_figures(subject: Subject, result: AllowableResult) -> Iterator[Block]:
    if any(each.amplitude for each in result.allowables):
        keys = "frequency_hz", "allowable_tip_amplitude_m"
        chart = subject.curves("allowable_amplitudes", *keys, by="label", log="y", style="o")
        yield chart.picture("The tip amplitude at which each free mode just meets the required factor.")


def _least_measured(result: GaugeResult) -> float | None:
    return min((peak.safety_factor for peak in result.peaks if peak.safety_factor is not None), default=None)


def _gauge_finding(subject: Subject, result: GaugeResult) -> str:
    named, doubted = (
        sum(map(test, result.peaks)) for test in (lambda p: p.mode is not None, lambda p: bool(p.doubts))
    )
    text = f"Of {len(result.peaks)} measured peaks, {named} match a mode; in doubt: {doubted}."
    if (least := _least_measured(result)) is None:
        return text
    required = subject.project.fatigue.required_factor
    return f"{text} The least safety factor from a reading is {least:.2f}, where {required:g} is required."


def _gauge_tone(subject: Subject, result: GaugeResult) -> Tone:
    if (least := _least_measured(result)) is not None and least < subject.project.fatigue.required_factor:
        return "fails"
    return "open" if any(peak.doubts for peak in result.peaks) else ""


def _gauge_figures(subject: Subject, result: GaugeResult) -> Iterator[Block]:
    chart = subject.curves("measured_peaks", "rpm", "frequency_hz", by="match", style="o")
    if named := [(peak.peak.speed_rpm, peak.computed_hz) for peak in result.peaks if peak.computed_hz]:
        chart.points(named, "computed", INK, "+", markersize=7)
    yield chart.picture(
        "The measured peaks by how well they match, and the computed modes that they were given."
    )


TOPICS = (
    Topic(
        "fatigue",
        said(fatigue_verdict),
        _fatigue_figures,
        _fatigue_tone,
        (_CRITERION, _NOT_COVERED),
        in_full=("fatigue",),
    ),
    Topic(
        "life",
        said(life_verdict),
        _life_figures,
        _life_tone,
        (
            "Damage adds up by Miner's rule, and none is counted below the endurance limit. The life carries "
            "no safety factor; it is marked as not met only if one duty uses it up.",
        ),
        in_full=("damage",),
    ),
    Topic(
        "allowables",
        _allowable_finding,
        _allowable_figures,
        assumes=(_CRITERION, _NOT_COVERED, "An allowable amplitude holds for one mode vibrating alone."),
        in_full=("allowable_amplitudes",),
    ),
    Topic(
        "gauges",
        _gauge_finding,
        _gauge_figures,
        _gauge_tone,
        ("A gauge is taken as a point, and its result holds for the blade that carries it.",),
        in_full=("measured_peaks",),
    ),
)
