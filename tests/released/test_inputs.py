"""An analysis's inputs, with those of what it needs, cover all that it reads of the project.

An omission would show a stale result as solved. A field is checked only on the branches that a case
takes, so the cases state all that they can, and differ in their choices.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest

import bladestudio as bs
from tests.released.omissions import omissions, watched
from tests.released.record import SAVED, analyses, needs_of
from tests.study.sample_study import PROJECT as THREE_BRICKS

KNOWN = {}
"""By case and analysis: the fields that its inputs are known to omit. Mending one removes it here."""


def saved(what):
    return bs.load_study(SAVED[f"version-1-{what}"])


def hot_part(temperature_c):
    """Of a material whose every property depends on the temperature."""
    steel = saved("life").project.blade_part.material
    cold = steel.table[0].replace(poisson=0.3, yield_strength=7e8, expansion=1.2e-5)
    warm = cold.replace(temperature_c=400, young=0.9 * cold.young, yield_strength=6e8, tensile_strength=8e8)
    return bs.Part(material=steel.replace(table=[cold, warm]), temperature_c=temperature_c)


def hot_blade():
    """A crystal under steady loads, with all that the design studies take."""
    project, part = saved("comparison").project, hot_part(200)
    crystal = part.material.replace(symmetry="cubic", directional=[{"shear_12": 9e10}])
    return project.replace(
        blade_part=part.replace(material=crystal, orientation={"tilt_deg": 5}),
        loads={
            "gas": {"stations": [{"span_percent": 0, "lift": 50}]},
            "temperature": {"stations": [{"radius": 0.1, "temperature_c": 60}]},
        },
        sweep=project.sweep.replace(to_rpm=7000, speed_count=2, modes=2),
        detuning=project.detuning.replace(
            limits={"bounds": [{"dimension": "vane count", "low": -2, "high": 2}]},
            sweep={"parameters": [{"dimension": "vane count", "low": 0, "high": 1, "steps": 2}]},
        ),
    )


def mistuned_wheel():
    """Two materials, and unequal blades that the sources drive and that fatigue takes into account."""
    project, place = saved("life").project, {"x": 0.155, "y": 0, "z": 0.0015}
    (source,) = project.operation.sources
    return project.replace(
        geometry=bs.flat_wheel(6, 0.003, 0.035, 0.095, 0.155, 0.02),
        blade_part=hot_part(200),
        disk_part=hot_part(100),
        static={"speed_rpm": 40000, "prestress": "linear"},  # Past the yield strength, which it warns of.
        sweep={"to_rpm": 6500, "speed_count": 2, "modes": 2, "prestress": "linear"},
        operation=project.operation.replace(sources=[source.replace(count=4)]),
        damping=project.damping.replace(by_diameter=[{"nodal_diameter": 2, "aerodynamic": 0.005}]),
        duty=project.duty.replace(dwells=[{"speed_rpm": 4900, "spread_percent": 10}]),
        test={
            "gauges": [{**place, "x": 0.11}],
            "peaks": [{"speed_rpm": 4800, "frequency_hz": 320, "stress": 4e7}],
        },
        mistuning={
            "order": 4,
            "patterns": [{"quantity": "stiffness", "unit": "percent", "values": [1, -2, 0, 3, -1, 2]}],
        },
        studies={
            "monte_carlo": {"about": "pattern", "measure": "stress", "samples": 10, "curve_levels": 0},
            "worst_pattern": {"starts": 1},
        },
        disk_alone={"diameters": 1, "circles": 0},
        shrouded_ring={"thickness": 0.002, "width": 0.01, "modes": 1},
        damping_tools={"damper": {"mode": {"kind": "solved", **place}}},
        crack=project.crack.replace(levels=[{"order": 4, "mode": 1}]),
    )


def imported_wheel():
    """A deck with its own materials, at rest, under a force and a damping of the study's own."""
    project = THREE_BRICKS.replace(sweep={"to_rpm": 0, "modes": 5}, operation={})
    percent = np.random.default_rng(0).normal(0, 1, 12).tolist()
    hertz = bs.solve(project, ["modes"]).result("modes").frequencies_hz[:4, 0, 0]
    shapes = np.cos(np.outer(range(4), range(12)) * np.pi / 6)
    return project.replace(
        mistuning={
            **{"order": 4, "speed_rpm": 0, "force": "axial", "amplitude": "tip", "loss_factor": 0.03},
            "patterns": [{"quantity": "stiffness", "unit": "percent", "values": percent}],
        },
        studies={
            "monte_carlo": {"samples": 10, "curve_levels": 2, "curve_samples": 10},
            "blade_order": {
                "blades": [{"name": f"B{k}", "value": value} for k, value in enumerate(percent)],
                "meaning": "frequency_percent",
                "trials": 100,
            },
            "intentional_pattern": {"candidates": 8},
            "identification": {
                "modes": {"frequencies_hz": hertz, "amplitudes": shapes},
                "direction": "axial",
            },
            "imitation": {"test_wheel": "identified", "frequencies": 5},
        },
    )


def measured_rotor():
    project = saved("rotor").project
    errors = project.balancing.errors.replace(source="batch")
    return project.replace(balancing=project.balancing.replace(errors=errors))


_BUILT = {make.__name__: make for make in (hot_blade, mistuned_wheel, imported_wheel, measured_rotor)}
CASES = {
    "blade": "mesh static resonances response fatigue allowables gauges",
    "life": "modes life crack_resonance",
    "wheel": "beam disk_rings disk_elasticity decay resonance_width hysteresis lift_damping blade_damper",
    "damper": "damper",
    "ring": "shrouded_ring",
    "crack": "crack_curves crack_life crack_fit crack_defects",
    "rotor": "joint_errors initial_unbalance critical_speeds balancing best_planes",
    "measured_rotor": "initial_unbalance balancing best_planes",
    "hot_blade": "mesh static modes response fatigue allowables beam convergence sensitivity metal_map "
    "design_sweep comparison detuning",
    "mistuned_wheel": "mesh static modes resonances response fatigue life allowables gauges mistuning "
    "monte_carlo worst_pattern imitation beam disk_rings disk_elasticity shrouded_ring blade_damper "
    "crack_resonance",
    "imported_wheel": "mesh static modes mistuning monte_carlo blade_order intentional_pattern "
    "identification imitation",
}
"""The analyses that are checked on each saved project, or on each that is built above."""


@cache
def study_of(case):
    needs = [need for name in CASES[case].split() for need in needs_of(analyses()[name])]
    return bs.solve(_BUILT[case]() if case in _BUILT else saved(case), needs)


def test_every_analysis_has_a_case():
    assert {name for names in CASES.values() for name in names.split()} == set(analyses())
    assert all(name in CASES[case].split() for case, name in KNOWN)


@pytest.mark.parametrize(("case", "name"), [(case, name) for case in CASES for name in CASES[case].split()])
def test_the_inputs_cover_what_is_read(case, name):
    assert omissions(analyses()[name], study_of(case)) == KNOWN.get((case, name), set())


def test_an_omitted_field_is_found():
    class Forgetful:
        """The friction damper, with a fingerprint that lacks the mode's mass."""

        def __getattr__(self, name):
            return getattr(analyses()["damper"], name)

        def fingerprint(self, project):
            damper = project.damping_tools.damper
            return damper and repr(damper.model_dump(exclude={"mode": {"mass"}}))

    assert omissions(Forgetful(), study_of("damper")) == {"damping_tools.damper.mode.mass"}


def test_reads_are_seen_on_other_threads_and_through_copies():
    def run(project):
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(lambda: project.sweep.modes).result(), project.static.replace().speed_rpm

    result, read = watched(run, bs.Project())
    assert result == (6, 10000)
    paths = {".".join(path) for _, path in read}
    assert paths == {"sweep", "sweep.modes", "static", "static.speed_rpm", "static.prestress"}
