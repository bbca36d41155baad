"""Decks, results, tables and pictures out."""

import io
import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from bladestudio.analysis.modes.shapes import mode_at
from bladestudio.core.progress import Progress, part
from bladestudio.export.csv_out import write_csv
from bladestudio.export.deck.writer import write_deck
from bladestudio.export.vtu_results import export_vtu
from bladestudio.formats.atomic import atomic_write
from bladestudio.gui import dialogs
from bladestudio.gui.files import failure
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Pick
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import mode_name
from bladestudio.study.study import Study, solve

Write = Callable[[Path, Progress], object]


def _export(
    parent: QWidget, session: Session, kinds: str, name: str, write: Write, slow: bool = False
) -> None:
    """A `slow` export shows its progress and can be cancelled."""

    def chosen(path: Path) -> None:
        title, message = tr("Exporting"), tr("Exported {0}.").format(path)
        done, failed = lambda _: session.said.emit("", message), failure(parent, session, title)
        session.jobs.start("file", title, partial(write, path), done, failed).stoppable = slow

    dialogs.choose_file(parent, session.preferences, tr("Export"), kinds, chosen, name)


def _write_bytes(content: bytes, path: Path, progress: Progress) -> None:
    with atomic_write(path) as stream:
        stream.write(content)


def export_deck(parent: QWidget, session: Session) -> None:
    project = session.project
    kinds = f"{tr('CalculiX decks')} (*.inp)"
    _export(parent, session, kinds, f"{project.name}.inp", lambda path, _: write_deck(project, path))


def _write_results(study: Study, pick: Pick | None, path: Path, progress: Progress) -> None:
    """By way of a temporary file, so that a cancelled export leaves the target as it was."""
    study = solve(study, ["mesh"], part(progress, 0, 0.2))
    progress(0.2, tr("Gathering the results"))
    mode = mode_at(study.result("modes"), pick.nodal_diameter, pick.speed_rpm, pick.number) if pick else None
    with tempfile.TemporaryDirectory(prefix="bladestudio-") as folder:
        export_vtu(study, draft := Path(folder) / "results.vtu", mode)
        progress(0.9, tr("Writing"))
        with draft.open("rb") as source, atomic_write(path) as target:
            shutil.copyfileobj(source, target)
            progress(1.0, tr("Writing"))


def export_results(parent: QWidget, session: Session) -> None:
    study, kinds = session.document.study, f"{tr('VTK meshes')} (*.vtu)"

    def export(pick: Pick | None) -> None:
        _export(
            parent, session, kinds, f"{study.project.name}.vtu", partial(_write_results, study, pick), True
        )

    if (pick := session.pick) is None:
        export(None)
        return
    question = tr(
        "The file holds the mesh and any current static result. Add the selected mode ({0}, at {1:.0f} rpm) "
        "with its stress, or the shapes of all modes at the top speed?"
    ).format(mode_name(pick.nodal_diameter, pick.number, ""), pick.speed_rpm)
    answers = {tr("Selected mode"): partial(export, pick), tr("All modes"): partial(export, None)}
    dialogs.ask(parent, tr("Export results"), question, {**answers, tr("Cancel"): None})


def export_table(parent: QWidget, session: Session, table: Table) -> None:
    def write(path: Path, progress: Progress) -> None:
        text = io.StringIO()
        write_csv(table, text)
        # Without the mark, Excel reads names in the system's code page.
        _write_bytes(text.getvalue().encode("utf-8-sig"), path, progress)

    _export(parent, session, f"{tr('CSV tables')} (*.csv)", f"{table.name}.csv", write)


def export_image(parent: QWidget, session: Session, image: QImage, name: str) -> None:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    write = partial(_write_bytes, bytes(buffer.data().data()))
    _export(parent, session, f"{tr('PNG images')} (*.png)", f"{name}.png", write)
