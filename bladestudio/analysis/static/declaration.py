"""Steady displacement and stress."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.static import equilibrium
from bladestudio.analysis.static.growth import growth_causes, tip_growth
from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.static.tables import summary_table
from bladestudio.analysis.structure import load_case
from bladestudio.analysis.structure.declaration import MESH
from bladestudio.analysis.structure.span import span_figure, span_table
from bladestudio.analysis.structure.stress import measure
from bladestudio.core.vectors import radius_of
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.painting import Painting, both_sides
from bladestudio.presentation.views import Listing, Plot

_ROUNDING = 1e-8
"""Of the root's force: a smaller component is shown as 0."""


def _finding(result: StaticResult, context: Context) -> Finding:
    mesh, node = result.mesh, result.peak_node % len(result.mesh.nodes)
    radius = context.amount(float(radius_of(mesh.nodes[node])), "length")
    place = f"at a radius of {radius}"
    if mesh.region("blade").any():
        place = f"in the {'blade' if node in mesh.region_nodes('blade') else 'disk'} {place}"
    peak = context.amount(result.peak_von_mises, "stress")
    return information(f"At {result.speed_rpm:.0f} rpm the von Mises stress peaks at {peak}, {place}.")


def _facts(result: StaticResult, context: Context) -> dict[str, str]:
    facts = {
        "Peak von Mises": context.amount(result.peak_von_mises, "stress"),
        "Peak principal": context.amount(result.peak_principal, "stress"),
        "Peak displacement": context.amount(np.linalg.norm(result.displacement, axis=1).max(), "amplitude"),
        "Radial tip growth": context.amount(tip_growth(context.project, result), "amplitude"),
        "Tip growth includes": growth_causes(context.project),
    }
    if result.untwist_deg is not None:
        facts["Tip untwist"] = f"{result.untwist_deg:z.3f}°"
    if result.root_force is not None and result.root_moment is not None:
        noise, size = _ROUNDING * np.abs(result.root_force).max(), np.ptp(result.mesh.nodes, axis=0).max()
        for titles, load, quantity, least in (
            (("Root pull", "Root force, Y", "Root force, Z"), result.root_force, "force", noise),
            (("Root torque", "Root moment, Y", "Root moment, Z"), result.root_moment, "moment", noise * size),
        ):
            for title, value in zip(titles, load, strict=True):
                facts[title] = context.amount(value if abs(value) > least else 0.0, quantity)
    return facts


def _paintings(result: StaticResult, context: Context) -> Iterator[Painting]:
    stress = measure("von_mises", result.stress, result.mesh.nodes)
    caption = f"Steady stress at {result.speed_rpm:.0f} rpm."
    yield both_sides(result.mesh, stress, ("Von Mises stress", "stress"), caption, context.units)


STATIC = Analysis(
    name="static",
    title="Static stress",
    result_type=StaticResult,
    run=equilibrium.run,
    inputs=equilibrium.inputs,
    needs=(MESH,),
    lacks=load_case.lacks,
    runs="always",
    revision=equilibrium.revision,
    effort=3,
    finding=_finding,
    facts=_facts,
    plots=(Plot("Stress along the span", lambda r, _: span_figure(r.span, f"At {r.speed_rpm:.0f} rpm")),),
    tables=(
        Listing(
            "",
            lambda r, context: summary_table(context.project, context.result("mesh"), r),
            "no",
            with_context=True,
        ),
        Listing("", lambda result: span_table(result.span), "no"),
    ),
    paintings=_paintings,
    assumes=(
        "Stress is elastic and averaged at nodes. It does not converge at a clamp or a sharp corner.",
        "The steady stress is not judged against burst, creep or low-cycle fatigue.",
    ),
)
ANALYSES = (STATIC,)
