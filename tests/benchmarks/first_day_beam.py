"""The whole answer of Beam blade for the compressor example, against its 3D sweep, in one run.

    python -m tests.benchmarks.first_day_beam

The beam starts from the airfoils, with nothing cached. It fails unless it is 50 times faster.
"""

import sys
import time

import bladestudio as bs
from bladestudio.analysis.classical.beam.stations import blade_sections
from bladestudio.geometry.blade.sections import stack_of


def beam_seconds(project):
    """The best of three."""
    seconds = []
    for _ in range(3):
        stack_of.cache_clear()
        blade_sections.cache_clear()
        start = time.perf_counter()
        bs.solve(project, ["beam"])
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def main():
    project = bs.load_study(bs.examples()["Compressor blisk"]).project
    beam, start = beam_seconds(project), time.perf_counter()
    bs.solve(project, ["modes"])
    sweep = time.perf_counter() - start
    print(f"Beam: {beam:.3f} s; 3D sweep: {sweep:.1f} s; {sweep / beam:.0f} times faster")
    return int(sweep < 50 * beam)


if __name__ == "__main__":
    sys.exit(main())
