"""Modes and resonances: the Campbell and nodal-diameter diagrams, and pictures of modes."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import Mode, mode_at
from bladestudio.analysis.resonance import tables
from bladestudio.analysis.resonance.results import Resonance, ResonanceResult
from bladestudio.analysis.structure.stress import peak_length
from bladestudio.export.report.document import Block, Grid, Tone
from bladestudio.export.report.topic import Subject, Topic

_MOST_PICTURES = 8
_MOST_RESONANCES = 4
_MODES_ACROSS = 6
_LEGEND = "Displacement over its peak"


def mode_title(diameter: int | None, number: int, label: str) -> str:
    wave = "" if diameter is None else f"ND {abs(diameter)}{' forward' * (diameter < 0)}, "
    return f"{wave}mode {number}" + f" ({label})" * bool(label)


def resonance_title(row: Resonance) -> str:
    return f"EO {row.order}, {mode_title(row.nodal_diameter, row.mode, row.label)}"


def _sizes(mode: Mode) -> np.ndarray:
    sizes = peak_length(mode.shape)
    return np.asarray(sizes / sizes.max())


def _modes_finding(subject: Subject, sweep: SweepResult) -> str:
    hertz, count = sweep.frequencies_hz, len({abs(each or 0) for each in sweep.nodal_diameters})
    speeds = " to ".join(dict.fromkeys(f"{speed:.0f}" for speed in sweep.speeds_rpm[[0, -1]]))
    scope = f" for each of {count} nodal diameters" if sweep.solid.mesh.cyclic else ""
    return (
        f"{hertz.shape[2]} mode{'s' * (hertz.shape[2] > 1)}{scope} at {speeds} rpm, from "
        f"{hertz.min():.1f} to {hertz.max():.1f} Hz. Coriolis forces are "
        f"{'included' if sweep.coriolis else 'left out'}."
    )


def _frequency_grids(sweep: SweepResult, step: int) -> Iterator[Grid]:
    """A row for each nodal diameter, a few modes at a time."""
    title, count = (
        f"Natural frequencies (Hz) at {sweep.speeds_rpm[step]:.0f} rpm",
        sweep.frequencies_hz.shape[2],
    )
    for first in range(0, count, _MODES_ACROSS):
        modes, rows = range(first, min(first + _MODES_ACROSS, count)), []
        for d, diameter in enumerate(sweep.nodal_diameters):
            name = "none" if diameter is None else f"{abs(diameter)}{' forward' * (diameter < 0)}"
            cells = ((f"{sweep.frequencies_hz[d, step, m]:.1f}", sweep.labels[d][step][m]) for m in modes)
            rows.append((name, *(text for cell in cells for text in cell)))
        headings = ("Nodal diameter", *(text for m in modes for text in (f"Mode {m + 1}", "")))
        yield Grid(title, headings, "l" + "rl" * len(modes), tuple(rows))


def _modes_figures(subject: Subject, sweep: SweepResult) -> Iterator[Block]:
    from bladestudio.export.report.diagrams import campbell, nodal_diameters

    if "resonances" not in subject.results:
        yield campbell(subject, sweep, None)
    top = float(sweep.speeds_rpm[-1])
    if sweep.solid.mesh.cyclic:
        bands = [band.high_rpm for band in subject.project.operation.bands]
        yield nodal_diameters(
            subject, sweep, float(np.clip(max(bands, default=top), sweep.speeds_rpm[0], top))
        )
    # At the highest nodal diameter the disk is stiffest, and the blade's own modes are plainest.
    row = int(np.argmax([each or 0 for each in sweep.nodal_diameters]))
    numbers = [n for n, label in enumerate(sweep.labels[row][-1], 1) if label != "rigid body"]
    modes = [mode_at(sweep, sweep.nodal_diameters[row], top, n) for n in numbers[:_MOST_PICTURES]]
    if modes:
        titles = (f"M{mode_title(None, m.number, m.label)[1:]}\n{m.frequency_hz:.1f} Hz" for m in modes)
        panels = [
            subject.painter.sector(t, _sizes(m), m.shape.real) for t, m in zip(titles, modes, strict=True)
        ]
        wave = f" of {sweep.nodal_diameters[row]} nodal diameters" * sweep.solid.mesh.cyclic
        caption = f"The lowest modes{wave} at {top:.0f} rpm, magnified."
        yield subject.painter.picture(
            panels, caption, _LEGEND, len(modes) if len(modes) < 5 else -(-len(modes) // 2)
        )
    for step in sorted({0, len(sweep.speeds_rpm) - 1}):
        yield from _frequency_grids(sweep, step)


def _resonance_tone(subject: Subject, result: ResonanceResult) -> Tone:
    if any(row.verdict in ("in band", "margin too small") for row in result.resonances):
        return "fails"
    return "passes" if result.bands and result.complete else "open"


def _resonance_finding(subject: Subject, result: ResonanceResult) -> str:
    text = tables.verdict(result)
    if result.resonances and result.bands:
        row = result.resonances[0]
        place = f"{row.frequency_hz:.1f} Hz at {row.speed_rpm:.0f} rpm"
        rank = "nearest" if row.verdict == "clear" else "worst"
        text += f" The {rank} is {resonance_title(row)}: {place}, from {', '.join(row.sources)}."
    return text


def _resonance_figures(subject: Subject, result: ResonanceResult) -> Iterator[Block]:
    from bladestudio.export.report.diagrams import campbell

    yield campbell(subject, subject.results["modes"], result)


def _resonance_pictures(subject: Subject, result: ResonanceResult) -> Iterator[Block]:
    """Of those that are not clear, or else of the nearest."""
    sweep, painter = subject.results["modes"], subject.painter
    rows = [row for row in result.resonances if row.verdict != "clear"] or result.resonances[:1]
    for row in rows[:_MOST_RESONANCES]:
        mode, count = mode_at(sweep, row.nodal_diameter, row.speed_rpm, row.mode), painter.mesh.sectors
        panels = [painter.sector("", _sizes(mode), mode.shape.real)]
        if painter.shows_wheel and row.nodal_diameter is not None:
            phases = np.exp(2j * np.pi * row.nodal_diameter * np.arange(count) / count)
            panels.append(painter.wheel("", (phases[:, None, None] * mode.shape).real))
        caption = (
            f"{resonance_title(row)}, {row.frequency_hz:.1f} Hz at {row.speed_rpm:.0f} rpm: {row.verdict}."
        )
        yield painter.picture(panels, caption, _LEGEND, height=2.7)


TOPICS = (
    Topic(
        "modes",
        _modes_finding,
        _modes_figures,
        assumes=(
            "Frequencies are those seen on the wheel, as a strain gauge sees them, and in vacuum. A double "
            "mode is listed once.",
            "Shapes are named after the clamped blade's: F flapwise, E edgewise, T torsion, A stretching. "
            "A disk mode has under half of its strain energy in the blade. The names are a guide.",
        ),
        plotted=("frequencies",),
    ),
    Topic(
        "resonances",
        _resonance_finding,
        _resonance_figures,
        _resonance_tone,
        (
            "Only the stated sources excite. On N blades, engine order (EO) C excites the nodal diameter "
            "(ND) n for which C = kN ± n; any order excites a model that is not cyclic.",
            "A resonance is clear if both its speed margin and its frequency margin reach the required one "
            "for every band.",
            "The required margin must cover mistuning, and scatter in manufacture, temperature and the mesh.",
        ),
        in_full=("resonances",),
        pictures=_resonance_pictures,
    ),
)
