"""`bladestudio run`."""

import argparse
from pathlib import Path

from bladestudio.cli.console import put, save, tell, warn
from bladestudio.cli.solving import solved, wanted
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.project_file import load_study
from bladestudio.study.review import Review

_WARNINGS = "warnings.txt"
_LEDGER = ".bladestudio-run"
"""Names the files of the last run, which tells them from the user's own."""


def _old(path: Path) -> Path:
    return path.with_name(f"{path.name}.old")


def _set_aside(folder: Path) -> list[Path]:
    """Rename the files of the last run. Done before solving, so that a failed run leaves none either."""
    ledger = folder / _LEDGER
    names = ledger.read_text("utf-8-sig", "replace").splitlines() if ledger.is_file() else []
    earlier = [path for path in sorted(folder.iterdir()) if path.name in names and path.is_file()]
    for path in earlier:
        path.replace(_old(path))
    return earlier


def execute(options: argparse.Namespace) -> int:
    study, folder = load_study(options.project), options.out
    names = wanted(study, options)
    folder.mkdir(parents=True, exist_ok=True)
    earlier = _set_aside(folder)
    study = solved(study, names, options)
    review = Review(study)
    warn(review.doubts)
    stale = (name for name in study.results if study.state(name) == "out of date")
    warn(f"The saved result of {name} is out of date, and left out. Add --also {name}." for name in stale)
    tables = {f"{table.name}.csv": table for table in review.tables.values()}
    written = [*tables, _WARNINGS]
    save(folder / _LEDGER, "".join(f"{name}\n" for name in written))
    for name, table in tables.items():
        put(table, folder / name)
    save(folder / _WARNINGS, "".join(f"{warning}\n" for warning in review.doubts))
    for name in written:
        _old(folder / name).unlink(missing_ok=True)
    warn(
        f"{path} is from an earlier run and does not belong to these results. It is now {_old(path).name}."
        for path in earlier
        if path.name not in written
    )
    if others := sorted(path.name for path in folder.glob("*.csv") if path.name not in written):
        warn([f"These files in {folder} are not from this run: {', '.join(others)}."])
    for name, finding in review.findings.items():
        tell(ANALYSES[name].title, finding)
    print(f"{review.verdict.title}.", *review.verdict.lines)
    print(f"Wrote {', '.join(tables)} and {_WARNINGS} to {folder}.")
    return 0
