"""The cyclic symmetry that a deck declares."""

from dataclasses import dataclass

import numpy as np

from bladestudio.formats.meshes.abaqus.frames import line_through
from bladestudio.formats.meshes.abaqus.numbers import integer
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.abaqus.surfaces import Surfaces
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.toolkit.draft import union
from bladestudio.geometry.recognition.frame import MAX_SECTORS


@dataclass(frozen=True)
class CyclicCard:
    place: str
    sectors: int
    axis: Line
    faces: tuple[np.ndarray, np.ndarray] | None

    def on_axis(self, coordinates: np.ndarray) -> np.ndarray:
        radii = np.linalg.norm(np.cross(coordinates - self.axis.point, self.axis.direction), axis=1)
        return radii <= 1e-6 * radii.max()


def read_symmetry(cards: list[Card], surfaces: Surfaces, coordinates: np.ndarray) -> CyclicCard | None:
    ties = [card for card in cards if card.keyword == "TIE" and "CYCLICSYMMETRY" in card.parameters]
    models = [card for card in cards if card.keyword == "CYCLICSYMMETRYMODEL"]
    if not models:
        if ties:
            raise ties[0].error(
                "this tie has no *CYCLIC SYMMETRY MODEL. "
                "Add it or, if the file was cut short, export it again."
            )
        return None
    model, *others = models
    for other in others:
        other.miss("a second cyclic symmetry model is not supported")
        ties = [tie for tie in ties if tie.option("NAME") != other.option("TIE")]
    sectors = integer(model, None, model.required("N"))
    if not 2 <= sectors <= MAX_SECTORS:
        raise model.error(f"N must be between 2 and {MAX_SECTORS}. Correct it.")
    axis = line_through(model, *next(model.rows(), (0, [])))
    pairs = [_in_order(pair, coordinates, axis) for tie in ties for pair in _tied(tie, surfaces)]
    if not pairs:
        model.note("no *TIE, CYCLIC SYMMETRY names the cyclic faces")
        return CyclicCard(model.where(), sectors, axis, None)
    low, high = (union(side) for side in zip(*pairs, strict=True))
    return CyclicCard(model.where(), sectors, axis, (low, high))


def _tied(tie: Card, surfaces: Surfaces) -> list[list[np.ndarray]]:
    pairs = []
    for row, names in list(tie.rows()) or [(0, [])]:
        if len(names) != 2:
            raise tie.error("a tie needs the names of two surfaces. Give both.", row)
        pairs.append([surfaces.named(tie, row, name) for name in names])
        if not all(map(len, pairs[-1])):
            raise tie.error("a surface of this tie is empty. List its nodes or element faces.", row)
    return pairs


def _in_order(pair: list[np.ndarray], coordinates: np.ndarray, axis: Line) -> list[np.ndarray]:
    """Several ties need not name the same side first, so each is put in the order of turning."""
    one, other = (coordinates[face].mean(axis=0) - axis.point for face in pair)
    return pair if np.cross(one, other) @ axis.direction >= 0 else pair[::-1]
