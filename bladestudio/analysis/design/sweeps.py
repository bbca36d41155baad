"""Many designs at once, on this computer's cores or on a cluster: sweeps, and saved designs."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import product

from bladestudio.analysis.design.designs import SolvedShape
from bladestudio.analysis.design.dimensions import (
    Changes,
    as_mapping,
    in_words,
    listed,
    restored,
    with_changes,
)
from bladestudio.analysis.design.meshes import Mesher, at_density
from bladestudio.analysis.design.results import ComparisonResult, DesignSweepResult, Trial
from bladestudio.analysis.structure import load_case, meshing
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.pool import in_order, open_pool, while_wanted
from bladestudio.core.progress import InterimStep, Progress, Ticker
from bladestudio.model.design import Dimension
from bladestudio.model.project import Project

PRESENT = "Present design"


def _solve_shape(origin: Project, variants: Sequence[Changes]) -> list[Trial]:
    """Designs that differ in their vane count alone share one solution."""
    try:
        projects = [with_changes(origin, changes) for changes in variants]
        solved = SolvedShape.of(projects[0], while_wanted, Mesher(origin))
    except (InputError, SolveError) as error:
        return [Trial(changes=listed(changes), fault=str(error)) for changes in variants]
    return [
        Trial(changes=listed(changes), design=solved.design(project))
        for changes, project in zip(variants, projects, strict=True)
    ]


def _warnings(trials: Sequence[Trial]) -> Iterator[str]:
    """Each text once. Those that differ in their figures alone are given for the first design."""
    kinds: dict[str, list[tuple[Trial, str]]] = {}
    for trial in trials:
        for text in trial.design.warnings if trial.design else [f"It could not be solved. {trial.fault}"]:
            kinds.setdefault("".join(filter(str.isalpha, text)), []).append((trial, text))
    for (trial, text), *others in kinds.values():
        if len(others) + 1 == len(trials) and all(text == other for _, other in others):
            yield text
        else:
            name = trial.name or in_words(as_mapping(trial.changes)).capitalize()
            yield f"{name} and {len(others)} more: {text}" if others else f"{name}: {text}"


def run_sweep(project: Project, progress: Progress) -> DesignSweepResult:
    """Each report of progress is a `InterimStep` that carries the result so far."""
    settings = project.detuning.sweep
    base, parameters = at_density(project, settings.density), settings.parameters
    names: list[Dimension] = [parameter.dimension for parameter in parameters]
    grid = [dict(zip(names, values, strict=True)) for values in product(*(p.values for p in parameters))]
    shapes: dict[object, list[Changes]] = {}
    for changes in grid:
        shapes.setdefault(listed(changes | {"vane count": 0}), []).append(changes)
    done = {listed(changes): Trial(changes=listed(changes)) for changes in grid}

    def result() -> DesignSweepResult:
        return DesignSweepResult(parameters=parameters, density=settings.density, trials=tuple(done.values()))

    tick = Ticker(progress)
    tick.report(0.0, f"Design 1 of {len(shapes)}")
    with closing(open_pool(_solve_shape, base)) as pool:
        for count, trials in enumerate(in_order(pool, shapes.values(), tick), 1):
            done |= {trial.changes: trial for trial in trials}
            tick.report(count / len(shapes), InterimStep(f"{count} of {len(shapes)} shapes solved", result()))
    return result().replace(warnings=tuple(_warnings([*done.values()])))


def _solve_named(_: object, task: tuple[str, Project]) -> Trial:
    name, project = task
    try:
        if reason := meshing.lacks(project) or load_case.lacks(project):
            raise InputError(reason)
        solved = SolvedShape.of(project, while_wanted)
    except (InputError, SolveError) as error:
        return Trial(name=name, fault=str(error))
    return Trial(name=name, design=solved.design(project))


def run_comparison(project: Project, progress: Progress) -> ComparisonResult:
    tasks = [(PRESENT, project), *((each.name, restored(project, each)) for each in project.detuning.designs)]
    tick, trials = Ticker(progress), []
    tick.report(0.0, f"Solving {len(tasks)} designs")
    with closing(open_pool(_solve_named, ())) as pool:
        for trial in in_order(pool, tasks, tick):
            trials.append(trial)
            tick.report(len(trials) / len(tasks), f"{len(trials)} of {len(tasks)} designs solved")
    return ComparisonResult(trials=tuple(trials), warnings=tuple(_warnings(trials)))
