"""Which points make one section. Each way gives a proposal, which the sections' shapes then judge."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import length, unit
from bladestudio.formats.blades.points import PointFile
from bladestudio.geometry.curves import arc_lengths
from bladestudio.model.wheel import MAX_IMPORTED_SECTIONS

FEWEST_POINTS = 6
_MOST_PIECES = 2 * MAX_IMPORTED_SECTIONS


@dataclass(frozen=True)
class Piece:
    """Points (p, 3) in the file's order, and where they start, for messages."""

    place: str
    points: np.ndarray


def proposals(files: list[PointFile]) -> Iterator[list[Piece]]:
    """Divisions of the files into sections or sides: as they are labelled, then as the points lie."""
    seen = set()
    ways = [_ways(file) for file in files]
    while True:
        labels = [next(way, None) for way in ways]
        if all(own is None for own in labels):
            return
        pairs = zip(files, labels, strict=True)
        pieces = [piece for file, own in pairs for piece in _pieces(file, own)]
        key = tuple((piece.place, len(piece.points)) for piece in pieces)
        if key not in seen:
            seen.add(key)
            yield pieces


def _ways(file: PointFile) -> Iterator[np.ndarray]:
    points = file.points
    yield from file.groupings
    yield np.zeros(len(points), int)
    if len(points) >= 2 * FEWEST_POINTS:
        yield _by_closing(points)
        yield _by_jumps(points)
        for axis in range(3):
            yield _by_levels(points[:, axis])
            yield _by_levels(length(np.delete(points, axis, axis=1)))
        yield _by_nearness(points)


def _pieces(file: PointFile, labels: np.ndarray | None) -> list[Piece]:
    if labels is None or len(np.unique(labels)) > _MOST_PIECES:
        labels = np.zeros(len(file.points), int)
    order = np.argsort(labels, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    return [Piece(f"{file.name}, line {file.lines[rows[0]]}", file.points[rows]) for rows in groups]


def _by_closing(points: np.ndarray) -> np.ndarray:
    """A section ends where its first point comes again."""
    labels, start, label = [], 0, 0
    rows = points.tolist()
    for index, row in enumerate(rows):
        labels.append(label)
        if index - start >= FEWEST_POINTS and row == rows[start]:
            start, label = index + 1, label + 1
    return np.array(labels)


def _outstanding(sizes: np.ndarray) -> np.ndarray:
    """Flags the few sizes above the widest gap, by ratio, among the largest."""
    ranked = np.sort(sizes)[::-1][: min(len(sizes) // 3, _MOST_PIECES) + 1]
    ranked = np.maximum(ranked, 1e-3 * ranked[0] + 1e-300)
    return sizes > ranked[np.argmax(ranked[:-1] / ranked[1:]) + 1]


def _by_jumps(points: np.ndarray) -> np.ndarray:
    """A section ends where the next point lies a step along the span, the direction least travelled."""
    steps = np.diff(points, axis=0)
    span = np.linalg.eigh(unit(steps).T @ unit(steps))[1][:, 0]
    return np.concatenate([[0], np.cumsum(_outstanding(abs(steps @ span)))])


def _by_levels(heights: np.ndarray) -> np.ndarray:
    """Sections on planes or cylinders, in any order of the rows."""
    ranked = np.sort(heights)
    return np.searchsorted(ranked[:-1][_outstanding(np.diff(ranked))], heights)


def _by_nearness(points: np.ndarray) -> np.ndarray:
    """Sections that lie further apart than their own points, in any order of the rows."""
    from scipy.cluster.hierarchy import fcluster, linkage

    if len(points) > 6000:  # the table of distances grows with the square
        return np.zeros(len(points), int)
    tree = linkage(points, "single")
    return fcluster(tree, tree[~_outstanding(tree[:, 2]), 2].max(), "distance")


def is_open(points: np.ndarray) -> bool:
    """Whether a curve runs from one place to another, as a side does, and not there and back."""
    return bool(arc_lengths(points)[-1] <= 1.7 * length(points[-1] - points[0]))


def whole_sections(pieces: list[Piece]) -> list[Piece]:
    """The pieces, with each lone side joined to the one that shares its ends."""
    sections = [piece for piece in pieces if not is_open(piece.points)]
    sides = [piece for piece in pieces if is_open(piece.points)]
    while sides:
        side = sides.pop(0)
        ends = side.points[[0, -1]]
        options = [(index, way) for index in range(len(sides)) for way in (1, -1)]
        gaps = [length(sides[index].points[::way][[-1, 0]] - ends).max() for index, way in options]
        if not gaps or min(gaps) >= 0.25 * length(ends[1] - ends[0]):
            raise InputError(
                f"{side.place}: the curve that starts here does not go round a section, and no other side "
                "joins its ends. Give both sides of every section; if the file is cut short, export it again."
            )
        index, way = options[int(np.argmin(gaps))]
        sections.append(Piece(side.place, np.vstack([side.points, sides.pop(index).points[::way]])))
    return sections
