"""Telling what kind of files the user gave, reading them on the pool, and opening the right dialog."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part
from bladestudio.formats.blades import reader as blades
from bladestudio.formats.mesh_import import MESH_SUFFIXES, open_mesh
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.geometry.blade.airfoils import with_airfoil
from bladestudio.geometry.presets import starter_wheel
from bladestudio.gui import dialogs
from bladestudio.gui.dialogs import Then
from bladestudio.gui.files import failure
from bladestudio.gui.importing.applying import apply_wheel
from bladestudio.gui.importing.blade_dialog import BladeDialog, BladeTrial, try_blade
from bladestudio.gui.importing.mesh_dialog import MeshDialog
from bladestudio.gui.importing.mesh_trial import MeshTrial, Wishes, try_mesh
from bladestudio.gui.importing.trial_dialog import without_options
from bladestudio.gui.text import tr
from bladestudio.gui.window.frame import Frame
from bladestudio.model.wheel import Airfoil, SectionBlade, Wheel
from bladestudio.study.project_file import SUFFIX

_KINDS = {"Meshes": MESH_SUFFIXES, "Blades": blades.BLADE_SUFFIXES, "Airfoils": blades.AIRFOIL_SUFFIXES}
_SUFFIXES = tuple(dict.fromkeys(suffix for suffixes in _KINDS.values() for suffix in suffixes))


def open_paths(window: Frame, paths: list[Path], then: Then | None = None) -> None:
    """Open a project, or import a mesh, a blade or an airfoil into the present one."""
    if len(paths) == 1 and paths[0].suffix.lower() == SUFFIX:
        window.open_project(paths[0], then)
    elif not window.is_hosting and window.finish_editing():
        import_paths(window, paths)


def choose_import(window: Frame) -> None:
    kinds = ";;".join(
        f"{tr(title)} ({' '.join(f'*{suffix}' for suffix in suffixes)})".replace(".geomturbo", ".geomTurbo")
        for title, suffixes in {"Meshes, blades and airfoils": _SUFFIXES, **_KINDS}.items()
    )
    dialogs.choose_files(window, window.session.preferences, tr("Import"), kinds, partial(open_paths, window))


def import_paths(window: Frame, paths: list[Path]) -> None:
    """A mesh, an airfoil, or the files or folder of a blade. It displaces an import still being read."""
    session, title = window.session, tr("Importing")
    old, failed = session.project.geometry, failure(window, session, title)
    for job in session.jobs.active:
        if job.title == title:
            job.cancel()
    work = partial(_read, window, paths, old)
    session.jobs.start("transfer", title, work, lambda then: then(), lambda why: failed(without_options(why)))


def _read(window: Frame, paths: list[Path], old: object, progress: Progress) -> Then:
    """Runs on the pool, and returns what the window is to do next."""
    path = paths[0]
    progress(0.0, tr("Reading {0}").format(path.name))
    if stranger := next((p for p in paths if p.suffix.lower() not in _SUFFIXES and not p.is_dir()), None):
        text = tr("{0} is not a kind of file that can be imported. Give one of {1}, or open a {2} project.")
        raise InputError(text.format(stranger.name, ", ".join(_SUFFIXES), SUFFIX))
    if len(paths) > 1 and (mesh := next(filter(_is_mesh, paths), None)):
        text = tr("{0} is a whole model: import it alone. Only a blade's sections may be several files.")
        raise InputError(text.format(mesh.name))
    if _is_mesh(path):
        shape = MendedMesh.of(open_mesh(path, part(progress, 0, 0.7)))
        return partial(_offer_mesh, window, shape, try_mesh(shape, Wishes(), None, part(progress, 0.7, 1)))
    if len(paths) == 1 and blades.is_airfoil_file(path):
        return partial(_offer_airfoil, window, blades.read_airfoil(path), path.name)
    return partial(_offer_blade, window, paths, old, try_blade(paths, old, None, None, None, progress))


def _is_mesh(path: Path) -> bool:
    suffix = path.suffix.lower()
    return suffix in MESH_SUFFIXES and not (blades.is_blade_file(path) or blades.is_airfoil_file(path))


def _offer_mesh(window: Frame, shape: MendedMesh, first: MeshTrial) -> None:
    window.host(MeshDialog(window.session, window.workspace.viewer, shape, first))


def _offer_blade(window: Frame, paths: list[Path], old: object, first: BladeTrial) -> None:
    if window.session.project.geometry is not old:  # Edited while the file was being read.
        import_paths(window, paths)
    elif first.wheel:
        apply_wheel(window.session, first.wheel, first.log)
    elif first.error and paths[0].suffix.lower() == ".geomturbo":  # It has no axis to choose.
        failure(window, window.session, tr("Importing"))(without_options(first.error))
    else:
        dialogs.present(BladeDialog(window.session, window, paths, first))


def _offer_airfoil(window: Frame, shape: Airfoil, name: str) -> None:
    session, old = window.session, window.session.project.geometry
    tabled = isinstance(old, Wheel) and isinstance(old.blade, SectionBlade)
    wheel = old if tabled else starter_wheel()
    assert isinstance(wheel, Wheel) and isinstance(wheel.blade, SectionBlade)
    blade = wheel.blade

    def take(shaped: Callable[[], SectionBlade]) -> None:
        session.document.edit(("geometry",), wheel.replace(blade=shaped()), tr("Import airfoil"))
        session.said.emit("", tr("Imported {0}.").format(name))
        session.page_requested.emit("blade")

    drawn = partial(take, lambda: with_airfoil(blade, shape))
    if tabled:
        text = tr(
            "{0} becomes the shape of every section. Use it as drawn, with its own thickness and camber, "
            "or scale it to the table's thicknesses and add the table's camber?"
        )
        scaled = partial(take, lambda: blade.replace(airfoil="file", shape=shape))
        answers = {tr("As drawn"): drawn, tr("Keep the table's values"): scaled}
    else:
        text = tr("{0} is an airfoil: the shape of a section table's sections. Start a table with it?")
        text += " " + tr("It replaces the present geometry.") if old else ""
        answers = {tr("Start a table"): drawn}
    dialogs.ask(window, tr("Import airfoil"), text.format(name), {**answers, tr("Cancel"): None})
