"""The balancing analyses as the registry runs them. Each imports its method late, to start quickly."""

from typing import Any

from bladestudio.analysis.balancing.results import (
    BalancingResult,
    BatchResult,
    CriticalResult,
    PlanesResult,
    UnbalanceResult,
)
from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project
from bladestudio.presentation.finding import information


def _first(needs: dict[str, object]) -> str:
    return next((advice for advice, stated in needs.items() if not stated), "")


def _rotor_lacks(project: Project) -> str:
    rotor = project.balancing.rotor
    has_mass = rotor.parts or any(segment.density for segment in rotor.shaft)
    return _first(
        {
            "The rotor has no parts yet. Add them to its tables.": has_mass,
            "The rotor needs two bearings. Add them to its tables.": len(rotor.bearings) == 2,
        }
    )


def _batch_lacks(project: Project) -> str:
    rotor, batch = project.balancing.rotor, project.balancing.batch
    return _rotor_lacks(project) or _first(
        {
            "Import or paste a batch of two or more measured rotors.": len(batch.rotors) > 1,
            "The batch measures the joint at which the rotor splits. Under Joints, switch Splits here on "
            "for it.": rotor.split is not None,
            "State the planes in which the batch was measured.": None not in (batch.plane_a, batch.plane_b),
        }
    )


def _initial_lacks(project: Project) -> str:
    joints, errors = project.balancing.rotor.joints, project.balancing.errors
    if reason := _rotor_lacks(project) or _first({"The rotor has no joints yet. Add them.": joints}):
        return reason
    if errors.source != "typed":
        return _batch_lacks(project)
    return _first(
        {
            f"Under Joint errors, type the parameter of the {title}, or estimate it from a batch.": any(
                all(getattr(each, name) is not None for each in holders) for holders in ([errors], joints)
            )
            for name, title in (("kink_mrad", "kink"), ("offset", "offset"))
        }
    )


def _modes_lack(project: Project) -> str:
    rotor, modes = project.balancing.rotor, project.balancing.modes
    needs: dict[str, object] = (
        {"The critical speeds need a shaft. Add its segments, or take the shapes from a table.": rotor.shaft}
        if modes.source == "shaft"
        else {"Type or paste the critical speeds and their shapes.": modes.speeds and modes.points}
    )
    return _rotor_lacks(project) or _first(needs)


def _planes_lack(project: Project) -> str:
    planes = project.balancing.planes
    return _first({"State the correction planes A and B.": None not in (planes.a, planes.b)})


def _initial_inputs(project: Project) -> Any:
    settings = project.balancing
    batch = None if settings.errors.source == "typed" else settings.batch
    limits = settings.exceedance_percent, settings.service_rpm, settings.grade
    return settings.rotor, settings.errors, batch, settings.unit, limits


def _batch(project: Project, progress: Progress) -> BatchResult:
    from bladestudio.analysis.balancing.batch import estimate

    return estimate(project.balancing.rotor, project.balancing.batch)


def _initial(project: Project, progress: Progress) -> UnbalanceResult:
    from bladestudio.analysis.balancing.initial import initial_unbalance

    return initial_unbalance(project.balancing)


def _criticals(project: Project, progress: Progress) -> CriticalResult:
    from bladestudio.analysis.balancing.layout import check_rotor
    from bladestudio.analysis.balancing.shaft import shaft_modes
    from bladestudio.analysis.balancing.typed_modes import typed_modes

    rotor, modes = project.balancing.rotor, project.balancing.modes
    check_rotor(rotor)
    if modes.source == "table":
        return typed_modes(rotor, modes)
    return shaft_modes(rotor, modes.count, modes.shear)


def _schemes(
    project: Project, initial: UnbalanceResult, modes: CriticalResult, progress: Progress
) -> BalancingResult:
    from bladestudio.analysis.balancing.comparison import compare

    return compare(project.balancing, initial, modes)


def _search(
    project: Project, initial: UnbalanceResult, modes: CriticalResult, progress: Progress
) -> PlanesResult:
    from bladestudio.analysis.balancing.search import best_planes

    return best_planes(project.balancing, initial, modes, progress)


_BOTH = ("initial_unbalance", "critical_speeds")


def _declared(
    name: str,
    title: str,
    result: Any,
    run: Any,
    inputs: Any,
    needs: Any = (),
    lacks: Any = lambda p: "",
    effort: float = 1,
) -> Analysis:
    known = {"modes": MODES} | {each.name: each for each in _MADE}
    _MADE.append(
        Analysis(
            name=name,
            title=title,
            result_type=result,
            run=run,
            inputs=inputs,
            needs=tuple(known[n] for n in needs),
            lacks=lacks,
            effort=effort,
            finding=lambda result, context: information("See its tables."),
        )
    )
    return _MADE[-1]


_MADE: list[Analysis] = []
ANALYSES = (
    _declared(
        "joint_errors",
        "Joint errors",
        BatchResult,
        _batch,
        lambda project: (project.balancing.rotor, project.balancing.batch),
        lacks=_batch_lacks,
    ),
    _declared(
        "initial_unbalance",
        "Initial unbalance",
        UnbalanceResult,
        _initial,
        _initial_inputs,
        (),
        _initial_lacks,
    ),
    _declared(
        "critical_speeds",
        "Critical speeds",
        CriticalResult,
        _criticals,
        lambda project: (project.balancing.rotor, project.balancing.modes),
        lacks=_modes_lack,
    ),
    _declared(
        "balancing",
        "Balancing",
        BalancingResult,
        _schemes,
        lambda project: (project.balancing.planes, project.balancing.damping_percent),
        _BOTH,
        _planes_lack,
    ),
    _declared(
        "best_planes",
        "Best planes",
        PlanesResult,
        _search,
        lambda project: (project.balancing.planes, project.balancing.search, project.balancing.gap_percent),
        _BOTH,
    ),
)
