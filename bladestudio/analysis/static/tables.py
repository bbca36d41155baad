"""The tables of the static analysis."""

import numpy as np

from bladestudio.analysis.static.growth import tip_growth
from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.model.project import Project
from bladestudio.presentation.table import Column, Table


def summary_table(project: Project, mesh: MeshResult, static: StaticResult) -> Table:
    rows = [
        ("elements", len(mesh.jacobian_ratio)),
        ("unknowns", mesh.unknowns),
        ("least_jacobian_ratio", float(mesh.jacobian_ratio.min())),
        ("blade_mass_kg", mesh.blade_mass),
        ("total_mass_kg", mesh.total_mass),
        ("polar_inertia_kg_m2", mesh.polar_inertia),
        ("diametral_inertia_kg_m2", mesh.diametral_inertia),
        ("static_rpm", static.speed_rpm),
        ("peak_von_mises_pa", static.peak_von_mises),
        ("peak_principal_pa", static.peak_principal),
        ("peak_displacement_m", float(np.linalg.norm(static.displacement, axis=1).max())),
        ("tip_growth_m", tip_growth(project, static)),
    ]
    if static.untwist_deg is not None and static.root_force is not None and static.root_moment is not None:
        rows.append(("untwist_deg", static.untwist_deg))
        rows += zip((f"root_force_{axis}_n" for axis in "xyz"), static.root_force.tolist(), strict=True)
        rows += zip((f"root_moment_{axis}_n_m" for axis in "xyz"), static.root_moment.tolist(), strict=True)
    return Table("summary", "Summary", (Column("quantity", "Quantity"), Column("value", "Value")), rows)
