"""The local directions of supports (*TRANSFORM) and of materials (*ORIENTATION)."""

import numpy as np

from bladestudio.formats.meshes.abaqus.frames import (
    cylindrical,
    line_along,
    points,
    rectangular,
    rotation_about,
)
from bladestudio.formats.meshes.abaqus.mesh import DeckMesh
from bladestudio.formats.meshes.abaqus.numbers import reals
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.toolkit.frames import laid_in_shells
from bladestudio.formats.meshes.toolkit.source import shown
from bladestudio.geometry.recognition.regions import element_means

_SYSTEMS = {"R": "R", "RECTANGULAR": "R", "C": "C", "CYLINDRICAL": "C", "ZRECTANGULAR": "Z"}


def node_axes(cards: list[Card], mesh: DeckMesh, partly_held: np.ndarray) -> np.ndarray | None:
    """Directions as columns (n, 3, 3). They matter, and are given, only where a node is partly held."""
    axes = None
    for card in (card for card in cards if card.keyword == "TRANSFORM"):
        nodes = mesh.nodes.named(card, None, card.required("NSET"))
        if not len(nodes := nodes[partly_held[nodes]]):
            continue
        if (system := card.option("TYPE", "R")) not in ("R", "C"):
            card.miss(f"*TRANSFORM, TYPE={shown(system)} is not supported")
            continue
        row, fields = next(card.rows(), (0, []))
        defining = mesh.frames[card.instance].to_global(
            np.vstack([points(card, row, fields, 2), np.zeros(3)])
        )
        if axes is None:
            axes = np.tile(np.eye(3), (len(mesh.coordinates), 1, 1))
        axes[nodes] = _directions(card, row, system, defining, mesh.coordinates[nodes])
    return axes


def material_axes(section: Card, card: Card | None, mesh: DeckMesh, elements: np.ndarray) -> np.ndarray:
    """Directions as columns (e, 3, 3) of the `elements` of a section, whose *ORIENTATION is `card`."""
    # Without an orientation a material has the axes of the model, even in an instance that is turned.
    axes, normal = np.tile(np.eye(3), (len(elements), 1, 1)), 2
    if card and (oriented := _oriented(card, mesh, elements)):
        axes[:], normal = oriented
    if section.keyword == "SHELLSECTION":
        return on_shells(axes, normal, mesh.coordinates[mesh.connectivity[elements]])
    return axes


def _oriented(card: Card, mesh: DeckMesh, elements: np.ndarray) -> tuple[np.ndarray, int] | None:
    """The axes, and the one about which they were given a further turn."""
    (row, fields), *further = list(card.rows()) or [(0, [])]
    system, definition = _SYSTEMS.get(card.option("SYSTEM", "R")), card.option("DEFINITION", "COORDINATES")
    if system and definition == "NODES" and len(fields) in (2, 3):
        nodes = np.concatenate([mesh.nodes.named(card, row, text)[:1] for text in fields])
        defining = np.vstack([mesh.coordinates[nodes], [mesh.frames[card.instance].origin] * 3])[:3]
    elif system and definition == "COORDINATES" and len(fields) != 1:
        defining = mesh.frames[card.instance].to_global(points(card, row, fields, 3))
    else:
        card.miss("this kind of *ORIENTATION is not supported; the material has X, Y and Z")
        return None
    centres = element_means(mesh.coordinates, mesh.connectivity[elements], mesh.kinds[elements])
    if system == "C":
        card.note("each element takes this cylindrical orientation at its centre")
    axes = _directions(card, row, system, defining, centres)
    if not further:
        return axes, 2
    about, degrees = reals(card, *further[0], 2)
    if about not in (0, 1, 2, 3):
        raise card.error("give the local axis, 1 to 3, and the angle to turn about it.", further[0][0])
    index = max(int(about), 1) - 1
    return axes @ rotation_about(np.eye(3)[index], degrees), index


def _directions(card: Card, row: int, system: str, defining: np.ndarray, positions: np.ndarray) -> np.ndarray:
    a, b, origin = defining
    if system == "C":
        return cylindrical(line_along(card, row, a, b - a), positions)
    axes = rectangular(card, row, a - origin, b - origin)
    return axes if system == "R" else axes[:, [1, 2, 0]]


def on_shells(axes: np.ndarray, about: int, corners: np.ndarray) -> np.ndarray:
    """On a shell, 3 is the normal and 1 the projection of the axis that follows `about`."""
    return laid_in_shells(corners, axes[:, :, (about + 1) % 3], axes[:, :, about], np.sin(np.radians(0.1)))
