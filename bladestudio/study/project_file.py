"""The .bladestudio file: a project's inputs and results. The manual describes its layout."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from bladestudio import __version__
from bladestudio.analysis.result import Result
from bladestudio.core.errors import InputError
from bladestudio.model.project import Project
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.project_archive import VERSION, Damaged, open_archive, write_archive
from bladestudio.study.project_members import MemberReader, MemberWriter
from bladestudio.study.study import SUPERSEDED, Study, with_doubts

SUFFIX = ".bladestudio"

_PROJECT = "project.json"
_RESULTS = "results/"
_CASES = "cases.json"

MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {}
"""For each old version, what turns its "project", "results" and "cases" into the next version's.

A new field with a default, or a new analysis, needs neither a new version nor a migration.
"""


def save_study(study: Study | Project, path: Path | str) -> None:
    """Write the inputs and results, those out of date included. A failure leaves the old file whole."""
    write_study(study, Path(path), {})


def write_study(study: Study | Project, path: Path, extras: dict[str, Any]) -> None:
    """Save, with further entries in the manifest."""
    if isinstance(study, Project):
        study = Study(study)
    writer = MemberWriter()
    writer.add(_PROJECT, study.project)
    for name in sorted(study.results):
        writer.add(f"{_RESULTS}{name}.json", study.results[name])
    if study.case_results:
        writer.add(_CASES, study.case_results)
    write_archive(path, writer.members, extras)


def load_study(path: Path | str) -> Study:
    """Read a project file. Raises `InputError` if it is damaged, foreign or from a newer release."""
    path = Path(path)
    with open_archive(path) as archive:
        reader = MemberReader(archive)
        results = {Path(name).stem: name for name in archive.names if name.startswith(_RESULTS)}
        if stranger := next((name for name in results.values() if not name.endswith(".json")), None):
            raise Damaged(f"{stranger[:100]} is no result")
        content = {
            "project": reader.read(_PROJECT),
            "results": {name: reader.read(member) for name, member in results.items()},
            "cases": reader.read(_CASES) if _CASES in archive.names else {},
        }
        for version in range(archive.version, VERSION):
            content = MIGRATIONS[version](content)
        try:
            return _study(content)
        except InputError as error:
            fault, release = str(error)[:300].rstrip("."), str(archive.manifest.get("written_by"))[:40]
            if release == __version__:
                raise Damaged(fault) from None
            raise InputError(
                f"{path.name} was saved by BladeStudio {release} and holds something that {__version__} "
                f"cannot read ({fault}). Open it with that version or a newer one."
            ) from None


def _study(content: dict[str, Any]) -> Study:
    cases = content["cases"]
    if not (isinstance(cases, dict) and all(isinstance(each, dict) for each in cases.values())):
        raise Damaged(f"{_CASES} does not hold results by case")
    results, by_case = _results(content["results"]), {case: _results(own) for case, own in cases.items()}
    study = Study(Project.checked(content["project"]), results, by_case)
    # A script reads only the warnings, so the mark must stand there.
    mark = Result(reservations=(SUPERSEDED,))
    return replace(
        study, results=results | {n: with_doubts(results[n], mark) for n in results if study.superseded(n)}
    )


def _results(stored: dict[str, Any]) -> dict[str, Result]:
    if (stranger := next((name for name in stored if name not in ANALYSES), None)) is not None:
        raise InputError(f"there is no analysis {stranger!r}")
    return {name: ANALYSES[name].result_type.checked(values) for name, values in stored.items()}
