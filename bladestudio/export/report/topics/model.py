"""The mesh, its convergence, and the static stress."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bladestudio.analysis.modes.results import ConvergenceResult
from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.analysis.structure.stress import measure
from bladestudio.export.report.document import Block, Grid, Text
from bladestudio.export.report.grids import grid_of, shown
from bladestudio.export.report.topic import Subject, Topic
from bladestudio.model.units import display_unit
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import titled

_FACT_COLUMNS = Column("fact", "Quantity"), Column("value", "Value"), Column("unit", "Unit")


def _facts(subject: Subject, title: str, facts: list[tuple[str, Any, str]]) -> Grid:
    """From (title, stored value, quantity); a value that is None is left out."""
    units = subject.units
    rows = [
        (name, shown(v, q, units), display_unit(q, units).symbol) for name, v, q in facts if v is not None
    ]
    return grid_of(Table("", title, _FACT_COLUMNS, rows), units, len(rows), figures=4)


def _mesh_finding(subject: Subject, result: MeshResult) -> str:
    mesh = result.solid.mesh
    kinds = " and ".join(f"{len(indices)} × {kind.title}" for kind, indices, _ in mesh.groups())
    scope = f"One sector of {mesh.sectors}" if mesh.cyclic else "Not cyclic"
    return f"{scope}: {kinds}, with {result.unknowns} unknowns."


def _mesh_figures(subject: Subject, result: MeshResult) -> Iterator[Block]:
    painter, mesh = subject.painter, result.solid.mesh
    panels = [painter.sector("Mesh"), painter.sector("From the other side", turn_deg=215)]
    panels += [painter.wheel(f"All {mesh.sectors}")] if painter.shows_wheel else []
    colours = " The blade is blue." * bool(mesh.in_blade.any())
    yield painter.picture(panels, f"The model as it is solved.{colours}", height=2.8)
    facts = [
        *(
            ("Elements", len(mesh.elements), ""),
            ("Nodes", len(mesh.nodes), ""),
            ("Unknowns", result.unknowns, ""),
        ),
        ("Least Jacobian ratio (1 is perfect)", result.jacobian_ratio.min(), ""),
        ("Greatest aspect ratio", result.aspect_ratio.max(), ""),
        ("Mass of one blade", result.blade_mass or None, "mass"),
        ("Mass of the disk", result.disk_mass if result.blade_mass and result.disk_mass else None, "mass"),
        ("Total mass", result.total_mass, "mass"),
        ("Polar inertia", result.polar_inertia, "inertia"),
        ("Diametral inertia", result.diametral_inertia, "inertia"),
    ]
    yield _facts(subject, "Quality and mass", facts)
    if "convergence" not in subject.results:
        yield Text(
            "Convergence has not been checked for these inputs, so the error of this mesh is not known."
        )


def _convergence_finding(subject: Subject, result: ConvergenceResult) -> str:
    return (
        f"With {result.finer_unknowns} unknowns in place of {result.unknowns}, no frequency moves by more "
        f"than {result.largest_change_percent:.2f} %."
    )


def _convergence_figures(subject: Subject, result: ConvergenceResult) -> Iterator[Block]:
    chart = subject.curves("convergence", "frequency_hz", "change_percent", by="rpm", style="o")
    yield chart.picture("How far each frequency moves on the next finer mesh.")
    table = subject.table("convergence")
    largest = sorted(table.rows, key=lambda row: -abs(row[-1]))[:10]
    yield grid_of(Table("", "The largest changes", table.columns, largest), subject.units, len(largest))


def _static_finding(subject: Subject, result: StaticResult) -> str:
    radius = float(np.hypot(*result.mesh.nodes[result.peak_node % len(result.mesh.nodes), :2]))
    return (
        f"At {result.speed_rpm:.0f} rpm the von Mises stress peaks at "
        f"{subject.amount(result.peak_von_mises, 'stress')}, at a radius of "
        f"{subject.amount(radius, 'length')}."
    )


def _static_figures(subject: Subject, result: StaticResult) -> Iterator[Block]:
    stress = measure("von_mises", result.stress, result.mesh.nodes)
    yield both_sides(
        subject, stress, ("Von Mises stress", "stress"), f"Steady stress at {result.speed_rpm:.0f} rpm."
    )
    if len(result.span.radius):
        chart = subject.curves(
            "span_stress", "radius_m", "peak_von_mises_pa", "mean_radial_pa", title="Stress"
        )
        yield chart.picture("Steady stress along the blade's span.")
    facts: list[tuple[str, Any, str]] = [
        ("Peak von Mises stress", result.peak_von_mises, "stress"),
        ("Peak principal stress", result.peak_principal, "stress"),
        ("Peak displacement", np.linalg.norm(result.displacement, axis=1).max(), "amplitude"),
        ("Radial growth of the tip", result.tip_growth, "amplitude"),
        ("Untwist of the tip", result.untwist_deg and round(result.untwist_deg, 6) + 0.0, "angle"),
    ]
    if result.root_force is not None and result.root_moment is not None:
        noise, size = 1e-8 * np.abs(result.root_force).max(), np.ptp(result.mesh.nodes, axis=0).max()
        for name, load, least in (
            ("force", result.root_force, noise),
            ("moment", result.root_moment, noise * size),
        ):
            tidy = np.where(np.abs(load) > least, load, 0.0)
            facts += [(f"Root {name}, {axis}", value, name) for axis, value in zip("XYZ", tidy, strict=True)]
    yield _facts(subject, f"At {result.speed_rpm:.0f} rpm", facts)


def both_sides(subject: Subject, values: Any, scale: tuple[str, str], caption: str) -> Block:
    """A stored value at each node, seen from two sides. `scale` is its title and its quantity."""
    values, legend = display_unit(scale[1], subject.units).shown(values), titled(*scale, subject.units)
    panels = [subject.painter.sector("", values, turn_deg=turn) for turn in (25, 205)]
    return subject.painter.picture(panels, f"{caption} Seen from both sides.", legend, height=3.0)


TOPICS = (
    Topic(
        "mesh",
        _mesh_finding,
        _mesh_figures,
        assumes=(
            "The material is linear elastic. All sectors are alike, and the wheel spins steadily about +Z.",
            "Blade and disk are one piece: there is no contact, friction or play at the root.",
            "Supports are rigid. A real shaft or flange lowers the modes of 0 and 1 nodal diameters most.",
        ),
    ),
    Topic(
        "convergence",
        _convergence_finding,
        _convergence_figures,
        lambda subject, result: "open" if result.largest_change_percent > 1 else "passes",
        ("Frequencies, not stresses, are compared at the ends of the sweep. A change of 1 % passes.",),
        plotted=("convergence",),
    ),
    Topic(
        "static",
        _static_finding,
        _static_figures,
        assumes=(
            "Stress is elastic and averaged at nodes. It does not converge at a clamp or a sharp corner.",
            "The steady stress is not judged against burst, creep or low-cycle fatigue.",
        ),
        plotted=("summary", "span_stress"),
    ),
)
