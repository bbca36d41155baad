"""The results of the damping tools in words."""

from bladestudio.analysis.damping.results import (
    LEAST_SLOPE,
    DamperResult,
    DecayResult,
    LiftResult,
    LoopResult,
    WidthResult,
)
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Grade, information

LIFT_GRADES: dict[str, Grade] = {"flutter": "not met", "damped": "for information"}
"""Damping of one airfoil in bending does not rule out flutter, so it is no pass."""


def decay_finding(result: DecayResult, context: Context) -> Finding:
    return information(
        f"The logarithmic decrement is {result.decrement:.4g} ± {result.uncertainty:.2g} (standard error) at "
        f"{result.frequency_hz:.1f} Hz."
    )


def width_finding(result: WidthResult, context: Context) -> Finding:
    return information(
        f"One fitted mode at {result.frequency_hz:.1f} Hz has a logarithmic decrement of "
        f"{result.decrement:.4g}; the width of the peak alone gives {result.width_decrement:.4g}."
    )


def loop_finding(result: LoopResult, context: Context) -> Finding:
    return information(f"The loop's area gives a logarithmic decrement of {result.decrement:.4g}.")


def lift_verdict(result: LiftResult) -> str:
    return "damped" if result.slope > LEAST_SLOPE else "flutter"


def lift_finding(result: LiftResult, context: Context) -> Finding:
    verdict = lift_verdict(result)
    effect = "damps bending" if verdict == "damped" else "does not damp bending: stall flutter"
    sentence = f"The lift coefficient changes by {result.slope:.3g} per radian, so the flow {effect}."
    if result.decrement is not None:
        sentence += f" The logarithmic decrement is {result.decrement:.4g}."
    return Finding(LIFT_GRADES[verdict], sentence)


def damper_finding(result: DamperResult, context: Context) -> Finding:
    free, peak, best = (
        context.amount(each, "amplitude", 3) for each in (result.free_peak, result.peak, result.best_peak)
    )
    return information(
        f"The damper takes the peak from {free} to {peak}, and adds a logarithmic decrement of "
        f"{result.decrement:.3g}. The best normal load, "
        f"{context.amount(result.best_load, 'force', 3)}, gives {best}."
    )
