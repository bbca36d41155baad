"""Reads gmsh's .msh files, versions 2.2 and 4.1, text and binary."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.formats.meshes.mesh_file import Line, MeshFile
from bladestudio.formats.meshes.toolkit.draft import Block, Draft, distinct_nodes, grouped
from bladestudio.formats.meshes.toolkit.gmsh_stream import Stream, sections
from bladestudio.formats.meshes.toolkit.numbers import to_real
from bladestudio.formats.meshes.toolkit.source import SourceFiles
from bladestudio.formats.meshes.toolkit.topology import midside_order

# gmsh's element types by dimension, each with its count of nodes.
_COUNTS = (
    {15: 1},
    {1: 2, 8: 3},
    {2: 3, 3: 4, 9: 6, 10: 9, 16: 8},
    {4: 4, 5: 8, 6: 6, 7: 5, 11: 10, 12: 27, 13: 18, 14: 14, 17: 20, 18: 15, 19: 13},
)
_TYPES = {code: (dimension, n) for dimension, counts in enumerate(_COUNTS) for code, n in counts.items()}
_KINDS = {
    **{2: Kind.SHELL3, 3: Kind.SHELL4, 4: Kind.TET4, 5: Kind.BRICK8, 6: Kind.WEDGE6, 7: Kind.PYRAMID5},
    **{11: Kind.TET10, 12: Kind.BRICK20, 13: Kind.WEDGE15, 14: Kind.PYRAMID13},
    **{17: Kind.BRICK20, 18: Kind.WEDGE15, 19: Kind.PYRAMID13},
}
_EDGES = {
    Kind.TET10: "01 12 20 30 32 31",
    Kind.BRICK20: "01 03 04 12 15 23 26 37 45 47 56 67",
    Kind.WEDGE15: "01 02 03 12 14 25 34 35 45",
    Kind.PYRAMID13: "01 03 04 12 14 23 24 34",
}
_NAME = re.compile(rb'^[ \t]*+([0-3])[ \t]+(\d{1,12})[ \t]+"(.*)"', re.M)
_NOUNS = ("Point", "Curve", "Surface", "Volume")


@dataclass(frozen=True)
class _Run:
    """Elements of one type. `owners` (e,): the physical group in version 2, the entity in version 4."""

    numbers: np.ndarray
    rows: np.ndarray
    places: np.ndarray
    owners: np.ndarray


class _Content:
    def __init__(self, source: SourceFiles, version: int) -> None:
        self.source, self.version = source, version
        self.names: dict[tuple[int, int], str] = {}
        self.physical: dict[tuple[int, int], list[int]] = {}
        self.nodes = [(np.empty(0, np.int64), np.empty((0, 3)), np.empty(0, np.int64))]
        self.runs: dict[int, list[_Run]] = defaultdict(list)
        self.transforms: list[np.ndarray] = []

    def read(self, stream: Stream) -> None:
        name = stream.name.lower()
        readers = {
            (2, "nodes"): self._nodes_2,
            (2, "elements"): self._elements_2,
            (4, "nodes"): self._nodes_4,
            (4, "elements"): self._elements_4,
            (4, "entities"): self._entities,
            (4, "periodic"): self._periodic_4,
        }
        if reader := readers.get((self.version, name)):
            reader(stream)
            stream.finish()
        elif name == "physicalnames":
            for dimension, tag, text in _NAME.findall(stream.body):
                self.names[int(dimension), int(tag)] = text.decode("utf-8", "replace")
        elif name == "periodic":
            for match in re.finditer(rb"Affine([^\n]*)", stream.body):
                values = [to_real(word) for word in match[1].decode("latin-1").split()]
                self.transforms += [np.array(values)] if len(values) == 16 and None not in values else []
        elif name in ("partitionedentities", "parametricnodes"):
            raise self.source.error(
                stream.place, "save the mesh without partitions and without parametric coordinates."
            )

    def _nodes_2(self, stream: Stream) -> None:
        count, size = stream.text_count(), stream.step("int") + 3 * stream.step("real")
        stream.need("int", count * size // stream.step("int"))
        places = stream.places(count, size)
        if stream.types:
            layout = np.dtype([("number", stream.types["int"]), ("point", stream.types["real"], 3)])
            table = np.frombuffer(stream.body, layout, count, stream.at)
            numbers, points = table["number"], table["point"]
        else:
            table = stream.peek("real", 4 * count).reshape(-1, 4)
            numbers, points = table[:, 0], table[:, 1:]
        self.nodes.append((stream.whole(numbers), points.astype(float), places))
        stream.at += count * size

    def _nodes_4(self, stream: Stream) -> None:
        for _ in range(stream.take("size", 4)[0]):
            dimension, _, parametric = stream.take("int", 3).tolist()
            count, width = stream.one("size"), 3 + (dimension % 4 if parametric else 0)
            stream.need("size", count)
            places, numbers = stream.places(count, stream.step("size")), stream.take("size", count)
            self.nodes.append((numbers, stream.take("real", count * width).reshape(-1, width)[:, :3], places))

    def _elements_2(self, stream: Stream) -> None:
        left = stream.text_count()
        while left > 0:
            head = stream.whole(stream.peek("int", 3)).tolist()
            code, count, tags = head if stream.types else (head[1], 1, head[2])
            if count < 1 or tags < 0:
                raise stream.error("an element's header is damaged. Export the mesh again.")
            width = 1 + tags + _node_count(stream, code)
            if count > 1:
                stream.take("int", 3)
            else:
                width += 3 if stream.types else 2
                count = _alike(stream, width, slice(0 if stream.types else 1, 3), left)
            stream.need("int", count * width)
            places = stream.places(count, width * stream.step("int"))
            table = stream.take("int", count * width).reshape(count, width)
            first = width - _TYPES[code][1]
            numbers = table[:, first - tags - 1 if stream.types else 0]
            owners = table[:, first - tags] if tags else np.zeros(count, np.int64)
            self.runs[code].append(_Run(numbers, table[:, first:], places, owners))
            left -= count

    def _elements_4(self, stream: Stream) -> None:
        for _ in range(stream.take("size", 4)[0]):
            _, entity, code = stream.take("int", 3).tolist()
            count, width = stream.one("size"), 1 + _node_count(stream, code)
            stream.need("size", count * width)
            places = stream.places(count, width * stream.step("size"))
            table = stream.take("size", count * width).reshape(count, width)
            self.runs[code].append(_Run(table[:, 0], table[:, 1:], places, np.full(count, entity)))

    def _entities(self, stream: Stream) -> None:
        for dimension, count in enumerate(stream.take("size", 4).tolist()):
            for _ in range(count):
                tag = stream.one("int")
                stream.take("real", 6 if dimension else 3)
                self.physical[dimension, tag] = np.abs(stream.take("int", stream.one("size"))).tolist()
                if dimension:
                    stream.take("int", stream.one("size"))

    def _periodic_4(self, stream: Stream) -> None:
        for _ in range(stream.one("size")):
            stream.take("int", 3)
            if len(values := stream.take("real", stream.one("size"))) == 16:
                self.transforms.append(values)
            stream.take("size", 2 * stream.one("size"))

    def groups_of(self, dimension: int, owner: int) -> list[str]:
        own = [owner] if owner else []
        tags = self.physical.get((dimension, owner), []) if self.version == 4 else own
        return [self.names.get((dimension, tag)) or f"{_NOUNS[dimension]} {tag}" for tag in tags]


def _node_count(stream: Stream, code: int) -> int:
    if code not in _TYPES:
        raise stream.error(f"gmsh's element type {code} cannot be read. Mesh with order 1 or 2.")
    return _TYPES[code][1]


def _alike(stream: Stream, width: int, header: slice, most: int) -> int:
    """How many records from here on have the same header. The window grows, so that the time is linear."""
    most, count = min(most, stream.left("int") // width), 1
    while count < most:
        count = min(8 * count, most)
        headers = stream.peek("int", count * width).reshape(count, width)[:, header]
        if not (same := (headers == headers[0]).all(axis=1)).all():
            return int(same.argmin())
    return count


def read_gmsh(path: Path | str) -> MeshFile:
    """Physical groups of the highest dimension become element sets, and the others node sets."""
    source = SourceFiles(path)
    version, streams = sections(source)
    content = _Content(source, version)
    for stream in streams:
        content.read(stream)
    numbers, points, places = (np.concatenate(column) for column in zip(*content.nodes, strict=True))
    keep = distinct_nodes(source, numbers, points, places)
    runs = {
        code: _Run(*(np.concatenate([getattr(run, key) for run in parts]) for key in vars(parts[0])))
        for code, parts in content.runs.items()
    }
    runs = {code: run for code, run in runs.items() if len(run.numbers)}
    top = max([2, *(_TYPES[code][0] for code in runs)])
    solids = {code: _block(source, code, run) for code, run in runs.items() if _TYPES[code][0] == top}
    draft = Draft(source, numbers[keep], points[keep], [block for block, _ in solids.values()])
    if top == 2:
        source.notes.append(
            "The file holds surfaces only. If it should hold a solid, mesh in 3D and give the volume a "
            "physical group, without which gmsh does not save it."
        )
    parts: tuple[dict[str, list[np.ndarray]], ...] = (defaultdict(list), defaultdict(list))
    for code, run in runs.items():
        if code in solids:
            members = draft.elements.find(solids[code][1], run.places)
        else:
            members = draft.nodes.find(run.rows, run.places, "an element")
        for owner, chosen in grouped(run.owners):
            for name in content.groups_of(_TYPES[code][0], owner):
                source.spend(run.places[0], members[chosen].size)
                parts[code in solids][name].append(members[chosen].ravel())
    node_sets, element_sets = ({k: np.unique(np.concatenate(v)) for k, v in p.items()} for p in parts)
    return draft.mesh_file(node_sets=node_sets, element_sets=element_sets, **_cyclic(content.transforms))


def _block(source: SourceFiles, code: int, run: _Run) -> tuple[Block, np.ndarray]:
    """The distinct elements, and for each of the run the number under which it is kept."""
    if (kind := _KINDS.get(code)) is None:
        raise source.error(
            run.places[0],
            "the mesh has second-order surfaces and no volume. Give the volume a physical group, without "
            "which gmsh does not save it, or mesh shells with order 1.",
        )
    if run.rows.shape[1] > kind.node_count:
        source.notes.append(f"Nodes inside faces and elements are left out, which gives the {kind.title}.")
    rows = run.rows[:, midside_order(kind, _EDGES[kind])] if kind in _EDGES else run.rows
    # Version 2 writes an element once for each physical group that it is in.
    corners = np.ascontiguousarray(rows[:, : kind.corner_count]).view(f"V{8 * kind.corner_count}").ravel()
    _, first, inverse = np.unique(corners, return_index=True, return_inverse=True)
    kept = np.sort(first)
    block = Block(kind, run.numbers[kept], rows[kept], run.places[kept], np.empty((len(kept), 0)))
    return block, run.numbers[first][inverse]


def _cyclic(transforms: list[np.ndarray]) -> dict[str, Any]:
    """The count and the axis, if every periodic link turns by the same whole fraction of a circle."""
    found = []
    for matrix in (values.reshape(4, 4) for values in transforms):
        turn = matrix[:3, :3]
        if not (np.abs(matrix) < 1e30).all() or not np.allclose(turn @ turn.T, np.eye(3), atol=1e-6):
            return {}
        angle = np.arccos(np.clip((np.trace(turn) - 1) / 2, -1, 1))
        if angle < 1e-3 or np.linalg.det(turn) < 0 or abs((2 * np.pi / angle + 0.5) % 1 - 0.5) > 1e-3:
            return {}
        direction = np.linalg.svd(turn - np.eye(3))[2][2]
        point = np.linalg.lstsq(np.eye(3) - turn, matrix[:3, 3], rcond=1e-4)[0]
        direction = direction * np.sign(direction[np.abs(direction).argmax()])
        found.append((round(2 * np.pi / angle), Line(point, direction)))
    if len({count for count, _ in found}) != 1:
        return {}
    return {"sectors": found[0][0], "cyclic_axis": found[0][1]}
