"""The nodal forces that each source puts on the mesh at each of its orders."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bladestudio.analysis.modes.order_spectrum import nearest_multiple, pattern, stated_multiples
from bladestudio.analysis.response.pressure_map import BladeSurface
from bladestudio.analysis.response.results import Placement
from bladestudio.analysis.structure.blade_sections import BladeSections, SpanLaw
from bladestudio.core.errors import InputError
from bladestudio.core.graphs import pieces
from bladestudio.model.forcing import PointForces, Pressures, SpanForcing
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.settings import Source

_FAR_FORCE = 0.02
_FAR_PRESSURE = 0.01
_POOR_PERCENT = 10
_COVERED_PERCENT = 85


def _blades(mesh: SectorMesh) -> list[tuple[BladeSections, float]]:
    """Each blade with its angle ahead of the first; only a model that is not cyclic may have several."""
    in_blade = mesh.region("blade")
    piece_of = pieces(len(mesh.nodes), mesh.elements[in_blade])[mesh.elements[:, 0]]
    numbers = np.unique(piece_of[in_blade])
    if mesh.cyclic or len(numbers) < 2:
        return [(BladeSections(mesh), 0.0)]
    blades = [BladeSections(mesh.with_region("blade", in_blade & (piece_of == each))) for each in numbers]
    angles = np.array([np.arctan2(*blade.outwards[0, 1::-1]) for blade in blades])
    return list(zip(blades, (angles - angles[np.abs(angles).argmin()]).tolist(), strict=True))


class Forces:
    """Complex (n, 3), in N, at a level of 1 on each source's law. It says how point data fit the mesh."""

    def __init__(self, mesh: SectorMesh, sources: Sequence[Source]) -> None:
        self._mesh, self._sources = mesh, sources
        self.placements: list[Placement] = []
        self.warnings: list[str] = []
        self._stated: dict[tuple[int, int], np.ndarray] = defaultdict(
            lambda: np.zeros(mesh.nodes.shape, complex)
        )
        for index, source in enumerate(sources):
            if isinstance(source.forcing, PointForces):
                self._place_forces(index, source.forcing)
            elif isinstance(source.forcing, Pressures):
                self._place_pressures(index, source.forcing)

    @cached_property
    def _blades(self) -> list[tuple[BladeSections, float]]:
        return _blades(self._mesh)

    @cached_property
    def _surface(self) -> BladeSurface:
        return BladeSurface(self._mesh)

    def of(self, index: int, order: int) -> np.ndarray | None:
        """Those of source `index`; None if it states none for this order."""
        source, orders = self._sources[index], np.array([order])
        forcing, multiple = source.forcing, int(nearest_multiple(source, orders)[0])
        if forcing is None or multiple not in (stated_multiples(source) or [multiple]):
            return None
        if isinstance(forcing, SpanForcing):
            try:
                forces = self._along_span(forcing, order)
            except InputError as error:
                raise InputError(f"{source.name}: a load along the span needs a blade. {error}") from None
        else:
            forces = self._stated[index, multiple]
        delay = np.exp(-1j * order * np.radians(forcing.clocking_deg or 0))
        return forces * (pattern(source, orders)[0] * delay) if forces.any() else None

    def _along_span(self, forcing: SpanForcing, order: int) -> np.ndarray:
        places = [station.span_percent / 100 for station in forcing.stations]

        def law(name: str) -> SpanLaw:
            values = [getattr(station, name) for station in forcing.stations]
            lag = order * np.radians(forcing.lean_deg)
            return lambda span: np.interp(span, places, values) * np.exp(-1j * lag * span)

        laws = [law(name) for name in ("lift", "drag", "moment")]
        return np.sum(
            [blade.line_load(*laws) * np.exp(1j * order * at) for blade, at in self._blades], axis=0
        )

    def _place_forces(self, index: int, forcing: PointForces) -> None:
        mesh, name = self._mesh, self._sources[index].name
        used, size = np.unique(mesh.elements), np.linalg.norm(np.ptp(mesh.nodes, axis=0))
        for number, force in enumerate(forcing.forces, 1):
            distances = np.linalg.norm(mesh.nodes[used] - (force.x, force.y, force.z), axis=1)
            node, distance = int(used[distances.argmin()]), float(distances.min())
            vector = np.array([force.force_x, force.force_y, force.force_z])
            self._stated[index, force.multiple][node] += vector * np.exp(1j * np.radians(force.phase_deg))
            self.placements.append(
                Placement(source=name, item=f"force {number}", distance=distance, node=node)
            )
            if distance > _FAR_FORCE * size:
                self.warnings.append(
                    f"{name}: force {number} was moved {1e3 * distance:.3g} mm to the nearest node. "
                    "Check its position."
                )
            if mesh.fixed[node].all():
                self.warnings.append(f"{name}: force {number} acts on a support and moves nothing.")

    def _place_pressures(self, index: int, forcing: Pressures) -> None:
        name, turn = self._sources[index].name, 1j if forcing.time_factor == "exp(+iωt)" else -1j
        for field in forcing.fields:
            item = f"pressures ×{field.multiple}"
            try:
                found = self._surface.mapped(field.points, field.real + turn * field.imaginary, field.normals)
            except InputError as error:
                raise InputError(f"{name}, {item}: {error}") from None
            self._stated[index, field.multiple] += forcing.scale * found.forces
            fit = {key: getattr(found, key) for key in ("distance", "error_percent", "covered_percent")}
            self.placements.append(Placement(source=name, item=item, **fit))
            if (
                found.error_percent > _POOR_PERCENT
                or found.covered_percent < _COVERED_PERCENT
                or found.distance > _FAR_PRESSURE * self._surface.size
            ):
                self.warnings.append(
                    f"{name}: the {item} fit the mesh poorly. The mapping error is "
                    f"{found.error_percent:.1f} %, they cover {found.covered_percent:.0f} % of the blade, "
                    f"and a point lies {1e3 * found.distance:.3g} mm off it. Check the points, or refine "
                    "the mesh."
                )
