"""The shrouded ring's answer against the 3D sweep of the same wheel, in one run.

    python -m tests.benchmarks.first_day_shroud

The answer is all that the page shows: every number of waves, the platform's motions and the curves against
contact angle, starting from the airfoils. It fails below 50 times faster. Run it on a quiet machine.
"""

import sys
import time

import bladestudio as bs
from bladestudio.analysis.classical.beam.stations import blade_sections


def _seconds(study, name):
    blade_sections.cache_clear()
    start = time.perf_counter()
    bs.solve(study, [name])
    return time.perf_counter() - start


def ratio():
    """How many times faster the ring is. Its time is the median of five, each from nothing."""
    project = bs.load_study(bs.examples()["Slender blades, as a shrouded ring"]).project
    ring = sorted(_seconds(project, "shrouded_ring") for _ in range(5))[2]
    sweep = _seconds(bs.solve(project, ["mesh"]), "modes")
    print(f"Shrouded ring: {1e3 * ring:.0f} ms; 3D sweep: {sweep:.1f} s; {sweep / ring:.0f} times faster")
    return sweep / ring


if __name__ == "__main__":
    sys.exit(int(ratio() < 50))
