"""From tests: the constants of the growth law, and the effective stress concentration of defects."""

from collections.abc import Sequence

import numpy as np

from bladestudio.analysis.crack.factors import require_within, unit_intensity
from bladestudio.analysis.crack.results import Concentration, DefectResult, GrowthFitResult
from bladestudio.core.errors import InputError
from bladestudio.model.crack import DefectTest, GrowthData, GrowthLaw, GrowthReading
from bladestudio.model.crack_shapes import CrackShape

# As in the paper, a crack stands if it grows by no more than 1e-9 mm a cycle, or not at all in 2e6 cycles.
_STANDING_RATE, _STANDING_CYCLES = 1e-12, 2e6
_NO_THRESHOLD = 1e3
_NARROW_RANGE, _WIDE_SCATTER = 1.5, 1.6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def _intervals(readings: Sequence[GrowthReading], shape: CrackShape) -> np.ndarray:
    """Rows of first length, last length, cycles and stress.

    A reading that shows no growth yet is joined to the next, unless it is long enough to count as standing.
    """
    found, start = [], None
    for row, reading in enumerate(readings, 1):
        require_within(shape, reading.length, f"Readings, row {row}: the length", "Remove the row.")
        before = readings[row - 2]
        if start is None or reading.cycles < before.cycles:
            start = reading
            continue
        if reading.cycles == before.cycles:
            raise InputError(f"Readings, row {row}: the cycles are those of the row before. Remove one row.")
        if reading.length < before.length:
            raise InputError(
                f"Readings, row {row}: the crack is shorter than before. Correct or remove the row."
            )
        start = start if reading.stress == before.stress else before
        if reading.length > start.length or reading.cycles - start.cycles >= _STANDING_CYCLES:
            found.append((start.length, reading.length, reading.cycles - start.cycles, reading.stress))
            start = reading
    return np.array(found).reshape(-1, 4)


def _mean_intensities(intervals: np.ndarray, shape: CrackShape, exponent: float) -> np.ndarray:
    """The constant K that would take as many cycles over each interval, however long it is."""
    if not len(intervals):
        return np.zeros(0)
    first, last, _, stress = intervals.T
    lengths = first[:, None] * (last / first)[:, None] ** ((_NODES + 1) / 2)
    mean = np.average(unit_intensity(shape, lengths) ** -exponent, axis=1, weights=_WEIGHTS * lengths)
    return np.asarray(stress * mean ** (-1 / exponent))


def _line(intensities: np.ndarray, rates: np.ndarray) -> tuple[float, float, float, float]:
    """B at 1 MPa√m, n, the standard error of n, and the scatter; by least squares in logarithms."""
    x, y = np.log(intensities / 1e6), np.log(rates)
    if len(x) < 3 or np.ptp(x) < 0.01:
        raise InputError(
            f"The fit needs 3 points of growth at different K, and has {len(x)}"
            f"{' at one K' if len(x) > 2 else ''}. Add points, or widen Fit from and Fit to."
        )
    slope, offset = np.polyfit(x, y, 1)
    if not 1 <= slope <= 15:
        raise InputError(
            f"The fitted exponent is {slope:.3g}, outside 1 to 15. Check the columns and the points."
        )
    deviation = np.sqrt(((y - offset - slope * x) ** 2).sum() / (len(x) - 2))
    error = deviation / np.linalg.norm(x - x.mean())
    return float(np.exp(offset)), float(slope), float(error), float(np.exp(deviation))


def _fit_warnings(fit: GrowthFitResult) -> list[str]:
    used = fit.intensities[fit.fitted]
    texts = {
        "No point shows the crack standing below the lowest K at which it grew, so the threshold is "
        "unknown and none is counted. Add such a point with a rate of 0.": not fit.threshold_measured,
        f"K spans a factor of only {used.max() / used.min():.2f}, so n is uncertain. Add points.": (
            used.max() < _NARROW_RANGE * used.min()
        ),
        f"The rates scatter about the line by a factor of {fit.scatter:.2f}. Leave out the bends with Fit "
        "from and Fit to, or cover it with the safety factor.": fit.scatter > _WIDE_SCATTER,
    }
    return [text for text, applies in texts.items() if applies]


def fit_growth(data: GrowthData, shape: CrackShape) -> GrowthFitResult:
    intervals = _intervals(data.readings, shape)
    rates = np.append([p.rate for p in data.rates], (intervals[:, 1] - intervals[:, 0]) / intervals[:, 2])
    stood = rates <= _STANDING_RATE * (1 + 1e-9)
    fitted = ~stood & (rates >= (data.from_rate or 0)) & (rates <= (data.to_rate or np.inf))
    exponent = 4.0
    for _ in range(8 if len(intervals) else 1):  # The mean K of an interval depends a little on n.
        own = _mean_intensities(intervals, shape, exponent) * (2 if data.basis == "range" else 1)
        intensities = np.append([point.intensity for point in data.rates], own)
        coefficient, exponent, error, scatter = _line(intensities[fitted], rates[fitted])
    below = intensities[stood & (intensities < intensities[~stood].min())]
    constants = {
        "coefficient": coefficient,
        "exponent": exponent,
        "threshold": below.max(initial=_NO_THRESHOLD),
    }
    try:
        law = GrowthLaw.checked(constants | {"basis": data.basis, "fastest_rate": rates[fitted].max()})
    except InputError:
        raise InputError("The fitted constants are those of no metal. Check the units of the data.") from None
    fit = GrowthFitResult(
        law=law,
        threshold_measured=bool(len(below)),
        exponent_error=error,
        scatter=scatter,
        intensities=intensities,
        rates=rates,
        fitted=fitted,
        stood=stood,
    )
    return fit.replace(warnings=_fit_warnings(fit))


def concentrations(tests: Sequence[DefectTest]) -> DefectResult:
    """σa / σp, and for a blade from service σa σa,new / (σp σa,used)."""
    found = []
    for test in tests:
        place = test.nominal / test.local
        service = test.new_strength / test.used_strength if test.new_strength and test.used_strength else None
        found.append(
            Concentration(
                name=test.name, of_place=place, of_service=service, effective=place * (service or 1)
            )
        )
    warnings = [
        f"Row {row}: the stress at the defect is above the nominal one, which should be the greatest. "
        "Check the two columns."
        for row, each in enumerate(found, 1)
        if each.of_place < 1
    ]
    return DefectResult(defects=tuple(found), warnings=tuple(warnings[:3]))
