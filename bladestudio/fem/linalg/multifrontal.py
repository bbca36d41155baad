"""Multifrontal factorization of a sector's interior, which leaves the Schur complement on its faces.

One real factorization thus serves every nodal diameter. The pivot blocks are kept inverted, so that
a solve with many right-hand sides is nothing but matrix products.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from bladestudio.core.parallel import WORKERS, is_spread, slices, spread
from bladestudio.fem.linalg import lapack
from bladestudio.fem.linalg.dissection import Front, Run, dissect, link, node_order

_PARALLEL_DEPTH = WORKERS.bit_length()
_BAND = 640
"""Rows of a large front that one core takes at a time."""
_LARGE_FACTOR = 2_000_000
"""Numbers, from which one solve is worth two threads."""

_Step = tuple[slice, np.ndarray, np.ndarray, np.ndarray]


class Multifrontal:
    """The `Ordering` of nested dissection."""

    def __init__(self, points: np.ndarray, elements: np.ndarray, interior: np.ndarray) -> None:
        self._root = dissect(points, elements, interior)
        self.places = node_order(self._root, elements, len(points))
        self.interior = np.concatenate([front.nodes for front in self._root.walk()])

    def analyse(self, element_dofs: np.ndarray, block_sizes: np.ndarray, size: int) -> None:
        self._element_dofs = element_dofs
        link(self._root, element_dofs, block_sizes, size)

    def patches(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        return ((front.elements, front.unknowns) for front in self._root.walk() if not front.children)

    def stored_numbers(self) -> tuple[int, int]:
        sizes = [(front.own.stop - front.own.start, len(front.border)) for front in self._root.walk()]
        largest_front = max(sum(size) ** 2 for size in sizes)
        return sum(own * (own + border) for own, border in sizes), 3 * largest_front // 2

    def factorize(self, matrices: np.ndarray, tick: Callable[[], None], count_only: bool) -> "_Factor":
        return _Factor(self._root, matrices, self._element_dofs, tick, count_only)


class _Factor:
    """The `PartialFactor` of element matrices (e, k, k) on unknowns (e, k)."""

    def __init__(
        self,
        root: Front,
        matrices: np.ndarray,
        unknowns: np.ndarray,
        tick: Callable[[], None],
        count_only: bool,
    ) -> None:
        self._tick, self._count_only = tick, count_only
        self._blocks: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        self._negatives: list[int] = []
        self._schur = [self._eliminate(root, matrices, unknowns, 0)]
        self.negative = sum(self._negatives)
        self._steps = self._steps_of(root)
        large = sum(panel.size for _, panel in self._blocks.values()) > _LARGE_FACTOR
        self._branches = [self._steps_of(child) for child in root.children] if large else []

    def take_schur(self) -> np.ndarray:
        return self._schur.pop()

    def _steps_of(self, root: Front) -> list[_Step]:
        return [(f.own, f.border, *self._blocks[id(f)]) for f in root.walk() if id(f) in self._blocks]

    def _eliminate(self, front: Front, matrices: np.ndarray, unknowns: np.ndarray, depth: int) -> np.ndarray:
        """What the front passes on, in the lower triangle."""

        def below(child: Front) -> np.ndarray:
            return self._eliminate(child, matrices, unknowns, depth + 1)

        own, border = front.own.stop - front.own.start, len(front.border)
        if not front.children:
            dense = _assemble(front.unknowns, matrices[front.elements], unknowns[front.elements])
            columns, rest = dense[:, :own].copy(), dense[own:, own:]
        else:
            updates = spread(below, front.children) if depth < _PARALLEL_DEPTH else map(below, front.children)
            pending = list(zip(front.children, updates, strict=True))
            del updates
            columns, rest = np.zeros((own + border, own)), np.zeros((border, border))
            while pending:
                _extend_add(columns, rest, *pending.pop())
        self._tick()
        if own:
            self._pivot(front, columns[:own], columns[own:], rest)
        return rest

    def _pivot(self, front: Front, block: np.ndarray, panel: np.ndarray, rest: np.ndarray) -> None:
        try:
            inverse = lapack.inverse_cholesky(block)
        except lapack.NotPositive:
            if not self._count_only:
                raise
            values, vectors = np.linalg.eigh(block)
            self._negatives.append(int((values < 0).sum()))
            # The panel's square is taken off below, so the negative part is given back twice.
            panel, signs = panel @ (vectors / np.sqrt(np.abs(values))), values < 0
            lapack.add_square(rest, np.ascontiguousarray(panel[:, signs]), 2.0)
        else:
            block[:] = inverse
            self._in_bands(lambda rows: lapack.times_transposed(panel[rows], block), len(panel))

        def update(rows: slice) -> None:
            lapack.add_square(rest[rows, rows], panel[rows], -1.0)
            lapack.subtract_product(rest[rows, : rows.start], panel[rows], panel[: rows.start])

        self._in_bands(update, len(panel))
        if not self._count_only:
            self._blocks[id(front)] = block, panel

    def _in_bands(self, work: Callable[[slice], None], rows: int) -> None:
        def band(part: slice) -> None:
            self._tick()
            work(part)

        spread(band, slices(rows, _BAND)[::-1] if rows > 1.5 * _BAND else [slice(0, rows)])

    def forward(self, loads: np.ndarray) -> np.ndarray:
        steps = self._steps
        if self._by_branches():
            # The branches share only rows above them, so each one's changes simply add up.
            shared, done = self._branches[-1][-1][0].stop, sum(map(len, self._branches))
            starts = [np.vstack([loads[:shared], 0 * loads[shared:]]) for _ in self._branches]
            spread(lambda pair: _forward(*pair), zip(self._branches, starts, strict=True))
            for branch, solved in zip(self._branches, starts, strict=True):
                rows = slice(branch[0][0].start, branch[-1][0].stop)
                loads[rows] = solved[rows]
                loads[shared:] += solved[shared:]
            steps = steps[done:]
        _forward(steps, loads)
        self._tick()
        return loads

    def backward(self, values: np.ndarray) -> np.ndarray:
        branches = self._branches if self._by_branches() else []
        _backward(self._steps[sum(map(len, branches)) :], values)
        spread(lambda branch: _backward(branch, values), branches)
        self._tick()
        return values

    def _by_branches(self) -> bool:
        return bool(self._branches) and all(self._branches) and not is_spread()


def _forward(steps: list[_Step], loads: np.ndarray) -> None:
    for own, border, inverse, panel in steps:
        loads[own] = solved = inverse @ loads[own]
        rows = loads.take(border, axis=0)
        lapack.subtract_product(rows, panel, solved, transposed=False)
        loads[border] = rows


def _backward(steps: list[_Step], values: np.ndarray) -> None:
    for own, border, inverse, panel in reversed(steps):
        values[own] = inverse.T @ (values[own] - panel.T @ values.take(border, axis=0))


def _assemble(front_unknowns: np.ndarray, matrices: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
    """Held DOFs sort past the front's last unknown and land in a row that is cut off."""
    size = len(front_unknowns) + 1
    local = np.searchsorted(front_unknowns, unknowns)
    places = local[:, :, None] * size + local[:, None, :]
    return np.bincount(places.ravel(), matrices.ravel(), size * size).reshape(size, size)[:-1, :-1]


def _extend_add(columns: np.ndarray, rest: np.ndarray, child: Front, update: np.ndarray) -> None:
    """Add a child's lower triangle to its parent's pivot columns, and to the rest of its front."""
    own = columns.shape[1]
    pivots = [run for run in child.runs if run[1].start < own]
    others = [(rows, slice(to.start - own, to.stop - own)) for rows, to in child.runs[len(pivots) :]]
    _add_runs(columns, update, child.runs, pivots)
    _add_runs(rest, update, others, others)


def _add_runs(target: np.ndarray, update: np.ndarray, rows: list[Run], columns: list[Run]) -> None:
    """By blocks, unless these are too small to pay. Entries above the diagonal may come along."""
    if not columns:
        return
    first, last = columns[0][0].start, columns[-1][0].stop
    if last - first > 16 * len(columns):

        def add(band: Run) -> None:
            source, part = update[band[0]], target[band[1]]
            for start, end in columns:
                if (width := min(start.stop, band[0].stop) - start.start) > 0:
                    part[:, end.start : end.start + width] += source[:, start.start : start.start + width]

        bands = [band for run in rows for band in _bands(*run)]
        spread(add, bands) if len(update) > 1.5 * _BAND else list(map(add, bands))
    else:
        places = np.concatenate([np.arange(end.start, end.stop) for _, end in columns])
        for start, end in rows:
            stop = min(start.stop, last)
            target[end, places[: stop - first]] += update[start, first:stop]


def _bands(start: slice, end: slice) -> list[Run]:
    """A long run in pieces, so that little above the diagonal is touched."""
    edges = [*range(0, start.stop - start.start, 192), start.stop - start.start]
    return [
        (slice(start.start + a, start.start + b), slice(end.start + a, end.start + b))
        for a, b in pairwise(edges)
    ]
