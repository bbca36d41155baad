"""The classical models: the blade as a beam, the disk alone, and the shrouded ring."""

from collections.abc import Iterator

import numpy as np
from bladestudio.export.report.topic import Subject, Topic

from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.classical.disk.results import ElasticityResult, PlateResult
from bladestudio.analysis.classical.ring.results import RingResult
from bladestudio.export.report.document import Block

_MOTIONS = ("flapwise", "edgewise", "radial", "twist")
_LONE_DISK = "The disk is at rest, isotropic, at one temperature, and without its blades."
_MOST_SHAPES = 6


def _beam_finding(subject: Subject, result: BeamResult) -> str:
    rest, top = result.frequencies_hz[[0, -1], 0]
    at_speed = f", and {top:.1f} Hz at {result.speeds_rpm[-1]:.0f} rpm" if result.speeds_rpm[-1] else ""
    return f"As a beam, the blade's lowest mode, {result.labels[0]}, has {rest:.1f} Hz at rest{at_speed}."


def _beam_figures(subject: Subject, result: BeamResult) -> Iterator[Block]:
    style = "-" if result.speeds_rpm[-1] else "o"
    chart = subject.curves("beam_campbell", "rpm", "frequency_hz", by="label", style=style)
    if result.band_hz is not None:
        for line, (low, high) in zip(chart.axes.lines, result.band_hz.transpose(2, 0, 1), strict=False):
            chart.axes.fill_between(
                result.speeds_rpm, low, high, color=line.get_color(), alpha=0.2, linewidth=0
            )
    shaded = " The shade is the range within the thickness tolerance." * (result.band_hz is not None)
    yield chart.picture(f"Campbell diagram of the beam.{shaded}")
    chart = subject.chart(("Radius", "length"), ("Deflection over its peak", ""))
    for label, shape in zip(result.labels[:_MOST_SHAPES], result.shapes, strict=False):
        largest = int(np.abs(shape).max(axis=1).argmax())
        chart.line(result.node_radius, shape[largest], f"{label}, {_MOTIONS[largest]}")
    yield chart.picture("The largest motion of each mode at rest.")


def _plate_finding(subject: Subject, result: PlateResult) -> str:
    elastic = np.where(result.frequencies_hz > 0, result.frequencies_hz, np.inf)
    if not np.isfinite(elastic).any():
        return "The modes asked for are all those of a rigid body."
    diameter, circles = np.unravel_index(elastic.argmin(), elastic.shape)
    shape = f"ND {diameter}, nodal circles: {circles}"
    return f"As a thin plate, the disk's lowest mode has {elastic.min():.1f} Hz ({shape})."


def _plate_figures(subject: Subject, result: PlateResult) -> Iterator[Block]:
    if result.frequencies_hz.any():
        chart = subject.curves("disk_rings", "nodal_diameter", "frequency_hz", by="nodal_circles", style="o-")
        yield chart.picture("Frequencies of the disk as a thin plate.")
    chart = subject.chart(("Radius", "length"), ("Deflection over its peak", ""), height=2.2)
    for circles, shape in enumerate(result.shapes[0, :_MOST_SHAPES]):
        chart.line(result.radius, shape, f"Nodal circles {circles}")
    yield chart.picture("The shapes with no nodal diameter.")


def _elasticity_finding(subject: Subject, result: ElasticityResult) -> str:
    if not result.modes:
        return "No elastic mode was found."
    errors = [abs(mode.plate_error_percent) for mode in result.modes if mode.plate_error_percent is not None]
    text = f"By elasticity, the disk's lowest mode has {min(m.frequency_hz for m in result.modes):.1f} Hz."
    return f"{text} Plate theory is off by up to {max(errors):.1f} %." if errors else text


def _elasticity_figures(subject: Subject, result: ElasticityResult) -> Iterator[Block]:
    if result.modes:
        keys = "nodal_diameter", "frequency_hz", "plate_frequency_hz"
        chart = subject.curves("disk_elasticity", *keys, title="Frequency", style="o")
        chart.axes.lines[-1].set(marker="+", markersize=7)
        yield chart.picture("The disk's frequencies by elasticity and by plate theory.")


def _ring_finding(subject: Subject, result: RingResult) -> str:
    first, platform = result.frequencies_hz[:, 0], result.platform
    return (
        f"With {platform.blade_count} blades and {platform.contact} contact at {result.speed_rpm:.0f} rpm, "
        f"the lowest family runs from {first.min():.1f} to {first.max():.1f} Hz."
    )


def _ring_figures(subject: Subject, result: RingResult) -> Iterator[Block]:
    chart = subject.curves("shrouded_ring", "waves", "frequency_hz", by="number", style="o-")
    yield chart.picture("Frequencies of the ring against the number of waves round it.")
    chart = subject.chart(("Contact angle", "angle"), ("Frequency", "frequency"))
    for name, hertz in zip(("Hinge", "Sliding", "Free"), result.by_angle_hz, strict=True):
        chart.line(result.angles_deg, hertz, name, linewidth=1)
    yield chart.picture(f"The modes of {result.angle_waves} waves under each kind of contact.")


TOPICS = (
    Topic(
        "beam",
        _beam_finding,
        _beam_figures,
        assumes=(
            "The blade is a slender beam on a rigid disk, and its sections keep their shape. Untwist, gas "
            "loads, Coriolis forces, a fillet and a shroud are left out.",
        ),
        plotted=("beam_campbell", "beam_iterations"),
    ),
    Topic(
        "disk_rings",
        _plate_finding,
        _plate_figures,
        assumes=(
            _LONE_DISK,
            "Ring elements follow the theory of thin plates, which overstates a thick disk's frequencies.",
        ),
    ),
    Topic("disk_elasticity", _elasticity_finding, _elasticity_figures, assumes=(_LONE_DISK,)),
    Topic(
        "shrouded_ring",
        _ring_finding,
        _ring_figures,
        assumes=(
            "The blades are beams. The disk and the platforms are rigid, the ring is unrolled into a plane, "
            "and contact never opens and has no friction. Coriolis and steady contact forces are left out.",
        ),
        plotted=("shrouded_ring_angles",),
    ),
)
