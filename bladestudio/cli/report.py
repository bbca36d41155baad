"""`bladestudio report`."""

import argparse

from bladestudio.cli.console import steps, warn
from bladestudio.cli.solving import solved, wanted
from bladestudio.core.errors import InputError
from bladestudio.export.report.topic import Subject
from bladestudio.export.report.verdict import absences, findings, overall
from bladestudio.export.report.writing import make_folder, report_paths, write_files
from bladestudio.study.catalogue import current_warnings
from bladestudio.study.project_file import load_study


def execute(options: argparse.Namespace) -> int:
    if options.as_saved and (options.also or options.cluster):
        raise InputError("--as-saved solves nothing, so it goes with neither --also nor --cluster.")
    paths, study = report_paths(options.out), load_study(options.project)
    names = [] if options.as_saved else wanted(study, options)
    make_folder(paths[0])
    study = solved(study, names, options)
    write_files(study, paths, options.units, steps())
    subject = Subject(study, options.units)
    absent = absences(subject)
    warn(current_warnings(study))
    warn(f"{each.title}: {each.outcome.lower()}. {each.text}" for each in absent if each.tone)
    verdict = overall(findings(subject), absent)
    print(f"{verdict.title}.", *verdict.lines)
    print(f"Wrote {', '.join(map(str, paths))}.")
    return 0
