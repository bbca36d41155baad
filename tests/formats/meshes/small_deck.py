"""A deck of three bricks, made without the deck writer: a ring sector whose last brick is the blade."""

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of

NODES = shape_of(Kind.BRICK20).nodes

SECTORS = 12

_GRID = np.array([NODES + np.array([2 * ring, 0, 0]) for ring in range(3)]).reshape(-1, 3)
GRID, _INDEX = np.unique(_GRID, axis=0, return_inverse=True)
ELEMENTS = _INDEX.reshape(3, 20)
_RADIUS, _ANGLE = 0.04 + 0.01 * GRID[:, 0], np.pi / SECTORS * GRID[:, 1]
POINTS = np.column_stack([_RADIUS * np.cos(_ANGLE), _RADIUS * np.sin(_ANGLE), 0.002 * GRID[:, 2]])
BORE = np.flatnonzero(GRID[:, 0] == -1)
LOW, HIGH = (np.flatnonzero(GRID[:, 1] == side) for side in (-1, 1))

TIE = """*SURFACE, NAME=SLOW, TYPE=NODE
LOW
*SURFACE, NAME=SHIGH, TYPE=NODE
HIGH
*TIE, CYCLIC SYMMETRY, NAME=T1
SHIGH, SLOW
*CYCLIC SYMMETRY MODEL, N=12, TIE=T1
0., 0., 0., 0., 0., 1.
"""


def listing(values):
    return "".join(f"{value},\n" for value in values)


def node_lines(points=POINTS, numbers=None):
    numbers = np.arange(1, len(points) + 1) if numbers is None else numbers
    return "".join(
        f"{n}, {x:.13e}, {y:.13e}, {z:.13e}\n" for n, (x, y, z) in zip(numbers, points, strict=True)
    )


def element_lines(numbers=None):
    table = ELEMENTS + 1 if numbers is None else numbers[ELEMENTS]
    return "".join(
        f"{n}, {', '.join(map(str, row[:15]))},\n{', '.join(map(str, row[15:]))}\n"
        for n, row in enumerate(table, 1)
    )


def deck(points=POINTS, numbers=None):
    numbers = np.arange(1, len(points) + 1) if numbers is None else numbers
    return f"""** Units: m, kg, s
*NODE, NSET=NALL
{node_lines(points, numbers)}*ELEMENT, TYPE=C3D20, ELSET=EALL
{element_lines(numbers)}*ELSET, ELSET=BLADE
3
*NSET, NSET=BORE
{listing(numbers[BORE])}*NSET, NSET=LOW
{listing(numbers[np.setdiff1d(LOW, BORE)])}*NSET, NSET=HIGH
{listing(numbers[np.setdiff1d(HIGH, BORE)])}*MATERIAL, NAME=STEEL
*ELASTIC
2.1e11, 0.3
*DENSITY
7850.
*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL
*BOUNDARY
BORE, 1, 3
{TIE}*STEP, NLGEOM
*STATIC
*DLOAD
EALL, CENTRIF, 394784.176044, 0., 0., 0., 0., 0., 1.
*END STEP
*STEP, PERTURBATION
*FREQUENCY
4
*SELECT CYCLIC SYMMETRY MODES, NMIN=0, NMAX=6
*END STEP
"""
