"""The built-in case of the disk alone."""

from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.core.progress import Progress
from bladestudio.model.disk_alone import DiskAlone
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.wheel import DiskStation


def annular_plate(solve: Solver, progress: Progress) -> Quantities:
    """Do Manh Tung's plate against Bessel functions."""
    exact = {(0, 0): 78.34, (1, 0): 80.09, (2, 0): 89.05, (3, 0): 112.87, (0, 1): 512.47, (3, 2): 1565.55}
    profile = tuple(DiskStation(radius=radius, front=0, back=0.001016) for radius in (0.1016, 0.2032))
    project = Project(
        disk_part=Part(material=Material.constant("Nickel alloy", 216e9, 0.28, 8230)),
        disk_alone=DiskAlone(profile=profile, diameters=3),
    )
    hertz = solve(project, ["disk_rings"]).result("disk_rings").frequencies_hz
    return {f"nd{n}_c{c}_hz": (float(hertz[n, c]), reference, 0.05) for (n, c), reference in exact.items()}
