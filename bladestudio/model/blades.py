"""From the stated patterns to what differs on each blade."""

from dataclasses import dataclass

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.model.mistuning import Mistuning, Pattern

_TO_STORED = {"percent": 0.01, "fraction": 1.0, "grams": 1e-3}


@dataclass(frozen=True)
class Blades:
    """Each blade's deviations (N,), as fractions; `tip_mass` is in kg.

    `modal` (N, m) scales the stiffness of single modes of the clamped blade, on top of the rest.
    """

    modulus: np.ndarray
    density: np.ndarray
    thickness: np.ndarray
    length: np.ndarray
    tip_mass: np.ndarray
    damping: np.ndarray
    modal: np.ndarray

    @property
    def reshaped(self) -> bool:
        return bool(self.thickness.any() or self.length.any() or self.tip_mass.any())

    @property
    def period(self) -> int:
        """The fewest blades after which the undamped wheel repeats."""
        table = np.column_stack([each for name, each in vars(self).items() if name != "damping"])
        count = len(table)
        return next(
            step
            for step in range(1, count + 1)
            if count % step == 0 and np.allclose(table, np.roll(table, step, axis=0), rtol=0, atol=1e-12)
        )


def law_values(pattern: Pattern, count: int) -> np.ndarray:
    """(N,) in the pattern's own unit. The first five laws are Do Manh Tung's (2.111) to (2.115)."""
    if pattern.law == "list":
        if len(pattern.values) != count:
            raise InputError(
                f"The list of {pattern.quantity.replace('_', ' ')} has {len(pattern.values)} values, and the "
                f"wheel has {count} blades. Give one value for each blade."
            )
        return np.array(pattern.values)
    blade, random = np.arange(count), np.random.default_rng(pattern.seed)
    turn = blade * pattern.waves % count / count
    shapes = {
        "one_blade": lambda: 1.0 * (blade == 0),
        "linear": lambda: 2 * blade / count - 1,
        "harmonic": lambda: np.sin(2 * np.pi * turn).round(15),
        "square": lambda: np.where(turn + pattern.waves / count / 2 < 0.5 - 1e-12, 1.0, -1.0),
        "gaussian": lambda: random.standard_normal(count),
        "uniform": lambda: random.uniform(-1, 1, count),
        "alternating": lambda: (-1.0) ** blade,
        "sawtooth": lambda: 2 * turn - 1,
        "all_blades": lambda: np.ones(count),
    }
    return np.asarray(pattern.size * shapes[pattern.law]())


def stated_values(pattern: Pattern, count: int) -> np.ndarray:
    """(N,): deviations of the pattern's own quantity as fractions, or tip masses in kg."""
    values = law_values(pattern, count)
    if pattern.unit == "hertz":
        if values.min() <= 0:
            raise InputError(
                f"Blade {values.argmin() + 1} has a frequency of {values.min():g} Hz. Give measured "
                "frequencies, or say that the numbers are deviations."
            )
        return np.asarray(values / (pattern.nominal_hz or values.mean()) - 1)
    values = values * _TO_STORED[pattern.unit]
    if pattern.quantity != "tip_mass" and values.min() <= -1:
        raise InputError(
            f"The {pattern.quantity} of blade {values.argmin() + 1} deviates by {100 * values.min():g} %, "
            "which leaves nothing of it. A deviation must be above -100 %; check whether the numbers are "
            "fractions or percent."
        )
    return values


def slot_order(settings: Mistuning, count: int) -> np.ndarray:
    """(N,): the blade, counted from 0 as the patterns list it, that each slot holds."""
    slots = np.arange(count)
    if settings.arrangement == "given" or not settings.patterns:
        return slots
    rising = np.argsort(law_values(settings.patterns[0], count), kind="stable")
    if settings.arrangement == "alternating":
        return np.asarray(rising[np.where(slots % 2, count - 1 - slots // 2, slots // 2)])
    teeth = settings.teeth if settings.arrangement == "sawtooth" else 1
    return np.concatenate([rising[tooth::teeth] for tooth in range(teeth)])


def blades_of(settings: Mistuning, count: int) -> Blades:
    """The blade in each slot. Raises `InputError` for a list of the wrong length or an impossible value."""
    factors = {name: np.ones(count) for name in ("stiffness", "density", "thickness", "length", "damping")}
    modal = np.ones((count, max((each.blade_mode or 0 for each in settings.patterns), default=0)))
    tip_mass, order = np.zeros(count), slot_order(settings, count)
    for pattern in settings.patterns:
        values = stated_values(pattern, count)[order]
        factor = (1 + values) ** (2 if pattern.quantity == "frequency" else 1)
        if pattern.quantity == "tip_mass":
            tip_mass += values
        elif pattern.blade_mode:
            modal[:, pattern.blade_mode - 1] *= factor
        else:
            factors[pattern.quantity.replace("frequency", "stiffness")] *= factor
    modulus, density, thickness, length, damping = (each - 1 for each in factors.values())
    return Blades(modulus, density, thickness, length, tip_mass, damping, modal - 1)
