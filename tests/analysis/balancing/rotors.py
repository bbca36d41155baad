"""Rotors for the tests, and a balancing shop that builds and balances them one step at a time.

The shop uses nothing of the product but the input records. Vectors across the axis are complex numbers.
"""

import numpy as np

from bladestudio.model.balancing import Balancing, MeasuredRotor
from bladestudio.model.project import Project
from bladestudio.study.study import solve


def drum(**changes):
    """Uneven, with an overhung fan, gyroscopic wheels, a joint with its own errors, and rows out of order."""
    parts = [(0.03, 9, 0.05, 0.09), (0.3, 14, 0.12, 0.2), (0.45, 11, 0.1, 0), (0.9, 6, 0.02, 0.03)]
    parts += [(0.62, 17, 0.15, 0.28), (0.75, 12, 0.09, 0.1)]
    names = "position", "mass", "diametral_inertia", "polar_inertia"
    joints = [{"position": z, "splits": z == 0.53} for z in (0.07, 0.22, 0.37, 0.53, 0.84)]
    rotor = {
        "parts": [dict(zip(names, part, strict=True)) for part in parts],
        "joints": [*joints, {"position": 0.68, "kink_mrad": 0.4, "offset": 1e-5}],
        "bearings": [{"position": 1.05, "stiffness": 4e7}, {"position": 0.12, "stiffness": 9e7}],
        "shaft": [
            {"length": 0.2, "outer_diameter": 0.05},
            {"length": 0.9, "outer_diameter": 0.07, "inner_diameter": 0.05},
        ],
    }
    errors = {"kink_mrad": 0.15, "offset": 3e-5}
    planes = {"a": 0.17, "c1": 0.45, "c2": 0.62, "b": 0.98}
    stated = {"rotor": rotor, "planes": planes, "errors": errors, "modes": {"shear": True}}
    return Balancing.checked(stated | changes)


def with_rotor(settings, **changes):
    return settings.replace(rotor=settings.rotor.replace(**changes))


def answer(settings, name="balancing"):
    return solve(Project(balancing=settings), [name]).result(name)


class Shop:
    """`count` rotors, each stacked joint by joint with errors of random size and direction."""

    def __init__(self, settings, count, seed=1):
        rotor, random = settings.rotor, np.random.default_rng(seed)
        rows = [(p.position, p.mass, p.diametral_inertia - p.polar_inertia) for p in rotor.parts]
        start = 0
        for tube in rotor.shaft:
            slices = round(tube.length / 0.01)
            mass = tube.density * np.pi / 4 * (tube.outer_diameter**2 - tube.inner_diameter**2) * tube.length
            rows += [(start + tube.length * (n + 0.5) / slices, mass / slices, 0) for n in range(slices)]
            start += tube.length
        self.z, self.mass, self.inertia = np.transpose(rows)
        self.front, self.rear = sorted(bearing.position for bearing in rotor.bearings)
        self.split = next((joint.position for joint in rotor.joints if joint.splits), None)

        def error(own, common):
            size = random.rayleigh(common if own is None else own, count)
            return size * np.exp(2j * np.pi * random.random(count))

        self.joints = [
            (
                joint.position,
                1e-3 * error(joint.kink_mrad, settings.errors.kink_mrad),
                error(joint.offset, settings.errors.offset),
            )
            for joint in sorted(rotor.joints, key=lambda joint: joint.position)
        ]
        self.stack()

    def stack(self):
        self.centres, self.tilts = map(np.array, zip(*map(self.walk, self.z), strict=True))

    def walk(self, to):
        """The stack's centre and direction at a position, with the leftmost part held straight."""
        centre, direction, reached = 0 * self.joints[0][1], 0 * self.joints[0][1], 0
        for position, kink, offset in self.joints:
            if position < to:
                centre = centre + direction * (position - reached) + offset
                direction, reached = direction + kink, position
        return centre + direction * (to - reached), direction

    def spin(self, piece="whole"):
        """The forces and couples of a piece that turns about the line through its two supports."""
        ends, mounted = (self.front, self.rear), np.ones_like(self.z)
        if piece == "left":
            ends, mounted = (self.front, self.split - 1e-12), self.z < self.split
        if piece == "right":
            ends, mounted = (self.split + 1e-12, self.rear), self.z > self.split
        first, last = (self.walk(end)[0] for end in ends)
        axis = (last - first) / (ends[1] - ends[0])
        runout = self.centres - first - np.outer(self.z - ends[0], axis)
        return (mounted * self.mass)[:, None] * runout, (mounted * self.inertia)[:, None] * (
            self.tilts - axis
        )

    def correction(self, loads, weights, left, right):
        """The two weights that bring the machine's readings to zero. A weight is (position, vectors)."""
        forces, couples = loads
        force = forces.sum(axis=0) + sum(weight for _, weight in weights)
        moment = self.z @ forces + couples.sum(axis=0) + sum(z * weight for z, weight in weights)
        return list(
            zip((left, right), np.linalg.solve([[1, 1], [left, right]], [-force, -moment]), strict=True)
        )

    def balanced_halves(self, a, c1, c2, b):
        return self.correction(self.spin("left"), [], a, c1) + self.correction(self.spin("right"), [], c2, b)

    def modal(self, loads, weights, modes):
        """(modes, rotors)."""

        def at(curves, z):
            return np.array([np.interp(z, modes.positions, curve) for curve in curves])

        total = at(modes.shapes, self.z) @ loads[0] + at(modes.slopes, self.z) @ loads[1]
        return total + sum(np.outer(at(modes.shapes, z), weight) for z, weight in weights)

    def trim(self, loads, weights, planes, modes, mode):
        """Scheme 4: infer the split's errors from two readings, then cancel their force, moment and mode."""
        a, _, _, b = planes
        readings = [weight for _, weight in self.correction(loads, weights, a, b)]
        stack, trials = (self.joints, self.centres, self.tilts), []
        for kink, offset in np.eye(2)[:, :, None]:
            self.joints = [(self.split, kink, offset)]
            self.stack()
            trials.append(self.spin())
        self.joints, self.centres, self.tilts = stack
        response = [[weight[0] for _, weight in self.correction(trial, [], a, b)] for trial in trials]
        errors = np.linalg.solve(np.transpose(response), readings)
        excitation = np.array([self.modal(trial, [], modes)[mode, 0] for trial in trials]) @ errors
        places = np.unique(planes)
        effects = [np.ones(len(places)), places, np.interp(places, modes.positions, modes.shapes[mode])]
        wanted = [sum(readings), a * readings[0] + b * readings[1], -excitation]
        free = np.where((places == a) | (places == b), 1e4, 1)  # Only the inner weights are kept light.
        return list(zip(places, free[:, None] * np.linalg.pinv(effects * free) @ wanted, strict=True))

    def batch(self, a, c1, c2, b):
        """What the machine reads on each rotor when it has been joined from balanced halves."""
        (_, left), (_, right) = self.correction(self.spin(), self.balanced_halves(a, c1, c2, b), a, b)
        return tuple(
            MeasuredRotor(
                unbalance_a=abs(first),
                angle_a_deg=np.angle(-first, deg=True) % 360,
                unbalance_b=abs(second),
                angle_b_deg=np.angle(-second, deg=True) % 360,
            )
            for first, second in zip(left, right, strict=True)
        )


def rayleigh_parameter(vectors):
    """From the mean size."""
    return np.abs(vectors).mean(axis=-1) / np.sqrt(np.pi / 2)
