"""The results of the design tools for mistuning in words."""

import numpy as np

from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.studies.results import (
    BladeOrderResult,
    IdentificationResult,
    ImitationResult,
    IntentionalPatternResult,
    WorstPatternResult,
)
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information


def order_finding(result: BladeOrderResult, context: Context) -> Finding:
    listed = f"{result.listed.factor:.2f}" if result.listed.factor else "flutter"
    return information(
        f"The best order found gives {result.best.factor:.2f} times the tuned {result.baseline.measure}, "
        f"against {listed} as listed. It beats {result.beaten} of {result.random_orders} random orders."
    )


def worst_finding(result: WorstPatternResult, context: Context) -> Finding:
    return information(
        f"The worst pattern found gives {result.factor:.2f} times the tuned {result.baseline.measure}, on "
        f"blade {result.blade} at {result.frequency_hz:.1f} Hz. Whitehead's limit is "
        f"{whitehead_bound(result.baseline.blades):.2f}."
    )


def type_finding(result: IntentionalPatternResult, context: Context) -> Finding:
    count = int(result.type_a.sum())
    return information(
        f"With {count} blades of type A and {len(result.type_a) - count} of B, 95 % of wheels stay below "
        f"{result.scattered.percentile(95):.2f} times the tuned {result.baseline.measure}, against "
        f"{result.plain.percentile(95):.2f} with one type."
    )


def identified_finding(result: IdentificationResult, context: Context) -> Finding:
    return information(
        f"The blades' stiffness scatters by {100 * result.stiffness.std():.2f} %, each known to "
        f"±{100 * result.uncertainty.max():.2g} % or better (one standard deviation). The residual is "
        f"{result.misfit:.2f} times the stated errors."
    )


def imitation_finding(result: ImitationResult, context: Context) -> Finding:
    sizes = np.abs(result.forces)
    return information(
        f"At the peak, {result.frequencies_hz[result.peak]:.1f} Hz, the tips need {result.direction} forces "
        f"of up to {sizes[result.peak].max():.3g} N; over the resonance, up to {sizes.max():.3g} N."
    )
