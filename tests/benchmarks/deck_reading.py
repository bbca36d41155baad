"""Reading a deck of 500,000 nodes, against one a tenth that size.

    python -m tests.benchmarks.deck_reading

Time is the least processor time of five readings. Memory is the peak that one reading allocates.
"""

import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.formats.meshes.abaqus.reader import read_abaqus

LINEAR = 1.3
"""The most by which the cost of a node may grow."""


def write_bar(path, length, width=20):
    """A bar of 20-node bricks, with gapped node numbers in a random order, a set and a step."""
    cells = np.array(list(np.ndindex(length, width, width)))
    lattice = (2 * cells[:, None] + 1 + shape_of(Kind.BRICK20).nodes).astype(int)
    size = 2 * np.array([length, width, width]) + 1
    keys, elements = np.unique(np.ravel_multi_index(lattice.reshape(-1, 3).T, size), return_inverse=True)
    points = np.column_stack(np.unravel_index(keys, size)) / 3000
    numbers = 3 * np.random.default_rng(0).permutation(len(points)) + 1
    with path.open("w") as stream:
        stream.write("*NODE, NSET=NALL\n")
        np.savetxt(stream, np.column_stack([numbers, points]), "%d, %.12e, %.12e, %.12e")
        stream.write("*ELEMENT, TYPE=C3D20, ELSET=EALL\n")
        table = np.column_stack([np.arange(len(cells)) + 1, numbers[elements].reshape(-1, 20)])
        np.savetxt(stream, table, "%d, " * 15 + "%d,\n" + "%d, " * 4 + "%d")
        stream.write("*NSET, NSET=BASE\n")
        np.savetxt(stream, numbers[points[:, 2] == 0], "%d,")
        stream.write(
            "*MATERIAL, NAME=M\n*ELASTIC\n2e11, 0.3\n*DENSITY\n7800.\n"
            "*SOLID SECTION, ELSET=EALL, MATERIAL=M\n"
            "*BOUNDARY\nBASE, 1, 3\n*STEP\n*FREQUENCY\n6\n*END STEP\n"
        )


def measured(path):
    """Nodes, seconds and MB."""
    seconds = []
    for _ in range(5):
        start = time.process_time()
        read_abaqus(path)
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    nodes = len(read_abaqus(path).nodes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([nodes, min(seconds), peak / 2**20])


def main():
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for length in (29, 291):
            write_bar(path := Path(folder, "bar.inp"), length)
            results.append(measured(path))
            print("{:7.0f} nodes: {:.3f} s, {:.0f} MB".format(*results[-1]))
    nodes, seconds, memory = results[1] / results[0]
    linear = max(seconds, memory) <= LINEAR * nodes
    print(f"Ratios: nodes {nodes:.1f}, time {seconds:.1f}, memory {memory:.1f}. Linear: {linear}")
    return not linear


if __name__ == "__main__":
    sys.exit(main())
