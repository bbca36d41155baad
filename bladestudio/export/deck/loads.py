"""The gas load and the temperature field of a deck, at one speed."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.structure.blade_sections import BladeSections
from bladestudio.analysis.structure.loading import GasForces, thermal_strain, thermal_strains
from bladestudio.analysis.structure.results import Solid
from bladestudio.core.vectors import rotation
from bladestudio.export.deck.text import real, reals
from bladestudio.model.material import Material
from bladestudio.model.mesh import SectorMesh

_COLD = -273.0
"""Expansion is counted from here, so that one table can also take out the even growth of the support."""


def elastic_cards(material: Material, temperatures: list[float], listed: bool) -> tuple[str, ...]:
    """One row for each temperature, which is written too if `listed`."""
    lines = ["*ELASTIC" if material.symmetry == "isotropic" else "*ELASTIC, TYPE=ENGINEERING CONSTANTS"]
    for temperature in temperatures:
        e1, nu12, *more = constants = list(material.elastic_constants(temperature))
        if more:
            g12, g13, g23, e2, e3, nu13, nu23 = more if len(more) > 1 else (*more * 3, e1, e1, nu12, nu12)
            constants = [e1, e2, e3, nu12, nu13, nu23, g12, g13, g23]
        lines += reals(constants + ([temperature] if listed else []))
    return tuple(lines)


class DeckLoads:
    """Of a `sector` with its loads, for the mesh that is `written`: that sector, or all its copies."""

    def __init__(self, sector: Solid, written: SectorMesh, speed_rpm: float) -> None:
        self._sector, self._written, self._speed = sector, written, speed_rpm
        self.field = sector.loads.temperature

    def _temperatures(self) -> np.ndarray:
        assert self.field is not None
        return self.field.at(np.hypot(*self._written.nodes[:, :2].T), self._speed)

    def material_cards(self, material: Material) -> tuple[str, ...]:
        assert self.field is not None
        rows = {row.temperature_c for row in material.table} | {
            row.temperature_c for row in material.directional
        }
        met = self._temperatures()
        levels = np.unique(np.linspace(met.min(), met.max(), 65).round(3))
        growth = thermal_strains(self._sector, self.field, self._speed)[1]
        means = (thermal_strain(material, levels, self.field.stress_free_c) - growth) / (levels - _COLD)
        return (
            *elastic_cards(material, sorted(rows), listed=True),
            f"** Thermal strain, less an even growth of {growth:.6g}, over the rise from {_COLD:g} C",
            f"*EXPANSION, ZERO={_COLD:g}",
            *(f"{real(mean)}, {real(level)}" for mean, level in zip(means, levels, strict=True)),
        )

    def initial_cards(self) -> Iterator[str]:
        if self.field:
            yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", f"NALL, {_COLD:g}")

    def step_cards(self) -> Iterator[str]:
        if self.field:
            yield "*TEMPERATURE"
            yield from (f"{node}, {real(value)}" for node, value in enumerate(self._temperatures(), 1))
        if gas := self._sector.loads.gas:
            yield from self._gas_cards(GasForces(gas, BladeSections(self._sector.mesh)))

    def _gas_cards(self, gas: GasForces) -> Iterator[str]:
        mesh, facets, factor = self._sector.mesh, gas.facets, gas.law.factor(self._speed)
        count = len(mesh.elements)
        copies = len(self._written.elements) // count
        # The faces of shells and of collapsed pyramids are numbered otherwise, so they get nodal forces.
        odd = [kind for kind, _, _ in mesh.groups() if kind.is_shell or kind.corner_count == 5]
        on_face = ~np.isin(mesh.element_kinds[facets.owners], odd)
        faces = np.column_stack([facets.owners, facets.sides, factor * gas.pressure])
        if len(faces := np.unique(faces[on_face & (faces[:, 2] != 0)], axis=0)):
            yield "*DLOAD"
            for copy in range(copies):
                yield from (f"{copy * count + e + 1:.0f}, P{side + 1:.0f}, {real(p)}" for e, side, p in faces)
        forces = factor * (gas.line + facets.forces(mesh.nodes, gas.pressure * ~on_face))
        total, numbers = np.zeros(self._written.nodes.shape), np.zeros(len(forces), int)
        for copy in range(copies):
            numbers[mesh.elements] = self._written.elements[copy * count : (copy + 1) * count]
            np.add.at(total, numbers, forces @ rotation(2 * np.pi * copy / mesh.sectors).T)
        if total.any():
            yield "*CLOAD"
            yield from (
                f"{node + 1}, {axis + 1}, {real(total[node, axis])}" for node, axis in np.argwhere(total)
            )
