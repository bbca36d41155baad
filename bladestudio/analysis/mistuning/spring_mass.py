"""The spring-mass wheel: a mass for each blade and one for each sector of the disk (Do Manh Tung, 3.3)."""

import numpy as np

from bladestudio.analysis.mistuning.model import ReducedModel
from bladestudio.analysis.mistuning.solution import modes
from bladestudio.analysis.mistuning.waves import Waves, coordinates, sector_turns
from bladestudio.core.errors import InputError
from bladestudio.model.base import Record, field

CANTILEVER_MASS_SHARE = 3 / 3.516**2
"""The mass on a spring of 3EI/l³ that has a uniform cantilever's first frequency, over its whole mass."""
_SHARE_WEIGHT = 0.1


class SpringMass(Record):
    """Masses in kg and stiffnesses in N/m."""

    blades: int = field("Blades", "And sectors.", ge=2, le=2000)
    blade_mass: float = field("Blade mass", "mb", gt=0)
    blade_stiffness: float = field("Blade stiffness", "kb, between a blade and its sector.", gt=0)
    disk_mass: float = field("Disk mass", "Md, of one sector.", gt=0)
    disk_stiffness: float = field("Disk stiffness", "kd, between a sector and the ground.", ge=0)
    coupling_stiffness: float = field("Coupling stiffness", "kc, between neighbouring sectors.", ge=0)

    def _waves(self) -> tuple[np.ndarray, np.ndarray]:
        """Eigenvalues (d, 2) and shapes (d, 2, 2) of each nodal diameter; the blade's motion comes first."""
        phases = 2 * np.pi * np.arange(self.blades // 2 + 1) / self.blades
        stiffness = np.tile(self._blade_spring(), (len(phases), 1, 1))
        stiffness[:, 1, 1] += self.disk_stiffness + 2 * self.coupling_stiffness * (1 - np.cos(phases))
        scale = np.array([self.blade_mass, self.disk_mass]) ** -0.5
        values, shapes = np.linalg.eigh(stiffness * np.outer(scale, scale))
        return np.maximum(values, 0), scale[:, None] * shapes

    def _blade_spring(self) -> np.ndarray:
        return self.blade_stiffness * np.array([[1.0, -1], [-1, 1]])

    def tuned_hz(self) -> np.ndarray:
        """(nodal diameters, 2)."""
        return np.asarray(np.sqrt(self._waves()[0]) / (2 * np.pi))

    def blade_shares(self) -> np.ndarray:
        """(nodal diameters, 2): the blade's share of each mode's strain energy."""
        values, shapes = self._waves()
        return np.asarray(
            self.blade_stiffness * (shapes[:, 0] - shapes[:, 1]) ** 2 / np.maximum(values, 1e-300)
        )

    def mistuned_hz(self, stiffness_deviations: np.ndarray) -> np.ndarray:
        """All 2N frequencies, rising, with kb (1 + deviation) on each blade."""
        deviations = np.asarray(stiffness_deviations, float)
        if deviations.shape != (self.blades,) or not (deviations > -1).all():
            raise InputError(f"Give {self.blades} deviations, one for each blade, as fractions above -1.")
        return modes(self.reduced((0.0, np.inf), 0), deviations)[0]

    def reduced(self, band_hz: tuple[float, float], order: int, loss_factor: float = 0.0) -> ReducedModel:
        """The same wheel, exactly, as a `ReducedModel` under 1 N on each blade. It has no stress."""
        waves = [Waves(d, *each, np.zeros((2, 0))) for d, each in enumerate(zip(*self._waves(), strict=True))]
        shapes, values, diameters = coordinates(waves, self.blades)
        blade, disk = (shapes[:, None] * sector_turns(diameters, self.blades)).real[:, :, None]
        left = np.array([shapes.conj().T, shapes.T])
        spring, mass = left @ self._blade_spring() @ shapes, left @ np.diag([self.blade_mass, 0]) @ shapes
        return ReducedModel(
            blades=self.blades,
            speed_rpm=0.0,
            band_hz=band_hz,
            order=order,
            eigenvalues=values,
            diameters=diameters,
            blade_stiffness=spring,
            blade_mass=mass,
            blade_stiffening=0 * mass,
            participation=np.sqrt(self.blade_stiffness) * (blade - disk),
            force=sector_turns(np.array([order]), self.blades)[:, 0] @ blade[:, 0],
            amplitude_rows=blade,
            stress_rows=0 * blade,
            loss_factor=loss_factor,
        )


def fit_spring_mass(
    blades: int, frequencies_hz: np.ndarray, blade_mass: float, blade_shares: np.ndarray | None = None
) -> SpringMass:
    """The model whose lower family has these frequencies, given from 0 nodal diameters up.

    Frequencies fix only ratios, so `blade_mass` is taken as given. They also say little of how the strain
    energy divides between blade and disk, which decides what mistuning does: give `blade_shares` if known.
    """
    from scipy.optimize import least_squares  # Slow to import.

    target, most = np.asarray(frequencies_hz, float), blades // 2 + 1
    if not min(3, most) <= len(target) <= most or not (target > 0).all():
        raise InputError(
            f"The spring-mass model needs {min(3, most)} to {most} frequencies above zero, "
            "from 0 nodal diameters up."
        )
    spring = blade_mass * (2 * np.pi * target.max()) ** 2
    names = ("blade_stiffness", "disk_mass", "disk_stiffness", "coupling_stiffness")

    def built(logarithms: np.ndarray) -> SpringMass:
        values = np.exp(logarithms) * [spring, blade_mass, spring, spring]
        return SpringMass(
            blades=blades, blade_mass=blade_mass, **dict(zip(names, values.tolist(), strict=True))
        )

    def misfit(logarithms: np.ndarray) -> np.ndarray:
        model = built(logarithms)
        # In hertz, so that the high nodal diameters, where mistuning acts, weigh most.
        errors = (model.tuned_hz()[: len(target), 0] - target) / target.max()
        if blade_shares is None:
            return np.asarray(errors)
        return np.append(errors, _SHARE_WEIGHT * (model.blade_shares()[:, 0] - blade_shares))

    starts = ([0.3, 1, 0, 1], [0.05, 1, 3, 3], [1, 0, -1, 0])
    fits = [least_squares(misfit, start, bounds=(-12, 12), max_nfev=100) for start in starts]
    return built(min(fits, key=lambda fit: fit.cost).x)
