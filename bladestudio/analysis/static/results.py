"""The result of the static analysis, in SI."""

from bladestudio.analysis.result import Result
from bladestudio.analysis.structure.results import SpanStress
from bladestudio.model.base import Floats
from bladestudio.model.mesh import SectorMesh


class StaticResult(Result):
    """displacement (n, 3); stress as in `analysis.structure.stress`.

    `tip_growth` is radial, and that of `displacement`; `growth.tip_growth` adds a uniform temperature's.

    Where the mesh marks one blade: `untwist_deg` is how far its tip turns towards the stagger of its
    root; `root_force` and `root_moment` (3,) are what it puts on the disk, along X, Y and Z, about the
    centroid of the root, with the forces that it takes from its neighbours.
    """

    mesh: SectorMesh
    speed_rpm: float
    displacement: Floats
    stress: Floats
    span: SpanStress
    peak_von_mises: float
    peak_node: int
    peak_principal: float
    tip_growth: float
    untwist_deg: float | None = None
    root_force: Floats | None = None
    root_moment: Floats | None = None
