"""The Rayleigh law, which Gleizer calls Maxwell's: the size of a plane vector with normal components."""

import math

import numpy as np

from bladestudio.analysis.balancing.results import RayleighFit

LEAST_FOR_TEST = 15
"""Three classes of five."""


def exceedance(value: float | np.ndarray, parameter: float) -> np.ndarray:
    """The probability of a size above `value`: equation (28)."""
    if parameter == 0:
        return np.zeros_like(value, dtype=float)
    return np.exp(-0.5 * np.minimum(np.asarray(value), 50 * parameter) ** 2 / parameter**2)


def exceeded(parameter: float, probability: float | np.ndarray) -> np.ndarray:
    """The size that is exceeded with this probability: equation (29)."""
    return np.asarray(parameter * np.sqrt(2 * np.log(1 / probability)))


def fit(sizes: np.ndarray, confidence: float) -> RayleighFit:
    """By maximum likelihood. The interval is exact: Σx² / α² is chi-squared with 2n degrees of freedom.

    Pearson's test uses equally likely classes that each expect five or more.
    """
    from scipy.special import chdtrc, chdtri

    count, squares = len(sizes), float(sizes @ sizes)
    parameter = math.sqrt(squares / (2 * count))
    lower, upper = np.sqrt(squares / chdtri(2 * count, [(1 - confidence) / 2, (1 + confidence) / 2]))
    found = RayleighFit(sizes=sizes, parameter=parameter, lower=lower, upper=upper)
    if count < LEAST_FOR_TEST or not parameter:
        return found
    classes = min(count // 5, round(2 * count**0.4))
    observed, _ = np.histogram(exceedance(sizes, parameter), classes, (0, 1))
    statistic = float(((observed - count / classes) ** 2).sum() * classes / count)
    return found.replace(
        chi_squared=statistic, degrees_of_freedom=classes - 2, p_value=chdtrc(classes - 2, statistic)
    )
