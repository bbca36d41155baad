"""The report's files."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part, silent
from bladestudio.formats.atomic import atomic_write
from bladestudio.model.project import Project
from bladestudio.model.units import SYSTEMS, UnitSystem
from bladestudio.study.review import Review
from bladestudio.study.study import Study

_SUFFIXES = (".html", ".pdf", ".xlsx")
_OTHER_SUFFIX = re.compile(r"\.[a-z][a-z0-9]*[a-z]")


def report_paths(target: Path | str) -> list[Path]:
    """One file by its suffix, or all three for a bare name or a folder."""
    path, suffix = Path(target), Path(target).suffix.lower()
    if path.is_dir() or str(target).endswith(("/", os.sep)):
        path /= "report"
    elif suffix in (*_SUFFIXES, ".htm"):
        return [path]
    elif _OTHER_SUFFIX.fullmatch(suffix):
        raise InputError(
            f"{path.name}: the name must end in .html, .pdf or .xlsx. A bare name gives all three."
        )
    return [path.with_name(path.name + suffix) for suffix in _SUFFIXES]


def write_files(
    study: Study, paths: Sequence[Path], units: UnitSystem, progress: Progress, source: Path | None = None
) -> None:
    """All are made before any is written, so that a cancelled report leaves the old files as they were.

    `source` is the project's file, if it has one.
    """
    from bladestudio.export.report.chapters import document_of

    review, suffixes = Review(study, units), [path.suffix.lower() for path in paths]
    contents = {}
    if set(suffixes) - {".xlsx"}:
        from bladestudio.export.report.html_out import as_html

        document = document_of(review, source.stem if source else "", part(progress, 0.0, 0.7, "Drawing: "))
        contents[".html"] = contents[".htm"] = as_html(document)
    if ".pdf" in suffixes:
        from bladestudio.export.report.pdf_out import as_pdf

        contents[".pdf"] = as_pdf(document, part(progress, 0.7, 0.9))
    if ".xlsx" in suffixes:
        from bladestudio.export.report.workbook import as_workbook

        contents[".xlsx"] = as_workbook(review, part(progress, 0.9 if contents else 0.0, 1.0))
    progress(1.0, "Writing")
    for path, suffix in zip(paths, suffixes, strict=True):
        with atomic_write(path) as stream:
            stream.write(contents[suffix])


def make_folder(path: Path) -> None:
    """The one that is to hold this file."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The folder {path.parent} could not be made: {error.strerror}. Choose another."
        ) from None


def write_report(
    study: Study | Project, path: Path | str, *, units: UnitSystem = "mm", progress: Progress = silent
) -> list[Path]:
    """Write the report as `.html`, `.pdf` or `.xlsx`; a bare name or a folder gives all three.

    Nothing is solved here. A result that is out of date is named as such, and none of its numbers is
    printed. `units` is "mm", "SI" or "inch". Returns the files written.
    """
    if units not in SYSTEMS:
        raise InputError(f"There are no units {units!r}. Use one of {', '.join(SYSTEMS)}.")
    paths = report_paths(path)
    make_folder(paths[0])
    write_files(Study(study) if isinstance(study, Project) else study, paths, units, progress)
    return paths
