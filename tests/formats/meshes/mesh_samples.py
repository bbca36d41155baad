"""Elements and checks that the tests of the mesh readers share."""

import warnings

import numpy as np
from hypothesis import strategies as st

from bladestudio.core.elements import Kind, groups
from bladestudio.core.errors import InputError
from bladestudio.fem.elements.shapes import jacobians, shape_of

_SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
_TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
_CORNERS = {
    "BRICK": [*_SQUARE, *((x, y, 1) for x, y, _ in _SQUARE)],
    "WEDGE": [*_TRIANGLE, *((x, y, 1) for x, y, _ in _TRIANGLE)],
    "TET": [*_TRIANGLE, (0, 0, 1)],
    "PYRAMID": [*_SQUARE, (0.5, 0.5, 1)],
    "SHELL3": _TRIANGLE,
    "SHELL4": _SQUARE,
}


def unit_element(kind):
    corners = np.array(next(c for name, c in _CORNERS.items() if kind.name.startswith(name)), float)
    return np.vstack([corners, corners[np.array(kind.edges)].mean(axis=1)])[: kind.node_count]


def volumes(mesh):
    """Of each element of a `MeshFile`; a shell's area."""
    result = np.zeros(len(mesh.elements))
    for kind, indices, rows in groups(mesh.elements, mesh.kinds):
        points, weights = shape_of(kind).mass_rule
        result[indices] = jacobians(kind, mesh.nodes[rows], points) @ weights
    return result


def has_straight_edges(mesh):
    """True only if each midside node stands in the column of its own edge."""
    return all(
        np.allclose(mesh.nodes[rows[:, kind.corner_count :]], mesh.nodes[rows[:, kind.edges]].mean(axis=2))
        for kind, _, rows in groups(mesh.elements, mesh.kinds)
        if kind.node_count > kind.corner_count
    )


def numbers(mesh, indices):
    return sorted(mesh.node_numbers[indices].tolist())


def write(folder, name, text):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def as_saved(text, comment):
    """The file as other systems and editors save it. `comment` makes a comment line of some text."""
    noted = comment("Лопатка рабочего колеса") + "\n" + text
    return {
        "crlf": text.replace("\n", "\r\n").encode(),
        "bom": text.encode("utf-8-sig"),
        "utf-16": text.encode("utf-16"),
        "cp1251": noted.encode("cp1251"),
        "lower case": text.lower().encode(),
        "blank lines": text.replace("\n", "  \n\n").encode(),
    }


_JUNK = [
    b"",
    b"0",
    b"-1",
    b"9",
    b"1e29",
    b"1e-320",
    b"999999999",
    b"nan",
    b",",
    b" ",
    b"\n",
    b"*",
    b"+",
    b"\xff",
    b".",
]
EDITS = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 5), st.sampled_from(_JUNK)), min_size=1, max_size=4
)


def damaged(data, edits):
    for seed, how, junk in edits:
        at, lines = seed * 7919 % (len(data) + 1), data.split(b"\n")
        row = seed % len(lines)
        data = (
            data[:at] + junk + data[at + max(len(junk), 1) :],
            data[:at] + junk + data[at:],
            data[:at],
            b"\n".join(lines[:row] + lines[row + 1 :]),
            b"\n".join([*lines[:row], lines[at % len(lines)], *lines[row:]]),
            data[:at] + bytes([48 + seed % 10]) + data[at + 1 :],
        )[how]
    return data


def read_or_refuse(reader, path):
    """A damaged file gives a mesh that holds together, or a message with its name. No warning either."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            mesh = reader(path)
    except InputError as error:
        assert path.name in str(error)
        return
    assert np.isfinite(mesh.nodes).all()
    assert mesh.elements.shape[1] >= max(Kind(kind).node_count for kind in mesh.kinds)
    for indices in (mesh.elements, *mesh.node_sets.values()):
        assert 0 <= indices.min() <= indices.max() < len(mesh.nodes)
