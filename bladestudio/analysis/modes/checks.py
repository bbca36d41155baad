"""The built-in cases of natural frequencies: wheels made with the product's own tools."""

from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.analysis.modes.frequencies import natural_frequencies
from bladestudio.core.progress import Progress
from bladestudio.geometry.presets import flat_wheel
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.model.wheel import MeshSettings, Section, SectionBlade, Wheel


def _steel_wheel(geometry: Wheel, density: float) -> Project:
    steel = Part(material=Material.constant("Steel", 210e9, 0.3, density))
    return Project(geometry=geometry, blade_part=steel, sweep=SweepSettings(modes=2))


def model_wheel() -> Project:
    """Do Manh Tung's wheel of 24 blades."""
    return _steel_wheel(flat_wheel(24, 0.002, 0.0135, 0.06, 0.096, 0.012), 7850)


def _wheel24(mesh: MeshSettings, tolerance: float, progress: Progress) -> Quantities:
    """Against CalculiX 2.20 with 19815 unknowns."""
    references = {(0, 1): 283.0, (1, 1): 264.4, (2, 1): 315.9, (5, 1): 762.5, (12, 1): 1010.6}
    references |= {(0, 2): 1473.0, (5, 2): 3417.5}
    hertz = natural_frequencies(model_wheel().replace(mesh=mesh), [0], progress=progress).frequencies_hz
    return {
        f"nd{diameter}_f{mode}_hz": (float(hertz[diameter, 0, mode - 1]), reference, tolerance)
        for (diameter, mode), reference in references.items()
    }


def wheel24_solid(solve: Solver, progress: Progress) -> Quantities:
    return _wheel24(MeshSettings(), 1.5, progress)


def wheel24_shell(solve: Solver, progress: Progress) -> Quantities:
    return _wheel24(MeshSettings(model="shell"), 3, progress)


def wheel8_rotating(solve: Solver, progress: Progress) -> Quantities:
    """Against the FEARS/S rows of Do Manh Tung's tables 3.5 and 3.6."""
    references = {(0, 0, 1): 286, (0, 6000, 1): 313, (2, 0, 1): 309, (2, 6000, 1): 338}
    references |= {(4, 0, 1): 396, (4, 6000, 1): 424, (0, 6000, 2): 990}
    project, speeds = _steel_wheel(flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02), 7800), [0, 6000]
    hertz = natural_frequencies(project, speeds, progress=progress).frequencies_hz
    return {
        f"nd{nd}_{rpm}rpm_f{mode}_hz": (float(hertz[nd, speeds.index(rpm), mode - 1]), reference, 1.5)
        for (nd, rpm, mode), reference in references.items()
    }


def cantilever_plate(solve: Solver, progress: Progress) -> Quantities:
    """NAFEMS FV16: a thin square plate, here a blade clamped at its root."""
    references = (0.421, 1.029, 2.582, 3.306, 3.753, 6.555)
    sections = tuple(Section(radius=radius, chord=10, thickness=0.05) for radius in (10, 20))
    project = Project(
        geometry=Wheel(blade_count=2, blade=SectionBlade(airfoil="rectangle", sections=sections)),
        blade_part=Part(material=Material.constant("Steel", 200e9, 0.3, 8000)),
        mesh=MeshSettings(model="shell"),
        sweep=SweepSettings(modes=len(references)),
    )
    hertz = natural_frequencies(project, [0], progress=progress).frequencies_hz[0, 0]
    return {f"f{n}_hz": (float(hertz[n - 1]), reference, 1.5) for n, reference in enumerate(references, 1)}
