"""Small studies for the tests of the commands and the report. Each is solved once."""

from functools import cache

import numpy as np

import bladestudio as bs
from bladestudio.analysis.mistuning.solution import modes
from bladestudio.core.paths import resource
from bladestudio.study.analyses import ANALYSES
from tests.analysis.fatigue.cases import STEEL
from tests.forced import damped, pushed
from tests.mistuned_wheels import reduced_model
from tests.study.sample_study import PROJECT as THREE_BRICKS

NAMES = "<b>&amp;</b> Лопатка №3", "=1+1", "_$\\frac{$ {{7*7}}"
"""Of the project, its source and its band. Each means something to HTML, a spreadsheet or Matplotlib."""
TIP = 0.155, 0.0, 0.0015


def example(name):
    return bs.load_study(resource("examples", f"{name}.bladestudio")).project


def wheel():
    """Six flat blades, whose lowest mode of two nodal diameters meets order 4 inside the band."""
    return bs.Project(
        name=NAMES[0],
        geometry=bs.flat_wheel(6, 0.003, 0.035, 0.095, 0.155, 0.02),
        blade_part=bs.Part(material=STEEL.replace(source="Mill certificate 77")),
        mesh={"density": "draft"},
        static={"speed_rpm": 3000, "prestress": "linear"},
        sweep={"to_rpm": 6500, "speed_count": 2, "modes": 2, "prestress": "linear"},
        operation={
            "sources": [pushed(4, TIP, name=NAMES[1])],
            "bands": [{"name": NAMES[2], "low_rpm": 4400, "high_rpm": 5400}],
        },
        damping=damped(0.003),
    )


@cache
def usual():
    return bs.solve(wheel())


@cache
def three_bricks():
    """The smallest wheel that can be mistuned, at rest."""
    settings = {"order": 4, "speed_rpm": 0, "force": "axial", "amplitude": "tip", "loss_factor": 0.03}
    project = THREE_BRICKS.replace(sweep={"to_rpm": 0, "modes": 5}, operation={}, mistuning=settings)
    return bs.solve(project, ["modes"])


def mistuned():
    project, sweep = three_bricks().project, three_bricks().result("modes")
    count = sweep.solid.mesh.sectors
    percent = np.random.default_rng(0).normal(0, 1, count)
    model = reduced_model(project, sweep, 0.02)
    hertz, vectors = modes(model, percent / 100)
    shapes = (model.amplitude_rows[:, 0] @ vectors[:, :count]).T
    blades = [{"name": f"@{k}", "value": value} for k, value in enumerate(percent)]
    studies = {
        "monte_carlo": {"samples": 20, "curve_levels": 2, "curve_samples": 20},
        "blade_order": {"blades": blades, "meaning": "frequency_percent", "trials": 100},
        "worst_pattern": {"starts": 1},
        "intentional_pattern": {"candidates": 8},
        "identification": {
            "modes": {"frequencies_hz": hertz[:count], "amplitudes": shapes},
            "direction": "axial",
        },
    }
    patterns = [{"quantity": "stiffness", "unit": "percent", "values": percent.tolist()}]
    study = three_bricks().with_project(
        project.replace(mistuning=project.mistuning.replace(patterns=patterns), studies=studies)
    )
    return bs.solve(study, ["mistuning", "imitation", *studies])


def redesigned():
    """A blade alone, which is quick to solve many times."""
    blade = wheel().geometry.replace(disk=None)
    project = wheel().replace(
        geometry=blade,
        sweep=wheel().sweep.replace(modes=1),
        detuning={
            "limits": {"bounds": [{"dimension": "vane count", "low": -1, "high": 1}]},
            "sweep": {"parameters": [{"dimension": "vane count", "low": 0, "high": 2, "steps": 3}]},
            "designs": [
                {
                    "name": NAMES[2],
                    "geometry": blade,
                    "blade_part": wheel().blade_part,
                    "sources": wheel().operation.sources,
                }
            ],
        },
    )
    study = bs.solve(project, ["convergence", "sensitivity", "metal_map", "comparison"])
    # A sweep and a search would only solve more designs like these two.
    first, second = (trial.design for trial in study.result("comparison").trials)
    changes = [{"dimension": "vane count", "amount": 1}]
    trials = [
        {"design": first},
        {"changes": changes, "design": second},
        {"changes": [{"dimension": "vane count", "amount": 2}], "fault": "No mesh."},
    ]
    made = {
        "design_sweep": {"parameters": project.detuning.sweep.parameters, "trials": trials},
        "detuning": {
            "found": False,
            "changes": changes,
            "before": first,
            "after": second,
            "shortfalls": [],
            "steps": trials,
        },
    }
    for name, values in made.items():
        stamp = {"density": "draft", "fingerprint": ANALYSES[name].fingerprint(project)}
        study = bs.Study(project, {**study.results, name: ANALYSES[name].result_type.checked(values | stamp)})
    return study


def side_questions():
    """What else can be asked of the usual wheel."""
    peak, place = usual().result("resonances").resonances[0], dict(zip("xyz", TIP, strict=True))
    project = wheel().replace(
        duty={"dwells": [{"speed_rpm": peak.speed_rpm, "hours": 1}]},
        test={
            "gauges": [{"name": "Root", "x": 0.11, "y": 0, "z": 0.0015}],
            "peaks": [{"speed_rpm": peak.speed_rpm, "frequency_hz": peak.frequency_hz, "stress": 4e7}],
        },
        disk_alone={"diameters": 1, "circles": 0},
        shrouded_ring={"thickness": 0.002, "width": 0.01, "modes": 1},
        damping_tools={"damper": {"mode": {"kind": "solved", **place}}},
        crack=example("cracked-blade").crack.replace(
            levels=[{"order": 4, "mode": 1}], point={**place, "x": 0.1}
        ),
    )
    names = "life gauges beam disk_rings disk_elasticity shrouded_ring blade_damper crack_resonance"
    return bs.solve(usual().with_project(project), names.split())


@cache
def without_wheel():
    """A rotor, a cracked blade and damping records."""
    project = bs.Project(
        crack=example("cracked-blade").crack,
        damping_tools=example("model-wheel-8").damping_tools.replace(damper={}),
        balancing=example("built-up-rotor").balancing,
    )
    return bs.solve(project)
