"""Where the model is not the wheel: a part of it is loose, or its import left a part out."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from bladestudio.analysis.result import Reservation
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import quadrature_of
from bladestudio.core.errors import SolveError
from bladestudio.core.vectors import radius_of
from bladestudio.model.attachment import loose_elements, loose_part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.wheel import ImportedBlade

_OFF_AXIS = 0.01
"""Of the largest radius: a free body whose centre of mass is farther from the axis cannot spin about it."""
_LOGGED = ("Only the main blade was read.", "Only the first was read.")


def logged_omissions(project: Project) -> list[str]:
    """The blades left out of an import that names them in its log alone, as the first release did."""
    blade, log = project.wheel and project.wheel.blade, project.import_log
    if not isinstance(blade, ImportedBlade) or blade.left_out or log is None or log.source != blade.source:
        return []
    return [f"{note} Import it again." for note in log.notes if any(words in note for words in _LOGGED)]


def reservations(project: Project) -> tuple[Reservation, ...]:
    """Those that hold for every result of this geometry."""
    geometry = project.wheel.blade if project.wheel else project.geometry
    if not isinstance(geometry, ImportedMesh | ImportedBlade):
        return ()
    found = [
        Reservation(text=text, kind="part left out", voids=True)
        for text in (*geometry.left_out, *logged_omissions(project))
    ]
    if isinstance(geometry, ImportedMesh) and (text := loose_part(geometry.sector)):
        found.append(Reservation(text=text, kind="loose part", voids=True))
    return tuple(found)


def has_loose_part(project: Project) -> bool:
    return isinstance(project.geometry, ImportedMesh) and bool(loose_elements(project.geometry.sector).any())


def is_unsupported(project: Project) -> bool:
    """Whether it is an imported mesh that has neither supports nor cyclic faces."""
    geometry = project.geometry
    return isinstance(geometry, ImportedMesh) and not (geometry.sector.cyclic or geometry.sector.fixed.any())


def flung_off(solid: Solid, top_rpm: float) -> tuple[Reservation, ...]:
    """A free wheel can spin, and a free blade can ring at rest. A free blade cannot spin."""
    mesh = solid.mesh
    if not top_rpm or mesh.cyclic or mesh.fixed.any():
        return ()
    rule = quadrature_of(mesh)
    centre = np.average(rule.values @ mesh.nodes, axis=0, weights=rule.volumes * solid.density[rule.owners])
    if radius_of(centre) <= _OFF_AXIS * radius_of(mesh.nodes).max():
        return ()
    text = (
        "Nothing holds the model, and its centre of mass is off the axis, so the spin flings it away. "
        "Import it again with a support, or solve it at rest."
    )
    return (Reservation(text=text, kind="loose part", voids=True),)


@contextmanager
def naming_loose_parts(solid: Solid, top_rpm: float) -> Iterator[None]:
    """A solver can only tell that a loose part has no equilibrium. This gives the cause in its place."""
    try:
        yield
    except SolveError as error:
        causes = [loose_part(solid.mesh), *(each.text for each in flung_off(solid, top_rpm))]
        if top_rpm and any(causes):
            raise SolveError(next(filter(None, causes))) from error
        raise
