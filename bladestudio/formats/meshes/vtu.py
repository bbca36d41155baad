"""Reads a VTK unstructured grid (.vtu). Nodes and elements are numbered from 0, as ParaView shows them."""

from pathlib import Path
from typing import Any

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.formats.meshes import vtu_names as names
from bladestudio.formats.meshes.mesh_file import FileMaterial, Line, MeshFile
from bladestudio.formats.meshes.toolkit.draft import Block, Draft, distinct_nodes, grouped
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT, SourceFiles
from bladestudio.formats.meshes.toolkit.topology import make_right_handed
from bladestudio.formats.meshes.toolkit.vtk_arrays import Tag, VtkFile

MAX_LABELS = 200
"""An integer array with more different values than this is a numbering, not a set of regions."""

# By cell type: the kind, the cell's count of nodes, and the columns to take.
_CELLS = {
    code: (kind, kind.node_count, list(range(kind.node_count))) for kind, code in names.CELL_TYPES.items()
} | {
    8: (Kind.SHELL4, 4, [0, 1, 3, 2]),
    11: (Kind.BRICK8, 8, [0, 1, 3, 2, 4, 5, 7, 6]),
    29: (Kind.BRICK20, 27, list(range(20))),
    32: (Kind.WEDGE15, 18, list(range(15))),
}
_POINTS_LINES_AND_FACES = (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 21, 22, 23, 28, 34)
_UNITS = {1.0: "m", 0.01: "cm", 0.001: "mm", 0.0254: "in"}


class _Grid:
    def __init__(self, source: SourceFiles) -> None:
        self.source, self.document = source, VtkFile(source)
        pieces = [tag for tag in self.document.tags if tag.name == "Piece"]
        if len(pieces) != 1:
            raise source.error(
                pieces[1].line if pieces else 1,
                "the grid must be one piece. In ParaView, apply Clean to Grid and save it again.",
            )
        self.line = pieces[0].line
        points, cells = (self.document.count(pieces[0], f"NumberOf{noun}") for noun in ("Points", "Cells"))
        self.lengths = {"PointData": points, "CellData": cells, "FieldData": 1}
        self.arrays = {(tag.parent, tag.title): tag for tag in self.document.tags if tag.name == "DataArray"}
        tag = self._needed("Points", None)
        self.points = self.document.values(tag, 3 * points).astype(float).reshape(-1, 3)
        distinct_nodes(source, np.arange(points), self.points, np.full(points, tag.line))
        self.types, self.ends = (self._whole(name, cells) for name in ("types", "offsets"))
        self.sizes = np.diff(self.ends, prepend=0)
        if (self.sizes < 0).any() or (self.ends < 0).any():
            raise source.error(self._needed("Cells", "offsets").line, f"the offsets do not rise. {CUT_SHORT}")
        self.connectivity = self._whole("connectivity", int(self.ends.max(initial=0)))
        self.cell_line = self._needed("Cells", "connectivity").line

    def _needed(self, parent: str, title: str | None) -> Tag:
        for key, tag in self.arrays.items():
            if key[0] == parent and title in (None, key[1]):
                return tag
        raise self.source.error(self.line, f"the grid lacks its {title or parent}. {CUT_SHORT}")

    def _whole(self, title: str, count: int) -> np.ndarray:
        if not (tag := self._needed("Cells", title)).is_whole:
            raise self.source.error(tag.line, f"the {title} must be whole numbers. Export the file again.")
        return self.document.values(tag, count)

    def take(self, parent: str, title: str, *widths: int) -> np.ndarray | None:
        """An array (length, width) with a meaning of its own, which then makes no set."""
        spellings = ((parent, name) for name in (title, title.capitalize(), title.upper()))
        for key in spellings:
            if key in self.arrays and (width := self.document.width(self.arrays[key])) in widths:
                tag = self.arrays.pop(key)
                values = self.document.values(tag, self.lengths[parent] * width).reshape(-1, width)
                if not (np.abs(values) < 1e30).all():
                    raise self.source.error(
                        tag.line, f"the array '{title}' holds values that are no numbers."
                    )
                return values
        return None

    def labelled(self, parent: str) -> dict[str, np.ndarray]:
        """The points or cells that each flag, and each value of each integer array, marks."""
        sets = {}
        for (owner, title), tag in self.arrays.items():
            if owner == parent and tag.is_whole and self.document.width(tag) == 1 and title[:3] != "vtk":
                values = self.document.values(tag, self.lengths[parent])
                if np.isin(values, (0, 1)).all():
                    sets[title] = np.flatnonzero(values)
                elif len(np.unique(values)) <= min(MAX_LABELS, max(len(values) - 1, 8)):
                    sets |= {f"{title} {value}": members for value, members in grouped(values)}
        return sets

    def nodes_of(self, cells: np.ndarray) -> np.ndarray:
        sizes = self.sizes[cells]
        return self.connectivity[
            np.repeat(self.ends[cells] - np.cumsum(sizes), sizes) + np.arange(sizes.sum())
        ]


def read_vtu(path: Path | str) -> MeshFile:
    """Integer arrays become sets. Beside solids, a face is a shell only if it has a thickness."""
    source = SourceFiles(path)
    grid = _Grid(source)
    cell_thickness, node_thickness = (
        grid.take(parent, names.THICKNESS, *widths)
        for parent, widths in (("CellData", (1, 4)), ("PointData", (1,)))
    )
    blocks = _blocks(grid, cell_thickness, node_thickness)
    draft = Draft(source, np.arange(len(grid.points)), grid.points, blocks)
    cells = draft.elements.numbers
    # VTK releases and other writers disagree on which way round a wedge goes.
    wedges = np.isin(draft.kinds, (Kind.WEDGE6, Kind.WEDGE15))
    rows = draft.rows[wedges]
    make_right_handed(draft.points, rows, draft.kinds[wedges])
    draft.rows[wedges] = rows
    if (reduced := grid.take("CellData", names.REDUCED, 1)) is not None:
        draft.kinds[(reduced[cells, 0] != 0) & (draft.kinds == Kind.BRICK20)] = Kind.BRICK20_REDUCED
    stated = _supports(grid) | _wheel(grid) | _materials(grid, cells)
    if draft.is_shell.any() and cell_thickness is not None:
        corners = [0, 1, 2, 3, *[0] * 16] if cell_thickness.shape[1] == 4 else [0] * 20
        stated["thickness"] = cell_thickness[cells][:, corners[: draft.rows.shape[1]]].astype(float)
    elif draft.is_shell.any() and node_thickness is not None:
        stated["thickness"] = node_thickness[draft.rows, 0].astype(float)
    return draft.mesh_file(**_sets(grid, draft), **stated)


def _blocks(grid: _Grid, cell_thickness: np.ndarray | None, node_thickness: np.ndarray | None) -> list[Block]:
    source, line, blocks = grid.source, grid.cell_line, []
    has_solids = not np.isin(grid.types, _POINTS_LINES_AND_FACES).all()
    for code, cells in grouped(grid.types):
        if code not in _CELLS:
            if code not in _POINTS_LINES_AND_FACES:
                raise source.error(
                    line,
                    f"cell {cells[0]} is of VTK type {code}, which cannot be read. Use linear or quadratic "
                    "hexahedra, tetrahedra, wedges and pyramids.",
                )
            if code > 2:
                source.skip(line, f"a line or face of VTK type {code}, kept only in node sets", len(cells))
            continue
        kind, size, columns = _CELLS[code]
        if (wrong := grid.sizes[cells] != size).any():
            raise source.error(line, f"cell {cells[wrong][0]} does not have the {size} points of its type.")
        rows = grid.nodes_of(cells).reshape(-1, size)[:, columns]
        if size > kind.node_count:
            source.notes.append(
                f"Nodes inside faces and elements are left out, which gives the {kind.title}."
            )
        if kind.is_shell and has_solids:
            thick: np.ndarray = np.zeros(len(cells), bool)
            if cell_thickness is not None:
                thick = cell_thickness[cells, 0] > 0
            elif node_thickness is not None and len(node_thickness):
                thick = node_thickness.take(rows, mode="clip").min(axis=1) > 0
            if not thick.all():
                source.notes.append("Faces without a thickness are read as node sets, not as shells.")
            cells, rows = cells[thick], rows[thick]
        blocks.append(Block(kind, cells, rows, np.full(len(cells), line), np.empty((len(cells), 0))))
    return blocks


def _sets(grid: _Grid, draft: Draft) -> dict[str, Any]:
    node_sets, element_sets = grid.labelled("PointData"), {}
    index = np.full(len(grid.types), -1)
    index[draft.elements.numbers] = np.arange(len(draft.rows))
    for name, cells in grid.labelled("CellData").items():
        element_sets[name] = np.sort(index[cells][index[cells] >= 0])
        numbers = np.unique(grid.nodes_of(cells[index[cells] < 0]))
        grid.source.spend(grid.cell_line, len(numbers))
        node_sets.setdefault(name, draft.nodes.find(numbers, grid.cell_line, "a cell"))
    return {
        "node_sets": {name: members for name, members in node_sets.items() if len(members)},
        "element_sets": {name: members for name, members in element_sets.items() if len(members)},
    }


def _supports(grid: _Grid) -> dict[str, Any]:
    stated = {}
    for key, title in (("fixed", names.FIXED), ("fixed_rotation", names.FIXED_ROTATION)):
        if (held := grid.take("PointData", title, 3)) is not None:
            stated[key] = held != 0
    if (axes := grid.take("PointData", names.NODE_AXES, 9)) is not None:
        stated["node_axes"] = axes.reshape(-1, 3, 3).astype(float)
    return stated


def _wheel(grid: _Grid) -> dict[str, Any]:
    """What `write_vtu` records of the wheel, which spins about Z."""
    unit, sectors = (grid.take("FieldData", title, 1) for title in (names.UNIT, names.SECTORS))
    stated: dict[str, Any] = {"units": None if unit is None else _UNITS.get(float(unit[0, 0]))}
    if unit is None or sectors is None or sectors[0, 0] < 1:
        return stated
    stated["spin_axis"] = axis = Line(np.zeros(3), np.array([0.0, 0.0, 1.0]))
    if grid.take("PointData", names.CONTACT, 1) is not None:
        grid.source.skip(grid.line, "the contact between the shroud's platforms")
    low, high = (grid.take("PointData", title, 1) for title in names.FACES)
    if low is None or high is None:
        return stated | {"copies": int(sectors[0, 0])}
    faces = (np.flatnonzero(low), np.flatnonzero(high))
    return stated | {"sectors": int(sectors[0, 0]), "cyclic_axis": axis, "cyclic_faces": faces}


def _materials(grid: _Grid, cells: np.ndarray) -> dict[str, Any]:
    columns = [found for title in names.MATERIAL if (found := grid.take("CellData", title, 1)) is not None]
    if len(columns) < len(names.MATERIAL):
        return {}
    table, index = np.unique(np.hstack(columns)[cells].astype(float), axis=0, return_inverse=True)
    if len(table) > MAX_LABELS:
        grid.source.skip(grid.line, f"elastic constants that take more than {MAX_LABELS} values")
        return {}
    place = grid.source.place(grid.line)
    materials = tuple(
        FileMaterial(
            f"Material {i}", place, density, {"young": ((None, young),), "poisson": ((None, poisson),)}
        )
        for i, (young, poisson, density) in enumerate(table.tolist(), 1)
    )
    return {"materials": materials, "material_index": index.ravel()}
