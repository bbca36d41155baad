"""The strip of the rim's surface that carries a blade's root to the disk's mid-surface.

The rim is unrolled to (arc, z) in m. A lattice's first index runs from the low cyclic face to the high
one, and its second towards the back face. The root and the line z = `middle` both run through its points.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import length, unit
from bladestudio.geometry.curves import lerp
from bladestudio.geometry.shell.sheet import cell_count, graded, widest_cell
from bladestudio.geometry.spacing import Density

_MARGIN = 0.15  # of the strip's width: how far it reaches past the root, if the rim does
_LEAST_MARGIN = 0.01
_STEEP = 0.15  # the cosine of the angle to the axis beyond which a root is better met by columns


@dataclass(frozen=True)
class Strip:
    """points (a, b, 2); the root's (p, 2) among them; and the arcs (a,) of those on the mid-surface.

    For a root in the disk's plane the strip has no width, and b is 1. For one that runs across the rim,
    `spine` is the first index of the lattice line on which it stands.
    """

    points: np.ndarray
    root: np.ndarray
    arcs: np.ndarray
    spine: int | None = None


@dataclass(frozen=True)
class RimLayout:
    """The rim between the `faces`, with the arc measured at `radius`, where a sector is `pitch` long."""

    faces: tuple[float, float]
    middle: float
    radius: float
    pitch: float
    density: Density

    def strip(self, root: np.ndarray) -> Strip:
        """The lattice round the root's nodes (p, 2)."""
        round_rim, along_axis = (_least_advance(steps) for steps in unit(np.diff(root, axis=0)).T)
        room = 1 - np.ptp(root[:, 0]) / self.pitch
        if along_axis > (_STEEP if round_rim > 0 and room > 0.05 else 0):
            return self._rows(root)
        if round_rim > 0 and room > 0:
            return self._columns(root)
        raise InputError(
            "The shell model cannot join this blade to the rim: its root's camber line doubles back along "
            "the axis, and also doubles back or overlaps the next blade round the rim. Reduce the root's "
            "camber or stagger, or use the solid model."
        )

    def _cell(self, root: np.ndarray) -> float:
        """The size of a draft cell beside the root."""
        return 0.7 * float(length(np.diff(root, axis=0)).mean()) * self.density.scale

    def _beside(self, root: np.ndarray, gap: float) -> np.ndarray:
        """Distances from the root out to the cyclic face."""
        return graded(0, gap, self._cell(root), widest_cell(self.radius, self.pitch), self.density)

    def _beyond(self, root: np.ndarray, start: float, end: float) -> np.ndarray:
        return graded(start, end, self._cell(root), np.inf, self.density)

    def _bounds(self, root: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The z (2,) between which the root and the mid-surface lie, and those of the strip's edges."""
        inner = np.array([min(root[:, 1].min(), self.middle), max(root[:, 1].max(), self.middle)])
        width, outwards = inner[1] - inner[0], np.array([-1, 1])
        margins = np.minimum((self.faces - inner) * outwards, _MARGIN * width)
        return inner, inner + outwards * np.where(margins > _LEAST_MARGIN * width, margins, 0)

    def _rows(self, root: np.ndarray) -> Strip:
        """A row at each z of the root, so that blades which overlap in angle still fit."""
        line, (inner, outer) = root[np.argsort(root[:, 1])], self._bounds(root)
        more = [self._beyond(root, *ends) for ends in zip(line[[0, -1], 1], inner, strict=True)]
        more += [self._beyond(root, *ends) for ends in zip(inner, outer, strict=True)]
        levels = np.unique(np.concatenate([line[:, 1], [self.middle], *more]))
        beside = self._beside(root, self.pitch / 2)
        arcs = np.concatenate([-beside[::-1], [0], beside])[:, None] + np.interp(levels, *line.T[::-1])
        points = np.stack(np.broadcast_arrays(arcs, levels), axis=-1)
        return Strip(points, root, arcs[:, np.searchsorted(levels, self.middle)], len(beside))

    def _columns(self, root: np.ndarray) -> Strip:
        """A column at each arc of the root, for one that runs round the rim."""
        line, (inner, outer) = root[np.argsort(root[:, 0])], self._bounds(root)
        beside = self._beside(root, (self.pitch - np.ptp(line[:, 0])) / 2)
        arcs = np.concatenate([line[0, 0] - beside[::-1], line[:, 0], line[-1, 0] + beside])
        if inner[0] == inner[1]:
            return Strip(np.column_stack([arcs, np.full(len(arcs), self.middle)])[:, None], root, arcs)
        z = np.pad(line[:, 1], len(beside), constant_values=self.middle)
        borders = [outer[0] + 0 * z, np.minimum(z, self.middle), np.maximum(z, self.middle), outer[1] + 0 * z]
        levels = [borders[0]]
        for start, end in pairwise(borders):
            count = cell_count((end - start).max() / self._cell(root), self.density)
            levels += [*lerp(start, end, np.arange(1, count)[:, None] / count), end]
        return Strip(np.stack(np.broadcast_arrays(arcs[:, None], np.transpose(levels)), axis=-1), root, arcs)


def _least_advance(steps: np.ndarray) -> float:
    """The smallest of the steps in their common direction; negative if they have none."""
    return float(max(steps.min(), -steps.max()))
