"""Putting what was imported into the project, as one step of undo."""

from pathlib import Path
from typing import Any

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.model.import_log import ImportLog
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.wheel import Wheel


def apply_mesh(
    session: Session,
    mesh: ImportedMesh,
    log: ImportLog,
    speed_rpm: float | None,
    coriolis: bool | None,
) -> None:
    """What is None stays as it is in the project."""
    project = session.project
    static, sweep = project.static, project.sweep
    if speed_rpm:
        static, sweep = static.replace(speed_rpm=speed_rpm), sweep.replace(from_rpm=0.0, to_rpm=speed_rpm)
    if coriolis is not None:
        sweep = sweep.replace(coriolis=coriolis)
    unnamed = project.name in (Project().name, project.import_log and Path(project.import_log.source).stem)
    name = Path(mesh.source).stem[:200] if unnamed else project.name
    _apply(session, tr("Import mesh"), log, geometry=mesh, static=static, sweep=sweep, name=name)


def apply_wheel(session: Session, wheel: Wheel, log: ImportLog) -> None:
    _apply(session, tr("Import blade"), log, geometry=wheel)


def _apply(session: Session, title: str, log: ImportLog, **changes: Any) -> None:
    session.document.edit((), session.project.replace(import_log=log, **changes), title)
    session.said.emit("", tr("Imported {0}.").format(log.source))
    if log.not_understood:
        text = tr("Cards that were not understood: {0}. They are listed under Blade.")
        session.said.emit("caution", text.format(len(log.not_understood)))
    session.page_requested.emit("blade")
