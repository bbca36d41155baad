"""Flapwise bending of a cantilever of variable section: integral equations, Rayleigh and Southwell."""

import numpy as np

from bladestudio.analysis.classical.beam.results import Estimate, IteratedMode
from bladestudio.analysis.classical.beam.stations import Beam

MOST_ITERATIONS = 60
_STEPS = 1000
_SHOWN_POINTS = 101
_SETTLED = 1e-6


class Cantilever:
    """The beam at rest, on a fine grid that holds its stations. Its root is clamped or elastic."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.radius = np.union1d(np.linspace(beam.radius[0], beam.radius[-1], _STEPS + 1), beam.radius)
        self._steps, sections = np.diff(self.radius), beam.at(self.radius)
        self.lengths = (np.append(self._steps, 0) + np.append(0, self._steps)) / 2
        self.rigidity = beam.moduli(self.radius, 0.0)[0] * sections.flap_inertia
        self.masses = beam.density * sections.area * self.lengths
        for place, mass in beam.point_masses:
            self.masses[np.abs(self.radius - place).argmin()] += mass
        self._setting = sections.setting

    def _from_root(self, values: np.ndarray) -> np.ndarray:
        return np.append(0, np.cumsum(self._steps * (values[1:] + values[:-1]) / 2))

    def bend(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Deflection and slope under forces at the grid's points: the book's four integrations."""
        shear = np.cumsum(forces[::-1])[::-1][1:]
        moment = np.append(np.cumsum((shear * self._steps)[::-1])[::-1], 0)
        slope = self._from_root(moment / self.rigidity)
        if self.beam.root == "elastic":
            slope += moment[0] / self.beam.root_stiffness
        return self._from_root(slope), slope

    def iterate(self, count: int) -> tuple[IteratedMode, ...]:
        """Each pass bends the beam by the inertia of the last shape, and removes the lower modes from it."""
        x = (self.radius - self.radius[0]) / self.beam.span
        shown, found, modes = np.linspace(0, 1, _SHOWN_POINTS), list[np.ndarray](), []

        def purified(shape: np.ndarray) -> np.ndarray:
            for lower in found:
                shape = shape - lower * (self.masses @ (lower * shape)) / (self.masses @ lower**2)
            return shape

        for number in range(count):
            guess = purified(x ** (number + 1))
            shapes, hertz = [guess / guess[np.abs(guess).argmax()]], []
            for _ in range(MOST_ITERATIONS):
                bent = purified(self.bend(self.masses * shapes[-1])[0])
                peak = np.abs(bent).max()
                hertz.append(peak**-0.5 / (2 * np.pi))
                shapes.append(bent / peak)
                if np.abs(shapes[-1] - shapes[-2]).max() < _SETTLED:
                    break
            found.append(shapes[-1])
            coarse = np.array([np.interp(shown, x, shape) for shape in shapes])
            modes.append(IteratedMode(frequencies_hz=np.array(hertz), shapes=coarse))
        return tuple(modes)

    def rayleigh(self) -> tuple[Estimate, ...]:
        """Upper bounds in Hz from the beam's static deflections, whose strain energy is the load's work."""
        estimates = []
        for method, forces in (
            ("tip_load", 1.0 * (self.radius == self.radius[-1])),
            ("uniform_load", self.lengths),
        ):
            shape = self.bend(forces)[0]
            hertz = np.sqrt(forces @ shape / (self.masses @ shape**2)) / (2 * np.pi)
            estimates.append(Estimate(method=method, value=hertz))
        return tuple(estimates)

    def southwell(self) -> float:
        """Equations (47) and (49) for the first mode, less the softening in the plane of rotation."""
        shape = self.radius - self.radius[0]
        for _ in range(10):
            shape, slope = self.bend(self.masses * shape / shape[-1])
        stiffening = (self.masses * self.radius) @ self._from_root(slope**2)
        softening = self.masses @ (shape * np.cos(self._setting)) ** 2
        return float((stiffening - softening) / (self.masses @ shape**2))


def book_southwell(beam: Beam) -> tuple[Estimate, ...]:
    """The three estimates for a clamped turbine blade, from its mean diameter over its length."""
    ratio = (beam.radius[0] + beam.radius[-1]) / beam.span
    setting = beam.at(np.linspace(beam.radius[0], beam.radius[-1], 101)).setting.mean()
    values = {
        "uniform": 0.8 * ratio - 0.85,
        "tapered": 0.72 * ratio - 1,
        "twisted": 0.81 * ratio - 0.37 - np.cos(setting) ** 2,
    }
    return tuple(Estimate(method=method, value=value) for method, value in values.items())
