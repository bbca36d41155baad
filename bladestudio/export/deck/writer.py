"""Writing a project as a CalculiX deck, in m, kg and s."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bladestudio import __version__
from bladestudio.analysis.structure import load_case
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import part_index, parts
from bladestudio.core.errors import InputError
from bladestudio.export.deck.elements import mesh_cards
from bladestudio.export.deck.joints import joint_cards
from bladestudio.export.deck.loads import DeckLoads
from bladestudio.export.deck.sections import section_cards
from bladestudio.export.deck.steps import step_cards
from bladestudio.export.deck.supports import DeckSupports
from bladestudio.export.deck.whole_wheel import whole_wheel, why_whole
from bladestudio.formats.atomic import atomic_write
from bladestudio.formats.meshes.abaqus.comments import COPIES_COMMENT
from bladestudio.model.project import Project
from bladestudio.study.study import solve


def write_deck(project: Project, path: Path | str, speed_rpm: float | None = None) -> None:
    """Write the project's mesh with a frequency step, at the static speed unless another is given.

    With a spin or other steady loads a static step comes first; the prestress is that of the project's sweep.
    """
    static = project.static if speed_rpm is None else project.static.replace(speed_rpm=speed_rpm)
    if reason := load_case.lacks(project):
        raise InputError(reason)
    solid = load_case.loaded(project, solve(project, ["mesh"]).result("mesh").solid)
    text = "\n".join(deck_lines(solid, project, static.speed_rpm)) + "\n"
    with atomic_write(path) as stream:
        stream.write(text.encode(errors="replace"))


def deck_lines(solid: Solid, project: Project, speed_rpm: float) -> Iterator[str]:
    """The deck of a meshed solid, with the name, the materials and the sweep settings of `project`."""
    # CalculiX breaks a long line, and would read the rest of a comment as data.
    name = "".join(c if c.isprintable() else " " for c in project.name).encode()[:100].decode(errors="ignore")
    yield f"** Project: {name}"
    yield f"** Written by BladeStudio {__version__}"
    yield "** Units: m, kg, s. Axis Z."
    sector = solid
    index, modes = part_index(project, solid.mesh), project.sweep.modes
    if reason := why_whole(solid.mesh, project.sweep.coriolis and speed_rpm > 0):
        sectors = solid.mesh.sectors
        yield f"** All {sectors} sectors are written: {reason}."
        solid, index, modes = whole_wheel(solid, reason), np.tile(index, sectors), modes * sectors
    mesh, supports = solid.mesh, DeckSupports(solid.mesh)
    loads = DeckLoads(sector, mesh, speed_rpm)
    if not supports.cyclic and mesh.sectors > 1:
        yield f"** {COPIES_COMMENT} {mesh.sectors}"
    yield from mesh_cards(mesh)
    yield from section_cards(solid, list(parts(project).values()), index, loads)
    yield from loads.initial_cards()
    yield from supports.cards()
    yield from joint_cards(mesh.joints)
    yield from step_cards(supports, project.sweep, speed_rpm, modes, list(loads.step_cards()))
