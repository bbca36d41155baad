"""Which analyses `run` and `report` solve."""

import argparse

from bladestudio.cli.console import note, steps
from bladestudio.core.errors import InputError
from bladestudio.core.pool import on_cluster
from bladestudio.study.analyses import ANALYSES, main_analyses, usual_analyses
from bladestudio.study.study import Study, solve


def wanted(study: Study, options: argparse.Namespace) -> list[str]:
    """The usual analyses and those of `--also`; without a wheel, all that can run. Nothing is solved yet."""
    project, ready = study.project, [name for name in ANALYSES if study.state(name) != "incomplete"]
    words = [name.strip().lower().replace("-", "_") for each in options.also for name in each.split(",")]
    asked = [name for word in words for name in (ready if word == "all" else [word])]
    for name in asked:
        if study.state(name) == "incomplete":
            raise InputError(f"{ANALYSES[name].title}: {ANALYSES[name].missing(project)}")
    if options.cluster and not asked:
        raise InputError("Only a study runs on a cluster. Add one, such as --also monte_carlo.")
    if not ready:
        raise InputError(f"{options.project.name}: {ANALYSES['mesh'].missing(project)}")
    if project.geometry is not None:
        for name in main_analyses():
            if name not in ready:
                note(f"{ANALYSES[name].title} left out. {ANALYSES[name].missing(project)}")
    usual = [name for name in usual_analyses(project) if name in ready] or ready
    return list(dict.fromkeys([*usual, *asked]))


def solved(study: Study, names: list[str], options: argparse.Namespace) -> Study:
    with on_cluster(options.cluster):
        return solve(study, names, steps())
