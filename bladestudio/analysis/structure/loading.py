"""The gas loads and the temperature field of a project, as they act on its body at any speed."""

from collections.abc import Callable
from functools import partial

import numpy as np

from bladestudio.analysis.structure.blade_sections import BladeSections
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import body_of, constraints_of, shell_flags
from bladestudio.core.progress import Ticker
from bladestudio.core.vectors import radius_of
from bladestudio.fem.body import Body
from bladestudio.fem.dofs import Sector
from bladestudio.fem.elements.facets import Facets, outer_facets
from bladestudio.fem.elements.tensors import turned_elasticity
from bladestudio.fem.solvers.prestress import rpm_of, speed_sq_of
from bladestudio.model.loads import GasLoad, Loads, SpeedLaw, TemperatureField
from bladestudio.model.material import EXPANSION_FROM_C, Material

_FACING = 0.1
_END_FACE = 0.7


def pressure_side(sections: BladeSections) -> tuple[Facets, np.ndarray, np.ndarray]:
    """The blade's facets; the pressure on each point for a unit difference across the blade; its span.

    A solid takes it on the side that faces against the lift. Both are uniform over each facet.
    """
    mesh = sections.mesh
    facets = outer_facets(len(mesh.nodes), mesh.elements, mesh.element_kinds, sections.layer_of >= 0)
    facet = np.unique(6 * facets.owners + facets.sides, return_inverse=True)[1]
    areas = facets.areas(mesh.nodes)
    sizes = np.linalg.norm(areas, axis=1)

    def mean(values: np.ndarray) -> np.ndarray:
        return np.asarray((np.bincount(facet, values) / np.bincount(facet, sizes))[facet])

    facing = mean((areas * sections.normals[sections.layer_of[facets.owners]]).sum(axis=1))
    on_side = (facing < -_FACING) & (np.abs(mean(areas @ sections.outwards[0])) < _END_FACE)
    is_shell = shell_flags(mesh)[facets.owners]
    span = mean(sizes * sections.span(facets.values @ mesh.nodes))
    return facets, np.where(is_shell, -np.sign(facing), on_side), span


class GasForces:
    """At the stated speed: `pressure` on `facets`, which follows them, and `line` forces (n, 3), which
    do not.
    """

    def __init__(self, gas: GasLoad, sections: BladeSections) -> None:
        self.law, self._nodes = gas.law, sections.mesh.nodes
        self.facets, unit, span = pressure_side(sections)
        self.pressure = unit * gas.along("pressure", span)
        self.line = sections.line_load(*(partial(gas.along, name) for name in ("lift", "drag", "moment")))

    def forces(self, translation: np.ndarray, speed_rpm: float) -> np.ndarray:
        """(n, 3) on the blade displaced by `translation` (n, 3)."""
        return self.law.factor(speed_rpm) * (
            self.line + self.facets.forces(self._nodes + translation, self.pressure)
        )


def thermal_strain(material: Material, temperature_c: np.ndarray, stress_free_c: float) -> np.ndarray:
    def growth(temperature: np.ndarray) -> np.ndarray:
        return material.values("expansion", temperature) * (temperature - EXPANSION_FROM_C)

    return growth(temperature_c) - growth(np.array(stress_free_c))


def element_temperatures(
    solid: Solid, field: TemperatureField, speed_rpm: float
) -> tuple[np.ndarray, np.ndarray]:
    """In °C: at each element's nodes (e, w), and at its centre (e,)."""
    mesh = solid.mesh
    radius = radius_of(mesh.nodes)
    centres = np.empty(len(mesh.elements))
    for _, indices, rows in mesh.groups():
        centres[indices] = radius[rows].mean(axis=1)
    return field.at(radius, speed_rpm)[mesh.elements], field.at(centres, speed_rpm)


def thermal_strains(solid: Solid, field: TemperatureField, speed_rpm: float) -> tuple[np.ndarray, float]:
    """The strain (e, w) at each element's nodes that the solver sees, and the uniform growth taken out of it.

    A body that grows evenly with its support is not stressed by that, so only the rest is solved for.
    """
    temperatures = element_temperatures(solid, field, speed_rpm)[0]
    strain = np.empty(temperatures.shape)
    for number, material in enumerate(solid.materials):
        own = np.asarray(solid.material_index) == number
        strain[own] = thermal_strain(material, temperatures[own], field.stress_free_c)
    held = np.any(solid.mesh.fixed[solid.mesh.elements], axis=2)
    growth = float(strain[held if held.any() else ...].mean()) if field.support == "grows" else 0.0
    return np.round(strain - growth, 14), growth  # An even field leaves nothing, not even rounding.


def _elasticity(material: Material, temperature_c: np.ndarray) -> np.ndarray:
    """(e, 6, 6) in the material's own axes, exact at its rows and at 17 levels across the range."""
    levels = np.linspace(temperature_c.min(), temperature_c.max(), 17)
    rows = [row.temperature_c for row in material.table] + [row.temperature_c for row in material.directional]
    levels = np.union1d(levels, np.clip(rows, levels[0], levels[-1]))
    table = np.linalg.inv([material.compliance(level) for level in levels]).reshape(-1, 36)
    return np.column_stack([np.interp(temperature_c, levels, column) for column in table.T]).reshape(-1, 6, 6)


def uneven_laws(loads: Loads) -> tuple[Callable[[float], float], ...]:
    """As functions of Ω², those speed laws that are not polynomials in it."""

    def of_speed_sq(law: SpeedLaw) -> Callable[[float], float]:
        return lambda speed_sq: law.factor(rpm_of(speed_sq))

    return tuple(of_speed_sq(law) for law in loads.laws if law.table or law.exponent % 2)


class SteadyLoads:
    """The `Loading` of `fem.dofs` for a solid that has loads."""

    def __init__(self, solid: Solid, body: Body) -> None:
        self._solid, self._body = solid, body
        self.gas = GasForces(solid.loads.gas, BladeSections(solid.mesh)) if solid.loads.gas else None
        self.laws = uneven_laws(solid.loads)
        self.corners = [speed_sq_of(row.speed_rpm) for law in solid.loads.laws for row in law.table]
        self._heated: dict[float, Body] = {}

    def body(self, speed_sq: float) -> Body:
        solid, field = self._solid, self._solid.loads.temperature
        if field is None:
            return self._body
        if (level := field.law.factor(rpm_of(speed_sq))) not in self._heated:
            centres = element_temperatures(solid, field, rpm_of(speed_sq))[1]
            elasticity, strain = (
                np.empty((len(centres), 6, 6)),
                thermal_strains(solid, field, rpm_of(speed_sq))[0],
            )
            for number, material in enumerate(solid.materials):
                if (own := np.asarray(solid.material_index) == number).any():
                    elasticity[own] = _elasticity(material, centres[own])
            if solid.material_axes is not None:
                elasticity = turned_elasticity(elasticity, solid.material_axes)
            self._heated = {level: self._body.heated(elasticity, strain)}
        return self._heated[level]

    def force(self, displacement: np.ndarray, speed_sq: float) -> np.ndarray:
        forces, count = np.zeros(displacement.shape), len(self._body.nodes)
        if self.gas:
            forces[:count] = self.gas.forces(displacement[:count], rpm_of(speed_sq))
        return forces


def sector_of(solid: Solid, tick: Ticker) -> Sector:
    body = body_of(solid)
    loading = SteadyLoads(solid, body) if solid.loads.gas or solid.loads.temperature else None
    return Sector(body, constraints_of(solid.mesh), tick, loading)
