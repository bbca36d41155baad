"""Small blades for the tests of the design tools."""

from functools import cache

from bladestudio.model.material import Material, Part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.study.study import solve

STEEL = Part(material=Material.constant("Steel", 210e9, 0.3, 7800))


def plate(root_deg=0.0, tip_deg=0.0, **changes):
    """80 × 40 × 3 mm, on a rigid hub."""
    rows = ((0.1, root_deg), (0.18, tip_deg))
    sections = [{"radius": r, "chord": 0.04, "thickness": 0.003, "stagger_deg": angle} for r, angle in rows]
    blade = {"kind": "sections", "airfoil": "rectangle", "sections": sections}
    return Project.checked(
        {
            "geometry": {"kind": "wheel", "blade_count": 8, "blade": blade},
            "blade_part": STEEL,
            "mesh": {"density": "draft"},
            "static": {"speed_rpm": 6000, "prestress": "linear"},
            "sweep": {"to_rpm": 7000, "speed_count": 3, "modes": 2, "prestress": "linear"},
            "operation": {
                "sources": [{"name": "Vanes", "count": 5}],
                "bands": [{"low_rpm": 5000, "high_rpm": 5400}],
                "required_margin_percent": 5,
            },
        }
        | changes
    )


@cache
def solved_plate():
    return solve(plate(), ["resonances"])


def imported_plate(**changes):
    return plate(geometry=ImportedMesh(sector=solved_plate().result("mesh").solid.mesh), **changes)
