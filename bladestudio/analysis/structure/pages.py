"""The pages that state the wheel and its steady loads."""

from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.wheel import MeshSettings
from bladestudio.presentation.page import Fields, Page, Solve, Step


def _generated(project: Project) -> bool:
    return not isinstance(project.geometry, ImportedMesh)


_MESH_CONTROLS = (
    Fields(MeshSettings, ("mesh",), when=_generated),
    (Solve("Build the mesh"), Solve("Check convergence", "convergence", when=_generated)),
)
PAGES = (
    Page(
        "mesh",
        "Mesh",
        "Wheel",
        "geometry.md#how-the-mesh-is-built",
        (Step(("mesh", "convergence"), _MESH_CONTROLS),),
        rank=50,
        scene="mesh",
    ),
)
