"""The equivalent mean stress, and the alternating stress that a material allows beside it. All in Pa."""

import numpy as np

from bladestudio.analysis.structure.solid import TABLE_SLACK_K
from bladestudio.fem.elements.tensors import FULL
from bladestudio.model.fatigue import StrengthFactors
from bladestudio.model.material import Material

_WARMEST_ROOM_C = 30.0


def equivalent_mean(stress: np.ndarray) -> np.ndarray:
    """The largest principal stress of each row (k, 6), or zero in compression.

    It is the most that any plane is held open, and unlike a signed von Mises stress it has no jump.
    """
    return np.maximum(np.linalg.eigvalsh(stress[:, FULL])[:, -1], 0)


def criterion_for(material: Material, criterion: str) -> str:
    """Without a ψ of its own, a material's line runs to its tensile strength."""
    return "goodman" if criterion == "psi" and material.fatigue.psi is None else criterion


def beyond_endurance(material: Material, temperatures: np.ndarray) -> np.ndarray:
    """Flags of the temperatures above the table of endurance limits."""
    rows = material.fatigue.endurance
    return np.asarray(temperatures > (rows[-1].temperature_c if rows else np.inf) + TABLE_SLACK_K)


def takes_temperature_factor(material: Material, temperatures: np.ndarray) -> np.ndarray:
    """Not where the table already gives a hot limit: that would count the temperature twice."""
    cold_table = all(row.temperature_c <= _WARMEST_ROOM_C for row in material.fatigue.endurance)
    return beyond_endurance(material, temperatures) | cold_table


def endurance_limit(material: Material, factors: StrengthFactors, temperatures: np.ndarray) -> np.ndarray:
    """σ₋₁ of a smooth specimen at these temperatures; NaN where nothing is known."""
    limit, beyond = material.fatigue.limit(temperatures), beyond_endurance(material, temperatures)
    if factors.temperature is not None:
        return limit * np.where(takes_temperature_factor(material, temperatures), factors.temperature, 1)
    if not beyond.any():
        return limit
    known, last = material.known("tensile_strength"), material.fatigue.endurance[-1].temperature_c
    ratio = material.values("tensile_strength", temperatures) / material.values(
        "tensile_strength", np.array(last)
    )
    covered = temperatures <= (known[-1][0] if known else -np.inf) + TABLE_SLACK_K
    return np.where(beyond, np.where(covered, limit * np.minimum(ratio, 1), np.nan), limit)


def allowed_amplitude(
    material: Material, factors: StrengthFactors, criterion: str, temperatures: np.ndarray, mean: np.ndarray
) -> np.ndarray:
    """The alternating stress at a safety factor of 1; NaN where data are missing.

    The factors scale the whole line, as if they raised the alternating stress alone. No cycle may reach
    above the tensile strength.
    """
    limit = endurance_limit(material, factors, temperatures)
    tensile, criterion = material.values("tensile_strength", temperatures), criterion_for(material, criterion)
    if criterion == "psi":
        smooth = limit - (material.fatigue.psi or 0) * mean
    else:
        smooth = limit * (1 - (mean / tensile) ** (2 if criterion == "gerber" else 1))
    part = smooth * factors.surface * factors.size / factors.notch
    return np.asarray(np.maximum(np.minimum(part, np.nan_to_num(tensile, nan=np.inf) - mean), 0))
