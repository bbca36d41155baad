"""The built-in cases of balancing."""

import math

import numpy as np

from bladestudio.analysis.balancing.joints import parameter_of
from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.core.progress import Progress
from bladestudio.model.balancing import Balancing, CorrectionPlanes, JointErrors, RotorModes
from bladestudio.model.project import Project
from bladestudio.model.rotor import Bearing, Rotor, RotorJoint, RotorPart, ShaftSegment

_ENDS = Bearing(position=0), Bearing(position=1)


def unbalance(solve: Solver, progress: Progress) -> Quantities:
    """Gleizer's equation (12) alone, with the sums ΣA² and ΣB² of his table 1, in kg and cm.

    It builds no rotor: the text does not give their dimensions.
    """
    rotors = {1: (39.4e6, 4.13e4, 1.127), 2: (56.8e6, 5.95e4, 1.353), 4: (17.1e6, 2.97e4, 0.913)}
    rotors[5] = 6.8e6, 0.17e4, 0.298
    errors = np.array([0.084e-3, 0.49e-2])
    return {
        f"rotor{number}_kg_cm": (float(parameter_of(errors * np.sqrt(sums))), reference, 0.5)
        for number, (*sums, reference) in rotors.items()
    }


def uniform_shaft(solve: Solver, progress: Progress) -> Quantities:
    """A steel shaft of 1 m by 20 mm on rigid bearings at its ends, against (nπ/l)² √(EI/ρA)."""
    shaft = ShaftSegment(length=1, outer_diameter=0.02, young=210e9, density=7850)
    project = Project(balancing=Balancing(rotor=Rotor(shaft=(shaft,), bearings=_ENDS)))
    speeds = solve(project, ["critical_speeds"]).result("critical_speeds").speeds_rpm
    lowest_hz = math.pi / 2 * 0.02 / 4 * math.sqrt(210e9 / 7850)
    return {f"f{n}_hz": (float(speeds[n - 1] / 60), n**2 * lowest_hz, 0.1) for n in (1, 2, 3)}


def two_disk_rotor(solve: Solver, progress: Progress) -> Quantities:
    """Masses m at l/4 and 3l/4 on a weightless shaft with rigid bearings at its ends, against closed forms.

    It has a joint at l/8 and splits at another, at l/2, where plane C lies. A and B are at l/8 and 7l/8.

    Modes. Equal loads P on the masses deflect them by P l³/48EI, and opposite ones by P l³/384EI, which
    gives ω². The first shape is 35/88 in A and B, 8/11 at the masses and 1 in C. The second is ±1 at the
    masses.

    Unbalance. A kink θ and an offset δ at a move a mass at z > a by (θa, δ)(1 − z/l) off the bearings' line,
    and one at z < a by (θ(l − a), −δ) z/l. The errors are independent, so their effects add as squares.
    The first joint puts 3s/4 and s/4 on the masses, with s = m √((θl/8)² + δ²). The split's kink puts k/2
    on each, with k = mθl/4, and its offset ∓mδ/4. So the total is U = √(s² + k²), and the second mode
    gets √(s² + m²δ²)/2.

    The first mode under each scheme:
    1. It gets 8/11 U, and with its modal mass of 2m (8/11)² moves by that over 2ζ times this.
    2. The weights in A and B add up to −U, which leaves (8/11 − 35/88) U.
    3. The left half alone has s/2 at l/4, and takes −s/3 in A and −s/6 in C. With its counterweights in A
       and B, the latter adds −(1 − 35/88) s/6 to scheme 2, which leaves 11/48 s and 29/88 k.
    4. Only what the balanced left half leaves remains: (8/11 − 2/3 · 35/88 − 1/3) s/2 = 17/264 s.
    """
    mass, kink, offset, damping = 20.0, 0.1e-3, 20e-6, 0.02
    rotor = Rotor(
        parts=(RotorPart(position=0.25, mass=mass), RotorPart(position=0.75, mass=mass)),
        joints=(RotorJoint(position=0.125), RotorJoint(position=0.5, splits=True)),
        bearings=_ENDS,
        shaft=(ShaftSegment(length=1, outer_diameter=0.04, young=210e9, density=0),),
    )
    settings = Balancing(
        rotor=rotor,
        planes=CorrectionPlanes(a=0.125, b=0.875),
        errors=JointErrors(kink_mrad=1e3 * kink, offset=offset),
        modes=RotorModes(count=2),
        damping_percent=100 * damping,
    )
    solved = solve(Project(balancing=settings), ["balancing"])
    speeds, schemes = solved.result("critical_speeds").speeds_rpm, solved.result("balancing")
    unit_rpm = 30 / math.pi * math.sqrt(210e9 * math.pi * 0.04**4 / 64 / mass)
    s, k = mass * math.hypot(kink / 8, offset), mass * kink / 4
    total, first = math.hypot(s, k), schemes.parameters[0]
    unbalances = {
        "initial": (solved.result("initial_unbalance").parameter, total),
        "mode1_scheme1": (first[0], 8 / 11 * total),
        "mode1_scheme2": (first[1], 29 / 88 * total),
        "mode1_scheme3": (first[2], math.hypot(11 / 48 * s, 29 / 88 * k)),
        "mode1_scheme4": (first[3], 17 / 264 * s),
        "mode2_scheme1": (schemes.parameters[1, 0], math.hypot(s, mass * offset) / 2),
    }
    amplitude = 8 / 11 * total / (2 * damping * 2 * mass * (8 / 11) ** 2)
    pairs = {
        "critical1_rpm": (speeds[0], math.sqrt(48) * unit_rpm),
        "critical2_rpm": (speeds[1], math.sqrt(384) * unit_rpm),
        **{f"{name}_g_mm": (1e6 * found, 1e6 * exact) for name, (found, exact) in unbalances.items()},
        "mode1_amplitude_um": (1e6 * schemes.outcomes[0].amplitude, 1e6 * amplitude),
    }
    return {name: (float(found), exact, 0.01) for name, (found, exact) in pairs.items()}
