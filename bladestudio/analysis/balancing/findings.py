"""The results of balancing in words. None is graded: the permissible unbalance is only a yardstick."""

from bladestudio.analysis.balancing.results import (
    BalancingResult,
    BatchResult,
    CriticalResult,
    PlanesResult,
    UnbalanceResult,
)
from bladestudio.analysis.balancing.tables import SCHEMES, per_kg_m
from bladestudio.model.balancing import UnbalanceUnit
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.wording import number


def unbalance_text(kg_m: float, unit: UnbalanceUnit, figures: int = 3) -> str:
    return f"{number(kg_m * per_kg_m(unit), figures)} {unit}"


def batch_finding(result: BatchResult, context: Context) -> Finding:
    return information(
        f"From {len(result.offset.sizes)} rotors, the most likely kink between the halves is "
        f"{result.kink_mrad.parameter:.3g} mrad and the most likely offset "
        f"{context.amount(result.offset.parameter, 'amplitude', 3)}."
    )


def initial_finding(result: UnbalanceResult, context: Context) -> Finding:
    text = (
        f"The most likely initial unbalance is {unbalance_text(result.parameter, result.unit)}, and "
        f"{result.exceedance_percent:g} % of rotors exceed {unbalance_text(result.limit, result.unit)}."
    )
    if result.permissible:
        text += f" Permissible: {unbalance_text(result.permissible, result.unit)}."
    return information(text)


def critical_finding(result: CriticalResult, context: Context) -> Finding:
    speeds = ", ".join(f"{speed:.0f}" for speed in result.speeds_rpm)
    subject = "critical speeds are" if len(result.speeds_rpm) > 1 else "critical speed is"
    return information(f"The rotor's {subject} {speeds} rpm.")


def scheme_finding(result: BalancingResult, context: Context) -> Finding:
    """Of schemes that do equally well, it names the simplest."""
    unit = result.unit
    ordered = sorted(result.outcomes, key=lambda row: (row.critical, -row.rank, -row.scheme))
    cases = (
        f"at {row.speed_rpm:.0f} rpm, “{SCHEMES[row.scheme]}” with {unbalance_text(row.parameter, unit)}"
        for row in {row.critical: row for row in ordered}.values()
    )
    text = f"The least modal unbalance, as its most likely value: {'; '.join(cases)}."
    if len(result.trims) > 1:
        text += " Each speed has a trim of its own: these do not hold together."
    return information(text)


def planes_finding(result: PlanesResult, context: Context) -> Finding:
    best = min(result.overall, key=lambda row: row.parameter)
    places = ", ".join(context.amount(place, "length") for place in best.planes)
    scope = "the worst critical speed" if best.critical is None else f"critical speed {best.critical}"
    return information(
        f"For {scope}, “{SCHEMES[best.scheme]}” does best with planes at {places}: the most likely modal "
        f"unbalance is {unbalance_text(best.parameter, result.unit)}."
    )
