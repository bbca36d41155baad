"""10,000 random wheels of 24 and of 92 blades, against the dissertation's way.

    python -m tests.benchmarks.monte_carlo

That way is a dense complex solve with 5 unknowns a sector at each of 400 frequencies. A few samples of it
are timed on the same cores. Run it on a quiet machine; it takes about four minutes.
"""

import time
import tracemalloc

import numpy as np

from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter
from bladestudio.analysis.mistuning.monte_carlo.study import simulate
from bladestudio.core.parallel import WORKERS, serial_blas, spread
from bladestudio.model.mistuning_studies import MonteCarlo
from tests.mistuned_wheels import solved, swept_peak, wheel_model, wheel_study

SAMPLES = 10_000
SETTINGS = MonteCarlo(samples=SAMPLES, scatter_percent=1, curve_levels=0)


def dense_seconds(blades, samples):
    """For each sample. The time of a dense solve does not depend on the numbers in it."""
    size, random = 5 * blades, np.random.default_rng(0)
    stiffness, mass = random.standard_normal((2, size, size))
    stiffness, force = stiffness * (1 + 0.006j), np.ones(size, complex)

    def sample(_):
        return max(
            np.abs(np.linalg.solve(stiffness - w**2 * mass, force)).max() for w in np.linspace(1, 2, 400)
        )

    start = time.perf_counter()
    spread(sample, range(samples * WORKERS))
    return (time.perf_counter() - start) / (samples * WORKERS)


def peak_error(judge, samples):
    scatter, model = Scatter(0.01, "frequency", SETTINGS.seed), judge.model

    def error(index):
        wheel = scatter.wheel(index, model.tuned)
        return abs(judge.factor(wheel) * judge.tuned.value / swept_peak(model, wheel.stiffness) - 1)

    return max(spread(error, range(samples)))


def megabytes(judge, samples):
    tracemalloc.start()
    simulate(judge, judge.model.tuned, SETTINGS.replace(samples=samples))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure(blades, dense_samples, swept_samples, memory_samples):
    study = wheel_study(blades, "normal")
    start = time.perf_counter()
    result = solved(study, "monte_carlo", SETTINGS).result("monte_carlo")
    whole = time.perf_counter() - start
    judge = Judge.of(wheel_model(blades, "normal"), "amplitude")
    start = time.perf_counter()
    simulate(judge, judge.model.tuned, SETTINGS)
    sampling = time.perf_counter() - start
    dense = SAMPLES * dense_seconds(blades, dense_samples)
    print(f"{blades} blades, {judge.model.size} coordinates, {WORKERS} cores")
    print(f"  Dense solves, scaled to {SAMPLES} samples: {dense:.0f} s")
    print(f"  The samples alone: {sampling:.1f} s, {dense / sampling:.0f} times faster")
    print(f"  The whole study, with its reduced models: {whole:.1f} s, {dense / whole:.0f} times faster")
    print(f"  Reduced model against a richer one: {result.baseline.model_error_percent:.2f} %", flush=True)
    print(f"  Largest error of {swept_samples} peaks: {100 * peak_error(judge, swept_samples):.3f} %")
    sizes = ", ".join(f"{megabytes(judge, count):.2f} MB for {count}" for count in memory_samples)
    print(f"  Peak memory of the samples: {sizes}", flush=True)


if __name__ == "__main__":
    with serial_blas():
        measure(24, 10, SAMPLES, (1000, SAMPLES, 100_000))
        measure(92, 2, 500, (1000, SAMPLES))
