"""Finds the turn that lays one side of a sector on the other.

Each pair of congruent faces proposes turns. One holds if it is a whole fraction of a circle and the
turned solid touches the solid without entering it. Of those, the one with the most area in touch wins.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import gmsh
import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from bladestudio.formats.meshes.step_meshing.faces import CadBody, Face

_TOLERANCE = 1e-4
"""Of the solid's size."""
_PROPOSING_FACES = 300
_PARTNERS = 12
_PROBES = 60


@dataclass(frozen=True)
class Turn:
    sectors: int
    point: np.ndarray
    direction: np.ndarray

    def matrix(self, steps: int = 1) -> np.ndarray:
        return Rotation.from_rotvec(self.direction * 2 * np.pi * steps / self.sectors).as_matrix()

    def apply(self, points: np.ndarray, steps: int = 1) -> np.ndarray:
        return self.point + (points - self.point) @ self.matrix(steps).T

    @property
    def affine(self) -> list[float]:
        return [*np.column_stack([self.matrix(), self.apply(np.zeros(3))]).ravel(), 0, 0, 0, 1]


@dataclass(frozen=True)
class CadSymmetry:
    """The turn lays each pair's first face on its second. `complete`: no other face touches a neighbour."""

    turn: Turn
    pairs: list[tuple[Face, Face]]
    complete: bool


def find_symmetry(body: CadBody, sectors: int | None) -> CadSymmetry | None:
    slack = _TOLERANCE * body.length
    centres = KDTree([face.landmarks[0] for face in body.faces])
    curved = any(gmsh.model.getType(2, face.tag) != "Plane" for face in body.faces)
    # Unless the count is given: a plain bar is a quarter of a thicker bar, but nobody means it so.
    counts = [sectors] if sectors else range(3 if curved else 7, 2001)
    proposals, seen = [], set()
    for first, second in _congruent(body):
        for turn in _turns(first.landmarks, second.landmarks, slack):
            key = (turn.sectors, *np.outer(turn.direction, turn.direction).round(3).ravel())
            if turn.sectors in counts and (key, frozenset((first.tag, second.tag))) not in seen:
                pairs = _pairs(body, centres, turn, slack)
                seen |= {(key, frozenset((low.tag, high.tag))) for low, high in pairs}
                proposals.append((turn, pairs))
    for turn, pairs in sorted(proposals, key=lambda proposal: -sum(low.area for low, _ in proposal[1])):
        if pairs and _touches(pairs[0][0], turn, 1) and not _overlaps(body, turn):
            paired = {face.tag for pair in pairs for face in pair}
            loose = (f for f in body.faces[:_PROPOSING_FACES] if f.tag not in paired)
            complete = not any(_touches(face, turn, steps) for face in loose for steps in (1, -1))
            return CadSymmetry(_refined(turn, pairs, slack), pairs, complete)
    return None


def _congruent(body: CadBody) -> Iterator[tuple[Face, Face]]:
    faces = body.faces[:_PROPOSING_FACES]
    for index, first in enumerate(faces):
        for second in faces[index + 1 : index + 1 + _PARTNERS]:
            if second.area > 0.999 * first.area and len(first.landmarks) == len(second.landmarks):
                yield first, second


def _turns(first: np.ndarray, second: np.ndarray, slack: float) -> Iterator[Turn]:
    """Those between two sets of landmarks, each turning the positive way about its direction."""
    a, b = first - first[0], second - second[0]
    far = a[np.linalg.norm(a, axis=1).argmax()]
    wide = a[np.linalg.norm(np.cross(a, far), axis=1).argmax()]
    if np.linalg.norm(np.cross(far, wide)) < 10 * slack * np.linalg.norm(far):
        return
    radii = np.linalg.norm(b, axis=1)
    for image in b[np.abs(radii - np.linalg.norm(far)) < slack][:8]:
        gaps = np.linalg.norm(b - image, axis=1) - np.linalg.norm(wide - far)
        for other in b[(np.abs(radii - np.linalg.norm(wide)) < slack) & (np.abs(gaps) < slack)][:4]:
            rotation = Rotation.align_vectors([image, other], [far, wide])[0]
            if (turn := _turn(rotation, first[0], second[0])) and _fits(turn.apply(first), second, slack):
                yield turn


def _turn(rotation: Rotation, start: np.ndarray, end: np.ndarray) -> Turn | None:
    """The nearest turn by a whole fraction of a circle that takes `start` to `end`."""
    if (angle := float(rotation.magnitude())) < 2 * np.pi / 2001:
        return None
    sectors, direction = round(2 * np.pi / angle), rotation.as_rotvec() / angle
    direction = np.where(np.abs(direction) < 1e-9, 0.0, direction)
    point = (start + end) / 2 + np.cross(direction, end - start) / (2 * np.tan(np.pi / sectors))
    return Turn(sectors, point - (point @ direction) * direction, direction)


def _fits(points: np.ndarray, targets: np.ndarray, slack: float) -> bool:
    return len(points) == len(targets) and bool(KDTree(targets).query(points)[0].max() < slack)


def _pairs(body: CadBody, centres: KDTree, turn: Turn, slack: float) -> list[tuple[Face, Face]]:
    distances, nearest = centres.query(turn.apply(centres.data))
    pairs = [(body.faces[i], body.faces[nearest[i]]) for i in np.flatnonzero(distances < slack)]
    pairs = [(a, b) for a, b in pairs if a is not b and _fits(turn.apply(a.landmarks), b.landmarks, slack)]
    # Half a turn also lays the second side on the first.
    return [pair for pair in pairs if turn.sectors > 2 or _leads_inwards(pair[0], turn)]


def _leads_inwards(face: Face, turn: Turn) -> bool:
    return face.probe is not None and np.cross(turn.direction, face.probe[0] - turn.point) @ face.probe[1] > 0


def _touches(face: Face, turn: Turn, steps: int) -> bool:
    return face.probe is not None and face.body.contains(turn.apply(face.probe[0] - face.probe[1], steps))


def _overlaps(body: CadBody, turn: Turn) -> bool:
    inside = (face.probe[0] + face.probe[1] for face in body.faces[:_PROBES] if face.probe is not None)
    steps = {1, -1, turn.sectors // 2}
    return any(body.contains(turn.apply(point, step)) for point in inside for step in steps)


def _refined(turn: Turn, pairs: list[tuple[Face, Face]], slack: float) -> Turn:
    """Centroids are integrated numerically; the corners are exact, so the axis is fitted to them."""
    low, high = (np.vstack([pair[side].corners for pair in pairs]) for side in (0, 1))
    if len(low) < 3 or np.linalg.svd(low - low.mean(axis=0), compute_uv=False)[1] < 100 * slack:
        return turn
    high = high[KDTree(high).query(turn.apply(low))[1]]
    rotation = Rotation.align_vectors(high - high.mean(axis=0), low - low.mean(axis=0))[0]
    return _turn(rotation, low.mean(axis=0), high.mean(axis=0)) or turn
