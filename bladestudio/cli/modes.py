"""`bladestudio modes`."""

import argparse

from bladestudio.analysis.modes.frequencies import Frequencies, natural_frequencies
from bladestudio.analysis.modes.frequency_rows import plain_frequency_table
from bladestudio.cli.console import note, put, steps, warn
from bladestudio.cli.inputs import modes_project, parse_speeds
from bladestudio.core.errors import InputError
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.project import Project


def _mistuned(project: Project, speeds: list[float] | None, options: argparse.Namespace) -> Frequencies:
    from bladestudio.analysis.mistuning.lowest import mistuned_frequencies
    from bladestudio.analysis.mistuning.reader import read_mistuning

    if options.mistuning is None or options.blade_only:
        raise InputError("--whole-wheel needs --mistuning, and neither goes with --blade-only.")
    patterns = read_mistuning(options.mistuning)
    for pattern in patterns:
        note(f"{options.mistuning.name} is read as {pattern.meaning}.")
    count = len(patterns[0].values) if options.modes is None else options.modes
    project = project.replace(mistuning=Mistuning(patterns=patterns))
    return mistuned_frequencies(project, count, speeds, whole_wheel=options.whole_wheel, progress=steps())


def execute(options: argparse.Namespace) -> int:
    speeds = None if options.rpm is None else parse_speeds(options.rpm)
    project = modes_project(options)
    if options.mistuning is not None or options.whole_wheel:
        found = _mistuned(project, speeds, options)
    else:
        found = natural_frequencies(project, speeds, blade_only=options.blade_only, progress=steps())
    warn(found.warnings)
    put(plain_frequency_table(found), options.csv)
    return 0
