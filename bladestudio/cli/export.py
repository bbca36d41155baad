"""`bladestudio export`."""

import argparse

from bladestudio.cli.console import steps, warn
from bladestudio.cli.inputs import option_value
from bladestudio.core.errors import InputError
from bladestudio.study.project_file import load_study
from bladestudio.study.study import solve


def execute(options: argparse.Namespace) -> int:
    suffix = options.target.suffix.lower()
    if suffix not in (".inp", ".vtu"):
        raise InputError(
            f"{options.target.name}: the name must end in .inp for CalculiX or .vtu for ParaView."
        )
    study = load_study(options.project)
    speed = None if options.rpm is None else option_value("--rpm", options.rpm, "speed")
    if suffix == ".inp":
        from bladestudio.export.deck.writer import write_deck

        write_deck(study.project, options.target, speed)
        return 0
    from bladestudio.export.vtu_results import export_vtu
    from bladestudio.study.review import Review

    if speed is not None:
        study = study.with_project(
            study.project.replace(static=study.project.static.replace(speed_rpm=speed))
        )
    study = solve(study, ["static", "modes"], steps())
    warn(Review(study).doubts)
    export_vtu(study, options.target)
    return 0
