"""The damping tools as the registry runs them. Each imports its method when it runs, to start quickly."""

from collections.abc import Callable
from typing import Any

from bladestudio.analysis.damping.results import (
    DamperResult,
    DecayResult,
    LiftResult,
    LoopResult,
    WidthResult,
)
from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.progress import Progress
from bladestudio.model.damping_tools import SolvedMode, TypedMode
from bladestudio.model.project import Project
from bladestudio.presentation.finding import information


def _decay(project: Project, progress: Progress) -> DecayResult:
    from bladestudio.analysis.damping.decay import fit_decay

    return fit_decay(project.damping_tools.decay)


def _width(project: Project, progress: Progress) -> WidthResult:
    from bladestudio.analysis.damping.curves import fit_width

    assert project.damping_tools.resonance is not None
    return fit_width(project.damping_tools.resonance)


def _loop(project: Project, progress: Progress) -> LoopResult:
    from bladestudio.analysis.damping.curves import fit_loop

    assert project.damping_tools.loop is not None
    return fit_loop(project.damping_tools.loop)


def _lift(project: Project, progress: Progress) -> LiftResult:
    from bladestudio.analysis.damping.lift import lift_damping

    return lift_damping(project.damping_tools.lift)


def _typed_damper(project: Project, progress: Progress) -> DamperResult:
    from bladestudio.analysis.damping.friction import damper_response

    damper = project.damping_tools.damper
    assert damper is not None and isinstance(damper.mode, TypedMode)
    return damper_response(damper, damper.mode)


def _solved_damper(project: Project, sweep: SweepResult, progress: Progress) -> DamperResult:
    from bladestudio.analysis.damping.solved_mode import damper_on_sweep

    damper = project.damping_tools.damper
    assert damper is not None and isinstance(damper.mode, SolvedMode)
    return damper_on_sweep(damper, damper.mode, sweep)


def _tool(
    name: str,
    title: str,
    result: type,
    run: Callable[..., Any],
    field: str,
    stated: Callable[[Any], object],
    advice: str,
    needs: tuple[str, ...] = (),
) -> tuple[Any, ...]:
    """The arguments of an `Analysis` that depends on one field of the damping tools."""

    def inputs(project: Project) -> Any:
        return getattr(project.damping_tools, field)

    return name, title, result, run, inputs, needs, lambda project: "" if stated(inputs(project)) else advice


DAMPING_TOOLS = (
    _tool(
        "decay",
        "Decay record",
        DecayResult,
        _decay,
        "decay",
        lambda decay: decay.record,
        "Import a decay record: a CSV table of time and signal, or a WAV file.",
    ),
    _tool(
        "resonance_width",
        "Resonance curve",
        WidthResult,
        _width,
        "resonance",
        bool,
        "Import a resonance curve: a table of frequency and amplitude.",
    ),
    _tool(
        "hysteresis",
        "Hysteresis loop",
        LoopResult,
        _loop,
        "loop",
        bool,
        "Import a hysteresis loop: a table of displacement and force.",
    ),
    _tool(
        "lift_damping",
        "Lift curve",
        LiftResult,
        _lift,
        "lift",
        lambda lift: len(lift.points) > 1,
        "Type or paste at least two rows of the lift curve.",
    ),
    _tool(
        "damper",
        "Friction damper",
        DamperResult,
        _typed_damper,
        "damper",
        lambda damper: damper and damper.mode.kind == "typed",
        "Add a friction damper on a typed mode.",
    ),
    _tool(
        "blade_damper",
        "Friction damper",
        DamperResult,
        _solved_damper,
        "damper",
        lambda damper: damper and damper.mode.kind == "solved",
        "Add a friction damper on a solved mode.",
        ("modes",),
    ),
)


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
ANALYSES = tuple(_declared(*tool) for tool in DAMPING_TOOLS)
