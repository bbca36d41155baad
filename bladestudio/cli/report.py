"""`bladestudio report`."""

import argparse

from bladestudio.cli.console import steps, warn
from bladestudio.cli.solving import solved, wanted
from bladestudio.core.errors import InputError
from bladestudio.export.report.writing import make_folder, report_paths, write_files
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.project_file import load_study
from bladestudio.study.review import Review


def execute(options: argparse.Namespace) -> int:
    if options.as_saved and (options.also or options.cluster):
        raise InputError("--as-saved solves nothing, so it goes with neither --also nor --cluster.")
    paths, study = report_paths(options.out), load_study(options.project)
    names = [] if options.as_saved else wanted(study, options)
    make_folder(paths[0])
    study = solved(study, names, options)
    write_files(study, paths, options.units, steps(), options.project)
    review = Review(study, options.units)
    warn(review.doubts)
    for each in review.absences:
        if each.grade == "not judged":
            warn([f"{ANALYSES[each.name].title}: {each.outcome.lower()}. {each.reason}"])
    verdict = review.verdict
    print(f"{verdict.title}.", *verdict.lines)
    print(f"Wrote {', '.join(map(str, paths))}.")
    return 0
