"""The outer faces of the solids that gmsh holds."""

from dataclasses import dataclass
from functools import cached_property

import gmsh
import numpy as np


class CadBody:
    def __init__(self) -> None:
        self.volumes = [tag for _, tag in gmsh.model.getEntities(3)]
        self._boxes = [np.reshape(gmsh.model.getBoundingBox(3, tag), (2, 3)) for tag in self.volumes]
        self.length = float(np.linalg.norm(np.ptp(np.vstack(self._boxes), axis=0)))
        outer = [
            tag for _, tag in gmsh.model.getEntities(2) if len(gmsh.model.getAdjacencies(2, tag)[0]) == 1
        ]
        self.faces = sorted(
            (Face(self, tag, gmsh.model.occ.getMass(2, tag)) for tag in outer), key=lambda f: -f.area
        )
        self.area = sum(face.area for face in self.faces)
        self.volume = sum(abs(gmsh.model.occ.getMass(3, tag)) for tag in self.volumes)

    def contains(self, point: np.ndarray) -> bool:
        return any(
            (low <= point).all() and (point <= high).all() and gmsh.model.isInside(3, tag, point.tolist())
            for tag, (low, high) in zip(self.volumes, self._boxes, strict=True)
        )


@dataclass
class Face:
    body: CadBody
    tag: int
    area: float

    @cached_property
    def corner_tags(self) -> list[int]:
        return sorted({tag for _, tag in gmsh.model.getBoundary([(2, self.tag)], False, False, True)})

    @cached_property
    def corners(self) -> np.ndarray:
        return np.array([gmsh.model.getValue(0, tag, []) for tag in self.corner_tags]).reshape(-1, 3)

    @cached_property
    def landmarks(self) -> np.ndarray:
        """(k, 3): its centroid, its corners and its edges' centroids, which any congruent face has too."""
        edges = [
            tag for tag in gmsh.model.getAdjacencies(2, self.tag)[1] if gmsh.model.occ.getMass(1, tag) > 0
        ]
        centres = [gmsh.model.occ.getCenterOfMass(1, tag) for tag in edges]
        points = [gmsh.model.occ.getCenterOfMass(2, self.tag), *self.corners, *centres]
        if len(self.corners) < 3:
            # Those of a round face lie on one line, which does not fix a turn.
            for tag in edges:
                (start,), (end,) = gmsh.model.getParametrizationBounds(1, tag)
                points += [
                    gmsh.model.getValue(1, tag, [start + share * (end - start)]) for share in (0.25, 0.75)
                ]
        return np.array(points)

    @cached_property
    def probe(self) -> tuple[np.ndarray, np.ndarray] | None:
        """A point of the face, away from its edges, and a short step from it into the solid."""
        low, high = map(np.array, gmsh.model.getParametrizationBounds(2, self.tag))
        shares = np.mgrid[0.07:0.95:7j, 0.08:0.94:7j].reshape(2, -1).T
        for share in shares[np.argsort(np.abs(shares - 0.5).sum(axis=1))]:
            at = (low + share * (high - low)).tolist()
            point = np.array(gmsh.model.getValue(2, self.tag, at))
            if not gmsh.model.isInside(2, self.tag, at, parametric=True):
                continue
            step = 2e-4 * self.body.length * np.array(gmsh.model.getNormal(self.tag, at))
            ahead, behind = self.body.contains(point + step), self.body.contains(point - step)
            if ahead != behind:
                return point, step if ahead else -step
        return None
