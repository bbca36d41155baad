"""What the registry needs of the design tools. The solvers are imported only when they run."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.mistuning import entry as mistuning
from bladestudio.analysis.mistuning.monte_carlo.entry import pattern_inputs
from bladestudio.analysis.mistuning.studies import results
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.result import Result
from bladestudio.model.project import Project
from bladestudio.presentation.finding import information


def _later(module: str, function: str) -> Callable[..., Result]:
    return lambda *given: getattr(
        import_module(f"bladestudio.analysis.mistuning.studies.{module}"), function
    )(*given)


def _in_case(name: str) -> Callable[[Project], Any]:
    return lambda project: (getattr(project.studies, name), mistuning.case_inputs(project))


def _order_lacks(project: Project) -> str:
    settings = project.studies.blade_order
    if not settings.blades:
        return "There is no set of blades to put in order. Import or paste the measured blades."
    if settings.meaning == "unstated":
        return "Say what the blades' values are: hertz, or deviations of frequency or of stiffness."
    unweighed = [blade.name for blade in settings.blades if blade.moment_weight is None]
    if unweighed and settings.unbalance_limit is not None:
        return (
            f"Blade '{unweighed[0]}' has no moment weight. Give every blade one, or clear the unbalance "
            "limit."
        )
    return ""


def _identification_lacks(project: Project) -> str:
    return "" if project.studies.identification.modes else "There are no measured modes. Import them."


def _imitation_inputs(project: Project) -> Any:
    identified = project.studies.imitation.test_wheel == "identified"
    return (
        _in_case("imitation")(project),
        pattern_inputs(project),
        project.studies.identification if identified else (),
    )


def _imitation_lacks(project: Project) -> str:
    identified = project.studies.imitation.test_wheel == "identified"
    return mistuning.lacks(project) or (_identification_lacks(project) if identified else "")


TOOLS: tuple[tuple[Any, ...], ...] = (
    (
        "blade_order",
        "Blade order",
        results.BladeOrderResult,
        _later("choosing", "order_blades"),
        _in_case("blade_order"),
        ("modes",),
        _order_lacks,
    ),
    (
        "worst_pattern",
        "Worst pattern",
        results.WorstPatternResult,
        _later("choosing", "find_worst"),
        _in_case("worst_pattern"),
        ("modes",),
    ),
    (
        "intentional_pattern",
        "Intentional pattern",
        results.IntentionalPatternResult,
        _later("choosing", "mix_types"),
        _in_case("intentional_pattern"),
        ("modes",),
    ),
    (
        "identification",
        "Identification",
        results.IdentificationResult,
        _later("testing", "identify"),
        lambda project: project.studies.identification,
        ("modes",),
        _identification_lacks,
    ),
    (
        "imitation",
        "Imitation",
        results.ImitationResult,
        _later("testing", "imitate"),
        _imitation_inputs,
        ("modes",),
        _imitation_lacks,
    ),
)
"""The arguments of each tool's `Analysis`."""


def _declared(
    name: str,
    title: str,
    result: Any,
    run: Any,
    inputs: Any,
    needs: Any = (),
    lacks: Any = lambda p: "",
    effort: float = 30,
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
ANALYSES = tuple(_declared(*tool) for tool in TOOLS)
