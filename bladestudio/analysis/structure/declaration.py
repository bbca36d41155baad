"""The mesh."""

from collections.abc import Iterator

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.structure import meshing, wholeness
from bladestudio.analysis.structure.quality import quality_figure
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.painting import Painting, SectorPanel, WheelPanel
from bladestudio.presentation.views import Plot


def _finding(result: MeshResult, context: Context) -> Finding:
    mesh = result.solid.mesh
    kinds = " and ".join(f"{len(indices)} × {kind.title}" for kind, indices, _ in mesh.groups())
    scope = f"One sector of {mesh.sectors}" if mesh.cyclic else "Not cyclic"
    return information(f"{scope}: {kinds}, with {result.unknowns} unknowns.")


def _facts(result: MeshResult, context: Context) -> dict[str, str]:
    mesh = result.solid.mesh
    facts = {
        "Nodes": str(len(mesh.nodes)),
        "Least Jacobian ratio": f"{result.jacobian_ratio.min():.2f}",
        "Greatest aspect ratio": f"{result.aspect_ratio.max():.1f}",
    }
    if result.blade_mass:
        title = "Mass of the blading" if mesh.sectors == 1 else "Mass of one blade"
        facts[title] = context.amount(result.blade_mass, "mass")
    if result.blade_mass and result.disk_mass:
        facts["Mass of the disk"] = context.amount(result.disk_mass, "mass")
    return facts | {
        "Mass of the wheel": context.amount(result.total_mass, "mass"),
        "Polar inertia": context.amount(result.polar_inertia, "inertia"),
        "Diametral inertia": context.amount(result.diametral_inertia, "inertia"),
    }


def _paintings(result: MeshResult, context: Context) -> Iterator[Painting]:
    mesh = result.solid.mesh
    panels = SectorPanel("Mesh"), SectorPanel("From the other side", turn_deg=215)
    caption = "The model as it is solved."
    if mesh.region("blade").any():
        caption += " The blade is blue."
    if context.current("convergence") is None:
        caption += (
            " Convergence has not been checked for these inputs, so the error of this mesh is not known."
        )
    yield Painting(mesh, (*panels, WheelPanel(f"All {mesh.sectors}")), caption, height=2.8)


def _portrait(result: MeshResult, context: Context) -> Painting:
    mesh = result.solid.mesh
    whole = (WheelPanel(),) if mesh.sectors > 1 else ()
    caption = f"The wheel, and one of its {mesh.sectors} sectors." if whole else "The model."
    return Painting(mesh, (*whole, SectorPanel()), caption, height=1.9)


MESH = Analysis(
    name="mesh",
    title="Mesh",
    result_type=MeshResult,
    run=meshing.run,
    inputs=meshing.inputs,
    lacks=meshing.lacks,
    runs="always",
    revision=lambda project: 1 if wholeness.has_loose_part(project) else 0,
    finding=_finding,
    facts=_facts,
    plots=(Plot("Element quality", quality_figure, printed="no"),),
    paintings=_paintings,
    portrait=_portrait,
    assumes=(
        "The material is linear elastic. All sectors are alike, and the wheel spins steadily about +Z.",
        "Blade and disk are one piece: there is no contact, friction or play at the root.",
        "Supports are rigid. A real shaft or flange lowers the modes of 0 and 1 nodal diameters most.",
    ),
)
ANALYSES = (MESH,)
