"""Ivanov's ring of beam blades that touch through their shroud platforms."""

from bladestudio.analysis.classical.ring import figures, inputs, tables
from bladestudio.analysis.classical.ring.inertia import twist_inertia
from bladestudio.analysis.classical.ring.results import RingResult
from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing, Plot


def _finding(ring: RingResult, context: Context) -> Finding:
    first, platform = ring.frequencies_hz[:, 0], ring.platform
    return information(
        f"With {platform.blade_count} blades and {platform.contact} contact at {ring.speed_rpm:.0f} rpm, "
        f"the lowest family runs from {first.min():.1f} to {first.max():.1f} Hz."
    )


def _facts(ring: RingResult, context: Context) -> dict[str, str]:
    platform = ring.platform
    return {
        "Contact": f"{platform.contact.capitalize()}, {platform.contact_angle_deg:g}°",
        "Radius": context.amount(platform.radius, "length"),
        "Pitch t": context.amount(platform.pitch, "length"),
        "Platform mass": context.amount(platform.mass, "mass"),
        "Platform inertia": context.amount(twist_inertia(platform), "inertia"),
    }


def _comparison(ring: RingResult, context: Context) -> Table:
    return tables.comparison_table(ring, context.result("modes"))


def _shown_comparison(ring: RingResult, context: Context) -> Table:
    """The window says why there is nothing to compare, where a file has empty cells."""
    if not context.result("modes").covers(ring.speed_rpm):
        raise Unavailable("The ring's speed lies outside the range solved under Modes.")
    return _comparison(ring, context)


ANALYSES = (
    Analysis(
        name="shrouded_ring",
        title="Shrouded ring",
        result_type=RingResult,
        run=Deferred(__package__, "answer.ring_answer"),
        inputs=inputs.inputs,
        lacks=inputs.lacks,
        finding=_finding,
        facts=_facts,
        plots=(Plot("By waves", figures.wave_figure), Plot("By contact angle", figures.angle_figure)),
        tables=(
            Listing("Modes and platform motion", tables.mode_table),
            Listing("", tables.angle_table, "no"),
            Listing("", _comparison, with_context=True),
            Listing("Against finite elements", _shown_comparison, "no", written=False, with_context=True),
        ),
        assumes=(
            "The blades are beams. The disk and the platforms are rigid, the ring is unrolled into a plane, "
            "and contact never opens and has no friction. Coriolis and steady contact forces are left out.",
        ),
    ),
)
