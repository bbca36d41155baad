"""The solver's and the window's figures of docs/theory/performance.md, as ratios within this run.

    python -m tests.benchmarks.speed [PART ...]

The sweep is 13 nodal diameters × 11 speeds × 10 distinct modes, timed as a whole process. CalculiX solves
one speed, and its time is multiplied by 11. All parts take about 35 minutes, on a quiet machine with
16 GB free. Name some to run only those.
"""

import compileall
import functools
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

CASES = Path(__file__).parents[1] / "cases"
SMALL, MEDIUM = CASES / "blisk-16k.inp", CASES / "blisk-70k.inp"
SPEEDS = 11
CORES = len(os.sched_getaffinity(0))
say = functools.partial(print, flush=True)


def timed(command, **options):
    """Standard output, wall time in s, and peak memory in GB of a process."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, **options)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
        assert status == 0, f"{command} failed"
        output.seek(0)
        return output.read(), seconds, usage.ru_maxrss * 1024 / 1e9


def sweep(deck, method="fast", speeds=f"0:12000:{SPEEDS}", repeats=1):
    """Frequencies, the median time and the largest memory."""
    options = ["--rpm", speeds, "--modes", "10", "--method", method, "--csv", "-"]
    runs = [timed([sys.executable, "-m", "bladestudio", "modes", deck, *options]) for _ in range(repeats)]
    texts, seconds, memory = zip(*runs, strict=True)
    return np.loadtxt(io.StringIO(texts[0]), delimiter=",", skiprows=1)[:, 3], np.median(seconds), max(memory)


@functools.cache
def reference():
    hertz, seconds, memory = sweep(SMALL, repeats=5)
    say(f"The sweep of {SMALL.name}, median of 5 on {CORES} cores: {seconds:.2f} s, {memory:.2f} GB")
    return hertz, seconds


def percent_apart(found, expected):
    return 100 * np.abs(found / expected - 1).max()


def calculix(settings=((CORES, 1), (1, CORES), (CORES, CORES))):
    before, times = reference()[1], []
    for solver, blas in settings:
        threads = {"OMP_NUM_THREADS": str(solver), "OPENBLAS_NUM_THREADS": str(blas)}
        with tempfile.TemporaryDirectory() as folder:
            shutil.copyfile(SMALL, Path(folder, "job.inp"))
            text, taken, _ = timed(["ccx", "job"], cwd=folder, env=os.environ | threads)
        assert "Job finished" in text
        say(f"CalculiX, one speed, {solver} solver and {blas} BLAS threads: {taken:.0f} s")
        times.append(taken)
    # A shared machine's speed drifts, so the sweep is timed on both sides of CalculiX.
    seconds = (before + (after := sweep(SMALL, repeats=5)[1])) / 2
    say(f"The sweep again: {after:.2f} s")
    say(f"The sweep: {SPEEDS * min(times) / seconds:.0f} times as fast as the best of these")
    say(f"One speed: {min(times) / sweep(SMALL, speeds='12000', repeats=3)[1]:.0f} times as fast")


def plain():
    (hertz, seconds), (plain_hertz, plain_seconds, _) = reference(), sweep(SMALL, "plain")
    say(f"The plain method: {plain_seconds / seconds:.0f} times as long; ", end="")
    say(f"{len(hertz)} frequencies within {percent_apart(hertz, plain_hertz):.5f} %")


def examples():
    """The fast method between its samples against the plain one, on every bundled wheel's draft mesh."""
    import bladestudio as bs

    for title, path in bs.examples().items():
        study = bs.load_study(path)
        if study.state("modes") == "incomplete":
            continue
        project = study.project.replace(mesh=study.project.mesh.replace(density="draft"))
        speed = project.sweep.from_rpm + 0.63 * (project.sweep.to_rpm - project.sweep.from_rpm)
        fast = bs.solve(project, ["modes"]).result("modes")
        slow = bs.natural_frequencies(project.replace(sweep=project.sweep.replace(method="plain")), [speed])
        apart = percent_apart(bs.frequencies_at(fast, speed), slow.frequencies_hz[:, 0])
        say(f"{title}: {fast.method} within {apart:.5f} % of plain")


def scaled(name, deck):
    (hertz, seconds), (finer_hertz, taken, memory) = reference(), sweep(deck)
    say(f"{name}: {taken / seconds:.1f} times the time, {memory:.2f} GB; ", end="")
    say(f"frequencies move by {percent_apart(finer_hertz, hertz):.2f} %")


def finer(deck, counts):
    import bladestudio as bs
    from tests.benchmarks.finer import subdivided

    geometry = bs.read_mesh(deck).mesh
    mesh = subdivided(geometry.sector, counts)
    index = np.repeat(geometry.material_index, np.prod(counts))
    project = bs.Project(geometry=geometry.replace(sector=mesh, material_index=index))
    with tempfile.TemporaryDirectory() as folder:
        bs.write_deck(project, Path(folder, "finer.inp"))
        scaled(f"{(~mesh.fixed).sum()} unknowns, {3 * len(mesh.low_face)} a face", Path(folder, "finer.inp"))


def resweep():
    import bladestudio as bs

    project = bs.load_study(bs.examples()["Compressor blisk"]).project
    project, times = project.replace(mesh=bs.MeshSettings(density="draft")), []
    for scale in (1.0, 1.05):
        blade = project.geometry.blade
        sections = [section.replace(thickness=scale * section.thickness) for section in blade.sections]
        changed = project.replace(geometry=project.geometry.replace(blade=blade.replace(sections=sections)))
        start = time.perf_counter()
        bs.solve(changed, ["modes"])
        times.append(time.perf_counter() - start)
    say(f"A new sweep after 5 % more thickness: {times[1] / times[0]:.2f} of the first's {times[0]:.1f} s")


def stages():
    """Where the processor time of the sweep goes, on one core."""
    import cProfile
    import pstats
    from unittest.mock import patch

    import bladestudio as bs
    from bladestudio.core import parallel
    from bladestudio.fem.solvers import completeness

    project = bs.Project(
        geometry=bs.read_mesh(SMALL).mesh, sweep=bs.SweepSettings(to_rpm=12000, speed_count=SPEEDS, modes=10)
    )
    profile = cProfile.Profile()
    with patch.object(parallel, "WORKERS", 1), patch.object(completeness, "is_large", lambda sector: True):
        profile.runcall(bs.natural_frequencies, project)
    found = {f"{Path(key[0]).stem}.{key[2]}": row for key, row in pstats.Stats(profile).stats.items()}
    unit = found["cyclic_factor._condense"][3] / found["cyclic_factor._condense"][0]
    say(f"One factorization: {unit:.2f} s. In that unit:")
    for title, names in {
        "the whole solution": ["frequencies.natural_frequencies"],
        "ordering": ["loading.sector_of"],
        "tangent matrices": ["body.tangent"],
        "equilibrium iterations": ["prestress._iterate"],
        "factors of the face": ["cyclic_factor.rough_face_factor"],
        "seeding and growing the basis": ["fast_solver._seed", "fast_solver._enrich"],
        "carrying it to the other speeds": ["fast_solver.suits", "shared_basis.move_to"],
        "dense eigenproblems and residuals": ["fast_solver._ritz", "sweep._interpolant"],
        "the proof that no mode is missed": ["completeness._short"],
    }.items():
        say(f"  {title}: {sum(found[name][3] for name in names) / unit:.1f}")


def window(name):
    screen = [] if os.environ.get("DISPLAY") else ["xvfb-run", "-a", "-s", "-screen 0 1920x1080x24 -noreset"]
    subprocess.run([*screen, sys.executable, "-m", f"tests.benchmarks.{name}"], check=True)


PARTS = {
    "calculix": calculix,
    "70k": lambda: scaled(MEDIUM.name, MEDIUM),
    "160k": lambda: finer(SMALL, (3, 2, 2)),
    "500k": lambda: finer(MEDIUM, (2, 2, 2)),
    "plain": plain,
    "examples": examples,
    "resweep": resweep,
    "stages": stages,
    "start": lambda: window("window_start"),
    "stalls": lambda: window("responsiveness"),
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {', '.join(sorted(unknown))}. Use any of: {' '.join(PARTS)}.")
    compileall.compile_dir(Path(__file__).parents[2] / "bladestudio", quiet=1)  # As an installation has it.
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
