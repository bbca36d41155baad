"""`bladestudio demo`."""

import argparse

from bladestudio.cli.window import has_display, open_window
from bladestudio.study.examples import examples


def execute(options: argparse.Namespace) -> int:
    title, path = next(iter(examples().items()))
    if has_display():
        return open_window(path, solve=True)
    from bladestudio.analysis.resonance.tables import resonance_table
    from bladestudio.cli.console import note, put, steps, tell, warn
    from bladestudio.study.project_file import load_study
    from bladestudio.study.review import Review
    from bladestudio.study.study import solve

    note(f"There is no display, so the example '{title}' is solved here.")
    review = Review(solve(load_study(path), ["resonances"], steps()))
    warn(review.doubts)
    put(resonance_table(review.result("resonances")), None)
    print()
    tell("Resonances", review.findings["resonances"])
    return 0
