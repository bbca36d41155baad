"""`bladestudio demo`."""

import argparse

from bladestudio.cli.window import has_display, open_window
from bladestudio.study.examples import examples


def execute(options: argparse.Namespace) -> int:
    title, path = next(iter(examples().items()))
    if has_display():
        return open_window(path, solve=True)
    from bladestudio.analysis.resonance import tables
    from bladestudio.cli.console import note, put, steps, warn
    from bladestudio.study import catalogue
    from bladestudio.study.project_file import load_study
    from bladestudio.study.study import solve

    note(f"There is no display, so the example '{title}' is solved here.")
    study = solve(load_study(path), ["resonances"], steps())
    warn(catalogue.current_warnings(study))
    put(tables.resonance_table(study.result("resonances")), None)
    print(f"\n{tables.verdict(study.result('resonances'))}")
    return 0
