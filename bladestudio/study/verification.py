"""The built-in cases: wheels made with the product's own tools, set against independent results."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from bladestudio.analysis.modes.frequencies import natural_frequencies
from bladestudio.analysis.response.frequency import frequency_response
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.damping import Damping, FamilyDamping
from bladestudio.model.forcing import PointForce, PointForces
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.settings import Operation, Source, SweepSettings
from bladestudio.model.wheel import MeshSettings, Section, SectionBlade, Wheel
from bladestudio.presentation.table import Column as Column
from bladestudio.presentation.table import Table as Table
from bladestudio.study.study import solve


@dataclass(frozen=True)
class Check:
    case: str
    quantity: str
    computed: float
    reference: float
    tolerance_percent: float

    @property
    def error_percent(self) -> float:
        return 100 * (self.computed / self.reference - 1)

    @property
    def passed(self) -> bool:
        return abs(self.error_percent) <= self.tolerance_percent


def _steel_wheel(density: float, *dimensions: float, blade_count: int) -> Project:
    from bladestudio.geometry.presets import flat_wheel  # Slow to import.

    return Project(
        geometry=flat_wheel(blade_count, *dimensions),
        blade_part=Part(material=Material.constant("Steel", 210e9, 0.3, density)),
        sweep=SweepSettings(modes=2),
    )


def _wheel24(mesh: MeshSettings, tolerance: float, case: str, progress: Progress) -> list[Check]:
    """Do Manh Tung's model wheel, against CalculiX 2.20 with 19815 unknowns."""
    references = {(0, 1): 283.0, (1, 1): 264.4, (2, 1): 315.9, (5, 1): 762.5, (12, 1): 1010.6}
    references |= {(0, 2): 1473.0, (5, 2): 3417.5}
    project = _steel_wheel(7850, 0.002, 0.0135, 0.06, 0.096, 0.012, blade_count=24).replace(mesh=mesh)
    hertz = natural_frequencies(project, [0], progress=progress).frequencies_hz
    return [
        Check(case, f"nd{diameter}_f{mode}_hz", float(hertz[diameter, 0, mode - 1]), reference, tolerance)
        for (diameter, mode), reference in references.items()
    ]


def _wheel24_forced(case: str, progress: Progress) -> list[Check]:
    """1 N along the axis at the middle of each tip, in order 5, against a whole-wheel solution."""
    project = _steel_wheel(7850, 0.002, 0.0135, 0.06, 0.096, 0.012, blade_count=24).replace(
        sweep=SweepSettings(to_rpm=0, modes=2),
        operation=Operation(
            sources=(Source(count=5, forcing=PointForces(forces=(PointForce(x=0.096, force_z=1),))),)
        ),
        damping=Damping(families=(FamilyDamping(measure="loss_factor", material=0.006),)),
    )
    swept = frequency_response(solve(project, ["response"], progress), 5, 0, 700, 840)
    return [Check(case, "peak_mm", 1e3 * float(swept.amplitude.max()), 3.058, 4)]


def _wheel8_rotating(case: str, progress: Progress) -> list[Check]:
    """Against the FEARS/S rows of Do Manh Tung's tables 3.5 and 3.6."""
    references = {(0, 0, 1): 286, (0, 6000, 1): 313, (2, 0, 1): 309, (2, 6000, 1): 338}
    references |= {(4, 0, 1): 396, (4, 6000, 1): 424, (0, 6000, 2): 990}
    project, speeds = _steel_wheel(7800, 0.003, 0.035, 0.095, 0.155, 0.02, blade_count=8), [0, 6000]
    hertz = natural_frequencies(project, speeds, progress=progress).frequencies_hz
    return [
        Check(
            case, f"nd{nd}_{rpm}rpm_f{mode}_hz", float(hertz[nd, speeds.index(rpm), mode - 1]), reference, 1.5
        )
        for (nd, rpm, mode), reference in references.items()
    ]


def _cantilever_plate(case: str, progress: Progress) -> list[Check]:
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
    return [
        Check(case, f"f{mode}_hz", float(hertz[mode - 1]), reference, 1.5)
        for mode, reference in enumerate(references, 1)
    ]


def _mistuning(case: str, progress: Progress) -> list[Check]:
    from bladestudio.analysis.mistuning import cases  # Slow to import.

    wheel = _steel_wheel(7850, 0.002, 0.0135, 0.06, 0.096, 0.012, blade_count=24)
    found = cases.spring_mass() if case == "spring-mass" else cases.model_wheel(wheel, progress)
    return [Check(case, quantity, *values) for quantity, values in found.items()]


def _listed(package: str, case: str, progress: Progress) -> list[Check]:
    """From the function of the case's name in that package's `cases`, which is slow to import."""
    compute = getattr(import_module(f"bladestudio.analysis.{package}.cases"), case.replace("-", "_"))
    return [Check(case, quantity, *values) for quantity, values in compute().items()]


_CASES: dict[str, Callable[[str, Progress], list[Check]]] = {
    "wheel24-solid": partial(_wheel24, MeshSettings(), 1.5),
    "wheel24-shell": partial(_wheel24, MeshSettings(model="shell"), 3),
    "wheel24-forced": _wheel24_forced,
    "wheel24-mistuned": _mistuning,
    "spring-mass": _mistuning,
    "cantilever-plate": _cantilever_plate,
    "wheel8-rotating": _wheel8_rotating,
    "annular-plate": partial(_listed, "classical.disk"),
    "cantilever": partial(_listed, "classical.beam"),
    "rotating-beam": partial(_listed, "classical.beam"),
    "crack": partial(_listed, "crack"),
    "crack-blocks": partial(_listed, "crack"),
    "unbalance": partial(_listed, "balancing"),
}


def verify(progress: Progress = silent) -> list[Check]:
    """Compute every built-in case."""
    checks = []
    for done, (case, compute) in enumerate(_CASES.items()):
        checks += compute(case, part(progress, done / len(_CASES), (done + 1) / len(_CASES), f"{case}: "))
    return checks


def verification_table(checks: Sequence[Check]) -> Table:
    columns = (
        Column("case", "Case"),
        Column("quantity", "Quantity"),
        Column("computed", "Computed", "", 2),
        Column("reference", "Reference"),
        Column("error_percent", "Error", "percent", 2),
    )
    rows = [(c.case, c.quantity, c.computed, c.reference, c.error_percent) for c in checks]
    return Table("verification", "Verification", columns, rows)
